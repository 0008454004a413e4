//! References and renaming, through every design of the project that uses a name.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use carpc::base::diagnostic::{FileId, Span};
use carpc::language::elaborate::Symbol;
use carpc::language::syntax::{Token, is_name, lex};
use itertools::Itertools;
use lsp_types::{Location, TextEdit, WorkspaceEdit};
use walkdir::DirEntry;

use super::location::is_in_library;
use super::snapshot::{Files, ROOT, Snapshot, Texts};
use crate::disk::paths;

/// How many files and folders are looked at, in case the editor's folder is a whole disk.
const MOST_ENTRIES: usize = 20_000;
/// Folders that other tools fill.
const BUILT: [&str; 2] = ["node_modules", "target"];

pub struct Project<'a> {
    pub folders: &'a [PathBuf],
    pub files: &'a Files,
}

/// Places by their file and first byte, which are the same in every snapshot.
type Places<'a> = BTreeMap<(PathBuf, u32), (&'a Texts, Span)>;

pub fn renamable(snapshot: &Snapshot, offset: usize) -> Result<(Span, &Symbol), String> {
    let (span, symbol) =
        snapshot.symbol_at(offset).ok_or("only a name that a design declares can be renamed")?;
    if is_in_library(&snapshot.texts.path(symbol.span.file)) {
        return Err(format!("`{}` belongs to the standard library", symbol.name));
    }
    Ok((span, symbol))
}

impl Project<'_> {
    pub fn references(
        &self,
        own: &Snapshot,
        offset: usize,
        with_declaration: bool,
    ) -> Option<Vec<Location>> {
        let (_, symbol) = own.symbol_at(offset)?;
        let others = self.others(own, symbol);
        let mut places = places(own, symbol, &others);
        if !with_declaration {
            places.remove(&(own.texts.path(symbol.span.file), symbol.span.start));
        }
        Some(places.into_values().filter_map(|(texts, span)| texts.location(span)).collect())
    }

    /// Refuses a name that would clash with another, or hide one.
    pub fn rename(
        &self,
        own: &Snapshot,
        offset: usize,
        name: &str,
    ) -> Result<WorkspaceEdit, String> {
        let (_, symbol) = renamable(own, offset)?;
        if !is_name(name) {
            return Err(format!(
                "`{name}` cannot be a name: use letters, digits and `_`, and no keyword"
            ));
        }

        let others = self.others(own, symbol);
        let places = places(own, symbol, &others);
        let mut renamed = self.files.clone();
        for (path, places) in &places.iter().rev().chunk_by(|((path, _), _)| path) {
            let mut text = self.files.text(path).unwrap_or_default().to_string();
            for (_, &(texts, span)) in places {
                if text.get(span.range()) != Some(texts.sources.text(span)) {
                    return Err(format!(
                        "{} has changed on disk; save this file first",
                        path.display()
                    ));
                }
                text.replace_range(span.range(), name);
            }
            renamed.0.insert(path.clone(), text.into());
        }

        let reads_the_same = |before: &Snapshot| {
            snapshot(&before.texts.path(ROOT), &renamed).is_some_and(|after| {
                errors(&after) <= errors(before) && meanings(&after) == meanings(before)
            })
        };

        if !others.iter().chain([own]).all(reads_the_same) {
            return Err(format!(
                "`{name}` already means something where `{}` is in use",
                symbol.name
            ));
        }

        let locations = places.into_values().filter_map(|(texts, span)| texts.location(span));
        let edits =
            locations.map(|Location { uri, range }| (uri, TextEdit::new(range, name.into())));
        Ok(WorkspaceEdit::new(edits.into_group_map()))
    }

    /// The other designs that may use a symbol. One of the library is sought in this design alone.
    fn others(&self, own: &Snapshot, symbol: &Symbol) -> Vec<Snapshot> {
        let root = own.texts.path(ROOT);
        let home = own.texts.path(symbol.span.file);
        if is_in_library(&home) {
            return Vec::new();
        }

        let folders =
            self.folders.iter().map(PathBuf::as_path).filter(|folder| root.starts_with(folder));
        let widest = folders.min().or(root.parent());
        let entries = widest.into_iter().flat_map(|folder| paths::walk(folder, usize::MAX, &BUILT));
        let saved = entries.take(MOST_ENTRIES).flatten().map(DirEntry::into_path);
        let all = saved.chain(self.files.0.keys().cloned());
        let paths: BTreeSet<_> = all.filter(|path| paths::is_design(path)).collect();

        let may_use = |text: &str| {
            (text.contains(&symbol.name) || !text.is_ascii())
                && lex(text)
                    .map(|(token, _)| token)
                    .tuple_windows()
                    .any(|pair: (_, _)| pair == (Token::Use, Token::Text))
        };

        let likely = paths.iter().filter(|path| {
            **path != root && self.files.text(path).is_some_and(|text| may_use(&text))
        });
        likely.filter_map(|path| snapshot(path, self.files)).collect()
    }
}

fn snapshot(path: &Path, files: &Files) -> Option<Snapshot> {
    Some(Snapshot::new(path, None, &files.text(path)?, false, files))
}

fn places<'a>(own: &'a Snapshot, symbol: &Symbol, others: &'a [Snapshot]) -> Places<'a> {
    let home = own.texts.path(symbol.span.file);
    let mut places = Places::new();
    for Snapshot { texts, index, .. } in others.iter().chain([own]) {
        let file = texts.files().find(|&file| texts.path(file) == home);
        let Some((_, same)) = file.and_then(|file| index.at(file, symbol.span.start)) else {
            continue;
        };
        let spans = index.occurrences(same).into_iter();
        places.extend(spans.map(|span| ((texts.path(span.file), span.start), (texts, span))));
    }
    places
}

fn errors(snapshot: &Snapshot) -> usize {
    snapshot.diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count()
}

/// For each name in the user's files, which declaration it stands for.
fn meanings(Snapshot { texts, index, .. }: &Snapshot) -> Vec<Option<usize>> {
    let declarations: Vec<Span> = index.symbols().map(|symbol| symbol.span).collect();
    let names = |file: FileId| {
        let names = lex(&texts.sources.get(file).text).filter(|(token, _)| *token == Token::Name);
        names.map(move |(_, bytes)| index.at(file, bytes.start as u32))
    };
    let own = texts.files().filter(|&file| !is_in_library(&texts.path(file)));
    own.flat_map(names).map(|found| declarations.binary_search(&found?.1.span).ok()).collect()
}
