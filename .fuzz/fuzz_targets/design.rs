//! Any bytes as a `.carp` file, through all that `carpc check` and the language server run.

#![no_main]

use carpc::base::diagnostic::Sources;
use carpc::language::elaborate::{self, Analysis};
use carpc::optimize::search;
use carpc_fuzz::{check, text};

/// The survey of a larger design would leave little time for other inputs.
const MOST_SURVEYED: usize = 12;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(text) = text(bytes) else { return };
    let mut sources = Sources::default();
    let root = sources.add("design.carp", text);
    let Analysis { design, diagnostics, .. } = elaborate::analyse(&mut sources, root, &());
    check(design.is_some(), &diagnostics, &sources);
    let Some(design) = design.filter(|design| design.parts.len() <= MOST_SURVEYED) else { return };
    match search::survey(&design) {
        Ok(survey) => check(true, &survey.warnings, &sources),
        Err(errors) => check(false, &errors, &sources),
    }
});
