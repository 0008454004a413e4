//! Which column holds what.

use std::cmp::Reverse;

use itertools::Itertools;

use super::heading::{self, Heading, Meaning, Stage};
use super::row::{Cell, Row};
use crate::base::diagnostic::Diagnostic;
use crate::base::units::Unit;
use crate::import::options::{Column, Field, ListUnit, Mapping};
use crate::import::wood::Wood;
use crate::import::{codes, text};

/// How many rows are looked at to tell what a column holds.
pub const SAMPLE: usize = 500;

/// A column that is read.
#[derive(Clone, Copy, Debug)]
pub struct Source {
    pub column: usize,
    pub meaning: Meaning,
    pub heading: Heading,
}

/// A cell of the header.
pub type Title<'a> = (&'a Cell, Heading);

/// What the flags say of a table's columns.
pub struct Wishes<'a> {
    pub fields: Vec<Field>,
    pub mappings: Vec<&'a Mapping>,
    pub ignored: Vec<&'a Column>,
}

#[derive(Clone, Debug, Default)]
pub struct Columns<'a> {
    /// For each field.
    sources: [Vec<Source>; Field::COUNT],
    /// The fields that are wanted, and that no flag settles.
    open: Vec<Field>,
    /// The titles that are not read, less those that a flag passes over.
    pub unread: Vec<Title<'a>>,
    /// How many cells the header has, if there is one.
    pub width: Option<usize>,
    /// Whether each row is one piece, and equal rows are one part.
    pub lists_pieces: bool,
}

impl<'a> Columns<'a> {
    pub fn new(header: Option<&'a Row>, rows: &[Row], wishes: &Wishes) -> Result<Self, Diagnostic> {
        let cells = header.map_or(&[][..], |row| &row.cells);
        let mut columns = Self {
            open: wishes.fields.clone(),
            unread: cells.iter().zip(Heading::of_header(cells)).collect(),
            width: header.map(|row| row.width),
            lists_pieces: heading::is_own(cells),
            ..Self::default()
        };

        columns.unread.retain(|(cell, _)| !wishes.ignored.iter().any(|column| column.is(cell)));
        wishes.mappings.iter().for_each(|mapping| columns.map(mapping));
        for field in columns.open.clone() {
            let taken = columns.take(field, rows)?;
            columns.give(field, &taken);
        }

        columns.stand_in()?;
        if let Some(header) = header.filter(|_| columns.is_open(Field::Name)) {
            columns.take_untitled_name(header, rows, wishes);
        }
        if columns.is_missing(Field::Name) {
            let numbers =
                columns.unread.iter().filter(|one| one.1.meaning == Some(Meaning::Number));
            columns.give(Field::Name, &numbers.copied().collect_vec());
        }
        Ok(columns)
    }

    fn map(&mut self, Mapping { field, column }: &Mapping) {
        let title = self.unread.iter().position(|title| column.is(title.0));
        let title = title.map(|at| self.unread.remove(at));
        let meaning = Meaning::Field(*field);

        let source = match (title, column) {
            (Some((cell, heading)), _) => Some(Source { column: cell.column, meaning, heading }),
            (None, &Column::At(column)) => {
                Some(Source { column, meaning, heading: Heading::default() })
            }
            (None, Column::None) => None,
            // It is for the other list, or for another table of this one.
            (None, Column::Titled(_)) => return,
        };

        self.sources[*field as usize].extend(source);
        self.open.retain(|open| open != field);
    }

    fn give(&mut self, field: Field, titles: &[Title]) {
        self.sources[field as usize].extend(titles.iter().filter_map(|&(cell, heading)| {
            Some(Source { column: cell.column, meaning: heading.meaning?, heading })
        }));
    }

    /// Takes the titles with one of these meanings, and of sizes only the most finished.
    fn best(&mut self, meanings: &[Meaning]) -> Vec<Title<'a>> {
        let suits = |heading: &Heading| heading.meaning.is_some_and(|one| meanings.contains(&one));
        let stage = self.unread.iter().filter(|one| suits(&one.1)).map(|one| one.1.stage).min();
        self.unread.extract_if(.., |(_, one)| suits(one) && Some(one.stage) == stage).collect()
    }

    fn take(&mut self, field: Field, rows: &[Row]) -> Result<Vec<Title<'a>>, Diagnostic> {
        let own = Meaning::Field(field);
        match field {
            Field::Name => Ok(self.names(rows)),
            Field::Material => {
                // Beside a material, `Board` may number the boards of a layout.
                let mut all = self.best(&[own]);
                let is_numbered = |title: &Cell| {
                    sample(rows, title.column).iter().all(|cell| cell.parse::<u8>().is_ok())
                };
                if !all.iter().all(|(title, _)| is_numbered(title)) {
                    let numbered = all.extract_if(.., |(title, _)| is_numbered(title));
                    self.unread.extend(
                        numbered.map(|(title, one)| (title, Heading { meaning: None, ..one })),
                    );
                }
                Ok(all)
            }
            Field::Type | Field::Colour | Field::Note => Ok(self.best(&[own])),
            Field::Grain => {
                // A list with both says which way the grain runs, and then whether that matters.
                let grain = only(field, self.best(&[own]))?;
                Ok([grain, only(field, self.best(&[Meaning::Rotation]))?].concat())
            }
            Field::Size => {
                // The size of the sheet is no part's.
                let is_of_stock =
                    |one: &Heading| one.meaning == Some(own) && one.stage == Stage::Stock;
                if !self.of(Field::Length).is_empty() {
                    self.unread.iter_mut().filter(|one| is_of_stock(&one.1)).for_each(|one| {
                        one.1.meaning = Some(Meaning::Idle);
                    });
                }
                Ok([only(field, self.best(&[own]))?, self.best(&[Meaning::Section])].concat())
            }
            Field::Unit => {
                // `Units` may be how many there are.
                let counts = |(title, one): &&mut Title| {
                    one.meaning == Some(own) && are_numbers(&sample(rows, title.column))
                };
                self.unread.iter_mut().filter(counts).for_each(|title| title.1.meaning = None);
                only(field, self.best(&[own]))
            }
            Field::Banding => {
                Ok(self.best(&[own, Meaning::LongEdges, Meaning::ShortEdges, Meaning::HoldsBands]))
            }
            Field::L1 | Field::L2 | Field::W1 | Field::W2 => {
                Ok(self.best(&[own, Meaning::Place(field)]))
            }
            _ => only(field, self.best(&[own])),
        }
    }

    /// The columns that name a part, best first: words before letters, and a name before a
    /// description. In Dutch those two have one title, but every part has a name.
    fn names(&mut self, rows: &[Row]) -> Vec<Title<'a>> {
        let mut names =
            self.best(&[Meaning::Field(Field::Name), Meaning::Names, Meaning::Description]);
        let cells = |title: &Cell| sample(rows, title.column);
        names.sort_by_cached_key(|(title, heading)| {
            let cells = cells(title);
            let is_description = heading.meaning == Some(Meaning::Description);
            (
                !are_words(&cells),
                is_description,
                Reverse(cells.len()),
                Reverse(cells.iter().unique().count()),
            )
        });

        // Beside a name, numbers under `Piece` or `Parts` may be the quantity.
        let others = names.len().min(1)..;
        let numbers = names.extract_if(others, |(title, _)| are_numbers(&cells(title)));
        self.unread.extend(numbers.map(|(title, heading)| {
            (title, Heading { meaning: Some(Meaning::Number), ..heading })
        }));
        names
    }

    /// Names often stand under no title: in the first column, or after the parts' letters.
    fn take_untitled_name(&mut self, header: &Row, rows: &[Row], wishes: &Wishes) {
        let titled = self.of(Field::Name).first().map(|source| source.column);
        let column = titled.map_or(0, |column| column + 1);
        let cells = sample(rows, column);
        let is_free = column < header.width
            && header.cell(column).is_none()
            && !self.is_read(column)
            && !wishes.ignored.contains(&&Column::At(column));
        let is_material = |cell: &&str| Wood::read(cell, Unit::Inch, None).is_known();

        if is_free
            && are_words(&cells)
            && !cells.iter().all(is_material)
            && titled.is_none_or(|titled| !are_words(&sample(rows, titled)))
        {
            let source = Source {
                column,
                meaning: Meaning::Field(Field::Name),
                heading: Heading::default(),
            };
            self.sources[Field::Name as usize].insert(0, source);
        }
    }

    /// Gives `Height`, `Depth` and the axes to the sizes that have no column of their own.
    fn stand_in(&mut self) -> Result<(), Diagnostic> {
        if self.is_missing(Field::Length) && self.whole_size().is_none() {
            let heights = only(Field::Length, self.best(&[Meaning::Height]))?;
            self.give(Field::Length, &heights);
        }
        if self.is_missing(Field::Length) && self.whole_size().is_none() {
            let spares = match self.of(Field::Width) {
                [] => self.best(&[Meaning::Axis]),
                _ => only(Field::Length, self.best(&[Meaning::Depth]))?,
            };
            let missing = Field::SIZES.into_iter().filter(|&size| self.is_missing(size));
            for (field, title) in missing.collect_vec().into_iter().zip(spares) {
                self.give(field, &[title]);
            }
        }

        let missing = [Field::Width, Field::Thickness].into_iter();
        let missing = missing.filter(|&size| self.is_missing(size)).collect_vec();
        let Some(&first) = missing.first() else { return Ok(()) };
        let spares = self.best(&[Meaning::Height, Meaning::Depth]);
        match (&spares[..], &missing[..]) {
            (&[one, other], &[width, thickness]) => {
                self.give(width, &[one]);
                self.give(thickness, &[other]);
            }
            ([(cell, _), ..], [_, _]) => {
                let title = &cell.text;
                let message = format!("`{title}` may be the width or the thickness");
                let help =
                    format!("add `--column width=\"{title}\"` or `--column thickness=\"{title}\"`");
                return Err(Diagnostic::error(&codes::AMBIGUOUS_COLUMN, message)
                    .label(cell.span, "this column")
                    .help(help));
            }
            _ => self.give(first, &only(first, spares)?),
        }
        Ok(())
    }

    pub fn of(&self, field: Field) -> &[Source] {
        &self.sources[field as usize]
    }

    /// Whether no flag says which column holds a field.
    pub fn is_open(&self, field: Field) -> bool {
        self.open.contains(&field)
    }

    /// Whether a field has no column, and no flag says that it should have none.
    pub fn is_missing(&self, field: Field) -> bool {
        self.of(field).is_empty() && self.is_open(field)
    }

    pub fn is_read(&self, column: usize) -> bool {
        self.sources.iter().flatten().any(|source| source.column == column)
    }

    /// The column that has all of a part's sizes, in a table with no column for the length.
    pub fn whole_size(&self) -> Option<Source> {
        let has_height = self.unread.iter().any(|one| one.1.meaning == Some(Meaning::Height));
        let is_whole = |one: &&Source| one.meaning == Meaning::Field(Field::Size);
        let source = self.of(Field::Size).iter().find(is_whole).copied();
        source.filter(|_| self.of(Field::Length).is_empty() && !has_height)
    }

    pub fn has_length(&self) -> bool {
        !self.of(Field::Length).is_empty() || self.whole_size().is_some()
    }

    /// The row's cells for a field that are not blank.
    pub fn cells<'r>(
        &self,
        field: Field,
        row: &'r Row,
    ) -> impl Iterator<Item = (&'r Cell, Source)> {
        self.of(field).iter().filter_map(|&source| Some((row.cell(source.column)?, source)))
    }

    pub fn cell<'r>(&self, field: Field, row: &'r Row) -> Option<(&'r Cell, Source)> {
        self.cells(field, row).next()
    }

    /// Takes the units from a row that has nothing else, and says whether it is such a row.
    pub fn take_units(&mut self, row: &Row) -> bool {
        let unit = |cell: &Cell| {
            ListUnit::read(text::plain(&cell.text).trim_matches(['(', ')', '[', ']', '.']))
        };
        let length = self.cell(Field::Length, row).or_else(|| self.cell(Field::Size, row));
        if length.is_none_or(|(cell, _)| unit(cell).is_none())
            || row.cells.iter().any(|cell| text::starts_with_digit(&cell.text))
        {
            return false;
        }

        for Source { column, heading, .. } in self.sources.iter_mut().flatten() {
            heading.unit = row.cell(*column).and_then(unit).or(heading.unit);
        }
        true
    }
}

/// Some of a column's cells.
fn sample(rows: &[Row], column: usize) -> Vec<&str> {
    let cells = rows.iter().take(SAMPLE).filter_map(|row| row.cell(column));
    cells.map(|cell| cell.text.as_str()).collect()
}

/// As against `A`, `12`, `B-2` or `700 mm`.
fn are_words(cells: &[&str]) -> bool {
    let has_word =
        |cell: &str| cell.split(|one: char| !one.is_alphabetic()).any(|run| run.len() > 2);
    2 * cells.iter().filter(|cell| has_word(cell)).count() > cells.len()
}

fn are_numbers(cells: &[&str]) -> bool {
    !cells.is_empty() && cells.iter().all(|cell| cell.parse::<u32>().is_ok())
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
