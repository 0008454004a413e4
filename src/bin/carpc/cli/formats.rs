//! The files that `-o` writes, by extension.

use std::path::Path;

use carpc::base::diagnostic::{Diagnostic, listed};
use carpc::output::report;
use carpc::output::{self, Subject};
use clap::ValueEnum;

use super::Console;
use super::build::Built;
use crate::disk::{codes, files};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Html,
    Pdf,
    Svg,
    Dxf,
    Csv,
    Obj,
    Cut,
    Json,
}

const EXTENSIONS: [(&str, Format); 8] = [
    ("html", Format::Html),
    ("pdf", Format::Pdf),
    ("svg", Format::Svg),
    ("dxf", Format::Dxf),
    ("csv", Format::Csv),
    ("obj", Format::Obj),
    ("cut", Format::Cut),
    ("json", Format::Json),
];

#[derive(Clone, Copy, ValueEnum)]
pub enum Paper {
    A4,
    Letter,
}

impl Format {
    /// The format that a file's extension asks for, or why it asks for none.
    pub fn of(path: &Path) -> Result<Self, String> {
        let extension = path.extension().unwrap_or_default();
        let known = EXTENSIONS.iter().find(|(known, _)| extension.eq_ignore_ascii_case(known));
        known.map(|&(_, format)| format).ok_or_else(|| {
            format!("the extension must be {}", listed(EXTENSIONS.map(|(name, _)| name), "or"))
        })
    }

    /// The bytes of the file at `path`, for the design that was read from `source`.
    pub fn render(
        self,
        (source, built): (&Path, &Built),
        path: &Path,
        paper: Option<Paper>,
        console: &Console,
    ) -> Result<Vec<u8>, Diagnostic> {
        let &Built { ref design, ref compiled, picked, .. } = built;
        let title = &source.file_stem().unwrap_or_default().to_string_lossy();
        let subject = Subject { title, design, compiled, picked };
        let bytes = match self {
            Self::Html => Ok(output::html(subject).into()),
            Self::Pdf => {
                console.report(unprintable(subject, path).as_slice(), &built.sources);
                let paper = match paper {
                    Some(Paper::A4) => output::Paper::A4,
                    Some(Paper::Letter) => output::Paper::Letter,
                    None => output::Paper::usual(design.unit),
                };
                output::pdf(subject, paper)
            }
            Self::Svg => Ok(output::svg(subject).into()),
            Self::Dxf => Ok(output::dxf(subject).into()),
            Self::Csv => output::csv(subject),
            Self::Obj => Ok(output::obj(subject).ok_or_else(|| unplaced(built, path))?.into()),
            Self::Cut => Ok(report::cut_file(design, &compiled.front[picked]).into()),
            Self::Json => {
                let mut bytes = Vec::new();
                report::write_json(&mut bytes, design, compiled, picked).map(|()| bytes)
            }
        };
        bytes.map_err(|error| files::cannot_write(path, &error))
    }
}

fn unplaced(built: &Built, path: &Path) -> Diagnostic {
    let message = format!("`{}` would be empty, as no part is placed", path.display());
    let error = Diagnostic::error(&codes::CANNOT_WRITE, message)
        .help("give each part an `at = (x, y, z)`, or write the layouts to `.svg` or `.dxf`");
    match built.design.parts.first() {
        Some(part) => error.label(part.span, "not placed"),
        None => error,
    }
}

fn unprintable(subject: Subject, path: &Path) -> Option<Diagnostic> {
    let missing = output::unprintable(subject);
    let first = *missing.first()?;
    let more =
        if missing.len() > 1 { format!(" and {} more", missing.len() - 1) } else { "".into() };
    let message =
        format!("the font of `{}` lacks `{}`{more}", path.display(), first.escape_debug());
    let warning = Diagnostic::warning(&codes::MISSING_LETTERS, message)
        .help("write an `.html` report and print that from a browser");
    Some(match subject.design.parts.iter().find(|part| part.name.contains(first)) {
        Some(part) => warning.label(part.span, "this name prints with boxes"),
        None => warning,
    })
}
