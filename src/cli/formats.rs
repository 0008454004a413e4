//! The files that `-o` writes, by extension.

use std::path::Path;

use carpc::diagnostic::{Diagnostic, listed};
use carpc::report;

use super::build::Built;
use super::files;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Cut,
    Json,
}

const EXTENSIONS: [(&str, Format); 2] = [("cut", Format::Cut), ("json", Format::Json)];

impl Format {
    /// The format that a file's extension asks for, or why it asks for none.
    pub fn of(path: &Path) -> Result<Self, String> {
        let extension = path.extension().unwrap_or_default();
        let known = EXTENSIONS.iter().find(|(known, _)| extension.eq_ignore_ascii_case(known));
        known.map(|&(_, format)| format).ok_or_else(|| {
            format!("the extension must be {}", listed(EXTENSIONS.map(|(name, _)| name), "or"))
        })
    }

    /// The bytes of the file at `path`.
    pub fn render(self, built: &Built, path: &Path) -> Result<Vec<u8>, Diagnostic> {
        let Built { design, compiled, picked, .. } = built;
        match self {
            Self::Cut => Ok(report::cut_file(design, &compiled.front[*picked]).into()),
            Self::Json => {
                let mut bytes = Vec::new();
                report::write_json(&mut bytes, design, compiled, *picked)
                    .map_err(|error| files::cannot_write(path, &error))?;
                Ok(bytes)
            }
        }
    }
}
