//! Edge banding and show faces in words. Sides are those marked on the piece, as in the steps.

use indexmap::IndexMap;
use itertools::Itertools;

use super::trade_offs::and;
use crate::base::geometry::Side;
use crate::base::units::{Length, Unit};
use crate::design::{Design, Edging};
use crate::plan::Made;

/// What to do before the first cut, if any part has a show face.
pub fn good_side(design: &Design, choice: &[u16]) -> Option<&'static str> {
    let mut drawings = (0..design.parts.len()).map(|part| design.shaping(part, choice).drawing);
    drawings.any(|drawing| drawing.show.is_some()).then_some(
        "Mark the good side of each board or sheet as its face: it is the side that shows.",
    )
}

/// Sizes that hardware and banding are sold in, which are never rounded: `0.8 mm`, `1 1/4 in`.
pub(super) fn as_sold(unit: Unit, lengths: &[Length]) -> String {
    let own = if unit == Unit::Inch { unit } else { Unit::Millimetre };
    let unit_of = |length: &Length| {
        let step = |unit| if unit == Unit::Inch { Length::INCH / 64 } else { Length::MM / 10 };
        let mut units = [own, Unit::Inch, Unit::Millimetre].into_iter();
        units.find(|&unit| length.0 % step(unit).0 == 0).unwrap_or(own)
    };

    // A unit that the next size repeats is said once.
    let runs = lengths.chunk_by(|one, next| unit_of(one) == unit_of(next)).map(|run| {
        let unit = unit_of(&run[0]);
        let mut numbers = run.iter().map(|&length| unit.exact(length).replace(unit.suffix(), ""));
        format!("{} {}", numbers.join(" × "), unit.suffix())
    });
    runs.format(" × ").to_string()
}

/// `2 mm ABS`.
pub fn edging(unit: Unit, Edging { thickness, kind }: &Edging) -> String {
    let thickness = (*thickness > Length::ZERO).then(|| as_sold(unit, &[*thickness]));
    thickness.as_deref().into_iter().chain(kind.as_deref()).join(" ")
}

/// The index that the design knows a piece by.
pub fn piece_index(made: &Made) -> usize {
    made.number.map_or(0, |number| number as usize - 1)
}

/// Each band of a piece, thickest first, with the sides that it goes on: `start and end`, `2 mm`.
pub fn bands(design: &Design, made: &Made, choice: &[u16]) -> Vec<(String, String)> {
    let drawing = design.shaping(made.part, choice).drawing;
    if !drawing.has_edging() {
        return Vec::new();
    }

    let edgings = design.edging(made.part, choice, piece_index(made));
    let own_side = |marked: Side| made.turn.inverse().side(marked) as usize;
    let mut sides = IndexMap::<&Edging, Vec<&str>>::new();
    for marked in Side::ALL {
        if let Some(Some(edging)) = edgings.get(own_side(marked)) {
            sides.entry(edging).or_default().push(marked.name());
        }
    }
    sides.sort_by(|one, _, other, _| other.cmp(one));

    let named = |sides: Vec<&str>| match drawing.outline.is_empty() {
        false if design.blanks(made.part, choice).is_ok_and(|blanks| blanks.len() > 1) => {
            "all but the joint".to_owned()
        }
        true if sides.len() < 4 => and(&sides),
        _ => "all round".to_owned(),
    };
    sides.into_iter().map(|(band, sides)| (named(sides), edging(design.unit, band))).collect()
}

/// `, then band near with 2 mm ABS; start and end with 0.8 mm`, or nothing.
///
/// A banded part is sawn small, which would look like a mistake if nothing said why.
pub fn banding(design: &Design, made: &Made, choice: &[u16]) -> String {
    let bands = bands(design, made, choice);
    let listed = bands.iter().map(|(sides, band)| format!("{sides} with {band}")).join("; ");
    if bands.is_empty() { listed } else { format!(", then band {listed}") }
}

/// `, face shows`, or nothing.
pub fn showing(design: &Design, made: &Made, choice: &[u16]) -> &'static str {
    design.shaping(made.part, choice).drawing.show.map_or("", |_| ", face shows")
}
