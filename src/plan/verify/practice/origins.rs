//! Which cut made each side of each piece, and what that side's place hangs on.

use rustc_hash::FxHashMap;

use crate::base::geometry::{Axis, Side};
use crate::base::units::Angle;
use crate::plan::{Made, Piece, Plan, Replay, Step};

/// How one side of a piece came to be.
#[derive(Clone, Copy, Debug, Default)]
struct Origin {
    is_sawn: bool,
    /// Whether it was measured, however indirectly, from the stock's end or far edge.
    hangs_on_far_side: bool,
}

/// A square cut with the piece on its measured side.
#[derive(Clone, Copy, Debug)]
pub struct Sawn {
    pub step: usize,
    /// The step since which the piece that was cut had been on the bench.
    pub ready_since: usize,
}

/// The six sides of a piece.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sides {
    origins: [Origin; 6],
    /// The last square cut across each axis, unless the piece was only what that left.
    sized_by: [Option<Sawn>; 3],
    /// The step that made the piece.
    since: usize,
}

/// The sides of every part, by the name that it had when it left the saw.
pub struct Origins(FxHashMap<String, Sides>);

impl Sides {
    fn from_the_factory() -> Self {
        let origin = |side: Side| Origin { is_sawn: false, hangs_on_far_side: side.is_high() };
        Self { origins: Side::ALL.map(origin), ..Self::default() }
    }

    /// What is left with a new `side`, after a cut that is measured from `datum`.
    fn sawn(mut self, side: Side, datum: Side, step: usize, is_square: bool) -> Self {
        let hangs_on_far_side = self.origins[datum as usize].hangs_on_far_side;
        self.origins[side as usize] = Origin { is_sawn: true, hangs_on_far_side };
        if is_square {
            let cut = Sawn { step, ready_since: self.since };
            self.sized_by[side.axis()] = (side != datum).then_some(cut);
        }
        Self { since: step, ..self }
    }

    /// Whether two sawn sides were measured from opposite sides of the stock, so that the size
    /// between them is off by as much as the stock is.
    pub fn hang_on_stock(&self, axis: Axis) -> bool {
        let [low, high] = [false, true].map(|high| self.origins[Side::new(axis, high) as usize]);
        high.is_sawn && low.hangs_on_far_side != high.hangs_on_far_side
    }

    /// The cut that measured a rectangular piece's size along `axis`.
    pub fn sized_by(&self, axis: Axis) -> Option<Sawn> {
        self.sized_by[axis]
    }
}

impl Origins {
    pub fn trace(plan: &Plan, replay: &Replay) -> Self {
        let mut loose: FxHashMap<&Piece, Sides> = FxHashMap::default();
        for (step, (written, work)) in plan.steps.iter().zip(&replay.steps).enumerate() {
            // Milling gives a piece new sides to measure from.
            if let Step::Mill(milling) = written {
                for piece in &milling.pieces {
                    loose.remove(piece);
                }
            }

            let Step::Cut(cut) = written else { continue };
            let from = cut.pose.from;
            let is_square = [work.settings.miter, work.settings.bevel] == [Angle::ZERO; 2];

            for one in &cut.pieces {
                let before = loose.remove(&one.piece).unwrap_or_else(Sides::from_the_factory);
                for (piece, side) in [(&one.measured, from.opposite()), (&one.rest, from)] {
                    let after = before.sawn(side, from, step, is_square);
                    loose.extend(piece.as_ref().map(|piece| (piece, after)));
                }
            }
        }

        Self(loose.into_iter().map(|(piece, sides)| (piece.to_string(), sides)).collect())
    }

    pub fn of(&self, part: &Made) -> Sides {
        self.0.get(&part.piece).copied().unwrap_or_else(Sides::from_the_factory)
    }
}
