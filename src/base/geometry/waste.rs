//! The wood that a working takes away, in convex pieces.

use std::f64::consts::{FRAC_PI_2, TAU};

use itertools::{Itertools, iproduct};

use super::working::third_axis;
use super::{Axis, Form, Plane, Point, Side, Size, Solid, Working, cross, dot, step};
use crate::base::units::{Angle, Length};

/// The straight stretches that stand in for an arc, for a quarter circle, and for a hole.
const ARC_FACETS: u32 = 12;
const CORNER_FACETS: u32 = 6;
const BORE_FACETS: u32 = 8;

/// A dovetail widens on each side by one part in so many of its length.
const DOVETAIL_SLOPE: f64 = 8.0;
/// A tail is as wide as so many pins, halfway along.
const PINS_TO_A_TAIL: f64 = 3.0;

/// A convex piece of space: what lies inside all of its planes.
pub type Hollow = Vec<Plane>;

/// A round hole, between the centres of its two ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bore {
    pub mouth: Point,
    pub floor: Point,
    pub diameter: f64,
}

/// The common pocket-hole jig.
pub struct PocketHole;

impl PocketHole {
    pub const ANGLE: Angle = Angle::degrees(15);
    /// 3/8 in.
    pub const BIT: Length = Length(Length::INCH.0 * 3 / 8);
    const PILOT: Length = Length::mm(4);

    /// How much of a screw stays in a part of this thickness.
    pub fn grip(thickness: Length) -> Length {
        thickness * 5 / 6
    }
}

fn direction(side: Side) -> Point {
    Plane::square(side, 0.0).normal
}

impl Bore {
    /// A prism that lies within the hole.
    pub fn hollow(&self) -> Hollow {
        let run = step(self.floor, self.mouth, -1.0);
        let floor = Plane::through(self.floor, run);
        let squarest = (0..3).min_by(|&a, &b| run[a].abs().total_cmp(&run[b].abs())).unwrap_or(0);
        let spoke = cross(floor.normal, direction(Side::new(squarest, true)));
        let first = spoke.map(|along| along / dot(spoke, spoke).sqrt());
        let second = cross(floor.normal, first);

        let facet = TAU / f64::from(BORE_FACETS);
        let apothem = self.diameter / 2.0 * libm::cos(facet / 2.0);
        let walls = (0..BORE_FACETS).map(|index| {
            let (sin, cos) = libm::sincos(facet * (f64::from(index) + 0.5));
            let outward = step(first.map(|along| along * cos), second, sin);
            Plane::through(step(self.mouth, outward, apothem), outward)
        });
        walls.chain([floor]).collect()
    }
}

impl Working {
    /// The convex solids that it takes from the box of a blank of `size`.
    pub fn removed(&self, size: Size) -> Vec<Solid> {
        let within = |hollow: &Hollow| {
            hollow.iter().try_fold(Solid::block(size), |solid, plane| solid.clipped(plane))
        };
        self.hollows().iter().filter_map(within).collect()
    }

    /// The space that it clears, some of which may lie outside the blank.
    pub fn hollows(&self) -> Vec<Hollow> {
        match self.form {
            Form::Mortise { .. } | Form::Groove { .. } | Form::Notch { .. } => vec![self.walls()],
            Form::Cutout { through, radius } => vec![self.rounded_box(through, radius.to_nm())],
            Form::Tenon { end } => self.shoulders(end),
            Form::Taper { side, foot } => vec![self.wedge(side, foot)],
            Form::Arc { side, through } => vec![self.segment(side, through)],
            Form::Crown { side, through } => self.outside(side, through, &self.arc(side, through)),
            Form::Round { corner } => self.round(corner),
            Form::Tails { end, across, count } => self.between_tails(end, across, count),
            Form::Pins { inside, end, count } => {
                self.sockets(inside, third_axis(end.axis(), inside.axis()), count)
            }
            Form::Fingers { across, count, is_outer, .. } => self.slots(across, count, is_outer),
            Form::Row { .. } | Form::Cup { .. } | Form::AngledHole { .. } | Form::Pocket { .. } => {
                self.bores().iter().map(Bore::hollow).collect()
            }
        }
    }

    /// Its round holes. A pocket hole has the pocket first, and then the way on for the screw.
    pub fn bores(&self) -> Vec<Bore> {
        let Some(diameter) = self.diameter().map(Length::to_nm) else { return Vec::new() };
        let into = self.form.side();
        let mouth = self.middle_of(into);
        let depth = self.extent(into.axis()).to_nm();
        let bore = |mouth, run| Bore { mouth, floor: step(mouth, run, depth), diameter };
        let leaning = |toward: Side, angle: Angle| {
            step(direction(into).map(|along| -along * angle.cos()), direction(toward), angle.sin())
        };

        match self.form {
            Form::Row { along, count, .. } => {
                let hole = |index: u32| {
                    let mut mouth = mouth;
                    let start = self.low[along] + self.pitch() * i64::from(index);
                    mouth[along] = start.to_nm() + diameter / 2.0;
                    bore(mouth, direction(into.opposite()))
                };
                (0..count).map(hole).collect()
            }
            Form::AngledHole { toward, angle, .. } => vec![bore(mouth, leaning(toward, angle))],
            Form::Pocket { toward, .. } => {
                let run = leaning(toward, Angle::degrees(90) - PocketHole::ANGLE);
                let exit = self.middle_of(toward);
                let seat = step(exit, run, -PocketHole::grip(self.extent(into.axis())).to_nm());
                let mouth = step(exit, run, -depth / 2.0 / PocketHole::ANGLE.sin());
                let pilot = Bore { mouth: seat, floor: exit, diameter: PocketHole::PILOT.to_nm() };
                vec![Bore { mouth, floor: seat, diameter }, pilot]
            }
            _ => vec![bore(mouth, direction(into.opposite()))],
        }
    }

    /// The middle of one side of its box.
    fn middle_of(&self, side: Side) -> Point {
        let mut middle: Point =
            std::array::from_fn(|axis| (self.low[axis] + self.high[axis]).to_nm() / 2.0);
        middle[side.axis()] = self.limit(side).to_nm();
        middle
    }

    fn wall(&self, side: Side) -> Plane {
        Plane::square(side, self.limit(side).to_nm())
    }

    fn walls(&self) -> Hollow {
        Side::ALL.map(|side| self.wall(side)).into()
    }

    fn walls_and(&self, planes: impl IntoIterator<Item = Plane>) -> Hollow {
        self.walls().into_iter().chain(planes).collect()
    }

    /// What comes off each side of a tenon: the cheeks first, and then what is left of the edges.
    fn shoulders(&self, end: Side) -> Vec<Hollow> {
        let mut left = vec![self.wall(end.opposite())];
        let around = Side::ALL.into_iter().rev().filter(|side| side.axis() != end.axis());
        let shoulder = |side: Side| {
            let hollow = left.iter().copied().chain([self.wall(side).flipped()]).collect();
            left.push(self.wall(side));
            hollow
        };
        around.map(shoulder).collect()
    }

    fn wedge(&self, side: Side, foot: Side) -> Hollow {
        let mut start = self.middle_of(side);
        start[foot.axis()] = self.limit(foot.opposite()).to_nm();
        let [run, fall] = [foot, side].map(|one| self.extent(one.axis()).to_nm());
        let inward = step(direction(side).map(|along| -along * run), direction(foot), -fall);
        self.walls_and([Plane::through(start, inward)])
    }

    /// The points of the arc whose chord is the length of the box and whose rise is its depth,
    /// each as a place along the chord and a height over it.
    fn arc(&self, side: Side, through: Axis) -> Vec<[f64; 2]> {
        let along = third_axis(side.axis(), through);
        let [half, rise] = [self.extent(along).to_nm() / 2.0, self.extent(side.axis()).to_nm()];
        let radius = (half * half + rise * rise) / (2.0 * rise);
        let reach = libm::atan2(half, radius - rise);

        let point = |index: u32| {
            let (sin, cos) =
                libm::sincos(reach * (f64::from(2 * index) / f64::from(ARC_FACETS) - 1.0));
            [self.low[along].to_nm() + half + radius * sin, rise - radius * (1.0 - cos)]
        };
        (0..=ARC_FACETS).map(point).collect()
    }

    /// The plane through two points of a curve that stands on the box's side `base`. It keeps
    /// what lies under the curve.
    fn under(&self, base: Side, along: Axis, [from, to]: [[f64; 2]; 2]) -> Plane {
        let mut point = step(self.middle_of(base), direction(base), -from[1]);
        point[along] = from[0];
        let mut outward = direction(base).map(|it| -it * (to[0] - from[0]));
        outward[along] = from[1] - to[1];
        Plane::through(point, outward)
    }

    fn segment(&self, side: Side, through: Axis) -> Hollow {
        let along = third_axis(side.axis(), through);
        let facets = self.arc(side, through).into_iter().tuple_windows();
        self.walls_and(facets.map(|(from, to)| self.under(side, along, [from, to])))
    }

    /// What lies between a curve, which stands on the floor of the box, and the box's `side`.
    fn outside(&self, side: Side, through: Axis, curve: &[[f64; 2]]) -> Vec<Hollow> {
        let along = third_axis(side.axis(), through);
        let strip = |(&from, &to): (&[f64; 2], &[f64; 2])| {
            self.walls_and([
                Plane::square(Side::new(along, false), from[0]),
                Plane::square(Side::new(along, true), to[0]),
                self.under(side.opposite(), along, [from, to]).flipped(),
            ])
        };
        curve.iter().tuple_windows().map(strip).collect()
    }

    fn round(&self, [end, edge]: [Side; 2]) -> Vec<Hollow> {
        let radius = self.extent(end.axis()).to_nm();
        let centre = self.limit(end.opposite()).to_nm();
        let point = |index: u32| {
            let (sin, cos) = libm::sincos(FRAC_PI_2 * f64::from(index) / f64::from(CORNER_FACETS));
            [centre + end.sign() * radius * sin, radius * cos]
        };

        let mut curve = (0..=CORNER_FACETS).map(point).collect_vec();
        if !end.is_high() {
            curve.reverse();
        }
        self.outside(edge, third_axis(end.axis(), edge.axis()), &curve)
    }

    fn rounded_box(&self, through: Axis, radius: f64) -> Hollow {
        let facets = if radius > 0.0 { CORNER_FACETS } else { 0 };
        let [ends, edges] =
            [1, 2].map(|later| [false, true].map(|high| Side::new((through + later) % 3, high)));
        let facet = FRAC_PI_2 / f64::from(CORNER_FACETS);

        self.walls_and(iproduct!(ends, edges, 0..facets).map(|(end, edge, index)| {
            let mut centre = self.middle_of(end);
            centre[edge.axis()] = self.limit(edge).to_nm();
            let centre = step(step(centre, direction(end), -radius), direction(edge), -radius);
            let (sin, cos) = libm::sincos(facet * (f64::from(index) + 0.5));
            let outward = step(direction(end).map(|along| along * cos), direction(edge), sin);
            Plane::through(step(centre, outward, radius * libm::cos(facet / 2.0)), outward)
        }))
    }

    /// Of a set of tails or pins: the width of a pin halfway along, and how much each of its sides
    /// flares from there.
    pub fn dovetail(&self) -> Option<[f64; 2]> {
        let (across, flaring, count) = match self.form {
            Form::Tails { end, across, count } => (across, end, count),
            Form::Pins { end, inside, count } => {
                (third_axis(end.axis(), inside.axis()), inside, count)
            }
            _ => return None,
        };
        let pin = self.extent(across).to_nm() / (1.0 + f64::from(count) * (1.0 + PINS_TO_A_TAIL));
        Some([pin, self.extent(flaring.axis()).to_nm() / 2.0 / DOVETAIL_SLOPE])
    }

    /// The two flanks of each tail, which is widest at the side `wide`.
    fn tails(&self, wide: Side, across: Axis, count: u32) -> Vec<[Plane; 2]> {
        let [pin, _] = self.dovetail().unwrap_or_default();
        let flank = |at: f64, is_high: bool| {
            let mut point = self.middle_of(Side::new(across, false));
            point[across] += at;
            let outward = direction(Side::new(across, is_high));
            Plane::through(point, step(outward, direction(wide), -1.0 / DOVETAIL_SLOPE))
        };
        let tail = |index: u32| {
            let start = pin * (1.0 + f64::from(index) * (1.0 + PINS_TO_A_TAIL));
            [flank(start, false), flank(start + pin * PINS_TO_A_TAIL, true)]
        };
        (0..count).map(tail).collect()
    }

    fn between_tails(&self, end: Side, across: Axis, count: u32) -> Vec<Hollow> {
        let tails = self.tails(end, across, count);
        let gap = |index: usize| {
            let before = index.checked_sub(1).map(|before| tails[before][1]);
            let after = tails.get(index).map(|after| after[0]);
            self.walls_and(before.into_iter().chain(after).map(|flank| flank.flipped()))
        };
        (0..=tails.len()).map(gap).collect()
    }

    fn sockets(&self, inside: Side, across: Axis, count: u32) -> Vec<Hollow> {
        let tails = self.tails(inside.opposite(), across, count);
        tails.into_iter().map(|flanks| self.walls_and(flanks)).collect()
    }

    /// Of a set of fingers, the width of each.
    pub fn finger(&self) -> Option<f64> {
        let Form::Fingers { across, count, .. } = self.form else { return None };
        Some(self.extent(across).to_nm() / (f64::from(count) * 2.0 - 1.0))
    }

    fn slots(&self, across: Axis, count: u32, is_outer: bool) -> Vec<Hollow> {
        let width = self.finger().unwrap_or_default();
        let wall = |band: u32, is_high: bool| {
            let at = self.low[across].to_nm() + width * f64::from(band + u32::from(is_high));
            Plane::square(Side::new(across, is_high), at)
        };
        let bands = (u32::from(is_outer)..2 * count - 1).step_by(2);
        bands.map(|band| self.walls_and([wall(band, false), wall(band, true)])).collect()
    }
}
