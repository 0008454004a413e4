//! The verifier's own solids. The search clips with other code, so that a fault shows as a
//! disagreement.

use smallvec::SmallVec;

use crate::base::geometry::{Axis, Plane, Point, Side, Size, dot};
use crate::base::units::Length;

/// The corners of a flat convex face, in order around it.
pub type Polygon = SmallVec<[Point; 4]>;

/// A corner within a micrometre of a plane is on it.
const ON_PLANE: f64 = 1000.0;

/// A convex piece of wood, in nanometres, in the frame of the stock that it came from.
#[derive(Clone, Debug, PartialEq)]
pub struct Body {
    low: Point,
    high: Point,
    /// Empty for a plain block, which most pieces are.
    faces: Vec<Polygon>,
}

impl Body {
    /// A block with one corner at the origin.
    pub fn block(size: Size) -> Self {
        Self { low: [0.0; 3], high: size.map(Length::to_nm), faces: Vec::new() }
    }

    /// Whether every face is square to an axis.
    pub fn is_block(&self) -> bool {
        self.faces.is_empty()
    }

    /// The low and high corners of the bounding box.
    pub fn bounds(&self) -> (Point, Point) {
        (self.low, self.high)
    }

    /// The sides of the bounding box.
    pub fn extent(&self) -> Point {
        std::array::from_fn(|axis| self.high[axis] - self.low[axis])
    }

    /// [`Self::extent`], to the nanometre.
    pub fn size(&self) -> Size {
        self.extent().map(Length::nearest)
    }

    /// The middle of the bounding box.
    pub fn centre(&self) -> Point {
        std::array::from_fn(|axis| self.low[axis].midpoint(self.high[axis]))
    }

    /// The coordinate of the farthest point on `side`.
    pub fn limit(&self, side: Side) -> f64 {
        if side.is_high() { self.high[side.axis()] } else { self.low[side.axis()] }
    }

    pub fn corners(&self) -> SmallVec<[Point; 8]> {
        if self.is_block() {
            let corner = |index: usize| {
                std::array::from_fn(|axis| self.limit(Side::new(axis, index >> axis & 1 == 1)))
            };
            return (0..8).map(corner).collect();
        }

        let mut corners = SmallVec::new();
        for corner in self.faces.iter().flatten() {
            if !corners.contains(corner) {
                corners.push(*corner);
            }
        }
        corners
    }

    pub fn faces(&self) -> Vec<Polygon> {
        if !self.is_block() {
            return self.faces.clone();
        }

        let face = |side: Side| {
            let corner = |(first, second): (bool, bool)| {
                let mut at = [self.limit(side); 3];
                for (step, high) in [(1, first), (2, second)] {
                    let axis = (side.axis() + step) % 3;
                    at[axis] = self.limit(Side::new(axis, high));
                }
                at
            };
            [(false, false), (true, false), (true, true), (false, true)].map(corner).into()
        };
        Side::ALL.map(face).into()
    }

    /// The silhouette on the plane of two axes, anticlockwise: `[0, 1]` is the view of the face
    /// and `[0, 2]` of the edge.
    pub fn outline(&self, axes: [Axis; 2]) -> Vec<[f64; 2]> {
        hull(self.corners().iter().map(|corner| axes.map(|axis| corner[axis])).collect())
    }

    /// The least and the greatest height of any point above `plane`.
    pub fn heights(&self, plane: &Plane) -> (f64, f64) {
        if self.is_block() {
            let middle = plane.height(self.centre());
            let reach = dot(plane.normal.map(f64::abs), self.extent()) / 2.0;
            return (middle - reach, middle + reach);
        }
        let heights = self.faces.iter().flatten().map(|&corner| plane.height(corner));
        heights.fold((f64::MAX, f64::MIN), |(low, high), at| (low.min(at), high.max(at)))
    }

    /// What lies inside `plane`, if anything does.
    pub fn inside(&self, plane: &Plane) -> Option<Self> {
        let (lowest, highest) = self.heights(plane);
        if lowest >= -ON_PLANE {
            return None;
        }
        if highest <= ON_PLANE {
            return Some(self.clone());
        }

        let square_to = (0..3).find(|&axis| plane.normal[axis].abs() == 1.0);
        if let Some(axis) = square_to.filter(|_| self.is_block()) {
            let mut block = self.clone();
            let moved = if plane.normal[axis] > 0.0 { &mut block.high } else { &mut block.low };
            moved[axis] = plane.offset * plane.normal[axis];
            return Some(block);
        }

        let (mut faces, section) = self.divided(plane);
        faces.push(section);
        Some(Self::bounded_by(faces))
    }

    /// The polygon where `plane` passes through.
    pub fn section(&self, plane: &Plane) -> Polygon {
        self.divided(plane).1
    }

    /// What is inside `plane` of each face, and the section.
    fn divided(&self, plane: &Plane) -> (Vec<Polygon>, Polygon) {
        let mut faces = self.faces();
        let mut section = Polygon::new();
        faces.retain_mut(|face| {
            let mut kept = Polygon::new();
            let mut has_inside = false;
            let mut on_plane = |corner: Point| {
                if !section.contains(&corner) {
                    section.push(corner);
                }
                corner
            };
            for (index, &here) in face.iter().enumerate() {
                let next = face[(index + 1) % face.len()];
                let height = plane.height(here);
                let next_height = plane.height(next);

                if height < -ON_PLANE {
                    has_inside = true;
                    kept.push(here);
                } else if height <= ON_PLANE {
                    kept.push(on_plane(here));
                }

                // Always from the inside out, so that both faces on an edge get the same bits.
                if height < -ON_PLANE && next_height > ON_PLANE {
                    kept.push(on_plane(crossing(here, next, plane)));
                } else if next_height < -ON_PLANE && height > ON_PLANE {
                    kept.push(on_plane(crossing(next, here, plane)));
                }
            }
            *face = kept;
            has_inside
        });

        put_in_order(&mut section, plane.normal);
        (faces, section)
    }

    fn bounded_by(faces: Vec<Polygon>) -> Self {
        let mut low = [f64::MAX; 3];
        let mut high = [f64::MIN; 3];
        for corner in faces.iter().flatten() {
            for axis in 0..3 {
                low[axis] = low[axis].min(corner[axis]);
                high[axis] = high[axis].max(corner[axis]);
            }
        }

        let is_square = |face: &Polygon| {
            (0..3).any(|axis| face.iter().all(|corner| (corner[axis] - face[0][axis]).abs() < 0.01))
        };
        let faces = if faces.iter().all(is_square) { Vec::new() } else { faces };
        Self { low, high, faces }
    }
}

fn crossing(inside: Point, outside: Point, plane: &Plane) -> Point {
    let share = plane.height(inside) / (plane.height(inside) - plane.height(outside));
    std::array::from_fn(|axis| inside[axis] + share * (outside[axis] - inside[axis]))
}

/// Sorts the corners of a convex face by their bearing from its middle.
fn put_in_order(corners: &mut Polygon, normal: Point) {
    let facing = (0..3).max_by(|&a, &b| normal[a].abs().total_cmp(&normal[b].abs())).unwrap_or(0);
    let [across, up] = [1, 2].map(|step| (facing + step) % 3);
    let middle = |axis: Axis| corners.iter().map(|at| at[axis]).sum::<f64>() / corners.len() as f64;
    let x = middle(across);
    let y = middle(up);
    let bearing = |at: &Point| libm::atan2(at[up] - y, at[across] - x);
    corners.sort_by(|a, b| bearing(a).total_cmp(&bearing(b)));
}

/// The convex hull, by Andrew's monotone chain.
fn hull(mut points: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    for point in &mut points {
        *point = point.map(f64::round);
    }

    points.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    points.dedup();
    let chain = |points: &mut dyn Iterator<Item = &[f64; 2]>| {
        let mut chain: Vec<[f64; 2]> = Vec::new();
        for &c in points {
            while let [.., a, b] = chain[..]
                && (b[0] - a[0]) * (c[1] - a[1]) <= (b[1] - a[1]) * (c[0] - a[0])
            {
                chain.pop();
            }
            chain.push(c);
        }
        chain.pop();
        chain
    };
    [chain(&mut points.iter()), chain(&mut points.iter().rev())].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cube() -> Body {
        Body::block([Length::MM; 3])
    }

    #[test]
    fn a_cube_cut_through_two_edges_is_a_wedge() {
        let wedge = cube().inside(&Plane::through([1e6, 0.0, 0.0], [1.0, 1.0, 0.0])).unwrap();
        assert_eq!((wedge.corners().len(), wedge.faces().len()), (6, 5));
        assert_eq!(wedge.outline([0, 1]), [[0.0, 0.0], [1e6, 0.0], [0.0, 1e6]]);
    }

    #[test]
    fn a_cube_has_a_hexagon_through_its_middle() {
        let plane = Plane::through([5e5; 3], [1.0; 3]);
        assert_eq!(cube().section(&plane).len(), 6);
        assert_eq!(cube().inside(&plane).unwrap().corners().len(), 10);
    }

    #[test]
    fn a_piece_that_loses_its_miter_is_a_block_again() {
        let mitered = cube().inside(&Plane::through([1e6, 0.0, 0.0], [2.0, 1.0, 0.0])).unwrap();
        assert!(!mitered.is_block());
        assert!(mitered.inside(&Plane::square(Side::End, 4e5)).unwrap().is_block());
        assert_eq!(mitered.inside(&Plane::square(Side::End, 0.0)), None);
    }
}
