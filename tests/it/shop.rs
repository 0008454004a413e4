//! Ripping, banding and defects, with figures that woodworkers would check by hand.

use carpc::base::geometry::Point;
use carpc::base::units::Length;
use carpc::compile::Verified;
use carpc::language::elaborate::Narrowing;
use carpc::plan::Made;
use itertools::Itertools;

use crate::placement::{compiled, quickly};
use crate::random::load;

fn front(text: &str) -> Vec<Verified> {
    let (design, _) = load(text, &Narrowing::default()).unwrap_or_else(|error| panic!("{error}"));
    compiled(&design, &quickly()).front
}

fn parts(plan: &Verified) -> Vec<&Made> {
    plan.replay.stock.iter().flat_map(|bought| &bought.parts).collect()
}

/// The low and high corners of a part in its stock, in millimetres.
fn place(part: &Made) -> [Point; 2] {
    <[Point; 2]>::from(part.body.bounds()).map(|corner| corner.map(|at| (at / 1e3).round() / 1e3))
}

#[test]
fn a_4in_part_from_a_1x6_is_one_crosscut_and_one_rip_once_the_end_is_squared() {
    for plan in front("use std.lumber.us\npart rail: pine_1x6 { length = 30in, width = 4in }") {
        let kerfs = plan.replay.steps.iter().flat_map(|work| &work.kerfs);
        let square_to = kerfs.map(|kerf| kerf.plane.normal.map(|it| it.abs() as u8)).sorted();
        assert_eq!(square_to.collect_vec(), [[0, 1, 0], [1, 0, 0], [1, 0, 0]]);
        assert_eq!(parts(&plan)[0].size[..2], [30, 4].map(Length::inches));
    }
}

#[test]
fn five_strips_of_97mm_end_at_97_197_297_397_and_497() {
    let strips = front(
        "tool saw { kind = panel_saw, kerf = 3mm }
        material ply { kind = sheet, thickness = 18mm, grain = true }
        stock ply { length = 1000mm, width = 500mm, price = 20 }
        part strip: ply { length = 1000mm, width = 97mm, count = 5 }",
    );
    let ends = parts(&strips[0]).into_iter().map(|part| place(part)[1][1]);
    assert_eq!(ends.sorted_by(f64::total_cmp).collect_vec(), [97.0, 197.0, 297.0, 397.0, 497.0]);
}

#[test]
fn a_600_by_400_panel_banded_on_three_edges_is_cut_598_by_396() {
    let banded = front(
        "use std.sheets.metric
        part door: birch_18 { length = 600mm, width = 400mm, banding = 2mm, banded = (near, far, end) }",
    );
    for plan in banded {
        let [low, high] = place(parts(&plan)[0]);
        assert_eq!([high[0] - low[0], high[1] - low[1]], [598.0, 396.0]);
    }
}

#[test]
fn a_2000mm_board_with_a_knot_at_900_to_950_gives_two_of_880() {
    let knotty = front(
        "material pine { kind = lumber, thickness = 20mm, width = 90mm }
        stock pine { length = 2000mm, price = 0, count = 1, defect(900mm..950mm) }
        part rail: pine { length = 880mm, count = 2 }",
    );
    for plan in knotty {
        let places = parts(&plan).into_iter().map(place).sorted_by_key(|[low, _]| low[0] as i64);
        let [[_, first_ends], [second_starts, _]] = places.collect_array().unwrap();
        assert!(first_ends[0] <= 900.0 && second_starts[0] >= 950.0);
    }
}

#[test]
fn a_damaged_corner_is_kept_out_of_the_parts() {
    let chipped = front(
        "material ply { kind = sheet, thickness = 18mm }
        stock ply { length = 1200mm, width = 600mm, price = 0, count = 1, defect(0mm..150mm, 0mm..100mm) }
        part long: ply { length = 1200mm, width = 250mm }
        part short: ply { length = 1000mm, width = 300mm }",
    );
    for plan in chipped {
        let lows = parts(&plan).into_iter().map(|part| place(part)[0]).collect_vec();
        assert!(lows.len() == 2 && lows.iter().all(|low| low[0] >= 150.0 || low[1] >= 100.0));
    }
}

#[test]
fn the_grain_runs_on_across_drawer_fronts() {
    let fronts = front(
        "use std.lumber.us
        for length in (12in, 18in, 15in) { part front: oak_1x6 { length = length } }
        part other: oak_1x6 { length = 14in }
        grain_run(front)",
    );
    for plan in fronts {
        let is_front = |part: &&Made| part.name.starts_with("front");
        let board = plan.replay.stock.iter().find(|one| one.parts.iter().any(|it| is_front(&it)));
        let run = board.unwrap().parts.iter().filter(is_front);
        let run = run.sorted_by_key(|part| place(part)[0][0] as i64).collect_vec();
        assert_eq!((run.len(), run[1].name.as_str()), (3, "front[2]"));
        assert!(run.iter().tuple_windows().all(|(a, b)| place(b)[0][0] - place(a)[1][0] < 3.2));
    }
}

#[test]
fn a_slot_narrower_than_the_blade_is_refused() {
    let slotted = |width| {
        let text = format!(
            "use std.lumber.us
            tool table {{ kind = table_saw, kerf = 1/8in }}
            part rail: pine_1x4 {{ length = 30in }}
            dado(rail.face, at = 10in, width = {width}, depth = 1/4in)"
        );
        carpc::Compiler::new(text).compile().map(drop).map_err(|error| error.to_string())
    };
    assert_eq!(slotted("1/8in"), Ok(()));
    assert!(
        slotted("1/16in").unwrap_err().contains("cuts a slot 1/8in wide, and 1/16in is needed")
    );
}
