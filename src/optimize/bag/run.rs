//! How the blanks of a grain run lie together.

use crate::base::geometry::{Plane, Point, Shape, Solid};
use crate::base::units::Length;
use crate::optimize::packing::ItemId;

/// A slant whose normal has less than this along the length is on an edge, not on an end.
pub const LEAST_END_LEAN: f64 = 0.05;

/// One blank of a run. The near edges of all are in line.
#[derive(Clone, Debug)]
pub struct Member {
    /// What it would be on its own.
    pub item: ItemId,
    pub shape: Shape,
    /// How far along the run it starts.
    pub at: Length,
}

impl Member {
    fn end(&self) -> Length {
        self.at + self.shape.size[0]
    }

    /// The faces of its two ends that are not square.
    fn slants(&self) -> impl Iterator<Item = Plane> {
        let on_ends = self.shape.slants.iter().filter(|it| it.normal[0].abs() > LEAST_END_LEAN);
        on_ends.map(|slant| slant.moved([self.at.to_nm(), 0.0, 0.0]))
    }
}

/// The greatest of `direction · p` over all the members.
fn reach(members: &[Member], direction: Point) -> f64 {
    let own = |it: &Member| it.shape.solid().reach(direction).1 + direction[0] * it.at.to_nm();
    members.iter().map(own).fold(f64::MIN, f64::max)
}

fn is_outside_all(members: &[Member], face: &Plane) -> bool {
    reach(members, face.normal) <= face.offset + Solid::ON_PLANE
}

/// The blanks end to start, each as near to the last as one through cut of `kerf` allows.
pub fn lay(blanks: impl IntoIterator<Item = (ItemId, Shape)>, kerf: Length) -> Vec<Member> {
    let mut members = Vec::new();
    for (item, shape) in blanks {
        let at = nearest_start(&members, &shape, kerf);
        members.push(Member { item, shape, at });
    }
    members
}

fn nearest_start(before: &[Member], shape: &Shape, kerf: Length) -> Length {
    let Some(last) = before.last() else { return Length::ZERO };

    let ends = last.slants().filter(|end| is_outside_all(before, end));
    let starts = shape.slants.iter().map(Plane::flipped);
    let cuts = ends.chain(starts).filter(|cut| cut.normal[0] > LEAST_END_LEAN);

    let beyond = |cut: Plane| {
        let needed = reach(before, cut.normal) + kerf.to_nm() - shape.solid().reach(cut.normal).0;
        Length((needed / cut.normal[0]).ceil() as i64)
    };
    let follows = |&at: &Length| at > last.at && at + shape.size[0] > last.end();
    cuts.map(beyond).filter(follows).fold(last.end() + kerf, Length::min)
}

/// The box around the members, less the slanted ends that its neighbours may nest with.
pub fn outline(members: &[Member], thickness: Length) -> Shape {
    let length = members.last().map(Member::end).unwrap_or_default();
    let width = members.iter().map(|member| member.shape.size[1]).max().unwrap_or_default();

    let starts = members.iter().take(1).flat_map(Member::slants).filter(|it| it.normal[0] < 0.0);
    let ends = members.last().into_iter().flat_map(Member::slants).filter(|it| it.normal[0] > 0.0);
    let slants = starts.chain(ends).filter(|slant| is_outside_all(members, slant)).collect();
    Shape { slants, ..Shape::block([length, width, thickness]) }
}
