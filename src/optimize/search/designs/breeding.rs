//! Crosses and mutates the designs of good plans, and keeps the children whose parts promise most.

use itertools::Itertools;
use rand::RngExt;
use rustc_hash::FxHashSet;

use super::guesser::{Guessed, Guesser};
use super::mutation::Mutator;
use super::tried::TriedDesigns;
use crate::design::Assignment;
use crate::optimize::search::Random;
use crate::optimize::search::entry::Entry;
use crate::optimize::search::parameters::{CROSSOVER, MUTATION};
use crate::optimize::space::Space;

/// How many designs are bred for each that is tried, and how many tries each of those may take.
const BROOD: usize = 4;
const TRIES_A_CHILD: usize = 2;
/// One in so many is annealed from its mother, and not crossed.
const ODDS_OF_ANNEALING: usize = 8;
const HEAT: f64 = 0.01;
const STEPS_A_DECISION: u64 = 30;
const MOST_STEPS: u64 = 600;
/// The guess knows nothing of how parts fit their stock, so one in so many is taken on trust.
const ODDS_OF_TRUST: usize = 4;

pub struct Breeder<'a> {
    /// There must be some.
    pub parents: &'a [&'a Entry],
    pub mutator: &'a Mutator,
    pub tried: &'a TriedDesigns,
}

impl Breeder<'_> {
    /// Up to `count` designs that have not been tried.
    pub fn breed(
        &self,
        space: &mut Space,
        guesser: &mut Guesser,
        count: usize,
        random: &mut Random,
    ) -> Vec<Assignment> {
        let mut children = Guessed::default();
        let mut seen = FxHashSet::default();
        for attempt in 0..count * BROOD * TRIES_A_CHILD {
            let mother = self.any_parent(random);
            let father = self.any_parent(random);
            let child = if attempt < count.div_ceil(ODDS_OF_ANNEALING) {
                self.annealed(space, guesser, mother, random)
            } else {
                self.child(space, mother, father, random)
            };

            // Once for its bag, and once for the guess.
            guesser.spend(2 * space.work_a_design());
            if self.tried.identity_if_new(space, &child).is_some_and(|it| seen.insert(it)) {
                guesser.guess(space, child, &mut children);
            }
            if children.count() >= count * BROOD {
                break;
            }
        }

        let promising = children.best_first().take(count - count / ODDS_OF_TRUST);
        let on_trust = (0..children.count()).rev();
        children.pick(promising.chain(on_trust).unique().take(count))
    }

    fn any_parent(&self, random: &mut Random) -> &[u16] {
        &self.parents[random.random_range(0..self.parents.len())].design.choice
    }

    fn annealed(
        &self,
        space: &mut Space,
        guesser: &mut Guesser,
        mother: &[u16],
        random: &mut Random,
    ) -> Assignment {
        let weights = [(); 3].map(|()| random.random::<f64>().powi(2));
        let steps = (STEPS_A_DECISION * self.mutator.open_decisions() as u64).min(MOST_STEPS);
        guesser.anneal(space, mother, weights, HEAT, steps, random)
    }

    fn child(
        &self,
        space: &Space,
        mother: &[u16],
        father: &[u16],
        random: &mut Random,
    ) -> Assignment {
        let mut child = mother.to_vec();
        if self.mutator.change_evenly(space, &mut child, random) {
            return child;
        }

        if random.random_bool(CROSSOVER) {
            let [one, other] = [(); 2].map(|()| random.random_range(0..=child.len()));
            let stretch = one.min(other)..one.max(other);
            child[stretch.clone()].copy_from_slice(&father[stretch]);
        }
        if child == mother || random.random_bool(MUTATION) {
            self.mutator.mutate(space, &mut child, random);
        }
        child
    }
}
