//! Writes boards in each format.

use std::io::Write;

use base64::Engine;
use carpc::import::archive::Archive;
use itertools::Itertools;
use serde_json::{Value, json};

use super::{Board, Point};

pub type Triangle = [Point; 3];

/// By the corners of `corners`, anticlockwise from outside.
pub const FACES: [[usize; 4]; 6] =
    [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];

pub fn corners([low, size]: Board) -> [Point; 8] {
    std::array::from_fn(|corner| {
        [0, 1, 2].map(|axis| low[axis] + size[axis] * (corner >> axis & 1) as f64)
    })
}

pub fn triangles(board: Board) -> Vec<Triangle> {
    let halves = FACES.into_iter().flat_map(|[a, b, c, d]| [[a, b, c], [a, c, d]]);
    halves.map(|half| half.map(|at| corners(board)[at])).collect()
}

pub fn all_triangles(boards: &[Board]) -> Vec<Triangle> {
    boards.iter().copied().flat_map(triangles).collect()
}

pub fn back([a, b, c]: Triangle) -> Triangle {
    [a, c, b]
}

fn floats(points: &[Point]) -> Vec<u8> {
    points.iter().flatten().flat_map(|&at| (at as f32).to_le_bytes()).collect()
}

pub fn stl(triangles: &[Triangle]) -> Vec<u8> {
    let mut bytes = format!("{:80}", "solid, though it is binary").into_bytes();
    bytes.extend((triangles.len() as u32).to_le_bytes());
    bytes.extend(
        triangles.iter().flat_map(|triangle| [vec![0; 12], floats(triangle), vec![0; 2]].concat()),
    );
    bytes
}

pub fn text_stl(name: &str, triangles: &[Triangle]) -> String {
    let facets = triangles.iter().map(|triangle| {
        let vertices =
            triangle.iter().map(|[x, y, z]| format!("  vertex {x:e} {y} {z}\n")).join("");
        format!("facet normal 0 0 0\n outer loop\n{vertices} endloop\nendfacet\n")
    });
    format!("solid {name}\n{}endsolid {name}\n", facets.format(""))
}

/// The vertices of a board, and some of its faces, which count back from the last vertex.
pub fn obj(board: Board, faces: &[[usize; 4]]) -> String {
    let vertices = corners(board).map(|[x, y, z]| format!("v {x} {y} {z}\n")).concat();
    let corner = |&at: &usize| format!("{}/1/1", at as isize - 8);
    vertices
        + &faces.iter().map(|face| format!("f {}\n", face.iter().map(corner).join(" "))).join("")
}

/// One mesh, 100 by 200 by 300 mm, with a primitive to each face. Its buffer has no address yet.
pub fn gltf(nodes: Value) -> (Value, Vec<u8>) {
    let corners = corners([[0.0; 3], [0.1, 0.2, 0.3]]);
    let buffer = floats(&FACES.as_flattened().iter().map(|&at| corners[at]).collect_vec());
    let accessor = |face| json!({"bufferView": 0, "byteOffset": 48 * face, "componentType": 5126, "count": 4, "type": "VEC3"});
    let primitive = |face| json!({"attributes": {"POSITION": face}, "mode": 6, "material": 0});

    let document = json!({
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": nodes,
        "meshes": [{"primitives": (0..6).map(primitive).collect_vec()}],
        "materials": [{"name": "Oak", "pbrMetallicRoughness": {"baseColorFactor": [1.0, 0.216, 0.0, 1.0]}}],
        "accessors": (0..6).map(accessor).collect_vec(),
        "bufferViews": [{"buffer": 0, "byteLength": buffer.len()}],
        "buffers": [{"byteLength": buffer.len()}],
    });
    (document, buffer)
}

pub fn embedded((mut document, buffer): (Value, Vec<u8>)) -> String {
    let encoded = base64::engine::general_purpose::STANDARD.encode(buffer);
    document["buffers"][0]["uri"] =
        format!("data:application/octet-stream;base64,{encoded}").into();
    document.to_string()
}

pub fn glb((document, buffer): (Value, Vec<u8>)) -> Vec<u8> {
    let chunk =
        |kind: &[u8], data: &[u8]| [&(data.len() as u32).to_le_bytes(), kind, data].concat();
    let chunks =
        [chunk(b"JSON", document.to_string().as_bytes()), chunk(b"BIN\0", &buffer)].concat();
    [&b"glTF\x02\0\0\0"[..], &(chunks.len() as u32 + 12).to_le_bytes(), &chunks].concat()
}

pub fn zip(files: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut archive = rawzip::ZipArchiveWriter::new(&mut bytes);
    for (name, contents) in files {
        let (mut entry, config) = archive.new_file(name.as_ref()).start().unwrap();
        let mut writer = config.wrap(&mut entry);
        writer.write_all(contents.as_ref()).unwrap();
        let (_, descriptor) = writer.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap();
    bytes
}

pub fn unzip(bytes: &[u8]) -> Vec<(String, Vec<u8>)> {
    let archive = Archive::open(bytes, usize::MAX).unwrap();
    archive.names().map(|name| (name.to_owned(), archive.read(name).unwrap().unwrap())).collect()
}

/// A model in inches whose object 1 is a board of 1 by 2 by 3, in walnut.
pub fn three_mf_model(objects: &str, items: &str) -> String {
    let vertices = corners([[0.0; 3], [1.0, 2.0, 3.0]])
        .map(|[x, y, z]| format!(r#"<vertex x="{x}" y="{y}" z="{z}"/>"#));
    let halves = FACES.into_iter().flat_map(|[a, b, c, d]| [[a, b, c], [a, c, d]]);
    let triangles =
        halves.map(|[a, b, c]| format!(r#"<triangle v1="{a}" v2="{b}" v3="{c}"/>"#)).join("");
    format!(
        r##"<model unit="inch" xmlns="urn:core" xmlns:p="urn:production"><resources>
        <basematerials id="9"><base name="Walnut" displaycolor="#604020FF"/></basematerials>
        <object id="1" name="Block" pid="9" pindex="0"><mesh>
        <vertices>{}</vertices><triangles>{triangles}</triangles></mesh></object>
        {objects}</resources><build>{items}</build></model>"##,
        vertices.concat()
    )
}

pub fn three_mf(objects: &str, items: &str) -> Vec<u8> {
    zip(&[("3D/3dmodel.model", three_mf_model(objects, items))])
}

/// An object of a FreeCAD document: its name, its type, and each property's name and element.
pub type Object<'a> = (&'a str, &'a str, &'a [(&'a str, &'a str)]);

/// A document that was saved with no window, with one stored shape, `a.brp`.
pub fn freecad(objects: &[Object], shape: &[u8]) -> Vec<u8> {
    let kinds =
        objects.iter().map(|(name, kind, _)| format!(r#"<Object type="{kind}" name="{name}"/>"#));
    let data = objects.iter().map(|(name, _, properties)| {
        let properties = properties
            .iter()
            .map(|(name, value)| format!(r#"<Property name="{name}">{value}</Property>"#));
        format!(
            r#"<Object name="{name}"><Properties>{}</Properties></Object>"#,
            properties.format("")
        )
    });
    let document = format!(
        "<Document><Objects>{}</Objects><ObjectData>{}</ObjectData></Document>",
        kinds.format(""),
        data.format("")
    );
    zip(&[("Document.xml", document.as_bytes()), ("a.brp", shape)])
}

pub const STORED: (&str, &str) = ("Shape", r#"<Part file="a.brp"/>"#);

/// Record 20 is a board of 1 by 2 by 3 in inches, shown by representation 21 of product 23.
/// Context 4 is in inches and 5 in millimetres, and 9 is the origin.
pub fn step(records: &str) -> String {
    let points = corners([[0.0; 3], [1.0, 2.0, 3.0]]).into_iter().zip(100..);
    let points =
        points.map(|([x, y, z], id)| format!("#{id}=CARTESIAN_POINT('',({x}.,{y}.,{z}.));\n"));
    let faces = FACES.iter().zip(0..).map(|(face, at)| {
        let corners = face.iter().map(|at| format!("#10{at}")).join(",");
        format!("#11{at}=POLY_LOOP('',({corners}));#12{at}=FACE_BOUND('',#11{at},.T.);#13{at}=FACE('',(#12{at}));\n")
    });
    format!(
        r"ISO-10303-21; HEADER; FILE_NAME('a;b'); ENDSEC; DATA; /* it's; a comment */
        #1=(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.));
        #2=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#1);
        #3=(CONVERSION_BASED_UNIT('INCH',#2) LENGTH_UNIT() NAMED_UNIT(*));
        #4=(GLOBAL_UNIT_ASSIGNED_CONTEXT((#3)) REPRESENTATION_CONTEXT('',''));
        #5=(GLOBAL_UNIT_ASSIGNED_CONTEXT((#1)) REPRESENTATION_CONTEXT('',''));
        #9=AXIS2_PLACEMENT_3D('',#100,$,$);
        {}{}#19=CLOSED_SHELL('',(#130,#131,#132,#133,#134,#135));
        #20=FACETED_BREP('Body1',#19);
        #21=FACETED_BREP_SHAPE_REPRESENTATION('',(#20,#9),#4);
        {}{records}
        ENDSEC; END-ISO-10303-21;",
        points.format(""),
        faces.format(""),
        step_product(23, r"Jo''s \X2\00E9\X0\tag\X\E8re", 21),
    )
}

/// Takes five numbers, from that of its definition on.
pub fn step_product(id: usize, name: &str, representation: usize) -> String {
    let [formation, product, shape, link] = [1, 2, 3, 4].map(|on| id + on);
    format!(
        "#{id}=PRODUCT_DEFINITION('','',#{formation},$);#{formation}=PRODUCT_DEFINITION_FORMATION('','',#{product});
        #{product}=PRODUCT('','{name}','',());#{shape}=PRODUCT_DEFINITION_SHAPE('','',#{id});
        #{link}=SHAPE_DEFINITION_REPRESENTATION(#{shape},#{representation});\n"
    )
}

/// A table in millimetres that uses the board three times: placed, placed with the two
/// representations swapped, and mapped in a mirror.
pub fn step_assembly() -> String {
    let usage = |id: usize, representations: &str, axes: &str| {
        let [shape, moved, relation, link] = [1, 2, 3, 4].map(|on| id + on);
        format!(
            "#{id}=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#30,#23,$);#{shape}=PRODUCT_DEFINITION_SHAPE('','',#{id});
            #{moved}=ITEM_DEFINED_TRANSFORMATION('','',{axes});
            #{relation}=(REPRESENTATION_RELATIONSHIP('','',{representations})
            REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#{moved}) SHAPE_REPRESENTATION_RELATIONSHIP());
            #{link}=CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#{relation},#{shape});\n"
        )
    };
    let records = [
        "#40=SHAPE_REPRESENTATION('',(#42,#45,#49),#5);
        #41=CARTESIAN_POINT('',(100.,0.,0.));#42=AXIS2_PLACEMENT_3D('',#41,$,$);
        #43=CARTESIAN_POINT('',(0.,0.,500.));#44=DIRECTION('',(0.,1.,0.));#45=AXIS2_PLACEMENT_3D('',#43,$,#44);
        #46=DIRECTION('',(-1.,0.,0.));#47=CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',#46,#44,#100,$,$);
        #48=REPRESENTATION_MAP(#9,#21);#49=MAPPED_ITEM('',#48,#47);
        #70=COLOUR_RGB('Ash',1.,0.5,0.);#71=FILL_AREA_STYLE_COLOUR('',#70);#72=FILL_AREA_STYLE('',(#71));
        #73=SURFACE_STYLE_FILL_AREA(#72);#74=SURFACE_SIDE_STYLE('',(#73));#75=SURFACE_STYLE_USAGE(.BOTH.,#74);
        #76=PRESENTATION_STYLE_ASSIGNMENT((#75));#77=STYLED_ITEM('',(#76),#20);\n",
        &step_product(30, "Table", 40),
        &usage(50, "#21,#40", "#9,#42"),
        &usage(60, "#40,#21", "#45,#9"),
    ];
    step(&records.concat())
}
