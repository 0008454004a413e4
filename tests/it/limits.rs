//! Each limit is refused by name, and what is just under it is read.

use carpc::language::elaborate::Narrowing;
use itertools::Itertools;

use crate::language::{Loaded, load};

const SHOP: &str = "material m { kind = lumber, thickness = 20mm, width = 50mm }
stock m { length = 1000m, price = 100000000 }\n";

#[track_caller]
fn assert_refused(loaded: &Loaded, limit: &str) {
    let shown = loaded.rendered();
    assert!(loaded.design.is_none() && shown.len() < 2000, "{shown}");
    let [error] = &loaded.diagnostics[..] else { panic!("{shown}") };
    assert!(error.code.name == "limit" && error.message.contains(limit), "{shown}");
}

#[track_caller]
fn refused(text: &str, limit: &str) {
    assert_refused(&load(format!("{SHOP}{text}")), limit);
}

/// How many pieces the design has.
#[track_caller]
fn pieces(text: &str) -> u32 {
    let design = load(format!("{SHOP}{text}")).sound();
    design.recipes.iter().map(|recipe| recipe.drawing.entries()[0].count).sum()
}

/// Assemblies from `a0` up to `a{depth}`, each made of `inner` with the one before it for `@`.
fn tower(depth: usize, base: &str, inner: &str) -> String {
    let level = |level| {
        format!("assembly a{level} {{ {} }}\n", inner.replace('@', &format!("a{}", level - 1)))
    };
    format!("assembly a0 {{ {base} }}\n{}part top: a{depth}", (1..=depth).map(level).join(""))
}

const PART: &str = "part p: m { length = 1m }";

#[test]
fn source() {
    refused(&" ".repeat(16 << 20), "16 MB");
    let half = format!("//{}", "x".repeat(8 << 20));
    let files = [("a", half.as_str()), ("b", half.as_str())];
    assert_refused(&Loaded::new("use \"a\"\nuse \"b\"", &files, &Narrowing::default()), "16 MB");
}

#[test]
fn nesting() {
    let forms = |times: usize| {
        let wrapped =
            |open: &str, close: &str| format!("{}1{}", open.repeat(times), close.repeat(times));
        let values =
            [("(", ")"), ("abs(", ")"), ("1+", ""), ("-", ""), ("if false { 1 } else { ", " }")];
        let values = values.map(|(open, close)| format!("let a = {}", wrapped(open, close)));
        let others = [
            format!("let a = {}true", "not ".repeat(times)),
            format!("let a = {}{{ 1 }}", "if false { 1 } else ".repeat(times)),
            format!("{}{}", "if true { ".repeat(times), "}".repeat(times)),
            tower(times.min(300), PART, "part x: @"),
        ];
        values.into_iter().chain(others)
    };
    forms(257).chain(forms(100_000)).for_each(|text| refused(&text, "256"));
    forms(250).for_each(|text| assert!(pieces(&text) <= 1));
}

#[test]
fn expressions_and_assemblies_nest_against_one_limit() {
    let base = format!("part p: m {{ length = {}1m{} }}", "abs(".repeat(250), ")".repeat(250));
    assert_eq!(pieces(&tower(2, &base, "part x: @")), 1);
    refused(&tower(250, &base, "part x: @"), "256");
}

#[test]
fn pieces_after_loops_and_counts() {
    let limit = "1,000,000 pieces";
    assert_eq!(pieces("part p: m { length = 1m, count = 1000000 }"), 1_000_000);
    assert_eq!(
        pieces(
            "for i in 1..1000 { part p: m { length = 1m, count = if i == 1 { 999001 } else { 1 } } }"
        ),
        1_000_000
    );
    refused("part p: m { length = 1m, count = 1000001 }", limit);
    refused("part p: m { length = 1m, count = 999999999999999 }", limit);
    refused("part p, q: m { length = 1m, count = 600000 }", limit);
    refused("for i in 1..1000001 { }", limit);
    refused("for i in 1..2000 { if i > 1 { part p: m { length = 1m, count = i } } }", limit);
    refused(&tower(70, PART, "part x: @, part y: @"), limit);
    refused(&tower(9, PART, "part x: @ { count = 1000 }"), limit);
    refused("part p: m { length = 1m, count = 600000 }\nsplit(p, 1in, 1in)", limit);
    refused(
        &format!("{PART}\nfor i in 1..40 {{ split((p.start, p.near), i * 1mm, 0mm) }}"),
        "1,000 pieces",
    );
}

#[test]
fn connectors_and_options() {
    let connectors =
        |count| format!("{PART}\nfor i in 1..{count} {{ connector c {{ variant v {{ }} }} }}");
    assert_eq!(pieces(&connectors(10_000)), 1);
    refused(&connectors(10_001), "10,000 connectors");
    refused("choice a = 1mm..1m by 0.001mm", "10,000 options");
    refused("choice a = 1..200\nchoice b = 1..200\nlet c = a + b", "10,000 options");
}

#[test]
fn lengths_and_numbers() {
    assert_eq!(pieces("part p: m { length = 1000m }"), 1);
    refused("let a = 1000.001m", "1 km");
    refused("let a = 600m + 600m", "1 km");
    refused("let a = 1m / 0.000000000000000001", "1 km");
    refused("let a = 1000000000000000000000000000000000000000000000", "too large");
    refused("let a = 999999999999999 * 999999999999999", "15 digits");
}

#[test]
fn work_that_makes_no_part() {
    refused(
        &tower(70, "", "part x: @, part y: @").replace("a0 {  }", "a0 { for i in 1..1000 { } }"),
        "steps",
    );
    let doubling =
        (1..40).map(|level| format!("let l{level} = (l{0}, l{0})\n", level - 1)).join("");
    refused(&format!("let l0 = 1\n{doubling}"), "values in a list");
}

#[test]
fn names_parameters_and_tools() {
    refused(&format!("let {} = 1", "a".repeat(1001)), "1,000 bytes");
    refused(
        &format!("joint j({}) {{ }}", (0..101).map(|i| format!("p{i}")).join(", ")),
        "100 parameters",
    );
    refused(&(0..101).map(|i| format!("tool t{i} {{ kind = drill }}\n")).join(""), "100 tools");
}

#[test]
fn errors_do_not_flood_the_terminal() {
    for line in ["part\n", "part p: unknown\n", "} ", "\u{1b}[2J"] {
        let shown = load(line.repeat(20_000)).rendered();
        assert!(
            shown.lines().count() < 200 && shown.len() < 10_000 && !shown.contains('\u{1b}'),
            "{line}"
        );
    }
}
