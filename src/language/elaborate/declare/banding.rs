//! The fields of a part that give its edge banding and its show face.

use std::sync::Arc;

use super::hardware::trade_name;
use crate::base::geometry::Side;
use crate::base::units::Length;
use crate::design::Banding;
use crate::language::elaborate::eval::fields::{Fields, Given};
use crate::language::elaborate::eval::value::{NONE, Value};
use crate::language::elaborate::fault::{Outcome, fail};

/// In the order of [`Side::ALL`].
const OF_ONE_SIDE: [&str; 4] = ["start_banding", "end_banding", "near_banding", "far_banding"];

/// A thickness, and perhaps a kind.
type Band = (Length, Option<Arc<str>>);

/// The thickness and the kind of the band on each side.
pub fn banding(fields: &Fields) -> Outcome<(Banding, [Option<Arc<str>>; 4])> {
    if fields.get("outline").is_some() {
        let help = "its banding goes on every edge: write `banding = …`";
        fields.refuse(&OF_ONE_SIDE, "a part with an outline", help)?;
    }

    let mut bands: [Band; 4] = Default::default();
    if let Some(banded) = fields.get("banded") {
        let usual = band(fields.need("banding")?)?;
        for side in banded.items() {
            bands[side.word(&Side::ALL[..4], Side::name)? as usize] = usual.clone();
        }
    } else if let Some(usual) = fields.maybe("banding", band)? {
        bands.fill(usual);
    }

    for (own, name) in bands.iter_mut().zip(OF_ONE_SIDE) {
        match fields.each(name).next() {
            Some(given) if given.value == NONE => *own = Band::default(),
            Some(given) => *own = band(given)?,
            None => {}
        }
    }
    Ok((bands.each_ref().map(|(thickness, _)| *thickness), bands.map(|(_, kind)| kind)))
}

fn band(given: &Given) -> Outcome<Band> {
    let is_text = |one: &Given| matches!(one.value, Value::Text(_));
    match &given.items()[..] {
        [thickness] if !is_text(thickness) => Ok((thickness.distance()?, None)),
        [thickness, kind] if is_text(kind) => Ok((thickness.distance()?, Some(trade_name(kind)?))),
        _ => fail(given.wrong("a thickness, or a thickness and a kind").help(
            "write `2mm` or `(2mm, \"ABS\")`; one side can have its own, as in `near_banding = 2mm`",
        )),
    }
}

pub fn show_face(fields: &Fields) -> Outcome<Option<Side>> {
    fields.maybe("show", |side| side.word(&[Side::Face, Side::Underside], Side::name))
}
