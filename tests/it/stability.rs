//! The frame analysis against closed forms.

use carpc::base::geometry::{Shape, Side, Turn};
use carpc::base::units::{Angle, Length, Objective};
use carpc::design::placement::Frame;
use carpc::design::stability::{Body, Load, Place, Structure, Support, deflection};
use carpc::optimize::search::Options;

use crate::placement::{compiled, design, quickly};

/// Young's modulus of every body here, in N/mm².
const MODULUS: f64 = 10_000.0;
const FORCE: f64 = 100.0;
const UPRIGHT: (Side, Side) = (Side::Face, Side::End);
const LYING: (Side, Side) = (Side::End, Side::Far);

fn body(size: [i64; 3], at: [i64; 3], (along, across): (Side, Side)) -> Body {
    let size = size.map(Length::mm);
    let place = Frame::new(at.map(Length::mm), [Angle::ZERO; 3]);
    let frame = Frame::laid(Turn::new(along, across), size).within(&place);
    Body { shape: Shape::block(size), frame, modulus: [MODULUS / 1_000.0; 2] }
}

fn load(body: usize, side: Option<Side>, toward: [f64; 3]) -> Load {
    Load { on: Place { bodies: vec![body], side }, force: toward.map(|along| along * FORCE) }
}

fn support(body: usize, side: Side, fixed: bool) -> Support {
    Support { at: Place { bodies: vec![body], side: Some(side) }, fixed }
}

fn bending(width: f64, depth: f64) -> f64 {
    MODULUS * width * depth.powi(3) / 12.0
}

#[track_caller]
fn assert_within(share: f64, structure: &Structure, expected: f64) {
    let found = deflection(structure, |_, _| 1.0).expect("it stands").to_mm();
    assert!((found / expected - 1.0).abs() < share, "{found} mm, not {expected} mm");
}

const DOWN: [f64; 3] = [0.0, 0.0, -1.0];

#[test]
fn a_cantilever() {
    let mut beam = Structure {
        bodies: vec![body([1000, 40, 20], [0; 3], LYING)],
        loads: vec![load(0, Some(Side::End), DOWN)],
        supports: vec![support(0, Side::Start, true)],
    };
    assert_within(0.01, &beam, FORCE * 1e9 / (3.0 * bending(40.0, 20.0)));
    beam.loads = vec![load(0, Some(Side::End), [0.0, 1.0, 0.0])];
    assert_within(0.01, &beam, FORCE * 1e9 / (3.0 * bending(20.0, 40.0)));
    beam.loads = vec![load(0, None, DOWN)];
    assert_within(0.01, &beam, FORCE * 1e9 / (8.0 * bending(40.0, 20.0)));
}

#[test]
fn a_simply_supported_beam_or_shelf() {
    for width in [40, 300] {
        let beam = Structure {
            bodies: vec![body([1000, width, 20], [0; 3], LYING)],
            loads: vec![load(0, None, DOWN)],
            supports: vec![support(0, Side::Start, false), support(0, Side::End, false)],
        };
        assert_within(0.01, &beam, 5.0 * FORCE * 1e9 / (384.0 * bending(width as f64, 20.0)));
    }
}

#[test]
fn a_panel_that_spans_its_width() {
    let panel = Structure {
        bodies: vec![body([900, 600, 12], [0; 3], LYING)],
        loads: vec![load(0, None, DOWN)],
        supports: vec![support(0, Side::Near, false), support(0, Side::Far, false)],
    };
    // Its edges are held at three points each, so it sags a little more than a beam.
    assert_within(0.2, &panel, 5.0 * FORCE * 600f64.powi(3) / (384.0 * bending(900.0, 12.0)));
}

/// Posts 1000 high and 1500 apart, to the centre lines, with the beam or the posts through.
fn portal(beam_through: bool, fixed: bool) -> Structure {
    let (post, beam) = match beam_through {
        true => (980, body([1540, 40, 40], [0, 0, 980], LYING)),
        false => (1020, body([1460, 40, 40], [40, 0, 980], LYING)),
    };
    let [left, right] = [0, 1500].map(|x| body([post, 40, 40], [x, 0, 0], UPRIGHT));
    Structure {
        bodies: vec![left, right, beam],
        loads: vec![load(2, None, [1.0, 0.0, 0.0])],
        supports: vec![support(0, Side::Start, fixed), support(1, Side::Start, fixed)],
    }
}

#[test]
fn a_portal_frame() {
    let sway = FORCE * 1e9 / bending(40.0, 40.0);
    let ratio = 1000.0 / 1500.0;
    for beam_through in [false, true] {
        let on_fixed_feet = sway / 12.0 * (3.0 * ratio + 2.0) / (6.0 * ratio + 1.0);
        assert_within(0.01, &portal(beam_through, true), on_fixed_feet);
        assert_within(0.01, &portal(beam_through, false), sway / 12.0 * (2.0 + 1.0 / ratio));
    }
}

#[test]
fn looser_joints_sway_more() {
    let sway = |rigidity: f64| deflection(&portal(true, false), |_, _| rigidity).unwrap();
    assert!(sway(0.15) > sway(0.25) && sway(0.25) > sway(0.8) && sway(0.8) > sway(1.0));
}

#[test]
fn what_would_fall_over_has_no_deflection() {
    let mut frame = portal(true, false);
    frame.loads = vec![load(2, None, [0.0, 1.0, 0.0])];
    assert_eq!(deflection(&frame, |_, _| 1.0), None);
    frame.bodies[2] = body([1540, 40, 40], [0, 0, 2000], LYING);
    frame.loads = vec![load(2, None, DOWN)];
    assert_eq!(deflection(&frame, |_, _| 1.0), None);
}

/// The portal of [`portal`], as a design that writes its corners with `variants`.
fn written_portal(variants: &str, fixed: bool) -> String {
    format!(
        "for x in (0mm, 1500mm) {{ part post: bar {{ length = 1020mm, along = z, at = (x, 0mm, 0mm) }} }}
        part beam: bar {{ length = 1540mm, at = (0mm, 0mm, 980mm) }}
        {variants}
        support(post.start, fixed = {fixed})
        load(beam, 10kg, toward = x)"
    )
}

#[test]
fn designs_in_the_language_meet_the_closed_forms() {
    let force = 10.0 * 9.80665 * 1e9 / bending(40.0, 40.0);
    let beam = "part beam: bar { length = 1m, along = y }\n";
    let solid = "connector left { variant welded { shorten(beam.start, 40mm), shorten(post[1].end, 0mm), rigidity = 1 } }
        connector right { variant welded { shorten(beam.end, 40mm), shorten(post[2].end, 0mm), rigidity = 1 } }";
    let cases = [
        (format!("{beam}support(beam.start, fixed = true)\nload(beam.end, 10kg)"), force / 3.0),
        (
            format!("{beam}support((beam.start, beam.end))\nload(beam.face, 10kg)"),
            force * 5.0 / 384.0,
        ),
        (written_portal(solid, true), force / 12.0 * 4.0 / 5.0),
        (written_portal(solid, false), force / 12.0 * 3.5),
    ];
    for (text, expected) in cases {
        let design = design(&text);
        let found = design.deflection(&design.as_drawn()).unwrap().to_mm();
        assert!((found / expected - 1.0).abs() < 0.01, "{found} mm, not {expected} mm:\n{text}");
    }
}

#[test]
fn a_stiffer_joint_joins_the_front_when_stability_counts() {
    let open = "connector knees = meeting(post, beam)\npin(knees, a_through, mitered, lapped)";
    let design = design(&written_portal(open, false));
    let sway = [0, 1, 2].map(|option| design.deflection(&[option]).unwrap());
    assert!(sway[2] < sway[0] && sway[0] < sway[1]);

    let has_laps = |objectives: &[Objective]| {
        let front =
            compiled(&design, &Options { objectives: objectives.to_vec(), ..quickly() }).front;
        front.iter().find(|plan| plan.replay.choice == [2]).map(|plan| plan.replay.cost.stability)
    };
    assert_eq!(has_laps(&[Objective::Material, Objective::Time]), None);
    assert_eq!(has_laps(&Objective::ALL), Some(Some(sway[2])));
}

#[test]
fn a_load_on_a_split_part_is_shared_by_its_pieces() {
    let design = design(
        "part post: bar { length = 500mm, along = z, at = (480mm, 0mm, 0mm) }
        part beam: bar { length = 1m, at = (0mm, 0mm, 460mm) }
        support(post.start, fixed = true)
        load(beam, 10kg)",
    );
    let [whole, split] = [0, 1].map(|option| design.deflection(&[option]).unwrap().to_mm());
    let arm = 5.0 * 9.80665 * 500f64.powi(3) / (8.0 * bending(40.0, 40.0));
    assert!((whole / arm - 1.0).abs() < 0.1, "{whole} mm, not {arm} mm");
    assert!(split > whole);
}
