//! Pieces spread over a fixed set of boards, some of which may be overfull.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::chain::PLAIN;
use super::job::{Board, BoardId, Job, KindId, Packing, Pattern, Pieces, merged};
use crate::base::units::Length;

/// Sums over the pieces in a bin.
#[derive(Clone, Copy, Default)]
struct Load {
    /// Each piece with a kerf.
    loose: Length,
    /// Each piece nested as far as it can ever be.
    least: Length,
    long: i64,
    slanted: i64,
}

/// One clear stretch of one board.
pub struct Bin {
    /// Which of the boards it is in, and of what size that is.
    board: (usize, BoardId),
    /// Its room without a piece long enough to hold, and with one.
    rooms: [Length; 2],
    load: Load,
    excess: Length,
    pub slots: SmallVec<[usize; 8]>,
}

/// The place of one piece. It is empty in designs that do not have the piece.
#[derive(Clone, Copy)]
pub struct Slot {
    pub kind: Option<KindId>,
    pub bin: usize,
}

pub struct Loading<'a> {
    job: &'a Job<'a>,
    pub bins: Vec<Bin>,
    pub slots: Vec<Slot>,
    pub overfull: Vec<usize>,
    /// The slots that the move in hand would change, each once.
    proposed: Vec<(usize, Slot)>,
    /// The bins that it would change, with their new load and excess.
    touched: Vec<(usize, Load, Length)>,
}

impl Load {
    fn add(&mut self, job: &Job, kind: Option<KindId>, count: i64) {
        let Some(kind) = kind.map(|kind| &job.kinds[kind]) else { return };
        self.loose += (kind.length + job.kerf) * count;
        self.least += kind.least * count;
        self.long += count * i64::from(kind.length >= job.hold);
        self.slanted += count * i64::from(kind.family != PLAIN);
    }
}

impl Bin {
    fn new(job: &Job, size: &Board, board: (usize, BoardId), [start, end]: [Length; 2]) -> Self {
        let ends = [end.min(size.length - job.hold - job.kerf), end];
        let rooms = ends.map(|end| (end - start + job.kerf).max(Length::ZERO));
        Self { board, rooms, load: Load::default(), excess: Length::ZERO, slots: SmallVec::new() }
    }

    /// How much of `taken` is more than there is room for, under `load`.
    fn excess(&self, load: &Load, taken: Length) -> Length {
        (taken - self.rooms[usize::from(load.long > 0)]).max(Length::ZERO)
    }
}

impl<'a> Loading<'a> {
    /// A slot for each of `kinds`, as in `hint` where its boards are among those of `purchase`,
    /// and otherwise where there is most room. `None` if there are no boards.
    pub fn new(
        job: &'a Job,
        kinds: &[Option<KindId>],
        purchase: &[u32],
        hint: &Packing,
    ) -> Option<Self> {
        let slots = kinds.iter().map(|&kind| Slot { kind, bin: usize::MAX }).collect();
        let (bins, overfull, proposed, touched) = Default::default();
        let mut loading = Self { job, bins, slots, overfull, proposed, touched };
        let mut waiting: FxHashMap<Option<KindId>, Vec<usize>> = FxHashMap::default();
        kinds
            .iter()
            .enumerate()
            .for_each(|(slot, &kind)| waiting.entry(kind).or_default().push(slot));

        let fullest_first =
            hint.iter().sorted_by_cached_key(|(pattern, _)| -job.least(&pattern.pieces) as i64);
        for (id, board) in job.boards.iter().enumerate() {
            let of_this_size =
                fullest_first.as_slice().iter().filter(|(pattern, _)| pattern.board == id);
            let mut patterns = of_this_size
                .flat_map(|(pattern, times)| std::iter::repeat_n(pattern, *times as usize));
            for _ in 0..kinds.len().min(purchase[id] as usize) {
                let first = loading.bins.len();
                loading.bins.extend(
                    board.clear.iter().map(|&clear| Bin::new(job, board, (first, id), clear)),
                );
                for &(kind, count) in patterns.next().iter().flat_map(|pattern| &pattern.pieces) {
                    let slots = waiting.entry(Some(kind)).or_default();
                    for slot in slots.split_off(slots.len().saturating_sub(count as usize)) {
                        loading.put_where_roomy(slot, first)?;
                    }
                }
            }
        }

        let rest = loading.slots.iter().positions(|slot| slot.bin == usize::MAX);
        for slot in rest.sorted_by_key(|&slot| kinds[slot]) {
            loading.put_where_roomy(slot, 0)?;
        }

        for bin in 0..loading.bins.len() {
            loading.bins[bin].excess = loading.excess(bin, &loading.bins[bin].load);
        }

        loading.overfull = loading.bins.iter().positions(|bin| bin.excess > Length::ZERO).collect();
        job.meter.spend(1_000 + 150 * kinds.len() + 100 * loading.bins.len());
        Some(loading)
    }

    fn put_where_roomy(&mut self, slot: usize, first: usize) -> Option<()> {
        self.job.meter.spend(self.bins.len() - first);
        let bins = self.bins.iter_mut().enumerate().skip(first);
        let (index, bin) = bins.max_by_key(|(_, bin)| bin.rooms[1] - bin.load.loose)?;
        bin.slots.push(slot);
        bin.load.add(self.job, self.slots[slot].kind, 1);
        self.slots[slot].bin = index;
        Some(())
    }

    /// Makes a change to one slot a part of the move in hand.
    pub fn propose(&mut self, slot: usize, change: impl FnOnce(&mut Slot)) {
        let at = self.proposed.iter().position(|&(other, _)| other == slot).unwrap_or_else(|| {
            self.proposed.push((slot, self.slots[slot]));
            self.proposed.len() - 1
        });
        change(&mut self.proposed[at].1);
    }

    pub fn withdraw(&mut self) {
        self.proposed.clear();
    }

    /// Makes the move in hand unless it adds more than `allowed` to the excess, and says which.
    pub fn settle(&mut self, allowed: Length) -> bool {
        self.job.meter.spend(35 + (15 + self.proposed.len() / 2) * self.proposed.len());
        let mut touched = std::mem::take(&mut self.touched);
        touched.clear();

        for &(slot, after) in &self.proposed {
            for (Slot { kind, bin }, count) in [(self.slots[slot], -1), (after, 1)] {
                let at = touched.iter().position(|other| other.0 == bin).unwrap_or_else(|| {
                    touched.push((bin, self.bins[bin].load, Length::ZERO));
                    touched.len() - 1
                });
                touched[at].1.add(self.job, kind, count);
            }
        }

        // Most moves fail even if everything nests, which saves putting ends in order.
        let mut worsening = Length::ZERO;
        for (bin, load, excess) in &mut touched {
            *excess = self.bins[*bin].excess(load, load.least);
            worsening += *excess - self.bins[*bin].excess;
        }

        let is_made = worsening <= allowed
            && touched.iter_mut().all(|(bin, load, excess)| {
                let hoped = std::mem::replace(excess, self.excess(*bin, load));
                worsening += *excess - hoped;
                worsening <= allowed
            });

        self.touched = touched;
        if is_made {
            self.make();
        }

        self.withdraw();
        is_made
    }

    fn make(&mut self) {
        self.job.meter.spend(20 * self.proposed.len());
        for &(slot, after) in &self.proposed {
            let before = std::mem::replace(&mut self.slots[slot], after);
            if before.bin != after.bin {
                self.bins[before.bin].slots.retain(|other| *other != slot);
                self.bins[after.bin].slots.push(slot);
            }
        }

        for &(index, load, excess) in &self.touched {
            let bin = &mut self.bins[index];
            match (bin.excess > Length::ZERO, excess > Length::ZERO) {
                (false, true) => self.overfull.push(index),
                (true, false) => self.overfull.retain(|&other| other != index),
                _ => {}
            }
            (bin.load, bin.excess) = (load, excess);
        }
    }

    /// The pieces of a bin after the move in hand.
    fn pieces(&self, bin: usize) -> impl Iterator<Item = (KindId, u32)> {
        let staying = self.bins[bin]
            .slots
            .iter()
            .filter(|&&slot| self.proposed.iter().all(|other| other.0 != slot));
        let coming = self.proposed.iter().map(|(_, slot)| slot).filter(move |slot| slot.bin == bin);
        staying
            .map(|&slot| &self.slots[slot])
            .chain(coming)
            .filter_map(|slot| Some((slot.kind?, 1)))
    }

    /// By how much a bin is overfull after the move in hand, which gives it `load`.
    fn excess(&self, index: usize, load: &Load) -> Length {
        let bin = &self.bins[index];
        let loose = bin.excess(load, load.loose);
        if loose == Length::ZERO || load.slanted < 2 {
            return loose;
        }
        self.job.meter.spend(20 * bin.slots.len());
        bin.excess(load, self.job.span(&self.pieces(index).collect::<Pieces>()) + self.job.kerf)
    }

    /// The boards that are in use, if each one fits.
    pub fn packing(&self) -> Option<Packing> {
        let boards = (0..self.bins.len()).chunk_by(|&bin| self.bins[bin].board);
        let patterns = boards.into_iter().map(|((_, board), bins)| {
            (Pattern { board, pieces: merged(bins.flat_map(|bin| self.pieces(bin))) }, 1)
        });
        let packing: Packing = merged(patterns.filter(|(pattern, _)| !pattern.pieces.is_empty()));
        let fits = |(pattern, _): &(Pattern, u32)| {
            self.job.fits(&self.job.boards[pattern.board], &pattern.pieces)
        };
        self.job.meter.spend(200 * self.bins.len());
        packing.iter().all(fits).then_some(packing)
    }
}
