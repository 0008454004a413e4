//! Designs as they are saved and typed.

use carpc::base::units::{Length, Unit};
use proptest::prelude::*;

use super::{US, blanks, cut_list, design, load, plan};

fn length(expression: &str) -> Length {
    let design = design(US, &format!("part p: pine_2x4 {{ length = {expression} }}"));
    blanks(&design, "p")[0].shape.size[0]
}

#[test]
fn a_length_means_the_same_however_it_is_typed() {
    let spellings: [(i64, &[&str]); 4] = [
        (
            38_100_000,
            &["1 1/2in", "1½in", "1 ½ in", "1.5in", "3/2in", "1\u{a0}1/2\"", "1 1⁄2″", "38.1mm"],
        ),
        (19_050_000, &[".75in", "3/4 in", "¾”", "0.75''", "1.905cm", "0.01905m"]),
        (609_600_000, &["24 in", "2ft", "2’", "2′", "24“", "24\u{202f}in", "1ft 12in", "1ft12in"]),
        (1_079_500_000, &["3' 6 1/2\"", "3'6½\"", "3’ 6-1/2”", "3ft + 6.5in", "43in − 1/2in"]),
    ];
    for (nanometres, all) in spellings {
        all.iter().for_each(|one| assert_eq!(length(one), Length(nanometres), "{one}"));
    }
}

#[test]
fn a_spelling_with_two_readings_is_refused_with_the_right_one() {
    let cases = [
        ("3-1/2in", "`3 1/2in`"),
        ("30in - 3-1/2in", "`3 1/2in`"),
        ("2 * 3-1/2\"", "`3 1/2\"`"),
        ("3'-6\"", "`3' 6\"`"),
        ("2,4m", "`2.4m`"),
        ("max(2,4m)", "`2.4m`"),
        ("1,200mm", "`1200mm`"),
        ("1.200mm", "`1200mm` or `1.2mm`"),
        ("1m20", "`1.20m`"),
        ("24 inches", "`24in`"),
        ("600MM", "`600mm`"),
        ("30in - 3/4", "`3/4in`"),
        ("600*400", "`length = 600mm, width = 400mm`"),
        ("600x400mm", "`length = 600mm, width = 400mm`"),
        ("24\"x12\"", "`length = 600mm, width = 400mm`"),
        ("600mm * 400mm", "`length = …, width = …`"),
    ];
    for (written, right) in cases {
        let loaded = load(format!("{US}part p: pine_2x4 {{ length = {written} }}"));
        assert_eq!(loaded.diagnostics.len(), 1, "{}", loaded.rendered());
        assert!(loaded.rendered().contains(right), "{}", loaded.rendered());
    }
}

#[test]
fn arithmetic_is_exact() {
    let cases = [
        ("100mm / 3 * 3", "100mm"),
        ("1in + 2 * 3in - -1in", "8in"),
        ("hypot(3ft, 4ft)", "5ft"),
        ("sqrt(4in * 9in)", "6in"),
        ("2m * sin(30deg) * tan(45deg) * cos(60deg)", "50cm"),
        ("(atan(1m, 1m) + asin(1) + acos(0)) / 1deg * 1mm", "225mm"),
        ("round(23.99in)", "24in"),
        ("floor(10.7mm) + ceil(10.2mm, 5mm)", "25mm"),
        ("25in % 2ft + abs(-1in)", "2in"),
        ("sum(1in, 2in) + max((1in, 4in)) + min(1ft, 1m)", "19in"),
        ("len(1in..2in by 1/4in) * (1in, 2in)[2]", "10in"),
        ("if 1in > 25mm and not 1 == 2 { 1in } else { 2in }", "1in"),
        ("pine_2x4.width + chop.kerf + 1in * (2min / 60s)", "5 5/8in"),
    ];
    for (worked, plain) in cases {
        assert_eq!(length(worked), length(plain), "{worked}");
    }
}

#[test]
fn every_way_to_save_a_design_gives_the_same_plan() {
    let clean =
        "use std.lumber.us\n// Étagère\npart côté: pine_1x4 {\n  length = 20½”, count = 2\n}\n";
    let wide =
        |text: String, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let forms: [Vec<u8>; 7] = [
        format!("\u{feff}{clean}").into(),
        clean.replace('\n', "\r\n").into(),
        clean.replace(' ', "\t").into(),
        clean.replace(' ', "\u{a0}").into(),
        clean.replace('é', "e\u{301}").into(),
        wide(format!("\u{feff}{clean}"), u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(clean).0.into(),
    ];
    let expected = plan(&load(clean).sound());
    assert!(expected.contains("côté"), "{expected}");
    forms.iter().for_each(|form| assert_eq!(plan(&load(form).sound()), expected));
}

#[test]
fn names_may_be_in_any_script() {
    let design =
        design(US, "let 幅 = 20in\npart полка, 棚板, ταμπλάς, तख़्ता: pine_1x4 { length = 幅 }");
    assert_eq!(design.parts.len(), 4);
    assert!(plan(&design).contains("棚板"));
}

#[test]
fn a_line_runs_on_at_an_operator_or_in_brackets() {
    let text = "part p:\n pine_2x4\n{\n length = 10in +\n 2in\n - max(\n 1in,\n 3in,\n ) // less\n,\n count = 2, }";
    assert_eq!(cut_list(&design(US, text)), ["2 p 9in x 3 1/2in"]);
}

#[test]
fn lengths_print_in_the_unit_of_most_parts() {
    let text = "part a: pine_2x4 { length = 2ft }\npart b, c: pine_2x4 { length = 60cm }";
    assert_eq!(design(US, text).unit, Unit::Centimetre);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_printed_length_reads_back_as_itself(nanometres in 10_000_000..1_000_000_000_000i64) {
        for unit in [Unit::Millimetre, Unit::Centimetre, Unit::Inch] {
            let text = unit.exact(Length(nanometres));
            let (taken, literal) = carpc::language::syntax::literal::scan(&text);
            prop_assert_eq!((taken, literal.unwrap().length()), (text.len(), Some(Length(nanometres))));
        }
    }
}
