//! A first arrangement, and the descent from it through ever cheaper goals.

use itertools::Itertools;

use super::attempt::{Attempt, Closest, race};
use super::effort::Effort;
use super::goal::{self, Goal};
use super::job::{Demand, KindId, SheetJob};
use super::partial::{PartialSolution, Sheet};
use super::pattern::{self, SheetPattern};
use super::ruin;
use super::tree::CutTree;
use super::work;
use crate::base::units::Money;
use crate::optimize::packing::counts::one_by_one;

/// More sheets than this are what is left of any number.
const ENDLESS: u32 = 1 << 30;

/// Puts every loose piece in, hardest first, opening sheets of `stock` as they are needed.
fn complete(partial: &mut PartialSolution, stock: &[u32], effort: &mut Effort) {
    let job = partial.job;
    let mut left = stock.to_vec();
    partial.sheets.iter().for_each(|sheet| left[sheet.panel] -= 1);
    let thrifty = job.thrifty().collect_vec();
    let endless = |kind| (0..left.len()).any(|it| left[it] > ENDLESS && job.suits(it, kind));
    let mut queue = std::mem::take(&mut partial.loose);
    queue.sort_by_cached_key(|&kind| (endless(kind), -(job.kind(kind).area as i128), kind));
    partial.careful = true;

    for kind in queue {
        if job.has_fallback && effort.meter.is_spent() {
            partial.loose.push(kind);
            continue;
        }

        let placed = partial.put_in(kind, 0, effort)
            || thrifty.iter().any(|&panel| {
                let opened = left[panel] > 0 && open(partial, panel, kind, effort);
                left[panel] -= u32::from(opened);
                opened
            });

        if !placed {
            partial.loose.push(kind);
        }

        partial.keep();
    }
}

/// Starts a sheet with one piece, if that lies on it.
fn open(partial: &mut PartialSolution, panel: usize, kind: KindId, effort: &mut Effort) -> bool {
    effort.meter.spend(work::OPEN_SHEET);
    partial.sheets.push(Sheet::new(partial.job, panel, CutTree::new()));
    let placed = partial.put_in(kind, partial.sheets.len() - 1, effort);
    if !placed {
        partial.keep();
        partial.sheets.pop();
    }
    placed
}

/// Some arrangement of `demand` within `stock`. It searches only if best fit runs out of stock.
pub fn first(
    job: &SheetJob,
    demand: &Demand,
    stock: &[u32],
    effort: &mut Effort,
) -> Option<Vec<SheetPattern>> {
    let mut partial = PartialSolution::new(job, Vec::new(), one_by_one(demand).collect());
    complete(&mut partial, stock, effort);
    if !partial.loose.is_empty() {
        let left = pattern::remaining(stock, &partial.patterns());
        for (panel, count) in left.into_iter().enumerate() {
            let spares = (count as usize).min(4 * partial.loose.len());
            partial.sheets.extend((0..spares).map(|_| Sheet::new(job, panel, CutTree::new())));
        }
        let mut attempt = Attempt::new(partial, None);
        attempt.run(effort);
        partial = PartialSolution::of(job, &attempt.closest.patterns);
        partial.loose = attempt.closest.loose;
    }

    partial.loose.is_empty().then(|| finished(&partial, stock))
}

fn finished(partial: &PartialSolution, stock: &[u32]) -> Vec<SheetPattern> {
    let mut patterns = partial.patterns();
    pattern::downsize(partial.job, stock, &mut patterns);
    patterns
}

/// The cheapest arrangement to be found from `best`, stopping at `floor`. At the last price, it is
/// the one with the least in its emptiest sheet.
pub fn descend(
    job: &SheetJob,
    mut best: Vec<SheetPattern>,
    stock: &[u32],
    floor: Money,
    effort: &mut Effort,
) -> Vec<SheetPattern> {
    let demand = pattern::contents(&best);
    while pattern::price(job, &best) > floor && !effort.meter.is_spent() {
        let price = pattern::price(job, &best);
        let goals = goal::goals(job, &demand, stock, &best, price, effort);
        let start = |goal: &Goal| Attempt::new(goal::start(job, goal, &best), None);
        let Some(attempt) = race(&goals, start, effort) else { break };
        let Closest { patterns, loose, .. } = attempt.closest;
        let mut partial = PartialSolution::of(job, &patterns);
        partial.loose = loose;
        complete(&mut partial, stock, effort);
        let found = finished(&partial, stock);
        if partial.loose.is_empty() && pattern::price(job, &found) <= price {
            best = found;
        }
    }
    best
}

/// A cheap and tidy arrangement of a small demand, with no bound to stop at.
pub fn solve(
    job: &SheetJob,
    demand: &Demand,
    stock: &[u32],
    effort: &mut Effort,
) -> Option<Vec<SheetPattern>> {
    let start = first(job, demand, stock, effort)?;
    let best =
        effort.within(effort.meter.left() / 2, |it| descend(job, start, stock, Money::ZERO, it));
    Some(ruin::tidy(job, best, effort))
}
