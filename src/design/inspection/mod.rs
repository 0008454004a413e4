//! The check of the finished piece. It makes no edit: it measures what the edits have left.
//!
//! | Check | What must hold | Made for |
//! |---|---|---|
//! | [`wholeness`] | Channels and holes leave a blank in one piece, and at its size | Every blank |
//! | [`holes`] | A dowel's or a screw's hole is there, and meets its partner | Every blank, and each plan |
//! | [`size`] | A blank and its banding come to the size that is declared | Each plan |
//! | [`fill`] | Placed parts fill the drawing, and do not overlap | Each plan |
//!
//! What one part can get wrong by itself fails [`Design::blanks`], so the search never tries it.
//! A new kind of feature needs its [`cavity`], and a check beside [`holes`] if it has a partner.

mod cavity;
mod fill;
mod holes;
mod size;
mod wholeness;

use super::{Design, PartId, QuestionId, Recipe, Shaped, Shaping};
use crate::base::diagnostic::Diagnostic;
use crate::design::placement::{Frame, Piece};

/// One design of the space, under inspection.
#[derive(Clone, Copy)]
pub(super) struct Inspection<'a> {
    design: &'a Design,
    choice: &'a [u16],
}

impl Design {
    /// Fails unless the parts of one design come out as they are declared, and fit together.
    pub fn inspect(&self, choice: &[u16]) -> Result<(), Diagnostic> {
        let inspection = Inspection::new(self, choice);
        for part in (0..self.parts.len()).filter(|&part| inspection.is_worked(part)) {
            let blanks = self.shaped(part, self.shaping(part, choice), choice)?;
            inspection.check_blanks(part, &blanks)?;
            inspection.check_size(part, &blanks)?;
            inspection.check_partners(part)?;
        }
        inspection.check_fill()
    }

    /// Fails unless each dowel and screw that one design puts in a placed part meets its partner.
    pub fn inspect_fixings(&self, part: PartId, choice: &[u16]) -> Result<(), Diagnostic> {
        Inspection::new(self, choice).check_partners(part)
    }
}

impl<'a> Inspection<'a> {
    pub fn new(design: &'a Design, choice: &'a [u16]) -> Self {
        Self { design, choice }
    }

    /// The checks that need no other part.
    pub fn check_blanks(self, part: PartId, blanks: &[Shaped]) -> Result<(), Diagnostic> {
        blanks.iter().try_for_each(|blank| self.check_whole(part, blank))?;
        self.check_holes_are_left(part, blanks)
    }

    fn answer(self) -> impl Fn(QuestionId) -> usize + Copy + 'a {
        move |question| self.design.answer(question, self.choice)
    }

    fn recipe(self, part: PartId) -> &'a Recipe {
        &self.design.recipes[part]
    }

    fn name(self, part: PartId) -> &'a str {
        &self.design.parts[part].name
    }

    /// Whether anything stands between the part as declared and its blank.
    fn is_worked(self, part: PartId) -> bool {
        let Recipe { drawing, edits, joins } = self.recipe(part);
        !edits.is_empty() || !joins.is_empty() || drawing.get(self.answer()).is_banded()
    }

    fn frame(self, part: PartId) -> Option<&'a Frame> {
        self.design.scene.poses.get(&part).map(|pose| pose.get(self.answer()))
    }

    /// The pieces of a part, with their banding on.
    fn finished(self, part: PartId) -> Result<Vec<Piece>, Diagnostic> {
        let shaping = self.design.shaping(part, self.choice);
        let drawing = &shaping.drawing.finished();
        let pieces = self.design.shaped(part, Shaping { drawing, ..shaping }, self.choice)?;
        Ok(pieces.into_iter().map(Piece::from).collect())
    }
}
