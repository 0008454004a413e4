//! Which method is tried when.

use itertools::Itertools;
use rand::{RngExt, SeedableRng};
use rustc_hash::FxHashSet;

use super::anneal::squeeze;
use super::cover::Cover;
use super::dive::Dive;
use super::exact::{self, Outcome};
use super::greedy::Greedy;
use super::job::{BoardPattern, LumberJob, Packing};
use super::purchases::{Purchase, Purchases};
use super::regroup::regroup;
use super::relaxation::{Limits, Relaxation};
use super::space::DesignSpace;
use super::work;
use crate::base::units::Money;
use crate::design::Assignment;
use crate::optimize::packing::Random;
use crate::optimize::packing::counts::PRICELESS;
use crate::optimize::packing::meter::Ticks;

/// The most designs that are tried one by one.
const FEW_DESIGNS: usize = 100_000;

/// How long the first round is, and how much longer for each pattern of the first packing.
const FIRST_ROUND: Ticks = 20_000;
const ROUND_FOR_A_PATTERN: Ticks = 10_000;
const SHORTEST_ROUND: Ticks = 10_000;

/// A design and a packing of it.
pub struct Found {
    pub choice: Assignment,
    pub packing: Packing,
    pub price: Money,
}

/// The search for the cheapest packing of any design of a space.
pub struct Solver<'a> {
    job: &'a LumberJob<'a>,
    space: &'a DesignSpace,
    relaxation: Relaxation<'a>,
    purchases: Purchases<'a>,
    /// Purchases that are neither packed nor proven too little.
    open: Vec<Purchase>,
    /// If given, the first packing that costs less will do, and no other is of use.
    below: Option<Money>,
    shortest: Assignment,
    random: Random,
    pub best: Option<Found>,
}

impl<'a> Solver<'a> {
    pub fn new(
        job: &'a LumberJob,
        space: &'a DesignSpace,
        below: Option<Money>,
        seed: u64,
    ) -> Self {
        let relaxation = Relaxation::new(job, space);
        let (by_length, shortest) = relaxation.by_length();
        let purchases = Purchases::new(job, by_length);
        let random = Random::seed_from_u64(seed);

        Self {
            job,
            space,
            relaxation,
            purchases,
            open: Vec::new(),
            below,
            shortest,
            random,
            best: None,
        }
    }

    /// No packing of any design costs less. [`PRICELESS`] if there is none.
    pub fn bound(&self) -> Money {
        self.open
            .iter()
            .map(|purchase| purchase.floor)
            .fold(self.purchases.bound(), Money::min)
            .min(self.price())
    }

    fn price(&self) -> Money {
        self.best.as_ref().map_or(PRICELESS, |best| best.price)
    }

    /// What a packing must cost less than to be of use.
    fn to_beat(&self) -> Money {
        self.price().min(self.below.unwrap_or(PRICELESS))
    }

    fn is_settled(&self) -> bool {
        self.bound() >= self.to_beat() || self.below.is_some_and(|below| self.price() < below)
    }

    fn is_done(&self) -> bool {
        self.is_settled() || self.job.meter.is_spent()
    }

    pub fn offer(&mut self, choice: &[u16], packing: Packing) {
        let price = self.job.price(&packing);
        if price < self.price() || self.best.is_none() {
            self.best = Some(Found { choice: choice.to_vec(), packing, price });
        }
    }

    pub fn run(&mut self) {
        let meter = &self.job.meter;
        let designs = [self.space.start.clone(), self.shortest.clone()];
        for choice in designs.iter().dedup() {
            self.pack_greedily(choice, 6, meter.after(10));
        }

        // Each round takes twice as long as the last, so that an easy job is soon over.
        let size = self.best.as_ref().map_or(1, |best| best.packing.len());
        let mut effort = FIRST_ROUND + ROUND_FOR_A_PATTERN * size as Ticks;
        self.improve(effort);
        let is_relaxed = !self.is_done() && self.relaxation.is_affordable();
        if is_relaxed {
            self.relax();
        }

        for round in 0.. {
            if is_relaxed {
                self.try_purchases(round, effort);
            }
            if self.is_done() {
                return;
            }
            meter.spend(work::ROUND);
            effort = effort.saturating_mul(2).min(meter.left() / 4 + SHORTEST_ROUND);
            self.improve(effort);
        }
    }

    fn pack_greedily(&mut self, choice: &[u16], passes: usize, until: Ticks) {
        let job = self.job;
        let stock = self.job.stock();
        let Some(demand) = self.space.demand(choice) else { return };
        let searches = (demand.len() * job.boards.len()) as Ticks;
        let effort = (job.meter.left() / 8 / searches.max(1)).clamp(500, 5_000);

        let mut greedy = Greedy::new(job, &demand, &stock);
        for pass in 0..passes {
            // A few passes are owed to a first packing even when the budget is spent.
            if self.is_settled() || (job.meter.past(until) && (self.best.is_some() || pass >= 4)) {
                return;
            }
            if let Some(packing) = greedy.pass(effort, &mut self.random) {
                self.offer(choice, packing);
            }
        }
    }

    /// Solves the relaxation with all the stock, and dives from it.
    fn relax(&mut self) {
        let job = self.job;
        let stock = self.job.stock();
        let known = self.best.iter().flat_map(|best| &best.packing);
        self.relaxation.patterns.extend(known.map(|(pattern, _)| pattern.clone()));
        let mix = self.relaxation.solve(&Limits::up_to(&stock), job.meter.after(60));
        self.purchases.learn(mix.cover);

        if let Some((choice, _)) = mix.designs.first()
            && let Some(demand) = self.space.demand(choice)
            && !self.is_settled()
        {
            let prices = [self.bound(), self.price()];
            let dive = Dive::new(job, demand, &stock);
            let found = dive.run(&mix.patterns, prices, 0.0, job.meter.after(40), &mut self.random);
            found.into_iter().for_each(|packing| self.offer(choice, packing));
        }
    }

    /// Tries the cheapest purchases that are open, after opening more.
    fn try_purchases(&mut self, round: usize, effort: Ticks) {
        let job = self.job;
        let until = job.meter.now() + effort.saturating_mul(4);
        let mut index = 0;
        while !self.is_done() {
            let below = self.to_beat();
            if index == self.open.len() {
                let more = (index <= round)
                    .then(|| self.purchases.next(&mut self.relaxation, below, until));
                let Some(purchase) = more.flatten() else { return };
                self.open.push(purchase);
            }
            let purchase = self.open.remove(index);
            let share = effort / (1 + index as Ticks / 2);
            if purchase.floor < below && self.try_purchase(&purchase, round, share) {
                self.open.insert(index, purchase);
                index += 1;
            }
        }
    }

    /// Tries to pack some design in a purchase, and says whether one still may fit.
    fn try_purchase(&mut self, purchase: &Purchase, round: usize, effort: Ticks) -> bool {
        match self.pack_exactly(purchase, effort) {
            (_, Outcome::Impossible) => return false,
            (choice, Outcome::Packed(packing)) => self.offer(&choice, packing),
            (_, Outcome::Unknown) => {}
        }

        let designs = &purchase.mix.designs;
        if let Some((choice, _)) = designs.get(round % designs.len().max(1)) {
            self.anneal_into(purchase, choice, effort);
            self.dive_into(purchase, choice, round == 0, effort);
        }
        true
    }

    /// Whether a packing that costs `price` is still sought.
    fn wants(&self, price: Money) -> bool {
        !self.is_done() && price < self.price()
    }

    fn pack_exactly(
        &self,
        Purchase { counts, mix, .. }: &Purchase,
        effort: Ticks,
    ) -> (Assignment, Outcome) {
        let job = self.job;
        let covers = &self.purchases.covers;
        job.meter.spend(work::compare_covers(covers.len()));

        let share =
            |cover: &&Cover| cover.slack(counts, cover.need) / cover.need.max(f64::MIN_POSITIVE);
        let tightest = covers[1..].iter().min_by(|one, other| share(one).total_cmp(&share(other)));
        let covers = [&covers[0], tightest.unwrap_or(&mix.cover)];
        every_design(job, self.space, counts, covers, job.meter.now() + effort)
    }

    fn anneal_into(
        &mut self,
        Purchase { counts, mix, .. }: &Purchase,
        choice: &[u16],
        effort: Ticks,
    ) {
        let job = self.job;
        if !self.wants(job.price_of(counts)) {
            return;
        }

        let rounded =
            |(pattern, amount): &(BoardPattern, f64)| (pattern.clone(), amount.round() as u32);
        let hint = mix.patterns.iter().map(rounded).collect();
        let until = job.meter.now() + effort * if self.space.parts.is_empty() { 1 } else { 8 };
        let found = squeeze(job, self.space, (choice, &hint), counts, until, &mut self.random);
        found.into_iter().for_each(|(choice, packing)| self.offer(&choice, packing));
    }

    fn dive_into(
        &mut self,
        Purchase { counts, mix, .. }: &Purchase,
        choice: &[u16],
        is_first: bool,
        effort: Ticks,
    ) {
        let job = self.job;
        let price = job.price_of(counts);
        let until = job.meter.now() + effort;

        let mut daring = if is_first { 0.0 } else { 0.3 };
        while self.wants(price) && !job.meter.past(until) {
            let Some(demand) = self.space.demand(choice) else { break };
            let dive = Dive::new(job, demand, counts);
            let prices = [price, self.price()];
            let found =
                dive.run(&mix.patterns, prices, daring, job.meter.after(50), &mut self.random);
            found.into_iter().for_each(|packing| self.offer(choice, packing));
            daring = self.random.random_range(0.1..0.7);
        }
    }

    /// Works on the best packing so far, with no help from the relaxation.
    fn improve(&mut self, effort: Ticks) {
        let job = self.job;
        if self.is_done() {
            return;
        }

        let Some(best) = &self.best else {
            let until = job.meter.now() + effort;
            self.pack_greedily(&self.shortest.clone(), 1_000, until);
            let hint = (&self.shortest[..], &Packing::new());
            let found =
                squeeze(job, self.space, hint, &job.stock(), until + effort, &mut self.random);
            return found.into_iter().for_each(|(choice, packing)| self.offer(&choice, packing));
        };

        let enough = self.below.map_or(self.bound(), |below| below - Money(1));
        let until = job.meter.now() + effort;
        let packing =
            regroup(job, best.packing.clone(), Some(enough), 100, until, &mut self.random);
        self.best =
            Some(Found { choice: best.choice.clone(), price: job.price(&packing), packing });
        let until = job.meter.now() + effort;
        while let Some(best) =
            self.best.as_ref().filter(|_| !self.is_done() && !job.meter.past(until))
        {
            let bought = job.purchase(&best.packing);
            let Some(purchase) = self.purchases.just_under(&bought, &mut self.random) else {
                return;
            };
            let hint = (&best.choice[..], &best.packing);
            let found = squeeze(job, self.space, hint, &purchase, until, &mut self.random);
            found.into_iter().for_each(|(choice, packing)| self.offer(&choice, packing));
        }
    }
}

/// Packs each bag of a small space exactly, until one fits `purchase`.
fn every_design(
    job: &LumberJob,
    space: &DesignSpace,
    purchase: &[u32],
    covers: [&Cover; 2],
    until: Ticks,
) -> (Assignment, Outcome) {
    let mut choice = space.start.clone();
    if space.designs() > FEW_DESIGNS {
        return (choice, Outcome::Unknown);
    }

    let mut seen = FxHashSet::default();
    let mut outcome = Outcome::Impossible;
    for _ in 0..space.designs() {
        job.meter.spend(work::next_design(space.parts.len(), space.fixed.len()));
        if let Some(demand) = space.demand(&choice).filter(|demand| seen.insert(demand.clone())) {
            match exact::pack(job, &demand, purchase, covers, until) {
                Outcome::Impossible => {}
                Outcome::Unknown => outcome = Outcome::Unknown,
                packed => return (choice, packed),
            }
        }
        if job.meter.past(until) {
            return (choice, Outcome::Unknown);
        }
        space.advance(&mut choice);
    }

    (choice, outcome)
}
