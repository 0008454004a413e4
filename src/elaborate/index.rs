//! Definitions and references, for editors.

use super::Elaborator;
use super::scope::Binding;
use crate::diagnostic::Span;
use crate::syntax::tree::Name;

#[derive(Debug, Default)]
pub struct Index {}

impl Index {
    pub(super) fn refer(&mut self, _span: Span, _definition: Span) {}
}

impl Elaborator<'_> {
    pub(super) fn note(&mut self, _name: &Name, _binding: &Binding) {}
}
