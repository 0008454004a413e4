//! A job made easier, so that what bounds its price bounds that of any plan.
//!
//! Slanted items can nest, so each counts as its section at half thickness: for its area, the
//! section itself, and for its size, a box inside it.

use std::collections::BTreeSet;
use std::f64::consts::FRAC_1_SQRT_2;

use itertools::Itertools;

use super::job::{Kind, Pose, SheetJob, area, holds};
use crate::base::geometry::{Plane, Point, Shape, cross, dot};
use crate::optimize::packing::guillotine::Extent;

/// The most sums of item sizes that are listed to find what of a panel can be used.
const SUMS: usize = 200;

/// A component of a normal that is smaller than this is none.
const FLAT: f64 = 1e-12;

/// Whether the shape, as it lies, has an edge that is square to neither axis.
fn is_mitered(shape: &Shape) -> bool {
    shape.slants.iter().any(|slant| slant.normal[..2].iter().all(|part| part.abs() > FLAT))
}

/// The job with each slanted item shrunk to its core. Gives whether all cuts between the cores
/// are square to an axis.
pub fn with_cores<'a>(job: &SheetJob<'a>) -> (SheetJob<'a>, bool) {
    let mut relaxed = job.clone();
    if !job.has_slants() {
        return (relaxed, true);
    }
    let item = |kind: &Kind| &job.supply.items[kind.item as usize];
    let shapes = |kind: &Kind| {
        let item = item(kind);
        item.turns.iter().map(|&turn| (turn, item.shape.turned(turn)))
    };
    let may_stand = |kind: &Kind| item(kind).shape.size[1] < item(kind).shape.size[2];
    let any_stands = job.kinds.iter().any(may_stand);
    let is_square =
        !any_stands && !job.kinds.iter().flat_map(shapes).any(|(_, it)| is_mitered(&it));

    // Across a slanted cut, two corners come closer on both axes than a kerf.
    let kerf = job.supply.kerf.0;
    let growth = if is_square { kerf } else { (kerf as f64 * FRAC_1_SQRT_2) as i64 };
    for panel in &mut relaxed.panels {
        panel.size = panel.size.map(|side| side - kerf + growth);
        panel.area = area(panel.size);
    }

    for kind in relaxed.kinds.iter_mut().filter(|kind| !kind.poses.is_empty()) {
        kind.poses.clear();
        kind.area = f64::INFINITY;
        for (turn, shape) in shapes(kind) {
            let core = core(&shape);
            // A strip on edge may lie above or below half thickness, so only its volume counts.
            let size =
                if may_stand(kind) { [1, 1] } else { core.map(|side| (side + growth).max(1)) };
            if kind.poses.iter().all(|pose| pose.size != size) {
                kind.poses.push(Pose { size, turn });
            }

            let own = if any_stands {
                volume(&shape) / shape.size[2].to_nm()
            } else if is_mitered(&shape) {
                shape.middle_area() + area(size) - area(core)
            } else {
                area(size)
            };
            kind.area = kind.area.min(own);
        }
    }
    (relaxed, is_square)
}

/// Takes off each panel the length and the width that no row of items can reach.
pub fn shrink_panels(job: &mut SheetJob) {
    let poses = job.kinds.iter().flat_map(|kind| &kind.poses);
    for panel in &mut job.panels {
        let fitting = poses.clone().filter(|pose| holds(panel.size, pose.size));
        panel.size = [0, 1].map(|axis| {
            let sides = fitting.clone().map(|pose| pose.size[axis]).take(SUMS).collect_vec();
            longest_row(&sides, panel.size[axis]).unwrap_or(panel.size[axis])
        });
        panel.area = area(panel.size);
    }
}

/// The greatest sum of `sides` within `room`, if there are few enough sums to know.
fn longest_row(sides: &[i64], room: i64) -> Option<i64> {
    let mut sums = BTreeSet::from([0]);
    let mut longest = 0;
    for _ in 0..SUMS / sides.len().max(1) {
        let Some(sum) = sums.pop_first() else { return Some(longest.max(1)) };
        sums.extend(sides.iter().map(|side| sum + side).filter(|&sum| sum <= room));
        longest = sum;
    }
    None
}

/// A box inside the section at half thickness.
fn core(shape: &Shape) -> Extent {
    let mut spans = [0, 1].map(|axis| [0.0, shape.size[axis].to_nm()]);
    for Plane { normal, offset } in &shape.slants {
        let along = usize::from(normal[1].abs() > normal[0].abs());
        let [low, high] = spans[1 - along].map(|at| at * normal[1 - along]);
        let room = offset - normal[2] * shape.size[2].to_nm() / 2.0 - low.max(high);
        let span = &mut spans[along];
        if normal[along] > FLAT {
            span[1] = span[1].min(room / normal[along]);
        } else if normal[along] < -FLAT {
            span[0] = span[0].max(room / normal[along]);
        }
    }

    let size = spans.map(|[low, high]| (high - low) as i64);
    if size.iter().all(|&side| side > 0) { size } else { [0, 0] }
}

fn volume(shape: &Shape) -> f64 {
    let cone = |face: Vec<Point>| {
        face.windows(2).map(|edge| dot(face[0], cross(edge[0], edge[1]))).sum::<f64>() / 6.0
    };
    shape.solid().polygons().into_iter().map(cone).sum()
}
