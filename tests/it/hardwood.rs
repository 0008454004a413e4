//! Rough lumber and glue-ups, from the language to the plan.

use carpc::Compiler;
use carpc::base::diagnostic::{Diagnostic, render};
use carpc::base::units::{Length, Money};
use carpc::compile::{self, Verified};
use carpc::design::Design;
use carpc::language::elaborate::Narrowing;
use carpc::optimize::search::Options;
use carpc::output::{self, Subject, report};
use carpc::plan::{self, Bought};
use insta::assert_snapshot;
use itertools::Itertools;

use crate::placement::{compiled, quickly};
use crate::random::{designs, load};

fn design(text: &str) -> Design {
    let text = format!("use std.hardwood.us\nuse std.lumber.us\nuse std.sheets.us\n{text}");
    load(&text, &Narrowing::default()).unwrap_or_else(|error| panic!("{error}")).0
}

/// The recommended plan, which bends no rule of good practice.
fn planned(text: &str) -> (Design, Verified) {
    let design = design(text);
    let mut compiled = compiled(&design, &quickly());
    let plan = compiled.front.swap_remove(compiled.recommended());
    assert_eq!(plan.bent(&design), []);
    (design, plan)
}

fn glue_ups(plan: &Verified) -> Vec<&Bought> {
    plan.replay.stock.iter().filter(|bought| bought.is_glue_up()).collect()
}

#[test]
fn a_species_takes_the_thinnest_board_that_will_do() {
    let board = |thickness: &str| {
        let design = design(&format!(
            "part p: oak {{ length = 20in, width = 3in, thickness = {thickness} }}"
        ));
        design.materials[0].name.clone()
    };
    let boards = ["1/2in", "13/16in", "7/8in", "1 1/2in", "2in", "3 1/2in"].map(board);
    assert_eq!(boards, ["oak_4_4", "oak_4_4", "oak_5_4", "oak_8_4", "oak_12_4", "oak_8_4"]);
}

#[test]
fn a_small_table_is_roughed_out_milled_glued_and_sawn() {
    let (design, plan) = planned(
        "stock cherry_4_4 { length = 80in, width = 7in, defect(23in..26in) }
         stock cherry_8_4 { length = 30in, width = 4in }
         cherry_4_4.board_foot = none
         cherry_8_4.board_foot = none
         part top: cherry { length = 16in, width = 13in }
         part leg: cherry { length = 27in, width = 1 1/2in, thickness = 1 1/2in, count = 2 }
         part side: cherry { length = 13in, width = 3in, thickness = 1/2in, count = 2 }
         dado(top.underside, 2in, 1/2in, 1/4in)",
    );
    assert_snapshot!(report::cut_file(&design, &plan));
}

#[test]
fn the_report_words_each_step_and_names_each_billet() {
    let design = design(
        "part top: cherry { length = 20in, width = 12in, strips = 2 }
         part leg: cherry { length = 27in, width = 1 1/2in, thickness = 1 1/2in, count = 4 }",
    );
    let compiled = compiled(&design, &quickly());
    let subject = Subject { title: "table", design: &design, compiled: &compiled, picked: 0 };
    let html = output::html(subject).split_whitespace().join(" ");

    let wanted = [
        "bd ft of cherry_8_4",
        "r5: top",
        "Rough out r1",
        "Flatten the underside of r1–r6",
        "Straighten the far edge of r5 and r6",
        "Plane r1–r4 to 1 1/2 in thick",
        "Plane r1–r4 to 1 1/2 in wide",
        "r5 and r6 make g1",
        "27 × 1 1/2 × 1 1/2 in",
    ];
    assert_eq!(wanted.iter().filter(|words| !html.contains(**words)).collect_vec(), [&""; 0]);
}

#[test]
fn what_to_buy_is_the_volume_of_the_boards_and_the_largest_billet() {
    let (design, plan) = planned(
        "walnut_4_4.board_foot = 10
         walnut_4_4.widths = 6in
         walnut_4_4.lengths = 8ft
         part rail: walnut { length = 40in, width = 5in, count = 3 }",
    );
    let [order] = &report::rough_orders(&design, &plan.replay)[..] else { panic!("not one order") };

    assert_eq!(plan.replay.cost.material, Money::cents(8000));
    assert_eq!(
        order.line(&design),
        "8 bd ft of walnut_4_4, in boards at least 41in long and 5 1/4in wide; \
         10 bd ft allows for defects"
    );
}

#[test]
fn the_strips_of_a_panel_follow_the_boards_on_hand() {
    let (_, plan) = planned(
        "stock ash_4_4 { length = 33in, width = 7 1/2in }
         stock ash_4_4 { length = 32in, width = 5 1/4in }
         stock ash_4_4 { length = 35in, width = 4 3/8in }
         part top: ash { length = 30in, width = 16in }",
    );
    assert_eq!(plan.replay.cost.material, Money::ZERO);
    assert_eq!(glue_ups(&plan)[0].glued_from.len(), 3);
}

#[test]
fn parts_are_glued_up_when_the_wide_boards_run_out() {
    let (_, plan) = planned(
        "ash_4_4.board_foot = none
         stock ash_4_4 { length = 33in, width = 7 1/2in }
         stock ash_4_4 { length = 66in, width = 4in }
         part left, right: ash { length = 30in, width = 7in }",
    );
    assert_eq!(glue_ups(&plan).len(), 1);
}

#[test]
fn short_parts_are_milled_together_and_never_under_the_planers_least() {
    let (_, plan) = planned(
        "part button: maple { length = 2in, width = 1in, count = 6 }
         part knob: maple { length = 3in, width = 2in }",
    );
    let billets = plan.replay.stock.iter().flat_map(|bought| &bought.billets).collect_vec();
    assert_eq!(billets.len(), 2);
    assert!(billets.iter().all(|billet| billet.body.size()[0] >= Length::inches(12)));
}

#[test]
fn surfaced_lumber_is_glued_into_panels_legs_and_bench_tops() {
    let (_, plan) = planned(
        "part shelf: pine_1x6 { length = 30in, width = 15in, glued = true }
         part leg: pine_2x4 { length = 32in, thickness = 3in, glued = true }
         part top: pine_2x4 { length = 44in, width = 12in, thickness = 3in, glued = true }",
    );
    let pieces = glue_ups(&plan).into_iter().map(|it| (&*it.parts[0].name, it.glued_from.len()));
    assert_eq!(pieces.sorted().collect_vec(), [("leg", 2), ("shelf", 3), ("top", 8)]);
}

#[test]
fn a_panel_that_is_wider_than_long_keeps_its_ragged_ends_off_the_fence() {
    let (_, plan) = planned("part seat: ash { length = 15in, width = 22in, count = 2 }");
    assert_eq!(glue_ups(&plan).len(), 2);
}

#[test]
fn a_choice_weighs_a_glue_up_against_a_sheet() {
    let is_glued = |length: &str, count: u32| {
        let (_, plan) = planned(&format!(
            "choice wood = (poplar, birch_3_4)
             part shelf: wood {{ length = {length}, width = 11in, thickness = 3/4in, count = {count} }}"
        ));
        !glue_ups(&plan).is_empty()
    };
    assert!(!is_glued("40in", 6));
    assert!(is_glued("60in", 1));
}

#[test]
fn mistakes_are_refused_at_their_line() {
    let mistakes = [
        "part p: cherry { length = 20in }",
        "part p: cherry_4_4 { length = 20in, width = 3in, thickness = 1in }",
        "part p: pine_1x6 { length = 20in, width = 12in }",
        "part p: birch_3_4 { length = 20in, width = 3in, thickness = 1/2in }",
        "part p: cherry { length = 20in, width = 12in, glued = false }",
        "part p: cherry { length = 20in, width = 30in, strips = 2 }",
        "part p: cherry { length = 13ft, width = 3in }",
        "part p: cherry { length = 20in, width = 3in, thickness = 1/16in }",
        "part p: cherry { length = 20in, width = 12in, thickness = 12in }",
        "cherry.price = 9",
        "cherry_4_4.stock.count = 0",
        "stock cherry { length = 8ft, width = 6in }",
        "material elm { kind = lumber, rough = 1in, thickness = 1in }",
        "material elm { kind = lumber, thickness = 1in, from = pine_1x6 }",
        "tool saw { kind = table_saw, kerf = 3mm }\npart p: oak { length = 20in, width = 3in }",
        "part a: oak { length = 9in, width = 3in }\n\
         part b: oak { length = 9in, width = 3in, thickness = 1/2in }\ngrain_run(a, b)",
        "oak_4_4.board_foot = none\nstock oak_4_4 { length = 40in, width = 4in }\n\
         part p: oak { length = 20in, width = 3in, count = 2 }",
    ];

    let mut refusals = mistakes.iter().map(|mistake| {
        let text = format!("use std.hardwood.us\nuse std.lumber.us\nuse std.sheets.us\n{mistake}");
        Compiler::new(text).compile().map(drop).expect_err(mistake).to_string()
    });
    assert_snapshot!(refusals.join("\n"));
}

/// An error says what is wrong with a plan of the design, or why there is none.
fn examine(text: &str) -> Result<(), String> {
    let (design, sources) = load(text, &Narrowing::default())?;
    let shown = |diagnostic: &Diagnostic| render(diagnostic, &sources, false);
    let options = Options { effort: 0.01, ..Options::default() };
    let compiled = compile::run(&design, &options, &()).map_err(|errors| shown(&errors[0]))?;
    if let Some(dropped) = compiled.dropped.first() {
        return Err(shown(dropped));
    }

    for verified in &compiled.front {
        let printed = plan::print(&design, &verified.plan);
        let parsed = plan::parse(&printed, sources.clone().add("plan.cut", printed.as_str()));
        if !parsed.is_ok_and(|(parsed, _)| parsed == verified.plan) {
            return Err(format!("the plan reads back as another\n{printed}"));
        }
    }

    let subject = Subject { title: "job", design: &design, compiled: &compiled, picked: 0 };
    assert!(output::html(subject).contains("Planer") || text.contains(": deal"), "{text}");
    Ok(())
}

fn examine_all(seeds: std::ops::Range<u64>) {
    let faults = seeds.filter_map(|seed| {
        let text = designs::milled(seed);
        examine(&text).err().map(|fault| format!("seed {seed}:\n{text}\n{fault}"))
    });
    let faults = faults.collect_vec();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn random_milled_designs_get_plans_that_verify_and_read_back() {
    examine_all(0..40);
}

#[test]
#[ignore = "takes minutes; run it with --release"]
fn many_more_milled_designs() {
    examine_all(40..400);
}
