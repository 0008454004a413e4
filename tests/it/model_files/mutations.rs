//! Damaged files are refused or give closed bodies, and never a panic.

use std::ops::Range;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::made::{self, FACES, STORED, unzip, zip};
use super::scenes::{PAIR, table};
use super::{BOARDS, attempt, fixture, sides};

const NUMBERS: [&str; 12] = [
    "0",
    "1",
    "2",
    "-1",
    "7",
    "25",
    "1e-9",
    "1e9",
    "1e308",
    "NaN",
    "4294967295",
    "18446744073709551615",
];

fn samples() -> Vec<(&'static str, Vec<u8>)> {
    let triangles = made::all_triangles(&BOARDS);
    let chunks =
        BOARDS.map(|board| made::obj(board.map(|it| it.map(|at| at / 1e3)), &FACES)).concat();
    let stored =
        |name| ("a.FCStd", made::freecad(&[("A", "Part::Feature", &[STORED])], &fixture(name)));

    let mut samples = vec![
        ("a.stl", made::stl(&triangles)),
        ("a.stl", made::text_stl("a", &triangles).into_bytes()),
        ("a.obj", format!("# Made by carpc. Metres\no a\n{chunks}").into_bytes()),
        ("a.gltf", made::embedded(made::gltf(table())).into_bytes()),
        ("a.glb", made::glb(made::gltf(table()))),
        ("a.3mf", made::three_mf(PAIR, r#"<item objectid="2"/>"#)),
        ("a.step", made::step_assembly().into_bytes()),
    ];
    samples.extend(["ball.brp", "turned.brp", "kidney.brp"].map(stored));
    samples.extend(
        ["rounded.step", "egg.step", "cone.step", "merged.step", "links.FCStd"]
            .map(|name| (name, fixture(name))),
    );
    samples
}

fn mutate(bytes: &mut Vec<u8>, random: &mut Random) {
    if bytes.is_empty() {
        return;
    }
    let at = random.random_range(0..bytes.len());
    let run = at..bytes.len().min(at + random.random_range(1..60));

    match random.random_range(0..8) {
        0 => bytes[at] = random.random(),
        1 => drop(bytes.drain(run)),
        2 => drop(bytes.splice(at..at, bytes[run].to_vec())),
        // A changed number passes the parsers, and so reaches the geometry.
        _ => {
            let [number, other] =
                [at, random.random_range(0..bytes.len())].map(|from| number_after(bytes, from));
            let new = if random.random() {
                bytes[other].to_vec()
            } else {
                NUMBERS.choose(random).unwrap().as_bytes().to_vec()
            };
            bytes.splice(number, new);
        }
    }
}

fn number_after(bytes: &[u8], from: usize) -> Range<usize> {
    let is_in_one = |at: &usize| bytes[*at].is_ascii_digit() || bytes[*at] == b'.';
    let within = (from..bytes.len()).find(is_in_one).unwrap_or(from);
    let start = (0..within).rev().take_while(is_in_one).last().unwrap_or(within);
    start..(within..bytes.len()).find(|at| !is_in_one(at)).unwrap_or(bytes.len())
}

fn survive(seeds: Range<u64>) {
    let samples = samples();
    let (mut read, mut refused) = (0, 0);
    for seed in seeds {
        let random = &mut Random::seed_from_u64(seed);
        let (name, sample) = &samples[seed as usize % samples.len()];

        // Damage to an archive itself is caught by its checksums, so most is done within.
        let is_within = sample.starts_with(b"PK") && random.random_ratio(9, 10);
        let mut files =
            if is_within { unzip(sample) } else { vec![(String::new(), sample.clone())] };
        for _ in 0..random.random_range(1..4) {
            let at = if random.random() { 0 } else { random.random_range(0..files.len()) };
            mutate(&mut files[at].1, random);
        }
        let bytes = if is_within { zip(&files) } else { files.remove(0).1 };

        let outcome = std::panic::catch_unwind(|| attempt(name, &bytes, Some(1.0), &|_| None));
        let Ok(model) = outcome.unwrap_or_else(|_| panic!("seed {seed}")) else {
            refused += 1;
            continue;
        };
        read += 1;
        for body in &model.bodies {
            assert!(sides(body).values().all(|[there, back]| there == back), "seed {seed} is open");
            assert!(body.mesh.volume() > 0.0, "seed {seed} holds nothing");
        }
    }
    assert!(read > refused / 10 && refused > read / 10, "{read} read and {refused} refused");
}

#[test]
fn damaged_files_are_survived() {
    survive(0..150);
}

#[test]
#[ignore = "takes minutes"]
fn thirty_thousand_damaged_files_are_survived() {
    survive(0..30_000);
}
