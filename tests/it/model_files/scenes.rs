//! glTF and 3MF, where stored meshes are placed by a tree.

use std::cell::RefCell;

use carpc::import::model::read::Reason;
use serde_json::{Value, json};

use super::made::{embedded, glb, gltf, three_mf, three_mf_model, zip};
use super::{attempt, boxes, left_out, model, paths, worded};

pub fn table() -> Value {
    json!([
        {"name": "Table", "translation": [1, 0, 0], "children": [1, 2, 4, 5]},
        {"name": "Turned", "mesh": 0, "rotation": [0, 0, 0.5_f64.sqrt(), 0.5_f64.sqrt()]},
        {"name": "occurrence of Flipped", "scale": [1, 1, -1], "children": [3]},
        {"name": "Cube.001", "mesh": 0},
        {"name": "Raised", "mesh": 0, "matrix": [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 2, 0, 1]},
        {"name": "Jig", "mesh": 0, "extensions": {"KHR_node_visibility": {"visible": false}}},
        {"name": "In no scene", "mesh": 0},
    ])
}

#[test]
fn nodes_turn_mirror_and_hide_their_meshes() {
    let found = model("a.gltf", embedded(gltf(table())));
    assert_eq!(paths(&found), ["Table/Turned", "Table/Flipped", "Table/Raised"]);
    assert_eq!(
        boxes(&found),
        [
            [[800.0, 0.0, 0.0], [200.0, 100.0, 300.0]],
            [[1000.0, 0.0, -300.0], [100.0, 200.0, 300.0]],
            [[1000.0, 2000.0, 0.0], [100.0, 200.0, 300.0]],
        ]
    );
    assert_eq!(left_out(&found), [("Jig", Reason::Hidden)]);
    assert_eq!((found.unit, found.up), (Some(1000.0), Some(1)));
    for body in &found.bodies {
        assert_eq!(
            (body.shape, body.material.as_deref(), body.colour),
            (0, Some("Oak"), Some([255, 128, 0]))
        );
    }
    assert_eq!(model("a.glb", glb(gltf(table()))), found);
}

#[test]
fn a_body_may_be_spread_over_several_nodes() {
    let (mut document, buffer) = gltf(
        json!([{"name": "Top", "children": [1, 2]}, {"name": "a", "mesh": 0}, {"name": "b", "mesh": 1}]),
    );
    let rest = document["meshes"][0]["primitives"].as_array_mut().unwrap().split_off(2);
    document["meshes"].as_array_mut().unwrap().push(json!({"primitives": rest}));
    assert_eq!(paths(&model("a.glb", glb((document, buffer)))), ["Top"]);
}

#[test]
fn one_node_may_list_its_copies() {
    let copies = json!({"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": 0}}});
    let found = model("a.glb", glb(gltf(json!([{"mesh": 0, "extensions": copies}]))));
    let places: Vec<_> = boxes(&found).iter().map(|[low, _]| [low[0], low[1]]).collect();
    assert_eq!(places, [[0.0, 0.0], [0.0, 200.0], [100.0, 200.0], [100.0, 0.0]]);
}

#[test]
fn only_files_beside_the_model_are_asked_for() {
    let asked = RefCell::new(Vec::new());
    let with = |uri: &str| {
        let (mut document, buffer) = gltf(table());
        document["buffers"][0]["uri"] = uri.into();
        attempt("a.gltf", document.to_string().as_bytes(), None, &|name| {
            asked.borrow_mut().push(name.to_owned());
            Some(buffer.clone())
        })
    };

    assert_eq!(with("./data/my%20table.bin").unwrap().bodies.len(), 3);
    for uri in [
        "../a.bin",
        "data/%2e%2e/%2e%2e/a.bin",
        "/a.bin",
        r"..\a.bin",
        r"C:\a.bin",
        "https://example.invalid/a.bin",
        "",
    ] {
        assert!(worded(with(uri).unwrap_err()).contains("which is not beside it"), "{uri}");
    }
    assert_eq!(*asked.borrow(), ["data/my table.bin"]);
}

pub const PAIR: &str = r#"<object id="2" name="Pair"><components>
    <component objectid="1"/><component objectid="1" transform="-1 0 0 0 1 0 0 0 1 10 0 0"/>
    </components></object>"#;

#[test]
fn components_are_placed_in_the_models_unit() {
    let found = model(
        "a.3mf",
        three_mf(PAIR, r#"<item objectid="2" transform="0 1 0 -1 0 0 0 0 1 0 0 1"/>"#),
    );
    assert_eq!(paths(&found), ["Pair/Block"; 2]);
    assert_eq!(
        boxes(&found),
        [[[-50.8, 0.0, 25.4], [50.8, 25.4, 76.2]], [[-50.8, 228.6, 25.4], [50.8, 25.4, 76.2]]]
    );
    assert_eq!(
        (found.bodies[1].material.as_deref(), found.bodies[1].colour),
        (Some("Walnut"), Some([0x60, 0x40, 0x20]))
    );
}

#[test]
fn objects_may_be_in_other_files_of_the_archive() {
    let relations = r#"<Relationships><Relationship Target="/3D/Main.model" Type="urn:x/3dmodel"/></Relationships>"#;
    let files = [
        ("_rels/.rels", relations.to_owned()),
        ("3D/main.model", three_mf_model("", r#"<item objectid="2" p:path="/3D/parts.model"/>"#)),
        ("3D/parts.model", three_mf_model(PAIR, "")),
    ];
    assert_eq!(paths(&model("a.3mf", zip(&files))), ["Pair/Block"; 2]);
}
