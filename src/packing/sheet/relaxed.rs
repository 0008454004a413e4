//! A job made easier, so that what bounds its price bounds that of any plan.
//!
//! Slanted items can nest, so each counts as its section at half thickness: for its area, the
//! section itself, and for its size, a box inside it.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::job::{Extent, Job, Pose, area, holds};
use crate::geometry::{Plane, Shape, Side};

/// The most sums of item sizes that are listed to find what of a panel can be used.
const SUMS: usize = 200;

/// A component of a normal that is smaller than this is none.
const FLAT: f64 = 1e-12;

/// Whether the shape, as it lies, has an edge that is square to neither axis.
fn is_mitered(shape: &Shape) -> bool {
    shape.slants.iter().any(|slant| slant.normal[..2].iter().all(|part| part.abs() > FLAT))
}

/// The job with each slanted item shrunk to its core. Gives whether any item is mitered.
pub fn with_cores<'a>(job: &Job<'a>) -> (Job<'a>, bool) {
    let (mut relaxed, mut any_mitered) = (job.clone(), false);
    for kind in &mut relaxed.kinds {
        let item = &job.supply.items[kind.item as usize];
        if item.shape.slants.is_empty() || kind.poses.is_empty() {
            continue;
        }
        kind.poses.clear();
        kind.area = f64::INFINITY;
        for &turn in &item.turns {
            let shape = item.shape.turned(turn);
            let mitered = is_mitered(&shape);
            // Across a slanted cut, corners come closer on both axes than a kerf.
            let growth = if mitered { 0 } else { job.supply.kerf.0 };
            let size = core(&shape).map(|side| (side + growth).max(1));
            if kind.poses.iter().all(|pose| pose.size != size) {
                kind.poses.push(Pose { size, turn });
            }
            kind.area = kind.area.min(if mitered { section(&shape) } else { area(size) });
            any_mitered |= mitered;
        }
    }
    (relaxed, any_mitered)
}

/// Takes off each panel the length and the width that no row of items can reach.
pub fn shrink_panels(job: &mut Job) {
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
    let (mut sums, mut longest) = (BTreeSet::from([0]), 0);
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

/// The area of the section at half thickness.
fn section(shape: &Shape) -> f64 {
    let half = shape.size[2].to_nm() / 2.0;
    let faces = shape.solid().clipped(&Plane::square(Side::Face, half)).map(|it| it.faces());
    let is_cut = |face: &Vec<[f64; 3]>| face.iter().all(|corner| (corner[2] - half).abs() < 1.0);
    let cut = faces.into_iter().flatten().find(is_cut).unwrap_or_default();
    let edges = cut.iter().circular_tuple_windows();
    edges.map(|(a, b)| a[0] * b[1] - a[1] * b[0]).sum::<f64>().abs() / 2.0
}
