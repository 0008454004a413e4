//! A convex part of a panel, and every place in it where a solid can rest clear of the defects.

use itertools::Itertools;
use smallvec::SmallVec;

use super::lie::{Lie, SIDES, point};
use super::work;
use crate::base::geometry::{Plane, Point, Side, dot, step};
use crate::base::units::Length;
use crate::design::Defect;
use crate::optimize::packing::Offer;
use crate::optimize::packing::guillotine::Extent;
use crate::optimize::packing::meter::Meter;

/// How far, in nanometres, rounding may carry an item over a square line and over a slanted one.
const SQUARE_PLAY: f64 = 0.75;
const SLANTED_PLAY: f64 = 150.0;

/// Lines that cross at a smaller sine than this are parallel.
const PARALLEL: f64 = 1e-9;

/// What through cuts have left of a panel, within its trim.
#[derive(Clone)]
pub struct Room<'a> {
    offer: &'a Offer,
    walls: SmallVec<[Plane; 6]>,
    /// Its corners at half thickness, anticlockwise.
    section: SmallVec<[Point; 6]>,
}

/// The positions of an item that keep it inside one plane.
#[derive(Clone, Copy)]
struct Limit {
    normal: [f64; 2],
    most: f64,
}

impl Limit {
    fn new(wall: &Plane, lie: &Lie) -> Self {
        let [x, y, _] = wall.normal;
        Self { normal: [x, y], most: wall.offset - lie.reach(wall.normal).1 }
    }

    fn allows(&self, at: Extent) -> bool {
        let [x, y] = self.normal;
        let play = if x.abs() == 1.0 || y.abs() == 1.0 { SQUARE_PLAY } else { SLANTED_PLAY };
        x * at[0] as f64 + y * at[1] as f64 <= self.most + play
    }

    /// The position at which the item touches both planes.
    fn crossing(&self, other: &Self) -> Option<Extent> {
        let sine = self.normal[0] * other.normal[1] - self.normal[1] * other.normal[0];
        let x = self.most * other.normal[1] - other.most * self.normal[1];
        let y = other.most * self.normal[0] - self.most * other.normal[0];
        (sine.abs() > PARALLEL).then(|| [x, y].map(|along| (along / sine).round() as i64))
    }
}

fn corners(defect: &Defect) -> impl Iterator<Item = Point> {
    defect.x.into_iter().cartesian_product(defect.y).map(|(x, y)| point([x.0, y.0]))
}

/// The limits of which any one keeps the item off a defect.
fn ways_past(defect: &Defect, lie: &Lie) -> SmallVec<[Limit; 6]> {
    let short_of_it = |&normal: &Point| {
        let offset = corners(defect).map(|corner| dot(normal, corner)).fold(f64::MAX, f64::min);
        Limit::new(&Plane { normal, offset }, lie)
    };
    lie.silhouette().iter().map(short_of_it).collect()
}

impl<'a> Room<'a> {
    /// All of a panel but its trim.
    pub fn whole(offer: &'a Offer) -> Self {
        let bound = |side: Side| {
            let trim = offer.trim[side.axis()];
            if side.is_high() { offer.size[side.axis()] - trim } else { trim }.to_nm()
        };
        let [start, end, near, far] = SIDES.map(bound);
        let corners = [[start, near], [end, near], [end, far], [start, far]];
        let half = offer.size[2].to_nm() / 2.0;

        Self {
            offer,
            walls: SIDES.into_iter().map(|side| Plane::square(side, bound(side))).collect(),
            section: corners.into_iter().map(|[x, y]| [x, y, half]).collect(),
        }
    }

    /// Its area at half thickness.
    pub fn area(&self) -> f64 {
        let edges = self.section.iter().circular_tuple_windows();
        edges.map(|(from, to)| from[0] * to[1] - from[1] * to[0]).sum::<f64>() / 2.0
    }

    /// What a cut along `face` leaves on the inside of it.
    pub fn inside(&self, face: &Plane) -> Self {
        let mut section = SmallVec::new();
        for (&from, &to) in self.section.iter().circular_tuple_windows() {
            let [here, next] = [from, to].map(|corner| face.height(corner));
            if here <= 0.0 {
                section.push(from);
            }
            if here * next < 0.0 {
                section.push(step(from, step(to, from, -1.0), here / (here - next)));
            }
        }

        let mut walls = self.walls.clone();
        match walls.iter_mut().find(|wall| wall.normal == face.normal) {
            Some(wall) => wall.offset = wall.offset.min(face.offset),
            None => walls.push(*face),
        }
        Self { offer: self.offer, walls, section }
    }

    /// What a cut along `face` leaves beyond its kerf.
    pub fn beyond(&self, face: &Plane, kerf: Length) -> Self {
        self.inside(&face.raised(kerf.to_nm()).flipped())
    }

    /// Each position in which the item is held by two walls or defects. If it fits at all, there is
    /// one.
    pub fn places(&self, lie: &Lie, meter: &Meter) -> Vec<Extent> {
        let walls: SmallVec<[Limit; 8]> =
            self.walls.iter().map(|wall| Limit::new(wall, lie)).collect();
        let defects = self.offer.defects.iter().filter(|defect| self.may_touch(defect));
        let defects = defects.map(|defect| ways_past(defect, lie)).collect_vec();

        let limits = walls.iter().chain(defects.iter().flatten());
        meter.spend(work::places_in_room(limits.clone().count()));

        let is_clear = |&at: &Extent| {
            walls.iter().all(|wall| wall.allows(at))
                && defects.iter().all(|ways| ways.iter().any(|way| way.allows(at)))
        };
        let crossings = limits.tuple_combinations().filter_map(|(one, other)| one.crossing(other));
        crossings.filter(is_clear).sorted_unstable().dedup().collect()
    }

    fn may_touch(&self, defect: &Defect) -> bool {
        let shuts_it_out = |wall: &Plane| {
            wall.normal[2] == 0.0 && corners(defect).all(|corner| wall.height(corner) >= 0.0)
        };
        !self.walls.iter().any(shuts_it_out)
    }
}
