//! Matches parts to the stock that a list gives.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::entry::Entry;
use super::material::{Material, Part};
use super::report::Report;
use super::section::{self, Identity, Section, length};
use crate::base::diagnostic::Diagnostic;
use crate::design::MaterialKind::{Lumber, Sheet};
use crate::import::codes;

/// The materials of a stock list, and what has been made of them.
#[derive(Default)]
pub struct Listed<'a> {
    pub materials: Vec<Material<'a>>,
    by_key: FxHashMap<&'a str, Vec<usize>>,
}

impl<'a> Listed<'a> {
    pub fn new(stock: &'a [Entry], report: &mut Report) -> Self {
        let mut materials: IndexMap<Identity, Material> = IndexMap::new();
        for (entry, section) in stock.iter().zip(section::of_stock(stock, report)) {
            materials
                .entry(section.identity(entry))
                .or_insert_with(|| Material::new(&section))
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

    /// The material that a part can be cut from: the narrowest lumber, or else a sheet, or else
    /// the widest boards to glue up.
    pub fn find(&self, entry: &Entry, section: &Section) -> Result<Option<usize>, Diagnostic> {
        let width = length(section.board.or(section.width));
        let suits = |&index: &usize| {
            let material = &self.materials[index];
            let thicknesses =
                length(material.stock[0].thickness.or(material.stock[0].wood.thickness))
                    .zip(length(section.thickness));
            let has_width = match (material.kind, length(material.width)) {
                (Lumber, Some(own)) if section.board.is_some() => Some(own) == width,
                (Lumber, Some(own)) => {
                    Some(own) >= width
                        || (section.needs_boards() && section::can_be_milled(material.thickness))
                }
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
            let own = length(material.width).filter(|_| width.is_some());
            let is_glued = own.is_some() && own < width;
            (is_glued, material.kind == Sheet, own.map(|own| if is_glued { -own.0 } else { own.0 }))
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
    pub fn assign(
        &mut self,
        index: usize,
        part: Part<'a>,
        section: &Section,
    ) -> Result<(), Diagnostic> {
        let material = &mut self.materials[index];
        let board = section.board.or(section.width);
        let board = board.filter(|_| material.kind == Lumber && !section.needs_boards());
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
