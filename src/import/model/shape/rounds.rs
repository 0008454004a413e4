//! What a curve is to a woodworker: a hole, a round corner, an arc, or the corner of a cavity.

use std::f64::consts::{FRAC_PI_2, PI};

use itertools::iproduct;

use super::axes::Laid;
use super::curves::Curve;
use crate::base::geometry::{Feature, Form, Hole, Plane, Side, Working};
use crate::base::units::Length;
use crate::import::model::block::{Block, MM, others};

/// How near a curve must come to a side to be on it.
const ON: f64 = 0.1 * MM;

/// A hole that is wider than this is sawn out.
const WIDEST_BIT: f64 = 80.0 * MM;

/// A curve may stop short of the faces by this share of the part, where its edges are eased.
const EASED: f64 = 0.35;

/// The features that a curve makes, if it is of a known kind.
pub fn features(curve: &Curve, laid: &Laid) -> Vec<Feature> {
    match (curve.is_hollow, curve.is_whole()) {
        (true, true) => Vec::from_iter(hole(curve, laid)),
        _ if !runs_through(curve, laid) => Vec::new(),
        (true, false) => Vec::from_iter(arc(curve, laid)),
        (false, _) => crown(curve, laid).map_or_else(|| round_corners(curve, laid), |it| vec![it]),
    }
}

/// Whether it is what a router's bit leaves in a corner, or at the end of a slot.
pub fn is_fillet(curve: &Curve) -> bool {
    curve.is_hollow && [FRAC_PI_2, PI].iter().any(|sweep| (curve.sweep - sweep).abs() < 0.02)
}

fn runs_through(curve: &Curve, laid: &Laid) -> bool {
    let [from, to] = curve.bounds.map(|corner| corner[curve.axis]);
    to - from >= (1.0 - EASED) * laid.size[curve.axis]
}

fn position(side: Side, laid: &Laid) -> f64 {
    if side.is_high() { laid.size[side.axis()] } else { 0.0 }
}

fn whole(laid: &Laid) -> Block {
    Block::of_size(laid.size.map(Length::nearest))
}

fn worked(form: Form, Block { low, high }: Block) -> Feature {
    Feature::Working(Working { form, low, high })
}

/// The box that lies so deep in one side of `block`.
fn deep(block: Block, side: Side, depth: f64) -> Block {
    block.with_limit(side.opposite(), block.limit(side) - Length::nearest(depth * side.sign()))
}

fn hole(curve: &Curve, laid: &Laid) -> Option<Feature> {
    let &Curve { axis, centre, radius, .. } = curve;
    let has_room = |across: usize| radius < centre[across].min(laid.size[across] - centre[across]);
    let is_open = |side: Side| {
        let walls = iproduct!(others(axis), [false, true]).map(|(across, high)| {
            let wall = Side::new(across, high);
            Plane::square(wall, centre[across] + wall.sign() * radius / 2.0)
        });
        let middle = (curve.bounds[0][axis] + curve.bounds[1][axis]) / 2.0;
        let shaft: Vec<_> = walls.chain([Plane::square(side.opposite(), middle)]).collect();
        let gap = (curve.bounds[usize::from(side.is_high())][axis] - position(side, laid)).abs();
        gap < ON || laid.surface.is_clear_of(&shaft)
    };

    let open = [false, true].map(|high| is_open(Side::new(axis, high)));
    let (into, depth) = match open {
        _ if !others(axis).into_iter().all(has_room) => return None,
        [true, true] => (Side::new(axis, true), laid.size[axis]),
        [true, false] => (Side::new(axis, false), curve.bounds[1][axis]),
        [false, true] => (Side::new(axis, true), laid.size[axis] - curve.bounds[0][axis]),
        [false, false] => return None,
    };

    if 2.0 * radius > WIDEST_BIT && open == [true; 2] && axis == 2 {
        let square = Block::around([-radius, radius].map(|by| centre.map(|at| at + by)));
        let form = Form::Cutout { through: axis, radius: Length::nearest(radius) };
        return Some(worked(form, square.with_span(axis, &whole(laid))));
    }
    let mut mouth = centre;
    mouth[axis] = position(into, laid);
    let [diameter, depth] = [2.0 * radius, depth].map(Length::nearest);
    Some(Feature::Hole(Hole { into, centre: mouth.map(Length::nearest), diameter, depth }))
}

/// The sides that an arc about the curve's axis can be in, each with the axis of its chord.
fn arched_sides(curve: &Curve) -> impl Iterator<Item = (Side, usize)> {
    let through = curve.axis;
    let sides = Side::ALL.into_iter().filter(move |side| others(side.axis())[1] == through);
    sides.map(|side| (side, others(side.axis())[0]))
}

fn arc(curve: &Curve, laid: &Laid) -> Option<Feature> {
    let is_on = |side: Side| {
        curve.ends.iter().all(|end| (end[side.axis()] - position(side, laid)).abs() < ON)
    };
    let (side, along) = arched_sides(curve).find(|&(side, _)| is_on(side))?;
    let sunk = (position(side, laid) - curve.centre[side.axis()]) * side.sign();
    let chord = Block::around(curve.ends);
    let rise = (curve.radius + sunk).min(chord.size()[along].to_nm() / 2.0);

    let block = deep(whole(laid).with_span(along, &chord), side, rise);
    (curve.sweep < PI + 0.02).then(|| worked(Form::Arc { side, through: curve.axis }, block))
}

fn crown(curve: &Curve, laid: &Laid) -> Option<Feature> {
    let [first, last] = curve.ends;
    let is_crowned = |&(side, along): &(Side, usize)| {
        let top = curve.centre[side.axis()] + side.sign() * curve.radius;
        (top - position(side, laid)).abs() < 5.0 * ON
            && (first[side.axis()] - last[side.axis()]).abs() < ON
            && (first[along] - last[along]).abs() > laid.size[along] - ON
    };

    let (side, _) = arched_sides(curve).find(is_crowned).filter(|_| curve.sweep < PI - 0.02)?;
    let rise = (position(side, laid) - first[side.axis()]).abs();
    let block = deep(whole(laid), side, rise);
    (rise < laid.size[side.axis()] - ON)
        .then(|| worked(Form::Crown { side, through: curve.axis }, block))
}

fn round_corners(curve: &Curve, laid: &Laid) -> Vec<Feature> {
    let touches = |side: &Side| {
        let reach = curve.bounds[usize::from(side.is_high())][side.axis()];
        let tangent = curve.centre[side.axis()] + side.sign() * curve.radius;
        let near = ON + curve.radius / 100.0;
        curve.axis == 2
            && [reach, tangent].iter().all(|at| (at - position(*side, laid)).abs() < near)
    };

    let [ends, edges] =
        [&Side::ALL[..2], &Side::ALL[2..4]].map(|sides| sides.iter().copied().filter(touches));
    let radius = curve.radius.min(laid.size[0].min(laid.size[1]));
    let corner = |(end, edge): (Side, Side)| {
        worked(Form::round([end, edge]), deep(deep(whole(laid), end, radius), edge, radius))
    };
    iproduct!(ends, edges).map(corner).collect()
}
