//! The finished shapes, in the model and in the picture.

use std::collections::HashMap;

use carpc::base::geometry::{Point, cross, dot};
use carpc::output;
use itertools::Itertools;

use super::assembly::{CABINETS, STAND};
use super::{Job, PINE, main, texts};

/// The faces of each object of a model, as the numbers of their corners and where those are.
fn objects(model: &str) -> Vec<Vec<Vec<(usize, Point)>>> {
    let mut corners: Vec<Point> = Vec::new();
    let mut objects: Vec<Vec<_>> = Vec::new();
    for (kind, rest) in model.lines().filter_map(|line| line.split_once(' ')) {
        let words = rest.split(' ');
        match kind {
            "o" => objects.push(Vec::new()),
            "v" => corners.push(words.map(|it| it.parse().unwrap()).collect_array().unwrap()),
            "f" => {
                let numbers = words.map(|it| it.parse::<usize>().unwrap());
                objects.last_mut().unwrap().push(numbers.map(|it| (it, corners[it - 1])).collect());
            }
            _ => {}
        }
    }
    objects
}

fn volume<F: AsRef<[Point]>>(faces: impl Iterator<Item = F>) -> f64 {
    let fan = |face: &[Point]| {
        face.windows(2).map(|it| dot(face[0], cross(it[0], it[1])) / 6.0).sum::<f64>()
    };
    faces.map(|face| fan(face.as_ref())).sum()
}

#[test]
fn each_piece_is_one_closed_surface_around_the_wood_that_is_left() {
    const SHAPED: &str = "\
use std.lumber.us
part leg: pine_4x4 { length = 30in, miter = (0deg, 10deg), turn = (10deg, 20deg, 30deg) }
taper((leg.face, leg.far, leg.near), starts = 9in, to = 2in)
mortise((leg.face, leg.far), at = (1in, 1/2in), size = (3in, 1/2in), depth = 1in)
lap(leg.underside, at = 5in, width = 2in, depth = 1/2in, angle = 20deg)
part rail: pine_1x6 { length = 30in, at = (0in, 40in, 0in) }
box_fingers(rail.start, 3/4in, 4)
cutout(rail.face, at = (10in, 2in), size = (5in, 1 1/2in), radius = 3/4in)
groove(rail.face, at = 1in, width = 1/4in, depth = 1/4in)
arc(rail.far, rise = 1in, between = 4in..20in)
round_corner(rail.end, rail.near, 2in)
";
    for design in [SHAPED, STAND, CABINETS] {
        let job = Job::new(design);
        let objects = objects(&output::obj(job.subject()).unwrap());
        let choice = &job.compiled.front[job.subject().picked].replay.choice;

        // The check of the finished piece carves the same parts by other means, into convex chunks.
        for (faces, placed) in objects.iter().zip_eq(job.design.placed(choice)) {
            let name = &job.design.parts[placed.part].name;
            let sides =
                faces.iter().flat_map(|face| face.iter().map(|it| it.0).circular_tuple_windows());
            let sides: HashMap<(usize, usize), usize> = sides.counts();
            assert!(
                sides.iter().all(|(&(a, b), &count)| count == 1 && sides.contains_key(&(b, a))),
                "{name}"
            );

            let found = volume(faces.iter().map(|face| face.iter().map(|it| it.1).collect_vec()));
            let wanted = volume(placed.solids.iter().flat_map(|solid| solid.polygons())) / 1e27;
            assert!((found / wanted - 1.0).abs() < 1e-4, "{name}: {found} for {wanted}");
        }
    }
}

#[test]
fn the_picture_comes_first_with_its_sizes_and_shows_nothing_that_is_hidden() {
    let blocks = "\
material block { kind = lumber, thickness = 200mm, width = 200mm }
stock block { length = 2400mm, price = 60 }
part post: block { length = 600mm, along = z }
part foot: block { length = 900mm, along = y, at = (200mm, 0mm, 0mm) }
";
    let picture = |more: &str| {
        let page = main(&Job::new(&format!("{PINE}{blocks}{more}")));
        let (before, rest) = page.split_once("<section class=\"portrait").unwrap();
        assert!(!before.contains("<section") && !before.contains("<h2"));
        rest.split_once("</section>").unwrap().0.to_owned()
    };

    let plain = picture("");
    assert_eq!(texts(&plain, "<p class", "</p>"), ["400 mm wide, 900 mm deep and 600 mm high."]);
    assert_eq!(texts(&plain, "<text", "</text>")[..3], ["400 mm", "900 mm", "600 mm"]);

    let peg = |z: u32| {
        picture(&format!("part peg: pine {{ length = 50mm, at = (140mm, 300mm, {z}mm) }}"))
    };
    assert!(peg(0) == plain, "a peg behind the foot is hidden");
    assert!(peg(400) != plain, "one above it is not");
}

#[test]
fn the_plan_is_before_the_plot_in_the_page() {
    let html =
        output::html(Job::new(&format!("{PINE}part rail: pine {{ length = 1m }}")).subject());
    assert!(html.find("</main>").unwrap() < html.find("id=\"plot\"").unwrap());
}
