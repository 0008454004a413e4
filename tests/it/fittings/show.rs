//! A show face stays on the good side of the stock.

use carpc::base::diagnostic::FileId;
use carpc::base::geometry::Side;
use carpc::plan::{self, Made};

use super::{Job, complaints, design};

fn pieces(job: &Job) -> impl Iterator<Item = &Made> {
    let stock = job.compiled.front.iter().flat_map(|verified| &verified.replay.stock);
    stock.flat_map(|bought| &bought.parts)
}

fn frame(material: &str, show: &str) -> String {
    format!(
        "part top, bottom: {material} {{ length = 500mm, show = {show} }}
        part left: {material} {{ length = 400mm, show = {show} }}
        part right: mirror(left)
        rabbet((top, bottom, left).{show}.opposite, from = far, width = 8mm, depth = 8mm)
        connector a = corner(top.start, left.end)
        connector b = corner(top.end, right.end)
        connector c = corner(bottom.end, left.start)
        connector d = corner(bottom.start, right.start)
        pin((a, b, c, d), mitered)"
    )
}

#[test]
fn every_rabbet_of_a_picture_frame_is_in_the_back_of_the_board() {
    for (material, show) in [("board", "face"), ("board", "underside"), ("bar", "face")] {
        let job = Job::new(&frame(material, show));
        let shown = if show == "face" { Side::Face } else { Side::Underside };
        for made in pieces(&job) {
            assert_eq!(
                (made.turn.side(shown), made.features[0].into),
                (Side::Face, Side::Underside)
            );
        }
        assert!(job.cut_file().contains("Mark the good side of each board or sheet as its face"));
    }
}

#[test]
fn wood_is_not_saved_by_turning_a_part_over() {
    // Bevelled ends nest only if every other part is face down, and then four fit in 1200 mm.
    let material = |show| {
        let job = Job::new(&format!(
            "part p: bar {{ length = 320mm, bevel = (45deg, 45deg), count = 4, show = {show} }}"
        ));
        job.compiled.front[0].replay.cost.material.to_f64()
    };
    assert_eq!([material("none"), material("face")], [5.5, 8.5]);
}

#[test]
fn parts_of_a_sheet_and_of_a_grain_run_keep_their_faces_too() {
    let job = Job::new(
        "part gable: ply {
          outline = ((0mm, 0mm), (900mm, 0mm), (200mm, 500mm)), count = 5, show = underside
        }
        for i in 1..3 {
          part wall: board { length = 300mm, bevel = (45deg, 45deg), show = underside }
        }
        grain_run(wall)
        part lid: ply { length = 300mm, width = 200mm, show = underside }",
    );
    assert!(pieces(&job).all(|made| made.turn.side(Side::Underside) == Side::Face));
}

#[test]
fn milled_and_glued_up_parts_keep_their_faces_too() {
    let job = Job::new(
        "use std.hardwood.metric
        part top: cherry { length = 600mm, width = 450mm, bevel = (20deg, 0deg), show = underside }
        part rail: cherry { length = 500mm, width = 50mm, thickness = 15mm, show = underside }
        rabbet(rail.face, far, 8mm, 8mm)
        miter(rail.end, 45deg)
        part other: mirror(rail)",
    );
    assert!(pieces(&job).all(|made| made.turn.side(Side::Underside) == Side::Face));
}

#[test]
fn the_verifier_refuses_a_part_that_is_face_down() {
    let refusal = |fields: &str, edit: &str| {
        let part =
            |show| format!("part p: board {{ length = 500mm, {fields}show = {show} }}\n{edit}");
        let text = Job::new(&part("underside")).cut_file();
        let (plan, _) = plan::parse(&text, FileId(0)).unwrap();

        assert!(plan::verify(&design(&part("none")), &plan).is_ok());
        plan::verify(&design(&part("face")), &plan).unwrap_err()[0].diagnostic.code.name
    };
    assert_eq!(refusal("bevel = (30deg, 0deg), ", ""), "wrong-face");
    assert_eq!(refusal("", "rabbet(p.face, far, 8mm, 8mm)"), "wrong-feature");
}

#[test]
fn mistakes_are_refused_at_their_lines() {
    insta::assert_snapshot!(complaints(&[
        "part p: board { length = 1m, show = near }",
        "part p: board { length = 1m, show_face = face }",
        "part a: board { length = 1m, show = underside }\npart b: board { length = 1m }\ngrain_run(a, b)",
    ]));
}
