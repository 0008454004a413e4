//! Decides from a row's sizes and names whether it is of a sheet, of a board, or glued up.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::class::Class;
use super::entry::Entry;
use super::grain::Hold;
use super::report::Report;
use crate::base::diagnostic::Diagnostic;
use crate::base::units::{Length, Unit};
use crate::design::MaterialKind::{self, Lumber, Sheet};
use crate::import::codes;
use crate::import::library::KNOWN;
use crate::import::number::Size;

/// Anything wider is from a sheet, or glued up.
const WIDEST_BOARD: Length = Length::inches(12);
/// Where nothing else tells, anything thinner is a sheet, and anything thicker is not.
const THINNEST_BOARD: Length = Length::mm(10);
const THICKEST_SHEET: Length = Length::mm(26);
/// In millimetres. Faced boards come in these, and planed hardwood seldom does.
const PANEL_THICKNESSES: [i64; 5] = [12, 15, 16, 18, 19];
/// A wide part that is thicker has a thickness in the wrong unit, or is no wood.
const THICKEST_SLAB: Length = Length::mm(120);

/// Anything thinner is veneer, and cannot be planed.
const THINNEST_MILLED: Length = Length::mm(5);

/// A row's sizes across its length, from its cells and its material's name together.
#[derive(Clone, Copy)]
pub struct Section {
    pub kind: MaterialKind,
    /// Whether the row says the kind, and it does not just follow from the sizes.
    pub is_stated: bool,
    pub thickness: Option<Size>,
    pub width: Option<Size>,
    /// The width of the lumber that the name calls for, if it is not the row's.
    pub board: Option<Size>,
}

/// The thickness, the width and the board of a [`Section`].
type Sizes = (Option<Size>, Option<Size>, Option<Size>);

/// What tells one material from another.
pub type Identity<'a> = (&'a str, MaterialKind, Option<Length>, Option<Length>);

/// What there is among the rows of one wood and thickness.
#[derive(Clone, Copy, Default)]
struct Company {
    has_wide: bool,
    has_narrow: bool,
    has_bands: bool,
}

pub fn length(size: Option<Size>) -> Option<Length> {
    size.map(|size| size.length)
}

fn is_wide(width: Option<Size>) -> bool {
    length(width) > Some(WIDEST_BOARD)
}

/// Whether a shop can plane or glue up wood of this thickness.
pub fn can_be_milled(thickness: Option<Size>) -> bool {
    thickness.is_none_or(|size| (THINNEST_MILLED..=THICKEST_SLAB).contains(&size.length))
}

impl Section {
    /// The width of its lumber.
    pub fn lumber(&self) -> Option<Size> {
        self.board.or(self.width).filter(|_| self.kind == Lumber)
    }

    pub fn identity<'a>(&self, entry: &'a Entry) -> Identity<'a> {
        (&entry.wood.key, self.kind, length(self.thickness), length(self.lumber()))
    }

    /// Whether it is wider than boards are, and does not say which to glue up.
    pub fn needs_boards(&self) -> bool {
        self.kind == Lumber
            && self.board.is_none()
            && is_wide(self.width)
            && can_be_milled(self.thickness)
    }
}

/// The cells win over the name, with a warning if that names other lumber.
fn sizes(entry: &Entry, report: &mut Report) -> Sizes {
    let wood = &entry.wood;
    let mut thickness = entry.thickness;
    let mut width = entry.width;
    if length(thickness) > Some(entry.length.length) {
        let warning =
            Diagnostic::warning(&codes::CHECK_READING, "a row is thicker than it is long");
        let help = "if the columns are mixed up, name them with `--column length=HEADER`";
        report.add(warning.label(entry.span, "this row").help(help));
    }

    let Some(board) = wood.width else { return (thickness.or(wood.thickness), width, None) };
    // A metric list rounds a 2x4 to 38 by 89.
    let is = |size: Option<Size>, named: Option<Size>| {
        size.zip(named).is_some_and(|(a, b)| (a.length - b.length).abs() < Length::MM / 2)
    };
    if is(width, wood.thickness) && is(thickness, wood.width) {
        std::mem::swap(&mut thickness, &mut width);
    }

    // A width just over the board's is its nominal one, and no call for glue.
    let is_glued =
        length(width) > Some(board.length + Length::INCH) && can_be_milled(wood.thickness);
    let is_cut_from = (thickness.is_none() || is(thickness, wood.thickness))
        && (length(width) <= Some(board.length) || is(width, wood.width) || is_glued);
    if !is_cut_from {
        let named = format!("{} by {board}", wood.thickness.unwrap_or(board));
        let message = format!("`{}` is {named}, but a row gives it another size", wood.name);
        let help = "the row's own sizes are used; leave them blank to use the name's";
        report.add(
            Diagnostic::warning(&codes::CHECK_READING, message)
                .label(entry.span, "this row")
                .help(help),
        );
    } else if wood.is_nominal && entry.length.unit != Unit::Inch && thickness.is_none() {
        let message = format!(
            "`{}` is taken at its US size, {} by {board}",
            wood.name,
            wood.thickness.unwrap_or(board)
        );
        let help = "it is sold in other sizes elsewhere; to be sure, name it as in `47x100mm`";
        report.add(
            Diagnostic::warning(&codes::CHECK_READING, message)
                .label(entry.span, "a metric row")
                .help(help),
        );
    }

    let is_ripped = is_cut_from && !is(width, wood.width);
    (thickness.or(wood.thickness), width.or(Some(board)), Some(board).filter(|_| is_ripped))
}

pub fn of_parts(entries: &[Entry], report: &mut Report) -> Vec<Section> {
    let sections = sections(entries, report);
    let doubts = entries.iter().zip(&sections).flat_map(|(entry, section)| doubts(entry, section));
    doubts.for_each(|warning| report.add(warning));
    sections
}

/// Stock is not glued up: solid wood that wide is sold as a panel.
pub fn of_stock(entries: &[Entry], report: &mut Report) -> Vec<Section> {
    let as_sold = |section: Section| {
        let is_panel = section.needs_boards() && !section.is_stated;
        Section { kind: if is_panel { Sheet } else { section.kind }, board: None, ..section }
    };
    sections(entries, report).into_iter().map(as_sold).collect()
}

fn sections(entries: &[Entry], report: &mut Report) -> Vec<Section> {
    let sizes = entries.iter().map(|entry| sizes(entry, report)).collect_vec();
    let mut companies: FxHashMap<_, Company> = FxHashMap::default();
    for (entry, &(thickness, width, _)) in entries.iter().zip(&sizes) {
        let company = companies.entry((&entry.wood.key, length(thickness))).or_default();
        company.has_wide |= is_wide(width);
        company.has_narrow |= !is_wide(width);
        company.has_bands |= !entry.bands.is_empty();
    }

    let section = |(entry, &(thickness, width, board)): (&Entry, &Sizes)| {
        let stated = entry.class.and_then(Class::kind).or(entry.wood.kind);
        let stated = match entry.class {
            // In much of the world a `Board` is a sheet.
            Some(Class::Solid) if entry.wood.is_sheet_goods() || entry.wood.is_decor => Some(Sheet),
            _ => stated.or(entry.wood.is_sawn().then_some(Lumber)),
        };
        let company = companies[&(&entry.wood.key, length(thickness))];
        let is_sheet = || {
            width.is_some() && length(thickness).is_none_or(|size| is_sheet(entry, size, company))
        };
        let kind = stated.unwrap_or_else(|| if is_sheet() { Sheet } else { Lumber });
        if kind == Sheet && width.is_none() {
            report.add(no_width(entry));
        }
        Section { kind, is_stated: stated.is_some(), thickness, width, board }
    };
    entries.iter().zip(&sizes).map(section).collect()
}

/// For a row that does not say. The rows of one wood and thickness all get the same answer.
fn is_sheet(entry: &Entry, thickness: Length, company: Company) -> bool {
    let wood = &entry.wood;
    let is_thin = thickness <= THICKEST_SHEET;
    let has_boards = || {
        let mut boards = KNOWN.iter().filter(|known| known.material.kind == Lumber);
        boards.any(|known| {
            Some(known.family()) == wood.family(Lumber) && known.material.thickness == thickness
        })
    };

    if wood.is_decor || company.has_bands {
        is_thin || company.has_wide
    } else if wood.is_solid() {
        let is_panel =
            thickness < THINNEST_BOARD || PANEL_THICKNESSES.map(Length::mm).contains(&thickness);
        company.has_wide && is_panel && !has_boards()
    } else if is_thin {
        // `Birch 18mm` is how a sheet is named; a board has a width too.
        let is_named_so = wood.thickness.is_some() && !wood.key.is_empty();
        company.has_wide || thickness < THINNEST_BOARD || is_named_so
    } else {
        company.has_wide && !(company.has_narrow && wood.is_plain())
    }
}

fn doubts(entry: &Entry, section: &Section) -> Vec<Diagnostic> {
    let warning = |message: String, help: &str| {
        Diagnostic::warning(&codes::CHECK_READING, message).label(entry.span, "this row").help(help)
    };
    let mut doubts = Vec::new();

    let name = match entry.wood.name.as_str() {
        "" => "the wood with no name".into(),
        name => format!("`{name}`"),
    };
    if !section.is_stated && section.needs_boards() {
        let message = format!("{name} is taken to be solid, so its wide parts are glued up");
        doubts.push(warning(message, "if it is a sheet, say so in its name, as in `oak panel`"));
    } else if !section.is_stated
        && section.kind == Sheet
        && entry.wood.is_solid()
        && section.thickness.is_some()
    {
        let message = format!("{name} is taken to be a sheet");
        doubts.push(warning(
            message,
            "to glue it up from boards, say so in its name, as in `solid oak`",
        ));
    }

    let has_grain = section.kind == Lumber || entry.wood.is_timber();
    if has_grain
        && entry.grain == Hold::Unsaid
        && length(entry.width) > Some(entry.length.length * 3)
    {
        let help = "the grain runs along the length: if it should not, change the two sizes over";
        doubts.push(warning("a part is much wider than it is long".into(), help));
    }
    if is_wide(section.width) && length(section.thickness) > Some(THICKEST_SLAB) {
        let help = "check the unit of its thickness, or put `#` before the row to leave it out";
        doubts.push(warning("a part is very thick for its width".into(), help));
    }
    doubts
}

fn no_width(entry: &Entry) -> Diagnostic {
    Diagnostic::error(&codes::BAD_CELL, "this row has no width")
        .label(entry.span, "it is of a sheet material")
        .help("fill it in, or say which column has it with `--column width=HEADER`")
}
