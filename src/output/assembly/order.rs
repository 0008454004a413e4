//! The order in which one sub-assembly goes together: what is fixed, and then what is loose.

use std::cmp::Reverse;

use itertools::Itertools;

use super::contact::axes;
use super::dismantling::Dismantling;
use super::movers;
use super::network::Network;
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
            let name = movers::shared(units.iter().map(|unit| self.mover(unit.pieces[0])));
            Unit::of(name.map_or(Origin::Found, Origin::Named), units)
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
