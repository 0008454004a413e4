//! The closed surface of a convex blank from which convex solids are taken.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::facet::{Facet, Flush, magnitude};
use crate::base::geometry::{Plane, Point, Solid, dot, step};
use crate::base::sort::Sort;

/// Corners this many nanometres apart are one.
const WELD: f64 = 3_000.0;
/// Faces whose normals agree better than this lie in one plane.
const FLAT: f64 = 1.0 - 1e-8;
/// The cosine of the most that a curve turns from one of its facets to the next.
const GENTLE: f64 = 0.85;

/// Wood that is taken from a blank.
pub struct Cutter {
    pub solid: Solid,
    /// Whether its faces stand for a curve.
    pub is_curved: bool,
}

/// A closed surface, in which each side of a face is the whole side of another.
pub struct Mesh {
    pub corners: Vec<Point>,
    /// The corners of each facet, with those of its neighbours that lie on its sides.
    pub rings: Vec<Vec<usize>>,
    pub facets: Vec<Facet>,
    /// For each facet, whether it is part of a curve.
    pub curved: Vec<bool>,
    pub edges: Vec<Edge>,
}

/// Where two faces meet at an angle.
pub struct Edge {
    pub ends: [Point; 2],
    pub normals: [Point; 2],
    /// Whether it only parts two facets of a curve.
    pub is_smooth: bool,
}

impl Mesh {
    pub fn carved(blank: &Solid, cutters: &[Cutter]) -> Self {
        let (facets, curved): (Vec<_>, Vec<_>) = surface(blank, cutters).into_iter().unzip();
        let (corners, rings) = welded(&facets);
        let rings = stitched(&corners, rings);
        let mut mesh = Self { corners, rings, facets, curved, edges: Vec::new() };
        mesh.edges = mesh.creases();
        mesh
    }

    fn creases(&self) -> Vec<Edge> {
        let sides = || {
            let rings = self.rings.iter().enumerate();
            rings.flat_map(|(face, ring)| sides(ring).map(move |side| (side, face)))
        };
        let faces: FxHashMap<[usize; 2], usize> = sides().collect();

        let edges = sides().filter(|([from, to], _)| from < to).filter_map(|([from, to], face)| {
            let pair = [face, *faces.get(&[to, from])?];
            let normals = pair.map(|face| self.facets[face].normal);
            let agreement = dot(normals[0], normals[1]);
            let is_smooth = agreement > GENTLE && pair.iter().all(|&face| self.curved[face]);
            let ends = [from, to].map(|corner| self.corners[corner]);
            (agreement < FLAT).then_some(Edge { ends, normals, is_smooth })
        });
        edges.collect()
    }
}

fn sides(ring: &[usize]) -> impl Iterator<Item = [usize; 2]> + '_ {
    ring.iter().circular_tuple_windows().map(|(&from, &to)| [from, to])
}

/// What is left of the blank's faces, and the walls that the cutters leave in it.
fn surface(blank: &Solid, cutters: &[Cutter]) -> Vec<(Facet, bool)> {
    let planes = |facets: &[Facet]| facets.iter().map(Facet::plane).collect_vec();
    let skin = Facet::all_of(blank);
    let wood = planes(&skin);
    let walls = cutters.iter().map(|cutter| Facet::all_of(&cutter.solid)).collect_vec();
    let hollows: Vec<Vec<Plane>> = walls.iter().map(|walls| planes(walls)).collect();

    // Of two cutters with a wall in common, the earlier keeps it.
    let left = |facet: Facet, own: Option<usize>| {
        let others = hollows.iter().enumerate();
        let others = others.filter(|&(index, planes)| Some(index) != own && planes.len() > 3);
        others.fold(vec![facet], |left, (index, planes)| {
            let flush = if Some(index) < own { Flush::EitherWay } else { Flush::Outward };
            left.into_iter().flat_map(|facet| facet.without(planes, flush)).collect()
        })
    };

    let outer = skin.into_iter().flat_map(|facet| left(facet, None));
    let mut surface = outer.map(|facet| (facet, false)).collect_vec();
    for (index, walls) in walls.iter().enumerate().filter(|(_, walls)| walls.len() > 3) {
        let inner = walls.iter().filter_map(|wall| wall.within(&wood, Flush::Never));
        let inner = inner.flat_map(|wall| left(wall.flipped(), Some(index)));
        surface.extend(inner.map(|facet| (facet, cutters[index].is_curved)));
    }
    surface
}

/// The distinct corners, and each facet as indices into them.
fn welded(facets: &[Facet]) -> (Vec<Point>, Vec<Vec<usize>>) {
    let mut corners: Vec<Point> = Vec::new();
    let mut slabs: FxHashMap<i64, Vec<usize>> = FxHashMap::default();
    let mut index = |at: Point| {
        let slab = ((at[0] + at[1] + at[2]) / (4.0 * WELD)).floor() as i64;
        let mut near = (slab - 1..=slab + 1).filter_map(|slab| slabs.get(&slab)).flatten().copied();
        let known = near.find(|&known| magnitude(step(corners[known], at, -1.0)) < WELD);
        known.unwrap_or_else(|| {
            slabs.entry(slab).or_default().push(corners.len());
            corners.push(at);
            corners.len() - 1
        })
    };

    let ring = |facet: &Facet| {
        let mut ring = facet.corners.iter().map(|&at| index(at)).dedup().collect_vec();
        if ring.first() == ring.last() {
            ring.pop();
        }
        if ring.len() < 3 { Vec::new() } else { ring }
    };
    let rings = facets.iter().map(ring).collect();
    (corners, rings)
}

/// The rings, with each corner put into every side that passes through it.
fn stitched(corners: &[Point], rings: Vec<Vec<usize>>) -> Vec<Vec<usize>> {
    let passed = |[from, to]: [usize; 2]| {
        let way = step(corners[to], corners[from], -1.0);
        let shares = corners.iter().enumerate().filter_map(|(index, &at)| {
            let offset = step(at, corners[from], -1.0);
            let share = dot(offset, way) / dot(way, way);
            let is_between = index != from && index != to && share > 0.0 && share < 1.0;
            (is_between && magnitude(step(offset, way, -share)) < WELD).then_some((share, index))
        });
        let mut shares = shares.collect_vec();
        shares.stable_sort_by(|a, b| a.0.total_cmp(&b.0));
        [from].into_iter().chain(shares.into_iter().map(|(_, index)| index))
    };
    rings.iter().map(|ring| sides(ring).flat_map(passed).collect()).collect()
}
