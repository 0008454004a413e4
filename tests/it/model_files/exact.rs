//! STEP and FreeCAD, whose faces are exact. The volumes are OpenCASCADE's own.

use carpc::import::model::read::{Model, Reason};

use super::made::{self, STORED, freecad, step, step_assembly};
use super::{attempt, boxes, fixture, left_out, model, paths, refusal};

#[track_caller]
fn assert_one_solid(model: &Model, volume: f64, size: [f64; 3]) {
    let [body] = &model.bodies[..] else { panic!("{} bodies", model.bodies.len()) };
    assert!(!body.is_rough);
    assert!((body.mesh.volume() / volume - 1.0).abs() < 0.005, "{}", body.mesh.volume());

    let [_, found] = boxes(model)[0];
    assert!((0..3).all(|axis| (found[axis] - size[axis]).abs() < 0.15), "{found:?}");
}

#[test]
fn curved_faces_keep_their_volume_and_their_blank() {
    let in_step = |name: &str| model(name, fixture(name));
    assert_one_solid(&in_step("rounded.step"), 30_301.0, [20.0, 20.0, 100.0]);
    assert_one_solid(&in_step("cone.step"), 94_245.0, [60.0, 60.0, 100.0]);
    assert_one_solid(&in_step("ring.step"), 352_983.0, [190.0, 190.0, 30.0]);
    assert_one_solid(&in_step("egg.step"), 166_440.0, [61.3, 61.3, 100.0]);

    let stored = |name: &str| {
        model("a.FCStd", freecad(&[("A", "Part::Feature", &[STORED])], &fixture(name)))
    };
    assert_one_solid(&stored("ball.brp"), 258_800.0, [79.8, 80.0, 80.0]);
    assert_one_solid(&stored("turned.brp"), 733_991.0, [61.9, 61.9, 400.0]);
    assert_one_solid(&stored("kidney.brp"), 1_275_414.0, [373.7, 264.3, 20.0]);
}

#[test]
fn a_surface_of_an_unknown_kind_is_spanned_and_marked() {
    let text = String::from_utf8(fixture("rounded.step"))
        .unwrap()
        .replace("CYLINDRICAL_SURFACE", "STRANGE_SURFACE");
    let found = attempt("a.step", text.as_bytes(), None, &|_| None).unwrap();
    assert_eq!(
        (boxes(&found), found.bodies[0].is_rough),
        (vec![[[-10.0, -10.0, 0.0], [20.0, 20.0, 100.0]]], true)
    );
}

#[test]
fn an_assembly_places_its_parts_each_in_its_own_unit() {
    let found = model("a.stp", step_assembly());
    assert_eq!(paths(&found), ["Table/Jo's étagère"; 3]);
    assert_eq!(
        boxes(&found),
        [
            [[-25.4, 0.0, 0.0], [25.4, 50.8, 76.2]],
            [[100.0, 0.0, 0.0], [25.4, 50.8, 76.2]],
            [[-50.8, 0.0, 500.0], [50.8, 25.4, 76.2]],
        ]
    );
    for body in &found.bodies {
        assert_eq!(
            (body.shape, body.material.as_deref(), body.colour),
            (0, Some("Ash"), Some([255, 128, 0]))
        );
    }
}

#[test]
fn an_invisible_solid_is_left_out() {
    let text = step("#30=STYLED_ITEM('',(),#20);#31=INVISIBILITY((#30));");
    assert!(refusal("a.step", text).starts_with("empty-model: every solid in `a.step` is hidden"));
}

#[test]
fn the_earlier_steps_of_a_body_are_left_out() {
    let found = model("history.step", fixture("history.step"));
    assert_eq!(paths(&found), ["b/Rail", "b/Post"]);
    assert_eq!(
        left_out(&found),
        ["Pad", "Pocket", "Pad001"].map(|name| (name, Reason::Superseded))
    );
}

#[test]
fn boards_in_one_shell_are_parted_even_where_their_faces_are_merged() {
    let found = model("merged.step", fixture("merged.step"));
    assert_eq!(
        boxes(&found),
        [
            [[0.0; 3], [18.0, 600.0, 300.0]],
            [[18.0, 0.0, 0.0], [464.0, 18.0, 300.0]],
            [[600.0, 0.0, 0.0], [18.0, 100.0, 50.0]]
        ]
    );
    let bored = 300.0 * (464.0 * 18.0 - std::f64::consts::PI * 16.0);
    assert!((found.bodies[1].mesh.volume() - bored).abs() < 100.0);
}

#[test]
fn arrays_links_and_mirrors_are_where_freecad_shows_them() {
    let found = model("links.FCStd", fixture("links.FCStd"));
    let names = found.bodies.iter().map(|body| body.name.as_deref().unwrap());
    let placed: Vec<_> = names.zip(boxes(&found)).map(|(name, [low, _])| (name, low)).collect();
    assert_eq!(
        placed,
        [
            ("Slat", [-69.5, 0.0, 107.0]),
            ("Slat", [30.5, 0.0, 107.0]),
            ("Slat", [130.5, 0.0, 107.0]),
            ("Rung", [0.0, 0.0, 200.0]),
            ("Rung", [100.0, 0.0, 200.0]),
            ("Spoke", [50.0, 0.0, 300.0]),
            ("Spoke", [-142.3, 33.3, 300.0]),
            ("Spoke", [-125.0, -226.5, 300.0]),
            ("Leg", [-40.0, 0.0, 400.0]),
            ("Leg", [-40.0, 100.0, 400.0]),
            ("Leg", [-40.0, 0.0, 500.0]),
            ("Leg", [-40.0, 100.0, 500.0]),
            ("Leg", [-45.0, 5.0, 600.0]),
            ("Leg", [-245.0, 5.0, 0.0]),
            ("Front", [-18.0, 10.0, 800.0]),
            ("Front", [10.0, 0.0, 1000.0]),
            ("Side", [0.0, 0.0, 1200.0]),
            ("Mesh", [-25.0, -50.0, 1490.0]),
        ]
    );
    assert_eq!(found.left_out, []);
}

#[test]
fn a_body_is_its_last_feature_and_a_template_is_hidden() {
    let found = model("rail.FCStd", fixture("rail.FCStd"));
    assert_eq!(paths(&found), ["Rail", "Post"]);
    assert_eq!(found.bodies[0].mesh.volume().round(), 465_600.0);
    assert_eq!(left_out(&found), [("Template", Reason::Hidden)]);
}

#[test]
fn an_assembly_links_to_documents_beside_it() {
    let bytes = fixture("assembly.FCStd");
    let found = attempt("assembly.FCStd", &bytes, None, &|name| Some(fixture(name))).unwrap();
    assert_eq!(boxes(&found), [0.0, 200.0].map(|y| [[0.0, y, 0.0], [430.0, 60.0, 20.0]]));
    assert!(
        refusal("assembly.FCStd", bytes).contains("needs `rail.FCStd`, which is not beside it")
    );
}

#[test]
fn a_link_group_and_assembly3_say_what_shows_last_member_first() {
    let hidden = ("Visibility", r#"<Bool value="false"/>"#);
    let members = r#"<LinkList><Link value="Shown"/><Link value="Spare"/></LinkList>"#;
    let shown = ("VisibilityList", r#"<BoolList value="01"/>"#);
    let parts: [made::Object; 2] =
        [("Shown", "Part::Feature", &[STORED, hidden]), ("Spare", "Part::Feature", &[STORED])];

    let group: &[made::Object] = &[("Frame", "App::LinkGroup", &[("ElementList", members), shown])];
    let proxy =
        |class: &str| format!(r#"<Python module="freecad.asm3.assembly" class="{class}"/>"#);
    let [of_assembly, of_elements, of_parts] =
        ["Assembly", "AsmElementGroup", "AsmPartGroup"].map(proxy);
    let groups = r#"<LinkList><Link value="Elements"/><Link value="Parts"/></LinkList>"#;
    let assembly3: &[made::Object] = &[
        (
            "Frame",
            "Part::FeaturePython",
            &[("Proxy", &of_assembly), ("Group", groups), shown, STORED],
        ),
        ("Elements", "App::FeaturePython", &[("Proxy", &of_elements), ("Group", members), shown]),
        (
            "Parts",
            "Part::FeaturePython",
            &[("Proxy", &of_parts), ("Group", members), shown, hidden, STORED],
        ),
    ];

    for holders in [group, assembly3] {
        let found = model("a.FCStd", freecad(&[&parts, holders].concat(), &fixture("kidney.brp")));
        assert_eq!(paths(&found), ["Frame/Shown"]);
        assert_eq!(left_out(&found), [("Spare", Reason::Hidden)]);
    }
}

#[test]
fn with_no_window_a_feature_hides_what_it_is_made_from() {
    let objects: [made::Object; 3] = [
        ("Top", "Part::Feature", &[STORED]),
        ("Cut", "Part::Cut", &[STORED, ("Base", r#"<Link value="Top"/>"#)]),
        ("Unsaved", "Part::Box", &[("Shape", r#"<Part file=""/>"#)]),
    ];
    let found = model("a.FCStd", freecad(&objects, &fixture("kidney.brp")));
    assert_eq!(paths(&found), ["Top"]);
    assert_eq!(left_out(&found), [("Unsaved", Reason::NoShape)]);
}
