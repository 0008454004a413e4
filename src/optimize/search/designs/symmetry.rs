//! Moves among designs that change mirror joints together. One joint at a time, a search would
//! have to cross lopsided designs to get from one even design to the next.

use itertools::Itertools;
use rand::seq::{IndexedRandom, SliceRandom};

use crate::base::sort::Sort;
use crate::design::Assignment;
use crate::optimize::search::Random;
use crate::optimize::space::Space;

/// Which options a move may take.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Allowed {
    Any,
    /// Those that make no joint weaker and split no part, where there are such.
    Sound,
}

fn options(space: &Space, decision: usize, allowed: Allowed) -> Vec<u16> {
    let open = &space.open[decision];
    let is_allowed = |&it: &u16| allowed == Allowed::Any || space.judge.is_sound(decision, it);
    let options = open.iter().copied().filter(is_allowed).collect_vec();
    if options.is_empty() { open.clone() } else { options }
}

/// Brings the mirrors of `lead` into line with it, changing no more than it must.
fn follow(space: &Space, choice: &mut [u16], lead: usize, allowed: Allowed, random: &mut Random) {
    let before = choice.to_vec();
    space.judge.match_up(choice, lead, |decision| {
        let mut options = options(space, decision, allowed);
        options.shuffle(random);
        options.stable_sort_by_key(|&option| option != before[decision]);
        options
    });
}

/// Gives one of the `open` decisions another option, and its mirrors with it.
pub fn change_together(
    space: &Space,
    open: &[usize],
    choice: &mut [u16],
    allowed: Allowed,
    random: &mut Random,
) {
    let others = |decision: usize| {
        let mut options = options(space, decision, allowed);
        options.retain(|&option| option != choice[decision]);
        Some((decision, options)).filter(|(_, options)| !options.is_empty())
    };
    let start = open.choose(random).map_or(0, |&first| open.partition_point(|&it| it < first));
    let mut in_turn = open[start..].iter().chain(&open[..start]).copied();
    let Some((lead, options)) = in_turn.find_map(others) else { return };

    choice[lead] = *options.choose(random).unwrap_or(&choice[lead]);
    follow(space, choice, lead, allowed, random);
}

/// The design with each family of joints made to match one of its own.
pub fn evened(space: &Space, choice: &[u16], allowed: Allowed, random: &mut Random) -> Assignment {
    let mut even = choice.to_vec();
    for family in space.judge.families() {
        let Some(&lead) = family.choose(random) else { continue };
        let own = options(space, lead, allowed);
        if !own.contains(&even[lead]) {
            even[lead] = *own.choose(random).unwrap_or(&even[lead]);
        }
        if family.len() > 1 {
            follow(space, &mut even, lead, allowed, random);
        }
    }
    even
}

/// A design with no compromise, as far as the space has one.
pub fn any_uncompromised(space: &Space, random: &mut Random) -> Assignment {
    let any = |decision| *options(space, decision, Allowed::Sound).choose(random).unwrap_or(&0);
    let choice = (0..space.open.len()).map(any).collect_vec();
    evened(space, &choice, Allowed::Sound, random)
}
