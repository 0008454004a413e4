//! What each tool can do.

use insta::assert_snapshot;

use super::{Case, USING_BOTH};

/// The change that gives the saw one more field.
macro_rules! with {
    ($field:literal) => {
        ("kerf = 3mm", concat!("kerf = 3mm, ", $field))
    };
}

fn crosscut() -> Case {
    Case::new(
        "tool saw { kind = miter_saw, kerf = 3mm }
         part rail: pine { length = 1200mm }",
        "buy b1: pine 2000mm at 6.00
         setup saw { stop = 1200mm }
         cut b1: face up, start to stop -> @rail, waste",
    )
}

const MARKED: [(&str, &str); 2] =
    [(" { stop = 1200mm }", ""), ("start to stop", "mark 1200mm from start, blade beyond")];

#[test]
fn a_tool_is_in_the_shop_and_set_up() {
    let case = crosscut()
        .refuses("wrong-tool", &[("setup saw", "setup sow")])
        .refuses("wrong-tool", &[("width = 100mm", "width = 100mm, tools = band_saw")])
        .refuses("wrong-tool", &[("miter_saw", "track_saw")])
        .refuses("wrong-tool", &[("miter_saw", "panel_saw")])
        .refuses("wrong-tool", &[MARKED[0], MARKED[1], ("miter_saw", "drill")])
        .refuses("wrong-tool", &[("stop = ", "fence = "), ("to stop", "to fence")])
        .refuses("wrong-tool", &[("1200mm }", "1200mm, depth = 5mm }")])
        .refuses("wrong-tool", &[("1200mm }", "1200mm, bit = 5mm }")])
        .refuses("wrong-tool", &[("start to stop", "near to stop")])
        .refuses("wrong-setup", &[("setup saw { stop = 1200mm }", "")])
        .refuses("wrong-setup", &[MARKED[0]])
        .refuses("wrong-setup", &[("stop = 1200mm", "stop = -1mm")])
        .refuses(
            "wrong-setup",
            &[("miter_saw", "table_saw"), ("1200mm }", "1200mm, depth = 5mm }")],
        );
    assert_snapshot!(case.refusals);
}

#[test]
fn a_crosscut_is_within_the_limits() {
    let [miter, bevel] =
        [("1200mm }", "1200mm, miter = -46deg }"), ("1200mm }", "1200mm, bevel = 46deg }")];
    let band_saw = ("miter_saw", "band_saw");
    let case = crosscut()
        .takes(&[with!(
            "max_stop = 1200mm, max_width = 100mm, max_depth = 40mm, min_hold = 1200mm"
        )])
        .takes(&[MARKED[0], MARKED[1], band_saw, with!("max_rip = 797mm")])
        .refuses("beyond-tool", &[with!("max_stop = 1199mm")])
        .refuses("beyond-tool", &[with!("max_width = 99mm")])
        .refuses("beyond-tool", &[with!("max_width = 140mm"), miter])
        .refuses("beyond-tool", &[with!("max_depth = 39mm")])
        .refuses("beyond-tool", &[with!("max_depth = 56mm"), bevel])
        .refuses("beyond-tool", &[with!("min_hold = 1201mm")])
        .refuses("beyond-tool", &[with!("min_hold = 1201mm"), ("miter_saw", "table_saw")])
        .refuses("beyond-tool", &[with!("max_miter = (45deg, 60deg)"), miter])
        .refuses("beyond-tool", &[with!("max_bevel = (60deg, 45deg)"), bevel])
        .refuses("beyond-tool", &[("1200mm }", "1200mm, miter = 90deg }")])
        .refuses("beyond-tool", &[MARKED[0], MARKED[1], band_saw, with!("max_rip = 796mm")]);
    assert_snapshot!(case.refusals);
}

#[test]
fn a_rip_is_within_the_limits() {
    let case = Case::new(
        "tool saw { kind = table_saw, kerf = 3mm }
         part strip: ply { length = 2000mm, width = 300mm }",
        "buy s1: ply 2m x 1m at 30
         setup saw { fence = 300mm }
         cut s1: face up, near to fence -> @strip, waste",
    )
    .takes(&[with!("max_width = 1mm, min_rip = 300mm, max_rip = 300mm, max_panel = 1m")])
    .refuses("beyond-tool", &[with!("min_rip = 301mm")])
    .refuses("beyond-tool", &[with!("max_rip = 299mm")])
    .refuses("beyond-tool", &[with!("max_panel = 999mm")])
    .refuses("beyond-tool", &[with!("min_hold = 2001mm")])
    .refuses("wrong-setup", &[("fence = 300mm", "fence = 300mm, bevel = -1deg")])
    .refuses("bad-pose", &[("near to fence", "start to fence")])
    .refuses("wrong-setup", &[("fence = 300mm", "fence = 300mm, miter = 1deg")])
    .refuses("wrong-setup", &[("near to fence", "mark 300mm from near, blade beyond")]);
    assert_snapshot!(case.refusals);
}

#[test]
fn a_table_saw_is_seen_from_the_front() {
    let crosscut = [("fence = ", "stop = "), ("near to fence", "near to stop")];
    let right_tilt = ("(45deg, 0deg)", "(0deg, 45deg)");
    Case::new(
        "tool saw { kind = table_saw, kerf = 3mm, max_bevel = (45deg, 0deg) }
         part strip: ply { length = 2000mm, width = 320mm }
         bevel(strip.far, 45deg)",
        "buy s1: ply 2m x 1m at 30
         setup saw { fence = 300mm, bevel = 45deg }
         cut s1: face up, near to fence -> @strip, waste",
    )
    .takes(&[right_tilt])
    .takes(&crosscut)
    .refuses("beyond-tool", &[crosscut[0], crosscut[1], right_tilt]);
}

#[test]
fn a_stub_of_an_edge_does_not_steady_a_piece() {
    Case::new(
        "tool track { kind = track_saw, kerf = 3mm }
         tool saw { kind = table_saw, kerf = 3mm, min_hold = 50mm }
         part lid: ply { length = 2000mm, width = 1000mm }",
        "buy s1, s2: ply 2m x 1m at 30
         label s1 -> @lid
         setup track { miter = 45deg }
         cut s2: face up, mark 50mm from start along far, blade beyond -> s2a, waste
         setup saw
         cut s2a: face up, far to fence, mark 20mm from start, blade beyond -> waste, waste",
    )
    .takes(&[("mark 50mm", "mark 49mm"), ("face up, far to", "underside up, near to")])
    .refuses("bad-pose", &[("mark 50mm", "mark 49mm")]);
}

#[test]
fn each_piece_of_a_stack_bears_the_next() {
    let knife_edged = ("miter = 1deg", "bevel = -60deg");
    Case::new(
        "tool band { kind = band_saw, kerf = 1mm }
         tool saw { kind = miter_saw, kerf = 3mm, stack = 2 }
         part post: pine { length = 2000mm }",
        "buy b1, b2, b3: pine 2m at 6
         label b1 -> @post
         setup band { miter = 1deg }
         cut b2: face up, mark 60mm from far, blade beyond -> b4, waste
         setup saw
         cut b3 beside b4: face up, mark 1m from start, blade beyond -> waste, waste; waste, waste",
    )
    .refuses("bad-stack", &[("b3 beside b4", "b4 beside b3")])
    .takes(&[knife_edged, ("b3 beside b4", "b4 on b3")])
    .refuses("bad-stack", &[knife_edged, ("b3 beside b4", "b3 on b4")]);
}

#[test]
fn a_piece_lies_steadily() {
    let first = |setup: &str, cut: &str| {
        format!("setup saw {{ {setup} }}\ncut b1: {cut}, blade beyond -> b2, waste\nsetup saw")
    };
    let pointed = first("miter = 45deg", "face up, mark 1500mm from start");
    let knife_edged = first("bevel = 60deg", "face up, mark 20mm from near");
    let table_saw = ("miter_saw", "table_saw");
    let second = ("cut b1: face up, start to stop", "cut b2: face up, start to stop");
    let case = crosscut()
        .takes(&[("face up", "near up")])
        .refuses("bad-pose", &[("face up", "end up")])
        .refuses("bad-pose", &[("face up, start", "start up, face")])
        .refuses(
            "bad-pose",
            &[MARKED[0], MARKED[1], ("miter_saw", "jigsaw"), ("face up", "near up")],
        )
        .refuses(
            "bad-pose",
            &[USING_BOTH, ("pine 2000mm at 6.00", "ply 2m x 1m at 30"), ("face up", "near up")],
        )
        .refuses(
            "bad-pose",
            &[table_saw, second, ("face up, start", "face up, far"), ("setup saw", &pointed)],
        )
        .refuses(
            "bad-pose",
            &[table_saw, second, ("face up, start", "near up, start"), ("setup saw", &knife_edged)],
        );
    assert_snapshot!(case.refusals);
}

#[test]
fn a_stack_is_cut_alike() {
    let beside = ("b1 on b2", "b1 beside b2");
    let case = Case::new(
        "tool saw { kind = miter_saw, kerf = 3mm, stack = 2 }
         part rail: pine { length = 1200mm, count = 2 }",
        "buy b1, b2: pine 2000mm at 6.00
         setup saw { stop = 1200mm }
         cut b1 on b2: face up, start to stop -> @rail#1, waste; @rail#2, waste",
    )
    .takes(&[with!("max_depth = 80mm, max_width = 100mm")])
    .takes(&[with!("max_depth = 40mm, max_width = 200mm"), beside])
    .refuses("bad-stack", &[("stack = 2", "stack = 1")])
    .refuses(
        "bad-stack",
        &[USING_BOTH, ("on b2", "on s1"), ("setup", "buy s1: ply 2m x 1m at 30\nsetup")],
    )
    .refuses("bad-stack", &[("1200mm }", "1200mm, bevel = 5deg }")])
    .refuses("bad-stack", &[("1200mm }", "1200mm, miter = 5deg }"), beside])
    .refuses("bad-stack", &[("miter_saw", "table_saw"), beside])
    .refuses("wrong-piece", &[("on b2", "on b1")])
    .refuses("beyond-tool", &[with!("max_depth = 79mm")])
    .refuses("beyond-tool", &[with!("max_width = 199mm"), beside]);
    assert_snapshot!(case.refusals);
}
