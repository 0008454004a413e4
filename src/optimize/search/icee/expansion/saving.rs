//! Harder tries at saving material: by packing a bag again, and by changing joints to suit the stock.

use itertools::Itertools;
use rand::RngExt;
use rustc_hash::FxHashMap;

use crate::base::sort::Sort;
use crate::base::units::{Length, Money, Objective};
use crate::design::MaterialId;
use crate::optimize::search::Random;
use crate::optimize::search::entry::Entry;
use crate::optimize::search::icee::archive::Archive;
use crate::optimize::search::icee::proofs::{FIRST_TRY, Proofs, Slack};
use crate::optimize::search::icee::task::{LANES, Task};
use crate::optimize::search::moves::fit::FitRequest;
use crate::optimize::search::parameters::Parameters;
use crate::optimize::search::pareto::front::ParetoFront;
use crate::optimize::space::Space;

/// A try of so much work runs as several, each with its own luck, so that no core waits for it.
const LONG_TRY: u64 = 20_000;
/// A plan that is behind the front waits as if its next try were so many times as long.
const HANDICAP: u64 = 8;
/// The chance that joints are fitted with the thinnest blade.
const THINNEST_BLADE: f64 = 0.25;
/// When the price to beat changes, the work spent on the old one is divided by this.
const FORGETTING: u64 = 4;

/// What the choice of tries goes by.
#[derive(Clone, Copy)]
pub struct Prospects<'a> {
    pub archive: &'a Archive,
    pub proofs: &'a Proofs,
    pub parameters: &'a Parameters,
    pub work_left: u64,
}

/// Asks the packers for joints that would save stock on the cheapest plan, harder each time.
#[derive(Default)]
pub struct Fitter {
    /// For each material and kerf.
    efforts: FxHashMap<(MaterialId, Length), FitEffort>,
}

/// A material whose price is to be beaten. It has none if no arrangement of it has been found.
#[derive(Clone, Copy)]
struct Target {
    material: MaterialId,
    below: Option<Money>,
}

struct FitEffort {
    below: Option<Money>,
    spent: u64,
}

struct FitTry {
    target: Target,
    kerf: Length,
    work: u64,
}

impl<'a> Prospects<'a> {
    /// Tries at the bags whose bounds leave room for a place on the front, the least tried first.
    pub fn tightenings(self, space: &Space) -> Vec<Task> {
        if !self.weighs_stock() {
            return Vec::new();
        }

        let mut left = self.work_left;
        let mut left_in_round = self.parameters.round_work;
        let mut tasks = Vec::new();
        for (plan, Slack { material, kerf, work, .. }) in self.slack_in_turn(space) {
            if left_in_round == 0 || left < FIRST_TRY {
                break;
            }

            let lanes = if work >= LONG_TRY { LANES } else { 1 };
            let work = work.min(left);
            let task = |_| Task::Tighten { plan: plan.clone(), material, kerf, work: work / lanes };
            tasks.extend((0..lanes).map(task));

            left -= work;
            left_in_round = left_in_round.saturating_sub(work);
        }
        tasks
    }

    /// The slack of the roots' cheapest plans, with each material's bag once.
    fn slack_in_turn(self, space: &Space) -> impl Iterator<Item = (&'a Entry, Slack)> {
        let front = self.archive.front();
        let mut queue = Vec::new();
        for plan in self.archive.roots().cheapest_plans() {
            for slack in self.proofs.hopeful_slack(space, self.parameters, front, plan) {
                let handicap = if is_behind(plan, front) { HANDICAP } else { 1 };
                queue.push((slack.work.saturating_mul(handicap), plan, slack));
            }
        }

        queue.stable_sort_by_key(|&(turn, plan, _)| (turn, plan.cost));
        let queue = queue.into_iter().map(|(_, plan, slack)| (plan, slack));
        queue.unique_by(|(plan, slack)| plan.term.of_material(slack.material).fingerprint())
    }

    /// The materials of the cheapest plan that are above their bounds, or the one that ran short.
    fn targets(self) -> Vec<Target> {
        let Some(cheapest) = self.archive.front().cheapest() else {
            let short =
                self.proofs.shortage().map(|it| Target { material: it.material, below: None });
            return short.into_iter().collect();
        };

        let bounds = self.proofs.bounds();
        if !self.weighs_stock() || cheapest.cost.material <= bounds.total {
            return Vec::new();
        }

        let target = |material| {
            let price = cheapest.term.of_material(material).price();
            (price > bounds.by_material[material])
                .then_some(Target { material, below: Some(price) })
        };
        cheapest.term.materials().filter_map(target).collect()
    }

    fn weighs_stock(self) -> bool {
        let objectives = self.archive.front().objectives();
        objectives.contains(&Objective::Material) || objectives.contains(&Objective::Wood)
    }
}

/// A plan with more than the fewest compromises must make up for them in the other objectives.
fn is_behind(plan: &Entry, front: &ParetoFront) -> bool {
    if front.fewest_compromises().is_none_or(|fewest| plan.cost.compromises <= fewest) {
        front.dominates(&plan.cost)
    } else {
        front.dominates_regardless(&plan.cost)
    }
}

impl Fitter {
    pub fn tasks(
        &mut self,
        space: &mut Space,
        prospects: Prospects,
        random: &mut Random,
    ) -> Vec<Task> {
        let tries = self.next_tries(space, prospects, random);
        if tries.is_empty() {
            return Vec::new();
        }

        let cheapest = prospects.archive.front().cheapest();
        let start = cheapest.map_or_else(|| space.first_open(), |plan| plan.design.choice.clone());
        let (freedoms, is_free) = space.freedom_around(&start, random);

        let task = |(material, freedom)| {
            let &FitTry { target, kerf, work } =
                tries.iter().find(|it| it.target.material == material)?;
            Some(Task::Fit(FitRequest {
                material,
                kerf,
                freedom,
                is_free: is_free.clone(),
                start: start.clone(),
                below: target.below,
                work,
            }))
        };
        freedoms.into_iter().filter_map(task).collect()
    }

    fn next_tries(
        &mut self,
        space: &Space,
        prospects: Prospects,
        random: &mut Random,
    ) -> Vec<FitTry> {
        let patience = prospects.parameters.patience(prospects.parameters.arrangements / 2);
        let mut left = prospects.work_left;
        let mut tries = Vec::new();

        for target in prospects.targets() {
            let kerfs = space.stock.kerfs(target.material);
            let kerf =
                if random.random_bool(THINNEST_BLADE) { kerfs[kerfs.len() - 1] } else { kerfs[0] };

            let effort = self.effort_on(target, kerf);
            let wanted = (effort.spent / 2).max(2 * FIRST_TRY);
            let work = wanted.min(left).min(patience.saturating_sub(effort.spent));
            if work >= FIRST_TRY {
                effort.spent += work;
                left -= work;
                tries.push(FitTry { target, kerf, work });
            }
        }
        tries
    }

    fn effort_on(&mut self, Target { material, below }: Target, kerf: Length) -> &mut FitEffort {
        let effort = self.efforts.entry((material, kerf)).or_insert(FitEffort { below, spent: 0 });
        if effort.below != below {
            *effort = FitEffort { below, spent: effort.spent / FORGETTING };
        }
        effort
    }
}
