//! The solids of a stored shape, from OpenCASCADE's BREP text.

use rustc_hash::FxHashMap;

use super::geometry::Words;
use crate::import::model::read::brep::{Curve, Face, Solid, Surface};
use crate::import::model::read::fault::Fault;
use crate::import::model::read::limit::{Limit, Meter};
use crate::import::model::read::scene::{PLAIN, Scene};
use crate::import::model::read::space::{Point, Transform};

/// A shape of the scene, and where it lies in the stored shape.
pub type Placed = (usize, Transform);

pub fn solids(text: &str, scene: &mut Scene, meter: &Meter) -> Result<Vec<Placed>, Fault> {
    if !text.contains("\nSh") {
        return Ok(Vec::new());
    }
    meter.spend(text.len() / 2)?;
    let stored = Stored::parse(text).ok_or_else(damaged)?;

    let mut found = Vec::new();
    stored.find_solids(stored.root, 0, meter, &mut found)?;

    let mut shapes = FxHashMap::default();
    let mut placed = Vec::new();
    for solid in found {
        let shape = match shapes.get(&solid.node) {
            Some(&shape) => shape,
            None => {
                let mut triangles = Solid::new(meter);
                stored.add_faces(Use::of(solid.node), &mut triangles, meter)?;
                scene.store(triangles.finish())?
            }
        };
        shapes.insert(solid.node, shape);
        placed.push((shape, solid.transform));
    }
    Ok(placed)
}

fn damaged() -> Fault {
    Fault::damaged("a stored shape is damaged")
}

/// A node where it is used.
#[derive(Clone, Copy)]
struct Use {
    node: usize,
    transform: Transform,
    is_reversed: bool,
}

impl Use {
    fn of(node: usize) -> Self {
        Self { node, transform: Transform::SAME, is_reversed: false }
    }
}

/// A vertex, an edge, a wire, a face, a shell, a solid or a compound.
struct Node<'a> {
    /// Its first two letters say which.
    text: &'a str,
    /// Each is a node, a location, and whether it is reversed.
    children: Vec<(usize, usize, bool)>,
}

struct Stored<'a> {
    /// Version 2 adds the ends of each curve on a surface.
    has_ends_on_surfaces: bool,
    locations: Vec<Transform>,
    curves: Vec<Curve>,
    surfaces: Vec<Surface>,
    nodes: Vec<Node<'a>>,
    root: Use,
}

impl<'a> Stored<'a> {
    fn parse(text: &'a str) -> Option<Self> {
        let after = |title: &str| Some(text.split_once(title)?.1);
        let locations = Words::new(after("\nLocations ")?).locations()?;
        let (count, shapes) = after("\nTShapes ")?.split_once('\n')?;
        let count: usize = count.trim().parse().ok()?;

        // Nodes are numbered from the last, and each ends with its children and a star.
        let child = |name: &str, location: &str| {
            let node =
                count.checked_sub(name.get(1..)?.parse().ok().filter(|&number| number > 0)?)?;
            Some((
                node,
                location.parse().ok().filter(|&at| at < locations.len())?,
                name.starts_with('-'),
            ))
        };
        let mut records = shapes.split('*');
        let mut nodes = Vec::new();
        for text in records.by_ref().take(count).map(str::trim_start) {
            let mut children = Vec::new();
            let mut words =
                text.rsplit(|one: char| one.is_ascii_whitespace()).filter(|word| !word.is_empty());
            while let (Some(location), Some(name)) = (words.next(), words.next())
                && name.starts_with(['+', '-', 'i', 'e'])
            {
                // What lies inside or outside a shape is no part of its border.
                if name.starts_with(['+', '-']) {
                    children.push(child(name, location).filter(|child| child.0 < nodes.len())?);
                }
            }
            children.reverse();
            nodes.push(Node { text, children });
        }

        let mut last = Words::new(records.next()?);
        let (root, location, _) = child(last.word()?, last.word()?)?;
        Some(Self {
            has_ends_on_surfaces: text
                .get(..80)
                .is_some_and(|heading| heading.contains("Topology V2")),
            root: Use { transform: locations[location], ..Use::of(root) },
            curves: Words::new(after("\nCurves ")?).curves()?,
            surfaces: Words::new(after("\nSurfaces ")?).surfaces()?,
            locations,
            nodes,
        })
    }

    fn is(&self, used: Use, kind: &str) -> bool {
        self.nodes[used.node].text.starts_with(kind)
    }

    fn children(&self, of: Use) -> impl Iterator<Item = Use> {
        self.nodes[of.node].children.iter().map(move |&(node, location, is_reversed)| Use {
            node,
            transform: of.transform.after(&self.locations[location]),
            is_reversed: of.is_reversed != is_reversed,
        })
    }

    /// The children of one kind.
    fn within(&self, of: Use, kind: &str, meter: &Meter) -> Result<Vec<Use>, Fault> {
        meter.spend(10 + 10 * self.nodes[of.node].children.len())?;
        Ok(self.children(of).filter(|&child| self.is(child, kind)).collect())
    }

    /// A shell that is in no solid may be closed all the same.
    fn find_solids(
        &self,
        used: Use,
        depth: usize,
        meter: &Meter,
        found: &mut Vec<Use>,
    ) -> Result<(), Fault> {
        Limit::Depth.check(depth)?;
        if self.is(used, "So") || self.is(used, "Sh") {
            found.push(used);
        } else if self.is(used, "C") {
            for child in self.within(used, "", meter)? {
                self.find_solids(child, depth + 1, meter, found)?;
            }
        }
        Limit::Instances.check(found.len())
    }

    fn add_faces(&self, used: Use, solid: &mut Solid, meter: &Meter) -> Result<(), Fault> {
        let shells = if self.is(used, "So") { self.within(used, "Sh", meter)? } else { vec![used] };
        for shell in shells {
            for face in self.within(shell, "Fa", meter)? {
                solid.add(&self.face(face, meter)?)?;
            }
        }
        Ok(())
    }

    fn face(&self, used: Use, meter: &Meter) -> Result<Face<'_>, Fault> {
        let lies_on = || {
            let mut words = Words::new(self.nodes[used.node].text);
            let surface = self.surfaces.get(words.skip(3)?.next::<usize>()?.checked_sub(1)?)?;
            Some((surface, self.locations.get(words.next::<usize>()?)?))
        };
        let (surface, location) = lies_on().ok_or_else(damaged)?;

        let mut edges = Vec::new();
        for wire in self.within(Use { is_reversed: false, ..used }, "Wi", meter)? {
            for edge in self.within(wire, "Ed", meter)? {
                let corners = self
                    .edge(edge.node, meter)?
                    .into_iter()
                    .map(|point| edge.transform.point(point));
                edges.push(if edge.is_reversed {
                    corners.rev().collect()
                } else {
                    corners.collect()
                });
            }
        }
        Ok(Face {
            surface,
            placement: used.transform.after(location),
            edges,
            is_reversed: used.is_reversed,
            look: PLAIN,
        })
    }

    /// The corners of an edge, in its own space and direction.
    fn edge(&self, node: usize, meter: &Meter) -> Result<Vec<Point>, Fault> {
        meter.spend(100 + self.nodes[node].text.len() / 2)?;
        let vertices = self.within(Use::of(node), "Ve", meter)?;
        let end = |is_last: bool| {
            let vertex = vertices.iter().find(|vertex| vertex.is_reversed == is_last)?;
            Some(vertex.transform.point(Words::new(self.nodes[vertex.node].text).skip(2)?.point()?))
        };
        let (Some(start), Some(end)) = (end(false), end(true)) else { return Ok(Vec::new()) };

        // The edge at the tip of a cone has no curve.
        let Some((curve, location, range)) = self.curve(node) else { return Ok(vec![start, end]) };
        let mut corners = curve.edge(range, [start, end], meter)?;
        let last = corners.len() - 1;
        corners[1..last].iter_mut().for_each(|corner| *corner = location.point(*corner));
        Ok(corners)
    }

    /// Passes over the other ways in which an edge is given, to its curve in space.
    fn curve(&self, edge: usize) -> Option<(&Curve, &Transform, [f64; 2])> {
        let ends = if self.has_ends_on_surfaces { 4 } else { 0 };
        let mut words = Words::new(self.nodes[edge].text);
        words.skip(5)?;
        loop {
            let count = match words.word()? {
                "1" => break,
                "2" => 5 + ends,
                // The continuity may be written hard against the number before it.
                "3" => 4 + ends + usize::from(words.skip(1)?.next::<usize>().is_some()),
                "4" => 5,
                "5" => 2,
                "6" => 3,
                "7" => 4,
                _ => return None,
            };
            words.skip(count)?;
        }

        let curve = self.curves.get(words.next::<usize>()?.checked_sub(1)?)?;
        Some((curve, self.locations.get(words.next::<usize>()?)?, [words.next()?, words.next()?]))
    }
}
