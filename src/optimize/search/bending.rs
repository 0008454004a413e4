//! Where good practice leaves no plan at all, the search is made again with less of it.

use crate::base::diagnostic::Diagnostic;
use crate::design::{Design, Shortcut};
use crate::optimize::milling::OpenStrips;
use crate::optimize::space::codes;

/// What is given up, one step after another.
const STEPS: [&[Shortcut]; 2] = [&[Shortcut::FactoryEdges], &Shortcut::ALL];

/// What `attempt` makes of the design, with the widths of its strips left open. Where the boards run
/// out, it is tried again with more parts free to be glued up.
pub fn as_needed<T>(
    design: &Design,
    attempt: impl Fn(&Design) -> Result<T, Vec<Diagnostic>>,
) -> Result<T, Vec<Diagnostic>> {
    let with_open_strips = |design: &Design| {
        with_less_practice(OpenStrips::added_to(design).as_ref().unwrap_or(design), &attempt)
    };

    with_open_strips(design).or_else(|errors| {
        let runs_out = errors.iter().any(|error| *error.code == codes::NOT_ENOUGH_STOCK);
        match runs_out.then(|| design.gluing_freely()).flatten() {
            Some(free) => with_open_strips(&free),
            None => Err(errors),
        }
    })
}

/// What `attempt` makes of the design, under the most practice that allows anything. The verifier
/// holds each plan to the design as written, so that what was bent is still said.
fn with_less_practice<T>(
    design: &Design,
    attempt: impl Fn(&Design) -> Result<T, Vec<Diagnostic>>,
) -> Result<T, Vec<Diagnostic>> {
    let mut outcome = attempt(design);
    for shortcuts in STEPS {
        let Err(errors) = &outcome else { break };
        if errors.iter().any(may_come_of_practice)
            && let Some(eased) = design.allowing(shortcuts)
        {
            outcome = attempt(&eased);
        }
    }
    outcome
}

fn may_come_of_practice(error: &Diagnostic) -> bool {
    codes::ALL.contains(error.code)
}
