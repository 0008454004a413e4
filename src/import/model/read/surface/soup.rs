//! Triangles with no promise of how they join.

use rustc_hash::FxHashMap;

use crate::import::model::read::space::{
    Point, Transform, area_normal, dot, encloses, mean, minus, unit, volume,
};

/// How thin, in millimetres, a piece is if it has no thickness.
const NO_THICKNESS: f64 = 0.005;

#[derive(Clone, Copy, Debug)]
pub struct Facet {
    pub corners: [u32; 3],
    /// Says where it came from, and stays with it.
    pub tag: u32,
}

impl Facet {
    /// The ends of each side, the lesser first.
    pub fn sides(&self) -> [[u32; 2]; 3] {
        let [a, b, c] = self.corners;
        [[a.min(b), a.max(b)], [b.min(c), b.max(c)], [c.min(a), c.max(a)]]
    }

    pub fn flipped(&self) -> Self {
        let [a, b, c] = self.corners;
        Self { corners: [a, c, b], tag: self.tag }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Soup {
    pub points: Vec<Point>,
    pub facets: Vec<Facet>,
}

impl Soup {
    /// The triangles with only the points that they use.
    pub fn of(points: &[Point], facets: &[Facet]) -> Self {
        let mut used = Vec::new();
        let mut numbers = FxHashMap::default();
        let mut number = |old: u32| {
            *numbers.entry(old).or_insert_with(|| {
                used.push(points[old as usize]);
                used.len() as u32 - 1
            })
        };
        let facets =
            facets.iter().map(|facet| Facet { corners: facet.corners.map(&mut number), ..*facet });
        Self { facets: facets.collect(), points: used }
    }

    /// Adds a triangle that shares no corner.
    pub fn push(&mut self, corners: [Point; 3], tag: u32) {
        let first = self.points.len() as u32;
        self.points.extend(corners);
        self.facets.push(Facet { corners: [first, first + 1, first + 2], tag });
    }

    pub fn append(&mut self, other: &Self) {
        let first = self.points.len() as u32;
        self.points.extend(&other.points);
        let shifted =
            |facet: &Facet| Facet { corners: facet.corners.map(|at| at + first), ..*facet };
        self.facets.extend(other.facets.iter().map(shifted));
    }

    pub fn corners(&self, facet: &Facet) -> [Point; 3] {
        facet.corners.map(|corner| self.points[corner as usize])
    }

    pub fn volume(&self) -> f64 {
        volume(self.facets.iter().map(|facet| self.corners(facet)))
    }

    /// Whether each side is walked as often one way as the other.
    pub fn is_closed(&self) -> bool {
        let sides = self
            .facets
            .iter()
            .flat_map(|&Facet { corners: [a, b, c], .. }| [[a, b], [b, c], [c, a]]);
        let (mut there, mut back): (Vec<_>, Vec<_>) = sides.map(|[a, b]| ([a, b], [b, a])).unzip();
        there.sort_unstable();
        back.sort_unstable();
        there == back
    }

    pub fn turn_inside_out(&mut self) {
        self.facets.iter_mut().for_each(|facet| *facet = facet.flipped());
    }

    /// A mirror image is wound outward too.
    pub fn moved(&self, by: &Transform) -> Self {
        let points = self.points.iter().map(|&point| by.point(point)).collect();
        let mut moved = Self { points, facets: self.facets.clone() };
        if by.determinant() < 0.0 {
            moved.turn_inside_out();
        }
        moved
    }

    /// For each point, the number of the first that is exactly equal to it.
    pub fn same_points(&self) -> Vec<u32> {
        let mut firsts = FxHashMap::default();
        let keys = self.points.iter().map(|point| point.map(|at| (at + 0.0).to_be_bytes()));
        keys.zip(0..).map(|(key, number)| *firsts.entry(key).or_insert(number)).collect()
    }

    /// Whether all of it lies in one plane. It must be in millimetres.
    pub fn is_flat(&self) -> bool {
        let planes = self
            .facets
            .iter()
            .map(|facet| self.corners(facet))
            .map(|corners| (area_normal(&corners), corners[0]));
        let largest = planes.max_by(|a, b| dot(a.0, a.0).total_cmp(&dot(b.0, b.0)));
        largest.is_none_or(|(normal, origin)| {
            let normal = unit(normal);
            self.points.iter().all(|&point| dot(minus(point, origin), normal).abs() < NO_THICKNESS)
        })
    }

    pub fn holds(&self, point: Point) -> bool {
        encloses(self.facets.iter().map(|facet| self.corners(facet)), point)
    }

    /// Where to look for the fault in an open mesh.
    pub fn near_a_gap(&self) -> Point {
        gaps(&self.facets)
            .first()
            .map_or_else(|| mean(&self.points), |&[end, _]| self.points[end as usize])
    }
}

/// The sides that an odd number of triangles share.
pub fn gaps(facets: &[Facet]) -> Vec<[u32; 2]> {
    let packed =
        facets.iter().flat_map(Facet::sides).map(|[a, b]| u64::from(a) << 32 | u64::from(b));
    let mut sides: Vec<_> = packed.collect();
    sides.sort_unstable();

    let odd = sides.chunk_by(|a, b| a == b).filter(|same| same.len() % 2 == 1);
    odd.map(|same| [(same[0] >> 32) as u32, same[0] as u32]).collect()
}
