//! Which design of the space a plan is for.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Fault, Place, did_you_mean};
use crate::base::diagnostic::{Diagnostic, listed};
use crate::design::{Assignment, Design};
use crate::plan::codes;

/// What a plan leaves unsaid is as drawn.
pub fn resolve(design: &Design, chosen: &[(String, String)]) -> Result<Assignment, Fault> {
    let mut places = FxHashMap::default();
    for (index, decision) in design.decisions.iter().enumerate() {
        let names = decision.names.iter().enumerate();
        places.extend(names.map(|(column, name)| (name.as_str(), (index, column))));
    }

    let mut open: Vec<Vec<usize>> =
        design.decisions.iter().map(|decision| (0..decision.options.len()).collect()).collect();
    for (line, (name, value)) in chosen.iter().enumerate() {
        let Some(&(index, column)) = places.get(name.as_str()) else {
            let known = design.decisions.iter().flat_map(|decision| &decision.names);
            let error = Diagnostic::error(
                &codes::BAD_CHOICE,
                format!("the design leaves no `{name}` open"),
            );
            return Err(Place::Choice(line).fault(did_you_mean(error, name, known)));
        };

        let decision = &design.decisions[index];
        let takes = |option: usize| decision.options[option][column].as_str();
        let before = std::mem::take(&mut open[index]);
        open[index] = before.iter().copied().filter(|&option| takes(option) == value).collect();

        if open[index].is_empty() {
            let message = if (0..decision.options.len()).any(|option| takes(option) == value) {
                format!("`{name} = {value}` goes against an earlier choice")
            } else {
                format!("`{name}` cannot be `{value}`")
            };
            let error = Diagnostic::error(&codes::BAD_CHOICE, message)
                .label(decision.span, "left open here")
                .help(format!(
                    "it can be {}",
                    listed(before.into_iter().map(takes).unique(), "or")
                ));
            return Err(Place::Choice(line).fault(error));
        }
    }

    Ok(open.iter().map(|options| options.first().map_or(0, |&first| first as u16)).collect())
}
