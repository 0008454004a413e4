//! Room for edge banding: each banded side of a finished piece is sawn one band's thickness in,
//! measured square to that side. The two sides that a split leaves are glued, and are not banded.

use std::borrow::Cow;

use super::{Change, Design, Drawing, PartId, Shaped};
use crate::base::geometry::{Plane, Point, Side, Size};
use crate::base::units::{Angle, Length};
use crate::design::placement::{Edit, TOUCH};

/// The thickness of the band on the start, the end, the near edge and the far edge.
pub type Banding = [Length; 4];

/// How far the bands move each side of a blank's box in, given how those sides lean.
pub(super) fn allowance(banding: Banding, miter: [Angle; 2], bevel: [Angle; 4]) -> Banding {
    let edge = |side: Side| banding[side as usize].to_nm() / bevel[side as usize].cos();
    let end = |side: Side| {
        let [across, up] = [miter[side as usize].tan(), bevel[side as usize].tan()];
        let own = banding[side as usize].to_nm() * (1.0 + across * across + up * up).sqrt();

        // The long point also slides along the miter as its edge moves in.
        let long_edge = if across < 0.0 { Side::Far } else { Side::Near };
        own + edge(long_edge) * across.abs()
    };
    [end(Side::Start), end(Side::End), edge(Side::Near), edge(Side::Far)].map(Length::nearest)
}

/// The end or the edge of a box that a cut facing along `normal` takes the place of. A cut across
/// a strip is its end, however steep it is.
pub(super) fn side_cut(normal: Point, size: Size) -> Side {
    let spread = |axis: usize| normal[axis].abs() * size[axis].to_nm();
    let axis = usize::from(spread(1) > spread(0));
    Side::new(axis, normal[axis] > 0.0)
}

impl Drawing {
    /// The part with its banding on.
    pub fn finished(&self) -> Self {
        Self { banding: Banding::default(), ..self.clone() }
    }

    pub(super) fn is_banded(&self) -> bool {
        self.banding != Banding::default()
    }

    /// Joints are found on the finished part, so a cut to a banded side leaves room for the band.
    pub(super) fn with_allowance<'e>(&self, edit: &'e Edit) -> Cow<'e, Edit> {
        match edit {
            Edit::Cut(plane) if self.is_banded() => {
                let band = self.banding[side_cut(plane.normal, self.size) as usize];
                Cow::Owned(Edit::Cut(plane.raised(-band.to_nm())))
            }
            _ => Cow::Borrowed(edit),
        }
    }
}

impl Design {
    pub(super) fn banding_of(&self, part: PartId, choice: &[u16], blank: &Shaped) -> Banding {
        let drawing = self.shaping(part, choice).drawing;
        let origin = blank.origin.map(Length::to_nm);
        let solid = blank.shape.solid();

        let mut banding = drawing.banding;
        for wall in self.split_walls(part, choice) {
            let wall = wall.moved(origin.map(|at| -at));
            let on_wall = solid.corners().filter(|&corner| wall.height(corner).abs() <= TOUCH);
            if on_wall.count() >= 3 && solid.corners().all(|corner| wall.height(corner) <= TOUCH) {
                banding[side_cut(wall.normal, blank.shape.size) as usize] = Length::ZERO;
            }
        }
        banding
    }

    /// The sides that splits give a part, each facing out of the wood.
    pub(super) fn split_walls(&self, part: PartId, choice: &[u16]) -> Vec<Plane> {
        let answer = |question| self.answer(question, choice);
        let recipe = &self.recipes[part];
        let size = recipe.drawing.get(answer).size;

        let written = recipe.changes(&answer).filter_map(|(change, _)| {
            let Change::Split(band) = change else { return None };
            let [low, high] = band.within(size).map(Length::to_nm);
            let wall = |faces_up, at| Plane::square(Side::new(band.from.axis(), faces_up), at);
            Some([wall(true, low), wall(false, high)])
        });
        let found = recipe.found_edits(&answer).filter_map(|(_, edit)| match edit {
            Edit::Split(walls) => Some(*walls),
            _ => None,
        });
        written.chain(found).flatten().collect()
    }
}
