//! The order of assembly can be followed, and says where each part goes.

use itertools::Itertools;

use super::{Job, main, texts};

pub const STAND: &str = include_str!("stand.carp");
pub const CABINETS: &str = include_str!("cabinets.carp");
const US: &str = "use std.lumber.us\nuse std.sheets.us\nuse std.joints\n";

/// The assembly's headings, titles and sentences, one to a line.
fn assembly(design: &str) -> Vec<String> {
    let page = main(&Job::new(design));
    let Some((_, section)) = page.split_once("<section class=\"assembly\"") else {
        return Vec::new();
    };
    let section = section.replace("<strong>", "").replace("</strong>", "");
    let section = ["h3", "b", "p"].iter().fold(section, |text, tag| {
        text.replace(&format!("<{tag}>"), "<line>").replace(&format!("</{tag}>"), "</line>")
    });
    texts(&section.replace("<p class=\"caution\">", "<line>"), "<line", "</line>")
}

/// Fails unless each of `phrases` is in a later line than the one before it.
#[track_caller]
fn assert_in_order(lines: &[String], phrases: &[&str]) {
    let mut rest = lines.iter();
    for phrase in phrases {
        assert!(rest.any(|line| line.contains(phrase)), "no `{phrase}` in its turn: {lines:#?}");
    }
}

#[test]
fn tenons_both_ways_are_glued_up_as_two_frames_and_the_drawer_is_last() {
    insta::assert_snapshot!(assembly(STAND).join("\n"));
}

#[test]
fn a_panel_goes_in_before_its_frame_is_closed() {
    let lines = assembly(CABINETS);
    assert_in_order(&lines, &["Start with left", "deck[2]", "Fit back", "Fit right"]);
    assert_in_order(&lines, &["Start with stile[1]", "rail[2]", "Fit panel", "Fit stile[2]"]);
    assert_in_order(&lines, &["Place shelf", "Hang door", "No glue", "Set jars"]);
}

#[test]
fn equal_sub_assemblies_are_told_once_with_their_number() {
    let lines = assembly(CABINETS);
    let doors = lines.iter().filter(|line| line.contains("Fit panel")).count();
    assert_eq!(doors, 1, "{lines:#?}");
    assert_in_order(&lines, &["Make 3 in the same way", "Make 3", "Fit 2 × hinge", "Finish 3"]);

    let lines = assembly(&CABINETS.replace("width = 300mm", "width = 500mm"));
    assert!(
        lines.contains(&"Make 3 alike: cups.door, jars.door and spices.door".into()),
        "{lines:#?}"
    );
}

#[test]
fn the_hardware_of_the_steps_adds_up_to_the_shopping_list() {
    let design = format!(
        "{US}for y in (0in, 20in) {{ part rail: pine_2x4 {{ length = 40in, at = (0in, y, 0in) }} }}
         for i in 0..4 {{
           part slat: pine_1x4 {{ length = 23 1/2in, along = y, at = (1in + i * 8in, 0in, 1 1/2in) }}
         }}
         fasten(slat, rail, \"nail\", 3, glued = false)"
    );
    let lines = assembly(&design);
    assert_in_order(&lines, &["Stand rail[2]", "Set 5 × slat on the top faces of 2 × rail"]);
    assert!(
        lines.iter().any(|line| line.contains("16 1/2 in clear of the back of rail[1]")),
        "{lines:#?}"
    );

    let slats = lines.last().unwrap();
    assert!(slats.contains("1, 9, 17, 25 and 33 in from the left"), "{slats}");
    assert!(slats.ends_with("Use 30 × nail."), "{slats}");
    assert!(texts(&main(&Job::new(&design)), "<tr", "</tr>").contains(&"30 nail".into()));
}

#[test]
fn a_mirror_image_is_not_taken_for_a_copy() {
    let pair = |second: &str| {
        assembly(&format!(
            "{US}assembly end {{
               part post: pine_2x4 {{ length = 30in, along = z }}
               part arm: pine_1x4 {{ length = 12in, along = y, across = z, at = (1 1/2in, 0in, 20in) }}
             }}
             part left: end
             part right: {second}"
        ))
    };
    assert_eq!(
        pair("end { at = (40in, 0in, 0in), turn = (0deg, 0deg, 180deg) }")[0],
        "Make 2 alike: left and right"
    );
    assert_in_order(
        &pair("mirror(left, about = 20in)"),
        &["Make left", "right face", "Make right", "left face"],
    );
}

#[test]
fn a_divider_is_measured_from_the_side_that_its_shelf_is_buried_in() {
    let lines = assembly(&format!(
        "{US}for x in (0in, 29 1/4in) {{
           part side: pine_1x10 {{ length = 30in, along = z, at = (x, 0in, 0in) }}
         }}
         part shelf: pine_1x10 {{ length = 29in, at = (1/2in, 0in, 12in) }}
         part divider: pine_1x10 {{ length = 6in, along = z, at = (8 3/4in, 0in, 12 3/4in) }}
         join(side, shelf, housed)"
    ));
    assert_in_order(&lines, &["Set divider on the top face of shelf, 8 in from side[1]"]);
}

#[test]
fn parts_that_are_not_placed_go_where_their_connectors_say() {
    let lines = assembly(&format!(
        "{US}part left, right: pine_1x10 {{ length = 36in }}
         part top, shelf: pine_1x10 {{ length = 24in }}
         part back: birch_1_4 {{ length = 36in, width = 24in }}
         connector top_left = box_corner(left.end, top.start, fixing = dowels)
         connector top_right = box_corner(right.end, top.end, fixing = dowels)
         connector shelf_left = housed(left, shelf.start, at = 12in)
         connector shelf_right = housed(right, shelf.end, at = 12in)
         pin((top_left, top_right), a_through)
         pin((shelf_left, shelf_right), housed)"
    ));
    insta::assert_snapshot!(lines.join("\n"));
}

#[test]
fn joints_that_lock_each_other_are_closed_together() {
    let lines = assembly(&format!(
        "{US}for i in 1..4 {{ part side: pine_2x4 {{ length = 20in }} }}
         for i in 1..4 {{ connector bend = corner(side[i].end, side[i % 4 + 1].start, fixing = dowels) }}
         pin(bend, a_through)"
    ));
    assert!(lines.last().unwrap().contains("close them all together"), "{lines:#?}");
}

#[test]
fn each_step_of_a_placed_design_has_a_picture() {
    let page = main(&Job::new(CABINETS));
    let steps = page.split("<li class=\"step joining\"").skip(1).collect_vec();
    assert!(steps.len() > 4 && steps.iter().all(|step| step.contains("class=\"art\"")));
}

#[test]
fn a_cut_list_has_no_assembly() {
    assert!(assembly(&format!("{US}part rail, post: pine_2x4 {{ length = 30in }}")).is_empty());
}

#[test]
fn slats_on_different_rails_are_not_one_list() {
    let lines = assembly(&format!(
        "{US}for x in (0in, 40in) {{ for y in (0in, 20in) {{
           part rail: pine_2x4 {{ length = 40in, at = (x, y, 0in) }}
         }} }}
         for i in 0..7 {{
           part slat: pine_1x4 {{ length = 23 1/2in, along = y, at = (2in + i * 10in, 0in, 1 1/2in) }}
         }}"
    ));
    let slats = lines.iter().filter(|line| line.starts_with("Set 4 × slat")).collect_vec();
    assert_eq!(slats.len(), 2, "{lines:#?}");
    assert!(
        slats.iter().all(|line| line.contains("2, 12, 22 and 32 in from the left")),
        "{lines:#?}"
    );
    assert!(slats.iter().any(|line| line.contains("rail[2][1] and rail[2][2]")), "{lines:#?}");
}

#[test]
fn a_notched_shelf_goes_in_before_the_rails_above_it() {
    let lines = assembly(include_str!("../../../examples/workbench.carp"));
    assert!(lines.iter().all(|line| !line.contains("close them all together")), "{lines:#?}");
    assert_in_order(&lines, &["Set shelf", "Set top", "Set skin"]);
}
