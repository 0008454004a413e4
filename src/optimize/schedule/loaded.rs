//! A piece that still holds blanks, and how far they can move within it.

use super::seams::{Held, Seam};
use super::stance::{FLUSH, Workpiece};
use crate::base::geometry::{Axis, Plane, Side};

pub struct Loaded<'a> {
    pub piece: Workpiece,
    pub held: Vec<Held<'a>>,
    /// What no blank may slide past: the margins, the slanted cuts, and wood left to trim later.
    pub walls: Vec<Plane>,
    /// The cut that made it.
    pub after: Option<u32>,
    /// How many cuts it is from the whole stock.
    pub depth: u32,
}

/// The blanks of a piece, on the two sides of a seam.
pub struct Parting<'a> {
    /// Those on the side that the seam's face bounds.
    pub inside: Vec<Held<'a>>,
    /// Those past the kerf.
    pub beyond: Vec<Held<'a>>,
}

/// The least distance from any of `held` to `plane`, which they are inside.
fn gap(held: &[Held], plane: &Plane) -> f64 {
    held.iter().map(|blank| plane.offset - blank.reach(plane.normal).1).fold(f64::MAX, f64::min)
}

impl<'a> Loaded<'a> {
    pub fn parted(&self, seam: &Seam) -> Parting<'a> {
        let is_inside = |blank: &Held| blank.reach(seam.face.normal).1 <= seam.face.offset + FLUSH;
        let (inside, beyond) = self.held.iter().copied().partition(is_inside);
        Parting { inside, beyond }
    }

    /// Whether a blank lies against this side of the piece.
    pub fn touches(&self, blank: &Held, side: Side) -> bool {
        (blank.bound(side) - self.piece.bound(side)).abs() < FLUSH
    }

    fn end(&self, axis: Axis, high: bool) -> Plane {
        let side = Side::new(axis, high);
        Plane::square(side, self.piece.bound(side))
    }

    /// How far some of its blanks can move up `axis` together.
    pub fn slack(&self, held: &[Held], axis: Axis) -> f64 {
        let end = self.end(axis, true);
        let ahead = self.walls.iter().chain([&end]).filter(|wall| wall.normal[axis] > 0.0);
        ahead.map(|wall| gap(held, wall) / wall.normal[axis]).fold(f64::MAX, f64::min).max(0.0)
    }

    /// Moves blanks along `axis` until they touch `face`, unless that takes one through a wall.
    /// A blade thinner than the layout allowed for would otherwise leave a sliver to shave.
    pub fn slide(&self, held: &mut [Held], axis: Axis, face: &Plane) {
        let by = gap(held, face) / face.normal[axis];
        let is_clear = |wall: &Plane| by * wall.normal[axis] <= gap(held, wall).max(0.0) + FLUSH;
        // Closing a small gap at a taper can take a blank a long way, even out of the piece.
        let ends = [false, true].map(|high| self.end(axis, high));
        if self.walls.iter().chain(&ends).all(is_clear) {
            held.iter_mut().for_each(|blank| blank.at[axis] += by);
        }
    }
}

impl<'a> Parting<'a> {
    /// The blanks to which the seam gives a side.
    pub fn finished(&self, seam: &Seam) -> impl Iterator<Item = &Held<'a>> + Clone {
        let face = seam.face;
        self.inside.iter().filter(move |blank| blank.reach(face.normal).1 >= face.offset - FLUSH)
    }
}
