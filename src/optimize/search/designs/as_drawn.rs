//! Of the designs that have one bag, prefers the one that gives up least and is nearest as drawn.

use itertools::Itertools;

use super::first::MOST_SAMPLES;
use crate::design::Assignment;
use crate::optimize::judgement::Judge;
use crate::optimize::search::entry;
use crate::optimize::space::Space;

/// Puts in place of each design the best with the same bag that can be found.
pub fn move_toward(space: &mut Space, choices: &mut [Assignment]) {
    let bags = choices.iter().map(|choice| space.fingerprint(choice)).collect_vec();
    if space.combinations(0..space.open.len()) > MOST_SAMPLES {
        choices.iter_mut().for_each(|choice| revert_joints(space, choice));
        return;
    }

    let judge = space.judge.clone();
    space.each_design(|other, bag| {
        for (choice, _) in choices.iter_mut().zip(&bags).filter(|(_, own)| **own == Some(bag)) {
            keep_nearer(&judge, choice, other);
        }
    });
}

/// Puts `other` in place of `kept` if it is to be preferred.
pub fn keep_nearer(judge: &Judge, kept: &mut [u16], other: &[u16]) {
    let rank = |choice: &[u16]| (judge.count(choice), entry::changes(choice));
    if rank(other) < rank(kept) {
        kept.copy_from_slice(other);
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

    if space.judge.count(choice) > space.judge.count(&before) {
        *choice = before;
    }
}
