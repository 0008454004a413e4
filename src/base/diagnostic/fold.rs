//! Makes one diagnostic of several that have one cause.

use std::cmp::Reverse;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Diagnostic, Fix, Label, Sources, Span, listed};
use crate::base::sort::Sorted;

/// How many of the others are named or pointed at.
const MOST_SHOWN: usize = 3;

/// Something that may lie behind several diagnostics.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Cause {
    /// The text to change, where that is not what each diagnostic points at.
    place: Option<Label>,
    /// What else the diagnostics have in common.
    likeness: String,
    /// How many it takes to show that this is no chance.
    fewest: usize,
}

impl Cause {
    /// A value that the faulty text is worked out from.
    pub fn value(span: Span, remark: String) -> Self {
        Self { place: Some(Label { span, message: remark }), likeness: String::new(), fewest: 2 }
    }

    /// A declaration that like faults all run up against. Much may depend on it and be sound.
    pub fn limit(label: Label, diagnostic: &Diagnostic) -> Self {
        Self { place: Some(label), likeness: diagnostic.gist(), fewest: 3 }
    }

    /// One change, described by `remedy`, that would mend `fewest` diagnostics or more.
    pub fn remedy(remedy: &str, fewest: usize) -> Self {
        Self { place: None, likeness: remedy.to_owned(), fewest }
    }

    /// Text that a loop or an assembly runs many times, and that fails in one way each time.
    fn repetition(diagnostic: &Diagnostic) -> Self {
        let places = diagnostic.labels.iter().map(|label| label.span).collect_vec();
        Self::remedy(&format!("{}{places:?}", diagnostic.gist()), 2)
    }
}

impl Diagnostic {
    /// The first name in the message.
    pub fn subject(&self) -> Option<&str> {
        self.message.split('`').nth(1)
    }

    /// The code and the message, without the names and the figures. A variant's name stays.
    pub fn gist(&self) -> String {
        let words = self.message.split('`').enumerate().map(|(index, text)| match index % 2 {
            0 => text,
            _ => text.split_once(" = ").map_or("", |(_, variant)| variant),
        });
        words.chain([self.code.name]).flat_map(str::chars).filter(|it| it.is_alphabetic()).collect()
    }
}

/// Diagnostics with one cause. Never empty.
pub struct Group {
    members: Vec<Diagnostic>,
    /// The places that they all follow from, the likeliest first.
    places: Vec<Label>,
}

/// Sorts diagnostics into groups, in the order of their first members. `causes` gives what may lie
/// behind one, the likeliest first. The cause that accounts for the most is taken first.
pub fn by_cause(
    diagnostics: Vec<Diagnostic>,
    causes: impl Fn(&Diagnostic) -> Vec<Cause>,
) -> Vec<Group> {
    let mut open = diagnostics
        .into_iter()
        .enumerate()
        .map(|(order, diagnostic)| {
            let mut causes = causes(&diagnostic);
            causes.push(Cause::repetition(&diagnostic));
            Suspect { order, causes: causes.into_iter().unique().collect(), diagnostic }
        })
        .collect_vec();

    let mut groups = Vec::new();
    while let Some(cause) = commonest(&open) {
        let members = open.extract_if(.., |it| it.causes.contains(&cause)).collect_vec();
        let is_shared = |cause: &&Cause| members.iter().all(|it| it.causes.contains(cause));
        let shared = members[0].causes.iter().filter(is_shared);
        let shared = shared.filter(|cause| members.len() >= cause.fewest);
        let places = shared.filter_map(|cause| cause.place.clone()).take(MOST_SHOWN).collect();

        let order = members[0].order;
        let members = members.into_iter().map(|it| it.diagnostic).collect();
        groups.push((order, Group { members, places }));
    }

    let alone =
        |it: Suspect| (it.order, Group { members: vec![it.diagnostic], places: Vec::new() });
    groups.extend(open.into_iter().map(alone));
    groups.into_iter().stable_sorted_by_key(|(order, _)| *order).map(|(_, group)| group).collect()
}

struct Suspect {
    order: usize,
    diagnostic: Diagnostic,
    causes: Vec<Cause>,
}

fn commonest(suspects: &[Suspect]) -> Option<Cause> {
    let all = || suspects.iter().flat_map(|suspect| &suspect.causes);
    let mut counts = FxHashMap::<&Cause, usize>::default();
    all().for_each(|cause| *counts.entry(cause).or_default() += 1);

    let proven = all().filter(|cause| counts[cause] >= cause.fewest);
    proven.min_by_key(|cause| Reverse(counts[cause])).cloned()
}

impl Group {
    /// The first of the group, moved to the cause, and with a word on the others.
    pub fn folded(&self) -> Diagnostic {
        let mut folded = self.members[0].clone();
        let others = &self.members[1..];
        if others.is_empty() {
            return folded;
        }

        let subjects = self.members.iter().filter_map(Diagnostic::subject).unique().skip(1);
        let subjects = subjects.collect_vec();
        if subjects.len() > MOST_SHOWN {
            let shown = subjects[..MOST_SHOWN].iter().map(|name| format!("`{name}`")).join(", ");
            folded.message += &format!(" (likewise {shown} and others)");
        } else if !subjects.is_empty() {
            folded.message += &format!(" (likewise {})", listed(subjects, "and"));
        }

        // What the first says of a place tells more than that it is shared.
        let own = |place: &Label| folded.labels.iter().find(|label| label.span == place.span);
        let places = self.places.iter().map(|place| own(place).unwrap_or(place).clone());
        let elsewhere = others.iter().filter_map(|other| other.labels.first()).take(MOST_SHOWN);
        let elsewhere = elsewhere.map(|it| Label { span: it.span, message: "and here".into() });

        let labels = places.chain(folded.labels.clone()).chain(elsewhere);
        folded.labels = labels.unique_by(|label| label.span).collect();
        if !self.places.is_empty() {
            folded.help =
                folded.help.map(|help| format!("one line may be behind them all; {help}"));
        }
        folded
    }

    /// One change that makes those of all the members, if they are in one file.
    pub fn fix(&self, sources: &Sources) -> Option<Fix> {
        let fixes = self.members.iter().filter_map(|member| member.fix.as_deref());
        let mut fixes = fixes.stable_sorted_by_key(|fix| fix.span).dedup();

        let mut whole = fixes.next()?.clone();
        for fix in fixes {
            if fix.span.file != whole.span.file || fix.span.start < whole.span.end {
                return None;
            }
            let between = Span { start: whole.span.end, end: fix.span.start, ..fix.span };
            whole.replacement.extend([sources.text(between), &fix.replacement]);
            whole.span = whole.span.to(fix.span);
        }
        Some(whole)
    }
}
