//! Applies the joints that were found where placed parts overlap.

use super::{QuestionId, Recipe, Shaped, Shaping, Table, codes};
use crate::base::diagnostic::Diagnostic;
use crate::design::placement::{self, Edit, Piece};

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
        recipe: &Recipe,
        answer: &dyn Fn(QuestionId) -> usize,
    ) -> Result<Vec<Shaped>, Diagnostic> {
        if recipe.joins.is_empty() {
            return Ok(blanks);
        }

        let is_feature = |(_, edit): &(&Join, &Edit)| matches!(edit, Edit::Feature(_));
        let sawing = recipe.found_edits(answer).filter(|it| !is_feature(it));
        let edits = sawing.chain(recipe.found_edits(answer).filter(is_feature));
        let edits = edits.map(|(_, edit)| self.drawing.with_allowance(edit));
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
            let mut shape = placement::joined_up(placement::rounded(shape, self.unit));
            shape.features.sort();
            shape.features.dedup();
            Shaped { origin, shape }
        };
        Ok(pieces.into_iter().map(blank).collect())
    }
}
