//! STL and OBJ, where bodies must be found among loose triangles.

use carpc::import::model::read::Reason;
use itertools::Itertools;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::made::{FACES, Triangle, all_triangles, back, obj, stl, text_stl, triangles};
use super::{BOARDS, Board, attempt, boxes, left_out, model, paths};

fn found(triangles: &[Triangle]) -> Vec<Board> {
    boxes(&model("a.stl", stl(triangles)))
}

#[track_caller]
fn assert_same_boards(found: &[Board]) {
    assert!(
        found.len() == BOARDS.len() && BOARDS.iter().all(|one| found.contains(one)),
        "{found:?}"
    );
}

#[test]
fn boards_that_touch_stay_apart() {
    assert_eq!(found(&all_triangles(&BOARDS)), BOARDS);
}

#[test]
fn they_stay_apart_in_any_order_and_inside_out() {
    for seed in 0..20 {
        let mut all = all_triangles(&BOARDS);
        all.shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(seed));
        assert_same_boards(&found(&all));
        assert_same_boards(&found(&all.into_iter().map(back).collect_vec()));
    }
}

#[test]
fn text_is_read_as_any_program_writes_it() {
    let text = text_stl("Shelf", &all_triangles(&BOARDS));
    let forms = [
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.to_uppercase(),
        text.replace('.', ","),
        format!("\u{feff}{text}"),
    ];
    for form in forms {
        assert_eq!(boxes(&model("a.STL", form)), BOARDS);
    }

    let several =
        text_stl("side", &triangles(BOARDS[0])) + &text_stl("shelf", &triangles(BOARDS[1]));
    assert_eq!(paths(&model("a.stl", several)), ["side", "shelf"]);
}

#[test]
fn the_backs_of_faces_are_dropped() {
    let fronts = all_triangles(&BOARDS);
    for run in [1, 2, 12, 36] {
        let doubled = fronts
            .chunks(run)
            .flat_map(|run| run.iter().copied().chain(run.iter().copied().map(back)));
        assert_eq!(found(&doubled.collect_vec()), BOARDS, "in runs of {run}");
    }

    let one_doubled = triangles(BOARDS[0]).into_iter().flat_map(|front| [front, back(front)]);
    assert_same_boards(&found(&one_doubled.chain(all_triangles(&BOARDS[1..])).collect_vec()));
}

#[test]
fn mirrored_boards_and_reversed_faces_are_wound_outward() {
    let mut all = all_triangles(&BOARDS);
    for at in (12..24).chain([0, 1, 30]) {
        all[at] = back(all[at]);
    }
    assert_eq!(found(&all), BOARDS);
}

#[test]
fn cracks_and_corners_on_sides_are_closed() {
    let mut all = all_triangles(&BOARDS);
    all[14][0][1] += 0.002;
    let [a, b, c] = all[0];
    let middle = [0, 1, 2].map(|axis| (a[axis] + b[axis]) / 2.0);
    all.splice(..1, [[a, middle, c], [middle, b, c]]);
    assert_same_boards(&found(&all));
}

#[test]
fn a_hollow_belongs_to_its_solid() {
    let hollow = triangles([[10.0; 3], [10.0; 3]]).into_iter().map(back);
    let model = model(
        "a.stl",
        stl(&triangles([[0.0; 3], [100.0; 3]]).into_iter().chain(hollow).collect_vec()),
    );
    assert_eq!(
        model.bodies.iter().map(|body| body.mesh.volume().round()).collect_vec(),
        [999_000.0]
    );
}

#[test]
fn what_cannot_be_a_board_is_left_out_by_name() {
    let text = [
        format!("o Floor\n{}", obj([[-900.0; 3], [2000.0; 3]], &FACES[..1])),
        format!("o Side\n{}", obj(BOARDS[0], &FACES)),
        format!("o Copy\n{}", obj(BOARDS[0], &FACES)),
        format!("o Screw\n{}", obj([[50.0; 3], [4.0, 4.0, 30.0]], &FACES[1..])),
    ];
    let model = model("a.obj", text.concat());
    assert_eq!(paths(&model), ["Side"]);
    assert_eq!(
        left_out(&model),
        [("Copy", Reason::Duplicate), ("Floor", Reason::Flat), ("Screw", Reason::Open)]
    );
}

#[test]
fn each_programs_names_are_understood() {
    let board = obj(BOARDS[0], &FACES);
    let named = |heading: &str| paths(&model("a.obj", format!("{heading}\n{board}")));
    assert_eq!(named("o Leg\ng Leg_Cube.001"), ["Leg"]);
    assert_eq!(named("g Mesh7 Leg Table Model"), ["Table/Leg"]);
    assert_eq!(named("o Table\ng Front rail"), ["Table/Front rail"]);
    assert_eq!(named("o Leg\ng Body1"), ["Leg"]);
    assert_eq!(named("g default"), [""]);

    let faces = FACES
        .iter()
        .enumerate()
        .map(|(at, face)| format!("o mesh{at}\n{}", obj(BOARDS[0], &[*face])));
    assert_eq!(paths(&model("a.obj", format!("g Leg\n{}", faces.format("")))), ["Leg"]);
}

#[test]
fn a_face_need_not_be_convex() {
    let outline = [[100, 0], [100, 20], [20, 20], [20, 100], [0, 100], [0, 0]];
    let vertices =
        [0, 10].map(|z| outline.map(|[x, y]| format!("v {x} {y} {z}\n")).concat()).concat();
    let walls = (1..=6)
        .map(|at| format!("f {at} {} \\\n {} {}\n", at % 6 + 1, at % 6 + 7, at + 6))
        .join("");
    let model = model("a.obj", format!("{vertices}f 1 6 5 4 3 2\nf 7 8 9 10 11 12\n{walls}"));

    let mesh = &model.bodies[0].mesh;
    let faces_up =
        |[a, b, c]: Triangle| (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
    let top = mesh
        .triangles
        .iter()
        .map(|&one| mesh.corners(one))
        .filter(|one| one.iter().all(|at| at[2] == 10.0));
    assert_eq!(top.map(faces_up).collect_vec(), [true; 4]);
    assert_eq!(mesh.volume().round(), 36_000.0);
}

#[test]
fn a_body_has_the_material_that_covers_most_of_it() {
    let (edges, faces) = (obj(BOARDS[0], &FACES[..4]), obj(BOARDS[0], &FACES[4..]));
    let text = format!(
        "# File units = inches\nmtllib a b.mtl\nusemtl Tape\n{edges}usemtl Birch ply\n{faces}"
    );
    let library =
        |name: &str| (name == "a b.mtl").then(|| b"newmtl Birch ply\nKd 1 0.8 0.6\n".to_vec());

    let model = attempt("a.obj", text.as_bytes(), None, &library).unwrap();
    assert_eq!(model.bodies[0].material.as_deref(), Some("Birch ply"));
    assert_eq!(model.bodies[0].colour, Some([255, 204, 153]));
    assert_eq!((model.unit, boxes(&model)[0][1][0]), (Some(25.4), 457.2));
}

#[test]
fn the_chunks_of_one_of_our_own_parts_become_one_body() {
    let chunks = [
        [[0.0; 3], [0.6, 0.3, 0.012]],
        [[0.0, 0.0, 0.012], [0.2, 0.3, 0.006]],
        [[0.218, 0.0, 0.012], [0.382, 0.3, 0.006]],
    ];
    let text = format!(
        "# Made by carpc. Metres, with y up.\no side\n{}",
        chunks.map(|one| obj(one, &FACES)).concat()
    );
    let model = attempt("a.obj", text.as_bytes(), None, &|_| None).unwrap();

    assert_eq!((boxes(&model), model.up), (vec![[[0.0; 3], [600.0, 300.0, 18.0]]], Some(1)));
    let mesh = &model.bodies[0].mesh;
    let at_the_floor = mesh.triangles.iter().flat_map(|&one| {
        let corners = mesh.corners(one);
        corners.iter().all(|at| (at[2] - 12.0).abs() < 1e-6).then_some(corners)
    });
    assert!(
        at_the_floor.flatten().all(|[x, ..]| (199.9..218.1).contains(&x)),
        "a wall is left inside"
    );
    assert_eq!(mesh.volume().round(), 300.0 * (600.0 * 18.0 - 18.0 * 6.0));
}
