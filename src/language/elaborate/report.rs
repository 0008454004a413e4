//! Collects diagnostics, each once and at a place in the design's own text.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::codes::{MISSING_UNIT, WRONG_TYPE};
use super::eval::hint::with_spelling;
use super::fault::Fault;
use super::library;
use super::scope::Scopes;
use super::work::Work;
use crate::base::diagnostic::MAX_ERRORS;
use crate::base::diagnostic::{self, Diagnostic, Label, Sources, Span};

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

/// What has gone wrong so far, and what is needed to say where.
#[derive(Default)]
pub struct Log {
    diagnostics: Vec<Diagnostic>,
    /// How many items have failed, whether or not each was reported.
    faults: usize,
    calls: Vec<Call>,
    /// The lines with syntax errors and the words on them, about which nothing more is said.
    unparsed_lines: Vec<Span>,
    unparsed_words: FxHashSet<String>,
    /// Whether a `use` failed, so that any unknown name may have been in it.
    has_lost_names: bool,
}

/// Adds to the log, and halts the work once a limit is passed.
pub struct Reporter<'a> {
    log: &'a mut Log,
    work: &'a mut Work,
    scopes: &'a Scopes,
    sources: &'a Sources,
}

impl<'a> Reporter<'a> {
    pub fn new(
        log: &'a mut Log,
        work: &'a mut Work,
        scopes: &'a Scopes,
        sources: &'a Sources,
    ) -> Self {
        Self { log, work, scopes, sources }
    }

    pub fn fault(&mut self, fault: Fault) {
        match fault {
            Fault::New(_) if self.work.is_dry_run() => self.work.halt(),
            Fault::New(error) => self.report(*error),
            Fault::Known => self.log.faults += usize::from(!self.work.is_dry_run()),
        }
    }

    /// Adds a diagnostic, unless it repeats or follows from another.
    pub fn report(&mut self, mut diagnostic: Diagnostic) {
        self.log.faults += usize::from(diagnostic.is_error());
        if let Some(own) = diagnostic.labels.first().map(|label| label.span) {
            let is_on =
                |line: &Span| line.file == own.file && (line.start..=line.end).contains(&own.start);
            let is_limit = *diagnostic.code == diagnostic::codes::LIMIT;
            if self.work.is_halted() || (!is_limit && self.log.unparsed_lines.iter().any(is_on)) {
                return;
            }
            if is_limit {
                self.work.halt();
            }
            diagnostic = self.in_own_text(diagnostic);
        }

        let place = |one: &Diagnostic| (one.code.name, one.labels.first().map(|label| label.span));
        let repeats = |known: &Diagnostic| {
            place(known) == place(&diagnostic)
                && (self.scopes.is_in_a_block() || known.message == diagnostic.message)
        };
        if self.log.diagnostics.iter().any(repeats) {
            return;
        }

        diagnostic = self.log.at_its_call(diagnostic);
        if self.log.diagnostics.len() >= MOST_COLLECTED {
            if !diagnostic.is_error() {
                return;
            }
            self.work.halt();
        }

        self.log.diagnostics.push(diagnostic);
    }

    /// Moves a diagnostic out of the library, and from a parameter to the argument that it was given.
    pub fn in_own_text(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        let Some(own) = diagnostic.labels.first().map(|label| label.span) else {
            return diagnostic;
        };
        let is_about_value = [MISSING_UNIT, WRONG_TYPE].contains(diagnostic.code);
        let argument = self.log.argument_behind(self.sources, own);
        let called = self.log.in_design(self.sources, own);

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
        with_spelling(self.scopes, self.sources, diagnostic)
    }
}

impl Log {
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub fn take_diagnostics(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.diagnostics)
    }

    pub fn faults(&self) -> usize {
        self.faults
    }

    /// For the end of a dry run, whose faults the real one will meet again.
    pub fn forget_faults_after(&mut self, faults: usize) {
        self.faults = faults;
    }

    /// The joints and assemblies that are being run, outermost first.
    pub fn calls(&self) -> &[Call] {
        &self.calls
    }

    pub fn begin_call(&mut self, call: Call) {
        self.calls.push(call);
    }

    pub fn end_call(&mut self) {
        self.calls.pop();
    }

    pub fn note_unparsed(&mut self, line: Span, words: impl Iterator<Item = String>) {
        self.unparsed_lines.push(line);
        self.unparsed_words.extend(words);
    }

    pub fn note_lost_names(&mut self) {
        self.has_lost_names = true;
    }

    /// Whether an earlier error may be why `name` is unknown.
    pub fn may_have_lost(&self, name: &str) -> bool {
        self.has_lost_names || self.unparsed_words.contains(name)
    }

    /// Also points at the outermost call that is being run, unless a label is there already.
    pub fn at_its_call(&self, diagnostic: Diagnostic) -> Diagnostic {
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
    pub fn in_design(&self, sources: &Sources, span: Span) -> Span {
        let mut outward =
            std::iter::once(span).chain(self.calls.iter().rev().map(|call| call.site));
        outward.find(|span| !library::holds(sources, *span)).unwrap_or(span)
    }

    /// What the design passed for the parameter that `span` names, through any calls between.
    fn argument_behind(&self, sources: &Sources, span: Span) -> Option<Span> {
        let outward = self.calls.iter().rev().scan(span, |span, call| {
            let name = sources.text(*span);
            *span = call.arguments.iter().find(|(one, _)| sources.text(*one) == name)?.1;
            Some(*span)
        });
        outward.last().filter(|span| !library::holds(sources, *span))
    }
}
