//! Arrangements that are quick to saw: strips of one width, and sheets that repeat.

use itertools::{Itertools, iproduct};

use super::effort::Effort;
use super::job::{Demand, SheetJob};
use super::pattern::{self, SheetPattern};
use super::strips::{Company, Style, strips};
use super::{descent, large};
use crate::optimize::packing::Arrangement;
use crate::optimize::packing::counts::{gather, pieces};
use crate::optimize::packing::meter::{STEP, Ticks};

/// The most ticks for each piece that go to a tight packing of a share that is to be stacked.
const STACKING: Ticks = 200 * STEP;

/// Strips in `style`, then on the other panels for what is left, then best fit for the rest.
pub fn in_strips(
    job: &SheetJob,
    demand: &Demand,
    stock: &[u32],
    style: Style,
    effort: &mut Effort,
) -> Option<Vec<SheetPattern>> {
    let mut patterns = Vec::new();
    let mut rest = demand.clone();
    let free = (0..stock.len()).filter(|&panel| job.panels[panel].is_free());
    for panel in free.chain([style.panel]).chain(0..stock.len()).unique() {
        if !rest.is_empty() {
            let (made, left) = strips(job, &rest, stock[panel], Style { panel, ..style }, effort);
            patterns.extend(made);
            rest = left;
        }
    }

    let left = pattern::remaining(stock, &patterns);
    patterns.extend(effort.within(0, |effort| large::by_shares(job, &rest, &left, effort))?);
    pattern::downsize(job, stock, &mut patterns);
    Some(patterns)
}

/// Every style with the given company, on the few panels that cost the least for their area.
pub fn styles(job: &SheetJob, company: Company) -> impl Iterator<Item = Style> + Clone {
    let panels = job.thrifty().sorted_by_key(|&panel| job.panels[panel].is_free());
    iproduct!(panels.take(3), [true, false], 0..2).map(move |(panel, sociable, axis)| Style {
        panel,
        axis,
        company,
        sociable,
    })
}

/// `pack`'s patterns for a share of the demand, cut `times` over, and its patterns for the rest.
fn repeated(
    job: &SheetJob,
    demand: &Demand,
    times: u32,
    mut pack: impl FnMut(&Demand, &[u32]) -> Option<Vec<SheetPattern>>,
) -> Option<Vec<SheetPattern>> {
    let stock = job.stock();
    let share = gather(demand.iter().map(|&(kind, count)| (kind, count / times)));
    let mut patterns = pack(&share, &stock.iter().map(|count| count / times).collect_vec())?;
    patterns.iter_mut().for_each(|pattern| pattern.count *= times);
    let rest = gather(demand.iter().map(|&(kind, count)| (kind, count % times)));
    patterns.extend(pack(&rest, &pattern::remaining(&stock, &patterns))?);
    Some(patterns)
}

pub fn aligned(
    job: &SheetJob,
    demand: &Demand,
    stack: u32,
    wanted: usize,
    effort: &mut Effort,
) -> Vec<Arrangement> {
    let stacks = (2..=stack.min(8)).rev().filter(|&times| {
        let stacked: u64 = demand.iter().map(|&(_, count)| u64::from(count - count % times)).sum();
        2 * stacked >= pieces(demand)
    });
    let heights = std::iter::once(1).chain(stacks.take(2)).collect_vec();

    // Each family offers its best before any offers its second best.
    let mut families = Vec::new();
    let companies = [Company::SameWidth, Company::OwnKind, Company::Any];
    for (company, &times) in iproduct!(companies, &heights) {
        let mut family = Vec::new();
        for style in styles(job, company) {
            if families.iter().chain([&family]).any(|it| !it.is_empty()) && effort.meter.is_spent()
            {
                break;
            }
            let pack = |share: &Demand, stock: &[u32]| in_strips(job, share, stock, style, effort);
            family.extend(repeated(job, demand, times, pack));
        }
        family.sort_by(|a, b| pattern::compare(job, a, b));
        families.push(family);
    }

    for &times in heights.iter().skip(1).filter(|_| large::is_small(demand)) {
        let pack = |share: &Demand, stock: &[u32]| {
            let ticks = (effort.meter.left() / 3).min(pieces(share) * STACKING);
            effort.within(ticks, |effort| descent::solve(job, share, stock, effort))
        };
        families.insert(1, Vec::from_iter(repeated(job, demand, times, pack)));
    }

    let ranked = families.iter().flat_map(|family| family.iter().enumerate());
    let ranked = ranked.sorted_by_key(|&(rank, _)| rank);
    ranked.filter_map(|(_, it)| pattern::arrangement(job, it)).unique().take(wanted).collect()
}
