//! Sizes and counts, as they stand in cells.

use carpc::base::units::{Length, Unit};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::import;

/// The length in the design, or the code of the error.
fn length(cell: &str, flags: &str) -> String {
    let imported = import(format!("Length;Material\n{cell};2x4"), flags);
    match &imported.text {
        Some(text) => text.rsplit("length = ").next().unwrap().replace(" }\n", ""),
        None => imported.refusal().0.into(),
    }
}

#[test]
fn a_blank_quantity_among_others_is_pointed_out() {
    let list = "Part,Length,Qty,Material\nRail,30in,2,2x4\nPost,20in,,2x4";
    let imported = import(list, "").warns("a blank quantity is read as 1");
    assert!(imported.parts()[1].starts_with("1 post"));
    assert_eq!(import(list.replace(",2,", ",,"), "").messages(), "");
}

#[test]
fn sizes_are_read_as_people_write_them() {
    let cases = [
        ("412,5 mm", "412.5mm"),
        ("412,500 mm", "412.5mm"),
        ("~ 41.25CM", "41.25cm"),
        ("2,400 m", "2400mm"),
        ("1 200 mm", "1200mm"),
        ("1.200,5 mm", "1200.5mm"),
        ("1,200.5mm", "1200.5mm"),
        ("１２００ｍｍ", "1200mm"),
        ("1.2E+03 mm", "1200mm"),
        ("599.99999999999 mm", "600mm"),
        ("11.625\"", "11 5/8in"),
        (".75 in.", "3/4in"),
        ("1½”", "1 1/2in"),
        ("11 ⁵⁄₈″", "11 5/8in"),
        ("11-5/8''", "11 5/8in"),
        ("5/4 inch", "1 1/4in"),
        ("1' 11-5/8\"", "23 5/8in"),
        ("3’-6”", "42in"),
        ("3'6", "42in"),
        ("3 ft 1/2 in", "36 1/2in"),
        ("2.5'", "30in"),
        ("\"34 1/2\"\"\"", "34 1/2in"),
    ];
    for (cell, expected) in cases {
        assert_eq!(length(cell, ""), expected, "{cell}");
    }
}

#[test]
fn what_is_not_clearly_a_size_is_refused() {
    let cells = [
        "about 28", "NaN", "#REF!", "-5", "0", "3-4", "4-Mar", "3/4/2031", "11/2", "1/0",
        "600x400", "1'000", "4' .5\"", "1m20", "12 34", "1,2,3", "28 yd", "1e99", "101m",
        "5' 18\"", "1\" 1/2",
    ];
    for cell in cells {
        assert_eq!(length(cell, "unit in"), "bad-cell", "{cell}");
    }
}

#[test]
fn a_mark_before_three_digits_is_settled_by_the_flag() {
    for (cell, as_point, as_comma) in [("1,200", "1200mm", "1.2mm"), ("2.440", "2.44mm", "2440mm")]
    {
        assert_eq!(length(cell, "unit mm"), "ambiguous-number");
        assert_eq!(length(cell, "unit mm; decimal point"), as_point);
        assert_eq!(length(cell, "unit mm; decimal comma"), as_comma);
    }
    assert_eq!(length("412,5", "unit mm; decimal point"), "bad-cell");
}

#[test]
fn other_cells_settle_a_mark_only_in_favour_of_a_likely_size() {
    let second = |first: &str, second: &str| import(format!("Length (mm)\n{first}\n{second}"), "");
    assert!(second("412,5", "1.200").text().contains("length = 1200mm"));
    assert!(second("720.000", "18.000").text().contains("length = 18mm"));
    assert_eq!(second("412,5", "1,200").refusal().0, "ambiguous-number");
    assert_eq!(second("412,5\n300.5", "1.200").refusal().0, "ambiguous-number");
}

#[test]
fn a_quantity_is_a_whole_number() {
    let with = |cell: &str| import(format!("Length;Qty\n1m;{cell}"), "");
    for cell in ["4", "4.0", "4,00", "4x", "x 4", "4 pcs.", "4E+00"] {
        assert!(with(cell).text().contains("count = 4 }"), "{cell}");
    }
    for cell in ["four", "1.5", "-1", "-", "2 pairs", "4/4", "2+2", "99999999999"] {
        assert_eq!(with(cell).refusal().0, "bad-cell", "{cell}");
    }
    assert_eq!(with("1,000").refusal().0, "ambiguous-number");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn feet_inches_and_fractions_are_exact(sixty_fourths in 768..9000i64) {
        let feet = sixty_fourths / 768;
        let inches = sixty_fourths % 768 / 64;
        let rest = sixty_fourths % 64;
        let expected = Unit::Inch.exact(Length::INCH / 64 * sixty_fourths);
        prop_assert_eq!(length(&format!("{feet}' {inches}-{rest}/64\""), ""), &*expected);
        prop_assert_eq!(length(&(sixty_fourths as f64 / 64.0).to_string(), "unit in"), expected);
    }
}
