//! Many errors with one cause are one error, and a suggested fix compiles.

use carpc::base::diagnostic::Diagnostic;
use carpc::optimize::search;
use itertools::Itertools;

use super::{Loaded, US, load};

/// What is wrong with the text, or else with the parts that it asks for.
fn checked(text: &str) -> Loaded {
    let mut loaded = load(text);
    if let Some(design) = &loaded.design {
        loaded.diagnostics = search::survey(design).map_or_else(|errors| errors, |it| it.warnings);
    }
    loaded
}

/// `line` 25 times over, with `#` counting from 1.
fn many(line: &str) -> String {
    (1..=25).map(|number| line.replace('#', &number.to_string())).join("\n")
}

fn mended(text: &str, error: &Diagnostic) -> Option<String> {
    let fix = error.fix.as_ref()?;
    let mut text = text.to_owned();
    text.replace_range(fix.span.range(), &fix.replacement);
    Some(text)
}

/// Designs with one mistake, which is on the line that is marked with a comment.
fn single_mistakes() -> Vec<String> {
    let rails = many("part rail#: pine_2x4 { length = span - #in }");
    let plain = many("part rail#: ash { length = 30in + #in, width = 2in }");
    let ash = "material ash { kind = lumber, thickness = 1in, width = 3in }";
    let cabinet = "assembly case(high, wide = 20in) {
          part left, right: plywood_3_4 { length = high, width = 12in }
          part back: plywood_1_4 { length = high - 1in, width = wide }
        }";
    vec![
        "for i in 1..30 {\npart p: pine_2x4 { length = 20ft + i * 1in } //\n}".into(),
        "for i in 1..30 {\npart p: pine_2x4 { length = 20in }\nhole(p.face, (i * 1ft + 2ft, 1in), 1/4in) //\n}".into(),
        "part a, b, c: pine_2x4 { length = 30ft } //".into(),
        format!("param span = 40ft //\n{rails}"),
        format!("param span = 40 //\n{rails}"),
        format!("let span = 1/2in //\n{rails}"),
        format!("param room = 80ft //\nlet span = room / 2\n{rails}"),
        format!("let wide = 5in //\nlet long = 3ft\n{}", many("part p#: pine_2x4 { length = long, width = wide }")),
        format!("{ash}\nstock ash {{ length = 8in, price = 9 }} //\n{plain}"),
        format!("{} //\nstock ash {{ length = 8ft, price = 9 }}\n{plain}", ash.replace("3in", "1in")),
        format!("pine_2x4.stock.trim = 30in //\n{}", many("part p#: pine_2x4 { length = 11ft + #in }")),
        format!("{cabinet}\npart sound: case {{ high = 30in }}\npart tall: case {{ high = 30ft }} //"),
        format!("{}\n{}", cabinet.replace("= 20in) {", "= 20ft) { //"), many("part c#: case { high = 30in }")),
        format!("{}\n{}", cabinet.replace("12in }", "12ft } //"), many("part c#: case { high = 30in }")),
        format!("part first: pine_2x4s {{ length = 9in }} //\n{}", many("part p#: pine_2x4s { length = 9in }")),
        format!("part first: mdf_18 {{ length = 9in, width = 9in }} //\n{}", many("part p#: mdf_12 { length = 9in, width = 9in }")),
    ]
}

#[test]
fn many_errors_with_one_cause_are_one_error_at_its_line() {
    let mut told = String::new();
    for mistake in single_mistakes() {
        let text = format!("{US}{mistake}");
        let loaded = checked(&text);
        let [error] = &loaded.diagnostics[..] else { panic!("{text}\n{}", loaded.rendered()) };

        let line = text.lines().nth(loaded.sources.line(error.labels[0].span) - 1).unwrap();
        assert!(line.ends_with("//"), "{text}\n{}", loaded.rendered());
        if let Some(mended) = mended(&text, error) {
            checked(&mended).sound();
        }
        told += &loaded.rendered();
    }
    insta::assert_snapshot!(told);
}

#[test]
fn errors_with_causes_of_their_own_stay_apart() {
    let mistakes = [
        "let deep = 12in
        part a: plywood_3_4 { length = 9ft, width = deep }
        part b: plywood_3_4 { length = 10ft, width = deep }",
        "part a: pine_2x4 { length = 30 }\npart b: pine_2x4 { length = 30 }",
        "let high = 30ft, let wide = 40ft
        for i in 1..30 { part a: pine_2x4 { length = high } }
        for i in 1..30 { part b: pine_2x4 { length = wide } }",
    ];
    for mistake in mistakes {
        let loaded = checked(&format!("{US}{mistake}"));
        assert_eq!(loaded.diagnostics.len(), 2, "{}", loaded.rendered());
    }

    let loaded = load(format!("{US}{}", many("part p#: pine_2x4 { length = # }")));
    assert_eq!(loaded.diagnostics.len(), 21);
    assert_eq!(loaded.diagnostics[20].message, "only the first 20 errors are shown");
}

#[test]
fn a_variant_that_a_loop_leaves_out_many_times_is_one_warning() {
    let text = "for i in 1..9 {
          part a, b: pine_2x4 { length = 20in }
          connector c { variant plain {}, variant greedy { shorten(a.end, 2ft) } }
        }";
    let loaded = checked(&format!("{US}{text}"));
    assert_eq!(loaded.diagnostics.len(), 1, "{}", loaded.rendered());
}

/// Letters and marks of punctuation are dropped from a sound design, one at a time.
#[test]
fn whatever_fix_is_suggested_for_a_slip_compiles() {
    let sound = "use std.joints
use std.lumber.us
param height = 30in
let inset = height / 10
choice timber = (pine_2x4, pine_2x6)
tool slider { kind = miter_saw, kerf = 1/8in }
assembly ladder(bars = 2) {
  part stile, other: timber { length = height, count = 1 }
  for step in 1..bars {
    part rung: pine_2x4 { length = round(height / 2), width = 3in }
    connector tread = tee(stile, rung.start, at = step * inset * 3, fixing = glue)
    pin(tread, a_through)
  }
}
part steps: ladder { bars = 2 }
shorten(steps.other.end, 1in)";
    load(sound).sound();

    let slips = sound.char_indices().filter(|(_, it)| !it.is_whitespace() && !it.is_numeric());
    let mut tried = 0;
    let mut failures = Vec::new();
    for (at, _) in slips.step_by(4) {
        let slipped = format!("{}{}", &sound[..at], &sound[at + 1..]);
        let loaded = load(&slipped);
        let [error] = &loaded.diagnostics[..] else { continue };
        let Some(mut text) = mended(&slipped, error) else { continue };
        tried += 1;

        // Where the slip is in a declaration, each fix renames one more of its uses.
        let mut again = load(&text);
        if let Some(next) = again.diagnostics.first().and_then(|error| mended(&text, error)) {
            text = next;
            again = load(&text);
        }
        if again.design.is_none() {
            failures.push(loaded.rendered() + &again.rendered());
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(tried > 50, "only {tried} slips have a fix");
}

#[test]
fn a_name_that_would_be_wrong_in_its_turn_is_no_fix() {
    let loaded = load(format!("{US}part p: plywood_3_4 {{ height = 9in, length = 20in }}"));
    assert_eq!(loaded.diagnostics.iter().map(|error| &error.fix).collect_vec(), [&None]);
}

#[test]
fn the_tool_that_is_suggested_for_many_parts_makes_them_all() {
    let works = ["hole(p#.face, (5in, 1in), 1/4in)", "dado(p#.face, 5in, 1in, 1/4in)"];
    for work in works {
        let parts = many(&format!("part p#: pine_2x4 {{ length = 20in + #in }}\n{work}"));
        let text = format!("{US}tool only {{ kind = jigsaw, kerf = 3mm }}\n{parts}");
        let loaded = checked(&text);
        let [error] = &loaded.diagnostics[..] else { panic!("{}", loaded.rendered()) };

        let tool = error.help.as_ref().unwrap().split('`').nth(1).unwrap();
        checked(&format!("{text}\n{tool}")).sound();
    }
}
