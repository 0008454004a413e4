//! Runs of narrow faces that follow a circle.

use std::f64::consts::TAU;

use itertools::{Itertools, iproduct};
use rustc_hash::FxHashMap;

use super::surface::{FLAT, Surface};
use crate::base::geometry::{Axis, Point, Side};
use crate::base::sort::Sort;
use crate::import::model::block::{MM, bounds};

/// The sharpest bends between the facets of a whole circle and of a part of one, in radians.
const SHARPEST_ROUND: f64 = 0.8;
const SHARPEST_ARC: f64 = 0.55;

/// How near the ends of two facets must be to meet, and a corner to its circle.
const NEAR: f64 = 2.0 * FLAT;

const MOST_FACETS: usize = 720;

/// Facets that fall farther inside their circle than this are meant, as on an octagonal post.
const MOST_SHORTFALL: f64 = 0.25 * MM;

type Flat = [f64; 2];

/// Some or all of a cylinder that is square to the blank.
#[derive(Clone, Debug)]
pub struct Curve {
    pub axis: Axis,
    /// With 0 on its axis.
    pub centre: Point,
    pub radius: f64,
    /// Whether the wood is outside the circle.
    pub is_hollow: bool,
    /// In radians.
    pub sweep: f64,
    /// Where it begins and ends, with 0 on its axis.
    pub ends: [Point; 2],
    /// The box around it.
    pub bounds: [Point; 2],
    pub faces: Vec<usize>,
}

/// A connected piece of one face, seen along an axis. The wood is on its left.
#[derive(Clone, Copy)]
struct Facet {
    face: usize,
    from: Flat,
    to: Flat,
    /// How far it runs along the axis.
    range: [f64; 2],
}

impl Curve {
    pub fn is_whole(&self) -> bool {
        self.sweep > TAU - 0.01
    }

    /// Where a bulge is farthest along each axis, if that is between two of its corners.
    pub fn crests(&self) -> Vec<Point> {
        let facet = self.sweep / self.faces.len() as f64;
        let shortfall = self.radius * (1.0 - libm::cos(facet / 2.0)) + FLAT;
        let crest = |side: Side| {
            let axis = side.axis();
            let mut crest = self.centre;
            crest[axis] += side.sign() * self.radius;
            crest[self.axis] = self.bounds[0][self.axis];

            let across = 3 - axis - self.axis;
            let is_passed =
                self.bounds[0][across] < crest[across] && crest[across] < self.bounds[1][across];
            let short_by = (crest[axis] - self.bounds[usize::from(side.is_high())][axis]).abs();
            (is_passed && (FLAT / 2.0..shortfall.min(MOST_SHORTFALL)).contains(&short_by))
                .then_some(crest)
        };
        Side::ALL
            .into_iter()
            .filter(|side| !self.is_hollow && side.axis() != self.axis)
            .filter_map(crest)
            .collect()
    }
}

pub fn find(surface: &Surface) -> Vec<Curve> {
    (0..3).flat_map(|axis| about(surface, axis)).collect()
}

fn about(surface: &Surface, axis: Axis) -> Vec<Curve> {
    let upright = (0..surface.faces.len())
        .filter(|&face| surface.faces[face].plane.normal[axis].abs() < 0.002)
        .collect_vec();
    let slanted =
        upright.iter().filter(|&&face| surface.squareness(&surface.faces[face]).is_none());
    if slanted.count() < 2 {
        return Vec::new();
    }

    let facets = upright.into_iter().flat_map(|face| facets(surface, face, axis)).collect_vec();
    chains(&facets).into_iter().flat_map(|chain| curves(chain, axis)).collect()
}

fn facets(surface: &Surface, face: usize, axis: Axis) -> Vec<Facet> {
    let [first, second] = [(axis + 1) % 3, (axis + 2) % 3];
    let normal = surface.faces[face].plane.normal;
    let along = [-normal[second], normal[first]];

    let patch = |triangle: [Point; 3]| {
        let flat = triangle.map(|at| [at[first], at[second]]);
        let order = |a: &Flat, b: &Flat| reach(*a, along).total_cmp(&reach(*b, along));
        let (from, to) = flat.into_iter().minmax_by(order).into_option().unwrap_or_default();
        Facet { face, from, to, range: bounds(triangle).map(|corner| corner[axis]) }
    };
    let patches = surface.triangles(&surface.faces[face]).map(patch).collect_vec();

    let columns = runs(patches, |patch| [patch.from, patch.to].map(|at| reach(at, along)));
    let pieces = columns.into_iter().flat_map(|column| runs(column, |patch| patch.range));
    let joined = |a: Facet, b: Facet| Facet {
        face,
        from: if reach(a.from, along) < reach(b.from, along) { a.from } else { b.from },
        to: if reach(a.to, along) > reach(b.to, along) { a.to } else { b.to },
        range: [a.range[0].min(b.range[0]), a.range[1].max(b.range[1])],
    };
    pieces.filter_map(|piece| piece.into_iter().reduce(joined)).collect()
}

fn reach(point: Flat, along: Flat) -> f64 {
    point[0] * along[0] + point[1] * along[1]
}

fn distance(a: Flat, b: Flat) -> f64 {
    libm::hypot(a[0] - b[0], a[1] - b[1])
}

/// The facets, in groups whose stretches run into each other.
fn runs(mut facets: Vec<Facet>, stretch: impl Fn(&Facet) -> [f64; 2]) -> Vec<Vec<Facet>> {
    facets.stable_sort_by(|a, b| stretch(a)[0].total_cmp(&stretch(b)[0]));
    let mut runs = Vec::<Vec<Facet>>::new();
    let mut reached = f64::MIN;
    for facet in facets {
        let [from, to] = stretch(&facet);
        match runs.last_mut() {
            Some(run) if from <= reached + FLAT => run.push(facet),
            _ => runs.push(vec![facet]),
        }
        reached = reached.max(to);
    }
    runs
}

impl Facet {
    fn length(&self) -> f64 {
        distance(self.from, self.to)
    }

    /// The turn to the left from this facet to the next.
    fn bend(&self, next: &Self) -> f64 {
        let [a, b] = [self, next].map(|it| [it.to[0] - it.from[0], it.to[1] - it.from[1]]);
        libm::atan2(a[0] * b[1] - a[1] * b[0], reach(a, b))
    }

    fn leads_to(&self, next: &Self) -> bool {
        self.face != next.face
            && distance(self.to, next.from) <= NEAR
            && self.range[0].max(next.range[0]) + FLAT < self.range[1].min(next.range[1])
            && self.bend(next).abs() < SHARPEST_ROUND
    }
}

/// Facets that follow each other round gentle bends.
fn chains(facets: &[Facet]) -> Vec<Vec<Facet>> {
    let cell = |at: Flat| at.map(|along| (along / NEAR).floor() as i64);
    let mut starting = FxHashMap::<[i64; 2], Vec<usize>>::default();
    for (number, facet) in facets.iter().enumerate() {
        starting.entry(cell(facet.from)).or_default().push(number);
    }

    let after = |facet: &Facet| {
        let [x, y] = cell(facet.to);
        let near = iproduct!(-1..=1, -1..=1).filter_map(|(dx, dy)| starting.get(&[x + dx, y + dy]));
        near.flatten().copied().find(|&next| facet.leads_to(&facets[next]))
    };
    let next = facets.iter().map(after).collect_vec();
    let mut is_led_to = vec![false; facets.len()];
    next.iter().flatten().for_each(|&facet| is_led_to[facet] = true);

    // What is left when the open chains are taken are rings.
    let firsts = (0..facets.len()).filter(|&facet| !is_led_to[facet]).chain(0..facets.len());
    let mut is_taken = vec![false; facets.len()];
    let chain = |first: usize| {
        let all = std::iter::successors(Some(first), |&facet| next[facet]);
        let fresh = all.take_while(|&facet| !std::mem::replace(&mut is_taken[facet], true));
        fresh.map(|facet| facets[facet]).collect_vec()
    };
    firsts.map(chain).filter(|chain| (3..=4 * MOST_FACETS).contains(&chain.len())).collect()
}

fn curves(mut chain: Vec<Facet>, axis: Axis) -> Vec<Curve> {
    if chain[chain.len() - 1].leads_to(&chain[0]) {
        if let Some(whole) = fitted(&chain, axis, true) {
            return vec![whole];
        }
        let longest = chain.iter().position_max_by(|a, b| a.length().total_cmp(&b.length()));
        chain.rotate_left(longest.unwrap_or_default());
    }

    let mut found = Vec::new();
    let mut rest = &chain[..];
    while rest.len() >= 3 {
        let longer = (3..=rest.len().min(MOST_FACETS))
            .map_while(|count| fitted(&rest[..count], axis, false));
        let longest = longer.last();
        rest = &rest[longest.as_ref().map_or(1, |curve| curve.faces.len())..];
        found.extend(longest);
    }
    found
}

/// The curve that all of the facets lie on, if there is one.
fn fitted(facets: &[Facet], axis: Axis, is_ring: bool) -> Option<Curve> {
    let last = facets.last()?;
    let (shortest, longest) = facets.iter().map(Facet::length).minmax().into_option()?;
    let is_gentle = |(a, b): (&Facet, &Facet)| a.bend(b).abs() < SHARPEST_ARC;
    if !is_ring && (longest > 3.0 * shortest || !facets.iter().tuple_windows().all(is_gentle)) {
        return None;
    }

    let corners = facets.iter().map(|facet| facet.from).chain([last.to]).collect_vec();
    let count = facets.len();
    let picked = if is_ring { [0, count / 3, 2 * count / 3] } else { [0, count / 2, count] };
    let centre = circumcentre(picked.map(|corner| corners[corner]))?;
    let radius = distance(centre, corners[0]);
    let sweep = facets.iter().map(|facet| 2.0 * libm::asin(facet.length() / 2.0 / radius)).sum();
    if !corners.iter().all(|&at| (distance(centre, at) - radius).abs() <= NEAR) {
        return None;
    }

    let placed = |at: Flat, height: f64| {
        let mut point = [height; 3];
        (point[(axis + 1) % 3], point[(axis + 2) % 3]) = (at[0], at[1]);
        point
    };
    let heights = facets.iter().flat_map(|facet| facet.range.map(|it| placed(facet.from, it)));
    Some(Curve {
        axis,
        centre: placed(centre, 0.0),
        radius,
        is_hollow: facets[0].bend(&facets[1]) < 0.0,
        sweep,
        ends: [placed(corners[0], 0.0), placed(last.to, 0.0)],
        bounds: bounds(heights.chain([placed(last.to, last.range[0])])),
        faces: facets.iter().map(|facet| facet.face).collect(),
    })
}

fn circumcentre([a, b, c]: [Flat; 3]) -> Option<Flat> {
    let [b, c] = [b, c].map(|at| [at[0] - a[0], at[1] - a[1]]);
    let twice = 2.0 * (b[0] * c[1] - b[1] * c[0]);
    let [b_far, c_far] = [reach(b, b), reach(c, c)];
    (twice.abs() > FLAT * FLAT).then(|| {
        [a[0] + (c[1] * b_far - b[1] * c_far) / twice, a[1] + (b[0] * c_far - c[0] * b_far) / twice]
    })
}
