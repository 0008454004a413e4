//! Each band is named, totalled and drawn on the edge that the design means.

use carpc::base::geometry::Side;
use carpc::base::units::Length;
use carpc::output::{self, report::Supplies};
use itertools::Itertools;
use serde_json::Value;

use super::{Job, complaints, design, part};

const SIDE: &str = r#"part side: ply {
  length = 700mm, width = 500mm, count = 2
  banding = 0.8mm, near_banding = (2mm, "ABS"), far_banding = none
}
"#;

fn totals(parts: &str) -> Vec<String> {
    let design = design(parts);
    let banding = Supplies::new(&design, &design.as_drawn()).banding.into_iter();
    banding.map(|line| format!("{} {}", line.amount, line.what)).collect()
}

fn edge_lengths(parts: &str) -> Vec<Vec<i64>> {
    let design = design(parts);
    let blanks = design.banded_blanks(part(&design, "p"), &design.as_drawn()).into_iter();
    let lengths =
        blanks.map(|edges| edges.into_iter().map(|it| it.length().to_mm().round() as i64));
    lengths.map(|lengths| lengths.sorted().collect()).collect()
}

#[test]
fn each_side_loses_its_own_band() {
    let design = design(&format!(
        "{SIDE}part thin: ply {{ length = 700mm, width = 500mm, banding = (0mm, \"veneer\") }}"
    ));
    let size = |part| design.blanks(part, &[]).unwrap()[0].shape.size.map(Length::to_mm);
    assert_eq!([size(0), size(1)], [[698.4, 498.0, 18.0], [700.0, 500.0, 18.0]]);
    assert!(design.edging(1, &[], 0).iter().all(Option::is_some));
}

#[test]
fn totals_are_of_the_finished_edges_with_some_to_trim() {
    // 2 × (700 + 50) and 4 × (500 + 50).
    let expected = ["2 m banding 2 mm ABS, for 18 mm edges", "3 m banding 0.8 mm, for 18 mm edges"];
    assert_eq!(totals(SIDE), expected);

    let inches =
        "part p: ply { length = 34in, width = 22in, banding = 0.02in, banded = (near, end) }";
    assert_eq!(totals(inches), ["5 ft banding 0.02 in, for 18 mm edges"]);
}

#[test]
fn slanted_edges_count_at_their_true_length_and_a_split_is_left_bare() {
    let triangle = "outline = ((0mm, 0mm), (400mm, 0mm), (0mm, 300mm))";
    assert_eq!(
        edge_lengths(&format!("part p: ply {{ {triangle}, banding = 2mm }}")),
        [[300, 400, 500]]
    );

    let strip = "part p: ply { length = 600mm, width = 100mm, banding = 1mm }\n";
    assert_eq!(edge_lengths(&format!("{strip}miter(p.end, 45deg)")), [[100, 141, 500, 600]]);
    let split = edge_lengths(&format!("{strip}split(p, 200mm, 18mm)"));
    assert_eq!(split, [[100, 200, 200], [100, 382, 382]]);
}

/// These are one item to the search but for their bands, and are cut however it lays that.
#[test]
fn a_band_keeps_its_place_beside_a_feature_however_the_piece_lies() {
    let job = Job::new(
        "part a: ply { length = 700mm, width = 500mm, near_banding = 2mm, count = 4 }
        part b: ply { length = 700mm, width = 500mm, far_banding = 2mm, count = 3 }
        part c: ply { length = 500mm, width = 700mm, end_banding = 2mm, count = 3 }
        hole(a.face, (100mm, 50mm), 5mm, 10mm)
        hole(b.underside, (100mm, 450mm), 5mm, 10mm)
        hole(c.face, (450mm, 100mm), 5mm, 10mm)",
    );
    let plan = job.json();
    let parts = plan["stock"].as_array().unwrap().iter();
    let parts = parts.flat_map(|stock| stock["parts"].as_array().unwrap()).collect_vec();

    let sides = parts.iter().map(|part| part["banding"][0]["side"].as_str().unwrap());
    for (part, side) in parts.iter().zip(sides) {
        let index = ["start", "end", "near", "far"].iter().position(|it| *it == side).unwrap();
        let along = |point: &Value| point[index / 2].as_f64().unwrap();
        let corners = part["corners"].as_array().unwrap().iter().map(along);
        let edge = corners.reduce([f64::min, f64::max][index % 2]).unwrap();
        assert!(
            ((along(&part["features"][0]["centre"]) - edge).abs() - 48.0).abs() < 1e-3,
            "{part}"
        );
    }
    assert!(parts.iter().any(|part| part["banding"][0]["side"] != part["banding"][0]["own_side"]));
}

#[test]
fn the_plan_and_its_drawing_say_which_edge() {
    let job = Job::new(SIDE);
    let made = &job.best().replay.stock[0].parts[0];
    let side = made.turn.side(Side::Near).name();
    assert!(job.cut_file().contains(&format!("then band {side} with 2 mm ABS; ")));

    // Those on the two pieces, and one in the key.
    let drawing = output::svg(job.subject());
    let lines = |class: &str| drawing.matches(&format!("class=\"{class}\"")).count();
    assert_eq!([lines("edging0"), lines("edging1")], [2 + 1, 4 + 1]);
}

#[test]
fn the_csv_has_what_a_cutting_service_asks_for() {
    let job = Job::new(&format!("{SIDE}part lid: board {{ length = 300mm, show = face }}"));
    let table = output::csv(job.subject()).unwrap();
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(&table[..]);
    let rows = reader.records().map(Result::unwrap);
    let rows = rows.map(|row| row.iter().skip(3).take(2).chain(row.iter().skip(14)).join("|"));

    let expected = [
        "Length (mm)|Width (mm)|Grain|Finished length (mm)|Finished width (mm)|Band L1|Band L2|Band W1|Band W2|Show face",
        "698.4|498|none|700|500|2 mm ABS||0.8 mm|0.8 mm|",
        "300|80|length|300|80|||||face",
    ];
    assert_eq!(rows.dedup().collect_vec(), expected);
}

#[test]
fn mistakes_are_refused_at_their_lines() {
    insta::assert_snapshot!(complaints(&[
        "part p: ply { length = 1m, width = 1m, banding = \"ABS\" }",
        "part p: ply { length = 1m, width = 1m, banding = (2mm, 1mm, 1mm, 1mm) }",
        "part p: ply { length = 1m, width = 1m, band_near = 2mm }",
        "part p: ply { outline = ((0m, 0m), (1m, 0m), (0m, 1m)), near_banding = 2mm }",
    ]));
}
