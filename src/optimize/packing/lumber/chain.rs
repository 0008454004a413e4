//! The order and flips in which slanted ends nest the most.

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::ends::{EndId, Ends, SQUARE};
use super::work;
use crate::base::units::Length;
use crate::optimize::packing::meter::Meter;

/// An index into the families of [`Chains`]. Items of one family differ only in length.
pub type FamilyId = usize;

/// The family with two square ends.
pub const PLAIN: FamilyId = 0;

/// Slanted families and how many of each, in ascending order.
pub type Members = SmallVec<[(FamilyId, u32); 4]>;

/// The most table entries that an exact order may take.
const MOST_ENTRIES: usize = 300_000;
const MOST_REMEMBERED: usize = 100_000;

/// How much shorter a chain is than the same items with a kerf between their bounding boxes.
#[derive(Clone, Copy)]
pub struct Nest {
    pub saving: Length,
    /// Whether no order saves more.
    pub is_best: bool,
}

/// A member of a family, with its start and its end as it lies.
#[derive(Clone, Copy)]
pub struct Link {
    pub family: FamilyId,
    pub ends: [EndId; 2],
    /// Where the family is in the [`Members`].
    member: usize,
}

/// What an order gains, the weightiest first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    saving: Length,
    shared_cuts: u32,
    like_neighbours: u32,
}

impl std::ops::Add for Merit {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self {
            saving: self.saving + other.saving,
            shared_cuts: self.shared_cuts + other.shared_cuts,
            like_neighbours: self.like_neighbours + other.like_neighbours,
        }
    }
}

pub struct Chains {
    pub ends: Ends,
    /// For each family, the pairs of ends that its turns give.
    families: Vec<Vec<[EndId; 2]>>,
    kerf: Length,
    known: RefCell<FxHashMap<Members, Nest>>,
}

/// Every link that some members can be, and the merit of each after each.
struct Table<'a> {
    members: &'a Members,
    links: Vec<Link>,
    merits: Vec<Merit>,
}

impl Chains {
    pub fn new(ends: Ends, families: Vec<Vec<[EndId; 2]>>, kerf: Length) -> Self {
        Self { ends, families, kerf, known: RefCell::default() }
    }

    pub fn nest(&self, members: &Members, meter: &Meter) -> Nest {
        meter.spend(work::look_up_nest(members.len()));
        if let Some(&nest) = self.known.borrow().get(members) {
            return nest;
        }

        let (_, nest) = self.order(members, meter);
        let mut known = self.known.borrow_mut();
        if known.len() >= MOST_REMEMBERED {
            known.clear();
        }

        known.insert(members.clone(), nest);
        nest
    }

    /// The best order to be found: exact by dynamic programming where the members are few.
    pub fn order(&self, members: &Members, meter: &Meter) -> (Vec<Link>, Nest) {
        let links = members.iter().enumerate().flat_map(|(member, &(family, _))| {
            self.families[family].iter().map(move |&ends| Link { family, ends, member })
        });
        let links: Vec<Link> = links.collect();

        let merit = |(before, after): (&Link, &Link)| {
            let meeting = self.ends.meeting(before.ends[1], after.ends[0]);
            let alike = before.family == after.family;
            Merit {
                saving: self.kerf - meeting.gap,
                shared_cuts: meeting.shared.into(),
                like_neighbours: alike.into(),
            }
        };

        let merits: Vec<Merit> = itertools::iproduct!(&links, &links).map(merit).collect();
        meter.spend(work::meet_ends(merits.len()));
        let table = Table { members, links, merits };
        let states = members.iter().try_fold(1usize, |states, &(_, count)| {
            let states = states.checked_mul(count as usize + 1)?;
            (states.checked_mul(table.merits.len())? <= MOST_ENTRIES).then_some(states)
        });
        let (merit, order) = match states {
            Some(states) => table.exact(states, meter),
            None => table.greedy(meter),
        };
        let order = order.into_iter().map(|link| table.links[link]).collect();
        (order, Nest { saving: merit.saving, is_best: states.is_some() })
    }
}

impl Table<'_> {
    /// The merit of `link` after `before`, or after the square end of the board.
    fn merit(&self, before: Option<usize>, link: usize) -> Merit {
        match before {
            Some(before) => self.merits[before * self.links.len() + link],
            None => Merit {
                shared_cuts: (self.links[link].ends[0] == SQUARE).into(),
                ..Merit::default()
            },
        }
    }

    fn exact(&self, states: usize, meter: &Meter) -> (Merit, Vec<usize>) {
        let width = self.links.len();
        meter.spend(work::order_exactly(states, width));
        let mut strides = vec![1];
        for (member, &(_, count)) in self.members.iter().enumerate() {
            strides.push(strides[member] * (count as usize + 1));
        }

        // For each count of members used and last link: the best merit, and the link before.
        let mut best: Vec<Option<(Merit, Option<usize>)>> = vec![None; states * width];
        for state in 1..states {
            for (link, &Link { member, .. }) in self.links.iter().enumerate() {
                if state % strides[member + 1] < strides[member] {
                    continue;
                }
                let rest = state - strides[member];
                let mut found = (rest == 0).then(|| (self.merit(None, link), None));
                for (before, entry) in best[rest * width..][..width].iter().enumerate() {
                    let Some((merit, _)) = *entry else { continue };
                    let merit = merit + self.merit(Some(before), link);
                    if found.is_none_or(|(most, _)| merit > most) {
                        found = Some((merit, Some(before)));
                    }
                }
                best[state * width + link] = found;
            }
        }

        let mut state = states - 1;
        let merit_of =
            |state: usize, link: usize| best[state * width + link].map(|(merit, _)| merit);
        let mut last = (0..width).rev().max_by_key(|&link| merit_of(state, link));
        let merit = last.and_then(|link| merit_of(state, link)).unwrap_or_default();

        let mut order = Vec::new();
        while let Some(link) = last {
            order.push(link);
            last = best[state * width + link].and_then(|(_, before)| before);
            state -= strides[self.links[link].member];
        }

        order.reverse();
        (merit, order)
    }

    /// The best of several walks that each take the link that nests most with the one before.
    fn greedy(&self, meter: &Meter) -> (Merit, Vec<usize>) {
        const WALKS: usize = 12;
        let width = self.links.len();
        let walk = |first: usize| {
            let mut left: Vec<u32> = self.members.iter().map(|&(_, count)| count).collect();
            let mut merit = Merit::default();
            let mut order = Vec::new();
            let mut next = Some(first);
            while let Some(link) = next {
                merit = merit + self.merit(order.last().copied(), link);
                order.push(link);
                left[self.links[link].member] -= 1;
                let open = (0..width).rev().filter(|&after| left[self.links[after].member] > 0);
                next = open.max_by_key(|&after| self.merit(Some(link), after));
            }
            meter.spend(work::order_greedily(width, order.len()));
            (merit, order)
        };

        let firsts = (0..width).step_by(width.div_ceil(WALKS));
        firsts.map(walk).max_by_key(|(merit, _)| *merit).unwrap_or_default()
    }
}
