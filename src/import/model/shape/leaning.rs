//! What the faces that are not square make: tapers, dovetails and slanted laps.

use itertools::Itertools;

use super::axes::Laid;
use super::surface::{FLAT, Face, nearest_side};
use crate::base::geometry::{Channel, ChannelKind, Feature, Form, Plane, Side, Working, dot};
use crate::base::units::Length;
use crate::import::model::block::{Block, MM, others};
use crate::import::model::tape::tidy_angle;

/// The steepest taper, as the tangent of 15 degrees, and the widest part whose edge is tapered.
const STEEPEST_TAPER: f64 = 0.268;
const WIDEST_LEG: f64 = 160.0 * MM;

/// How far from nothing a component of a normal may be, and still be nothing.
const NOUGHT: f64 = 1e-3;

const ON: f64 = 0.1 * MM;

/// The taper that leaves `slant`, if it is a shallow slope from a long side to an end.
pub fn taper(slant: &Plane, laid: &Laid) -> Option<Working> {
    let side = nearest_side(slant.normal);
    let axis = side.axis();
    let slope = (slant.normal[0] / slant.normal[axis]).abs();
    let is_taper = axis != 0
        && slant.normal[3 - axis].abs() < NOUGHT
        && slope < STEEPEST_TAPER
        && (axis == 2 || laid.size[1] <= WIDEST_LEG);
    if !is_taper {
        return None;
    }

    let foot = Side::new(0, slant.normal[0] > 0.0);
    let whole = Block::of_size(laid.size.map(Length::nearest));
    let mut tip = [0.0; 3];
    (tip[0], tip[axis]) = (whole.limit(foot).to_nm(), whole.limit(side).to_nm());
    let fall = slant.height(tip) / slant.normal[axis].abs();
    let run = fall / slope;
    if run > laid.size[0] + ON / slope || fall > laid.size[axis] - ON {
        return None;
    }

    let inward = |from: Side, by: f64| whole.limit(from) - Length::nearest(by * from.sign());
    let Block { low, high } = whole
        .with_limit(foot.opposite(), inward(foot, run.min(laid.size[0])))
        .with_limit(side.opposite(), inward(side, fall));
    Some(Working { form: Form::Taper { side, foot }, low, high })
}

/// Whether the language can say it: tapers on opposite sides take the same from each.
pub fn is_even(taper: &Working, all: &[Working]) -> bool {
    let Form::Taper { side, foot } = taper.form else { return true };
    let mut facing = all.iter().filter(|it| it.form == Form::Taper { side: side.opposite(), foot });
    facing.all(|other| (other.extent(side.axis()) - taper.extent(side.axis())).abs().to_nm() < ON)
}

/// The tails or the pins that `faces` make of one end.
pub fn dovetail(faces: &[&Face], laid: &Laid, end: Side) -> Option<Working> {
    let whole = Block::of_size(laid.size.map(Length::nearest));
    // The pins at the two ends of a board are in line, so one face may be a flank of both.
    let is_near = |at: &[f64; 3]| (at[0] - whole.limit(end).to_nm()).abs() < laid.size[0] / 2.0;
    let flanks = faces.iter().filter_map(|face| {
        let corners = laid
            .surface
            .triangles(face)
            .filter(|it| it.iter().all(is_near))
            .flatten()
            .collect_vec();
        (!corners.is_empty()).then(|| (face.plane.normal, Block::around(corners)))
    });
    let flanks = flanks
        .filter(|(normal, block)| {
            let is_at_end = (block.limit(end) - whole.limit(end)).abs().to_nm() < ON;
            (0.94..0.999).contains(&normal[1].abs())
                && is_at_end
                && block.size()[0] * 3 < whole.high[0]
        })
        .collect_vec();

    let &(normal, first) = flanks.first()?;
    let is_alike = |(other, block): &([f64; 3], Block)| {
        (other[0] - normal[0]).abs().max((other[2] - normal[2]).abs()) < 0.02
            && (block.size()[0] - first.size()[0]).abs().to_nm() < ON
    };
    let count = (flanks.len() / 2) as u32;
    let form = match normal {
        _ if flanks.len() % 2 == 1 || !flanks.iter().all(is_alike) => return None,
        [along, _, up] if up.abs() < NOUGHT && along * end.sign() < 0.0 => {
            Form::Tails { end, across: 1, count }
        }
        [along, _, up] if along.abs() < NOUGHT => {
            Form::Pins { end, inside: Side::new(2, up < 0.0), count }
        }
        _ => return None,
    };

    let Block { low, high } = whole.with_span(0, &first);
    Some(Working { form, low, high })
}

/// The channels that run across the blank at a slant, with `faces` for walls.
pub fn slanted_channels(faces: &[&Face], laid: &Laid) -> Vec<Feature> {
    let channels = faces.iter().filter_map(|wall| slanted_channel(wall, faces, laid));
    channels.map(Feature::Channel).collect()
}

/// The channel behind one wall. One that has two walls is found from the lower.
fn slanted_channel(wall: &Face, faces: &[&Face], laid: &Laid) -> Option<Channel> {
    let normal = wall.plane.normal;
    let axis = (1..3).find(|&axis| normal[axis].abs() < NOUGHT)?;
    let [from, to] = laid.surface.bounds_of(wall).map(|corner| corner[axis]);
    let (into, floor) = match (from < ON, to > laid.size[axis] - ON) {
        (true, false) => (Side::new(axis, false), to),
        (false, true) => (Side::new(axis, true), from),
        _ => return None,
    };

    let facing = faces.iter().map(|face| face.plane).filter(|other| {
        dot(other.normal, normal) < -0.999_99 && -other.offset - wall.plane.offset > FLAT
    });
    let facing = facing.max_by(|a, b| a.offset.total_cmp(&b.offset));
    let hollow = |facing: Option<Plane>| {
        let walls = [Some(wall.plane), facing].into_iter().flatten().map(|wall| wall.flipped());
        walls.chain([Plane::square(into.opposite(), floor)]).collect_vec()
    };
    let facing =
        [facing, None].into_iter().find(|&facing| laid.surface.is_clear_of(&hollow(facing)))?;
    if normal[0].abs() < 0.2 || (facing.is_some() && normal[0] < 0.0) {
        return None;
    }

    let along = others(axis)[1];
    let on_centre_line =
        |wall: Plane| (wall.offset - wall.normal[along] * laid.size[along] / 2.0) / wall.normal[0];
    let tangent = -normal[along] / normal[0];
    let overhang = (tangent * laid.size[along] / 2.0).abs().ceil();
    let past_the_end = if normal[0] > 0.0 { laid.size[0] + overhang } else { -overhang };
    let mut span = [on_centre_line(wall.plane), facing.map_or(past_the_end, on_centre_line)]
        .map(Length::nearest);
    span.sort();

    let (depth, skew) =
        (Length::nearest(to - from), tidy_angle(libm::atan(tangent), laid.size[along], FLAT / 4.0));
    Some(Channel { kind: ChannelKind::Lap, into, across: 0, span, depth, skew })
}
