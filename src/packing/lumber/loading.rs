//! Pieces spread over a fixed set of boards, some of which may be overfull.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::chain::PLAIN;
use super::job::{BoardId, Job, KindId, Packing, Pattern, Pieces, merged};
use crate::units::Length;

/// One clear stretch of one board.
pub struct Bin {
    /// Which of the boards it is in, and of what size that is.
    board: (usize, BoardId),
    /// How much it takes, each piece with a kerf: without a piece to hold, and with one.
    rooms: [Length; 2],
    load: Length,
    long: u32,
    slanted: u32,
    pub slots: SmallVec<[usize; 8]>,
    /// By how much it is overfull, as of the last [`Loading::weigh`].
    pub excess: Length,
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
        let mut loading = Self { job, bins: Vec::new(), slots: Vec::new() };
        let mut waiting: FxHashMap<Option<KindId>, Vec<usize>> = FxHashMap::default();
        for (slot, &kind) in kinds.iter().enumerate() {
            waiting.entry(kind).or_default().push(slot);
            loading.slots.push(Slot { kind, bin: usize::MAX });
        }
        let hinted =
            hint.iter().sorted_by_cached_key(|(pattern, _)| -job.least(&pattern.pieces) as i64);
        let hinted = hinted.map(|(pattern, times)| (pattern, *times)).collect_vec();
        for (id, board) in job.boards.iter().enumerate() {
            let of_this_size = hinted.iter().filter(|(pattern, _)| pattern.board == id);
            let mut patterns = of_this_size
                .flat_map(|(pattern, times)| std::iter::repeat_n(*pattern, *times as usize));
            for _ in 0..kinds.len().min(purchase[id] as usize) {
                let first = loading.bins.len();
                loading.bins.extend(board.clear.iter().map(|&[start, end]| {
                    Bin {
                        board: (first, id),
                        rooms: [end.min(board.length - job.hold - job.kerf), end]
                            .map(|end| (end - start + job.kerf).max(Length::ZERO)),
                        load: Length::ZERO,
                        long: 0,
                        slanted: 0,
                        slots: SmallVec::new(),
                        excess: Length::ZERO,
                    }
                }));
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
            loading.bins[bin].excess = loading.weigh(bin);
        }
        job.meter.spend(1_000 + 150 * kinds.len() + 100 * loading.bins.len());
        Some(loading)
    }

    fn put_where_roomy(&mut self, slot: usize, first: usize) -> Option<()> {
        self.job.meter.spend(self.bins.len() - first);
        let bin = (first..self.bins.len())
            .max_by_key(|&bin| self.bins[bin].rooms[1] - self.bins[bin].load)?;
        self.slots[slot].bin = bin;
        self.count(slot, true);
        Some(())
    }

    /// Changes a slot, and gives what it was.
    pub fn set(&mut self, slot: usize, to: Slot) -> Slot {
        self.count(slot, false);
        let before = std::mem::replace(&mut self.slots[slot], to);
        self.count(slot, true);
        before
    }

    /// Counts a slot in or out of its bin.
    fn count(&mut self, slot: usize, is_in: bool) {
        let Slot { kind, bin } = self.slots[slot];
        let bin = &mut self.bins[bin];
        if is_in {
            bin.slots.push(slot);
        } else if let Some(at) = bin.slots.iter().position(|&other| other == slot) {
            bin.slots.swap_remove(at);
        }
        let Some(kind) = kind.map(|kind| &self.job.kinds[kind]) else { return };
        let sign = if is_in { 1 } else { -1 };
        bin.load += (kind.length + self.job.kerf) * sign.into();
        bin.long = bin.long.wrapping_add_signed(sign * i32::from(kind.length >= self.job.hold));
        bin.slanted = bin.slanted.wrapping_add_signed(sign * i32::from(kind.family != PLAIN));
    }

    fn pieces<'b>(&'b self, bin: &'b Bin) -> impl Iterator<Item = (KindId, u32)> + 'b {
        bin.slots.iter().filter_map(|&slot| Some((self.slots[slot].kind?, 1)))
    }

    /// By how much a bin is overfull.
    pub fn weigh(&self, bin: usize) -> Length {
        let bin = &self.bins[bin];
        let room = bin.rooms[usize::from(bin.long > 0)];
        if bin.load <= room || bin.slanted < 2 {
            return (bin.load - room).max(Length::ZERO);
        }
        let pieces: Pieces = self.pieces(bin).collect();
        // A bin that is far too full is not worth putting in order.
        let least = Length::nearest(self.job.least(&pieces));
        if least - room > (bin.load - least) / 4 {
            return least + (bin.load - least) / 4 - room;
        }
        (self.job.span(&pieces) + self.job.kerf - room).max(Length::ZERO)
    }

    /// The boards that are in use, if each one fits.
    pub fn packing(&self) -> Option<Packing> {
        let boards = self.bins.chunk_by(|one, next| one.board == next.board).map(|bins| Pattern {
            board: bins[0].board.1,
            pieces: merged(bins.iter().flat_map(|bin| self.pieces(bin))),
        });
        let packing: Packing =
            merged(boards.filter(|pattern| !pattern.pieces.is_empty()).map(|pattern| (pattern, 1)));
        let fits = |(pattern, _): &(Pattern, u32)| {
            self.job.fits(&self.job.boards[pattern.board], &pattern.pieces)
        };
        self.job.meter.spend(200 * self.bins.len());
        packing.iter().all(fits).then_some(packing)
    }
}
