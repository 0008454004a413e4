//! Packing one board after another, with values corrected between passes.

use rand::RngExt;

use super::job::{BoardPattern, KindId, LumberJob, Packing, less};
use super::knapsack::{Candidate, Knapsack};
use super::work;
use crate::optimize::packing::Random;
use crate::optimize::packing::counts::merged;
use crate::optimize::packing::meter::Ticks;

/// How many kinds are looked at for one board, so that a pass grows no faster than the job.
const WINDOW: usize = 64;

/// Sequential value correction: a piece that was in a wasteful pattern is worth more next time.
pub struct Greedy<'a> {
    job: &'a LumberJob<'a>,
    demand: &'a [(KindId, u32)],
    stock: &'a [u32],
    /// For each entry of the demand.
    values: Vec<f64>,
}

impl<'a> Greedy<'a> {
    pub fn new(job: &'a LumberJob, demand: &'a [(KindId, u32)], stock: &'a [u32]) -> Self {
        let longest = demand.first().map_or(1.0, |&(kind, _)| job.kinds[kind].length.to_nm());
        let value = |&(kind, _): &(KindId, u32)| {
            let least = job.kinds[kind].least.to_nm();
            least * (1.0 + 0.02 * least / longest)
        };
        Self { job, demand, stock, values: demand.iter().map(value).collect() }
    }

    /// Moves each value at random by up to `share` of itself.
    pub fn shaken(mut self, share: f64, random: &mut Random) -> Self {
        self.values
            .iter_mut()
            .for_each(|value| *value *= 1.0 + random.random_range(-share..=share));
        self
    }

    /// One packing, unless the stock runs out. Each board's search takes about `effort`.
    pub fn pass(&mut self, effort: Ticks, random: &mut Random) -> Option<Packing> {
        let job = self.job;
        let mut left: Vec<u32> = self.demand.iter().map(|&(_, count)| count).collect();
        let mut stock = self.stock.to_vec();
        let mut open: Vec<usize> = (0..left.len()).collect();
        open.sort_by(|&one, &other| self.values[one].total_cmp(&self.values[other]));

        let mut to_place = open.len();
        let mut packing = Packing::new();
        while let Some(&first) = open.last() {
            if left[first] == 0 {
                open.pop();
                continue;
            }
            if open.len() > to_place + to_place / 4 {
                open.retain(|&entry| left[entry] > 0);
            }

            let stride = open.len().div_ceil(WINDOW);
            let window = open.iter().rev().skip(random.random_range(0..stride)).step_by(stride);
            let candidates = window.map(|&entry| Candidate {
                kind: self.demand[entry].0,
                count: left[entry] - u32::from(entry == first && left[entry] > 0),
                value: self.values[entry],
            });

            let knapsack = Knapsack::new(job, candidates.filter(|one| one.count > 0).collect());
            let Some(pattern) = self.best_pattern(&knapsack, first, &stock, effort) else {
                self.values[first] *= random.random_range(1.1..1.6);
                return None;
            };

            let times = pattern.pieces.iter().map(|&(kind, count)| left[self.entry(kind)] / count);
            let times = times.fold(stock[pattern.board], u32::min);
            for &(kind, count) in &pattern.pieces {
                let entry = self.entry(kind);
                left[entry] -= count * times;
                to_place -= usize::from(left[entry] == 0);
            }

            stock[pattern.board] = less(stock[pattern.board], times);
            packing.push((pattern, times));
        }

        self.correct(&packing, random);
        Some(merged(packing))
    }

    fn entry(&self, kind: KindId) -> usize {
        self.demand.partition_point(|&(other, _)| other < kind)
    }

    /// The pattern with a piece of `first` that gives the most value for its price.
    fn best_pattern(
        &self,
        knapsack: &Knapsack,
        first: usize,
        stock: &[u32],
        effort: Ticks,
    ) -> Option<BoardPattern> {
        let job = self.job;
        let kind = self.demand[first].0;
        let mut best: Option<(f64, BoardPattern)> = None;
        for (id, board) in job.boards.iter().enumerate() {
            if stock[id] == 0 || board.longest() < job.kinds[kind].length {
                continue;
            }
            // Of two free boards, the one that is better filled.
            let price = board.price.to_f64() + 1e-15 * board.length.to_nm();
            let floor = best.as_ref().map_or(-1.0, |(most, _)| most * price - self.values[first]);
            let filled = knapsack.fill(board, &[(kind, 1)], floor, effort);
            if !filled.pieces.is_empty() {
                let worth = (filled.value + self.values[first]) / price;
                best = Some((worth, BoardPattern { board: id, pieces: filled.pieces }));
            }
        }

        best.map(|(_, pattern)| pattern)
    }

    fn correct(&mut self, packing: &Packing, random: &mut Random) {
        let job = self.job;
        let mut taken = vec![0.0; self.values.len()];
        for (pattern, times) in packing {
            let stretch = job.boards[pattern.board].room.to_nm() / job.least(&pattern.pieces);
            for &(kind, count) in &pattern.pieces {
                taken[self.entry(kind)] += stretch.min(2.0) * f64::from(count) * f64::from(*times);
            }
        }

        for ((value, taken), &(kind, count)) in self.values.iter_mut().zip(taken).zip(self.demand) {
            let share = job.kinds[kind].least.to_nm() * taken / f64::from(count);
            *value +=
                (share * random.random_range(0.98..1.02) - *value) * random.random_range(0.1..0.5);
        }

        job.meter.spend(work::correct_values(packing.len(), self.values.len()));
    }
}
