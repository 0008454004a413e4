//! A row's sizes, from a column for each or from one cell: `700 x 300 x 18`.

use std::cmp::Reverse;

use itertools::Itertools;

use super::cell::{explain, is_blank, without_remark};
use super::columns::Source;
use super::entry::Reader;
use super::heading::Meaning;
use super::naming::Named;
use super::row::{Cell, Row};
use crate::base::diagnostic::Diagnostic;
use crate::base::sort::Sort;
use crate::base::units::{Length, Unit};
use crate::design::MaterialKind;
use crate::import::number::{Flaw, Size};
use crate::import::options::{Field, ListUnit};
use crate::import::wood::Wood;
use crate::import::{codes, text};

/// In inches, a thickness that is more is in millimetres.
const THICKEST: Length = Length::inches(6);

/// As the list has them, before any turn for the grain.
pub struct Sizes {
    pub length: Size,
    pub width: Option<Size>,
    pub thickness: Option<Size>,
    /// Whether the list calls neither side the length, as in `Width,Height`.
    pub is_free: bool,
}

impl Sizes {
    pub fn is_wider_than_long(&self) -> bool {
        self.width.is_some_and(|width| width.length > self.length.length)
    }

    /// Of a box whose sides are in no known order, the least is the thickness.
    fn lay_flat(&mut self) {
        let (Some(width), Some(thickness)) = (&mut self.width, &mut self.thickness) else { return };
        let least = if width.length < self.length.length { width } else { &mut self.length };
        if least.length < thickness.length {
            std::mem::swap(least, thickness);
            self.is_free = true;
        }
    }
}

impl Reader<'_> {
    /// A section such as `2x4` goes into the name of the material.
    pub(super) fn sizes(&self, row: &Row, named: &mut Named) -> Result<Sizes, Diagnostic> {
        let whole = self.columns.whole_size();
        let mut sizes = match whole {
            Some(source) => self.in_one_cell(source, row, named)?,
            None => self.in_columns(row)?,
        };

        for (cell, source) in self.columns.cells(Field::Size, row) {
            if whole.is_none_or(|whole| whole.column != source.column) && !is_blank(&cell.text) {
                self.add_section(cell, source, row, &mut sizes, named);
            }
        }
        Ok(sizes)
    }

    /// The unit of a size that has none in its cell.
    pub(super) fn unit(&self, field: Field, row: &Row) -> Option<ListUnit> {
        let of_header = self.columns.of(field).first().and_then(|source| source.heading.unit);
        let of_row = || {
            let (cell, _) = self.columns.cell(Field::Unit, row)?;
            ListUnit::read(text::plain(&cell.text).trim_end_matches('.'))
        };
        of_header.or_else(of_row).or(self.options.unit).or(self.titled_unit)
    }

    pub(super) fn size(&self, field: Field, row: &Row) -> Result<Option<Size>, Diagnostic> {
        self.size_in(self.unit(field, row), field, row)
    }

    fn size_in(
        &self,
        unit: Option<ListUnit>,
        field: Field,
        row: &Row,
    ) -> Result<Option<Size>, Diagnostic> {
        self.value(field, row, |cell| self.notation.size(cell, unit, field == Field::Thickness))
    }

    /// A size with no unit has that of the other two. Beside centimetres it may be in millimetres.
    fn size_beside(
        &self,
        others: [Option<Size>; 2],
        field: Field,
        row: &Row,
    ) -> Result<Option<Size>, Diagnostic> {
        self.size(field, row).or_else(|error| {
            let unit = match others.map(|size| size.map(|size| size.unit)) {
                _ if *error.code != codes::LIST_UNIT => return Err(error),
                [Some(Unit::Millimetre), Some(Unit::Millimetre)] => ListUnit::Millimetre,
                [Some(Unit::Inch), Some(Unit::Inch)] if field == Field::Thickness => ListUnit::Inch,
                _ => return Err(error),
            };
            let size = self.size_in(Some(unit), field, row)?;
            let is_likely =
                unit != ListUnit::Inch || size.is_some_and(|size| size.length < THICKEST);
            if is_likely { Ok(size) } else { Err(error) }
        })
    }

    fn in_columns(&self, row: &Row) -> Result<Sizes, Diagnostic> {
        let length = self.size(Field::Length, row)?.ok_or_else(|| no_length(row))?;
        let known = self.size(Field::Thickness, row).ok().flatten();
        let width = self.size_beside([Some(length), known], Field::Width, row)?;
        let thickness = self.size_beside([Some(length), width], Field::Thickness, row)?;

        let stands_in =
            |field| self.columns.of(field).iter().any(|one| one.meaning != Meaning::Field(field));
        let mut sizes = Sizes { length, width, thickness, is_free: stands_in(Field::Length) };
        if stands_in(Field::Thickness) {
            sizes.lay_flat();
        }
        Ok(sizes)
    }

    fn in_one_cell(
        &self,
        source: Source,
        row: &Row,
        named: &mut Named,
    ) -> Result<Sizes, Diagnostic> {
        let cell = row
            .cell(source.column)
            .filter(|cell| !is_blank(&cell.text))
            .ok_or_else(|| no_length(row))?;
        let written = joined(row, source.column).map(|cell| &cell.text).join(" ");
        let written = text::plain(without_remark(&written).0);
        let read = |text: &str| {
            self.several(text, source, row).map_err(|flaw| explain(flaw, Field::Size, cell))
        };

        let mut all = read(&written)?;
        if let Some((section, length)) =
            nominal_and_length(&written).filter(|_| all[2].unit == Unit::Inch)
            && self.woods.sketch(&format!("{} {section}", named.material)).kind
                != Some(MaterialKind::Sheet)
            && self.woods.sketch(section).is_nominal
        {
            if self.woods.sketch(&named.material).thickness.is_none() {
                named.add(section);
            }
            all = read(length)?;
        }

        let order = source.heading.order.iter().flatten().copied().collect_vec();
        let place = |meaning| {
            order.iter().position(|&one| one == meaning).filter(|_| order.len() == all.len())
        };
        let [length, height, thickness] =
            [Meaning::Field(Field::Length), Meaning::Height, Meaning::Field(Field::Thickness)]
                .map(place);
        let is_free = length.is_none() && height.is_some();
        let length = length.or(height.filter(|_| all.len() == 2 || thickness.is_some()));

        // What the title does not place goes by its size.
        let rest = (0..all.len()).filter(|&at| ![length, thickness].contains(&Some(at)));
        let mut rest = rest.map(|at| all[at]).collect_vec();
        rest.stable_sort_by_key(|size| Reverse(size.length));
        let mut rest = rest.into_iter();
        let length =
            length.map(|at| all[at]).or_else(|| rest.next()).ok_or_else(|| no_length(row))?;
        let width = self.size(Field::Width, row)?.or_else(|| rest.next());
        let own = self.size_beside([Some(length), width], Field::Thickness, row)?;
        let thickness = own.or(thickness.map(|at| all[at])).or_else(|| rest.next());
        Ok(Sizes { length, width, thickness, is_free })
    }

    /// From one to three sizes. A unit holds for the bare numbers before it, if it can.
    fn several(&self, plain: &str, source: Source, row: &Row) -> Result<Vec<Size>, Flaw> {
        let terms = terms(plain);
        let read = |term: &str, unit| self.notation.size(term, unit, false);
        let of_column = source.heading.unit.or(self.unit(Field::Size, row));
        let last = terms.last().map(|term| {
            term.trim_start_matches(|one: char| !one.is_alphabetic() && !"\"'".contains(one))
        });
        let shared = last.and_then(|unit| ListUnit::read(unit.trim_end_matches('.')));

        let unit = |term: &str| match shared {
            // A section is not measured in the unit of its length.
            Some(ListUnit::Foot) if terms.len() == 3 => Some(ListUnit::Inch),
            Some(ListUnit::Foot) => of_column,
            Some(ListUnit::Metre)
                if read(term, shared).is_ok_and(|size| size.length < Length::mm(6000)) =>
            {
                shared
            }
            Some(ListUnit::Metre) => Some(ListUnit::Millimetre),
            _ => shared.or(of_column),
        };
        if terms.len() > 3 {
            return Err(Flaw::Unreadable);
        }
        terms.iter().map(|term| read(term, unit(term))).collect()
    }

    /// Reads a cell of sizes that stands beside the length. It may have the length again.
    fn add_section(
        &self,
        cell: &Cell,
        source: Source,
        row: &Row,
        sizes: &mut Sizes,
        named: &mut Named,
    ) {
        let written = without_remark(&cell.text).0;
        let unit = sizes.length.unit;
        let mut all = self.several(&text::plain(written), source, row).unwrap_or_default();
        let again = all.iter().position(|size| size.length == sizes.length.length);
        let again = again.filter(|_| all.len() == 3 || sizes.width.is_some());

        let alone = self.woods.read(written, unit, None);
        let in_name = self.woods.read(&format!("{} {written}", named.material), unit, None);
        let is_sized = self.woods.read(&named.material, unit, None).thickness.is_some();
        let has_unit = source.heading.unit.is_some();
        let is_lumber_size =
            alone.is_nominal && (unit == Unit::Inch || (unit == Unit::Millimetre && !has_unit));
        let is_too_large = !has_unit && all.iter().all(|size| size.length >= Length::mm(100));
        // A name's bare numbers are inches or millimetres, whatever the header says.
        let agrees = is_lumber_size
            || is_too_large
            || all.iter().all(|size| size.unit == in_name.thickness.map_or(unit, |own| own.unit));
        let completes_name = again.is_none() && !is_sized && in_name.thickness.is_some() && agrees;

        if completes_name || (all.is_empty() && alone.is_telling()) {
            named.add(written);
        } else if all.is_empty() || (is_lumber_size && again.is_none()) {
            named.notes.push(written.into());
        } else {
            if let Some(at) = again {
                all.remove(at);
            }
            all.stable_sort_by_key(|size| size.length);
            match all[..] {
                [thickness, width, ..] => {
                    sizes.thickness = sizes.thickness.or(Some(thickness));
                    sizes.width = sizes.width.or(Some(width));
                }
                [width] if again.is_some() => sizes.width = sizes.width.or(Some(width)),
                _ => named.notes.push(written.into()),
            }
        }
    }
}

fn no_length(row: &Row) -> Diagnostic {
    Diagnostic::error(&codes::BAD_CELL, "this row has no length")
        .label(row.span, "its length is blank")
        .help("fill it in, or put `#` before the row to leave it out")
}

/// A cell, with those that go on from it as in `700 | x | 300`.
pub fn joined(row: &Row, column: usize) -> impl Iterator<Item = &Cell> {
    let pair = move |at: usize| {
        let sign = row.cell(at).filter(|cell| matches!(cell.text.as_str(), "x" | "X" | "×"))?;
        Some([sign, row.cell(at + 1)?])
    };
    row.cell(column)
        .into_iter()
        .chain([column + 1, column + 3].into_iter().map_while(pair).flatten())
}

/// The sizes in a plain text, less the letters of `60"L x 20"W`.
fn terms(plain: &str) -> Vec<&str> {
    let terms = plain.split(['x', 'х', '*']).flat_map(|term| term.split(" by ")).map(str::trim);
    let bare = terms.map(|term| {
        let stem = term
            .strip_suffix(['l', 'w', 'h', 'd', 't'])
            .filter(|stem| !stem.ends_with(char::is_alphabetic));
        stem.unwrap_or(term).trim_end()
    });
    bare.collect()
}

/// Whether a cell has sizes joined by `x`.
pub fn is_several(cell: &str) -> bool {
    let plain = text::plain(cell);
    let terms = terms(&plain);
    terms.len() > 1 && terms.iter().all(|term| text::starts_with_digit(term))
}

/// Whether a cell has a part's sizes, and not just a section such as `2x4`.
pub fn is_whole(cell: &str) -> bool {
    is_several(cell)
        && (terms(&text::plain(cell)).len() > 2 || !Wood::read(cell, Unit::Inch, None).is_nominal)
}

/// Splits `2x4 x 36"` and `2 x 4 x 8'`, whose first two numbers may be a name and no sizes.
fn nominal_and_length(plain: &str) -> Option<(&str, &str)> {
    let (section, length) = plain.rsplit_once('x').filter(|_| terms(plain).len() == 3)?;
    let section = section.trim();
    let is_bare = section.chars().all(|one| one.is_ascii_digit() || "x/ ".contains(one));
    let is_in_feet = length.contains('\'') || length.contains('f');
    (is_bare && (is_in_feet || !section.contains(' '))).then_some((section, length.trim()))
}
