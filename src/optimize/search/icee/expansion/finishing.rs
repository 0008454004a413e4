//! The tasks that run outside the rounds: enumerating small bags, and sparing the wood on hand.

use std::sync::Arc;

use itertools::Itertools;

use crate::base::sort::Sorted;
use crate::base::units::Money;
use crate::optimize::search::entry::{DesignPoint, Entry};
use crate::optimize::search::icee::roots::Roots;
use crate::optimize::search::icee::task::Task;
use crate::optimize::search::moves::enumerate;
use crate::optimize::search::parameters::Parameters;
use crate::optimize::search::pareto::front::ParetoFront;
use crate::optimize::space::Space;

/// The steps for enumerating one root's arrangements, and the work for all roots.
const ENUMERATION_STEPS: f64 = 50_000.0;
const ENUMERATION_WORK: f64 = 500_000.0;
/// More effort than this adds to neither.
const MOST_EFFORT: f64 = 10.0;
const MOST_ROOTS: usize = 100;

/// The work for sparing wood, as a divisor of that for packing.
const SPARING_SHARE: u64 = 4;
const MOST_SPARED: usize = 8;

pub fn enumeration_work(parameters: &Parameters) -> u64 {
    (ENUMERATION_WORK * parameters.effort.min(MOST_EFFORT)) as u64
}

/// Every arrangement of the first roots that have few.
pub fn enumerations(space: &mut Space, roots: &Roots, parameters: &Parameters) -> Vec<Task> {
    let steps = (ENUMERATION_STEPS * parameters.effort.min(MOST_EFFORT)) as u64;
    let task = |design: &Arc<DesignPoint>| {
        let bag = space.bag(&design.choice).filter(|bag| enumerate::is_quick(space, bag))?;
        Some(Task::Enumerate { design: design.clone(), bag, steps })
    };
    roots.designs().take(MOST_ROOTS).filter_map(task).collect()
}

/// Packs the front's best plans again, for the least of the wood on hand.
pub fn sparings(front: &ParetoFront, parameters: &Parameters, rate: Money) -> Vec<Task> {
    let opening = front.entries().iter().filter(|plan| plan.cost.on_hand > Money::ZERO);
    let cheapest = opening.clone().min_by_key(|plan| plan.cost);
    let best_first =
        opening.stable_sorted_by_key(|plan| (plan.cost.compromises, plan.cost.total(rate)));
    let plans = cheapest
        .into_iter()
        .chain(best_first)
        .unique_by(|plan| (plan.design.bag, plan.cost.material))
        .take(MOST_SPARED)
        .collect_vec();

    let share = parameters.packing_work / SPARING_SHARE / plans.len().max(1) as u64;
    let task = |plan: &Entry| {
        let work = share.min(parameters.patience(plan.term.pieces()));
        Task::Spare { plan: plan.clone(), work }
    };
    plans.into_iter().map(task).collect()
}
