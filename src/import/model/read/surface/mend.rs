//! Closes the cracks that rounding leaves, and those where a corner lies on another triangle's side.

use rustc_hash::FxHashMap;

use super::soup::{Facet, Soup, gaps};
use super::{Parted, Welder, part, renumbered};
use crate::base::sort::Sort;
use crate::import::model::read::fault::Fault;
use crate::import::model::read::space::{distance, dot, mean, minus, step};

/// Mending stops once its work is spent, so that a hopeless mesh is refused soon.
pub struct Mender {
    work_left: usize,
}

impl Default for Mender {
    fn default() -> Self {
        Self { work_left: 30_000_000 }
    }
}

impl Mender {
    /// Closes cracks up to `gap` wide, and parts the triangles again.
    pub fn mend(&mut self, soup: &Soup, gap: f64) -> Result<Parted, Fault> {
        if !self.spend(100 * soup.facets.len()) {
            return Ok(Parted { closed: Vec::new(), open: vec![soup.clone()] });
        }

        let mut welder = Welder::new(gap);
        let numbers: Vec<_> = soup.points.iter().map(|&point| welder.number(point)).collect();
        let mut welded = Soup { points: welder.points, facets: renumbered(&soup.facets, &numbers) };
        let stops = self.corners_on_sides(&welded, gap);
        for facet in std::mem::take(&mut welded.facets) {
            divide(&mut welded, facet, &stops);
        }
        part(&welded)
    }

    fn spend(&mut self, work: usize) -> bool {
        self.work_left = self.work_left.saturating_sub(work);
        self.work_left > 0
    }

    /// For each unmatched side, the corners that lie along it, from its lesser end on.
    fn corners_on_sides(&mut self, soup: &Soup, gap: f64) -> FxHashMap<[u32; 2], Vec<u32>> {
        let point = |at: u32| soup.points[at as usize];
        let sides = gaps(&soup.facets);
        let mut corners = sides.concat();
        corners.sort_unstable();
        corners.dedup();

        let by_axis = [0, 1, 2].map(|axis| {
            let mut sorted = corners.clone();
            sorted.stable_sort_by(|&a, &b| point(a)[axis].total_cmp(&point(b)[axis]));
            sorted
        });

        let mut stops = FxHashMap::default();
        for side in sides {
            let [from, to] = side.map(point);
            let slabs = by_axis.iter().enumerate().map(|(axis, sorted)| {
                let below = |limit: f64| sorted.partition_point(|&at| point(at)[axis] < limit);
                &sorted
                    [below(from[axis].min(to[axis]) - gap)..below(from[axis].max(to[axis]) + gap)]
            });
            let near = slabs.min_by_key(|slab| slab.len()).unwrap_or_default();
            if !self.spend(near.len()) {
                break;
            }

            let along = minus(to, from);
            let share = |at: u32| dot(minus(point(at), from), along) / dot(along, along);
            let is_on = |&at: &u32| {
                let share = share(at);
                !side.contains(&at)
                    && 0.0 < share
                    && share < 1.0
                    && distance(step(from, along, share), point(at)) < gap
            };
            let mut on: Vec<_> = near.iter().copied().filter(is_on).collect();
            if !on.is_empty() && self.spend(100 * on.len()) {
                on.stable_sort_by(|&a, &b| share(a).total_cmp(&share(b)));
                stops.insert(side, on);
            }
        }
        stops
    }
}

/// Adds a triangle, as a fan if its sides have stops on them.
fn divide(soup: &mut Soup, facet: Facet, stops: &FxHashMap<[u32; 2], Vec<u32>>) {
    let on_sides = facet.sides().map(|side| stops.get(&side).map_or(&[][..], Vec::as_slice));
    let divided: Vec<_> = (0..3).filter(|&side| !on_sides[side].is_empty()).collect();
    let hub = match divided[..] {
        [] => return soup.facets.push(facet),
        [side] => facet.corners[(side + 2) % 3],
        _ => {
            soup.points.push(mean(&soup.corners(&facet)));
            soup.points.len() as u32 - 1
        }
    };

    for (side, [least, most]) in facet.sides().into_iter().enumerate() {
        let mut way = [&[least], on_sides[side], &[most]].concat();
        if facet.corners[side] != least {
            way.reverse();
        }
        let stretches = way.windows(2).filter(|ends| !ends.contains(&hub));
        soup.facets
            .extend(stretches.map(|ends| Facet { corners: [ends[0], ends[1], hub], ..facet }));
    }
}
