//! Short accounts of a plan, shared by every output.

use indexmap::IndexMap;
use itertools::Itertools;

use crate::base::geometry::Size;
use crate::base::sort::Sorted;
use crate::base::units::{Cost, Length, Money, Unit};
use crate::design::{Design, Material, MaterialId, MaterialKind};
use crate::optimize::search::Survey;
use crate::plan::Replay;

/// `material 10.00, time 2m 22s, precision 0.063in`.
pub fn cost_line(unit: Unit, cost: &Cost) -> String {
    let Cost { material, time, precision, stability, .. } = *cost;
    let stability = stability.map(|deflection| format!(", stability {}", fine(unit, deflection)));
    let precision = fine(unit, precision);
    let stability = stability.unwrap_or_default();
    format!("material {material}, time {time}, precision {precision}{stability}")
}

/// An error or a deflection, to a fixed number of places.
pub fn fine(unit: Unit, length: Length) -> String {
    match unit {
        Unit::Inch => format!("{:.3}in", length.to_nm() / Length::INCH.to_nm()),
        Unit::Millimetre | Unit::Centimetre => format!("{:.2}mm", length.to_mm()),
    }
}

/// `1 cut`, `1,200 cuts`.
pub fn counted(count: impl ToString, noun: &str) -> String {
    const MOST_DIGITS: usize = 15;
    let digits = count.to_string();
    let number = if digits.len() > MOST_DIGITS {
        format!("about {}.{}e{}", &digits[..1], &digits[1..2], digits.len() - 1)
    } else {
        digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).join(",")
    };
    format!("{number} {noun}{}", if digits == "1" { "" } else { "s" })
}

/// `81 designs, 13 distinct bags`.
pub fn design_space(survey: &Survey) -> String {
    let designs = counted(&survey.designs, "design");
    match survey.bags {
        Some(bags) => format!("{designs}, {}", counted(bags, "distinct bag")),
        None => format!("{designs}, too many to count their bags"),
    }
}

/// One line of a shopping list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Purchase {
    pub material: MaterialId,
    pub size: Size,
    /// For each piece.
    pub price: Money,
    pub count: usize,
}

impl Purchase {
    /// `pine 96in`, `birch 96in x 48in`, or `oak ~94 1/2in (2400mm)`.
    pub fn describe(&self, design: &Design) -> String {
        let (unit, material) = (design.unit, &design.materials[self.material]);
        let name = &material.name;
        let sides = sides(material, &self.size).iter();
        match as_sold(unit, material, self.size) {
            Some(sold) => {
                format!("{name} {} ({sold})", sides.map(|&at| unit.on_tape(at)).join(" x "))
            }
            None => format!("{name} {}", sides.map(|&side| unit.exact(side)).join(" x ")),
        }
    }
}

/// The sizes that stock of this material is known by.
fn sides<'a>(material: &Material, size: &'a Size) -> &'a [Length] {
    if material.width.is_none() { &size[..2] } else { &size[..1] }
}

/// The size of stock in the other system of units, if it is a round one only there.
pub fn as_sold(unit: Unit, material: &Material, size: Size) -> Option<String> {
    let other = if unit == Unit::Inch { Unit::Millimetre } else { Unit::Inch };
    let sides = sides(material, &size).iter();
    let is_round = |unit: Unit| sides.clone().all(|&side| side.round_to(unit.tape()) == side);
    (is_round(other) && !is_round(unit)).then(|| sides.map(|&side| other.exact(side)).join(" x "))
}

pub fn stock_noun(kind: MaterialKind) -> &'static str {
    if kind == MaterialKind::Sheet { "sheet" } else { "board" }
}

/// What to buy, by material and then longest first.
pub fn purchases(replay: &Replay) -> Vec<Purchase> {
    let mut counts: IndexMap<_, usize> = IndexMap::new();
    for bought in replay.purchased() {
        *counts.entry((bought.material, bought.size, bought.price)).or_default() += 1;
    }
    let lines = counts.into_iter();
    let lines =
        lines.map(|((material, size, price), count)| Purchase { material, size, price, count });
    lines
        .stable_sorted_by_key(|line| (line.material, std::cmp::Reverse(line.size), line.price))
        .collect()
}

/// A connector or open value that a plan does not leave as drawn.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Change {
    pub name: String,
    pub drawn: String,
    pub chosen: String,
}

pub fn changes(design: &Design, choice: &[u16]) -> Vec<Change> {
    let labels = design.labels(&design.as_drawn()).into_iter().zip(design.labels(choice));
    let changes = labels.map(|((name, drawn), (_, chosen))| Change { name, drawn, chosen });
    changes.filter(|change| change.drawn != change.chosen).collect()
}
