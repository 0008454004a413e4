//! Reads a whole file: which of its tables are parts and which are stock, and every row of them.

use itertools::Itertools;

use super::body::{Purpose, TableReader};
use super::entry::{Entry, Order};
use super::header;
use super::page::{self, Page};
use super::report::Report;
use super::row::Row;
use super::skip::Skip;
use super::table::{self, Table};
use super::title::{self, Role};
use crate::base::diagnostic::{Diagnostic, Sources, listed};
use crate::base::units::Length;
use crate::import::options::{Column, Options};
use crate::import::{File, codes, text};

/// A row that is shorter is no board or sheet as it is sold.
const SHORTEST_STOCK: Length = Length::mm(1200);

/// What a file gives to the design.
#[derive(Default)]
pub struct List {
    pub parts: Vec<Entry>,
    pub stock: Vec<Entry>,
    /// Its comments and what was skipped.
    pub remarks: Vec<(Order, String)>,
    pub headers: Vec<Row>,
}

pub struct Request<'a> {
    pub file: File<'a>,
    /// What its tables are, unless their titles say otherwise.
    pub purpose: Purpose,
    /// Whether another file gives the stock.
    pub has_other_stock: bool,
    pub options: &'a Options,
}

impl Request<'_> {
    /// Errors in single rows go to `report`.
    pub fn read(&self, sources: &mut Sources, report: &mut Report) -> Result<List, Diagnostic> {
        let mappings =
            self.purpose.wishes(self.options).mappings.into_iter().cloned().collect_vec();
        let pages =
            self.chosen(page::read(self.file, self.options, &mappings, sources, report)?)?;
        let is_placed = mappings.iter().any(|one| matches!(one.column, Column::At(_)));

        let mut tables = Vec::new();
        for page in pages.iter().filter(|page| !page.rows.is_empty()) {
            let (preamble, found) = table::split(page, &mappings);
            for row in preamble {
                let numbers = row.cells.iter().filter(|cell| text::starts_with_digit(&cell.text));
                if numbers.count() > 1 || row.runaway.is_some() {
                    report.skip(Skip::AboveHeader, row.line, row.span);
                }
            }

            if is_placed || found.iter().any(|table| table.header.is_some()) {
                tables.extend(found);
            } else if page.rows.len() > 1 {
                report.skip(Skip::OtherTable, page.rows[0].line, page.rows[0].span);
            }
        }
        if tables.is_empty() {
            return Err(header::missing(
                &self.file.name(),
                pages.iter().flat_map(|page| &page.rows),
            ));
        }

        let uses = self.uses(&tables, report);
        self.check_sheets(&tables, &uses)?;
        self.read_tables(&tables, &uses, report)
    }

    fn read_tables(
        &self,
        tables: &[Table],
        uses: &[Result<Purpose, Skip>],
        report: &mut Report,
    ) -> Result<List, Diagnostic> {
        let mut list = List::default();
        let mut heading = String::new();
        for (index, (table, &purpose)) in tables.iter().zip(uses).enumerate() {
            let goes_on = index > 0
                && std::ptr::eq(tables[index - 1].page, table.page)
                && uses[index - 1] == purpose;
            heading =
                table.material.clone().unwrap_or(if goes_on { heading } else { String::new() });
            list.headers.extend(table.header.clone());
            match purpose {
                Ok(purpose) => {
                    heading = self.reader(table, purpose).read(heading, &mut list, report)?
                }
                Err(skip) => table.body.iter().for_each(|row| list.skip(skip, row, None, report)),
            }
        }
        Ok(list)
    }

    fn reader<'t>(&'t self, table: &'t Table, purpose: Purpose) -> TableReader<'t> {
        TableReader { file: self.file, table, purpose, options: self.options }
    }

    /// The pages that `--sheet` asks for, by their sheets' names or their headings.
    fn chosen(&self, mut pages: Vec<Page>) -> Result<Vec<Page>, Diagnostic> {
        let wanted = &self.options.sheets;
        if wanted.is_empty() || self.purpose == Purpose::Stock {
            return Ok(pages);
        }

        let is = |page: &Page, name: &String| {
            page.titles.iter().any(|title| text::plain(title) == text::plain(&text::tidy(name)))
        };
        if let Some(name) = wanted.iter().find(|name| !pages.iter().any(|page| is(page, name))) {
            let known = listed(
                pages.iter().flat_map(|page| &page.titles).map(String::as_str).unique(),
                "and",
            );
            let help = if known.is_empty() {
                "leave out `--sheet`".into()
            } else {
                format!("it has {known}")
            };
            return Err(Diagnostic::error(
                &codes::WHICH_SHEET,
                format!("`{}` has no sheet `{name}`", self.file.name()),
            )
            .help(help));
        }

        let is_stock =
            |page: &Page| page.sheet.as_deref().and_then(title::role) == Some(Role::Stock);
        pages.retain(|page| is_stock(page) || wanted.iter().any(|name| is(page, name)));
        Ok(pages)
    }

    /// What each table is read as, or why it is not read.
    fn uses(&self, tables: &[Table], report: &mut Report) -> Vec<Result<Purpose, Skip>> {
        let has = |role| tables.iter().any(|table| table.role == Some(role));
        let (has_parts, has_stock) = (has(Role::Parts), has(Role::Stock));
        let all_measure_stock = tables.iter().all(Table::measures_stock);

        let purpose = |table: &Table| match table.role {
            Some(Role::Hardware) => Err(Skip::Hardware),
            Some(Role::Stock) => Ok(Purpose::Stock),
            _ if self.purpose == Purpose::Stock && has_stock => Err(Skip::NotStock),
            _ if self.purpose == Purpose::Stock => Ok(Purpose::Stock),
            Some(Role::Shopping) => Err(Skip::Shopping),
            Some(Role::Parts) => Ok(Purpose::Parts),
            _ if !all_measure_stock && table.measures_stock() => Ok(Purpose::Stock),
            Some(Role::Unclear) if has_parts => self.beside_parts(table, report),
            _ => Ok(Purpose::Parts),
        };
        let replaced = |purpose| {
            if purpose == Purpose::Stock && self.has_other_stock {
                Err(Skip::OtherStock)
            } else {
                Ok(purpose)
            }
        };
        tables.iter().map(purpose).map(|found| found.and_then(replaced)).collect()
    }

    /// Beside a table of `Parts`, one of `Sheets` is stock if all of its rows are long enough.
    fn beside_parts(&self, table: &Table, report: &mut Report) -> Result<Purpose, Skip> {
        let (mut list, mut trial) = (List::default(), Report::default());
        let is_read =
            self.reader(table, Purpose::Stock).read(String::new(), &mut list, &mut trial).is_ok();
        let is_long = list.stock.iter().all(|entry| entry.length.length >= SHORTEST_STOCK);
        let Some(first) = list.stock.first().filter(|_| is_read && is_long && !trial.has_errors())
        else {
            return Ok(Purpose::Parts);
        };

        let warning = Diagnostic::warning(
            &codes::CHECK_READING,
            "a table beside the parts is taken to be their stock",
        );
        report.add(
            warning
                .label(first.span, "its first row")
                .help("if it has parts too, give it the title `Parts`"),
        );
        Ok(Purpose::Stock)
    }

    /// Parts on several sheets may be several jobs, unless each sheet is named for a material.
    fn check_sheets(
        &self,
        tables: &[Table],
        uses: &[Result<Purpose, Skip>],
    ) -> Result<(), Diagnostic> {
        let with_parts = tables
            .iter()
            .zip(uses)
            .filter(|(table, used)| **used == Ok(Purpose::Parts) && !table.body.is_empty());
        let sheets =
            with_parts.filter_map(|(table, _)| table.page.sheet.as_deref()).dedup().collect_vec();
        if sheets.len() < 2
            || !self.options.sheets.is_empty()
            || sheets.iter().all(|name| title::material(name).is_some())
        {
            return Ok(());
        }

        let message = format!(
            "`{}` has parts on the sheets {}",
            self.file.name(),
            listed(sheets.iter().copied(), "and")
        );
        let help = format!("name each one to read, as in `--sheet \"{}\"`", sheets[0]);
        Err(Diagnostic::error(&codes::WHICH_SHEET, message).help(help))
    }
}
