//! Solids with exact faces, as STEP and FreeCAD keep them, cut into triangles.
//!
//! Each edge is cut into straight lines once, so the two faces that share it meet with no crack.
//! All lengths here are millimetres.

mod crease;
mod curve;
mod divide;
mod grid;
mod locate;
mod ring;
mod spline;
mod surface;
mod unroll;

use rustc_hash::FxHashMap;

pub use self::curve::Curve;
pub use self::spline::{Basis, Patch, Pole, Spline};
pub use self::surface::Surface;

use self::crease::Creases;
use self::grid::{CORNER_COST, Grid};
use self::ring::Corner;
use self::unroll::Unrolled;
use super::fault::Fault;
use super::limit::{Limit, Meter};
use super::polygon;
use super::scene::Shape;
use super::space::{Point, Transform, across, area_normal, dot, length, mean, minus, unit};
use super::surface::{Facet, Soup, Welder};

/// Corners as near as this are one, since some programs write each face with corners of its own.
const SAME_PLACE: f64 = 1e-3;

pub struct Face<'a> {
    pub surface: &'a Surface,
    /// From the surface's own space to the solid's.
    pub placement: Transform,
    /// The corners of each edge, in any order of edges. Each runs with the face on its left, as
    /// seen from the side of the surface's normal.
    pub edges: Vec<Vec<Point>>,
    /// Whether that normal points into the solid.
    pub is_reversed: bool,
    pub look: u32,
}

/// A solid, as far as its faces have been added.
pub struct Solid<'a> {
    welder: Welder,
    facets: Vec<Facet>,
    creases: Creases,
    is_rough: bool,
    /// Whether a face with several borders was lost, so that its neighbours no longer join.
    is_sundered: bool,
    meter: &'a Meter,
}

type Triangles = Vec<[u32; 3]>;

impl<'a> Solid<'a> {
    pub fn new(meter: &'a Meter) -> Self {
        Self {
            welder: Welder::new(SAME_PLACE),
            facets: Vec::new(),
            creases: Creases::default(),
            is_rough: false,
            is_sundered: false,
            meter,
        }
    }

    /// For a program that merges the faces of boards: shows each face before any is added.
    pub fn foresee(&mut self, face: &Face) {
        if face.surface.is_flat() {
            let borders = self.borders(&face.edges);
            let way = if face.is_reversed { -1.0 } else { 1.0 };
            self.creases.note(&borders, self.normal(&borders).map(|part| part * way));
        }
    }

    pub fn add(&mut self, face: &Face) -> Result<(), Fault> {
        self.meter.spend(50 + 20 * face.edges.iter().map(Vec::len).sum::<usize>())?;
        let borders = self.borders(&face.edges);

        let exact = match face.surface {
            Surface::Unknown => None,
            surface if surface.is_flat() => self.flat(&borders)?,
            _ => self.curved(face, &borders)?,
        };
        let triangles = exact.unwrap_or_else(|| self.spanned(face, &borders));

        let facets = triangles.into_iter().map(|corners| Facet { corners, tag: face.look });
        let facets = facets.filter(|Facet { corners: [a, b, c], .. }| a != b && b != c && c != a);
        self.facets
            .extend(facets.map(|facet| if face.is_reversed { facet.flipped() } else { facet }));
        Limit::Triangles.check(self.facets.len())
    }

    pub fn finish(self) -> Shape {
        let mut soup = Soup::of(&self.welder.points, &self.facets);
        if self.is_sundered && soup.volume() < 0.0 {
            soup.turn_inside_out();
        }
        Shape { soup, is_whole: self.is_sundered, is_rough: self.is_rough }
    }

    /// Joins the edges into rings. A seam, which is walked there and back, is left out.
    fn borders(&mut self, edges: &[Vec<Point>]) -> Vec<Vec<u32>> {
        let mut sides = Vec::new();
        let mut unanswered = FxHashMap::<[u32; 2], usize>::default();
        for edge in edges {
            let numbers: Vec<_> = edge.iter().map(|&point| self.welder.number(point)).collect();
            for ends in numbers.windows(2).filter(|ends| ends[0] != ends[1]) {
                if let Some(there) = unanswered.remove(&[ends[1], ends[0]]) {
                    sides[there] = None;
                } else {
                    unanswered.insert([ends[0], ends[1]], sides.len());
                    sides.push(Some([ends[0], ends[1]]));
                }
            }
        }

        let mut onward = FxHashMap::<u32, Vec<u32>>::default();
        for &[from, to] in sides.iter().flatten().rev() {
            onward.entry(from).or_default().push(to);
        }
        let rings = sides.iter().flatten().map(|&[start, _]| {
            let mut ring = vec![start];
            while let Some(next) = onward
                .get_mut(&ring[ring.len() - 1])
                .and_then(Vec::pop)
                .filter(|&next| next != start)
            {
                ring.push(next);
            }
            ring
        });
        rings.filter(|ring| ring.len() >= 3).collect()
    }

    fn points(&self, ring: &[u32]) -> Vec<Point> {
        ring.iter().map(|&number| self.welder.points[number as usize]).collect()
    }

    /// That of the outer border, or zero if there is none.
    fn normal(&self, borders: &[Vec<u32>]) -> Point {
        let normals = borders.iter().map(|ring| area_normal(&self.points(ring)));
        unit(normals.max_by(|&a, &b| length(a).total_cmp(&length(b))).unwrap_or_default())
    }

    /// Fills the borders as they are seen square on.
    fn flat(&self, borders: &[Vec<u32>]) -> Result<Option<Triangles>, Fault> {
        let mut numbers = borders.concat();
        let Some(&first) = numbers.first() else { return Ok(Some(Vec::new())) };
        self.meter.spend(numbers.len() * CORNER_COST)?;

        // Rounding puts the corners along a straight edge exactly in line.
        let (normal, points) = (self.normal(borders), &self.welder.points);
        let [x, y] = across(normal);
        let along = |number: u32, axis: Point| {
            dot(minus(points[number as usize], points[first as usize]), axis)
        };
        let flat = |&number: &u32| [x, y].map(|axis| (along(number, axis) * 1e6).round() / 1e6);
        let rings: Vec<Vec<_>> =
            borders.iter().map(|ring| ring.iter().map(flat).collect()).collect();

        let (creases, inner) = self.creases.across(&numbers, |number| {
            along(number, normal).abs() < SAME_PLACE
                && self.meter.spend(numbers.len()).is_ok()
                && crease::is_inside(&rings, flat(&number), SAME_PLACE)
        });
        numbers.extend(&inner);

        let triangles = match borders {
            [ring] if ring.len() <= 4 && inner.is_empty() => {
                Some(polygon::triangles(&self.points(ring)))
            }
            _ => {
                let creases: Vec<_> =
                    creases.iter().map(|ends| ends.each_ref().map(flat)).collect();
                polygon::fill(&rings, &inner.iter().map(flat).collect::<Vec<_>>(), &creases)
            }
        };
        let numbered = |triangle: [usize; 3]| triangle.map(|at| numbers[at]);
        Ok(triangles.map(|triangles| triangles.into_iter().map(numbered).collect()))
    }

    fn curved(&mut self, face: &Face, borders: &[Vec<u32>]) -> Result<Option<Triangles>, Fault> {
        let (surface, inward) = (face.surface, face.placement.inverse());
        let own = |&number: &u32| (number, inward.point(self.welder.points[number as usize]));
        let borders: Vec<Vec<_>> =
            borders.iter().map(|ring| ring.iter().map(own).collect()).collect();

        let unrolled = Unrolled::new(surface, &borders, self.meter)?;
        for rings in unrolled.layouts() {
            let grid = Grid::over(surface, &rings[0], self.meter)?;
            if let Some(mut triangles) = grid.fill(surface, &rings, self.meter)? {
                if unrolled.is_clockwise() {
                    triangles.iter_mut().for_each(|triangle| triangle.reverse());
                }
                self.meter.spend(3 * triangles.len() * surface.cost())?;
                let mut number = |corner: Corner| {
                    corner.number.unwrap_or_else(|| {
                        self.welder.number(face.placement.point(surface.at(corner.at)))
                    })
                };
                return Ok(Some(
                    triangles.into_iter().map(|triangle| triangle.map(&mut number)).collect(),
                ));
            }
        }
        Ok(None)
    }

    /// The last resort, which keeps the solid closed: each border is joined to the middle of all.
    fn spanned(&mut self, face: &Face, borders: &[Vec<u32>]) -> Triangles {
        self.is_rough |= !face.surface.is_flat();
        self.is_sundered |= borders.len() > 1;

        let hub = self.welder.number(mean(&self.points(&borders.concat())));
        let sides = borders.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
        sides.map(|(&from, &to)| [from, to, hub]).collect()
    }
}
