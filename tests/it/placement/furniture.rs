//! Every variant of the library's joints for tables, doors and drawers leaves sound parts.
//!
//! Each is written between parts that have no place, written between placed parts, and asked for
//! with `join`. All must pass inspection, and agree on the blanks and on the hardware.

use std::collections::BTreeSet;

use carpc::base::geometry::{Form, Working};
use carpc::base::units::{Length, Unit};
use carpc::design::Design;
use carpc::language::elaborate::Narrowing;
use carpc::output::report::Supplies;
use itertools::{Itertools, iproduct};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::pieces::{assert_same_sizes, assert_sound};
use super::{compiled, quickly};
use crate::random::load;

pub const JOINTS: [&str; 11] = [
    "mortise_and_tenon",
    "loose_tenon",
    "pocket_joint",
    "rail_joint",
    "leg_and_aprons",
    "frame_and_panel",
    "panel_in_groove",
    "dovetail",
    "box_joint",
    "locked_rabbet",
    "drawer_corner",
];

/// Parts named from `a` on. Sizes are in steps of `u`, which is 1.5mm or 1/16in.
struct Sketch {
    unit: Unit,
    /// The size and the place of each.
    parts: Vec<([i32; 3], String)>,
    /// Whether the last is of a sheet.
    has_sheet: bool,
    call: String,
    /// The same joint as `join`s, with `VARIANT` for its variant.
    joins: &'static str,
    turn: [i32; 3],
}

impl Sketch {
    fn text(&self, is_placed: bool, joints: &str) -> String {
        let step = if self.unit == Unit::Inch { "1/16in" } else { "1.5mm" };
        let mut text = format!("use std.joints\nlet u = {step}\n");
        let mut parts = String::new();
        for (name, ([length, width, thickness], place)) in ('a'..).zip(&self.parts) {
            let is_sheet = self.has_sheet && name as usize - 'a' as usize + 1 == self.parts.len();
            let (kind, stock) = match is_sheet {
                true => ("sheet".to_owned(), ", width = 1m"),
                false => (format!("lumber, width = {width} * u"), ""),
            };
            text += &format!(
                "material for_{name} {{ kind = {kind}, thickness = {thickness} * u }}
                stock for_{name} {{ length = 2m{stock}, price = 20 }}\n"
            );
            let place = if is_placed { place } else { "" };
            parts += &format!(
                "part {name}: for_{name} {{ length = {length} * u, width = {width} * u\n{place} }}\n"
            );
        }
        let [x, y, z] = self.turn;
        format!(
            "{text}assembly all {{\n{parts}{joints}\n}}\npart it: all {{ turn = ({x}deg, {y}deg, {z}deg) }}"
        )
    }
}

fn at(lie: &str, [x, y, z]: [i32; 3]) -> String {
    format!("{lie}, at = ({x} * u, {y} * u, {z} * u)")
}

fn sketch(random: &mut Random, joint: &str) -> Sketch {
    let mut even = |least: i32, most: i32| 2 * random.random_range(least / 2..=most / 2);
    let leg = [even(300, 400), even(26, 44), even(26, 44)];
    let rail = [even(200, 300), even(32, 72), even(12, 14)];
    let (along, setback, thin) = (even(20, 100), even(0, 4), even(4, 4));
    // A pocket screw from the rail needs as much again to go into.
    let thinnest = if joint == "box_corner" { 12 } else { 8 };
    let board = [even(200, 300), rail[1], even(thinnest, 12)];
    let origin = [0; 3];

    let (parts, arguments, joins) = match joint {
        "mortise_and_tenon" | "loose_tenon" | "rail_joint" | "pocket_joint" => (
            vec![(leg, at("along = x", origin)), (rail, at("along = y", [along, 0, setback]))],
            match joint {
                "pocket_joint" => "a, b.start".to_owned(),
                _ => format!("a, b.start, {along} * u, setback = {setback} * u"),
            },
            "join(a, b, VARIANT)",
        ),
        "leg_and_aprons" => (
            vec![
                (leg, at("along = x", origin)),
                (rail, at("along = y, across = -x", [0, 0, setback])),
                (rail, at("along = z, across = x", [0, setback, 0])),
            ],
            format!("a.start, b.start, c.start, {setback} * u"),
            "",
        ),
        "frame_and_panel" => {
            let [height, width] = [leg[0], rail[0]];
            let [stile, bottom] = [[height, leg[1], rail[2]], [width, rail[1], rail[2]]];
            let parts = vec![
                (stile, at("along = y, across = x", origin)),
                (stile, at("along = y, across = -x", [width - leg[1], 0, 0])),
                (bottom, at("along = x", origin)),
                ([width, leg[2], rail[2]], at("across = -y", [0, height - leg[2], 0])),
                ([height, width, thin], at("along = y, across = x", [0, 0, (rail[2] - thin) / 2])),
            ];
            (parts, "a, b, c, d, e".to_owned(), "")
        }
        "panel_in_groove" => (
            vec![
                (board, at("along = x", origin)),
                ([board[0], 160, thin], at("across = z", [0, 6, 0])),
            ],
            "a, b.near, at = 6 * u".to_owned(),
            "join(a, b, VARIANT)",
        ),
        "box_corner" | "dovetail" | "box_joint" | "locked_rabbet" | "drawer_corner" => (
            vec![(rail, at("across = -z", origin)), (board, at("along = y, across = z", origin))],
            match joint {
                "box_corner" => "a.start, b.start, fixing = pocket_screws".to_owned(),
                _ => "a.start, b.start".to_owned(),
            },
            if joint == "box_corner" { "" } else { "join(a, b, VARIANT)" },
        ),
        _ => panic!("no sketch of `{joint}`"),
    };

    Sketch {
        unit: *[Unit::Inch, Unit::Millimetre].choose(random).unwrap(),
        parts,
        has_sheet: joint.contains("panel") && random.random(),
        call: format!("connector j = {joint}({arguments})"),
        joins,
        turn: [0; 3].map(|_| *[0, 0, 90, 25].choose(random).unwrap()),
    }
}

#[track_caller]
fn design(text: &str) -> Design {
    load(text, &Narrowing::default()).unwrap_or_else(|why| panic!("{why}\n{text}")).0
}

pub fn workings(design: &Design, choice: &[u16]) -> Vec<Working> {
    let blanks = (0..design.parts.len()).flat_map(|part| design.blanks(part, choice).unwrap());
    blanks.flat_map(|blank| blank.shape.workings().copied().collect_vec()).collect()
}

/// Each mortise is cut with a real bit, and is a little deeper than any tenon is long.
#[track_caller]
pub fn assert_good_practice(design: &Design, choice: &[u16], text: &str) {
    let all = workings(design, choice);
    let depth = |working: &Working| working.extent(working.form.side().axis());
    let mortises = all.iter().filter(|it| matches!(it.form, Form::Mortise { .. })).collect_vec();
    for mortise in &mortises {
        let across = (0..3).filter(|&axis| axis != mortise.form.side().axis());
        let bit = across.map(|axis| mortise.extent(axis)).min().unwrap();
        assert_eq!(bit.round_to(design.unit.tape()), bit, "{mortise:?}\n{text}");
        assert!(design.unit.is_on_rule(depth(mortise)), "{mortise:?}\n{text}");
    }

    let room = if design.unit == Unit::Inch { Length::INCH / 16 } else { Length::mm(3) / 2 };
    for tenon in all.iter().filter(|it| matches!(it.form, Form::Tenon { .. })) {
        let has_room = mortises.iter().any(|mortise| depth(mortise) == depth(tenon) + room);
        assert!(mortises.is_empty() || has_room, "{tenon:?}\n{text}");
    }
}

fn hardware(design: &Design, choice: &[u16]) -> Vec<String> {
    let supplies = Supplies::new(design, choice).hardware.into_iter();
    supplies.map(|supply| format!("{} {}", supply.amount, supply.what)).collect()
}

#[test]
fn every_variant_leaves_sound_parts_whether_it_is_written_or_found() {
    let mut seen = BTreeSet::new();
    for (seed, joint) in iproduct!(0..8, JOINTS.into_iter().chain(["box_corner"])) {
        let sketch = sketch(&mut Random::seed_from_u64(seed), joint);
        let text = sketch.text(true, &sketch.call);
        let (unplaced, placed) = (design(&sketch.text(false, &sketch.call)), design(&text));
        assert_eq!(placed.decisions.len(), 1, "{text}");

        for (names, option) in unplaced.decisions[0].options.iter().zip(0..) {
            let choice = [option];
            assert_sound(&unplaced, &choice, &text);
            assert_sound(&placed, &choice, &text);
            assert_same_sizes([(&unplaced, &choice), (&placed, &choice)], &text);
            assert_good_practice(&placed, &choice, &text);
            seen.insert((joint, names[0].clone()));

            if !sketch.joins.is_empty() {
                let text = sketch.text(true, &sketch.joins.replace("VARIANT", &names[0]));
                let found = design(&text);
                assert_sound(&found, &[0], &text);
                assert_same_sizes([(&placed, &choice), (&found, &[0])], &text);
                assert_eq!(hardware(&placed, &choice), hardware(&found, &[0]), "{text}");
            }
        }
    }
    assert_eq!(seen.len(), 22, "{seen:?}");
}

#[test]
fn every_variant_comes_to_a_verified_plan() {
    for joint in ["leg_and_aprons", "frame_and_panel", "panel_in_groove", "drawer_corner"] {
        let sketch = sketch(&mut Random::seed_from_u64(1), joint);
        let text = sketch.text(false, &sketch.call);
        for names in &design(&text).decisions[0].options {
            compiled(&design(&format!("{text}\npin(it.j, {})", names[0])), &quickly());
        }
    }
}

#[test]
fn the_librarys_dowels_and_screws_are_counted() {
    let counted = |fixing: &str| {
        hardware(
            &design(&format!(
                "use std.joints\nuse std.lumber.us
                part a, b: pine_1x12 {{ length = 20in }}
                connector c = box_corner(a.end, b.start, fixing = {fixing})"
            )),
            &[0],
        )
    };
    insta::assert_snapshot!(["dowels", "screws", "pocket_screws"].map(counted).concat().join("\n"), @"
    2 dowel 5/16 × 1 1/4 in
    2 screw 2 in
    2 pocket screw 1 1/4 in
    ");
}
