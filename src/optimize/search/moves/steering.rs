//! What a walk is after.

use itertools::Itertools;
use rand::RngExt;

use super::reckoner::Reckoner;
use crate::base::units::{Cost, Objective};
use crate::optimize::schedule::Policies;
use crate::optimize::search::worker::Worker;

/// The chance that a walk from a compromised plan gives compromises no weight.
const HEEDLESS: f64 = 0.75;

/// Weights on the objectives, under which the start of a walk scores 1.
pub struct ObjectiveWeights(Vec<(Objective, f64)>);

/// What the moves of one walk go by, when they choose among layouts before any is scheduled.
pub struct Steering {
    pub weights: ObjectiveWeights,
    /// Those of the step in hand.
    pub policies: Policies,
    pub reckoner: Reckoner,
}

impl ObjectiveWeights {
    pub fn random(worker: &mut Worker, start: &Cost) -> Self {
        let front = worker.context().front;

        // A walk from a compromised plan is as a rule after the other costs, at any compromise.
        let is_heedless = front.fewest_compromises().is_some_and(|it| it < start.compromises)
            && worker.random().random_bool(HEEDLESS);
        let mut objectives = front.objectives().to_vec();
        objectives.retain(|&objective| !is_heedless || objective != Objective::Compromises);

        let weights = objectives.iter().map(|_| worker.exponential()).collect_vec();
        let sum: f64 = weights.iter().sum();
        let scaled = |(objective, weight): (Objective, f64)| {
            (objective, weight / sum / start.of(objective).max(1) as f64)
        };
        Self(objectives.into_iter().zip(weights).map(scaled).collect())
    }

    pub fn of(&self, objective: Objective) -> f64 {
        // Whatever is bought is wood too.
        let counts =
            |own| own == objective || (own == Objective::Wood && objective == Objective::Material);
        self.0.iter().filter(|(own, _)| counts(*own)).map(|(_, weight)| weight).sum()
    }

    /// Less is better.
    pub fn score(&self, cost: &Cost) -> f64 {
        self.0.iter().map(|&(objective, weight)| cost.of(objective) as f64 * weight).sum()
    }
}
