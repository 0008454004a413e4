//! The operations of an arrangement: which share a setting, which are ready, and which to do next.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::order::Order;
use super::pattern::Pattern;
use super::setups::Setups;
use super::way::{Phase, Station, Way};
use crate::base::units::Time;

/// An order, and how many pieces of stock follow it.
#[derive(Clone, Copy)]
pub struct Batch<'a> {
    pub order: &'a Order,
    pub copies: u32,
}

/// One operation of a batch, for all its copies.
#[derive(Clone, Copy, Debug)]
pub struct Entry<'a> {
    pub batch: usize,
    /// Where it is in the batch's order.
    pub operation: usize,
    pub way: &'a Way,
    pub copies: u32,
}

/// An entry's place in the forest of which waits for which.
#[derive(Clone, Copy, Default)]
struct Links {
    first_child: Option<u32>,
    next_sibling: Option<u32>,
}

/// The entries that share a setting and a distance.
#[derive(Default)]
struct Group {
    station: usize,
    ready: Vec<usize>,
    /// How many of its entries wait for an entry of another group.
    blocked: u32,
    /// How many pieces it cuts in all.
    pieces: u32,
    /// Whether its cuts must all be made at one setting of a stop or a fence.
    must_match: bool,
}

/// Whether a group that has ready entries can be done for good, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Readiness {
    Whole,
    /// Some of its entries would be left for later.
    Partial,
    /// Those left for later would need the stop or the fence set a second time.
    Unmatched,
}

impl Readiness {
    const ALL: [Self; 3] = [Self::Whole, Self::Partial, Self::Unmatched];
}

impl Group {
    fn readiness(&self) -> Readiness {
        match self.blocked {
            0 => Readiness::Whole,
            _ if self.must_match => Readiness::Unmatched,
            _ => Readiness::Partial,
        }
    }
}

/// The groups with ready entries at one station, by their readiness.
#[derive(Default)]
struct Queue {
    station: Station,
    groups: [BinaryHeap<Reverse<usize>>; 3],
    blocked: u32,
}

/// What is against doing a group next, the weightiest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    phase: Phase,
    is_unmatched: bool,
    changeover: Time,
    readiness: Readiness,
    is_elsewhere: bool,
    must_come_back: bool,
    group: usize,
}

pub struct Agenda<'a> {
    entries: Vec<Entry<'a>>,
    group_of: Vec<usize>,
    links: Vec<Links>,
    groups: Vec<Group>,
    queues: Vec<Queue>,
    at_station: Option<usize>,
}

impl<'a> Batch<'a> {
    /// The batches of an arrangement, given the order of each of its patterns.
    pub fn all(orders: &'a [Arc<Order>], arrangement: &[(&Pattern, u32)]) -> Vec<Self> {
        orders.iter().zip(arrangement).map(|(order, &(_, copies))| Self { order, copies }).collect()
    }
}

impl<'a> Agenda<'a> {
    /// With `matches_cuts`, equal cuts are to be made at one setting where a guide can repeat them.
    pub fn new(batches: &[Batch<'a>], matches_cuts: bool) -> Self {
        let count = batches.iter().map(|batch| batch.order.operations.len()).sum();
        let mut entries = Vec::with_capacity(count);
        let mut parents = Vec::with_capacity(count);
        for (batch, &Batch { order, copies }) in batches.iter().enumerate() {
            let first = entries.len();
            for (index, operation) in order.operations.iter().enumerate() {
                entries.push(Entry { batch, operation: index, way: &operation.way, copies });
                parents.push(operation.after.map(|after| first + after as usize));
            }
        }

        let mut agenda = Self {
            entries,
            group_of: vec![0; count],
            links: vec![Links::default(); count],
            groups: Vec::new(),
            queues: Vec::new(),
            at_station: None,
        };
        agenda.form_groups(matches_cuts);
        agenda.link(&parents);

        (0..count).filter(|&entry| parents[entry].is_none()).for_each(|root| agenda.release(root));
        agenda
    }

    fn form_groups(&mut self, matches_cuts: bool) {
        let entries = &self.entries;
        let key = |&entry: &usize| {
            let way: &Way = entries[entry].way;
            (&way.station, way.distance, way.gauge)
        };
        let mut sorted: Vec<usize> = (0..entries.len()).collect();
        sorted.sort_unstable_by_key(key);

        for alike in sorted.chunk_by(|a, b| key(a) == key(b)) {
            let &Way { station, gauge, .. } = entries[alike[0]].way;
            if self.queues.last().is_none_or(|queue| queue.station != station) {
                self.queues.push(Queue { station, ..Queue::default() });
            }

            alike.iter().for_each(|&entry| self.group_of[entry] = self.groups.len());
            let pieces = alike.iter().map(|&entry| entries[entry].copies).sum();
            let must_match = matches_cuts && gauge.can_repeat() && pieces > 1;
            self.groups.push(Group {
                station: self.queues.len() - 1,
                pieces,
                must_match,
                ..Group::default()
            });
        }
    }

    /// Links each entry to the one that it waits for, and counts those that are blocked.
    fn link(&mut self, parents: &[Option<usize>]) {
        for (entry, &parent) in parents.iter().enumerate().rev() {
            if let Some(parent) = parent {
                self.links[entry].next_sibling =
                    self.links[parent].first_child.replace(entry as u32);
            }

            if parent.is_none_or(|parent| self.group_of[parent] != self.group_of[entry]) {
                let group = &mut self.groups[self.group_of[entry]];
                group.blocked += 1;
                self.queues[group.station].blocked += 1;
            }
        }
    }

    fn release(&mut self, entry: usize) {
        let index = self.group_of[entry];
        let group = &mut self.groups[index];
        let queue = &mut self.queues[group.station];
        group.ready.push(entry);
        group.blocked -= 1;
        queue.blocked -= 1;

        if group.blocked == 0 || group.ready.len() == 1 {
            queue.groups[group.readiness() as usize].push(Reverse(index));
        }
    }

    pub fn entries(&self) -> &[Entry<'a>] {
        &self.entries
    }

    /// The group that needs the least change of angles, and of those one that can be done for good.
    /// Cuts that must match are begun only when all are ready, if there is any other work.
    pub fn next_group(&mut self, setups: &Setups) -> Option<usize> {
        let ranks = self.queues.iter_mut().enumerate().filter_map(|(index, queue)| {
            let (readiness, group) = queue.head(&self.groups)?;
            Some(Rank {
                phase: queue.station.phase,
                is_unmatched: readiness == Readiness::Unmatched,
                changeover: setups.time_to(queue.station),
                readiness,
                is_elsewhere: self.at_station != Some(index),
                must_come_back: queue.blocked > 0,
                group,
            })
        });
        ranks.min().map(|rank| rank.group)
    }

    /// Goes to a group's station, and gives its entries that are ready.
    pub fn begin(&mut self, group: usize) -> Vec<usize> {
        self.at_station = Some(self.groups[group].station);
        std::mem::take(&mut self.groups[group].ready)
    }

    /// Frees the entries that waited for this one. Those of its own group go to `ready`.
    pub fn finish(&mut self, entry: usize, ready: &mut Vec<usize>) {
        let mut next = self.links[entry].first_child;
        while let Some(child) = next.map(|child| child as usize) {
            if self.group_of[child] == self.group_of[entry] {
                ready.push(child);
            } else {
                self.release(child);
            }
            next = self.links[child].next_sibling;
        }
    }

    /// Whether a run of a group needs a guide for its cuts to match: one stack of them all does not.
    pub fn needs_guide(&self, group: usize, steps: i64, pieces: u32) -> bool {
        let group = &self.groups[group];
        group.must_match && !(steps == 1 && pieces == group.pieces)
    }

    pub fn is_done(&self) -> bool {
        self.groups.iter().all(|group| group.blocked == 0 && group.ready.is_empty())
    }
}

impl Queue {
    /// The first of its readiest groups.
    fn head(&mut self, groups: &[Group]) -> Option<(Readiness, usize)> {
        Readiness::ALL.into_iter().zip(&mut self.groups).find_map(|(readiness, heap)| {
            while heap.peek().is_some_and(|&Reverse(group)| groups[group].ready.is_empty()) {
                heap.pop();
            }
            heap.peek().map(|&Reverse(group)| (readiness, group))
        })
    }
}
