//! One call's items and boards, in the terms that the methods share.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::chain::{Chains, FamilyId};
use super::ends::{EndId, Ends, SQUARE};
use super::work;
use crate::base::geometry::Turn;
use crate::base::units::{Length, Money};
use crate::design::StockId;
use crate::optimize::packing::counts::{PLENTY, merged, total_price};
use crate::optimize::packing::meter::Meter;
use crate::optimize::packing::{Bag, Budget, Freedom, ItemId, Offer, Supply};

/// An index into [`LumberJob::kinds`].
pub type KindId = usize;
/// An index into [`LumberJob::boards`].
pub type BoardId = usize;

/// Kinds and how many of each, in ascending order of kind, with no count of zero.
pub type Pieces = SmallVec<[(KindId, u32); 6]>;

/// An item of this job.
pub struct Kind {
    pub item: ItemId,
    pub length: Length,
    /// The least of a board's room that it can take, with both ends nested.
    pub least: Length,
    pub family: FamilyId,
    /// Its turns that give different pairs of ends.
    pub turns: SmallVec<[([EndId; 2], Turn); 4]>,
}

/// One size of stock.
pub struct Board {
    pub stock: StockId,
    pub price: Money,
    pub count: u32,
    pub length: Length,
    /// The stretches between trim and defects, in order.
    pub clear: SmallVec<[[Length; 2]; 1]>,
    /// The clear length, with a kerf for each stretch, since its last item needs none.
    pub room: Length,
}

/// What is cut from one board, in no order yet.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BoardPattern {
    pub board: BoardId,
    pub pieces: Pieces,
}

/// Patterns and how many times each is cut.
pub type Packing = Vec<(BoardPattern, u32)>;

pub struct LumberJob<'a> {
    /// Longest first.
    pub kinds: Vec<Kind>,
    pub boards: Vec<Board>,
    pub chains: Chains,
    pub kerf: Length,
    pub hold: Length,
    pub meter: Meter<'a>,
    by_item: Vec<(ItemId, KindId)>,
}

impl Board {
    fn new(offer: &Offer, kerf: Length) -> Self {
        let length = offer.size[0];
        let trim = offer.trim[0];
        let mut clear = SmallVec::new();
        let mut start = trim;
        for [from, to] in offer.defects.iter().map(|defect| defect.x).sorted().chain([[length; 2]])
        {
            let end = from.min(length - trim);
            if end > start {
                clear.push([start, end]);
            }
            start = start.max(to);
        }

        let room = clear.iter().map(|&[start, end]: &[Length; 2]| end - start + kerf).sum();
        let count = offer.count.unwrap_or(PLENTY);
        Self { stock: offer.stock, price: offer.price, count, length, clear, room }
    }

    /// The length of its longest clear stretch.
    pub fn longest(&self) -> Length {
        self.clear.iter().map(|&[start, end]| end - start).max().unwrap_or_default()
    }
}

impl<'a> LumberJob<'a> {
    /// The job of packing any of `items`, which may repeat.
    fn new(supply: &Supply, items: impl Iterator<Item = ItemId>, budget: Budget<'a>) -> Self {
        let kerf = supply.kerf;
        let section = supply.offers.first().map_or([Length::MM; 3], |offer| offer.size);
        let mut ends = Ends::new(section, kerf);
        let mut families = IndexSet::with_hasher(FxBuildHasher);
        families.insert(vec![[SQUARE; 2]]);

        let kind = |id: ItemId| {
            let item = &supply.items[id as usize];
            let length = item.turns[0].size(item.shape.size)[0];
            let mut turns: SmallVec<[_; 4]> = if item.shape.slants.is_empty() {
                [([SQUARE; 2], item.turns[0])].into_iter().collect()
            } else {
                item.turns.iter().map(|&turn| (ends.of(&item.shape.turned(turn)), turn)).collect()
            };
            turns.sort_by_key(|&(ends, _)| ends);
            turns.dedup_by_key(|&mut (ends, _)| ends);
            let (family, _) = families.insert_full(turns.iter().map(|&(ends, _)| ends).collect());
            Kind { item: id, length, least: length, family, turns }
        };

        let mut kinds: Vec<Kind> = items.sorted_unstable().dedup().map(kind).collect();
        let shares = ends.shares();
        for kind in &mut kinds {
            let nests = kind.turns.iter().map(|&([start, end], _)| shares[start] + shares[end]);
            kind.least = (kind.length + kerf - nests.max().unwrap_or_default()).max(Length(1));
        }

        kinds.sort_by_key(|kind| -kind.length);
        let shortest = kinds.last().map_or(Length::ZERO, |kind| kind.length);
        let boards = supply.offers.iter().map(|offer| Board::new(offer, kerf));
        let boards = boards.filter(|board| board.count > 0 && board.longest() >= shortest);
        let meter = Meter::new(budget);
        meter.spend(work::new_job(kinds.len(), shares.len()));

        Self {
            by_item: kinds.iter().enumerate().map(|(id, kind)| (kind.item, id)).sorted().collect(),
            kinds,
            boards: boards.collect(),
            chains: Chains::new(ends, families.into_iter().collect(), kerf),
            kerf,
            hold: supply.hold,
            meter,
        }
    }

    /// The kinds of those of `items` that the job knows.
    pub fn pieces(&self, items: impl Iterator<Item = (ItemId, u32)>) -> Pieces {
        let mut pieces = Pieces::new();
        for (item, count) in items {
            if let Ok(at) = self.by_item.binary_search_by_key(&item, |&(item, _)| item) {
                let (_, kind) = self.by_item[at];
                pieces.push((kind, count));
            }
        }
        merged(pieces)
    }

    /// The job of packing `bag`, and its pieces.
    pub fn of_bag(supply: &Supply, bag: &Bag, budget: Budget<'a>) -> (Self, Pieces) {
        let job = Self::new(supply, bag.iter().map(|&(item, _)| item), budget);
        let pieces = job.pieces(bag.iter().copied());
        (job, pieces)
    }

    /// The job of packing any design of `freedom`.
    pub fn of_freedom(supply: &Supply, freedom: &Freedom, budget: Budget<'a>) -> Self {
        Self::new(supply, freedom.items(), budget)
    }

    /// How many there are of each board.
    pub fn stock(&self) -> Vec<u32> {
        self.boards.iter().map(|board| board.count).collect()
    }

    /// The least room that `pieces` can take, in nanometres.
    pub fn least(&self, pieces: &[(KindId, u32)]) -> f64 {
        pieces.iter().map(|&(kind, count)| self.kinds[kind].least.to_nm() * f64::from(count)).sum()
    }

    /// How many of each board a packing takes.
    pub fn purchase(&self, packing: &[(BoardPattern, u32)]) -> Vec<u32> {
        let mut purchase = vec![0; self.boards.len()];
        packing.iter().for_each(|(pattern, times)| purchase[pattern.board] += times);
        purchase
    }

    pub fn price_of(&self, purchase: &[u32]) -> Money {
        total_price(self.boards.iter().zip(purchase).map(|(board, &count)| (board.price, count)))
    }

    pub fn price(&self, packing: &[(BoardPattern, u32)]) -> Money {
        total_price(
            packing.iter().map(|(pattern, times)| (self.boards[pattern.board].price, *times)),
        )
    }

    /// What is left of `stock` after a packing.
    pub fn stock_after(&self, stock: &[u32], packing: &[(BoardPattern, u32)]) -> Vec<u32> {
        stock.iter().zip(self.purchase(packing)).map(|(&count, taken)| less(count, taken)).collect()
    }
}

/// What is left of a count of boards.
pub fn less(count: u32, taken: u32) -> u32 {
    if count == PLENTY { PLENTY } else { count - taken }
}

/// The value of some pieces, given that of each kind.
pub fn worth(values: &[f64], pieces: &[(KindId, u32)]) -> f64 {
    pieces.iter().map(|&(kind, count)| values[kind] * f64::from(count)).sum()
}

pub fn piece_count(pieces: &[(KindId, u32)]) -> usize {
    pieces.iter().map(|&(_, count)| count as usize).sum()
}

/// All that a packing makes.
pub fn made(packing: &[(BoardPattern, u32)]) -> Pieces {
    merged(packing.iter().flat_map(|(pattern, times)| {
        pattern.pieces.iter().map(move |&(kind, count)| (kind, count * times))
    }))
}
