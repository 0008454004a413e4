//! Plans that only just fit, and the refusals beside them.

use carpc::base::units::Money;
use carpc::optimize::space::codes::{NO_LAYOUT, PART_TOO_BIG};

use super::{compiled, for_material};

const SAW: &str = "tool saw { kind = track_saw, kerf = 2mm }\n";
const ASH: &str = "material ash { kind = lumber, thickness = 20mm, width = 120mm }\n";
const PLY: &str = "material ply { kind = sheet, thickness = 20mm, grain = true }\n";

/// The least material found, and the bound on it, in whole units.
fn least_and_bound(text: &str) -> [i64; 2] {
    let found = compiled(&format!("{SAW}{ASH}{PLY}{text}"), &for_material(1.0)).unwrap();
    [found.front[0].replay.cost.material, found.material_bound].map(|it| it.0 / Money::ONE.0)
}

fn refusal(text: &str) -> carpc::base::diagnostic::Diagnostic {
    compiled(&format!("{SAW}{ASH}{PLY}{text}"), &for_material(1.0)).unwrap_err()
}

#[test]
fn a_part_is_ripped_from_beside_a_knot() {
    let knotty =
        "stock ash { length = 1500mm, price = 1, count = 1, defect(700mm..740mm, 95mm..120mm) }\n";
    let clear = "stock ash { length = 1500mm, price = 7 }\n";
    let stile = |width| format!("part stile: ash {{ length = 1400mm, width = {width}mm }}");

    assert_eq!(least_and_bound(&format!("{knotty}{}", stile(95))), [1, 1]);
    assert_eq!(least_and_bound(&format!("{knotty}{clear}{}", stile(95))), [1, 1]);
    assert_eq!(least_and_bound(&format!("{knotty}{clear}{}", stile(96))), [7, 7]);
    assert_eq!(refusal(&format!("{knotty}{}", stile(96))).code, &PART_TOO_BIG);
}

#[test]
fn a_miter_takes_off_a_damaged_corner() {
    let design = |reach| {
        format!(
            "stock ash {{ length = 800mm, price = 1, defect(0mm..{reach}mm, 0mm..50mm), count = 1 }}
             part brace: ash {{ length = 800mm, miter = (0deg, 45deg) }}"
        )
    };
    assert_eq!(least_and_bound(&design(69)), [1, 1]);
    assert_eq!(refusal(&design(71)).code, &PART_TOO_BIG);
}

#[test]
fn a_flaw_lies_between_a_gable_and_its_neighbour() {
    let text = "
        stock ply { length = 1002mm, width = 500mm, price = 1, count = 1, defect(480mm..500mm, 0mm..20mm), defect(490mm..510mm, 480mm..500mm) }
        stock ply { length = 2000mm, width = 1000mm, price = 9 }
        part left, right: ply { outline = ((0mm, 0mm), (300mm, 0mm), (500mm, 250mm), (300mm, 500mm), (0mm, 500mm)) }";
    assert_eq!(least_and_bound(text), [1, 1]);
}

#[test]
fn a_sheet_part_that_may_turn_is_told_of_the_defect_and_not_of_the_grain() {
    let text = "
        stock ply { length = 900mm, width = 400mm, price = 1, count = 1, defect(440mm..460mm) }
        part back: ply { length = 300mm, width = 800mm, grain = false }";
    assert_eq!(refusal(text).message, "`back` does not fit between the defects of any ply");
}

#[test]
fn a_grain_run_nests_its_miters_and_its_bevels() {
    // Each join overlaps by the width or the thickness, less 2.83 for the kerf.
    for (ends, needed) in [("miter = (45deg, -45deg)", 966), ("bevel = (45deg, -45deg)", 1166)] {
        let design = |length| {
            format!(
                "stock ash {{ length = {length}mm, price = 1 }}
                 part a, b, c: ash {{ length = 400mm, {ends} }}
                 grain_run(a, b, c)"
            )
        };
        assert_eq!(least_and_bound(&design(needed)), [1, 1]);
        assert!(refusal(&design(needed - 1)).message.contains("run from `a`"));
        assert_eq!(refusal(&design(needed - 150)).code, &PART_TOO_BIG);
    }
}

#[test]
fn another_part_nests_with_the_end_of_a_grain_run() {
    let text = "
        stock ash { length = 966mm, price = 1, count = 1 }
        part a, b, c: ash { length = 400mm, miter = (45deg, -45deg) }
        grain_run(a, b)";
    assert_eq!(least_and_bound(text), [1, 1]);
}

#[test]
fn a_run_that_may_fit_is_not_said_to_be_too_big() {
    let text = "
        stock ash { length = 603mm, price = 1, count = 1, defect(300mm..303mm) }
        part a, b: ash { length = 300mm }
        grain_run(a, b)";
    assert_eq!(refusal(text).code, &NO_LAYOUT);
}

#[test]
fn one_bevelled_rip_makes_cleats_of_any_lengths() {
    // Two of 68 take 136, less the thickness, and 2.83 for the kerf.
    let cleat = |name, length, count| {
        format!(
            "part {name}: ash {{ length = {length}mm, width = 68mm, edge_bevel = (0deg, 45deg), count = {count} }}\n"
        )
    };
    let board = "stock ash { length = 1000mm, price = 1 }\n";

    assert_eq!(least_and_bound(&format!("{board}{}", cleat("pair", 900, 2))), [1, 1]);
    assert_eq!(least_and_bound(&format!("{board}{}", cleat("pairs", 900, 40))), [20, 20]);
    let unlike = format!("{board}{}{}", cleat("wall", 1000, 1), cleat("cabinet", 330, 3));
    assert_eq!(least_and_bound(&unlike), [1, 1]);
}

#[test]
fn wide_panels_nest_their_bevels_where_that_saves_a_sheet() {
    let design = |count| {
        format!(
            "stock ply {{ length = 1000mm, width = 1200mm, price = 1 }}
             part side: ply {{ length = 1000mm, width = 608mm, edge_bevel = (0deg, 45deg), count = {count} }}"
        )
    };
    assert_eq!(least_and_bound(&design(2)), [1, 1]);
    assert_eq!(least_and_bound(&design(60)), [30, 30]);
}
