//! Where a part is, and which way it is turned.

use crate::base::geometry::{Plane, Point, Side, Size, Turn, dot, step};
use crate::base::units::{Angle, Length};

/// A rigid motion from a part's own coordinates to the world's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    /// Where the part's x, y and z point.
    pub axes: [Point; 3],
    pub origin: Point,
}

impl Frame {
    pub const WORLD: Self =
        Self { axes: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]], origin: [0.0; 3] };

    /// Turns about x, then y, then z, and moves the origin to `at`.
    pub fn new(at: Size, turn: [Angle; 3]) -> Self {
        let turned = (0..3).fold(Self::WORLD, |so_far, axis| {
            // Quarter turns stay exact.
            let exact = |value: f64| if value.abs() < 1e-14 { 0.0 } else { value };
            let sin = exact(turn[axis].sin());
            let cos = exact(turn[axis].cos());
            let first = (axis + 1) % 3;
            let second = (axis + 2) % 3;
            let mut about = Self::WORLD;
            (about.axes[first][first], about.axes[first][second]) = (cos, sin);
            (about.axes[second][first], about.axes[second][second]) = (-sin, cos);
            so_far.within(&about)
        });
        Self { origin: at.map(Length::to_nm), ..turned }
    }

    /// Lays a box of `size` as `turn` says, with its lowest corner at the origin.
    pub fn laid(turn: Turn, size: Size) -> Self {
        Self {
            axes: Self::WORLD.axes.map(|axis| turn.direction(axis)),
            origin: turn.position([Length::ZERO; 3], size).map(Length::to_nm),
        }
    }

    /// This motion, and after it `outer`.
    pub fn within(&self, outer: &Self) -> Self {
        Self { axes: self.axes.map(|axis| outer.direction(axis)), origin: outer.point(self.origin) }
    }

    /// The frame whose origin is at `local` in this one.
    pub fn shifted(&self, local: Size) -> Self {
        Self { origin: self.point(local.map(Length::to_nm)), ..*self }
    }

    pub fn direction(&self, local: Point) -> Point {
        (0..3).fold([0.0; 3], |sum, axis| step(sum, self.axes[axis], local[axis]))
    }

    pub fn point(&self, local: Point) -> Point {
        step(self.origin, self.direction(local), 1.0)
    }

    pub fn plane(&self, local: &Plane) -> Plane {
        Plane { normal: self.direction(local.normal), offset: local.offset }.moved(self.origin)
    }

    /// Which way `side` looks.
    pub fn outward(&self, side: Side) -> Point {
        self.axes[side.axis()].map(|along| along * side.sign())
    }

    pub fn local_point(&self, world: Point) -> Point {
        let relative = step(world, self.origin, -1.0);
        self.axes.map(|axis| dot(axis, relative))
    }

    /// The plane in the part's coordinates, exactly square to any axis that it is all but square to.
    pub fn local_plane(&self, world: &Plane) -> Plane {
        let normal = self.axes.map(|axis| dot(axis, world.normal));
        let normal = normal.map(|along| if along.abs() < 1e-7 { 0.0 } else { along });
        Plane { offset: -world.height(self.origin), ..Plane::through([0.0; 3], normal) }
    }
}
