//! Goes through the sub-assemblies from the smallest up, and tells equal ones once.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::hardware::Bin;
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
    /// Those of the first, and of the named sub-assemblies within it.
    names: Vec<String>,
    /// The sub-assemblies in it, each with its name there.
    members: Vec<(usize, String, u64)>,
    verb: &'static str,
    /// Such as `the body of `, before the names.
    lead: &'static str,
    /// Whether some of its uses differ from the first in their sizes.
    has_sizes: bool,
    notes: Vec<String>,
    steps: Vec<AssemblyStep>,
}

struct Teller<'a> {
    network: &'a Network<'a>,
    turns: &'a [Turn],
    told: IndexMap<Likeness, Told>,
    given: FxHashMap<Vec<usize>, String>,
    bin: Bin<'a>,
}

pub fn builds(network: &Network, whole: &Unit, turns: &[Turn]) -> Vec<Build> {
    let mut teller = Teller {
        network,
        turns,
        told: IndexMap::new(),
        given: FxHashMap::default(),
        bin: Bin::new(network),
    };
    if whole.is_piece() {
        return Vec::new();
    }
    teller.given.insert(whole.pieces.clone(), "the whole piece".into());
    teller.tell(whole, "");

    let told = folded(teller.told.into_values());
    let is_alone = matches!(&told[..], [only] if only.count() == 1);
    let build = |told: Told| {
        let title = if is_alone { String::new() } else { told.title() };
        let is_marked = told.count() > 1 && told.steps[0].picture.is_none();
        let marks = is_marked.then(|| {
            format!("The sides are as marked in {}. Lay out the others to match.", told.uses[0].0)
        });
        Build { title, note: told.notes.into_iter().chain(marks).join(" "), steps: told.steps }
    };
    let mut builds = told.into_iter().map(build).collect_vec();

    for (index, step) in builds.iter_mut().flat_map(|build| &mut build.steps).enumerate() {
        step.number = index + 1;
        step.picture.take_if(|_| index >= MOST_PICTURES);
    }
    builds
}

/// Those that have steps, less any whose words are just those of an earlier one, as for a narrower door.
fn folded(all: impl Iterator<Item = Told>) -> Vec<Told> {
    let mut kept: Vec<Told> = Vec::new();
    // For each, how many are kept by the time that it is made.
    let mut ready = Vec::new();
    for told in all {
        let earliest = told.members.iter().map(|&(member, ..)| ready[member]).max().unwrap_or(0);
        let like = (earliest..kept.len()).find(|&index| kept[index].reads_as(&told));
        match like {
            _ if told.steps.is_empty() => ready.push(earliest),
            Some(index) => {
                ready.push(index + 1);
                kept[index].uses.extend(told.uses);
                kept[index].notes.extend(told.notes);
                kept[index].has_sizes = true;
            }
            None => {
                kept.push(told);
                ready.push(kept.len());
            }
        }
    }
    kept
}

impl Told {
    fn count(&self) -> u64 {
        self.uses.iter().map(|(_, count)| count).sum()
    }

    fn reads_as(&self, other: &Self) -> bool {
        let words =
            |step: &AssemblyStep| (step.title.clone(), step.lines.clone(), step.picture.is_some());
        (self.verb, self.lead) == (other.verb, other.lead)
            && self.steps.iter().map(words).eq(other.steps.iter().map(words))
    }

    /// `Make 3 alike: sink.door and larder.door`.
    fn title(&self) -> String {
        let Self { verb, lead, .. } = self;
        let names = words::some_of(
            self.uses.iter().map(|(name, _)| family(name)).sorted_unstable().dedup(),
            16,
        );
        match (self.count(), self.has_sizes) {
            (1, _) => format!("{verb} {lead}{}", self.uses[0].0),
            (count, false) => format!("{verb} {count} alike: {lead}{names}"),
            (count, true) => {
                format!("{verb} {count} in the same way, each of its own parts: {lead}{names}")
            }
        }
    }
}

impl<'a> Teller<'a> {
    /// Tells a unit that is within the assembly whose names begin with `outer`, and says which of
    /// those told it is, and its name.
    fn tell(&mut self, unit: &Unit, outer: &str) -> (usize, String, u64) {
        let name = match &unit.origin {
            Origin::Named(name) | Origin::Body(name) => name.clone(),
            Origin::Found | Origin::Piece => self.name(unit),
        };
        let own = format!("{name}.");
        let is_own =
            unit.pieces.iter().all(|&piece| self.network.full_name(piece).starts_with(&own));
        let prefix = if is_own { own } else { outer.to_owned() };
        let copies = unit.pieces.iter().map(|&piece| self.network.copies(piece)).min().unwrap_or(1);
        let likeness = self.network.likeness(unit, &prefix);

        if let Some(index) = self.told.get_index_of(&likeness) {
            let aliases = self.told[index].names.iter().cloned().zip(unit.names()).collect();
            self.repeat(index, &name, &aliases, copies);
            self.bin.rest_of(unit);
            if unit.origin == Origin::Found {
                let parts = words::all_of(self.stepper(&prefix).0.plain(&unit.pieces));
                self.told[index]
                    .notes
                    .push(words::sentences([format!("{name} is made of {parts}")]));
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
        let told = Told {
            uses: vec![(name.clone(), copies)],
            names: unit.names(),
            members,
            verb: if matches!(order.base.origin, Origin::Body(_)) { "Finish" } else { "Make" },
            lead: if matches!(unit.origin, Origin::Body(_)) { "the body of " } else { "" },
            has_sizes: false,
            notes: Vec::new(),
            steps,
        };
        (self.told.insert_full(likeness, told).0, name, copies)
    }

    fn stepper<'s>(&'s mut self, prefix: &'s str) -> (Namer<'s>, Stepper<'s, 'a>) {
        let Self { network, turns, given, bin, .. } = self;
        (Namer { network, prefix, given }, Stepper { network, turns, bin })
    }

    /// Counts another of what has been told, and so of all that is in it, under their `aliases`.
    fn repeat(
        &mut self,
        index: usize,
        name: &str,
        aliases: &FxHashMap<String, String>,
        copies: u64,
    ) {
        let told = &mut self.told[index];
        let first_copies = told.uses[0].1;
        told.uses.push((name.to_owned(), copies));

        for (member, name, count) in told.members.clone() {
            self.repeat(
                member,
                aliases.get(&name).unwrap_or(&name),
                aliases,
                count * copies / first_copies,
            );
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
