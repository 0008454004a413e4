//! Whether a part's blanks, once they are banded, come to the size that is declared.

use itertools::Itertools;

use super::Inspection;
use crate::base::diagnostic::Diagnostic;
use crate::base::geometry::{Plane, Side, dot};
use crate::base::units::{Angle, Length};
use crate::design::placement::{Frame, Piece, Region, TOUCH};
use crate::design::{Banding, Change, PartId, Shaped, codes};

impl Inspection<'_> {
    pub(super) fn check_size(self, part: PartId, blanks: &[Shaped]) -> Result<(), Diagnostic> {
        let finished = self.finished(part)?;
        let takes_its_bands = |(blank, piece): (&Shaped, &Piece)| {
            let banding = self.design.banding_of(part, self.choice, blank);
            let blank = Piece::from(blank.clone()).region(&Frame::WORLD);
            leaves_room(&blank, banding, &piece.region(&Frame::WORLD))
        };
        let is_banded = self.recipe(part).drawing.get(self.answer()).is_banded();

        let fault = if blanks.len() != finished.len() {
            "has a piece that is thinner than its banding"
        } else if is_banded && !blanks.iter().zip(&finished).all(takes_its_bands) {
            "is not sawn to suit its banding"
        } else if !(0..3).all(|axis| self.is_as_declared(part, &finished, axis)) {
            "does not come out at its size"
        } else {
            return Ok(());
        };
        let message = format!("`{}` {fault}", self.name(part));
        Err(Diagnostic::error(&codes::WRONG_PART, message)
            .label(self.design.parts[part].span, "as declared here"))
    }

    /// Whether the pieces span the declared size along `axis`, less what the part is shortened by.
    fn is_as_declared(self, part: PartId, pieces: &[Piece], axis: usize) -> bool {
        let answer = self.answer();
        let recipe = self.recipe(part);
        // The drawing says what size found joints leave.
        if recipe.found_edits(&answer).next().is_some() {
            return true;
        }

        let drawing = recipe.drawing.get(answer);
        let mut declared = drawing.size[axis];
        let mut has_bevelled_edge = drawing.bevel[2..] != [Angle::ZERO; 2];
        for (change, _) in recipe.changes(&answer) {
            match change {
                Change::Shorten { side, by } if side.axis() == axis => declared -= by,
                Change::Bevel { side, .. } if side.axis() == 1 => has_bevelled_edge = true,
                _ => {}
            }
        }

        let sides = [false, true].map(|is_high| Side::new(axis, is_high));
        let places = pieces.iter().flat_map(|piece| sides.map(|side| piece.position(side)));
        let (low, high) = places.minmax().into_option().unwrap_or_default();
        let short_by = (declared - (high - low)).to_nm();

        // Where two slanted sides meet, each may take off the other's long point.
        let may_be_short = axis < 2 && (has_bevelled_edge || !drawing.outline.is_empty());
        short_by >= -TOUCH && (may_be_short || short_by <= TOUCH)
    }
}

/// Whether each side of `blank` lies one band's thickness inside the same side of `finished`.
fn leaves_room(blank: &Region, banding: Banding, finished: &Region) -> bool {
    blank.planes().iter().filter(|side| blank.has_face(side)).all(|side| {
        let (_, room) = finished.heights(side);
        let is_this_way =
            |(way, _): &(Side, Length)| dot(Frame::WORLD.outward(*way), side.normal) > 0.0;
        let bands = banding.into_iter().chain([Length::ZERO; 2]);

        // A slanted side faces two ways, and is banded as one of them.
        let mut bands = Side::ALL
            .into_iter()
            .zip(bands)
            .filter(is_this_way)
            .filter(|(way, _)| way.axis() < 2 || side.normal[2].abs() == 1.0);
        let is_finished_side = finished.has_face(&Plane::raised(side, room));
        !is_finished_side || bands.any(|(_, band)| (band.to_nm() - room).abs() <= TOUCH)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::geometry::{Shape, Slope};

    #[test]
    fn a_miter_that_is_only_moved_along_leaves_too_little_room() {
        let mitered = |start: f64| {
            let start = Length::nearest(start * 1e6);
            let size = [Length::mm(500) - start, Length::mm(60), Length::mm(18)];
            let miter = Slope { miter: Angle::degrees(45), ..Slope::default() };
            let shape = Shape::with_ends(size, [miter, Slope::default()]);
            Piece { shape, origin: [start, Length::ZERO, Length::ZERO] }.region(&Frame::WORLD)
        };
        let banding = [3, 0, 0, 0].map(Length::mm);

        assert!(leaves_room(&mitered(3.0 * 2f64.sqrt()), banding, &mitered(0.0)));
        assert!(!leaves_room(&mitered(3.0), banding, &mitered(0.0)));
    }
}
