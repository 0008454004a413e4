//! A design, written as a model and imported again, has the same parts.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::*;
use crate::cli::Folder;

/// Imports the pieces of a design as drawn, with no search.
#[track_caller]
pub fn again(design: &Design) -> Imported {
    let body = |piece: carpc::design::Placed| {
        let faces = piece.solids.iter().flat_map(|solid| solid.polygons()).collect();
        Body { name: design.parts[piece.part].name.clone(), faces }
            .mapped(|[x, y, z]| [x, z, -y].map(|it| it / 1e9))
    };
    let text = obj(&design.placed(&design.as_drawn()).into_iter().map(body).collect_vec());
    import_text(&format!("# Made by carpc. Metres, with y up.\n{text}"), &Options::default())
        .unwrap()
}

#[track_caller]
pub fn assert_same(design: &Design, imported: &Imported) {
    let mut made = pieces(&load(&imported.text));
    for wanted in pieces(design) {
        let is_it = |it: &[f64; 4]| {
            (0..3).all(|side| (it[side] - wanted[side]).abs() < 0.3)
                && (it[3] / wanted[3] - 1.0).abs() < 0.005
        };
        let found = made.iter().position(is_it);
        made.remove(
            found.unwrap_or_else(|| panic!("no {wanted:?} among {made:?}\n{}", imported.text)),
        );
    }
    assert_eq!(made, Vec::<[f64; 4]>::new());

    let doubts =
        imported.warnings.iter().filter(|it| !["placeholder", "tidied"].contains(&it.code.name));
    assert_eq!(doubts.collect_vec(), Vec::<&Diagnostic>::new(), "{}", imported.text);
}

#[test]
fn every_placed_example_comes_back_with_the_same_parts() {
    let folder = Folder::new();
    let mut placed = 0;
    for (name, text) in crate::examples::all() {
        let design = load(&text);
        if !design.scene.poses.is_empty() {
            folder.write("example.carp", &text);
            folder.run(&format!("example.carp --as-drawn --effort 0.01 -o {name}.obj"), 0);
            let imported = import_text(&folder.read(&format!("{name}.obj")), &Options::default());
            assert_same(&design, &imported.unwrap_or_else(|error| panic!("{name}: {error:?}")));
            placed += 1;
        }
    }
    assert!(placed >= 9);
}

#[test]
fn each_edit_is_recognised_as_it_was_written() {
    const PANEL: &str = "plywood_18 { length = 600mm, width = 400mm";
    const RAIL: &str = "pine_18x94 { length = 600mm";
    const LEG: &str = "pine_44x69 { length = 700mm";
    let cases = [
        (RAIL, ", miter = (45deg, -22.5deg)"),
        (LEG, ", miter = (10deg, 0deg), bevel = (-15deg, 30deg)"),
        (PANEL, ", edge_bevel = (0deg, 45deg)"),
        (
            "plywood_18 { ",
            "outline = ((0mm, 0mm), (600mm, 0mm), (600mm, 250mm), (300mm, 450mm), (0mm, 250mm))",
        ),
        (PANEL, "dado(one.face, at = 100mm, width = 18mm, depth = 6mm)"),
        (PANEL, "dado(one.face, at = 100mm, width = 18mm, depth = 6mm, between = 0mm..380mm)"),
        (PANEL, "rabbet(one.underside, from = far, width = 12mm, depth = 9mm)"),
        (PANEL, "groove(one.face, at = 10mm, width = 6mm, depth = 6mm)"),
        (RAIL, "groove(one.near, at = 6mm, width = 6mm, depth = 10mm, between = 50mm..550mm)"),
        (LEG, "lap(one.face, at = 100mm, width = 69mm, depth = 22mm)"),
        (LEG, "lap(one.face, at = 200mm, width = 80mm, depth = 22mm, angle = 30deg)"),
        (PANEL, "notch(one.near, at = 0mm, width = 100mm, depth = 75mm)"),
        (PANEL, "cutout(one.face, at = (100mm, 100mm), size = (200mm, 80mm))"),
        (PANEL, "cutout(one.face, at = (100mm, 100mm), size = (120mm, 30mm), radius = 15mm)"),
        (PANEL, "cutout(one.face, at = (100mm, 100mm), size = (200mm, 80mm), radius = 20mm)"),
        (LEG, "mortise(one.face, at = (600mm, 20mm), size = (60mm, 10mm), depth = 25mm)"),
        (LEG, "mortise(one.near, at = (300mm, 17mm), size = (60mm, 10mm))"),
        (RAIL, "tenon(one.end, length = 25mm, size = (70mm, 6mm))"),
        (RAIL, "tenon(one.start, length = 25mm, size = (70mm, 8mm), at = (4mm, 3mm))"),
        (LEG, "taper(one.far, starts = 150mm, to = 40mm)"),
        (LEG, "taper(one.face, starts = 0mm, to = 30mm, foot = start)"),
        (RAIL, "arc(one.near, rise = 30mm, between = 50mm..550mm)"),
        (RAIL, "arc(one.far, rise = -30mm)"),
        (PANEL, "round_corner(one.end, edge = far, radius = 50mm)"),
        (RAIL, "dovetail_tails(one.end, depth = 18mm, count = 3)"),
        (RAIL, "dovetail_pins(one.start, depth = 18mm, count = 2)"),
        (RAIL, "box_fingers(one.end, depth = 18mm, count = 4)"),
        (RAIL, "box_fingers(one.end, depth = 18mm, count = 4, first = false)"),
    ];

    for (start, shape) in cases {
        let (fields, edit) = if shape.contains("(one.") { ("", shape) } else { (shape, "") };
        let design = load(&format!(
            "use std.lumber.metric\nuse std.sheets.metric\npart one: {start}{fields}, along = x }}\n{edit}
             part base: plywood_18 {{ length = 900mm, width = 600mm, at = (0mm, 0mm, -18mm) }}"
        ));
        let imported = again(&design);
        assert_same(&design, &imported);
        imported.has(shape).designs();
    }
}

#[test]
fn a_leg_that_is_tapered_all_round_stands_upright() {
    let design = load(
        "use std.lumber.metric
         part leg: pine_44x44 { length = 700mm, along = z }
         taper((leg.near, leg.far, leg.face, leg.underside), starts = 0mm, to = 24mm, foot = start)",
    );
    let imported = again(&design);
    assert_same(&design, &imported);
    assert_eq!(imported.text.matches("to = 24mm, foot = start").count(), 4, "{}", imported.text);
}

/// Boxes that touch, overlap and miss each other by any amount, some of them turned.
#[test]
fn any_heap_of_boards_gives_a_design_that_compiles() {
    for seed in 0..30 {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut board = || {
            let mut size = [18.0, 90.0, 360.0];
            size.rotate_left(random.random_range(0..3));
            let noise = [0.0, 0.0, 0.1, 0.7, 6.0];
            let low = std::array::from_fn(|_| {
                18.0 * f64::from(random.random_range(0..8)) + noise[random.random_range(0..5)]
            });
            let (sin, cos) = [0.0, 0.0, 0.0, 0.01, 0.5f64][random.random_range(0..5)].sin_cos();
            Body::block("Board", low, size)
                .mapped(|[x, y, z]| [x * cos - y * sin, x * sin + y * cos, z])
        };

        let imported = import(&(0..8).map(|_| board()).collect_vec());
        assert!(imported.designs() >= 1);
        let volumes =
            pieces(&load(&imported.text)).into_iter().map(|piece| piece[3] / (18.0 * 90.0 * 360.0));
        assert_eq!(
            volumes.filter(|share| (share - 1.0).abs() < 0.03).count(),
            8,
            "{seed}\n{}",
            imported.text
        );
    }
}
