//! The purchases that the relaxation allows, cheapest first, by branching on counts of boards.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rand::RngExt;
use rand::seq::IteratorRandom;

use super::cover::Cover;
use super::job::LumberJob;
use super::relaxation::{Limits, Mix, Relaxation};
use super::work;
use crate::base::units::Money;
use crate::optimize::packing::Random;
use crate::optimize::packing::counts::{PLENTY, PRICELESS};
use crate::optimize::packing::meter::Ticks;

/// How many of the latest covers are tried on a branch before its relaxation is solved.
const COVERS_TRIED: usize = 3;
const WHOLE: f64 = 1e-4;

/// Boards that are enough if fractions of patterns may be cut.
pub struct Purchase {
    /// For each board.
    pub counts: Vec<u32>,
    /// No packing that has only these boards, and is in no other branch, costs less.
    pub floor: Money,
    pub mix: Mix,
}

/// The greatest has the least bound, and of those is the latest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Branch {
    bound: Reverse<Money>,
    number: usize,
    limits: Limits,
}

/// The branches that are still open. Every packing is in one, or in a purchase handed out.
pub struct Purchases<'a> {
    job: &'a LumberJob<'a>,
    branches: BinaryHeap<Branch>,
    opened: usize,
    /// The least bound of a branch that could not be settled.
    unsettled: Money,
    /// The first is by length.
    pub covers: Vec<Cover>,
}

impl<'a> Purchases<'a> {
    pub fn new(job: &'a LumberJob, by_length: Cover) -> Self {
        let branches = BinaryHeap::new();
        let mut all =
            Self { job, branches, opened: 0, unsettled: PRICELESS, covers: vec![by_length] };
        all.open(Limits::up_to(&job.stock()), Money::ZERO);
        all
    }

    /// No packing outside the purchases handed out costs less.
    pub fn bound(&self) -> Money {
        self.least_open().min(self.unsettled)
    }

    fn least_open(&self) -> Money {
        self.branches.peek().map_or(PRICELESS, |&Branch { bound: Reverse(bound), .. }| bound)
    }

    /// Takes in a cover that holds for every packing.
    pub fn learn(&mut self, cover: Cover) {
        self.covers.push(cover);
        for Branch { bound: Reverse(bound), limits, .. } in std::mem::take(&mut self.branches) {
            self.open(limits, bound);
        }
    }

    /// The next purchase that may cost less than `below`, if one is found in time.
    pub fn next(
        &mut self,
        relaxation: &mut Relaxation,
        below: Money,
        until: Ticks,
    ) -> Option<Purchase> {
        let job = self.job;
        while self.least_open() < below && !job.meter.past(until) {
            let Branch { bound: Reverse(bound), limits, .. } = self.branches.pop()?;
            let mix = relaxation.solve(&limits, job.meter.after(90));
            let floor =
                mix.cover.least_price(job, &limits).map_or(PRICELESS, |least| least.max(bound));
            self.covers.push(mix.cover.clone());
            if floor >= below || !mix.is_whole {
                self.unsettled = self.unsettled.min(floor);
                continue;
            }

            let amounts = amounts_bought(job, &mix, &limits);
            let doubt = |id: usize| (amounts[id] - amounts[id].round()).abs();
            let split = (0..amounts.len()).filter(|&id| doubt(id) > WHOLE);
            if let Some(id) = split.max_by_key(|&id| job.boards[id].price) {
                let mut fewer = limits.clone();
                let mut more = limits;
                fewer.high[id] = amounts[id] as u32;
                more.low[id] = amounts[id] as u32 + 1;
                self.open(fewer, floor);
                self.open(more, floor);
                continue;
            }

            let counts: Vec<u32> = amounts.iter().map(|amount| amount.round() as u32).collect();
            self.open_beyond(limits, &counts, floor);
            return Some(Purchase { counts, floor, mix });
        }
        None
    }

    /// Cheaper boards than `bought`, but for a few the same, that no known cover rules out. Of
    /// those tried, they are the ones with the most room.
    pub fn just_under(&self, bought: &[u32], random: &mut Random) -> Option<Vec<u32>> {
        let job = self.job;
        let price = self.job.price_of(bought);
        let tries = random.random_range(1..=40) * bought.len().min(8);
        job.meter.spend(work::exchange_boards(tries, bought.len()));

        let exchanged = (0..tries).filter_map(|_| {
            let mut counts = bought.to_vec();
            for _ in 0..random.random_range(0..=3) {
                let id = random.random_range(0..counts.len());
                counts[id] += u32::from(counts[id] < job.boards[id].count);
            }
            while job.price_of(&counts) >= price {
                let paid = (0..counts.len())
                    .filter(|&id| counts[id] > 0 && job.boards[id].price > Money::ZERO);
                let id = paid.choose(random)?;
                counts[id] -= 1;
            }
            for (count, board) in counts.iter_mut().zip(&job.boards) {
                *count = if board.price == Money::ZERO { board.count } else { *count };
            }
            self.trusted().all(|cover| cover.slack(&counts, cover.need) >= 0.0).then_some(counts)
        });

        let room = |counts: &[u32]| self.covers[0].slack(counts, 0.0);
        exchanged.max_by(|one, other| room(one).total_cmp(&room(other)))
    }

    /// The cover by length, that of the first relaxation, and the latest ones.
    fn trusted(&self) -> impl Iterator<Item = &Cover> {
        self.covers.iter().take(2).chain(self.covers.iter().skip(2).rev().take(COVERS_TRIED))
    }

    /// Opens branches for all within `limits` that has more of some board than `counts`.
    fn open_beyond(&mut self, mut limits: Limits, counts: &[u32], bound: Money) {
        for (id, &count) in counts.iter().enumerate() {
            if count < limits.high[id] && count < PLENTY - 1 {
                let mut more = limits.clone();
                more.low[id] = count + 1;
                self.open(more, bound);
                limits.high[id] = count;
            }
        }
    }

    fn open(&mut self, limits: Limits, mut bound: Money) {
        for cover in self.trusted() {
            let Some(least) = cover.least_price(self.job, &limits) else { return };
            bound = bound.max(least);
        }
        self.opened += 1;
        self.branches.push(Branch { bound: Reverse(bound), number: self.opened, limits });
    }
}

/// How many of each board a mix takes, in fractions. Free boards are all taken.
fn amounts_bought(job: &LumberJob, mix: &Mix, limits: &Limits) -> Vec<f64> {
    let mut amounts = vec![0.0; job.boards.len()];
    mix.patterns.iter().for_each(|(pattern, amount)| amounts[pattern.board] += amount);
    for (id, amount) in amounts.iter_mut().enumerate() {
        let low = f64::from(limits.low[id]);
        let high = f64::from(limits.high[id]);
        *amount = if job.boards[id].price == Money::ZERO { high } else { amount.clamp(low, high) };
    }
    amounts
}
