//! What one row says: a part or a size of stock, or why it is neither.

use itertools::Itertools;

use super::header::Columns;
use super::heading::Meaning;
use super::table::{Cell, Row};
use crate::base::diagnostic::{Diagnostic, Span};
use crate::base::units::{Money, Unit};
use crate::import::number::{Flaw, Notation, Size};
use crate::import::options::{Field, ListUnit, Mark, Options};
use crate::import::text::{self, is_among};
use crate::import::wood::{Class, Wood};
use crate::import::{codes, library};
use crate::language::syntax::Ratio;

#[derive(Clone, Debug)]
pub struct Entry {
    pub line: usize,
    pub span: Span,
    /// One for the row, or one for each piece. It may be empty.
    pub names: Vec<String>,
    pub count: Option<u32>,
    pub length: Size,
    /// As the row's own cells have them.
    pub width: Option<Size>,
    pub thickness: Option<Size>,
    pub wood: Wood,
    pub class: Option<Class>,
    /// Whether its length must run with the grain.
    pub grain: Option<bool>,
    pub price: Option<Money>,
}

/// Why a row is not in the design.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Skip {
    AboveHeader,
    CommentedOut,
    Disabled,
    NoneWanted,
    Hardware,
    Banding,
    Veneer,
    Total,
    NoSize,
    UnusedStock,
}

impl Skip {
    pub fn reason(self) -> &'static str {
        match self {
            Self::AboveHeader => "above the header",
            Self::CommentedOut => "commented out",
            Self::Disabled => "disabled",
            Self::NoneWanted => "a quantity of 0",
            Self::Hardware => "hardware",
            Self::Banding => "edge banding",
            Self::Veneer => "veneer",
            Self::Total => "a total",
            Self::NoSize => "no size",
            Self::UnusedStock => "stock that no part is made of",
        }
    }
}

pub enum Reading {
    Entry(Box<Entry>),
    Skipped(Skip),
}

const YES: &str =
    "true, yes, y, 1, x, on, ja, oui, si, tak, wahr, vrai, verdadero, vero, waar, prawda";
const NO: &str = "false, no, n, 0, off, nein, non, nee, nie, falsch, faux, falso, onwaar, falsz";
const ALONG: &str = "length, l, along, long, lengthwise, with, langs";
const ACROSS: &str = "width, w, across, cross, crosswise, quer";
const ANY_WAY: &str = "none, any, either, n a";
const TOTALS: &str =
    "total, totals, subtotal, sum, summe, gesamt, totale, totaal, razem, suma, итого";
const UNDEFINED: &str =
    "undefined, unknown, none, default, no material, indefini, undefiniert, indefinido, indefinito";

/// Reads the rows under one header.
pub struct Reader<'a> {
    pub columns: &'a Columns,
    pub notation: Notation,
    pub options: &'a Options,
    /// The material of rows that name none.
    pub heading: &'a str,
}

impl Reader<'_> {
    pub fn read(&self, row: &Row) -> Result<Reading, Diagnostic> {
        let (mut material, class) = self.material(row);
        if let Some(skip) = self.skip(row, &material, class)? {
            return Ok(Reading::Skipped(skip));
        }
        if material.is_empty() {
            material = self.heading.into();
        }

        let count = self.value(Field::Quantity, row, |cell| self.notation.count(cell))?;
        if count == Some(0) {
            return Ok(Reading::Skipped(Skip::NoneWanted));
        }

        let [length, width, thickness] = Field::SIZES.map(|field| self.size(field, row));
        let mut length = length?.ok_or_else(|| {
            Diagnostic::error(&codes::BAD_CELL, "this row has no length")
                .label(row.span, "its length is blank")
                .help("fill it in, or put `#` before the row to leave it out")
        })?;

        let mut width = width?;
        let thickness = thickness?;
        let wood = wood(&material, length.unit, thickness);
        let thickness = thickness.or(self.options.thickness.filter(|_| wood.thickness.is_none()));
        let (grain, is_across) = self.grain(row)?;
        if let (Some(width), true) = (&mut width, is_across) {
            std::mem::swap(&mut length, width);
        }

        let price = self.value(Field::Price, row, |cell| self.notation.price(cell))?;
        let line = row.line;
        let span = row.span;
        let names = self.names(row, count);

        Ok(Reading::Entry(Box::new(Entry {
            line,
            span,
            names,
            count,
            length,
            width,
            thickness,
            wood,
            class,
            grain,
            price,
        })))
    }

    /// The material's name, from all the columns that have a part of it, and its class.
    fn material(&self, row: &Row) -> (String, Option<Class>) {
        let texts = |field| {
            let cells = self.columns.cells(field, row).map(|(cell, _)| cell.text.as_str());
            cells.filter(|cell| !text::is_dash(cell) && !is_among(&text::folded(cell), UNDEFINED))
        };

        let mut names = texts(Field::Material).collect_vec();
        let class = texts(Field::Type).find_map(Class::read);
        for kind in texts(Field::Type) {
            // Some lists have `Oak` or `MDF` as the type.
            let wood = Wood::read(kind, Unit::Millimetre, None);
            if (class.is_none() && (names.is_empty() || wood.is_known()))
                || (names.is_empty() && wood.is_timber())
            {
                names.push(kind);
            }
        }

        (names.into_iter().unique().join(" "), class)
    }

    /// A warning if the row has a type that was of no use, since it may be hardware.
    pub fn doubt(&self, row: &Row, entry: &Entry) -> Option<Diagnostic> {
        let cell = self.filled(Field::Type, row).filter(|_| entry.class.is_none())?;
        let is_used =
            entry.wood.name.contains(&cell.text) || is_among(&text::folded(&cell.text), UNDEFINED);
        let message = format!("rows of the type `{}` are taken to be parts to cut", cell.text);
        (!is_used).then(|| {
            Diagnostic::warning(&codes::CHECK_READING, message).label(cell.span, "unknown type")
        })
    }

    fn skip(
        &self,
        row: &Row,
        material: &str,
        class: Option<Class>,
    ) -> Result<Option<Skip>, Diagnostic> {
        let is_wood = || wood(material, Unit::Inch, None).is_known();
        let by_name = || {
            let folded = text::folded(material);
            let has = |words| folded.split(' ').any(|word| is_among(word, words));
            [
                ("hardware", Class::Hardware),
                ("banding, edgeband, edgebanding, kantenband", Class::Banding),
            ]
            .into_iter()
            .find_map(|(words, class)| (has(words) && !folded.contains("with")).then_some(class))
        };

        let is_total =
            |cell: &Cell| is_among(text::folded(&cell.text).trim_start_matches("grand "), TOTALS);
        let has_size = Field::SIZES.iter().any(|&field| self.filled(field, row).is_some());
        let is_remark = row.cells.len() == 1
            && !text::starts_with_digit(&row.cells[0].text)
            && self.columns.width > Some(1);

        Ok(match class.or_else(by_name) {
            Some(Class::Hardware) => Some(Skip::Hardware),
            Some(Class::Banding) => Some(Skip::Banding),
            Some(Class::Veneer) => Some(Skip::Veneer),
            _ if material.is_empty() && row.cells.iter().any(is_total) => Some(Skip::Total),
            _ if is_total(&row.cells[0]) && !is_wood() => Some(Skip::Total),
            _ if is_remark || (!has_size && class.is_none() && !is_wood()) => Some(Skip::NoSize),
            _ => {
                let is_enabled =
                    self.value(Field::Enabled, row, |cell| truth(cell).ok_or(Flaw::Unreadable))?;
                (is_enabled == Some(false)).then_some(Skip::Disabled)
            }
        })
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

    /// Whether the part follows the grain, and whether that runs along its listed width.
    fn grain(&self, row: &Row) -> Result<(Option<bool>, bool), Diagnostic> {
        let is_rotation =
            self.columns.of(Field::Grain).iter().any(|one| one.meaning == Meaning::Rotation);
        let grain =
            self.value(Field::Grain, row, |cell| match (truth(cell), text::folded(cell)) {
                (Some(truth), _) => Ok((truth != is_rotation, false)),
                (_, word) if is_among(&word, ALONG) || is_among(&word, ACROSS) => {
                    Ok((true, is_among(&word, ACROSS)))
                }
                (_, word) if is_among(&word, ANY_WAY) && !is_rotation => Ok((false, false)),
                _ => Err(Flaw::Unreadable),
            })?;
        Ok((grain.map(|grain| grain.0), grain.is_some_and(|grain| grain.1)))
    }

    /// The unit of a size that has none in its cell.
    pub fn unit(&self, field: Field, row: &Row) -> Option<ListUnit> {
        let of_row = self
            .columns
            .cell(Field::Unit, row)
            .and_then(|(cell, _)| ListUnit::read(text::plain(&cell.text).trim_end_matches('.')));
        self.columns
            .of(field)
            .first()
            .and_then(|source| source.unit)
            .or(of_row)
            .or(self.options.unit)
    }

    fn size(&self, field: Field, row: &Row) -> Result<Option<Size>, Diagnostic> {
        self.value(field, row, |cell| {
            self.notation.size(cell, self.unit(field, row), field == Field::Thickness)
        })
    }

    /// A dash is a blank, but for a quantity, where it could mean none or one.
    fn filled<'r>(&self, field: Field, row: &'r Row) -> Option<&'r Cell> {
        let cell = self.columns.cell(field, row).map(|(cell, _)| cell);
        cell.filter(|cell| field == Field::Quantity || !text::is_dash(&cell.text))
    }

    fn value<T>(
        &self,
        field: Field,
        row: &Row,
        read: impl Fn(&str) -> Result<T, Flaw>,
    ) -> Result<Option<T>, Diagnostic> {
        let value = |cell: &Cell| read(&cell.text).map_err(|flaw| explain(flaw, field, cell));
        self.filled(field, row).map(value).transpose()
    }
}

/// The material that a row names if it has nothing else, as a heading for the rows below it.
pub fn heading(row: &Row) -> Option<&str> {
    let [cell] = &row.cells[..] else { return None };
    let wood = wood(&cell.text, Unit::Millimetre, None);
    (!row.is_comment() && wood.is_known() && wood.thickness.is_some())
        .then_some(cell.text.trim_end_matches(':'))
}

/// A name from the library has the library's sizes.
fn wood(name: &str, unit: Unit, thickness: Option<Size>) -> Wood {
    let Some(known) = library::named(name) else { return Wood::read(name, unit, thickness) };
    let size = |length| Size { length, unit: known.unit };
    let mut wood = Wood::read(known.family(), unit, None);
    (wood.name, wood.kind) = (name.into(), Some(known.material.kind));
    (wood.thickness, wood.width) =
        (Some(size(known.material.thickness)), known.material.width.map(size));
    wood.is_nominal = known.unit == Unit::Inch && wood.width.is_some() && !name.contains('_');
    wood
}

fn truth(cell: &str) -> Option<bool> {
    let word = text::folded(cell);
    [(YES, true), (NO, false)]
        .into_iter()
        .find(|(words, _)| is_among(&word, words))
        .map(|(_, truth)| truth)
}

fn explain(flaw: Flaw, field: Field, cell: &Cell) -> Diagnostic {
    let written = &cell.text;
    let name = field.name();
    let error = |code, message: String, label: String| {
        Diagnostic::error(code, message).label(cell.span, label)
    };

    match flaw {
        Flaw::NoUnit => error(
            &codes::LIST_UNIT,
            format!("the {name} `{written}` has no unit"),
            "none here, and none in the header".into(),
        )
        .help("give it with `--unit mm`, or `cm`, `m`, `in` or `ft`"),
        Flaw::Ambiguous(small, mark) => {
            let large = small.times(Ratio::whole(1000)).unwrap_or(small);
            let [own, other] =
                if mark == Mark::Comma { ["comma", "point"] } else { ["point", "comma"] };
            error(
                &codes::AMBIGUOUS_NUMBER,
                format!("`{written}` may be {small} or {large}"),
                format!("is this {own} a decimal mark?"),
            )
            .help(format!("add `--decimal {other}` for {large}, or `--decimal {own}` for {small}"))
        }
        Flaw::OutOfRange => {
            let range = if Field::SIZES.contains(&field) {
                "expected from 0.1mm to 100m"
            } else {
                "too large"
            };
            error(&codes::BAD_CELL, format!("the {name} `{written}` is out of range"), range.into())
                .help("check its digits, its unit and its decimal mark")
        }
        Flaw::Unreadable => {
            let expected = match field {
                Field::Quantity => "a whole number",
                Field::Price => "the price of one, such as `31.50`",
                Field::Enabled => "`true` or `false`",
                Field::Grain => "`yes`, `no`, `length` or `width`",
                _ => "a size, such as `764`, `412,5 mm` or `1' 11 5/8\"`",
            };
            error(
                &codes::BAD_CELL,
                format!("cannot read `{written}` as the {name}"),
                format!("expected {expected}"),
            )
            .help(format!("mend the cell, or name another column with `--column {name}=HEADER`"))
        }
    }
}
