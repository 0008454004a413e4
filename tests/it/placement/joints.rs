//! Which joints are found, and what they make of each part.

use carpc::Compiler;
use carpc::base::geometry::Feature;
use carpc::base::units::{Cost, Length};
use carpc::design::Design;
use carpc::optimize::search::{self, Options};
use itertools::Itertools;

use super::{YARD, compiled, design, quickly};

const SQUARE: &str = "
    part left: bar { length = 600mm, along = y }
    part top: bar { length = 600mm, at = (0mm, 560mm, 0mm) }
    part right: bar { length = 600mm, along = y, at = (560mm, 0mm, 0mm) }
    part bottom: bar { length = 600mm, along = x }\n";

const TEE: &str = "
    part rail: bar { length = 600mm, along = x }
    part stem: bar { length = 300mm, along = y, at = (200mm, 0mm, 0mm) }\n";

/// One line for each option of each decision: its name, and the blanks of the parts that it edits.
fn options(design: &Design) -> String {
    let mut lines = Vec::new();
    for (index, decision) in design.decisions.iter().enumerate() {
        for (option, names) in decision.options.iter().enumerate() {
            let mut choice = design.as_drawn();
            choice[index] = option as u16;
            let blanks = (0..design.parts.len()).map(|part| sizes(design, part, &choice));
            lines.push(format!(
                "{} = {}: {}",
                decision.names.join(" "),
                names.join(" "),
                blanks.format(", ")
            ));
        }
    }
    lines.join("\n")
}

/// Each blank's length, with `/` for each slant and `u` for each channel.
fn sizes(design: &Design, part: usize, choice: &[u16]) -> String {
    let blanks = design.blanks(part, choice).unwrap().into_iter().map(|blank| {
        let marks = "/".repeat(blank.shape.slants.len()) + &"u".repeat(blank.shape.features.len());
        format!("{}{marks}", blank.shape.size[0].to_mm())
    });
    blanks.format(" & ").to_string()
}

fn space(design: &Design) -> (String, Option<u64>) {
    let survey = search::survey(design).unwrap();
    (survey.designs.to_string(), survey.bags)
}

fn costs(design: &Design) -> Vec<Cost> {
    compiled(design, &Options::default()).front.iter().map(|one| one.replay.cost).collect()
}

#[test]
fn a_placed_frame_is_the_frame_with_its_connectors_written_out() {
    let connectors = "
        connector a = corner(left.end, top.start)
        connector b = corner(top.end, right.end)
        connector c = corner(right.start, bottom.end)
        connector d = corner(bottom.start, left.start)";
    let written =
        design(&format!("part left, top, right, bottom: bar {{ length = 600mm }}{connectors}"));
    let placed = design(SQUARE);
    assert_eq!(space(&placed), ("81".into(), Some(13)));
    assert_eq!(space(&written), space(&placed));
    assert_eq!(costs(&placed), costs(&written));
}

#[test]
fn either_member_of_a_tee_may_run_through() {
    assert_eq!(
        options(&design(TEE)),
        "rail+stem = a_through: 600, 260\nrail+stem = b_through: 200 & 360, 300"
    );
}

#[test]
fn crossing_members_are_lapped_as_drawn_or_else_split() {
    let cross = design(&TEE.replace("(200mm, 0mm", "(200mm, -100mm"));
    insta::assert_snapshot!(options(&cross), @"
    rail+stem = lapped: 600u, 300u
    rail+stem = a_through: 600, 100 & 160
    rail+stem = b_through: 200 & 360, 300
    ");
}

#[test]
fn a_pin_asks_for_housings_and_laps_and_a_name_orders_the_parts() {
    let named =
        format!("{TEE}connector c = meeting(stem, rail)\npin(c, b_through, housed, lapped)");
    insta::assert_snapshot!(options(&design(&named)), @"
    c = b_through: 600, 260
    c = housed: 600u, 273
    c = lapped: 600u, 300u
    ");
}

#[test]
fn a_plan_with_a_fixed_variant_on_request_verifies() {
    let text = format!("{YARD}{TEE}");
    let front = Compiler::new(&text).fix("rail+stem", "lapped").compile().unwrap();
    let plan = front.recommended();
    assert!(plan.text().contains("choose rail+stem = lapped"));
    assert_eq!(Compiler::new(text).verify(&plan.text()), Ok(plan.cost()));
}

#[test]
fn a_shelf_drawn_into_a_side_is_housed_that_deep() {
    let shelf = design(
        "part side: ply { length = 700mm, width = 300mm, along = z }
        part shelf: ply { length = 500mm, width = 300mm, at = (12mm, 0mm, 250mm) }",
    );
    assert_eq!(options(&shelf), "side+shelf = housed: 700u, 500\nside+shelf = a_through: 700, 494");
    let Feature::Channel(dado) = shelf.blanks(0, &[0]).unwrap()[0].shape.features[0] else {
        panic!("a hole")
    };
    assert_eq!((dado.span, dado.depth), ([250, 268].map(Length::mm), Length::mm(6)));
}

#[test]
fn a_dado_that_is_written_out_leaves_no_overlap() {
    let shelf = design(
        "part side: ply { length = 700mm, width = 300mm, along = z, across = -y }
        part shelf: ply { length = 500mm, width = 300mm, at = (12mm, 0mm, 250mm) }
        dado(side.face, at = 250mm, width = 18mm, depth = 6mm)",
    );
    assert!(shelf.decisions.is_empty());
}

#[test]
fn a_thin_apron_can_only_stop_at_a_leg() {
    let corner = design(
        "part leg: bar { length = 700mm, along = z }
        part front: board { length = 600mm, across = z, at = (0mm, 0mm, 620mm) }
        part end: board { length = 400mm, along = y, across = z, at = (0mm, 0mm, 620mm) }",
    );
    insta::assert_snapshot!(options(&corner), @"
    leg+front = a_through: 700, 560, 360
    leg+end = a_through: 700, 560, 360
    ");
}

#[test]
fn three_panels_never_leave_a_hole_at_their_corner() {
    let corner = design(
        "part floor: ply { length = 400mm, width = 300mm, along = x }
        part side: ply { length = 500mm, width = 300mm, along = z }
        part back: ply { length = 500mm, width = 400mm, along = z, across = x }
        connector a = meeting(floor, side)
        connector b = meeting(side, back)
        connector c = meeting(back, floor)
        rule_out((a, b, c), mitered)",
    );
    let rows = corner.decisions.iter().exactly_one().unwrap().options.iter();
    assert_eq!(rows.len(), 6);
    assert!(rows.into_iter().all(|row| !row.iter().all_equal()));
}

#[test]
fn one_name_gives_many_meetings_one_variant() {
    let named = format!("{SQUARE}connector corners = meeting((top, bottom), (left, right))");
    insta::assert_snapshot!(options(&design(&named)), @"
    corners = a_through: 520, 600, 520, 600
    corners = b_through: 600, 520, 600, 520
    corners = mitered: 600//, 600//, 600//, 600//
    ");
}

#[test]
fn banding_comes_off_an_end_that_a_joint_has_shortened() {
    let banded =
        TEE.replace("length = 300mm", "length = 300mm, banding = 2mm, banded = (start, end)");
    assert_eq!(sizes(&design(&banded), 1, &[0]), "256");
}

#[test]
fn a_brace_is_cut_to_fit_between_two_members() {
    let braced = design(
        "part sill: bar { length = 600mm, along = x }
        part post: bar { length = 560mm, along = y, at = (0mm, 40mm, 0mm) }
        part brace: bar { length = 430mm, at = (10mm, 310mm, 0mm), turn = (0deg, 0deg, -45deg) }",
    );
    assert!(braced.decisions.is_empty());
    // Its far edge lies on x + y = 320 + 40√2, between x = 40 and y = 40.
    assert_eq!(sizes(&braced, 2, &[]), "419.411//");
}

/// A regular polygon of boards, each 400 mm along the outside.
fn polygon(sides: u32, rest: &str) -> String {
    format!(
        "assembly edge {{ part it: board {{ length = 400mm, at = (-200mm, -200mm / tan(180deg / {sides}), 0mm) }} }}
        for i in 1..{sides} {{ part side: edge {{ turn = (0deg, 0deg, i * 360deg / {sides}) }} }}\n{rest}"
    )
}

#[test]
fn corners_at_any_angle_are_those_of_the_library() {
    for sides in [3, 5, 6, 8] {
        let connectors = format!(
            "for i in 1..{sides} {{
              connector c = corner(side[i].it.end, side[i % {sides} + 1].it.start, 180deg - 360deg / {sides})
            }}"
        );
        let (found, written) = (design(&polygon(sides, "")), design(&polygon(sides, &connectors)));
        assert_eq!(written.decisions.len(), sides as usize);
        assert_eq!(space(&found).0, 3u32.pow(sides).to_string());
        let lengths = |design: &Design, option: u16| {
            let blanks = design.blanks(1, &vec![option; sides as usize]).unwrap();
            blanks[0].shape.size[0].round_to(Length::MM / 100)
        };
        for option in 0..3 {
            assert_eq!(lengths(&found, option), lengths(&written, option), "{sides} sides");
        }
    }
}

#[test]
fn equal_parts_at_different_angles_are_one_kind_of_part() {
    let hexagon = polygon(6, "connector all = meeting(side, side)\npin(all, mitered)");
    let hexagon = design(&hexagon);
    assert!((0..6).map(|part| hexagon.blanks(part, &[0]).unwrap()).all_equal());
    compiled(&hexagon, &quickly());
}

#[test]
fn a_written_connector_takes_the_place_of_the_found_one() {
    let dowelled = design(&format!("{TEE}connector c = tee(rail, stem.start, 200mm, dowels)"));
    assert_eq!(options(&dowelled), "c = a_through: 600uu, 260uu");
}

#[test]
fn joints_follow_a_choice_of_material() {
    let choosy = format!("choice wood = (bar, board)\n{}", TEE.replace("stem: bar", "stem: wood"));
    // A thinner stem that split the rail would leave a gap.
    insta::assert_snapshot!(options(&design(&choosy)), @"
    wood rail+stem = bar a_through: 600, 260
    wood rail+stem = bar b_through: 200 & 360, 300
    wood rail+stem = board a_through: 600, 260
    ");
}

#[test]
fn joints_follow_a_choice_of_size() {
    let choosy = format!("choice place = (200mm, 250mm)\n{}", TEE.replace("200mm", "place"));
    let choosy = design(&choosy);
    assert_eq!(sizes(&choosy, 0, &[1, 1]), "250 & 310");
    assert_eq!(space(&choosy), ("4".into(), Some(3)));
}

#[test]
fn every_copy_of_a_placed_assembly_is_cut() {
    let two = design(&format!("assembly frame {{ {SQUARE} }}\npart both: frame {{ count = 2 }}"));
    assert_eq!((two.decisions.len(), two.placed(&two.as_drawn()).len()), (4, 4));
    assert_eq!(two.blanks(0, &two.as_drawn()).unwrap()[0].count, 2);
}

#[test]
fn dowels_follow_the_drawing_whatever_the_connector_says() {
    let holes = |parts: &str, arguments: &str| {
        let design = design(&format!("{parts}connector c = tee(rail, stem.start, {arguments})"));
        design.inspect(&[0]).unwrap();
        let rail = &design.blanks(0, &[0]).unwrap()[0].shape;
        rail.holes().map(|it| format!("{} {}", it.into.name(), it.centre[0].to_mm())).join(", ")
    };
    assert_eq!(holes(TEE, "fixing = dowels"), "far 210, far 230");
    assert_eq!(
        holes(&TEE.replace("along = x", "across = -y"), "9mm, dowels"),
        "near 210, near 230"
    );
}

#[test]
fn at_any_angle_the_lower_member_of_a_corner_stops_at_the_higher() {
    let heights = [(50, 0), (50, 15), (50, 30)];
    for (bend, (height, lift)) in [20, 45, 75, 90, 110, 135].into_iter().cartesian_product(heights)
    {
        let high = "part high: board { length = 500mm, across = z }\n";
        let low = format!(
            "part low: board {{
              length = 300mm, width = {height}mm, across = z
              at = (500mm, 0mm, {lift}mm), turn = (0deg, 0deg, {bend}deg)
            }}\n"
        );
        for parts in [format!("{high}{low}"), format!("{low}{high}")] {
            let design = design(&parts);
            let as_drawn = design.as_drawn();
            design.inspect(&as_drawn).unwrap();

            // From the corner's outside point, to where the low one's long point meets the other.
            let (sin, cos) = f64::from(bend).to_radians().sin_cos();
            let expected = 300.0 - (20.0 - 20.0 * cos.max(0.0)) / sin;
            let low = design.parts.iter().position(|part| part.name == "low").unwrap();
            let [blank] = &design.blanks(low, &as_drawn).unwrap()[..] else { panic!("{parts}") };
            assert!((blank.shape.size[0].to_mm() - expected).abs() < 0.01, "{blank:?}\n{parts}");
        }
    }
}
