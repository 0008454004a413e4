//! NSGA-III's selection: by Pareto layers, and within the last layer by reference directions.

use itertools::Itertools;

use super::hypervolume::Point;

/// Evenly spread unit vectors, in the manner of Das and Dennis, no more than `most` of them.
pub fn directions(axes: usize, most: usize) -> Vec<Point> {
    let spread = |divisions: usize| {
        let mut all = vec![(Point::default(), divisions)];
        for axis in 0..axes {
            let extend = |(point, left): (Point, usize)| {
                (if axis + 1 == axes { left } else { 0 }..=left).map(move |share| {
                    let mut point = point;
                    point[axis] = share as f64;
                    (point, left - share)
                })
            };
            all = all.into_iter().flat_map(extend).collect();
        }
        all.into_iter()
            .map(|(point, _)| point.map(|share| share / dot(&point, &point).sqrt()))
            .collect::<Vec<_>>()
    };
    (1..=most).map(spread).take_while(|all| all.len() <= most).last().unwrap_or_else(|| spread(1))
}

fn dot(a: &Point, b: &Point) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Each point's layer: 0 if nothing covers it, and otherwise one past the deepest that does.
/// Of equal points the earlier covers the later, so that copies do not crowd out the rest.
pub fn layers(points: &[Point]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..points.len()).collect();
    order.sort_by(|&a, &b| points[a].partial_cmp(&points[b]).unwrap_or(std::cmp::Ordering::Equal));
    let mut layers = vec![0; points.len()];
    for (at, &index) in order.iter().enumerate() {
        let covering = order[..at]
            .iter()
            .filter(|&&other| points[other].iter().zip(points[index]).all(|(a, b)| *a <= b));
        layers[index] = covering.map(|&other| layers[other] + 1).max().unwrap_or(0);
    }
    layers
}

/// A point, by its index, and its layer.
#[derive(Clone, Copy)]
pub struct Ranked {
    pub index: usize,
    pub layer: usize,
}

/// The reference direction that a point is nearest to.
#[derive(Clone, Copy, Default)]
struct Niche {
    direction: usize,
    squared_distance: f64,
}

/// Keeps an axis on which all points are equal from dividing by zero.
const LEAST_RANGE: f64 = 1e-12;

/// The `size` points that survive, the best layers first.
pub fn select(points: &[Point], size: usize, directions: &[Point]) -> Vec<Ranked> {
    let layers = layers(points).into_iter().enumerate();
    let mut ranked = layers.map(|(index, layer)| Ranked { index, layer }).collect_vec();
    ranked.sort_by_key(|one| one.layer);
    let Some(last_layer) = ranked.get(size).map(|one| one.layer) else { return ranked };
    ranked.retain(|one| one.layer <= last_layer);

    let extreme = |pick: fn(f64, f64) -> f64| -> Point {
        std::array::from_fn(|axis| {
            ranked.iter().map(|one| points[one.index][axis]).reduce(pick).unwrap_or(0.0)
        })
    };
    let ideal = extreme(f64::min);
    let nadir = extreme(f64::max);
    let niche_of = |one: &Ranked| {
        let normal = |axis: usize| {
            (points[one.index][axis] - ideal[axis]) / (nadir[axis] - ideal[axis]).max(LEAST_RANGE)
        };
        niche(&std::array::from_fn(normal), directions)
    };

    // Only the last layer is contested. Its places go to the least crowded niches.
    let contested = ranked.split_off(ranked.partition_point(|one| one.layer < last_layer));
    let mut contested = contested.into_iter().map(|one| (niche_of(&one), one)).collect_vec();
    contested.sort_by(|(a, _), (b, _)| a.squared_distance.total_cmp(&b.squared_distance));
    let mut crowds = vec![0; directions.len()];
    ranked.iter().for_each(|one| crowds[niche_of(one).direction] += 1);

    while ranked.len() < size
        && let Some(loneliest) =
            contested.iter().position_min_by_key(|(niche, _)| crowds[niche.direction])
    {
        let (niche, chosen) = contested.remove(loneliest);
        crowds[niche.direction] += 1;
        ranked.push(chosen);
    }
    ranked
}

fn niche(point: &Point, directions: &[Point]) -> Niche {
    let niches = directions.iter().enumerate().map(|(direction, unit)| Niche {
        direction,
        squared_distance: dot(point, point) - dot(point, unit).powi(2),
    });
    niches.min_by(|a, b| a.squared_distance.total_cmp(&b.squared_distance)).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn selection_drops_the_dominated_and_then_the_crowded() {
        let points = [[0.0, 1.0], [0.9, 0.9], [0.48, 0.53], [0.5, 0.5], [1.0, 0.0]]
            .map(crate::optimize::search::pareto::hypervolume::point);
        assert_eq!(layers(&points), [0, 1, 0, 0, 0]);
        let mut kept: Vec<usize> =
            select(&points, 3, &directions(2, 3)).into_iter().map(|one| one.index).collect();
        kept.sort_unstable();
        assert_eq!(kept, [0, 3, 4]);
    }
}
