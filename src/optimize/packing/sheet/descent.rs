//! A first arrangement, and the descent from it through ever cheaper goals.

use itertools::Itertools;

use super::attempt::{Attempt, Closest, race};
use super::bench::{Bench, Sheet};
use super::effort::Effort;
use super::goal::{self, Goal};
use super::job::{Demand, Job, KindId, one_by_one};
use super::pattern::{self, Pattern};
use super::ruin;
use super::tree::Tree;
use crate::base::units::Money;

/// Puts every loose piece in, hardest first, opening sheets of `stock` as they are needed.
fn complete(bench: &mut Bench, stock: &[u32], effort: &mut Effort) {
    let job = bench.job;
    let mut left = stock.to_vec();
    bench.sheets.iter().for_each(|sheet| left[sheet.panel] -= 1);
    let thrifty = job.thrifty().collect_vec();
    let endless = |kind| (0..left.len()).any(|it| left[it] > 1 << 30 && job.suits(it, kind));
    let mut queue = std::mem::take(&mut bench.loose);
    queue.sort_by_cached_key(|&kind| (endless(kind), -(job.kind(kind).area as i128), kind));
    bench.careful = true;

    for kind in queue {
        if job.has_fallback && effort.is_over() {
            bench.loose.push(kind);
            continue;
        }

        let placed = bench.put_in(kind, 0, effort)
            || thrifty.iter().any(|&panel| {
                let opened = left[panel] > 0 && open(bench, panel, kind, effort);
                left[panel] -= u32::from(opened);
                opened
            });

        if !placed {
            bench.loose.push(kind);
        }

        bench.keep();
    }
}

/// Starts a sheet with one piece, if that lies on it.
fn open(bench: &mut Bench, panel: usize, kind: KindId, effort: &mut Effort) -> bool {
    effort.spend(300);
    bench.sheets.push(Sheet::new(bench.job, panel, Tree::new()));
    let placed = bench.put_in(kind, bench.sheets.len() - 1, effort);
    if !placed {
        bench.keep();
        bench.sheets.pop();
    }
    placed
}

/// Some arrangement of `demand` within `stock`. It searches only if best fit runs out of stock.
pub fn first(
    job: &Job,
    demand: &Demand,
    stock: &[u32],
    effort: &mut Effort,
) -> Option<Vec<Pattern>> {
    let mut bench = Bench::new(job, Vec::new(), one_by_one(demand).collect());
    complete(&mut bench, stock, effort);
    if !bench.loose.is_empty() {
        let left = pattern::remaining(stock, &bench.patterns());
        for (panel, count) in left.into_iter().enumerate() {
            let spares = (count as usize).min(4 * bench.loose.len());
            bench.sheets.extend((0..spares).map(|_| Sheet::new(job, panel, Tree::new())));
        }
        let mut attempt = Attempt::new(bench, None);
        attempt.run(effort);
        bench = Bench::of(job, &attempt.closest.patterns);
        bench.loose = attempt.closest.loose;
    }

    bench.loose.is_empty().then(|| finished(&bench, stock))
}

fn finished(bench: &Bench, stock: &[u32]) -> Vec<Pattern> {
    let mut patterns = bench.patterns();
    pattern::downsize(bench.job, stock, &mut patterns);
    patterns
}

/// The cheapest arrangement to be found from `best`, stopping at `floor`. At the last price, it is
/// the one with the least in its emptiest sheet.
pub fn descend(
    job: &Job,
    mut best: Vec<Pattern>,
    stock: &[u32],
    floor: Money,
    effort: &mut Effort,
) -> Vec<Pattern> {
    let demand = pattern::contents(&best);
    while pattern::price(job, &best) > floor && !effort.is_over() {
        let price = pattern::price(job, &best);
        let goals = goal::goals(job, &demand, stock, &best, price, effort);
        let start = |goal: &Goal| Attempt::new(goal::bench(job, goal, &best), None);
        let Some(attempt) = race(&goals, start, effort) else { break };
        let Closest { patterns, loose, .. } = attempt.closest;
        let mut bench = Bench::of(job, &patterns);
        bench.loose = loose;
        complete(&mut bench, stock, effort);
        let found = finished(&bench, stock);
        if bench.loose.is_empty() && pattern::price(job, &found) <= price {
            best = found;
        }
    }
    best
}

/// A cheap and tidy arrangement of a small demand, with no bound to stop at.
pub fn solve(
    job: &Job,
    demand: &Demand,
    stock: &[u32],
    effort: &mut Effort,
) -> Option<Vec<Pattern>> {
    let start = first(job, demand, stock, effort)?;
    let best = effort.within(effort.left() / 2, |it| descend(job, start, stock, Money::ZERO, it));
    Some(ruin::tidy(job, best, effort))
}
