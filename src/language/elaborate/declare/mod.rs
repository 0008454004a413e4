//! Runs the items of a design, each of which adds to the scopes, the shop or the draft.

pub mod action;
pub mod assembly;
pub mod banding;
pub mod edit;
pub mod files;
pub mod hardware;
pub mod item;
pub mod joint_cache;
pub mod meeting;
pub mod mirror;
pub mod part;
pub mod piece_counter;
pub mod practice;
pub mod question;
pub mod rough;
pub mod shop;
pub mod site;
pub mod tool;
mod working;

use self::joint_cache::JointCache;
use self::piece_counter::PieceCounter;
use self::shop::Shop;
use super::draft::Draft;
use super::editor::{Describer, Notes};
use super::eval::Evaluator;
use super::eval::value::Value;
use super::fault::{Fault, Outcome};
use super::finish::Finisher;
use super::report::{Log, Reporter};
use super::scope::Scopes;
use super::verdict::Review;
use super::work::Work;
use super::{Narrowing, library};
use crate::base::diagnostic::{Diagnostic, FileId, Loader, Sources, Span};
use crate::design::{Design, Provenance};

/// Owns all that is known while a design is read, and lends each other step only what it needs.
pub struct Elaborator<'a> {
    sources: &'a mut Sources,
    loader: &'a dyn Loader,
    narrowing: &'a Narrowing,

    scopes: Scopes,
    shop: Shop,
    draft: Draft,

    work: Work,
    log: Log,
    notes: Notes,
    provenance: Provenance,

    counter: PieceCounter,
    joint_cache: JointCache,
}

impl<'a> Elaborator<'a> {
    pub fn new(
        sources: &'a mut Sources,
        loader: &'a dyn Loader,
        narrowing: &'a Narrowing,
        notes: Notes,
    ) -> Self {
        Self {
            sources,
            loader,
            narrowing,
            scopes: Scopes::new(),
            shop: Shop::default(),
            draft: Draft::default(),
            work: Work::default(),
            log: Log::default(),
            notes,
            provenance: Provenance::default(),
            counter: PieceCounter::new(),
            joint_cache: JointCache::new(),
        }
    }

    /// The design, unless there are errors, with the diagnostics to show.
    pub fn run(&mut self, root: FileId) -> (Option<Design>, Vec<Diagnostic>) {
        let design = self.read_design(root);

        let files = (0..self.sources.iter().count() as u32).map(FileId);
        let library = files.filter(|&file| library::is_library(&self.sources.get(file).path));
        self.provenance.note_library(library);

        let review = Review {
            sources: self.sources,
            loader: self.loader,
            narrowing: self.narrowing,
            materials: &self.draft.materials,
            provenance: &self.provenance,
        };
        let diagnostics = review.verdict(self.log.take_diagnostics(), self.work.effort(), root);

        let provenance = std::mem::take(&mut self.provenance);
        (design.map(|design| Design { provenance, ..design }), diagnostics)
    }

    /// Every diagnostic of a file as it is first reported, with no review of them.
    pub fn into_raw_diagnostics(mut self, root: FileId) -> Vec<Diagnostic> {
        self.read_design(root);
        self.log.take_diagnostics()
    }

    pub fn into_notes(mut self) -> Notes {
        // Connectors that are found from placement get their variants last of all.
        self.add_facts(|value| matches!(value, Value::Connector(_)));
        self.notes
    }

    fn read_design(&mut self, root: FileId) -> Option<Design> {
        self.shop.defaults = Some(self.library(library::DEFAULTS));
        self.shop.garage = Some(self.library(library::GARAGE));

        let start = Span { file: root, start: 0, end: 0 };
        let outcome = self.admit(self.sources.get(root).text.len(), start).and_then(|()| {
            self.file(root);
            self.add_facts(|_| true);
            if self.log.faults() > 0 { Err(Fault::Known) } else { self.finisher().finish() }
        });
        outcome.map_err(|fault| self.fault(fault)).ok()
    }

    fn add_facts(&mut self, wanted: impl Fn(&Value) -> bool) {
        let describer = Describer { sources: self.sources, shop: &self.shop, draft: &self.draft };
        self.notes.add_facts(describer, wanted);
    }

    /// Runs `inner` one level deeper in blocks, calls and files.
    fn nested<T>(&mut self, span: Span, inner: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        self.work.descend(span)?;
        let outcome = inner(self);
        self.work.ascend();
        outcome
    }

    fn fault(&mut self, fault: Fault) {
        self.reporter().fault(fault);
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.reporter().report(diagnostic);
    }

    fn reporter(&mut self) -> Reporter<'_> {
        Reporter::new(&mut self.log, &mut self.work, &self.scopes, self.sources)
    }

    fn describer(&self) -> Describer<'_> {
        Describer { sources: self.sources, shop: &self.shop, draft: &self.draft }
    }

    fn evaluator(&mut self) -> Evaluator<'_> {
        let Self { sources, scopes, shop, draft, work, log, notes, provenance, .. } = self;
        Evaluator { sources, scopes, draft, log, shop, work, notes, provenance }
    }

    fn finisher(&mut self) -> Finisher<'_> {
        let Self { sources, narrowing, scopes, shop, draft, work, log, .. } = self;
        Finisher { sources, narrowing, scopes, shop, draft, log, work }
    }
}
