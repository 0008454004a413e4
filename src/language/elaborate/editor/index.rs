//! Definitions and references, for editors.

use std::collections::BTreeMap;

use crate::base::diagnostic::{FileId, Span};
use crate::language::elaborate::scope::Kind;

/// Every name that a design and the files that it uses declare, and where each is used.
///
/// It is built whatever errors there are, and covers code that never runs.
#[derive(Clone, Debug, Default)]
pub struct Index {
    /// By the span of the name in its declaration.
    pub symbols: BTreeMap<Span, Symbol>,
    /// From a use to its declaration.
    pub references: BTreeMap<Span, Span>,
    /// For each file, the files whose top-level names it sees.
    pub imports: BTreeMap<FileId, Vec<FileId>>,
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: String,
    pub kind: Kind,
    /// Of its name, where it is declared.
    pub span: Span,
    /// Of its whole declaration.
    pub item: Span,
    /// The item outside which it cannot be seen, or `None` for the whole file.
    pub scope: Option<Span>,
    /// What is known of it, as plain lines. Empty if its declaration failed or never ran.
    pub facts: Vec<String>,
    /// What may follow its name and a dot.
    pub members: Vec<String>,
    /// The variants of a connector, or the options of a choice.
    pub options: Vec<String>,
    /// Of a joint or an assembly.
    pub parameters: Vec<String>,
}

impl Index {
    /// In order of file and position.
    pub fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.symbols.values()
    }

    /// The name that touches a byte offset, and what it declares or refers to.
    pub fn at(&self, file: FileId, offset: u32) -> Option<(Span, &Symbol)> {
        let here = ..=Span { file, start: offset, end: u32::MAX };
        let used = self.references.range(here).next_back().map(|(span, _)| *span);
        let declared = self.symbols.range(here).next_back().map(|(span, _)| *span);
        let span = used.max(declared).filter(|span| span.file == file && offset <= span.end)?;
        Some((span, self.resolve(span)?))
    }

    /// Every place that names `symbol`, its declaration included, in order.
    pub fn occurrences(&self, symbol: &Symbol) -> Vec<Span> {
        let means_it = |span: &Span| self.resolve(*span).is_some_and(|one| one.span == symbol.span);
        let mut all: Vec<Span> = self.references.keys().copied().filter(means_it).collect();
        all.push(symbol.span);
        all.sort();
        all
    }

    /// The names that can be used at a byte offset, with those of the libraries in use.
    pub fn in_sight(&self, file: FileId, offset: u32) -> impl Iterator<Item = &Symbol> {
        let imports = self.imports.get(&file).map_or(&[][..], Vec::as_slice);
        self.symbols().filter(move |symbol| match symbol.scope {
            _ if symbol.kind == Kind::Variant => false,
            Some(scope) => scope.file == file && (scope.start..=scope.end).contains(&offset),
            None => symbol.span.file == file || imports.contains(&symbol.span.file),
        })
    }

    /// A name that each branch of an `if` declares is one symbol, so a use may lead to another use.
    pub fn resolve(&self, span: Span) -> Option<&Symbol> {
        let trail = std::iter::successors(Some(span), |span| self.references.get(span).copied());
        trail.take(3).find_map(|span| self.symbols.get(&span))
    }
}
