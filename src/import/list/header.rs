//! Finds a list's separator and its header.

use std::cmp::Reverse;

use itertools::Itertools;

use super::heading::{Heading, Meaning};
use super::row::{Cell, Row, Rows};
use crate::base::diagnostic::{Diagnostic, FileId};
use crate::import::options::{Column, Field, Mapping};
use crate::import::{codes, text};

/// Those that a cell is least likely to hold come first, and win a tie.
const SEPARATORS: [u8; 4] = *b"\t;|,";
/// How many rows may stand above the header.
const MAX_PREAMBLE: usize = 100;
const MAX_COLUMNS: usize = 1000;

/// How a text divides into a table.
#[derive(Clone, Copy)]
pub struct Dialect {
    pub separator: u8,
    /// How many columns of its header are understood.
    pub known: usize,
}

impl Dialect {
    pub fn find(text: &str, mappings: &[Mapping]) -> Self {
        let layouts = SEPARATORS.map(|separator| {
            let rows =
                Rows::new(FileId::default(), text, separator).take(MAX_PREAMBLE).collect_vec();
            let header = find(&rows, mappings).map(|index| &rows[index]);
            let known = header.map_or(0, |header| known_columns(header, mappings));
            let divides =
                header.into_iter().chain(rows.last()).map(|row| row.width).min() > Some(1);
            (Self { separator, known }, divides)
        });

        let best = layouts.iter().min_by_key(|(layout, divides)| Reverse((layout.known, *divides)));
        best.unwrap_or(&layouts[0]).0
    }
}

/// The index of the first header.
pub fn find(rows: &[Row], mappings: &[Mapping]) -> Option<usize> {
    let known =
        rows.iter().take(MAX_PREAMBLE).map(|row| known_columns(row, mappings)).collect_vec();
    (0..known.len()).filter(|&index| known[index] > 0).min_by_key(|&index| {
        let is_doubtful = known[index] < 2;
        let row = &rows[index];
        (is_doubtful, row.is_prose(), is_doubtful && row.cells.len() == 1)
    })
}

/// How many columns are understood if this row is a header, or 0 if it is none.
pub fn known_columns(row: &Row, mappings: &[Mapping]) -> usize {
    if row.cells.len() > MAX_COLUMNS || has_numbers(row) {
        return 0;
    }

    let meaning = |(cell, heading): (&Cell, Heading)| {
        let mapping = mappings.iter().find(|mapping| mapping.column.is(cell));
        mapping.map(|mapping| Meaning::Field(mapping.field)).or(heading.meaning)
    };
    let titles = row.cells.iter().zip(Heading::of_header(&row.cells));
    let meanings = titles.filter_map(meaning).collect_vec();
    let count = |wanted| meanings.iter().filter(|&&meaning| meaning == wanted).count();

    let lengths = [Meaning::Field(Field::Length), Meaning::Field(Field::Size), Meaning::Height];
    let has_length = lengths.into_iter().any(|meaning| count(meaning) > 0)
        || (count(Meaning::Field(Field::Width)) > 0 && count(Meaning::Depth) > 0)
        || count(Meaning::Axis) > 1;
    if has_length { meanings.len() } else { 0 }
}

/// A title may start with the number of an edge, as it does in Hungarian.
pub fn has_numbers(row: &Row) -> bool {
    let is_edge = |cell: &Cell| {
        let is_edge = |edge| Heading::read(&cell.text).meaning == Some(Meaning::Field(edge));
        cell.text.contains(". ") && Field::EDGES.into_iter().any(is_edge)
    };
    row.cells.iter().any(|cell| text::starts_with_digit(&cell.text) && !is_edge(cell))
}

impl Column {
    /// Whether this is the column that `title` heads.
    pub(super) fn is(&self, title: &Cell) -> bool {
        match self {
            Self::Titled(wanted) => text::plain(&text::tidy(wanted)) == text::plain(&title.text),
            Self::At(column) => *column == title.column,
            Self::None => false,
        }
    }
}

/// The error for a list in which no column holds the length.
pub fn missing<'a>(name: &str, rows: impl IntoIterator<Item = &'a Row>) -> Diagnostic {
    let fullest = rows.into_iter().take(MAX_PREAMBLE).min_by_key(|row| Reverse(row.cells.len()));
    let Some(row) = fullest else {
        return Diagnostic::error(&codes::EMPTY_LIST, format!("`{name}` is empty")).help(
            "a cut list has a header, such as `Part,Length,Width,Qty`, and a row for each part",
        );
    };
    Diagnostic::error(&codes::LIST_HEADER, format!("`{name}` has no length column"))
        .label(row.span, "expected a header, such as `Part,Length,Width,Qty`")
        .help("say which column it is, by title or position: `--column length=HEADER`, `--column length=2`")
}
