//! What a row is, by the type of its material.

use super::open_cut_list;
use crate::design::MaterialKind;
use crate::import::text::{self, is_among};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    Sheet,
    /// Boards that parts are ripped from.
    Solid,
    /// Lumber that is bought at the section of its parts.
    Dimensional,
    Banding,
    Veneer,
    Hardware,
    /// What the other rows are cut from.
    Stock,
}

/// How the words for each class start.
const CLASSES: [(Class, &str); 6] = [
    (Class::Sheet, "sheet, panel, panne, painel, platte, plaat, tablero, plyt, arkusz, лист"),
    (Class::Veneer, "veneer, placage, furnier, chapa, impiallac, fineer, fornir, шпон"),
    (
        Class::Banding,
        "edge, edging, band, chant, kante, anleim, umleim, canto, tapacanto, bord, rand, obrzez, \
         oklein, krawedz, cubrecanto, кромк",
    ),
    (
        Class::Hardware,
        "hardware, accessor, accessoire, fastener, quincaill, zubehor, beschlag, herraje, accesorio, \
         ferreteria, ferramenta, ferrage, beslag, ijzerwaren, okuci, akcesori",
    ),
    (Class::Solid, "solid, massi, massel, maciz, macic, lite, hardwood, softwood, timber, board"),
    (
        Class::Dimensional,
        "dimension, lumber, bar, stange, kantholz, liston, listell, balk, kantowk, wymiarow",
    ),
];

const STOCK: &str = "stock, stock sheet, stock panel, stock board,  inventory";

impl Class {
    pub fn read(cell: &str) -> Option<Self> {
        let folded = text::folded(cell);
        let has = |stem: &str| folded.split(' ').any(|word| word.starts_with(stem));
        let by_stem = || CLASSES.iter().find(|(_, stems)| stems.split(", ").any(has));
        open_cut_list::class(&folded)
            .or_else(|| is_among(&folded, STOCK).then_some(Self::Stock))
            .or_else(|| by_stem().map(|(class, _)| *class))
    }

    /// A row may be called `Stock sheet`. A `Stock` alone is a part of a gun or a plane.
    pub fn of_name(name: &str) -> Option<Self> {
        let is_stock = name.get(..6).is_some_and(|start| start.eq_ignore_ascii_case("stock "));
        (is_stock && is_among(&text::folded(name), STOCK)).then_some(Self::Stock)
    }

    /// `None` if it does not say how the row is sawn.
    pub fn kind(self) -> Option<MaterialKind> {
        match self {
            Self::Sheet => Some(MaterialKind::Sheet),
            Self::Solid | Self::Dimensional => Some(MaterialKind::Lumber),
            Self::Banding | Self::Veneer | Self::Hardware | Self::Stock => None,
        }
    }
}
