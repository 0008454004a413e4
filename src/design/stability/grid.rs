//! The nodes and beams that stand for one body.

use itertools::{Itertools, iproduct};

use super::beam::{Anchor, Beam, SHEAR_RATIO};
use super::solver::{Motion, System};
use super::{Body, Vector};
use crate::base::sort::Sort;

/// Nodes where lines along the length and across the width cross, in the body's middle plane.
pub struct Grid<'a> {
    body: &'a Body,
    /// The places of the nodes on x and on y. A beam has one place on y.
    lines: [Vec<f64>; 2],
    first_node: usize,
}

impl<'a> Grid<'a> {
    /// A grid with a node at or near each of `stations`.
    pub fn new(body: &'a Body, stations: &[Vector], first_node: usize) -> Self {
        let size = body.size();
        let wanted = |axis: usize| {
            stations.iter().map(move |&station| body.local(station)[axis]).chain([0.0, size[axis]])
        };

        let lines = if body.is_panel() {
            let near = size.x.min(size.y) / 5.0;
            [0, 1].map(|axis| {
                lines(wanted(axis), near, |gap| 1 + usize::from(gap > 0.4 * size[axis]))
            })
        } else {
            let depth = size.y.max(size.z);
            let steps = |gap: f64| match gap > 2.0 * depth {
                true => 2 * (3.0 * gap / size.x).ceil() as usize,
                false => 1,
            };
            [lines(wanted(0), (0.6 * depth).min(size.x / 3.0), steps), vec![size.y / 2.0]]
        };
        Self { body, lines, first_node }
    }

    pub fn nodes(&self) -> std::ops::Range<usize> {
        self.first_node..self.first_node + self.lines[0].len() * self.lines[1].len()
    }

    fn node(&self, [x, y]: [usize; 2]) -> usize {
        self.first_node + x * self.lines[1].len() + y
    }

    /// Ties `point` to the node nearest to `station`.
    pub fn anchor(&self, station: Vector, point: Vector) -> Anchor {
        let local = self.body.local(station);
        let [x, y] = [0, 1].map(|axis| {
            let away = self.lines[axis].iter().map(|line| (line - local[axis]).abs());
            away.position_min_by(f64::total_cmp).unwrap_or(0)
        });
        let at = Vector::new(self.lines[0][x], self.lines[1][y], self.body.size().z / 2.0);
        Anchor { node: self.node([x, y]), arm: point - self.body.world(at) }
    }

    /// The share of the body's length or width that belongs to one line.
    fn share(&self, axis: usize, line: usize) -> f64 {
        let lines = &self.lines[axis];
        let last = self.lines[axis].len() - 1;
        let span = lines[(line + 1).min(last)] - lines[line.saturating_sub(1)];
        if last == 0 { 1.0 } else { span / 2.0 / (lines[last] - lines[0]) }
    }

    /// Each beam's axis, nodes and length, with its share of the body's breadth.
    fn beams(&self) -> impl Iterator<Item = (usize, [usize; 2], f64, f64)> {
        let places = iproduct!(0..2, 0..self.lines[0].len(), 0..self.lines[1].len());
        places.filter_map(|(axis, x, y)| {
            let from = [x, y];
            let mut to = [x, y];
            to[axis] += 1;
            let length = self.lines[axis].get(to[axis])? - self.lines[axis][from[axis]];
            let nodes = [self.node(from), self.node(to)];
            Some((axis, nodes, length, self.share(1 - axis, from[1 - axis])))
        })
    }

    pub fn add_beams(&self, system: &mut System) {
        let body = self.body;
        let size = self.body.size();
        for (axis, nodes, length, share) in self.beams() {
            let width = share * size[1 - axis];
            // In a plate, the beams of each direction carry half of the twist.
            let constant = match body.is_panel() {
                true => width * size.z * size.z * size.z / 6.0,
                false => Beam::torsion_constant(width, size.z),
            };
            let beam = Beam {
                axes: [axis, 1 - axis, 2].map(|axis| body.axis(axis)),
                size: [length, width, size.z],
                modulus: body.stiffness(axis),
                torsion: constant * body.stiffness(0) / SHEAR_RATIO,
            };
            beam.add(system, nodes);
        }
    }

    /// Spreads `force` evenly over the body.
    pub fn spread(&self, system: &mut System, force: Vector) {
        for (x, y) in iproduct!(0..self.lines[0].len(), 0..self.lines[1].len()) {
            let part = force * (self.share(0, x) * self.share(1, y));
            system.push(self.node([x, y]), Motion::new(part.x, part.y, part.z, 0.0, 0.0, 0.0));
        }

        // With each beam's fixed-end moments, the nodes move as under the spread load itself.
        for (axis, [from, to], length, share) in self.beams() {
            let whole = self.lines[axis][self.lines[axis].len() - 1] - self.lines[axis][0];
            let turn =
                self.body.axis(axis).cross(&force) * (share / whole * length * length / 12.0);
            let moment = Motion::new(0.0, 0.0, 0.0, turn.x, turn.y, turn.z);
            system.push(from, moment);
            system.push(to, -moment);
        }
    }
}

/// Lines at each of `wanted` that is not `near` an earlier one, with each gap cut into `steps`.
fn lines(wanted: impl Iterator<Item = f64>, near: f64, steps: impl Fn(f64) -> usize) -> Vec<f64> {
    let mut kept: Vec<f64> = Vec::new();
    for at in wanted {
        if kept.iter().all(|line| (line - at).abs() >= near) {
            kept.push(at);
        }
    }

    kept.stable_sort_by(f64::total_cmp);
    let between = kept.iter().tuple_windows().flat_map(|(from, to)| {
        let steps = steps(to - from);
        (0..steps).map(move |step| from + (to - from) * step as f64 / steps as f64)
    });
    between.chain(kept.last().copied()).collect()
}
