//! The search for the front of plans.

mod options;

pub use options::*;

use crate::design::Design;
use crate::diagnostic::Diagnostic;

/// Sizes up the design space, and finds what cannot be made, without searching.
pub fn survey(_design: &Design) -> Result<Survey, Vec<Diagnostic>> {
    Err(Vec::new())
}

/// Searches the design space and the ways to cut it together.
pub fn run(
    _design: &Design,
    _options: &Options,
    _watcher: &dyn Watcher,
) -> Result<Found, Vec<Diagnostic>> {
    Err(Vec::new())
}
