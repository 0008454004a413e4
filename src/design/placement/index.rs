//! Finds the solids near a place without looking at them all.

use crate::base::geometry::{Point, Solid};

type Bounds = (Point, Point);

/// A balanced tree of bounding boxes.
pub struct Index {
    /// The solids' boxes with their numbers, in the order of the tree's leaves.
    leaves: Vec<(Bounds, usize)>,
    /// The box around each range of leaves, kept at the place where the range is halved.
    forks: Vec<Bounds>,
}

impl Index {
    pub fn new<'a>(solids: impl IntoIterator<Item = &'a Solid>) -> Self {
        let leaves: Vec<_> = solids.into_iter().map(Solid::bounds).zip(0..).collect();
        let mut index = Self { forks: vec![Bounds::default(); leaves.len()], leaves };
        index.build(0, index.leaves.len());
        index
    }

    fn build(&mut self, from: usize, to: usize) {
        if to - from < 2 {
            return;
        }

        let leaves = &mut self.leaves[from..to];
        let centre = |(low, high): Bounds| std::array::from_fn(|axis| low[axis] + high[axis]);
        let (low, high) = around(leaves.iter().map(|leaf| (centre(leaf.0), centre(leaf.0))));
        let spread = |axis: usize| high[axis] - low[axis];
        let axis = (0..3).max_by(|&a, &b| spread(a).total_cmp(&spread(b))).unwrap_or(0);
        let half = leaves.len() / 2;
        leaves.select_nth_unstable_by(half, |a, b| centre(a.0)[axis].total_cmp(&centre(b.0)[axis]));
        self.forks[from + half] = around(leaves.iter().map(|leaf| leaf.0));
        self.build(from, from + half);
        self.build(from + half, to);
    }

    /// In ascending order, the solids whose boxes come within `margin` of the box of `solid`.
    /// A negative margin asks for an overlap that deep.
    pub fn near(&self, solid: &Solid, margin: f64) -> Vec<usize> {
        let (low, high) = solid.bounds();
        let meets = |other: &Bounds| {
            (0..3).all(|i| other.0[i] < high[i] + margin && low[i] < other.1[i] + margin)
        };

        let mut found = Vec::new();
        let mut ranges = vec![(0, self.leaves.len())];
        while let Some((from, to)) = ranges.pop() {
            let middle = from + (to - from) / 2;
            if to - from == 1 && meets(&self.leaves[from].0) {
                found.push(self.leaves[from].1);
            } else if to - from > 1 && meets(&self.forks[middle]) {
                ranges.extend([(from, middle), (middle, to)]);
            }
        }

        found.sort_unstable();
        found
    }
}

fn around(boxes: impl Iterator<Item = Bounds>) -> Bounds {
    boxes.fold(([f64::MAX; 3], [f64::MIN; 3]), |(low, high), one| {
        (
            std::array::from_fn(|axis| low[axis].min(one.0[axis])),
            std::array::from_fn(|axis| high[axis].max(one.1[axis])),
        )
    })
}
