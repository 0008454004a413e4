//! What is already on the page, so that labels can keep clear of it.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::figure::{between, distance};
use super::{Rect, Spot};

const CELL: f64 = 32.0;

#[derive(Clone, Copy)]
enum Thing {
    Area(Rect),
    /// A line, and the stroke that it shows, if any.
    Line([Spot; 2], Option<usize>),
}

#[derive(Default)]
pub struct Room(FxHashMap<(i32, i32), Vec<Thing>>);

fn cells(rect: &Rect) -> impl Iterator<Item = (i32, i32)> + use<> {
    let [across, down] =
        [0, 1].map(|axis| (rect.low[axis] / CELL) as i32..=(rect.high[axis] / CELL) as i32);
    across.cartesian_product(down)
}

impl Room {
    fn add(&mut self, bounds: Rect, thing: Thing) {
        cells(&bounds).for_each(|cell| self.0.entry(cell).or_default().push(thing));
    }

    pub fn take(&mut self, rect: Rect) {
        self.add(rect, Thing::Area(rect));
    }

    pub fn rule(&mut self, line: [Spot; 2], stroke: Option<usize>) {
        self.add(Rect::holding(&line), Thing::Line(line, stroke));
    }

    fn near(&self, rect: &Rect) -> impl Iterator<Item = &Thing> {
        cells(rect).filter_map(|cell| self.0.get(&cell)).flatten()
    }

    /// Whether nothing is in `rect`, apart from the lines of the stroke `own`.
    pub fn is_free(&self, rect: &Rect, own: Option<usize>) -> bool {
        self.near(rect).all(|thing| match *thing {
            Thing::Area(area) => !area.overlaps(rect),
            Thing::Line(_, stroke) if own.is_some() && stroke == own => true,
            Thing::Line(line, _) => !rect.is_crossed(line),
        })
    }

    /// Whether a leader can be drawn without passing through an area.
    pub fn is_passable(&self, leader: [Spot; 2]) -> bool {
        let is_hit = |thing: &Thing| matches!(thing, Thing::Area(area) if area.is_crossed(leader));
        !self.near(&Rect::holding(&leader)).any(is_hit)
    }
}

/// Spots around `anchor`, the nearest first.
pub fn around(anchor: Spot) -> impl Iterator<Item = Spot> + Clone {
    const TWELFTHS: [i32; 12] = [0, 6, 3, 9, 1, 11, 5, 7, 2, 10, 4, 8];
    let rings = (0..11).map(|ring| 15.0 + 7.0 * f64::from(ring));
    rings.cartesian_product(TWELFTHS).map(move |(radius, hour)| {
        let (sin, cos) = libm::sincos(f64::from(hour) * std::f64::consts::PI / 6.0);
        [anchor[0] + radius * sin, anchor[1] - radius * cos]
    })
}

/// Spots on a line at least `margin` from its ends, from its middle outwards.
pub fn along([from, to]: [Spot; 2], margin: f64) -> impl Iterator<Item = Spot> + Clone {
    const PACE: f64 = 5.0;
    let length = distance(from, to);
    let paces = ((length / 2.0 - margin) / PACE).floor() as i32;
    let offsets = (0..=paces).flat_map(|pace| [-pace, pace]).skip(1);
    offsets.map(move |pace| between(from, to, 0.5 + f64::from(pace) * PACE / length.max(1.0)))
}

/// The middles of things of these widths in one row, each as near as it can be to where it wants to
/// be. They are given in order, and together fit `width`.
pub fn spread(wanted: &[(f64, f64)], width: f64) -> Vec<f64> {
    struct Block {
        count: usize,
        width: f64,
        /// The sum of where each member would have the block start.
        pull: f64,
    }

    let start = |block: &Block| (block.pull / block.count as f64).min(width - block.width).max(0.0);
    let mut blocks: Vec<Block> = Vec::new();
    for &(middle, width) in wanted {
        let mut block = Block { count: 1, width, pull: middle - width / 2.0 };
        while let Some(last) = blocks.pop_if(|last| start(last) + last.width > start(&block)) {
            let pull = last.pull + block.pull - last.width * block.count as f64;
            block =
                Block { count: last.count + block.count, width: last.width + block.width, pull };
        }
        blocks.push(block);
    }

    let mut widths = wanted.iter().map(|&(_, width)| width);
    let mut middles = Vec::new();
    for block in &blocks {
        let mut left = start(block);
        for width in widths.by_ref().take(block.count) {
            middles.push(left + width / 2.0);
            left += width;
        }
    }
    middles
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn crowded_things_move_apart_and_stay_on_the_page() {
        let wanted = [(0.0, 10.0), (50.0, 10.0), (52.0, 10.0), (99.0, 20.0)];
        assert_eq!(spread(&wanted, 100.0), [5.0, 46.0, 56.0, 90.0]);
    }
}
