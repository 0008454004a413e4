//! Bags too large to search whole. They are packed a share at a time, and mended a few sheets at a
//! time.

use itertools::Itertools;

use super::descent;
use super::effort::Effort;
use super::job::{Demand, SheetJob};
use super::pattern::{self, SheetPattern};
use super::work;
use crate::base::units::Money;
use crate::optimize::packing::counts::{gather, pieces};
use crate::optimize::packing::meter::{STEP, Ticks};

/// The most pieces that are searched together.
const SMALL: u64 = 1_500;

/// The usual number of pieces in a share. Half as many are mended at a time.
const SHARE: u64 = 400;

/// The most pieces in a share, where they are tiny.
const LARGEST_SHARE: u64 = 3_000;

/// The most work that goes to one window of sheets.
const MENDING: Ticks = 20_000 * STEP;

pub fn is_small(demand: &Demand) -> bool {
    pieces(demand) <= SMALL
}

/// Packs a fair sample of what is left, cuts its full sheets as often as they can be, and repeats.
pub fn by_shares(
    job: &SheetJob,
    demand: &Demand,
    stock: &[u32],
    effort: &mut Effort,
) -> Option<Vec<SheetPattern>> {
    let mut patterns = Vec::new();
    let mut stock = stock.to_vec();
    let mut left = demand.clone();
    let largest = job.panels.iter().map(|panel| panel.area).fold(0.0, f64::max);

    while !left.is_empty() {
        // A share must fill a few sheets, however small its pieces are.
        let in_a_sheet = (largest * pieces(&left) as f64 / job.area_of(&left)) as u64;
        let shares = pieces(&left).div_ceil((4 * in_a_sheet).clamp(SHARE, LARGEST_SHARE));
        let mut passed = effort.pick(shares as usize) as u64;
        let share = gather(left.iter().map(|&(kind, count)| {
            let before = passed / shares;
            passed += u64::from(count);
            (kind, (passed / shares - before) as u32)
        }));

        let rounds = shares.min(left.len() as u64 / SHARE + 4);
        let mut made = effort.within(effort.meter.left() / rounds, |effort| {
            let start = descent::first(job, &share, &stock, effort)?;
            Some(descent::descend(job, start, &stock, Money::ZERO, effort))
        })?;
        made.sort_by(|a, b| b.fill(job).total_cmp(&a.fill(job)));
        if shares > 1 && made.len() > 1 {
            made.pop();
        }

        for mut pattern in made {
            pattern.count = stock[pattern.panel].min(shares as u32);
            pattern::cut_from(&mut left, &mut pattern);
            stock[pattern.panel] -= pattern.count;
            patterns.extend((pattern.count > 0).then_some(pattern));
        }

        left.retain(|&(_, count)| count > 0);
    }

    Some(patterns)
}

/// Searches again among the emptiest sheets and a few others, over and over.
pub fn mend(
    job: &SheetJob,
    mut best: Vec<SheetPattern>,
    floor: Money,
    effort: &mut Effort,
) -> Vec<SheetPattern> {
    while pattern::price(job, &best) > floor && !effort.meter.is_spent() {
        let window = take_window(job, &mut best, effort);
        if window.is_empty() {
            break;
        }

        best.retain(|pattern| pattern.count > 0);
        let stock = pattern::remaining(&job.stock(), &best);
        let search = |it: &mut Effort| descent::descend(job, window, &stock, Money::ZERO, it);
        best.extend(effort.within(MENDING, search));
    }
    best
}

/// Takes some sheets off the counts of `best`, as a rule the emptiest.
fn take_window(
    job: &SheetJob,
    best: &mut [SheetPattern],
    effort: &mut Effort,
) -> Vec<SheetPattern> {
    effort.meter.spend(best.iter().map(|it| work::weigh_pattern(it.tree.span())).sum());
    let waste = |it: &SheetPattern| (1.0 - it.fill(job)) * effort.fraction();
    let wastes = best.iter().map(waste).collect_vec();
    let order = (0..best.len()).sorted_by(|&a, &b| wastes[b].total_cmp(&wastes[a]));

    let mut window = Vec::new();
    let mut room = SHARE as usize / 2;
    for index in order {
        let pattern = &mut best[index];
        let held = pattern.tree.pieces().count();
        let count = pattern.count.min((room / held).min(1 + effort.pick(8)) as u32);
        if count == 0 {
            break;
        }
        room -= held * count as usize;
        pattern.count -= count;
        window.push(SheetPattern { count, ..pattern.clone() });
    }
    window
}
