//! What a search carries with it: a meter and a source of chance, which fork together.

use rand::{Rng, SeedableRng};

use crate::optimize::packing::meter::{Meter, Ticks};
use crate::optimize::packing::{Budget, Random};

pub struct Effort<'a> {
    pub meter: Meter<'a>,
    random: Random,
}

impl<'a> Effort<'a> {
    pub fn new(budget: Budget<'a>) -> Self {
        Self { meter: Meter::new(budget), random: Random::seed_from_u64(budget.seed) }
    }

    /// An independent effort of at most `ticks`, whose meter the caller is to absorb.
    pub fn fork(&mut self, ticks: Ticks) -> Self {
        Self {
            meter: self.meter.fork(ticks),
            random: Random::seed_from_u64(self.random.next_u64()),
        }
    }

    /// Does `task` with at most `ticks` of what is left.
    pub fn within<T>(&mut self, ticks: Ticks, task: impl FnOnce(&mut Self) -> T) -> T {
        let mut part = self.fork(ticks);
        let outcome = task(&mut part);
        self.meter.absorb(&part.meter);
        outcome
    }

    /// A whole number under `count`.
    pub fn pick(&mut self, count: usize) -> usize {
        (((self.random.next_u64() >> 32) * count as u64) >> 32) as usize
    }

    /// A number from 0 up to 1.
    pub fn fraction(&mut self) -> f64 {
        f64::from(self.random.next_u32()) / 4_294_967_296.0
    }
}
