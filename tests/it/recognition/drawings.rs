//! What is wrong with real drawings, and what is in them besides boards.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::*;

const BOOKCASE: [&str; 2] = ["4 of 18 x 280 x 564", "2 of 18 x 280 x 900"];

#[test]
fn a_bookcase_is_written_as_the_manual_shows() {
    let imported = import(&bookcase());
    assert_eq!(imported.warnings, []);
    let shown = imported.text.replace("model.obj", "bookcase.stl");
    assert!(include_str!("../../../docs/import-models.md").contains(&shown), "{shown}");
}

#[test]
fn noise_is_taken_out_and_equal_parts_come_out_equal() {
    for seed in 0..20 {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let noisy = bookcase().into_iter().map(|body| {
            let shift: Point = std::array::from_fn(|_| random.random_range(-0.06..0.06));
            let [stretch, first] = [random.random_range(-1e-4..1e-4), body.faces[0][0][0]];
            body.mapped(|[x, y, z]| step([x + stretch * (x - first), y, z], shift, 1.0))
        });

        let imported = import(&noisy.collect_vec());
        assert_eq!(imported.sizes(), BOOKCASE, "seed {seed}");
        assert!(imported.designs() > 1);
        imported.warns("tidied", "the largest change is 0.");
    }
}

#[test]
fn a_top_that_is_nearly_square_has_no_miter() {
    let mut sheared = table();
    sheared[4] =
        sheared[4].clone().mapped(|[x, y, z]| [x + (y - 250.0) * 0.8f64.to_radians().tan(), y, z]);
    let mut turned = table();
    let (sin, cos) = 0.8f64.to_radians().sin_cos();
    turned[4] = turned[4].clone().mapped(|[x, y, z]| [x * cos - y * sin, x * sin + y * cos, z]);

    for bodies in [sheared, turned] {
        let imported = import(&bodies);
        assert_eq!(imported.sizes(), ["1 of 18 x 500 x 800", "4 of 44 x 44 x 700"]);
        assert!(!imported.text.contains("deg"), "{}", imported.text);
        imported.warns("tidied", "to `top`");
    }
}

#[test]
fn a_piece_is_stood_upright_and_square() {
    let (sin, cos) = 7f64.to_radians().sin_cos();
    let motions: [&dyn Fn(Point) -> Point; 4] = [
        &|at| at,
        &|[x, y, z]| [x * cos - y * sin + 33.3, x * sin + y * cos, z - 5.1],
        &|[x, y, z]| [x, -y, -z],
        &|[x, y, z]| [x, z, -y],
    ];

    for motion in motions {
        let moved =
            |bodies: Vec<Body>| bodies.into_iter().map(|it| it.mapped(motion)).collect_vec();
        import(&moved(table())).has("part leg: pine_44x44 { length = 700mm, along = z").has(
            "part top: plywood_18 { length = 800mm, width = 500mm, at = (-20mm, -20mm, 700mm) }",
        );
        import(&moved(bookcase())).has("width = 280mm, along = z");
    }
}

#[test]
fn the_way_up_can_be_given() {
    let options = Options { up: "-z".parse().ok(), ..in_millimetres() };
    import_text(&obj(&table()), &options).unwrap().has("width = 500mm, at = (0mm, 0mm, 0mm)");
}

#[test]
fn hardware_is_left_out_and_named() {
    let mut bodies = bookcase();
    bodies.push(Body::rod("Body7", [100.0, 100.0], 2.5, [900.0, 916.0]));
    bodies.push(Body::block("Hinge_left.001", [200.0, 0.0, 900.0], [60.0, 40.0, 12.0]));
    bodies.push(Body::block("Hinge_rail", [0.0, 200.0, 900.0], [600.0, 44.0, 18.0]));

    let imported = import(&bodies);
    assert_eq!(imported.sizes().len(), 3);
    imported
        .warns("left-out", "`Body7`")
        .warns("left-out", "`Hinge_left.001`")
        .has("part hinge_rail: pine_18x44");
}

#[test]
fn a_turned_part_keeps_its_blank_and_is_named() {
    let mut bodies = table();
    bodies[0] = Body::rod("Spindle", [42.0, 42.0], 22.0, [0.0, 700.0]);
    let imported = import(&bodies);
    assert_eq!(imported.sizes(), ["1 of 18 x 500 x 800", "4 of 44 x 44 x 700"]);
    imported.warns("unrecognised", "`spindle`");
}

#[test]
fn a_round_hole_is_found() {
    let ring = circle([100.0, 100.0], 10.0);
    let rim = ring.iter().map(|&[x, y]| {
        let scale = 100.0 / (x - 100.0).abs().max((y - 100.0).abs());
        [100.0 + (x - 100.0) * scale, 100.0 + (y - 100.0) * scale]
    });
    let spokes = ring.iter().copied().zip(rim).collect_vec();
    let sectors = spokes.iter().circular_tuple_windows().flat_map(|(&(a, b), &(d, c))| {
        let faces = Body::prism("", &[a, b, c, d], [0.0, 18.0]).faces;
        [1, 3, 4, 5].map(|outer| faces[outer].clone())
    });

    let lid = Body { name: "Lid".into(), faces: sectors.collect() };
    let imported = import(&[lid, Body::block("Base", [0.0, 0.0, -18.0], [400.0, 300.0, 18.0])]);
    imported.has("hole(lid.face, at = (100mm, 100mm), diameter = 20mm)");
    assert_eq!(imported.warnings, []);
}

#[test]
fn parts_that_collide_keep_their_sizes_unless_a_cut_is_asked_for() {
    let mut bodies = bookcase();
    bodies.push(Body::block("Rail", [18.0, 0.0, 0.0], [564.0, 18.0, 90.0]));

    let moved = import(&bodies);
    assert!(moved.sizes().contains(&"1 of 18 x 90 x 564".into()) && moved.designs() > 1);
    moved.warns("parts-collide", "`rail` runs into `shelf").warns("parts-collide", "is moved 18mm");

    let cut =
        import_text(&obj(&bodies), &Options { cuts_overlaps: true, ..in_millimetres() }).unwrap();
    assert!(cut.sizes().contains(&"1 of 18 x 72 x 564".into()), "{}", cut.text);
}

#[test]
fn a_shelf_that_is_drawn_a_little_into_the_sides_is_housed() {
    let mut bodies = bookcase();
    bodies[3] = Body::block("Fixed", [12.0, 0.0, 294.0], [576.0, 280.0, 18.0]);
    let imported = import(&bodies);
    assert!(imported.sizes().contains(&"1 of 18 x 280 x 576".into()));
    imported.has("dado(side").warns("parts-collide", "is cut to clear it");
}

#[test]
fn inch_sizes_get_the_library_and_named_woods_their_species() {
    let inches = |body: Body| body.mapped(|at| at.map(|it| it * 25.4));
    let bodies = [
        Body::block("Stud", [0.0; 3], [30.0, 3.5, 1.5]),
        Body::block("Block", [0.0, 0.0, 1.5], [2.0, 3.5, 1.5]),
        Body::block("Walnut_top", [0.0, 4.0, 0.0], [30.0, 16.0, 0.875]),
    ];
    import(&bodies.map(inches))
        .has("part stud: pine_2x4 { length = 30in, at")
        .has("part block: pine_2x4 { length = 2in, at")
        .has("part walnut_top: walnut { length = 30in, width = 16in, thickness = 7/8in");
}

#[test]
fn a_repeated_piece_is_one_assembly() {
    let copy = |number: u8| {
        bookcase()
            .into_iter()
            .map(move |it| it.mapped(|[x, y, z]| [x + 700.0 * f64::from(number), y, z]))
    };
    let imported = import(&(0..4).flat_map(copy).collect_vec());
    imported
        .has("assembly unit_parts {")
        .has("for x in 0mm..2100mm by 700mm { part unit: unit_parts");
    assert_eq!(imported.sizes(), ["16 of 18 x 280 x 564", "8 of 18 x 280 x 900"]);
    assert!(imported.designs() > 4);
}
