//! Packing lumber.

use super::{Arrangement, Bag, Budget, Freedom, Packed, Supply};
use crate::design::Choice;
use crate::units::Money;

/// The cheapest arrangements of `bag` to be found, no dearer than `start` if that is given.
pub fn tight(
    _supply: &Supply,
    _bag: &Bag,
    _start: Option<&Arrangement>,
    _budget: Budget,
) -> Packed {
    Packed::default()
}

/// Up to `wanted` different arrangements whose equal cuts line up, to stack or share a set-up.
pub fn aligned(
    _supply: &Supply,
    _bag: &Bag,
    _stack: u32,
    _wanted: usize,
    _budget: Budget,
) -> Vec<Arrangement> {
    Vec::new()
}

/// A design, sought from `start`, with an arrangement that costs less than `below`.
pub fn fit(
    _supply: &Supply,
    _freedom: &Freedom,
    _start: &[u16],
    _below: Money,
    _budget: Budget,
) -> Option<(Choice, Arrangement)> {
    None
}

/// A price that no arrangement of any design is under. `None` if the stock cannot be enough.
pub fn bound(_supply: &Supply, _freedom: &Freedom, _budget: Budget) -> Option<Money> {
    Some(Money::ZERO)
}
