//! Which placed parts lie against each other, and so are fixed together.

use itertools::Itertools;

use super::{Design, PartId, QuestionId, Shaping};
use crate::base::geometry::{Plane, Point, Side, dot};
use crate::base::units::Length;
use crate::design::placement::{Frame, Index, Piece, Region};

/// Faces this near to each other, a tenth of a millimetre, are in contact.
const REACH: f64 = 100_000.0;
/// Less than 10 square millimetres holds nothing.
const LEAST_AREA: f64 = 1e13;

#[derive(Clone, Debug)]
pub struct Contact {
    /// In the order that they are declared.
    pub parts: [PartId; 2],
    /// `None` where one is let into the other.
    pub faces: Option<Faces>,
}

/// Two sides that lie flat against each other.
#[derive(Clone, Copy, Debug)]
pub struct Faces {
    pub sides: [Side; 2],
    /// Through both parts, square to those sides.
    pub depth: Length,
}

/// A finished piece where it is placed, with its features not yet cut.
struct Lying {
    part: PartId,
    frame: Frame,
    region: Region,
}

impl Design {
    /// Each pair of placed parts that touch when the questions have these answers.
    pub fn contacts(&self, answer: &dyn Fn(QuestionId) -> usize) -> Vec<Contact> {
        let mut pieces = Vec::new();
        for (&part, pose) in &self.scene.poses {
            let frame = *pose.get(answer);
            let lying = |piece: Piece| Lying { part, frame, region: piece.region(&frame) };
            pieces.extend(self.pieces_under(part, answer).into_iter().map(lying));
        }

        let index = Index::new(pieces.iter().map(|piece| &piece.region.solid));
        let pairs = pieces.iter().flat_map(|one| {
            let near = index.near(&one.region.solid, REACH).into_iter();
            near.map(|other| &pieces[other]).map(move |other| (one, other))
        });
        let pairs = pairs.filter(|(one, other)| one.part < other.part);
        pairs.filter_map(|(one, other)| contact(one, other)).unique_by(|it| it.parts).collect()
    }

    fn pieces_under(&self, part: PartId, answer: &dyn Fn(QuestionId) -> usize) -> Vec<Piece> {
        let recipe = &self.recipes[part];
        let drawing = &recipe.drawing.get(answer).finished();
        let material = &self.materials[drawing.material];
        let shaping = Shaping { part: &self.parts[part], drawing, material, unit: self.unit };

        let jointed = shaping
            .apply(&recipe.changes(answer).collect_vec())
            .and_then(|blanks| shaping.join(blanks, recipe, answer));
        // Answers that cannot all be taken at once leave the part as it is declared.
        let blanks = jointed.or_else(|_| shaping.apply(&[])).unwrap_or_default();
        blanks.into_iter().map(Piece::from).collect()
    }
}

fn contact(one: &Lying, other: &Lying) -> Option<Contact> {
    let parts = [one.part, other.part];
    let Some(face) = one.region.planes().iter().find(|face| bears_on(face, one, other)) else {
        return one.region.overlap(&other.region).map(|_| Contact { parts, faces: None });
    };

    let sides = [one.side_facing(face.normal), other.side_facing(face.flipped().normal)];
    let depth = other.region.heights(face).1 - one.region.heights(face).0;
    Some(Contact { parts, faces: Some(Faces { sides, depth: Length::nearest(depth) }) })
}

/// Whether `other` has a side flat against this `face` of `one`, over more than an edge.
fn bears_on(face: &Plane, one: &Lying, other: &Lying) -> bool {
    let meets_it = |side: &Plane| dot(side.normal, face.normal) < -1.0 + 1e-9;
    let is_level = other.region.heights(face).0.abs() < REACH;
    if !is_level || !other.region.planes().iter().any(meets_it) {
        return false;
    }

    let bounds = one.region.planes().iter();
    let bounds = bounds.map(|side| if side == face { side.raised(2.0 * REACH) } else { *side });
    other.region.clone().inside(bounds).is_some_and(|skin| skin.volume() > LEAST_AREA * REACH)
}

impl Lying {
    fn side_facing(&self, way: Point) -> Side {
        let lean = |side: &Side| dot(self.frame.outward(*side), way);
        Side::ALL.into_iter().max_by(|a, b| lean(a).total_cmp(&lean(b))).unwrap_or(Side::Face)
    }
}
