//! What each column is taken to hold, and the columns that are never passed over in silence.

use super::import;

/// The length and the width of each part.
fn faces(list: &str) -> Vec<String> {
    let parts = import(list, "unit mm").parts();
    let face =
        |part: &String| part.split_once(": ").unwrap().1.rsplit_once(" x ").unwrap().0.to_owned();
    parts.iter().map(face).collect()
}

#[test]
fn a_column_that_could_change_the_parts_is_named_with_its_flags() {
    let cases = [
        ("Length,Across\n700,450", "Across", "--column width=\"Across\""),
        ("Length,Width,Gauge\n700,450,19", "Gauge", "--column thickness=\"Gauge\""),
        ("Length,Width,Notes\n700,450,19 mm", "Notes", "--column thickness=\"Notes\""),
        ("Length,Part,\n700,Top,450", "3", "--column width=3"),
        ("Length,Cross\n700,44 x 69", "Cross", "--column size=\"Cross\""),
        (
            "Length,Part,Description\n700,Leg,2x4",
            "Description",
            "--column material=\"Description\"",
        ),
        (
            "L,W,Material,Finish\n7,4,MDF,white\n7,4,MDF,grey",
            "Finish",
            "--column colour=\"Finish\"",
        ),
        ("L,W,Runs\n700,400,across", "Runs", "--column grain=\"Runs\""),
        ("Length,Inches\n2ft,6", "Inches", "whole in one column"),
        ("Length,Miter\n700,45", "Miter", "edit the design"),
        ("Length,Qty,Sets\n700,2,3", "Sets", "whole quantity"),
        ("Length,Qty,Qty for both\n700,2,4", "Qty for both", "--column quantity="),
        ("Length,Material,Units\n700,pine_44x44,4", "Units", "--column quantity=\"Units\""),
    ];
    for (list, column, flag) in cases {
        let imported = import(list, "unit mm");
        let help = imported.refusal().2;
        assert!(help.contains(flag) && help.contains("--ignore"), "{list}: {help}");
        import(list, &format!("unit mm; ignore {column}")).design();
    }
}

#[test]
fn a_column_that_cannot_change_the_parts_is_passed_over() {
    let columns = [
        ("Area", "0.31", "0.28"),
        ("Cabinet", "12", "14"),
        ("Seq", "1", "2"),
        ("Miter", "0", "no"),
        ("Bin", "red", "red"),
        ("Board", "1", "2"),
        ("Owner", "Ann", "Bo"),
    ];
    for (title, first, second) in columns {
        let list =
            format!("Length,Width,Material,{title}\n700,450,MDF,{first}\n700,400,MDF,{second}");
        assert_eq!(
            import(list, "unit mm").warns(&format!("passed over `{title}`")).parts().len(),
            2
        );
    }
}

#[test]
fn a_list_with_an_unknown_header_is_split_at_its_separator() {
    let imported = import("cut;howoften\n90;3\n40;5", "unit cm; column length=1");
    assert!(imported.refusal().2.contains("--column quantity=\"howoften\""));
}

#[test]
fn where_no_side_is_the_length_the_grain_runs_along_the_longer() {
    for header in ["Width,Height", "Height,Width", "Base,Altura", "W,D", "X,Y"] {
        assert_eq!(faces(&format!("{header}\n900,70\n70,900")), ["900mm x 70mm"; 2], "{header}");
    }
    assert_eq!(faces("W,H,D\n900,18,300\n18,900,300"), ["900mm x 300mm"; 2]);
    assert_eq!(faces("Length,Width\n70,900"), ["70mm x 900mm"]);
}

#[test]
fn the_grain_is_given_in_words() {
    let cases = [
        ("Length", "along the length", "300mm x 500mm"),
        ("Length", "Along width", "500mm x 300mm"),
        ("Length", "cross-grain", "500mm x 300mm"),
        ("Length", "longest side", "500mm x 300mm"),
        ("Length", "v", "300mm x 500mm"),
        ("Height", "vertical", "300mm x 500mm"),
        ("Height", "with grain", "500mm x 300mm"),
        ("Height", "across", "300mm x 500mm"),
    ];
    for (title, grain, expected) in cases {
        assert_eq!(faces(&format!("{title},Width,Grain\n300,500,{grain}")), [expected], "{grain}");
    }
    for grain in ["h", "length or width", "not along"] {
        assert_eq!(
            import(format!("Height,Width,Grain\n3,5,{grain}"), "unit cm").refusal().0,
            "bad-cell"
        );
    }
}

#[test]
fn a_part_that_turns_as_its_material_is_free_only_where_that_has_no_grain() {
    let list =
        "Length,Width,Can Rotate,Material\n700,400,0,mdf_18\n700,400,2,mdf_18\n700,400,2,birch_18";
    let design = import(list, "unit mm").design();
    let follows = [0, 1, 2].map(|part| design.blanks(part, &[]).unwrap()[0].follows_grain);
    assert_eq!(follows, [true, false, true]);
}

#[test]
fn a_letter_is_told_by_its_neighbours() {
    for header in ["C,L", "Comprimento,L", "L,l", "L,A"] {
        assert_eq!(faces(&format!("{header}\n400,500")), ["400mm x 500mm"], "{header}");
    }
    assert_eq!(faces("L,C\n400,500"), ["500mm x 400mm"]);
}

#[test]
fn a_part_is_known_by_its_name_rather_than_its_letter() {
    for header in ["Part,Name", "Label,Description", "Part,", "#,Item"] {
        let imported = import(format!("{header},Length\nA,Stile,1m\nB-2,Rail,1m"), "");
        assert!(imported.lines()[1].starts_with("rail:"), "{header}");
    }
}

#[test]
fn a_size_with_no_unit_has_that_of_the_other_two_if_it_can() {
    let thickness =
        |unit: &str, cell: &str| import(format!("L ({unit}),W ({unit}),T\n30,20,{cell}"), "");
    assert!(thickness("mm", "12").parts()[0].contains("x 12mm "));
    assert!(thickness("in", "3/4").parts()[0].contains("x 3/4in "));
    assert_eq!(thickness("in", "18").refusal().0, "list-unit");
    assert_eq!(thickness("cm", "18").refusal().0, "list-unit");
    assert!(import("All sizes in cm\nPart,Length\nLeg,70", "").text().contains("70cm"));
}

#[test]
fn a_column_of_sections_gives_the_lumber() {
    let cases = [
        ("T x W", "2x6", "pine_2x6"),
        ("Section", "44 x 69", "pine_44x69"),
        ("Section (cm)", "4.4 x 6.9", "pine_44x69"),
        ("Size", "900 x 69 x 44", "pine_44x69"),
    ];
    for (title, cell, material) in cases {
        let lines = import(format!("Length,{title}\n900,{cell}"), "unit mm").lines();
        assert_eq!(lines, [format!("part_1: {material} {{ length = 900mm }}")]);
    }
}

#[test]
fn open_cut_lists_finished_sizes_and_types_are_read_where_its_words_mislead() {
    let languages = [
        (
            "Определение;Количество;Длина - пильная;Пильная длина;Ширина;Толщина;Тип материала",
            "Панель",
        ),
        ("תיאור;כמות;אורך חיתוך;אורך חיתוך;רוחב חיתוך;עובי חיתוך;סוג חומר", "מטר מרובע"),
        (
            "Opis;Količina;Dužina komada;Dostupna dužina;Dostupna širina;Dostupna debljina;Vrsta materijala",
            "Pločasti materijali",
        ),
        ("名称;数量;长度 - 原始;长度;宽度;厚度;材质种类", "板材"),
        (
            "Tên gọi;Số lượng;Chiều dài - thô;Chiều dài;Chiều rộng;Độ dày;Loại vật liệu",
            "Hàng dạng tấm",
        ),
        (
            "Megnevezés;Mennyiség;Hosszúság - nyers;Hosszúság;Szélesség;Vastagság;Típus;1. hosszanti él",
            "Táblásanyag",
        ),
    ];
    for (header, sheet) in languages {
        let imported = import(format!("{header}\nRail;3;510;500;90;12;{sheet}"), "unit mm");
        assert_eq!(imported.parts(), ["3 rail: 500mm x 90mm x 12mm sheet plywood_12"], "{header}");
    }
}
