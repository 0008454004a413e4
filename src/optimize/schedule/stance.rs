//! A cut as the saw sees it, once the piece is laid down in some pose.

use crate::base::geometry::{Axis, Plane, Point, Side, Solid, step};
use crate::base::units::{Angle, Length, Unit};
use crate::optimize::bag::mix;
use crate::plan::Pose;

/// Faces nearer than this, in nanometres, are in line.
pub const FLUSH: f64 = 500.0;

/// A cut that leans further from the measured side than this cosine allows is not measured from it.
const LEAST_FACING: f64 = 0.02;

/// A piece on the bench.
#[derive(Clone, Debug)]
pub struct Workpiece {
    pub solid: Solid,
    pub low: Point,
    pub high: Point,
}

#[derive(Clone, Copy, Debug)]
pub struct Stance {
    pub pose: Pose,
    pub along: Length,
    pub across: Length,
    pub depth: Length,
    pub miter: Angle,
    pub bevel: Angle,
    /// The distance to the face that the cut makes: on the table, and on top of the piece.
    pub line: [f64; 2],
    /// The length that a kerf of one takes along the fence.
    pub slope: f64,
    /// Whether the blank whose face this is lies on the measured side.
    pub measures_blank: bool,
    /// How much of the piece touches a crosscut fence, a rip fence, and a piece in front of it.
    pub edge_on_fence: Length,
    pub edge_on_guide: Length,
    pub edge_in_front: Length,
    pub is_flat_on_top: bool,
}

impl Workpiece {
    pub fn new(solid: Solid) -> Self {
        let (low, high) = solid.bounds();
        Self { solid, low, high }
    }

    pub fn extent(&self, axis: Axis) -> Length {
        Length::nearest(self.high[axis] - self.low[axis])
    }

    /// The coordinate of the farthest point on `side`.
    pub fn bound(&self, side: Side) -> f64 {
        if side.is_high() { self.high[side.axis()] } else { self.low[side.axis()] }
    }

    /// Equal for cuts whose stances are equal to the last bit. Where all is in whole nanometres and
    /// the cut is square, the arithmetic is exact, and so where the piece lies does not matter.
    pub fn key_with(&self, face: &Plane) -> u64 {
        let is_whole = |value: f64| value == value as i64 as f64;
        let is_exact = face.normal.into_iter().chain([face.offset]).all(is_whole)
            && self.solid.corners().flatten().all(is_whole);
        let origin = if is_exact { self.low } else { [0.0; 3] };
        let key = |point: Point| point.into_iter().fold(0, |key, at| mix(key, at.to_bits()));
        let corners = self.solid.corners().map(|at| key(step(at, origin, -1.0)));
        let shape = corners.fold(0, u64::wrapping_add);
        mix(mix(shape, key(face.normal)), face.height(origin).to_bits())
    }

    /// How far the farthest points on `side` spread along `axis`.
    fn spread(&self, side: Side, axis: Axis) -> Length {
        let bound = self.bound(side);
        let touching = self.solid.corners().filter(|at| (at[side.axis()] - bound).abs() < FLUSH);
        let widen = |(low, high): (f64, f64), at: Point| (low.min(at[axis]), high.max(at[axis]));
        let (low, high) = touching.fold((self.high[axis], self.low[axis]), widen);
        Length::nearest(high - low)
    }

    fn rests_on(&self, side: Side) -> bool {
        let bound = self.bound(side);
        self.solid.corners().filter(|at| (at[side.axis()] - bound).abs() < FLUSH).count() >= 3
    }

    /// How a cut that makes `face` looks in `pose`, if the piece can lie so.
    pub fn stance(&self, face: &Plane, pose: Pose) -> Option<Stance> {
        let forward = pose.from.opposite();
        let fence = pose.fence();
        let toward = |side: Side| face.normal[side.axis()] * side.sign();
        if toward(forward).abs() < LEAST_FACING || !self.rests_on(pose.up.opposite()) {
            return None;
        }

        let sideways = toward(fence) / toward(forward);
        let upward = toward(pose.up) / toward(forward);
        let angle = |tangent: f64| Angle::from_radians(libm::atan(tangent));

        let line_at = |level: Side| {
            let mut origin = [0.0; 3];
            for side in [pose.from, fence, level] {
                origin[side.axis()] = self.bound(side);
            }
            -face.height(origin) / toward(forward)
        };

        Some(Stance {
            pose,
            along: self.extent(forward.axis()),
            across: self.extent(fence.axis()),
            depth: self.extent(pose.up.axis()),
            miter: angle(sideways),
            bevel: angle(-upward / (1.0 + sideways * sideways).sqrt()),
            line: [line_at(pose.up.opposite()), line_at(pose.up)],
            slope: 1.0 / toward(forward).abs(),
            measures_blank: toward(forward) > 0.0,
            edge_on_fence: self.spread(fence, forward.axis()),
            edge_on_guide: self.spread(pose.from, fence.axis()),
            edge_in_front: self.spread(fence.opposite(), forward.axis()),
            is_flat_on_top: self.rests_on(pose.up),
        })
    }
}

/// The length to write for a distance: the round figure that it differs from only by the noise of
/// arithmetic, or else five decimals of an inch or four of a millimetre.
pub fn written(nanometres: f64, unit: Unit) -> Length {
    const NOISE: f64 = 8.0;
    let nearest = Length::nearest(nanometres);
    let round = [Length::INCH / 64, Length::MM / 1000, Length::INCH / 1000];
    let finest = if unit == Unit::Inch { Length::INCH / 100_000 } else { Length::MM / 10_000 };
    let mut figures = round.into_iter().map(|step| nearest.round_to(step));
    figures
        .find(|figure| (figure.to_nm() - nanometres).abs() <= NOISE)
        .unwrap_or_else(|| nearest.round_to(finest))
}
