//! Which band goes on which edge of a piece, and how long that edge is.

use std::sync::Arc;

use itertools::Itertools;

use super::banding::side_cut;
use super::{Design, Drawing, PartId, Shaped, Shaping};
use crate::base::geometry::{Plane, Point, Side, Size, dot};
use crate::base::units::Length;
use crate::design::placement::{Frame, Region, TOUCH};

/// One sort of edge banding.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edging {
    /// Zero for a band that is too thin to allow for.
    pub thickness: Length,
    pub kind: Option<Arc<str>>,
}

/// The band on the start, the end, the near edge and the far edge.
pub type Edgings = [Option<Edging>; 4];

#[derive(Clone, Debug, PartialEq)]
pub struct BandedEdge {
    /// The side of the part that it is, or is nearest to facing.
    pub side: Side,
    pub edging: Edging,
    /// From one long point to the other as it is finished, in the frame of the blank.
    pub line: [[f64; 2]; 2],
}

impl BandedEdge {
    pub fn length(&self) -> Length {
        let [from, to] = self.line;
        Length::nearest(libm::hypot(to[0] - from[0], to[1] - from[1]))
    }
}

impl Drawing {
    pub fn edgings(&self) -> Edgings {
        std::array::from_fn(|side| {
            let edging =
                Edging { thickness: self.banding[side], kind: self.band_kinds[side].clone() };
            (edging.thickness > Length::ZERO || edging.kind.is_some()).then_some(edging)
        })
    }

    /// Whether any side has a band, even one that takes nothing off the size.
    pub fn has_edging(&self) -> bool {
        self.is_banded() || self.band_kinds.iter().any(Option::is_some)
    }
}

/// Pieces count from 0, through the copies of one blank and then those of the next.
impl Design {
    pub fn edging(&self, part: PartId, choice: &[u16], piece: usize) -> Edgings {
        let drawing = self.shaping(part, choice).drawing;
        if !drawing.has_edging() || self.split_walls(part, choice).is_empty() {
            return drawing.edgings();
        }

        let mut edgings = Edgings::default();
        for edge in self.banded_edges(part, choice, piece) {
            edgings[edge.side as usize] = Some(edge.edging);
        }
        edgings
    }

    pub fn banded_edges(&self, part: PartId, choice: &[u16], piece: usize) -> Vec<BandedEdge> {
        let blank = piece / self.shaping(part, choice).drawing.count as usize;
        self.banded_blanks(part, choice).into_iter().nth(blank).unwrap_or_default()
    }

    /// The banded edges of each of a part's blanks.
    pub fn banded_blanks(&self, part: PartId, choice: &[u16]) -> Vec<Vec<BandedEdge>> {
        let shaping = self.shaping(part, choice);
        if !shaping.drawing.has_edging() {
            return Vec::new();
        }

        let edgings = shaping.drawing.edgings();
        let walls = self.split_walls(part, choice);
        let blanks = self.shaped(part, shaping, choice).unwrap_or_default();
        let pairs = blanks.iter().zip(self.with_bands_on(part, choice));
        pairs.map(|(blank, finished)| edges(&finished, blank.origin, &edgings, &walls)).collect()
    }

    /// The size of a piece once it is banded, unless that is the size of its blank.
    pub fn finished_size(&self, part: PartId, choice: &[u16], piece: usize) -> Option<Size> {
        let drawing = Some(self.shaping(part, choice).drawing).filter(|it| it.is_banded())?;
        let pieces = self.with_bands_on(part, choice);
        Some(pieces.get(piece / drawing.count as usize)?.shape.size)
    }

    fn with_bands_on(&self, part: PartId, choice: &[u16]) -> Vec<Shaped> {
        let shaping = self.shaping(part, choice);
        let drawing = &shaping.drawing.finished();
        self.shaped(part, Shaping { drawing, ..shaping }, choice).unwrap_or_default()
    }
}

/// The sides of a finished piece that have a band, as measured from `origin` in the drawn box.
fn edges(piece: &Shaped, origin: Size, edgings: &Edgings, walls: &[Plane]) -> Vec<BandedEdge> {
    let region = Region::of(&piece.shape, &Frame::WORLD.shifted(piece.origin));
    let banded = |plane: &Plane| {
        let on_it = |corner: &Point| plane.height(*corner).abs() <= TOUCH;
        let corners = region.solid.corners().filter(on_it).collect_vec();
        let is_on = |wall: &Plane| corners.iter().all(|&at| wall.height(at).abs() <= TOUCH);
        if plane.normal[2].abs() == 1.0 || !region.has_face(plane) || walls.iter().any(is_on) {
            return None;
        }

        let side = side_cut(plane.normal, piece.shape.size);
        let along = |corner: &Point| dot(*corner, [-plane.normal[1], plane.normal[0], 0.0]);
        let ends = corners.into_iter().minmax_by(|a, b| along(a).total_cmp(&along(b)));
        let (from, to) = ends.into_option()?;
        let line = [from, to].map(|at| [0, 1].map(|axis| at[axis] - origin[axis].to_nm()));
        Some(BandedEdge { side, edging: edgings[side as usize].clone()?, line })
    };
    region.planes().iter().filter_map(banded).collect()
}
