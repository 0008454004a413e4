//! Files with several tables, and the titles above them.

use insta::assert_snapshot;

use super::{import, import_with};

const PAGE: &str = include_str!("lists/page.md");

#[test]
fn a_markdown_page() {
    assert_snapshot!(import(PAGE, "").transcript());
}

#[test]
fn a_heading_picks_the_tables_of_a_page() {
    assert_eq!(
        import(PAGE, "sheet frame").lines(),
        ["rail: pine_2x2 { length = 29in, count = 4 }"]
    );
}

#[test]
fn the_leading_bar_is_no_column() {
    for rule in ["|-|-|-|\n", ""] {
        let list = format!("| What | Big | Small |\n{rule}| Lid | 50 cm | 40 cm |");
        let parts = import(list, "column length=2; column width=3").parts();
        assert!(parts[0].contains("50cm x 40cm"), "{parts:?}");
    }
}

#[test]
fn a_table_of_stock_is_stock() {
    let (header, stock, part) = ("Name,Length,Width,Qty", "OSB 15,2500,1250,2", "Lid,800,450,1");
    let lists = [
        format!("Stock\n{header}\n{stock}\n\nParts\n{header}\n{part}"),
        format!("{header}\n{part}\nAvailable sheets:\n{stock}"),
        format!("# Stock panels\n{header}\n{stock}\n{header}\n{part}"),
        format!("Inventory\n{header}\n{stock}\nToy box\n{part}"),
        format!("Sheets\n{header}\n{stock}\nCut list\n{header}\n{part}"),
        format!("Name,Sheet length,Sheet width,Qty\n{stock}\n{header}\n{part}"),
        format!("Material,{header}\nOSB 15,Stock sheet,2500,1250,2\nOSB 15,{part}"),
        format!("Type,{header}\nstock,{stock}\npart,{part}"),
    ];
    for list in lists {
        let imported = import(&list, "unit mm");
        assert_eq!(imported.parts(), ["1 lid: 800mm x 450mm x 15mm sheet osb_15mm"], "{list}");
        assert!(imported.text().contains("length = 2500mm, width = 1250mm"), "{list}");
    }
}

#[test]
fn a_title_that_only_sounds_like_stock_heads_parts() {
    for title in ["3/4 stock", "Stock cabinet", "Sheet goods", "Lumber"] {
        let list = format!("Parts\nLength,Width\n30,20\n{title}\nLength,Width\n28,3");
        assert_eq!(import(list, "unit in").parts().len(), 2, "{title}");
    }
}

#[test]
fn stock_alone_is_no_cut_list_and_gives_way_to_the_flag() {
    let stock = "Stock\nMaterial,Length,Width\nMDF 18,2440,1220";
    assert!(import(stock, "unit mm").refusal().2.contains("--stock"));

    let both = format!("{stock}\nParts\nMaterial,Length,Width\nMDF 18,700,400");
    let imported = import_with(&both, Some(&both), "unit mm").warns("`--stock` replaces");
    assert_eq!(imported.text().matches("\nstock ").count(), 1);
}

#[test]
fn a_heading_with_only_a_wood_keeps_its_rows_apart() {
    let list = "Length,Width,Thickness\nOak\n700,45,45\nAsh parts\n700,45,45\nSheet 3\n600,45,45";
    let parts = import(list, "unit mm").parts();
    assert!(parts[0].ends_with("oak_45x45") && parts[1].ends_with("ash_45x45mm"), "{parts:?}");
    assert!(parts[2].ends_with("lumber ash_45x45mm"), "{parts:?}");
}

#[test]
fn a_header_may_take_two_rows() {
    let list = "Part,Finished size,,,Matl.,Qty.\n,T,W,L,,\nStile,3/4,2 1/2,30,Oak,2";
    assert_eq!(import(list, "unit in").lines(), ["stile: oak_1x3 { length = 30in, count = 2 }"]);
}

#[test]
fn a_line_above_the_header_may_state_the_material() {
    let list = "Job:,Shed\nMaterial:,12mm MDF\nLength,Width\n700,400";
    assert!(import(list, "unit mm").parts()[0].ends_with("mdf_12"));
}
