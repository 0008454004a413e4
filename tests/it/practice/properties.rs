//! Seeded cut lists from the library, many of them made to fit their stock exactly.

use carpc::base::units::Length;
use carpc::compile::Verified;
use carpc::design::{Design, MaterialKind};
use carpc::plan::{self, Fault, Step, codes};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;

use super::{bent, front};

/// The size of each of `count` parts that use up `whole` with their kerfs, or some size near it.
fn share(whole: f64, count: u32, random: &mut Xoshiro256PlusPlus) -> f64 {
    let kerf = *[0.125, 0.09375, 0.0625].choose(random).unwrap();
    let exact = (whole + kerf) / f64::from(count) - kerf;
    let size = if random.random() { exact } else { exact * random.random_range(0.4..1.0) };
    (size * 32.0).floor() / 32.0
}

fn cut_list(seed: u64) -> String {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let shop = ["garage", "stacking"].choose(random).unwrap();
    let mut text = format!("use std.shops.{shop}\nuse std.lumber.us\nuse std.sheets.us\n");

    let materials = ["pine_2x4", "oak_1x6", "plywood_3_4", "birch_1_2", "melamine_3_4"];
    let material = *materials.choose(random).unwrap();
    for index in 0..random.random_range(1..=3) {
        let [along, across] = [random.random_range(2..=6), random.random_range(2..=4)];
        let length = share(96.0, along, random);
        let more = match material {
            "pine_2x4" if random.random() => ", miter = (45deg, 30deg)".to_owned(),
            "pine_2x4" => String::new(),
            "oak_1x6" => format!(", width = {}in", share(5.5, across, random)),
            _ => format!(", width = {}in", share(48.0, across, random)),
        };
        let count = [along, across, 1].choose(random).copied().unwrap();
        text += &format!(
            "part p{index}: {material} {{ length = {length}in, count = {count}{more} }}\n"
        );
    }
    text
}

/// Whether the plan makes the same parts from stock that is a little under its stated size.
fn survives_short_stock(design: &Design, verified: &Verified) -> bool {
    let short = Length::INCH / 16;
    let mut design = design.clone();
    for stock in &mut design.stock {
        stock.size[0] -= short;
        stock.size[1] -= match design.materials[stock.material].kind {
            MaterialKind::Sheet => short,
            MaterialKind::Lumber => Length::ZERO,
        };
    }

    let mut plan = verified.plan.clone();
    for step in &mut plan.steps {
        if let Step::Buy(buy) = step {
            buy.length -= short;
            buy.width = buy.width.map(|width| width - short);
        }
    }
    // A piece that was a hair longer than wide may now be a hair wider, which spoils no part.
    let is_harmless = |faults: Vec<Fault>| faults[0].diagnostic.code == &codes::BAD_POSE;
    plan::verify(&design, &plan).map_or_else(is_harmless, |_| true)
}

#[test]
fn every_plan_keeps_to_good_practice_and_survives_stock_that_is_short() {
    (0..40).into_par_iter().for_each(|seed| {
        let text = cut_list(seed);
        let (design, plans) = front(&text);
        for verified in &plans {
            let shown =
                || format!("seed {seed}:\n{text}\n{}", plan::print(&design, &verified.plan));
            assert_eq!(bent(&design, verified), [""; 0], "{}", shown());
            assert!(survives_short_stock(&design, verified), "{}", shown());
        }
    });
}

#[test]
fn a_plan_that_takes_the_stock_at_its_word_does_not_survive_it() {
    let (design, plans) = front(
        "use std.lumber.us
        allow(factory_edges)
        part half: pine_1x2 { length = 23 15/16in, count = 2 }",
    );
    assert!(!survives_short_stock(&design, &plans[0]));
}
