//! What is said of a file that cannot be read.

use carpc::import::model::read::{self, MAX_BYTES};
use itertools::Itertools;
use serde_json::json;

use super::made::{
    FACES, all_triangles, embedded, freecad, glb, gltf, obj, step, step_assembly, stl, text_stl,
    three_mf, triangles, zip,
};
use super::scenes::table;
use super::{BOARDS, attempt, fixture, refusal, worded};

#[track_caller]
fn assert_says(said: &str, start: &str) {
    assert!(said.starts_with(start), "{said}");
}

#[test]
fn a_missing_unit_is_asked_for_with_the_likely_ones() {
    let unitless =
        |name: &str, bytes: &[u8]| worded(attempt(name, bytes, None, &|_| None).unwrap_err());
    assert_eq!(
        unitless("a.stl", &stl(&triangles([[0.0; 3], [30.0, 11.25, 0.75]]))),
        "model-unit: `a.stl` does not say what unit it is in; it measures 30 × 11.25 × 0.75. Give the unit that \
         it was exported in: `--unit cm` makes it 300 mm long, and `--unit in` makes it 762 mm long"
    );
    assert_says(&unitless("a.obj", obj(BOARDS[0], &FACES).as_bytes()), "model-unit");
    assert!(
        unitless("a.step", step("").replace("((#3))", "(())").as_bytes())
            .contains("Set the document's unit")
    );
}

#[test]
fn an_open_board_is_named_and_never_dropped() {
    let text =
        format!("o Side\n{}o Shelf\n{}", obj(BOARDS[0], &FACES), obj(BOARDS[1], &FACES[1..]));
    assert_says(
        &refusal("a.obj", text),
        "open-mesh: `Shelf` in `a.obj` is an open mesh near (18, ",
    );

    for lost in 0..36 {
        let mut all = all_triangles(&BOARDS);
        all.remove(lost);
        assert_says(&refusal("a.stl", stl(&all)), "open-mesh: a body in `a.stl`");
    }
}

#[test]
fn a_file_that_is_cut_short_is_never_read_in_part() {
    let all = all_triangles(&BOARDS);
    let files = [
        ("a.stl", stl(&all)),
        ("a.stl", text_stl("", &all).into_bytes()),
        ("a.gltf", embedded(gltf(table())).into_bytes()),
        ("a.glb", glb(gltf(table()))),
        ("a.3mf", three_mf("", r#"<item objectid="1"/>"#)),
        ("a.step", step_assembly().into_bytes()),
        ("a.FCStd", fixture("rail.FCStd")),
    ];
    for (name, bytes) in files {
        for kept in (0..bytes.len() - 12).step_by(bytes.len() / 40).chain([684]) {
            assert_says(&refusal(name, &bytes[..kept]), "bad-model");
        }
    }
}

#[test]
fn a_file_of_another_kind_is_called_what_it_is() {
    assert_says(&refusal("a.stl", step("")), "bad-model: `a.stl` is a STEP file, not STL");
    assert_says(&refusal("a.step", "<!DOCTYPE html><html>"), "bad-model: `a.step` is a web page");
    assert_says(
        &refusal("a.glb", "version https://git-lfs.github.com"),
        "bad-model: `a.glb` is a Git LFS pointer",
    );
    assert_says(&refusal("a.gltf", "{}"), "bad-model: `a.gltf` is some other JSON");
    assert_says(
        &refusal("a.obj", b"\x7fELF\0\0"),
        "bad-model: `a.obj` cannot be read as OBJ: it is not text",
    );
    assert!(refusal("a.FCStd", three_mf("", "")).contains("it has no Document.xml"));
    assert!(refusal("a.obj", "v 0 0 0\nf 1 2 3").contains("a face lacks a corner, at line 2"));
    assert_says(&refusal("a.stl", stl(&[[[f64::NAN; 3]; 3]])), "bad-model");
    assert_says(&refusal("a.stl", stl(&[])), "empty-model");
}

#[test]
fn what_is_not_supported_says_how_to_export() {
    let (mut document, buffer) = gltf(table());
    document["extensionsRequired"] = json!(["KHR_draco_mesh_compression"]);
    assert_says(
        &refusal("a.glb", glb((document, buffer))),
        "unsupported-model: `a.glb` is compressed with Draco; export it again with compression turned off",
    );
    assert!(
        refusal("a.gltf", r#"{"asset": {"version": "1.0"}, "nodes": {}}"#)
            .contains("version 1 of glTF")
    );
    assert!(worded(read::foreign("SKP").unwrap()).contains("export it from SketchUp as STL"));
    assert!(read::foreign("csv").is_none());
}

#[test]
fn each_limit_is_held() {
    let past = |name: &str, bytes: &[u8], limit: &str| {
        assert_says(
            &refusal(name, bytes),
            &format!("limit: `{name}` is past the limit of {limit}"),
        );
    };
    past("a.stl", &vec![0; MAX_BYTES + 1], "64 MB;");
    past(
        "a.stl",
        &[&[0; 80][..], &500_001_u32.to_le_bytes(), &vec![0; 50 * 500_001]].concat(),
        "500,000 triangles",
    );
    past("a.stl", &stl(&triangles([[0.0; 3], [2e6, 1e5, 1e5]])), "1 km");

    // The size that the archive states is enough to refuse it.
    let mut bomb = zip(&[("3D/3dmodel.model", "<model/>")]);
    let directory = bomb.windows(4).position(|mark| mark == b"PK\x01\x02").unwrap();
    bomb[directory + 24..][..4].copy_from_slice(&(1_u32 << 30).to_le_bytes());
    past("a.3mf", &bomb, "64 MB when unpacked");

    let doubling =
        |last| (1..40).map(|next| json!({"children": [next, next]})).chain([last]).collect();
    past("a.glb", &glb(gltf(doubling(json!({"mesh": 0})))), "20,000 bodies and instances");
    past("a.glb", &glb(gltf(doubling(json!({})))), "200,000 groups and links");
}

#[test]
fn a_group_that_holds_itself_is_refused() {
    let link = [("Link", "App::Link", &[("LinkedObject", r#"<XLink name="Link"/>"#)][..])];
    let files = [
        ("a.glb", glb(gltf(json!([{"children": [0]}])))),
        (
            "a.3mf",
            three_mf(
                r#"<object id="2"><components><component objectid="2"/></components></object>"#,
                r#"<item objectid="2"/>"#,
            ),
        ),
        (
            "a.step",
            step_assembly()
                .replace("#48=", "#80=REPRESENTATION_MAP(#9,#21);#81=MAPPED_ITEM('',#80,#9);#48=")
                .replace("(#20,#9)", "(#81)")
                .into_bytes(),
        ),
        ("a.FCStd", freecad(&link, b"")),
    ];
    let said = files.iter().map(|(name, bytes)| refusal(name, bytes)).collect_vec();
    assert!(said.iter().all(|said| said.contains("a link that holds itself")), "{said:#?}");
}
