//! The volume that a front dominates, which measures how good it is as a whole.

use crate::base::units::{Cost, Objective};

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

    pub fn point(&self, cost: &Cost) -> Point {
        std::array::from_fn(|axis| {
            self.0.get(axis).map_or(0.0, |&(objective, far)| cost.of(objective) as f64 / far)
        })
    }

    pub fn volume(&self, costs: impl Iterator<Item = Cost>) -> f64 {
        let inside = costs
            .map(|cost| self.point(&cost))
            .filter(|point| point.iter().all(|&share| share < 1.0));
        volume(inside.collect(), self.0.len())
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
