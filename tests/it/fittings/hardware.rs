//! What is counted, how long it takes, and what it costs.

use carpc::base::units::{Money, Time};
use carpc::design::Design;
use carpc::language::elaborate::Narrowing;
use carpc::output::report::{self, Supplies};
use itertools::Itertools;

use super::{Job, complaints, design};
use crate::language::Loaded;
use crate::placement::YARD;

fn listed(design: &Design) -> Vec<String> {
    let supplies = Supplies::new(design, &design.as_drawn());
    supplies.lines().map(|line| format!("{} {}", line.amount, line.what)).collect()
}

/// With round times: a joint takes 1 s to glue and 10 s to line up, and any hardware 100 s.
fn seconds(parts: &str) -> i64 {
    let design = design(&format!("joint_times(1s, 10s, 100s)\n{parts}"));
    design.assembly_time(&design.as_drawn()).0 / Time::SECOND.0
}

const SLATS: &str = "
for x in (0mm, 560mm) { part bearer: bar { length = 300mm, along = y, at = (x, 0mm, 0mm) } }
for i in 0..2 { part slat: board { length = 600mm, at = (0mm, i * 100mm, 40mm) } }
";

#[test]
fn counts_multiply_through_parts_and_assemblies() {
    let design = design(
        r#"
        joint pegged(a, b) {
          hardware("washer")
          variant pegged { shorten(b, a.width), hardware("peg", 2, size = (8mm, 40mm)) }
        }
        assembly stool {
          part seat: board { length = 300mm }
          part leg: bar { length = 400mm, count = 4 }
          connector legs = pegged(seat, leg.end)
          hardware("foot", on = leg)
          hardware("badge")
        }
        assembly set { part stools: stool { count = 3 } }
        part sets: set { count = 2 }
        part spare: stool
        hardware("badge", 10)
        hardware("nothing", 0)
        "#,
    );
    assert_eq!(listed(&design), ["17 badge", "28 foot", "56 peg 8 × 40 mm", "28 washer"]);
}

#[test]
fn the_librarys_joints_and_found_ones_bring_their_own_hardware() {
    let design = design(
        "part a, b: ply { length = 500mm, width = 300mm, count = 3 }
        connector one = box_corner(a.end, b.start, fixing = dowels)
        connector two = box_corner(a.start, b.end, fixing = screws)",
    );
    let named = |design: &Design| {
        let supplies = Supplies::new(design, &design.as_drawn()).hardware.into_iter();
        supplies.map(|it| format!("{} {}", it.amount, &it.what[..5])).collect_vec()
    };
    assert_eq!(named(&design), ["6 dowel", "6 screw"]);

    let deck = format!("assembly deck {{{SLATS}join(slat, bearer, screwed, count = 2) }}");
    assert_eq!(
        named(&super::design(&format!("{deck}\npart decks: deck {{ count = 2 }}"))),
        ["24 screw"]
    );
}

#[test]
fn a_choice_may_set_a_count() {
    let design = design(
        r#"choice long = (600mm, 1200mm)
        part shelf: board { length = long }
        hardware("bracket", long / 300mm)"#,
    );
    let count = |option| Supplies::new(&design, &[option]).hardware[0].amount.clone();
    assert_eq!([0, 1].map(count), ["2", "4"]);
}

#[test]
fn a_joint_takes_glue_and_one_that_does_not_hold_itself_takes_lining_up() {
    let pair = "part a, b: board { length = 500mm }\nconnector c";
    assert_eq!(seconds(&format!("{pair} = corner(a.end, b.start)")), 11);
    assert_eq!(seconds(&format!("{pair} = half_lap(a.end, b.start)")), 1);
    assert_eq!(seconds(&format!("{pair} = tee(a, b.start)\npin(c, b_through)")), 22);

    let own =
        |fields| seconds(&format!("{pair} {{ variant v {{ shorten(a.end, 1mm), {fields} }} }}"));
    assert_eq!(own("glued = false"), 10);
    assert_eq!(own("dado(b.face, 50mm, 20mm, 5mm)"), 1);
    assert_eq!(own("time = 7s, hardware(\"clip\", 2)"), 207);
    assert_eq!(own("hardware(\"Long Screws\", 2)"), 11 + 2 * 30);
}

#[test]
fn placed_parts_that_touch_are_glued_unless_they_are_loose_or_fastened() {
    assert_eq!(seconds(SLATS), 6 * 11);
    assert_eq!(seconds(&format!("{SLATS}loose(slat[0])")), 4 * 11);
    assert_eq!(seconds(&format!("{SLATS}loose(slat, bearer[1])")), 3 * 11);

    let screwed = format!("{SLATS}fasten(slat, bearer, \"clip\", 2, size = 50mm)");
    assert_eq!(seconds(&screwed), 6 * 210);
    assert_eq!(listed(&design(&screwed)), ["12 clip 50 mm"]);
    assert_eq!(
        seconds(&format!("assembly deck {{{SLATS}}}\npart decks: deck {{ count = 5 }}")),
        330
    );
}

#[test]
fn parts_that_share_only_an_edge_are_not_fixed() {
    let a = "part a: bar { length = 300mm, along = x }\npart b: bar { length = 300mm, at =";
    assert_eq!(seconds(&format!("{a} (0mm, 40mm, 40mm) }}")), 0);
    assert_eq!(seconds(&format!("{a} (0mm, 40mm, 30mm) }}")), 11);
    assert_eq!(seconds(&format!("{a} (0mm, 41mm, 30mm) }}")), 0);
}

#[test]
fn a_joint_between_placed_parts_counts_once() {
    let corner = "part a: bar { length = 300mm, along = x }
        part b: bar { length = 300mm, along = y }\n";
    assert_eq!(seconds(corner), 11);
    assert_eq!(seconds(&format!("{corner}connector c = corner(a.start, b.start)")), 11);
    assert_eq!(
        seconds(&format!("{corner}connector c {{ variant v {{ shorten(a.start, 40mm) }} }}")),
        11
    );
    assert_eq!(seconds(&format!("{corner}fasten(a, b, \"clip\")")), 111);

    let ladder = "for x in (0mm, 360mm) { part stile: bar { length = 900mm, along = y, at = (x, 0mm, 0mm) } }
        for i in 1..3 { part rung: bar { length = 400mm, at = (0mm, i * 200mm, 0mm) } }
        connector rungs { meeting(stile, rung), hardware(\"clip\") }";
    assert_eq!(seconds(ladder), 6 * 111);
}

#[test]
fn fixing_a_variant_changes_no_time() {
    let text = format!(
        "{YARD}part a: bar {{ length = 300mm, along = x }}
        part b: bar {{ length = 300mm, along = y }}
        part lid: ply {{ length = 40mm, width = 30mm, at = (0mm, 0mm, 40mm) }}"
    );
    let open = Loaded::new(&text, &[], &Narrowing::default()).sound();
    for (option, variant) in (0..).zip(&open.decisions[0].options) {
        let fix = vec![("a+b".into(), variant[0].clone())];
        let fixed = Loaded::new(&text, &[], &Narrowing { fix, ..Narrowing::default() }).sound();
        assert_eq!(fixed.assembly_time(&[0]), open.assembly_time(&[option]));
    }
}

#[test]
fn the_search_takes_the_quicker_of_two_variants_that_saw_alike() {
    let job = Job::new(
        r#"part a, b: bar { length = 500mm }
        connector c {
          variant bolted { shorten(a.end, 40mm), hardware("bolt", 4) }
          variant nailed { shorten(a.end, 40mm), hardware("nail", 2) }
        }"#,
    );
    let replay = &job.best().replay;
    let steps: Time = replay.steps.iter().map(|step| step.time).sum();

    assert_eq!(job.best().plan.choices, [("c".into(), "nailed".into())]);
    assert_eq!(replay.cost.time - steps, Time::seconds(90 + 90 + 2 * 15));
    assert_eq!(job.json()["assembly"]["time"], 210.0);
}

#[test]
fn prices_are_of_whole_packs_and_stand_beside_the_material() {
    let job = Job::new(
        r#"supply("screw", price = 4, per = 100)
        supply("brass screw", price = 0.50)
        supply("screw", size = 80mm, price = 9, per = 50)
        supply("banding", price = 10, per = 25m)
        supply("oak", price = 2, per = 1m)
        part top: ply { length = 1000mm, width = 500mm, banding = 1mm, near_banding = (2mm, "oak") }
        hardware("pocket screw", 101)
        hardware("brass screw", 4)
        hardware("screw", 2, size = 80mm)
        hardware("knob", 2, price = 1.25)
        hardware("catch")"#,
    );
    let replay = &job.best().replay;
    let supplies = Supplies::new(&job.design, &replay.choice);
    let prices = supplies.lines().map(|line| line.price.map(Money::to_f64)).collect_vec();

    let expected = [Some(2.0), None, Some(2.5), Some(8.0), Some(9.0), Some(4.0), Some(10.0)];
    assert_eq!(prices, expected);
    assert_eq!(replay.cost.material, Money::cents(5000));
    assert_eq!(job.json()["supplies"]["price"], 35.5);

    let table = report::table(&job.design, &job.compiled, job.compiled.recommended(), false);
    for text in [table, job.cut_file()] {
        assert!(text.contains("8.00  101  pocket screw") && text.contains("85.50 is to be spent"));
    }
}

#[test]
fn mistakes_are_refused_at_their_lines() {
    insta::assert_snapshot!(complaints(&[
        "hardware(hinge)",
        "hardware(\" \")",
        "hardware(\"hinge\", 1.5)",
        "supply(\"hinge\")",
        "part a: bar { length = 1m, hardware(\"hinge\") }",
        "part a, b: bar { length = 1m }\nfasten(a, b, \"screw\")",
        &format!("{SLATS}fasten(slat[0], slat[1], \"screw\")"),
        &format!("{SLATS}fasten(slat, bearer, \"deck screw\", size = (4mm, 60mm))"),
        &format!("{SLATS}fasten(slat, bearer, count = 2)"),
    ]));
}
