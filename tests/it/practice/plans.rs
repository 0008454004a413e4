//! What the search does under each rule, and with the rule lifted.

use carpc::base::units::{Length, Money};
use carpc::compile::Verified;
use carpc::design::{Design, ToolKind};
use carpc::language::elaborate::Narrowing;
use carpc::output::report;
use carpc::plan::{Made, Measure, Step};
use itertools::Itertools;

use super::{bent, front};
use crate::placement::{compiled, quickly};
use crate::random::load;

fn cheapest(text: &str) -> (Design, Verified) {
    let (design, mut plans) = front(text);
    (design, plans.swap_remove(0))
}

fn price(text: &str) -> String {
    cheapest(text).1.replay.cost.material.to_string()
}

fn parts(plan: &Verified) -> impl Iterator<Item = &Made> {
    plan.replay.stock.iter().flat_map(|bought| &bought.parts)
}

fn saws(design: &Design, plan: &Verified) -> Vec<ToolKind> {
    let cuts = plan.replay.steps.iter().filter(|work| !work.kerfs.is_empty());
    cuts.map(|work| design.tools[work.tool.unwrap()].kind).collect()
}

/// How far the nearest part is from the start and from the near edge, in millimetres.
fn least_margins(plan: &Verified) -> [f64; 2] {
    [0, 1].map(|axis| {
        parts(plan).map(|part| part.body.bounds().0[axis] / 1e6).fold(f64::MAX, f64::min)
    })
}

#[test]
fn a_board_is_squared_before_anything_is_measured_from_it() {
    let (design, plan) =
        cheapest("use std.lumber.us\npart leg: pine_2x4 { length = 20in, count = 2 }");
    insta::assert_snapshot!(report::cut_file(&design, &plan));
}

#[test]
fn parts_that_add_up_to_the_stated_length_do_not_get_that_board() {
    let halves = "part half: oak_1x4 { length = 23 15/16in, count = 2 }";
    let length = |before: &str| {
        let (_, plan) = cheapest(&format!("use std.lumber.us\n{before}\n{halves}"));
        plan.replay.stock.iter().map(|bought| bought.size[0]).sum::<Length>()
    };
    assert_eq!(length(""), Length::inches(72));
    assert_eq!(length("allow(factory_edges)"), Length::inches(48));
    assert_eq!(length("oak_1x4.stock.exact = true"), Length::inches(48));
}

#[test]
fn a_plan_that_only_a_shortcut_could_beat_is_not_called_the_least_possible() {
    let text = "use std.lumber.us\npart half: pine_1x2 { length = 23 15/16in, count = 2 }";
    let (design, _) = load(text, &Narrowing::default()).unwrap();
    let found = compiled(&design, &quickly());
    assert_eq!([found.material_bound, found.careful_bound], [220, 320].map(Money::cents));
    assert_eq!(found.front[0].replay.cost.material, found.careful_bound);
}

#[test]
fn stock_of_ones_own_is_exact_unless_it_says_not() {
    let margin = |field: &str| {
        let (_, plan) = cheapest(&format!(
            "material ash {{ kind = lumber, thickness = 20mm, width = 90mm }}
            stock ash {{ length = 2000mm, price = 9 {field} }}
            part rail: ash {{ length = 700mm }}"
        ));
        least_margins(&plan)[0]
    };
    assert_eq!([margin(""), margin(", exact = false")], [0.0, 10.0]);
}

#[test]
fn a_part_as_long_as_a_board_is_that_board_even_beside_other_parts() {
    let (design, plan) = cheapest(
        "use std.lumber.us
        part post: pine_2x4 { length = 8ft, count = 3 }
        part brace: pine_2x4 { length = 30in, count = 3 }",
    );
    let labels = plan.plan.steps.iter().filter(|step| matches!(step, Step::Label { .. }));
    assert_eq!((labels.count(), plan.replay.stock.len()), (3, 4));
    assert_eq!(bent(&design, &plan), [""; 0]);
}

#[test]
fn parts_as_wide_or_as_long_as_a_sheet_share_it() {
    let sheets = |parts: &str| {
        let (design, plan) = cheapest(&format!("use std.sheets.us\n{parts}"));
        assert_eq!(bent(&design, &plan), [""; 0]);
        plan.replay.stock.len()
    };
    assert_eq!(sheets("part shelf: mdf_3_4 { length = 48in, width = 11 1/2in, count = 8 }"), 1);
    let tall = "part side: birch_3_4 { length = 96in, width = 11in, count = 2 }
        part shelf: birch_3_4 { length = 30in, width = 11in, count = 6 }";
    assert_eq!(sheets(tall), 1);
}

#[test]
fn a_part_just_short_of_the_longest_board_bends_the_rule_alone_and_says_so() {
    let (design, plan) = cheapest(
        "use std.lumber.us
        part pole: pine_1x2 { length = 95 7/8in }
        part cleat: pine_1x2 { length = 20in }",
    );
    let start = |name| parts(&plan).find(|part| part.name == name).unwrap().body.bounds().0[0];
    assert_eq!(start("pole"), (Length::INCH / 16).to_nm());
    assert_eq!(start("cleat"), (Length::INCH * 3 / 8).to_nm());
    assert_eq!(bent(&design, &plan), ["unmeasured"]);
}

#[test]
fn stock_that_is_enough_only_to_its_last_inch_is_used_with_a_warning() {
    let (design, plan) = cheapest(
        "use std.lumber.us
        pine_1x2.stock.count = 0
        pine_1x2[4ft].count = 1
        part half: pine_1x2 { length = 23 15/16in, count = 2 }",
    );
    assert_eq!(bent(&design, &plan), ["factory-edge", "unmeasured"]);
}

#[test]
fn melamine_and_banded_edges_are_trimmed_and_plain_plywood_is_not() {
    let margins = |material: &str, fields: &str| {
        let part = format!("part door: {material} {{ length = 600mm, width = 400mm {fields} }}");
        least_margins(&cheapest(&format!("use std.sheets.metric\n{part}")).1)
    };
    assert_eq!(margins("plywood_18", ""), [0.0; 2]);
    assert_eq!(margins("plywood_18", ", banding = 1mm"), [10.0; 2]);
    assert_eq!(margins("melamine_18", ""), [10.0; 2]);
}

#[test]
fn a_rough_saw_saves_a_kerf_only_if_the_design_allows_it() {
    let sides = "use std.sheets.metric
        part side: birch_18 { length = 2000mm, width = 622mm, count = 2 }";
    assert_eq!(price(sides), "220.00");
    assert_eq!(price(&format!("{sides}\nallow(rough_cuts)")), "110.00");
}

#[test]
fn a_band_saw_makes_the_taper_that_nothing_else_can_and_no_other_cut() {
    let (design, plans) = front(
        "use std.lumber.us
        part leg: pine_4x4 { outline = ((0in, 0in), (28in, 0in), (28in, 2in), (0in, 3 1/2in)) }
        part block: pine_4x4 { length = 10in }",
    );
    for plan in plans {
        let rough = saws(&design, &plan).into_iter().filter(|saw| saw.is_rough());
        assert_eq!(rough.collect_vec(), [ToolKind::BandSaw]);
        assert_eq!(bent(&design, &plan), [""; 0]);
    }
}

#[test]
fn a_sheet_is_broken_down_oversize_and_its_equal_parts_ripped_at_one_fence() {
    let (design, plans) =
        front("use std.sheets.us\npart side: birch_3_4 { length = 80in, width = 20in, count = 2 }");
    let plan = plans.iter().min_by_key(|plan| plan.replay.cost.time).unwrap();
    insta::assert_snapshot!(report::cut_file(&design, plan));
}

#[test]
fn two_equal_cuts_get_a_stop_though_marking_is_quicker() {
    let marks = |line: &str| {
        let (_, plan) = cheapest(&format!(
            "tool chop {{ kind = miter_saw, kerf = 3mm, mark_time = 1s }}
            material ash {{ kind = lumber, thickness = 20mm, width = 90mm }}
            stock ash {{ length = 2000mm, price = 9 }}
            part long: ash {{ length = 500mm, count = 2 }}
            part short: ash {{ length = 300mm, count = 2 }}
            {line}"
        ));
        let is_marked =
            |step: &&Step| matches!(step, Step::Cut(cut) if cut.measure != Measure::Guided);
        plan.plan.steps.iter().filter(is_marked).count()
    };
    assert_eq!([marks(""), marks("allow(unmatched_cuts)")], [0, 2]);
}

#[test]
fn a_shop_with_only_a_table_saw_still_cuts_whole_sheets() {
    let (design, plan) = cheapest(
        "use std.sheets.us
        tool table { kind = table_saw, kerf = 1/8in, max_rip = 30in }
        part side: plywood_3_4 { length = 80in, width = 20in, count = 2 }",
    );
    assert_eq!(plan.replay.stock.len(), 1);
    assert_eq!(bent(&design, &plan), [""; 0]);
}

#[test]
fn a_misspelt_shortcut_is_pointed_out_and_a_part_may_be_called_allow() {
    let compile = |line: &str| {
        let text = format!("use std.lumber.us\npart allow: pine_1x2 {{ length = 9in }}\n{line}");
        carpc::Compiler::new(text).compile().map(drop).map_err(|error| error.to_string())
    };
    assert_eq!(compile("allow(rough_cuts, heavy_sheets)"), Ok(()));
    assert!(compile("allow(factory_edge)").unwrap_err().contains("did you mean `factory_edges`?"));
}
