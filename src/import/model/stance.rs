//! Turns the piece square to the axes, and gives each part its pose.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::block::{Block, MM, difference};
use super::part::{self, Part, Pose, Remark, Tidied, Tilt, UPRIGHT};
use super::read::Body;
use super::shape::Reading;
use super::tape::tidy_angle;
use super::upright::{self, Lump};
use crate::base::geometry::{Feature, Form, Point, Side, Size, Turn, dot, step};
use crate::base::units::{Angle, Length};
use crate::design::placement::Frame;

/// A part that is within this of square, in degrees, was meant to be square.
const NEARLY_SQUARE: f64 = 1.0;

/// The file's own axes are kept if this share of the parts, by length, is square to them.
const ENOUGH_SQUARE: f64 = 0.15;

/// How the piece was turned.
#[derive(Clone, Copy, Debug)]
pub struct Stance {
    /// How far it was off the file's axes.
    pub askew: Angle,
    /// The direction of the file that is now up.
    pub up: Side,
}

/// Which way is up in the file.
#[derive(Clone, Copy, Debug)]
pub enum Up {
    Given(Side),
    Likely(Side),
}

/// A frame as the turn of a box, and the least tilt after it.
fn split(frame: &Frame) -> (Turn, Frame) {
    // The weights settle a tilt of 45 degrees the same way each time.
    let agreement = |turn: &Turn| {
        let each = (0..3).map(|axis| {
            let (laid, own) = (turn.direction(Frame::WORLD.axes[axis]), turn.axis(axis));
            let lean = frame.axes[axis][(own + 1) % 3] * laid[own];
            dot(frame.axes[axis], laid) + lean * [1e-3, 6e-4, 3e-4][own]
        });
        each.sum::<f64>()
    };
    let turn =
        Turn::all().max_by(|a, b| agreement(a).total_cmp(&agreement(b))).unwrap_or(Turn::NONE);
    let axes = Frame::WORLD.axes.map(|axis| frame.direction(turn.inverse().direction(axis)));
    (turn, Frame { axes, origin: [0.0; 3] })
}

/// In radians about x, then y, then z.
fn angles(tilt: &Frame) -> [f64; 3] {
    let [x, y, z] = tilt.axes;
    [libm::atan2(y[2], z[2]), libm::atan2(-x[2], libm::hypot(x[0], x[1])), libm::atan2(x[1], x[0])]
}

/// The one angle that the tilt turns by, in degrees.
fn amount(tilt: &Frame) -> f64 {
    let trace: f64 = (0..3).map(|axis| tilt.axes[axis][axis]).sum();
    libm::acos(((trace - 1.0) / 2.0).min(1.0)).to_degrees()
}

fn inverse(tilt: &Frame) -> Frame {
    Frame { axes: Frame::WORLD.axes.map(|axis| tilt.local_point(axis)), origin: [0.0; 3] }
}

/// The tilt that the most parts share. One that keeps an axis of the file counts for more.
fn commonest_tilt(readings: &[(&Body, Reading)]) -> Frame {
    let mut shared = BTreeMap::<[i64; 3], (f64, Vec<Frame>)>::new();
    for (_, reading) in readings {
        let tilt = split(&reading.frame).1;
        let (weight, tilts) = shared
            .entry(angles(&tilt).map(|it| (it.to_degrees() * 10.0).round() as i64))
            .or_default();
        *weight += reading.board.size[0].to_nm() * if reading.is_whole { 1.0 } else { 0.1 };
        tilts.push(tilt);
    }

    let all: f64 = shared.values().map(|(weight, _)| weight).sum();
    let merit = |(key, (weight, _)): &(&[i64; 3], &(f64, Vec<Frame>))| match key
        .iter()
        .filter(|&&it| it == 0)
        .count()
    {
        3 if *weight >= ENOUGH_SQUARE * all => 2.0 * all,
        2 | 3 => 1.5 * weight,
        _ => *weight,
    };
    let best = shared.iter().max_by(|a, b| merit(a).total_cmp(&merit(b)));
    best.map(|(_, (_, tilts))| tilts[0]).filter(|tilt| amount(tilt) > 0.002).unwrap_or(Frame::WORLD)
}

/// The parts, square and upright, with the piece's lowest corner at the origin.
pub fn stand<'a>(
    readings: Vec<(&'a Body, Reading)>,
    up: Up,
    tidied: &mut Tidied,
) -> (Vec<Part<'a>>, Stance) {
    let tilt = commonest_tilt(&readings);
    let square = inverse(&tilt);
    let lumps = readings.iter().map(|(body, reading)| Lump {
        name: body.name.as_deref(),
        block: Block::around(body.mesh.points.iter().map(|at| square.point(at.map(|it| it * MM)))),
        volume: reading.volume,
    });
    let up = match up {
        Up::Given(side) => side,
        Up::Likely(side) => upright::up(&lumps.collect_vec(), side),
    };

    let raising = Turn::all().find(|turn| turn.side(up) == Side::Face);
    let motion = square.within(&Frame::laid(raising.unwrap_or(Turn::NONE), [Length::ZERO; 3]));

    let posed = readings.into_iter().enumerate().map(|(id, (body, reading))| {
        let frame = reading.frame.within(&motion);
        tidied.note(id, reading.squared_by);
        let (part, moved) = posed(body, reading, &frame);
        tidied.note(id, moved);
        part
    });
    let mut parts = posed.collect_vec();

    let origin = origin(&parts);
    parts.iter_mut().for_each(|part| part.pose.at = difference(part.pose.at, origin));
    (parts, Stance { askew: tidy_angle(amount(&tilt).to_radians(), 1000.0 * MM, MM), up })
}

/// The front left corner of the lowest of the square parts, which others are measured from.
fn origin(parts: &[Part]) -> Size {
    let any_upright = parts.iter().any(|part| part.pose.tilt == UPRIGHT);
    let square = parts.iter().filter(|part| part.pose.tilt == UPRIGHT || !any_upright);
    let floor = part::bounds(square.clone()).low[2];
    part::bounds(square.filter(|part| part.bounds().low[2] - floor < Length::MM)).low
}

/// With the farthest that a corner was moved to stand it square.
fn posed<'a>(body: &'a Body, reading: Reading, frame: &Frame) -> (Part<'a>, f64) {
    let size = reading.board.size;
    let (turn, tilting) = split(frame);
    let tilt: Tilt = match amount(&tilting) < NEARLY_SQUARE {
        true => UPRIGHT,
        false => angles(&tilting).map(|angle| tidy_angle(angle, size[0].to_nm(), 0.003 * MM)),
    };

    let half = |size: [Length; 3]| -> Point { size.map(|extent| extent.to_nm() / 2.0) };
    let to_middle = Frame::new([Length::ZERO; 3], tilt).direction(half(turn.size(size)));
    let at = step(frame.point(half(size)), to_middle, -1.0).map(Length::nearest);
    let remarks = Vec::from_iter((!reading.is_whole).then_some(Remark::Unrecognised));
    let mut part = Part {
        body,
        stem: String::new(),
        wood: 0,
        board: reading.board,
        pose: Pose { turn, tilt, at },
        remarks,
    };

    let now = part.frame();
    let strays = Side::ALL.map(|side| {
        let mut point = half(size);
        point[side.axis()] *= 1.0 + side.sign();
        let stray = step(now.point(point), frame.point(point), -1.0);
        dot(stray, stray).sqrt()
    });

    let [along, across] = [0, 1].map(|axis| Side::new(turn.axis(axis), true));
    part.lay(Turn::new(along, across));
    // The language has the pins of a dovetail widest on the face.
    let is_upside_down = |it: &Feature| matches!(it, Feature::Working(it) if matches!(it.form, Form::Pins { inside: Side::Underside, .. }));
    if part.board.features.iter().any(is_upside_down) {
        part.lay(Turn::new(along, across.opposite()));
    }
    (part, strays.into_iter().fold(0.0, f64::max))
}
