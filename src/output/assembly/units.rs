//! Pieces, and the groups of them that are put together apart.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::network::{Network, Tie};

/// What is handled as one thing at a step: a piece, or a sub-assembly.
#[derive(Clone)]
pub struct Unit {
    pub origin: Origin,
    /// In ascending order.
    pub pieces: Vec<usize>,
    /// Empty for a piece.
    pub members: Vec<Unit>,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Origin {
    Piece,
    /// A use of an assembly, or a door or a drawer, by its full name.
    Named(String),
    /// All of such a thing but its loose parts.
    Body(String),
    /// It has to be put together before it goes in.
    Found,
}

impl Unit {
    pub fn piece(piece: usize) -> Self {
        Self { origin: Origin::Piece, pieces: vec![piece], members: Vec::new() }
    }

    /// A group of one is that one.
    pub fn of(origin: Origin, members: Vec<Self>) -> Self {
        let pieces =
            members.iter().flat_map(|unit| &unit.pieces).copied().sorted_unstable().collect();
        match <[Self; 1]>::try_from(members) {
            Ok([only]) => only,
            Err(members) => Self { origin, pieces, members },
        }
    }

    pub fn is_piece(&self) -> bool {
        self.members.is_empty()
    }

    pub fn has(&self, piece: usize) -> bool {
        self.pieces.binary_search(&piece).is_ok()
    }

    /// Those of the named groups in it, with its own, in the order of their pieces.
    pub fn names(&self) -> Vec<String> {
        let own = match &self.origin {
            Origin::Named(name) | Origin::Body(name) => Some(name.clone()),
            Origin::Piece | Origin::Found => None,
        };
        let members = self.members.iter().sorted_unstable_by_key(|member| member.pieces[0]);
        own.into_iter().chain(members.flat_map(Self::names)).collect()
    }

    /// The most members that it has, or any group within it.
    pub fn breadth(&self) -> usize {
        self.members.iter().map(Self::breadth).fold(self.members.len(), usize::max)
    }
}

/// A name without the numbers that loops give it.
pub fn family(name: &str) -> String {
    let mut depth = 0_u32;
    let is_kept = |&character: &char| {
        depth += u32::from(character == '[');
        let is_kept = depth == 0;
        depth -= u32::from(character == ']' && depth > 0);
        is_kept
    };
    name.chars().filter(is_kept).collect()
}

impl Network<'_> {
    /// The whole design, with each use of an assembly that hangs together as a unit.
    pub fn whole(&self) -> Unit {
        Unit::of(Origin::Found, self.declared((0..self.pieces.len()).collect(), 0))
    }

    /// The units of some pieces, whose names have their first `known` bytes in common.
    fn declared(&self, pieces: Vec<usize>, known: usize) -> Vec<Unit> {
        let mut groups: IndexMap<Result<&str, usize>, Vec<usize>> = IndexMap::new();
        for piece in pieces {
            let name = self.full_name(piece);
            let owner = name[known..].find('.').map(|dot| &name[..known + dot]);
            groups.entry(owner.ok_or(piece)).or_default().push(piece);
        }

        let units = groups.into_iter().flat_map(|(owner, pieces)| {
            let Ok(owner) = owner else { return vec![Unit::piece(pieces[0])] };
            let unit =
                Unit::of(Origin::Named(owner.into()), self.declared(pieces, owner.len() + 1));
            if unit.is_piece() || self.hangs_together(&unit) { vec![unit] } else { unit.members }
        });
        units.collect()
    }

    /// Whether it could be carried to its place: slats that are joined only to other things cannot.
    fn hangs_together(&self, unit: &Unit) -> bool {
        let is_held_outside =
            |&piece: &usize| self.ties(piece).any(|tie| !unit.has(tie.other) && self.holds(&tie));
        let members = unit.members.iter().collect_vec();
        let clusters = self.clusters(&members, &|tie| self.holds(tie));
        let pieces = |cluster: &[usize]| {
            cluster.iter().flat_map(|&it| &members[it].pieces).copied().collect_vec()
        };
        let held = clusters
            .iter()
            .map(|it| pieces(it))
            .filter(|pieces| pieces.iter().any(is_held_outside));
        match &held.collect_vec()[..] {
            [] => true,
            [only] => only.len() > 1,
            _ => false,
        }
    }

    /// The groups into which the ties that `counts` takes bind some units, as indices into those.
    pub fn clusters(&self, units: &[&Unit], counts: &dyn Fn(&Tie) -> bool) -> Vec<Vec<usize>> {
        let owners = units.iter().enumerate();
        let owners: FxHashMap<usize, usize> = owners
            .flat_map(|(index, unit)| unit.pieces.iter().map(move |&piece| (piece, index)))
            .collect();

        let mut is_seen = vec![false; units.len()];
        let mut clusters = Vec::new();
        for first in 0..units.len() {
            if std::mem::replace(&mut is_seen[first], true) {
                continue;
            }
            let mut cluster = vec![first];
            let mut waiting = vec![first];
            while let Some(next) = waiting.pop() {
                for tie in units[next].pieces.iter().flat_map(|&piece| self.ties(piece)) {
                    let found = owners.get(&tie.other).filter(|&&it| !is_seen[it] && counts(&tie));
                    if let Some(&found) = found {
                        is_seen[found] = true;
                        cluster.push(found);
                        waiting.push(found);
                    }
                }
            }
            cluster.sort_unstable();
            clusters.push(cluster);
        }
        clusters
    }

    /// Equal for units that are much alike, such as a left and a right, and so go in at one step.
    pub fn sort_of(&self, unit: &Unit) -> Vec<([i64; 3], usize)> {
        let sort = |&piece: &usize| {
            let piece = &self.pieces[piece];
            (piece.shape.size.map(|length| length.0 / 100_000), piece.material)
        };
        unit.pieces.iter().map(sort).sorted_unstable().collect()
    }
}
