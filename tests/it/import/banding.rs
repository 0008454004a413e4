//! Columns of edge banding.

use super::import;

/// What the design says after the sizes of a part of 700 by 400.
fn banding(titles: &str, cells: &str) -> String {
    let lines =
        import(format!("Length;Width;Material;{titles}\n700;400;mdf_18;{cells}"), "unit mm")
            .lines();
    let rest = lines[0].split_once("length = 700mm, width = 400mm").unwrap().1;
    rest.trim_matches([',', ' ', '}']).into()
}

#[test]
fn each_edge_may_have_a_column() {
    let cases = [
        ("L1;L2;W1;W2", "2;2;2;2", "banding = 2mm"),
        ("L1;L2;W1;W2", "1;0;0,4;-", "near_banding = 1mm, start_banding = 0.4mm"),
        ("Edge Length 2;Edge Width 1", "Oak (2 mm x 22 mm);", "far_banding = (2mm, \"Oak\")"),
        ("EB L1;EBW2", "PVC 22x0.8;PVC 22x0.8", "banding = (0.8mm, \"PVC\"), banded = (near, end)"),
        ("Front edge;Left edge", "2mm;1mm", "near_banding = 2mm, start_banding = 1mm"),
        ("C1;C2;L1;L2", "2;;;2", "banding = 2mm, banded = (near, end)"),
        ("L1;L2;A1;A2", "2;;;2", "banding = 2mm, banded = (near, end)"),
        ("Top band;Left band", "1mm;", "start_banding = 1mm"),
        ("L1;W1;Edge thickness;Edge material", "x;no;2;ABS", "near_banding = (2mm, \"ABS\")"),
        ("Long edges;Short edges;Banding", "2;0;1mm", "banding = 1mm, banded = (near, far)"),
        ("Edging L1", "W980", "near_banding = (0mm, \"W980\")"),
    ];
    for (titles, cells, expected) in cases {
        assert_eq!(banding(titles, cells), expected, "{titles}");
    }
}

#[test]
fn one_cell_may_name_the_edges() {
    let cases = [
        ("2mm all round", "banding = 2mm"),
        ("1mm 2L1W", "banding = 1mm, banded = (near, far, start)"),
        ("ABS 1 mm L2, W2", "banding = (1mm, \"ABS\"), banded = (far, end)"),
        ("0,8 mm on both short edges", "banding = 0.8mm, banded = (start, end)"),
        ("1mm L-WW", "banding = 1mm, banded = (near, start, end)"),
        ("none", ""),
        ("yes", ""),
    ];
    for (cell, expected) in cases {
        assert_eq!(banding("Banding", cell), expected, "{cell}");
    }
}

#[test]
fn what_the_list_leaves_out_is_never_made_up() {
    let with = |titles: &str, cells: &str| {
        import(format!("Length,Width,{titles}\n700,400,{cells}"), "unit mm")
    };
    assert!(with("Banding", "2mm").refusal().2.contains("--ignore 3"));
    assert_eq!(with("L1", "350").refusal().0, "bad-cell");
    assert!(
        with("L1", "x")
            .warns("thickness of the banding")
            .text()
            .contains("// EDIT: thickness of the banding")
    );
    assert_eq!(import("L,W,L1,L2\n9,3,2,2", "unit mm").refusal().0, "bad-cell");
}

#[test]
fn bands_come_off_once() {
    let lists = [
        "Length,Width,Edge W1,Edge L1\n700,400,2mm,1mm",
        "Cut length,Cut width,Edge W1,Edge L1\n698,399,2mm,1mm",
        "Length,Width,Edge W1,Edge L1,Include Edging Thickness\n698,399,2mm,1mm,False",
        "Length,Width,Finished length,Finished width,Band W1,Band L1\n698,399,700,400,2 mm,1 mm",
        "Width,Height,Left band,Top band\n700,400,2mm,1mm",
        "Length,Width,Grain,Edge L1,Edge W1\n400,700,width,2mm,1mm",
    ];
    for list in lists {
        assert!(import(list, "unit mm").parts()[0].contains("698mm x 399mm"), "{list}");
    }
}

#[test]
fn carpc_reads_its_own_csv_back() {
    let list = "Name,Piece,Material,Length (mm),Width (mm),Thickness (mm),Shape,Stock,Stock length (mm),\
        Stock width (mm),Drawing,X (mm),Y (mm),Steps,Grain,Finished length (mm),Finished width (mm),\
        Band L1,Band L2,Band W1,Band W2,Show face\n\
        door,1,mdf_18,600,398,18,,s1,2440,1220,A,0,0,1 2,none,600,400,2 mm ABS,,,,\n\
        door,2,mdf_18,600,398,18,,s1,2440,1220,A,0,401,1 3,none,600,400,2 mm ABS,,,,\n\
        top,1,ash_34,700,500,24,miter 45°,g1,725,507,B,12,0,4,length,700,500,,,,,";
    assert_eq!(
        import(list, "").warns("parts are square").lines(),
        [
            "door: mdf_18 { length = 600mm, width = 400mm, count = 2, near_banding = (2mm, \"ABS\") }",
            "top: ash_34 { length = 700mm, width = 500mm, thickness = 24mm }",
        ]
    );
}
