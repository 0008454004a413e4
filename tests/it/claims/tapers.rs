//! Tapers and wedges from lumber, whose cuts run nearly along the board.

use std::ops::Range;

use carpc::optimize::search::Options;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;

use super::compiled;

/// One or two kinds of taper, in eighths of an inch.
fn design(seed: u64) -> String {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let woods =
        [("pine_1x2", 12), ("pine_2x2", 12), ("pine_1x4", 28), ("pine_2x4", 28), ("pine_1x6", 44)];
    let (wood, most) = *woods.choose(&mut random).unwrap();

    let mut text = "use std.lumber.us\n".to_owned();
    if random.random_bool(0.2) {
        text += "use std.shops.stacking\n";
    }
    for part in 0..random.random_range(1..=2) {
        let length = 4 * random.random_range(8..70);
        let wide = if random.random_bool(0.3) { most } else { random.random_range(6..=most) };
        let narrow = random.random_range(2..wide - 1);
        let shoulder = length / 4;

        let far_side = match random.random_range(0..4) {
            0 => vec![[length, 0]],
            1 => vec![[length, 0], [length, narrow]],
            2 => vec![[length, 0], [length, narrow], [shoulder, wide]],
            _ => vec![[length, (wide - narrow) / 2], [length, (wide + narrow) / 2]],
        };
        let corners = [vec![[0, 0]], far_side, vec![[0, wide]]].concat();
        let corners: Vec<_> =
            corners.iter().map(|[x, y]| format!("({x}in / 8, {y}in / 8)")).collect();
        let count = *[1, 2, 2, 3, 4, 8].choose(&mut random).unwrap();
        text += &format!(
            "part p{part}: {wood} {{ outline = ({}), count = {count} }}\n",
            corners.join(", ")
        );
    }
    text
}

fn examine(seeds: Range<u64>) {
    seeds.into_par_iter().for_each(|seed| {
        let text = design(seed);
        let found = compiled(&text, &Options { effort: 0.05, seed, ..Options::default() });
        let found = found.unwrap_or_else(|error| panic!("{text}\n{}", error.message));
        assert!(found.material_bound <= found.front[0].replay.cost.material, "{text}");
    });
}

#[test]
fn every_plan_of_a_taper_verifies() {
    examine(0..60);
}

#[test]
#[ignore = "takes a minute; run it with --release"]
fn many_more_tapers() {
    examine(60..1_500);
}
