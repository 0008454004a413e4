//! The curves that edges lie on.

use std::f64::consts::TAU;

use super::divide::{divide, knots_between, quarters};
use super::spline::Spline;
use crate::import::model::read::fault::Fault;
use crate::import::model::read::limit::Meter;
use crate::import::model::read::space::{
    Point, Transform, cross, distance, dot, minus, step, unit,
};

/// In millimetres: an edge whose ends are as near as this goes right round.
const SAME_PLACE: f64 = 1e-5;

#[derive(Clone, Debug)]
pub enum Curve {
    Line {
        origin: Point,
        direction: Point,
    },
    /// About the origin of its frame, with these radii along x and y.
    Ellipse(Transform, [f64; 2]),
    Hyperbola(Transform, [f64; 2]),
    Parabola {
        frame: Transform,
        focus: f64,
    },
    Spline(Spline),
    Offset {
        basis: Box<Self>,
        distance: f64,
        normal: Point,
    },
}

impl Curve {
    pub fn at(&self, t: f64) -> Point {
        match self {
            Self::Line { origin, direction } => step(*origin, *direction, t),
            Self::Ellipse(frame, [a, b]) => frame.point([a * libm::cos(t), b * libm::sin(t), 0.0]),
            Self::Hyperbola(frame, [a, b]) => {
                frame.point([a * libm::cosh(t), b * libm::sinh(t), 0.0])
            }
            Self::Parabola { frame, focus } => frame.point([t * t / (4.0 * focus), t, 0.0]),
            Self::Spline(spline) => spline.at(t),
            Self::Offset { basis, distance, normal } => {
                let along = minus(basis.at(t + 1e-6), basis.at(t - 1e-6));
                step(basis.at(t), unit(cross(along, *normal)), *distance)
            }
        }
    }

    /// The work of finding one point.
    pub fn cost(&self) -> usize {
        match self {
            Self::Spline(spline) => spline.cost(),
            Self::Offset { basis, .. } => 3 * basis.cost(),
            _ => 3,
        }
    }

    /// `None` if it has no ends and does not come round.
    pub fn range(&self) -> Option<[f64; 2]> {
        match self {
            Self::Ellipse(..) => Some([0.0, TAU]),
            Self::Spline(spline) => Some(spline.basis.range()),
            Self::Offset { basis, .. } => basis.range(),
            _ => None,
        }
    }

    pub fn period(&self) -> Option<f64> {
        match self {
            Self::Spline(spline) if !spline.is_closed => None,
            Self::Offset { basis, .. } => basis.period(),
            _ => self.range().map(|[from, to]| to - from),
        }
    }

    /// Cuts between which it bends little and smoothly.
    pub fn breaks(&self, from: f64, to: f64) -> Vec<f64> {
        match self {
            Self::Ellipse(..) => quarters(from, to),
            Self::Spline(spline) => {
                knots_between(&spline.basis.breaks(), spline.is_closed, from, to)
            }
            Self::Offset { basis, .. } => basis.breaks(from, to),
            _ => vec![from, to],
        }
    }

    /// How many places a search along it starts from.
    fn size(&self) -> usize {
        match self {
            Self::Spline(spline) => spline.basis.size(),
            Self::Offset { basis, .. } => basis.size(),
            _ => 1,
        }
    }

    /// The corners of an edge whose ends are at `range` on the curve, and at `ends` in space.
    pub fn edge(
        &self,
        [from, to]: [f64; 2],
        ends: [Point; 2],
        meter: &Meter,
    ) -> Result<Vec<Point>, Fault> {
        if matches!(self, Self::Line { .. }) {
            return Ok(ends.to_vec());
        }

        meter.spend(self.size())?;
        let cuts = divide(&|t| self.at(t), &self.breaks(from, to), self.cost(), meter)?;
        let between = cuts[1..cuts.len() - 1].iter().map(|&t| self.at(t));
        Ok([ends[0]].into_iter().chain(between).chain([ends[1]]).collect())
    }

    /// Where an edge that runs forward from one point to another starts and ends.
    pub fn stretch(
        &self,
        ends @ [start, end]: [Point; 2],
        meter: &Meter,
    ) -> Result<[f64; 2], Fault> {
        meter.spend((16 * self.size() + 100) * self.cost())?;
        let [from, to] = ends.map(|end| self.nearest(end));

        Ok(match self.period() {
            Some(period) if distance(start, end) < SAME_PLACE => [from, from + period],
            Some(period) => [from, from + (to - from).rem_euclid(period)],
            None if distance(start, end) < SAME_PLACE => self.range().unwrap_or([from, to]),
            None => [from, to],
        })
    }

    fn nearest(&self, point: Point) -> f64 {
        match self {
            Self::Line { origin, direction } => {
                dot(minus(point, *origin), *direction) / dot(*direction, *direction)
            }
            Self::Ellipse(frame, [a, b]) => {
                let [x, y, _] = frame.local(point);
                libm::atan2(y / b, x / a)
            }
            Self::Hyperbola(frame, [_, b]) => libm::asinh(frame.local(point)[1] / b),
            Self::Parabola { frame, .. } => frame.local(point)[1],
            Self::Offset { basis, .. } => basis.nearest(point),
            Self::Spline(spline) => self.search(spline.basis.range(), point),
        }
    }

    fn search(&self, [from, to]: [f64; 2], point: Point) -> f64 {
        let away = |t: f64| distance(self.at(t), point);
        if let Some(end) = [from, to].into_iter().find(|&end| away(end) < 1e-4) {
            return end;
        }

        let seeds = seeds(&self.breaks(from, to), 8);
        let distances = seeds.iter().map(|&t| away(t)).enumerate();
        let best = distances.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(at, _)| at);

        // A closed curve goes on past its ends.
        let beyond = self.period().map_or(0.0, |period| period / seeds.len() as f64);
        let mut low = best.checked_sub(1).map_or(from - beyond, |before| seeds[before]);
        let mut high = seeds.get(best + 1).copied().unwrap_or(to + beyond);
        for _ in 0..40 {
            let (middle, nudge) = ((low + high) / 2.0, (high - low) / 100.0);
            if away(middle - nudge) < away(middle + nudge) {
                high = middle + nudge
            } else {
                low = middle - nudge
            }
        }
        (low + high) / 2.0
    }
}

/// The breaks, with each span cut into equal pieces.
pub fn seeds(breaks: &[f64], pieces: usize) -> Vec<f64> {
    let within = |ends: &[f64]| {
        let (from, to) = (ends[0], ends[1]);
        (0..pieces).map(move |at| from + (to - from) * at as f64 / pieces as f64)
    };
    breaks.windows(2).flat_map(within).chain(breaks.last().copied()).collect()
}
