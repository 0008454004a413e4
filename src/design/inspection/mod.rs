//! The check of the finished piece. It makes no edit: it measures what the edits have left.
//!
//! | Check | What must hold | Made for |
//! |---|---|---|
//! | [`wholeness`] | Channels and holes leave a blank in one piece, and at its size | Every blank |
//! | [`holes`] | A dowel's or a screw's hole is there, and meets its partner | Every blank, and each plan |
//! | [`size`] | A blank and its banding come to the size that is declared | Each plan |
//! | [`tenons`] | A tenon goes into its mortise, and does not rattle there | Each plan |
//! | [`screws`] | A pocket screw does not come through | Each plan |
//! | [`fill`] | Placed parts fill the drawing but for the play of their joints, and do not overlap | Each plan |
//!
//! What one part can get wrong by itself fails [`Design::blanks`], so the search never tries it.
//! A new kind of feature needs its [`cavity`], and a check beside [`holes`] if it has a partner.

mod cavity;
mod fill;
mod holes;
mod screws;
mod size;
mod tenons;
mod wholeness;

pub use tenons::misfit;

use super::{Change, Design, PartId, QuestionId, Recipe, Shaped, Shaping};
use crate::base::diagnostic::{Diagnostic, Span};
use crate::base::geometry::{Feature, Form};
use crate::design::placement::{Edit, Frame, Piece};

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
        inspection.check_joints()?;
        inspection.check_fill()
    }

    /// Fails unless each tenon of one design fits, and no pocket screw of it comes through.
    pub fn inspect_joints(&self, choice: &[u16]) -> Result<(), Diagnostic> {
        Inspection::new(self, choice).check_joints()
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

    fn check_joints(self) -> Result<(), Diagnostic> {
        self.check_written_tenons()?;
        let placed = self.placed_with_joinery();
        self.check_placed_tenons(&placed)?;
        self.check_pocket_screws(&placed)
    }

    /// The finished pieces of the placed parts, if any has a tenon or a pocket.
    fn placed_with_joinery(self) -> Vec<(PartId, Piece, &'a Frame)> {
        let is_joinery = |form: Form| matches!(form, Form::Tenon { .. } | Form::Pocket { .. });
        let has_joinery = |&part: &PartId| {
            let (recipe, answer) = (self.recipe(part), self.answer());
            let mut written = recipe.changes(&answer);
            written.any(|(change, _)| matches!(change, Change::Work(it) if is_joinery(it.form)))
                || recipe.found_edits(&answer).any(|(_, edit)| {
                    matches!(edit, Edit::Feature(Feature::Working(it)) if is_joinery(it.form))
                })
        };

        let poses = &self.design.scene.poses;
        if !poses.keys().any(has_joinery) {
            return Vec::new();
        }
        // A part that cannot be made at all is refused for that.
        let pieces = poses.iter().flat_map(|(&part, pose)| {
            let pieces = self.finished(part).unwrap_or_default().into_iter();
            pieces.map(move |piece| (part, piece, pose.get(self.answer())))
        });
        pieces.collect()
    }

    /// Where the design writes a working of a part, or else the part.
    fn span_of(self, part: PartId, form: Form) -> Span {
        let answer = self.answer();
        let mut written = self.recipe(part).changes(&answer);
        let own = written.find(|(change, _)| matches!(change, Change::Work(it) if it.form == form));
        own.map_or(self.design.parts[part].span, |(_, span)| span)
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
