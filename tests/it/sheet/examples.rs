//! Jobs with answers that can be worked out on paper.

use carpc::base::geometry::{Shape, Slope};
use carpc::base::units::{Angle, Length, Money};
use carpc::optimize::packing::sheet::SheetPacker;
use carpc::optimize::packing::{Budget, Forms, Freedom, Packer};
use itertools::Itertools;

use super::check;
use super::jobs::{Case, budget, defect};

fn plywood() -> Case {
    Case::with_kerf(3).offer([2440, 1220], 50, None)
}

#[test]
fn a_kerf_lies_between_parts_and_not_at_the_edge() {
    assert_eq!(plywood().part([2440, 608], 1, false).part([2440, 609], 1, false).price(), Some(50));
    assert_eq!(plywood().part([2440, 609], 2, false).price(), Some(100));
}

#[test]
fn an_empty_bag_costs_nothing() {
    assert_eq!(plywood().price(), Some(0));
}

#[test]
fn a_pinwheel_is_proven_to_need_two_sheets() {
    let job = Case::with_kerf(0).offer([500, 500], 10, None);
    let job = job.part([300, 200], 4, true).part([100, 100], 1, true);
    let (price, packed) = job.pack(None, budget(1_000_000, 0));
    assert_eq!((price, packed.bound), (Some(Money::ONE * 20), Some(Money::ONE * 20)));
    assert!(packed.work < 5_000);
}

#[test]
fn too_little_stock_is_proven() {
    let outcome = |sheets| {
        let job = Case::with_kerf(3).offer([1000, 1000], 10, Some(sheets));
        let (price, packed) = job.part([600, 600], 3, true).pack(None, budget(100, 0));
        [price, packed.bound]
    };
    assert_eq!(outcome(2), [None; 2]);
    assert_eq!(outcome(3), [Some(Money::ONE * 30); 2]);
}

#[test]
fn a_board_with_a_knot_still_gives_two() {
    let mut job = Case::with_kerf(3).offer([2000, 100], 5, Some(1)).part([880, 100], 2, false);
    job.offers[0].defects.push(defect([900, 950], [40, 60]));
    assert_eq!(job.price(), Some(5));
}

#[test]
fn a_short_rail_forbids_a_long_rip() {
    let mut job = plywood().part([2000, 500], 1, false);
    assert_eq!(job.price(), Some(50));

    job.reach = Some(&|size, axis, _| size[1 - axis] <= Length::mm(1400));
    assert_eq!(job.price(), None);
}

#[test]
fn equal_parts_come_off_one_strip() {
    let (_, packed) = plywood().part([600, 400], 4, true).pack(None, budget(20_000, 0));
    let placements = &packed.arrangements[0][0].0.placements;
    assert!((0..2).any(|axis| placements.iter().map(|it| it.at[axis]).all_equal()));
}

#[test]
fn a_hundred_thousand_equal_parts_are_a_pattern_and_a_number() {
    let (price, packed) = plywood().part([600, 400], 100_000, false).pack(None, budget(100_000, 0));
    assert_eq!(price, Some(Money::ONE * 50 * 8_334));
    assert_eq!(packed.bound, price);
    assert!(packed.arrangements[0].len() <= 2 && packed.work < 1_000);
}

#[test]
fn a_halted_packer_still_answers() {
    let job = Case::random(1, 60, 3).offer([40, 30], 9, None);
    let (price, packed) = job.pack(None, Budget { halt: &|| true, ..budget(u64::MAX, 0) });
    assert!(price.is_some() && packed.work < 5_000);
}

#[test]
fn the_bound_allows_for_nesting() {
    let mut job = Case::with_kerf(3).offer([1010, 1010], 10, None).part([1000, 1000], 2, false);
    let slope = Slope { miter: Angle::degrees(45), ..Slope::default() };
    job.items[0].shape = Shape::with_ends(job.items[0].shape.size, [Slope::default(), slope]);
    let (price, packed) = job.pack(None, budget(1_000, 0));
    assert!(price.is_some());
    assert_eq!(packed.bound, Some(Money::ONE * 10));
}

#[test]
fn aligned_sheets_repeat_so_that_they_stack() {
    let job = plywood().part([720, 560], 6, false).part([764, 300], 10, false);
    let found = SheetPacker.aligned(&job.supply(), &job.bag, 2, 4, budget(5_000, 0));
    assert!(found.len() > 1 && found.iter().all_unique());
    found.iter().for_each(|arrangement| _ = check::price(&job, arrangement));
    assert!(found.iter().any(|it| it.iter().all(|(_, count)| count % 2 == 0)));
}

#[test]
fn the_bound_knows_that_a_joint_shortens_only_one_of_its_parts() {
    // Forty pairs, each with one part of 400 and one of 600 whichever way its joint goes.
    let job = Case::with_kerf(0).offer([1000, 100], 1, None);
    let job = job.part([400, 100], 1, false).part([600, 100], 1, false);
    let part = |index: usize| Forms {
        decisions: vec![index / 2],
        bags: [index % 2, 1 - index % 2].map(|item| Some(vec![(item as u32, 1)])).to_vec(),
    };
    let freedom = Freedom { options: vec![2; 40], parts: (0..80).map(part).collect() };
    assert_eq!(SheetPacker.bound(&job.supply(), &freedom, budget(5_000, 0)), Some(Money::ONE * 40));
}

#[test]
fn large_counts_find_the_mix_that_wastes_nothing() {
    // 500 + 300 + 200 and 450 + 350 + 200 each fill a board. Longest first strands the 450s.
    let job = Case::with_kerf(0).offer([1000, 100], 1, None).part([200, 100], 2_001, false);
    let job = [500, 450, 350].into_iter().fold(job, |job, it| job.part([it, 100], 1_000, false));
    let (price, _) = job.part([300, 100], 1_000, false).pack(None, budget(50_000, 0));
    assert_eq!(price, Some(Money::ONE * 2_001));
}

#[test]
fn a_start_that_the_saws_cannot_reach_is_not_replaced_past_the_budget() {
    let mut job = (0..300).fold(plywood(), |job, it| job.part([300 + it, 500 - it], 1, true));
    let (_, free) = job.pack(None, budget(0, 0));
    job.reach = Some(&|size, axis, kept| kept.min(size[axis] - kept) <= Length::mm(100));
    let packed =
        SheetPacker.tight(&job.supply(), &job.bag, free.arrangements.first(), budget(2_000, 0));
    assert!(packed.arrangements.contains(&free.arrangements[0]));
    assert!(packed.work < 4_000, "{}", packed.work);
}
