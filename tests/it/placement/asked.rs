//! What `join` and the floor make of plain cases, what is found unasked, and what is refused.

use carpc::Compiler;
use carpc::base::geometry::Feature;
use carpc::base::units::Length;
use carpc::design::Design;
use carpc::optimize::judgement::Judge;
use itertools::Itertools;

use super::errors::{all_said, said};
use super::{YARD, compiled, design, quickly};

const APRONS: &str = "part leg: bar { length = 700mm, along = z }
part front: board { length = 500mm, across = z, at = (40mm, 0mm, 620mm) }
part side: board { length = 300mm, along = y, across = z, at = (0mm, 40mm, 620mm) }\n";

const SHELF: &str = "part post: bar { length = 700mm, along = z, at = (0mm, 0mm, 0mm) }
part shelf: ply { length = 500mm, width = 300mm, at = (0mm, 0mm, 200mm) }\n";

const BOTTOM: &str = "part side: board { length = 400mm, across = z }
part bottom: ply { length = 360mm, width = 300mm, at = (20mm, 14mm, 10mm) }\n";

const SPLAYED: &str =
    "part leg: board { length = 700mm, along = z, turn = (-20deg, 0deg, 0deg) }\n";

/// Each blank as drawn, with its size and the boxes of its features.
fn blanks(design: &Design) -> String {
    let mm = |size: [Length; 3]| size.map(Length::to_mm).iter().join(" ");
    let feature = |feature: &Feature| match feature {
        Feature::Working(it) => format!("{} {} to {}", feature.noun(), mm(it.low), mm(it.high)),
        Feature::Channel(it) => format!("{} {:?}", feature.noun(), it.span.map(Length::to_mm)),
        Feature::Hole(it) => format!("hole {}", mm(it.centre)),
    };
    let lines = design.parts.iter().enumerate().flat_map(|(part, named)| {
        design.blanks(part, &design.as_drawn()).unwrap().into_iter().map(move |blank| {
            let features =
                blank.shape.features.iter().map(|it| format!(", {}", feature(it))).join("");
            format!("{}: {}{features}", named.name, mm(blank.shape.size))
        })
    });
    design.inspect(&design.as_drawn()).unwrap();
    lines.collect_vec().join("\n")
}

#[test]
fn two_tenons_in_one_leg_stop_short_of_each_other() {
    insta::assert_snapshot!(blanks(&design(&format!("{APRONS}join(leg, (front, side), tenoned)"))), @"
    leg: 700 40 40, mortise 632 14.5 27 to 688 40 33, mortise 632 7 0 to 688 13 25.5
    front: 524 80 20, tenon 0 12 7 to 24 68 13
    side: 324 80 20, tenon 0 12 7 to 24 68 13
    ");
}

#[test]
fn of_two_unlike_tenons_only_the_one_that_loses_less_is_shortened() {
    let inset = APRONS.replace("(40mm, 0mm, 620mm)", "(40mm, 15mm, 620mm)");
    let made = blanks(&design(&format!("{inset}join(leg, (front, side), tenoned)")));
    assert!(made.contains("front: 524 ") && made.contains("side: 326 "), "{made}");
}

#[test]
fn tenons_as_thick_as_a_third_of_their_leg_are_set_over_to_be_longer() {
    let parts = "part leg: bar { length = 450mm, along = z }
        part a: bar { length = 400mm, at = (0mm, 0mm, 410mm) }
        part b: bar { length = 400mm, along = y, at = (0mm, 0mm, 410mm) }";
    let made = blanks(&design(&format!("{parts}\njoin(leg, (a, b), tenoned)")));
    assert!(made.contains("a: 379 40 40, tenon 0 6 8 to 19 18 32"), "{made}");
}

#[test]
fn a_rail_that_is_drawn_across_a_post_is_let_into_it_whole() {
    let parts = "part post: bar { length = 700mm, along = z }
        part rail: board { length = 500mm, across = z, at = (0mm, 0mm, 100mm) }";
    for joint in ["housed", "notched"] {
        let made = blanks(&design(&format!("{parts}\njoin(post, rail, {joint})")));
        assert_eq!(made, "post: 700 40 40, dado [100.0, 180.0]\nrail: 500 80 20");
    }
}

#[test]
fn a_pin_or_a_fix_asks_as_join_does() {
    let joined = blanks(&design(&format!("{APRONS}join(leg, front, tenoned)")));
    let pinned = format!("{APRONS}connector c = meeting(leg, front)\npin(c, tenoned)");
    assert_eq!(blanks(&design(&pinned)), joined);

    let text = format!("{YARD}{APRONS}");
    let front = Compiler::new(&text).fix("leg+front", "tenoned").compile().unwrap();
    let plan = front.recommended();
    assert!(plan.text().contains("mortise @leg"), "{}", plan.text());
    assert_eq!(Compiler::new(text).verify(&plan.text()), Ok(plan.cost()));
}

#[test]
fn the_first_variant_is_as_drawn_and_a_weaker_one_is_a_compromise() {
    let design = design(&format!("{APRONS}join(leg, front, tenoned, loose_tenon, pocket_screwed)"));
    let judge = Judge::new(&design);
    assert_eq!(design.decisions[0].options.concat(), ["tenoned", "loose_tenon", "pocket_screwed"]);
    assert_eq!([0, 1, 2].map(|option| judge.count(&[option])), [0, 0, 1]);
}

#[test]
fn a_meeting_may_say_which_variant_is_drawn() {
    let corner =
        "part a: bar { length = 600mm, along = x }\npart b: bar { length = 600mm, along = y }";
    let design = design(&format!("{corner}\nconnector c = meeting(a, b, drawn = lapped)"));
    assert_eq!(
        design.decisions[0].options.concat(),
        ["lapped", "a_through", "b_through", "mitered"]
    );
}

#[test]
fn pockets_are_in_the_hidden_face() {
    let side = |more: &str, parts: &str| {
        let design = design(&format!("{parts}join(leg, (front, side), pocket_screwed{more})"));
        let blank = design.blanks(1, &[0]).unwrap().remove(0);
        blank.shape.workings().map(|pocket| pocket.form.side().name()).join(" ")
    };
    // The front's face looks to the front.
    assert_eq!(side("", APRONS), "underside underside");
    assert_eq!(side("", &APRONS.replacen("across = z", "across = -z", 1)), "face face");
    assert_eq!(
        side("", &APRONS.replacen("across = z", "across = z, show = underside", 1)),
        "face face"
    );
    assert_eq!(side(", from = face", APRONS), "face face");
}

#[test]
fn a_panel_is_notched_round_a_post_or_cut_out_for_it() {
    let inside = SHELF.replace("(0mm, 0mm, 0mm)", "(100mm, 50mm, 0mm)");
    insta::assert_snapshot!([SHELF, &inside].map(|parts| blanks(&design(parts))).join("\n"), @"
    post: 700 40 40
    shelf: 500 300 18, notch 0 0 0 to 40 40 18
    post: 700 40 40
    shelf: 500 300 18, cut-out 100 50 0 to 140 90 18
    ");
}

#[test]
fn a_panel_that_is_drawn_part_way_in_gets_a_groove_that_stops_with_it() {
    insta::assert_snapshot!(blanks(&design(BOTTOM)), @"
    side: 400 80 20, stopped groove 20 10 0 to 380 28 6
    bottom: 360 300 18
    ");
}

#[test]
fn a_solid_panel_has_room_to_swell() {
    let solid = "material plank { kind = lumber, thickness = 8mm, width = 300mm }
        stock plank { length = 1m, price = 9 }\n";
    let design = design(&format!("{solid}{}", BOTTOM.replace("bottom: ply", "bottom: plank")));
    assert!(blanks(&design).ends_with("bottom: 360 297 8"), "{}", blanks(&design));
}

#[test]
fn a_shop_with_no_router_or_jigsaw_is_given_no_work_for_them() {
    let saw = "tool saw { kind = table_saw, kerf = 3mm }\n";
    assert_eq!(design(&format!("{saw}{BOTTOM}")).decisions[0].options.concat(), ["a_through"]);
    assert!(said(&format!("{saw}{SHELF}")).starts_with("warning[split]: `post` is sawn in two"));
}

#[test]
fn a_plan_that_took_a_split_as_drawn_still_verifies() {
    let text = format!("{YARD}{SHELF}");
    let front = Compiler::new(&text).fix("post+shelf", "b_through").compile().unwrap();
    let plan = front.recommended();
    let unsaid = plan.text().lines().filter(|line| !line.starts_with("choose")).join("\n");
    assert_eq!(Compiler::new(text).verify(&unsaid), Ok(plan.cost()));
}

#[test]
fn a_splayed_leg_is_cut_to_stand_flat() {
    let design = design(&format!("{SPLAYED}cut_to_floor(leg)\ncut_level(leg, 600mm)"));
    let [leg] = &design.placed(&[])[0].solids[..] else { panic!("in pieces") };
    let heights =
        leg.corners().map(|corner| (corner[2] / 1e4).round() as i64).sorted().collect_vec();
    assert_eq!(heights, [0, 0, 0, 0, 60_000, 60_000, 60_000, 60_000]);
    compiled(&design, &quickly());
}

#[test]
fn only_a_piece_that_stands_on_the_floor_is_warned_of_going_below_it() {
    let is_warned = |parts: &str| said(parts).contains("below-floor");
    assert!(is_warned(SPLAYED));
    assert!(!is_warned(&format!("{SPLAYED}cut_to_floor(leg)")));
    assert!(!is_warned("part leg: bar { length = 700mm, along = z, at = (0mm, 0mm, -700mm) }"));
    assert!(!is_warned(&format!(
        "{APRONS}part base: board {{ length = 90mm, at = (0mm, 0mm, -20mm) }}"
    )));
}

#[test]
fn features_that_are_written_out_are_part_of_the_drawing() {
    let cuts = "taper((leg.far, leg.underside), starts = 100mm, to = 25mm, foot = start)
        arc(front.near, 20mm, 30mm..470mm)
        groove(side.underside, 10mm, 6mm, 6mm)
        join(leg, (front, side), tenoned)";
    let design = design(&format!("{APRONS}{cuts}"));
    design.inspect(&design.as_drawn()).unwrap();
    compiled(&design, &quickly());
}

/// A rail with a tenon 20 mm long and of this size, in a leg with a mortise of 60 by 8 by 22 mm.
fn tenoned(size: &str, y: i32) -> String {
    format!(
        "part leg: bar {{ length = 700mm, along = z }}
part rail: board {{ length = 500mm, across = z, at = (20mm, {y}mm, 600mm) }}
mortise(leg.underside, 610mm, (60mm, 8mm), 22mm)
tenon(rail.start, 20mm, {size})"
    )
}

#[test]
fn a_tenon_must_fit_its_mortise() {
    assert!(design(&tenoned("(60mm, 8mm)", 10)).decisions.is_empty());
    insta::assert_snapshot!(all_said(&[
        &tenoned("(60mm, 10mm)", 10),
        &tenoned("(60mm, 6mm)", 10),
        &tenoned("(60mm, 8mm)", 8),
        "part leg: bar { length = 700mm }
part rail: board { length = 500mm }
connector c {
  variant butted { shorten(rail.start, 20mm) }
  variant tenoned { mortise(leg.face, 610mm, (60mm, 8mm), 15mm), tenon(rail.start, 20mm, (60mm, 8mm)) }
}",
    ]));
}

#[test]
fn a_screw_must_not_come_through() {
    let skin = "material skin { kind = sheet, thickness = 6mm }
stock skin { length = 1m, width = 1m, price = 9 }
part rail: board { length = 500mm, along = z }
part top: skin { length = 300mm, width = 300mm, at = (0mm, 0mm, 500mm) }\n";
    insta::assert_snapshot!(all_said(&[
        &format!("{skin}join(top, rail, pocket_screwed)"),
        &format!("{skin}pocket_hole(rail.face, end, 20mm)"),
        &format!(
            "{}connector c = pocket_joint(top, rail.end, top.face)",
            skin.replace(", along = z", "").replace(", at = (0mm, 0mm, 500mm)", "")
        ),
    ]));
}

#[test]
fn a_joint_that_cannot_be_made_says_why() {
    insta::assert_snapshot!(all_said(&[
        &format!("{APRONS}join(leg, front, mortise_and_tenon)"),
        &format!("{APRONS}join(leg, front)"),
        &format!("{APRONS}join(front, side, tenoned)"),
        &format!("{APRONS}join(leg, front, tenoned, depth = 38mm)"),
        &format!("{APRONS}join(leg, front, dovetailed)"),
        &format!("{APRONS}join(leg, front, doweled, count = 9)"),
        &format!("{APRONS}taper(leg.underside, to = 20mm)\njoin(leg, front, tenoned)"),
        &format!("{APRONS}cut_to_floor((front, leg))"),
        SPLAYED,
    ]));
}
