//! Squeezing pieces into boards already chosen, by annealing their places and the joints together.

use std::ops::Range;

use itertools::Itertools;
use rand::{Rng, RngExt};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::job::{Job, KindId, Packing, Pieces, piece_count};
use super::loading::{Loading, Slot};
use super::meter::Ticks;
use super::space::Space;
use crate::design::Choice;
use crate::units::Length;

/// Past this many pieces, counts are better kept as counts.
const MOST_SLOTS: usize = 20_000;
const MOVES_AT_ONE_HEAT: usize = 64;

struct Annealer<'a> {
    job: &'a Job<'a>,
    space: &'a Space,
    loading: Loading<'a>,
    choice: Choice,
    /// For each part of the space.
    slots_of: Vec<Range<usize>>,
    /// For each slot that is a part's.
    part_of: Vec<usize>,
    overfull: Vec<usize>,
    /// The slots that the move under way has changed, as they were.
    changed: Vec<(usize, Slot)>,
    weighed: Vec<(usize, Length)>,
}

/// A design, sought from `choice`, packed in no more than `purchase`.
pub fn squeeze(
    job: &Job,
    space: &Space,
    (choice, hint): (&[u16], &Packing),
    purchase: &[u32],
    until: Ticks,
    random: &mut Random,
) -> Option<(Choice, Packing)> {
    let most = space
        .parts
        .iter()
        .map(|part| part.forms.iter().flatten().map(|form| piece_count(form)).max());
    let most = most.collect::<Option<Vec<usize>>>()?;
    if most.iter().sum::<usize>() + piece_count(&space.fixed) > MOST_SLOTS {
        return None;
    }
    let (mut kinds, mut slots_of, mut part_of) = (Vec::new(), Vec::new(), Vec::new());
    for (index, (part, most)) in space.parts.iter().zip(most).enumerate() {
        slots_of.push(kinds.len()..kinds.len() + most);
        kinds.extend(one_by_one(part.form(choice)?).take(most));
        part_of.resize(kinds.len(), index);
    }
    kinds.extend(one_by_one(&space.fixed).take(piece_count(&space.fixed)));
    let loading = Loading::new(job, &kinds, purchase, hint)?;
    let overfull = loading.bins.iter().positions(|bin| bin.excess > Length::ZERO).collect();
    let (changed, weighed, choice) = (Vec::new(), Vec::new(), choice.to_vec());
    let mut annealer =
        Annealer { job, space, loading, choice, slots_of, part_of, overfull, changed, weighed };
    annealer.run(until, random);
    let packing = annealer.overfull.is_empty().then(|| annealer.loading.packing())??;
    Some((annealer.choice, packing))
}

/// The kind of each piece, and then none for ever.
fn one_by_one(pieces: &Pieces) -> impl Iterator<Item = Option<KindId>> + '_ {
    let kinds =
        pieces.iter().flat_map(|&(kind, count)| std::iter::repeat_n(Some(kind), count as usize));
    kinds.chain(std::iter::repeat(None))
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
            let (mut heat, cooling) = (scale * 0.5, libm::pow(0.05, 1.0 / heats));
            for _ in 0..heats as usize {
                for _ in 0..MOVES_AT_ONE_HEAT {
                    if self.overfull.is_empty() {
                        return;
                    }
                    self.step(heat, random);
                }
                if self.job.meter.past(until) {
                    return;
                }
                heat *= cooling;
            }
            heats *= 1.3;
        }
    }

    fn step(&mut self, heat: f64, random: &mut Random) {
        let slots = self.loading.slots.len();
        let slot = if random.random() {
            let crowded =
                &self.loading.bins[self.overfull[below(self.overfull.len(), random)]].slots;
            crowded[below(crowded.len(), random)]
        } else {
            below(slots, random)
        };
        let mut decided = None;
        let mut is_possible = true;
        if slot < self.part_of.len() && below(3, random) == 0 {
            let scope = &self.space.parts[self.part_of[slot]].scope.0;
            let decision = scope[below(scope.len(), random)].0;
            decided = Some((decision, self.choice[decision]));
            is_possible = self.decide(decision, random);
        }
        if decided.is_none() || below(4, random) == 0 {
            self.exchange(slot, random);
        }
        let allowed = -heat * libm::logf(random.random()) as f64;
        self.job.meter.spend(30 + 25 * self.changed.len());
        if is_possible && self.worsening().to_nm() <= allowed {
            for &(bin, excess) in &self.weighed {
                let before = std::mem::replace(&mut self.loading.bins[bin].excess, excess);
                match (before > Length::ZERO, excess > Length::ZERO) {
                    (false, true) => self.overfull.push(bin),
                    (true, false) => self.overfull.retain(|&other| other != bin),
                    _ => {}
                }
            }
            self.changed.clear();
            return;
        }
        while let Some((slot, before)) = self.changed.pop() {
            self.loading.set(slot, before);
        }
        if let Some((decision, option)) = decided {
            self.choice[decision] = option;
        }
    }

    fn change(&mut self, slot: usize, to: Slot) {
        self.changed.push((slot, self.loading.set(slot, to)));
    }

    /// Takes another option of a decision, and says whether its parts can be made so.
    fn decide(&mut self, decision: usize, random: &mut Random) -> bool {
        let space = self.space;
        let options = usize::from(space.options[decision]);
        let option =
            (usize::from(self.choice[decision]) + 1 + below(options - 1, random)) % options;
        self.choice[decision] = option as u16;
        for &part in &space.touched[decision] {
            let Some(form) = space.parts[part].form(&self.choice) else { return false };
            for (slot, kind) in self.slots_of[part].clone().zip(one_by_one(form)) {
                if kind != self.loading.slots[slot].kind {
                    self.change(slot, Slot { kind, ..self.loading.slots[slot] });
                }
            }
        }
        true
    }

    /// Moves a piece to another bin, and none, one or two back, perhaps with a second piece.
    fn exchange(&mut self, slot: usize, random: &mut Random) {
        let (from, to) = (self.loading.slots[slot].bin, below(self.loading.bins.len(), random));
        if from == to {
            return;
        }
        let (more, back) =
            [(0, 0), (0, 1), (0, 1), (0, 1), (0, 1), (0, 2), (1, 1), (1, 2)][below(8, random)];
        let there = self.loading.bins[to].slots.len();
        self.change(slot, Slot { bin: to, ..self.loading.slots[slot] });
        for (bin, other, count, among) in [(from, to, more, usize::MAX), (to, from, back, there)] {
            for _ in 0..count {
                let slots = &self.loading.bins[bin].slots;
                if let Some(&slot) = slots.get(below(slots.len().min(among), random)) {
                    self.change(slot, Slot { bin: other, ..self.loading.slots[slot] });
                }
            }
        }
    }

    /// How much the move under way adds to the excess.
    fn worsening(&mut self) -> Length {
        self.weighed.clear();
        let mut worsening = Length::ZERO;
        for &(slot, before) in &self.changed {
            for bin in [before.bin, self.loading.slots[slot].bin] {
                if self.weighed.iter().all(|&(other, _)| other != bin) {
                    let excess = self.loading.weigh(bin);
                    worsening += excess - self.loading.bins[bin].excess;
                    self.weighed.push((bin, excess));
                }
            }
        }
        worsening
    }
}
