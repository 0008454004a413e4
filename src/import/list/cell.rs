//! The value in a cell, or the error that says why it has none.

use super::entry::Reader;
use super::row::{Cell, Row};
use crate::base::diagnostic::Diagnostic;
use crate::import::codes;
use crate::import::number::Flaw;
use crate::import::options::{Field, ListUnit, Mark};
use crate::import::text::{self, is_among};
use crate::language::syntax::Ratio;

const YES: &str = "true, yes, y, 1, x, on, ja, oui, si, sim, tak, ano, igen, da, да, так, wahr, vrai, \
                   verdadero, verdadeiro, vero, waar, prawda, истина";
const NO: &str = "false, no, n, 0, off, nein, non, nao, nee, ne, nem, nie, нет, ні, falsch, faux, falso, \
                  onwaar, falsz, ложь";

impl Reader<'_> {
    /// A dash or `n/a` is a blank, but for a quantity, where it could mean none or one.
    pub(super) fn filled<'r>(&self, field: Field, row: &'r Row) -> Option<&'r Cell> {
        let cell = self.columns.cell(field, row).map(|(cell, _)| cell);
        cell.filter(|cell| field == Field::Quantity || !is_blank(&cell.text))
    }

    pub(super) fn value<T>(
        &self,
        field: Field,
        row: &Row,
        read: impl Fn(&str) -> Result<T, Flaw>,
    ) -> Result<Option<T>, Diagnostic> {
        let value = |cell: &Cell| {
            read(without_remark(&cell.text).0).map_err(|flaw| explain(flaw, field, cell))
        };
        self.filled(field, row).map(value).transpose()
    }
}

pub fn is_blank(cell: &str) -> bool {
    text::is_dash(cell) || text::is_not_applicable(cell)
}

/// Splits `700 (cut to fit)`. Brackets that hold a unit or a factor are no remark.
pub fn without_remark(cell: &str) -> (&str, Option<&str>) {
    let split = cell.strip_suffix([')', ']']).and_then(|cell| cell.split_once(['(', '[']));
    let is_remark = |(value, remark): &(&str, &str)| {
        let folded = text::folded(remark);
        let is_factor = folded.split(' ').all(|word| {
            word.trim_matches(char::is_numeric) == "x" || word.chars().all(char::is_numeric)
        });
        let multiplies = folded.split(' ').any(|word| is_among(word, "per, pair, pairs, sets"));
        let is_unit = ListUnit::read(&folded).is_some();
        !(value.is_empty() || (is_factor && folded.contains('x')) || multiplies || is_unit)
    };
    split.filter(is_remark).map_or((cell, None), |(value, remark)| (value.trim_end(), Some(remark)))
}

pub fn truth(cell: &str) -> Option<bool> {
    let word =
        if matches!(cell, "✓" | "✔" | "✅") { "yes".into() } else { text::folded(cell) };
    [(YES, true), (NO, false)]
        .into_iter()
        .find(|(words, _)| is_among(&word, words))
        .map(|(_, truth)| truth)
}

pub fn explain(flaw: Flaw, field: Field, cell: &Cell) -> Diagnostic {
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
            let range = if Field::SIZES.contains(&field) || field == Field::Size {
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
                Field::Show => "`face` or `underside`",
                Field::Size => "up to three sizes, such as `700 x 300 x 18`",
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
