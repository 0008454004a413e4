//! The schedules that some policies give to one arrangement, of which the unbeaten are kept.

use itertools::Itertools;

use super::agenda::Batch;
use super::pattern::Pattern;
use super::policy::{Policies, Policy};
use super::scheduler::Scheduler;
use super::sequence::sequence;
use crate::base::units::{Length, Time};
use crate::design::{MaterialKind, ToolId};

/// One way to saw a whole arrangement.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Schedule {
    pub policies: Policies,
    pub time: Time,
    pub precision: Length,
    /// Greater for fewer and larger offcuts.
    pub offcuts: u64,
}

/// What came of scheduling an arrangement, and the work that it took.
#[derive(Default)]
pub struct Tried {
    /// Those that no other beats in both time and precision. None if a layout cannot be sawn.
    pub found: Vec<Schedule>,
    pub policies: u64,
    pub operations: u64,
}

/// The policies tried on one arrangement.
pub struct Trial<'a> {
    scheduler: &'a Scheduler<'a>,
    arrangement: &'a [(&'a Pattern, u32)],
    most: usize,
    /// The fingerprints of each set of orders sequenced.
    seen: Vec<u64>,
    tools: Vec<ToolId>,
    tried: Tried,
}

impl<'a> Trial<'a> {
    pub fn new(scheduler: &'a Scheduler, arrangement: &'a [(&Pattern, u32)], most: usize) -> Self {
        Self {
            scheduler,
            arrangement,
            most,
            seen: Vec::new(),
            tools: Vec::new(),
            tried: Tried::default(),
        }
    }

    /// Changes the policy for `kind` in the quickest and in the most precise schedule so far.
    pub fn vary(&mut self, kind: MaterialKind, change: impl Fn(Policy) -> Policy) {
        let ends = [
            self.tried.found.iter().min_by_key(|found| found.time),
            self.tried.found.iter().min_by_key(|found| found.precision),
        ];
        for policies in
            ends.map(|end| end.map(|schedule| schedule.policies)).into_iter().flatten().dedup()
        {
            self.attempt(policies.with(kind, change(policies.of(kind))));
        }
    }

    pub fn attempt(&mut self, policies: Policies) {
        if self.seen.len() >= self.most {
            return;
        }

        let Some(orders) = self.scheduler.orders(self.arrangement, policies) else { return };
        let operations: u64 = orders.iter().map(|order| order.operations.len() as u64).sum();
        self.tried.operations += operations;
        self.tried.policies += 1;
        let fingerprint =
            orders.iter().fold(0u64, |all, order| all.rotate_left(7) ^ order.fingerprint);
        if self.seen.contains(&fingerprint) {
            return;
        }

        self.seen.push(fingerprint);
        for way in orders.iter().flat_map(|order| order.ways()) {
            if !self.tools.contains(&way.station.tool) {
                self.tools.push(way.station.tool);
            }
        }

        let batches = Batch::all(&orders, self.arrangement);
        let (time, precision) = sequence(self.scheduler.shop.design, &batches, None);
        let offcuts = batches.iter().map(|it| it.order.offcuts.saturating_mul(it.copies.into()));
        let offcuts = offcuts.fold(0, u64::saturating_add);
        self.tried.offer(Schedule { policies, time, precision, offcuts });
    }

    /// The tools that the schedules so far have used.
    pub fn tools(&self) -> &[ToolId] {
        &self.tools
    }

    pub fn finish(self) -> Tried {
        self.tried
    }
}

impl Schedule {
    /// Whether it is as good in time and in precision, and where both tie, in offcuts.
    fn covers(&self, other: &Self) -> bool {
        let is_tied = self.time == other.time && self.precision == other.precision;
        self.time <= other.time
            && self.precision <= other.precision
            && (!is_tied || self.offcuts >= other.offcuts)
    }
}

impl Tried {
    fn offer(&mut self, new: Schedule) {
        if !self.found.iter().any(|old| old.covers(&new)) {
            self.found.retain(|old| !new.covers(old));
            self.found.push(new);
        }
    }
}
