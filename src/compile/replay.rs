//! From the text of a design and of a plan to the plan's replay.

use crate::base::diagnostic::{Diagnostic, FileId, Loader, Sources};
use crate::design::Design;
use crate::language::elaborate::{self, Narrowing};
use crate::plan::{self, Fault, Lines, Place, Plan, Replay, practice};

/// Follows the plan in the file `plan` for the design in `root`. Gives the replay, unless there are
/// errors, with all errors and warnings.
pub fn replay(
    sources: &mut Sources,
    root: FileId,
    plan: FileId,
    loader: &dyn Loader,
) -> (Option<(Design, Replay)>, Vec<Diagnostic>) {
    let (plan, lines) = match plan::parse(&sources.get(plan).text, plan) {
        Ok(parsed) => parsed,
        Err(errors) => return (None, errors),
    };

    let mut narrowing = Narrowing { set: plan.overrides.clone(), ..Narrowing::default() };
    let (design, mut diagnostics) = elaborate::load(sources, root, loader, &narrowing);
    for diagnostic in &mut diagnostics {
        point_at_set(diagnostic, sources, &plan, &lines);
    }

    let Some(mut design) = design else { return (None, diagnostics) };
    let mut outcome = plan::verify(&design, &plan);
    if let Err([Fault { place: Place::Choice(_), .. }]) = outcome.as_ref().map_err(Vec::as_slice) {
        // Some variants are in the design space only when they are asked for by name.
        narrowing.fix = plan.choices.clone();
        if let (Some(fixed), _) = elaborate::load(sources, root, loader, &narrowing) {
            outcome = plan::verify(&fixed, &plan);
            design = fixed;
        }
    }

    // An older plan takes a butt or a split as drawn, where there is now a groove or a notch.
    if outcome.is_err() && !design.scene.poses.is_empty() {
        let narrowing = Narrowing { fix: plan.choices.clone(), plain_joints: true, ..narrowing };
        if let (Some(plain), _) = elaborate::load(sources, root, loader, &narrowing)
            && let Ok(replay) = plan::verify(&plain, &plan)
        {
            (design, outcome) = (plain, Ok(replay));
        }
    }

    match outcome {
        Ok(replay) => {
            let warnings = practice::warnings(&practice::breaches(&design, &plan, &replay));
            diagnostics.extend(warnings.into_iter().map(|fault| lines.locate(fault)));
            (Some((design, replay)), diagnostics)
        }
        Err(faults) => {
            diagnostics.extend(faults.into_iter().map(|fault| lines.locate(fault)));
            (None, diagnostics)
        }
    }
}

/// The design takes a plan's `set` for a `--set`, and would blame the command line.
fn point_at_set(diagnostic: &mut Diagnostic, sources: &Sources, plan: &Plan, lines: &Lines) {
    for label in &mut diagnostic.labels {
        let source = sources.get(label.span.file);
        let Some(flag) = source.path.to_str().and_then(|path| path.strip_prefix("<--set")) else {
            continue;
        };
        // It is either `<--set name>` with the value, or `<--set>` with `name=value`.
        let names = [flag.trim_matches([' ', '>']), source.text.split('=').next().unwrap_or("")];
        let named = |name: &&str| plan.overrides.iter().rposition(|(set, _)| set == name);
        if let Some(index) = names.iter().find_map(named) {
            label.span = lines.of_override(index);
            diagnostic.fix = None;
        }
    }
}
