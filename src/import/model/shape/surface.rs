//! A body's triangles, gathered into flat faces.

use itertools::{Itertools, iproduct};
use rustc_hash::FxHashMap;

use crate::base::geometry::{Plane, Point, Side, cross, dot, step};
use crate::base::sort::Sort;
use crate::design::placement::Frame;
use crate::import::model::block::{MM, bounds};

/// How far the rounding in a file may carry a corner off its face.
pub const FLAT: f64 = 0.02 * MM;

/// A triangle with less area than this has no direction to speak of.
const SLIVER: f64 = 1e-3 * MM * MM;

/// Normals are filed in cells of this size, and so many faces of one cell are tried.
const CELL: f64 = 0.02;
const MOST_TRIED: usize = 300;

/// All that lies in one plane and looks one way. It need not be connected.
#[derive(Clone, Debug)]
pub struct Face {
    pub plane: Plane,
    pub area: f64,
    pub triangles: Vec<[u32; 3]>,
}

#[derive(Clone, Debug)]
pub struct Surface {
    pub points: Vec<Point>,
    /// The largest first.
    pub faces: Vec<Face>,
}

impl Surface {
    pub fn new(points: Vec<Point>, triangles: &[[u32; 3]]) -> Self {
        let lone = |&triangle: &[u32; 3]| {
            let [a, b, c] = triangle.map(|corner| points[corner as usize]);
            let outward = cross(step(b, a, -1.0), step(c, a, -1.0));
            let area = dot(outward, outward).sqrt() / 2.0;
            (area > SLIVER).then(|| (Plane::through(a, outward), area, triangle))
        };
        let mut lone = triangles.iter().filter_map(lone).collect_vec();
        lone.stable_sort_by(|a, b| b.1.total_cmp(&a.1));

        let mut faces = Vec::<Face>::new();
        let mut filed = FxHashMap::<[i32; 3], Vec<usize>>::default();
        for (plane, area, triangle) in lone {
            let holds = |&&face: &&usize| {
                let own = &faces[face].plane;
                dot(own.normal, plane.normal) > 0.9999
                    && triangle.iter().all(|&at| own.height(points[at as usize]).abs() <= FLAT)
            };
            let cell = plane.normal.map(|along| (along / CELL).round() as i32);
            let known =
                filed.get(&cell).and_then(|all| all.iter().rev().take(MOST_TRIED).find(holds));

            let face = known.copied().unwrap_or_else(|| {
                cells_near(plane.normal)
                    .for_each(|cell| filed.entry(cell).or_default().push(faces.len()));
                faces.push(Face { plane, area: 0.0, triangles: Vec::new() });
                faces.len() - 1
            });
            faces[face].area += area;
            faces[face].triangles.push(triangle);
        }

        faces.stable_sort_by(|a, b| b.area.total_cmp(&a.area));
        Self { points, faces }
    }

    pub fn area(&self) -> f64 {
        self.faces.iter().map(|face| face.area).sum()
    }

    pub fn volume(&self) -> f64 {
        let Some(&apex) = self.points.first() else { return 0.0 };
        self.faces.iter().map(|face| -face.plane.height(apex) * face.area / 3.0).sum()
    }

    pub fn triangles<'a>(&'a self, face: &'a Face) -> impl Iterator<Item = [Point; 3]> + 'a {
        face.triangles.iter().map(|triangle| triangle.map(|at| self.points[at as usize]))
    }

    pub fn bounds_of(&self, face: &Face) -> [Point; 2] {
        bounds(self.triangles(face).flatten())
    }

    /// The side of a box that the face looks to, if it is square to the axes.
    pub fn squareness(&self, face: &Face) -> Option<Side> {
        let side = nearest_side(face.plane.normal);
        if face.plane.normal[side.axis()].abs() < 0.9999 {
            return None;
        }
        let [low, high] = self.bounds_of(face);
        (high[side.axis()] - low[side.axis()] <= 2.0 * FLAT).then_some(side)
    }

    /// In the coordinates of `frame`.
    pub fn seen_from(&self, frame: &Frame) -> Self {
        let face = |face: &Face| {
            let normal = frame.axes.map(|axis| dot(axis, face.plane.normal));
            Face {
                plane: Plane { normal, offset: -face.plane.height(frame.origin) },
                ..face.clone()
            }
        };
        Self {
            points: self.points.iter().map(|&point| frame.local_point(point)).collect(),
            faces: self.faces.iter().map(face).collect(),
        }
    }

    /// Whether none of it lies well inside all of `planes`.
    pub fn is_clear_of(&self, planes: &[Plane]) -> bool {
        let mut triangles = self.faces.iter().flat_map(|face| self.triangles(face));
        !triangles.any(|triangle| enters(triangle, planes))
    }
}

fn cells_near(normal: Point) -> impl Iterator<Item = [i32; 3]> {
    let [x, y, z] = normal.map(|along| [-0.3, 0.3].map(|by| (along / CELL + by).round() as i32));
    iproduct!(x, y, z).map(<[i32; 3]>::from).unique()
}

pub fn nearest_side(direction: Point) -> Side {
    let axis = (0..3).max_by(|&a, &b| direction[a].abs().total_cmp(&direction[b].abs()));
    let axis = axis.unwrap_or_default();
    Side::new(axis, direction[axis] > 0.0)
}

/// Whether some of a triangle lies well inside all of `planes`.
pub fn enters(triangle: [Point; 3], planes: &[Plane]) -> bool {
    let depth = |plane: &Plane, at: Point| -plane.height(at) - 3.0 * FLAT;
    if planes.iter().any(|plane| triangle.iter().all(|&at| depth(plane, at) <= 0.0)) {
        return false;
    }

    let left = planes.iter().fold(triangle.to_vec(), |polygon, plane| {
        let mut kept = Vec::new();
        for (&from, &to) in polygon.iter().circular_tuple_windows() {
            let [first, second] = [from, to].map(|at| depth(plane, at));
            kept.extend((first > 0.0).then_some(from));
            if (first > 0.0) != (second > 0.0) {
                kept.push(step(from, step(to, from, -1.0), first / (first - second)));
            }
        }
        kept
    });
    !left.is_empty()
}
