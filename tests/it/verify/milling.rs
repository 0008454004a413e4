//! Jointing, planing and gluing up.

use carpc::base::units::Time;
use insta::assert_snapshot;

use super::Case;

const SHOP: &str = "
    material elm { kind = lumber, rough = 26mm, thickness = 21mm }
    stock elm { length = 1000mm, width = 120mm, count = 3 }
    tool saw { kind = table_saw, kerf = 3mm }
    tool jointer {
      kind = jointer, max_width = 150mm, max_pass = 1mm
      setup_time = 60s, cut_time = 5s, feed_time = 10s, load_time = 10s
    }
    tool planer {
      kind = planer, max_width = 300mm, max_depth = 100mm, max_pass = 2mm
      setup_time = 60s, cut_time = 4s, feed_time = 8s, load_time = 6s, mark_time = 30s
    }";

fn rail() -> Case {
    Case::new(
        &format!("{SHOP}\npart rail: elm {{ length = 900mm, width = 100mm, thickness = 19mm }}"),
        "buy b1: elm 1000mm x 120mm at 0.00
         setup jointer
         joint b1: 2mm from underside
         joint b1: 1mm from near
         setup planer
         plane b1: face to 19mm
         setup saw { fence = 100mm }
         cut b1: face up, near to fence -> b1a, waste
         setup saw
         cut b1a: face up, mark 20mm from start, blade before -> waste, b1b
         cut b1b: face up, mark 900mm from start, blade beyond -> @rail, waste",
    )
}

fn panel() -> Case {
    Case::new(
        &format!("{SHOP}\npart top: elm {{ length = 900mm, width = 230mm, thickness = 19mm }}"),
        "buy b1, b2: elm 1000mm x 120mm at 0.00
         setup jointer
         joint b1 to b2: 2mm from underside
         joint b1, b2: 1mm from near
         joint b1, b2: 1mm from far
         setup planer
         plane b1, b2: face to 19mm
         glue b1, b2: far to near -> glue
         setup saw { fence = 230mm }
         cut glue: face up, near to fence -> plane, waste
         setup saw
         cut plane: face up, mark 20mm from start, blade before -> waste, joint
         cut joint: face up, mark 900mm from start, blade beyond -> @top, waste",
    )
}

#[test]
fn rough_lumber_is_milled_in_an_order_that_leaves_it_true() {
    let case = rail()
        .refuses("not-milled", &[("joint b1: 2mm from underside", "")])
        .refuses("not-milled", &[("2mm from underside", "2mm from face")])
        .refuses("not-milled", &[("2mm from underside", "0.5mm from underside")])
        .refuses("not-milled", &[("joint b1: 1mm from near", "")])
        .refuses("not-milled", &[("plane b1: face to 19mm", ""), ("2mm from", "7mm from")])
        .refuses("wrong-shape", &[("face to 19mm", "face to 20mm")])
        .refuses("nothing-there", &[("face to 19mm", "face to 25mm")])
        .refuses("bad-pose", &[("1mm from near", "1mm from start")])
        .refuses("wrong-tool", &[("setup planer", "")])
        .refuses("wrong-piece", &[("plane b1", "plane b1, b1")])
        .refuses("not-on-offer", &[(" x 120mm", "")]);
    assert_snapshot!(case.refusals);
}

#[test]
fn the_machines_have_limits() {
    let case = rail()
        .refuses("beyond-tool", &[("max_width = 150mm", "max_width = 110mm")])
        .refuses("beyond-tool", &[("max_width = 300mm", "max_width = 110mm")])
        .refuses("beyond-tool", &[("max_depth = 100mm", "max_depth = 20mm")])
        .refuses("beyond-tool", &[("max_pass = 2mm", "min_length = 1100mm")])
        .refuses("beyond-tool", &[("face to 19mm", "face to 2mm")]);
    assert_snapshot!(case.refusals);
}

#[test]
fn a_glue_up_has_true_joints_and_is_trimmed() {
    let uneven = ("plane b1, b2: face to 19mm", "plane b1: face to 19mm\nplane b2: face to 20mm");
    let case = panel()
        .takes(&[("width = 230mm", "width = 230mm, strips = 2")])
        .refuses("not-milled", &[("joint b1, b2: 1mm from far", "")])
        .refuses("bad-glue-up", &[uneven])
        .refuses("bad-glue-up", &[("glue b1, b2", "glue b1")])
        .refuses("bad-glue-up", &[("width = 230mm", "width = 230mm, glued = false")])
        .refuses("bad-glue-up", &[("width = 230mm", "width = 230mm, strips = 3")])
        .refuses("plan-syntax", &[("far to near", "far to face")])
        .refuses("unsound-wood", &[("count = 3", "count = 3, defect(400mm..410mm)")])
        .refuses("not-milled", &[("20mm from start", "0.5mm from start")]);
    assert_snapshot!(case.refusals);
}

#[test]
fn milling_and_gluing_take_time() {
    let replay = panel().replay();
    let times: Vec<Time> = replay.steps[1..8].iter().map(|work| work.time).collect();

    let face = 2 * (10 + 2 * (5 + 10));
    let edge = 2 * (10 + 5 + 10);
    let planing = 30 + 2 * (6 + 3 * (4 + 8));
    let gluing = 300 + 90 + 90;
    assert_eq!(times, [60, face, edge, edge, 60, planing, gluing].map(Time::seconds));
    assert_eq!(replay.purchased().count(), 2);
}
