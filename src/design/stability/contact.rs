//! Where bodies touch each other and the ground.

use super::beam::spring;
use super::solver::Stiffness;
use super::{Body, MM, Vector, in_mm};
use crate::base::geometry::{Point, Side};
use crate::base::sort::Sort;
use crate::design::placement::{Index, Region};

/// Faces this near to each other, in nanometres, are in contact.
pub const REACH: f64 = 100_000.0;

/// The box, square to one body, around a place where it touches something.
pub struct Patch {
    centre: Vector,
    /// Its axes, longest first, and its size along each.
    axes: [Vector; 3],
    size: [f64; 3],
}

impl Patch {
    pub fn around(body: &Body, corners: impl Iterator<Item = Point>) -> Option<Self> {
        let local = corners.map(|corner| body.local(in_mm(corner)));
        let (low, high) = local.map(|at| (at, at)).reduce(|a, b| (a.0.inf(&b.0), a.1.sup(&b.1)))?;
        Some(Self::between(body, low, high))
    }

    pub fn side(body: &Body, side: Side) -> Self {
        let mut low = Vector::zeros();
        let mut high = body.size();
        let at = if side.is_high() { high[side.axis()] } else { 0.0 };
        (low[side.axis()], high[side.axis()]) = (at, at);
        Self::between(body, low, high)
    }

    fn between(body: &Body, low: Vector, high: Vector) -> Self {
        let size = high - low;
        let mut order = [0, 1, 2];
        order.stable_sort_by(|&a, &b| size[b].total_cmp(&size[a]));
        Self {
            centre: body.world((low + high) / 2.0),
            axes: order.map(|axis| body.axis(axis)),
            size: order.map(|axis| size[axis]),
        }
    }

    /// The points that stand for it: its centre, or three along it if it is long.
    pub fn points(&self) -> Vec<Vector> {
        let is_long = self.size[0] > 150.0 && self.size[0] > 1.5 * self.size[1];
        let places: &[f64] = if is_long { &[-1.0, 0.0, 1.0] } else { &[0.0] };
        places
            .iter()
            .map(|place| self.centre + self.axes[0] * (place * self.size[0] / 3.0))
            .collect()
    }
}

/// Two bodies that are fastened together.
pub struct Contact {
    pub bodies: [usize; 2],
    pub points: Vec<Vector>,
    /// The spring at each point.
    pub spring: Stiffness,
}

/// Every pair of bodies that share a face, joined as stiffly as `rigidity` says.
pub fn contacts(
    bodies: &[Body],
    regions: &[Region],
    rigidity: impl Fn(usize, usize) -> f64,
) -> Vec<Contact> {
    let index = Index::new(regions.iter().map(|region| &region.solid));
    let contact = |a: usize, b: usize| {
        let grown = regions[b].planes().iter().map(|plane| plane.raised(REACH));
        let shared = regions[a].clone().inside(grown)?;
        let patch = Patch::around(&bodies[a], shared.solid.corners())?;
        // A slanted face has less area than the box around it.
        let area = (shared.volume() / REACH / (MM * MM)).min(patch.size[0] * patch.size[1]);
        let points = patch.points();
        let long = patch.size[0] / points.len() as f64;
        let short = area / patch.size[0];
        if short < 1.0 {
            return None;
        }
        // The joint gives as much as a length of solid wood: this many times its own depth.
        let slack = (10.0 * (1.0 / rigidity(a, b) - 1.0)).max(0.01);
        let rate = bodies[a].stiffness(0).min(bodies[b].stiffness(0)) / slack;
        let about = [short, long, long].map(|depth| rate * long * short * depth / 12.0);
        let spring = spring(patch.axes, [rate * (long * short).sqrt(); 3], about);
        Some(Contact { bodies: [a, b], points, spring })
    };

    let near = |a: usize| index.near(&regions[a].solid, REACH).into_iter().map(move |b| (a, b));
    let pairs = (0..bodies.len()).flat_map(near).filter(|(a, b)| a < b);
    pairs.filter_map(|(a, b)| contact(a, b)).collect()
}
