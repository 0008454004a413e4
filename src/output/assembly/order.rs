//! The order in which one sub-assembly goes together, found by taking it apart.
//!
//! What lifts straight off goes first, with all that is like it. If nothing does, as in a table with
//! tenons both ways, the rest is gathered into frames that do. Read backwards, that is an order in
//! which nothing is ever in the way.

use std::cmp::Reverse;

use itertools::Itertools;

use super::contact::axes;
use super::freedom::Way;
use super::network::{Network, Tie};
use super::units::{Origin, Unit};
use crate::base::geometry::{Point, dot, step};
use crate::base::sort::Sorted;
use crate::output::model::{bounds, mean};

pub struct Order {
    pub base: Unit,
    /// Each has units that are alike, and that go in together.
    pub batches: Vec<Vec<Move>>,
    /// Pieces and sub-assemblies that are neither placed nor joined to the rest.
    pub strays: Vec<Unit>,
}

pub struct Move {
    pub unit: Unit,
    /// Where it comes from.
    pub direction: Option<Point>,
    pub manner: Manner,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Manner {
    /// Straight into its joints.
    Pressed,
    Slid,
    /// Only if all of its batch close up together.
    Locked,
    /// It waits beside the base for what joins the two.
    Apart,
    /// A door, a drawer, or whatever else is not fixed.
    Loose,
}

impl Network<'_> {
    pub fn order(&self, unit: &Unit) -> Order {
        let members = unit.members.iter().collect_vec();
        let clusters = self.clusters(&members, &|tie| self.holds(tie)).into_iter();
        let mut clusters = clusters
            .map(|it| it.into_iter().map(|at| members[at].clone()).collect_vec())
            .collect_vec();

        let pieces =
            |units: &[Unit]| units.iter().flat_map(|unit| &unit.pieces).copied().collect_vec();
        let weight = |units: &Vec<Unit>| {
            let pieces = pieces(units);
            (self.mover(pieces[0]).is_none(), pieces.len() > 1, (self.bulk(&pieces) / 1e18) as i64)
        };
        let body = clusters.iter().position_min_by_key(|units| Reverse(weight(units))).unwrap_or(0);
        let body = clusters.remove(body);

        let is_placed = |unit: &Unit| unit.pieces.iter().all(|&piece| self.place(piece).is_some());
        let has_place = body.iter().all(is_placed);
        let loose = clusters.into_iter().map(|units| {
            Unit::of(
                self.mover(units[0].pieces[0])
                    .map_or(Origin::Found, |name| Origin::Named(name.into())),
                units,
            )
        });
        let (loose, strays): (Vec<_>, Vec<_>) =
            loose.partition(|unit| has_place && is_placed(unit));

        // Cabinets that differ only in their fronts share the steps for the rest.
        let mut order = match &unit.origin {
            Origin::Named(name) if !loose.is_empty() && body.len() > 1 => {
                let base = Unit::of(Origin::Body(name.clone()), body);
                Order { base, batches: Vec::new(), strays: Vec::new() }
            }
            _ => Dismantling::new(self, body).finish(),
        };
        order.strays = strays;
        self.fit_last(&mut order, loose);
        order
    }

    /// Shelves go in before drawers, and those before doors.
    fn fit_last(&self, order: &mut Order, loose: Vec<Unit>) {
        let mut is_there = vec![false; self.pieces.len()];
        let moved = order.batches.iter().flatten().map(|it| &it.unit);
        moved
            .chain([&order.base])
            .flat_map(|unit| &unit.pieces)
            .for_each(|&it| is_there[it] = true);
        let middle = |pieces: &mut dyn Iterator<Item = usize>| {
            mean(bounds(pieces.filter_map(|piece| self.place(piece)).map(|place| place.centre())))
        };
        let centre = middle(&mut is_there.iter().positions(|&is_there| is_there));

        let rank = |unit: &Unit| (self.is_hung(unit), self.mover(unit.pieces[0]).is_some());
        let loose = loose.into_iter().stable_sorted_by_key(rank).map(|unit| {
            // Of the ways that are clear, it comes from the front if it can, and else from outside.
            let outward = step(middle(&mut unit.pieces.iter().copied()), centre, -1.0);
            let ways = self.place(unit.pieces[0]).into_iter().flat_map(|place| axes(&place.frame));
            let merit = |&way: &Point| {
                let rests = self.ties_out(&unit, &is_there).any(|tie| tie.opens(way));
                (
                    self.is_clear(&unit, way, &is_there),
                    way[1] < -0.9,
                    rests,
                    dot(way, outward) as i64,
                )
            };
            (rank(&unit), Move { direction: ways.max_by_key(merit), unit, manner: Manner::Loose })
        });
        let loose = loose.collect_vec().into_iter().chunk_by(|(rank, _)| *rank);
        order.batches.extend(loose.into_iter().map(|(_, moves)| moves.map(|(_, it)| it).collect()));
    }

    /// Whether it swings.
    pub fn is_hung(&self, unit: &Unit) -> bool {
        let is_door = self.mover(unit.pieces[0]).is_some_and(|name| {
            !name.rsplit('.').next().unwrap_or_default().to_lowercase().contains("drawer")
        });
        let is_cabinet = unit.pieces.iter().map(|&piece| self.mover(piece)).dedup().count() > 1;
        !is_cabinet && (is_door || unit.pieces.iter().any(|&piece| self.has_hinges(piece)))
    }
}

struct Dismantling<'a> {
    network: &'a Network<'a>,
    units: Vec<Unit>,
    is_there: Vec<bool>,
    /// In the order taken off.
    batches: Vec<Vec<Move>>,
}

/// A unit that can come out, by its index.
type Free = (usize, Way);

impl<'a> Dismantling<'a> {
    fn new(network: &'a Network<'a>, units: Vec<Unit>) -> Self {
        let mut is_there = vec![false; network.pieces.len()];
        units.iter().flat_map(|unit| &unit.pieces).for_each(|&piece| is_there[piece] = true);
        Self { network, units, is_there, batches: Vec::new() }
    }

    fn finish(mut self) -> Order {
        while self.units.len() > 1 {
            let free = self.free(&self.units);
            let clean = free.iter().filter(|(_, way)| way.is_clean).copied().collect_vec();
            let floating = free.iter().filter(|&&(index, _)| self.is_floating(&self.units[index]));
            let is_done = self.take_any(&floating.copied().collect_vec())
                || self.take_any(&clean)
                || self.gather(3)
                || self.take_any(&free)
                || self.gather(2)
                || self.dissolve();
            if !is_done {
                self.leave_one(Manner::Locked);
            }
        }

        self.batches.reverse();
        self.batches.iter_mut().for_each(|batch| batch.reverse());
        Order { base: self.units.remove(0), batches: self.batches, strays: Vec::new() }
    }

    fn ties<'u>(&'u self, unit: &'u Unit) -> impl Iterator<Item = Tie<'u>> {
        self.network.ties_out(unit, &self.is_there).filter(|tie| self.network.holds(tie))
    }

    /// A panel that only grooves hold.
    fn is_floating(&self, unit: &Unit) -> bool {
        unit.is_piece() && self.ties(unit).all(|tie| self.network.panel(&tie) == Some(tie.own))
    }

    /// Those that can come out, beginning with what a woodworker would put in last.
    fn free(&self, units: &[Unit]) -> Vec<Free> {
        let ways = units.iter().map(|unit| self.network.way_out(unit, &self.is_there));
        let free = ways.enumerate().filter_map(|(index, way)| Some((index, way?)));
        let ranked = free.map(|(index, way)| {
            let is_laid_on =
                self.ties(&units[index]).all(|tie| !tie.is_let_in() && !tie.is_pinned());
            let is_on_top = is_laid_on && way.direction.is_some_and(|way| way[2] > 0.7);
            let joints = self.ties(&units[index]).count();
            ((way.is_seated, is_on_top, is_laid_on, joints, units[index].pieces[0]), (index, way))
        });
        ranked.stable_sorted_by_key(|(rank, _)| Reverse(*rank)).map(|(_, free)| free).collect()
    }

    /// Takes off the first of `free` that leaves the rest standing, with those that are like it.
    fn take_any(&mut self, free: &[Free]) -> bool {
        let sorts =
            free.iter().map(|&(index, _)| self.network.sort_of(&self.units[index])).collect_vec();
        let batches = sorts.iter().unique().map(|sort| {
            let alike = free.iter().zip(&sorts).filter(|(_, own)| *own == sort);
            let alike = alike.map(|(free, _)| *free).collect_vec();
            (alike.len(), self.spared(alike))
        });
        let mut batches = batches.filter(|(_, batch)| !batch.is_empty());
        let Some(first) = batches.next() else { return false };

        // A pair is parted only if nothing else can come off.
        let is_whole = |(alike, batch): &(usize, Vec<Free>)| batch.len() == *alike;
        let (_, batch) =
            if is_whole(&first) { first } else { batches.find(is_whole).unwrap_or(first) };

        let mut units = std::mem::take(&mut self.units).into_iter().map(Some).collect_vec();
        let moves = batch.into_iter().filter_map(|(index, Way { direction, is_seated, .. })| {
            let manner = if is_seated { Manner::Pressed } else { Manner::Slid };
            Some(Move { unit: units[index].take()?, direction, manner })
        });
        let moves = moves.collect_vec();
        moves.iter().flat_map(|it| &it.unit.pieces).for_each(|&piece| self.is_there[piece] = false);
        self.batches.push(moves);
        self.units = units.into_iter().flatten().collect();

        let clusters = self.without(&[], &|tie| self.network.holds(tie));
        if clusters.len() > 1 {
            self.units = self.gathered(&clusters);
            self.leave_one(Manner::Apart);
        }
        true
    }

    /// What the ties that `counts` takes would bind together, were `gone` taken off.
    fn without(&self, gone: &[Free], counts: &dyn Fn(&Tie) -> bool) -> Vec<Vec<usize>> {
        let left =
            self.units.iter().enumerate().filter(|(index, _)| gone.iter().all(|it| it.0 != *index));
        self.network.clusters(&left.map(|(_, unit)| unit).collect_vec(), counts)
    }

    /// As many of `batch` as the rest can do without. They may leave it in parts that can be stood
    /// apart, as slats do their two rails, but not in a heap.
    fn spared(&self, batch: Vec<Free>) -> Vec<Free> {
        let holds = |tie: &Tie| self.network.holds(tie);
        let is_firm = |tie: &Tie| holds(tie) && !tie.is_dry() && self.network.panel(tie).is_none();
        let firm = self.without(&[], &is_firm).len();
        let is_whole = |gone: &[Free]| {
            self.without(gone, &holds).len() == 1
                && (gone.len() == 1 || self.without(gone, &is_firm).len() <= firm)
        };

        let parts = self.without(&batch, &holds);
        let is_placed = batch.iter().all(|(_, way)| way.direction.is_some());
        let are_frames = parts.iter().all(|part| part.len() > 2);
        if is_whole(&batch)
            || is_placed && parts.len() > 1 && (are_frames || parts.len() < batch.len())
        {
            return batch;
        }

        batch.into_iter().fold(Vec::new(), |mut gone, next| {
            gone.push(next);
            if !is_whole(&gone) {
                gone.pop();
            }
            gone
        })
    }

    fn gathered(&self, clusters: &[Vec<usize>]) -> Vec<Unit> {
        let unit = |cluster: &Vec<usize>| {
            Unit::of(Origin::Found, cluster.iter().map(|&it| self.units[it].clone()).collect())
        };
        clusters.iter().map(unit).collect()
    }

    /// Makes sub-assemblies, one of them of `least` members or more, if one can then be lifted off.
    fn gather(&mut self, least: usize) -> bool {
        let gatherings = self.network.gatherings(&self.units.iter().collect_vec(), &self.is_there);
        let largest = |clusters: &Vec<Vec<usize>>| clusters.iter().map(Vec::len).max().unwrap_or(0);
        let gatherings = gatherings.into_iter().filter(|it| largest(it) >= least);
        // A leg that belongs to no frame would have to be held in the air.
        let gatherings =
            gatherings.stable_sorted_by_key(|it| it.iter().filter(|it| it.len() > 1).count() != 2);
        let mut gathered = gatherings.map(|clusters| self.gathered(&clusters));
        let found = gathered.find(|units| self.free(units).iter().any(|(_, way)| way.is_clean));
        found.map(|units| self.units = units).is_some()
    }

    /// Gives up building the declared sub-assemblies apart.
    fn dissolve(&mut self) -> bool {
        let is_declared = |unit: &Unit| matches!(unit.origin, Origin::Named(_));
        let has_any = self.units.iter().any(is_declared);
        let units = std::mem::take(&mut self.units).into_iter();
        self.units = units
            .flat_map(|unit| if is_declared(&unit) { unit.members } else { vec![unit] })
            .collect();
        has_any
    }

    /// Takes off all but the first unit as one batch, each away from the middle of them all.
    fn leave_one(&mut self, manner: Manner) {
        let network = self.network;
        let middle = |unit: &Unit| {
            mean(unit.pieces.iter().filter_map(|&it| Some(network.place(it)?.centre())))
        };
        let centre = mean(self.units.iter().map(middle));
        let moves = self.units.split_off(1).into_iter().rev().map(|unit| {
            let is_drawn_apart =
                manner == Manner::Locked && network.place(unit.pieces[0]).is_some();
            let direction =
                is_drawn_apart.then(|| super::contact::unit(step(middle(&unit), centre, -1.0)));
            Move { unit, direction, manner }
        });
        self.batches.push(moves.collect());
    }
}
