//! Slanted parts, which may share their bounding boxes but never come within a kerf of each other.

use carpc::geometry::{Plane, Shape, Side, Slope, Solid, Turn};
use carpc::packing::{Layout, sheet};
use carpc::units::{Angle, Length};
use itertools::Itertools;

use super::jobs::{Job, budget};

/// One kind of part with mitered ends, which keeps to the grain and may lie either face up.
fn mitered(sheet: [i64; 2], size: [i64; 2], miters: [i64; 2], count: u32) -> Job {
    let mut job = Job::with_kerf(3).offer(sheet, 1, None).part(size, count, false);
    let slopes = miters.map(|miter| Slope { miter: Angle::degrees(miter), ..Slope::default() });
    job.items[0].shape = Shape::with_ends(job.items[0].shape.size, slopes);
    job.items[0].turns = Turn::all().filter(|it| it.axis(0) == 0 && it.axis(1) == 1).collect();
    job
}

fn check(job: &Job, layout: &Layout) {
    let laid = layout.placements.iter().map(|placement| {
        let shape = job.items[placement.item as usize].shape.turned(placement.turn);
        let by = [placement.at[0], placement.at[1], Length::ZERO].map(Length::to_nm);
        (shape.solid().mapped(|at| [0, 1, 2].map(|axis| at[axis] + by[axis])), shape.slants)
    });
    let laid: Vec<(Solid, Vec<Plane>)> = laid.collect();
    for (solid, _) in &laid {
        let (low, high) = solid.bounds();
        assert!((0..2).all(|it| low[it] > -1.0 && high[it] < job.offers[0].size[it].to_nm() + 1.0));
    }
    for ((a, slants), (b, others)) in laid.iter().tuple_combinations() {
        let square = [Side::End, Side::Far].map(|side| Plane::square(side, 0.0));
        let is_apart = square.iter().chain(slants).chain(others).any(|face| {
            let (a, b) = (a.reach(face.normal), b.reach(face.normal));
            (b.0 - a.1).max(a.0 - b.1) > job.kerf.to_nm() - 2.0
        });
        assert!(is_apart, "{layout:?}");
    }
}

fn sheets(job: &Job) -> u32 {
    let packed = sheet::tight(&job.supply(), &job.bag, None, budget(4_000, 0));
    for arrangement in &packed.arrangements {
        arrangement.iter().for_each(|(layout, _)| check(job, layout));
        let made = arrangement.iter().map(|(layout, count)| layout.placements.len() as u32 * count);
        assert_eq!(made.sum::<u32>(), job.bag[0].1);
    }
    packed.arrangements[0].iter().map(|(_, count)| count).sum()
}

#[test]
fn two_triangles_come_from_one_square() {
    assert_eq!(sheets(&mitered([1005, 1000], [1000, 1000], [0, 45], 2)), 1);
    // The kerf takes 4.24 of the length.
    assert_eq!(sheets(&mitered([1004, 1000], [1000, 1000], [0, 45], 2)), 2);
}

#[test]
fn trapezoids_alternate_along_a_strip() {
    // The first takes 600, and each of the others 304.3.
    assert_eq!(sheets(&mitered([2440, 300], [600, 300], [45, 45], 7)), 1);
    assert_eq!(sheets(&mitered([2440, 300], [600, 300], [45, 45], 8)), 2);
}

#[test]
fn nested_parts_keep_a_kerf_apart_at_any_angle() {
    for (start, end) in [-50, -20, 0, 35].into_iter().cartesian_product([-40, 15, 35]) {
        // Nine boxes fill a sheet.
        assert!(sheets(&mitered([2440, 1220], [800, 350], [start, end], 27)) <= 3);
    }
}
