//! `verify` passes a plan that breaks a rule of good practice, and warns at the step.

use carpc::base::diagnostic::{Sources, render};
use carpc::compile;
use itertools::Itertools;

/// The warnings for a plan that must verify.
fn warnings(design: &str, steps: &str) -> String {
    let mut sources = Sources::default();
    let root = sources.add("design.carp", design);
    let plan =
        sources.add("plan.cut", format!("format 1\n{}", steps.lines().map(str::trim).join("\n")));
    let (replayed, diagnostics) = compile::replay(&mut sources, root, plan, &());

    let said = diagnostics.iter().map(|one| render(one, &sources, false)).join("");
    assert!(replayed.is_some(), "{said}");
    said
}

/// The same, having checked that `shortcut` silences them.
fn liftable(shortcut: &str, design: &str, steps: &str) -> String {
    assert_eq!(warnings(&format!("{design}\nallow({shortcut})"), steps), "");
    warnings(design, steps)
}

#[test]
fn a_factory_end_and_a_part_that_is_what_is_left() {
    insta::assert_snapshot!(liftable(
        "factory_edges",
        "use std.lumber.us\npart long: pine_1x2 { length = 30in }\npart rest: pine_1x2 { length = 17 7/8in }",
        "buy b1: pine_1x2 4ft at 2.20
        setup chop
        cut b1: face up, mark 30in from start, blade beyond -> @long, @rest",
    ));
}

#[test]
fn two_sides_measured_from_opposite_ends() {
    insta::assert_snapshot!(liftable(
        "factory_edges",
        "use std.lumber.us\npart rail: pine_1x2 { length = 30in }",
        "buy b1: pine_1x2 4ft at 2.20
        setup chop
        cut b1: face up, mark 1in from start, blade before -> waste, b1a
        cut b1a: face up, mark 17in from end, blade before -> waste, @rail",
    ));
}

#[test]
fn a_factory_edge_counts_only_where_it_is_banded() {
    let steps = |length: &str, width: &str| {
        format!(
            "buy s1: plywood_18 1220mm x 610mm at 19.25
            setup track
            cut s1: face up, mark {length} from start, blade beyond -> s1a, waste
            cut s1a: face up, mark {width} from near, blade beyond -> @shelf, waste"
        )
    };
    let design = |banded: &str| {
        format!(
            "use std.sheets.metric
            part shelf: plywood_18 {{ length = 600mm, width = 300mm, banding = 1mm, banded = {banded} }}"
        )
    };
    assert_eq!(warnings(&design("(near,)"), &steps("600mm", "299mm")), "");
    assert!(warnings(&design("(near, far)"), &steps("600mm", "298mm")).contains("to be banded"));
}

#[test]
fn a_jigsaw_where_a_track_saw_would_do() {
    insta::assert_snapshot!(liftable(
        "rough_cuts",
        "use std.sheets.us\npart top: mdf_3_4 { length = 30in, width = 24in }",
        "buy s1: mdf_3_4 4ft x 2ft at 18.20
        setup jigsaw
        cut s1: face up, mark 30in from start, blade beyond -> @top, waste",
    ));
}

#[test]
fn most_of_a_sheet_at_the_table_saw() {
    insta::assert_snapshot!(liftable(
        "heavy_sheets",
        "use std.sheets.us\npart strip: mdf_3_4 { length = 96in, width = 12in }",
        "buy s1: mdf_3_4 8ft x 4ft at 52.00
        setup long_track
        cut s1: face up, mark 45in from near, blade beyond -> s1a, waste
        setup table { fence = 12in }
        cut s1a: face up, near to fence -> @strip, waste",
    ));
}

#[test]
fn the_larger_piece_on_top_of_a_pile() {
    let design = "use std.shops.stacking
        material ply { kind = sheet, thickness = 18mm }
        stock ply { length = 1000mm, width = 900mm, price = 20 }
        stock ply { length = 1000mm, width = 400mm, price = 10 }
        part strip: ply { length = 1000mm, width = 300mm, count = 2 }";
    let steps = |pile: &str| {
        format!(
            "buy large: ply 1000mm x 900mm at 20.00
            buy small: ply 1000mm x 400mm at 10.00
            setup table {{ fence = 300mm }}
            cut {pile}: face up, near to fence -> @strip#1, waste; @strip#2, waste"
        )
    };
    assert_eq!(warnings(design, &steps("small on large")), "");
    insta::assert_snapshot!(warnings(design, &steps("large on small")));
}

#[test]
fn equal_parts_at_two_marks_or_at_a_stop_that_is_set_twice() {
    let design = "use std.lumber.us
        allow(factory_edges)
        part leg: pine_1x2 { length = 10in, count = 2 }
        part rail: pine_1x2 { length = 15in }";
    let marked = "buy b1: pine_1x2 4ft at 2.20
        setup chop
        cut b1: face up, mark 10in from start, blade beyond -> @leg#1, b1a
        cut b1a: face up, mark 10in from start, blade beyond -> @leg#2, b1b
        cut b1b: face up, mark 15in from start, blade beyond -> @rail, waste";
    insta::assert_snapshot!(liftable("unmatched_cuts", design, marked));

    let set_twice = "buy b1, b2: pine_1x2 4ft at 2.20
        setup chop { stop = 10in }
        cut b1: face up, start to stop -> @leg#1, b1a
        setup chop { stop = 15in }
        cut b1a: face up, start to stop -> @rail, waste
        setup chop { stop = 10in }
        cut b2: face up, start to stop -> @leg#2, waste";
    assert!(warnings(design, set_twice).contains("are not cut to 10in at one setting"));

    let seconds = |line: &str| {
        carpc::Compiler::new(format!("{design}\n{line}"))
            .verify(&format!("format 1\n{set_twice}"))
            .unwrap()
            .time
    };
    assert_eq!(seconds("chop.match_time = 100s") - seconds("allow(unmatched_cuts)"), 100.0);
}
