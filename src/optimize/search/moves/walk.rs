//! Simulated annealing from one plan through its neighbouring arrangements, in search of better ones.

use std::sync::Arc;

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::reckoner::Reckoner;
use super::steering::{ObjectiveWeights, Steering};
use super::{neighbours, transfer};
use crate::base::units::Cost;
use crate::optimize::bop::Term;
use crate::optimize::packing::Bag;
use crate::optimize::search::entry::{DesignPoint, Entry};
use crate::optimize::search::pareto::front::{ParetoFront, hoped_for};
use crate::optimize::search::worker::pricing::Depth;
use crate::optimize::search::worker::{Context, Worker};

/// How much worse a step may be, as a share of the score: on average, and when packed afresh.
const HEAT: f64 = 0.01;
const LEAP: f64 = 0.1;
/// The chances that a walk starts from a fresh packing, and that a step changes policy or design.
const START_AFRESH: f64 = 0.3;
const SWITCH_POLICY: f64 = 0.1;
const CHANGE_DESIGN: f64 = 0.25;
/// The work of a step, beside that of its move and its pricing.
const STEP_WORK: u64 = 1;

/// A design that a walk may step to.
pub struct NearbyDesign {
    pub design: Arc<DesignPoint>,
    pub bag: Bag,
}

/// Anneals from the first of `start` under random weights. Gives the Pareto front of what it met.
pub fn deepen(
    worker: &mut Worker,
    start: Vec<Entry>,
    nearby: &[NearbyDesign],
    work: u64,
) -> Vec<Entry> {
    let Context { parameters, watcher, .. } = worker.context();
    let limit = worker.spent() + work;
    let Some(mut walk) = Walk::new(worker, start) else { return Vec::new() };
    let heat = HEAT * worker.exponential();
    let mut is_afresh = worker.random().random_bool(START_AFRESH);

    while worker.spent() < limit
        && worker.scheduled() < parameters.arrangements
        && !watcher.halted()
    {
        worker.spend(STEP_WORK);
        walk.choose_policies(worker);
        let step = walk.propose(worker, nearby, is_afresh);

        let work_left = limit.saturating_sub(worker.spent()) as f64 / work as f64;
        let mut to_beat = walk.score(&walk.now) + heat * work_left * worker.exponential();
        if std::mem::take(&mut is_afresh) {
            to_beat += LEAP;
        }
        walk.take_best(worker, step, to_beat);
    }

    walk.met.into_entries()
}

struct Walk {
    now: Entry,
    met: ParetoFront,
    steering: Steering,
}

/// Arrangements of one design that a walk may go to next.
struct Step {
    design: Arc<DesignPoint>,
    terms: Vec<Term>,
}

impl Walk {
    fn new(worker: &mut Worker, start: Vec<Entry>) -> Option<Self> {
        let mut met = ParetoFront::new(worker.context().front.objectives());
        met.offer_all(&start);

        let now = start.into_iter().next()?;
        // Putting together may take hours that no walk can change, and would hide what one can.
        let cutting = Cost { time: now.schedule.time, ..now.cost };
        let steering = Steering {
            weights: ObjectiveWeights::random(worker, &cutting),
            policies: now.schedule.policies,
            reckoner: Reckoner::default(),
        };
        Some(Self { now, met, steering })
    }

    fn score(&self, plan: &Entry) -> f64 {
        self.steering.weights.score(&plan.cost)
    }

    /// As a rule, a step keeps the policies of the plan that it leaves.
    fn choose_policies(&mut self, worker: &mut Worker) {
        let mut policies = self.now.schedule.policies;
        if worker.random().random_bool(SWITCH_POLICY) {
            let scheduler = worker.context().scheduler();
            policies =
                scheduler.other_policies(&self.now.term.patterns(), policies, worker.random());
        }
        self.steering.policies = policies;
    }

    fn propose(&mut self, worker: &mut Worker, nearby: &[NearbyDesign], is_afresh: bool) -> Step {
        let Entry { design, term, .. } = &self.now;
        let other = nearby.choose(worker.random()).filter(|other| other.design.bag != design.bag);

        if is_afresh {
            Step { design: design.clone(), terms: neighbours::lined_up(worker, term) }
        } else if let Some(other) = other
            && worker.random().random_bool(CHANGE_DESIGN)
        {
            let carried = transfer::to_bag(worker, &mut self.steering, term, &other.bag);
            Step { design: other.design.clone(), terms: carried.into_iter().collect() }
        } else {
            Step { design: design.clone(), terms: neighbours::of(worker, &mut self.steering, term) }
        }
    }

    /// Goes to the best plan of the step, if that scores no more than `to_beat`.
    fn take_best(&mut self, worker: &mut Worker, step: Step, mut to_beat: f64) {
        for term in step.terms {
            for plan in self.plans_of(worker, term, &step.design) {
                let score = self.score(&plan);
                if score <= to_beat {
                    to_beat = score;
                    self.now = plan;
                }
            }
        }
    }

    /// Most neighbours are worse, which a quick schedule is enough to show. The others are priced in
    /// full, and remembered.
    fn plans_of(
        &mut self,
        worker: &mut Worker,
        term: Term,
        design: &Arc<DesignPoint>,
    ) -> Vec<Entry> {
        let mut plans = worker.price(term.clone(), design, Depth::Quick(self.steering.policies));
        if !plans.first().is_some_and(|quick| self.is_worth_pricing(worker, quick)) {
            return plans;
        }

        let priced = worker.price(term, design, Depth::IfPromising);
        self.met.offer_all(&priced);

        let quick = &plans[0];
        if !self.met.covers(&quick.cost) && !worker.context().front.dominates(&quick.cost) {
            self.met.offer(quick);
        }
        plans.extend(priced);
        plans
    }

    fn is_worth_pricing(&self, worker: &mut Worker, quick: &Entry) -> bool {
        let Context { front, parameters, .. } = worker.context();
        let is_new = |cost: &Cost| !front.covers(cost) && !self.met.covers(cost);
        if is_new(&quick.cost) || self.score(quick) < self.score(&self.now) {
            return true;
        }

        worker.random().random_bool(parameters.curiosity)
            && (parameters.curiosity >= 1.0 || is_new(&hoped_for(quick.cost)))
    }
}
