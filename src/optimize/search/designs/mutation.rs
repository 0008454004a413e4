//! Random changes to a design.

use itertools::Itertools;
use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom};

use super::symmetry::{self, Allowed};
use crate::optimize::search::Random;
use crate::optimize::space::Space;

/// The chance that a change keeps mirror joints alike: to an uncompromised design, and to another.
const STAY_UNCOMPROMISED: f64 = 0.7;
const STAY_EVEN: f64 = 0.3;
/// The chances that a mutation goes on to another decision, and that this is a neighbouring one.
const GO_ON: f64 = 0.45;
const STAY_NEAR: f64 = 0.7;

pub struct Mutator {
    /// The decisions that have more than one option.
    open: Vec<usize>,
    weighs_compromises: bool,
}

impl Mutator {
    pub fn new(space: &Space, weighs_compromises: bool) -> Self {
        let open = space.open.iter().positions(|options| options.len() > 1).collect();
        Self { open, weighs_compromises }
    }

    pub fn open_decisions(&self) -> usize {
        self.open.len()
    }

    /// Changes one decision, and perhaps its neighbours, which often pay only when they change together.
    pub fn mutate(&self, space: &Space, choice: &mut [u16], random: &mut Random) {
        let mut next = self.open.choose(random).copied();
        while let Some(decision) = next {
            let others = space.open[decision].iter().filter(|&&option| option != choice[decision]);
            choice[decision] = others.copied().choose(random).unwrap_or(choice[decision]);
            if !random.random_bool(GO_ON) {
                break;
            }

            let near = space.neighbours(decision).choose(random).copied();
            let near = near.filter(|_| random.random_bool(STAY_NEAR));
            let anywhere = self.open.choose(random).copied();
            next = near.or(anywhere);
        }
    }

    /// Perhaps changes some joints together with their mirrors, and says whether it did.
    pub fn change_evenly(&self, space: &Space, choice: &mut [u16], random: &mut Random) -> bool {
        if !self.weighs_compromises {
            return false;
        }

        let (chance, usual) = match space.judge.count(choice) {
            0 => (STAY_UNCOMPROMISED, Allowed::Sound),
            _ => (STAY_EVEN, Allowed::Any),
        };
        if !random.random_bool(chance) {
            return false;
        }

        // Now and then, the step is to an even design that is weaker, or back from one.
        let allowed =
            *[usual, usual, Allowed::Any, Allowed::Sound].choose(random).unwrap_or(&usual);
        for _ in 0..random.random_range(1..=2) {
            symmetry::change_together(space, &self.open, choice, allowed, random);
        }
        true
    }
}
