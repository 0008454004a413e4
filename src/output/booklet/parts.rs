//! The finished pieces: their shapes in words, and the steps that make each.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Booklet;
use crate::base::geometry::{Plane, Point, cross, dot, step};
use crate::base::sort::{Sort, Sorted};
use crate::base::units::Angle;
use crate::design::{Design, Part};
use crate::output::report::{self, Kinds};
use crate::output::words;
use crate::plan::{Body, Bought, Made, Mouth, Piece, Replay, Step};

/// How near to a kerf a side must be to have been sawn by it, in nanometres.
const TOUCH: f64 = 20_000.0;
/// A part of a unit normal that is less than this is rounding error.
const LEVEL: f64 = 1e-5;

/// One finished piece.
pub struct Item<'a> {
    pub made: &'a Made,
    pub bought: &'a Bought,
    /// The letter of its drawing.
    pub drawing: &'a str,
    /// The indices of the plan's steps that saw its sides or hollow it, in order.
    pub steps: Vec<usize>,
}

/// A step, and the face that it left on a piece.
type Sawn = SmallVec<[(usize, Plane); 4]>;

impl Booklet<'_> {
    /// Every piece, in the order of the design's parts.
    pub fn items(&self) -> Vec<Item<'_>> {
        let mut sawn = self.sawn_faces();
        let mut items = Vec::new();
        for (bought, &layout) in self.replay.stock.iter().zip(&self.layout_of) {
            for made in &bought.parts {
                let cuts = still_on(sawn.remove(&made.piece).unwrap_or_default(), &made.body);
                let steps = cuts.into_iter().map(|(step, _)| step).chain([made.step]);
                let steps = steps.chain(made.features.iter().map(|recess| recess.step));
                let steps = steps.chain(made.workings.iter().map(|worked| worked.step));
                let drawing = &self.layouts[layout].letter;
                let steps = steps.stable_sorted().dedup().collect();
                items.push(Item { made, bought, drawing, steps });
            }
        }

        items.stable_sort_by_key(|item| (item.made.part, item.made.number));
        items
    }

    /// For each piece that is not cut again, the faces that it may have from earlier steps.
    fn sawn_faces(&self) -> FxHashMap<String, Sawn> {
        let mut sawn: FxHashMap<String, Sawn> = FxHashMap::default();
        for (index, (step, work)) in self.plan.steps.iter().zip(&self.replay.steps).enumerate() {
            let Step::Cut(cut) = step else { continue };
            for (sides, kerf) in cut.pieces.iter().zip(&work.kerfs) {
                let before = sawn.remove(&sides.piece.to_string()).unwrap_or_default();
                let before = still_on(before, &kerf.piece);
                let facing = [(&sides.measured, kerf.plane), (&sides.rest, kerf.plane.flipped())];
                for (piece, plane) in facing {
                    let face = (index, plane.raised(-kerf.width.to_nm() / 2.0));
                    let faces = before.iter().copied().chain([face]).collect();
                    sawn.extend(piece.as_ref().map(|piece| (Piece::to_string(piece), faces)));
                }
            }
        }
        sawn
    }
}

fn still_on(mut faces: Sawn, body: &Body) -> Sawn {
    let corners = body.corners();
    faces.retain(|(_, plane)| corners.iter().filter(|&&at| plane.height(at) > -TOUCH).count() >= 3);
    faces
}

impl Booklet<'_> {
    /// What a piece's size does not say: `2 × miter 45°, dado, then band near with 2 mm`.
    pub fn shape(&self, made: &Made) -> String {
        let banding = report::banding(self.design, made, &self.replay.choice);
        (self.sawn_shape(made) + &banding).trim_start_matches(", then ").into()
    }

    /// The same, without its banding.
    pub fn sawn_shape(&self, made: &Made) -> String {
        let showing = report::showing(self.design, made, &self.replay.choice);
        (shape(made) + showing).trim_start_matches(", ").into()
    }
}

fn shape(made: &Made) -> String {
    let faces = if made.body.is_block() { Vec::new() } else { made.body.faces() };
    let normals = faces.iter().filter_map(|face| normal(made, face));
    let (normals, slants): (Vec<_>, Vec<_>) =
        normals.filter_map(|normal| Some((normal, slant(normal)?))).unzip();

    // The angles alone do not tell a parallelogram from a trapezoid.
    let is_parallel = matches!(normals[..], [a, b] if dot(a, b).abs() > 1.0 - LEVEL * LEVEL);
    let slants = slants.into_iter().stable_sorted().chain(is_parallel.then(|| "parallel".into()));

    let features = made.features.iter().map(|recess| match recess.mouth {
        Mouth::Channel { kind, .. } => kind.name().to_owned(),
        Mouth::Hole { .. } => "hole".to_owned(),
    });
    let features = features.chain(made.workings.iter().map(|it| it.working.form.noun().to_owned()));
    let notes = slants.chain(features.stable_sorted()).dedup_with_count();
    notes.map(|(count, note)| words::times(count, &note)).join(", ")
}

/// Square to a face, inwards or outwards, in the frame of the design's blank.
fn normal(made: &Made, face: &[Point]) -> Option<Point> {
    let edge = |corner: &Point| step(*corner, face[0], -1.0);
    let fan = face.iter().map(edge).tuple_windows().map(|(a, b)| cross(a, b));
    let sum = fan.reduce(|sum, one| step(sum, one, 1.0))?;
    Some(Plane::through([0.0; 3], made.turn.inverse().direction(sum)).normal)
}

/// How a face with this normal leans, as seen on the face and on the edge of the blank.
fn slant(normal: Point) -> Option<String> {
    let [x, y, z] = normal.map(|along| if along.abs() < LEVEL { 0.0 } else { along.abs() });
    let angle = |across, along| words::degrees(Angle::from_radians(libm::atan2(across, along)));
    let edge_on = if x > 0.0 { x } else { y };
    let miter = (x > 0.0 && y > 0.0).then(|| format!("miter {}", angle(y, x)));
    let bevel = (z > 0.0 && edge_on > 0.0).then(|| format!("bevel {}", angle(z, edge_on)));
    [miter, bevel].into_iter().flatten().reduce(|miter, bevel| format!("{miter} with {bevel}"))
}

/// What each part is called in lists and drawings. Equal parts of a loop, `slat[1]` to `slat[18]`,
/// are all `slat`, unless the grain runs on across them.
pub(super) fn calls(design: &Design, replay: &Replay, kinds: &Kinds) -> Vec<String> {
    let unindexed = |name: &str| {
        let pieces = name.split('[').enumerate();
        let kept = pieces.map(|(index, text)| match text.split_once(']') {
            Some((_, after)) if index > 0 => after,
            _ => text,
        });
        kept.collect::<String>()
    };

    let families = design.parts.iter().map(|part| unindexed(&part.name)).collect_vec();
    let runs = design.runs.iter().flat_map(|run| &run.parts);
    let mut mixed: FxHashSet<&str> = runs.map(|&part| families[part].as_str()).collect();
    let mut first = FxHashMap::default();
    for bought in &replay.stock {
        for made in bought.parts.iter().filter(|made| made.name.contains('[')) {
            let banding = design.edging(made.part, &replay.choice, report::piece_index(made));
            let show = design.shaping(made.part, &replay.choice).drawing.show;
            let kind = (kinds.of(made), made.size, shape(made), banding, show);
            let family = families[made.part].as_str();
            if *first.entry(family).or_insert_with(|| kind.clone()) != kind {
                mixed.insert(family);
            }
        }
    }

    let parts = design.parts.iter().zip(&families);
    let call = |(part, family): (&Part, &String)| match mixed.contains(family.as_str()) {
        true => part.name.clone(),
        false => family.clone(),
    };
    parts.map(call).collect()
}

/// Equal pieces of one part.
pub struct Pile<'a> {
    pub name: &'a str,
    pub first: &'a Made,
    /// Indices into the pieces that were tallied.
    pub pieces: Vec<usize>,
}

impl Booklet<'_> {
    pub fn tally<'a>(&'a self, pieces: impl IntoIterator<Item = &'a Made>) -> Vec<Pile<'a>> {
        let mut piles: IndexMap<_, Pile> = IndexMap::new();
        for (index, first) in pieces.into_iter().enumerate() {
            let name = self.call(first);
            let pile = piles.entry((name, first.size, self.kinds.of(first), self.shape(first)));
            pile.or_insert(Pile { name, first, pieces: Vec::new() }).pieces.push(index);
        }
        piles.into_values().collect()
    }

    pub fn call(&self, made: &Made) -> &str {
        &self.calls[made.part]
    }
}

/// The letters of the layouts that some of `items` are in, and their own drawing: `A, B, Fig. 2`.
pub fn drawings(booklet: &Booklet, items: &[Item], pieces: &[usize]) -> String {
    let details = pieces.iter().filter_map(|&piece| booklet.details.of(items[piece].made));
    let details = details.map(|detail| detail.name().replace(' ', "\u{a0}")).unique();
    let letters = pieces.iter().map(|&piece| items[piece].drawing).unique();
    letters
        .stable_sorted_by_key(|letter| (letter.len(), *letter))
        .map(String::from)
        .chain(details)
        .join(", ")
}
