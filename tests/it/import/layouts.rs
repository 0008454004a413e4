//! The files of other programs, however they were saved.

use encoding_rs::{GBK, MACINTOSH, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
use insta::assert_snapshot;
use itertools::Itertools;

use super::{import, import_with};

const CABINET: &str = include_str!("lists/cabinet-fr.csv");
const OPTIMIZER: &str = include_str!("lists/optimizer.csv");

#[test]
fn open_cut_list() {
    assert_snapshot!(import(CABINET, "").transcript());
}

#[test]
fn cut_list_optimizer() {
    assert_snapshot!(import(OPTIMIZER, "unit mm").transcript());
}

#[test]
fn cut_list_optimizer_with_stock() {
    let stock = include_str!("lists/optimizer-stock.csv");
    assert_snapshot!(import_with(OPTIMIZER, Some(stock), "unit mm").transcript());
}

#[test]
fn fusion() {
    assert_snapshot!(import(include_str!("lists/fusion.csv"), "").transcript());
}

#[test]
fn spreadsheet() {
    assert_snapshot!(import(include_str!("lists/spreadsheet.csv"), "").transcript());
}

#[test]
fn every_way_to_save_a_list_gives_the_same_design() {
    let rows = |change: fn(Vec<&str>) -> String| {
        CABINET.lines().map(|row| change(row.split(';').collect())).join("\n")
    };
    let wide = |text: String| text.encode_utf16().flat_map(u16::to_le_bytes).collect_vec();
    let (header, body) = CABINET.split_once('\n').unwrap();
    let forms: [Vec<u8>; 18] = [
        [header.as_bytes(), b"\nA;C\xf4t", &body.as_bytes()["A;Côt".len()..]].concat(),
        format!("```csv\n{CABINET}```\n").into(),
        CABINET.replace("Sapin", "\u{1b}[32mSapin\u{1b}[0m").into(),
        format!("\u{feff}{}", CABINET.replace('\n', "\r\n")).into(),
        CABINET.replace('\n', "\r").into(),
        wide(format!("\u{feff}{}", CABINET.replace(';', "\t"))),
        WINDOWS_1252.encode(CABINET).0.into(),
        MACINTOSH.encode(CABINET).0.into(),
        CABINET.replace('É', "E\u{301}").replace(" mm", "\u{a0}mm").into(),
        rows(|cells| cells.iter().map(|cell| format!("\"{cell}\"")).join(", ")).into(),
        rows(|cells| cells.iter().rev().join(";")).into(),
        rows(|cells| format!("| {} |", cells.join(" | ")))
            .replacen('\n', "\n|---|---|\n", 1)
            .into(),
        rows(|cells| cells.join(" ; ") + ";;\n  \n;;;").into(),
        format!("{}\n{body}", header.to_uppercase()).into(),
        format!("sep=;\n{CABINET}").into(),
        format!("Meuble, salle de bain\n# \"exporté\nDate;2031-04-02\n\n{CABINET}").into(),
        format!("{header}\n{}", body.replace("\nC;", &format!("\n{header}\nC;"))).into(),
        CABINET.replace("Contreplaqué bouleau", "\"Contreplaqué\nbouleau\"").into(),
    ];
    let clean = import(CABINET, "");
    for form in forms {
        assert_eq!(import(&form, "").text(), clean.text(), "{}", String::from_utf8_lossy(&form));
    }
}

#[test]
fn finished_sizes_are_read_in_each_language() {
    let languages = [
        ("Designation;Quantity;Length;Width;Thickness;Material name", "Length - raw"),
        ("Bezeichnung;Anzahl;Länge;Breite;Dicke;Materialname", "Länge - roh"),
        ("Designación;Cantidad;Longitud;Anchura;Grosor;Nombre del material", "Longitud - cruda"),
        (
            "Designazione;Quantità;Lunghezza;Larghezza;Spessore;Nome del materiale",
            "Lunghezza - grezzo",
        ),
        ("Beschrijving;Hoeveelheid;Lengte;Breedte;Dikte;Naam van materiaal", "Lengte - onbewerkt"),
        ("Oznaczenie;Ilość;Długość;Szerokość;Grubość;Nazwa materiału", "Długość - wstępna"),
        ("Teil;Stück;Fertiglänge;B;T;Werkstoff", "Rohlänge"),
    ];
    for (header, raw) in languages {
        let list = format!("{raw};{header}\n710;Door;2;700;400;18;MDF");
        let imported = import(list, "unit mm").warns(&format!("raw sizes in `{raw}`"));
        assert_eq!(imported.parts(), ["2 door: 700mm x 400mm x 18mm sheet mdf_18"]);
    }
}

#[test]
fn of_two_dutch_descriptions_the_name_is_the_one_that_is_filled_in() {
    let list = "Beschrijving;Lengte;Beschrijving\n;70 cm;Poot\nschuin;40 cm;Regel";
    assert!(import(list, "").text().contains("part regel:"));
}

#[test]
fn a_code_page_is_told_by_the_header_or_by_a_flag() {
    let polish = WINDOWS_1250.encode("Oznaczenie;Długość\nPółka;70 cm").0;
    assert!(import(polish, "").warns("windows-1250").text().contains("part półka:"));
    let russian = WINDOWS_1251.encode("Деталь;Длина, мм\nПолка;700").0;
    assert!(import(russian, "").text().contains("part полка: board { length = 700mm }"));
    let chinese = GBK.encode("Part,Length\n隔板,70cm").0;
    assert!(import(chinese, "encoding gbk").text().contains("part 隔板:"));
}

#[test]
fn height_and_depth_stand_in_for_the_size_that_is_missing() {
    for header in
        ["Height,Width,Thickness", "Length,Width,Height", "H,W,D", "Length,Depth,Thickness"]
    {
        let imported = import(format!("{header}\n700,400,18"), "unit mm");
        assert_eq!(imported.parts(), ["1 part_1: 700mm x 400mm x 18mm sheet plywood_18"]);
    }
}

#[test]
fn a_unit_can_be_anywhere_and_the_nearest_wins() {
    let lists = [
        "Length (cm)\n70",
        "length_cm\n70",
        "Length in cm\n70",
        "Length [mm]\n70cm",
        "Length,Unit\n70,cm",
        "Length, cm;Width, cm\n70;",
        "# Part,Length\n# width, length\nTop,70cm",
        "Part,Length\n,(cm)\n,70",
    ];
    for list in lists {
        assert!(import(list, "unit in").text().contains("{ length = 70cm }"), "{list}");
    }
}

#[test]
fn odd_columns_are_mapped_by_title_or_position() {
    let expected = ["3 shelf: 764mm x 280mm x 18mm sheet plywood_18"];
    let flags =
        "unit mm; thickness 18mm; column length=long side; column width=3; column quantity=Wanted";
    assert_eq!(
        import("Name,Long side,Short side,Wanted\nShelf,764,280,3", flags).parts(),
        ["3 shelf: 764mm x 280mm x 18mm lumber board_18x280mm"]
    );
    let flags = "unit mm; column name=1; column length=2; column width=3; column quantity=4; column material=5";
    assert_eq!(import("Shelf;764;280;3;18mm ply", flags).parts(), expected);
}

#[test]
fn no_row_is_dropped_in_silence() {
    let list = "Leg,28in,4,,\nPart,Length,Qty,Enabled,Type\nTop,40in,1,,\n# Old top,41in,1,,\nSpare,9in,0,,\n\
                Off,9in,1,no,\nSlide,18in,2,,Hardware\nDRAWERS\nGlue,,1,,\nTotal,76in,6,,\n#2 rail,20in,,,";
    let imported = import(list, "");
    let skipped = imported.diagnostics.iter().filter(|one| one.code.name == "skipped-row");
    assert_eq!(
        skipped.map(|one| one.message.as_str()).collect_vec(),
        [
            "skipped line 1: above the header",
            "skipped line 4: commented out",
            "skipped line 5: a quantity of 0",
            "skipped line 6: disabled",
            "skipped lines 7, 9: hardware",
            "skipped line 8: no size",
            "skipped line 10: a total",
        ]
    );
    assert_eq!(
        imported.design().parts.iter().map(|part| &part.name).collect_vec(),
        ["top", "part_2_rail"]
    );
}

#[test]
fn any_label_gives_a_name_of_its_own() {
    let labels = [
        "Leg",
        "leg",
        "Leg 2",
        "for",
        "2nd",
        "",
        "✅",
        "Tür-Links",
        "側板",
        "a } // b",
        "sheet",
        "chop",
    ];
    let imported = import(
        format!("Name;Length\n{}", labels.map(|label| format!("{label};1m\n")).concat()),
        "",
    )
    .compiles();
    assert_eq!(
        imported.design().parts.iter().map(|part| &part.name).join(" "),
        "leg leg_2 leg_2_2 part_for part_2nd part_1 part_2 tür_links 側板 a_b sheet chop"
    );
}
