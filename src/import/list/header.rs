//! Finds a list's separator and header, and which column holds what.

use std::cmp::Reverse;

use itertools::Itertools;

use super::heading::{Heading, Meaning};
use super::table::{Cell, Row, Rows};
use crate::base::diagnostic::{Diagnostic, FileId, listed};
use crate::import::codes;
use crate::import::options::{Column, Field, ListUnit, Mapping};
use crate::import::text;

/// Those that a cell is least likely to hold come first, and win a tie.
const SEPARATORS: [u8; 4] = *b"\t;|,";
/// How many rows may stand above the header.
const MAX_PREAMBLE: usize = 100;
const MAX_COLUMNS: usize = 1000;

/// How a text divides into a table.
#[derive(Clone, Copy)]
pub struct Dialect {
    pub separator: u8,
    /// The index of the header among the rows.
    pub header: Option<usize>,
    /// How many of its columns are understood.
    pub known: usize,
}

impl Dialect {
    pub fn find(text: &str, mappings: &[Mapping]) -> Self {
        let layouts = SEPARATORS.map(|separator| {
            let rows =
                Rows::new(FileId::default(), text, separator).take(MAX_PREAMBLE).collect_vec();
            let known = rows.iter().map(|row| known_columns(row, mappings)).collect_vec();
            let headers = (0..rows.len()).filter(|&index| known[index] > 0);
            let header = headers.min_by_key(|&index| (known[index] < 2, rows[index].is_prose()));
            let divides = header.is_none() && rows.last().is_some_and(|row| row.width > 1);
            (Self { separator, header, known: header.map_or(0, |index| known[index]) }, divides)
        });

        let best = layouts.iter().min_by_key(|(layout, divides)| Reverse((layout.known, *divides)));
        best.unwrap_or(&layouts[0]).0
    }
}

/// How many columns are understood if this row is a header, or 0 if it is none.
pub fn known_columns(row: &Row, mappings: &[Mapping]) -> usize {
    let has_numbers = row.cells.iter().any(|cell| text::starts_with_digit(&cell.text));
    if has_numbers || row.cells.len() > MAX_COLUMNS {
        return 0;
    }

    let meaning = |cell: &Cell| match mappings.iter().find(|mapping| mapping.is_for(cell)) {
        Some(mapping) => Some(Meaning::Field(mapping.field)),
        None => Heading::read(&cell.text).meaning,
    };
    let meanings = row.cells.iter().filter_map(meaning).collect_vec();
    let lengths = [Meaning::Field(Field::Length), Meaning::Height];
    if meanings.iter().any(|meaning| lengths.contains(meaning)) { meanings.len() } else { 0 }
}

impl Mapping {
    pub(super) fn is_for(&self, cell: &Cell) -> bool {
        match &self.column {
            Column::Titled(title) => text::plain(&text::tidy(title)) == text::plain(&cell.text),
            Column::At(column) => *column == cell.column,
            Column::None => false,
        }
    }
}

/// A column that is read.
#[derive(Clone, Copy, Debug)]
pub struct Source {
    pub column: usize,
    pub meaning: Meaning,
    pub unit: Option<ListUnit>,
}

#[derive(Clone, Debug, Default)]
pub struct Columns {
    /// For each field. Only a name and a material can have several.
    sources: [Vec<Source>; Field::ALL.len()],
    /// How many cells the header has, if there is one.
    pub width: Option<usize>,
}

/// A cell of the header.
type Title<'a> = (&'a Cell, Heading);

impl Columns {
    /// Assigns the columns of `header` to `fields`, and warns of those left over.
    pub fn new(
        header: Option<&Row>,
        rows: &[Row],
        fields: &[Field],
        mappings: &[Mapping],
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let cells = header.iter().flat_map(|row| &row.cells);
        let mut free = cells.map(|cell| (cell, Heading::read(&cell.text))).collect_vec();
        let mut columns = Self { width: header.map(|row| row.width), ..Self::default() };
        let mut open = fields.to_vec();
        for mapping in mappings {
            let title =
                free.iter().position(|title| mapping.is_for(title.0)).map(|at| free.remove(at));
            let meaning = Meaning::Field(mapping.field);

            let source = match (title, &mapping.column) {
                (Some((cell, Heading { unit, .. })), _) => {
                    Some(Source { column: cell.column, meaning, unit })
                }
                (None, &Column::At(column)) => Some(Source { column, meaning, unit: None }),
                (None, Column::None) => None,
                // It is for the other list, or for another table of this one.
                (None, Column::Titled(_)) => continue,
            };

            columns.sources[mapping.field as usize].extend(source);
            open.retain(|field| *field != mapping.field);
        }

        for field in open.clone() {
            let taken = take(field, &mut free, rows)?;
            open.retain(|one| *one != field || taken.is_empty());
            columns.sources[field as usize].extend(taken.iter().filter_map(source));
        }

        columns.stand_in(&mut free, &open)?;
        if open.contains(&Field::Quantity) {
            free.iter().try_for_each(|title| refuse_quantity(title, rows))?;
        }
        if open.contains(&Field::Name) {
            let numbers = free.iter().filter(|title| title.1.meaning == Some(Meaning::Number));
            columns.sources[Field::Name as usize].extend(numbers.filter_map(source));
        }

        free.retain(|(cell, _)| rows.iter().any(|row| row.cell(cell.column).is_some()));
        warnings.extend(unread(&free));
        Ok(columns)
    }

    /// Gives `Height` and `Depth` to the sizes that have no column of their own.
    fn stand_in(&mut self, free: &mut Vec<Title>, open: &[Field]) -> Result<(), Diagnostic> {
        let mut missing = Field::SIZES.into_iter().filter(|size| open.contains(size)).collect_vec();
        if missing.first() == Some(&Field::Length) {
            let heights = best(free, &[Meaning::Height]);
            let height = only(Field::Length, heights)?;
            self.sources[missing.remove(0) as usize].extend(height.iter().filter_map(source));
        }

        if missing.is_empty() {
            return Ok(());
        }

        let spares = best(free, &[Meaning::Height, Meaning::Depth]);
        if let ([(cell, _), ..], [_, _]) = (&spares[..], &missing[..]) {
            let title = &cell.text;
            let message = format!("`{title}` may be the width or the thickness");
            let help =
                format!("add `--column width=\"{title}\"` or `--column thickness=\"{title}\"`");
            return Err(Diagnostic::error(&codes::AMBIGUOUS_COLUMN, message)
                .label(cell.span, "this column")
                .help(help));
        }

        self.sources[missing[0] as usize]
            .extend(only(missing[0], spares)?.iter().filter_map(source));
        Ok(())
    }

    pub fn of(&self, field: Field) -> &[Source] {
        &self.sources[field as usize]
    }

    /// The row's cells for a field that are not blank.
    pub fn cells<'a>(
        &self,
        field: Field,
        row: &'a Row,
    ) -> impl Iterator<Item = (&'a Cell, Source)> {
        self.of(field).iter().filter_map(|&source| Some((row.cell(source.column)?, source)))
    }

    pub fn cell<'a>(&self, field: Field, row: &'a Row) -> Option<(&'a Cell, Source)> {
        self.cells(field, row).next()
    }

    /// Takes the units from a row that has nothing else, and says whether it is such a row.
    pub fn take_units(&mut self, row: &Row) -> bool {
        let unit = |cell: &Cell| {
            ListUnit::read(text::plain(&cell.text).trim_matches(['(', ')', '[', ']', '.']))
        };
        let length = self.cell(Field::Length, row);
        if length.is_none_or(|(cell, _)| unit(cell).is_none())
            || row.cells.iter().any(|cell| text::starts_with_digit(&cell.text))
        {
            return false;
        }

        for source in self.sources.iter_mut().flatten() {
            source.unit = row.cell(source.column).and_then(unit).or(source.unit);
        }
        true
    }
}

fn source((cell, heading): &Title) -> Option<Source> {
    Some(Source { column: cell.column, meaning: heading.meaning?, unit: heading.unit })
}

/// Takes the titles with one of these meanings, and raw sizes only if there are no others.
fn best<'a>(free: &mut Vec<Title<'a>>, meanings: &[Meaning]) -> Vec<Title<'a>> {
    let suits = |heading: &Heading| heading.meaning.is_some_and(|one| meanings.contains(&one));
    let is_raw = free.iter().filter(|title| suits(&title.1)).all(|title| title.1.is_raw);
    free.extract_if(.., |(_, heading)| suits(heading) && heading.is_raw == is_raw).collect()
}

fn take<'a>(
    field: Field,
    free: &mut Vec<Title<'a>>,
    rows: &[Row],
) -> Result<Vec<Title<'a>>, Diagnostic> {
    let own = Meaning::Field(field);
    match field {
        Field::Name => {
            // In Dutch the name and the description have one title. Every part has a name.
            let blanks =
                |cell: &Cell| rows.iter().filter(|row| row.cell(cell.column).is_none()).count();
            let mut names = best(free, &[own, Meaning::Names]);
            if names.is_empty() {
                names = best(free, &[Meaning::Description]);
            }
            names.sort_by_cached_key(|(cell, _)| blanks(cell));
            Ok(names)
        }
        Field::Material | Field::Type => Ok(best(free, &[own])),
        Field::Grain => only(field, best(free, &[own, Meaning::Rotation])),
        _ => only(field, best(free, &[own])),
    }
}

fn only(field: Field, titles: Vec<Title>) -> Result<Vec<Title>, Diagnostic> {
    let [(first, _), (second, _), ..] = titles[..] else { return Ok(titles) };
    let name = field.name();
    let [one, other] = [first, second].map(|cell| match first.text == second.text {
        true => format!("`--column {name}={}`", cell.column + 1),
        false => format!("`--column {name}=\"{}\"`", cell.text),
    });
    Err(Diagnostic::error(&codes::AMBIGUOUS_COLUMN, format!("two columns may hold the {name}"))
        .label(first.span, "this one")
        .label(second.span, "or this one")
        .help(format!("choose with {one} or {other}")))
}

/// In a list with no quantities, refuses to pass over small whole numbers that do not count the rows.
fn refuse_quantity((cell, heading): &Title, rows: &[Row]) -> Result<(), Diagnostic> {
    let cells = rows.iter().filter_map(|row| row.cell(cell.column));
    let Ok(numbers) = cells.map(|cell| cell.text.parse::<u8>()).collect::<Result<Vec<_>, _>>()
    else {
        return Ok(());
    };
    let counts_rows = numbers.iter().map(|&number| usize::from(number)).eq(1..=numbers.len());
    let rises = numbers.len() > 3 && numbers.is_sorted_by(|a, b| a < b);
    let is_known = heading.meaning.is_some_and(|meaning| meaning != Meaning::Number);
    if counts_rows || rises || is_known || numbers.iter().all(|&number| number == 1) {
        return Ok(());
    }

    let title = &cell.text;
    Err(Diagnostic::error(&codes::AMBIGUOUS_COLUMN, format!("`{title}` may be the quantity"))
        .label(cell.span, "this column has whole numbers, and no other gives a quantity")
        .help(format!(
            "add `--column quantity=\"{title}\"`, or `--column quantity=` for one of each"
        )))
}

fn unread(titles: &[Title]) -> Vec<Diagnostic> {
    let reason = |heading: &Heading| match heading.meaning {
        Some(Meaning::Number) => None,
        _ if heading.is_raw => Some((
            "the raw sizes in ",
            "the finished sizes are read, so that no allowance is added twice",
        )),
        Some(Meaning::Banding) => Some((
            "the banding in ",
            "parts are cut at their listed size; to take banding off, give them `banding = 2mm`",
        )),
        _ => Some(("", "to read a column, say what it holds, as in `--column width=HEADER`")),
    };

    let reasons = titles.iter().filter_map(|title| reason(&title.1)).unique();
    let warning = |(what, help)| {
        let cells = titles.iter().filter(|title| reason(&title.1) == Some((what, help)));
        let names = listed(cells.map(|(cell, _)| cell.text.as_str()), "and");
        Diagnostic::warning(&codes::UNREAD_COLUMN, format!("passed over {what}{names}")).help(help)
    };
    reasons.map(warning).collect()
}

/// The error for a list in which no column holds the length.
pub fn missing(name: &str, rows: &[Row]) -> Diagnostic {
    let fullest = rows.iter().take(MAX_PREAMBLE).min_by_key(|row| Reverse(row.cells.len()));
    let Some(row) = fullest else {
        return Diagnostic::error(&codes::EMPTY_LIST, format!("`{name}` is empty")).help(
            "a cut list has a header, such as `Part,Length,Width,Qty`, and a row for each part",
        );
    };
    Diagnostic::error(&codes::LIST_HEADER, format!("`{name}` has no length column"))
        .label(row.span, "expected a header, such as `Part,Length,Width,Qty`")
        .help("say which column it is, by title or position: `--column length=HEADER`, `--column length=2`")
}
