//! Errors and warnings, each pointing at the text to change.

pub mod codes;
mod decode;
mod fold;
mod render;
mod sources;
mod suggest;

pub use decode::{MAX_SOURCE_BYTES, decode, decode_any, encode_like};
pub use fold::{Cause, Group, by_cause};
pub use render::render;
pub use sources::{Loader, Source, Sources, plain_path};
pub use suggest::{closest, listed};

/// How many errors one run reports.
pub const MAX_ERRORS: usize = 20;

/// One of the files that were read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(pub u32);

/// A range of bytes in a file's decoded text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of this span to the end of `other`.
    pub fn to(self, other: Self) -> Self {
        Self { end: other.end, ..self }
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// The stable name of a kind of diagnostic, with what `carpc explain` says of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Code {
    pub name: &'static str,
    /// Markdown: what went wrong, an example, and how to mend it.
    pub explanation: &'static str,
}

/// Declares a stage's codes, and `ALL` to list them. Each doc comment is the explanation.
#[macro_export]
#[doc(hidden)]
macro_rules! codes {
    ($($(#[doc = $line:literal])+ $constant:ident = $name:literal;)+) => {
        $(pub const $constant: $crate::base::diagnostic::Code =
            $crate::base::diagnostic::Code { name: $name, explanation: concat!($($line, "\n"),+) };)+

        pub const ALL: &[$crate::base::diagnostic::Code] = &[$($constant),+];
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    Error,
    Warning,
}

/// A remark on a stretch of text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Label {
    pub span: Span,
    pub message: String,
}

/// A change to the text that would mend a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fix {
    pub span: Span,
    pub replacement: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagnostic {
    pub severity: Severity,
    pub code: &'static Code,
    /// A lowercase fragment, for a reader who builds furniture.
    pub message: String,
    /// The first is the place to change.
    pub labels: Vec<Label>,
    /// What to do about it.
    pub help: Option<String>,
    pub fix: Option<Box<Fix>>,
}

impl Diagnostic {
    pub fn error(code: &'static Code, message: impl Into<String>) -> Self {
        let severity = Severity::Error;
        let message = message.into();
        Self { severity, code, message, labels: Vec::new(), help: None, fix: None }
    }

    pub fn warning(code: &'static Code, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(code, message) }
    }

    pub fn label(mut self, span: Span, message: impl Into<String>) -> Self {
        self.labels.push(Label { span, message: message.into() });
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub fn fix(mut self, span: Span, replacement: impl Into<String>) -> Self {
        self.fix = Some(Box::new(Fix { span, replacement: replacement.into() }));
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
