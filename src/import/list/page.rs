//! From a file's bytes to its rows: those of a CSV file, of each table of a Markdown page, or of
//! each sheet of a workbook.

use encoding_rs::{Encoding, MACINTOSH, UTF_8, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
use itertools::Itertools;

use super::header::Dialect;
use super::report::Report;
use super::row::{Row, Rows};
use super::{markdown, workbook};
use crate::base::diagnostic::{self, Diagnostic, MAX_SOURCE_BYTES, Sources};
use crate::import::options::{Mapping, Mark, Options};
use crate::import::{File, codes};

/// Rows that stand together.
pub struct Page {
    /// The name of its sheet, if it is of a workbook.
    pub sheet: Option<String>,
    /// What it stands under, outermost first.
    pub titles: Vec<String>,
    pub rows: Vec<Row>,
}

/// Adds the text of the pages to `sources`.
pub fn read(
    file: File,
    options: &Options,
    mappings: &[Mapping],
    sources: &mut Sources,
    report: &mut Report,
) -> Result<Vec<Page>, Diagnostic> {
    if workbook::is_one(file.bytes) {
        let sheets = workbook::read(file, options.decimal.unwrap_or(Mark::Point))?;
        let pages = sheets.into_iter().map(|sheet| {
            let warning = sheet.warning(file);
            let id = sources.add(format!("{}[{}]", file.name(), sheet.name), sheet.text);
            let rows = Rows::new(id, &sources.get(id).text, workbook::SEPARATOR).collect_vec();
            warning.into_iter().for_each(|warning| report.add(warning));
            Page { titles: vec![sheet.name.clone()], sheet: Some(sheet.name), rows }
        });
        return Ok(pages.collect());
    }

    let id = sources.add(file.path, decode(file, options, mappings, report)?);
    let text = &sources.get(id).text;
    if markdown::is_markdown(text) {
        return Ok(markdown::pages(id, text));
    }

    let rows = Rows::new(id, text, Dialect::find(text, mappings).separator).collect();
    Ok(vec![Page { sheet: None, titles: Vec::new(), rows }])
}

/// A file that is not Unicode is read in the code page that makes most sense of its header.
fn decode(
    file: File,
    options: &Options,
    mappings: &[Mapping],
    report: &mut Report,
) -> Result<String, Diagnostic> {
    let File { path, bytes } = file;
    let read_as =
        |page: &'static Encoding| diagnostic::decode_any(path, page.decode(bytes).0.as_bytes());
    if let Some(page) = options.encoding.filter(|_| bytes.len() <= MAX_SOURCE_BYTES) {
        return read_as(page);
    }

    let text = diagnostic::decode(path, bytes)?;
    if str::from_utf8(bytes).is_ok() || bytes.contains(&0) || Encoding::for_bom(bytes).is_some() {
        return Ok(text);
    }

    let is_patched = text != read_as(WINDOWS_1252)?;
    let mut best =
        (if is_patched { UTF_8 } else { WINDOWS_1252 }, Dialect::find(&text, mappings).known, text);

    for page in [WINDOWS_1252, WINDOWS_1250, WINDOWS_1251, MACINTOSH] {
        let text = read_as(page)?;
        let known = Dialect::find(&text, mappings).known;
        best = if known > best.1 { (page, known, text) } else { best };
    }

    let message =
        format!("`{}` is not all in Unicode, and was read as {}", file.name(), best.0.name());

    let help = "if names look wrong, give its encoding, as in `--encoding windows-1251`";
    report.add(Diagnostic::warning(&codes::CHECK_READING, message).help(help));
    Ok(best.2)
}
