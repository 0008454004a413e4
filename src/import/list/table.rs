//! Divides a page into tables, each under its header and its titles.

use itertools::Itertools;

use super::heading::{Heading, Meaning, Stage};
use super::page::Page;
use super::row::Row;
use super::title::{self, Role};
use super::{header, sizes};
use crate::import::options::{Field, ListUnit, Mapping};

pub struct Table<'a> {
    pub page: &'a Page,
    /// What the nearest of its titles says that it is.
    pub role: Option<Role>,
    /// The material that its titles name.
    pub material: Option<String>,
    pub unit: Option<ListUnit>,
    pub header: Option<Row>,
    pub body: &'a [Row],
}

/// The rows above a page's first header, and its tables.
pub fn split<'a>(page: &'a Page, mappings: &[Mapping]) -> (&'a [Row], Vec<Table<'a>>) {
    let rows = &page.rows;
    let first = header::find(rows, mappings);
    let preamble = &rows[..first.unwrap_or(0)];
    let mut table = Table { page, role: None, material: None, unit: None, header: None, body: &[] };
    page.titles.iter().for_each(|title| table.stand_under(title));
    preamble.iter().for_each(|row| table.stand_under_row(row));

    let mut tables = Vec::new();
    let mut start = preamble.len();
    for (index, row) in rows.iter().enumerate().skip(start) {
        let is_header =
            Some(index) == first || (!row.is_prose() && header::known_columns(row, mappings) > 1);
        if !is_header && !table.ends_at(row) {
            continue;
        }

        let mut body = &rows[start..index];
        let above = index.checked_sub(1).map(|above| &rows[above]);
        let last =
            body.last().filter(|last| is_header && !last.alone().is_some_and(sizes::is_whole));
        let heading = last.and_then(title::heading);
        body = &body[..body.len() - usize::from(heading.is_some())];
        if !body.is_empty() {
            let next = table.next();
            tables.push(Table { body, ..std::mem::replace(&mut table, next) });
        }

        start = index + 1;
        table.material = heading.or(table.material);
        if is_header {
            let upper = above.filter(|_| body.is_empty());
            table.header = Some(with_upper(row, upper));
            table.unit = upper
                .into_iter()
                .flat_map(|row| &row.cells)
                .find_map(|cell| title::unit(&cell.text))
                .or(table.unit);
        } else {
            table.role = None;
            table.stand_under_row(row);
        }
    }

    tables.push(Table { body: &rows[start..], ..table });
    (preamble, tables)
}

impl Table<'_> {
    fn stand_under(&mut self, title: &str) {
        self.unit = title::unit(title).or(self.unit);
        self.material = title::material(title).or(self.material.take());
        self.role = match (self.role, title::role(title)) {
            (Some(Role::Stock | Role::Shopping), Some(Role::Unclear)) => self.role,
            (outer, inner) => inner.or(outer),
        };
    }

    /// A comment may give a role or a unit, but it names no material.
    fn stand_under_row(&mut self, row: &Row) {
        let material = self.material.clone();
        self.stand_under(&row.cells.iter().map(|cell| &cell.text).join(" "));
        let stated = match &row.cells[..] {
            [key, value]
                if Heading::read(&key.text).meaning == Some(Meaning::Field(Field::Material)) =>
            {
                title::material(&value.text)
            }
            _ => title::heading(row),
        };
        self.material = stated.or(material);
    }

    /// Whether a row is a title that starts something else.
    fn ends_at(&self, row: &Row) -> bool {
        let Some(title) = row.alone() else { return false };
        let is_apart = matches!(self.role, Some(Role::Stock | Role::Shopping | Role::Hardware));
        let is_words =
            || !row.is_comment() && !header::has_numbers(row) && title::heading(row).is_none();
        title::role(title).is_some() || (is_apart && is_words())
    }

    /// The table that follows this one has its header and unit, until it gets its own.
    fn next(&self) -> Self {
        let role = self.page.titles.iter().rev().find_map(|title| title::role(title));
        Self { role, material: None, header: self.header.clone(), body: &[], ..*self }
    }

    /// Whether its only length is the `Stock length` or the `Sheet length`.
    pub fn measures_stock(&self) -> bool {
        let headings = self.header.iter().flat_map(|row| Heading::of_header(&row.cells));
        let mut lengths =
            headings.filter(|one| one.meaning == Some(Meaning::Field(Field::Length))).peekable();
        lengths.peek().is_some() && lengths.all(|one| one.stage == Stage::Stock)
    }
}

/// A header in two rows has in the upper one the titles that the lower one lacks.
fn with_upper(header: &Row, upper: Option<&Row>) -> Row {
    let mut header = header.clone();
    let is_header = |row: &&Row| {
        row.cells.len() > 1
            && row.line + 1 == header.line
            && !row.is_prose()
            && !header::has_numbers(row)
    };
    let cells = upper.filter(is_header).into_iter().flat_map(|row| &row.cells);
    let lacking = cells.filter(|cell| {
        header.cell(cell.column).is_none() && Heading::read(&cell.text).meaning.is_some()
    });
    let lacking = lacking.cloned().collect_vec();

    header.width = lacking.iter().map(|cell| cell.column + 1).fold(header.width, usize::max);
    header.cells = header.cells.into_iter().merge_by(lacking, |a, b| a.column < b.column).collect();
    header
}
