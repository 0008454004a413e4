//! The cheapest arrangement of one bag.

use super::aligned::{in_strips, styles};
use super::bound::Bounds;
use super::effort::Effort;
use super::job::{Demand, SheetJob};
use super::pattern::{self, SheetPattern};
use super::strips::Company;
use super::{batch, descent, large, ruin};
use crate::base::units::Money;
use crate::optimize::packing::counts::pieces;
use crate::optimize::packing::meter::{STEP, Ticks};

/// The ticks for each piece that go to the bound by measures.
const MEASURING: Ticks = 30 * STEP;

/// The ticks for each piece that the search has before the exact bound is worked out.
const HEAD_START: Ticks = 100 * STEP;

/// The ticks for each piece that go to fewer cuts and larger offcuts, once the price is settled.
const TIDYING: Ticks = 300 * STEP;

/// The cheapest patterns to be found, then others at that price, and a bound on any plan.
pub fn bounded(
    job: &SheetJob,
    demand: &Demand,
    start: Option<Vec<SheetPattern>>,
    effort: &mut Effort,
) -> (Vec<Vec<SheetPattern>>, Option<Money>) {
    let boxes = Bounds::on_boxes(job);
    let (mut found, mut floor) = match measured(&boxes, demand, effort) {
        Some(floor) => settle_price(job, demand, start, &boxes, floor, effort),
        None => (Vec::new(), None),
    };

    rank(job, &mut found);
    if let Some(best) = found.first().filter(|_| large::is_small(demand)).cloned() {
        let mut tidied = effort.within(TIDYING * pieces(demand), |it| ruin::tidy(job, best, it));
        pattern::downsize(job, &job.stock(), &mut tidied);
        found.push(tidied);
        rank(job, &mut found);
    }

    if job.has_slants() {
        floor = measured(&Bounds::on_plans(job), demand, effort);
    }

    (found, floor)
}

fn measured(bounds: &Bounds, demand: &Demand, effort: &mut Effort) -> Option<Money> {
    let ticks = (effort.meter.left() / 20).min(MEASURING * pieces(demand));
    effort.within(ticks, |effort| bounds.measured(demand, effort))
}

/// Brings the price down toward `floor`. With few pieces, it also raises that by the exact bound.
fn settle_price(
    job: &SheetJob,
    demand: &Demand,
    start: Option<Vec<SheetPattern>>,
    boxes: &Bounds,
    floor: Money,
    effort: &mut Effort,
) -> (Vec<Vec<SheetPattern>>, Option<Money>) {
    let count = pieces(demand);
    let all_but_tidying = |left: Ticks, one_in: Ticks| left - (left / one_in).min(TIDYING * count);

    let is_few = Bounds::is_few(demand);
    let left = effort.meter.left();
    let ticks = if is_few { (left / 8).min(HEAD_START * count) } else { all_but_tidying(left, 16) };
    let mut found = effort.within(ticks, |effort| cheapest(job, demand, start, floor, effort));
    if !is_few || meets(job, &found, floor) {
        return (found, Some(floor));
    }

    let exact = effort.within(effort.meter.left() / 3, |effort| boxes.exact(demand, effort));
    let Some(floor) = exact.map(|exact| exact.max(floor)) else { return (found, None) };

    let ticks = all_but_tidying(effort.meter.left(), 8);
    let start = found.first().cloned();
    found.extend(effort.within(ticks, |effort| cheapest(job, demand, start, floor, effort)));
    (found, Some(floor))
}

/// Whether the first of those found costs no more than `floor`.
fn meets(job: &SheetJob, found: &[Vec<SheetPattern>], floor: Money) -> bool {
    found.first().is_some_and(|best| pattern::price(job, best) <= floor)
}

/// The cheapest patterns to be found, then others at that price. It stops at `floor`.
pub fn cheapest(
    job: &SheetJob,
    demand: &Demand,
    start: Option<Vec<SheetPattern>>,
    floor: Money,
    effort: &mut Effort,
) -> Vec<Vec<SheetPattern>> {
    let mut found = match start {
        Some(start) => vec![start],
        None => first_tries(job, demand, floor, effort),
    };

    if !meets(job, &found, floor) && found.first().is_some_and(|best| batch::suits(demand, best)) {
        found.extend(in_bulk(job, demand, &found.concat(), effort));
        rank(job, &mut found);
    }

    if let Some(best) = found.first().cloned() {
        found.push(match large::is_small(demand) {
            true => descent::descend(job, best, &job.stock(), floor, effort),
            false => large::mend(job, best, floor, effort),
        });
    }

    rank(job, &mut found);
    found
}

/// The cheapest of best fit, of strips in each style and, for a large demand, of shares.
fn first_tries(
    job: &SheetJob,
    demand: &Demand,
    floor: Money,
    effort: &mut Effort,
) -> Vec<Vec<SheetPattern>> {
    let stock = job.stock();
    let is_small = large::is_small(demand);
    let mut found = Vec::new();
    if is_small {
        found.extend(descent::first(job, demand, &stock, effort));
    }

    effort.within(effort.meter.left() / 10, |effort| {
        for style in styles(job, Company::Any).chain(styles(job, Company::SameWidth)) {
            if (found.is_empty() && !job.has_fallback) || !effort.meter.is_spent() {
                found.extend(in_strips(job, demand, &stock, style, effort));
            }
        }
    });
    rank(job, &mut found);

    if !is_small && !meets(job, &found, floor) {
        let ticks = effort.meter.left() / 8;
        found.extend(effort.within(ticks, |it| large::by_shares(job, demand, &stock, it)));
        rank(job, &mut found);
    }
    found
}

/// Column generation from the `known` patterns, and shares for the little that it leaves.
fn in_bulk(
    job: &SheetJob,
    demand: &Demand,
    known: &[SheetPattern],
    effort: &mut Effort,
) -> Option<Vec<SheetPattern>> {
    let ticks = effort.meter.left() / 3 * 2;
    let (mut patterns, rest) = effort.within(ticks, |it| batch::bulk(job, demand, known, it));

    let left = pattern::remaining(&job.stock(), &patterns);
    patterns.extend(
        effort.within(effort.meter.left() / 3, |it| large::by_shares(job, &rest, &left, it))?,
    );
    Some(patterns)
}

/// Keeps only the cheapest, the tidiest first.
fn rank(job: &SheetJob, found: &mut Vec<Vec<SheetPattern>>) {
    found.sort_by(|a, b| pattern::compare(job, a, b));
    let least = found.first().map(|best| pattern::price(job, best));
    found.retain(|patterns| Some(pattern::price(job, patterns)) == least);
}
