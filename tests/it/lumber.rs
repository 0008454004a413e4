//! The lumber packer, against arithmetic and against brute force.

mod brute;
mod check;
mod yard;

use carpc::base::geometry::{Shape, Turn};
use carpc::base::units::{Length, Money};
use carpc::design::Defect;
use carpc::optimize::packing::lumber::{LumberPacker, in_order};
use carpc::optimize::packing::{Bag, Budget, Forms, Freedom, Packed, Packer};
use itertools::Itertools;
use rand::RngExt;
use rand::seq::IndexedRandom;

use self::yard::{Yard, bag_for, budget, size, slope};

/// Packs a bag, checks what comes back, and gives the price as well.
fn packed(yard: &Yard, bag: &Bag, work: u64) -> (Option<Money>, Packed) {
    let packed = LumberPacker.tight(&yard.supply(), bag, None, budget(work));
    let prices =
        packed.arrangements.iter().map(|one| check::price(&yard.supply(), bag, one)).collect_vec();
    assert!(prices.iter().all_equal());
    (prices.first().copied(), packed)
}

/// The price in cents, which must be proven least.
fn least(yard: &Yard, bag: &Bag) -> Option<i64> {
    let (price, packed) = packed(yard, bag, 200_000);
    assert_eq!(price, packed.bound);
    price.map(|price| price.0 / Money::cents(1).0)
}

fn starts(yard: &Yard, bag: &Bag) -> Vec<Length> {
    let (_, packed) = packed(yard, bag, 10_000);
    let [(layout, 1)] = &packed.arrangements[0][..] else { panic!("not one board: {packed:?}") };
    layout.placements.iter().map(|placement| placement.at[0]).collect()
}

#[test]
fn short_items_come_first_a_kerf_apart_and_the_last_needs_none() {
    let mut yard = Yard::selling(&[(1006, 100)]);
    let bag = yard.bag(&[(600, 1), (200, 2)]);
    assert_eq!(starts(&yard, &bag), [0, 203, 406].map(Length::mm));
    yard.offers[0].size[0] -= Length(1);
    assert_eq!(least(&yard, &bag), Some(200));
}

#[test]
fn parallel_ends_nest_with_the_kerf_square_to_the_cut() {
    let mut yard = Yard::selling(&[(1115, 100)]);
    let bag = vec![(yard.add(Shape::with_ends(size(600), [slope(0, 0), slope(45, 0)])), 2)];
    assert_eq!(starts(&yard, &bag), [Length::ZERO, Length::mm(510) + Length(4_242_641)]);
    yard.offers[0].size[0] = Length::mm(1114);
    assert_eq!(least(&yard, &bag), Some(200));
}

#[test]
fn with_no_kerf_an_exact_nest_fits() {
    let mut yard = Yard { kerf: Length::ZERO, ..Yard::selling(&[(1730, 100)]) };
    let bag = vec![(yard.add(Shape::with_ends(size(500), [slope(45, 0); 2])), 4)];
    assert_eq!(starts(&yard, &bag), [0, 410, 820, 1230].map(Length::mm));
}

#[test]
fn a_long_chain_of_one_shape_nests_all_the_way() {
    let mut yard = Yard { kerf: Length::ZERO, ..Yard::selling(&[(110 * 500 + 90, 100)]) };
    let bag = vec![(yard.add(Shape::with_ends(size(200), [slope(45, 0); 2])), 500)];
    assert_eq!(least(&yard, &bag), Some(100));
}

#[test]
fn a_knot_leaves_both_sides_of_it() {
    let mut yard = Yard::selling(&[(2000, 100)]);
    yard.offers[0]
        .defects
        .push(Defect { x: [900, 950].map(Length::mm), y: [0, 20].map(Length::mm) });
    let bag = yard.bag(&[(880, 2)]);
    assert_eq!(starts(&yard, &bag), [0, 950].map(Length::mm));
}

#[test]
fn short_items_leave_something_to_hold() {
    let mut yard = Yard { hold: Length::mm(150), ..Yard::selling(&[(1030, 100)]) };
    let short = yard.bag(&[(100, 9)]);
    let with_a_long_one = yard.bag(&[(100, 8), (200, 1)]);
    assert_eq!(least(&yard, &short), Some(200));
    assert_eq!(least(&yard, &with_a_long_one), Some(100));
}

#[test]
fn too_little_stock_is_proven() {
    let mut yard = Yard::selling(&[(1000, 100)]);
    yard.offers[0].count = Some(2);
    for lengths in [&[(510, 3)][..], &[(1001, 1)]] {
        let bag = yard.bag(lengths);
        assert_eq!(least(&yard, &bag), None);
    }
    assert_eq!(least(&yard, &Bag::new()), Some(0));
}

#[test]
fn waste_is_gathered_into_one_offcut() {
    let mut yard = Yard::selling(&[(1000, 100)]);
    let bag = yard.bag(&[(600, 1), (500, 1), (490, 1), (100, 1)]);
    let (_, packed) = packed(&yard, &bag, 10_000);
    let ends = packed.arrangements[0].iter().filter_map(|(layout, _)| layout.placements.last());
    let ends = ends.map(|last| last.at[0] + yard.items[last.item as usize].shape.size[0]);
    assert_eq!(ends.sorted().collect_vec(), [703, 993].map(Length::mm));
}

#[test]
fn large_counts_stay_counts() {
    let mut yard = Yard::selling(&[(2400, 1000), (1800, 790), (3000, 1310)]);
    let bag = yard.bag(&[(1310, 300_001), (777, 250_000), (640, 123_457), (415, 99_999)]);
    let (price, packed) = packed(&yard, &bag, 200_000);
    assert_eq!(price, packed.bound);
    assert!(packed.arrangements[0].len() <= 12 && packed.work < 100_000, "{packed:?}");
}

#[test]
fn many_different_items_come_within_a_hundredth_of_the_bound() {
    let mut yard = Yard::selling(&[(2400, 1000), (1800, 790)]);
    let bag = yard.bag(&(0..600).map(|step| (150 + step * 2, 1)).collect_vec());
    let (price, packed) = packed(&yard, &bag, 30_000);
    assert!(price.unwrap() * 100 <= packed.bound.unwrap() * 101 && packed.work < 33_000);
}

#[test]
fn a_halt_or_no_budget_still_gives_an_arrangement_no_dearer_than_the_start() {
    let mut yard = Yard::selling(&[(2400, 1000), (1800, 790)]);
    let bag = yard.bag(&(0..30).map(|step| (500 + step * 23, 2)).collect_vec());
    let (price, best) = packed(&yard, &bag, 50_000);
    for budget in [budget(0), Budget { halt: &|| true, ..budget(u64::MAX) }] {
        let hurried = LumberPacker.tight(&yard.supply(), &bag, None, budget);
        assert!(Some(check::price(&yard.supply(), &bag, &hurried.arrangements[0])) >= price);
        assert!(hurried.work < 1_000 && hurried.bound <= price);
        let started = LumberPacker.tight(&yard.supply(), &bag, best.arrangements.first(), budget);
        assert_eq!(Some(check::price(&yard.supply(), &bag, &started.arrangements[0])), price);
    }
}

#[test]
fn small_bags_cost_what_brute_force_finds() {
    let mut proven = 0;
    let mut solved = 0;
    for seed in 0..200 {
        let (mut yard, mut random) = Yard::at_random(seed);
        let bag = yard.any_bag(random.random_range(1..=6), &mut random);
        let (price, packed) = packed(&yard, &bag, 5_000);
        assert_eq!(price, brute::least(&yard.supply(), &bag), "seed {seed}");
        assert!(
            price.is_none() || (packed.bound.is_some() && packed.bound <= price),
            "seed {seed}"
        );
        proven += usize::from(packed.bound == price);
        solved += usize::from(price.is_some());
    }
    assert!(solved >= 100, "{solved}");
    assert!(proven >= 195, "{proven}");
}

#[test]
fn bound_and_fit_agree_with_brute_force_over_all_designs() {
    let mut proven = 0;
    let mut fitted = 0;
    for seed in 0..60 {
        let (mut yard, mut random) = Yard::at_random(seed);
        let freedom = yard.any_freedom(&mut random);
        let supply = yard.supply();
        let designs = freedom.options.iter().map(|&options| 0..options).multi_cartesian_product();
        let least =
            designs.filter_map(|choice| brute::least(&supply, &bag_for(&freedom, &choice)?)).min();
        let bound = LumberPacker.bound(&supply, &freedom, budget(10_000));
        proven += usize::from(bound == least);
        let Some(least) = least else { continue };
        assert!(bound.unwrap() <= least, "seed {seed}");
        let (choice, found) =
            LumberPacker.fit(&supply, &freedom, &[0; 3], least + Money(1), budget(10_000)).unwrap();
        assert_eq!(check::price(&supply, &bag_for(&freedom, &choice).unwrap(), &found), least);
        assert!(LumberPacker.fit(&supply, &freedom, &[0; 3], least, budget(1_000)).is_none());
        fitted += 1;
    }
    assert!(fitted >= 30, "{fitted}");
    assert!(proven >= 57, "{proven}");
}

/// A ring of parts, in which each joint shortens one of its two, made so that some design fills the
/// boards exactly.
#[test]
fn joints_are_found_that_make_an_exact_fit() {
    const JOINTS: usize = 24;
    let (_, mut random) = Yard::at_random(7);
    let mut yard = Yard::selling(&[(2400, 1000)]);
    let hidden = (0..JOINTS).map(|_| random.random_range(0..2)).collect_vec();
    let lengths = (0..JOINTS / 3).flat_map(|_| {
        let [one, other] = [(); 2].map(|()| random.random_range(600..950));
        [one, other, 2394 - one - other]
    });
    let part = |(index, length): (usize, i64)| {
        let decisions = vec![index, (index + 1) % JOINTS];
        let lost = |start: i64, end: i64| 44 * (start + 1 - end);
        let full = length + lost(hidden[decisions[0]], hidden[decisions[1]]);
        let bags = (0..4).map(|form| Some(vec![(yard.plain(full - lost(form % 2, form / 2)), 1)]));
        Forms { decisions, bags: bags.collect() }
    };
    let freedom =
        Freedom { options: vec![2; JOINTS], parts: lengths.enumerate().map(part).collect() };
    let supply = yard.supply();
    let price = Money::cents(8000);
    let (choice, found) = LumberPacker
        .fit(&supply, &freedom, &[0; JOINTS], price + Money(1), budget(1_000_000))
        .unwrap();
    assert_eq!(check::price(&supply, &bag_for(&freedom, &choice).unwrap(), &found), price);
    assert_eq!(LumberPacker.bound(&supply, &freedom, budget(1_000)), Some(price));
}

#[test]
fn aligned_boards_repeat_or_go_uncut() {
    let mut yard = Yard::selling(&[(2400, 1000), (1200, 700)]);
    let bag = yard.bag(&[(1200, 2), (700, 4), (450, 4)]);
    let all = LumberPacker.aligned(&yard.supply(), &bag, 4, 6, budget(5_000));
    assert!(
        all.iter().any(|one| one
            .iter()
            .any(|(layout, times)| *times == 4 && layout.placements.len() == 2))
    );
    assert!(all.iter().any(|one| {
        one.iter().any(|(layout, _)| layout.stock == 11 && layout.placements[0].item == 0)
    }));
}

#[test]
fn aligned_arrangements_are_right_and_different() {
    let mut found = 0;
    for seed in 0..100 {
        let (mut yard, mut random) = Yard::at_random(seed);
        let bag = yard.any_bag(12, &mut random);
        let all =
            LumberPacker.aligned(&yard.supply(), &bag, random.random_range(1..5), 4, budget(2_000));
        assert!(all.len() <= 4 && all.iter().all_unique());
        for arrangement in &all {
            check::price(&yard.supply(), &bag, arrangement);
        }
        found += all.len();
    }
    assert!(found > 200, "{found}");
}

#[test]
fn a_sequence_is_laid_in_its_order_or_not_at_all() {
    let mut laid = 0;
    for seed in 0..400 {
        let (mut yard, mut random) = Yard::at_random(seed);
        let items =
            (0..random.random_range(1..5)).map(|_| yard.any_item(&mut random)).collect_vec();
        let turned =
            |item: u32| (item, *yard.items[item as usize].turns.choose(&mut random).unwrap());
        let sequence: Vec<(u32, Turn)> = items.into_iter().map(turned).collect();
        let Some(layout) = in_order(&yard.supply(), &yard.offers[0], &sequence) else { continue };
        assert_eq!(check::fault(&yard.supply(), &yard.offers[0], &layout), None, "seed {seed}");
        assert_eq!(
            layout.placements.iter().map(|one| (one.item, one.turn)).collect_vec(),
            sequence
        );
        laid += 1;
    }
    assert!((200..400).contains(&laid), "{laid}");
}
