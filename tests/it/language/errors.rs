//! What people are told of their mistakes.

use carpc::base::diagnostic::{self, Code};
use carpc::design;
use carpc::language::elaborate::{self, Narrowing};
use carpc::language::syntax;
use carpc::optimize::search;
use carpc::optimize::space;
use itertools::Itertools;

use super::{Loaded, US, load};

/// The design in an explanation, unless its example is a command.
fn example(code: &Code) -> Option<String> {
    let text = code.explanation;
    let lines = match text.split_once("```carp error\n") {
        Some((_, rest)) => rest.split("```").next()?.lines().collect_vec(),
        None => text.lines().filter(|line| line.starts_with("     ")).collect(),
    };
    let example = lines.iter().map(|line| line.trim()).join("\n");
    (!text.contains("  carpc ") && !text.contains("\n carpc ")).then_some(example)
}

#[test]
fn the_example_of_each_code_gives_that_code() {
    let stages = [
        diagnostic::codes::ALL,
        syntax::codes::ALL,
        elaborate::codes::ALL,
        design::codes::ALL,
        space::codes::ALL,
    ];
    let mut shown = String::new();
    for (code, example) in
        stages.into_iter().flatten().filter_map(|code| Some((code, example(code)?)))
    {
        let mut loaded = load(&example);
        if let Some(design) = loaded.design.as_ref().filter(|_| loaded.diagnostics.is_empty()) {
            let options = search::Options { effort: 0.02, ..search::Options::default() };
            loaded.diagnostics = search::run(design, &options, &()).err().unwrap_or_default();
        }
        let found = loaded.diagnostics.iter().map(|one| one.code.name).dedup().collect_vec();
        assert_eq!(found, [code.name], "{example}\n{}", loaded.rendered());
        assert!(loaded.diagnostics.iter().all(|one| one.help.is_some() && !one.labels.is_empty()));
        shown += &(loaded.rendered() + "\n");
    }
    insta::assert_snapshot!(shown + &load(b"PK\x03\x04\0\0\0\0").rendered());
}

/// Each mistake with the text that its errors point at, and what they say.
fn briefly(mistakes: &str) -> String {
    let mut told = mistakes.trim().split("\n\n").map(|mistake| {
        let loaded = load(format!("{US}{mistake}"));
        assert!(loaded.design.is_none(), "{mistake}");
        let mut errors = loaded.diagnostics.iter().map(|error| {
            let labels = error.labels.iter().map(|label| {
                format!("    at «{}»: {}\n", loaded.sources.text(label.span), label.message)
            });
            let help = error.help.as_ref().unwrap();
            format!(
                "  {}: {}\n{}    help: {help}\n",
                error.code.name,
                error.message,
                labels.format("")
            )
        });
        format!("{mistake}\n{}", errors.join(""))
    });
    told.join("\n")
}

#[test]
fn mistakes_of_spelling() {
    insta::assert_snapshot!(briefly(include_str!("mistakes/spelling.txt")));
}

#[test]
fn mistakes_of_names_and_values() {
    insta::assert_snapshot!(briefly(include_str!("mistakes/values.txt")));
}

#[test]
fn mistakes_in_joints() {
    insta::assert_snapshot!(briefly(include_str!("mistakes/joints.txt")));
}

#[test]
fn a_fix_mends_its_error() {
    let mistakes = [
        "part leg: pine2x4 { length = 30in }",
        "part leg: pine_2x4 { length = 30in, qty = 4 }",
        "part leg: pine_2x4 { length = 30in count = 4 }",
        "part leg: pine_2x4 { length = 30 in. }",
        "part leg: pine_2x4 { length: 30in }",
        "part leg: pine_2x4 { length = 30in",
        "part leg pine_2x4 { length = 30in }",
        "part leg = pine_2x4 { length = 30in }",
        "part left leg: pine_2x4 { length = 30in }",
        "part \"left leg\": pine_2x4 { length = 30in }",
        "part leg: mdf_18 { length = 30in, width = 3-1/2in }",
        "let leg-height = 2,4m",
        "height = 30in",
        "let height 30in",
        "import std.metals",
        "choice wood = pine_2x4 or pine_2x6",
    ];
    for mistake in mistakes {
        let mut text = format!("{US}{mistake}");
        for _ in 0..2 {
            if let Some(error) = load(&text).diagnostics.first() {
                let fix = error.fix.as_ref().unwrap_or_else(|| panic!("{text}"));
                text.replace_range(fix.span.range(), &fix.replacement);
            }
        }
        load(&text).sound();
    }
}

#[test]
fn one_run_reports_each_mistake_once_and_nothing_that_follows_from_it() {
    let text = "\
let depth = 12 inches
part side: plywood_3_4 { length = 6ft, width = depth }
part top plywood_3_4 { length = 30in, width = 12in }
for i in 1..5 {
  part shelf: plywood_3_4 { length = 30, width = 12in }
}
connector a = box_corner(side.end, top.start)
part back: plywood_1_4 { length = 6ft, widht = 30in }
";
    insta::assert_snapshot!(load(format!("{US}{text}")).rendered());
}

#[test]
fn mistakes_in_other_files_and_on_the_command_line() {
    let files = [
        ("a.carp", "use \"b.carp\""),
        ("b.carp", "use \"a.carp\""),
        (
            "shelves.carp",
            "use std.lumber.us\nassembly shelf(span) {\n  part board: pine_1x8 { length = span }\n}",
        ),
    ];
    let plain = Narrowing::default();
    let pair = |name: &str, value: &str| vec![(name.to_owned(), value.to_owned())];
    let open = "param side = 2ft\nchoice depth = (1in, 2in)";
    let cases = [
        ("use \"a.carp\"", plain.clone()),
        ("use \"shelves.carp\"\npart low: shelf { span = 30 }", plain.clone()),
        (open, Narrowing { set: pair("side", "30"), ..plain.clone() }),
        (open, Narrowing { set: pair("sid", "30in"), ..plain.clone() }),
        (open, Narrowing { fix: pair("depth", "3in"), ..plain.clone() }),
    ];
    let shown = cases.map(|(text, narrowing)| Loaded::new(text, &files, &narrowing).rendered());
    insta::assert_snapshot!(shown.join("\n"));
}
