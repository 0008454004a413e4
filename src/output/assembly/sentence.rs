//! What to do with one unit, in a form that lets equal sentences be said once.

use itertools::Itertools;

use super::hardware::Bin;
use super::names::Namer;
use super::network::{Network, Tie};
use super::units::Unit;
use crate::base::sort::Sorted;
use crate::base::units::{Length, Unit as Scale};
use crate::output::words;

#[derive(Clone, PartialEq, Eq)]
enum Phrase {
    Words(String),
    /// The name of the unit.
    Subject,
    Distance(Length),
    /// The sides of the room at which it is flush.
    Flush(Vec<&'static str>),
}

#[derive(Clone, Default)]
pub struct Sentence {
    phrases: Vec<Phrase>,
}

impl Sentence {
    pub fn words(&mut self, words: impl Into<String>) -> &mut Self {
        self.phrases.push(Phrase::Words(words.into()));
        self
    }

    pub fn subject(&mut self) -> &mut Self {
        self.phrases.push(Phrase::Subject);
        self
    }

    pub fn distance(&mut self, nanometres: f64) -> &mut Self {
        self.phrases.push(Phrase::Distance(Length::nearest(nanometres).round_to(Length(100))));
        self
    }

    pub fn flush(&mut self, sides: &[&'static str]) -> &mut Self {
        self.phrases.push(Phrase::Flush(sides.into()));
        self
    }

    pub fn is_flush(&self) -> bool {
        matches!(self.phrases[..], [Phrase::Flush(_)])
    }

    /// Adds each clause after a comma, with those that say where it is flush as one, and last.
    pub fn clauses(&mut self, clauses: impl IntoIterator<Item = Self>) -> &mut Self {
        let mut flush = Vec::new();
        for clause in clauses {
            match &clause.phrases[..] {
                [Phrase::Flush(sides)] => flush.extend(sides),
                _ => self.words(", ").phrases.extend(clause.phrases),
            }
        }
        if flush.is_empty() { self } else { self.words(", ").flush(&flush) }
    }

    /// Where it differs from `other`, if that is only in distances.
    fn differences(&self, other: &Self) -> Option<Vec<usize>> {
        let pairs = self.phrases.iter().zip(&other.phrases);
        let differing = pairs.positions(|(own, its)| own != its).collect_vec();
        let is_distance = |&at: &usize| {
            [self, other].iter().all(|it| matches!(it.phrases[at], Phrase::Distance(_)))
        };
        (self.phrases.len() == other.phrases.len() && differing.iter().all(is_distance))
            .then_some(differing)
    }
}

/// Where one unit goes, and the joints that this makes.
pub struct Placing<'a> {
    pub unit: &'a Unit,
    pub sentence: Sentence,
    pub ties: Vec<Tie<'a>>,
    /// The placed pieces that it is measured from.
    pub hosts: Vec<usize>,
}

/// Placings that are alike but for one distance.
struct Chorus<'a> {
    placings: Vec<Placing<'a>>,
    varying: Option<usize>,
}

/// Where some units go, and what holds them there.
pub struct Line {
    pub placing: String,
    /// As sentences, or empty.
    pub joints: String,
    pub has_hardware: bool,
}

/// The placings as lines, with those that are alike in one.
pub fn lines(network: &Network, namer: &Namer, placings: Vec<Placing>, bin: &mut Bin) -> Vec<Line> {
    let mut choruses: Vec<Chorus> = Vec::new();
    for placing in placings {
        let joints = |it: &Placing| it.ties.iter().map(joint_name).collect_vec();
        let joins = choruses.iter_mut().find_map(|chorus| {
            let first = Some(&chorus.placings[0]).filter(|first| {
                first.hosts == placing.hosts && joints(first) == joints(&placing)
            })?;
            let differences = first.sentence.differences(&placing.sentence)?;
            let varying =
                differences.into_iter().chain(chorus.varying).dedup().at_most_one().ok()?;
            Some((chorus, varying))
        });
        match joins {
            Some((chorus, varying)) => {
                chorus.varying = varying;
                chorus.placings.push(placing);
            }
            None => choruses.push(Chorus { placings: vec![placing], varying: None }),
        }
    }
    choruses.iter().map(|chorus| chorus.line(network, namer, bin)).collect()
}

impl Chorus<'_> {
    fn line(&self, network: &Network, namer: &Namer, bin: &mut Bin) -> Line {
        let distance =
            |placing: &Placing| match self.varying.map(|at| &placing.sentence.phrases[at]) {
                Some(&Phrase::Distance(distance)) => distance,
                _ => Length::ZERO,
            };
        let placings = self.placings.iter().stable_sorted_by_key(|it| distance(it)).collect_vec();
        let unit = network.design.unit;

        let phrases =
            placings[0].sentence.phrases.iter().enumerate().map(|(at, phrase)| match phrase {
                Phrase::Words(words) => words.clone(),
                Phrase::Flush(sides) => {
                    format!("flush at the {}", words::all_of(sides.iter().map(|&side| side.into())))
                }
                Phrase::Subject => namer.units(&placings.iter().map(|it| it.unit).collect_vec()),
                Phrase::Distance(_) if self.varying == Some(at) => {
                    series(unit, &placings.iter().map(|it| distance(it)).collect_vec())
                }
                Phrase::Distance(distance) => words::readings(unit, &[*distance]),
            });
        let sentence = phrases.collect::<String>();
        let ties = placings.iter().flat_map(|it| &it.ties).copied().collect_vec();
        let (joints, has_hardware) = joints(network, &ties, bin);
        Line {
            placing: words::sentences([sentence]),
            joints: words::sentences(joints),
            has_hardware,
        }
    }
}

/// The lines of one step. If all have the same glued joint, that is said once.
pub fn paragraphs(lines: Vec<Line>) -> Vec<String> {
    let mut joints = lines.iter().map(|line| &line.joints).filter(|it| !it.is_empty());
    let shared = joints.all_equal_value().ok().filter(|_| lines.len() > 1).cloned();
    match shared.filter(|_| lines.iter().all(|line| !line.has_hardware)) {
        Some(joints) => lines.into_iter().map(|line| line.placing).chain([joints]).collect(),
        None => lines
            .iter()
            .map(|line| format!("{} {}", line.placing, line.joints).trim_end().into())
            .collect(),
    }
}

/// `12, 24 and 36 in`, or for many that are even `1 in, and every 4 in to 41 in,`.
fn series(unit: Scale, distances: &[Length]) -> String {
    const MOST_LISTED: usize = 12;
    let text = |length: Length| words::taped(unit, &[length]);
    let paces = distances.iter().tuple_windows().map(|(&from, &to)| to - from);
    let (least, most) = paces.minmax().into_option().unwrap_or_default();

    match distances {
        [first, .., last] if distances.len() > MOST_LISTED && most - least < Length::MM / 100 => {
            format!("{}, and every {} to {},", text(*first), text(least), text(*last))
        }
        _ => {
            let bare = distances
                .iter()
                .map(|&it| text(it).trim_end_matches(unit.suffix()).trim().to_owned());
            format!("{} {}", words::all_of(bare), unit.suffix())
        }
    }
}

/// What a woodworker calls the joint that a variant makes.
fn joint_name(tie: &Tie) -> String {
    let name =
        match tie.variant() {
            None if tie.is_let_in() => "let in",
            None | Some("butted" | "butt") => "butt joint",
            Some(variant)
                if variant.len() == "a_through".len() && variant.ends_with("_through") =>
            {
                if tie.is_let_in() && !tie.is_pinned() { "let in" } else { "butt joint" }
            }
            Some("tenoned") => "mortise and tenon",
            Some("mitered") => "miter",
            Some("lapped") => "lap",
            Some("grooved" | "through_grooved") => "in a groove",
            Some(variant) => variant,
        };
    name.replace('_', " ")
}

/// `mortise and tenon: glue`, for each sort of joint among `ties`, and whether any has hardware.
fn joints(network: &Network, ties: &[Tie], bin: &mut Bin) -> (Vec<String>, bool) {
    // What a screwed part touches in passing is not worth a word.
    let is_firm = ties.iter().any(|tie| network.is_firm(tie) || tie.has_hardware());
    let is_told =
        |tie: &&Tie| !is_firm || tie.variant().is_some() || tie.is_let_in() || tie.has_hardware();
    let ties = ties.iter().filter(is_told).collect_vec();

    let mut has_hardware = false;
    let sorts = ties.iter().map(|tie| (joint_name(tie), tie.is_dry())).unique().collect_vec();
    let joint = |(name, is_dry): (String, bool)| {
        let own = ties.iter().filter(|tie| joint_name(tie) == name && tie.is_dry() == is_dry);
        let is_glued =
            own.clone().filter_map(|tie| tie.fastening).any(|it| network.fastenings[it].is_glued);
        let is_plain = own.clone().all(|tie| tie.variant().is_none() && !tie.is_let_in());
        let hardware = own.flat_map(|tie| bin.for_joint(tie)).collect_vec();
        let is_fastened = is_plain && !hardware.is_empty();
        has_hardware |= !hardware.is_empty();
        match bin.words(is_glued, hardware) {
            words if words.is_empty() => format!("{name}: no glue"),
            // A top that is screwed on is no butt joint to a woodworker.
            words if is_fastened => format!("use {words}"),
            words => format!("{name}: {words}"),
        }
    };
    (sorts.into_iter().map(joint).collect(), has_hardware)
}
