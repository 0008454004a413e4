//! Tells wood from what is not, and refuses a model that is no drawing of parts.

use itertools::Itertools;

use super::block::MM;
use super::codes;
use super::read::Body;
use super::shape::{Reading, THICKEST};
use crate::base::diagnostic::Diagnostic;
use crate::base::units::Length;
use crate::import::text::{self, is_among};

/// What is bought, whatever its shape, and what may also be made of wood.
const HARDWARE: &str = "screw, bolt, nut, washer, nail, rivet, hinge, caster, castor, wheel, bearing, magnet, spring, confirmat, minifix, cam, biscuit, domino, mattress, cushion, pillow, glass, mirror, vis, boulon, ecrou, charniere, roulette, matelas, schraube, mutter, scharnier, rolle, matratze, tornillo, bisagra, rueda, colchon";
const FITTINGS: &str = "pin, dowel, peg, knob, handle, pull, bracket, slide, latch, catch, lock, hook, insert, tourillon, dubel, griff";
const NOT_WOOD: &str = "steel, stainless, iron, aluminium, aluminum, brass, bronze, copper, zinc, chrome, metal, glass, rubber, nylon, plastic, abs, pvc, fabric, leather, foam, acier, stahl, verre, glas";

/// Words at the end of a name that only say which one it is.
const WHICH: &str =
    "left, right, front, back, rear, top, bottom, upper, lower, l, r, m, x, mm, copy, link, body";

/// Nothing thinner than this is sawn.
const THINNEST: f64 = 1.5 * MM;

/// Why a body is not a part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Why {
    Named,
    Material,
    Small,
    Thin,
    Bulky,
    Fused,
}

impl Why {
    pub fn text(self) -> &'static str {
        match self {
            Self::Named => "not wood, by the name",
            Self::Material => "not wood, by the material",
            Self::Small => "shaped like a pin, a screw or a fitting",
            Self::Thin => "too thin to be sawn",
            Self::Bulky => "too bulky to be a board",
            Self::Fused => "several boards fused into one body",
        }
    }
}

pub struct Sifted<'a> {
    pub wood: Vec<(&'a Body, Reading)>,
    pub others: Vec<(&'a Body, Reading, Why)>,
}

pub fn sift<'a>(readings: Vec<(&'a Body, Reading)>) -> Result<Sifted<'a>, Diagnostic> {
    // Some programs call every body steel until they are told otherwise.
    let all: f64 = readings.iter().map(|(_, reading)| reading.volume).sum();
    let metal: f64 =
        readings.iter().filter(|(body, _)| is_other_material(body)).map(|it| it.1.volume).sum();
    let trusts_materials = metal < all / 2.0;

    let mut sifted = Sifted { wood: Vec::new(), others: Vec::new() };
    for (body, reading) in readings {
        let by_material = (trusts_materials && is_other_material(body)).then_some(Why::Material);
        match by_name(body, &reading).or(by_material).or_else(|| by_shape(&reading)) {
            Some(why) => sifted.others.push((body, reading, why)),
            None => sifted.wood.push((body, reading)),
        }
    }

    let fused =
        sifted.others.iter().filter(|it| it.2 == Why::Fused).map(|it| it.1.volume).sum::<f64>();
    let wood = sifted.wood.iter().map(|it| it.1.volume).sum::<f64>();
    let is_one_frame = matches!(&sifted.wood[..], [(_, only)] if only.volume < 0.6 * only.bulk() && only.square_share > 0.9);
    if fused > wood || is_one_frame {
        return Err(fused_error());
    }
    if sifted.wood.is_empty() {
        let reasons = sifted.others.iter().map(|it| it.2.text()).unique().join(", or ");
        return Err(Diagnostic::error(
            &codes::NO_WOOD,
            format!("the model has no wooden part: each body is {reasons}"),
        )
        .help("check the unit, and that the boards are visible solids when you export them"));
    }
    Ok(sifted)
}

pub const HOW_TO_PART: &str = "draw each board as a body or a component of its own (in Fusion and Onshape, extrude with New, not Join or Add; in OpenSCAD, export each board by itself), or split the body along its joints, and export again";

fn fused_error() -> Diagnostic {
    Diagnostic::error(
        &codes::FUSED_BODY,
        "the boards of this model are fused, so it does not say where one ends and the next begins",
    )
    .help(HOW_TO_PART)
}

fn is_other_material(body: &Body) -> bool {
    body.material
        .as_ref()
        .is_some_and(|name| text::folded(name).split(' ').any(|word| is_among(word, NOT_WOOD)))
}

fn is_one_of(word: &str, vocabulary: &str) -> bool {
    is_among(word, vocabulary)
        || word.strip_suffix('s').is_some_and(|one| is_among(one, vocabulary))
}

/// The last word says what a thing is: a hinge rail is a rail.
fn noun(name: &str) -> Option<String> {
    let folded = text::folded(name);
    let words = folded.split(|it: char| !it.is_alphabetic());
    words.rev().find(|word| !word.is_empty() && !is_among(word, WHICH)).map(str::to_owned)
}

fn by_name(body: &Body, reading: &Reading) -> Option<Why> {
    let length = reading.board.size[0].to_nm();
    let is_board = reading.is_whole && reading.square_share > 0.8;
    let own = body.name.as_deref().and_then(noun).is_some_and(|noun| {
        is_one_of(&noun, HARDWARE)
            || (is_one_of(&noun, FITTINGS) && !is_board && length < 200.0 * MM)
    });
    let mut groups = body.groups.iter().filter_map(|group| noun(group));
    let is_within = groups
        .any(|noun| is_one_of(&noun, HARDWARE) || is_among(&noun, "hardware, fasteners, fittings"));
    (own || (is_within && !is_board)).then_some(Why::Named)
}

fn by_shape(reading: &Reading) -> Option<Why> {
    let [length, width, thickness] = reading.board.size.map(Length::to_nm);
    let fill = reading.volume / reading.bulk();
    let wall = 2.0 * reading.volume / reading.area;
    let is_boxy = reading.square_share > 0.5;
    let is_only_sawn = reading.is_whole && reading.board.features.is_empty();
    let is_round = !is_boxy && !is_only_sawn;

    let is_pin = width <= 26.0 * MM
        && (length <= 100.0 * MM || width < 5.0 * MM || (fill < 0.6 && length <= 300.0 * MM));
    let is_lump = length <= 200.0 * MM && length < 2.0 * width;
    let is_wheel = length <= 200.0 * MM
        && length - width < MM
        && fill < 0.8
        && reading.square_share < 0.8
        && thickness * 5.0 > width;
    let is_bent_sheet =
        fill < 0.45 && wall < 4.0 * MM && length < 700.0 * MM && thickness < 100.0 * MM;
    let is_fused = thickness > 90.0 * MM && fill < 0.5 && is_boxy && length > 200.0 * MM;

    if thickness < THINNEST || (wall < THINNEST && fill < 0.7) {
        Some(Why::Thin)
    } else if (is_round && (is_pin || is_lump)) || is_wheel || is_bent_sheet || length < 15.0 * MM {
        Some(Why::Small)
    } else if is_fused || (thickness > THICKEST && fill < 0.3) {
        Some(Why::Fused)
    } else {
        (thickness > THICKEST && width > 2.0 * THICKEST).then_some(Why::Bulky)
    }
}
