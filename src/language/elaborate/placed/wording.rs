//! Words what is wrong with the joints of a placed design, and what is unlikely to be meant.

use itertools::Itertools;

use super::joinery::{Answer, Layout};
use crate::base::diagnostic::{Diagnostic, Span, listed};
use crate::base::geometry::Form;
use crate::base::units::Length;
use crate::design::placement::{self, Doubt, MemberId, Refusal};
use crate::design::{self, Change, PartId, QuestionId};
use crate::language::elaborate::codes;
use crate::language::elaborate::declare::meeting::without_indices;
use crate::language::elaborate::draft::Draft;
use crate::language::elaborate::fault::{bad_value, past_limit};

const MOST_POINTED_AT: usize = 16;

impl Draft {
    /// A variant of a written connector, as a message names it, and where it is written.
    fn variant_of(
        &self,
        (question, options): &(QuestionId, Vec<usize>),
        variant: usize,
    ) -> (String, Span) {
        let asked = &self.questions[*question];
        let option = &asked.options[options[variant]];
        (format!("`{} = {}`", asked.name, option.name), option.span)
    }

    pub(super) fn warning(
        &self,
        doubt: Doubt,
        layout: &Layout,
        written: &[(QuestionId, Vec<usize>)],
    ) -> Diagnostic {
        match doubt {
            Doubt::Unhoused(ids) => {
                let parts = ids.iter().map(|&id| layout.parts[id]).collect_vec();
                let message =
                    format!("{} are butted, since a housing would leave a gap", self.names(&parts));
                let warning = Diagnostic::warning(&codes::GAP, message).help(
                    "a dado runs right across its part: draw the other wide enough to fill it, or `join` the two as `tenoned` or `housed`",
                );
                self.pointing(warning, parts.iter().rev())
            }
            Doubt::StrayHoles { connector, variant, part } => {
                let (name, span) = self.variant_of(&written[connector], variant);
                let parts = [layout.parts[part]];
                let message =
                    format!("{name} drills {} where no other part is", self.names(&parts));
                let warning = Diagnostic::warning(&codes::STRAY_HOLE, message)
                    .label(span, "these holes lead nowhere")
                    .help("check each hole's `at`; a minus on the part's `across` swaps its edges and its faces");
                self.pointing(warning, &parts)
            }
            Doubt::BelowFloor(ids, depth) => {
                let parts = ids.iter().map(|&id| layout.parts[id]).collect_vec();
                let verb = if parts.len() == 1 { "goes" } else { "go" };
                let depth = layout.unit.on_tape(depth);
                let message = format!("{} {verb} below the floor, by {depth}", self.names(&parts));
                let name = &self.parts[parts[0]].name;
                let name = without_indices(name);
                let warning = Diagnostic::warning(&codes::BELOW_FLOOR, message).help(format!(
                    "the floor is at z = 0: move it up, or write `cut_to_floor({name})`"
                ));
                self.pointing(warning, parts.iter().take(MOST_POINTED_AT))
            }
        }
    }

    pub(super) fn worded(
        &self,
        fault: placement::Fault,
        layout: &Layout,
        written: &[(QuestionId, Vec<usize>)],
        answer: Answer,
    ) -> Diagnostic {
        let parts = |ids: &[MemberId]| ids.iter().map(|&id| layout.parts[id]).collect_vec();
        let variant_of = |connector: usize, variant| self.variant_of(&written[connector], variant);
        match fault {
            placement::Fault::Overlap(ids, [low, high]) => {
                let parts = parts(&ids);
                let text = |at: f64| layout.unit.on_tape(Length::nearest(at));
                let [low, high] = [low, high].map(|corner| corner.map(text).join(", "));
                let message = format!("{} overlap, and no joint resolves it", self.names(&parts));
                let error = Diagnostic::error(&codes::OVERLAP, message).help(format!(
                    "they share the space from ({low}) to ({high}); move one until they only touch, or until it runs right through the other"
                ));
                self.pointing(error, parts.iter().rev())
            }
            placement::Fault::StillOverlap { connector, variant, parts: ids } => {
                let (parts, (name, span)) = (parts(&ids), variant_of(connector, variant));
                let message = format!("{} still overlap with {name}", self.names(&parts));
                let error = Diagnostic::error(&codes::OVERLAP, message)
                    .label(span, "this variant does not clear them")
                    .help("check which ends it names, or remove the connector and let it be found");
                self.pointing(error, &parts)
            }
            placement::Fault::Gap { connector, variant, parts: ids } => {
                let (parts, (name, span)) = (parts(&ids), variant_of(connector, variant));
                let place = if parts.len() > 1 { "between" } else { "at" };
                let message = format!("{name} leaves a gap {place} {}", self.names(&parts));
                let error = Diagnostic::error(&codes::GAP, message)
                    .label(span, "this variant takes wood that nothing replaces")
                    .help("check which ends it names, or remove the connector and let it be found");
                self.pointing(error, &parts)
            }
            placement::Fault::Refused { named, parts: ids, joint, why } => {
                let (parts, [label, help]) = (parts(&ids), why.words(joint));
                let message =
                    format!("{} cannot take the joint `{}`", self.names(&parts), joint.name());
                let code = match why {
                    Refusal::ScrewThrough => &design::codes::SCREW_THROUGH,
                    _ => &codes::NO_JOINT,
                };
                let error = Diagnostic::error(code, message).label(layout.named[named].span, label);
                self.pointing(error.help(help), &parts)
            }
            placement::Fault::Misfit { parts: ids, misfit, variant } => {
                let [tenoned, host] = ids.map(|id| layout.parts[id]);
                let when = variant.map(|(connector, option)| {
                    (written[connector].0, written[connector].1[option])
                });
                let edits = self.recipes[tenoned].edits.iter();
                let tenon =
                    edits.filter(|edit| edit.when.is_none() || edit.when == when).find(|edit| {
                        let form = Form::Tenon { end: misfit.end };
                        matches!(edit.change.get(answer), Change::Work(it) if it.form == form)
                    });
                let span = tenon.map_or(self.parts[tenoned].span, |edit| edit.span);
                design::misfit(
                    [&self.parts[tenoned], &self.parts[host]],
                    span,
                    &misfit,
                    layout.unit,
                )
            }
            placement::Fault::NoLevel(number) => {
                let level = &self.placement.levels[number];
                let message = format!("`{}` has no end to cut level", self.parts[level.part].name);
                let help =
                    "it must stand or lean, and have no miter or bevel of its own at that end";
                bad_value(level.span, message, help)
            }
            placement::Fault::TooMany(id) => too_many(self.parts[layout.parts[id]].span),
        }
    }

    /// The parts' names, as a sentence lists them.
    pub fn names(&self, parts: &[PartId]) -> String {
        listed(parts.iter().map(|&part| self.parts[part].name.as_str()), "and")
    }

    /// Labels where each part is declared.
    pub fn pointing<'p>(
        &self,
        error: Diagnostic,
        parts: impl IntoIterator<Item = &'p PartId>,
    ) -> Diagnostic {
        let parts = parts.into_iter().map(|&part| &self.parts[part]).unique_by(|part| part.span);
        parts.fold(error, |error, part| {
            error.label(part.span, format!("`{}` is placed here", part.name))
        })
    }
}

fn too_many(span: Span) -> Diagnostic {
    past_limit(span, "10,000 connectors and choices", "fewer parts must overlap; split the job")
}
