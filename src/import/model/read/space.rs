//! Vectors, boxes and placements in floating point.

use std::array::from_fn;
use std::f64::consts::PI;

pub use crate::base::geometry::{Point, cross, dot, step};

pub const AXES: [Point; 3] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

pub fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

pub fn times(a: Point, by: f64) -> Point {
    [a[0] * by, a[1] * by, a[2] * by]
}

pub fn length(a: Point) -> f64 {
    dot(a, a).sqrt()
}

pub fn distance(a: Point, b: Point) -> f64 {
    length(minus(a, b))
}

/// Of length 1, or zero if it has no direction.
pub fn unit(a: Point) -> Point {
    let length = length(a);
    if length > 0.0 { times(a, 1.0 / length) } else { [0.0; 3] }
}

/// Two directions square to `normal`, which make a right-handed set with it.
pub fn across(normal: Point) -> [Point; 2] {
    let normal = unit(normal);
    let other = if normal[0].abs() < 0.6 { AXES[0] } else { AXES[1] };
    let first = unit(step(other, normal, -dot(other, normal)));
    [first, cross(normal, first)]
}

/// The normal of a flat ring of points, as long as twice its area.
pub fn area_normal(ring: &[Point]) -> Point {
    ring.windows(2).fold([0.0; 3], |sum, pair| {
        step(sum, cross(minus(pair[0], ring[0]), minus(pair[1], ring[0])), 1.0)
    })
}

pub fn mean(points: &[Point]) -> Point {
    times(
        points.iter().fold([0.0; 3], |sum, &point| step(sum, point, 1.0)),
        1.0 / points.len() as f64,
    )
}

pub fn bounds(points: &[Point]) -> [Point; 2] {
    points.iter().fold([[f64::INFINITY; 3], [f64::NEG_INFINITY; 3]], |[low, high], point| {
        [from_fn(|axis| low[axis].min(point[axis])), from_fn(|axis| high[axis].max(point[axis]))]
    })
}

/// What a closed surface holds. It is negative if the surface is inside out.
pub fn volume(triangles: impl Iterator<Item = [Point; 3]>) -> f64 {
    let mut apex = None;
    let cones = triangles.map(|corners| {
        let apex = *apex.get_or_insert(corners[0]);
        let [a, b, c] = corners.map(|corner| minus(corner, apex));
        dot(a, cross(b, c))
    });
    cones.sum::<f64>() / 6.0
}

/// Whether a closed surface goes round the point, by the solid angle that it fills.
pub fn encloses(triangles: impl Iterator<Item = [Point; 3]>, point: Point) -> bool {
    let half_angles = triangles.map(|corners| {
        let [a, b, c] = corners.map(|corner| minus(corner, point));
        let [la, lb, lc] = [a, b, c].map(length);
        let below = la * lb * lc + dot(a, b) * lc + dot(b, c) * la + dot(c, a) * lb;
        libm::atan2(dot(a, cross(b, c)), below)
    });
    half_angles.sum::<f64>().abs() > PI
}

/// Where the three axes and the origin go. It may scale and mirror.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transform {
    pub axes: [Point; 3],
    pub origin: Point,
}

impl Transform {
    pub const SAME: Self = Self { axes: AXES, origin: [0.0; 3] };

    pub fn scaling(by: Point) -> Self {
        Self { axes: from_fn(|axis| times(AXES[axis], by[axis])), ..Self::SAME }
    }

    /// Scales, turns by the quaternion `[x, y, z, w]`, and moves.
    pub fn from_parts(scale: Point, [x, y, z, w]: [f64; 4], origin: Point) -> Self {
        let (about, norm) = ([x, y, z], x * x + y * y + z * z + w * w);
        let turned = |axis: Point| match norm {
            0.0 => axis,
            _ => step(axis, cross(about, step(cross(about, axis), axis, w)), 2.0 / norm),
        };
        Self { axes: from_fn(|axis| times(turned(AXES[axis]), scale[axis])), origin }
    }

    /// A right-handed frame whose z is `axis`, with its x as near to `toward` as may be.
    pub fn frame(origin: Point, axis: Point, toward: Point) -> Self {
        let z = unit(axis);
        let x = step(toward, z, -dot(toward, z));
        let x = if length(x) > 1e-9 { unit(x) } else { across(z)[0] };
        Self { axes: [x, cross(z, x), z], origin }
    }

    pub fn inverse(&self) -> Self {
        let [x, y, z] = self.axes;
        let rows =
            [cross(y, z), cross(z, x), cross(x, y)].map(|row| times(row, 1.0 / self.determinant()));
        let turn = Self { axes: from_fn(|axis| rows.map(|row| row[axis])), origin: [0.0; 3] };
        Self { origin: times(turn.direction(self.origin), -1.0), ..turn }
    }

    /// A point as measured in this frame, which must be square and unscaled.
    pub fn local(&self, point: Point) -> Point {
        self.axes.map(|axis| dot(minus(point, self.origin), axis))
    }

    pub fn direction(&self, [x, y, z]: Point) -> Point {
        step(step(times(self.axes[0], x), self.axes[1], y), self.axes[2], z)
    }

    pub fn point(&self, point: Point) -> Point {
        step(self.origin, self.direction(point), 1.0)
    }

    /// Does `inner` first, and then this.
    pub fn after(&self, inner: &Self) -> Self {
        Self { axes: inner.axes.map(|axis| self.direction(axis)), origin: self.point(inner.origin) }
    }

    /// Negative if it mirrors.
    pub fn determinant(&self) -> f64 {
        dot(self.axes[0], cross(self.axes[1], self.axes[2]))
    }
}
