//! Convex solids, cut by planes.

use smallvec::SmallVec;

use super::{Side, Size};

pub type Point = [f64; 3];

pub fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub fn cross(a: Point, b: Point) -> Point {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/// `from`, moved by `times` the vector `by`.
pub fn step(from: Point, by: Point, times: f64) -> Point {
    std::array::from_fn(|axis| from[axis] + times * by[axis])
}

/// The low and high corners of the box around some points.
pub fn bounds(points: impl IntoIterator<Item = Point>) -> [Point; 2] {
    points.into_iter().fold([[f64::MAX; 3], [f64::MIN; 3]], |[low, high], at| {
        [std::array::from_fn(|i| low[i].min(at[i])), std::array::from_fn(|i| high[i].max(at[i]))]
    })
}

fn mean(points: &[Point]) -> Point {
    points.iter().fold([0.0; 3], |sum, &point| step(sum, point, 1.0 / points.len() as f64))
}

/// The half of space where `normal · p <= offset`. The normal is a unit vector.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plane {
    pub normal: Point,
    pub offset: f64,
}

impl Plane {
    /// The plane through `point` that faces along `outward`, which may have any length.
    pub fn through(point: Point, outward: Point) -> Self {
        let length = dot(outward, outward).sqrt();
        let normal = outward.map(|along| along / length);
        Self { normal, offset: dot(normal, point) }
    }

    /// The plane of a box's `side`, at coordinate `at`.
    pub fn square(side: Side, at: f64) -> Self {
        let mut normal = [0.0; 3];
        normal[side.axis()] = side.sign();
        Self { normal, offset: at * side.sign() }
    }

    /// How far outside `point` lies.
    pub fn height(&self, point: Point) -> f64 {
        dot(self.normal, point) - self.offset
    }

    /// The other half of space.
    pub fn flipped(&self) -> Self {
        Self { normal: self.normal.map(|along| -along), offset: -self.offset }
    }

    /// The plane moved outward by `distance`.
    pub fn raised(&self, distance: f64) -> Self {
        Self { normal: self.normal, offset: self.offset + distance }
    }

    pub fn moved(&self, by: Point) -> Self {
        self.raised(dot(self.normal, by))
    }
}

/// A corner, with a bit set for each face that meets there.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Corner {
    at: Point,
    faces: u128,
}

/// A convex solid of fewer than 128 faces.
#[derive(Clone, Debug, PartialEq)]
pub struct Solid {
    corners: SmallVec<[Corner; 8]>,
}

impl Solid {
    /// A corner this near to a plane is on it.
    pub const ON_PLANE: f64 = 50.0;

    /// A box with one corner at the origin.
    pub fn block(size: Size) -> Self {
        Self::between([0.0; 3], size.map(|length| length.to_nm()))
    }

    /// The box between two corners.
    pub fn between(low: Point, high: Point) -> Self {
        let corner = |index: usize| {
            let is_high = |axis: usize| index >> axis & 1 == 1;
            Corner {
                at: std::array::from_fn(|axis| if is_high(axis) { high[axis] } else { low[axis] }),
                faces: (0..3).map(|axis| 1 << Side::new(axis, is_high(axis)) as usize).sum(),
            }
        };
        Self { corners: (0..8).map(corner).collect() }
    }

    pub fn corners(&self) -> impl ExactSizeIterator<Item = Point> + Clone + '_ {
        self.corners.iter().map(|corner| corner.at)
    }

    /// The corners of each face, in no particular order.
    pub fn faces(&self) -> Vec<Vec<Point>> {
        let on = |face: u32| self.corners.iter().filter(move |c| c.faces >> face & 1 == 1);
        let faces = (0..u128::BITS).map(|face| on(face).map(|c| c.at).collect::<Vec<_>>());
        faces.filter(|corners| corners.len() >= 3).collect()
    }

    /// The corners of each face, anticlockwise as seen from outside.
    pub fn polygons(&self) -> Vec<Vec<Point>> {
        let inside = mean(&self.corners().collect::<Vec<_>>());
        let ordered = |mut corners: Vec<Point>| {
            let centre = mean(&corners);
            let first = step(corners[0], centre, -1.0);
            let normals = corners.iter().map(|&at| cross(first, step(at, centre, -1.0)));
            let normal = normals.max_by(|a, b| dot(*a, *a).total_cmp(&dot(*b, *b)))?;
            let outward = dot(normal, step(centre, inside, -1.0)).signum();
            let second = cross(normal, first).map(|it| it * outward / dot(normal, normal).sqrt());
            let bearing = |at: &Point| {
                let spoke = step(*at, centre, -1.0);
                libm::atan2(dot(spoke, second), dot(spoke, first))
            };
            corners.sort_by(|a, b| bearing(a).total_cmp(&bearing(b)));
            Some(corners)
        };
        self.faces().into_iter().filter_map(ordered).collect()
    }

    /// The least and greatest of `direction · p`.
    pub fn reach(&self, direction: Point) -> (f64, f64) {
        let along = self.corners().map(|corner| dot(corner, direction));
        along.fold((f64::MAX, f64::MIN), |(low, high), at| (low.min(at), high.max(at)))
    }

    /// The low and high corners of the bounding box.
    pub fn bounds(&self) -> (Point, Point) {
        let (mut low, mut high) = ([f64::MAX; 3], [f64::MIN; 3]);
        for corner in self.corners() {
            for axis in 0..3 {
                low[axis] = low[axis].min(corner[axis]);
                high[axis] = high[axis].max(corner[axis]);
            }
        }
        (low, high)
    }

    /// The solid with each corner moved by `motion`, which must keep planes flat.
    pub fn mapped(&self, motion: impl Fn(Point) -> Point) -> Self {
        let moved = self.corners.iter().map(|c| Corner { at: motion(c.at), faces: c.faces });
        Self { corners: moved.collect() }
    }

    /// What lies inside `plane`, if anything does.
    pub fn clipped(&self, plane: &Plane) -> Option<Self> {
        let heights: SmallVec<[f64; 16]> = self.corners().map(|at| plane.height(at)).collect();
        if heights.iter().all(|&height| height >= -Self::ON_PLANE) {
            return None;
        }
        if heights.iter().all(|&height| height <= Self::ON_PLANE) {
            return Some(self.clone());
        }

        let in_use = self.corners.iter().fold(0, |faces, corner| faces | corner.faces);
        let new_face = 1u128 << u128::trailing_ones(in_use).min(u128::BITS - 1);
        let square_to = (0..3).find(|&axis| plane.normal[axis].abs() == 1.0);

        let mut corners = SmallVec::new();
        for (inner, &depth) in self.corners.iter().zip(&heights) {
            if depth > Self::ON_PLANE {
                continue;
            }
            if depth >= -Self::ON_PLANE {
                corners.push(Corner { at: inner.at, faces: inner.faces | new_face });
                continue;
            }

            corners.push(*inner);
            for (outer, &height) in self.corners.iter().zip(&heights) {
                let edge = inner.faces & outer.faces;
                if height > Self::ON_PLANE && edge.count_ones() >= 2 {
                    let share = depth / (depth - height);
                    let mut at: Point =
                        std::array::from_fn(|i| inner.at[i] + share * (outer.at[i] - inner.at[i]));
                    // Square cuts stay exact.
                    if let Some(axis) = square_to {
                        at[axis] = plane.offset * plane.normal[axis];
                    }
                    corners.push(Corner { at, faces: edge | new_face });
                }
            }
        }

        Some(Self { corners })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::units::Length;

    #[test]
    fn a_cube_cut_through_two_edges_is_a_wedge() {
        let cube = Solid::block([Length::MM; 3]);
        let wedge = cube.clipped(&Plane::through([1e6, 0.0, 0.0], [1.0, 1.0, 0.0])).unwrap();
        assert_eq!((wedge.corners().len(), wedge.faces().len()), (6, 5));
        assert_eq!(cube.clipped(&Plane::square(Side::End, 0.0)), None);
    }
}
