//! The columns that are not read: an error for each that could change the parts, and a warning of
//! the rest.

use itertools::Itertools;

use super::columns::{Columns, Source, Title, Wishes};
use super::entry::Entry;
use super::heading::{Heading, Meaning, Stage};
use super::row::{Cell, Row};
use super::{grain, sizes};
use crate::base::diagnostic::{Diagnostic, listed};
use crate::base::units::{Length, Unit};
use crate::import::codes;
use crate::import::number::Notation;
use crate::import::options::{Field, ListUnit};
use crate::import::text::{self, is_among};
use crate::import::wood::Wood;

/// Words in the title of a column that shapes a part, or makes it larger.
const SHAPING: &str = "angle, angles, miter, miters, mitre, mitres, bevel, taper, radius, diameter, \
                       dia, winkel, gehrung, onglet, angulo, inglete, expansion, oversize, allowance, \
                       zugabe, surcote";
/// Likewise, of one that multiplies the quantity.
const MULTIPLYING: &str = "sets, units, multiplier, repeat, repeats";
/// A quantity is seldom more, and a size in millimetres often is.
const MOST_PIECES: u32 = 255;
const MAX_COLUMNS: usize = 200;

/// Some rows of a table that were read as parts.
pub type Sample<'a> = [(&'a Row, Entry)];

/// A column, with its cells in the rows of a sample.
struct Unread<'a> {
    /// `None` if the header has a blank there.
    title: Option<&'a Cell>,
    column: usize,
    heading: Heading,
    cells: Vec<(&'a Cell, &'a Entry)>,
}

pub fn judge(
    columns: &Columns,
    wishes: &Wishes,
    header: Option<&Row>,
    sample: &Sample,
) -> Vec<Diagnostic> {
    let gather = |title, column: usize, heading| {
        let cells = sample.iter().filter_map(|(row, entry)| Some((row.cell(column)?, entry)));
        let is_blank =
            |cell: &Cell| text::is_dash(&cell.text) || text::is_not_applicable(&cell.text);
        let cells = cells.filter(|(cell, _)| !is_blank(cell)).collect_vec();
        (!cells.is_empty()).then_some(Unread { title, column, heading, cells })
    };

    let is_untitled = |(row, cell): &(&Row, &Cell)| {
        let mut joined =
            columns.whole_size().into_iter().flat_map(|one| sizes::joined(row, one.column));
        header.is_none_or(|header| header.cell(cell.column).is_none())
            && !columns.is_read(cell.column)
            && !wishes.ignored.iter().any(|column| column.is(cell))
            && !joined.any(|one| one.column == cell.column)
    };
    let cells = sample
        .iter()
        .flat_map(|(row, _)| row.cells.iter().take(MAX_COLUMNS).map(move |cell| (*row, cell)));
    let untitled = cells.filter(is_untitled).map(|(_, cell)| cell.column).unique();
    let untitled = untitled.filter_map(|column| gather(None, column, Heading::default()));
    let titled = columns
        .unread
        .iter()
        .filter_map(|&(title, heading): &Title| gather(Some(title), title.column, heading));
    let unread = titled.chain(untitled).collect_vec();

    // Notes and descriptions may have what no other column gives, such as the thickness.
    let notes = [(Field::Note, 0), (Field::Name, 1)]
        .into_iter()
        .filter(|&(field, _)| columns.is_open(field));
    let notes = notes.flat_map(|(field, read)| columns.of(field).iter().skip(read));
    let notes = notes.filter_map(|&Source { column, heading, .. }| {
        let heading = Heading { meaning: Some(Meaning::Field(Field::Note)), ..heading };
        gather(header.and_then(|row| row.cell(column)), column, heading)
    });
    let notes = notes.collect_vec();

    let errors = unread.iter().chain(&notes).filter_map(|column| column.refusal(columns));
    errors.chain(warnings(&unread)).collect()
}

impl Unread<'_> {
    fn name(&self) -> String {
        self.title.map_or_else(|| format!("column {}", self.column + 1), |title| title.text.clone())
    }

    /// As a flag takes it.
    fn argument(&self) -> String {
        self.title
            .map_or_else(|| (self.column + 1).to_string(), |title| format!("\"{}\"", title.text))
    }

    fn has_word(&self, vocabulary: &str) -> bool {
        let title = self.title.map(|title| text::folded(&title.text)).unwrap_or_default();
        title.split(' ').any(|word| is_among(word, vocabulary))
    }

    fn mostly(&self, holds: impl Fn(&str, &Entry) -> bool) -> bool {
        let count = self.cells.iter().filter(|(cell, entry)| holds(&cell.text, entry)).count();
        2 * count > self.cells.len()
    }

    fn counts(&self) -> Option<Vec<u32>> {
        let count = |(cell, _): &(&Cell, _)| Notation::default().count(&cell.text).ok();
        self.cells.iter().map(count).collect()
    }

    fn numbers_the_rows(&self) -> bool {
        self.counts().is_some_and(|numbers| {
            let is_number = self.heading.meaning == Some(Meaning::Number);
            let rises = numbers.is_sorted_by(|a, b| a < b && (is_number || b - a == 1));
            rises && (numbers.len() > 3 || numbers[0] <= 1)
        })
    }

    fn may_be_quantity(&self) -> bool {
        self.counts().is_some_and(|counts| {
            counts.iter().all(|&count| count <= MOST_PIECES)
                && counts.iter().any(|&count| count != 1)
        })
    }

    /// As `Inches` is, beside a length in feet.
    fn is_part_of_size(&self) -> bool {
        let title = self.title.map(|title| text::folded(&title.text)).unwrap_or_default();
        is_among(&title, "in, inch, inches, fraction, frac, 16ths, sixteenths")
            && self.cells[0].1.length.unit == Unit::Inch
    }

    /// As `Qty per cabinet` is, beside `Qty`.
    fn is_other_quantity(&self) -> bool {
        let read = self.cells.iter().map(|(_, entry)| entry.count.unwrap_or(1));
        self.heading.meaning.is_none()
            && self.has_word("qty, quantity, count")
            && self.counts().is_some_and(|counts| !read.eq(counts))
    }

    /// Whether it has sizes in this range for parts that lack one.
    fn may_fill(&self, range: std::ops::RangeInclusive<Length>, lacks: fn(&Entry) -> bool) -> bool {
        let is_size = |cell: &str, entry: &Entry| {
            let own = match entry.length.unit {
                Unit::Inch => ListUnit::Inch,
                Unit::Centimetre => ListUnit::Centimetre,
                Unit::Millimetre => ListUnit::Millimetre,
            };
            [self.heading.unit.unwrap_or(own), ListUnit::Millimetre].into_iter().any(|unit| {
                let size = Notation::default().size(cell, Some(unit), true);
                size.is_ok_and(|size| range.contains(&size.length))
            })
        };
        self.cells.iter().any(|(_, entry)| lacks(entry)) && self.mostly(is_size)
    }

    /// Whether it names woods or colours, of which the list has none or fewer.
    fn may_be_material(&self) -> bool {
        let is_wood = |cell: &str, _: &Entry| {
            let wood = Wood::read(cell, Unit::Millimetre, None);
            let is_name =
                self.heading.meaning.is_none() || (wood.is_known() && cell.split(' ').count() < 6);
            is_name && (wood.is_telling() || wood.is_nominal)
        };
        let pairs = self.cells.iter().map(|(cell, entry)| (&entry.wood.name, &cell.text)).unique();
        let splits = !pairs.map(|(material, _)| material).all_unique();
        let is_unknown = self.heading.meaning.is_none();
        let is_unnamed =
            |entry: &Entry| entry.wood.name.is_empty() || (is_unknown && entry.wood.key.is_empty());
        let is_unnamed = self.cells.iter().any(|(_, entry)| is_unnamed(entry));
        ((splits && is_unknown) || is_unnamed) && self.mostly(is_wood)
    }

    /// The fields that it may hold.
    fn suspects(&self, columns: &Columns) -> Vec<Field> {
        let is_unknown = self.heading.meaning.is_none();
        let is_note = self.heading.meaning == Some(Meaning::Field(Field::Note));
        let is_number = self.heading.meaning == Some(Meaning::Number);
        let is_count = self.may_be_quantity();
        // `--column quantity=` is the answer to a column of small numbers.
        let is_answered = is_count
            && columns.of(Field::Quantity).is_empty()
            && !columns.is_missing(Field::Quantity);
        let may_be_size = (is_unknown || is_note) && !is_answered;
        let lacks_width = |entry: &Entry| entry.width.or(entry.wood.width).is_none();
        let lacks_thickness = |entry: &Entry| entry.thickness.or(entry.wood.thickness).is_none();

        let holds = |field: &Field| match field {
            Field::Quantity => (is_unknown || is_number) && is_count,
            Field::Width => {
                may_be_size && self.may_fill(Length::mm(10)..=Length::mm(4000), lacks_width)
            }
            Field::Thickness => {
                may_be_size && self.may_fill(Length::mm(2)..=Length::mm(150), lacks_thickness)
            }
            Field::Size => {
                let lacks = |(_, entry): &(_, &Entry)| lacks_width(entry) || lacks_thickness(entry);
                may_be_size
                    && self.cells.iter().any(lacks)
                    && self.mostly(|cell, _| sizes::is_several(cell))
            }
            Field::Grain => is_unknown && self.mostly(|cell, _| grain::is_direction(cell)),
            _ => false,
        };

        let fields = [Field::Quantity, Field::Width, Field::Thickness, Field::Size, Field::Grain];
        let mut suspects =
            fields.into_iter().filter(|&one| columns.is_missing(one)).filter(holds).collect_vec();
        if self.is_other_quantity() && columns.is_open(Field::Quantity) {
            return vec![Field::Quantity];
        }
        if self.may_be_material() && (is_unknown || columns.is_open(Field::Material)) {
            let has_material = !columns.of(Field::Material).is_empty();
            suspects.push(if has_material { Field::Colour } else { Field::Material });
        }
        suspects
    }

    fn refusal(&self, columns: &Columns) -> Option<Diagnostic> {
        let (name, argument) = (self.name(), self.argument());
        let span = self.title.unwrap_or(self.cells[0].0).span;
        let ignore = format!("`--ignore {argument}`");
        let error = |code, message: String, help: String| {
            let example = format!("it has `{}`", self.cells[0].0.text);
            Some(Diagnostic::error(code, message).label(span, example).help(help))
        };
        let says_more = |nothing: &str| {
            let mut cells = self.cells.iter().map(|(cell, _)| text::folded(&cell.text));
            self.heading.meaning.is_none()
                && cells.any(|cell| !cell.split(' ').all(|word| is_among(word, nothing)))
        };

        if self.has_word(SHAPING) && says_more("0, 00, 000, 90, deg, mm, in, no, square, straight")
        {
            let help = format!(
                "add {ignore} to get square parts at their listed sizes, and then edit the design"
            );
            return error(
                &codes::UNKNOWN_COLUMN,
                format!("`{name}` would change the parts, and cannot be read"),
                help,
            );
        }
        if self.is_part_of_size() && says_more("0") {
            let help = format!("give each size whole in one column, and add {ignore}");
            return error(
                &codes::UNKNOWN_COLUMN,
                format!("`{name}` may be a part of a size"),
                help,
            );
        }
        if self.has_word(MULTIPLYING) && !columns.of(Field::Quantity).is_empty() && says_more("1") {
            let help = format!("give the whole quantity in one column, and add {ignore}");
            return error(
                &codes::UNKNOWN_COLUMN,
                format!("`{name}` may multiply the quantity"),
                help,
            );
        }

        let suspects = self.suspects(columns);
        if suspects.is_empty() || self.numbers_the_rows() {
            return None;
        }

        let what = suspects.iter().map(|field| format!("the {}", field.name())).join(" or ");
        let flags = suspects.iter().map(|field| format!("`--column {}={argument}`", field.name()));
        let code = if suspects[0] == Field::Quantity {
            &codes::AMBIGUOUS_COLUMN
        } else {
            &codes::UNKNOWN_COLUMN
        };
        let help =
            format!("say what it is with {}, or pass it over with {ignore}", flags.format(" or "));
        error(code, format!("`{name}` may be {what}"), help)
    }
}

fn warnings(unread: &[Unread]) -> Vec<Diagnostic> {
    let reason = |column: &Unread| match column.heading {
        Heading { meaning: Some(Meaning::Number), .. } => None,
        Heading { stage: Stage::Raw, .. } => Some((
            "the raw sizes in ",
            "the finished sizes are read, so that no allowance is added twice",
        )),
        _ => Some(("", "to read a column, say what it holds, as in `--column width=HEADER`")),
    };

    let warning = |(what, help)| {
        let columns = unread.iter().filter(|column| reason(column) == Some((what, help)));
        let names = columns.map(Unread::name).collect_vec();
        let names = listed(names.iter().map(String::as_str), "and");
        Diagnostic::warning(&codes::UNREAD_COLUMN, format!("passed over {what}{names}")).help(help)
    };
    unread.iter().filter_map(reason).unique().map(warning).collect()
}
