//! NSGA-III's selection: by layers of domination, and within the last layer by reference directions.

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

/// The indices of the `size` points that survive, each with its layer, the best layers first.
pub fn select(points: &[Point], size: usize, directions: &[Point]) -> Vec<(usize, usize)> {
    let mut ranked: Vec<(usize, usize)> = layers(points).into_iter().enumerate().collect();
    ranked.sort_by_key(|one| one.1);
    let Some(&(_, last)) = ranked.get(size) else { return ranked };
    ranked.retain(|one| one.1 <= last);

    let extreme = |pick: fn(f64, f64) -> f64| -> Point {
        std::array::from_fn(|axis| {
            ranked.iter().map(|one| points[one.0][axis]).reduce(pick).unwrap_or(0.0)
        })
    };

    let ideal = extreme(f64::min);
    let nadir = extreme(f64::max);
    let niche = |index: usize| {
        let point: Point = std::array::from_fn(|axis| {
            (points[index][axis] - ideal[axis]) / (nadir[axis] - ideal[axis]).max(1e-12)
        });
        let off = |direction: &Point| dot(&point, &point) - dot(&point, direction).powi(2);
        directions
            .iter()
            .map(off)
            .enumerate()
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .unwrap_or_default()
    };

    let contested = ranked.split_off(ranked.partition_point(|one| one.1 < last));
    let mut crowd = vec![0; directions.len()];
    ranked.iter().for_each(|one| crowd[niche(one.0).0] += 1);

    let mut contested: Vec<_> = contested.into_iter().map(|one| (niche(one.0), one)).collect();
    contested.sort_by(|a, b| a.0.1.total_cmp(&b.0.1));
    while ranked.len() < size {
        let Some(loneliest) = (0..contested.len()).min_by_key(|&at| crowd[contested[at].0.0])
        else {
            break;
        };
        let ((direction, _), chosen) = contested.remove(loneliest);
        crowd[direction] += 1;
        ranked.push(chosen);
    }
    ranked
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn selection_drops_the_dominated_and_then_the_crowded() {
        let points = [[0.0, 1.0], [0.9, 0.9], [0.48, 0.53], [0.5, 0.5], [1.0, 0.0]]
            .map(crate::optimize::search::hypervolume::point);
        assert_eq!(layers(&points), [0, 1, 0, 0, 0]);
        let mut kept: Vec<usize> =
            select(&points, 3, &directions(2, 3)).into_iter().map(|one| one.0).collect();
        kept.sort_unstable();
        assert_eq!(kept, [0, 3, 4]);
    }
}
