//! Goals: the sheets that could be bought for less than a price.

use itertools::Itertools;

use super::effort::Effort;
use super::job::{Demand, SheetJob};
use super::partial::{PartialSolution, Sheet};
use super::pattern::SheetPattern;
use super::tree::{CutTree, ROOT};
use super::work;
use crate::base::units::Money;

/// How many sheets of each panel.
pub type Goal = Vec<u32>;

/// The most purchases that are listed in order of thrift.
const LISTED: usize = 300;

/// How many goals are drawn near the sheets in use.
const DRAWS: usize = 24;

/// How many goals are tried for having the most room, and how many more for being near.
const ROOMIEST: usize = 5;
const NEAREST: usize = 3;

/// What can be bought for less than a price.
struct Market<'a> {
    job: &'a SheetJob<'a>,
    /// For each panel, the most that exist and could be of use.
    most: Vec<u32>,
    /// The panels that cost something, the least for their area first.
    priced: Vec<usize>,
    below: Money,
    needed: f64,
}

impl Market<'_> {
    fn room(&self, goal: &Goal) -> f64 {
        self.job.panels.iter().zip(goal).map(|(it, &count)| it.area * f64::from(count)).sum()
    }

    /// The money that a goal leaves, which is negative if it is too dear.
    fn change(&self, goal: &Goal) -> i64 {
        let cost = |&panel: &usize| self.job.panels[panel].price.0 * i64::from(goal[panel]);
        self.below.0 - 1 - self.priced.iter().map(cost).sum::<i64>()
    }

    /// How many more of a panel a goal can take.
    fn spare(&self, goal: &Goal, panel: usize) -> u32 {
        let affordable = self.change(goal) / self.job.panels[panel].price.0;
        affordable.clamp(0, i64::from(self.most[panel] - goal[panel])) as u32
    }

    /// Lists the ways to spend the change on `panels` that can reach the room needed.
    fn list(&self, goal: &mut Goal, panels: &[usize], found: &mut Vec<Goal>, tries: &mut usize) {
        let [panel, ref others @ ..] = *panels else { return found.push(goal.clone()) };
        let spare = self.spare(goal, panel);
        let rate = others.first().map_or(f64::INFINITY, |&next| self.job.panels[next].rate());

        for count in (if others.is_empty() { spare } else { 0 }..=spare).rev() {
            goal[panel] = count;
            if *tries == 0 || self.room(goal) + self.change(goal) as f64 / rate < self.needed {
                break;
            }
            *tries -= 1;
            self.list(goal, others, found, tries);
        }

        goal[panel] = 0;
    }

    /// Gives back a few sheets of `goal` at random, and spends what that frees.
    fn draw(&self, mut goal: Goal, effort: &mut Effort) -> Goal {
        let mut returns = effort.pick(4);
        while returns > 0 || self.change(&goal) < 0 {
            let held = self.priced.iter().filter(|&&panel| goal[panel] > 0).collect_vec();
            let Some(&&panel) = held.get(effort.pick(held.len())) else { break };
            goal[panel] -= 1;
            returns = returns.saturating_sub(1);
        }

        loop {
            let open = self.priced.iter().filter(|&&it| self.spare(&goal, it) > 0).collect_vec();
            let Some(&&panel) = open.get(effort.pick(open.len())) else { return goal };
            goal[panel] += 1 + effort.pick(self.spare(&goal, panel) as usize) as u32;
        }
    }
}

/// Goals under `below` that have room for `demand` and no money for another sheet.
pub fn goals(
    job: &SheetJob,
    demand: &Demand,
    stock: &[u32],
    near: &[SheetPattern],
    below: Money,
    effort: &mut Effort,
) -> Vec<Goal> {
    let panels = 0..job.panels.len();
    let useful = |panel: usize| {
        let suited = demand.iter().filter(|&&(kind, _)| job.suits(panel, kind));
        suited.map(|&(_, count)| count).sum::<u32>().min(stock[panel])
    };
    let most = panels.clone().map(useful).collect_vec();
    let is_free = |panel: usize| job.panels[panel].is_free();
    let priced = job.thrifty().filter(|&panel| !is_free(panel) && most[panel] > 0).collect();

    let mut free = panels.clone().map(|it| if is_free(it) { most[it] } else { 0 }).collect_vec();
    let mut bought = free.clone();
    for &SheetPattern { panel, count, .. } in near {
        bought[panel] = (bought[panel] + count).min(most[panel]);
    }

    let market = Market { job, most, priced, below, needed: job.area_of(demand) * (1.0 - 1e-9) };
    let mut found = Vec::new();
    let mut tries = LISTED;
    market.list(&mut free, &market.priced, &mut found, &mut tries);
    if market.priced.len() > 1 {
        found.extend((0..DRAWS).map(|_| market.draw(bought.clone(), effort)));
    }

    effort.meter.spend(work::sift_goals(found.len(), panels.len(), demand.len()));
    let serves = |goal: &Goal| {
        let suited = |kind| panels.clone().any(|it| goal[it] > 0 && job.suits(it, kind));
        market.change(goal) >= 0
            && market.priced.iter().all(|&panel| market.spare(goal, panel) == 0)
            && market.room(goal) >= market.needed
            && demand.iter().all(|&(kind, _)| suited(kind))
    };

    let mut goals = found.into_iter().sorted().dedup().filter(serves).collect_vec();
    goals.sort_by(|a, b| market.room(b).total_cmp(&market.room(a)));
    let distance = |goal: &Goal| goal.iter().zip(&bought).map(|(a, &b)| a.abs_diff(b)).sum::<u32>();
    let others = goals.split_off(goals.len().min(ROOMIEST));
    goals.extend(others.into_iter().sorted_by_key(distance).take(NEAREST));
    goals
}

/// The goal's sheets, holding the fullest of the patterns. The pieces of the others are loose.
pub fn start<'a>(
    job: &'a SheetJob<'a>,
    goal: &Goal,
    patterns: &[SheetPattern],
) -> PartialSolution<'a> {
    let mut all = PartialSolution::of(job, patterns).sheets;
    all.sort_by(|a, b| a.free.total_cmp(&b.free));
    let mut left = goal.clone();
    let mut sheets = Vec::new();
    let mut loose = Vec::new();
    for mut sheet in all {
        if left[sheet.panel] > 0 {
            left[sheet.panel] -= 1;
            sheets.push(sheet);
        } else {
            sheet.tree.remove(ROOT, &mut loose);
        }
    }

    for (panel, &count) in left.iter().enumerate() {
        sheets.extend((0..count).map(|_| Sheet::new(job, panel, CutTree::new())));
    }

    PartialSolution::new(job, sheets, loose)
}
