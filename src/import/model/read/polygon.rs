//! Flat regions, with their holes, cut into triangles.

use rustc_hash::FxHashSet;
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

use super::space::{Point, across, area_normal, cross, dot, minus};

pub type Flat = [f64; 2];

/// Fills what lies within an odd number of the rings, with anticlockwise triangles. Corners are
/// counted through the rings and then through `inner`. No triangle lies across a crease,
/// which joins two of those corners. `None` if the rings cross.
pub fn fill(rings: &[Vec<Flat>], inner: &[Flat], creases: &[[Flat; 2]]) -> Option<Vec<[usize; 3]>> {
    let mut mesh = ConstrainedDelaunayTriangulation::<Point2<f64>>::new();
    let mut corner_of = Vec::new();
    let mut handles = Vec::new();
    for (corner, &[x, y]) in rings.iter().flatten().chain(inner).enumerate() {
        let handle = mesh.insert(spade::mitigate_underflow(Point2::new(x, y))).ok()?;
        if handle.index() == corner_of.len() {
            corner_of.push(corner);
        }
        handles.push(handle);
    }

    // A side that is walked twice, as on the way to a hole and back, is no border.
    let mut borders = FxHashSet::default();
    let mut rest = handles.as_slice();
    for ring in rings {
        let ends = rest.split_off(..ring.len())?;
        for (&from, &to) in ends.iter().zip(ends.iter().cycle().skip(1)).filter(|(a, b)| a != b) {
            let sides = mesh.try_add_constraint(from, to);
            if sides.is_empty() {
                return None;
            }
            for side in sides.into_iter().map(|side| side.as_undirected()) {
                if !borders.remove(&side) {
                    borders.insert(side);
                }
            }
        }
    }

    for ends in creases {
        let [from, to] = ends.map(|[x, y]| {
            mesh.locate_vertex(spade::mitigate_underflow(Point2::new(x, y))).map(|it| it.fix())
        });
        if let Some((from, to)) = from.zip(to).filter(|(from, to)| from != to) {
            mesh.try_add_constraint(from, to);
        }
    }

    let mut triangles = Vec::new();
    let mut is_seen = vec![false; mesh.num_all_faces()];
    let mut entries: Vec<_> = mesh.convex_hull().map(|side| (side.rev(), false)).collect();
    while let Some((side, was_inside)) = entries.pop() {
        let Some(face) = side.face().as_inner() else { continue };
        if std::mem::replace(&mut is_seen[face.fix().index()], true) {
            continue;
        }
        let is_inside = was_inside != borders.contains(&side.as_undirected().fix());
        if is_inside {
            triangles.push(face.vertices().map(|corner| corner_of[corner.fix().index()]));
        }
        entries.extend([side.next(), side.prev()].map(|side| (side.rev(), is_inside)));
    }
    Some(triangles)
}

/// The triangles of one face in space, which need not be convex, wound as it is.
pub fn triangles(ring: &[Point]) -> Vec<[usize; 3]> {
    let normal = area_normal(ring);
    let turns_left = |at: usize| {
        let [a, b, c] = [0, 1, 2].map(|ahead| ring[(at + ahead) % ring.len()]);
        dot(cross(minus(b, a), minus(c, b)), normal) > 0.0
    };
    if ring.len() <= 3 || (0..ring.len()).all(turns_left) {
        return fan(ring.len()).collect();
    }

    let axes = across(normal);
    let flat = ring.iter().map(|&point| axes.map(|axis| dot(minus(point, ring[0]), axis)));
    let filled = fill(&[flat.collect()], &[], &[]).filter(|filled| !filled.is_empty());
    filled.unwrap_or_else(|| fan(ring.len()).collect())
}

pub fn fan(corners: usize) -> impl Iterator<Item = [usize; 3]> {
    (2..corners).map(|last| [0, last - 1, last])
}
