//! What one row says: a part or a size of stock, or why it is neither.

use itertools::Itertools;

use super::banding::{Banding, Bands};
use super::cell;
use super::class::Class;
use super::columns::Columns;
use super::grain::Hold;
use super::heading::Meaning;
use super::naming::{Named, Woods};
use super::row::{Cell, Row};
use super::skip::Skip;
use crate::base::diagnostic::{Diagnostic, Span};
use crate::base::units::Money;
use crate::import::codes;
use crate::import::number::{Flaw, Notation, Size};
use crate::import::options::{Field, ListUnit, Options};
use crate::import::text::{self, is_among};
use crate::import::wood::Wood;

const SHAPES: &str = "miter, miters, mitered, mitre, mitres, mitred, bevel, bevels, beveled, bevelled, \
                      taper, tapered, angle, angled, outline, gehrung, onglet";

#[derive(Clone, Debug)]
pub struct Entry {
    pub line: usize,
    pub span: Span,
    /// One for the row, or one for each piece. It may be empty.
    pub names: Vec<String>,
    pub count: Option<u32>,
    /// Finished, and along the grain.
    pub length: Size,
    /// As the row's own cells have them.
    pub width: Option<Size>,
    pub thickness: Option<Size>,
    pub wood: Wood,
    pub class: Option<Class>,
    pub grain: Hold,
    pub bands: Bands,
    pub show: Option<&'static str>,
    pub price: Option<Money>,
    /// What the row says in words.
    pub notes: Vec<String>,
}

/// Where a row stands among all those of a list.
pub type Order = (u32, u32);

pub fn order(span: Span) -> Order {
    (span.file.0, span.start)
}

pub enum Reading {
    Entry(Box<Entry>),
    Skipped(Skip),
}

/// Reads the rows under one header.
pub struct Reader<'a> {
    pub columns: &'a Columns<'a>,
    pub notation: Notation,
    pub options: &'a Options,
    /// The unit that a title above the table gives.
    pub titled_unit: Option<ListUnit>,
    /// The material of rows that name none.
    pub heading: String,
    pub is_stock: bool,
    pub banding: Banding,
    pub woods: Woods,
}

impl Reader<'_> {
    pub fn read(&self, row: &Row, warnings: &mut Vec<Diagnostic>) -> Result<Reading, Diagnostic> {
        let mut named = self.named(row, warnings);
        if let Some(skip) = self.skip(row, &self.woods.sketch(&named.material), named.class)? {
            return Ok(Reading::Skipped(skip));
        }

        let count = self.value(Field::Quantity, row, |cell| self.notation.count(cell))?;
        if count == Some(0) {
            return Ok(Reading::Skipped(Skip::NoneWanted));
        }

        if count.is_none() && self.columns.is_open(Field::Quantity) {
            self.columns
                .cell(Field::Name, row)
                .map_or(Ok(()), |(name, _)| check_uncounted(name))?;
        }

        named.stand_under(&self.heading, &self.woods);
        let mut sizes = self.sizes(row, &mut named)?;
        let mut bands = self.bands(row, &sizes, &mut named.notes, warnings)?;
        let (grain, is_turned) = self.grain(row, &sizes, warnings)?;
        if let (Some(width), true) = (&mut sizes.width, is_turned) {
            std::mem::swap(&mut sizes.length, width);
            bands = bands.turned();
        }
        if self.lists_sawn_sizes(row) {
            bands.add_to(&mut sizes);
        }
        bands.check_room(&sizes, row)?;

        let mut wood = self.woods.read(&named.material, sizes.length.unit, sizes.thickness);
        wood.is_decor |= named.is_decor;
        let given = self.options.thickness.filter(|_| wood.thickness.is_none());

        Ok(Reading::Entry(Box::new(Entry {
            line: row.line,
            span: row.span,
            names: self.names(row, count),
            count,
            length: sizes.length,
            width: sizes.width,
            thickness: sizes.thickness.or(given),
            wood,
            class: named.class,
            grain,
            bands,
            show: self.value(Field::Show, row, show)?,
            price: self.value(Field::Price, row, |cell| self.notation.price(cell))?,
            notes: self.notes(row, named, warnings),
        })))
    }

    fn names(&self, row: &Row, count: Option<u32>) -> Vec<String> {
        let Some((cell, source)) = self.columns.cell(Field::Name, row) else {
            return vec![String::new()];
        };
        let each = cell.text.split([',', ';']).map(|name| name.trim().to_owned()).collect_vec();
        match source.meaning {
            Meaning::Names if each.len() as u32 == count.unwrap_or(1) => each,
            _ => vec![cell.text.clone()],
        }
    }

    /// The row's notes, and the remarks in brackets after its numbers.
    fn notes(&self, row: &Row, named: Named, warnings: &mut Vec<Diagnostic>) -> Vec<String> {
        let mut notes = named.notes;
        for field in Field::SIZES.into_iter().chain([Field::Size, Field::Quantity]) {
            let Some(cell) = self.filled(field, row) else { continue };
            let Some(remark) = cell::without_remark(&cell.text).1 else { continue };
            notes.push(remark.into());
            warnings.push(remark_warning(cell.span));
        }

        let described = self
            .columns
            .cells(Field::Name, row)
            .skip(1)
            .filter(|(_, source)| source.meaning == Meaning::Description);
        let cells =
            described.chain(self.columns.cells(Field::Note, row)).map(|(cell, _)| &cell.text);
        notes.extend(cells.filter(|cell| !cell::is_blank(cell)).cloned());

        if notes.iter().any(|note| text::folded(note).split(' ').any(|word| is_among(word, SHAPES)))
        {
            let warning = Diagnostic::warning(
                &codes::CHECK_READING,
                "parts are square, whatever their notes say",
            );
            let help =
                "each note is a comment in the design: add its miters, bevels and tapers there";
            warnings.push(warning.label(row.span, "this one speaks of a shape").help(help));
        }
        notes.into_iter().unique().collect()
    }
}

fn show(cell: &str) -> Result<&'static str, Flaw> {
    ["face", "underside"]
        .into_iter()
        .find(|side| side.eq_ignore_ascii_case(cell))
        .ok_or(Flaw::Unreadable)
}

/// Refuses `Shelf x2` and `2x Side` in a row with no quantity.
fn check_uncounted(name: &Cell) -> Result<(), Diagnostic> {
    let folded = text::folded(&name.text);
    let is_count = |digits: &str| digits.parse::<u8>().is_ok_and(|count| count > 1);
    let is_factor =
        |word: &str| word.strip_prefix('x').or(word.strip_suffix('x')).is_some_and(is_count);
    if !folded.contains(' ') || !folded.split(' ').any(is_factor) {
        return Ok(());
    }
    Err(Diagnostic::error(&codes::BAD_CELL, format!("`{}` may have a quantity in it", name.text))
        .label(name.span, "and the row has no other")
        .help("give it in a column titled `Qty`, or add `--column quantity=` for one of each"))
}

pub fn remark_warning(span: Span) -> Diagnostic {
    Diagnostic::warning(&codes::CHECK_READING, "remarks in brackets change no part")
        .label(span, "such as this")
        .help("each is a comment in the design: make there any change that it asks for")
}
