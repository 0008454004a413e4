//! Collects diagnostics, each once and at a place in the design's own text.

use smallvec::SmallVec;

use super::codes::{MISSING_UNIT, WRONG_TYPE};
use super::fault::Fault;
use super::{Elaborator, library};
use crate::diagnostic::{self, Diagnostic, Label, Span};
use crate::syntax::MAX_ERRORS;

/// A joint or an assembly that is being run.
pub struct Call {
    /// Its name, where it is defined.
    pub called: Span,
    pub site: Span,
    /// Each parameter that is given, with its argument.
    pub arguments: SmallVec<[(Span, Span); 6]>,
}

impl Elaborator<'_> {
    pub(super) fn fault(&mut self, fault: Fault) {
        match fault {
            Fault::New(_) if self.census.is_running => self.work.is_halted = true,
            Fault::New(error) => self.report(*error),
            Fault::Known => self.faults += usize::from(!self.census.is_running),
        }
    }

    /// Adds a diagnostic, unless it repeats or follows from another.
    pub(super) fn report(&mut self, mut diagnostic: Diagnostic) {
        self.faults += usize::from(diagnostic.is_error());
        if let Some(own) = diagnostic.labels.first().map(|label| label.span) {
            let is_on =
                |line: &Span| line.file == own.file && (line.start..=line.end).contains(&own.start);
            let is_limit = *diagnostic.code == diagnostic::codes::LIMIT;
            if self.work.is_halted || (!is_limit && self.unparsed_lines.iter().any(is_on)) {
                return;
            }
            self.work.is_halted = is_limit;
            let is_about_value = [MISSING_UNIT, WRONG_TYPE].contains(diagnostic.code);
            let (argument, called) = (self.argument_behind(own), self.in_design(own));
            if called != own {
                let label = match argument {
                    Some(span) => Label { span, ..diagnostic.labels.swap_remove(0) },
                    None => Label { span: called, message: "in this joint".into() },
                };
                (diagnostic.labels, diagnostic.fix) = (vec![label], None);
            } else if let Some(argument) = argument.filter(|_| is_about_value) {
                diagnostic.labels[0].span = argument;
                diagnostic = diagnostic.label(own, "used here");
            }
            diagnostic = self.with_spelling(diagnostic);
        }
        let place = |one: &Diagnostic| (one.code.name, one.labels.first().map(|label| label.span));
        let repeats = |known: &Diagnostic| {
            place(known) == place(&diagnostic)
                && (!self.frames.is_empty() || known.message == diagnostic.message)
        };
        if self.diagnostics.iter().any(repeats) {
            return;
        }
        let is_in = |call: &Span, Label { span, .. }: &Label| {
            span.file == call.file && (call.start..=call.end).contains(&span.start)
        };
        let is_shown = |call: &&Call| {
            let mut places = call.arguments.iter().map(|(_, given)| given).chain([&call.site]);
            places.any(|place| diagnostic.labels.iter().any(|label| is_in(place, label)))
        };
        if let Some(call) = self.calls.first().filter(|call| !is_shown(call)) {
            diagnostic = diagnostic.label(call.site, "used here");
        }
        if self.diagnostics.len() >= MAX_ERRORS {
            if !diagnostic.is_error() {
                return;
            }
            let message = format!("only the first {MAX_ERRORS} errors are shown");
            diagnostic = Diagnostic::error(&diagnostic::codes::LIMIT, message)
                .help("mend these and run again");
            self.work.is_halted = true;
        }
        self.diagnostics.push(diagnostic);
    }

    /// `span`, or if that is in the standard library, the place where the design calls into it.
    pub(super) fn in_design(&self, span: Span) -> Span {
        let mut outward =
            std::iter::once(span).chain(self.calls.iter().rev().map(|call| call.site));
        outward.find(|span| !self.is_in_library(*span)).unwrap_or(span)
    }

    pub(super) fn is_in_library(&self, span: Span) -> bool {
        library::is_library(&self.sources.get(span.file).path)
    }

    /// What the design passed for the parameter that `span` names, through any calls between.
    fn argument_behind(&self, span: Span) -> Option<Span> {
        let outward = self.calls.iter().rev().scan(span, |span, call| {
            let name = self.sources.text(*span);
            *span = call.arguments.iter().find(|(one, _)| self.sources.text(*one) == name)?.1;
            Some(*span)
        });
        outward.last().filter(|span| !self.is_in_library(*span))
    }
}
