//! Resolves names, types and units: from source text to the design IR.
//!
//! The elaborator runs a file's items from top to bottom, as an interpreter would. A value that
//! depends on a `choice` is a table with an entry for each option, so nothing is run twice.
//!
//! `declare` runs the items, and asks `eval` for the value of each expression. They fill a `draft`,
//! which `finish` makes a design of, with the joints that `placed` finds and what `decisions` leaves
//! open. Faults go to the `report`, and the `verdict` chooses which are shown.

pub mod codes;
mod decisions;
mod declare;
mod draft;
mod editor;
mod eval;
mod fault;
mod finish;
mod fittings;
pub mod library;
mod placed;
mod report;
mod scope;
mod verdict;
mod work;

pub use declare::action::ACTIONS;
pub use declare::assembly::INSTANCE_FIELDS;
pub use declare::part::PART_FIELDS;
pub use declare::question::VARIANT_FIELDS;
pub use declare::shop::{MATERIAL_FIELDS, STOCK_FIELDS};
pub use declare::tool::TOOL_FIELDS;
pub use editor::facts::in_both_systems;
pub use editor::index::{Index, Symbol};
pub use eval::expression::words;
pub use eval::function::FUNCTIONS;
pub use eval::member::PART_MEMBERS;
pub use scope::Kind;
pub use work::MAX_PIECES;

use self::declare::Elaborator;
use self::editor::Notes;
use crate::base::diagnostic::{Diagnostic, FileId, Loader, Sources};
use crate::design::Design;

/// What narrows or changes a design from outside its file.
#[derive(Clone, Debug, Default)]
pub struct Narrowing {
    pub as_drawn: bool,
    /// Connectors, each with the variant to keep.
    pub fix: Vec<(String, String)>,
    /// Params, each with the text of its value.
    pub set: Vec<(String, String)>,
    /// Whether placed parts get no groove, notch or lap as drawn unless they ask. The plans of the
    /// first release were made so.
    pub plain_joints: bool,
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
    Elaborator::new(sources, loader, narrowing, Notes::default()).run(root)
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
    let mut elaborator = Elaborator::new(sources, loader, &narrowing, Notes::for_an_editor());
    let (design, diagnostics) = elaborator.run(root);
    Analysis { design, diagnostics, index: elaborator.into_notes().into_index() }
}
