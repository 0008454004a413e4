//! Cut trees on panels, with their counts: an arrangement before it has positions.

use std::cmp::Ordering;

use itertools::Itertools;

use super::job::{Demand, SheetJob, area, holds};
use super::laying;
use super::tree::{CutTree, ROOT};
use crate::base::units::Money;
use crate::optimize::packing::Arrangement;
use crate::optimize::packing::counts::{gather, total_price};
use crate::optimize::packing::meter::Meter;

/// How many cuts it is worth making to have a whole sheet left over in one piece.
const OFFCUT_WORTH: f64 = 12.0;

/// A tree that can be laid on its panel.
#[derive(Clone)]
pub struct SheetPattern {
    pub panel: usize,
    pub tree: CutTree,
    pub count: u32,
}

/// How much is wrong with a tree on a panel, price aside: its cuts, less a reward for its offcut.
pub fn untidiness(job: &SheetJob, panel: usize, tree: &CutTree) -> f64 {
    if tree.is_empty() {
        return -OFFCUT_WORTH;
    }
    let panel = &job.panels[panel];
    let used = tree.size(ROOT);
    let spare = [0, 1].map(|axis| panel.size[axis] - used[axis]);
    let offcut = area([spare[0], panel.size[1]]).max(area([panel.size[0], spare[1]])) / panel.area;
    let cuts = tree.cuts(ROOT) + u32::from(spare[0] > 0) + u32::from(spare[1] > 0);
    f64::from(cuts) - OFFCUT_WORTH * offcut * offcut
}

/// Whether a tree can be laid on a panel.
pub fn is_sound(job: &SheetJob, panel: usize, tree: &CutTree, meter: &Meter) -> bool {
    holds(job.panels[panel].size, tree.size(ROOT))
        && (!job.is_awkward(panel) || laying::lay(job, panel, tree, meter).is_some())
}

/// [`is_sound`], for those who ask too seldom for the work to count.
pub fn lies_on(job: &SheetJob, panel: usize, tree: &CutTree) -> bool {
    is_sound(job, panel, tree, &Meter::uncounted())
}

/// Takes a pattern's pieces from those `wanted`, first lowering its count to what they allow.
pub fn cut_from(wanted: &mut Demand, pattern: &mut SheetPattern) {
    let index = |kind| wanted.partition_point(|&(other, _)| other < kind);
    let held =
        pattern.demand().into_iter().map(|(kind, number)| (index(kind), number)).collect_vec();
    let times = held.iter().map(|&(index, number)| wanted[index].1 / number);
    pattern.count = times.fold(pattern.count, u32::min);
    held.into_iter().for_each(|(index, number)| wanted[index].1 -= number * pattern.count);
}

impl SheetPattern {
    /// What one sheet of it holds.
    pub fn demand(&self) -> Demand {
        gather(self.tree.kinds().map(|kind| (kind, 1)))
    }

    /// The share of its panel that it uses.
    pub fn fill(&self, job: &SheetJob) -> f64 {
        job.area_in(&self.tree) / job.panels[self.panel].area
    }
}

pub fn price(job: &SheetJob, patterns: &[SheetPattern]) -> Money {
    total_price(patterns.iter().map(|one| (job.panels[one.panel].price, one.count)))
}

/// All that the patterns hold.
pub fn contents(patterns: &[SheetPattern]) -> Demand {
    gather(patterns.iter().flat_map(|one| one.tree.kinds().map(|kind| (kind, one.count))))
}

/// What is left of `stock` once the patterns are cut.
pub fn remaining(stock: &[u32], patterns: &[SheetPattern]) -> Vec<u32> {
    let mut left = stock.to_vec();
    for pattern in patterns {
        left[pattern.panel] = left[pattern.panel].saturating_sub(pattern.count);
    }
    left
}

/// The cheaper first, and at one price the tidier.
pub fn compare(job: &SheetJob, a: &[SheetPattern], b: &[SheetPattern]) -> Ordering {
    let untidy = |patterns: &[SheetPattern]| -> f64 {
        let one = |it: &SheetPattern| untidiness(job, it.panel, &it.tree) + OFFCUT_WORTH;
        patterns.iter().map(|pattern| one(pattern) * f64::from(pattern.count)).sum()
    };
    price(job, a).cmp(&price(job, b)).then_with(|| untidy(a).total_cmp(&untidy(b)))
}

/// Moves each pattern to the cheapest panel left that it lies on, and at one price the smallest.
pub fn downsize(job: &SheetJob, stock: &[u32], patterns: &mut [SheetPattern]) {
    let mut left = remaining(stock, patterns);
    let rank = |panel: usize| (job.panels[panel].price, job.panels[panel].area as u128);
    for pattern in patterns {
        let better = (0..left.len())
            .filter(|&panel| left[panel] >= pattern.count && rank(panel) < rank(pattern.panel))
            .sorted_by_key(|&panel| rank(panel))
            .find(|&panel| lies_on(job, panel, &pattern.tree));
        if let Some(panel) = better {
            left[panel] -= pattern.count;
            left[pattern.panel] += pattern.count;
            pattern.panel = panel;
        }
    }
}

/// The patterns with positions, equal layouts counted together.
pub fn arrangement(job: &SheetJob, patterns: &[SheetPattern]) -> Option<Arrangement> {
    let laid = patterns
        .iter()
        .map(|it| Some((laying::lay(job, it.panel, &it.tree, &Meter::uncounted())?, it.count)));
    laid.collect::<Option<Vec<_>>>().map(gather)
}

/// The patterns of an arrangement, if every layout is one that this packer could lay.
pub fn read(job: &SheetJob, arrangement: &Arrangement) -> Option<Vec<SheetPattern>> {
    let patterns = arrangement.iter().map(|(layout, count)| {
        let (panel, tree) = laying::read(job, layout)?;
        lies_on(job, panel, &tree).then_some(SheetPattern { panel, tree, count: *count })
    });
    patterns.collect()
}
