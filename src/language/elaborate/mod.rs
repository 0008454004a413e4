//! Resolves names, types and units: from source text to the design IR.
//!
//! The elaborator runs a file's items from top to bottom, as an interpreter would. A value that
//! depends on a `choice` is a table with an entry for each option, so nothing is run twice.

mod action;
mod arithmetic;
mod assembly;
mod clash;
pub mod codes;
mod decision;
mod edit;
mod expression;
mod facts;
mod fault;
mod fields;
mod files;
mod finish;
mod fixing;
mod found;
mod function;
mod hands;
mod hint;
mod index;
mod item;
mod joinery;
mod joint_cache;
mod joint_edit;
pub mod library;
mod member;
mod outline;
mod part;
mod piece_counter;
mod practice;
mod question;
mod report;
mod scope;
mod shop;
mod site;
mod tool;
mod value;
mod verdict;
mod work;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

pub use action::ACTIONS;
pub use assembly::INSTANCE_FIELDS;
pub use expression::words;
pub use facts::in_both_systems;
pub use function::FUNCTIONS;
pub use index::{Index, Symbol};
pub use member::PART_MEMBERS;
pub use part::PART_FIELDS;
pub use scope::Kind;
pub use shop::{MATERIAL_FIELDS, STOCK_FIELDS};
pub use tool::TOOL_FIELDS;
pub use work::MAX_PIECES;

use self::fault::Fault;
use self::value::Value;
use crate::base::diagnostic::{Diagnostic, FileId, Loader, Sources, Span};
use crate::base::units::Unit;
use crate::design::{Design, GrainRun, Material, Part, Practice, Provenance, Recipe};

/// What narrows or changes a design from outside its file.
#[derive(Clone, Debug, Default)]
pub struct Narrowing {
    pub as_drawn: bool,
    /// Connectors, each with the variant to keep.
    pub fix: Vec<(String, String)>,
    /// Params, each with the text of its value.
    pub set: Vec<(String, String)>,
}

/// The design, unless there are errors, with all errors and warnings.
///
/// Adds to `sources` each file that is used. Those that are on no disk, the standard library and
/// the text of a `--set` or a `--fix`, have paths that start with `<`.
pub fn load(
    sources: &mut Sources,
    root: FileId,
    loader: &dyn Loader,
    narrowing: &Narrowing,
) -> (Option<Design>, Vec<Diagnostic>) {
    let mut elaborator = Elaborator::new(sources, loader, narrowing);
    (elaborator.run(root), elaborator.diagnostics)
}

/// What an editor needs to know of a file.
#[derive(Debug)]
pub struct Analysis {
    pub design: Option<Design>,
    pub diagnostics: Vec<Diagnostic>,
    pub index: Index,
}

/// [`load`], with an index of the names.
pub fn analyse(sources: &mut Sources, root: FileId, loader: &dyn Loader) -> Analysis {
    let narrowing = Narrowing::default();
    let mut elaborator = Elaborator::new(sources, loader, &narrowing);
    elaborator.outline = Some(outline::Outline::default());
    let design = elaborator.run(root);
    // Connectors that are found from placement get their variants last of all.
    elaborator.add_facts(|value| matches!(value, Value::Connector(_)));
    let index = elaborator.outline.unwrap_or_default().index;
    Analysis { design, diagnostics: elaborator.diagnostics, index }
}

/// Where in the design the item at hand is.
#[derive(Clone)]
struct Position {
    module: usize,
    /// The frames before this one belong to callers, and are out of sight.
    first_frame: usize,
    /// The names of the assemblies around it, such as `kitchen.sink.`.
    prefix: Rc<str>,
    /// The product of their counts.
    copies: u64,
    placings: Rc<[site::Placing]>,
    is_joint: bool,
}

impl Position {
    fn top(module: usize, first_frame: usize) -> Self {
        Self {
            module,
            first_frame,
            prefix: "".into(),
            copies: 1,
            placings: Rc::default(),
            is_joint: false,
        }
    }
}

struct Elaborator<'a> {
    sources: &'a mut Sources,
    loader: &'a dyn Loader,
    narrowing: &'a Narrowing,

    modules: Vec<scope::Module>,
    module_paths: FxHashMap<PathBuf, usize>,
    /// The files that are being read, outermost first.
    open_modules: Vec<usize>,
    frames: Vec<scope::Frame>,
    families: Vec<scope::Family>,
    calls: Vec<report::Call>,
    position: Position,
    params: Vec<String>,
    work: work::Work,
    counter: piece_counter::PieceCounter,
    joint_cache: joint_cache::JointCache,

    shop: shop::Shop,
    materials: Vec<Material>,
    parts: Vec<Part>,
    recipes: Vec<Recipe>,
    part_units: Vec<Unit>,
    runs: Vec<GrainRun>,
    practice: Practice,
    questions: Vec<question::Question>,
    constraints: question::Constraints,
    placement: site::Placement,

    /// Kept only for an editor, as are the values that names have had.
    outline: Option<outline::Outline>,
    noted: BTreeMap<Span, Vec<Value>>,

    provenance: Provenance,
    diagnostics: Vec<Diagnostic>,
    /// How many items have failed, whether or not each was reported.
    faults: usize,
    /// The lines with syntax errors and the words on them, about which nothing more is said.
    unparsed_lines: Vec<Span>,
    unparsed_words: FxHashSet<String>,
    /// Whether a `use` failed, so that any unknown name may have been in it.
    has_lost_names: bool,
}

impl<'a> Elaborator<'a> {
    fn new(sources: &'a mut Sources, loader: &'a dyn Loader, narrowing: &'a Narrowing) -> Self {
        Self {
            sources,
            loader,
            narrowing,
            modules: Vec::new(),
            module_paths: FxHashMap::default(),
            open_modules: Vec::new(),
            frames: Vec::new(),
            families: Vec::new(),
            calls: Vec::new(),
            position: Position::top(0, 0),
            params: Vec::new(),
            work: work::Work::default(),
            counter: piece_counter::PieceCounter::default(),
            joint_cache: joint_cache::JointCache::new(),
            shop: shop::Shop::default(),
            materials: Vec::new(),
            parts: Vec::new(),
            recipes: Vec::new(),
            part_units: Vec::new(),
            runs: Vec::new(),
            practice: Practice::default(),
            questions: Vec::new(),
            constraints: question::Constraints::default(),
            placement: site::Placement::default(),
            outline: None,
            noted: BTreeMap::new(),
            provenance: Provenance::default(),
            diagnostics: Vec::new(),
            faults: 0,
            unparsed_lines: Vec::new(),
            unparsed_words: FxHashSet::default(),
            has_lost_names: false,
        }
    }

    fn run(&mut self, root: FileId) -> Option<Design> {
        let design = self.read_design(root);

        let files = (0..self.sources.iter().count() as u32).map(FileId);
        let library = files.filter(|&file| library::is_library(&self.sources.get(file).path));
        self.provenance.note_library(library);
        self.diagnostics = self.verdict(root);

        design.map(|design| Design { provenance: std::mem::take(&mut self.provenance), ..design })
    }

    fn read_design(&mut self, root: FileId) -> Option<Design> {
        self.shop.defaults = Some(self.library(library::DEFAULTS));
        self.shop.garage = Some(self.library(library::GARAGE));
        let start = Span { file: root, start: 0, end: 0 };
        let outcome = self.admit(self.sources.get(root).text.len(), start).and_then(|()| {
            self.file(root);
            self.add_facts(|_| true);
            if self.faults > 0 { Err(Fault::Known) } else { self.finish() }
        });
        outcome.map_err(|fault| self.fault(fault)).ok()
    }
}
