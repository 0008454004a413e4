//! Every variant of every joint of `std.joints` leaves sound parts, placed or not.
//!
//! Each joint is made three ways: written between parts that have no place, written between placed
//! parts, and found from their overlap. All must pass inspection, and agree on the blanks.

use std::collections::BTreeSet;

use carpc::base::geometry::Side;
use carpc::base::units::Length;
use carpc::design::{Assignment, Change, Design, Table};
use carpc::language::elaborate::{Narrowing, library};
use carpc::optimize::bag::Catalogue;
use carpc::optimize::packing::ItemId;
use carpc::optimize::search::{self, Options};
use itertools::{Itertools, iproduct};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::random::load;

/// Each joint, with whether it takes a fixing.
const JOINTS: [(&str, bool); 10] = [
    ("corner", true),
    ("box_corner", true),
    ("rabbet_corner", false),
    ("three_way", false),
    ("tee", true),
    ("box_tee", true),
    ("cross", false),
    ("box_cross", false),
    ("housed", false),
    ("half_lap", false),
];

const FIXINGS: [&str; 3] = ["glue", "dowels", "screws"];

/// Sizes are in millimetres.
struct Member {
    size: [i32; 3],
    banding: String,
    place: String,
}

/// Parts named `a`, `b` and `c`, and the connectors between them.
struct Sketch {
    members: Vec<Member>,
    connectors: String,
    turn: [i32; 3],
}

#[derive(Clone, Copy, PartialEq)]
enum Way {
    Unplaced,
    Placed,
    Found,
}

impl Sketch {
    fn text(&self, way: Way) -> String {
        let mut shop = "use std.joints\n".to_owned();
        let mut parts = String::new();
        for (name, member) in ["a", "b", "c"].iter().zip(&self.members) {
            let Member { size: [length, width, thickness], banding, place } = member;
            let place = if way == Way::Unplaced { "" } else { place };
            shop += &format!(
                "material for_{name} {{ kind = sheet, thickness = {thickness}mm }}
                stock for_{name} {{ length = 2m, width = 1m, price = 20 }}\n"
            );
            parts += &format!(
                "part {name}: for_{name} {{\nlength = {length}mm, width = {width}mm\n{banding}\n{place}\n}}\n"
            );
        }
        let connectors = if way == Way::Found { "" } else { &self.connectors };
        let [x, y, z] = self.turn;
        format!(
            "{shop}assembly all {{\n{parts}{connectors}\n}}
            part it: all {{ turn = ({x}deg, {y}deg, {z}deg) }}"
        )
    }

    #[track_caller]
    fn design(&self, way: Way) -> Design {
        let text = self.text(way);
        load(&text, &Narrowing::default()).unwrap_or_else(|why| panic!("{why}\n{text}")).0
    }
}

fn member(random: &mut Random, size: [i32; 3], place: String) -> Member {
    let sides = ["start", "end", "near", "far"].into_iter().filter(|_| random.random()).join(", ");
    let banding = match sides.is_empty() || random.random_ratio(1, 3) {
        true => String::new(),
        false => format!("banding = {}mm, banded = ({sides})", random.random_range(1..=3)),
    };
    Member { size, banding, place }
}

fn sketch(random: &mut Random, joint: &str, fixing: &str) -> Sketch {
    let is_box = ["box_corner", "rabbet_corner", "box_tee", "box_cross", "housed"].contains(&joint);
    let mut size = || {
        [random.random_range(500..900), random.random_range(60..140), random.random_range(16..30)]
    };
    let mut a = size();
    let mut b = size();

    // The size that must match, for either member to be able to take the other's place.
    let shared = if is_box { 1 } else { 2 };
    b[shared] = a[shared];
    if joint == "three_way" {
        a[1] = a[2];
        b = [b[0], a[1], a[2]];
    }

    let at = random.random_range(100..250);
    let is_square = fixing != "glue" || joint == "rabbet_corner";
    let angle = if is_square { 90 } else { *[60, 72, 90, 108, 135].choose(random).unwrap() };
    let cornered = |across: &str, depth: i32| {
        format!(
            "across = {across}, turn = (0deg, 0deg, {angle}deg)
            at = ({depth}mm * sin({angle}deg), -{depth}mm * cos({angle}deg), 0mm)"
        )
    };
    let standing = |lie: &str, y: i32| format!("{lie}, at = ({at}mm, {y}mm, 0mm)");

    let corner = format!("a.start, b.start, {angle}deg, {fixing}");
    let tee = format!("a, b.start, {at}mm, {fixing}");
    let crossing = format!("a, b, {at}mm, 150mm");
    let (a_place, b_place, arguments) = match joint {
        "corner" => ("along = x", cornered("-y", b[1]), corner),
        "box_corner" => ("across = -z", cornered("z", b[2]), corner),
        "rabbet_corner" => ("across = -z", cornered("z", b[2]), "a.start, b.start".into()),
        "three_way" => ("along = x", "along = y".into(), "a.start, b.start, c.start".into()),
        "tee" => ("along = x", standing("along = y, across = -x", 0), tee),
        "box_tee" => ("along = x", standing("along = z", 0), tee),
        "housed" => ("along = x", standing("along = z", 0), format!("a, b.start, {at}mm")),
        "box_cross" => ("across = z", standing("along = y, across = z", -150), crossing),
        _ => ("along = x", standing("along = y, across = -x", -150), crossing),
    };

    let mut members = vec![member(random, a, a_place.into()), member(random, b, b_place)];
    members.extend((joint == "three_way").then(|| member(random, a, "along = z".into())));
    let turn = [0; 3].map(|_| *[0, 0, 90, 25].choose(random).unwrap());
    Sketch { members, connectors: format!("connector j = {joint}({arguments})"), turn }
}

/// Two sides `a` and `b` that face each other, and a smaller `c` fixed between them. It is flush
/// with the near edge or the underside of `a`, but for `inset`.
fn carcass(random: &mut Random, joint: &str, fixing: &str, inset: i32) -> Sketch {
    let length = random.random_range(600..900);
    let is_box = joint.starts_with("box");
    let (side, middle) = match is_box {
        true => ([length, 300, 18], [500, random.random_range(150..260), 18]),
        false => ([length, 70, 60], [500, 70, random.random_range(18..30)]),
    };
    let is_corner = joint.ends_with("corner");
    let at = if is_corner { 0 } else { random.random_range(100..250) };

    let (lies, depth) = match is_box {
        true => (["across = -y", "across = y", "along = x"], side[2]),
        false => (["across = x", "across = -x", "across = z"], side[1]),
    };
    let y = if is_box { side[1] - middle[1] - inset } else { inset };
    let places = [
        format!("along = z, {}", lies[0]),
        format!("along = z, {}, at = ({}mm, 0mm, 0mm)", lies[1], 500 - depth),
        format!("{}, at = (0mm, {y}mm, {at}mm)", lies[2]),
    ];

    let position = if is_corner { String::new() } else { format!(", {at}mm") };
    let connectors = format!(
        "connector l = {joint}(a.start, c.start{position}, fixing = {fixing})
        connector r = {joint}(b.start, c.end{position}, fixing = {fixing})
        pin((l, r), a_through)"
    );
    let members = [side, side, middle].into_iter().zip(places);
    let members = members.map(|(size, place)| member(random, size, place)).collect();
    Sketch { members, connectors, turn: [0, 0, *[0, 40].choose(random).unwrap()] }
}

/// Each variant of a design with one connector.
fn variants(design: &Design) -> Vec<(&str, Assignment)> {
    let [decision] = &design.decisions[..] else { panic!("{:?}", design.decisions) };
    decision.options.iter().zip(0..).map(|(names, it)| (names[0].as_str(), vec![it])).collect()
}

/// A number for each blank as drawn, which is the same for blanks that can stand in for each other.
fn items(design: &Design, catalogue: &mut Catalogue) -> Vec<ItemId> {
    let as_drawn = design.as_drawn();
    let blanks = (0..design.parts.len()).flat_map(|part| design.blanks(part, &as_drawn).unwrap());
    blanks.map(|blank| catalogue.blank(&blank, &design.materials[blank.material])).collect()
}

#[track_caller]
pub fn assert_same_sizes(designs: [(&Design, &[u16]); 2], text: &str) {
    let [one, other] = designs.map(|(design, choice)| {
        let blanks = (0..design.parts.len()).flat_map(|part| design.blanks(part, choice).unwrap());
        let sizes = blanks.map(|blank| (blank.material, blank.shape.size)).sorted();
        sizes.flat_map(|(_, size)| size.map(Length::to_mm)).collect_vec()
    });
    let is_same =
        one.len() == other.len() && one.iter().zip(&other).all(|(a, b)| (a - b).abs() < 0.01);
    assert!(is_same, "{one:?} and {other:?}\n{text}");
}

#[track_caller]
pub fn assert_sound(design: &Design, choice: &[u16], text: &str) {
    if let Err(fault) = design.inspect(choice) {
        panic!("{} with {:?}\n{text}", fault.message, design.labels(choice));
    }
}

#[test]
fn every_variant_of_every_joint_leaves_sound_parts() {
    let mut seen = BTreeSet::new();
    for (seed, (joint, takes_fixing), fixing) in iproduct!(0..6, JOINTS, FIXINGS) {
        if fixing != "glue" && !takes_fixing {
            continue;
        }
        let sketch = sketch(&mut Random::seed_from_u64(seed), joint, fixing);
        let text = sketch.text(Way::Placed);
        let [unplaced, placed, found] =
            [Way::Unplaced, Way::Placed, Way::Found].map(|way| sketch.design(way));

        for (variant, choice) in variants(&unplaced) {
            assert_sound(&unplaced, &choice, &text);
            assert_sound(&placed, &choice, &text);
            assert_same_sizes([(&unplaced, &choice), (&placed, &choice)], &text);
            seen.insert((joint, fixing, variant.to_owned()));
        }
        for (variant, choice) in variants(&found) {
            assert_sound(&found, &choice, &text);
            let namesake = variants(&unplaced).into_iter().find(|(name, _)| *name == variant);
            if let Some((_, written)) = namesake.filter(|_| joint != "rabbet_corner") {
                assert_same_sizes([(&unplaced, &written), (&found, &choice)], &text);
            }
        }
    }
    assert_eq!(seen.len(), 36, "{seen:?}");
}

#[test]
fn no_joint_of_the_library_is_left_out() {
    let files = library::LIBRARIES.into_iter().filter(|(name, _)| name.starts_with("std.joints"));
    let joints = files.flat_map(|(_, text)| text.split("\njoint ").skip(1));
    let names =
        joints.filter(|body| body.contains("  variant ")).map(|it| it.split('(').next().unwrap());

    let tested = JOINTS.map(|(name, _)| name).into_iter().chain(super::furniture::JOINTS);
    assert_eq!(names.collect_vec(), tested.filter(|&name| name != "rail_joint").collect_vec());
}

#[test]
fn two_sides_are_a_left_and_a_right_whether_or_not_they_are_placed() {
    let joints = ["box_tee", "box_corner", "tee", "corner"];
    for (seed, joint, fixing) in iproduct!(0..3, joints, &FIXINGS[1..]) {
        let random = &mut Random::seed_from_u64(seed);
        let flush = carcass(random, joint, fixing, 0);
        let text = flush.text(Way::Placed);
        let [unplaced, placed] = [Way::Unplaced, Way::Placed].map(|way| flush.design(way));

        assert_sound(&placed, &[0, 0], &text);
        let catalogue = &mut Catalogue::default();
        assert_eq!(items(&unplaced, catalogue), items(&placed, catalogue), "{text}");

        let inset = carcass(random, joint, fixing, 5 + 3 * seed as i32);
        assert_sound(&inset.design(Way::Placed), &[0, 0], &inset.text(Way::Placed));
    }
}

/// A dowelled shelf, with each edit of its first side changed as if by a fault in the compiler.
fn tampered(change: impl Fn(Change) -> Change) -> Design {
    let mut design =
        carcass(&mut Random::seed_from_u64(1), "box_tee", "dowels", 10).design(Way::Placed);
    design.inspect(&[0, 0]).unwrap();
    for edit in design.recipes.iter_mut().flat_map(|recipe| &mut recipe.edits) {
        edit.change = Table::fixed(change(edit.change.entries()[0]));
    }
    design
}

#[test]
fn inspection_finds_parts_that_are_spoilt() {
    let hole_moved = |change| match change {
        Change::Hole { into: Side::Face, at: [(from, at), other], diameter, depth } => {
            Change::Hole { into: Side::Face, at: [(from, at + Length::MM), other], diameter, depth }
        }
        other => other,
    };
    let start_cut = |more: i64| {
        move |change| match change {
            Change::Shorten { side: Side::Start, by } => {
                Change::Shorten { side: Side::Start, by: by + Length::mm(more) }
            }
            other => other,
        }
    };

    let said = [tampered(hole_moved), tampered(start_cut(1)), tampered(start_cut(-1))]
        .map(|design| design.inspect(&[0, 0]).unwrap_err().message);
    let expected = [
        "the holes in `it.a` do not meet `it.c`",
        "`it.c` leaves a gap where it is drawn",
        "`it.a` overlaps `it.c`",
    ];
    assert_eq!(said, expected);
}

#[test]
fn no_plan_is_given_for_a_design_that_fails_inspection() {
    let design = tampered(|change| match change {
        Change::Shorten { side, by } => Change::Shorten { side, by: by * 2 },
        other => other,
    });
    let options = Options { effort: 0.01, ..Options::default() };
    assert!(!search::run(&design, &options, &()).unwrap().front.is_empty());

    let errors = carpc::compile::run(&design, &options, &()).unwrap_err();
    assert!(errors[0].message.starts_with("a plan failed its check"), "{}", errors[0].message);
}
