//! Mortises, tenons, tapers and the rest: their shapes, their errors, and their steps in a plan.

use carpc::Compiler;
use carpc::base::geometry::{Side, Size, Solid, Turn, Working, cross, dot};
use carpc::base::units::Length;
use carpc::language::elaborate::Narrowing;
use carpc::output::report;
use itertools::Itertools;

use crate::placement::{compiled, quickly};
use crate::random::load;

/// A design with the garage shop, in which `p` is 400 by 100 by 20 mm.
fn with(edits: &str) -> String {
    format!(
        "material oak {{ kind = lumber, thickness = 20mm, width = 100mm }}
stock oak {{ length = 1000mm, price = 10 }}
part p: oak {{ length = 400mm }}
{edits}"
    )
}

fn workings(edits: &str) -> (Vec<Working>, Size) {
    let (design, _) = load(&with(edits), &Narrowing::default()).unwrap_or_else(|it| panic!("{it}"));
    let shape = design.blanks(0, &design.as_drawn()).unwrap().remove(0).shape;
    (shape.workings().copied().collect(), shape.size)
}

fn volume(solid: &Solid) -> f64 {
    let cones = solid.polygons().into_iter().flat_map(|face| {
        (2..face.len()).map(move |at| dot(face[0], cross(face[at - 1], face[at])) / 6.0)
    });
    cones.sum::<f64>() / 1e18
}

fn cubic_millimetres(working: &Working, size: Size) -> f64 {
    working.removed(size).iter().map(volume).sum()
}

/// Each edit, with the wood that it takes by arithmetic. Curves are faceted, so come out a little off.
const VOLUMES: [(&str, f64, f64); 15] = [
    ("mortise(p.near, 50mm, (60mm, 6mm), 25mm)", 9000.0, 0.0),
    ("mortise(p.face, (50mm, 20mm), (60mm, 10mm))", 12_000.0, 0.0),
    ("tenon(p.end, 25mm, (80mm, 6mm))", 38_000.0, 0.0),
    ("groove(p.face, 10mm, 6mm, 5mm, between = 0mm..300mm)", 9000.0, 0.0),
    ("notch(p.near, width = 40mm, depth = 30mm)", 24_000.0, 0.0),
    ("cutout(p.face, size = (100mm, 40mm), radius = 20mm)", 73_133.0, 0.01),
    ("taper(p.far, starts = 100mm, to = 60mm)", 120_000.0, 0.0),
    ("arc(p.near, 50mm, 100mm..200mm)", 78_540.0, 0.02),
    ("arc(p.end, -50mm)", 21_460.0, 0.05),
    ("round_corner(p.start, near, 40mm)", 6867.0, 0.05),
    ("hole_row(p.face, (50mm, 37mm), 5, depth = 10mm)", 982.0, 0.11),
    ("hinge_cup(p.face, (100mm, 22.5mm))", 11_545.0, 0.11),
    ("box_fingers(p.end, 20mm, 3)", 16_000.0, 0.0),
    ("box_fingers(p.end, 20mm, 3, first = false)", 24_000.0, 0.0),
    ("dovetail_tails(p.end, 20mm, 3)", 40_000.0 * 4.0 / 13.0, 0.0),
];

#[test]
fn each_takes_the_wood_that_arithmetic_says_however_the_part_is_turned() {
    for (edit, expected, share) in VOLUMES {
        let (found, size) = workings(edit);
        let turned = Turn::all().map(|turn| (found[0].turned(turn, size), turn.size(size)));
        let mirrored = (0..3).map(|axis| (found[0].mirrored(axis, size), size));
        for (working, size) in turned.chain(mirrored) {
            let taken = cubic_millimetres(&working, size);
            assert!((taken - expected).abs() <= expected * share + 0.1, "{edit}: {taken}");
        }
    }
}

#[test]
fn tails_fill_the_sockets_between_their_pins() {
    let (tails, size) = workings("dovetail_tails(p.start, 20mm, 3)");
    let (pins, _) = workings("dovetail_pins(p.start, 20mm, 3)");
    let corner = 20.0 * 20.0 * 100.0;
    let taken = cubic_millimetres(&tails[0], size) + cubic_millimetres(&pins[0], size);
    assert!((taken - corner).abs() < 0.1);

    // The boards meet with their faces inside, so the depth of one is the thickness of the other.
    let gaps = tails[0].removed(size).into_iter();
    let gaps = gaps.map(|gap| gap.mapped(|[x, y, z]| [z, y, x])).collect_vec();
    for (gap, socket) in gaps.iter().cartesian_product(pins[0].hollows()) {
        let mut walls = socket.iter().map(|wall| wall.raised(-1000.0));
        assert_eq!(walls.try_fold(gap.clone(), |shared, wall| shared.clipped(&wall)), None);
    }
    let socket = &pins[0].removed(size)[0];
    let width_at = |z: f64| {
        let across = socket.corners().filter(|at| (at[2] - z).abs() < 1.0).map(|at| at[1]);
        across.clone().fold(f64::MIN, f64::max) - across.fold(f64::MAX, f64::min)
    };
    assert!(width_at(0.0) > width_at(20e6), "a tail is widest at the outside");
}

#[test]
fn opposite_tapers_leave_the_foot_in_the_middle() {
    let (tapers, size) = workings("taper((p.near, p.far), to = 40mm)");
    assert_eq!(tapers.iter().map(|taper| taper.extent(1)).collect_vec(), [Length::mm(30); 2]);
    assert_eq!(tapers[0].margin(Side::Start, size), Length::ZERO);
}

#[test]
fn a_tenon_is_measured_from_the_end_as_sawn() {
    let (tenon, _) = workings("shorten(p.end, 30mm)\ntenon(p.end, 25mm, (80mm, 6mm))");
    assert_eq!([tenon[0].low[0], tenon[0].high[0]], [345, 370].map(Length::mm));
}

#[test]
fn a_pocket_s_screw_leaves_by_the_middle_of_the_end() {
    let (pocket, _) = workings("pocket_hole(p.face, end, 30mm)");
    let [pocket, pilot] = pocket[0].bores()[..] else { panic!() };
    assert_eq!(pilot.floor, [400e6, 30e6, 10e6]);
    assert!((pocket.mouth[2] - 20e6).abs() < 1.0 && pocket.floor[0] < 390e6);
}

#[test]
fn a_wrong_feature_is_an_error_at_its_line() {
    let edits = [
        "mortise(p.near, 360mm, (60mm, 6mm), 25mm)",
        "mortise(p.face, 50mm, (60mm, 6mm), 25mm)",
        "mortise(p.near, 50mm, (60mm, 6mm), 60mm)\nmortise(p.far, 80mm, (60mm, 6mm), 60mm)",
        "mortise(p.face, (300mm, 80mm), (60mm, 6mm), 10mm)\ntaper(p.far, to = 50mm)",
        "tenon(p.end, 25mm, (80mm, 25mm))",
        "taper(p.far, to = 120mm)",
        "hole_row(p.face, (50mm, 37mm), 20, depth = 10mm)",
        "hinge_cup(p.face, (100mm, 22.5mm), depth = 20mm)",
        "pocket_hole(p.face, end, 3mm)",
        "dovetail_tails(p.end, 20mm, 12)",
        "notch(p.near, 100mm, 40mm, 60mm)\nnotch(p.far, 120mm, 40mm, 60mm)",
        "dado(p.face, 90mm, 18mm, 10mm)\nhinge_cup(p.underside, (100mm, 22.5mm))",
        "for i in 1..201 { mortise(p.face, (i * 1.5mm, 20mm), (1mm, 6mm), 5mm) }",
        "housing(p.face, 10mm, 6mm, 6mm)",
    ];
    let errors = edits.map(|edit| load(&with(edit), &Narrowing::default()).unwrap_err());
    insta::assert_snapshot!(errors.join("\n"));
}

const LEG_AND_RAIL: &str = "
use std.lumber.us
part leg: pine_2x2 { length = 27in, count = 2 }
part rail: pine_1x4 { length = 16in }
taper((leg.face, leg.far), starts = 5in, to = 1in)
mortise(leg.face, at = (1/2in, 1/4in), size = (3in, 1/4in), depth = 7/8in)
arc(rail.near, rise = 3/4in, between = 2in..14in)
tenon((rail.start, rail.end), length = 13/16in, size = (3in, 1/4in))
hole_row(rail.face, at = (5in, 2 1/2in), count = 4, depth = 10mm)
";

fn plan(text: &str) -> String {
    let (design, _) = load(text, &Narrowing::default()).unwrap_or_else(|error| panic!("{error}"));
    let compiled = compiled(&design, &quickly());
    report::cut_file(&design, &compiled.front[compiled.recommended()])
}

fn refusal(design: &str, plan: &str) -> String {
    Compiler::new(design).verify(plan).unwrap_err().to_string()
}

#[test]
fn mortises_come_first_then_tenons_and_last_the_tapers() {
    insta::assert_snapshot!(plan(LEG_AND_RAIL));
}

#[test]
fn verify_refuses_a_working_that_is_missing_misplaced_or_late() {
    let plan = plan(LEG_AND_RAIL);
    let mortise = plan.lines().find(|line| line.starts_with("mortise")).unwrap();
    let without = plan.replacen(&format!("{mortise}\n"), "", 1);
    let late = format!("{without}\nsetup router {{ depth = 7/8in, bit = 1/4in }}\n{mortise}");

    let cases = [
        (without.clone(), "lacks a mortise"),
        (plan.replacen("7/8in deep", "1in deep", 1), "has no such mortise"),
        (plan.replacen("bit = 1/4in", "bit = 1/2in", 1), "is not set for this mortise"),
        (plan.replacen("setup taper_sled", "setup router", 1), "cannot make this taper"),
        (plan.replacen("4 holes", "3 holes", 1), "has no such row of holes"),
        (plan.replacen("13/16in long", "13/16in deep", 1), "something that it does not take"),
        (late, "left to work from"),
    ];
    for (wrong, words) in cases {
        let error = refusal(LEG_AND_RAIL, &wrong);
        assert!(error.contains(words), "{words}: {error}");
    }
}

#[test]
fn a_shop_makes_do_with_the_tools_that_it_has() {
    let text = LEG_AND_RAIL
        .replace("part leg", "router.available = false\ntaper_sled.available = false\npart leg");
    let plan = plan(&text);
    assert!(plan.contains("setup drill { depth = 7/8in, bit = 1/4in }\nmortise"), "{plan}");
    assert!(plan.split("setup band\n").skip(1).any(|steps| steps.contains("taper @leg")), "{plan}");
}

#[test]
fn a_panel_saw_grooves_only_if_it_says_so() {
    let design = |grooves: bool| {
        format!(
            "use std.sheets.metric
             tool slider {{ kind = panel_saw, kerf = 4mm, grooves = {grooves} }}
             part side: mdf_18 {{ length = 720mm, width = 560mm }}
             groove(side.face, at = 16mm, width = 4mm, depth = 8mm)"
        )
    };
    let plan = plan(&design(true));
    assert!(plan.contains("setup slider { depth = 8mm }\ngroove @side"), "{plan}");
    assert!(refusal(&design(false), &plan).contains("cannot be set to a depth"));
}

#[test]
fn the_new_words_still_name_parts_tools_and_pieces() {
    let design = "
        tool router { kind = miter_saw, kerf = 3mm }
        material taper { kind = lumber, thickness = 20mm, width = 100mm }
        stock taper { length = 1000mm, price = 10 }
        part tenon: taper { length = 400mm }";
    let plan = "format 1
        buy groove: taper 1000mm at 10.00
        setup router { stop = 400mm }
        cut groove: face up, start to stop -> @tenon, mortise";
    assert_eq!(Compiler::new(design).verify(plan).unwrap().material, 10.0);
}
