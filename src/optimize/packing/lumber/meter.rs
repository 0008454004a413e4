//! Counted work.

use std::cell::Cell;

use crate::optimize::packing::Budget;

/// A tick is about a nanosecond.
pub type Ticks = u64;

const STEP: Ticks = 1_000;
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
        Self {
            spent: Cell::new(0),
            limit: Cell::new(budget.work.saturating_mul(STEP)),
            next_halt: Cell::new(0),
            halt: budget.halt,
        }
    }

    pub fn spend(&self, ticks: usize) {
        self.spent.set(self.spent.get() + ticks as Ticks);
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
