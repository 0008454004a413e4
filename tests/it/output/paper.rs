//! Paper says what the plan says.

use carpc::output;
use carpc::output::report;
use itertools::Itertools;

use super::{Job, PINE, main, steps, texts};

const TABLE_SAW: &str = "tool table { kind = table_saw, kerf = 3mm }\n";

fn cut_file(job: &Job) -> String {
    report::cut_file(&job.design, &job.compiled.front[job.subject().picked])
}

fn parts(job: &Job) -> Vec<String> {
    let page = main(job);
    let section = page.split("<section class=\"parts").nth(1).unwrap();
    texts(section.split("</section>").next().unwrap(), "<tr", "</tr>").split_off(1)
}

const CAUTIOUS_PLAN: &str = "\
format 1
buy b1: ash 2000mm at 9.00
buy s1: ply 600mm x 400mm at 5.00
setup chop { stop = 30mm }
cut b1: face up, start to stop -> @plug#1, b1a
cut b1a: face up, start to stop -> @plug#2, b1b
setup chop { miter = 45deg }
cut b1b: face up, mark 10mm from start, blade before -> waste, b1c
setup chop { bevel = 10deg }
cut b1c: face up, mark 900mm from start, blade beyond -> b1d, b1e
setup chop { stop = 400mm }
cut b1d: underside up, start to stop -> @brace, waste
setup track
cut s1: face up, mark 500mm from start, blade beyond -> @back, s1a
cut s1a: face up, mark 40mm from start, blade beyond -> @lath, waste
setup table { depth = 5mm }
dado @plug#1: into face, 10mm from start, 6mm wide
dado @plug#2: into face, 10mm from start, 6mm wide
dado @back: into near, 100mm from start, 12mm wide
setup drill { depth = 20mm, bit = 8mm }
drill @brace: into face, 100mm from start, 30mm from near
";

#[test]
fn every_comment_of_the_plan_is_in_the_report_at_its_step() {
    let job = Job::new(include_str!("cautious.carp")).following(CAUTIOUS_PLAN);
    let cut = cut_file(&job);
    let lines = cut.lines().filter(|line| !line.starts_with("//") && !line.is_empty()).skip(1);

    // The report's set-ups and steps, in order, and which of them each line of the plan is.
    let page = main(&job);
    let page = page.split("<section class=\"work").nth(1).unwrap();
    let page = page.replace("<h3", "<li><h3").replace("</h3>", "</li>");
    let blocks = texts(&page, "<li", "</li>");
    let places = [1, 1, 2, 3, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 14, 15, 16, 17];

    let mut seen = String::new();
    for (line, place) in lines.zip_eq(places) {
        let comment = line.split_once("// ").map_or("", |(_, comment)| comment);
        for clause in comment.split(", ") {
            assert!(blocks[place].to_lowercase().contains(clause), "{line}\n{}", blocks[place]);
        }
        seen += comment;
    }
    let kinds = ["defect", "hold", "swing", "tilt", "reach out", "level with", "rail", "tall"];
    for kind in kinds {
        assert!(seen.contains(kind), "nothing says `{kind}` in\n{cut}");
    }
}

#[test]
fn a_fit_is_printed_as_it_is_in_every_format() {
    let inches = "material ash { kind = lumber, thickness = 1in, width = 3in }\n\
                  stock ash { length = 48in, price = 5 }\n\
                  part rail: ash { length = 20 3/64in }\n\
                  dado(rail.face, at = 2in, width = 7/32in, depth = 6mm)";
    let metric = format!(
        "{PINE}part rail: pine {{ length = 500.5mm }}\n\
         dado(rail.face, at = 20mm, width = 6.5mm, depth = 1/4in)"
    );
    let cases = [
        (inches, "20 3/64 in", ",20.046875,", "7/32 in wide", "~1/4 in (6 mm) deep"),
        (&metric, "500.5 mm", ",500.5,", "6.5 mm wide", "~6 mm (1/4 in) deep"),
    ];
    for (design, length, cell, width, depth) in cases {
        let job = Job::new(&format!("{TABLE_SAW}{design}"));
        let page = main(&job).replace('\u{a0}', " ");
        assert!([length, width, depth].iter().all(|size| page.contains(size)), "{:?}", steps(&job));
        assert!(output::svg(job.subject()).contains(length));
        assert!(output::dxf(job.subject()).contains(length));
        assert!(String::from_utf8(output::csv(job.subject()).unwrap()).unwrap().contains(cell));

        let cut = cut_file(&job);
        let made = cut.split("// Left over").next().unwrap();
        let mut rounded = made.lines().filter(|line| line.contains('~'));
        assert!(rounded.all(|line| line.contains("depth")), "{cut}");
    }
}

#[test]
fn the_angle_of_an_edge_between_rounded_corners_is_round() {
    let design = "\
tool track { kind = track_saw, kerf = 1/8in }
material ply { kind = sheet, thickness = 1/2in }
stock ply { length = 48in, width = 24in, price = 5 }
let nick = 1in / 3
part shelf: ply {
  outline = ((0in, 0in), (12in, 0in), (12in, 11in), (12in - nick, 11in + nick), (0in, 11in + nick))
}
part gusset: ply { outline = ((0mm, 0mm), (200mm, 0mm), (100mm, 173.205mm)) }
";
    let cut = cut_file(&Job::new(design));
    let angles = cut.split("miter = ").skip(1).map(|rest| rest.split("deg").next().unwrap());
    let angles = angles.map(|angle| angle.trim_start_matches('-')).collect_vec();
    assert!(angles.contains(&"45"), "{cut}");
    assert!(angles.iter().all(|angle| ["30", "45", "60"].contains(angle)), "{cut}");
}

/// The step for a lap that `joint` makes in `sill`, which is 600 by 89.
fn slanted_lap(joint: &str) -> String {
    let sill = "part sill: pine { length = 600mm, along = x }";
    let job = Job::new(&format!("{TABLE_SAW}{PINE}{sill}\n{joint}"));
    let step = steps(&job).into_iter().find(|step| step.contains("lap in sill")).unwrap();

    let cut = cut_file(&job);
    let line = cut.lines().find(|line| line.starts_with("lap @sill")).unwrap();
    for clause in line.split_once("// ").unwrap().1.split("; ") {
        assert!(step.replace(" mm", "mm").to_lowercase().contains(clause), "{line}\n{step}");
    }
    step.split_once("lap in sill ").unwrap().1.into()
}

#[test]
fn a_slanted_lap_has_its_true_width_and_a_mark_on_each_edge() {
    // One wall meets the near edge at 200 and the far edge at 289. The other is 125.9 before it.
    let brace = "\
part brace: pine { length = 800mm, at = (0mm, -200mm, 0mm), turn = (0deg, 0deg, 45deg) }
connector cross = meeting(sill, brace)
pin(cross, lapped)
";
    assert_eq!(
        slanted_lap(brace),
        "Into the face, 89 mm wide, square to its walls. Measuring from the start, draw a line \
         from the near edge at ~74 mm to the far edge at ~163 mm, and another from the near edge \
         at 200 mm to the far edge at 289 mm. Clear the wood between them."
    );
}

#[test]
fn a_slanted_lap_that_takes_a_corner_has_a_mark_on_the_end() {
    // The wall crosses the middle 10 from the end, so each mark is 54.5 from the corner.
    assert_eq!(
        slanted_lap("lap(sill.face, at = 590mm, width = 100mm, from = start, angle = 45deg)"),
        "Into the face, ~39 mm wide at most, square to its one wall. Measuring from the start, \
         draw a line from the near edge at 545.5 mm to the end at 54.5 mm from the near edge. \
         Clear all the wood on the end side of it."
    );
}

#[test]
fn parts_of_unlike_shape_are_never_one_row() {
    let rows = |body: &str| {
        let drill = "tool drill { kind = drill }";
        parts(&Job::new(&format!("{PINE}{drill}\nfor i in 0..1 {{\n{body}\n}}")))
    };
    let slanted = rows("part stay: pine { length = 500mm, miter = (20deg, (1 - 2 * i) * 20deg) }");
    assert_eq!(slanted.len(), 2, "{slanted:?}");
    assert!(!slanted[0].contains("parallel") && slanted[1].contains("parallel"), "{slanted:?}");

    let drilled = "part stay: pine { length = 500mm }\n\
                   hole(stay.face, at = (50mm + i * 50mm, 20mm), diameter = 8mm)";
    assert_eq!(rows(drilled).len(), 2);

    let flipped = "part stay: pine { length = 500mm, miter = (0deg, (1 - 2 * i) * 20deg) }";
    assert_eq!(rows(flipped).len(), 1);
}

#[test]
fn identical_cuts_in_a_row_are_one_step_with_a_count() {
    let parts = "\
tool drill { kind = drill }
stock pine { length = 1300mm, price = 4 }
part slat: pine { length = 600mm, count = 5 }
part left, right: pine { length = 600mm }
part leg: pine { length = 300mm, count = 2 }
hole(leg.face, at = (30mm, 30mm), diameter = 8mm)
";
    let job = Job::new(&format!("{PINE}{parts}")).following(
        "\
format 1
buy b1, b2: pine 1300mm at 4.00
buy b3, b4: pine 2400mm at 6.00
setup chop
cut b1: face up, mark 10mm from start, blade before -> waste, b1a
cut b2: face up, mark 10mm from start, blade before -> waste, b2a
cut b3: face up, mark 10mm from start, blade before -> waste, b3a
setup chop { stop = 600mm }
cut b1a: face up, start to stop -> @slat#1, b1b
cut b1b: face up, start to stop -> @slat#2, waste
cut b2a: face up, start to stop -> @slat#3, b2b
cut b2b: face up, start to stop -> @slat#4, waste
cut b3a: face up, start to stop -> @slat#5, b3b
cut b3b: face up, start to stop -> @left, b3c
cut b3c: face up, start to stop -> @right, b3d
setup chop { stop = 300mm }
cut b4: face up, start to stop -> @leg#1, b4a
cut b4a: face up, start to stop -> @leg#2, b4b
setup drill { depth = 38mm, bit = 8mm }
drill @leg#1: into face, 30mm from start, 30mm from near
drill @leg#2: into face, 30mm from start, 30mm from near
",
    );
    insta::assert_snapshot!(steps(&job).join("\n"));
}

#[test]
fn the_holes_of_equal_parts_are_one_step() {
    let job = Job::new(&format!(
        "{PINE}tool drill {{ kind = drill }}
         part slat: pine {{ length = 700mm, count = 3 }}
         for along in (30mm, 200mm, 670mm) {{ hole(slat.face, (along, 25mm), 5mm) }}"
    ));
    let steps = steps(&job);
    let drilling: Vec<_> = steps.iter().filter(|step| step.contains("Drill slat")).collect();

    assert_eq!(drilling.len(), 1, "{steps:?}");
    assert!(drilling[0].contains("3 parts alike") && drilling[0].contains("3 on each part"));
    assert_eq!(drilling[0].matches("Into the").count(), 3);
}
