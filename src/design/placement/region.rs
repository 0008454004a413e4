//! Convex regions of space, to intersect and subtract.

use smallvec::SmallVec;

use super::frame::Frame;
use crate::base::geometry::{Plane, Point, Shape, Side, Solid, cross, dot, step};

/// An overlap or a gap thinner than this, a fiftieth of a millimetre, is a touch.
pub const TOUCH: f64 = 20_000.0;

/// A convex solid that knows the planes of its faces.
#[derive(Clone, Debug)]
pub struct Region {
    planes: SmallVec<[Plane; 8]>,
    pub solid: Solid,
}

impl Region {
    /// The sawn blank, where `frame` puts it.
    pub fn of(shape: &Shape, frame: &Frame) -> Self {
        let at = |side: Side| if side.is_high() { shape.size[side.axis()].to_nm() } else { 0.0 };
        let sides = Side::ALL.into_iter().map(|side| Plane::square(side, at(side)));
        let planes = sides.chain(shape.slants.iter().copied());
        Self {
            planes: planes.map(|plane| frame.plane(&plane)).collect(),
            solid: shape.solid().mapped(|corner| frame.point(corner)),
        }
    }

    pub fn planes(&self) -> &[Plane] {
        &self.planes
    }

    /// The least and greatest height of the region over `plane`.
    pub fn heights(&self, plane: &Plane) -> (f64, f64) {
        let (low, high) = self.solid.reach(plane.normal);
        (low - plane.offset, high - plane.offset)
    }

    /// Whether a whole face lies on `plane`, and not just an edge or a corner.
    pub fn has_face(&self, plane: &Plane) -> bool {
        self.area(plane) > TOUCH * TOUCH
    }

    pub fn contains(&self, point: Point) -> bool {
        self.planes.iter().all(|plane| plane.height(point) <= TOUCH)
    }

    /// What lies inside `plane`, unless that only touches it.
    pub fn clipped(&self, plane: &Plane) -> Option<Self> {
        self.clone().inside([*plane])
    }

    /// What lies inside all of `planes`.
    pub fn inside(mut self, planes: impl IntoIterator<Item = Plane>) -> Option<Self> {
        for plane in planes {
            let (low, high) = self.heights(&plane);
            if low >= -TOUCH {
                return None;
            }
            if high > TOUCH {
                self.solid = self.solid.clipped(&plane)?;
                self.planes.push(plane);
            }
        }
        Some(self)
    }

    pub fn overlap(&self, other: &Self) -> Option<Self> {
        let thick = |region: &Self, plane: &Plane| region.heights(plane).0 < -TOUCH;
        if !other.planes.iter().all(|plane| thick(self, plane)) {
            return None;
        }
        let common = self.clone().inside(other.planes.iter().copied())?;
        common.planes.iter().all(|plane| thick(&common, plane)).then_some(common)
    }

    /// What lies outside `other`, in convex pieces.
    pub fn without(&self, other: &Self) -> Vec<Self> {
        if self.overlap(other).is_none() {
            return vec![self.clone()];
        }

        let mut outside = Vec::new();
        let mut rest = Some(self.clone());
        for plane in &other.planes {
            let Some(region) = rest else { break };
            outside.extend(region.clipped(&plane.flipped()));
            rest = region.inside([*plane]);
        }
        outside
    }

    /// What lies outside all of `others`, in convex pieces.
    pub fn without_all<'a>(&self, others: impl IntoIterator<Item = &'a Self>) -> Vec<Self> {
        others.into_iter().fold(vec![self.clone()], |left, other| {
            left.iter().flat_map(|region| region.without(other)).collect()
        })
    }

    /// The mean of the corners.
    pub fn middle(&self) -> Point {
        let share = 1.0 / self.solid.corners().len() as f64;
        self.solid.corners().fold([0.0; 3], |sum, corner| step(sum, corner, share))
    }

    pub fn volume(&self) -> f64 {
        let middle = self.middle();
        self.planes.iter().map(|plane| -plane.height(middle) * self.area(plane) / 3.0).sum()
    }

    /// The area of the face on `plane`.
    fn area(&self, plane: &Plane) -> f64 {
        let on_plane = |corner: &Point| plane.height(*corner).abs() <= Solid::ON_PLANE;
        let mut corners = self.solid.corners().filter(on_plane);
        let Some(first) = corners.next() else { return 0.0 };

        let mut spokes: SmallVec<[Point; 8]> = corners.map(|at| step(at, first, -1.0)).collect();
        // Seen from one corner of a convex face, the others lie within half a turn.
        let sweep = |a: Point, b: Point| dot(cross(a, b), plane.normal);

        for sorted in 1..spokes.len() {
            let later = spokes[sorted];
            let place = spokes[..sorted].iter().take_while(|&&a| sweep(a, later) > 0.0).count();
            spokes[place..=sorted].rotate_right(1);
        }

        spokes.windows(2).map(|pair| sweep(pair[0], pair[1]) / 2.0).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::units::{Angle, Length};

    #[test]
    fn what_is_inside_and_outside_a_turned_cube_adds_up() {
        let cube = Shape::block([Length::mm(10); 3]);
        let turned = Frame::new([Length::mm(3); 3], [10, 20, 30].map(Angle::degrees));
        let a = Region::of(&cube, &Frame::WORLD);
        let b = Region::of(&cube, &turned);
        let inside = a.overlap(&b).unwrap().volume();
        let outside: f64 = a.without(&b).iter().map(Region::volume).sum();
        assert!(inside > 1e20 && ((inside + outside) / 1e21 - 1.0).abs() < 1e-9);
    }
}
