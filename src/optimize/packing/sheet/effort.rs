//! The work that a search may still do, and its source of chance.

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::optimize::packing::Budget;

/// Work is counted in ticks of about a nanosecond.
pub const STEP: u64 = 1_000;

/// The ticks between two questions to the caller's `halt`.
const PATIENCE: u64 = 1_000 * STEP;

pub struct Effort<'a> {
    spent: u64,
    limit: u64,
    next_question: u64,
    halt: &'a (dyn Fn() -> bool + Sync),
    random: Xoshiro256PlusPlus,
}

impl<'a> Effort<'a> {
    pub fn new(budget: Budget<'a>) -> Self {
        Self {
            spent: 0,
            limit: budget.work.saturating_mul(STEP),
            next_question: 0,
            halt: budget.halt,
            random: Xoshiro256PlusPlus::seed_from_u64(budget.seed),
        }
    }

    /// An independent effort of at most `ticks`, for the caller to [`absorb`](Self::absorb).
    pub fn fork(&mut self, ticks: u64) -> Self {
        let random = Xoshiro256PlusPlus::seed_from_u64(self.random.next_u64());
        Self { spent: 0, limit: ticks.min(self.left()), next_question: 0, halt: self.halt, random }
    }

    /// Does `task` with at most `ticks` of what is left.
    pub fn within<T>(&mut self, ticks: u64, task: impl FnOnce(&mut Self) -> T) -> T {
        let mut part = self.fork(ticks);
        let outcome = task(&mut part);
        self.absorb(&part);
        outcome
    }

    /// Spends what a fork spent. One that was halted may have spent nothing, so the halt is passed on.
    pub fn absorb(&mut self, fork: &Self) {
        self.spend(fork.spent);
        if fork.limit == 0 {
            self.next_question = 0;
        }
    }

    pub fn spend(&mut self, ticks: u64) {
        self.spent += ticks;
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    pub fn left(&self) -> u64 {
        self.limit.saturating_sub(self.spent)
    }

    pub fn is_over(&mut self) -> bool {
        if self.spent >= self.next_question {
            self.next_question = self.spent + PATIENCE;
            if (self.halt)() {
                self.limit = 0;
            }
        }
        self.spent >= self.limit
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

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

    use super::*;

    #[test]
    fn a_halt_that_only_a_fork_has_seen_ends_the_whole() {
        let is_halted = AtomicBool::new(false);
        let halt = || is_halted.load(Relaxed);
        let mut effort = Effort::new(Budget { work: 1_000_000, seed: 0, halt: &halt });
        assert!(!effort.is_over());
        is_halted.store(true, Relaxed);
        assert!(effort.within(STEP, Effort::is_over));
        assert!(effort.is_over());
    }
}
