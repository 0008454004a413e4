//! Where two boards meet under a face that covers both.
//!
//! SolveSpace makes one face of the flush faces of boards that touch. It keeps the two walls
//! between them, which then meet back to back at an edge within that face. Cutting the face along
//! such edges gives each board its own share again.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::import::model::read::polygon::Flat;
use crate::import::model::read::space::{Point, dot};

/// How many faces around one edge are compared.
const MOST_FACES: usize = 16;

#[derive(Default)]
pub struct Creases {
    /// The normals of the flat faces at each side.
    normals: FxHashMap<[u32; 2], Vec<Point>>,
    onward: FxHashMap<u32, Vec<u32>>,
}

impl Creases {
    /// Takes note of a flat face.
    pub fn note(&mut self, borders: &[Vec<u32>], normal: Point) {
        for (&a, &b) in borders.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)))
        {
            let others = self.normals.entry([a.min(b), a.max(b)]).or_default();
            if others.len() == MOST_FACES {
                continue;
            }
            if others.iter().any(|&other| dot(other, normal) < -0.999) {
                self.onward.entry(a).or_default().push(b);
                self.onward.entry(b).or_default().push(a);
            }
            others.push(normal);
        }
    }

    /// The creases that start from a face's corners, and the further corners that they reach.
    pub fn across(
        &self,
        corners: &[u32],
        is_within: impl Fn(u32) -> bool,
    ) -> (Vec<[u32; 2]>, Vec<u32>) {
        if self.onward.is_empty() {
            return Default::default();
        }

        let mut reached: IndexSet<_> = corners.iter().copied().collect();
        let own = reached.len();
        let (mut creases, mut next) = (Vec::new(), 0);
        while let Some(&from) = reached.get_index(next) {
            next += 1;
            for &to in self.onward.get(&from).into_iter().flatten().take(MOST_FACES) {
                if reached.contains(&to) || is_within(to) {
                    reached.insert(to);
                    creases.push([from, to]);
                }
            }
        }
        (creases, reached.into_iter().skip(own).collect())
    }
}

/// Whether a point is inside a flat region, and further than `margin` from its borders.
pub fn is_inside(rings: &[Vec<Flat>], [x, y]: Flat, margin: f64) -> bool {
    let mut is_inside = false;
    for (&[ax, ay], &[bx, by]) in
        rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)))
    {
        let (dx, dy) = (bx - ax, by - ay);
        let share = (((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
        if libm::hypot(ax + share * dx - x, ay + share * dy - y) < margin {
            return false;
        }
        is_inside ^= (ay > y) != (by > y) && x < ax + (y - ay) / dy * dx;
    }
    is_inside
}
