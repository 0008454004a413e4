//! The cheapest arrangement of one bag.

use super::aligned::{in_strips, styles};
use super::bound::Bounds;
use super::effort::{Effort, STEP};
use super::job::{Demand, Job, pieces};
use super::pattern::{self, Pattern};
use super::strips::Company;
use super::{batch, descent, large, ruin};
use crate::base::units::Money;

/// The ticks for each piece that go to the bound by measures.
const MEASURING: u64 = 30 * STEP;

/// The ticks for each piece that the search has before the exact bound is worked out.
const HEAD_START: u64 = 100 * STEP;

/// The ticks for each piece that go to fewer cuts and larger offcuts, once the price is settled.
const TIDYING: u64 = 300 * STEP;

/// The cheapest patterns to be found, then others at that price, and a bound on any plan.
pub fn bounded(
    job: &Job,
    demand: &Demand,
    start: Option<Vec<Pattern>>,
    effort: &mut Effort,
) -> (Vec<Vec<Pattern>>, Option<Money>) {
    let count = pieces(demand);
    let measured = |bounds: &Bounds, effort: &mut Effort| {
        let ticks = (effort.left() / 20).min(MEASURING * count);
        effort.within(ticks, |effort| bounds.measured(demand, effort))
    };
    let exact = |bounds: &Bounds, effort: &mut Effort| {
        effort.within(effort.left() / 3, |effort| bounds.exact(demand, effort))
    };
    let boxes = Bounds::on_boxes(job);
    let mut found = Vec::new();
    let mut floor = measured(&boxes, effort);
    if let Some(least) = floor {
        let early = (effort.left() / 8).min(HEAD_START * count);
        let is_few = Bounds::is_few(demand);
        let ticks =
            if is_few { early } else { effort.left() - (effort.left() / 16).min(TIDYING * count) };
        found = effort.within(ticks, |effort| cheapest(job, demand, start, least, effort));
        if is_few && found.first().is_none_or(|best| pattern::price(job, best) > least) {
            floor = exact(&boxes, effort).map(|exact| exact.max(least));
            if let Some(least) = floor {
                let ticks = effort.left() - (effort.left() / 8).min(TIDYING * count);
                let start = found.first().cloned();
                found.extend(effort.within(ticks, |it| cheapest(job, demand, start, least, it)));
            }
        }
    }

    rank(job, &mut found);
    if let Some(best) = found.first().filter(|_| large::is_small(demand)).cloned() {
        let mut tidied = effort.within(TIDYING * count, |effort| ruin::tidy(job, best, effort));
        pattern::downsize(job, &job.stock(), &mut tidied);
        found.push(tidied);
        rank(job, &mut found);
    }

    if job.has_slants() {
        floor = measured(&Bounds::on_plans(job), effort);
    }

    (found, floor)
}

/// The cheapest patterns to be found, then others at that price. It stops at `floor`.
pub fn cheapest(
    job: &Job,
    demand: &Demand,
    start: Option<Vec<Pattern>>,
    floor: Money,
    effort: &mut Effort,
) -> Vec<Vec<Pattern>> {
    let stock = job.stock();
    let is_small = large::is_small(demand);
    let mut found = Vec::from_iter(start);
    if found.is_empty() {
        if is_small {
            found.extend(descent::first(job, demand, &stock, effort));
        }
        effort.within(effort.left() / 10, |effort| {
            for style in styles(job, Company::Any).chain(styles(job, Company::SameWidth)) {
                if (found.is_empty() && !job.has_fallback) || !effort.is_over() {
                    found.extend(in_strips(job, demand, &stock, style, effort));
                }
            }
        });
        rank(job, &mut found);
        if !is_small && found.first().is_none_or(|best| pattern::price(job, best) > floor) {
            let ticks = effort.left() / 8;
            found.extend(effort.within(ticks, |it| large::by_shares(job, demand, &stock, it)));
            rank(job, &mut found);
        }
    }

    if let Some(best) = found.first()
        && pattern::price(job, best) > floor
        && batch::suits(demand, best)
    {
        let known = found.concat();
        let ticks = effort.left() / 3 * 2;
        let (mut patterns, rest) = effort.within(ticks, |it| batch::bulk(job, demand, &known, it));
        let left = pattern::remaining(&stock, &patterns);
        let others = effort.within(effort.left() / 3, |it| large::by_shares(job, &rest, &left, it));
        found.extend(others.map(|others| {
            patterns.extend(others);
            patterns
        }));
        rank(job, &mut found);
    }

    if let Some(best) = found.first().cloned() {
        found.push(match is_small {
            true => descent::descend(job, best, &stock, floor, effort),
            false => large::mend(job, best, floor, effort),
        });
    }

    rank(job, &mut found);
    found
}

/// Keeps only the cheapest, the tidiest first.
fn rank(job: &Job, found: &mut Vec<Vec<Pattern>>) {
    found.sort_by(|a, b| pattern::compare(job, a, b));
    let least = found.first().map(|best| pattern::price(job, best));
    found.retain(|patterns| Some(pattern::price(job, patterns)) == least);
}
