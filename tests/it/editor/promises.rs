//! The formatter's three promises, on random designs with random spaces, breaks and comments.

use carpc::base::diagnostic::FileId;
use carpc::language::format::format;
use carpc::language::syntax::parse;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::essence::{comments, meaning};

const NAMES: &[&str] =
    &["a", "m", "s", "côté", "棚板", "bottom_right", "a_rather_long_name_for_a_rail"];
const ATOMS: &[&str] = &[
    "1",
    "4",
    ".5",
    "1/4",
    "24 in",
    "3 1/2in",
    "3/4 in",
    "3'",
    "6″",
    "3’  6 ½”",
    "2 ft 6 in",
    "45°",
    "true",
    "“ a, // b ”",
    "()",
];
const OPERATORS: &[&str] = &["+", "-", "−", "*", "/", "%"];
const GAPS: &[&str] = &[
    "",
    "",
    "\t ",
    "\u{a0}",
    "\n",
    "\n",
    "\n\n\n",
    ",",
    ",\n",
    " // x  \n",
    "\n// y\n",
    "//\n\n// {\n",
];

fn name() -> impl Strategy<Value = &'static str> {
    select(NAMES)
}

fn expression() -> BoxedStrategy<String> {
    let leaf = prop_oneof![name(), select(ATOMS)].prop_map(String::from);
    let nested = leaf.prop_recursive(3, 14, 4, |inner| {
        let list = vec(inner.clone(), 1..5).prop_map(|all| all.join(" , "));
        let chain = (vec((inner.clone(), select(OPERATORS)), 1..5), inner.clone());
        let three = || (inner.clone(), inner.clone(), inner.clone());
        prop_oneof![
            3 => chain.prop_map(|(all, last)| {
                all.iter().map(|(one, sign)| format!("{one} {sign} ")).collect::<String>() + &last
            }),
            2 => list.clone().prop_map(|list| format!("( {list} )")),
            2 => (name(), list.clone()).prop_map(|(name, list)| format!("{name} ( at = {list} )")),
            1 => (name(), list).prop_map(|(name, list)| format!("{name} [ {list} ] . stock")),
            1 => inner.clone().prop_map(|one| format!("- {one}")),
            1 => three().prop_map(|(a, b, c)| format!("( {a} .. {b} by {c} )")),
            1 => three().prop_map(|(a, b, c)| format!("( not {a} or {b} <= {c} and true )")),
            1 => three().prop_map(|(a, b, c)| format!("( if {a} {{ {b} }} else {{ {c} }} )")),
        ]
    });
    nested.boxed()
}

fn design() -> impl Strategy<Value = String> {
    let simple = (0..8, name(), expression()).prop_map(|(form, name, value)| match form {
        0 => format!("let {name} = {value}"),
        1 => format!("connector {name} = {value}"),
        2 => format!("{name} ( {value} )"),
        3 => format!("part {name} , other : oak"),
        4 => format!("use std . {name}"),
        _ => format!("{name} = {value}"),
    });
    let item = simple.prop_recursive(3, 10, 4, |inner| {
        let body = vec(inner, 0..4).prop_map(|items| format!("{{ {} }}", items.join(" , ")));
        (0..6, name(), expression(), body).prop_map(|(form, name, value, body)| match form {
            0 => format!("variant {name} {body}"),
            1 => format!("part {name} , other : oak {body}"),
            2 => format!("joint {name} ( a , b = {value} ) {body}"),
            3 => format!("for {name} in {value} {body}"),
            4 => format!("if {value} {body} else if a {{ }} else {body}"),
            _ => format!("stock {name} {body}"),
        })
    });
    let changes = vec((any::<Index>(), select(GAPS)), 0..24);
    (vec(item, 1..4), changes).prop_map(|(items, changes)| {
        let mut text = format!(" {} ", items.join(" \n "));
        for (place, gap) in changes {
            let spaces: Vec<_> = text.match_indices(' ').map(|(at, _)| at).collect();
            let Some(&at) = spaces.get(place.index(spaces.len().max(1))) else { break };
            let changed = format!("{}{gap}{}", &text[..at], &text[at + 1..]);
            if parse(&changed, FileId(0)).errors.is_empty() {
                text = changed;
            }
        }
        text
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(6),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn formatting_keeps_meaning_and_comments_and_settles_at_once(text in design()) {
        let once = format(&text, FileId(0)).unwrap();
        prop_assert!(meaning(&once) == meaning(&text), "another meaning in\n{}", once);
        prop_assert_eq!(comments(&once), comments(&text));
        let twice = format(&once, FileId(0)).unwrap();
        prop_assert!(twice == once, "first\n{}\nthen\n{}", once, twice);
    }
}
