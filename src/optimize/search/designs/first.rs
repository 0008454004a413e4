//! The first designs, chosen before any has a plan.

use indexmap::IndexMap;
use itertools::Itertools;
use rand::seq::IndexedRandom;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::guesser::{Guessed, Guesser};
use super::{as_drawn, symmetry, tried};
use crate::base::units::Objective;
use crate::design::Assignment;
use crate::optimize::bag::Fingerprint;
use crate::optimize::search::Random;
use crate::optimize::search::parameters::Parameters;
use crate::optimize::space::{Guess, Space};

/// The work for sampling designs at the usual effort, and the fewest and the most that are sampled.
const SAMPLING_WORK: f64 = 20_000.0;
const FEWEST_SAMPLES: u64 = 16;
pub const MOST_SAMPLES: u64 = 100_000;
/// A design drawn at random is so many times the work of the next in order.
const RANDOM_DESIGN_WORK: u64 = 4;
/// A space with no more bags than this, at the usual effort, has them all tried.
const FEW_BAGS: f64 = 100.0;

/// How many uncompromised designs are tried first, for each of the other first designs.
const UNCOMPROMISED_FIRST: usize = 2;
/// How many are sampled for each that is tried.
const UNCOMPROMISED_SAMPLES: usize = 6;

/// Weights on material, time and precision, each alone and in mixes.
const WEIGHTINGS: [Guess; 6] = [
    [0.1, 1.0, 0.1],
    [0.1, 0.1, 1.0],
    [1.0, 0.1, 0.05],
    [1.0, 1.0, 1.0],
    [0.0, 1.0, 0.0],
    [1.0, 1.0, 0.0],
];
/// Of the annealing under each.
const HEAT: f64 = 0.02;
const STEPS_A_DECISION: u64 = 150;
const MOST_STEPS: u64 = 5_000;
const MOST_EFFORT: f64 = 4.0;

pub struct Sample {
    /// Those with the most equal parts first.
    pub designs: Vec<Assignment>,
    /// Whether they are all that are worth trying, and few enough to try.
    pub is_complete: bool,
}

/// Designs that differ in their bags, or in anything where stability counts.
pub fn sample(
    space: &mut Space,
    objectives: &[Objective],
    parameters: &Parameters,
    random: &mut Random,
) -> Sample {
    let affordable = (SAMPLING_WORK * parameters.effort) as u64 / space.work_a_design();
    let samples = affordable.clamp(FEWEST_SAMPLES, MOST_SAMPLES);
    let is_whole = space.combinations(0..space.open.len()) <= samples;

    let ranking = as_drawn::Ranking::of(space);
    let weighs_stability = objectives.contains(&Objective::Stability);
    let mut sampled: IndexMap<u64, Assignment, FxBuildHasher> = IndexMap::default();
    let mut keep = |choice: &[u16], bag: Fingerprint| {
        let key = if weighs_stability { tried::key_of(choice) } else { bag };
        let known = sampled.entry(key).or_insert_with(|| choice.to_vec());
        ranking.keep_nearer(known, choice);
    };

    if is_whole {
        space.each_design(&mut keep);
    } else {
        for _ in 0..samples / RANDOM_DESIGN_WORK {
            let choice = space
                .open
                .iter()
                .map(|options| *options.choose(random).unwrap_or(&0))
                .collect_vec();
            if let Some(bag) = space.fingerprint(&choice) {
                keep(&choice, bag);
            }
        }
    }

    let is_complete = is_whole && sampled.len() as f64 <= FEW_BAGS * parameters.effort;
    let kinds = |choice: &Assignment| space.bag(choice).map_or(usize::MAX, |bag| bag.len());
    Sample { designs: sampled.into_values().sorted_by_cached_key(kinds).collect(), is_complete }
}

/// Chance would seldom give an uncompromised design, so they are sampled on their own. Those whose
/// parts promise most come first.
pub fn uncompromised(
    space: &mut Space,
    guesser: &mut Guesser,
    parameters: &Parameters,
    random: &mut Random,
) -> Vec<Assignment> {
    let wanted = parameters.first_designs * UNCOMPROMISED_FIRST;
    let affordable = parameters.round_work / space.work_a_design();
    let samples = (wanted * UNCOMPROMISED_SAMPLES).min(affordable as usize).max(2);

    let mut bags = FxHashSet::default();
    let mut guessed = Guessed::default();
    for _ in 0..samples {
        let choice = symmetry::any_uncompromised(space, random);
        if space.fingerprint(&choice).is_some_and(|bag| bags.insert(bag)) {
            guesser.guess(space, choice, &mut guessed);
        }
    }
    guesser.spend(samples as u64 * space.work_a_design());

    guessed.pick(guessed.best_first().take(wanted))
}

/// A design for each weighting of the guessed costs, annealed from `start` and `others` in turn.
pub fn annealed(
    space: &mut Space,
    guesser: &mut Guesser,
    start: &[u16],
    others: &[Assignment],
    parameters: &Parameters,
    random: &mut Random,
) -> Vec<Assignment> {
    let usual_steps = (STEPS_A_DECISION * start.len() as u64).min(MOST_STEPS);
    let steps = (usual_steps as f64 * parameters.effort.min(MOST_EFFORT)) as u64;

    let starts = [start].into_iter().chain(others.iter().map(Vec::as_slice)).cycle();
    let runs = WEIGHTINGS.into_iter().zip(starts);
    runs.map(|(weights, start)| guesser.anneal(space, start, weights, HEAT, steps, random))
        .collect()
}
