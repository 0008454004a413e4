//! `.xlsx` and `.ods` files.

use itertools::Itertools;

use super::import;
use crate::model_files::made::zip;

const SHEET: &str = include_str!("lists/sheet.xml");
const CONTENT: &str = include_str!("lists/content.xml");
const STRINGS: &str = "<sst><si><t>Part</t></si><si><t>Material</t></si><si><t>Length</t></si>\
    <si><t>Width</t></si><si><t>Qty</t></si>\
    <si><r><t>Long </t></r><r><t>side</t></r><rPh><t>sound</t></rPh></si></sst>";
const STYLES: &str = r#"<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0.0&quot; mm&quot;"/></numFmts>
    <cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="16"/></cellXfs></styleSheet>"#;

/// Each sheet has its attributes and its XML.
fn xlsx(sheets: &[(&str, &str)]) -> Vec<u8> {
    let each = |write: fn(usize, &str) -> String| {
        sheets.iter().enumerate().map(|(at, sheet)| write(at, sheet.0)).join("")
    };
    let names = each(|at, attributes| format!("<sheet {attributes} id='r{at}'/>"));
    let links = each(|at, _| format!("<Relationship Id='r{at}' Target='worksheets/{at}.xml'/>"));

    let mut files = vec![
        ("xl/workbook.xml".to_owned(), format!("<workbook><sheets>{names}</sheets></workbook>")),
        ("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{links}</Relationships>")),
        ("xl/sharedStrings.xml".into(), STRINGS.into()),
        ("xl/styles.xml".into(), STYLES.into()),
    ];
    files.extend(
        sheets
            .iter()
            .enumerate()
            .map(|(at, sheet)| (format!("xl/worksheets/{at}.xml"), sheet.1.into())),
    );
    zip(&files)
}

fn one_sheet(sheet: &str) -> Vec<u8> {
    xlsx(&[("name='Box'", sheet)])
}

fn ods(content: &str) -> Vec<u8> {
    zip(&[("content.xml", content)])
}

#[test]
fn excels_cells_are_read_with_their_merges_and_units() {
    for flags in ["", "decimal comma"] {
        assert_eq!(
            import(one_sheet(SHEET), flags).warns("hidden rows, from row 5").lines(),
            [
                "long_side: mdf_12 { length = 412.125mm, width = 300mm, count = 2 }",
                "lid: mdf_12 { length = 450mm, width = 300mm }",
            ]
        );
    }
}

#[test]
fn libre_offices_cells_are_read_with_their_repeats() {
    assert_eq!(
        import(ods(CONTENT), "").lines(),
        [
            "long_side: mdf_12 { length = 412.125mm, width = 30cm }",
            "end: mdf_12 { length = 300mm, width = 300mm }",
        ]
    );
}

#[test]
fn a_date_or_a_formula_with_no_value_is_refused_at_its_row() {
    for cell in [r#"s="2"><v>45720</v>"#, "><f>C4+1</f>", r#"t="e"><v>#REF!</v>"#] {
        let imported = import(one_sheet(&SHEET.replace(r#"s="1"><v>4.5E2</v>"#, cell)), "unit mm");
        let (code, line, _) = imported.refusal();
        assert_eq!((code, line), ("bad-cell", 5), "{cell}");
        assert!(imported.messages().contains("list.csv[Box]:5"));
    }
}

#[test]
fn parts_on_several_sheets_are_read_only_when_asked_for() {
    let with = |second: &str| xlsx(&[("name='Box'", SHEET), (second, SHEET)]);
    let count = |second, flags| import(with(second), flags).parts().len();

    assert!(import(with("name='Draft'"), "").refusal().2.contains("--sheet \"Box\""));
    assert_eq!(import(with("name='Draft'"), "sheet Lid").refusal().2, "it has `Box` and `Draft`");
    assert_eq!(count("name='Draft'", "sheet draft"), 2);
    assert_eq!(count("name='Draft'", "sheet Box; sheet Draft"), 4);
    assert_eq!(count("name='Draft' state='hidden'", ""), 2);
    assert_eq!(count("name='Stock'", ""), 2);
}

#[test]
fn a_workbook_that_is_damaged_or_too_large_is_refused() {
    let whole = one_sheet(SHEET);
    let repeated = |what: &str| CONTENT.replace("<t:table-row><t:table-cell><x:p>End", what);
    let cases = [
        (whole[..whole.len() / 2].to_vec(), "bad-workbook"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1".to_vec(), "bad-workbook"),
        (zip(&[("word/document.xml", "<document/>")]), "bad-workbook"),
        (one_sheet(&SHEET.replace("</sheetData>", "")), "bad-workbook"),
        (one_sheet(&SHEET.replace("<row r=\"5\"", "<row r=\"2\"")), "bad-workbook"),
        (one_sheet(&SHEET.replace("<row r=\"5\"", "<row r=\"4000000000\"")), "limit"),
        (
            ods(&repeated(
                "<t:table-row t:number-rows-repeated='900000000'><t:table-cell><x:p>End",
            )),
            "limit",
        ),
        (
            ods(&repeated(
                "<t:table-row><t:table-cell t:number-columns-repeated='900000000'><x:p>End",
            )),
            "limit",
        ),
    ];
    for (index, (bytes, code)) in cases.into_iter().enumerate() {
        assert_eq!(import(bytes, "").refusal().0, code, "case {index}");
    }
}
