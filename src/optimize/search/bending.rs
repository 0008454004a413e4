//! Where good practice leaves no plan at all, the search is made again with less of it.

use crate::base::diagnostic::Diagnostic;
use crate::design::{Design, Shortcut};
use crate::optimize::space::codes;

/// What is given up, one step after another.
const STEPS: [&[Shortcut]; 2] = [&[Shortcut::FactoryEdges], &Shortcut::ALL];

/// What `attempt` makes of the design, under the most practice that allows anything. The verifier
/// holds each plan to the design as written, so that what was bent is still said.
pub fn as_needed<T>(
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
