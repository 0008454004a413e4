//! The joints that are found for each option of the choices, and what they have in common.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use super::joinery::{Jointed, Layout};
use super::wishes::Asked;
use crate::base::diagnostic::{Diagnostic, listed};
use crate::base::sort::Sort;
use crate::design::placement::{Edit, Joint, Meeting, MemberId};
use crate::design::{PartId, QuestionId, Table};
use crate::language::elaborate::codes;
use crate::language::elaborate::fault::{Outcome, fail};

/// For each design, the numbers of the meetings that one connector stands for.
pub type Meetings = BTreeMap<usize, Vec<usize>>;

/// The joints of every design that the choices give.
pub struct Found {
    pub layout: Layout,
    pub designs: Vec<Jointed>,
    /// Which of `designs` the choices pick.
    pub numbers: Table<usize>,
    /// The connector and the option that a design's meeting's variant has become.
    pub options: BTreeMap<(usize, usize, usize), (QuestionId, usize)>,
}

impl Found {
    pub fn table<T: PartialEq>(&self, mut entry: impl FnMut(usize) -> T) -> Table<T> {
        self.numbers.map(|&design| entry(design)).simplified()
    }

    pub fn parts(&self, meeting: &Meeting) -> Vec<PartId> {
        meeting.parts.iter().map(|&id| self.layout.parts[id]).collect()
    }

    /// The joints that all these meetings have, each with whether it must be asked for.
    pub fn shared(&self, design: usize, numbers: &[usize]) -> Vec<(Joint, bool)> {
        let all = numbers.iter().map(|&number| &self.designs[design].meetings[number].variants);
        let offered = |joint: Joint| {
            let mut each =
                all.clone().map(|variants| variants.iter().find(|one| one.joint == joint));
            Some((joint, each.try_fold(false, |any, one| Some(any || one?.on_request))?))
        };

        let first = all.clone().take(1).flatten();
        let mut shared = first.filter_map(|variant| offered(variant.joint)).collect_vec();

        let meetings = numbers.iter().map(|&number| &self.designs[design].meetings[number]);
        let asked = meetings.clone().find_map(|it| Some(&self.layout.named[it.named?]));
        let order = asked.map_or(Vec::new(), Asked::order);
        let order = order.into_iter().chain(meetings.filter_map(|it| it.preferred)).collect_vec();
        let rank = |joint: &Joint| order.iter().position(|first| first == joint);
        shared.stable_sort_by_key(|(joint, _)| rank(joint).unwrap_or(order.len()));
        for (joint, on_request) in &mut shared {
            *on_request &= rank(joint).is_none();
        }

        if shared.iter().all(|(_, on_request)| *on_request) {
            shared.iter_mut().for_each(|(_, on_request)| *on_request = false);
        }
        shared
    }

    /// Fails if the design says that its meetings are drawn as a joint that they do not have.
    pub fn check_drawn(
        &self,
        meetings: &Meetings,
        shared: &BTreeMap<usize, Vec<(Joint, bool)>>,
        name: &str,
    ) -> Outcome<()> {
        let first = meetings.first_key_value().and_then(|(&design, numbers)| {
            let named = self.designs[design].meetings[*numbers.first()?].named?;
            Some((self.layout.named[named].drawn?, &shared[&design]))
        });
        let Some(((drawn, span), offered)) = first else { return Ok(()) };
        if offered.is_empty() || offered.iter().any(|(joint, _)| *joint == drawn) {
            return Ok(());
        }

        let offered = listed(offered.iter().map(|(joint, _)| joint.name()), "or");
        let message = format!("`{name}` has no option `{}`", drawn.name());
        let error = Diagnostic::error(&codes::UNKNOWN_NAME, message);
        fail(error.label(span, "not one of its options").help(format!("it can be {offered}")))
    }

    /// What one joint at all of `meetings` does to each part.
    pub fn edits(&self, meetings: &Meetings, joint: Joint) -> Vec<(PartId, Table<Vec<Edit>>)> {
        let mut edits = BTreeMap::<MemberId, BTreeMap<usize, Vec<Edit>>>::new();
        for (&design, numbers) in meetings {
            let variants =
                numbers.iter().flat_map(|&one| &self.designs[design].meetings[one].variants);
            for (id, edit) in variants.filter(|one| one.joint == joint).flat_map(|one| &one.edits) {
                edits.entry(*id).or_default().entry(design).or_default().push(edit.clone());
            }
        }

        let tabulate = |(id, mut own): (MemberId, BTreeMap<_, _>)| {
            (self.layout.parts[id], self.table(|design| own.remove(&design).unwrap_or_default()))
        };
        edits.into_iter().map(tabulate).collect()
    }

    /// The options that leave a gap if all are taken.
    pub fn clashes(&self) -> Vec<Vec<(QuestionId, usize)>> {
        let mut arises_in = BTreeMap::<Vec<_>, BTreeSet<usize>>::new();
        for (design, jointed) in self.designs.iter().enumerate() {
            let option = |&(meeting, variant): &(usize, usize)| match jointed.written.get(meeting) {
                Some((question, options)) => Some((*question, options[variant])),
                None => self.options.get(&(design, meeting, variant)).copied(),
            };
            let clashes = jointed.clashes.iter().filter_map(|one| one.iter().map(option).collect());
            for clash in clashes {
                arises_in.entry(clash).or_default().insert(design);
            }
        }

        let each = arises_in.into_iter().flat_map(|(clash, designs)| {
            conditions(&self.table(|design| designs.contains(&design)), &clash)
        });
        each.collect()
    }
}

/// `clash` together with each way of choosing under which it `arises`.
pub fn conditions(
    arises: &Table<bool>,
    clash: &[(QuestionId, usize)],
) -> Vec<Vec<(QuestionId, usize)>> {
    let options =
        |&(question, count): &(QuestionId, usize)| (0..count).map(move |it| (question, it));
    let cases = arises.axes().iter().map(options).multi_cartesian_product().zip(arises.entries());
    cases.filter(|(_, arises)| **arises).map(|(case, _)| [&case, clash].concat()).collect()
}
