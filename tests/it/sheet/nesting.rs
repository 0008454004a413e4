//! Slanted parts, which may share their bounding boxes but never come within a kerf of each other.

use carpc::base::geometry::{Plane, Shape, Side, Slope, Solid, Turn};
use carpc::base::units::{Angle, Length};
use carpc::optimize::bag;
use carpc::optimize::packing::sheet::SheetPacker;
use carpc::optimize::packing::{Item, Layout, Packer};
use itertools::Itertools;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::jobs::{Case, budget};

impl Case {
    /// A part with mitered ends, which may lie either face up.
    fn mitered(mut self, size: [i64; 2], miters: [i64; 2], count: u32, may_turn: bool) -> Self {
        let slopes = miters.map(|miter| Slope { miter: Angle::degrees(miter), ..Slope::default() });
        let shape = Shape::with_ends([size[0], size[1], 18].map(Length::mm), slopes);
        let allowed = Turn::all().filter(|it| it.axis(2) == 2 && (may_turn || it.axis(0) == 0));
        let corners = |turn: &Turn| {
            let solid = shape.turned(*turn).solid();
            solid.corners().map(|at| at.map(|it| (it / 1e3).round() as i64)).sorted().collect_vec()
        };
        self.bag.push((self.items.len() as u32, count));
        self.items.push(Item { turns: allowed.unique_by(corners).collect(), shape });
        self
    }
}

fn panel(size: [i64; 2]) -> Case {
    Case::with_kerf(3).offer(size, 1, None)
}

fn check(job: &Case, layout: &Layout) {
    let laid = layout.placements.iter().map(|placement| {
        let item = &job.items[placement.item as usize];
        assert!(item.turns.contains(&placement.turn));
        let shape = item.shape.turned(placement.turn);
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
            let a = a.reach(face.normal);
            let b = b.reach(face.normal);
            (b.0 - a.1).max(a.0 - b.1) > job.kerf.to_nm() - 2.0
        });
        assert!(is_apart, "{layout:?}");
    }
}

fn sheets(job: &Case) -> u32 {
    let packed = SheetPacker.tight(&job.supply(), &job.bag, None, budget(4_000, 0));
    for arrangement in &packed.arrangements {
        arrangement.iter().for_each(|(layout, _)| check(job, layout));
        let made = arrangement.iter().flat_map(|(layout, count)| {
            layout.placements.iter().map(|placement| (placement.item, *count))
        });
        assert_eq!(bag::gather(made), job.bag);
    }
    packed.arrangements[0].iter().map(|(_, count)| count).sum()
}

#[test]
fn two_triangles_come_from_one_square() {
    assert_eq!(sheets(&panel([1005, 1000]).mitered([1000, 1000], [0, 45], 2, false)), 1);
    // The kerf takes 4.24 of the length.
    assert_eq!(sheets(&panel([1004, 1000]).mitered([1000, 1000], [0, 45], 2, false)), 2);
}

#[test]
fn trapezoids_alternate_along_a_strip() {
    // The first takes 600, and each of the others 304.3.
    assert_eq!(sheets(&panel([2440, 300]).mitered([600, 300], [45, 45], 7, false)), 1);
    assert_eq!(sheets(&panel([2440, 300]).mitered([600, 300], [45, 45], 8, false)), 2);
}

#[test]
fn one_bevel_cut_makes_two_cleats() {
    // The bevels overlap by the thickness, less the kerf on the slant: 2 x 90 - 18 + 4.24.
    let cleats = |length| {
        let mut job = panel([length, 600]).mitered([90, 600], [0, 45], 2, false);
        let bevel = Slope { bevel: Angle::degrees(45), ..Slope::default() };
        job.items[0].shape = Shape::with_ends(job.items[0].shape.size, [Slope::default(), bevel]);
        sheets(&job)
    };
    assert_eq!([166, 167].map(cleats), [2, 1]);
}

#[test]
fn unlike_triangles_share_a_sheet() {
    let job = panel([1300, 1200]).mitered([1100, 1100], [0, 45], 1, false);
    assert_eq!(sheets(&job.mitered([1200, 1200], [0, 45], 1, false)), 1);
}

#[test]
fn nested_parts_keep_a_kerf_apart_at_any_angle() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut saved = 0;
    for _ in 0..15 {
        let mut job = panel([2440, 1220]);
        let mut boxes = panel([2440, 1220]);
        for _ in 0..3 {
            let size = [random.random_range(650..950), 50 * random.random_range(4..7)];
            let miters = [0; 2].map(|_| 15 * random.random_range(-3..=3));
            let count = random.random_range(1..30);
            let may_turn = random.random();
            job = job.mitered(size, miters, count, may_turn);
            boxes = boxes.part(size, count, may_turn);
        }
        saved += i64::from(sheets(&boxes)) - i64::from(sheets(&job));
    }
    assert!(saved >= 2, "{saved}");
}
