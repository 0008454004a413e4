//! From patterns to layouts, and which of two equally cheap arrangements is better.

use std::cmp::Reverse;

use itertools::Itertools;

use super::chain::PLAIN;
use super::ends::{EndId, SQUARE};
use super::fitting::Stretch;
use super::job::{BoardPattern, KindId, LumberJob, Packing};
use super::work;
use crate::base::units::{Length, Money};
use crate::optimize::packing::counts::{merged, one_by_one};
use crate::optimize::packing::{Arrangement, Layout, Placement};

/// Less is better: price, then cuts, then the number of offcuts, then their size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank {
    price: Money,
    cuts: u64,
    offcuts: u64,
    /// The sum of their squares, in square millimetres.
    gathered: Reverse<u128>,
}

/// A piece with its start and its end as it lies.
#[derive(Clone, Copy)]
struct Lying {
    kind: KindId,
    ends: [EndId; 2],
}

/// A layout as it is being made.
#[derive(Default)]
struct Laid {
    placements: Vec<Placement>,
    cuts: usize,
    /// Where the last piece ends.
    end: Length,
}

impl LumberJob<'_> {
    /// The layouts of a packing, unless one of its patterns does not fit.
    pub fn arrangement(&self, packing: &Packing) -> Option<Arrangement> {
        let layout = |(pattern, times): &(BoardPattern, u32)| {
            let placements = self.laid(pattern)?.placements.into_iter().sorted_unstable().collect();
            Some((Layout { stock: self.boards[pattern.board].stock, placements }, *times))
        };
        packing.iter().map(layout).collect::<Option<Vec<_>>>().map(merged)
    }

    pub fn rank(&self, packing: &Packing) -> Option<Rank> {
        let mut rank =
            Rank { price: self.price(packing), cuts: 0, offcuts: 0, gathered: Reverse(0) };
        for (pattern, times) in packing {
            let Laid { cuts, end, .. } = self.laid(pattern)?;
            let offcut = self.boards[pattern.board].length - end - self.kerf;
            let offcut = (offcut.0 / Length::MM.0).max(0).unsigned_abs();
            rank.cuts += cuts as u64 * u64::from(*times);
            rank.offcuts += u64::from(offcut > 0) * u64::from(*times);
            rank.gathered.0 += u128::from(offcut * offcut) * u128::from(*times);
        }
        Some(rank)
    }

    /// The patterns of an arrangement, unless one of them is not known to fit.
    pub fn packing(&self, arrangement: &Arrangement) -> Option<Packing> {
        let pattern = |(layout, times): &(Layout, u32)| {
            let board = self.boards.iter().position(|board| board.stock == layout.stock)?;
            let pieces = self.pieces(layout.placements.iter().map(|placed| (placed.item, 1)));
            self.fits(&self.boards[board], &pieces)
                .then_some((BoardPattern { board, pieces }, *times))
        };
        arrangement.iter().map(pattern).collect()
    }

    fn laid(&self, pattern: &BoardPattern) -> Option<Laid> {
        let board = &self.boards[pattern.board];
        let reach = self.reach(board, &pattern.pieces);
        let mut stretches = self.shared_out(board, &pattern.pieces, reach).ok()?;
        stretches.retain(|stretch| !stretch.pieces.is_empty());

        let mut laid = Laid::default();
        for (index, stretch) in stretches.iter().enumerate() {
            let next = stretches.get(index + 1).map_or(stretch.end, |next| next.start - self.kerf);
            self.lay(stretch, stretch.end.min(next), board.length, &mut laid);
        }

        self.meter.spend(work::lay_out(laid.placements.len()));
        Some(laid)
    }

    fn lay(&self, stretch: &Stretch, limit: Length, board_end: Length, laid: &mut Laid) {
        let ends = &self.chains.ends;
        let order = self.ordered(&stretch.pieces);
        let pairs = order.iter().tuple_windows();
        let meetings =
            pairs.map(|(one, next)| ends.meeting(one.ends[1], next.ends[0])).collect_vec();
        let lengths: Length = order.iter().map(|piece| self.kinds[piece.kind].length).sum();
        let gaps: Length = meetings.iter().map(|meeting| meeting.gap).sum();

        let mut slack = limit - stretch.start - lengths - gaps;
        let mut at = stretch.start;
        for (index, piece) in order.iter().enumerate() {
            let kind = &self.kinds[piece.kind];
            let &(_, turn) =
                kind.turns.iter().find(|(ends, _)| *ends == piece.ends).unwrap_or(&kind.turns[0]);

            laid.placements.push(Placement { at: [at, Length::ZERO], item: kind.item, turn });

            laid.end = at + kind.length;
            laid.cuts += ends.cuts(piece.ends[0]) + ends.cuts(piece.ends[1]);
            laid.cuts -= usize::from(at == Length::ZERO && piece.ends[0] == SQUARE);
            laid.cuts -= usize::from(laid.end == board_end && piece.ends[1] == SQUARE);
            let Some(meeting) = meetings.get(index) else { break };

            // Where there is length to spare, it is better spent than an extra cut.
            if meeting.easy_gap - meeting.gap <= slack {
                slack -= meeting.easy_gap - meeting.gap;
                at = laid.end + meeting.easy_gap;
                laid.cuts -= usize::from(meeting.shared);
            } else {
                at = laid.end + meeting.gap;
                laid.cuts += 1;
            }
        }
    }

    /// Slanted ends nested, and otherwise short pieces first, while the board is long to hold.
    fn ordered(&self, pieces: &[(KindId, u32)]) -> Vec<Lying> {
        let mut by_family = one_by_one(pieces)
            .sorted_by_key(|&kind| (self.kinds[kind].family, Reverse(kind)))
            .collect_vec();
        let plain = by_family.partition_point(|&kind| self.kinds[kind].family == PLAIN);
        let slanted = by_family.split_off(plain);
        let mut order =
            by_family.iter().map(|&kind| Lying { kind, ends: [SQUARE; 2] }).collect_vec();
        if slanted.is_empty() {
            return order;
        }

        let (links, _) = self.chains.order(&self.members(pieces), &self.meter);
        let places = links.iter().enumerate().sorted_by_key(|(_, link)| link.family);
        let chain = places.zip(slanted).sorted_by_key(|((place, _), _)| *place);
        order.extend(chain.map(|((_, link), kind)| Lying { kind, ends: link.ends }));

        // Runs that meet square to square can change places at no cost.
        let runs = order.chunk_by(|one, next| [one.ends[1], next.ends[0]] != [SQUARE; 2]);
        let runs = runs.sorted_by_key(|run| {
            let longest = run.iter().map(|piece| piece.kind).min();
            (run[run.len() - 1].ends[1] != SQUARE, run[0].ends[0] != SQUARE, Reverse(longest))
        });
        runs.flatten().copied().collect()
    }
}
