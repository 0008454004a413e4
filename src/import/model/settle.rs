//! Clears the overlaps that are left when the noise is gone.
//!
//! A part keeps its size, since one that is too long can be trimmed and one that is too short
//! cannot. So only a slight overlap is cut away. For any other, one of the two is moved.

use itertools::{Itertools, iproduct};

use super::block::{Block, MM, sum};
use super::cuts;
use super::part::{self, Part, PartId, Remark, Tidied, UPRIGHT};
use super::snap::DEEPEST_OVERLAP;
use super::tape::{Tape, at_least};
use crate::base::geometry::{Plane, Point, Side, Size, dot};
use crate::base::sort::Sorted;
use crate::base::units::Length;
use crate::design::placement::{Frame, Index, Region, TOUCH};

/// The share of a part that may be cut away unasked.
const SLIGHT: f64 = 0.015;

/// The farthest that a part is moved to clear another.
const FARTHEST: f64 = 40.0 * MM;

const MOST_MOVES: usize = 24;

/// A part that runs into more others than this is misplaced.
const MOST_OVERLAPS: usize = 200;

/// The room between parts that are set aside.
const APART: Length = Length::mm(100);

struct Settler<'a, 'b> {
    parts: &'b mut [Part<'a>],
    /// Each part's wood, where it now is.
    wood: Vec<Vec<Region>>,
    /// Of the parts as they were at first.
    index: Index,
    whole: Block,
    tape: Tape,
}

/// `cuts_freely` has every overlap cut away that can be.
pub fn settle(parts: &mut [Part], tape: Tape, cuts_freely: bool, tidied: &mut Tidied) {
    let blanks = parts.iter().map(Part::blank).collect_vec();
    let mut settler = Settler {
        wood: parts.iter().map(carved).collect(),
        index: Index::new(blanks.iter().map(|blank| &blank.solid)),
        whole: part::bounds(parts.iter()),
        parts,
        tape,
    };

    let may_be_cut =
        (0..blanks.len()).map(|id| cuts_freely || settler.overlaps_slightly(id)).collect_vec();
    for id in 0..blanks.len() {
        for tried in 0.. {
            let Some(other) = settler.struck(id, &settler.parts[id], &settler.wood[id]).next()
            else {
                break;
            };
            let pair = settler.readier_first([id, other]);
            if tried > MOST_OVERLAPS {
                settler.set_aside([id, other]);
            } else if let Some((part, by)) = settler.ease(pair) {
                tidied.note(part, by);
            } else if !settler.cut(pair, &may_be_cut) && !settler.shift(pair) {
                settler.set_aside(pair);
            }
        }
    }
}

/// Lifts the piece onto the floor.
pub fn ground(parts: &mut [Part], tape: Tape) {
    let lowest = part::bounds(parts.iter().filter(|part| !part.is_set_aside())).low[2];
    let step = if parts.iter().all(Part::is_whole) { Length::MM / 100 } else { tape.0.tape() };
    if lowest.to_nm() < -TOUCH {
        let lift = Some(tape.tidy(-lowest))
            .filter(|it| tape.is_round(*it))
            .unwrap_or(at_least(-lowest, step));
        parts
            .iter_mut()
            .filter(|part| !part.is_set_aside())
            .for_each(|part| part.pose.at[2] += lift);
    }
}

fn carved(part: &Part) -> Vec<Region> {
    part.board.carved(&part.frame())
}

fn shared<'a>(one: &'a [Region], other: &'a [Region]) -> impl Iterator<Item = Region> + 'a {
    iproduct!(one, other).filter_map(|(a, b)| a.overlap(b))
}

impl<'a> Settler<'a, '_> {
    /// The parts that `id` would run into, if it were `part` and had `wood`.
    fn struck<'s>(
        &'s self,
        id: PartId,
        part: &Part,
        wood: &'s [Region],
    ) -> impl Iterator<Item = PartId> + use<'s, 'a> {
        let blank = part.blank();
        let near =
            if part.is_set_aside() { Vec::new() } else { self.index.near(&blank.solid, FARTHEST) };
        let (parts, all): (&'s [Part<'a>], &'s [Vec<Region>]) = (self.parts, &self.wood);
        near.into_iter().filter(move |&other| {
            other != id
                && !parts[other].is_set_aside()
                && all[other]
                    .iter()
                    .filter(|chunk| chunk.overlap(&blank).is_some())
                    .any(|chunk| wood.iter().any(|own| own.overlap(chunk).is_some()))
        })
    }

    fn overlaps_slightly(&self, id: PartId) -> bool {
        let wood = &self.wood[id];
        let struck = self.struck(id, &self.parts[id], wood).take(MOST_OVERLAPS);
        let lost: f64 =
            struck.flat_map(|other| shared(wood, &self.wood[other])).map(|it| it.volume()).sum();
        lost == 0.0 || lost <= SLIGHT * wood.iter().map(Region::volume).sum::<f64>()
    }

    /// With the one first that should give way: a bare blank, or else the smaller.
    fn readier_first(&self, mut pair: [PartId; 2]) -> [PartId; 2] {
        pair.sort_unstable_by_key(|&id| {
            let part = &self.parts[id];
            (
                part.is_whole(),
                Block::of_size(part.board.size).volume() as u128,
                std::cmp::Reverse(id),
            )
        });
        pair
    }

    fn replace(&mut self, id: PartId, part: Part<'a>) {
        self.wood[id] = carved(&part);
        self.parts[id] = part;
    }

    /// The least move of `id`, up to `limit`, that clears `other` and runs into nothing else.
    fn least_move(&self, [id, other]: [PartId; 2], limit: f64) -> Option<(Part<'a>, f64)> {
        let part = &self.parts[id];
        let pairs = iproduct!(&self.wood[id], &self.wood[other])
            .filter(|(a, b)| a.overlap(b).is_some())
            .collect_vec();
        let (own, theirs) = pairs.first()?;
        let ways = theirs.planes().iter().copied().chain(own.planes().iter().map(Plane::flipped));
        let ways = Side::ALL
            .map(|side| Plane::square(side, 0.0))
            .into_iter()
            .chain(ways)
            .map(|plane| plane.normal);

        // A square end that touches at a slant would be cut to fit, so a bare blank keeps clear.
        let is_loose = part.pose.tilt != UPRIGHT && !part.is_whole();
        let spared = |distance: f64| {
            if is_loose {
                at_least(Length::nearest(distance + 0.1 * MM), self.tape.0.tape()).to_nm()
            } else {
                distance
            }
        };
        let needed = |way: Point| {
            let each = pairs
                .iter()
                .map(|(own, theirs)| theirs.solid.reach(way).1 - own.solid.reach(way).0);
            (way, spared(each.fold(0.0, f64::max)))
        };
        let moves = ways
            .map(needed)
            .filter(|it| it.1 <= limit)
            .stable_sorted_by(|a, b| a.1.total_cmp(&b.1));

        moves.take(MOST_MOVES).find_map(|(way, distance)| {
            let mut moved = part.clone();
            let by: Size = way.map(|along| self.tape.tidy(Length::nearest(along * distance)));
            moved.pose.at = sum(part.pose.at, by);
            let stays_inside = distance <= DEEPEST_OVERLAP.to_nm()
                || !part.is_whole()
                || self.whole.contains(&moved.bounds());
            (stays_inside && self.struck(id, &moved, &carved(&moved)).next().is_none())
                .then_some((moved, distance))
        })
    }

    /// The least off one end or edge of `id`, within noise, that clears `other`.
    fn least_trim(&self, [id, other]: [PartId; 2]) -> Option<(Part<'a>, f64)> {
        let part = &self.parts[id];
        let amounts = [20, 10, 5, 2, 1].map(|share| DEEPEST_OVERLAP / share);
        iproduct!(amounts, &Side::ALL[..4]).find_map(|(amount, &side)| {
            let mut trimmed = part.clone();
            trimmed.extend(side, -amount, self.tape);
            let is_slight = amount.to_nm() <= SLIGHT * part.board.size[side.axis()].to_nm();
            (is_slight && shared(&carved(&trimmed), &self.wood[other]).next().is_none())
                .then_some((trimmed, amount.to_nm()))
        })
    }

    /// Clears an overlap that is only noise. Gives the part that was changed, and by how much.
    fn ease(&mut self, [a, b]: [PartId; 2]) -> Option<(PartId, f64)> {
        let pairs = [[a, b], [b, a]];
        let moved = pairs
            .iter()
            .find_map(|&pair| Some((pair[0], self.least_move(pair, DEEPEST_OVERLAP.to_nm())?)));
        let (id, (part, by)) = moved
            .or_else(|| pairs.iter().find_map(|&pair| Some((pair[0], self.least_trim(pair)?))))?;
        self.replace(id, part);
        Some((id, by))
    }

    /// `id` less the box around what it shares with `other`, with how unlikely that is to be meant.
    fn relieved(&self, [id, other]: [PartId; 2]) -> Option<(u8, Part<'a>)> {
        let mut part = self.parts[id].clone();
        let (frame, whole): (Frame, _) = (part.frame(), Block::of_size(part.board.size));
        let corners = shared(&self.wood[id], &self.wood[other])
            .flat_map(|it| it.solid.corners().collect_vec());
        let Block { low, high } = Block::around(corners.map(|corner| frame.local_point(corner)));
        let mut cavity = Block {
            low: low.map(|at| self.tape.tidy(at)),
            high: high.map(|at| self.tape.tidy(at)),
        };
        for side in Side::ALL {
            if cavity.reaches(side, &whole) {
                cavity = cavity.with_limit(side, whole.limit(side));
            }
        }

        let is_square = |axis: &Point| {
            self.parts[other].frame().axes.iter().any(|it| dot(*it, *axis).abs() > 0.999_999)
        };
        let is_all_of = |end: &&Side| {
            cavity.with_limit(end.opposite(), whole.limit(end.opposite())) == whole
                && cavity != whole
        };
        let rank = match Side::ALL[..4].iter().find(is_all_of) {
            Some(&end) => {
                let amount = cavity.size()[end.axis()];
                part.extend(end, -amount, self.tape);
                if amount <= DEEPEST_OVERLAP * 2 { 0 } else { 2 }
            }
            None if frame.axes.iter().all(is_square) => {
                part.board.features.push(cuts::of_cavity(cavity, part.board.size, Length::ZERO)?);
                if cavity.spans(2, &whole) { 3 } else { 1 }
            }
            None => return None,
        };
        part.remarks.push(Remark::Cut(other));
        shared(&carved(&part), &self.wood[other]).next().is_none().then_some((rank, part))
    }

    fn cut(&mut self, [a, b]: [PartId; 2], may_be_cut: &[bool]) -> bool {
        let is_sure = |id: PartId| self.parts[id].is_sure();
        let ways = [[a, b], [b, a]]
            .into_iter()
            .filter(|pair| is_sure(a) && is_sure(b) && may_be_cut[pair[0]]);
        let best = ways
            .filter_map(|pair| Some((pair[0], self.relieved(pair)?)))
            .min_by_key(|(_, (rank, _))| *rank);
        best.map(|(id, (_, part))| self.replace(id, part)).is_some()
    }

    fn shift(&mut self, [a, b]: [PartId; 2]) -> bool {
        let ways = [[a, b], [b, a]]
            .into_iter()
            .filter(|&[id, other]| self.parts[other].is_whole() || !self.parts[id].is_whole());
        let moved = ways.filter_map(|pair| Some((pair, self.least_move(pair, FARTHEST)?))).next();
        let Some(([id, other], (mut part, by))) = moved else { return false };
        part.remarks.push(Remark::Moved(other, Length::nearest(by)));
        self.replace(id, part);
        true
    }

    fn set_aside(&mut self, [id, other]: [PartId; 2]) {
        set_aside(&mut self.parts[id], other, &mut self.whole, self.tape);
    }
}

/// Stands a part to the right of `whole`, which then takes it in.
pub fn set_aside(part: &mut Part, other: PartId, whole: &mut Block, tape: Tape) {
    let x = (whole.high[0] + APART).round_to(tape.0.size());
    (part.pose.tilt, part.pose.at) = (UPRIGHT, [x, Length::ZERO, Length::ZERO]);
    part.remarks.push(Remark::SetAside(other));
    whole.high[0] = part.block().high[0];
}
