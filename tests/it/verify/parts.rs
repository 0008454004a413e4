//! Shape, grain and sound wood.

use carpc::base::units::Length;
use insta::assert_snapshot;

use super::{Case, USING_BOTH};

#[test]
fn a_part_has_its_size_and_material() {
    let case = Case::new(
        "tool chop { kind = miter_saw, kerf = 3mm }
         part post: pine { length = 1998mm }",
        "buy b1: pine 2000mm at 6.00
         setup chop
         cut b1: face up, mark 1998mm from start, blade beyond -> @post, waste",
    )
    .takes(&[("mark 1998mm", "mark 1998.009mm")])
    .takes(&[(
        "1998mm from start, blade beyond -> @post, waste",
        "2mm from end, blade before -> waste, @post",
    )])
    .refuses("wrong-shape", &[("mark 1998mm", "mark 1998.011mm")])
    .refuses("wrong-shape", &[("beyond", "before")])
    .refuses("wrong-material", &[USING_BOTH, ("@post", "@lid")])
    .refuses("nothing-there", &[("waste", "b1a")])
    .refuses("nothing-there", &[("mark 1998mm", "mark 2000mm")])
    .refuses("nothing-there", &[("mark 1998mm from start", "mark -1mm from end")]);
    assert!(case.replay().stock[0].offcuts.is_empty());
    assert_snapshot!(case.refusals);
}

#[test]
fn a_compound_end_is_never_mirrored() {
    // The saw's bevel is atan(tan 20deg * cos 30deg), and the far edge is 100mm * tan 30deg short.
    let case = Case::new(
        "tool chop { kind = miter_saw, kerf = 3mm }
         part leg: pine { length = 600mm, miter = (0deg, 30deg), bevel = (0deg, 20deg) }",
        "buy b1: pine 2000mm at 6.00
         setup chop { miter = 30deg, bevel = -17.495241deg }
         cut b1: face up, far to fence, mark 542.265mm from start, blade beyond -> @leg, b1a",
    )
    .takes(&[("face up, far to fence", "underside up, near to fence")])
    .takes(&[("far to fence, mark 542.265mm from start", "near to fence, mark 542.265mm from end")])
    .refuses("wrong-shape", &[("miter = 30deg", "miter = -30deg"), ("542.265mm", "600mm")])
    .refuses("wrong-shape", &[("-17.495241deg", "-20deg")]);
    assert_snapshot!(case.refusals);
}

#[test]
fn a_slanted_kerf_takes_more_length() {
    let replay = Case::new(
        "tool chop { kind = miter_saw, kerf = 3mm }
         part brace: pine { length = 600mm, miter = (0deg, 60deg) }",
        "buy b1: pine 2000mm at 6.00
         setup chop { miter = -60deg }
         cut b1: face up, mark 600mm from start, blade beyond -> @brace, b1a",
    )
    .replay();
    // The long point is at the fence, the short one 173.205mm back, and the kerf takes 6mm.
    let (low, _) = replay.stock[0].offcuts[0].body.bounds();
    assert_eq!(Length::nearest(low[0]), Length(432_794_919));
    let line = replay.steps[2].kerfs[0].line().map(|end| end.map(|nm| (nm / 1e6).round()));
    assert_eq!(line, [[430.0, 0.0], [603.0, 100.0]]);
}

#[test]
fn square_lumber_may_roll() {
    let design = "tool chop { kind = miter_saw, kerf = 3mm }
         material post { kind = lumber, thickness = 40mm, width = 40mm }
         stock post { length = 2m, price = 4 }
         part leg: post { length = 600mm, bevel = (0deg, 45deg) }";
    let plan = "buy b1: post 2m at 4
         setup chop { miter = 45deg }
         cut b1: face up, mark 560mm from start, blade beyond -> @leg, waste";
    let turn = Case::new(design, plan).replay().stock[0].parts[0].turn;
    assert_eq!(turn.axis(2), 1);
}

#[test]
fn a_track_saw_is_marked_on_top() {
    Case::new(
        "tool saw { kind = track_saw, kerf = 3mm }
         part lid: ply { length = 600mm, width = 1000mm, bevel = (0deg, 45deg) }",
        "buy s1: ply 2m x 1m at 30
         setup saw { bevel = -45deg }
         cut s1: face up, mark 580mm from start, blade beyond -> @lid, waste",
    )
    .takes(&[("track_saw", "panel_saw"), ("580mm", "600mm")])
    .refuses("wrong-shape", &[("track_saw", "panel_saw")]);
}

#[test]
fn a_part_follows_the_grain_in_sound_wood() {
    let defect = |at: &str| format!("price = 30, defect{at}");
    let case = Case::new(
        "tool saw { kind = panel_saw, kerf = 3mm }
         part door: ply { length = 700mm, width = 400mm }",
        "buy s1: ply 2m x 1m at 30
         setup saw
         cut s1: face up, mark 700mm from start, blade beyond -> s1a, waste
         cut s1a: face up, mark 400mm from near, blade beyond -> @door, waste",
    )
    .takes(&[("length = 700mm, width = 400mm", "length = 400mm, width = 700mm, grain = false")])
    .takes(&[("price = 30", &defect("(0mm..700mm, 400mm..450mm)"))])
    .refuses("wrong-grain", &[("length = 700mm, width = 400mm", "length = 400mm, width = 700mm")])
    .refuses("unsound-wood", &[("price = 30", "price = 30, trim = 1mm")])
    .refuses("unsound-wood", &[("price = 30", &defect("(699mm..750mm, 399mm..450mm)"))]);
    assert_snapshot!(case.refusals);
}

#[test]
fn grain_runs_on() {
    let second = "cut s1c: face up, start to stop -> @right, waste";
    let case = Case::new(
        "tool saw { kind = panel_saw, kerf = 3mm }
         part left, middle, right: ply { length = 400mm, width = 1000mm }
         grain_run(left, middle, right)",
        "buy s1, s2: ply 2m x 1m at 30
         setup saw { stop = 400mm }
         cut s1: face up, start to stop -> @left, s1b
         cut s1b: face up, start to stop -> @middle, s1c
         cut s1c: face up, start to stop -> @right, waste",
    )
    .takes(&[("@right, waste", "@left, waste"), ("@left, s1b", "@right, s1b")])
    .refuses("wrong-grain", &[("@right, waste", "@middle, waste"), ("@middle, s1c", "@right, s1c")])
    .refuses("wrong-grain", &[(second, "cut s1c: face up, end to stop -> @right, waste")])
    .refuses("wrong-grain", &[(second, "cut s2: face up, start to stop -> @right, waste")]);
    assert_snapshot!(case.refusals);
}
