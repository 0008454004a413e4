//! The volume that a Pareto front dominates, which measures how good it is as a whole.

use crate::base::units::{Cost, Objective};

/// A search measures its progress from so many times the worst costs of its first plans.
pub const SEARCH_MARGIN: f64 = 2.0;

/// A cost in some objectives, each as a share of the reference point's. Unused ones are zero.
pub type Point = [f64; Objective::ALL.len()];

/// The point whose first axes are `shares`.
pub fn point<const AXES: usize>(shares: [f64; AXES]) -> Point {
    std::array::from_fn(|axis| shares.get(axis).copied().unwrap_or(0.0))
}

/// The corner that volumes are measured from.
#[derive(Clone, Debug)]
pub struct Reference(Vec<(Objective, f64)>);

impl Reference {
    /// So many times the worst of `costs` in each objective.
    pub fn beyond(
        costs: impl Iterator<Item = Cost> + Clone,
        objectives: &[Objective],
        factor: f64,
    ) -> Self {
        let worst = |objective| costs.clone().map(|cost| cost.of(objective)).max().unwrap_or(0);
        Self(
            objectives
                .iter()
                .map(|&objective| (objective, worst(objective) as f64 * factor + 1.0))
                .collect(),
        )
    }

    pub fn axes(&self) -> usize {
        self.0.len()
    }

    pub fn point(&self, cost: &Cost) -> Point {
        std::array::from_fn(|axis| {
            self.0.get(axis).map_or(0.0, |&(objective, far)| cost.of(objective) as f64 / far)
        })
    }

    pub fn volume(&self, costs: impl Iterator<Item = Cost>) -> f64 {
        let inside = costs
            .map(|cost| self.point(&cost))
            .filter(|point| point.iter().all(|&share| share < 1.0));
        volume(inside.collect(), self.axes())
    }
}

/// For how many rounds a front's volume has not grown.
pub struct Progress {
    /// A round that adds no more than this share of the volume has gained nothing.
    least_gain: f64,
    volume: f64,
    stale_rounds: u32,
}

impl Progress {
    pub fn new(least_gain: f64) -> Self {
        Self { least_gain, volume: 0.0, stale_rounds: 0 }
    }

    /// Ends a round.
    pub fn note(&mut self, volume: f64) {
        let has_gained = volume > self.volume * (1.0 + self.least_gain);
        self.stale_rounds = if has_gained { 0 } else { self.stale_rounds + 1 };
        self.volume = volume;
    }

    pub fn stale_rounds(&self) -> u32 {
        self.stale_rounds
    }
}

/// Slices along the last of `axes`, and adds up the slices.
fn volume(mut points: Vec<Point>, axes: usize) -> f64 {
    let Some(last) = axes.checked_sub(1) else { return 1.0 };
    points.sort_by(|a, b| a[last].total_cmp(&b[last]));
    let mut total = 0.0;
    let mut section = 0.0;
    let mut below: Vec<Point> = Vec::new();
    for (index, point) in points.iter().enumerate() {
        let covers = |a: &Point, b: &Point| (0..last).all(|axis| a[axis] <= b[axis]);
        if !below.iter().any(|other| covers(other, point)) {
            below.retain(|other| !covers(point, other));
            below.push(*point);
            section = if last == 1 { 1.0 - point[0] } else { volume(below.clone(), last) };
        }
        total += section * (points.get(index + 1).map_or(1.0, |next| next[last]) - point[last]);
    }
    total
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn overlapping_boxes_count_once() {
        let points = [[0.5, 0.0, 0.0], [0.0, 0.5, 0.0], [0.0, 0.0, 0.5], [0.6, 0.6, 0.6]];
        assert_eq!(volume(points.map(point).to_vec(), 3), 0.875);
        assert_eq!(volume(vec![point([0.25])], 1), 0.75);
    }
}
