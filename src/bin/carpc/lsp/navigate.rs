//! Definitions, highlights and the outline of a file.

use std::cmp::Reverse;
use std::iter::Peekable;
use std::path::Path;

use carpc::base::diagnostic::plain_path;
use carpc::base::diagnostic::{FileId, Span};
use carpc::base::sort::Sorted;
use carpc::language::elaborate::{Kind, Symbol, library};
use carpc::language::syntax::parse;
use carpc::language::syntax::tree::{Expr, ExprKind, ItemKind};
use itertools::Itertools;
use lsp_types::{DocumentHighlight, DocumentSymbol, Location, SymbolKind};

use super::snapshot::{ROOT, Snapshot, Texts};

pub fn definition(snapshot: &Snapshot, offset: usize) -> Option<Location> {
    let used = || {
        let (_, file) = uses(&snapshot.texts)
            .find(|(span, _)| (span.start..=span.end).contains(&(offset as u32)))?;
        Some(Span { file, start: 0, end: 0 })
    };
    snapshot
        .texts
        .location(snapshot.symbol_at(offset).map(|(_, symbol)| symbol.span).or_else(used)?)
}

/// Each `use` of the root, with the file that it brings in.
fn uses(texts: &Texts) -> impl Iterator<Item = (Span, FileId)> {
    let root = texts.path(ROOT);
    parse(texts.text(), ROOT).items.into_iter().filter_map(move |item| {
        let path = match item.kind {
            ItemKind::UseLibrary(names) => {
                library::path(&names.iter().map(|name| &name.text).join("."))
            }
            ItemKind::UseFile(Expr { kind: ExprKind::Text(written), .. }) => {
                plain_path(&root.parent().unwrap_or(Path::new("")).join(written.replace('\\', "/")))
            }
            _ => return None,
        };
        Some((item.span, texts.files().find(|&file| texts.path(file) == path)?))
    })
}

/// The same, for the user's own files alone.
pub fn used_files(texts: &Texts) -> impl Iterator<Item = (Span, FileId)> {
    uses(texts).filter(|&(_, file)| !library::is_library(&texts.path(file)))
}

pub fn highlights(snapshot: &Snapshot, offset: usize) -> Option<Vec<DocumentHighlight>> {
    let all = snapshot.index.occurrences(snapshot.symbol_at(offset)?.1).into_iter();
    let ranges = all.filter(|span| span.file == ROOT).map(|span| snapshot.texts.range(span));
    Some(ranges.map(|range| DocumentHighlight { range, kind: None }).collect())
}

pub fn symbols(snapshot: &Snapshot) -> Vec<DocumentSymbol> {
    // A parameter or a loop's variable is no item of its own.
    let all = snapshot.index.symbols().filter(|one| one.span.file == ROOT && one.item != one.span);
    let in_order = all.stable_sorted_by_key(|symbol| (symbol.item.start, Reverse(symbol.item.end)));
    nested(&snapshot.texts, &mut in_order.peekable(), None)
}

fn nested<'a>(
    texts: &Texts,
    rest: &mut Peekable<impl Iterator<Item = &'a Symbol>>,
    outer: Option<Span>,
) -> Vec<DocumentSymbol> {
    let is_inside =
        |one: &&Symbol| outer.is_none_or(|outer| one.item != outer && one.item.start < outer.end);
    let mut level = Vec::new();
    while let Some(symbol) = rest.next_if(is_inside) {
        #[expect(deprecated, reason = "the field cannot be left out")]
        level.push(DocumentSymbol {
            name: symbol.name.clone(),
            detail: Some(keyword(symbol.kind).into()),
            kind: match symbol.kind {
                Kind::Let | Kind::Parameter => SymbolKind::VARIABLE,
                Kind::Param => SymbolKind::CONSTANT,
                Kind::Choice | Kind::Connector => SymbolKind::ENUM,
                Kind::Variant => SymbolKind::ENUM_MEMBER,
                Kind::Material | Kind::Tool => SymbolKind::STRUCT,
                Kind::Part => SymbolKind::OBJECT,
                Kind::Joint => SymbolKind::FUNCTION,
                Kind::Assembly => SymbolKind::CLASS,
            },
            tags: None,
            deprecated: None,
            range: texts.range(symbol.item),
            selection_range: texts.range(symbol.span),
            children: Some(nested(texts, rest, Some(symbol.item))),
        });
    }
    level
}

/// The word for what declared a name.
pub fn keyword(kind: Kind) -> &'static str {
    match kind {
        Kind::Let => "let",
        Kind::Param => "param",
        Kind::Choice => "choice",
        Kind::Parameter => "parameter",
        Kind::Material => "material",
        Kind::Tool => "tool",
        Kind::Part => "part",
        Kind::Connector => "connector",
        Kind::Variant => "variant",
        Kind::Joint => "joint",
        Kind::Assembly => "assembly",
    }
}
