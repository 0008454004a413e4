//! What the compiler's front end makes of one file at one moment.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use carpc::base::diagnostic::plain_path;
use carpc::base::diagnostic::{self, Diagnostic, FileId, Loader, Sources, Span};
use carpc::design::Design;
use carpc::language::elaborate::{self, Analysis, Index, Symbol};
use carpc::plan;
use lsp_types::{Location, Position, Range, Uri};

use super::location;
use super::text::Lines;
use crate::disk::files::{self, Disk, Stamps};

/// The file that a snapshot is of comes first among its sources.
pub const ROOT: FileId = FileId(0);

/// The files as the editor has them, saved or not, over those on disk.
#[derive(Clone, Default)]
pub struct Files(pub BTreeMap<PathBuf, Arc<str>>);

impl Loader for Files {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.0.get(&plain_path(path)) {
            Some(text) => Ok(text.as_bytes().into()),
            // A half-typed path may name a pipe or a terminal, which would never answer.
            None if path.is_file() => Disk::default().read(path),
            None => Err(io::ErrorKind::NotFound.into()),
        }
    }
}

impl Files {
    pub fn text(&self, path: &Path) -> Option<Arc<str>> {
        let saved = || diagnostic::decode(path, &self.read(path).ok()?).ok().map(Arc::from);
        self.0.get(path).cloned().or_else(saved)
    }
}

/// Notes each file that is read or looked for, as it was on disk just before.
pub struct Noting<'a> {
    files: &'a Files,
    inputs: RefCell<Stamps>,
}

impl<'a> Noting<'a> {
    pub fn new(files: &'a Files) -> Self {
        Self { files, inputs: RefCell::default() }
    }

    pub fn text(&self, path: &Path) -> Option<Arc<str>> {
        self.note(path);
        self.files.text(path)
    }

    pub fn into_inputs(self) -> Stamps {
        self.inputs.into_inner()
    }

    fn note(&self, path: &Path) {
        let mut inputs = self.inputs.borrow_mut();
        inputs.entry(plain_path(path)).or_insert_with_key(|path| files::stamp(path));
    }
}

impl Loader for Noting<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.note(path);
        self.files.read(path)
    }
}

/// Sources, with what it takes to name a place in them to an editor.
pub struct Texts {
    pub sources: Sources,
    lines: Vec<Lines>,
    root: Option<Uri>,
}

impl Texts {
    pub fn new(sources: Sources, root: Option<Uri>) -> Self {
        Self {
            lines: sources.iter().map(|source| Lines::new(&source.text)).collect(),
            sources,
            root,
        }
    }

    /// Of the root.
    pub fn text(&self) -> &str {
        &self.sources.get(ROOT).text
    }

    pub fn path(&self, file: FileId) -> PathBuf {
        plain_path(&self.sources.get(file).path)
    }

    pub fn files(&self) -> impl Iterator<Item = FileId> + use<> {
        (0..self.lines.len() as u32).map(FileId)
    }

    pub fn offset(&self, position: Position) -> usize {
        self.lines[0].offset(self.text(), position)
    }

    pub fn range(&self, span: Span) -> Range {
        let lines = &self.lines[span.file.0 as usize];
        let text = &self.sources.get(span.file).text;
        let [start, end] = [span.start, span.end].map(|at| lines.position(text, at as usize));
        Range { start, end }
    }

    pub fn location(&self, span: Span) -> Option<Location> {
        let own = self.root.clone().filter(|_| span.file == ROOT);
        let uri = own.or_else(|| location::uri(self.sources.get(span.file)))?;
        Some(Location { uri, range: self.range(span) })
    }
}

pub struct Snapshot {
    pub texts: Texts,
    pub index: Index,
    pub diagnostics: Vec<Diagnostic>,
    /// Unless it has errors, or is a library with no parts.
    pub design: Option<Design>,
    /// The other files that it depends on.
    pub inputs: Stamps,
    pub is_plan: bool,
}

impl Snapshot {
    pub fn new(path: &Path, uri: Option<Uri>, text: &str, is_plan: bool, files: &Files) -> Self {
        let mut sources = Sources::default();
        let loader = Noting::new(files);
        sources.add(path, text);

        let Analysis { design, diagnostics, index } = if is_plan {
            let diagnostics = plan::parse(text, ROOT).err().unwrap_or_default();
            Analysis { design: None, diagnostics, index: Index::default() }
        } else {
            elaborate::analyse(&mut sources, ROOT, &loader)
        };

        let design = design.filter(|design| !design.parts.is_empty());
        let texts = Texts::new(sources, uri);
        let inputs = loader.into_inputs();
        Self { texts, index, diagnostics, design, inputs, is_plan }
    }

    /// The name at a byte of the root, and what it stands for.
    pub fn symbol_at(&self, offset: usize) -> Option<(Span, &Symbol)> {
        self.index.at(ROOT, offset as u32)
    }
}

/// Some bytes of the root.
pub fn span(bytes: &std::ops::Range<usize>) -> Span {
    Span { file: ROOT, start: bytes.start as u32, end: bytes.end as u32 }
}
