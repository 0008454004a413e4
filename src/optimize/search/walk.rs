//! A walk from one plan through its neighbouring arrangements, in search of better ones.

use std::sync::Arc;

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::front::{Entry, Front, Variant};
use super::worker::{Context, Job, Worker};
use crate::base::units::{Cost, Objective};
use crate::optimize::bop::Term;
use crate::optimize::packing::Bag;

/// How much better a new design's first plan is expected to get, in hundredths.
const ROOM_TO_IMPROVE: i64 = 6;
/// How much worse a step may be, as a share of the score: on average, and when packed afresh.
const HEAT: f64 = 0.01;
const LEAP: f64 = 0.1;
/// The chances that a walk starts from a fresh packing, and that a step changes policy or design.
const START_AFRESH: f64 = 0.3;
const SWITCH_POLICY: f64 = 0.1;
const CHANGE_DESIGN: f64 = 0.25;
/// The chance that a walk from a compromised plan gives compromises no weight.
const HEEDLESS: f64 = 0.75;

/// `cost` with time and precision as they might be after more work.
pub fn hoped_for(cost: Cost) -> Cost {
    Cost {
        time: cost.time / 100 * (100 - ROOM_TO_IMPROVE),
        precision: cost.precision / 100 * (100 - ROOM_TO_IMPROVE),
        ..cost
    }
}

/// A design that a walk may step to.
pub type Neighbour = (Arc<Variant>, Bag);

/// Weights on the objectives, under which the start of a walk scores 1.
#[derive(Clone, Default)]
pub struct Leaning(Vec<(Objective, f64)>);

impl Leaning {
    pub fn weight(&self, objective: Objective) -> f64 {
        // Whatever is bought is wood too.
        let counts =
            |own| own == objective || (own, objective) == (Objective::Wood, Objective::Material);
        self.0.iter().filter(|(own, _)| counts(*own)).map(|(_, weight)| weight).sum()
    }

    fn score(&self, entry: &Entry) -> f64 {
        self.0.iter().map(|&(objective, weight)| entry.cost.of(objective) as f64 * weight).sum()
    }
}

impl Worker<'_> {
    pub(super) fn exponential(&mut self) -> f64 {
        -libm::log(1.0 - self.random.random::<f64>())
    }

    fn leaning(&mut self, start: &Cost) -> Leaning {
        // A walk from a compromised plan is as a rule after the other costs, at any compromise.
        let is_heedless = start.compromises > 0
            && self.context.front.fewest_compromises().is_some_and(|it| it < start.compromises)
            && self.random.random_bool(HEEDLESS);
        let mut objectives = self.context.front.objectives.clone();
        objectives.retain(|&objective| !is_heedless || objective != Objective::Compromises);
        let weights: Vec<f64> = objectives.iter().map(|_| self.exponential()).collect();
        let sum: f64 = weights.iter().sum();
        let scaled = |(&objective, weight): (&Objective, f64)| {
            (objective, weight / sum / start.of(objective).max(1) as f64)
        };
        Leaning(objectives.iter().zip(weights).map(scaled).collect())
    }

    /// Anneals from the first of `start` under random weights. Gives the plans that nothing else it met beats.
    pub(super) fn deepen(
        &mut self,
        start: Vec<Entry>,
        nearby: &[Neighbour],
        work: u64,
    ) -> Vec<Entry> {
        let Context { front, parameters, watcher, .. } = self.context;
        let limit = self.outcome.work + work;
        let mut met = Front::new(&front.objectives);
        start.iter().for_each(|entry| met.offer(entry));
        let Some(mut now) = start.into_iter().next() else { return Vec::new() };
        let leaning = self.leaning(&now.cost);
        self.leaning = leaning.clone();
        let heat = HEAT * self.exponential();
        let curiosity = parameters.curiosity;

        let mut afresh = self.random.random_bool(START_AFRESH);
        while self.outcome.work < limit
            && self.outcome.scheduled < parameters.arrangements
            && !watcher.halted()
        {
            self.outcome.work += 1;
            self.policies = now.schedule.policies;
            if self.random.random_bool(SWITCH_POLICY) {
                self.policies = self.scheduler().other_policies(
                    &now.term.patterns(),
                    self.policies,
                    &mut self.random,
                );
            }

            let mut design = now.design.clone();
            let terms = match nearby.choose(&mut self.random) {
                _ if afresh => self.lined_up(&now.term),
                Some((other, bag))
                    if other.bag != design.bag && self.random.random_bool(CHANGE_DESIGN) =>
                {
                    design = other.clone();
                    self.grafted(&now.term, bag).into_iter().collect()
                }
                _ => self.neighbours(&now.term),
            };

            let cooled = limit.saturating_sub(self.outcome.work) as f64 / work as f64;
            let mut to_beat = leaning.score(&now) + heat * cooled * self.exponential();
            if std::mem::take(&mut afresh) {
                to_beat += LEAP;
            }

            for term in terms {
                // Most neighbours are worse, which the policies in hand are enough to show.
                let glimpsed = self.glimpse(Arc::new(term.clone()), &design);
                let is_new = |cost: &Cost| !front.covers(cost) && !met.covers(cost);
                let is_worth_pricing = glimpsed.as_ref().is_some_and(|entry| {
                    is_new(&entry.cost)
                        || leaning.score(entry) < leaning.score(&now)
                        || (self.random.random_bool(curiosity)
                            && (curiosity >= 1.0 || is_new(&hoped_for(entry.cost))))
                });

                let priced = if is_worth_pricing { self.price(term, &design) } else { Vec::new() };
                priced.iter().for_each(|entry| met.offer(entry));
                for entry in glimpsed.into_iter().chain(priced) {
                    if is_worth_pricing && !met.covers(&entry.cost) && !front.dominates(&entry.cost)
                    {
                        met.offer(&entry);
                    }
                    if leaning.score(&entry) <= to_beat {
                        to_beat = leaning.score(&entry);
                        now = entry;
                    }
                }
            }
        }

        self.outcome.shortage = None;
        met.entries
    }

    /// The term with one of its materials packed afresh, so that equal cuts line up.
    fn lined_up(&mut self, term: &Term) -> Vec<Term> {
        let Context { space, parameters, .. } = self.context;
        let Some(material) = self.material_to_change(term) else { return Vec::new() };
        let (own, rest) = term.split(material);
        let bag = own.bag();
        let kerf = space.stock.kerfs(material)[0];
        let work = 2 * parameters.glance(bag.len());
        let job = Job { material, bag: &bag, kerf, rest: &rest, work };
        self.aligned(job, 4).into_iter().map(|term| term.and(&rest)).collect()
    }
}
