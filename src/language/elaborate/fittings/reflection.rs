//! Where placed parts go when they are mirrored.

use itertools::{Itertools, iproduct};

use super::{Answer, Axes, all_axes, table_over};
use crate::base::geometry::{Axis, Plane, Point, Size, dot, step};
use crate::base::units::Length;
use crate::design::placement::Frame;
use crate::design::{PartId, Table};
use crate::language::elaborate::declare::site::Placing;
use crate::language::elaborate::draft::Draft;

/// What a call of `mirror` says of places.
pub struct Mirror<'a> {
    /// The assemblies whose frame the rest is in.
    pub within: &'a [Placing],
    /// The axis that it reverses, and where on that it stands. Left out, in the middle of the parts.
    pub plane: Table<(Axis, Option<Length>)>,
    /// Where the lowest corner of the image then goes.
    pub at: Table<Option<Size>>,
}

/// A reflection in the world, and a move after it.
#[derive(Clone, Copy, PartialEq)]
struct Reflection {
    plane: Plane,
    shift: Point,
}

impl Reflection {
    fn point(&self, at: Point) -> Point {
        step(step(at, self.plane.normal, -2.0 * self.plane.height(at)), self.shift, 1.0)
    }

    fn frame(&self, frame: &Frame) -> Frame {
        let normal = self.plane.normal;
        let axes = frame.axes.map(|way| step(way, normal, -2.0 * dot(way, normal)));
        Frame { axes, origin: self.point(frame.origin) }
    }
}

impl Mirror<'_> {
    /// For parts whose boxes have these `corners`.
    fn reflection(&self, corners: &[Point], answer: Answer) -> Reflection {
        let outer = self.within.iter().rev().map(|placing| placing.frame(answer));
        let outer = outer.fold(Frame::WORLD, |inner, outer| inner.within(outer));
        let reach = |points: &[Point], axis: Axis| {
            let along = points.iter().map(|&at| outer.local_point(at)[axis]);
            along.minmax_by(f64::total_cmp).into_option().unwrap_or_default()
        };

        let &(axis, about) = self.plane.get(answer);
        let (low, high) = reach(corners, axis);
        let normal = outer.axes[axis];
        let offset = dot(normal, outer.origin) + about.map_or(low.midpoint(high), Length::to_nm);
        let unmoved = Reflection { plane: Plane { normal, offset }, shift: [0.0; 3] };

        let Some(at) = self.at.get(answer) else { return unmoved };
        let image = corners.iter().map(|&corner| unmoved.point(corner)).collect_vec();
        let shift = [0, 1, 2].map(|axis| at[axis].to_nm() - reach(&image, axis).0);
        Reflection { shift: outer.direction(shift), ..unmoved }
    }
}

impl Draft {
    /// The choices that bear on where the images of `parts` are.
    pub fn axes_of_mirror(&self, mirror: &Mirror, parts: &[PartId]) -> Axes {
        let of_parts = parts.iter().filter_map(|part| {
            Some([self.placement.scene.poses.get(part)?.axes(), self.recipes[*part].drawing.axes()])
        });
        let own = [mirror.plane.axes(), mirror.at.axes()];
        all_axes(of_parts.flatten().chain(own).chain(mirror.within.iter().map(Placing::axes)))
    }

    pub fn reflect(&mut self, parts: &[PartId], mirror: &Mirror, axes: Axes) {
        parts.iter().for_each(|&part| self.hands.change(part));

        let reflections = table_over(axes, |answer| {
            let corners = parts.iter().flat_map(|&part| self.corners(part, answer));
            mirror.reflection(&corners.collect_vec(), answer)
        });
        for part in parts {
            let Some(pose) = self.placement.scene.poses.get_mut(part) else { continue };
            *pose = table_over(all_axes([pose.axes(), reflections.axes()]), |answer| {
                reflections.get(answer).frame(pose.get(answer))
            });
        }
    }

    /// Of a part's drawn box, if it is placed.
    fn corners(&self, part: PartId, answer: Answer) -> Vec<Point> {
        let Some(pose) = self.placement.scene.poses.get(&part) else { return Vec::new() };
        let [x, y, z] = self.recipes[part].drawing.get(answer).size.map(|it| [0.0, it.to_nm()]);
        iproduct!(x, y, z).map(|corner| pose.get(answer).point(corner.into())).collect()
    }
}
