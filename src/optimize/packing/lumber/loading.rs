//! Pieces spread over a fixed set of boards, some of which may be overfull.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::chain::PLAIN;
use super::job::{BoardId, BoardPattern, KindId, LumberJob, Packing, Pieces};
use super::work;
use crate::base::units::Length;
use crate::optimize::packing::counts::merged;

/// The bin of a slot that has not been given one yet.
const NO_BIN: usize = usize::MAX;

/// Sums over the pieces in a bin.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Load {
    /// Each piece with a kerf.
    loose: Length,
    /// Each piece nested as far as it can ever be.
    least: Length,
    long: i64,
    slanted: i64,
}

/// One of the boards that are loaded.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Bought {
    first_bin: usize,
    size: BoardId,
}

/// A bin as the move in hand would leave it.
#[derive(Clone, Copy)]
struct Touched {
    bin: usize,
    load: Load,
    excess: Length,
}

/// One clear stretch of one board.
pub struct Bin {
    board: Bought,
    /// Its room with a piece long enough to hold.
    room: Length,
    room_without_hold: Length,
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
    job: &'a LumberJob<'a>,
    pub bins: Vec<Bin>,
    pub slots: Vec<Slot>,
    pub overfull: Vec<usize>,
    /// The slots that the move in hand would change, each once.
    proposed: Vec<(usize, Slot)>,
    /// The bins that it would change.
    touched: Vec<Touched>,
}

impl Load {
    fn add(&mut self, job: &LumberJob, kind: Option<KindId>, count: i64) {
        let Some(kind) = kind.map(|kind| &job.kinds[kind]) else { return };
        self.loose += (kind.length + job.kerf) * count;
        self.least += kind.least * count;
        self.long += count * i64::from(kind.length >= job.hold);
        self.slanted += count * i64::from(kind.family != PLAIN);
    }
}

impl Bin {
    fn new(job: &LumberJob, board: Bought, [start, end]: [Length; 2]) -> Self {
        let room_to = |end: Length| (end - start + job.kerf).max(Length::ZERO);
        let before_hold = job.boards[board.size].length - job.hold - job.kerf;
        Self {
            board,
            room: room_to(end),
            room_without_hold: room_to(end.min(before_hold)),
            load: Load::default(),
            excess: Length::ZERO,
            slots: SmallVec::new(),
        }
    }

    /// How much of `taken` is more than there is room for, under `load`.
    fn excess(&self, load: &Load, taken: Length) -> Length {
        let room = if load.long > 0 { self.room } else { self.room_without_hold };
        (taken - room).max(Length::ZERO)
    }
}

impl<'a> Loading<'a> {
    /// A slot for each of `kinds`, as in `hint` where its boards are among those of `purchase`,
    /// and otherwise where there is most room. `None` if there are no boards.
    pub fn new(
        job: &'a LumberJob,
        kinds: &[Option<KindId>],
        purchase: &[u32],
        hint: &Packing,
    ) -> Option<Self> {
        let slots = kinds.iter().map(|&kind| Slot { kind, bin: NO_BIN }).collect();
        let mut loading = Self {
            job,
            bins: Vec::new(),
            slots,
            overfull: Vec::new(),
            proposed: Vec::new(),
            touched: Vec::new(),
        };
        loading.open_boards(purchase, hint)?;

        let rest = loading.slots.iter().positions(|slot| slot.bin == NO_BIN);
        for slot in rest.sorted_by_key(|&slot| kinds[slot]) {
            loading.put_where_roomy(slot, 0)?;
        }

        for bin in 0..loading.bins.len() {
            loading.bins[bin].excess = loading.excess(bin, &loading.bins[bin].load);
        }

        loading.overfull = loading.bins.iter().positions(|bin| bin.excess > Length::ZERO).collect();
        job.meter.spend(work::new_loading(kinds.len(), loading.bins.len()));
        Some(loading)
    }

    /// Makes the bins of `purchase`, and fills them with the fullest patterns of `hint`.
    fn open_boards(&mut self, purchase: &[u32], hint: &Packing) -> Option<()> {
        let job = self.job;
        let mut waiting: FxHashMap<Option<KindId>, Vec<usize>> = FxHashMap::default();
        for (index, slot) in self.slots.iter().enumerate() {
            waiting.entry(slot.kind).or_default().push(index);
        }

        let fullest_first =
            hint.iter().sorted_by_cached_key(|(pattern, _)| -job.least(&pattern.pieces) as i64);
        for (size, board) in job.boards.iter().enumerate() {
            let of_this_size =
                fullest_first.as_slice().iter().filter(|(pattern, _)| pattern.board == size);
            let mut patterns = of_this_size
                .flat_map(|(pattern, times)| std::iter::repeat_n(pattern, *times as usize));

            for _ in 0..self.slots.len().min(purchase[size] as usize) {
                let bought = Bought { first_bin: self.bins.len(), size };
                self.bins.extend(board.clear.iter().map(|&clear| Bin::new(job, bought, clear)));

                for &(kind, count) in patterns.next().iter().flat_map(|pattern| &pattern.pieces) {
                    let slots = waiting.entry(Some(kind)).or_default();
                    for slot in slots.split_off(slots.len().saturating_sub(count as usize)) {
                        self.put_where_roomy(slot, bought.first_bin)?;
                    }
                }
            }
        }
        Some(())
    }

    fn put_where_roomy(&mut self, slot: usize, first: usize) -> Option<()> {
        self.job.meter.spend(work::seek_roomiest(self.bins.len() - first));
        let bins = self.bins.iter_mut().enumerate().skip(first);
        let (index, bin) = bins.max_by_key(|(_, bin)| bin.room - bin.load.loose)?;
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
        let (_, after) = &mut self.proposed[at];
        change(after);
    }

    pub fn withdraw(&mut self) {
        self.proposed.clear();
    }

    /// Makes the move in hand unless it adds more than `allowed` to the excess, and says which.
    pub fn settle(&mut self, allowed: Length) -> bool {
        self.job.meter.spend(work::weigh_move(self.proposed.len()));
        let mut touched = std::mem::take(&mut self.touched);
        touched.clear();

        for &(slot, after) in &self.proposed {
            for (Slot { kind, bin }, count) in [(self.slots[slot], -1), (after, 1)] {
                let at = touched.iter().position(|other| other.bin == bin).unwrap_or_else(|| {
                    touched.push(Touched { bin, load: self.bins[bin].load, excess: Length::ZERO });
                    touched.len() - 1
                });
                touched[at].load.add(self.job, kind, count);
            }
        }

        // Most moves fail even if everything nests, which saves putting ends in order.
        let mut worsening = Length::ZERO;
        for Touched { bin, load, excess } in &mut touched {
            *excess = self.bins[*bin].excess(load, load.least);
            worsening += *excess - self.bins[*bin].excess;
        }

        let is_made = worsening <= allowed
            && touched.iter_mut().all(|Touched { bin, load, excess }| {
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
        self.job.meter.spend(work::make_move(self.proposed.len()));
        for &(slot, after) in &self.proposed {
            let before = std::mem::replace(&mut self.slots[slot], after);
            if before.bin != after.bin {
                self.bins[before.bin].slots.retain(|other| *other != slot);
                self.bins[after.bin].slots.push(slot);
            }
        }

        for &Touched { bin: index, load, excess } in &self.touched {
            let bin = &mut self.bins[index];
            match (bin.excess > Length::ZERO, excess > Length::ZERO) {
                (false, true) => self.overfull.push(index),
                (true, false) => self.overfull.retain(|&other| other != index),
                _ => {}
            }
            bin.load = load;
            bin.excess = excess;
        }

        debug_assert!(self.touched.iter().all(|touched| self.is_consistent(touched.bin)));
    }

    /// Whether a bin's load and excess agree with its slots. What nesting saves is taken on trust,
    /// since finding it again would be counted work.
    fn is_consistent(&self, index: usize) -> bool {
        let bin = &self.bins[index];
        let mut load = Load::default();
        bin.slots.iter().for_each(|&slot| load.add(self.job, self.slots[slot].kind, 1));

        let unnested = bin.excess(&load, load.loose);
        load == bin.load
            && (bin.excess == unnested || (load.slanted >= 2 && bin.excess < unnested))
            && self.overfull.contains(&index) == (bin.excess > Length::ZERO)
    }

    /// The pieces of a bin after the move in hand.
    fn pieces(&self, bin: usize) -> impl Iterator<Item = (KindId, u32)> {
        let staying = self.bins[bin]
            .slots
            .iter()
            .filter(|&&slot| self.proposed.iter().all(|&(other, _)| other != slot));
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
        self.job.meter.spend(work::list_bin(bin.slots.len()));
        bin.excess(load, self.job.span(&self.pieces(index).collect::<Pieces>()) + self.job.kerf)
    }

    /// The boards that are in use, if each one fits.
    pub fn packing(&self) -> Option<Packing> {
        let boards = (0..self.bins.len()).chunk_by(|&bin| self.bins[bin].board);
        let patterns = boards.into_iter().map(|(board, bins)| {
            (
                BoardPattern {
                    board: board.size,
                    pieces: merged(bins.flat_map(|bin| self.pieces(bin))),
                },
                1,
            )
        });
        let packing: Packing = merged(patterns.filter(|(pattern, _)| !pattern.pieces.is_empty()));
        let fits = |(pattern, _): &(BoardPattern, u32)| {
            self.job.fits(&self.job.boards[pattern.board], &pattern.pieces)
        };
        self.job.meter.spend(work::read_loading(self.bins.len()));
        packing.iter().all(fits).then_some(packing)
    }
}
