//! What the parts are made of, and their stock.

use super::{Imported, import, import_with};

/// The section, the kind and the material of a row of `Material;Length;Width;Thickness`.
fn made_of(row: &str) -> String {
    let parts = import(format!("Material;Length;Width;Thickness\n{row}"), "").parts();
    parts[0].split_once(" x ").unwrap().1.into()
}

#[test]
fn the_library_has_the_wood_where_the_name_and_the_size_fit() {
    let cases = [
        ("2x4;4ft", "3 1/2in x 1 1/2in lumber pine_2x4"),
        ("2\" x 4\" x 8' SPF stud;4ft", "3 1/2in x 1 1/2in lumber pine_2x4"),
        ("2x4;4ft;1.5in;3.5in", "3 1/2in x 1 1/2in lumber pine_2x4"),
        ("5/4x6 Cedar;4ft", "5 1/2in x 1in lumber cedar_5_4x6"),
        ("1x8;4ft;4in", "4in x 3/4in lumber pine_1x8"),
        ("Oak;4ft;3in;3/4in", "3in x 3/4in lumber oak_1x4"),
        ("Kiefer 38x89;1m", "89mm x 38mm lumber pine_38x89"),
        ("plywood_3_4;4ft;9in", "9in x 23/32in sheet plywood_3_4"),
        ("1/2 Baltic birch ply;4ft;9in", "9in x 15/32in sheet birch_1_2"),
        ("MDF18;1m;90mm", "90mm x 18mm sheet mdf_18"),
        ("Plywood 2440x1220x12;1m;90mm", "90mm x 12mm sheet plywood_12"),
    ];
    for (row, expected) in cases {
        assert_eq!(made_of(row), expected, "{row}");
    }
}

#[test]
fn other_wood_and_other_sizes_get_a_material_of_their_own() {
    let cases = [
        ("Walnut 1x4;4ft", "3 1/2in x 3/4in lumber walnut_1x4"),
        ("Treated 2x4;4ft", "3 1/2in x 1 1/2in lumber treated_2x4"),
        ("2x4;4ft;4in;2in", "4in x 2in lumber board_2x4in"),
        ("Plywood;4ft;9in;1/4in", "9in x 1/4in sheet plywood_1_4in"),
        ("Oak plywood 18mm;1m;90mm", "90mm x 18mm sheet oak_plywood_18mm"),
        ("Oak panel;1m;600mm;27mm", "600mm x 27mm sheet oak_panel_27mm"),
        ("Spanplatte W980 19 mm;1m;90mm", "90mm x 19mm sheet spanplatte_w980_19mm"),
        ("Ash 1 1/4 x 2 3/4;4ft", "2 3/4in x 1 1/4in lumber ash_1_1_4x2_3_4in"),
        ("mdf_18;1m;90mm;19mm", "90mm x 19mm sheet mdf_19mm"),
    ];
    for (row, expected) in cases {
        assert_eq!(made_of(row), expected, "{row}");
    }
}

#[test]
fn woods_that_the_list_tells_apart_are_never_merged() {
    let materials = |rows: &str| {
        import(format!("Material;Length;Width;Thickness\n{rows}"), "unit mm")
            .design()
            .materials
            .len()
    };
    assert_eq!(materials("Pine;500;44;44\nSpruce;500;44;44"), 2);
    assert_eq!(materials("Colour 18;500;400;18\nColour 20;500;400;18"), 2);
    assert_eq!(materials("MDF 12;500;400\nMDF 18;500;400"), 2);
    assert_eq!(materials("Birch ply;500;400;18\nBIRCH  PLY 18mm;500;400"), 1);
}

#[test]
fn a_heading_names_the_material_of_the_rows_below_it() {
    let list =
        "18mm MDF\nLength,Width\n700,400\n6mm plywood:\n500,300\nPine 44x44\nLength,Qty\n600,2";
    assert_eq!(
        import(list, "unit mm").parts(),
        [
            "1 part_1: 700mm x 400mm x 18mm sheet mdf_18",
            "1 part_2: 500mm x 300mm x 6mm sheet plywood_6",
            "2 part_3: 600mm x 44mm x 44mm lumber pine_44x44",
        ]
    );
}

#[test]
fn an_unknown_type_is_pointed_out() {
    import("Length,Material,Type of the material\n1m,Brass,Knob", "").warns("of the type `Knob`");
}

#[test]
fn a_size_that_nothing_gives_is_marked() {
    let imported =
        import("Length,Width\n700,400", "unit mm").warns("nothing gives the thickness of `panel`");
    assert!(imported.text().contains("thickness = 18mm, grain = false }  // EDIT: thickness\n"));
    import("Length,Qty\n700,4", "unit mm").warns("nothing gives the width of `board`").compiles();
    import("Length,Width,Thickness\n700,400,18", "unit mm").warns("taken to be `plywood_18`");
    import("Length,Material\n700,2x4", "unit mm").warns("is taken at its US size");
}

#[test]
fn parts_past_the_usual_stock_and_tools_still_compile() {
    let list =
        "Material,Length,Width,Thickness\n2x4,21ft\nBirch ply,600mm,1700mm,18mm\nOSB,3m,2.5m,22mm";
    import(list, "").warns("more or larger stock of `pine_2x4` and `birch_18`").compiles();
    import("Material,Length\nOak 200x200mm,2m", "").warns("cannot make every cut").compiles();
}

#[test]
fn a_grain_column_holds_or_frees_each_part() {
    let design = import(
        "Length,Width,Material,Grain\n700,400,mdf_18,yes\n700,400,mdf_18,no\n700,400,mdf_18,width",
        "unit mm",
    )
    .design();
    let blanks = [0, 1, 2].map(|part| design.blanks(part, &[]).unwrap().remove(0));
    assert_eq!(
        blanks.map(|blank| (blank.shape.size[0].to_mm(), blank.follows_grain)),
        [(700.0, true), (700.0, false), (400.0, true)]
    );
}

fn with_stock(parts: &str, stock: &str) -> Imported {
    let [parts, stock] =
        [parts, stock].map(|rows| format!("Material;Length;Width;Thickness;Qty;Price\n{rows}"));
    import_with(parts, Some(&stock), "unit mm")
}

#[test]
fn a_part_is_ripped_from_the_narrowest_listed_board() {
    let imported =
        with_stock("Ash;700;60;20\nAsh;700;120;20", "Ash;2000;150;20;;€ 21,50\nAsh;2000;70;20;;9");
    assert_eq!(
        imported.parts(),
        [
            "1 part_1: 700mm x 60mm x 20mm lumber ash_20x70mm",
            "1 part_2: 700mm x 120mm x 20mm lumber ash_20x150mm"
        ]
    );
    assert!(
        imported.text().contains("{ length = 2000mm, price = 21.50 }\n")
            && !imported.text().contains("EDIT")
    );
}

#[test]
fn listed_stock_is_added_to_only_if_it_runs_out() {
    let with = |count: u32| {
        with_stock(&format!("Ash 20x70;1100;;;{count}"), "Ash 20x70;2000;;;3;0").compiles()
    };
    assert!(!with(3).text().contains("EDIT"));
    assert!(with(4).warns("more or larger stock").text().contains("// EDIT: size and price"));
}

#[test]
fn stock_that_could_be_either_of_two_materials_is_refused() {
    let refusal = |parts, stock| with_stock(parts, stock).refusal().0.to_owned();
    assert_eq!(refusal("MDF;700;400", "MDF;2440;1220;12\nMDF;2440;1220;18"), "ambiguous-stock");
    assert_eq!(refusal("MDF;700;400;12\nMDF;700;400;18", "MDF;2440;1220"), "ambiguous-stock");
    assert_eq!(refusal("MDF;700;400\nOSB;700;400", ";2440;1220"), "ambiguous-stock");
}

fn materials_of(rows: &str) -> Vec<String> {
    let parts = import(format!("Material;Length;Width;Thickness\n{rows}"), "unit mm").parts();
    parts.iter().map(|part| part.rsplitn(3, ' ').take(2).collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn a_wide_part_of_solid_wood_is_glued_up() {
    let cases = [
        ("Cherry;900;500;24", "cherry { length = 900mm, width = 500mm, thickness = 24mm }"),
        ("Solid walnut;900;500;18", "walnut { length = 900mm, width = 500mm, thickness = 18mm }"),
        ("Pine;900;500;18", "pine_18x144 { length = 900mm, width = 500mm, glued = true }"),
        ("1x4;30in;12in", "pine_1x4 { length = 30in, width = 12in, glued = true }"),
        ("Teak;900;500;24", "teak_24x150mm { length = 900mm, width = 500mm, glued = true }"),
        ("Teak;2400;350;24", "teak_24x150mm { length = 2400mm, width = 350mm, glued = true }"),
    ];
    for (row, expected) in cases {
        let imported = import(format!("Material;Length;Width;Thickness\n{row}"), "unit mm");
        assert_eq!(imported.compiles().lines(), [format!("part_1: {expected}")]);
    }

    let listed = with_stock("Ash;700;500;20", "Ash;2000;150;20;;21\nAsh;2000;70;20;;9").compiles();
    assert_eq!(
        listed.lines(),
        ["part_1: ash_20x150mm { length = 700mm, width = 500mm, glued = true }"]
    );
}

#[test]
fn the_parts_of_one_wood_and_thickness_are_all_sheet_or_all_lumber() {
    for name in ["Ash decor", "Eiche H1334", "Walnut", "Snow"] {
        let materials = materials_of(&format!("{name};700;500;19\n{name};500;90;19"));
        assert!(materials[0] == materials[1] && materials[0].ends_with("sheet"), "{materials:?}");
    }
    assert_eq!(materials_of("Birch 12mm;900;70"), ["birch_12 sheet"]);
    assert_eq!(
        materials_of(";1900;120;40\n;1300;600;40"),
        ["board_40x120mm lumber", "board_40x150mm lumber"]
    );
}

#[test]
fn noise_in_a_thickness_makes_no_second_material() {
    for [one, other] in
        [["18", "17.999999"], ["18", "18.02"], ["0.5in", "0.4999998in"], ["23/32in", "0.72in"]]
    {
        let materials = materials_of(&format!("OSB;700;400;{one}\nOSB;700;400;{other}"));
        assert_eq!(materials[0], materials[1]);
    }
    assert_eq!(
        materials_of("OSB;700;400;18\nOSB;700;400;18.2"),
        ["osb_18mm sheet", "osb_18_2mm sheet"]
    );
}

#[test]
fn brackets_hold_a_remark_or_a_part_of_the_name() {
    let cases = [
        ("2x6 (notched);4ft", "pine_2x6 lumber"),
        ("2x4 (1.5 x 3.5);4ft", "pine_2x4 lumber"),
        ("MDF 18 [from offcut];700;400", "mdf_18 sheet"),
        ("MDF (12mm);700;400", "mdf_12 sheet"),
        ("2x4 (cedar);4ft", "cedar_2x4 lumber"),
        ("2x4 (treated);4ft", "treated_2x4 lumber"),
        ("Melamine 18 (Lava);700;400", "melamine_lava_18mm sheet"),
    ];
    for (row, expected) in cases {
        assert_eq!(materials_of(row), [expected]);
    }
}

#[test]
fn colours_share_no_sheet() {
    let list = "Length,Width,Thickness,Material,Farbe\n700,400,19,,Eiche\n700,90,19,,Eiche\n700,400,19,MDF,rot";
    assert_eq!(
        import(list, "unit mm").parts(),
        [
            "1 part_1: 700mm x 400mm x 19mm sheet eiche_19mm",
            "1 part_2: 700mm x 90mm x 19mm sheet eiche_19mm",
            "1 part_3: 700mm x 400mm x 19mm sheet mdf_rot_19mm",
        ]
    );
}

#[test]
fn a_type_is_read_as_a_whole_and_drops_no_thick_part() {
    let row = |kind: &str, thickness| {
        import(
            format!(
                "Type;Material;Length;Width;Thickness\n{kind};Acme;700;90;{thickness}\n;MDF;9;9;6"
            ),
            "unit mm",
        )
        .parts()
    };
    assert!(row("Chapa", 3)[0].contains("sheet acme"));
    assert!(row("Edge glued", 20)[0].contains("acme"));
    for veneer in ["Chapa de madera", "Лист шпона", "木皮"] {
        assert_eq!(row(veneer, 1).len(), 1, "{veneer}");
    }
}

#[test]
fn wood_that_no_shop_could_mill_is_bought_at_its_size() {
    let list = "Material;Length;Width;Thickness\nSolid ash;700;500;24\nSolid ash;700;60;2\nSolid ash;700;500;200";
    let lines = import(list, "unit mm").lines();
    assert!(
        lines[1].contains("solid_ash_2x60mm") && lines[2].contains("solid_ash_200x500mm"),
        "{lines:?}"
    );
}
