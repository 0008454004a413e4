//! Which cut made each side of each piece, and what that side's place hangs on.

use rustc_hash::FxHashMap;

use crate::geometry::{Axis, Side};
use crate::plan::{Made, Piece, Plan, Replay, Step};

/// How one side of a piece came to be.
#[derive(Clone, Copy, Debug, Default)]
pub struct Origin {
    /// The step that sawed it. `None` for the factory's.
    pub cut: Option<Sawn>,
    /// Whether it was measured, however indirectly, from the stock's end or far edge.
    hangs_on_far_side: bool,
}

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
    /// The step that made the piece.
    since: usize,
}

/// The sides of every part, by the name that it had when it left the saw.
pub struct Origins(FxHashMap<String, Sides>);

impl Sides {
    fn from_the_factory() -> Self {
        let origin = |side: Side| Origin { cut: None, hangs_on_far_side: side.is_high() };
        Self { origins: Side::ALL.map(origin), since: 0 }
    }

    /// What is left with a new `side`, after a cut that is measured from `datum`.
    fn sawn(mut self, side: Side, datum: Side, step: usize) -> Self {
        self.origins[side as usize] = Origin {
            cut: Some(Sawn { step, ready_since: self.since }),
            hangs_on_far_side: self.origins[datum as usize].hangs_on_far_side,
        };
        Self { since: step, ..self }
    }

    fn pair(&self, axis: Axis) -> [Origin; 2] {
        [false, true].map(|high| self.origins[Side::new(axis, high) as usize])
    }

    /// Whether two sawn sides were measured from opposite sides of the stock, so that the size
    /// between them is off by as much as the stock is.
    pub fn hang_on_stock(&self, axis: Axis) -> bool {
        let [low, high] = self.pair(axis);
        high.cut.is_some() && low.hangs_on_far_side != high.hangs_on_far_side
    }

    /// The later of the cuts across `axis`, which gave the piece its size.
    pub fn sized_by(&self, axis: Axis) -> Option<Sawn> {
        self.pair(axis).into_iter().filter_map(|side| side.cut).max_by_key(|cut| cut.step)
    }
}

impl Origins {
    pub fn trace(plan: &Plan, replay: &Replay) -> Self {
        let mut loose: FxHashMap<&Piece, Sides> = FxHashMap::default();
        for (step, written) in plan.steps.iter().enumerate() {
            let Step::Cut(cut) = written else { continue };
            let from = cut.pose.from;
            for one in &cut.pieces {
                let before = loose.remove(&one.piece).unwrap_or_else(Sides::from_the_factory);
                for (piece, side) in [(&one.measured, from.opposite()), (&one.rest, from)] {
                    loose
                        .extend(piece.as_ref().map(|piece| (piece, before.sawn(side, from, step))));
                }
            }
        }

        let parts = replay.stock.iter().map(|bought| bought.parts.len()).sum();
        let mut named = FxHashMap::with_capacity_and_hasher(parts, Default::default());
        named.extend(loose.into_iter().map(|(piece, sides)| (piece.to_string(), sides)));
        Self(named)
    }

    pub fn of(&self, part: &Made) -> Sides {
        self.0.get(&part.piece).copied().unwrap_or_else(Sides::from_the_factory)
    }
}
