//! Counted work.

use std::cell::Cell;

use super::Budget;

/// A tick is about a nanosecond.
pub type Ticks = u64;

/// The unit of a [`Budget`].
pub const STEP: Ticks = 1_000;

/// The ticks between two questions to the caller's `halt`.
const BETWEEN_HALTS: Ticks = 1_000_000;

/// What has been spent of a budget.
pub struct Meter<'a> {
    spent: Cell<Ticks>,
    limit: Cell<Ticks>,
    next_halt: Cell<Ticks>,
    halt: &'a (dyn Fn() -> bool + Sync),
}

impl<'a> Meter<'a> {
    pub fn new(budget: Budget<'a>) -> Self {
        Self::with_limit(budget.work.saturating_mul(STEP), budget.halt)
    }

    /// For work that is charged to no budget.
    pub fn uncounted() -> Self {
        Self::with_limit(Ticks::MAX, &|| false)
    }

    fn with_limit(limit: Ticks, halt: &'a (dyn Fn() -> bool + Sync)) -> Self {
        Self { spent: Cell::new(0), limit: Cell::new(limit), next_halt: Cell::new(0), halt }
    }

    /// A meter of its own for at most `ticks`, for the caller to [`absorb`](Self::absorb).
    pub fn fork(&self, ticks: Ticks) -> Self {
        Self::with_limit(ticks.min(self.left()), self.halt)
    }

    /// Spends what a fork spent. One that was halted may have spent nothing, so the halt is passed on.
    pub fn absorb(&self, fork: &Self) {
        self.spend(fork.now());
        if fork.limit.get() == 0 {
            self.next_halt.set(0);
        }
    }

    pub fn spend(&self, ticks: Ticks) {
        self.spent.set(self.spent.get() + ticks);
    }

    pub fn now(&self) -> Ticks {
        self.spent.get()
    }

    pub fn steps(&self) -> u64 {
        self.now().div_ceil(STEP)
    }

    pub fn left(&self) -> Ticks {
        self.limit.get().saturating_sub(self.now())
    }

    /// The moment at which so many percent of what is left will be spent.
    pub fn after(&self, percent: u64) -> Ticks {
        self.now() + self.left() / 100 * percent
    }

    /// Whether `moment` has come, the budget is spent, or the caller has called a halt.
    pub fn past(&self, moment: Ticks) -> bool {
        let now = self.now();
        if now >= self.next_halt.get() {
            self.next_halt.set(now + BETWEEN_HALTS);
            if (self.halt)() {
                self.limit.set(0);
            }
        }
        now >= moment.min(self.limit.get())
    }

    /// Does `work` with so many percent of the budget kept back.
    pub fn keeping(&self, percent: u64, work: impl FnOnce()) {
        let kept = self.limit.get() / 100 * percent;
        self.limit.set(self.limit.get() - kept);
        work();
        if self.limit.get() > 0 {
            self.limit.set(self.limit.get() + kept);
        }
    }

    pub fn is_spent(&self) -> bool {
        self.past(Ticks::MAX)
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
        let meter = Meter::new(Budget { work: 1_000_000, seed: 0, halt: &halt });
        assert!(!meter.is_spent());

        is_halted.store(true, Relaxed);
        let fork = meter.fork(STEP);
        assert!(fork.is_spent());

        meter.absorb(&fork);
        assert!(meter.is_spent());
    }
}
