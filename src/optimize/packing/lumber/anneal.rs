//! Squeezing pieces into boards already chosen, by annealing their places and the joints together.

use std::ops::Range;

use rand::{Rng, RngExt};

use super::job::{KindId, LumberJob, Packing, Pieces, piece_count};
use super::loading::Loading;
use super::space::DesignSpace;
use super::work;
use crate::base::units::Length;
use crate::design::Assignment;
use crate::optimize::packing::Random;
use crate::optimize::packing::counts::one_by_one;
use crate::optimize::packing::meter::Ticks;

/// Past this many pieces, counts are better kept as counts.
const MOST_SLOTS: usize = 20_000;
const MOVES_AT_ONE_HEAT: usize = 64;
/// How many more pieces go with one that is moved, and how many come back, in due proportion.
const EXCHANGES: [(usize, usize); 8] =
    [(0, 0), (0, 1), (0, 1), (0, 1), (0, 1), (0, 2), (1, 1), (1, 2)];

struct Annealer<'a> {
    job: &'a LumberJob<'a>,
    space: &'a DesignSpace,
    loading: Loading<'a>,
    choice: Assignment,
    /// For each part of the space.
    slots_of: Vec<Range<usize>>,
    /// For each slot that is a part's.
    part_of: Vec<usize>,
}

/// A design, sought from `choice`, packed in no more than `purchase`.
pub fn squeeze(
    job: &LumberJob,
    space: &DesignSpace,
    (choice, hint): (&[u16], &Packing),
    purchase: &[u32],
    until: Ticks,
    random: &mut Random,
) -> Option<(Assignment, Packing)> {
    let most = space
        .parts
        .iter()
        .map(|part| part.forms.iter().flatten().map(|form| piece_count(form)).max());
    let most = most.collect::<Option<Vec<usize>>>()?;
    if most.iter().sum::<usize>() + piece_count(&space.fixed) > MOST_SLOTS {
        return None;
    }

    let mut kinds = Vec::new();
    let mut slots_of = Vec::new();
    let mut part_of = Vec::new();
    for (index, (part, most)) in space.parts.iter().zip(most).enumerate() {
        slots_of.push(kinds.len()..kinds.len() + most);
        kinds.extend(slot_kinds(part.form(choice)?).take(most));
        part_of.resize(kinds.len(), index);
    }

    kinds.extend(slot_kinds(&space.fixed).take(piece_count(&space.fixed)));
    let loading = Loading::new(job, &kinds, purchase, hint)?;
    let mut annealer = Annealer { job, space, loading, choice: choice.to_vec(), slots_of, part_of };
    annealer.run(until, random);
    let packing = annealer.loading.overfull.is_empty().then(|| annealer.loading.packing())??;
    Some((annealer.choice, packing))
}

/// The kind of each piece, and then none for ever.
fn slot_kinds(pieces: &Pieces) -> impl Iterator<Item = Option<KindId>> + '_ {
    one_by_one(pieces).map(Some).chain(std::iter::repeat(None))
}

fn below(count: usize, random: &mut Random) -> usize {
    ((u64::from(random.next_u32()) * count as u64) >> 32) as usize
}

impl Annealer<'_> {
    /// Cools again and again, each time more slowly, until no board is overfull.
    fn run(&mut self, until: Ticks, random: &mut Random) {
        let kinds = self.loading.slots.iter().filter_map(|slot| slot.kind);
        let total: f64 = kinds.map(|kind| self.job.kinds[kind].length.to_nm()).sum();
        let count = self.loading.slots.len() as f64;

        // The more pieces there are, the nearer in length is one to swap with.
        let scale = total / count / count;
        let mut heats = 8.0 + count / 4.0;
        loop {
            let mut heat = scale * random.random_range(0.05..0.2);
            let cooling = libm::pow(0.25, 1.0 / heats);
            for _ in 0..heats as usize {
                for _ in 0..MOVES_AT_ONE_HEAT {
                    if self.loading.overfull.is_empty() {
                        return;
                    }
                    // Each halving of the odds allows as much again.
                    let halvings =
                        f64::from(random.next_u32().leading_zeros()) + random.random::<f64>();
                    self.step(Length((heat * halvings) as i64), random);
                }
                if self.job.meter.past(until) {
                    return;
                }
                heat *= cooling;
            }

            heats *= 1.5;
        }
    }

    /// Tries one move. Half of them start from a piece on an overfull board.
    fn step(&mut self, allowed: Length, random: &mut Random) {
        let Loading { bins, slots, overfull, .. } = &self.loading;
        let slot = if random.random() {
            let crowded = &bins[overfull[below(overfull.len(), random)]].slots;
            crowded[below(crowded.len(), random)]
        } else {
            below(slots.len(), random)
        };

        if slot >= self.part_of.len() || below(3, random) > 0 {
            self.exchange(slot, random);
            self.loading.settle(allowed);
            return;
        }

        let scope = &self.space.parts[self.part_of[slot]].scope.strides;
        let (decision, _) = scope[below(scope.len(), random)];
        let before = self.choice[decision];
        let is_possible = self.decide(decision, random);
        if below(4, random) == 0 {
            self.exchange(slot, random);
        }
        if !is_possible || !self.loading.settle(allowed) {
            self.loading.withdraw();
            self.choice[decision] = before;
        }
    }

    /// Proposes another option of a decision, and says whether its parts can be made so.
    fn decide(&mut self, decision: usize, random: &mut Random) -> bool {
        let space = self.space;
        let options = usize::from(space.options[decision]);
        let option =
            (usize::from(self.choice[decision]) + 1 + below(options - 1, random)) % options;
        self.choice[decision] = option as u16;
        self.job.meter.spend(work::change_decision(space.touched[decision].len()));

        for &part in &space.touched[decision] {
            let Some(form) = space.parts[part].form(&self.choice) else { return false };
            for (slot, kind) in self.slots_of[part].clone().zip(slot_kinds(form)) {
                if kind != self.loading.slots[slot].kind {
                    self.loading.propose(slot, |slot| slot.kind = kind);
                }
            }
        }
        true
    }

    /// Proposes to move a piece to another bin, perhaps with a second, and up to two back.
    fn exchange(&mut self, slot: usize, random: &mut Random) {
        let from = self.loading.slots[slot].bin;
        let to = below(self.loading.bins.len(), random);
        let (more, back) = EXCHANGES[below(EXCHANGES.len(), random)];
        self.loading.propose(slot, |slot| slot.bin = to);

        for (bin, other, count) in [(from, to, more), (to, from, back)] {
            for _ in 0..count {
                let slots = &self.loading.bins[bin].slots;
                if let Some(&slot) = slots.get(below(slots.len(), random)) {
                    self.loading.propose(slot, |slot| slot.bin = other);
                }
            }
        }
    }
}
