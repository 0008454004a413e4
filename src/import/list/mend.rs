//! Rows whose cells do not line up with the header.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::columns::Columns;
use super::report::Report;
use super::row::Row;
use crate::base::diagnostic::Diagnostic;
use crate::import::options::Field;
use crate::import::{codes, library, text};

pub fn check_quotes(row: &Row) -> Result<(), Diagnostic> {
    row.runaway.map_or(Ok(()), |span| {
        Err(Diagnostic::error(&codes::BAD_ROW, "a quote takes in the cells after it")
            .label(span, "it opens here")
            .help("close the quote, or take it out"))
    })
}

/// Refuses a row whose cells do not line up with the header, unless it can only be that its name
/// holds separators, as in the files of programs that quote nothing. Then it is put right.
pub fn mended(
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
            Field::Size,
            Field::Quantity,
            Field::Price,
            Field::Material,
        ];
        numbers.into_iter().all(|field| is_before(name.column, field))
            && !text::starts_with_digit(&name.text)
            && material.is_none_or(|(cell, _)| {
                materials.contains(cell.text.as_str()) || library::named(&cell.text).is_some()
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
