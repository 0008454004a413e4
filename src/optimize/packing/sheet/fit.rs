//! The search for a design and its layout together.

use super::attempt::{Attempt, race};
use super::effort::Effort;
use super::job::{Job, one_by_one};
use super::joints::Joints;
use super::pattern::{self, Pattern};
use super::variation::Variation;
use super::{descent, goal, large, tight};
use crate::base::units::Money;
use crate::design::Assignment;

/// A design, sought from `choice`, with patterns that cost less than `below`.
pub fn fit<'a>(
    job: &'a Job<'a>,
    joints: &'a Joints<'a>,
    mut choice: Assignment,
    below: Money,
    effort: &mut Effort,
) -> Option<(Assignment, Vec<Pattern>)> {
    if !joints.demand(&choice).is_some_and(|demand| large::is_small(&demand)) {
        joints.shrink(job, &mut choice);
    }

    let demand = joints.demand(&choice)?;
    let stock = job.stock();
    let is_cheap = |patterns: &Vec<Pattern>| pattern::price(job, patterns) < below;
    if !large::is_small(&demand) {
        let found = tight::cheapest(job, &demand, None, below - Money(1), effort);
        return Some((choice, found.into_iter().next().filter(is_cheap)?));
    }

    let first = effort.within(0, |effort| descent::first(job, &demand, &stock, effort));
    if let Some(patterns) = first.clone().filter(is_cheap) {
        return Some((choice, patterns));
    }

    let near = first.as_deref().unwrap_or_default();
    let goals = goal::goals(job, &joints.smallest(job), &stock, near, below, effort);
    let start = |goal: &goal::Goal| {
        let mut bench = goal::bench(job, goal, near);
        if first.is_none() {
            bench.loose.extend(one_by_one(&demand));
        }
        Attempt::new(bench, Some(Variation::new(joints, choice.clone())))
    };

    let mut winner = race(&goals, start, effort).filter(Attempt::is_done)?;
    pattern::downsize(job, &stock, &mut winner.closest.patterns);
    Some((winner.variation?.choice, winner.closest.patterns))
}
