//! Parts that would come out wrong are made right, left out, or refused.

use carpc::base::units::Length;
use carpc::design::Design;
use carpc::optimize::search;
use itertools::Itertools;

use super::{METRIC, blanks, counts, design, load};

#[track_caller]
fn refusal(text: &str) -> String {
    let loaded = load(format!("{METRIC}{text}"));
    let errors = match &loaded.design {
        Some(design) => search::survey(design).expect_err(text),
        None => loaded.diagnostics,
    };
    errors.iter().map(|error| format!("{}: {}", error.code.name, error.message)).join("\n")
}

/// The length and the width of each blank of `p`, in hundredths of a millimetre.
fn sawn(text: &str) -> Vec<[i64; 2]> {
    let design = design(METRIC, text);
    design.inspect(&design.as_drawn()).unwrap();
    let hundredths = |size: Length| (size.to_mm() * 100.0).round() as i64;
    blanks(&design, "p")
        .iter()
        .map(|it| [0, 1].map(|axis| hundredths(it.shape.size[axis])))
        .collect()
}

#[test]
fn a_band_is_allowed_for_square_to_its_side() {
    let panel = |fields: &str| sawn(&format!("part p: mdf_12 {{ banding = 3mm, {fields} }}"));
    let strip = |fields: &str| panel(&format!("length = 500mm, width = 100mm, {fields}"));

    // sec 60 is 2, and tan 60 is 1.732.
    assert_eq!(strip("miter = (60deg, 0deg), banded = start"), [[49400, 10000]]);
    assert_eq!(strip("miter = (60deg, 0deg), banded = near"), [[49480, 9700]]);
    assert_eq!(strip("miter = (60deg, 0deg), banded = far"), [[50000, 9700]]);
    assert_eq!(strip("miter = (-60deg, 0deg), banded = far"), [[49480, 9700]]);
    assert_eq!(strip("bevel = (0deg, -60deg), banded = end"), [[49400, 10000]]);
    assert_eq!(strip("edge_bevel = (60deg, 0deg), banded = near"), [[50000, 9400]]);

    let square = "outline = ((0mm, 0mm), (200mm, 0mm), (200mm, 200mm), (0mm, 200mm))";
    assert_eq!(panel(&format!("{square}, edge_bevel = 60deg")), [[18800, 18800]]);
    let shortened = format!("part p: mdf_12 {{ {square}, banding = 3mm }}\nshorten(p.end, 50mm)");
    assert_eq!(sawn(&shortened), [[14400, 19400]]);

    // Miters that meet in a point make the same triangle as its outline does.
    assert_eq!(
        panel("length = 200mm, width = 100mm, miter = (45deg, 45deg)"),
        panel("outline = ((0mm, 0mm), (200mm, 0mm), (100mm, 100mm))")
    );
}

#[test]
fn the_ends_that_a_split_leaves_are_not_banded() {
    let written = "part p: mdf_12 { length = 700mm, width = 90mm, banding = 1mm }
        split(p, 200mm, 12mm)";
    let found = "part q: mdf_12 { length = 80mm, width = 90mm, along = z, at = (200mm, 0mm, 0mm) }
        part p: mdf_12 { length = 700mm, width = 90mm, banding = 1mm, along = x }
        connector c = meeting(q, p)
        pin(c, a_through)";
    for text in [written, found] {
        let design = design(METRIC, text);
        let banded = |piece| {
            let edgings = design.edging(design.parts.len() - 1, &design.as_drawn(), piece);
            edgings.map(|band| band.map_or(Length::ZERO, |band| band.thickness))
        };
        let pieces = sawn(text).into_iter().zip([0, 1].map(banded)).sorted().collect_vec();

        let expected = [([19900, 8800], [1, 0, 1, 1]), ([48700, 8800], [0, 1, 1, 1])];
        assert_eq!(pieces, expected.map(|(size, sides)| (size, sides.map(Length::mm))));
    }
}

const BACK_TO_BACK: &str = "part upright: mdf_12 { length = 700mm, width = 200mm }
    part one, two: mdf_18 { length = 350mm, width = 200mm }
    connector west = housed(upright, one.end, 250mm, 6mm)
    connector east = housed(upright, two.start, 260mm, 6mm, upright.underside)\n";

#[test]
fn a_pair_of_variants_that_severs_a_part_is_left_out() {
    assert_eq!(counts(&design(METRIC, BACK_TO_BACK)).0, 3);
    assert_eq!(counts(&design(METRIC, &BACK_TO_BACK.replace("260mm", "270mm"))).0, 4);
    assert_eq!(
        refusal(&format!("{BACK_TO_BACK}pin(west, housed), pin(east, housed)")),
        "severed: `upright` is cut in two by `west` and `east`"
    );
}

#[test]
fn found_housings_that_sever_a_part_are_both_named() {
    let text = "part upright: mdf_12 { length = 700mm, width = 200mm, along = z }
        part one: mdf_18 { length = 306mm, width = 200mm, at = (-300mm, 0mm, 250mm) }
        part two: mdf_18 { length = 306mm, width = 200mm, at = (6mm, 0mm, 250mm) }
        connector west = meeting(upright, one)
        connector east = meeting(upright, two)
        pin((west, east), housed)";
    assert_eq!(refusal(text), "severed: `upright` is cut in two by `west` and `east`");
}

#[test]
fn any_features_that_leave_no_wood_between_them_are_refused() {
    let board = |edits: &str| format!("part p: pine_44x94 {{ length = 400mm }}\n{edits}");
    let in_two = [
        // These two meet only along a line.
        board("lap(p.face, 100mm, 20mm), lap(p.underside, 120mm, 20mm)"),
        board("dado(p.near, 100mm, 20mm, 50mm), dado(p.far, 110mm, 20mm, 50mm)"),
        board("hole(p.face, (200mm, 47mm), 94mm)"),
        board("bevel(p.end, 70deg), dado(p.underside, 350mm, 10mm, 30mm)"),
    ];
    for text in in_two {
        assert_eq!(refusal(&text), "severed: `p` is cut in two", "{text}");
    }
    let shortened = board("rabbet((p.face, p.underside), end, 20mm, 22mm)");
    assert_eq!(refusal(&shortened), "severed: `p.end` is cut right off");

    let sound = [
        "rabbet((p.face, p.underside), end, 20mm, 15mm), rabbet((p.near, p.far), end, 20mm, 15mm)",
        "lap(p.face, 100mm, 20mm), lap(p.underside, 30mm, 20mm, from = near)",
        "lap(p.face, width = 400mm), dado(p.near, 100mm, 20mm, 50mm)",
        "hole(p.face, (200mm, 47mm), 80mm)",
    ];
    for edits in sound {
        design(METRIC, &board(edits));
    }
}

#[test]
fn a_joint_refuses_a_side_that_it_does_not_take() {
    let panels = "part a: mdf_12 { length = 800mm, width = 300mm }
        part b: mdf_12 { length = 150mm, width = 120mm }
        part p, q, r: pine_44x44 { length = 300mm }\n";
    let calls = [
        "corner(a.far, b.start)",
        "corner(a.end, b.near, fixing = screws)",
        "tee(a, b.far)",
        "tee(a.near, b.end)",
        "cross(a.near, b)",
        "cross(a, b.face)",
        "half_lap(a.far, b.end)",
        "three_way(p.end, q.near, r.end)",
    ];
    for call in calls {
        let said = refusal(&format!("{panels}connector c = {call}"));
        let joint = call.split('(').next().unwrap();
        assert!(
            said.starts_with(&format!("requirement: `{joint}`")) && !said.contains('\n'),
            "{said}"
        );
    }
    for joint in ["box_corner", "rabbet_corner", "box_tee", "housed", "box_cross"] {
        for sides in ["a.face, b.end", "a.end, b.underside"] {
            refusal(&format!("{panels}connector c = {joint}({sides})"));
        }
    }

    // An edge can butt against another, so that variant alone is still made.
    let butted =
        design(METRIC, &format!("{panels}connector c = tee(p, b.far, 0mm)\npin(c, a_through)"));
    assert_eq!(blanks(&butted, "b")[0].shape.size[1], Length::mm(76));
}

/// How far each hole of a part is from its near edge, in millimetres.
fn holes(design: &Design, name: &str) -> Vec<f64> {
    blanks(design, name)[0].shape.holes().map(|hole| hole.centre[1].to_mm()).collect()
}

#[test]
fn holes_change_sides_only_where_two_parts_must_be_a_pair() {
    let parts = "part west, east: mdf_18 { length = 700mm, width = 400mm }
        part ledge: mdf_18 { length = 500mm, width = 200mm }\n";
    let from_near = [50.0, 150.0];
    let from_far = [250.0, 350.0];
    let cases = [
        ("box_tee(east, ledge.end, 100mm, screws)", from_far),
        ("box_tee(east, ledge.end, 100mm, screws, east.underside)", from_near),
        // Measured from its other end, it is the same joint.
        ("box_tee(east.end, ledge.end, 582mm, screws)", from_far),
        // Upside down, its near edge is on the same side as the other's.
        ("box_tee(east.end, ledge.end, 100mm, screws)", from_near),
    ];
    for (call, expected) in cases {
        let alone = format!("{parts}connector e = {call}");
        assert_eq!(holes(&design(METRIC, &alone), "east"), from_near, "{call}");

        let first = "connector w = box_tee(west, ledge.start, 100mm, screws)";
        let both = design(METRIC, &format!("{alone}\n{first}"));
        assert_eq!([holes(&both, "west"), holes(&both, "east")], [from_near, expected], "{call}");
    }
}

#[test]
fn the_pieces_of_one_part_cannot_be_a_left_and_a_right() {
    let shelf_at = |height: &str| {
        format!(
            "part cheek: mdf_18 {{ length = 718mm, width = 400mm, count = 2 }}
            part ledge: mdf_18 {{ length = 500mm, width = 200mm }}
            for side in (ledge.start, ledge.end) {{
              connector c = box_tee(cheek, side, {height}, dowels)
            }}"
        )
    };
    let said = refusal(&shelf_at("100mm"));
    assert_eq!(said, "holes-miss: `cheek` needs a left and a right, to meet `ledge`");
    assert_eq!(holes(&design(METRIC, &shelf_at("350mm")), "cheek").len(), 2);
}
