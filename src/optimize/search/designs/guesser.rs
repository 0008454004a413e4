//! Sizes designs up by their parts alone, before any is packed.

use crate::base::sort::Sorted;
use crate::design::Assignment;
use crate::optimize::search::Random;
use crate::optimize::search::pareto::hypervolume::{self, Point};
use crate::optimize::search::pareto::nsga;
use crate::optimize::space::{Estimator, Guess, Space};

/// It also counts all the work of choosing designs.
pub struct Guesser {
    estimator: Estimator,
    weighs_compromises: bool,
    work: u64,
}

/// Designs, each with a guess at its costs.
#[derive(Default)]
pub struct Guessed {
    designs: Vec<Assignment>,
    guesses: Vec<Point>,
}

impl Guesser {
    pub fn new(weighs_compromises: bool) -> Self {
        Self { estimator: Estimator::default(), weighs_compromises, work: 0 }
    }

    /// Adds a design to `guessed`, if it can be made.
    pub fn guess(&mut self, space: &mut Space, choice: Assignment, guessed: &mut Guessed) {
        let Some([material, time, precision]) = self.estimator.guess(space, &choice) else {
            return;
        };
        let compromises = if self.weighs_compromises { space.judge.count(&choice) } else { 0 };
        guessed.guesses.push(hypervolume::point([material, time, precision, compromises.into()]));
        guessed.designs.push(choice);
    }

    /// A design near `start` whose guessed costs are low under `weights`.
    pub fn anneal(
        &mut self,
        space: &mut Space,
        start: &[u16],
        weights: Guess,
        heat: f64,
        steps: u64,
        random: &mut Random,
    ) -> Assignment {
        self.work += steps;
        self.estimator.anneal(space, start, weights, heat, steps, random)
    }

    pub fn spend(&mut self, work: u64) {
        self.work += work;
    }

    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }
}

impl Guessed {
    pub fn count(&self) -> usize {
        self.designs.len()
    }

    /// The indices of the designs, by the Pareto layers of their guesses.
    pub fn best_first(&self) -> impl Iterator<Item = usize> {
        let layers = nsga::layers(&self.guesses);
        (0..self.count()).stable_sorted_by_key(|&index| layers[index])
    }

    pub fn pick(&self, indices: impl Iterator<Item = usize>) -> Vec<Assignment> {
        indices.map(|index| self.designs[index].clone()).collect()
    }
}
