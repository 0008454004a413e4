//! Which way a body's blank may lie.

use itertools::Itertools;

use super::surface::{FLAT, Face, Surface, nearest_side};
use crate::base::geometry::{Plane, Point, cross, dot, step};
use crate::base::sort::{Sort, Sorted};
use crate::design::placement::Frame;
use crate::import::model::block::bounds;

pub type Axes = [Point; 3];

/// How many of the largest faces may set a blank's axes, and how many sets of axes are tried.
const MOST_FACES: usize = 12;
const MOST_TRIED: usize = 10;

/// The cosine within which two directions are one, a twentieth of a degree.
const ALIKE: f64 = 1.0 - 4e-7;

/// A face within this sine of square, a degree, was meant to be square.
const NEARLY_SQUARE: f64 = 0.017_46;

/// How much work the search for a least box may do, counted in points.
const PATIENCE: usize = 400_000;

fn unit(direction: Point) -> Point {
    Plane::through([0.0; 3], direction).normal
}

fn axes(first: Point, towards: Point) -> Axes {
    let second = unit(step(towards, first, -dot(first, towards)));
    [first, second, cross(first, second)]
}

fn is_among(direction: Point, axes: &[Point]) -> bool {
    axes.iter().any(|&axis| dot(axis, direction).abs() > ALIKE)
}

pub fn are_square_to_the_file(axes: &Axes) -> bool {
    axes.iter().all(|&axis| is_among(axis, &Frame::WORLD.axes))
}

/// The share of the surface that is square to the axes.
pub fn square_share(surface: &Surface, axes: &Axes) -> f64 {
    let square = surface.faces.iter().filter(|face| is_among(face.plane.normal, axes));
    square.map(|face| face.area).sum::<f64>() / surface.area()
}

/// Up to `most` directions of the largest faces.
fn directions(surface: &Surface, most: usize) -> Vec<Point> {
    let mut found = Vec::new();
    for face in surface.faces.iter().take(4 * most) {
        if found.len() < most && !is_among(face.plane.normal, &found) {
            found.push(face.plane.normal);
        }
    }
    found
}

/// The axes that the largest faces suggest, with those first that most of the surface is square to.
pub fn likely(surface: &Surface) -> Vec<Axes> {
    let directions = directions(surface, MOST_FACES);
    let pairs = directions.iter().cartesian_product(&directions);
    let of_faces = pairs.filter(|(a, b)| dot(**a, **b).abs() < 0.98).map(|(&a, &b)| axes(a, b));

    let mut found = Vec::<Axes>::new();
    for axes in of_faces.chain([Frame::WORLD.axes]) {
        if !found.iter().any(|known| axes.iter().all(|&axis| is_among(axis, known))) {
            found.push(axes);
        }
    }

    let scored = found.into_iter().map(|axes| (square_share(surface, &axes), axes));
    let best =
        scored.stable_sorted_by(|a, b| b.0.total_cmp(&a.0)).map(|(_, axes)| axes).enumerate();
    let tried = best.filter(|(place, axes)| *place < MOST_TRIED || are_square_to_the_file(axes));
    tried.map(|(_, axes)| axes).collect()
}

/// The axes of the least box that has a side on one of the faces.
pub fn of_least_box(surface: &Surface) -> Option<Axes> {
    let tried = (PATIENCE / surface.points.len().max(1)).clamp(3, 200);
    let on_face = |normal: Point| {
        let aside = Frame::WORLD.axes[(nearest_side(normal).axis() + 1) % 3];
        let [_, first, second] = axes(normal, aside);
        let hull = hull(surface.points.iter().map(|&at| [dot(at, first), dot(at, second)]));
        let [x, y] = narrowest_way(&hull)?;
        let axes = axes(normal, step(first.map(|along| along * x), second, y));
        Some((extents(surface, &axes).iter().product::<f64>(), axes))
    };

    let boxes = directions(surface, tried).into_iter().filter_map(on_face);
    boxes.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, axes)| axes)
}

fn hull(points: impl Iterator<Item = [f64; 2]>) -> Vec<[f64; 2]> {
    let mut points = points.collect_vec();
    points.stable_sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));

    let half = |points: &mut dyn Iterator<Item = &[f64; 2]>| {
        let mut chain = Vec::<[f64; 2]>::new();
        for &c in points {
            while let [.., a, b] = chain[..]
                && (b[0] - a[0]) * (c[1] - a[1]) <= (b[1] - a[1]) * (c[0] - a[0])
            {
                chain.pop();
            }
            chain.push(c);
        }
        chain
    };
    [half(&mut points.iter()), half(&mut points.iter().rev())].concat()
}

/// The direction of the edge of a convex polygon that its least rectangle lies along.
fn narrowest_way(hull: &[[f64; 2]]) -> Option<[f64; 2]> {
    let edges = hull.iter().tuple_windows().step_by(hull.len() / 200 + 1);
    let ways = edges.filter_map(|(from, to)| {
        let [x, y] = [to[0] - from[0], to[1] - from[1]];
        let length = libm::hypot(x, y);
        let [x, y] = (length > FLAT).then(|| [x / length, y / length])?;
        let [low, high] =
            bounds(hull.iter().map(|at| [at[0] * x + at[1] * y, at[1] * x - at[0] * y, 0.0]));
        Some(((high[0] - low[0]) * (high[1] - low[1]), [x, y]))
    });
    ways.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, way)| way)
}

pub fn extents(surface: &Surface, axes: &Axes) -> Point {
    let [low, high] = bounds(surface.points.iter().map(|&at| axes.map(|axis| dot(axis, at))));
    step(high, low, -1.0)
}

/// The same axes as a blank has them: along its length, its width and its thickness.
pub fn longest_first(surface: &Surface, axes: &Axes) -> Axes {
    let extents = extents(surface, axes);
    // Of two equal extents, the one along the file's earlier axis is taken for the longer.
    let rank = |axis: usize| extents[axis] - FLAT * nearest_side(axes[axis]).axis() as f64;
    let mut order = [0, 1, 2];
    order.stable_sort_by(|&a, &b| rank(b).total_cmp(&rank(a)));
    [axes[order[0]], axes[order[1]], cross(axes[order[0]], axes[order[1]])]
}

/// A body in the coordinates of its blank.
pub struct Laid {
    pub surface: Surface,
    pub frame: Frame,
    pub size: Point,
    /// The farthest that a corner was moved to make a face square.
    pub squared_by: f64,
}

impl Laid {
    pub fn new(surface: &Surface, axes: Axes) -> Self {
        let frame = Frame { axes, origin: [0.0; 3] };
        let (surface, squared_by) = squared(surface.seen_from(&frame));
        Self { surface, frame, size: [0.0; 3], squared_by }.holding(Vec::new())
    }

    /// In the least box that holds these points as well.
    pub fn holding(self, points: Vec<Point>) -> Self {
        let [low, high] = bounds(self.surface.points.iter().copied().chain(points));
        Self {
            surface: self.surface.seen_from(&Frame { origin: low, ..Frame::WORLD }),
            frame: Frame { origin: self.frame.point(low), ..self.frame },
            size: step(high, low, -1.0),
            squared_by: self.squared_by,
        }
    }
}

/// Stands up each face that is all but square, about its middle. A long taper is left as it is.
fn squared(mut surface: Surface) -> (Surface, f64) {
    let [low, high] = bounds(surface.points.iter().copied());
    let least_area = surface.area() / 2000.0;
    let is_plain = surface.faces.len() <= 60;

    let mut moves = Vec::new();
    for face in surface.faces.iter().filter(|face| is_plain && face.area > least_area) {
        let axis = nearest_side(face.plane.normal).axis();
        let lean = (1.0 - face.plane.normal[axis].powi(2)).sqrt();
        let [from, to] = surface.bounds_of(face).map(|corner| corner[axis]);
        // A facet of a curve has others that look almost its way.
        let is_sibling =
            |other: &Face| (0.966..0.999_85).contains(&dot(other.plane.normal, face.plane.normal));
        if lean < NEARLY_SQUARE
            && surface.faces.iter().filter(|it| is_sibling(it)).count() < 2
            && (FLAT..(high[axis] - low[axis]) / 25.0).contains(&(to - from))
        {
            let corners = face.triangles.iter().flatten();
            moves.extend(corners.map(|&corner| (corner as usize, axis, (from + to) / 2.0)));
        }
    }
    if moves.is_empty() {
        return (surface, 0.0);
    }

    let mut farthest: f64 = 0.0;
    for (corner, axis, to) in moves {
        let from = std::mem::replace(&mut surface.points[corner][axis], to);
        farthest = farthest.max((to - from).abs());
    }
    let triangles = surface.faces.iter().flat_map(|face| &face.triangles).copied().collect_vec();
    (Surface::new(surface.points, &triangles), farthest)
}
