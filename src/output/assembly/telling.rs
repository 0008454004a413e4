//! Goes through the sub-assemblies from the smallest up, and tells equal ones once.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::names::Namer;
use super::network::Network;
use super::steps::Stepper;
use super::twins::Likeness;
use super::units::{Origin, Unit, family};
use super::{AssemblyStep, Build};
use crate::base::geometry::Turn;
use crate::output::model::{Standing, bounds};
use crate::output::words;

/// The most steps that have a picture.
const MOST_PICTURES: usize = 200;

/// A sub-assembly that has been told.
struct Told {
    /// Those that are equal to it, with how many there are of each.
    uses: Vec<(String, u64)>,
    /// What the names within the first begin with.
    prefix: String,
    /// The sub-assemblies in it, each with its name there.
    members: Vec<(usize, String, u64)>,
    notes: Vec<String>,
    steps: Vec<AssemblyStep>,
}

struct Teller<'a> {
    network: &'a Network<'a>,
    turns: &'a [Turn],
    told: IndexMap<Likeness, Told>,
    given: FxHashMap<Vec<usize>, String>,
    /// For each fastening, whether its hardware has been counted at a step.
    is_counted: Vec<bool>,
    /// For each piece, whether its own hardware has.
    is_fitted: Vec<bool>,
}

pub fn builds(network: &Network, whole: &Unit, turns: &[Turn]) -> Vec<Build> {
    let mut teller = Teller {
        network,
        turns,
        told: IndexMap::new(),
        given: FxHashMap::default(),
        is_counted: vec![false; network.fastenings.len()],
        is_fitted: vec![false; network.pieces.len()],
    };
    if whole.is_piece() {
        return Vec::new();
    }
    teller.given.insert(whole.pieces.clone(), "the whole piece".into());
    teller.tell(whole, "");

    let told = teller.told.into_values().filter(|told| !told.steps.is_empty()).collect_vec();
    let is_alone = matches!(&told[..], [only] if only.count() == 1);
    let build = |told: Told| {
        let title = if is_alone { String::new() } else { told.title() };
        Build { title, note: told.notes.join(" "), steps: told.steps }
    };
    let mut builds = told.into_iter().map(build).collect_vec();

    for (index, step) in builds.iter_mut().flat_map(|build| &mut build.steps).enumerate() {
        step.number = index + 1;
        step.picture.take_if(|_| index >= MOST_PICTURES);
    }
    builds
}

impl Told {
    fn count(&self) -> u64 {
        self.uses.iter().map(|(_, count)| count).sum()
    }

    /// `Make 3: sink.door and larder.door`.
    fn title(&self) -> String {
        let names = || self.uses.iter().map(|(name, _)| name.clone());
        match self.count() {
            1 => format!("Make {}", words::all_of(names())),
            count => format!(
                "Make {count} alike: {}",
                words::some_of(names().map(|it| family(&it)).unique(), 12)
            ),
        }
    }
}

impl Teller<'_> {
    /// Tells a unit that is within the assembly whose names begin with `outer`, and says which of
    /// those told it is, and its name.
    fn tell(&mut self, unit: &Unit, outer: &str) -> (usize, String, u64) {
        let (name, prefix) = match &unit.origin {
            Origin::Named(name) => (name.clone(), format!("{name}.")),
            Origin::Body(name) => (format!("the body of {name}"), format!("{name}.")),
            Origin::Found | Origin::Piece => (self.name(unit), outer.to_owned()),
        };
        let copies = unit.pieces.iter().map(|&piece| self.network.copies(piece)).min().unwrap_or(1);
        let likeness = self.network.likeness(unit, &prefix);

        if let Some(index) = self.told.get_index_of(&likeness) {
            self.repeat(index, &name, &prefix, copies);
            self.stepper(&prefix).1.hardware(unit);
            if unit.origin == Origin::Found {
                let parts = words::all_of(self.stepper(&prefix).0.plain(&unit.pieces));
                self.told[index]
                    .notes
                    .push(words::sentences([format!("{name} is made of {parts}")]));
            }
            if self.network.place(unit.pieces[0]).is_none() && self.told[index].notes.is_empty() {
                let first = &self.told[index].uses[0].0;
                let note =
                    format!("The sides are as marked in {first}. Lay out the others to match.");
                self.told[index].notes.push(note);
            }
            return (index, name, copies);
        }

        let order = self.network.order(unit);
        let moved = order.batches.iter().flatten().map(|it| &it.unit);
        let members =
            [&order.base].into_iter().chain(moved).chain(&order.strays).filter(|it| !it.is_piece());
        let members = members.map(|member| self.tell(member, &prefix)).collect();

        let (namer, mut stepper) = self.stepper(&prefix);
        let steps = stepper.steps(&namer, unit, &order);
        let told =
            Told { uses: vec![(name.clone(), copies)], prefix, members, notes: Vec::new(), steps };
        (self.told.insert_full(likeness, told).0, name, copies)
    }

    fn stepper<'s>(&'s mut self, prefix: &'s str) -> (Namer<'s>, Stepper<'s>) {
        let Self { network, turns, given, is_counted, is_fitted, .. } = self;
        (Namer { network, prefix, given }, Stepper { network, turns, is_counted, is_fitted })
    }

    /// Counts another of what has been told, and so of all that is in it.
    fn repeat(&mut self, index: usize, name: &str, prefix: &str, copies: u64) {
        let told = &mut self.told[index];
        let first_copies = told.uses[0].1;
        told.uses.push((name.to_owned(), copies));

        let first = told.prefix.clone();
        for (member, name, count) in told.members.clone() {
            let renamed = |name: &str| {
                name.replacen(first.trim_end_matches('.'), prefix.trim_end_matches('.'), 1)
            };
            let inner = renamed(&self.told[member].prefix);
            self.repeat(member, &renamed(&name), &inner, count * copies / first_copies);
        }
    }

    /// `frame 2` if it is flat, and else `section 2`.
    fn name(&mut self, unit: &Unit) -> String {
        let places = unit.pieces.iter().filter_map(|&piece| self.network.place(piece));
        let [low, high] = bounds(places.flat_map(Standing::corners));
        let sides = (0..3)
            .map(|axis| (high[axis] - low[axis]).max(0.0) as i64)
            .sorted_unstable()
            .collect_vec();
        let noun = if sides[0] * 3 <= sides[1] { "frame" } else { "section" };
        let number = self.given.len();
        self.given.entry(unit.pieces.clone()).or_insert_with(|| format!("{noun} {number}")).clone()
    }
}
