//! One surface from convex chunks that lie face to face, which is how carpc writes a part.

use super::mend::Mender;
use super::soup::Soup;
use crate::import::model::read::polygon::fan;
use crate::import::model::read::space::{
    Point, area_normal, bounds, cross, dot, length, minus, step, unit,
};

/// In millimetres. It is well above the rounding of the file.
const NEAR: f64 = 0.002;

/// Every face is held against every other.
const MOST_FACES: usize = 5_000;

/// How many pieces the faces may be cut into.
const MOST_PIECES: usize = 50_000;

struct Face<'a> {
    ring: &'a [Point],
    normal: Point,
    bounds: [Point; 2],
}

/// The outside of the chunks, from their convex faces in millimetres. `None` if it does not close.
pub fn fuse(rings: &[Vec<Point>], tag: u32, mender: &mut Mender) -> Option<Soup> {
    if rings.len() > MOST_FACES {
        return None;
    }
    let faces = rings.iter().map(|ring| Face {
        ring,
        normal: unit(area_normal(ring)),
        bounds: bounds(ring),
    });
    let faces: Vec<_> = faces.collect();

    let mut outside = Soup::default();
    for face in &faces {
        let mut bare = vec![face.ring.to_vec()];
        for other in faces.iter().filter(|other| face.lies_against(other)) {
            bare = bare.into_iter().flat_map(|piece| other.uncovered(piece)).collect();
            if bare.len() + outside.facets.len() > MOST_PIECES {
                return None;
            }
        }
        for piece in bare {
            fan(piece.len()).for_each(|corners| outside.push(corners.map(|at| piece[at]), tag));
        }
    }

    let mut parted = mender.mend(&outside, 2.0 * NEAR).ok()?;
    parted.closed.pop().filter(|_| parted.closed.is_empty() && parted.open.is_empty())
}

impl Face<'_> {
    fn lies_against(&self, other: &Self) -> bool {
        let ([low, high], [least, most]) = (self.bounds, other.bounds);
        let is_in_plane_of = |face: &Self, ring: &[Point]| {
            ring.iter().all(|&point| dot(minus(point, face.ring[0]), face.normal).abs() < NEAR)
        };
        dot(self.normal, other.normal) < -0.999
            && (0..3).all(|axis| low[axis] < most[axis] + NEAR && least[axis] < high[axis] + NEAR)
            && (is_in_plane_of(self, other.ring) || is_in_plane_of(other, self.ring))
    }

    /// The convex pieces of `piece` that this face does not cover.
    fn uncovered(&self, piece: Vec<Point>) -> Vec<Vec<Point>> {
        let mut outside = Vec::new();
        let mut covered = piece.clone();
        for (&from, &to) in self.ring.iter().zip(self.ring.iter().cycle().skip(1)) {
            if length(minus(to, from)) < NEAR {
                continue;
            }
            let outward = unit(cross(minus(to, from), self.normal));
            outside.extend(beyond(&covered, |point| dot(minus(point, from), outward)));
            match beyond(&covered, |point| dot(minus(from, point), outward)) {
                Some(within) => covered = within,
                None => return vec![piece],
            }
        }
        outside
    }
}

/// The part of a convex ring where `height` is above zero, if there is any to speak of.
fn beyond(ring: &[Point], height: impl Fn(Point) -> f64) -> Option<Vec<Point>> {
    ring.iter().find(|&&point| height(point) > NEAR)?;

    let mut kept = Vec::new();
    for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        let (here, next) = (height(from), height(to));
        if here >= -NEAR {
            kept.push(from);
        }
        if here.min(next) < -NEAR && here.max(next) > NEAR {
            kept.push(step(from, minus(to, from), here / (here - next)));
        }
    }
    Some(kept)
}
