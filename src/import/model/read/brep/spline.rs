//! Rational B-spline curves and surfaces.

use crate::import::model::read::space::{Point, area_normal, distance, dot, length, minus, unit};

const HIGHEST_DEGREE: usize = 25;

/// In millimetres.
const SAME_PLACE: f64 = 1e-4;

/// A control point and its weight.
pub type Pole = (Point, f64);

/// How the poles are blended along one direction.
#[derive(Clone, Debug)]
pub struct Basis {
    degree: usize,
    knots: Vec<f64>,
    /// A periodic spline has fewer poles than its knots call for, and uses the first ones again.
    poles: usize,
}

impl Basis {
    /// From each knot and how often it is repeated. `None` if they do not suit the poles.
    pub fn new(
        degree: usize,
        poles: usize,
        knots: &[(f64, usize)],
        is_periodic: bool,
    ) -> Option<Self> {
        let is_sound = (1..=HIGHEST_DEGREE).contains(&degree)
            && poles >= 2
            && knots
                .iter()
                .all(|&(knot, times)| knot.is_finite() && (1..=degree + 1).contains(&times))
            && knots.is_sorted_by(|a, b| a.0 <= b.0);
        is_sound.then_some(())?;

        let (&(first, at_first), &(last, at_last)) = (knots.first()?, knots.last()?);
        let mut flat: Vec<_> =
            knots.iter().flat_map(|&(knot, times)| std::iter::repeat_n(knot, times)).collect();
        if is_periodic {
            (flat.len() == poles + at_last && at_first == at_last).then_some(())?;
            let extra = (degree + 1 - at_first) as isize;
            let (count, period) = (poles as isize, last - first);
            let knot = |at: isize| {
                flat[at.rem_euclid(count) as usize] + period * at.div_euclid(count) as f64
            };
            flat = (-extra..flat.len() as isize + extra).map(knot).collect();
        } else {
            (flat.len() == poles + degree + 1 && poles > degree).then_some(())?;
        }

        let basis = Self { degree, knots: flat, poles };
        let [from, to] = basis.range();
        (from < to).then_some(basis)
    }

    /// One span, from 0 to 1.
    pub fn bezier(degree: usize) -> Option<Self> {
        let poles = degree.checked_add(1)?;
        Self::new(degree, poles, &[(0.0, poles), (1.0, poles)], false)
    }

    pub fn range(&self) -> [f64; 2] {
        [self.knots[self.degree], self.knots[self.knots.len() - self.degree - 1]]
    }

    pub fn size(&self) -> usize {
        self.knots.len()
    }

    /// The ends of its spans.
    pub fn breaks(&self) -> Vec<f64> {
        let mut breaks = self.knots[self.degree..self.knots.len() - self.degree].to_vec();
        breaks.dedup();
        breaks
    }

    /// The poles that count at `t`, with their shares.
    fn shares(&self, t: f64) -> impl Iterator<Item = (usize, f64)> + Clone {
        let (degree, knots, [from, to]) = (self.degree, &self.knots, self.range());
        let t = t.max(from).min(to);
        let span = knots.partition_point(|&knot| knot <= t && knot < to) - 1;

        let mut shares = [0.0; HIGHEST_DEGREE + 1];
        shares[0] = 1.0;
        for order in 1..=degree {
            let mut carried = 0.0;
            for at in 0..order {
                let (left, right) = (t - knots[span + 1 + at - order], knots[span + 1 + at] - t);
                let part = shares[at] / (left + right);
                shares[at] = carried + right * part;
                carried = left * part;
            }
            shares[order] = carried;
        }
        (0..=degree).map(move |at| ((span - degree + at) % self.poles, shares[at]))
    }
}

fn blend(poles: impl Iterator<Item = (Pole, f64)>) -> Point {
    let mut sum = [0.0; 4];
    for (([x, y, z], weight), share) in poles {
        let share = share * weight;
        sum = [sum[0] + x * share, sum[1] + y * share, sum[2] + z * share, sum[3] + share];
    }
    [sum[0] / sum[3], sum[1] / sum[3], sum[2] / sum[3]]
}

/// `t`, brought into the range of a spline that closes on itself.
fn wrapped(t: f64, [from, to]: [f64; 2], is_closed: bool) -> f64 {
    if is_closed && !(from..=to).contains(&t) { from + (t - from).rem_euclid(to - from) } else { t }
}

#[derive(Clone, Debug)]
pub struct Spline {
    pub basis: Basis,
    poles: Vec<Pole>,
    pub is_closed: bool,
}

impl Spline {
    pub fn new(basis: Basis, poles: Vec<Pole>) -> Option<Self> {
        let mut spline =
            (poles.len() == basis.poles).then_some(Self { basis, poles, is_closed: false })?;
        let [start, end] = spline.basis.range().map(|t| spline.at(t));
        spline.is_closed = distance(start, end) < SAME_PLACE;
        Some(spline)
    }

    pub fn at(&self, t: f64) -> Point {
        let shares = self.basis.shares(wrapped(t, self.basis.range(), self.is_closed));
        blend(shares.map(|(pole, share)| (self.poles[pole], share)))
    }

    /// The work of finding one point.
    pub fn cost(&self) -> usize {
        4 + self.basis.degree.pow(2) / 2
    }
}

#[derive(Clone, Debug)]
pub struct Patch {
    pub bases: [Basis; 2],
    /// Row after row, one for each pole along u.
    poles: Vec<Pole>,
    pub is_closed: [bool; 2],
    pub is_flat: bool,
}

impl Patch {
    pub fn new(bases: [Basis; 2], poles: Vec<Pole>) -> Option<Self> {
        (bases[0].poles.checked_mul(bases[1].poles)? == poles.len()).then_some(())?;
        let mut patch =
            Self { is_flat: are_in_a_plane(&poles), bases, poles, is_closed: [false; 2] };

        patch.is_closed = [0, 1].map(|axis| {
            let [from, to] = patch.bases[1 - axis].range();
            [0.0, 0.3, 0.7, 1.0].into_iter().all(|share| {
                let [start, end] = patch.bases[axis].range().map(|t| {
                    let mut at = [from + share * (to - from); 2];
                    at[axis] = t;
                    patch.at(at)
                });
                distance(start, end) < SAME_PLACE
            })
        });
        Some(patch)
    }

    pub fn at(&self, at: [f64; 2]) -> Point {
        let [rows, columns] = [0, 1].map(|axis| {
            self.bases[axis].shares(wrapped(
                at[axis],
                self.bases[axis].range(),
                self.is_closed[axis],
            ))
        });
        let width = self.bases[1].poles;
        blend(rows.flat_map(|(row, share)| {
            columns
                .clone()
                .map(move |(column, other)| (self.poles[row * width + column], share * other))
        }))
    }

    /// The work of finding one point.
    pub fn cost(&self) -> usize {
        8 + (self.bases[0].degree + self.bases[1].degree).pow(2) / 2
    }
}

fn are_in_a_plane(poles: &[Pole]) -> bool {
    let points = || poles.iter().map(|pole| pole.0);
    let Some(first) = points().next() else { return true };
    let furthest = points().max_by(|&a, &b| distance(a, first).total_cmp(&distance(b, first)));

    let normals = points().map(|point| area_normal(&[first, furthest.unwrap_or(first), point]));
    let normal = unit(normals.max_by(|&a, &b| length(a).total_cmp(&length(b))).unwrap_or_default());
    points().all(|point| dot(minus(point, first), normal).abs() < SAME_PLACE)
}
