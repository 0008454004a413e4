//! Reads the rows of one table.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::banding::Banding;
use super::class::Class;
use super::columns::{Columns, SAMPLE, Wishes};
use super::entry::{self, Entry, Reader, Reading};
use super::file::List;
use super::naming::Woods;
use super::report::Report;
use super::row::Row;
use super::skip::Skip;
use super::table::Table;
use super::{header, mend, sizes, title, unread};
use crate::base::diagnostic::Diagnostic;
use crate::import::number::Notation;
use crate::import::options::{Column, Field, Options};
use crate::import::{File, text};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Parts,
    Stock,
}

impl Purpose {
    /// Positions are those of the parts, but for a price, which they do not have.
    pub fn wishes(self, options: &Options) -> Wishes<'_> {
        let is_wanted = |field: &Field| match self {
            Self::Parts => *field != Field::Price,
            Self::Stock => {
                ![Field::Grain, Field::Banding].contains(field) && !Field::EDGES.contains(field)
            }
        };
        let applies = |column: &Column| self == Self::Parts || matches!(column, Column::Titled(_));
        let mappings = options.columns.iter().filter(|one| {
            is_wanted(&one.field) && (applies(&one.column) || one.field == Field::Price)
        });

        let mut fields = Field::all().filter(is_wanted).collect_vec();
        fields.retain(|&field| field != Field::Note || self == Self::Parts);
        Wishes {
            fields,
            mappings: mappings.collect(),
            ignored: options.ignored.iter().filter(|one| applies(one)).collect(),
        }
    }
}

pub struct TableReader<'a> {
    pub file: File<'a>,
    pub table: &'a Table<'a>,
    pub purpose: Purpose,
    pub options: &'a Options,
}

impl TableReader<'_> {
    /// `heading` is the material of rows that name none. Gives the one that holds after the last row.
    pub fn read(
        &self,
        heading: String,
        list: &mut List,
        report: &mut Report,
    ) -> Result<String, Diagnostic> {
        let header = self.table.header.as_ref();
        let mut rows = self.table.body;
        header.map_or(Ok(()), mend::check_quotes)?;
        let wishes = self.purpose.wishes(self.options);
        let mut columns = Columns::new(header, rows, &wishes)?;
        if !columns.has_length() {
            return Err(header::missing(&self.file.name(), header.into_iter().chain(rows)));
        }
        if rows.first().is_some_and(|first| columns.take_units(first)) {
            rows = &rows[1..];
        }

        let mut reader = self.reader(&columns, rows, heading);
        let sound = rows.iter().filter(|row| Some(row.width) == columns.width);
        let materials = sound.filter_map(|row| columns.cell(Field::Material, row));
        let materials: FxHashSet<&str> = materials.map(|(cell, _)| cell.text.as_str()).collect();
        let mut entries = Vec::new();
        let mut sample = Vec::new();

        for row in rows {
            if report.is_full() {
                break;
            }
            let whole = columns.whole_size().and_then(|source| row.cell(source.column));
            let is_part = whole.is_some_and(|cell| sizes::is_whole(&cell.text));
            if let Some(material) = title::heading(row).filter(|_| !is_part) {
                list.remarks.push((entry::order(row.span), material.clone()));
                reader.heading = material;
                continue;
            }
            if row.is_comment() {
                list.comment(row, &columns, report);
                continue;
            }

            let mut warnings = Vec::new();
            let reading = mend::mended(row, &columns, &materials, report).and_then(|mended| {
                Ok((reader.read(mended.as_ref().unwrap_or(row), &mut warnings)?, mended.is_none()))
            });
            match reading {
                Ok((Reading::Entry(entry), is_sound)) => {
                    warnings.into_iter().for_each(|warning| report.add(warning));
                    if is_sound && sample.len() < SAMPLE {
                        sample.push((row, (*entry).clone()));
                    }
                    entries.push(*entry);
                }
                Ok((Reading::Skipped(skip), _)) => list.skip(skip, row, Some(&columns), report),
                Err(error) => report.add(error),
            }
        }

        unread::judge(&columns, &wishes, header, &sample)
            .into_iter()
            .for_each(|one| report.add(one));
        for entry in if columns.lists_pieces { counted(entries) } else { entries } {
            let is_stock = self.purpose == Purpose::Stock || entry.class == Some(Class::Stock);
            if is_stock { &mut list.stock } else { &mut list.parts }.push(entry);
        }
        Ok(reader.heading)
    }

    fn reader<'r>(&'r self, columns: &'r Columns, rows: &[Row], heading: String) -> Reader<'r> {
        let mut reader = Reader {
            columns,
            notation: Notation { stated: self.options.decimal, seen: None },
            options: self.options,
            titled_unit: self.table.unit,
            heading,
            is_stock: self.purpose == Purpose::Stock,
            banding: Banding::new(columns, rows),
            woods: Woods::default(),
        };

        let marks = rows.iter().filter(|row| !row.is_comment()).cartesian_product(Field::SIZES);
        let marks = marks.filter_map(|(row, field)| {
            let (cell, _) = columns.cell(field, row)?;
            Notation::shown_by(&cell.text, reader.unit(field, row), field == Field::Thickness)
        });
        reader.notation.seen = marks.into_iter().all_equal_value().ok();
        reader
    }
}

/// One entry for the equal pieces of each part.
fn counted(pieces: Vec<Entry>) -> Vec<Entry> {
    let mut parts: Vec<Entry> = Vec::new();
    let mut places: FxHashMap<_, usize> = FxHashMap::default();
    for piece in pieces {
        let key = (
            piece.names.clone(),
            piece.wood.name.clone(),
            piece.length,
            piece.width,
            piece.thickness,
        );
        match places.get(&key).map(|&place| &mut parts[place]) {
            Some(part) if part.bands == piece.bands && part.notes == piece.notes => {
                part.count = part.count.map(|count| count.saturating_add(piece.count.unwrap_or(1)));
            }
            _ => {
                places.insert(key, parts.len());
                parts.push(Entry { count: piece.count.or(Some(1)), ..piece });
            }
        }
    }
    parts
}

impl List {
    pub fn skip(&mut self, why: Skip, row: &Row, columns: Option<&Columns>, report: &mut Report) {
        let name = columns.and_then(|columns| columns.cell(Field::Name, row));
        let name = name.map_or_else(|| row.written(), |(cell, _)| cell.text.clone());
        self.remarks.push((entry::order(row.span), format!("Skipped ({}): {name}", why.reason())));
        report.skip(why, row.line, row.span);
    }

    /// A comment with numbers under the sizes is a part that is left out.
    fn comment(&mut self, row: &Row, columns: &Columns, report: &mut Report) {
        let numbers = [Field::Length, Field::Width, Field::Size, Field::Quantity];
        let mut cells = numbers.iter().filter_map(|&field| columns.cell(field, row));
        if cells.any(|(cell, _)| text::starts_with_digit(cell.text.trim_start_matches('#'))) {
            self.skip(Skip::CommentedOut, row, Some(columns), report);
        } else {
            let remark = row.written().trim_start_matches(['#', ' ']).into();
            self.remarks.push((entry::order(row.span), remark));
        }
    }
}
