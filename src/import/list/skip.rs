//! The rows that are no parts.

use super::class::Class;
use super::entry::Reader;
use super::row::{Cell, Row};
use crate::base::diagnostic::Diagnostic;
use crate::base::units::Length;
use crate::import::number::Flaw;
use crate::import::options::Field;
use crate::import::text::{self, is_among};
use crate::import::wood::Wood;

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
    OtherStock,
    NotStock,
    Shopping,
    OtherTable,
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
            Self::OtherStock => "stock, which `--stock` replaces",
            Self::NotStock => "not under the title of the stock",
            Self::Shopping => "a list of what to buy",
            Self::OtherTable => "a table with no length column",
            Self::UnusedStock => "stock that no part is made of",
        }
    }
}

const TOTALS: &str =
    "total, totals, subtotal, sum, summe, gesamt, totale, totaal, razem, suma, итого";
/// What is never made of wood.
const FASTENERS: &str = "screw, hinge, bolt, nail, brad, washer, nut, caster, castor, magnet, glue, \
                         sandpaper, schraube, schrauben, scharnier, vis, charniere, tornillo, bisagra";
/// What may be.
const FITTINGS: &str = "slide, runner, handle, knob, pull, bracket, pin, catch, latch, dowel, biscuit, \
                        foot, feet, rod";
const NOT_WOOD: &str = "steel, stainless, brass, zinc, aluminium, aluminum, iron, metal, rubber, nylon, \
                        plastic, stahl, messing, acier, laiton, acero";
/// What is thicker is a part, whatever its type seems to say.
const THICKEST_VENEER: Length = Length::mm(6);

impl Reader<'_> {
    pub(super) fn skip(
        &self,
        row: &Row,
        wood: &Wood,
        class: Option<Class>,
    ) -> Result<Option<Skip>, Diagnostic> {
        let is_total =
            |cell: &Cell| is_among(text::folded(&cell.text).trim_start_matches("grand "), TOTALS);
        let fields = || Field::SIZES.into_iter().chain([Field::Size]);
        let has_size = fields().any(|field| self.filled(field, row).is_some());
        let denies_size = fields()
            .filter_map(|field| self.columns.cell(field, row))
            .any(|(cell, _)| text::is_not_applicable(&cell.text));
        let is_remark = row.cells.len() == 1
            && !text::starts_with_digit(&row.cells[0].text)
            && self.columns.width > Some(1);
        let is_wood = class.is_some() || wood.is_known();
        let is_thin = || {
            let thickness = self.size(Field::Thickness, row).ok().flatten();
            thickness.is_none_or(|size| size.length <= THICKEST_VENEER)
        };

        Ok(match class.or_else(|| class_by_name(wood)) {
            Some(Class::Hardware) => Some(Skip::Hardware),
            Some(Class::Banding) if is_thin() => Some(Skip::Banding),
            Some(Class::Veneer) if is_thin() => Some(Skip::Veneer),
            _ if wood.name.is_empty() && row.cells.iter().any(is_total) => Some(Skip::Total),
            _ if !wood.is_known() && is_total(&row.cells[0]) => Some(Skip::Total),
            _ if !is_wood && self.is_hardware(row, wood, has_size) => Some(Skip::Hardware),
            _ if is_remark || (!has_size && (!is_wood || denies_size)) => Some(Skip::NoSize),
            _ => {
                let read = |cell: &str| super::cell::truth(cell).ok_or(Flaw::Unreadable);
                (self.value(Field::Enabled, row, read)? == Some(false)).then_some(Skip::Disabled)
            }
        })
    }

    /// By the last word of its name, since a `hinge block` is a block.
    fn is_hardware(&self, row: &Row, wood: &Wood, has_size: bool) -> bool {
        let Some((name, _)) = self.columns.cell(Field::Name, row) else { return false };
        let name = text::folded(name.text.split('(').next().unwrap_or_default());
        let noun =
            name.rsplit(' ').find(|word| word.chars().all(char::is_alphabetic)).unwrap_or_default();
        let is = |nouns| {
            is_among(noun, nouns) || noun.strip_suffix('s').is_some_and(|one| is_among(one, nouns))
        };
        let is_metal = || wood.key.split('_').any(|word| is_among(word, NOT_WOOD));
        let is_unnamed = wood.key.is_empty() && wood.thickness.is_none();
        (is(FASTENERS) && (!has_size || is_unnamed || is_metal()))
            || (is(FITTINGS) && (!has_size || is_metal()))
    }
}

fn class_by_name(wood: &Wood) -> Option<Class> {
    let has = |words| wood.key.split('_').any(|word| is_among(word, words));
    let classes = [
        ("hardware", Class::Hardware),
        ("banding, edgeband, edgebanding, kantenband", Class::Banding),
    ];
    let class = classes.into_iter().find_map(|(words, class)| has(words).then_some(class));
    class.filter(|_| !has("with, without"))
}
