//! Which sides of a piece are not yet flat and true.

use super::TOLERANCE;
use crate::base::diagnostic::Diagnostic;
use crate::base::geometry::Side;
use crate::plan::{Body, Piece, codes};

/// How deep a rough side's saw marks and warp are taken to go: just under 1/32 in.
const SKIN: f64 = 750_000.0;

/// For each side that has been rough, the coordinate at which true wood begins.
#[derive(Clone, Copy, Debug, Default)]
pub struct Roughness([Option<f64>; 6]);

impl Roughness {
    /// That of a block on which `sides` are rough.
    pub fn of(body: &Body, sides: impl IntoIterator<Item = Side>) -> Self {
        sides.into_iter().fold(Self::default(), |all, side| all.with(side, body))
    }

    /// The same, with `side` of `body` rough as it now is.
    pub fn with(mut self, side: Side, body: &Body) -> Self {
        self.0[side as usize] = Some(body.limit(side) - side.sign() * SKIN);
        self
    }

    /// Whether `body` still reaches into the rough wood on `side`.
    pub fn shows(&self, side: Side, body: &Body) -> bool {
        self.0[side as usize].is_some_and(|at| (body.limit(side) - at) * side.sign() > TOLERANCE)
    }

    /// Refuses a part that has a rough side.
    pub fn check_part(&self, piece: &Piece, body: &Body) -> Result<(), Diagnostic> {
        let Some(side) = Side::ALL.into_iter().rev().find(|&side| self.shows(side, body)) else {
            return Ok(());
        };
        let message = format!("the `{}` of `{piece}` is still rough", side.name());
        Err(Diagnostic::error(&codes::NOT_MILLED, message).help(
            "joint a face and an edge and plane the other face, then saw the other three sides; \
             a glue-up has both its ends sawn",
        ))
    }
}
