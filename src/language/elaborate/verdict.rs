//! From all that was reported to what the reader is told: one error for one cause, and no
//! suggested fix that is itself a mistake.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::Narrowing;
use super::codes;
use super::declare::Elaborator;
use super::editor::Notes;
use crate::base::diagnostic::Loader;
use crate::base::diagnostic::MAX_ERRORS;
use crate::base::diagnostic::{self, Cause, Code, Diagnostic, FileId, Fix, Group, Sources};
use crate::base::sort::Sort;
use crate::design::Provenance;
use crate::design::{self, Material, Tracer};
use crate::language::syntax::{self};

/// Each fix is tried by reading the design again, unless a reading takes more steps than this.
const MOST_STEPS_FOR_A_TRIAL: usize = 50_000;

/// Looks over the diagnostics once the whole design has been read.
pub struct Review<'a> {
    pub(super) sources: &'a Sources,
    pub(super) loader: &'a dyn Loader,
    pub(super) narrowing: &'a Narrowing,
    pub(super) materials: &'a [Material],
    pub(super) provenance: &'a Provenance,
}

impl Review<'_> {
    /// The diagnostics to show, in the order of the text.
    pub fn verdict(
        &self,
        mut all: Vec<Diagnostic>,
        effort: usize,
        root: FileId,
    ) -> Vec<Diagnostic> {
        let place = |one: &Diagnostic| {
            let span = one.labels.first().map(|label| label.span);
            (span.is_none(), span)
        };
        let known = all.iter().map(|one| one.message.clone()).collect();
        all.stable_sort_by_key(place);
        if all.len() > 1 {
            all = self.folded(all);
            all.stable_sort_by_key(place);
        }

        let mut shown = within_limit(all);
        if effort <= MOST_STEPS_FOR_A_TRIAL {
            for diagnostic in &mut shown {
                diagnostic
                    .fix
                    .take_if(|fix| fix.span.file == root && self.is_a_mistake(fix, &known));
            }
        }
        shown
    }

    fn folded(&self, all: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let tracer = self.provenance.tracer();
        let groups = diagnostic::by_cause(all, |diagnostic| self.causes(diagnostic, &tracer));
        let folded = |group: &Group| Diagnostic {
            fix: group.fix(self.sources).map(Box::new),
            ..group.folded()
        };
        groups.iter().map(folded).collect()
    }

    fn causes(&self, diagnostic: &Diagnostic, tracer: &Tracer) -> Vec<Cause> {
        let Some(first) = diagnostic.labels.first().filter(|_| diagnostic.is_error()) else {
            return Vec::new();
        };

        let part = diagnostic.subject().unwrap_or_default();
        match *diagnostic.code {
            codes::UNKNOWN_NAME => {
                // Different names may be missing for want of one `use`.
                let added = diagnostic.fix.as_ref().filter(|fix| fix.span.start == fix.span.end);
                vec![Cause::remedy(added.map_or(&diagnostic.message, |fix| &fix.replacement), 2)]
            }
            codes::MISSING_UNIT | codes::WRONG_TYPE | codes::BAD_VALUE | codes::REQUIREMENT => {
                tracer.behind(first.span)
            }
            design::codes::WIDER_THAN_LUMBER => {
                [tracer.behind_size(part, 1), self.behind_lumber(diagnostic, tracer)].concat()
            }
            design::codes::NOTHING_LEFT => {
                let axis = usize::from(diagnostic.message.contains(": its width"));
                let edits = diagnostic.labels[1..].iter().flat_map(|edit| tracer.behind(edit.span));
                let mut causes = tracer.behind_size(part, axis);
                causes.extend(edits);
                causes.extend(self.behind_joints(diagnostic, tracer));
                causes
            }
            design::codes::OFF_THE_PART | design::codes::SEVERED => {
                [tracer.behind(first.span), tracer.values_in_size(part, 0)].concat()
            }
            // Each of the two parts misses the other.
            design::codes::HOLES_MISS => vec![Cause::remedy(self.sources.text(first.span), 2)],
            _ => Vec::new(),
        }
    }

    /// What the design says of the material that a diagnostic points at.
    fn behind_lumber(&self, diagnostic: &Diagnostic, tracer: &Tracer) -> Vec<Cause> {
        let is_shown = |it: &&Material| diagnostic.labels.iter().any(|label| label.span == it.span);
        let shown = self.materials.iter().filter(is_shown);
        shown.flat_map(|material| tracer.behind_material(material, diagnostic)).collect()
    }

    /// A joint takes a part's width or thickness off another, so its material may be to blame.
    fn behind_joints(&self, diagnostic: &Diagnostic, tracer: &Tracer) -> Vec<Cause> {
        let made_of = diagnostic.subject().and_then(|part| tracer.material_of(part));
        let made_of = made_of.filter(|_| diagnostic.labels.len() > 1);
        made_of.map_or(Vec::new(), |it| tracer.behind_material(&self.materials[it], diagnostic))
    }

    /// Whether `fix` is a wrong guess: it brings a new error, of a kind that a wrong word or mark
    /// gives, and that no further fix mends.
    fn is_a_mistake(&self, fix: &Fix, known: &FxHashSet<String>) -> bool {
        const SLIPS: [Code; 6] = [
            syntax::codes::SYNTAX,
            codes::UNKNOWN_NAME,
            codes::UNKNOWN_FIELD,
            codes::DUPLICATE,
            codes::WRONG_TYPE,
            codes::CYCLE,
        ];
        // A library that has the very name is no guess.
        if fix.replacement.starts_with("use std.") {
            return false;
        }

        let source = self.sources.get(fix.span.file);
        let mut text = source.text.clone();
        text.replace_range(fix.span.range(), &fix.replacement);
        let mut sources = Sources::default();
        let file = sources.add(&source.path, text);
        let trial = Elaborator::new(&mut sources, self.loader, self.narrowing, Notes::default());
        let diagnostics = trial.into_raw_diagnostics(file);

        let mut slips = diagnostics.iter().filter(|one| SLIPS.contains(one.code));
        slips.any(|slip| slip.fix.is_none() && !known.contains(&slip.message))
    }
}

/// The first errors, with as many warnings as there is room for.
fn within_limit(mut all: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let errors = all.iter().filter(|one| one.is_error()).count();
    let mut warnings = 0..MAX_ERRORS.saturating_sub(errors);
    all.retain(|one| one.is_error() || warnings.next().is_some());
    if errors <= MAX_ERRORS {
        return all;
    }

    let message = format!("only the first {MAX_ERRORS} errors are shown");
    let rest =
        Diagnostic::error(&diagnostic::codes::LIMIT, message).help("mend these and run again");
    all.into_iter().take(MAX_ERRORS).chain([rest]).collect_vec()
}
