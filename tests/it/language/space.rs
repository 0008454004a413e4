//! Choices, pins and ties.

use carpc::base::units::Money;
use carpc::language::elaborate::Narrowing;

use super::{Loaded, US, compiled, counts, cut_list, design, with_variant};

const FRAME: &str = "
    part top, right, bottom, left: pine_2x2 { length = 24in }
    connector a = corner(top.end, right.start)
    connector b = corner(right.end, bottom.start)
    connector c = corner(bottom.end, left.start)
    connector d = corner(left.end, top.start)
";

#[test]
fn pins_and_ties_narrow_the_space() {
    let count = |lines: &str| counts(&design(US, &format!("{FRAME}{lines}")));
    assert_eq!(count(""), (81, 13));
    assert_eq!(count("pin(a, mitered)").0, 27);
    assert_eq!(count("pin(a, mitered, b_through)").0, 54);
    assert_eq!(count("rule_out((a, b, c, d), mitered)"), (16, 3));
    assert_eq!(count("tie(a, c), tie(b, d)").0, 9);
    assert_eq!(count("tie(a, b), tie(c, d), tie(b, c)"), (3, 2));
    assert_eq!(count("tie(a, b), pin(b, mitered)").0, 9);
}

#[test]
fn as_drawn_is_the_first_variant_that_is_left() {
    let text = format!("{US}{FRAME}rule_out(a, a_through)");
    let narrowing = Narrowing { as_drawn: true, ..Narrowing::default() };
    let design = Loaded::new(text, &[], &narrowing).sound();
    assert_eq!(counts(&design), (1, 1));
    let expected = ["top 21in", "right 24in", "bottom 22 1/2in", "left 22 1/2in"];
    assert_eq!(cut_list(&design), expected.map(|row| format!("1 {row} x 1 1/2in")));
}

#[test]
fn variants_of_other_names_are_tied_in_order() {
    let text = "
        part p, q: pine_2x2 { length = 20in }
        connector a { variant long { }, variant short { shorten(p.end, 1in) } }
        connector b { variant whole { }, variant cut { shorten(q.end, 1in) } }
        tie(a, b)
    ";
    assert_eq!(design(US, text).decisions[0].options, [["long", "whole"], ["short", "cut"]]);
}

#[test]
fn designs_in_which_two_angles_clash_are_left_out() {
    let text = "
        part p: pine_2x2 { length = 20in }
        connector a { variant square { }, variant steep { miter(p.end, 45deg) } }
        connector b { variant square { }, variant slight { miter(p.end, 30deg) } }
    ";
    assert_eq!(counts(&design(US, text)), (3, 3));
}

#[test]
fn a_size_on_a_grid_is_chosen_to_save_a_board() {
    // Four of 23 5/8in, three kerfs and two margins fit in 8ft, and four of 23 3/4in do not.
    let text =
        "choice side = 24in..23 5/8in by -1/8in\npart p: pine_2x6 { length = side, count = 4 }";
    let design = design(US, text);
    assert_eq!(counts(&design), (4, 4));
    let cheapest = &compiled(&design).front[0];
    assert_eq!(cheapest.replay.cost.material, Money::cents(800));
    assert!(carpc::plan::print(&design, &cheapest.plan).contains("side = 23 5/8in"));
}

#[test]
fn a_joint_follows_the_material_that_is_chosen() {
    let text = format!(
        "{US}choice board = (pine_1x10, plywood_1_2)
        part side: board {{ length = 30in, width = 9in }}
        part top: pine_1x10 {{ length = 20in, width = 9in }}
        connector c = box_corner(side.end, top.start)"
    );
    // No saw of the garage tilts far enough to miter the thin plywood to the board.
    assert_eq!(counts(&design("", &text)).0, 5);
    assert_eq!(cut_list(&with_variant(&text, "board", "pine_1x10"))[1], "1 top 19 1/4in x 9in");
    assert_eq!(cut_list(&with_variant(&text, "board", "plywood_1_2"))[1], "1 top 19 17/32in x 9in");
    compiled(&design("", &text));
}

#[test]
fn an_option_is_named_by_its_value_in_any_unit() {
    let text =
        format!("{US}choice side = 11in..12in by 1/8in\npart p: pine_2x2 {{ length = 2 * side }}");
    assert_eq!(cut_list(&with_variant(&text, "side", "292.1mm")), ["1 p 23in x 1 1/2in"]);
    assert_eq!(counts(&design("", &format!("{text}\nrule_out(side, 1ft, 11.5in)"))).0, 7);
}

#[test]
fn an_option_that_cannot_be_made_is_left_out() {
    let text =
        "choice depth = 11in..12in by 1/8in\npart p: pine_1x12 { length = 20in, width = depth }";
    assert_eq!(counts(&design(US, text)), (3, 3));
}
