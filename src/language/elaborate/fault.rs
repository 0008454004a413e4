//! How the elaborator fails, and the errors that it gives in many places.

use super::codes;
use crate::base::diagnostic::{self, Diagnostic, Span};

/// Why an item has no result.
#[derive(Debug)]
pub enum Fault {
    New(Box<Diagnostic>),
    /// It follows from an error that has been reported.
    Known,
}

pub type Outcome<T> = Result<T, Fault>;

impl From<Diagnostic> for Fault {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::New(Box::new(diagnostic))
    }
}

pub fn fail<T>(diagnostic: Diagnostic) -> Outcome<T> {
    Err(diagnostic.into())
}

pub fn bad_value(span: Span, message: impl Into<String>, help: impl Into<String>) -> Diagnostic {
    Diagnostic::error(&codes::BAD_VALUE, message).label(span, "here").help(help)
}

pub fn duplicate(name: &str, span: Span, first: Span) -> Diagnostic {
    let error = Diagnostic::error(&codes::DUPLICATE, format!("`{name}` is given twice"))
        .label(span, "again here")
        .help("rename or remove one of them");
    if span == first { error } else { error.label(first, "first here") }
}

pub fn past_limit(span: Span, what: &str, help: &str) -> Diagnostic {
    Diagnostic::error(&diagnostic::codes::LIMIT, format!("the design is past the limit of {what}"))
        .label(span, "the limit is passed here")
        .help(help)
}
