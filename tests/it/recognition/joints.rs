//! Joints are opened, and the design as drawn is still the model.

use super::round_trips::{again, assert_same};
use super::*;

/// Imports a design's own model, which must have the same parts.
#[track_caller]
fn reopened(text: &str) -> Imported {
    let design = load(text);
    let imported = again(&design);
    assert_same(&design, &imported);
    imported
}

#[test]
fn butted_corners_and_tees_are_opened() {
    let imported = import(&bookcase());
    assert_eq!(imported.sizes(), ["4 of 18 x 280 x 564", "2 of 18 x 280 x 900"]);
    assert!(imported.has("length = 600mm").designs() >= 6);
}

#[test]
fn a_joint_that_can_be_made_only_one_way_stays_as_it_is_drawn() {
    let imported = import(&table());
    assert_eq!(imported.designs(), 1);
    assert!(!imported.text.contains("connector"));
}

#[test]
fn a_miter_a_lap_and_a_housing_are_each_the_variant_as_drawn() {
    let cases = [
        ("mitered", "length = 400mm, along = y"),
        ("lapped", "length = 400mm, along = y, at = (200mm, -100mm, 0mm)"),
        ("housed", "length = 400mm, along = y, at = (200mm, 30mm, 0mm)"),
    ];
    for (variant, fields) in cases {
        let imported = reopened(&format!(
            "use std.lumber.metric
             part rail: pine_44x44 {{ length = 600mm, along = x }}
             part stile: pine_44x44 {{ {fields} }}
             connector only = meeting(rail, stile)
             pin(only, {variant})"
        ));
        assert!(imported.has(&format!("meeting(rail, stile, drawn = {variant})")).designs() > 1);
    }
}

#[test]
fn three_members_share_the_corner_of_a_cube() {
    let imported = reopened(include_str!("../../../examples/cube.carp"));
    assert!(imported.has("meeting(post, ").designs() >= 3);
}
