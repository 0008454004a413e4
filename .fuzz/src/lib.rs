//! What the fuzz targets share.

use std::path::Path;

use carpc::base::diagnostic::{self, Diagnostic, Sources};
use carpc::output::report;

/// The text of a file, as the command line would read it.
pub fn text(bytes: &[u8]) -> Option<String> {
    diagnostic::decode(Path::new("input"), bytes).ok()
}

/// Holds a stage's diagnostics to what every reader of them relies on.
pub fn check(has_result: bool, diagnostics: &[Diagnostic], sources: &Sources) {
    assert_eq!(has_result, !diagnostics.iter().any(Diagnostic::is_error), "{diagnostics:?}");
    for one in diagnostics {
        let spans = one.labels.iter().map(|label| label.span);
        for span in spans.chain(one.fix.iter().map(|fix| fix.span)) {
            assert!(sources.get(span.file).text.get(span.range()).is_some(), "{one:?}");
        }
        let shown = diagnostic::render(one, sources, false);
        assert!(shown.len() < 50_000, "a flood: {shown}");
        assert!(!shown.contains('\u{1b}'), "a terminal code: {shown:?}");
        assert_eq!(report::diagnostic_json(one, sources).lines().count(), 1);
    }
}
