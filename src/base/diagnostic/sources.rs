//! The text of every file that was read.

use std::path::{Component, Path, PathBuf};

use super::{FileId, Span};

/// How the library, which reads no file itself, gets the files that a design uses.
pub trait Loader {
    fn read(&self, path: &Path) -> std::io::Result<Vec<u8>>;
}

/// Has no files.
impl Loader for () {
    fn read(&self, _path: &Path) -> std::io::Result<Vec<u8>> {
        Err(std::io::ErrorKind::NotFound.into())
    }
}

#[derive(Clone, Debug)]
pub struct Source {
    pub path: PathBuf,
    pub text: String,
}

#[derive(Clone, Debug, Default)]
pub struct Sources(Vec<Source>);

impl Sources {
    pub fn add(&mut self, path: impl Into<PathBuf>, text: impl Into<String>) -> FileId {
        self.0.push(Source { path: path.into(), text: text.into() });
        FileId(self.0.len() as u32 - 1)
    }

    pub fn get(&self, file: FileId) -> &Source {
        &self.0[file.0 as usize]
    }

    /// The text that `span` covers.
    pub fn text(&self, span: Span) -> &str {
        self.get(span.file).text.get(span.range()).unwrap_or_default()
    }

    /// The line that `span` starts on, counting from 1.
    pub fn line(&self, span: Span) -> usize {
        let before = self.get(span.file).text.bytes().take(span.start as usize);
        before.filter(|&byte| byte == b'\n').count() + 1
    }

    pub fn iter(&self) -> impl Iterator<Item = &Source> {
        self.0.iter()
    }
}

/// The path without `.` and `..`, by which two spellings of one file are seen to be the same.
pub fn plain_path(path: &Path) -> PathBuf {
    let mut kept = Vec::new();
    for component in path.components() {
        match (component, kept.last()) {
            (Component::CurDir, _) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => kept.truncate(kept.len() - 1),
            _ => kept.push(component),
        }
    }
    kept.into_iter().collect()
}
