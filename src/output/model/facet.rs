//! Flat convex polygons in space, and what is left of one outside a convex solid.

use itertools::Itertools;

pub use crate::base::geometry::bounds;
use crate::base::geometry::{Plane, Point, Solid, cross, dot, step};
use crate::design::placement::Frame;

/// A corner this many nanometres from a plane is on it.
const ON_PLANE: f64 = 500.0;

#[derive(Clone, Debug)]
pub struct Facet {
    /// Anticlockwise, as seen from where the normal points.
    pub corners: Vec<Point>,
    pub normal: Point,
}

/// Which way a facet must look for a solid to take it, when it lies in a face of that solid.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flush {
    Outward,
    EitherWay,
    Never,
}

/// The least and the greatest of `direction · p`.
pub fn reach(points: impl IntoIterator<Item = Point>, direction: Point) -> [f64; 2] {
    let along = points.into_iter().map(|at| dot(at, direction));
    along.fold([f64::MAX, f64::MIN], |[low, high], at| [low.min(at), high.max(at)])
}

pub fn mean(points: impl IntoIterator<Item = Point>) -> Point {
    let (sum, count) = points
        .into_iter()
        .fold(([0.0; 3], 0.0), |(sum, count), at| (step(sum, at, 1.0), count + 1.0));
    sum.map(|along| along / f64::max(count, 1.0))
}

pub fn magnitude(vector: Point) -> f64 {
    dot(vector, vector).sqrt()
}

pub fn reversed(vector: Point) -> Point {
    vector.map(|along| -along)
}

/// Square to a polygon, and as long as its area.
fn area_vector(corners: &[Point]) -> Point {
    let spokes = corners.iter().map(|&at| step(at, corners[0], -1.0));
    spokes.tuple_windows().fold([0.0; 3], |sum, (a, b)| step(sum, cross(a, b), 0.5))
}

impl Facet {
    /// The faces of a solid, looking outward.
    pub fn all_of(solid: &Solid) -> Vec<Self> {
        let facets = solid.polygons().into_iter().filter_map(|corners| {
            let area = area_vector(&corners);
            let normal = Plane::through([0.0; 3], area).normal;
            (magnitude(area) > ON_PLANE * ON_PLANE).then_some(Self { corners, normal })
        });
        facets.collect()
    }

    pub fn plane(&self) -> Plane {
        Plane { normal: self.normal, offset: dot(self.normal, self.corners[0]) }
    }

    pub fn area(&self) -> f64 {
        magnitude(area_vector(&self.corners))
    }

    pub fn sides(&self) -> impl Iterator<Item = [Point; 2]> + '_ {
        self.corners.iter().circular_tuple_windows().map(|(&from, &to)| [from, to])
    }

    pub fn flipped(mut self) -> Self {
        self.corners.reverse();
        Self { normal: reversed(self.normal), ..self }
    }

    pub fn moved(&self, frame: &Frame) -> Self {
        let corners = self.corners.iter().map(|&at| frame.point(at)).collect();
        Self { corners, normal: frame.direction(self.normal) }
    }

    /// The walls of the tube that it sweeps along `direction`, which it must look towards.
    pub fn walls(&self, direction: Point) -> impl Iterator<Item = Plane> + '_ {
        self.sides().filter_map(move |[from, to]| {
            let outward = cross(step(to, from, -1.0), direction);
            (magnitude(outward) > ON_PLANE).then(|| Plane::through(from, outward))
        })
    }

    /// What lies inside `plane`. A facet that lies in the plane is not inside it.
    pub fn inside(self, plane: &Plane) -> Option<Self> {
        let [low, high] = self.heights(plane);
        if low >= -ON_PLANE {
            return None;
        }
        if high <= ON_PLANE {
            return Some(self);
        }

        let mut corners = Vec::new();
        for [from, to] in self.sides() {
            let [here, there] = [from, to].map(|at| plane.height(at));
            if here <= ON_PLANE {
                corners.push(from);
            }
            if here.min(there) < -ON_PLANE && here.max(there) > ON_PLANE {
                corners.push(step(from, step(to, from, -1.0), here / (here - there)));
            }
        }
        Some(Self { corners, ..self })
    }

    fn heights(&self, plane: &Plane) -> [f64; 2] {
        reach(self.corners.iter().copied(), plane.normal).map(|at| at - plane.offset)
    }

    fn lies_in(&self, plane: &Plane) -> bool {
        self.corners.iter().all(|&at| plane.height(at).abs() <= ON_PLANE)
    }

    /// What lies in the convex solid that `planes` bound.
    pub fn within(&self, planes: &[Plane], flush: Flush) -> Option<Self> {
        if planes.iter().any(|plane| self.heights(plane)[0] > ON_PLANE) {
            return None;
        }
        planes.iter().try_fold(self.clone(), |facet, plane| {
            if !self.lies_in(plane) {
                return facet.inside(plane);
            }
            let is_outward = dot(self.normal, plane.normal) > 0.0;
            (flush == Flush::EitherWay || flush == Flush::Outward && is_outward).then_some(facet)
        })
    }

    /// What lies outside that solid, in convex pieces.
    pub fn without(self, planes: &[Plane], flush: Flush) -> Vec<Self> {
        let Some(common) = self.within(planes, flush) else { return vec![self] };

        // A plane that passes by the common part would only make more pieces.
        let borders = planes
            .iter()
            .filter(|plane| !common.lies_in(plane) && common.heights(plane)[1] >= -2.0 * ON_PLANE);
        let mut outside = Vec::new();
        let mut rest = Some(self);
        for plane in borders {
            let Some(facet) = rest else { break };
            outside.extend(facet.clone().inside(&plane.flipped()));
            rest = facet.inside(plane);
        }
        outside
    }
}
