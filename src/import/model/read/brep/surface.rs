//! The surfaces that faces lie on. A place on one is `[u, v]`, and u crossed with v is its normal.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::curve::Curve;
use super::divide::{knots_between, quarters};
use super::spline::Patch;
use crate::import::model::read::polygon::Flat;
use crate::import::model::read::space::{Point, Transform, cross, distance, minus, step, unit};

/// In millimetres: a surface that is no wider than this has come to a point.
const POINTED: f64 = 2e-3;

#[derive(Clone, Debug)]
pub enum Surface {
    Plane,
    /// About the z of its frame. The radius grows by `slope` along it, and a cylinder has none.
    Cone {
        frame: Transform,
        radius: f64,
        slope: f64,
    },
    Sphere {
        frame: Transform,
        radius: f64,
    },
    Torus {
        frame: Transform,
        major: f64,
        minor: f64,
    },
    Extruded {
        curve: Curve,
        direction: Point,
    },
    /// The curve, turned about the z of the frame.
    Revolved {
        curve: Curve,
        frame: Transform,
    },
    Patch(Patch),
    Offset {
        basis: Box<Self>,
        distance: f64,
    },
    Unknown,
}

impl Surface {
    pub fn at(&self, [u, v]: Flat) -> Point {
        let around = |frame: &Transform, [x, y, z]: Point| {
            let (sin, cos) = libm::sincos(u);
            frame.point([x * cos - y * sin, x * sin + y * cos, z])
        };
        let tube =
            |major: f64, minor: f64| [major + minor * libm::cos(v), 0.0, minor * libm::sin(v)];

        match self {
            Self::Plane | Self::Unknown => [u, v, 0.0],
            Self::Cone { frame, radius, slope } => around(frame, [radius + v * slope, 0.0, v]),
            Self::Sphere { frame, radius } => around(frame, tube(0.0, *radius)),
            Self::Torus { frame, major, minor } => around(frame, tube(*major, *minor)),
            Self::Extruded { curve, direction } => step(curve.at(u), *direction, v),
            Self::Revolved { curve, frame } => around(frame, frame.local(curve.at(v))),
            Self::Patch(patch) => patch.at([u, v]),
            Self::Offset { basis, distance } => {
                let [along_u, along_v] = basis.slopes([u, v]);
                step(basis.at([u, v]), unit(cross(along_u, along_v)), *distance)
            }
        }
    }

    /// How a point moves for one unit of u, and of v.
    pub fn slopes(&self, at: Flat) -> [Point; 2] {
        [0, 1].map(|axis| {
            let [from, to] = self.range(axis).unwrap_or([0.0, 1.0]);
            let [before, after] = [-1e-6, 1e-6].map(|share| {
                let mut near = at;
                near[axis] = self.within(axis, at[axis] + share * (to - from));
                near
            });
            minus(self.at(after), self.at(before))
                .map(|change| change / (after[axis] - before[axis]))
        })
    }

    /// The work of finding one point.
    pub fn cost(&self) -> usize {
        match self {
            Self::Extruded { curve, .. } | Self::Revolved { curve, .. } => 3 + curve.cost(),
            Self::Patch(patch) => patch.cost(),
            Self::Offset { basis, .. } => 5 * basis.cost(),
            _ => 4,
        }
    }

    pub fn is_flat(&self) -> bool {
        match self {
            Self::Plane => true,
            Self::Patch(patch) => patch.is_flat,
            Self::Offset { basis, .. } => basis.is_flat(),
            _ => false,
        }
    }

    /// `None` where it has no ends and does not come round.
    pub fn range(&self, axis: usize) -> Option<[f64; 2]> {
        match (self, axis) {
            (Self::Extruded { curve, .. }, 0) | (Self::Revolved { curve, .. }, 1) => curve.range(),
            (Self::Sphere { .. }, 1) => Some([-FRAC_PI_2, FRAC_PI_2]),
            (Self::Patch(patch), _) => Some(patch.bases[axis].range()),
            (Self::Offset { basis, .. }, _) => basis.range(axis),
            _ => self.period(axis).map(|period| [0.0, period]),
        }
    }

    pub fn period(&self, axis: usize) -> Option<f64> {
        match (self, axis) {
            (Self::Cone { .. } | Self::Sphere { .. } | Self::Revolved { .. }, 0)
            | (Self::Torus { .. }, _) => Some(TAU),
            (Self::Extruded { curve, .. }, 0) | (Self::Revolved { curve, .. }, 1) => curve.period(),
            (Self::Patch(patch), _) if patch.is_closed[axis] => {
                self.range(axis).map(|[from, to]| to - from)
            }
            (Self::Offset { basis, .. }, _) => basis.period(axis),
            _ => None,
        }
    }

    /// `t`, held between the surface's ends if it has any.
    pub fn within(&self, axis: usize, t: f64) -> f64 {
        match (self.period(axis), self.range(axis)) {
            (None, Some([from, to])) => t.max(from).min(to),
            _ => t,
        }
    }

    /// Cuts between which it bends little and smoothly.
    pub fn breaks(&self, axis: usize, from: f64, to: f64) -> Vec<f64> {
        match (self, axis) {
            (Self::Extruded { curve, .. }, 0) | (Self::Revolved { curve, .. }, 1) => {
                curve.breaks(from, to)
            }
            (Self::Cone { .. } | Self::Extruded { .. }, 1) => vec![from, to],
            (Self::Patch(patch), _) => {
                knots_between(&patch.bases[axis].breaks(), patch.is_closed[axis], from, to)
            }
            (Self::Offset { basis, .. }, _) => basis.breaks(axis, from, to),
            _ => quarters(from, to),
        }
    }

    /// Whether moving along `axis` goes nowhere from here, as at the tip of a cone.
    pub fn is_pointed(&self, at: Flat, axis: usize) -> bool {
        let Some([from, to]) = self.range(axis) else { return false };
        let here = self.at(at);
        [0.2, 0.6].into_iter().all(|share| {
            let mut other = at;
            other[axis] = from + share * (to - from);
            distance(self.at(other), here) < POINTED
        })
    }

    /// The values of the other parameter at which the circles along `axis` shrink to a point.
    pub fn tips(&self, axis: usize) -> Vec<f64> {
        let ends = match self {
            Self::Cone { radius, slope, .. } if *slope != 0.0 => vec![-radius / slope],
            Self::Torus { major, minor, .. } if minor >= major => {
                let crossing = libm::acos(-major / minor);
                vec![-crossing, crossing]
            }
            Self::Revolved { curve: Curve::Line { origin, direction }, frame } => {
                let ([x, y, _], [dx, dy, _]) =
                    (frame.local(*origin), frame.local(step(frame.origin, *direction, 1.0)));
                vec![-(x * dx + y * dy) / (dx * dx + dy * dy)]
            }
            _ => self.range(1 - axis).map(Vec::from).unwrap_or_default(),
        };
        let start = self.range(axis).map_or(0.0, |[from, _]| from);
        let place = |end: f64| if axis == 0 { [start, end] } else { [end, start] };
        ends.into_iter().filter(|&end| self.is_pointed(place(end), axis)).collect()
    }
}
