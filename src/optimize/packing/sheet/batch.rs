//! Large counts of few kinds, by column generation.
//!
//! A linear program says how often to cut each known pattern, and so what each kind is worth. Ruin
//! and recreate on a single sheet then looks for a pattern worth more than its price.

use itertools::Itertools;

use super::effort::Effort;
use super::job::{Demand, SheetJob};
use super::partial::PartialSolution;
use super::pattern::{self, SheetPattern};
use super::ruin::RuinAndRecreate;
use super::tree::CutTree;
use super::work;
use crate::optimize::packing::counts::{gather, pieces};
use crate::optimize::packing::meter::Ticks;
use crate::optimize::packing::simplex::Simplex;

/// The most kinds that have a row each.
const MOST_KINDS: usize = 150;

/// The fewest sheets that leave enough to gain once the counts are rounded down.
const LEAST_SHEETS: u32 = 30;

/// The fewest pieces of a kind, on average, with which patterns repeat.
const REPEATS: u64 = 5;

/// The most pieces of one kind that are offered to a sheet at a time.
const OFFERED: u32 = 40;

/// The rounds of search for one new pattern.
const ROUNDS: usize = 15;

/// Whether column generation is likely to better `known`.
pub fn suits(demand: &Demand, known: &[SheetPattern]) -> bool {
    let sheets: u32 = known.iter().map(|pattern| pattern.count).sum();
    demand.len() <= MOST_KINDS
        && sheets >= LEAST_SHEETS
        && pieces(demand) >= REPEATS * demand.len() as u64
}

struct Program<'a> {
    job: &'a SheetJob<'a>,
    demand: &'a Demand,
    /// Its rows are the kinds of the demand, then the panels.
    simplex: Simplex,
    columns: Vec<SheetPattern>,
    dearest: f64,
}

impl<'a> Program<'a> {
    fn new(job: &'a SheetJob<'a>, demand: &'a Demand) -> Self {
        let total: f64 = demand.iter().map(|&(_, count)| f64::from(count)).sum();
        let limits = job.panels.iter().map(|panel| -f64::from(panel.count).min(total));
        let needs = demand.iter().map(|&(_, count)| f64::from(count)).chain(limits).collect_vec();
        let dearest = job.panels.iter().map(|panel| panel.price.0).fold(1, i64::max) as f64;
        let simplex = Simplex::new(&needs);
        Self { job, demand, simplex, columns: Vec::new(), dearest }
    }

    /// Each pattern in use, cut a whole number of times, and the pieces that this leaves.
    fn rounded_down(&self) -> (Vec<SheetPattern>, Demand) {
        let mut left = self.demand.clone();
        let mut stock = self.job.stock();
        let mut patterns = Vec::new();
        for (column, amount) in self.simplex.used() {
            let mut pattern = self.columns[column].clone();
            pattern.count = ((amount + 1e-4) as u32).min(stock[pattern.panel]);
            pattern::cut_from(&mut left, &mut pattern);
            stock[pattern.panel] -= pattern.count;
            patterns.extend((pattern.count > 0).then_some(pattern));
        }
        (patterns, gather(left))
    }

    fn column(&self, pattern: &SheetPattern) -> (f64, Vec<(usize, f64)>) {
        let row = |kind| self.demand.partition_point(|&(other, _)| other < kind);
        let held = pattern.demand().into_iter().map(|(kind, count)| (row(kind), f64::from(count)));
        // Even a free sheet is not to be wasted.
        let cost = (self.job.panels[pattern.panel].price.0 as f64 / self.dearest).max(1e-6);
        (cost, held.chain([(self.demand.len() + pattern.panel, -1.0)]).collect())
    }

    fn add(&mut self, pattern: SheetPattern) {
        let (cost, entries) = self.column(&pattern);
        self.simplex.add(cost, entries.into());
        self.columns.push(pattern);
    }

    fn solve(&mut self, effort: &mut Effort) {
        self.simplex.solve(&effort.meter, Ticks::MAX);
    }

    /// The most valuable pattern near one that is in use, or on an empty panel.
    fn propose(&self, effort: &mut Effort) -> Option<SheetPattern> {
        let job = self.job;
        let used = self.simplex.used().map(|(column, _)| &self.columns[column]).collect_vec();
        let start = match used.get(effort.pick(used.len() + 1)) {
            Some(&pattern) => SheetPattern { count: 1, ..pattern.clone() },
            None => SheetPattern {
                panel: effort.pick(job.panels.len()),
                tree: CutTree::new(),
                count: 1,
            },
        };
        let room = job.panels[start.panel].area;
        let held = start.demand();
        let mut partial = PartialSolution::of(job, &[start]);
        let mut values = vec![0.0; job.kinds.len()];
        let valued = self.demand.iter().zip(&self.simplex.duals);
        for (&(kind, count), &value) in valued.filter(|(_, value)| **value > 0.0) {
            values[kind as usize] = value;
            let placed =
                held.iter().find(|&&(other, _)| other == kind).map_or(0, |&(_, count)| count);
            let spare = count.min((room / job.kind(kind).area) as u32).saturating_sub(placed);
            partial.loose.extend(std::iter::repeat_n(kind, spare.min(OFFERED) as usize));
        }

        effort.meter.spend(work::start_pattern(partial.loose.len()));
        let mut search = RuinAndRecreate::for_value(partial, values);
        for _ in 0..ROUNDS {
            search.round(effort, |_, _| ());
        }

        search.partial.patterns().pop()
    }
}

/// Patterns for most of `demand`, and the little that they leave.
pub fn bulk(
    job: &SheetJob,
    demand: &Demand,
    known: &[SheetPattern],
    effort: &mut Effort,
) -> (Vec<SheetPattern>, Demand) {
    let mut program = Program::new(job, demand);
    known.iter().for_each(|pattern| program.add(pattern.clone()));
    program.solve(effort);

    let mut failures = 0;
    while !effort.meter.is_spent() && failures < 100 + 30 * demand.len() {
        failures += 1;
        let Some(pattern) = program.propose(effort) else { continue };
        let (cost, entries) = program.column(&pattern);
        if program.simplex.gain(cost, &entries) > 1e-6 {
            program.add(pattern);
            program.solve(effort);
            failures = 0;
        }
    }

    program.rounded_down()
}
