//! The search for a design and its layout together.

use super::attempt::{Attempt, race};
use super::effort::Effort;
use super::job::SheetJob;
use super::joints::Joints;
use super::pattern::{self, SheetPattern};
use super::variation::Variation;
use super::{descent, goal, large, tight};
use crate::base::units::Money;
use crate::design::Assignment;
use crate::optimize::packing::counts::one_by_one;

/// A design, sought from `choice`, with patterns that cost less than `below`.
pub fn fit<'a>(
    job: &'a SheetJob<'a>,
    joints: &'a Joints<'a>,
    mut choice: Assignment,
    below: Money,
    effort: &mut Effort,
) -> Option<(Assignment, Vec<SheetPattern>)> {
    if !joints.demand(&choice).is_some_and(|demand| large::is_small(&demand)) {
        joints.shrink(job, &mut choice);
    }

    let demand = joints.demand(&choice)?;
    let stock = job.stock();
    let is_cheap = |patterns: &Vec<SheetPattern>| pattern::price(job, patterns) < below;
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
        let mut partial = goal::start(job, goal, near);
        if first.is_none() {
            partial.loose.extend(one_by_one(&demand));
        }
        Attempt::new(partial, Some(Variation::new(joints, choice.clone())))
    };

    let mut winner = race(&goals, start, effort).filter(Attempt::is_done)?;
    pattern::downsize(job, &stock, &mut winner.closest.patterns);
    Some((winner.variation?.choice, winner.closest.patterns))
}
