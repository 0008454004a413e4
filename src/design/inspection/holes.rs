//! Whether the hole for each dowel and each screw is there, and leads into its partner.

use super::Inspection;
use crate::base::diagnostic::Diagnostic;
use crate::base::geometry::{Hole, Point, Shape, Size, dot, step};
use crate::base::units::Length;
use crate::design::placement::{Frame, Piece, TOUCH};
use crate::design::{Change, Edit, PartId, Shaped, codes};

/// A hole, where it is in the assembled piece.
struct Bore {
    mouth: Point,
    outward: Point,
    diameter: Length,
    depth: f64,
}

impl Bore {
    fn new(hole: &Hole, piece: &Piece, part: &Frame) -> Self {
        Self {
            mouth: part.shifted(piece.origin).point(hole.centre.map(Length::to_nm)),
            outward: part.outward(hole.into),
            diameter: hole.diameter,
            depth: hole.depth.to_nm(),
        }
    }

    /// Whether one dowel would go into both.
    fn faces(&self, other: &Self) -> bool {
        let apart = step(other.mouth, self.mouth, -1.0);
        let gap = dot(apart, self.outward);
        let aside = step(apart, self.outward, -gap);

        // One mouth is past the other where a dowelled end is also housed.
        self.diameter == other.diameter
            && dot(self.outward, other.outward) < -1.0 + 1e-9
            && dot(aside, aside).sqrt() <= TOUCH
            && gap.abs() < self.depth.max(other.depth)
    }

    /// Where a screw comes out, if it is driven from either side.
    fn exits(&self) -> [Point; 2] {
        let clear = Length::MM.to_nm();
        [clear, -self.depth - clear].map(|distance| step(self.mouth, self.outward, distance))
    }
}

impl<'a> Inspection<'a> {
    /// The holes that fixings put in a part, each with the part that it leads into.
    fn fixings(self, part: PartId) -> impl Iterator<Item = (&'a Edit, PartId)> {
        let made = self.recipe(part).edits.iter().filter(move |it| it.is_made(self.answer()));
        made.filter_map(|edit| Some((edit, edit.fixing?.partner())))
    }

    /// What `edit` has drilled in one piece of `part`, whose box is at `origin`.
    fn drilled(self, part: PartId, edit: &Edit, shape: &Shape, origin: Size) -> Option<Hole> {
        let size = self.recipe(part).drawing.get(self.answer()).size;
        let change = edit.change.get(self.answer());
        shape.holes().find(|hole| change.drills(hole, origin, size))
    }

    /// Fails if a found joint has sawn away the wood that a fixing goes into.
    pub(super) fn check_holes_are_left(
        self,
        part: PartId,
        blanks: &[Shaped],
    ) -> Result<(), Diagnostic> {
        if self.recipe(part).joins.is_empty() {
            return Ok(());
        }
        for (edit, partner) in self.fixings(part) {
            let has_it = |it: &Shaped| self.drilled(part, edit, &it.shape, it.origin).is_some();
            if !blanks.iter().any(has_it) {
                return Err(self.miss(part, partner, edit, "another joint cuts this wood away"));
            }
        }
        Ok(())
    }

    pub(super) fn check_partners(self, part: PartId) -> Result<(), Diagnostic> {
        let Some(frame) = self.frame(part) else { return Ok(()) };
        if self.fixings(part).next().is_none() {
            return Ok(());
        }
        // A part that cannot be made at all is refused for that.
        let pieces = self.finished(part).unwrap_or_default();

        for (edit, partner) in self.fixings(part) {
            let bore = pieces.iter().find_map(|piece| {
                let hole = self.drilled(part, edit, &piece.shape, piece.origin)?;
                Some(Bore::new(&hole, piece, frame))
            });
            let is_screw =
                matches!(edit.change.get(self.answer()), Change::Hole { depth: None, .. });
            if bore.is_some_and(|bore| self.misses(&bore, is_screw, partner)) {
                return Err(self.miss(part, partner, edit, "these holes lead nowhere"));
            }
        }
        Ok(())
    }

    /// A screw needs wood to bite, and a dowel a hole like its own.
    fn misses(self, bore: &Bore, is_screw: bool, partner: PartId) -> bool {
        let (Some(frame), Ok(pieces)) = (self.frame(partner), self.finished(partner)) else {
            return false;
        };
        !pieces.iter().any(|piece| match is_screw {
            true => bore.exits().into_iter().any(|exit| piece.region(frame).contains(exit)),
            false => piece.shape.holes().any(|hole| bore.faces(&Bore::new(&hole, piece, frame))),
        })
    }

    fn miss(self, part: PartId, partner: PartId, edit: &Edit, why: &str) -> Diagnostic {
        let [name, other] = [part, partner].map(|part| self.name(part));
        Diagnostic::error(&codes::HOLES_MISS, format!("the holes in `{name}` do not meet `{other}`"))
            .label(edit.span, why)
            .label(self.design.parts[partner].span, format!("`{other}` is placed here"))
            .help("the end that is fixed must sit square against the other part: check which end is named")
    }
}
