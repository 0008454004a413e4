//! Of the designs that have one bag, prefers the one that gives up least, is quickest to put
//! together and is nearest as drawn.

use std::sync::Arc;

use itertools::Itertools;

use super::first::MOST_SAMPLES;
use crate::design::Assignment;
use crate::optimize::judgement::Judge;
use crate::optimize::search::entry;
use crate::optimize::space::{AssemblyTimes, Space};

/// Puts in place of each design the best with the same bag that can be found.
pub fn move_toward(space: &mut Space, choices: &mut [Assignment]) {
    let bags = choices.iter().map(|choice| space.fingerprint(choice)).collect_vec();
    if space.combinations(0..space.open.len()) > MOST_SAMPLES {
        choices.iter_mut().for_each(|choice| revert_joints(space, choice));
        return;
    }

    let ranking = Ranking::of(space);
    space.each_design(|other, bag| {
        for (choice, _) in choices.iter_mut().zip(&bags).filter(|(_, own)| **own == Some(bag)) {
            ranking.keep_nearer(choice, other);
        }
    });
}

/// What tells designs with one bag apart.
pub struct Ranking<'a> {
    judge: Arc<Judge<'a>>,
    assembly: Arc<AssemblyTimes<'a>>,
}

impl<'a> Ranking<'a> {
    pub fn of(space: &Space<'a>) -> Self {
        Self { judge: space.judge.clone(), assembly: space.assembly.clone() }
    }

    /// Puts `other` in place of `kept` if it is to be preferred.
    pub fn keep_nearer(&self, kept: &mut [u16], other: &[u16]) {
        let rank = |choice: &[u16]| {
            (self.judge.count(choice), self.assembly.of(choice), entry::changes(choice))
        };
        if rank(other) < rank(kept) {
            kept.copy_from_slice(other);
        }
    }
}

/// Takes each joint back to as drawn, alone or together with a neighbour, where the bag allows.
fn revert_joints(space: &mut Space, choice: &mut Assignment) {
    let before = choice.clone();
    for decision in 0..choice.len() {
        for partner in [decision].into_iter().chain(space.neighbours(decision)) {
            if choice[decision] != 0 && choice[partner] != 0 {
                space.revert_if_same_bag(choice, [decision, partner]);
            }
        }
    }

    Ranking::of(space).keep_nearer(choice, &before);
}
