//! The widths that the strips of a panel may have, and the decisions that pick among them.

use std::cmp::Reverse;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::allowances::{Allowances, rounded_up};
use super::planner::Planner;
use crate::base::sort::Sorted;
use crate::base::units::Length;
use crate::design::{Decision, Design, Drawing, PartId, Stock};
use crate::plan::tooling::covering;

/// The most sets of widths that the search is given for one panel.
const MOST_LAYOUTS: usize = 10;
/// A strip that is over by less than this goes in whole, which saves a rip.
const LEAST_OFFCUT: Length = Length::mm(30);
/// What a crosscut between two billets is taken to need.
const KERF: Length = Length::mm(4);

/// A panel to glue up, over size as it is.
pub struct Panel {
    pub length: Length,
    pub width: Length,
    /// What jointing takes off the width of each strip.
    pub loss: Length,
    /// Of a strip as it is roughed out.
    pub widest: Length,
    pub step: Length,
    /// Those that are long enough.
    pub boards: Vec<Stock>,
}

impl Panel {
    pub fn fewest_strips(&self) -> Option<i64> {
        (self.widest > self.loss).then(|| covering(self.width, self.widest - self.loss).max(2))
    }

    /// Sets of widths to rough out, the likeliest first: the boards on hand as they come, boards of
    /// each width that can be bought, and equal strips. With a `count`, each has so many.
    pub fn layouts(&self, count: Option<i64>) -> Vec<Vec<Length>> {
        let fewest = self.fewest_strips().unwrap_or(2);
        let counts = count.map_or(fewest..=fewest + 2, |count| count..=count);
        let equal = counts.map(|count| self.equal(count)).collect_vec();

        let on_hand = self.strips_on_hand();
        let widest_first = self.filled(on_hand.iter().copied());
        // For a second panel, if the first has had those.
        let used = widest_first.as_ref().map_or(0, Vec::len);
        let next_widest = self.filled(on_hand.iter().copied().skip(used));
        let narrowest_first = self.filled(on_hand.iter().rev().copied());

        let widths = self.boards.iter().map(|board| board.size[1].min(self.widest)).unique();
        let alike = widths.filter_map(|width| self.filled(std::iter::repeat(width)));
        let alike = alike.stable_sorted_by_key(|widths| widths[0] * widths.len() as i64);

        let whole = widest_first.into_iter().chain(next_widest).chain(narrowest_first).chain(alike);
        let whole = whole.filter(|widths| count.is_none_or(|count| widths.len() as i64 == count));
        let whole = whole.unique().take(MOST_LAYOUTS - equal.len()).collect_vec();
        whole.into_iter().chain(equal).unique().collect()
    }

    fn equal(&self, count: i64) -> Vec<Length> {
        let share = Length(covering(self.width, Length(count)));
        vec![rounded_up(share + self.loss, self.step).min(self.widest); count as usize]
    }

    /// The width of each strip that the counted boards give, widest first.
    fn strips_on_hand(&self) -> Vec<Length> {
        let enough = 4 * self.fewest_strips().unwrap_or(2);
        let strips = self.boards.iter().flat_map(|board| {
            let each = self.strips_in(board);
            let all = (each * i64::from(board.count.unwrap_or(0))).min(enough);
            std::iter::repeat_n(board.size[1].min(self.widest), all as usize)
        });
        strips.stable_sorted_by_key(|&width| Reverse(width)).collect()
    }

    /// How many strips of its whole width a board gives, between its defects.
    fn strips_in(&self, board: &Stock) -> i64 {
        let mut gaps = board.defects.iter().map(|defect| defect.x).collect_vec();
        gaps.sort_unstable();
        gaps.push([board.size[0] - board.trim, board.size[0]]);

        let mut from = board.trim;
        let clear = gaps.into_iter().map(|[low, high]| {
            let stretch = (low - from).max(Length::ZERO);
            from = from.max(high);
            (stretch + KERF).0 / (self.length + KERF).0
        });
        clear.sum()
    }

    /// As many of `widths` as it takes, and in their middle the last, only as wide as it need be.
    /// `None` if they run out, or that would look like a sliver.
    fn filled(&self, widths: impl Iterator<Item = Length>) -> Option<Vec<Length>> {
        let most = 4 * self.fewest_strips()? as usize;
        let mut taken = Vec::new();
        let mut left = self.width;

        for width in widths.take(most) {
            let gives = width - self.loss;
            if gives < left {
                left -= Some(gives).filter(|&gives| gives > Length::ZERO)?;
                taken.push(width);
                continue;
            }

            let is_sliver = left * 5 < *taken.last()? * 2;
            let is_worth_ripping = gives - left >= LEAST_OFFCUT;
            let last =
                if is_worth_ripping { rounded_up(left + self.loss, self.step) } else { width };
            taken.insert(taken.len().div_ceil(2), last);
            return (!is_sliver).then_some(taken);
        }
        None
    }
}

/// A design with one more decision for each size of panel. These have no names, so that no plan
/// mentions them: option `n` takes the panel's `n`th set of widths.
pub struct OpenStrips;

impl OpenStrips {
    /// `None` if there is nothing to decide.
    pub fn added_to(design: &Design) -> Option<Design> {
        let mut decisions = design.decisions.clone();
        let mut shared = FxHashMap::default();
        let mut taken = Vec::new();

        for (part, recipe) in design.recipes.iter().enumerate() {
            let drawings = recipe.drawing.entries().iter();
            let milled = drawings.filter(|it| it.may_be_milled(&design.materials[it.material]));
            let sections = milled.unique_by(|it| (it.material, it.size, it.gluing)).collect_vec();
            let Some(first) = sections.first() else { continue };

            // Equal panels are made alike, unless they must share out the boards that there are.
            let is_limited =
                |stock: &Stock| stock.material == first.material && stock.count.is_some();
            let own = design.stock.iter().any(is_limited).then_some(part);
            let decision = *shared
                .entry((first.material, first.size, first.gluing, own))
                .or_insert_with(|| {
                    let options = sections.iter().map(|it| count_methods(design, it)).max()?;
                    (options > 1).then(|| {
                        let options = vec![Vec::new(); options];
                        let span = design.parts[part].span;
                        decisions.push(Decision { names: Vec::new(), options, span });
                        decisions.len() - 1
                    })
                });
            taken.extend(decision.map(|decision| (part, decision)));
        }

        if taken.is_empty() {
            return None;
        }
        let mut open = Design { decisions, ..design.clone() };
        taken.into_iter().for_each(|(part, decision)| open.parts[part].decisions.push(decision));
        Some(open)
    }

    /// Which set of widths `choice` takes for a part.
    pub fn option(design: &Design, part: PartId, choice: &[u16]) -> usize {
        let last = design.parts[part].decisions.last();
        let own = last.filter(|&&decision| design.decisions[decision].names.is_empty());
        own.map_or(0, |&decision| choice[decision].into())
    }
}

fn count_methods(design: &Design, drawing: &Drawing) -> usize {
    let [usual, _] = Allowances::in_order(design.unit);
    let planner = Planner::new(design, drawing.material, drawing.gluing, usual);
    planner.methods(drawing.size, false).map_or(0, |methods| methods.open.len())
}
