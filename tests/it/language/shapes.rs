//! Parts, and what edits leave of them.

use carpc::base::geometry::{Feature, Side};
use carpc::base::units::{Length, Money};
use carpc::design::Design;
use itertools::Itertools;

use super::{METRIC, blanks, compiled, cut_list, design, plan};

/// The x and y of a part's corners at one height, in hundredths of a millimetre.
fn corners(design: &Design, z: f64) -> Vec<[i64; 2]> {
    let solid = blanks(design, "p")[0].shape.solid();
    let level = solid.corners().filter(|at| (at[2] / 1e6 - z).abs() < 1e-3);
    level.map(|at| [at[0], at[1]].map(|along| (along / 1e4).round() as i64)).sorted().collect()
}

fn panel(fields: &str) -> Design {
    design(METRIC, &format!("part p: mdf_12 {{ {fields} }}"))
}

#[test]
fn a_positive_miter_makes_the_far_edge_short() {
    let ends =
        |miter| corners(&panel(&format!("length = 300mm, width = 100mm, miter = {miter}")), 0.0);
    assert_eq!(ends("(45deg, 45deg)"), [[0, 0], [10000, 10000], [20000, 10000], [30000, 0]]);
    assert_eq!(ends("(45deg, -45deg)"), [[0, 0], [10000, 10000], [20000, 0], [30000, 10000]]);
}

#[test]
fn a_positive_bevel_makes_the_face_small() {
    let design =
        panel("length = 300mm, width = 100mm, bevel = (45deg, 0deg), edge_bevel = (-45deg, 45deg)");
    assert_eq!(corners(&design, 0.0), [[0, 1200], [0, 10000], [30000, 1200], [30000, 10000]]);
    assert_eq!(corners(&design, 12.0), [[1200, 0], [1200, 8800], [30000, 0], [30000, 8800]]);
    compiled(&design);
}

#[test]
fn an_outline_goes_either_way_round_and_loses_its_banding() {
    let triangle = ["(100mm, 50mm)", "(500mm, 50mm)", "(100mm, 350mm)"];
    for outline in [triangle.iter().join(", "), triangle.iter().rev().join(", ")] {
        let design = panel(&format!("outline = ({outline})"));
        assert_eq!(corners(&design, 0.0), [[0, 0], [0, 30000], [40000, 0]]);
        // The circle inside it shrinks from a radius of 100mm to 98mm.
        let design = panel(&format!("outline = ({outline}), banding = 2mm"));
        assert_eq!(corners(&design, 0.0), [[0, 0], [0, 29400], [39200, 0]]);
        compiled(&design);
    }
}

#[test]
fn an_outline_keeps_each_bevel_on_its_edge() {
    let clockwise = "outline = ((0mm, 0mm), (0mm, 100mm), (300mm, 100mm), (300mm, 0mm))";
    let design = panel(&format!("{clockwise}, edge_bevel = (0deg, 45deg, 0deg, 0deg)"));
    assert_eq!(corners(&design, 12.0), [[0, 0], [0, 8800], [30000, 0], [30000, 8800]]);
}

#[test]
fn banding_comes_off_the_cut_size() {
    let design = panel("length = 600mm, width = 400mm, banding = 2mm, banded = (near, far, end)");
    assert_eq!(cut_list(&design), ["1 p 598mm x 396mm"]);
}

#[test]
fn a_knot_is_kept_out_of_the_parts() {
    let text = "
        material pine { kind = lumber, thickness = 38mm, width = 89mm }
        stock pine { length = 2000mm, price = 1, count = 1, defect(900mm..950mm) }
        stock pine { length = 2000mm, price = 10 }
    ";
    let price = |length| {
        let design = design(text, &format!("part p: pine {{ length = {length}, count = 2 }}"));
        compiled(&design).front[0].replay.cost.material
    };
    assert_eq!([price("880mm"), price("920mm")], [Money::cents(100), Money::cents(1000)]);
}

#[test]
fn a_narrow_part_is_one_crosscut_and_one_rip() {
    let plan = plan(&design(
        super::US,
        "allow(factory_edges)\npart p: pine_1x6 { length = 30in, width = 4in }",
    ));
    assert_eq!(plan.lines().filter(|line| line.starts_with("cut ")).count(), 2, "{plan}");
}

#[test]
fn features_stay_where_they_were_declared_when_a_part_is_shortened_or_split() {
    let text = "
        part p: mdf_18 { length = 1000mm, width = 300mm }
        dado(p.face, at = 100mm, width = 18mm, depth = 6mm)
        hole(p.underside, at = (50mm, 40mm), diameter = 8mm, depth = 10mm, from = (end, far))
        split(p.start, at = 400mm, width = 20mm)
        shorten(p.start, 30mm)
    ";
    let design = design(METRIC, text);
    assert_eq!(cut_list(&design), ["1 p 370mm x 300mm", "1 p 580mm x 300mm"]);
    let features = blanks(&design, "p").into_iter().flat_map(|blank| blank.shape.features);
    let [Feature::Channel(dado), Feature::Hole(hole)] = features.collect_vec()[..] else {
        panic!()
    };
    assert_eq!((dado.into, dado.span), (Side::Face, [70, 88].map(Length::mm)));
    assert_eq!((hole.into, hole.centre), (Side::Underside, [530, 260, 0].map(Length::mm)));
    let plan = plan(&design);
    assert!(plan.contains("\ndado ") && plan.contains("\ndrill "), "{plan}");
}
