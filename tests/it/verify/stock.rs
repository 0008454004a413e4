//! Buying, naming and choosing.

use insta::assert_snapshot;

use super::{Case, USING_BOTH};

fn two_rails() -> Case {
    Case::new(
        "tool chop { kind = miter_saw, kerf = 3mm }
         part rail: pine { length = 600mm, count = 2 }",
        "buy b1: pine 2000mm at 6.00
         setup chop { stop = 600mm }
         cut b1: face up, far to fence, start to stop -> @rail#1, b1a
         cut b1a: face up, far to fence, start to stop -> @rail#2, b1b",
    )
}

#[test]
fn stock_is_on_offer() {
    let case = two_rails()
        .takes(&[("2000mm at 6.00", "2m at 6")])
        .refuses("not-on-offer", &[("b1: pine", "b1: pyne")])
        .refuses("not-on-offer", &[("2000mm at", "2400mm at")])
        .refuses("not-on-offer", &[USING_BOTH, ("b1: pine", "b1: ply")])
        .refuses("not-on-offer", &[("buy b1", "buy b1, b2"), ("price = 6", "price = 6, count = 1")])
        .refuses("wrong-price", &[("at 6.00", "at 5.99")]);
    assert_snapshot!(case.refusals);
}

#[test]
fn offers_that_differ_are_told_apart() {
    let trimmed = ("stock ply", "stock pine { length = 2000mm, price = 6, trim = 5mm }\nstock ply");
    let same = ("price = 6 }", "price = 6, count = 1 }\nstock pine { length = 2m, price = 6 }");
    let case = two_rails()
        .takes(&[same, ("buy b1", "buy b2, b1")])
        .takes(&[trimmed, ("at 6.00", "at 6.00 offer 1")])
        .refuses("not-on-offer", &[trimmed])
        .refuses("not-on-offer", &[trimmed, ("at 6.00", "at 6.00 offer 3")])
        .refuses("unsound-wood", &[trimmed, ("at 6.00", "at 6.00 offer 2")]);
    assert_snapshot!(case.refusals);
}

#[test]
fn a_piece_is_named_once_and_used_once() {
    let case = two_rails()
        .refuses("wrong-piece", &[("cut b1a", "cut b9")])
        .refuses("wrong-piece", &[("cut b1a", "cut b1")])
        .refuses("wrong-piece", &[("cut b1a", "cut @rail#1")])
        .refuses("wrong-piece", &[("b1b", "b1")])
        .refuses("wrong-piece", &[("buy b1", "buy b1, b1")])
        .refuses("wrong-piece", &[("b1b", "b1b\nlabel b1b -> b1c")]);
    assert_snapshot!(case.refusals);
}

#[test]
fn each_part_is_made_once() {
    let case = two_rails()
        .refuses("missing-part", &[("@rail#2", "spare")])
        .refuses("extra-part", &[("@rail#2", "@rail#1")])
        .refuses("extra-part", &[("@rail#2", "@rail#3")])
        .refuses("extra-part", &[("@rail#2", "@rail")])
        .refuses("extra-part", &[("@rail#2", "@rali#2")]);
    assert_snapshot!(case.refusals);
}

#[test]
fn choices_and_params_say_which_design_is_made() {
    let case = Case::new(
        "tool chop { kind = miter_saw, kerf = 3mm }
         param span = 500mm
         part rail: pine { length = span }
         connector left { variant long {}, variant short { shorten(rail.start, 50mm) } }
         connector right { variant long {}, variant short { shorten(rail.end, 50mm) } }
         tie(left, right)",
        "set span = 700mm
         choose left = short
         choose right = short
         buy b1: pine 2000mm at 6.00
         setup chop { stop = 600mm }
         cut b1: face up, far to fence, start to stop -> @rail, b1a",
    )
    .takes(&[("choose left = short", "")])
    .takes(&[("choose left = short\nchoose right = short", ""), ("700mm", "600mm")])
    .refuses("bad-choice", &[("choose left", "choose lfet")])
    .refuses("bad-choice", &[("left = short", "left = mitered")])
    .refuses("bad-choice", &[("left = short", "left = long")])
    .refuses("wrong-shape", &[("set span = 700mm", "")])
    .refuses("unknown-name", &[("set span", "set spam")])
    .refuses("missing-unit", &[("700mm", "700")]);
    assert_snapshot!(case.refusals);
}
