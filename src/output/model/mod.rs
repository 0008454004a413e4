//! The pieces of one design in their finished shapes, and where the placed ones are.

mod carving;
mod facet;
mod mesh;

pub use carving::{Carving, Carvings, ShapeKey};
pub use facet::{Facet, Flush, bounds, magnitude, mean, reach, reversed};

use std::rc::Rc;

use crate::base::geometry::{Point, Shape, Size};
use crate::design::placement::Frame;
use crate::design::{Design, MaterialId, PartId};

/// One blank of a part, with its banding on.
pub struct Finished {
    pub part: PartId,
    /// Which of the part's blanks it is, from 0, and how many the part has.
    pub blank: [usize; 2],
    /// How many are made.
    pub count: u32,
    pub material: MaterialId,
    pub shape: Shape,
    /// Where it lies in the part's drawn box.
    pub origin: Size,
    pub place: Option<Standing>,
}

/// A piece as it stands in the room.
#[derive(Clone)]
pub struct Standing {
    pub carving: Rc<Carving>,
    pub frame: Frame,
}

impl Standing {
    pub fn corners(&self) -> impl Iterator<Item = Point> + '_ {
        self.carving.mesh.corners.iter().map(|&at| self.frame.point(at))
    }

    /// The middle of its blank.
    pub fn centre(&self) -> Point {
        self.frame.point(mean(self.carving.blank.corners()))
    }
}

/// In the order of the design's parts.
pub fn pieces(design: &Design, choice: &[u16], carvings: &mut Carvings) -> Vec<Finished> {
    let mut pieces = Vec::new();
    for part in 0..design.parts.len() {
        let drawing = design.shaping(part, choice).drawing;
        let pose = design.pose(part, choice);
        let finished = design.finished_pieces(part, choice);
        let blanks = finished.len();

        for (index, piece) in finished.into_iter().enumerate() {
            let place = pose.map(|pose| Standing {
                carving: carvings.of(&piece.shape),
                frame: pose.shifted(piece.origin),
            });
            pieces.push(Finished {
                part,
                blank: [index, blanks],
                count: drawing.count,
                material: drawing.material,
                shape: piece.shape,
                origin: piece.origin,
                place,
            });
        }
    }
    pieces
}

/// Those of `pieces` that are placed.
pub fn placed(pieces: &[Finished]) -> impl Iterator<Item = (&Finished, &Standing)> {
    pieces.iter().filter_map(|piece| Some((piece, piece.place.as_ref()?)))
}
