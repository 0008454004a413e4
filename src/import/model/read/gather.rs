//! From a scene to a model: each instance placed, and every body closed or accounted for.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashSet;

use super::body::{Body, LeftOut, Mesh, Model, Reason};
use super::fault::Fault;
use super::history;
use super::limit::Limit;
use super::scene::{PLAIN, Scene};
use super::space::{Point, Transform, area_normal, bounds, length, mean, minus, step, unit};
use super::surface::{self, Parted, Soup};

/// An open mesh is a screw or a caster, and no board, if it is under one of these lengths in
/// millimetres and has at least so many triangles.
const FITTINGS: [(f64, usize); 2] = [(60.0, 0), (200.0, 100)];

/// How many flat pieces are tried as walls within a body.
const MOST_WALLS: usize = 50;

/// The gaps that are closed, in millimetres, from the finest on.
const GAPS: [f64; 2] = [0.005, 0.08];

/// `given` is a unit that overrules the file's.
pub fn model(mut scene: Scene, given: Option<f64>) -> Result<Model, Fault> {
    let has_hidden = scene.left_out.iter().any(|one| one.reason == Reason::Hidden);
    if scene.instances.iter().all(|one| scene.shapes[one.shape].soup.facets.is_empty()) {
        return Err(Fault::Empty { has_hidden });
    }
    let unit = given.or(scene.unit).ok_or_else(|| Fault::NoUnit(size(&scene)))?;
    let unit = if scene.is_in_millimetres { 1.0 } else { unit };

    let shapes = scene.shapes.iter_mut().map(|shape| match std::mem::take(&mut shape.soup) {
        soup if shape.is_whole && soup.is_closed() && soup.volume() > 0.0 => {
            Ok(Parted { closed: vec![soup], open: Vec::new() })
        }
        soup => surface::part(&soup),
    });
    let shapes = shapes.collect::<Result<Vec<_>, _>>()?;

    let left_out = std::mem::take(&mut scene.left_out);
    let model = Model { bodies: Vec::new(), unit: scene.unit, up: scene.up, left_out };
    let mut gathering = Gathering {
        scene: &scene,
        model,
        origins: IndexSet::new(),
        solids: IndexSet::new(),
        places_taken: FxHashSet::default(),
    };
    let open = gathering.place(&shapes, unit)?;
    let open = gathering.mend(open)?;
    gathering.account_for(&open)?;

    let mut model = gathering.model;
    if scene.has_history {
        history::leave_out_earlier_steps(&mut model);
    }
    if model.bodies.is_empty() { Err(Fault::Empty { has_hidden }) } else { Ok(model) }
}

/// The size of the whole, in the file's units.
fn size(scene: &Scene) -> Point {
    let corners = scene.instances.iter().flat_map(|one| {
        let points = &scene.shapes[one.shape].soup.points;
        points.iter().map(|&point| one.place.transform.point(point))
    });
    let [low, high] = bounds(&corners.collect::<Vec<_>>());
    minus(high, low)
}

struct Gathering<'a> {
    scene: &'a Scene,
    model: Model,
    /// An instance and a look. Once a triangle is placed, its tag is a place in this list.
    origins: IndexSet<(usize, u32)>,
    /// A stored shape and one of its solids. Mended solids belong to no shape.
    solids: IndexSet<(Option<usize>, usize)>,
    places_taken: FxHashSet<Vec<[i64; 3]>>,
}

impl Gathering<'_> {
    /// Adds the closed bodies of each instance, and gives back the open pieces.
    fn place(&mut self, shapes: &[Parted], unit: f64) -> Result<Vec<Soup>, Fault> {
        let scene = self.scene;
        let count = scene.instances.iter().map(|one| shapes[one.shape].closed.len());
        Limit::Instances.check(count.sum())?;

        let mut open = Vec::new();
        for (index, instance) in scene.instances.iter().enumerate() {
            let transform = Transform::scaling([unit; 3]).after(&instance.place.transform);
            let parted = &shapes[instance.shape];
            for (number, solid) in parted.closed.iter().enumerate() {
                let solid = self.placed(solid, index, &transform)?;
                self.add(solid, (Some(instance.shape), number))?;
            }
            for piece in &parted.open {
                open.push(self.placed(piece, index, &transform)?);
            }
        }
        Ok(open)
    }

    fn placed(&mut self, soup: &Soup, instance: usize, by: &Transform) -> Result<Soup, Fault> {
        let mut soup = soup.moved(by);
        if !soup.points.iter().flatten().all(|at| at.abs() <= Limit::Reach.most() as f64) {
            return Err(Fault::Past(Limit::Reach));
        }

        for run in soup.facets.chunk_by_mut(|one, next| one.tag == next.tag) {
            let own = run[0].tag;
            let look = if own == PLAIN { self.scene.instances[instance].look } else { own };
            let tag = self.origins.insert_full((instance, look)).0 as u32;
            run.iter_mut().for_each(|facet| facet.tag = tag);
        }
        Ok(soup)
    }

    /// Closes what can be closed: each piece alone, and then together, since some programs store
    /// each face or each material of a body apart.
    fn mend(&mut self, mut open: Vec<Soup>) -> Result<Vec<Soup>, Fault> {
        let mut mender = surface::Mender::default();
        for gap in GAPS {
            let mut pool = Soup::default();
            for piece in open {
                let alone = (!piece.is_flat()).then(|| mender.mend(&piece, gap)).transpose()?;
                match alone.filter(|alone| alone.open.is_empty() && !alone.closed.is_empty()) {
                    Some(alone) => self.add_mended(alone.closed)?,
                    None => pool.append(&piece),
                }
            }

            let together = mender.mend(&pool, gap)?;
            self.add_mended(together.closed)?;
            open = together.open;
        }
        Ok(open)
    }

    fn add_mended(&mut self, solids: Vec<Soup>) -> Result<(), Fault> {
        solids.into_iter().try_for_each(|solid| self.add(solid, (None, self.solids.len())))
    }

    fn add(&mut self, solid: Soup, stored: (Option<usize>, usize)) -> Result<(), Fault> {
        let mut groups = self.path(&solid);
        let name = groups.pop();

        // Scaling by zero flattens a solid.
        let fault = if solid.is_flat() {
            Some(Reason::Flat)
        } else {
            (!self.places_taken.insert(fingerprint(&solid))).then_some(Reason::Duplicate)
        };
        if let Some(reason) = fault {
            self.model.left_out.push(LeftOut { name, reason });
            return Ok(());
        }

        let look = self.scene.looks[self.main_look(&solid) as usize].clone();
        let is_rough = self
            .instances(&solid)
            .any(|one| self.scene.shapes[self.scene.instances[one].shape].is_rough);
        let triangles = solid.facets.iter().map(|facet| facet.corners).collect();
        self.model.bodies.push(Body {
            name,
            groups,
            material: look.material,
            colour: look.colour,
            shape: self.solids.insert_full(stored).0,
            is_rough,
            mesh: Mesh { points: solid.points, triangles },
        });
        Limit::Instances.check(self.model.bodies.len())
    }

    fn instances(&self, soup: &Soup) -> impl Iterator<Item = usize> {
        let runs = soup.facets.chunk_by(|one, next| one.tag == next.tag);
        runs.map(|run| self.origins[run[0].tag as usize].0)
    }

    /// The names that all of its triangles are under.
    fn path(&self, soup: &Soup) -> Vec<String> {
        let instances: IndexSet<_> = self.instances(soup).collect();
        let paths =
            instances.into_iter().map(|one| self.scene.path(self.scene.instances[one].place));
        let shared = paths.reduce(|shared, path| {
            let same = shared.into_iter().zip(path).take_while(|(a, b)| a == b);
            same.map(|(name, _)| name).collect()
        });
        shared.unwrap_or_default()
    }

    /// The look that covers the most of it.
    fn main_look(&self, soup: &Soup) -> u32 {
        let mut areas = IndexMap::<u32, f64>::new();
        for run in soup.facets.chunk_by(|one, next| one.tag == next.tag) {
            let area: f64 = run.iter().map(|facet| length(area_normal(&soup.corners(facet)))).sum();
            *areas.entry(self.origins[run[0].tag as usize].1).or_default() += area;
        }
        areas.into_iter().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(PLAIN, |(look, _)| look)
    }

    /// A flat piece with one body on both sides of it is what is left of a wall between two boards.
    fn is_within_a_body(&self, flat: &Soup, boxes: &[[Point; 2]]) -> bool {
        let Some(corners) = flat.facets.first().map(|facet| flat.corners(facet)) else {
            return false;
        };
        let sides = [-0.1, 0.1].map(|by| step(mean(&corners), unit(area_normal(&corners)), by));

        self.model.bodies.iter().zip(boxes).any(|(Body { mesh, .. }, [low, high])| {
            sides.iter().all(|&side| {
                (0..3).all(|axis| low[axis] < side[axis] && side[axis] < high[axis])
                    && mesh.holds(side)
            })
        })
    }

    /// Leaves out the pieces that cannot be boards, and refuses the model if any other is open.
    fn account_for(&mut self, open: &[Soup]) -> Result<(), Fault> {
        let boxes: Vec<_> = self.model.bodies.iter().map(|body| body.mesh.bounds()).collect();
        let mut large = Vec::new();
        for (number, piece) in open.iter().enumerate() {
            let [low, high] = bounds(&piece.points);
            let longest = minus(high, low).into_iter().fold(0.0, f64::max);
            let is_small = FITTINGS
                .iter()
                .any(|&(under, least)| longest < under && piece.facets.len() >= least);
            let is_a_wall = || number < MOST_WALLS && self.is_within_a_body(piece, &boxes);
            let reason = if piece.is_flat() && !is_a_wall() {
                Reason::Flat
            } else if is_small && !self.model.bodies.is_empty() {
                Reason::Open
            } else {
                large.push(piece);
                continue;
            };
            self.model.left_out.push(LeftOut { name: self.path(piece).pop(), reason });
        }

        large.first().map_or(Ok(()), |first| {
            let name = self.path(first).pop();
            Err(Fault::Open { name, near: first.near_a_gap(), others: large.len() - 1 })
        })
    }
}

/// Equal for two solids with the same corners, to a hundredth of a millimetre.
fn fingerprint(solid: &Soup) -> Vec<[i64; 3]> {
    let rounded = solid.points.iter().map(|point| point.map(|at| (at * 100.0).round() as i64));
    let mut corners: Vec<_> = rounded.collect();
    corners.sort_unstable();
    corners
}
