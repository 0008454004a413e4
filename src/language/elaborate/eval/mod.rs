//! Expressions, and the values that they give.

pub mod arithmetic;
pub mod expression;
pub mod fields;
pub mod function;
pub mod hint;
pub mod member;
pub mod value;

use super::declare::shop::Shop;
use super::draft::Draft;
use super::editor::{Describer, Notes};
use super::report::Log;
use super::scope::Scopes;
use super::work::Work;
use crate::base::diagnostic::Sources;
use crate::design::Provenance;

/// Works out the value of an expression. It declares nothing, and only notes what it reads.
pub struct Evaluator<'a> {
    pub(super) sources: &'a Sources,
    pub(super) scopes: &'a Scopes,
    pub(super) draft: &'a Draft,
    pub(super) log: &'a Log,
    pub(super) shop: &'a mut Shop,
    pub(super) work: &'a mut Work,
    pub(super) notes: &'a mut Notes,
    pub(super) provenance: &'a mut Provenance,
}

impl Evaluator<'_> {
    pub(super) fn describer(&self) -> Describer<'_> {
        Describer { sources: self.sources, shop: self.shop, draft: self.draft }
    }
}
