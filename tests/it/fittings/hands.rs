//! Mirror images, and the warning for two parts that should have been.

use carpc::base::geometry::{Feature, Point, Shape, Side, cross, dot};
use carpc::base::units::Length;
use carpc::design::placement::{Frame, Region, trench};
use carpc::design::{Design, Hand};
use carpc::output::report::Supplies;
use itertools::Itertools;

use super::{Job, complaints, design, loaded, part};

/// With a groove for the back, a notch for the toes and holes for shelves.
const WORK: &str = "
groove(SIDE.face, at = 12mm, width = 6mm, depth = 8mm, from = far)
notch(SIDE.start, at = 0mm, width = 75mm, depth = 100mm)
hole_row(SIDE.face, at = (300mm, 37mm), count = 5, depth = 10mm)
";

fn worked(side: &str) -> String {
    WORK.replace("SIDE", side)
}

fn shape(design: &Design, name: &str) -> Shape {
    design.blanks(part(design, name), &design.as_drawn()).unwrap().remove(0).shape
}

fn in_microns(points: impl IntoIterator<Item = Point>) -> Vec<[i64; 3]> {
    let rounded = points.into_iter().map(|at| at.map(|it| (it / 1000.0 + 0.123).round() as i64));
    rounded.sorted().dedup().collect()
}

/// The corners of a blank and of its channels and workings, and the mouths of its holes.
fn points(shape: &Shape) -> Vec<Point> {
    let mut points = shape.solid().corners().collect_vec();
    for feature in &shape.features {
        match feature {
            Feature::Hole(hole) => points.push(hole.centre.map(Length::to_nm)),
            Feature::Working(working) => {
                points.extend([working.low, working.high].map(|at| at.map(Length::to_nm)));
                points.extend(
                    [(working.low, working.high), (working.high, working.low)]
                        .map(|(one, other)| [one[0], other[1], one[2]].map(Length::to_nm)),
                );
            }
            Feature::Channel(channel) => {
                let world = Frame::WORLD;
                let blank = Region::of(shape, &world);
                let trench = trench(channel, shape.size, &world, &blank);
                points.extend(trench.unwrap().solid.corners());
            }
        }
    }
    points
}

/// The same in the room, for the placed parts whose names start so.
fn placed_points(design: &Design, name: &str) -> Vec<Point> {
    let placed = design.placed(&design.as_drawn()).into_iter();
    let own = placed.filter(|it| design.parts[it.part].name.starts_with(name));
    let each = own.flat_map(|placed| {
        let [x, y, z] = placed.frame.axes;
        assert!(dot(cross(x, y), z) > 0.999);
        let shape = shape(design, &design.parts[placed.part].name);
        points(&shape).into_iter().map(move |at| placed.frame.point(at))
    });
    each.collect()
}

#[track_caller]
fn assert_reflected(design: &Design, [one, other]: [&str; 2], axis: usize, about_mm: f64) {
    let reflected = placed_points(design, one).into_iter().map(|mut at| {
        at[axis] = 2e6 * about_mm - at[axis];
        at
    });
    assert_eq!(in_microns(reflected), in_microns(placed_points(design, other)));
}

#[test]
fn every_shape_and_edit_is_reflected() {
    let plain = "length = 700mm, width = 300mm";
    let cases = [
        (plain, worked("p")),
        (plain, "shorten(p.near, 20mm), miter(p.end, 20deg), bevel(p.far, 10deg)".into()),
        (plain, "dado(p.face, 100mm, 18mm, 5mm, angle = 20deg)".into()),
        (
            plain,
            "groove(p.face, 100mm, 6mm, 5mm), dado(p.near, 50mm, 9mm, 5mm, angle = 9deg)".into(),
        ),
        (plain, "dado(p.underside, 100mm, 18mm, 5mm, from = far, angle = 5deg)".into()),
        (plain, "hole(p.far, (100mm, 6mm), 5mm, 20mm), hole(p.face, (9mm, 40mm), 5mm)".into()),
        (plain, "taper(p.near, 300mm, 200mm), round_corner(p.start, far, 30mm)".into()),
        (
            plain,
            "mortise(p.far, 50mm, (60mm, 6mm), 25mm), tenon(p.end, 20mm, (90mm, 6mm), (9mm, 3mm))"
                .into(),
        ),
        (
            "length = 700mm, width = 300mm, miter = (10deg, -25deg), edge_bevel = (5deg, 0deg)",
            String::new(),
        ),
        (
            "outline = ((0mm, 0mm), (400mm, 50mm), (300mm, 300mm), (20mm, 200mm)), edge_bevel = (0deg, 9deg, 0deg, -5deg)",
            String::new(),
        ),
    ];

    for (fields, edits) in cases {
        let design = design(&format!("part p: ply {{ {fields} }}\npart q: mirror(p)\n{edits}"));
        let [original, image] = ["p", "q"].map(|name| shape(&design, name));
        let width = original.size[1].to_nm();
        let reflected = points(&original).into_iter().map(|[x, y, z]| [x, width - y, z]);
        assert_eq!(in_microns(reflected), in_microns(points(&image)), "{fields}\n{edits}");
    }
}

#[test]
fn a_cabinet_side_is_mirrored_with_its_bands_its_hardware_and_its_show_face() {
    let job = Job::new(&format!(
        "part left: ply {{ length = 720mm, width = 560mm, near_banding = 2mm, show = underside }}
        part right: mirror(left)
        part again: mirror(right)
        hardware(\"leg\", 2, on = left)
        {}",
        worked("left")
    ));
    let design = &job.design;
    let hand =
        |name| Hand::of(design.shaping(part(design, name), &[]).drawing, &shape(design, name));

    assert!(hand("left").is_handed() && !hand("left").is_like(&hand("right")));
    assert_eq!(shape(design, "left"), shape(design, "again"));
    assert_eq!(design.edging(1, &[], 0).map(|band| band.is_some()), [false, false, false, true]);
    assert_eq!(Supplies::new(design, &[]).hardware[0].amount, "6");

    // Every groove is in the side that does not show.
    for made in job.best().replay.stock.iter().flat_map(|bought| &bought.parts) {
        assert_eq!(made.features[0].into, Side::Underside);
    }
}

#[test]
fn an_edit_that_names_both_is_made_once() {
    let design = design(
        "part a: board { length = 500mm }\npart b: mirror(a)\nshorten((a, b).end, 20mm)
        connector c { shorten(a.start, 5mm), variant v { shorten(a.start, 7mm) } }",
    );
    assert_eq!(["a", "b"].map(|name| shape(&design, name).size[0].to_mm()), [468.0, 480.0]);
}

#[test]
fn a_placed_part_is_reflected_in_the_room() {
    let side = |place| {
        format!("part left: ply {{ length = 720mm, width = 560mm, {place} }}{}", worked("left"))
    };
    let upright = side("along = z, at = (10mm, 20mm, 30mm)");
    let leaning = side("along = z, at = (0mm, 0mm, 50mm), turn = (5deg, 10deg, 15deg)");
    let cases = [
        (&upright, "mirror(left, about = 300mm)", 0, 300.0),
        (&upright, "mirror(left) { at = (572mm, 20mm, 30mm) }", 0, 300.0),
        (&upright, "mirror(left, across = y, about = 700mm)", 1, 700.0),
        (&leaning, "mirror(left, about = 900mm)", 0, 900.0),
    ];
    for (left, image, axis, about) in cases {
        assert_reflected(
            &design(&format!("{left}part right: {image}")),
            ["left", "right"],
            axis,
            about,
        );
    }

    let twin =
        "part right: ply { length = 720mm, width = 560mm, along = z, at = (572mm, 20mm, 30mm) }";
    let in_place = design(&format!("{upright}{twin}{}mirror(right)", worked("right")));
    assert_reflected(&in_place, ["left", "right"], 0, 300.0);
}

#[test]
fn an_assembly_is_reflected_with_its_joints() {
    let bracket = "assembly bracket {
      part side: ply { length = 400mm, width = 300mm, along = z }
      part shelf: ply { length = 300mm, width = 200mm, at = (0mm, 20mm, 150mm) }
      part lip: bar { length = 200mm, along = y, at = (260mm, 20mm, 168mm) }
      connector fixed = box_tee(side, shelf.start, fixing = dowels)
      hole(lip.face, (30mm, 12mm), 6mm, 15mm)
    }
    part one: bracket\n";
    let others = [
        "part other: mirror(one, about = 400mm)",
        "part other: mirror(bracket) { at = (500mm, 0mm, 0mm) }",
        "part other: bracket { at = (500mm, 0mm, 0mm) }\nmirror(other)",
    ];
    for other in others {
        let design = design(&format!("{bracket}{other}"));
        assert_reflected(&design, ["one", "other"], 0, 400.0);
        design.inspect(&design.as_drawn()).unwrap();
    }
}

#[test]
fn the_image_of_an_assembly_takes_the_same_variants_and_choices() {
    let job = Job::new(
        "assembly ell {
          choice reach = (300mm, 320mm)
          part post: bar { length = 400mm, along = z }
          part arm: bar { length = reach, at = (0mm, 0mm, 360mm) }
          part tip: bar { length = 50mm, at = (reach, 0mm, 360mm) }
          connector knee = meeting(post, arm)
        }
        part one: ell
        part other: mirror(one, about = 500mm)
        pin(one.reach, 320mm)
        pin(one.knee, mitered)",
    );
    let chosen = job.best().plan.choices.iter().map(|(name, option)| format!("{name} {option}"));
    let expected =
        ["one.knee mitered", "one.reach 320mm", "other.knee mitered", "other.reach 320mm"];
    assert_eq!(chosen.sorted().collect_vec(), expected);
}

#[test]
fn found_joinery_and_a_foot_on_the_floor_are_reflected_too() {
    let design = design(
        "assembly bent {
          part leg: bar { length = 500mm, along = z }
          part apron: board { length = 200mm, across = z, at = (40mm, 5mm, 420mm) }
          join(leg, apron, tenoned)
          part strut: bar { length = 400mm, along = z, at = (0mm, 300mm, 0mm), turn = (0deg, 10deg, 0deg) }
        }
        part one: bent
        part other: mirror(one, about = 400mm)
        cut_to_floor(one.strut)",
    );
    assert_reflected(&design, ["one", "other"], 0, 400.0);
    design.inspect(&design.as_drawn()).unwrap();
}

#[test]
fn the_holes_for_a_narrow_shelf_are_at_the_front_of_both_sides() {
    for mirrored in ["left", "right"] {
        let design = design(&format!(
            "part left, right: ply {{ length = 700mm, width = 300mm, near_banding = (0mm, \"oak\") }}
            mirror({mirrored})
            part shelf: ply {{ length = 500mm, width = 200mm }}
            connector l = box_tee(left, shelf.start, at = 200mm, fixing = dowels)
            connector r = box_tee(right, shelf.end, at = 200mm, fixing = dowels)"
        ));
        for name in ["left", "right"] {
            let front = if name == mirrored { 300.0 } else { 0.0 };
            let shape = shape(&design, name);
            let from_front =
                shape.holes().map(|hole| (hole.centre[1].to_mm() - front).abs() as i64);
            assert_eq!(from_front.sorted().collect_vec(), [50, 150], "{name}");
        }
    }
}

fn is_warned_of(parts: &str) -> bool {
    let loaded = loaded(parts);
    assert!(loaded.design.is_some(), "{}", loaded.rendered());
    loaded.diagnostics.iter().any(|one| one.code.name == "same-hand")
}

#[test]
fn two_of_one_hand_get_a_warning() {
    let panel = "ply { length = 720mm, width = 560mm";
    for [one, other] in
        [["left", "right"], ["end_l", "end_r"], ["LeftEnd", "RightEnd"], ["side1", "side2"]]
    {
        let pair =
            format!("part {one}, {other}: {panel} }}{}", worked(&format!("({one}, {other})")));
        assert!(is_warned_of(&pair), "{one}");
        assert!(!is_warned_of(&format!("{pair}mirror({other})")));
        assert!(!is_warned_of(&format!("{pair}allow(same_hands)")));
    }

    let counted = format!("part side: {panel}, count = 2 }}{}", worked("side"));
    assert!(is_warned_of(&format!("assembly case {{ {counted} }}\npart c: case {{ count = 3 }}")));
    assert!(is_warned_of(&format!(
        "for x in (0mm, 582mm) {{ part side: {panel}, along = z, at = (x, 0mm, 0mm) }} }}{}",
        worked("side")
    )));
    assert!(is_warned_of(&format!(
        "part left, right: {panel}, near_banding = 1mm }}\npart shelf: {panel} }}
        connector l = housed(left, shelf.start, at = 200mm)
        connector r = housed(right, shelf.end, at = 200mm)"
    )));
}

#[test]
fn parts_that_turn_into_each_other_or_are_no_pair_get_none() {
    let panel = "ply { length = 720mm, width = 560mm";
    let pair = format!("part left, right: {panel}, near_banding = 1mm }}\n");
    let designs = [
        format!("{pair}groove((left, right).face, 12mm, 6mm, 8mm, from = far)"),
        format!(
            "{pair}notch((left, right).start, 0mm, 75mm, 100mm)\nhole((left, right).face, (9mm, 99mm), 5mm)"
        ),
        format!("part upper, lower: {panel} }}{}", worked("(upper, lower)")),
        format!("part side: {panel}, count = 4 }}{}", worked("side")),
        format!(
            "assembly a {{ part side: {panel} }}{} }}\npart left, right: a {{ count = 2 }}",
            worked("side")
        ),
        // A square leg is its own mirror image across its diagonal.
        "part left_leg, right_leg: bar { length = 700mm }
        for leg in (left_leg, right_leg) {
          mortise((leg.far, leg.face), 20mm, (60mm, 8mm), 15mm)
          taper((leg.far, leg.face), 150mm, 25mm)
        }"
        .into(),
        // A pinwheel.
        "part top, right, bottom, left: board { length = 500mm }
        rabbet((top, right, bottom, left).underside, far, 6mm, 4mm)
        connector a = half_lap(top.end, right.start)
        connector b = half_lap(right.end, bottom.start)
        connector c = half_lap(bottom.end, left.start)
        connector d = half_lap(left.end, top.start)"
            .into(),
    ];
    for parts in designs {
        assert!(!is_warned_of(&parts), "{parts}");
    }
}

#[test]
fn a_name_of_the_designs_own_wins() {
    let design = design(
        "part mirror: ply { length = 500mm, width = 400mm }
        joint loose(a) { shorten(a.end, 1mm) }
        loose(mirror)
        part other: mirror(mirror)",
    );
    assert_eq!(shape(&design, "other").size[0], Length::mm(499));
}

#[test]
fn mistakes_are_refused_at_their_lines() {
    let placed = "part a: bar { length = 1m, along = z }\n";
    insta::assert_snapshot!(complaints(&[
        &format!(
            "part left, right: ply {{ length = 1m, width = 500mm }}{}",
            worked("(left, right)")
        ),
        &format!("{placed}part b: mirror(a)"),
        &format!("{placed}part b: mirror(a, about = 1m) {{ at = (1m, 0m, 0m) }}"),
        &format!("{placed}part b: mirror(a) {{ length = 2m }}"),
        "part a: bar { length = 1m }\npart b: mirror(a, about = 1m)",
        "part b: mirror(bar)",
        "part b: bar { length = 1m, mirrored = true }",
    ]));
}
