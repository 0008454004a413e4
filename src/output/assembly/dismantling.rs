//! Takes a sub-assembly apart. Read backwards, that is an order in which nothing is ever in the way.
//!
//! What lifts straight off goes first, with all that is like it. If nothing does, as in a table with
//! tenons both ways, the rest is gathered into frames that do.

use std::cmp::Reverse;

use indexmap::IndexMap;
use itertools::Itertools;

use super::freedom::{Fit, Way};
use super::network::{Network, Tie};
use super::order::{Manner, Move, Order};
use super::units::{Origin, Unit, family};
use crate::base::geometry::step;
use crate::base::sort::Sorted;
use crate::output::model::mean;

pub struct Dismantling<'a> {
    network: &'a Network<'a>,
    units: Vec<Unit>,
    is_there: Vec<bool>,
    /// In the order taken off.
    batches: Vec<Vec<Move>>,
}

/// A unit that can come out, by its index.
type Free = (usize, Way);

/// What may be left when some units that are alike are taken off.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Leaving {
    /// All of them go, and the rest holds together as firmly as before.
    Whole,
    /// All go, and the rest falls into parts that can be stood apart, as the rails under slats can.
    Apart,
    /// Those stay that the rest needs to be firm.
    Firm,
    /// Those stay without which it would fall apart.
    Standing,
}

impl<'a> Dismantling<'a> {
    pub fn new(network: &'a Network<'a>, units: Vec<Unit>) -> Self {
        let mut is_there = vec![false; network.pieces.len()];
        units.iter().flat_map(|unit| &unit.pieces).for_each(|&piece| is_there[piece] = true);
        Self { network, units, is_there, batches: Vec::new() }
    }

    pub fn finish(mut self) -> Order {
        while self.units.len() > 1 {
            if !self.take_next() {
                self.leave_one(Manner::Locked);
            }
        }

        self.batches.reverse();
        self.batches.iter_mut().for_each(|batch| batch.reverse());
        Order { base: self.units.remove(0), batches: self.batches, strays: Vec::new() }
    }

    /// Does the most natural thing that can be done, if anything can.
    fn take_next(&mut self) -> bool {
        let network = self.network;
        let free = self.free(&self.units);
        let with = |fit: Fit| free.iter().filter(|(_, way)| way.fit >= fit).copied().collect_vec();
        let floating = free.iter().filter(|&&(index, _)| self.is_floating(&self.units[index]));
        let floating = floating.copied().collect_vec();

        self.take(&floating, Leaving::Firm)
            || self.take(&with(Fit::Clean), Leaving::Whole)
            || self.take(&with(Fit::Main), Leaving::Whole)
            || self.take(&with(Fit::Clean), Leaving::Apart)
            || self.gather(3, &|tie| network.is_firm(tie), Self::comes_apart)
            || self.take(&with(Fit::Main), Leaving::Firm)
            || self.take(&free, Leaving::Firm)
            || self.gather(2, &|tie| network.holds(tie), Self::comes_apart)
            || self.take(&free, Leaving::Standing)
            || self.gather(2, &|tie| network.holds(tie), Self::loosens)
            || self.dissolve()
    }

    fn ties<'u>(&'u self, unit: &'u Unit) -> impl Iterator<Item = Tie<'u>> {
        self.network.ties_out(unit, &self.is_there).filter(|tie| self.network.holds(tie))
    }

    /// A panel that nothing holds but its grooves, and perhaps what it lies against.
    fn is_floating(&self, unit: &Unit) -> bool {
        unit.is_piece()
            && self.ties(unit).any(|tie| self.network.panel(&tie) == Some(tie.own))
            && !self.ties(unit).any(|tie| self.network.is_firm(&tie))
    }

    /// Those that can come out, beginning with what a woodworker would put in last.
    fn free(&self, units: &[Unit]) -> Vec<Free> {
        let ways = units.iter().map(|unit| self.network.way_out(unit, &self.is_there));
        let free = ways.enumerate().filter_map(|(index, way)| Some((index, way?)));
        let ranked = free.map(|(index, way)| {
            let ties = self.ties(&units[index]).collect_vec();
            let is_laid_on = ties.iter().all(|tie| !tie.is_let_in() && !tie.is_pinned());
            let is_on_top = is_laid_on && way.direction.is_some_and(|way| way[2] > 0.7);
            let is_trim = !ties.iter().any(|tie| self.network.is_firm(tie));
            let rank =
                (way.fit, is_on_top, is_trim, is_laid_on, ties.len(), units[index].pieces[0]);
            (rank, (index, way))
        });
        ranked.stable_sorted_by_key(|(rank, _)| Reverse(*rank)).map(|(_, free)| free).collect()
    }

    /// Those of `free` that are alike, sort by sort. Planks are parted from benches of their size.
    fn alike(&self, free: &[Free]) -> Vec<Vec<Free>> {
        let name = |&(index, _): &Free| family(self.network.full_name(self.units[index].pieces[0]));
        let counts = free.iter().map(name).counts();
        let mut sorts: IndexMap<_, Vec<Free>> = IndexMap::new();
        for one in free {
            let row = Some(name(one)).filter(|name| counts[name] > 2);
            sorts.entry((self.network.sort_of(&self.units[one.0]), row)).or_default().push(*one);
        }
        sorts.into_values().collect()
    }

    /// Takes off the first sort among `free` that can go so.
    fn take(&mut self, free: &[Free], leaving: Leaving) -> bool {
        let mut batches = self.alike(free).into_iter().map(|alike| self.spared(alike, leaving));
        let Some(batch) = batches.find(|batch| !batch.is_empty()) else { return false };

        let mut units = std::mem::take(&mut self.units).into_iter().map(Some).collect_vec();
        let moves = batch.into_iter().filter_map(|(index, Way { direction, fit })| {
            let manner = if fit == Fit::Sliding { Manner::Slid } else { Manner::Pressed };
            Some(Move { unit: units[index].take()?, direction, manner })
        });
        let moves = moves.collect_vec();
        moves.iter().flat_map(|it| &it.unit.pieces).for_each(|&piece| self.is_there[piece] = false);
        self.batches.push(moves);
        self.units = units.into_iter().flatten().collect();

        if leaving == Leaving::Apart {
            self.units = self.gathered(&self.without(&[], &|tie| self.network.holds(tie)));
            self.leave_one(Manner::Apart);
        }
        true
    }

    /// What the ties that `counts` takes would bind together, were `gone` taken off.
    fn without(&self, gone: &[Free], counts: &dyn Fn(&Tie) -> bool) -> Vec<Vec<usize>> {
        let left = (0..self.units.len())
            .filter(|&index| gone.iter().all(|it| it.0 != index))
            .collect_vec();
        let clusters =
            self.network.clusters(&left.iter().map(|&it| &self.units[it]).collect_vec(), counts);
        clusters
            .into_iter()
            .map(|cluster| cluster.into_iter().map(|at| left[at]).collect())
            .collect()
    }

    /// As many of `batch` as can go.
    fn spared(&self, batch: Vec<Free>, leaving: Leaving) -> Vec<Free> {
        let holds = |tie: &Tie| self.network.holds(tie);
        let is_firm = |tie: &Tie| self.network.is_firm(tie);
        let firm = self.without(&[], &is_firm).len();
        let is_whole = |gone: &[Free]| {
            self.without(gone, &holds).len() == 1
                && (leaving == Leaving::Standing || self.without(gone, &is_firm).len() <= firm)
        };

        match leaving {
            Leaving::Apart if self.can_part(&batch) => batch,
            Leaving::Apart => Vec::new(),
            _ if is_whole(&batch) => batch,
            Leaving::Whole => Vec::new(),
            Leaving::Firm | Leaving::Standing => {
                batch.into_iter().fold(Vec::new(), |mut gone, next| {
                    gone.push(next);
                    if !is_whole(&gone) {
                        gone.pop();
                    }
                    gone
                })
            }
        }
    }

    /// Whether `batch` would leave frames, or a few like members that it lies across.
    fn can_part(&self, batch: &[Free]) -> bool {
        let parts = self.gathered(&self.without(batch, &|tie| self.network.holds(tie)));
        let are_alike = parts.iter().map(|part| self.network.sort_of(part)).all_equal();
        batch.iter().all(|(_, way)| way.direction.is_some())
            && parts.len() > 1
            && (parts.iter().all(|part| part.pieces.len() > 2)
                || are_alike && parts.len() < batch.len())
    }

    fn gathered(&self, clusters: &[Vec<usize>]) -> Vec<Unit> {
        let unit = |cluster: &Vec<usize>| {
            Unit::of(Origin::Found, cluster.iter().map(|&it| self.units[it].clone()).collect())
        };
        clusters.iter().map(unit).collect()
    }

    /// Whether some one of `units` can be lifted off.
    fn loosens(&self, units: &[Unit]) -> bool {
        self.free(units).iter().any(|(_, way)| way.fit >= Fit::Main)
    }

    /// Whether all of them can then follow it, so that no shelf is shut into a frame.
    fn comes_apart(&self, units: &[Unit]) -> bool {
        let mut is_there = self.is_there.clone();
        let mut left = units.iter().collect_vec();
        while let Some(index) =
            left.iter().position(|it| self.network.way_out(it, &is_there).is_some())
        {
            left.remove(index).pieces.iter().for_each(|&piece| is_there[piece] = false);
        }
        left.len() < 2 && self.loosens(units)
    }

    /// Makes sub-assemblies by the ties that `binds` takes, one of them of `least` members or more, if
    /// they `help`.
    fn gather(
        &mut self,
        least: usize,
        binds: &dyn Fn(&Tie) -> bool,
        help: fn(&Self, &[Unit]) -> bool,
    ) -> bool {
        let gatherings =
            self.network.gatherings(&self.units.iter().collect_vec(), &self.is_there, binds);
        let largest = |clusters: &Vec<Vec<usize>>| clusters.iter().map(Vec::len).max().unwrap_or(0);
        let gatherings = gatherings.into_iter().filter(|it| largest(it) >= least);
        // Two frames are likelier to be meant than one lopsided one.
        let gatherings =
            gatherings.stable_sorted_by_key(|it| it.iter().filter(|it| it.len() > 1).count() < 2);
        let mut gathered = gatherings.map(|clusters| self.gathered(&clusters));
        let found = gathered.find(|units| help(self, units));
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
