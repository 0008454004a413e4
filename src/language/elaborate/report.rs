//! Collects diagnostics, each once and at a place in the design's own text.

use smallvec::SmallVec;

use super::codes::{MISSING_UNIT, WRONG_TYPE};
use super::fault::Fault;
use super::{Elaborator, library};
use crate::base::diagnostic::MAX_ERRORS;
use crate::base::diagnostic::{self, Diagnostic, Label, Span};

/// Far more are collected than are shown, since many may turn out to have one cause.
const MOST_COLLECTED: usize = 10 * MAX_ERRORS;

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
            Fault::New(_) if self.counter.is_running => self.work.is_halted = true,
            Fault::New(error) => self.report(*error),
            Fault::Known => self.faults += usize::from(!self.counter.is_running),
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
            diagnostic = self.in_own_text(diagnostic);
        }

        let place = |one: &Diagnostic| (one.code.name, one.labels.first().map(|label| label.span));
        let repeats = |known: &Diagnostic| {
            place(known) == place(&diagnostic)
                && (!self.frames.is_empty() || known.message == diagnostic.message)
        };
        if self.diagnostics.iter().any(repeats) {
            return;
        }

        diagnostic = self.at_its_call(diagnostic);
        if self.diagnostics.len() >= MOST_COLLECTED {
            if !diagnostic.is_error() {
                return;
            }
            self.work.is_halted = true;
        }

        self.diagnostics.push(diagnostic);
    }

    /// Moves a diagnostic out of the library, and from a parameter to the argument that it was given.
    pub(super) fn in_own_text(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        let Some(own) = diagnostic.labels.first().map(|label| label.span) else {
            return diagnostic;
        };
        let is_about_value = [MISSING_UNIT, WRONG_TYPE].contains(diagnostic.code);
        let argument = self.argument_behind(own);
        let called = self.in_design(own);

        if called != own {
            let label = match argument {
                Some(span) => Label { span, ..diagnostic.labels.swap_remove(0) },
                None => Label { span: called, message: "in this joint".into() },
            };
            diagnostic.labels = vec![label];
            diagnostic.fix = None;
        } else if let Some(argument) = argument.filter(|_| is_about_value) {
            diagnostic.labels[0].span = argument;
            diagnostic = diagnostic.label(own, "used here");
        }
        self.with_spelling(diagnostic)
    }

    /// Also points at the outermost call that is being run, unless a label is there already.
    pub(super) fn at_its_call(&self, diagnostic: Diagnostic) -> Diagnostic {
        let is_in = |call: &Span, Label { span, .. }: &Label| {
            span.file == call.file && (call.start..=call.end).contains(&span.start)
        };
        let is_shown = |call: &&Call| {
            let mut places = call.arguments.iter().map(|(_, given)| given).chain([&call.site]);
            places.any(|place| diagnostic.labels.iter().any(|label| is_in(place, label)))
        };
        match self.calls.first().filter(|call| !is_shown(call)) {
            Some(call) => diagnostic.label(call.site, "used here"),
            None => diagnostic,
        }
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
