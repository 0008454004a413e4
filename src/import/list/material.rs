//! Decides what each part is made of: stock from a list, the library's wood, or a new material.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::class::Class;
use super::entry::{Entry, order};
use super::listed::Listed;
use super::report::Report;
use super::section::{self, Identity, Section, length};
use super::skip::Skip;
use crate::base::diagnostic::Diagnostic;
use crate::base::sort::{Sort, Sorted};
use crate::base::units::{Length, Unit};
use crate::design::MaterialKind::{self, Lumber, Sheet};
use crate::import::codes;
use crate::import::library::{HARDWOODS, Hardwood, KNOWN, Known, is_rough_board};
use crate::import::number::Size;

/// Wider boards cup in a glue-up.
const WIDEST_STRIP: Length = Length::mm(150);
/// A longer part is past the usual rough boards.
const LONGEST_MILLED: Length = Length::mm(2300);

/// A material of the design, with all that is made of it.
pub struct Material<'a> {
    pub kind: MaterialKind,
    /// `None` where no list says.
    pub thickness: Option<Size>,
    /// Likewise, for lumber.
    pub width: Option<Size>,
    pub known: Option<&'static Known>,
    /// The library's rough lumber, from which each part is milled to its own section.
    pub rough: Option<&'static Hardwood>,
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
    pub thickness: Option<Size>,
}

impl Material<'_> {
    pub fn new(section: &Section) -> Self {
        let Section { kind, thickness, .. } = *section;
        Self {
            kind,
            thickness,
            width: section.lumber(),
            known: None,
            rough: None,
            stock: Vec::new(),
            parts: Vec::new(),
        }
    }
}

/// The library's material of this wood at this size, or the narrowest that it can be ripped from,
/// or the boards to glue it up from.
fn in_library(entry: &Entry, section: &Section) -> Option<&'static Known> {
    let family = entry.wood.family(section.kind).filter(|_| !entry.wood.is_decor)?;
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
            || (section.needs_boards() && material.width <= Some(WIDEST_STRIP))
            || material.width == width
            || (may_rip && width.is_some() && material.width > width);
        material.kind == section.kind
            && known.family() == family
            && (material.thickness == thickness || is_named)
            && has_width
    };
    let found = KNOWN.iter().filter(suits);
    let width = |known: &&Known| known.material.width;
    if section.needs_boards() { found.max_by_key(width) } else { found.min_by_key(width) }
}

/// Chooses materials for the parts that no listed stock serves.
#[derive(Default)]
struct Unlisted<'a> {
    materials: IndexMap<Identity<'a>, Material<'a>>,
    /// The wood that has each of the library's materials. Two that a list tells apart never share one.
    claims: FxHashMap<&'a str, &'a str>,
    /// The woods that are bought rough, since the library has no planed boards for their glue-ups.
    milled: FxHashSet<&'a str>,
    /// The two libraries of rough lumber have names in common, so a design can use only one.
    rough_unit: Option<Unit>,
}

impl<'a> Unlisted<'a> {
    fn claim(&mut self, name: &'a str, entry: &'a Entry) -> bool {
        *self.claims.entry(name).or_insert(&entry.wood.key) == entry.wood.key
    }

    fn rough(&mut self, entry: &'a Entry, section: &Section) -> Option<&'static Hardwood> {
        let wood = &entry.wood;
        let can_be_milled = section.width.is_some()
            && section.thickness.is_some()
            && section::can_be_milled(section.thickness)
            && wood.width.is_none()
            && entry.class != Some(Class::Dimensional)
            && entry.length.length <= LONGEST_MILLED;
        let is_rough = self.milled.contains(wood.key.as_str())
            || (wood.name.contains("/4") && entry.thickness.is_some());
        let species = wood.species().filter(|_| is_rough && section.kind == Lumber);

        let own = if entry.length.unit == Unit::Inch { Unit::Inch } else { Unit::Millimetre };
        let unit = self.rough_unit.unwrap_or(own);
        let is_named = |one: &Hardwood| {
            one.name == wood.name && is_rough_board(one.name) && entry.thickness.is_some()
        };
        let found = HARDWOODS
            .iter()
            .find(|one| one.unit == unit && (is_named(one) || Some(one.name) == species));
        let found = found.filter(|one| can_be_milled && self.claim(one.name, entry))?;
        self.rough_unit = Some(unit);
        Some(found)
    }

    fn add(&mut self, part: Part<'a>, mut section: Section, report: &mut Report) {
        let entry = part.entry;
        let shared = |name, kind| (name, kind, Some(Length::ZERO), None);

        let (identity, new) = if let Some(rough) = self.rough(entry, &section) {
            (
                shared(rough.name, Lumber),
                Material {
                    kind: Lumber,
                    rough: Some(rough),
                    width: None,
                    ..Material::new(&section)
                },
            )
        } else if let Some(known) =
            in_library(entry, &section).filter(|known| self.claim(&known.material.name, entry))
        {
            let Known { material, unit, .. } = known;
            if entry.wood.name.is_empty() {
                report.add(unnamed(entry, known));
            }
            let size = |length| Size { length, unit: *unit };
            let (thickness, width) = (Some(size(material.thickness)), material.width.map(size));
            (
                shared(material.name.as_str(), material.kind),
                Material { thickness, width, known: Some(known), ..Material::new(&section) },
            )
        } else {
            if section.needs_boards() {
                let unit = entry.length.unit;
                let length = if unit == Unit::Inch { Length::inches(11) / 2 } else { WIDEST_STRIP };
                section.board = Some(Size { length, unit });
            }
            (section.identity(entry), Material::new(&section))
        };
        self.materials.entry(identity).or_insert(new).parts.push(part);
    }
}

fn unnamed(entry: &Entry, known: &Known) -> Diagnostic {
    let message = format!("rows that name no material are taken to be `{}`", known.material.name);
    Diagnostic::warning(&codes::CHECK_READING, message)
        .label(entry.span, "this row")
        .help("if they are not, fill in their material, or add `--column material=HEADER`")
}

/// The materials of the parts, in the order of their first use.
pub fn assign<'a>(
    parts: &'a [Entry],
    stock: &'a [Entry],
    report: &mut Report,
) -> Vec<Material<'a>> {
    let mut listed = Listed::new(stock, report);
    let rows = parts.iter().zip(section::of_parts(parts, report)).collect_vec();
    let milled = rows
        .iter()
        .filter(|(entry, section)| section.needs_boards() && in_library(entry, section).is_none());
    let milled = milled.map(|(entry, _)| entry.wood.key.as_str()).collect();
    let mut others = Unlisted { milled, ..Unlisted::default() };

    for (entry, section) in rows {
        let part = Part { entry, width: section.width, thickness: section.thickness };
        match listed.find(entry, &section) {
            Ok(Some(index)) => {
                listed.assign(index, part, &section).unwrap_or_else(|error| report.add(error))
            }
            Ok(None) => others.add(part, section, report),
            Err(error) => report.add(error),
        }
    }

    let (mut all, unused): (Vec<_>, Vec<_>) = listed
        .materials
        .into_iter()
        .chain(others.materials.into_values())
        .partition(|one| !one.parts.is_empty());

    for entry in unused
        .iter()
        .flat_map(|material| &material.stock)
        .stable_sorted_by_key(|entry| order(entry.span))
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

    all.stable_sort_by_key(|material| order(material.parts[0].entry.span));
    all
}
