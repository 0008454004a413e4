//! Applies the joints that were found where placed parts overlap.

use std::borrow::Cow;

use super::{QuestionId, Shaped, Shaping, Table, codes};
use crate::diagnostic::Diagnostic;
use crate::geometry::{Plane, Side};
use crate::placement::{self, Edit, Piece};
use crate::units::Length;

/// What one variant of a found connector does to one part.
#[derive(Clone, Debug)]
pub struct Join {
    /// The connector and the variant, or `None` for an end that is fitted in every design.
    pub when: Option<(QuestionId, usize)>,
    pub edits: Table<Vec<Edit>>,
}

impl Join {
    /// Whether it can leave the part in two pieces.
    pub fn splits(&self) -> bool {
        self.edits.entries().iter().flatten().any(|edit| matches!(edit, Edit::Split(_)))
    }
}

impl From<Shaped> for Piece {
    fn from(Shaped { origin, shape }: Shaped) -> Self {
        Self { origin, shape }
    }
}

impl Shaping<'_> {
    /// What the joins that `answer` picks leave of the part's blanks.
    pub(super) fn join(
        &self,
        blanks: Vec<Shaped>,
        joins: &[Join],
        answer: &dyn Fn(QuestionId) -> usize,
    ) -> Result<Vec<Shaped>, Diagnostic> {
        if joins.is_empty() {
            return Ok(blanks);
        }
        let made = joins.iter().filter(|join| join.when.is_none_or(|(one, is)| answer(one) == is));
        let edits = made.flat_map(|join| join.edits.get(answer)).map(|edit| self.banded(edit));
        let pieces = edits.fold(blanks.into_iter().map(Piece::from).collect(), |pieces, edit| {
            Piece::all_edited(pieces, [edit.as_ref()])
        });
        if pieces.is_empty() {
            let message =
                format!("nothing is left of `{}`: its joints take it all", self.part.name);
            return Err(Diagnostic::error(&codes::NOTHING_LEFT, message)
                .label(self.part.span, "too small")
                .help("make the part larger, or let it run through one of its joints"));
        }
        let blank = |Piece { origin, shape }| {
            let mut shape = placement::rounded(shape, self.unit);
            shape.features.sort();
            shape.features.dedup();
            Shaped { origin, shape }
        };
        Ok(pieces.into_iter().map(blank).collect())
    }

    /// Joints are found on the finished part, so a cut to a banded side leaves room for the band.
    fn banded<'e>(&self, edit: &'e Edit) -> Cow<'e, Edit> {
        let Edit::Cut(plane @ Plane { normal, .. }) = edit else { return Cow::Borrowed(edit) };
        let axis = usize::from(normal[1].abs() > normal[0].abs());
        match self.drawing.banding[Side::new(axis, normal[axis] > 0.0) as usize] {
            Length::ZERO => Cow::Borrowed(edit),
            band => Cow::Owned(Edit::Cut(plane.raised(-band.to_nm() * normal[axis].abs()))),
        }
    }
}
