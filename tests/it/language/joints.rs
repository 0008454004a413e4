//! Each variant of `std.joints`, against closed forms and through to a verified plan.

use carpc::base::geometry::Feature;
use carpc::design::Design;
use itertools::{Itertools, iproduct};

use super::{METRIC, blanks, compiled, design, with_variant};

/// The two corners at the start of a member that ends 2m from the origin, as (along, inward).
fn start_corners(design: &Design, name: &str, inward: usize) -> [[f64; 2]; 2] {
    let shape = &blanks(design, name)[0].shape;
    let solid = shape.solid();
    let shift = 2000.0 - shape.size[0].to_mm();
    [0.0, shape.size[inward].to_mm()].map(|depth| {
        let on_edge = solid.corners().filter(|at| (at[inward] / 1e6 - depth).abs() < 1e-3);
        [on_edge.map(|at| at[0] / 1e6 + shift).fold(f64::MAX, f64::min), depth]
    })
}

#[test]
fn the_members_of_a_corner_meet_exactly_at_any_angle() {
    let joints = [("corner", 1), ("box_corner", 2)];
    let sizes = [(40.0, 40.0), (90.0, 20.0), (20.0, 90.0)];
    for ((joint, inward), (a, b), degrees) in
        iproduct!(joints, sizes, [30.0, 72.5, 90.0, 120.0, 150.0f64])
    {
        let member = |name: &str, size| {
            format!(
                "material {name}_wood {{ kind = lumber, thickness = {size}mm, width = {size}mm }}
                stock {name}_wood {{ length = 3m, price = 1 }}
                part {name}: {name}_wood {{ length = 2m }}\n"
            )
        };
        let (members, call) =
            (member("a", a) + &member("b", b), format!("{joint}(a.start, b.start, {degrees}deg)"));
        let text = format!("use std.joints\n{members}connector c = {call}");
        // The outer edge of `a` is the x axis, and that of `b` leaves the origin at the angle.
        let (sin, cos) = degrees.to_radians().sin_cos();
        let crossing = |into_a: f64, into_b: f64| [(into_b + into_a * cos) / sin, into_a];
        let outer = crossing(0.0, 0.0);
        let inner = crossing(a, b);
        let expected = [
            ("a_through", [outer, crossing(a, 0.0)], [crossing(a, 0.0), inner]),
            ("b_through", [crossing(0.0, b), inner], [outer, crossing(0.0, b)]),
            ("mitered", [outer, inner], [outer, inner]),
        ];
        for (variant, of_a, of_b) in expected {
            let design = with_variant(&text, "c", variant);
            let turned = start_corners(&design, "b", inward)
                .map(|[x, y]| [x * cos + y * sin, x * sin - y * cos]);
            let found = [start_corners(&design, "a", inward), turned];
            let mut pairs =
                found.iter().flatten().flatten().zip([of_a, of_b].into_iter().flatten().flatten());
            assert!(
                pairs.all(|(x, y)| (x - y).abs() < 1e-3),
                "{call} {a} {b} {variant}: {found:?}"
            );
        }
    }
}

/// Each blank's length, with its features.
fn described(design: &Design) -> String {
    let mm = |length: carpc::base::units::Length| length.to_mm();
    let feature = |feature: &Feature| match feature {
        Feature::Channel(one) => {
            let ([from, to], depth) = (one.span.map(mm), mm(one.depth));
            format!(" {} {} {from}..{to} by {depth}", one.kind.name(), one.into.name())
        }
        Feature::Hole(one) => {
            let (at, size) =
                (one.centre.map(mm).iter().join(","), [one.diameter, one.depth].map(mm));
            format!(" hole {} {at} {}x{}", one.into.name(), size[0], size[1])
        }
        Feature::Working(one) => format!(" {} {}", one.form.noun(), one.form.side().name()),
    };
    let mut parts = design.parts.iter().map(|part| {
        let blanks = blanks(design, &part.name).into_iter().map(|blank| blank.shape);
        let mut blanks = blanks.map(|shape| {
            format!("{}{}", mm(shape.size[0]), shape.features.iter().map(feature).join(""))
        });
        blanks.join(" + ")
    });
    parts.join(" | ")
}

/// Members of unequal size take steeper miters than the garage's saws can make.
fn joined(members: &str, call: &str) -> String {
    let saws = "chop.max_miter = none, track.max_bevel = none";
    format!("{METRIC}{saws}\n{members}\nconnector j = {call}")
}

/// Holds a joint to its variants, in order, and has each made.
#[track_caller]
fn check(members: &str, call: &str, variants: &[(&str, &str)]) {
    let text = joined(members, call);
    let names = design("", &text).decisions[0].options.concat();
    assert_eq!(names, variants.iter().map(|(name, _)| *name).collect_vec());
    for (variant, expected) in variants {
        let design = with_variant(&text, "j", variant);
        assert_eq!(described(&design), *expected, "{call} {variant}");
        compiled(&design);
    }
}

/// 94mm and 44mm wide, and 18mm thick.
const FLAT: &str = "part a: pine_18x94 { length = 600mm }\npart b: pine_18x44 { length = 400mm }";
/// 18mm and 12mm thick.
const ON_EDGE: &str = "part a: mdf_18 { length = 600mm, width = 100mm }
    part b: mdf_12 { length = 400mm, width = 100mm }";

#[test]
fn corners() {
    let mitered = ("mitered", "600 | 400");
    check(
        FLAT,
        "corner(a.end, b.start)",
        &[("a_through", "600 | 306"), ("b_through", "556 | 400"), mitered],
    );
    check(
        ON_EDGE,
        "box_corner(a.end, b.start)",
        &[("a_through", "600 | 382"), ("b_through", "588 | 400"), mitered],
    );
    let rabbeted = [
        ("a_through", "600 rabbet face 588..600 by 9 | 391"),
        ("b_through", "594 | 400 rabbet face 0..18 by 6"),
    ];
    check(ON_EDGE, "rabbet_corner(a.end, b.start)", &rabbeted);
    let three = [
        ("a_through", "500 | 456 | 456"),
        ("b_through", "456 | 500 | 456"),
        ("c_through", "456 | 456 | 500"),
    ];
    check(
        "part a, b, c: pine_44x44 { length = 500mm }",
        "three_way(a.end, b.start, c.end)",
        &three,
    );
}

#[test]
fn corners_at_an_angle_and_along_edges_can_be_made() {
    let calls = [
        (FLAT, "corner(a.end, b.start, 72deg)"),
        (ON_EDGE, "box_corner(a.end, b.start, 108deg)"),
        (
            "part a, b: mdf_18 { length = 600mm, width = 200mm }",
            "box_corner(a.far, b.near, 120deg)",
        ),
    ];
    for ((members, call), variant) in iproduct!(calls, ["a_through", "b_through", "mitered"]) {
        compiled(&with_variant(&joined(members, call), "j", variant));
    }
}

#[test]
fn tees_and_housings() {
    check(FLAT, "tee(a, b.start)", &[("a_through", "600 | 306"), ("b_through", "278 + 278 | 400")]);
    check(
        FLAT,
        "tee(a.end, b.end, at = 200mm)",
        &[("a_through", "600 | 306"), ("b_through", "356 + 200 | 400")],
    );
    check(
        ON_EDGE,
        "box_tee(a, b.end, 200mm)",
        &[("a_through", "600 | 382"), ("b_through", "200 + 388 | 400")],
    );
    let butted = ("butted", "600 | 382");
    check(
        ON_EDGE,
        "housed(a, b.end, 200mm)",
        &[("housed", "600 dado face 200..212 by 6 | 388"), butted],
    );
    let housed = ("housed", "600 dado underside 294..306 by 9 | 391");
    check(ON_EDGE, "housed(a, b.end, depth = 9mm, side = a.underside)", &[housed, butted]);
}

#[test]
fn crosses_and_laps() {
    let lapped = ("lapped", "600 lap face 278..322 by 9 | 400 lap underside 153..247 by 9");
    check(
        FLAT,
        "cross(a, b)",
        &[("a_through", "600 | 153 + 153"), ("b_through", "278 + 278 | 400"), lapped],
    );
    let slotted = ("lapped", "600 lap far 200..212 by 50 | 400 lap near 191..209 by 50");
    check(
        ON_EDGE,
        "box_cross(a, b, 200mm)",
        &[("a_through", "600 | 191 + 191"), ("b_through", "200 + 388 | 400"), slotted],
    );
    check(
        FLAT,
        "half_lap(a.end, b.start)",
        &[("lapped", "600 lap face 556..600 by 9 | 400 lap underside 0..94 by 9")],
    );
    check(
        FLAT,
        "half_lap(a, b.end, 100mm)",
        &[("lapped", "600 lap face 100..144 by 9 | 400 lap underside 306..400 by 9")],
    );
}

#[test]
fn dowel_holes_face_each_other() {
    let variants = [
        (
            "a_through",
            "600 hole far 567,94,9 8x25 hole far 589,94,9 8x25 | 306 hole start 0,11,9 8x25 hole start 0,33,9 8x25",
        ),
        (
            "b_through",
            "556 hole end 556,23.5,9 8x25 hole end 556,70.5,9 8x25 | 400 hole far 23.5,44,9 8x25 hole far 70.5,44,9 8x25",
        ),
    ];
    check(FLAT, "corner(a.end, b.start, fixing = dowels)", &variants);
    let shelf = "600 hole face 206,25,18 6x12 hole face 206,75,18 6x12 | 382 hole end 382,25,6 6x15 hole end 382,75,6 6x15";
    check(ON_EDGE, "box_tee(a, b.end, 200mm, dowels)", &[("a_through", shelf)]);
}

#[test]
fn screw_holes_go_right_through() {
    let variants = [
        ("a_through", "600 hole face 594,25,18 3x18 hole face 594,75,18 3x18 | 382"),
        ("b_through", "588 | 400 hole face 9,25,12 5x12 hole face 9,75,12 5x12"),
    ];
    check(ON_EDGE, "box_corner(a.end, b.start, fixing = screws)", &variants);
    let rail = "600 hole near 111,0,9 5x94 hole near 133,0,9 5x94 | 306";
    check(FLAT, "tee(a, b.end, 100mm, screws, side = a.near)", &[("a_through", rail)]);
}

#[test]
fn a_joint_that_is_used_again_follows_its_new_parts() {
    let text = "
        for board in (pine_18x94, pine_18x44, pine_44x94) {
          for length in (600mm, 700mm, 600mm) {
            for fixing in (glue, screws) {
              part a, b, c, d: board { length = length }
              part pinwheel: board { length = length, count = 4 }
              connector one = corner(a.end, b.start, fixing = fixing)
              connector two = corner(c.start, d.end, fixing = fixing)
              connector three = corner(pinwheel.end, pinwheel.start)
              connector four = tee(a, c.end)
              connector five = cross(b, d)
            }
          }
        }
    ";
    let mut sources = carpc::base::diagnostic::Sources::default();
    let root = sources.add("design.carp", format!("{METRIC}{text}"));
    // For an editor, every call is run in full.
    let in_full = carpc::language::elaborate::analyse(&mut sources, root, &()).design.unwrap();
    assert_eq!(format!("{:?}", design(METRIC, text)), format!("{in_full:?}"));
}
