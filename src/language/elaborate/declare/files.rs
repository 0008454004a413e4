//! Reads each file once, and brings the names of one into another.

use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::Elaborator;
use super::item::Within;
use super::piece_counter::can_look_past;
use crate::base::diagnostic::{Diagnostic, FileId, MAX_SOURCE_BYTES, Span, decode, listed};
use crate::language::elaborate::codes;
use crate::language::elaborate::fault::{Fault, Outcome, fail, past_limit};
use crate::language::elaborate::library::{self, LIBRARIES};
use crate::language::syntax::tree::{Expr, ExprKind, Name};
use crate::language::syntax::{self, Token, lex};

/// Far more than a design needs, and few enough that a name is quick to find among them.
const MAX_FILES: usize = 1000;

impl Elaborator<'_> {
    /// Elaborates a whole file, and gives the index of its module.
    pub fn file(&mut self, file: FileId) -> usize {
        let source = self.sources.get(file);
        let parsed = syntax::parse(&source.text, file);
        let module = self.scopes.add_module(file, &source.path, self.shop.garage);
        for error in parsed.errors {
            self.syntax_error(error);
        }

        let outer = self.scopes.open_module(module);
        for items in parsed.items.chunk_by(|a, b| can_look_past(a) && can_look_past(b)) {
            self.foresee(items).unwrap_or_else(|fault| self.fault(fault));
            self.items(items, &mut Within::Design);
        }

        self.scopes.close_module(outer);

        self.notes.outline_file(file, || self.scopes.imported_files(module), &parsed.items);
        module
    }

    /// Reports a syntax error, and keeps quiet about whatever else is wrong with its line.
    fn syntax_error(&mut self, error: Diagnostic) {
        let span = error.labels.first().map(|label| label.span).unwrap_or_default();
        self.report(error);
        let text = &self.sources.get(span.file).text;
        let at = span.start as usize;
        let start = text[..at].rfind('\n').map_or(0, |found| found + 1);
        let line = text[start..].lines().next().unwrap_or_default();
        let words = lex(line).filter(|(token, _)| *token == Token::Name).take(1000);
        let words = words.map(|(_, at)| line[at].to_owned());
        let whole = Span { start: start as u32, end: (start + line.len()) as u32, ..span };
        self.log.note_unparsed(whole, words);
        if line.starts_with("use") {
            self.log.note_lost_names();
        }
    }

    pub fn library(&mut self, (name, text): (&str, &str)) -> usize {
        let path = library::path(name);
        self.scopes.module_at(&path).unwrap_or_else(|| {
            let file = self.sources.add(path, text);
            self.file(file)
        })
    }

    pub fn use_library(&mut self, path: &[Name], span: Span) -> Outcome<()> {
        let name = path.iter().map(|word| &word.text).join(".");
        let span = path.first().map_or(span, |first| first.span.to(span));
        let Some(&library) = LIBRARIES.iter().find(|(known, _)| *known == name) else {
            let names = LIBRARIES.map(|(known, _)| known);
            let error =
                Diagnostic::error(&codes::MISSING_FILE, format!("there is no library `{name}`"))
                    .label(span, "unknown library")
                    .help(format!("use {}, or a file's path in quotes", listed(names, "or")));
            let is_folder = names.iter().any(|known| known.starts_with(&format!("{name}.")));
            return fail(if is_folder { error } else { error.suggest(span, &name, names) });
        };

        let module = self.library(library);
        self.shop.wants_garage |= Some(module) == self.shop.garage;
        self.scopes.import(module);
        Ok(())
    }

    pub fn use_file(&mut self, path: &Expr) -> Outcome<()> {
        let (ExprKind::Text(written), span) = (&path.kind, path.span) else {
            return Err(Fault::Known);
        };

        let folder = self.sources.get(span.file).path.parent().unwrap_or(Path::new(""));
        let path: PathBuf = folder.join(written.replace('\\', "/")).components().collect();
        let module = match self.scopes.module_at(&path) {
            Some(module) if self.scopes.is_open(module) => {
                let message = format!("a cycle of `use`: `{written}` is already being read");
                return fail(
                    Diagnostic::error(&codes::CYCLE, message)
                        .label(span, "leads back to itself")
                        .help("move what the files share into another file"),
                );
            }
            Some(module) => module,
            None => {
                let text = self.read_file(&path, span)?;
                let file = self.sources.add(path, text);
                self.nested(span, |this| Ok(this.file(file)))?
            }
        };

        self.scopes.import(module);
        Ok(())
    }

    fn read_file(&mut self, path: &Path, span: Span) -> Outcome<String> {
        let bytes = self.loader.read(path).map_err(|error| {
            let reason = match error.kind() {
                std::io::ErrorKind::NotFound => "there is no such file".to_owned(),
                _ => error.to_string(),
            };
            Diagnostic::error(&codes::MISSING_FILE, format!("cannot read `{}`", path.display()))
                .label(span, reason)
                .help("the path starts from the folder of the file that has the `use`")
        })?;

        let text = decode(path, &bytes).map_err(|error| error.label(span, "used here"))?;
        self.admit(text.len(), span).map(|()| text)
    }

    /// Counts another file of so many bytes against the limits.
    pub fn admit(&mut self, bytes: usize, span: Span) -> Outcome<()> {
        self.work.count_source(bytes);
        if self.work.source_bytes() > MAX_SOURCE_BYTES {
            return fail(past_limit(span, "16 MB of source", "split it into smaller jobs"));
        }
        if self.scopes.module_count() > MAX_FILES {
            return fail(past_limit(span, "1,000 files", "join some of the files into one"));
        }
        Ok(())
    }
}
