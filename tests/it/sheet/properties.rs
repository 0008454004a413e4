//! What holds on random jobs.

use std::collections::BTreeMap;

use carpc::base::units::{Length, Money};
use carpc::optimize::packing::sheet::SheetPacker;
use carpc::optimize::packing::{Bag, Forms, Freedom, Packer};
use itertools::Itertools;

use super::check;
use super::jobs::{Case, budget};

#[test]
fn a_few_pieces_get_the_least_price_and_a_proof_of_it() {
    let mut solved = 0;
    for seed in 0..150 {
        let job = Case::random(seed, 3 + seed as usize % 2, 2 - seed as u32 % 2);
        let least = check::least_price(&job);
        let (price, packed) = job.pack(None, budget(5_000, seed));
        assert_eq!((price, packed.bound), (least, least), "seed {seed}");
        solved += u32::from(price.is_some());
    }
    assert!(solved > 75, "{solved}");
}

#[test]
fn the_bound_is_sound_at_any_budget() {
    let mut solved = 0;
    let mut met = 0;
    for seed in 0..200 {
        let job = Case::random(seed, 2, 3);
        let Some(least) = check::least_price(&job) else { continue };
        let (price, packed) = job.pack(None, budget(seed % 40, seed));
        assert!(packed.bound.is_some_and(|bound| bound <= least), "seed {seed}");
        solved += u32::from(price.is_some());
        met += u32::from(least > Money::ZERO && packed.bound == Some(least));
    }
    // A bound of nothing would be sound too.
    assert!(solved > 100 && met > 50, "{solved} {met}");
}

#[test]
fn layouts_miss_defects_and_keep_within_reach() {
    let mut solved = 0;
    let mut aligned = 0;
    for seed in 0..120 {
        let mut job = Case::random(seed, 7, 3).flawed(seed);
        if seed % 2 == 0 {
            job.reach = Some(&|size, axis, _| size[1 - axis] <= Length::mm(26));
        }
        solved += u32::from(job.pack(None, budget(1_000, seed)).0.is_some());
        for arrangement in SheetPacker.aligned(&job.supply(), &job.bag, 2, 3, budget(300, seed)) {
            check::price(&job, &arrangement);
            aligned += 1;
        }
    }
    assert!(solved > 80 && aligned > 80, "{solved} {aligned}");
}

#[test]
fn large_counts_are_packed_and_stay_counts() {
    for seed in 0..8 {
        let job = Case::random(seed, 6, 20_000).flawed(seed).offer([40, 30], 9, None);
        let (_, packed) = job.pack(None, budget(30_000, seed));
        assert!(packed.arrangements[0].len() < 400, "seed {seed}");
    }
}

#[test]
fn a_start_is_never_made_dearer_and_is_often_bettered() {
    let mut bettered = 0;
    for seed in 0..20 {
        let job = Case::random(seed, 12, 4).offer([40, 30], 9, None);
        let (first, packed) = job.pack(None, budget(0, seed));
        let (second, _) = job.pack(packed.arrangements.first(), budget(5_000, seed + 1));
        assert!(second.is_some() && second <= first);
        bettered += u32::from(second < first);
    }
    assert!(bettered >= 5, "{bettered}");
}

#[test]
fn threads_change_nothing() {
    let plywood = Case::with_kerf(3).offer([2440, 1220], 50, None);
    let job = (0..40).fold(plywood, |job, it| job.part([700 + 23 * it, 640 - 7 * it], 2, true));
    let run = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let (_, packed) = pool.install(|| job.pack(None, budget(120_000, 1)));
        assert!(packed.work > 100_000 && !packed.arrangements.is_empty());
        (packed.arrangements, packed.work)
    };
    assert_eq!(run(1), run(3));
}

/// Three parts in a ring of three decisions. Each takes four of the job's items as its forms.
fn ring(seed: u64) -> Freedom {
    let part = |part: usize| {
        let form =
            |form: u64| Some(vec![(4 * part as u32 + form as u32, 1 + u32::from(part == 0))]);
        let bags = (0..4).map(|it| form(it).filter(|_| it == 0 || !(seed + it).is_multiple_of(7)));
        Forms {
            decisions: vec![part.min((part + 1) % 3), part.max((part + 1) % 3)],
            bags: bags.collect(),
        }
    };
    Freedom { options: vec![2; 3], parts: (0..3).map(part).collect() }
}

fn bag(freedom: &Freedom, choice: &[u16]) -> Option<Bag> {
    let mut counts = BTreeMap::new();
    for part in &freedom.parts {
        for &(item, count) in part.bags[freedom.index(part, choice)].as_ref()? {
            *counts.entry(item).or_insert(0) += count;
        }
    }
    Some(counts.into_iter().collect())
}

#[test]
fn over_all_designs_the_bound_is_sound_and_the_cheapest_is_found() {
    let mut fitted = 0;
    for seed in 0..100 {
        let job = Case::random(seed, 12, 1);
        let freedom = ring(seed);
        let design = |choice: &[u16]| Some(Case { bag: bag(&freedom, choice)?, ..job.clone() });
        let choices = (0..3).map(|_| 0..2).multi_cartesian_product();
        let least = choices.filter_map(|choice| check::least_price(&design(&choice)?)).min();
        assert_eq!(
            SheetPacker.bound(&job.supply(), &freedom, budget(10_000, 0)),
            least,
            "seed {seed}"
        );
        let Some(least) = least else { continue };
        let hasty = SheetPacker.bound(&job.supply(), &freedom, budget(300, 0));
        assert!(hasty.is_some_and(|bound| bound <= least), "seed {seed}");

        let fit =
            |below, work| SheetPacker.fit(&job.supply(), &freedom, &[0; 3], below, budget(work, 0));
        let (choice, arrangement) = fit(least + Money(1), 20_000).expect("the cheapest design");
        assert_eq!(check::price(&design(&choice).unwrap(), &arrangement), least, "seed {seed}");
        assert!(fit(least, 200).is_none(), "seed {seed}");
        fitted += 1;
    }
    assert!(fitted > 50, "{fitted}");
}
