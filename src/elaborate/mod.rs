//! Resolves names, types and units: from source text to the design IR.

use crate::design::Design;
use crate::diagnostic::{Diagnostic, FileId, Loader, Sources};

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
pub fn load(
    _sources: &mut Sources,
    _root: FileId,
    _loader: &dyn Loader,
    _narrowing: &Narrowing,
) -> (Option<Design>, Vec<Diagnostic>) {
    (None, Vec::new())
}
