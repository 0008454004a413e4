//! What is never guessed.

use insta::assert_snapshot;

use super::import;

#[test]
fn an_error_gives_the_line_and_the_flag_that_settles_it() {
    let cases = [
        ("Length,Width\n\n764,280", "list-unit", 3, "--unit mm"),
        ("Length (mm),Width\n764,280", "list-unit", 2, "--unit mm"),
        ("Length (mm)\n900\n1,200", "ambiguous-number", 3, "`--decimal point` for 1200"),
        ("Shelves\nPiece,Long side\nTop,7in", "list-header", 2, "--column length="),
        (
            "Length (mm),Length (in)\n254,10",
            "ambiguous-column",
            1,
            "--column length=\"Length (in)\"",
        ),
        ("L,W,L,W\n1m,1m,1m,1m", "ambiguous-column", 1, "--column length=3"),
        ("Length,Height\n1m,18mm", "ambiguous-column", 1, "--column thickness=\"Height\""),
        ("No.,Length\n4,1m\n2,2m", "ambiguous-column", 1, "--column quantity=\"No.\""),
        ("Length,Wanted\n1m,4", "ambiguous-column", 1, "--column quantity=\"Wanted\""),
        ("Part,Length\nShelf (x3),1m", "bad-cell", 2, "--column quantity="),
        ("Length,Enabled\n1m,perhaps", "bad-cell", 2, "--column enabled="),
        ("Part,Material,Length\nLeg,2x4,", "bad-cell", 2, "fill it in"),
        ("Material,Length\nMDF,1m", "bad-cell", 2, "--column width="),
        ("Length,Width,Qty,Label\n412,5,280,4,Door", "bad-row", 2, "quotes"),
        ("Length,Material,Label\n1m,Oak, white,Leg", "bad-row", 2, "quotes"),
        ("Length,Label\n1m,\"Big\n2m,Small", "bad-row", 2, "close the quote"),
        ("Length,Label\n1m,\"Big\n2m,12\"", "bad-row", 2, "close the quote"),
        ("Length,\"Label\n1m,12\"\n2m,Top", "bad-row", 1, "close the quote"),
        ("Length,Qty\n1m,600000\n2m,600000", "limit", 3, "split the job"),
        ("Length,Width\n", "empty-list", 0, "needs a length"),
        ("", "empty-list", 0, "header"),
        ("PK\u{3}\u{4}\u{14}\0\0\0\0\0", "bad-workbook", 0, "CSV"),
    ];
    for (list, code, line, help) in cases {
        let imported = import(list, "");
        let found = imported.refusal();
        assert_eq!((found.0, found.1), (code, line), "{list}");
        assert!(found.2.contains(help), "{list}: {}", found.2);
    }
}

#[test]
fn a_mapping_to_no_column_is_refused() {
    let imported = import("Length,Wanted\n1m,4", "column quantity=; column width=Breadth");
    assert_eq!(imported.refusal(), ("list-header", 0, "the columns are `Length` and `Wanted`"));
}

#[test]
fn one_run_shows_each_kind_of_mistake() {
    assert_snapshot!(
        import("Part;Length;Qty\nTop;1,200 mm;1\nLeg;710;4\nRail;560;4\nFoot;4-Mar;two\n", "")
            .messages()
    );
}

#[test]
fn a_long_bad_list_does_not_flood_the_terminal() {
    for row in ["a,wrong,1\n", "a,1m,0\n"] {
        let imported = import(format!("Part,Length,Qty\n{}", row.repeat(2000)), "");
        assert!(imported.text.is_none() && imported.messages().lines().count() < 200);
    }
}
