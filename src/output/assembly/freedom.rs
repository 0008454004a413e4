//! Whether a unit can be taken out of what is there, and which way.

use itertools::Itertools;

use super::contact::{axes, heading};
use super::network::{Network, Tie};
use super::units::Unit;
use crate::base::geometry::{Point, dot};
use crate::output::model::reversed;

#[derive(Clone, Copy)]
pub struct Way {
    /// Out of the assembly. `None` where parts are not placed.
    pub direction: Option<Point>,
    pub fit: Fit,
}

/// How many of its joints open as a unit comes out.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// None: it slides along them all.
    Sliding,
    Partial,
    /// All that are firm, or if none is, the largest.
    Main,
    /// All, as when a top is lifted off.
    Clean,
}

impl Tie<'_> {
    /// Whether the joint opens if its own piece moves along `direction`.
    pub fn opens(&self, direction: Point) -> bool {
        let towards = |way: Option<Point>| way.map_or(0.0, |way| -dot(way, direction));
        towards(self.normal()) > 0.9 || towards(self.bearing()) > 0.3
    }
}

impl Network<'_> {
    /// The ties from a unit to the other pieces that are there.
    pub fn ties_out<'n>(
        &'n self,
        unit: &'n Unit,
        is_there: &'n [bool],
    ) -> impl Iterator<Item = Tie<'n>> {
        let ties = unit.pieces.iter().flat_map(|&piece| self.ties(piece));
        ties.filter(|tie| is_there[tie.other] && !unit.has(tie.other))
    }

    /// The best way out, if there is one.
    pub fn way_out(&self, unit: &Unit, is_there: &[bool]) -> Option<Way> {
        let ties = self.ties_out(unit, is_there).filter(|tie| self.holds(tie)).collect_vec();
        match self.place(unit.pieces[0]).filter(|_| ties.iter().all(|tie| tie.contact().is_some()))
        {
            Some(place) => {
                let directions =
                    ties.iter().filter_map(Tie::normal).map(reversed).chain(axes(&place.frame));
                self.clear_way(unit, &ties, directions.collect(), is_there)
            }
            None => written_way(&ties),
        }
    }

    fn clear_way(
        &self,
        unit: &Unit,
        ties: &[Tie],
        directions: Vec<Point>,
        is_there: &[bool],
    ) -> Option<Way> {
        let area = |tie: &&Tie| tie.contact().map_or(0, |contact| (contact.area / 1e12) as i64);
        let mut main = ties.iter().filter(|tie| self.is_firm(tie)).collect_vec();
        if main.is_empty() {
            main.extend(ties.iter().max_by_key(area));
        }

        let opened = |way: Point| {
            [
                main.iter().filter(|tie| tie.opens(way)).count(),
                ties.iter().filter(|tie| tie.opens(way)).count(),
            ]
        };
        let directions = directions.into_iter().unique_by(|&way| heading(way)).enumerate();
        let mut directions = directions.map(|(index, way)| (opened(way), index, way)).collect_vec();
        directions.sort_unstable_by_key(|&(opened, index, _)| (std::cmp::Reverse(opened), index));

        let is_laid_on = unit.is_piece()
            && ties.iter().all(|tie| !tie.is_let_in() || tie.variant() == Some("notched"));
        let has_way_round = |direction: Point| {
            is_laid_on
                && main.iter().all(|tie| tie.opens(direction))
                && self.solids.has_way_round(unit.pieces[0], direction, is_there)
        };
        let is_clear = |direction: Point| {
            let is_straight =
                |tie: &Tie| tie.normal().is_some_and(|way| dot(way, direction) < -0.999);
            ties.iter().filter(|tie| tie.is_pinned()).all(is_straight)
                && (self.is_clear(unit, direction, is_there) || has_way_round(direction))
        };
        let (opened, _, direction) = directions.into_iter().find(|&(.., way)| is_clear(way))?;
        let fit = match opened {
            [_, all] if all == ties.len() => Fit::Clean,
            [firm, _] if firm == main.len() => Fit::Main,
            [_, 0] => Fit::Sliding,
            _ => Fit::Partial,
        };
        Some(Way { direction: Some(direction), fit })
    }

    /// Whether nothing that is there lies in a unit's path.
    pub fn is_clear(&self, unit: &Unit, direction: Point, is_there: &[bool]) -> bool {
        let is_passed = |&other: &usize| !is_there[other] || unit.has(other);
        unit.pieces
            .iter()
            .all(|&piece| self.solids.obstacles(piece, direction).iter().all(is_passed))
    }

    /// The ways to gather `units` into sub-assemblies that might then come apart, the likeliest first.
    pub fn gatherings(
        &self,
        units: &[&Unit],
        is_there: &[bool],
        binds: &dyn Fn(&Tie) -> bool,
    ) -> Vec<Vec<Vec<usize>>> {
        const MOST_TRIED: usize = 12;
        let ties = units.iter().flat_map(|unit| self.ties_out(unit, is_there));
        let normals = ties.filter_map(|tie| tie.normal());
        let normals = normals.unique_by(|&way| heading(way).max(heading(reversed(way))));
        let mut normals = normals.take(MOST_TRIED).collect_vec();

        // The ends of a table are glued up first, and not its long sides.
        let pieces = units.iter().flat_map(|unit| &unit.pieces).copied().collect_vec();
        let span = |way: Point| self.solids.reach(&pieces, way).map(|at| (at / 1e6) as i64);
        normals.sort_unstable_by_key(|&way| {
            (span(way)[0] - span(way)[1], heading(way).map(|it| -it.abs()))
        });
        let across = normals.into_iter().map(|way| {
            self.clusters(units, &|tie| binds(tie) && !tie.opens(way) && !tie.opens(reversed(way)))
        });

        // With no places to go by, what one sort of member spans between is tried.
        let unplaced = units.iter().filter(|unit| self.place(unit.pieces[0]).is_none());
        let sorts = unplaced.map(|unit| self.sort_of(unit)).unique().sorted_unstable().rev();
        let between = sorts.take(MOST_TRIED).map(|sort| {
            let spanning = units.iter().filter(|unit| self.sort_of(unit) == sort).collect_vec();
            let spans = |piece| spanning.iter().any(|unit| unit.has(piece));
            self.clusters(units, &|tie| binds(tie) && !spans(tie.own) && !spans(tie.other))
        });

        let is_useful = |clusters: &Vec<Vec<usize>>| (2..units.len()).contains(&clusters.len());
        across.chain(between).filter(is_useful).collect()
    }
}

/// Without places, a unit comes out if no piece, in it or not, is held from two sides.
fn written_way(ties: &[Tie]) -> Option<Way> {
    let agree = |ties: &mut dyn Iterator<Item = &Tie>| {
        let sides = ties.flat_map(|tie| {
            let sites = tie.sites().into_iter().flatten();
            sites
                .zip([tie.own, tie.other])
                .filter_map(|(site, piece)| Some((piece, site.facing()?)))
        });
        sides.unique().map(|(piece, _)| piece).all_unique()
    };
    let is_captive =
        |tie: &&Tie| tie.is_pinned() || tie.sites().into_iter().flatten().any(|it| it.is_captive);

    let fit = if agree(&mut ties.iter()) { Fit::Clean } else { Fit::Partial };
    let way = Way { direction: None, fit };
    agree(&mut ties.iter().filter(is_captive)).then_some(way)
}
