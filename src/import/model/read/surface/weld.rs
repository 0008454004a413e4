//! Gives one number to points that are nearly the same.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::import::model::read::space::{Point, distance};

pub struct Welder {
    gap: f64,
    pub points: Vec<Point>,
    cells: FxHashMap<[i64; 3], SmallVec<[u32; 2]>>,
}

impl Welder {
    pub fn new(gap: f64) -> Self {
        Self { gap, points: Vec::new(), cells: FxHashMap::default() }
    }

    pub fn number(&mut self, point: Point) -> u32 {
        // Cells are much wider than the gap, so that most points need look in only one.
        let gap = self.gap;
        let cell = |at: f64| (at / (16.0 * gap) + 0.37).floor() as i64;
        let [xs, ys, zs] = point.map(|at| cell(at - gap)..=cell(at + gap));

        let keys = itertools::iproduct!(xs, ys, zs).map(<[i64; 3]>::from);
        let around = keys.filter_map(|key| self.cells.get(&key)).flatten();
        let near =
            around.copied().find(|&other| distance(self.points[other as usize], point) < gap);

        near.unwrap_or_else(|| {
            let number = self.points.len() as u32;
            self.points.push(point);
            // Absurd points would all share one cell. They are refused later.
            if point.iter().all(|at| at.abs() < 1e12) {
                self.cells.entry(point.map(cell)).or_default().push(number);
            }
            number
        })
    }
}
