//! Finds where on a surface a point lies.

use std::f64::consts::PI;

use super::curve::seeds;
use super::surface::Surface;
use crate::import::model::read::fault::Fault;
use crate::import::model::read::limit::Meter;
use crate::import::model::read::polygon::Flat;
use crate::import::model::read::space::{Point, distance, dot, minus, step};

/// In millimetres: how near is exact, and how near an edge may be expected to lie.
const EXACT: f64 = 1e-6;
const NEAR: f64 = 5e-3;

/// The most places along one direction from which a search may start.
const MOST_SEEDS: usize = 64;

pub struct Locator<'a> {
    surface: &'a Surface,
    /// Places to start from, for a surface with no formula for this.
    seeds: Vec<(Flat, Point)>,
    last: Option<Flat>,
    meter: &'a Meter,
}

impl<'a> Locator<'a> {
    pub fn new(surface: &'a Surface, meter: &'a Meter) -> Result<Self, Fault> {
        let along = |axis: usize, most: usize| {
            let Some([from, to]) = surface.range(axis) else {
                return Ok(vec![-1000.0, -1.0, 1.0, 1000.0]);
            };
            let all = seeds(&surface.breaks(axis, from, to), 6);
            meter.spend(all.len())?;
            Ok::<_, Fault>(all.iter().copied().step_by(all.len().div_ceil(most)).collect())
        };
        let [us, vs] = match surface {
            Surface::Offset { basis, .. } => return Self::new(basis, meter),
            Surface::Extruded { .. } => [along(0, MOST_SEEDS * MOST_SEEDS)?, vec![0.0]],
            Surface::Revolved { .. } => [vec![0.0], along(1, MOST_SEEDS * MOST_SEEDS)?],
            Surface::Patch(_) => [along(0, MOST_SEEDS)?, along(1, MOST_SEEDS)?],
            _ => [Vec::new(), Vec::new()],
        };

        meter.spend(us.len() * vs.len() * surface.cost())?;
        let seeds = itertools::iproduct!(&us, &vs).map(|(&u, &v)| ([u, v], surface.at([u, v])));
        Ok(Self { surface, seeds: seeds.collect(), last: None, meter })
    }

    pub fn locate(&mut self, point: Point) -> Result<Flat, Fault> {
        let polar = |[x, y, z]: Point| (libm::atan2(y, x), libm::hypot(x, y), z);

        Ok(match self.surface {
            Surface::Cone { frame, radius, slope } => {
                let (angle, _, height) = polar(frame.local(point));
                [if radius + height * slope < 0.0 { angle + PI } else { angle }, height]
            }
            Surface::Sphere { frame, .. } => {
                let (angle, out, height) = polar(frame.local(point));
                [angle, libm::atan2(height, out)]
            }
            Surface::Torus { frame, major, minor } => {
                // A fat torus passes through its own axis, and has a second skin inside.
                let (angle, out, height) = polar(frame.local(point));
                let miss = |out: f64| (libm::hypot(out - major, height) - minor).abs();
                let (angle, out) =
                    if miss(-out) + EXACT < miss(out) { (angle + PI, -out) } else { (angle, out) };
                [angle, libm::atan2(height, out - major)]
            }
            _ => self.search(point)?,
        })
    }

    /// Goes on from the last point, which is near, and starts afresh if that fails.
    fn search(&mut self, point: Point) -> Result<Flat, Fault> {
        let mut best = self.last.map(|last| self.refine(last, point)).transpose()?;
        if best.is_none_or(|(_, miss)| miss > NEAR) {
            self.meter.spend(self.seeds.len() * 4)?;
            let starts = self.seeds.iter().map(|&seed| self.swept(seed, point));
            let mut starts: Vec<_> = starts.collect();
            for _ in 0..3 {
                let Some(nearest) =
                    (0..starts.len()).min_by(|&a, &b| starts[a].1.total_cmp(&starts[b].1))
                else {
                    break;
                };
                let found = self.refine(starts.swap_remove(nearest).0, point)?;
                best = best.filter(|best| best.1 <= found.1).or(Some(found));
                if found.1 <= NEAR {
                    break;
                }
            }
        }

        self.last = best.map(|(at, _)| at);
        Ok(self.last.unwrap_or_default())
    }

    /// A seed, swept as near to the point as it comes, and how far off it still is.
    fn swept(&self, ([u, v], seed): (Flat, Point), point: Point) -> (Flat, f64) {
        match self.surface {
            Surface::Extruded { direction, .. } => {
                let v = dot(minus(point, seed), *direction) / dot(*direction, *direction);
                ([u, v], distance(step(seed, *direction, v), point))
            }
            Surface::Revolved { frame, .. } => {
                let [[x, y, z], [sx, sy, sz]] = [point, seed].map(|it| frame.local(it));
                let u = libm::atan2(sx * y - sy * x, sx * x + sy * y);
                ([u, v], libm::hypot(libm::hypot(x, y) - libm::hypot(sx, sy), z - sz))
            }
            _ => ([u, v], distance(seed, point)),
        }
    }

    /// Gauss and Newton's method, with steps that are halved until they help.
    fn refine(&self, mut at: Flat, point: Point) -> Result<(Flat, f64), Fault> {
        let surface = self.surface;
        let mut miss = minus(point, surface.at(at));

        for _ in 0..20 {
            let gap = dot(miss, miss).sqrt();
            if gap < EXACT {
                break;
            }
            self.meter.spend(6 * surface.cost())?;

            let [a, b] = surface.slopes(at);
            let damping = 1e-12 * (dot(a, a) + dot(b, b));
            let (aa, ab, bb) = (dot(a, a) + damping, dot(a, b), dot(b, b) + damping);
            let change =
                [bb * dot(a, miss) - ab * dot(b, miss), aa * dot(b, miss) - ab * dot(a, miss)];

            let tries = [1.0, 0.5, 0.2, 0.05].into_iter().map(|share| {
                let next = [0, 1].map(|axis| {
                    surface.within(axis, at[axis] + share * change[axis] / (aa * bb - ab * ab))
                });
                (next, minus(point, surface.at(next)))
            });
            match tries.into_iter().find(|(_, left)| dot(*left, *left).sqrt() < 0.999 * gap) {
                Some(better) => (at, miss) = better,
                None => break,
            }
        }
        Ok((at, dot(miss, miss).sqrt()))
    }
}
