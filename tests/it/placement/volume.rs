//! Every variant of a placed design fills the same volume, with no overlap.
//!
//! The solids are measured by their faces alone, with none of the geometry that found the joints.

use std::fmt::Write;

use carpc::base::geometry::{Point, cross, dot, step};
use carpc::compile;
use carpc::design::codes::SEVERED;
use carpc::design::{Assignment, Design};
use carpc::language::elaborate::Narrowing;
use carpc::optimize::space::codes::NO_TOOL;
use itertools::{Itertools, iproduct};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::{YARD, compiled, design, quickly};
use crate::random::load;

const MM: f64 = 1e6;

/// A convex solid, as a point on each face and its outward unit normal.
pub struct Hull {
    faces: Vec<(Point, Point)>,
    corners: Vec<Point>,
    volume: f64,
}

pub fn hulls(design: &Design, choice: &[u16]) -> Vec<Hull> {
    let solids = design.placed(choice).into_iter().flat_map(|placed| placed.solids);
    let hull = |polygons: Vec<Vec<Point>>| {
        let areas = polygons.iter().map(|ring| {
            let spokes = ring.iter().map(|&at| step(at, ring[0], -1.0));
            (
                ring[0],
                spokes.tuple_windows().fold([0.0; 3], |sum, (a, b)| step(sum, cross(a, b), 0.5)),
            )
        });
        Hull {
            volume: areas.clone().map(|(at, area)| dot(at, area) / 3.0).sum::<f64>() / MM.powi(3),
            faces: areas
                .map(|(at, area)| (at, area.map(|it| it / dot(area, area).sqrt())))
                .collect(),
            corners: polygons.concat(),
        }
    };
    solids.map(|solid| hull(solid.polygons())).collect()
}

impl Hull {
    /// How far outside `point` is.
    fn height(&self, point: Point) -> f64 {
        self.faces.iter().map(|&(at, out)| dot(step(point, at, -1.0), out)).fold(f64::MIN, f64::max)
    }
}

/// Points a few millimetres from the corners of the solids, where joints differ.
pub fn probes(hulls: &[Hull], random: &mut Random) -> Vec<Point> {
    let corners = hulls.iter().flat_map(|hull| &hull.corners).step_by(2);
    corners.map(|corner| corner.map(|at| at + random.random_range(-12.0..12.0) * MM)).collect()
}

/// How many solids hold `point`, unless it is too near a face to say.
pub fn depth(hulls: &[Hull], point: Point) -> Option<usize> {
    let heights = hulls.iter().map(|hull| hull.height(point));
    heights.map(|height| (height.abs() > 0.05 * MM).then_some(usize::from(height < 0.0))).sum()
}

fn any_choice(design: &Design, random: &mut Random) -> Assignment {
    design.decisions.iter().map(|one| random.random_range(0..one.options.len() as u16)).collect()
}

/// Holds some variants of `varied` to the solid of `drawn` as it is drawn.
fn check(drawn: &Design, varied: &Design, random: &mut Random) -> Result<(), String> {
    let whole = hulls(drawn, &drawn.as_drawn());
    let volume = |hulls: &[Hull]| hulls.iter().map(|hull| hull.volume).sum::<f64>();
    for _ in 0..3 {
        let choice = any_choice(varied, random);
        let parts = hulls(varied, &choice);
        let fault = |what: String| Err(format!("{what} with {:?}", varied.labels(&choice)));
        // Two notches may meet and free a corner of a panel. The search leaves such designs out.
        if let Some(flaw) = varied.inspect(&choice).err().filter(|flaw| *flaw.code != SEVERED) {
            return fault(flaw.message);
        }
        if (volume(&parts) / volume(&whole) - 1.0).abs() > 2e-5 {
            return fault(format!("{} mm³ become {}", volume(&whole), volume(&parts)));
        }
        for point in probes(&parts, random) {
            if let Some((before, after)) = depth(&whole, point).zip(depth(&parts, point))
                && (before != after || after > 1)
            {
                return fault(format!("{before} parts at {point:?} become {after}"));
            }
        }
    }
    Ok(())
}

/// Bars, boards and panels that run from one line of a lattice to another, with the boxes they fill.
fn lattice(random: &mut Random) -> (String, Vec<[[i64; 3]; 2]>) {
    let (mut text, mut boxes) = (String::new(), Vec::<[[i64; 3]; 2]>::new());
    let kinds: &[&str] =
        [&["bar"][..], &["bar", "bar", "board"], &["ply"], &["bar", "ply"]].choose(random).unwrap();
    let mut taken = Vec::new();
    for number in 0..random.random_range(3..10) {
        let kind = *kinds.choose(random).unwrap();
        let along = random.random_range(0..3);
        let across = (along + random.random_range(1..3)) % 3;
        let mut low = [0; 3].map(|_| 200 * random.random_range(0..3i64));
        let thickness =
            [("bar", 40), ("board", 20), ("ply", 18)].iter().find(|one| one.0 == kind).unwrap().1;
        let mut size = [thickness; 3];
        let spanned = if kind == "ply" { vec![along, across] } else { vec![along] };
        size[across] = if kind == "board" { 80 } else { 40 };
        for &axis in &spanned {
            let from = random.random_range(0..4) / 3;
            low[axis] = 200 * from;
            size[axis] = 200 * (2 - from) + if kinds == ["ply"] { 18 } else { 40 };
        }
        // Two parts on one line of the lattice would be no joint.
        let line = (0..3).map(|axis| (!spanned.contains(&axis)).then_some(low[axis])).collect_vec();
        if taken.contains(&line) {
            continue;
        }
        taken.push(line);
        let [x, y, z] = low;
        let (length, width, names) = (size[along], size[across], ["x", "y", "z"]);
        let along = names[along];
        let across = names[across];
        let sign = ["", "-"].choose(random).unwrap();
        writeln!(text, "part p{number}: {kind} {{ length = {length}mm, width = {width}mm, along = {sign}{along}, across = {across}, at = ({x}mm, {y}mm, {z}mm) }}").unwrap();
        boxes.push([low, std::array::from_fn(|axis| low[axis] + size[axis])]);
    }
    (text, boxes)
}

/// The volume that some boxes fill between them.
fn union(boxes: &[[[i64; 3]; 2]]) -> f64 {
    let [xs, ys, zs] = [0, 1, 2].map(|axis| {
        let marks = boxes.iter().flatten().map(|corner| corner[axis]).sorted().dedup();
        marks.tuple_windows::<(_, _)>().collect_vec()
    });
    let cells = iproduct!(&xs, &ys, &zs).map(|(x, y, z)| [x, y, z]);
    let is_filled = |cell: &[&(i64, i64); 3]| {
        boxes.iter().any(|[low, high]| (0..3).all(|i| low[i] <= cell[i].0 && cell[i].1 <= high[i]))
    };
    cells
        .filter(is_filled)
        .map(|cell| cell.iter().map(|(from, to)| to - from).product::<i64>() as f64)
        .sum()
}

/// A polygon, or two rails with members between and across them at any angle.
fn askew(random: &mut Random) -> String {
    let lies = [("bar", "y"), ("board", "y"), ("board", "z"), ("ply", "z")];
    let (kind, across) = *lies.choose(random).unwrap();
    let width = if kind == "ply" { "200mm" } else { "none" };
    let mut text = format!(
        "assembly stick(length, from) {{ part it: {kind} {{ length = length, width = {width}, across = {across}, at = (from[1], from[2], 0mm) }} }}\n"
    );
    let mut stick = |name: &str, length: i32, from: &str, at: i32, angle: f64| {
        writeln!(text, "part {name}: stick {{ length = {length}mm, from = {from}, at = ({at}mm, 0mm, 0mm), turn = (0deg, 0deg, {angle}deg) }}").unwrap();
    };
    if random.random() {
        let sides = *[3, 4, 5, 6, 8].choose(random).unwrap();
        let from = format!("(-200mm, -200mm / tan(180deg / {sides}))");
        (0..sides).for_each(|i| stick(&format!("p{i}"), 400, &from, 0, f64::from(i * 360 / sides)));
    } else {
        stick("low", 1600, "(0mm, 0mm)", 0, 0.0);
        stick("high", 1600, "(0mm, 400mm)", 0, 0.0);
        for (name, at) in [("one", 500), ("two", 1000)] {
            let (length, from) =
                *[(460, "(10mm, 0mm)"), (900, "(-200mm, 0mm)")].choose(random).unwrap();
            stick(name, length, from, at, f64::from(random.random_range(55..126)));
        }
    }
    text
}

/// The design, and the same with some connectors fixed at variants that must be asked for.
fn both(parts: &str, random: &mut Random) -> Option<[Design; 2]> {
    let text = format!("{YARD}{parts}");
    let (plain, _) = load(&text, &Narrowing::default()).ok()?;
    let mut narrowing = Narrowing::default();
    let mut fixed = plain.clone();
    let names = plain.decisions.iter().flat_map(|decision| &decision.names).collect_vec();
    for &name in names.sample(random, 3) {
        narrowing.fix.push((name.clone(), (*["housed", "lapped"].choose(random).unwrap()).into()));
        match load(&text, &narrowing) {
            Ok((design, _)) => fixed = design,
            Err(_) => drop(narrowing.fix.pop()),
        }
    }
    Some([plain, fixed])
}

fn examine(seeds: std::ops::Range<u64>) {
    let mut jointed = 0;
    for seed in seeds.clone() {
        let random = &mut Random::seed_from_u64(seed);
        let (mut parts, boxes) =
            if seed % 3 == 0 { (askew(random), Vec::new()) } else { lattice(random) };
        if seed % 3 == 1 {
            let [x, y, z] = [0; 3].map(|_| random.random_range(0..360));
            parts = format!(
                "assembly all {{\n{parts}}}\npart it: all {{ turn = ({x}deg, {y}deg, {z}deg) }}"
            );
        }
        let Some([plain, fixed]) = both(&parts, random) else { continue };
        jointed += usize::from(!plain.decisions.is_empty());
        if !boxes.is_empty() {
            let volume: f64 = hulls(&plain, &plain.as_drawn()).iter().map(|hull| hull.volume).sum();
            assert!((volume / union(&boxes) - 1.0).abs() < 1e-6, "seed {seed}: {volume}\n{parts}");
        }
        for varied in [&plain, &fixed] {
            check(&plain, varied, random)
                .unwrap_or_else(|why| panic!("seed {seed}: {why}\n{parts}"));
        }
        if seed % 5 == 0 {
            match compile::run(&fixed, &quickly(), &()) {
                Ok(compiled) => assert_eq!(compiled.dropped, [], "seed {seed}"),
                Err(errors) => assert_eq!(errors[0].code, &NO_TOOL, "seed {seed}"),
            }
        }
    }
    println!("{jointed} of {} designs have joints", seeds.clone().count());
    assert!(jointed * 2 > seeds.count(), "only {jointed} designs have joints");
}

#[test]
fn every_variant_fills_the_same_volume_with_no_overlap() {
    examine(0..150);
}

/// Two braces cross just past a rail that splits them, so their laps take only a corner.
#[test]
fn a_slanted_lap_that_takes_only_a_corner_is_cut() {
    let parts = "assembly stick(length, from) {
            part it: board { length = length, at = (from[1], from[2], 0mm) }
        }
        part rail: stick { length = 1600mm, from = (0mm, 400mm), at = (0mm, 0mm, 0mm) }
        part one: stick { length = 900mm, from = (-200mm, 0mm), at = (500mm, 0mm, 0mm), turn = (0deg, 0deg, 57deg) }
        part two: stick { length = 900mm, from = (-200mm, 0mm), at = (1000mm, 0mm, 0mm), turn = (0deg, 0deg, 112deg) }
        connector rail_one = meeting(rail.it, one.it)
        connector rail_two = meeting(rail.it, two.it)
        connector braces = meeting(one.it, two.it)";
    let pins = "pin(rail_one, a_through)\npin(rail_two, a_through)\npin(braces, lapped)";
    let (drawn, lapped) = (design(parts), design(&format!("{parts}\n{pins}")));
    check(&drawn, &lapped, &mut Random::seed_from_u64(0)).unwrap();
    compiled(&lapped, &quickly());
}

#[test]
#[ignore = "takes minutes"]
fn every_variant_of_many_more_designs_does() {
    examine(150..3000);
}

#[test]
fn every_variant_of_the_placed_examples_does() {
    let random = &mut Random::seed_from_u64(0);
    let mut placed = 0;
    for (name, text) in crate::examples::all() {
        let (design, _) = load(&text, &Narrowing::default()).unwrap();
        if text.contains("join(") || text.contains("std.cabinets") {
            // Its joints leave some play, which only the inspection allows for.
            for _ in 0..3 {
                let inspected = design.inspect(&any_choice(&design, random));
                inspected.unwrap_or_else(|flaw| panic!("{name}: {}", flaw.message));
            }
        // A choice of size or material changes the solid.
        } else if !design.scene.poses.is_empty() && !text.contains("\nchoice") {
            check(&design, &design, random).unwrap_or_else(|why| panic!("{name}: {why}"));
            placed += 1;
        }
    }
    assert!(placed >= 6);
}
