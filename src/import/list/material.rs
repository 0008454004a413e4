//! Decides what each part is made of: stock from a list, the library's wood, or a new material.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::entry::{Entry, Skip};
use super::report::Report;
use crate::base::diagnostic::Diagnostic;
use crate::base::sort::{Sort, Sorted};
use crate::base::units::{Length, Unit};
use crate::design::MaterialKind::{self, Lumber, Sheet};
use crate::import::codes;
use crate::import::library::{KNOWN, Known};
use crate::import::number::Size;
use crate::import::wood::Class;

/// Where nothing else tells, anything wider is from a sheet.
const WIDEST_BOARD: Length = Length::inches(12);
/// And so is anything thinner.
const THINNEST_BOARD: Length = Length::mm(10);

/// A material of the design, with all that is made of it.
pub struct Material<'a> {
    pub kind: MaterialKind,
    /// `None` where no list says.
    pub thickness: Option<Size>,
    /// Likewise, for lumber.
    pub width: Option<Size>,
    pub known: Option<&'static Known>,
    /// The rows of the stock list.
    pub stock: Vec<&'a Entry>,
    /// There is at least one.
    pub parts: Vec<Part<'a>>,
}

#[derive(Clone, Copy)]
pub struct Part<'a> {
    pub entry: &'a Entry,
    /// `None` if it is as wide as its lumber.
    pub width: Option<Size>,
}

/// A row's sizes across its length, from its cells and its material's name together.
#[derive(Clone, Copy)]
struct Section {
    kind: MaterialKind,
    /// Whether the row says the kind, and it does not just follow from the sizes.
    is_stated: bool,
    thickness: Option<Size>,
    width: Option<Size>,
    /// The width of the lumber that the name calls for, which may be more than the row's.
    board: Option<Size>,
}

/// The thickness, the width and the board of a [`Section`].
type Sizes = (Option<Size>, Option<Size>, Option<Size>);

/// What tells one material from another.
type Identity<'a> = (&'a str, MaterialKind, Option<Length>, Option<Length>);

fn length(size: Option<Size>) -> Option<Length> {
    size.map(|size| size.length)
}

impl Section {
    fn identity<'a>(&self, entry: &'a Entry) -> Identity<'a> {
        let width = self.board.or(self.width).filter(|_| self.kind == Lumber);
        (&entry.wood.key, self.kind, length(self.thickness), length(width))
    }

    fn material<'a>(&self) -> Material<'a> {
        let kind = self.kind;
        let thickness = self.thickness;
        let width = self.board.or(self.width).filter(|_| kind == Lumber);
        Material { kind, thickness, width, known: None, stock: Vec::new(), parts: Vec::new() }
    }
}

/// The cells win over the name, with a warning if that names other lumber.
fn section(entry: &Entry, report: &mut Report) -> Sizes {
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

    let is_cut_from = (thickness.is_none() || is(thickness, wood.thickness))
        && (length(width) <= Some(board.length) || is(width, wood.width));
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

fn sections(entries: &[Entry], report: &mut Report) -> Vec<Section> {
    let sizes = entries.iter().map(|entry| section(entry, report)).collect_vec();
    let is_wide = |width: Option<Size>| length(width) > Some(WIDEST_BOARD);
    let rows = || entries.iter().zip(&sizes);
    let wide = rows().filter(|(_, sizes)| is_wide(sizes.1));
    let wide: FxHashSet<_> =
        wide.map(|(entry, sizes)| (&entry.wood.key, length(sizes.0))).collect();

    let section = |(entry, &(thickness, width, board)): (&Entry, &Sizes)| {
        let stated = entry.class.and_then(Class::kind).or(entry.wood.kind);
        let is_sheet = match length(thickness) {
            _ if width.is_none() => false,
            None => true,
            // A wide part of solid wood is a glued panel, and the narrow ones are still boards.
            Some(_) if entry.wood.is_solid() => is_wide(width),
            Some(size) => size < THINNEST_BOARD || wide.contains(&(&entry.wood.key, Some(size))),
        };
        let kind = stated.unwrap_or(if is_sheet { Sheet } else { Lumber });
        if kind == Sheet && width.is_none() {
            report.add(no_width(entry));
        }
        Section { kind, is_stated: stated.is_some(), thickness, width, board }
    };
    rows().map(section).collect()
}

fn no_width(entry: &Entry) -> Diagnostic {
    Diagnostic::error(&codes::BAD_CELL, "this row has no width")
        .label(entry.span, "it is of a sheet material")
        .help("fill it in, or say which column has it with `--column width=HEADER`")
}

/// The library's material of this wood at this size, or the narrowest that it can be ripped from.
fn in_library(entry: &Entry, section: &Section) -> Option<&'static Known> {
    let family = entry.wood.family(section.kind)?;
    let thickness = section.thickness?.length;
    let width = length(section.board.or(section.width));
    let may_rip = entry.wood.is_timber()
        && entry.wood.width.is_none()
        && entry.class != Some(Class::Dimensional);

    // US plywood is thinner than its name, but a thickness in a cell is meant as it stands.
    let named = thickness - Length::INCH / 32;
    let suits = |known: &&Known| {
        let material = &known.material;
        let is_named = section.kind == Sheet
            && known.unit == Unit::Inch
            && entry.thickness.is_none()
            && material.thickness == named;
        let has_width = section.kind == Sheet
            || material.width == width
            || (may_rip && width.is_some() && material.width > width);
        material.kind == section.kind
            && known.family() == family
            && (material.thickness == thickness || is_named)
            && has_width
    };
    KNOWN.iter().filter(suits).min_by_key(|known| known.material.width)
}

/// The materials of a stock list, and what has been made of them.
#[derive(Default)]
struct Listed<'a> {
    materials: Vec<Material<'a>>,
    by_key: FxHashMap<&'a str, Vec<usize>>,
}

impl<'a> Listed<'a> {
    fn new(stock: &'a [Entry], report: &mut Report) -> Self {
        let mut materials: IndexMap<Identity, Material> = IndexMap::new();
        for (entry, mut section) in stock.iter().zip(sections(stock, report)) {
            section.board = None;
            materials
                .entry(section.identity(entry))
                .or_insert_with(|| section.material())
                .stock
                .push(entry);
        }

        let mut by_key: FxHashMap<_, Vec<_>> = FxHashMap::default();
        materials
            .keys()
            .enumerate()
            .for_each(|(index, identity)| by_key.entry(identity.0).or_default().push(index));
        Self { materials: materials.into_values().collect(), by_key }
    }

    /// The material that a part can be cut from: the narrowest lumber, or else a sheet.
    fn find(&self, entry: &Entry, section: &Section) -> Result<Option<usize>, Diagnostic> {
        let width = length(section.board.or(section.width));
        let suits = |&index: &usize| {
            let material = &self.materials[index];
            let thicknesses =
                length(material.stock[0].thickness.or(material.stock[0].wood.thickness))
                    .zip(length(section.thickness));
            let has_width = match (material.kind, length(material.width)) {
                (Lumber, Some(own)) if section.board.is_some() => Some(own) == width,
                (Lumber, Some(own)) => Some(own) >= width,
                (Lumber, None) => section.kind == Lumber,
                (Sheet, _) => width.is_some(),
            };
            thicknesses.is_none_or(|(a, b)| a == b)
                && has_width
                && (!section.is_stated || material.kind == section.kind)
        };

        let of_key = |key: &str| {
            self.by_key.get(key).into_iter().flatten().copied().filter(suits).collect_vec()
        };
        let mut found = of_key(&entry.wood.key);
        if found.is_empty() {
            found = if entry.wood.key.is_empty() {
                (0..self.materials.len()).filter(suits).collect()
            } else {
                of_key("")
            };
        }

        let rank = |&index: &usize| {
            let material = &self.materials[index];
            (material.kind == Sheet, length(material.width).filter(|_| width.is_some()))
        };

        let wood = |&index: &usize| {
            let material = &self.materials[index];
            let row = self.materials[index].stock[0];
            (
                &row.wood.key,
                length(row.thickness.or(row.wood.thickness)),
                length(material.width).filter(|_| width.is_none()),
            )
        };

        match found.iter().find(|other| wood(other) != wood(&found[0])) {
            None => Ok(found.into_iter().min_by_key(rank)),
            Some(&other) => Err(Diagnostic::error(
                &codes::AMBIGUOUS_STOCK,
                "this part may be of either of two materials",
            )
            .label(entry.span, "the part")
            .label(self.materials[found[0]].stock[0].span, "this stock")
            .label(self.materials[other].stock[0].span, "or this")
            .help("give the part's material and size in the list, or add `--thickness`")),
        }
    }

    /// Makes a part of a material, which takes from its first part the sizes that it lacks.
    fn assign(
        &mut self,
        index: usize,
        part: Part<'a>,
        section: &Section,
    ) -> Result<(), Diagnostic> {
        let material = &mut self.materials[index];
        let board = section.board.or(section.width).filter(|_| material.kind == Lumber);
        if let Some(first) = material.parts.first() {
            let is_other = first.entry.wood.key != part.entry.wood.key
                || length(material.thickness)
                    .zip(length(section.thickness))
                    .is_some_and(|(a, b)| a != b)
                || (material.width.is_some() && length(board) > length(material.width));
            if is_other {
                return Err(Diagnostic::error(
                    &codes::AMBIGUOUS_STOCK,
                    "this stock may be either of two materials",
                )
                .label(material.stock[0].span, "the stock")
                .label(first.entry.span, "the material of this part")
                .label(part.entry.span, "or of this")
                .help("give the stock's material and size in its list"));
            }
        }

        material.thickness = material.thickness.or(section.thickness);
        material.width = material.width.or(board);
        material.parts.push(part);
        Ok(())
    }
}

/// The materials of the parts, in the order of their first use.
pub fn assign<'a>(
    parts: &'a [Entry],
    stock: &'a [Entry],
    report: &mut Report,
) -> Vec<Material<'a>> {
    let mut listed = Listed::new(stock, report);
    let mut others: IndexMap<Identity, Material> = IndexMap::new();
    // Two woods that the list tells apart are never one material of the library.
    let mut claims: FxHashMap<&str, &str> = FxHashMap::default();
    for (entry, section) in parts.iter().zip(sections(parts, report)) {
        let part = Part { entry, width: section.width };
        let found = listed.find(entry, &section);
        match found
            .and_then(|found| found.map(|index| listed.assign(index, part, &section)).transpose())
        {
            Ok(Some(())) => continue,
            Ok(None) => {}
            Err(error) => report.add(error),
        }

        let key = entry.wood.key.as_str();
        let known = in_library(entry, &section)
            .filter(|known| *claims.entry(&known.material.name).or_insert(key) == key);
        let mut identity = section.identity(entry);
        let mut new = section.material();
        if let Some(Known { material, unit, .. }) = known {
            if entry.wood.name.is_empty() {
                let message =
                    format!("rows that name no material are taken to be `{}`", material.name);
                let help =
                    "if they are not, fill in their material, or add `--column material=HEADER`";
                report.add(
                    Diagnostic::warning(&codes::CHECK_READING, message)
                        .label(entry.span, "this row")
                        .help(help),
                );
            }
            let size = |length| Size { length, unit: *unit };
            identity = (&material.name, material.kind, Some(Length::ZERO), None);
            new = Material {
                thickness: Some(size(material.thickness)),
                width: material.width.map(size),
                known,
                ..new
            };
        }

        others.entry(identity).or_insert(new).parts.push(part);
    }

    let (mut all, unused): (Vec<_>, Vec<_>) = listed
        .materials
        .into_iter()
        .chain(others.into_values())
        .partition(|one| !one.parts.is_empty());

    for entry in
        unused.iter().flat_map(|material| &material.stock).stable_sorted_by_key(|entry| entry.line)
    {
        report.skip(Skip::UnusedStock, entry.line, entry.span);
    }

    for material in &mut all {
        let board = length(material.width);
        material
            .parts
            .iter_mut()
            .for_each(|part| part.width = part.width.filter(|width| Some(width.length) != board));
    }

    all.stable_sort_by_key(|material| material.parts[0].entry.line);
    all
}
