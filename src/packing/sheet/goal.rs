//! Goals: the sheets that could be bought for less than a price.

use itertools::Itertools;

use super::bench::{Bench, Sheet};
use super::effort::Effort;
use super::job::{Demand, Job};
use super::pattern::Pattern;
use super::tree::{ROOT, Tree};
use crate::units::Money;

/// How many sheets of each panel.
pub type Goal = Vec<u32>;

/// How many goals are drawn for each panel that has a price.
const DRAWS: usize = 16;

/// The most goals that are tried at one price.
const MOST: usize = 8;

/// Goals under `below` that have room for `demand` and no money for another sheet, roomiest first.
pub fn goals(
    job: &Job,
    demand: &Demand,
    stock: &[u32],
    near: &[Pattern],
    below: Money,
    effort: &mut Effort,
) -> Vec<Goal> {
    let panels = 0..job.panels.len();
    let price = |panel: usize| job.panels[panel].price.0;
    let useful = |panel: usize| {
        let suited = demand.iter().filter(|&&(kind, _)| job.suits(panel, kind));
        suited.map(|&(_, count)| count).sum::<u32>().min(stock[panel])
    };
    let most = panels.clone().map(useful).collect_vec();
    let priced = panels.clone().filter(|&it| price(it) > 0 && most[it] > 0).collect_vec();
    let mut bought = vec![0; most.len()];
    near.iter().for_each(|pattern| bought[pattern.panel] += pattern.count);
    let draws = if priced.len() > 1 { DRAWS * priced.len().min(8) } else { 1 };
    effort.spend(((draws + demand.len()) * most.len() * 30) as u64);
    let draw = |_| {
        let start = |it: usize| if price(it) > 0 { bought[it].min(most[it]) } else { most[it] };
        let mut goal = panels.clone().map(start).collect_vec();
        let cost =
            |goal: &Goal| priced.iter().map(|&it| price(it) * i64::from(goal[it])).sum::<i64>();
        let share = effort.fraction().powi(2);
        let mut returns = (share * f64::from(bought.iter().sum::<u32>() + 1)) as u32;
        while returns > 0 || cost(&goal) >= below.0 {
            let held = priced.iter().copied().filter(|&panel| goal[panel] > 0).collect_vec();
            let Some(&panel) = held.get(effort.pick(held.len())) else { break };
            let returned = 1 + effort.pick(returns.min(goal[panel]) as usize) as u32;
            goal[panel] -= returned;
            returns = returns.saturating_sub(returned);
        }
        loop {
            let money = below.0 - 1 - cost(&goal);
            let within = |it: usize| (money / price(it)).min(i64::from(most[it] - goal[it]));
            let open = priced.iter().copied().filter(|&panel| within(panel) > 0).collect_vec();
            let Some(&panel) = open.get(effort.pick(open.len())) else {
                return (money >= 0).then_some(goal);
            };
            goal[panel] += 1 + effort.pick(within(panel) as usize) as u32;
        }
    };
    let room = |goal: &Goal| -> f64 {
        job.panels.iter().zip(goal).map(|(panel, &count)| panel.area * f64::from(count)).sum()
    };
    let needed = job.area_of(demand) * (1.0 - 1e-9);
    let serves = |goal: &Goal| {
        let suited = |kind| panels.clone().any(|it| goal[it] > 0 && job.suits(it, kind));
        room(goal) >= needed && demand.iter().all(|it| suited(it.0))
    };
    let drawn = (0..draws).filter_map(draw).sorted().dedup();
    drawn.sorted_by(|a, b| room(b).total_cmp(&room(a))).filter(serves).take(MOST).collect()
}

/// The goal's sheets, holding the fullest of the patterns. The pieces of the others are loose.
pub fn bench<'a>(job: &'a Job<'a>, goal: &Goal, patterns: &[Pattern]) -> Bench<'a> {
    let mut all = Bench::of(job, patterns).sheets;
    all.sort_by(|a, b| b.filled.total_cmp(&a.filled));
    let (mut left, mut sheets, mut loose) = (goal.clone(), Vec::new(), Vec::new());
    for mut sheet in all {
        if left[sheet.panel] > 0 {
            left[sheet.panel] -= 1;
            sheets.push(sheet);
        } else {
            sheet.tree.remove(ROOT, &mut loose);
        }
    }
    for (panel, &count) in left.iter().enumerate() {
        sheets.extend((0..count).map(|_| Sheet::new(job, panel, Tree::new())));
    }
    Bench::new(job, sheets, loose)
}
