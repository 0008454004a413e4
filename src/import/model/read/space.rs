//! Vectors, boxes and placements in floating point.

use std::array::from_fn;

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
