//! Gathers errors and warnings, so that a long list does not flood the terminal.

use indexmap::IndexMap;
use itertools::Itertools;

use super::skip::Skip;
use crate::base::diagnostic::MAX_ERRORS;
use crate::base::diagnostic::{self, Diagnostic, FileId, Span};
use crate::import::codes;

/// How many skipped rows a warning shows, and how many more it gives by their numbers.
const SHOWN: usize = 3;
const NUMBERED: usize = 30;

#[derive(Default)]
pub struct Report {
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    skipped: IndexMap<(FileId, Skip), Vec<(usize, Span)>>,
}

impl Report {
    pub fn add(&mut self, new: Diagnostic) {
        let all = if new.is_error() { &mut self.errors } else { &mut self.warnings };
        // One flag settles all of these.
        let is_general = [codes::LIST_UNIT, codes::AMBIGUOUS_NUMBER].contains(new.code);
        let repeats = |old: &Diagnostic| {
            old.code == new.code && (is_general || (old.message == new.message && !new.is_error()))
        };
        if all.len() <= MAX_ERRORS && !all.iter().any(repeats) {
            all.push(new);
        }
    }

    pub fn skip(&mut self, why: Skip, line: usize, span: Span) {
        self.skipped.entry((span.file, why)).or_default().push((line, span));
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    pub fn is_full(&self) -> bool {
        self.errors.len() > MAX_ERRORS
    }

    /// The errors if there are any, or else the warnings.
    pub fn finish(mut self) -> Vec<Diagnostic> {
        let cut_short = |all: &mut Vec<Diagnostic>, what: &str| {
            if let Some(extra) = all.get_mut(MAX_ERRORS) {
                let message = format!("only the first {MAX_ERRORS} {what} are shown");
                *extra = Diagnostic {
                    severity: extra.severity,
                    ..Diagnostic::error(&diagnostic::codes::LIMIT, message)
                };
            }
        };

        cut_short(&mut self.errors, "errors");
        cut_short(&mut self.warnings, "warnings");
        let skips = self.skipped.iter().map(|((_, why), rows)| skipped(*why, rows));
        match &self.errors[..] {
            [] => skips.chain(self.warnings).collect(),
            [only] if *only.code == codes::EMPTY_LIST => skips.chain(self.errors).collect(),
            _ => self.errors,
        }
    }
}

fn skipped(why: Skip, rows: &[(usize, Span)]) -> Diagnostic {
    let lines = rows.iter().take(NUMBERED).map(|(line, _)| line).join(", ");
    let lines = match rows.len() {
        1 => format!("line {lines}"),
        2..=NUMBERED => format!("lines {lines}"),
        count => format!("lines {lines} and {} more", count - NUMBERED),
    };

    let warning =
        Diagnostic::warning(&codes::SKIPPED_ROW, format!("skipped {lines}: {}", why.reason()));
    rows.iter()
        .take(SHOWN)
        .fold(warning, |warning, (_, span)| warning.label(*span, "not in the design"))
}
