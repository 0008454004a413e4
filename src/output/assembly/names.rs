//! What pieces and sub-assemblies are called in the steps of one of them.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::network::Network;
use super::units::{Origin, Unit, family};
use crate::output::words;

/// The most names in one list.
const MOST_NAMED: usize = 8;

pub struct Namer<'a> {
    pub network: &'a Network<'a>,
    /// What the names of the pieces begin with, and need not say again: `sink.`.
    pub prefix: &'a str,
    /// The names given to sub-assemblies that the design does not name, by their pieces.
    pub given: &'a FxHashMap<Vec<usize>, String>,
}

impl Namer<'_> {
    fn short(&self, name: &str) -> String {
        name.strip_prefix(self.prefix).unwrap_or(name).to_owned()
    }

    /// As on its label: `post #2`. Unplaced copies are all named at once: `2 × leg`.
    fn piece(&self, index: usize) -> String {
        let piece = &self.network.pieces[index];
        let name = self.short(self.network.full_name(index));
        let [blank, blanks] = piece.blank;
        let name = words::piece(&name, (blanks > 1).then_some(blank as u32 * piece.count + 1));
        if piece.place.is_some() { name } else { words::times(piece.count as usize, &name) }
    }

    pub fn unit(&self, unit: &Unit) -> String {
        match &unit.origin {
            Origin::Piece => self.piece(unit.pieces[0]),
            Origin::Named(name) => self.short(name),
            Origin::Body(_) => "the body".into(),
            Origin::Found => self.given.get(&unit.pieces).cloned().unwrap_or_default(),
        }
    }

    /// Equal things that a loop makes are named once, with their number: `4 × shelf`.
    pub fn groups<'u>(&self, units: &[&'u Unit]) -> Vec<(String, Vec<&'u Unit>)> {
        let mut groups: IndexMap<_, Vec<&Unit>> = IndexMap::new();
        for &unit in units.iter().unique_by(|unit| &unit.pieces) {
            let shapes = unit.pieces.iter().map(|&it| self.network.kinds[it]).sorted_unstable();
            groups.entry((family(&self.unit(unit)), shapes.collect_vec())).or_default().push(unit);
        }

        // A family with odd ones among it is named one by one, in the order given.
        let is_mixed = |name: &String| groups.keys().filter(|(other, _)| other == name).count() > 1;
        let mut named = Vec::new();
        for ((name, _), alike) in &groups {
            match alike.len() > 1 && !is_mixed(name) {
                true => named.push((words::times(alike.len(), name), alike.clone())),
                false => named.extend(alike.iter().map(|&unit| (self.unit(unit), vec![unit]))),
            }
        }
        named.sort_unstable_by_key(|(_, own)| {
            units.iter().position(|unit| unit.pieces == own[0].pieces)
        });
        named
    }

    /// For a sentence, in which the names stand out.
    pub fn units(&self, units: &[&Unit]) -> String {
        words::all_of(self.groups(units).iter().map(|(name, _)| words::marked(name)))
    }

    /// The same for some pieces. A long list is cut short.
    pub fn pieces(&self, pieces: &[usize]) -> String {
        words::some_of(self.plain(pieces).iter().map(|name| words::marked(name)), MOST_NAMED)
    }

    /// The same for pieces that something goes on, which must be told from others like them that are there.
    pub fn among(&self, pieces: &[usize], is_there: &[bool]) -> String {
        let kin = |piece: usize| family(self.network.full_name(piece));
        let families = pieces.iter().map(|&piece| kin(piece)).collect_vec();
        let mut others =
            is_there.iter().positions(|&is_there| is_there).filter(|it| !pieces.contains(it));
        if pieces.len() < 2 || !others.any(|other| families.contains(&kin(other))) {
            return self.pieces(pieces);
        }
        let names = pieces.iter().sorted_unstable().map(|&piece| words::marked(&self.piece(piece)));
        words::some_of(names, MOST_NAMED)
    }

    /// The names of some pieces, with nothing to make them stand out.
    pub fn plain(&self, pieces: &[usize]) -> Vec<String> {
        let units = pieces.iter().sorted_unstable().map(|&piece| Unit::piece(piece)).collect_vec();
        self.in_brief(&units.iter().collect_vec())
    }

    /// Where it does not matter which is which, all that a loop makes are named at once, alike or not.
    pub fn in_brief(&self, units: &[&Unit]) -> Vec<String> {
        let network = self.network;
        let kin = |piece: usize| family(network.full_name(piece));
        let mut families: IndexMap<String, Vec<&Unit>> = IndexMap::new();
        units
            .iter()
            .for_each(|&unit| families.entry(family(&self.unit(unit))).or_default().push(unit));

        let names = families.into_iter().flat_map(|(name, own)| {
            let first = kin(own[0].pieces[0]);
            let is_all = own.len() > 2
                && (0..network.pieces.len()).filter(|&it| kin(it) == first).count() == own.len();
            match is_all {
                true => vec![words::times(own.len(), &name)],
                false => self.groups(&own).into_iter().map(|(name, _)| name).collect(),
            }
        });
        names.collect()
    }
}
