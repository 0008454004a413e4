//! What the report and the drawings say.

use carpc::base::units::Money;
use carpc::output;
use itertools::Itertools;

use super::{Job, PINE, SAMPLER, main, steps, texts};

#[test]
fn each_kind_of_step_is_put_in_words() {
    let design = "\
tool chop { kind = miter_saw, kerf = 1/8in, stack = 2 }
tool table { kind = table_saw, kerf = 1/8in }
tool track { kind = track_saw, kerf = 1/8in }
tool drill { kind = drill }
material oak { kind = lumber, thickness = 3/4in, width = 4in }
material ply { kind = sheet, thickness = 1/2in }
stock oak { length = 48in, price = 9 }
stock ply { length = 20in, width = 10in, price = 5 }
part leg: oak { length = 23.99in, count = 2 }
part brace: oak { length = 12in, miter = (0deg, 45deg) }
part cleat: oak { length = 10in, width = 2in, bevel = (0deg, 30deg) }
part post: oak { length = 48in }
part gusset: ply { length = 15in, width = 10in, miter = (0deg, 45deg) }
dado(post.face, at = 10in, width = 3/4in, depth = 1/4in)
hole(post.near, at = (2in, 3/8in), diameter = 1/4in, depth = 1in)
";
    let job = Job::new(design).following(
        "\
format 1
buy b1, b2, b3: oak 48in at 9.00
buy s1: ply 20in x 10in at 5.00
label b3 -> @post
setup chop { stop = 23.99in }
cut b1 on b2: face up, start to stop -> @leg#1, b1a; @leg#2, b2a
setup chop { miter = 45deg }
cut b1a: face up, mark 8in from start, blade beyond -> @brace, b1b
setup table { fence = 2in }
cut b2a: face up, near to fence -> b2b, waste
setup chop { bevel = -30deg }
cut b2b: face up, mark 10in from start, blade beyond -> @cleat, waste
setup track { miter = 45deg }
cut s1: face up, mark 5in from start, blade beyond -> @gusset, waste
setup table { depth = 1/4in }
dado @post: into face, 10in from start, 3/4in wide
setup drill { depth = 1in, bit = 1/4in }
drill @post: into near, 2in from start, 3/8in from underside
",
    );
    let stages = main(&job).replace("<li class=\"step\"", "¶<li");
    let stages = texts(&stages, "<section class=\"stage", "</section>");
    let csv = String::from_utf8(output::csv(job.subject()).unwrap()).unwrap();
    let csv = csv.trim_start_matches('\u{feff}').replace("\r\n", "\n");
    insta::assert_snapshot!(format!("{}\n\n{csv}", stages.join("\n").replace(" ¶ ", "\n    ")));
}

#[test]
fn equal_layouts_are_drawn_once_with_a_count() {
    for parts in [
        "part rail: pine { length = 1100mm, count = 6 }",
        "for i in 1..6 { part rail: pine { length = 1100mm } }",
    ] {
        let job = Job::new(&format!("{PINE}{parts}"));
        let captions = texts(&main(&job), "<figcaption", "</figcaption>");
        assert_eq!(captions, ["A 3 × pine, 2400 mm b1–b3 2 × rail 1100 mm"]);
    }
}

#[test]
fn the_smallest_part_has_its_name_and_size_in_the_drawing() {
    let words = texts(&output::svg(Job::new(SAMPLER).subject()), "<text", "</text>").join(" ");
    for (name, size) in [("cale", "25 mm"), ("patte", "40 × 20 mm"), ("полка", "564 × 380 mm")]
    {
        let is_given = [" ", ", ", " · "].map(|gap| words.contains(&format!("{name}{gap}{size}")));
        assert!(is_given.contains(&true), "{name} in {words}");
    }
    assert!(words.contains("45° at cut"), "{words}");
}

#[test]
fn an_offcut_has_the_wood_that_its_stock_line_says() {
    let stock = "stock pine { length = 3m, price = 1, trim = 20mm, defect(2000mm..2100mm) }";
    let job = Job::new(&format!(
        "{PINE}{stock}\npart brace: pine {{ length = 500.5mm, miter = (0deg, 45deg) }}"
    ));
    let job = job.following(
        "\
format 1
buy b1: pine 3000mm at 1.00
setup chop
cut b1: face up, mark 20mm from start, blade before -> waste, b1a
setup chop { miter = 45deg }
cut b1a: face up, mark 411.5mm from start, blade beyond -> @brace, b1b
",
    );
    // The long point is at 520.5, and the slanted kerf takes 4.24 more.
    let lines =
        [1475, 880].map(|mm| format!("stock pine {{ length = {mm}mm, price = 0, count = 1 }}"));
    assert_eq!(texts(&main(&job), "<pre", "</pre>"), [lines.join(" ")]);
    let next =
        Job::new(&format!("{PINE}{}\npart rail: pine {{ length = 1475mm }}", lines.join("\n")));
    assert_eq!(next.compiled.front[0].replay.cost.material, Money::ZERO);
}

#[test]
fn a_joint_that_is_not_as_drawn_is_marked() {
    let design = "\
part a, b: pine { length = 1220mm }
connector first {
  variant long { shorten(a.end, 1mm) }
  variant short { shorten(a.end, 89mm) }
}
";
    let rows =
        texts(&main(&Job::new(&format!("{PINE}{design}"))), "<tr class=\"changed\"", "</tr>");
    assert_eq!(rows, ["first shortens a by 89mm short long"]);
}

#[test]
fn a_long_plan_is_folded_and_still_makes_every_piece() {
    let parts = "\
part slat: pine { length = 470mm, count = 700 }
part post: pine { length = 2400mm, count = 30 }
part peg: pine { length = 790mm, count = 6 }
tool drill { kind = drill }
hole(peg.face, at = (30mm, 30mm), diameter = 8mm)
";
    let steps = steps(&Job::new(&format!("{PINE}{parts}")));
    assert!(steps.len() < 40, "{steps:#?}");
    let slats = steps.iter().filter_map(|step| step.split_once(" Cut ")?.1.split_once(" from "));
    let slats = slats.flat_map(|(parts, _)| parts.split(" and ")).filter(|it| it.contains("slat"));
    let count = |text: &str| text.split_once(" × ").map_or(1, |(count, _)| count.parse().unwrap());
    assert_eq!(slats.map(count).sum::<u32>(), 700);
    let all = steps.iter().join("\n");
    // A piece that is drilled later must be told from the others when it is cut.
    let mut results =
        all.split(" gives ").skip(1).filter_map(|rest| rest.split(", and leaves").next());
    let results = results.join(" ");
    assert!((1..=6).all(|number| results.contains(&format!("peg #{number}"))), "{all}");
    assert!(all.contains(" as post") && all.contains("Drill peg #"), "{all}");
}
