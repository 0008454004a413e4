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

#[test]
fn a_remark_after_a_size_is_kept_as_a_comment() {
    let imported =
        import("Length,Qty\n28in (trim to fit),4 (1 spare)", "").warns("remarks in brackets");
    assert!(
        imported.text().contains(
            "// trim to fit\n// 1 spare\npart part_1: board { length = 28in, count = 4 }"
        )
    );
    for cell in ["28in (x2),1", "28 (cm),1", "28in,2 (per door)", "28in,2 (pairs)"] {
        assert_eq!(
            import(format!("Length,Qty\n{cell}"), "unit in").refusal().0,
            "bad-cell",
            "{cell}"
        );
    }
}

#[test]
fn a_rounded_decimal_is_the_fraction_that_was_meant() {
    for (cell, expected) in [("11.063", "11 1/16in"), ("30.0000004", "30in"), ("11.07", "11.07in")]
    {
        assert_eq!(length(cell, "unit in"), expected);
    }
}

#[test]
fn a_size_that_does_not_apply_is_a_blank() {
    let list =
        "Part,Material,Length,Width\nRail,2x4,3ft,N/A\nKnobs,brass,n/a,n/a\nHole,MDF,n/a,n/a";
    let imported = import(list, "").warns("line 3: hardware").warns("line 4: no size");
    assert_eq!(imported.lines(), ["rail: pine_2x4 { length = 36in }"]);
}

#[test]
fn hardware_is_told_by_its_name_where_it_is_no_wood() {
    let list = "Part,Material,Length\nWood screws,,2in\nSlide,steel,18in\nSlide,oak 1x2,18in\nHinge block,,4in";
    assert_eq!(import(list, "").warns("lines 2, 3: hardware").parts().len(), 2);
}

#[test]
fn several_sizes_share_a_cell() {
    let cases = [
        ("Size", "600 x 250 x 12 mm;MDF", "600mm x 250mm x 12mm"),
        ("Dimensions (mm)", "12*250*600;MDF", "600mm x 250mm x 12mm"),
        ("L x W x T (cm)", "25 × 60 × 1,2;MDF", "25cm x 60cm x 1.2cm"),
        ("TxWxL", "12mm x 600mm x 250mm;MDF", "250mm x 600mm x 12mm"),
        ("Size", "9\"W x 2'L;1/2 MDF", "24in x 9in x 1/2in"),
        ("Size", "2x4 x 30\";", "30in x 3 1/2in x 1 1/2in"),
        ("Size", "2 x 6 x 8';cedar", "96in x 5 1/2in x 1 1/2in"),
        ("Size", "2\" x 4\" x 30\";ash", "30in x 4in x 2in"),
        ("Size", "18 x 44 x 2.4m;pine", "2400mm x 44mm x 18mm"),
    ];
    for (title, row, expected) in cases {
        let parts = import(format!("{title};Material\n{row}"), "").parts();
        assert!(parts[0].contains(&format!(": {expected} ")), "{row}: {parts:?}");
    }
    assert_eq!(import("Size\n1 x 2 x 3 x 4 in", "").refusal().0, "bad-cell");
}

#[test]
fn a_blank_material_below_another_is_pointed_out() {
    import("Length,Material\n3ft,2x4\n2ft,", "").warns("not taken to be the one above");
}
