//! Turns the meetings of placed parts into connectors.
//!
//! Where a `choice` bears on placed parts, their joints are found for each of its options. A variant
//! that only some options have clashes with the others.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;
use itertools::Itertools;

use super::designs::{Found, Meetings, conditions};
use super::joinery::{Answer, Layout, MOST_FAULTS, WrittenConnector};
use super::wishes::Asked;
use crate::base::diagnostic::{Diagnostic, Span};
use crate::base::sort::Sorted;
use crate::design::placement::{Kit, Meeting, MemberId};
use crate::design::{BUTT_RIGIDITY, Join, QuestionId, Table};
use crate::language::elaborate::codes;
use crate::language::elaborate::declare::question::Variant;
use crate::language::elaborate::draft::Draft;
use crate::language::elaborate::fault::{Fault, Outcome, fail, past_limit};
use crate::language::elaborate::finish::Finisher;

/// The most placed parts that are jointed, summed over the options of the choices that move them.
const MOST_PLACINGS: usize = 20_000;

/// A connector that edits more parts than this is no one joint.
const MOST_IN_A_JOINT: usize = 16;

/// What a connector is known by, from one design to the next.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    Named(QuestionId),
    Parts(Vec<MemberId>),
}

impl Finisher<'_> {
    /// Adds a connector wherever placed parts overlap.
    pub fn find_connectors(&mut self) -> Outcome<()> {
        self.draft.check_meetings()?;
        self.name_fixed_meetings()?;
        let layout = self.draft.layout(self.asked()?, self.kit());
        if layout.parts.is_empty() {
            return Ok(());
        }
        let axes = self.draft.placed_axes(&layout)?;
        let mut designs = Vec::new();
        let numbers = Table::build(axes.clone(), |answer| {
            let jointed = self.draft.jointed(&layout, answer).map_err(|faults| {
                faults
                    .into_iter()
                    .map(|fault| self.draft.in_case(fault, &axes, answer))
                    .collect_vec()
            })?;
            designs.push(jointed);
            Ok(designs.len() - 1)
        });
        let numbers = numbers.map_err(|faults: Vec<Fault>| {
            faults.into_iter().for_each(|fault| self.fault(fault));
            Fault::Known
        })?;
        let warnings = designs.iter_mut().flat_map(|jointed| std::mem::take(&mut jointed.warnings));
        warnings.unique().take(MOST_FAULTS).for_each(|warning| self.report(warning));
        self.draft.fittings.note_designs(&numbers);
        let mut found = Found { layout, designs, numbers, options: BTreeMap::new() };

        for (id, &part) in found.layout.parts.iter().enumerate() {
            let edits = found.table(|design| found.designs[design].fitted[id].clone());
            if edits.as_fixed().is_none_or(|edits| !edits.is_empty()) {
                self.draft.recipes[part].joins.push(Join { when: None, edits });
            }
        }
        for WrittenConnector { question, members, .. } in &found.layout.written {
            self.draft.note_rigidity(*question, &found.layout, members);
        }
        self.draft.check_named(&found)?;
        for (key, meetings) in self.draft.keyed(&found) {
            self.draft.add_connector(key, &meetings, &mut found)?;
        }
        self.draft.constraints.clashes.extend(found.clashes());
        Ok(())
    }
}

impl Draft {
    fn layout(&self, named: Vec<Asked>, kit: Kit) -> Layout {
        let parts = self.placement.scene.poses.keys().copied().collect();
        let mut layout = Layout { parts, written: Vec::new(), named, kit, unit: self.unit() };
        let restrictions =
            self.constraints.restrictions.iter().into_group_map_by(|one| one.question);

        for (question, asked) in self.questions.iter().enumerate() {
            let members = asked.parts.iter().unique().map(|&part| layout.member(part));
            let Some(members) = members.collect::<Option<Vec<_>>>() else { continue };
            let is_allowed = |&option: &usize| {
                restrictions.get(&question).into_iter().flatten().all(|one| {
                    one.keeps == one.options.iter().any(|it| it.0 == asked.options[option].name)
                })
            };
            if !members.is_empty() {
                let options = (0..asked.options.len()).filter(is_allowed).collect();
                layout.written.push(WrittenConnector { question, members, options });
            }
        }
        layout
    }

    /// The choices that bear on the size or the place of a placed part.
    fn placed_axes(&self, layout: &Layout) -> Outcome<Vec<(QuestionId, usize)>> {
        let mut axes = BTreeSet::new();
        for (&part, pose) in &self.placement.scene.poses {
            let recipe = &self.recipes[part];
            axes.extend(pose.axes().iter().chain(recipe.drawing.axes()));
            axes.extend(recipe.edits.iter().flat_map(|edit| edit.change.axes()));
        }

        axes.extend(self.placement.levels.iter().flat_map(|level| level.height.axes()));
        axes.extend(layout.named.iter().flat_map(|asked| &asked.wish).flat_map(Table::axes));

        let mut placings = layout.parts.len();
        for &(question, options) in &axes {
            placings = placings.saturating_mul(options);
            if placings > MOST_PLACINGS {
                let what = "20,000 placed parts, counted once for each option of the choices that move them";
                return fail(past_limit(
                    self.questions[question].span,
                    what,
                    "use fewer choices, or coarser steps",
                ));
            }
        }

        Ok(axes.into_iter().collect())
    }

    /// Says under which options a fault arises, unless that is as drawn.
    fn in_case(&self, fault: Fault, axes: &[(QuestionId, usize)], answer: Answer) -> Fault {
        let Fault::New(error) = fault else { return fault };
        let changed = axes.iter().filter(|(question, _)| answer(*question) > 0);
        let error = changed.fold(*error, |error, &(question, _)| {
            let asked = &self.questions[question];
            error
                .label(asked.span, format!("when this is {}", asked.options[answer(question)].name))
        });
        error.into()
    }

    fn keyed(&self, found: &Found) -> IndexMap<Key, Meetings> {
        let mut keyed = IndexMap::<Key, Meetings>::new();
        for (design, jointed) in found.designs.iter().enumerate() {
            for (number, meeting) in jointed.meetings.iter().enumerate().skip(jointed.written.len())
            {
                let key = match meeting.named {
                    Some(named) => Key::Named(self.placement.meetings[named].connector),
                    None => Key::Parts(meeting.parts.clone()),
                };
                keyed.entry(key).or_default().entry(design).or_default().push(number);
            }
        }
        keyed
    }

    /// Fails if a `meeting` names parts that meet nowhere.
    fn check_named(&mut self, found: &Found) -> Outcome<()> {
        let all = found.designs.iter().flat_map(|jointed| &jointed.meetings);
        let used: BTreeSet<usize> = all.filter_map(|meeting| meeting.named).collect();
        let mut unused =
            self.placement.meetings.iter().enumerate().filter(|one| !used.contains(&one.0));
        let Some((number, named)) = unused.next() else { return Ok(()) };
        let is_wished = found.layout.named[number].wish.is_some();
        let names = named.roles.iter().filter_map(|role| role.first().copied()).collect_vec();
        let holds_all = |meeting: &&Meeting| {
            let parts = || meeting.parts.iter().map(|&id| found.layout.parts[id]);
            named.roles.iter().all(|role| parts().any(|part| role.contains(&part)))
        };

        let help = match found.designs[0].meetings.iter().find(holds_all) {
            Some(meeting) if meeting.parts.len() > named.roles.len() => {
                format!("{} meet at one place: name them all", self.names(&found.parts(meeting)))
            }
            Some(_) => "another connector already joins them: remove one of the two".to_owned(),
            None if is_wished => "check where each is placed: the second must come right up to the first, or into it".to_owned(),
            None => "parts that only touch need no connector; to leave the joint open, draw each right through the other".to_owned(),
        };

        let lack = if is_wished { "do not meet" } else { "have no overlap to name" };
        let message = format!("{} {lack}", self.names(&names));
        fail(
            Diagnostic::error(&codes::NO_MEETING, message)
                .label(named.span, "no meeting")
                .help(help),
        )
    }

    fn add_connector(&mut self, key: Key, meetings: &Meetings, found: &mut Found) -> Outcome<()> {
        let question = match key {
            Key::Named(question) => question,
            Key::Parts(members) => {
                let parts = members.iter().map(|&id| &self.parts[found.layout.parts[id]]);
                let span = parts.clone().next_back().map_or(Span::default(), |part| part.span);
                self.ask(parts.map(|part| &part.name).join("+"), span)?
            }
        };

        let asked = &mut self.questions[question];
        let shared: BTreeMap<_, _> =
            meetings.iter().map(|(&design, own)| (design, found.shared(design, own))).collect();
        found.check_drawn(meetings, &shared, &asked.name)?;

        if shared.values().any(Vec::is_empty) {
            let message = format!("no one joint suits every meeting of `{}`", asked.name);
            return fail(
                Diagnostic::error(&codes::NO_OPTION, message)
                    .label(asked.span, "these meetings have no variant in common")
                    .help("give meetings of different kinds a connector each"),
            );
        }

        let joints = shared.values().flatten().unique_by(|(joint, _)| joint.name()).collect_vec();
        for &&(joint, on_request) in &joints {
            asked.options.push(Variant {
                rigidity: Some(joint.rigidity()),
                is_on_request: on_request,
                ..Variant::new(joint.name(), asked.span)
            });
        }

        for (option, &&(joint, _)) in joints.iter().enumerate() {
            let lacks = |design| {
                shared.get(&design).is_some_and(|own| own.iter().all(|one| one.0 != joint))
            };
            self.constraints.clashes.extend(conditions(&found.table(lacks), &[(question, option)]));
            for (part, edits) in found.edits(meetings, joint) {
                self.recipes[part].joins.push(Join { when: Some((question, option)), edits });
            }
        }

        for (&design, own) in meetings {
            for &number in own {
                let meeting = &found.designs[design].meetings[number];
                self.note_rigidity(question, &found.layout, &meeting.parts);
                for (variant, one) in meeting.variants.iter().enumerate() {
                    let option = joints.iter().position(|joint| joint.0 == one.joint);
                    if let Some(option) = option {
                        let parts = found.parts(meeting);
                        self.fittings.note_found(
                            design,
                            (question, option),
                            parts,
                            one.holding.clone(),
                        );
                    }
                    found
                        .options
                        .extend(option.map(|it| ((design, number, variant), (question, it))));
                }
            }
        }
        Ok(())
    }

    fn note_rigidity(&mut self, question: QuestionId, layout: &Layout, members: &[MemberId]) {
        let options = self.questions[question].options.iter();
        let rigidities =
            options.map(|option| option.rigidity.unwrap_or(BUTT_RIGIDITY)).collect_vec();
        let parts =
            members.iter().take(MOST_IN_A_JOINT).map(|&id| layout.parts[id]).stable_sorted();
        for pair in parts.array_combinations() {
            let table = || Table::of_options(question, rigidities.clone());
            self.placement.scene.rigidities.entry(pair).or_insert_with(table);
        }
    }
}
