//! Reads a whole file: its encoding, its tables, and every row of them.

use encoding_rs::{Encoding, MACINTOSH, UTF_8, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::entry::{self, Entry, Reader, Reading, Skip};
use super::header::{self, Columns, Dialect};
use super::report::Report;
use super::table::{Row, Rows};
use crate::base::diagnostic::{self, Diagnostic, MAX_SOURCE_BYTES, Sources};
use crate::import::number::Notation;
use crate::import::options::{Field, Mapping, Options};
use crate::import::{File, codes, text};

/// What a file gives to the design.
#[derive(Default)]
pub struct List {
    pub entries: Vec<Entry>,
    /// Its comments and what was skipped, each with its line.
    pub remarks: Vec<(usize, String)>,
    /// Its headers.
    pub headers: Vec<Row>,
}

/// A file that is read as `fields`, with the `mappings` that apply to it.
pub struct Request<'a> {
    pub file: File<'a>,
    pub fields: &'a [Field],
    pub mappings: &'a [Mapping],
    pub options: &'a Options,
}

impl Request<'_> {
    /// Errors in single rows go to `report`.
    pub fn read(&self, sources: &mut Sources, report: &mut Report) -> Result<List, Diagnostic> {
        let file = sources.add(self.file.path, self.decode(report)?);
        let text = &sources.get(file).text;
        let layout = Dialect::find(text, self.mappings);
        let rows = Rows::new(file, text, layout.separator).collect_vec();
        let (preamble, rest) = rows.split_at(layout.header.unwrap_or(0));

        for row in preamble {
            let numbers = row.cells.iter().filter(|cell| text::starts_with_digit(&cell.text));
            if numbers.count() > 1 || row.runaway.is_some() {
                report.skip(Skip::AboveHeader, row.line, row.span);
            }
        }

        let mut list = List::default();
        let mut heading = preamble.last().and_then(entry::heading).unwrap_or_default();
        // A file may have a table for each material, each under a header of its own.
        for table in rest
            .chunk_by(|_, next| next.is_prose() || header::known_columns(next, self.mappings) < 2)
        {
            let has_header = header::known_columns(&table[0], self.mappings) > 0;
            let header = has_header.then(|| &table[0]);
            let body = &table[usize::from(has_header)..];
            header.map_or(Ok(()), check_quotes)?;
            let mut warnings = Vec::new();
            let columns = Columns::new(header, body, self.fields, self.mappings, &mut warnings)?;
            if columns.of(Field::Length).is_empty() {
                return Err(header::missing(&self.file.name(), table));
            }
            warnings.into_iter().for_each(|warning| report.add(warning));
            list.headers.extend(header.cloned());
            self.table(columns, body, &mut heading, &mut list, report);
        }

        if rows.is_empty() { Err(header::missing(&self.file.name(), &[])) } else { Ok(list) }
    }

    /// A file that is not Unicode is read in the code page that makes most sense of its header.
    fn decode(&self, report: &mut Report) -> Result<String, Diagnostic> {
        let File { path, bytes } = self.file;
        let read_as =
            |page: &'static Encoding| diagnostic::decode_any(path, page.decode(bytes).0.as_bytes());
        if let Some(page) = self.options.encoding.filter(|_| bytes.len() <= MAX_SOURCE_BYTES) {
            return read_as(page);
        }

        let text =
            diagnostic::decode(path, bytes).map_err(|error| match bytes.starts_with(b"PK") {
                true => error.help("save the sheet as CSV from the spreadsheet program"),
                false => error,
            })?;

        if str::from_utf8(bytes).is_ok() || bytes.contains(&0) || Encoding::for_bom(bytes).is_some()
        {
            return Ok(text);
        }

        let is_patched = text != read_as(WINDOWS_1252)?;
        let mut best = (
            if is_patched { UTF_8 } else { WINDOWS_1252 },
            Dialect::find(&text, self.mappings).known,
            text,
        );

        for page in [WINDOWS_1252, WINDOWS_1250, WINDOWS_1251, MACINTOSH] {
            let text = read_as(page)?;
            let known = Dialect::find(&text, self.mappings).known;
            best = if known > best.1 { (page, known, text) } else { best };
        }

        let message = format!(
            "`{}` is not all in Unicode, and was read as {}",
            self.file.name(),
            best.0.name()
        );

        let help = "if names look wrong, give its encoding, as in `--encoding windows-1251`";
        report.add(Diagnostic::warning(&codes::CHECK_READING, message).help(help));
        Ok(best.2)
    }

    fn table<'r>(
        &self,
        mut columns: Columns,
        mut rows: &'r [Row],
        heading: &mut &'r str,
        list: &mut List,
        report: &mut Report,
    ) {
        if rows.first().is_some_and(|first| columns.take_units(first)) {
            rows = &rows[1..];
        }

        let notation = Notation { stated: self.options.decimal, seen: None };
        let mut reader = Reader { columns: &columns, notation, options: self.options, heading };
        let marks = rows.iter().filter(|row| !row.is_comment()).cartesian_product(Field::SIZES);
        let marks = marks.filter_map(|(row, field)| {
            let (cell, _) = columns.cell(field, row)?;
            Notation::shown_by(&cell.text, reader.unit(field, row), field == Field::Thickness)
        });
        reader.notation.seen = marks.into_iter().all_equal_value().ok();

        let sound = rows.iter().filter(|row| Some(row.width) == columns.width);
        let materials = sound.filter_map(|row| columns.cell(Field::Material, row));
        let materials: FxHashSet<&str> = materials.map(|(cell, _)| cell.text.as_str()).collect();

        for row in rows {
            if report.is_full() {
                return;
            }

            if let Some(material) =
                entry::heading(row).filter(|_| columns.of(Field::Material).is_empty())
            {
                (*heading, reader.heading) = (material, material);
                list.remarks.push((row.line, material.into()));
                continue;
            }

            let written = || row.cells.iter().map(|cell| &cell.text).join(", ");
            let reading = if row.is_comment() {
                let numbers = [Field::Length, Field::Width, Field::Quantity];
                let mut cells = numbers.iter().filter_map(|&field| columns.cell(field, row));
                if !cells
                    .any(|(cell, _)| text::starts_with_digit(cell.text.trim_start_matches('#')))
                {
                    list.remarks.push((row.line, written().trim_start_matches(['#', ' ']).into()));
                    continue;
                }
                Ok(Reading::Skipped(Skip::CommentedOut))
            } else {
                mended(row, &columns, &materials, report)
                    .and_then(|mended| reader.read(mended.as_ref().unwrap_or(row)))
            };

            match reading {
                Ok(Reading::Entry(entry)) => {
                    reader.doubt(row, &entry).into_iter().for_each(|warning| report.add(warning));
                    list.entries.push(*entry);
                }
                Ok(Reading::Skipped(skip)) => {
                    let name = columns
                        .cell(Field::Name, row)
                        .map_or_else(written, |(cell, _)| cell.text.clone());
                    list.remarks.push((row.line, format!("Skipped ({}): {name}", skip.reason())));
                    report.skip(skip, row.line, row.span);
                }
                Err(error) => report.add(error),
            }
        }
    }
}

fn check_quotes(row: &Row) -> Result<(), Diagnostic> {
    row.runaway.map_or(Ok(()), |span| {
        Err(Diagnostic::error(&codes::BAD_ROW, "a quote takes in the cells after it")
            .label(span, "it opens here")
            .help("close the quote, or take it out"))
    })
}

/// Refuses a row whose cells do not line up with the header, unless it can only be that its name
/// holds separators, as in the files of programs that quote nothing. Then it is put right.
fn mended(
    row: &Row,
    columns: &Columns,
    materials: &FxHashSet<&str>,
    report: &mut Report,
) -> Result<Option<Row>, Diagnostic> {
    check_quotes(row)?;
    let last = &row.cells[row.cells.len() - 1];
    let Some(width) = columns.width.filter(|&width| last.column >= width) else { return Ok(None) };
    let surplus = last.column + 1 - width;
    let is_before =
        |name: usize, field| columns.of(field).iter().all(|source| source.column < name);

    let name = columns.cell(Field::Name, row).filter(|(name, _)| {
        let material = columns.cell(Field::Material, row);
        let numbers = [
            Field::Length,
            Field::Width,
            Field::Thickness,
            Field::Quantity,
            Field::Price,
            Field::Material,
        ];
        numbers.into_iter().all(|field| is_before(name.column, field))
            && !text::starts_with_digit(&name.text)
            && material.is_none_or(|(cell, _)| {
                materials.contains(cell.text.as_str())
                    || crate::import::library::named(&cell.text).is_some()
            })
    });

    let Some((name, _)) = name else {
        return Err(Diagnostic::error(
            &codes::BAD_ROW,
            format!("this row has {} cells, and the header has {width}", width + surplus),
        )
        .label(last.span, "under no column")
        .help("put quotes around a cell that holds the separator, as in `\"412,5\"`"));
    };

    let mut mended = row.clone();
    let within = name.column + 1..=name.column + surplus;
    let pieces = mended.cells.extract_if(.., |cell| within.contains(&cell.column)).collect_vec();
    let whole = std::iter::once(name).chain(&pieces).map(|cell| &cell.text).join(", ");

    for cell in mended.cells.iter_mut().filter(|cell| cell.column >= name.column) {
        match cell.column == name.column {
            true => cell.text.clone_from(&whole),
            false => cell.column -= surplus,
        }
    }

    let warning =
        Diagnostic::warning(&codes::CHECK_READING, format!("`{whole}` was read as one name"));
    report.add(warning.label(row.span, "this row has more cells than the header"));
    Ok(Some(mended))
}
