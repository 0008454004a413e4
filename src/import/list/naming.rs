//! The name of a row's material, from all the columns that have a part of it.

use std::cell::RefCell;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::cell::is_blank;
use super::class::Class;
use super::entry::{self, Reader};
use super::row::{Cell, Row};
use crate::base::diagnostic::Diagnostic;
use crate::base::units::Unit;
use crate::design::MaterialKind;
use crate::import::number::Size;
use crate::import::options::Field;
use crate::import::text::{self, is_among};
use crate::import::wood::Wood;
use crate::import::{codes, library};

const UNDEFINED: &str = "undefined, unknown, none, default, no material, part, piece, item, indefini, undefiniert, indefinido, indefinito";
/// Words of a remark on how a part is made, as against what it is made of.
const WORKING: &str = "glued, glue, laminated, doubled, pairs, cut, rip, ripped, trim, trimmed, planed, \
                       see, optional, from, for, scrap, offcut, offcuts, leftover, spare, actual, nominal, \
                       same, each, layers, verleimt, colle";
const MAX_REMEMBERED: usize = 1000;

#[derive(Default)]
pub struct Named {
    pub material: String,
    pub class: Option<Class>,
    /// Whether the tree in its name is only a colour.
    pub is_decor: bool,
    is_only_colour: bool,
    pub notes: Vec<String>,
}

impl Named {
    pub fn add(&mut self, words: &str) {
        self.material = format!("{} {words}", self.material).trim().into();
    }

    /// Takes the material of a heading, if the row has no more than a colour or a size of its own.
    pub fn stand_under(&mut self, heading: &str, woods: &Woods) {
        let (own, above) = (woods.sketch(&self.material), woods.sketch(heading));
        let has_no_wood = own.key.is_empty() || self.is_only_colour;
        let clashes = (own.thickness.is_some() && above.thickness.is_some())
            || (own.width.is_some() && above.kind == Some(MaterialKind::Sheet));
        if !heading.is_empty() && has_no_wood && !clashes {
            self.material = format!("{heading} {}", self.material).trim().into();
        }
    }
}

/// Remembers what names say, since a long list has few of them.
#[derive(Default)]
pub struct Woods(RefCell<FxHashMap<Question, Wood>>);

type Question = (String, Unit, Option<Size>);

impl Woods {
    pub fn read(&self, name: &str, unit: Unit, thickness: Option<Size>) -> Wood {
        let mut known = self.0.borrow_mut();
        if known.len() > MAX_REMEMBERED {
            known.clear();
        }
        known
            .entry((name.into(), unit, thickness))
            .or_insert_with(|| wood(name, unit, thickness))
            .clone()
    }

    /// What a name says before the row's sizes are known.
    pub fn sketch(&self, name: &str) -> Wood {
        self.read(name, Unit::Inch, None)
    }
}

impl Reader<'_> {
    pub(super) fn named(&self, row: &Row, warnings: &mut Vec<Diagnostic>) -> Named {
        let cells = |field| {
            let is_said = |cell: &&Cell| {
                !is_blank(&cell.text) && !is_among(&text::folded(&cell.text), UNDEFINED)
            };
            self.columns.cells(field, row).map(|(cell, _)| cell).filter(is_said)
        };

        let mut named = Named::default();
        for cell in cells(Field::Material).unique_by(|cell| &cell.text) {
            let (name, remark) = self.without_remark(&cell.text);
            named.add(&name);
            warnings.extend(remark.map(|_| entry::remark_warning(cell.span)));
            named.notes.extend(remark.map(String::from));
        }

        // Some lists have `Oak` or `Veneered MDF` as the type.
        let class = |cell: &Cell| {
            Class::read(&cell.text).filter(|_| !self.woods.sketch(&cell.text).is_sheet_goods())
        };
        let by_name = || cells(Field::Name).take(1).find_map(|cell| Class::of_name(&cell.text));
        named.class = cells(Field::Type).find_map(class).or_else(by_name);
        for cell in cells(Field::Type) {
            let wood = self.woods.sketch(&cell.text);
            let is_unnamed = named.material.is_empty();
            let is_name = if named.class.is_none() {
                is_unnamed || wood.is_known()
            } else {
                is_unnamed && wood.is_timber()
            };
            if is_name && !named.material.contains(&cell.text) {
                named.add(&cell.text);
            } else if named.class.is_none() && !is_name {
                let message =
                    format!("rows of the type `{}` are taken to be parts to cut", cell.text);
                warnings.push(
                    Diagnostic::warning(&codes::CHECK_READING, message)
                        .label(cell.span, "unknown type"),
                );
            }
        }

        // Stock is often known by its material alone.
        if named.material.is_empty() && (self.is_stock || named.class == Some(Class::Stock)) {
            let is_material =
                |wood: &Wood| wood.is_plain() && (wood.is_telling() || wood.thickness.is_some());
            let name = cells(Field::Name).find(|cell| is_material(&self.woods.sketch(&cell.text)));
            named.add(name.map_or("", |cell| &cell.text));
        }

        for cell in cells(Field::Colour) {
            let wood = self.woods.sketch(&named.material);
            named.is_only_colour |= named.material.is_empty();
            named.is_decor |= !wood.is_solid() && wood.kind != Some(MaterialKind::Lumber);
            if !text::folded(&named.material).contains(&text::folded(&cell.text)) {
                named.add(&cell.text);
            }
        }
        named
    }

    /// Splits `2x4 (glued in pairs)`, but not `Melamine (white)` or `MDF (18mm)`. In doubt the
    /// brackets stay, since two materials are a smaller harm than two colours on one sheet.
    fn without_remark<'c>(&self, cell: &'c str) -> (String, Option<&'c str>) {
        let split = || {
            let (before, rest) = cell.split_once(['(', '['])?;
            let (remark, after) = rest.split_once([')', ']'])?;
            let name = text::tidy(&format!("{before} {after}"));
            let (outer, inner) = (self.woods.sketch(&name), self.woods.sketch(remark));

            let is_working = inner.key.split('_').any(|word| is_among(word, WORKING));
            let restates_size = inner.key.is_empty() && inner.thickness.is_some();
            let is_needed =
                inner.is_telling() || (outer.thickness.is_none() && inner.thickness.is_some());
            let is_remark =
                !name.is_empty() && !is_needed && (is_working || restates_size || outer.is_nominal);
            is_remark.then_some((name, Some(remark)))
        };
        split().unwrap_or_else(|| (cell.into(), None))
    }
}

/// A name from the library has the library's sizes.
pub fn wood(name: &str, unit: Unit, thickness: Option<Size>) -> Wood {
    let Some(known) = library::named(name) else {
        let mut wood = Wood::read(name, unit, thickness);
        if library::is_rough_board(name) {
            wood.kind = Some(MaterialKind::Lumber);
        }
        return wood;
    };
    let size = |length| Size { length, unit: known.unit };
    let mut wood = Wood::read(known.family(), unit, None);
    (wood.name, wood.kind) = (name.into(), Some(known.material.kind));
    (wood.thickness, wood.width) =
        (Some(size(known.material.thickness)), known.material.width.map(size));
    wood.is_nominal = known.unit == Unit::Inch && wood.width.is_some() && !name.contains('_');
    wood
}
