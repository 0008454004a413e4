//! What both packers can do, and the choice between them.

use super::lumber::LumberPacker;
use super::sheet::SheetPacker;
use super::{Arrangement, Bag, Budget, Freedom, Packed, Supply};
use crate::base::units::Money;
use crate::design::Assignment;

/// A method of laying items out in the stock of one material.
pub trait Packer {
    /// The cheapest arrangements of `bag` to be found, no dearer than `start` if that is given.
    fn tight(
        &self,
        supply: &Supply,
        bag: &Bag,
        start: Option<&Arrangement>,
        budget: Budget,
    ) -> Packed;

    /// Up to `wanted` different arrangements whose equal cuts line up, to stack or share a set-up.
    fn aligned(
        &self,
        supply: &Supply,
        bag: &Bag,
        stack: u32,
        wanted: usize,
        budget: Budget,
    ) -> Vec<Arrangement>;

    /// A design, sought from `start`, with an arrangement that costs less than `below`.
    fn fit(
        &self,
        supply: &Supply,
        freedom: &Freedom,
        start: &[u16],
        below: Money,
        budget: Budget,
    ) -> Option<(Assignment, Arrangement)>;

    /// A price that no arrangement of any design is under. `None` if the stock cannot be enough.
    fn bound(&self, supply: &Supply, freedom: &Freedom, budget: Budget) -> Option<Money>;
}

/// Names a packer, for those who must know what kind of layouts it makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PackerKind {
    /// One item after another along a board.
    Lumber,
    /// Guillotine cuts both ways: sheets, and boards ripped into more than one part.
    Sheet,
}

impl PackerKind {
    pub fn get(self) -> &'static dyn Packer {
        match self {
            Self::Lumber => &LumberPacker,
            Self::Sheet => &SheetPacker,
        }
    }
}
