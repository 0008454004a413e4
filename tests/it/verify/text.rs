//! Printing and parsing.

use carpc::base::diagnostic::{FileId, Sources, render};
use carpc::base::geometry::{ChannelKind, Side};
use carpc::base::units::{Angle, Length, Money, Unit};
use carpc::compile::Verified;
use carpc::design::Design;
use carpc::language::elaborate::{self, Narrowing};
use carpc::output::report;
use carpc::plan::{
    self, Blade, Buy, ChannelCut, Cut, CutPiece, Drilling, Guide, Measure, Piece, Plan, Pose,
    Settings, Stacking, Step,
};
use insta::assert_snapshot;
use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::{Case, MATERIALS, unindented};

fn parsed(text: &str) -> Plan {
    plan::parse(&unindented(text), FileId::default()).unwrap().0
}

fn errors(text: &str) -> String {
    let mut sources = Sources::default();
    let text = unindented(text);
    let errors = plan::parse(&text, sources.add("plan.cut", &text)).unwrap_err();
    errors.iter().map(|error| render(error, &sources, false) + "\n").collect()
}

fn design(unit: Unit) -> Design {
    let mut sources = Sources::default();
    let tools =
        "tool stop { kind = table_saw, kerf = 3mm }\ntool drill { kind = jigsaw, kerf = 1mm }";
    let root =
        sources.add("design.carp", format!("{MATERIALS}\n{tools}\npart a: pine {{ length = 1m }}"));
    Design { unit, ..elaborate::load(&mut sources, root, &(), &Narrowing::default()).0.unwrap() }
}

#[test]
fn a_plan_says_its_format() {
    assert_snapshot!(["", "format 2", "use std.joints"].map(errors).concat());
}

#[test]
fn every_bad_line_is_reported() {
    let errors = errors(
        "format 1
         by b1: pine 2m at 6
         buy b1: pine 2400 at 6
         buy b1: pine 2,4m at 6
         buy b1: pine 96inches at 6
         buy b1: pine 2m
         buy b3 to b1: pine 2m at 6
         buy b1 to b1000001: pine 2m at 6
         choose corner
         setup chop { stop = 3-1/2in }
         setup chop { miter = 45 }
         setup chop { mitre = 45deg }
         setup chop { stop = 1m, fence = 1m }
         setup chop { stop = 1m }
         cut b1: face up, near to fence, start to stop -> @rail, b1a
         cut b1: face up, start to fence -> @rail, b1a
         cut b1: fase up, start to stop -> @rail, b1a
         cut b1: face up, start to stop -> end, b1a
         cut b1 on b2: face up, start to stop -> @rail, b1a
         format 1",
    );
    assert_snapshot!(errors);
}

#[test]
fn spelling_does_not_matter() {
    let clean = "format 1
         choose étagère = 1 1/2in
         buy b9, b10, b11: pine 96in at 4.50
         setup chop { stop = 1 1/2in, miter = -45deg, depth = 3/4in }
         label b1 -> @étagère[2].côté#3";
    let typed = "// Saved by a word processor.\n\nformat\t1
         choose\u{a0}e\u{301}tagère=1 1/2in // as drawn
         buy b9 to b11 :pine 8’ at 4.5
         setup\u{a0}chop{depth=.75 in,miter=−45°,stop=1½”,bevel=0deg}
         label b1 → @e\u{301}tagère[2].côté#3";
    assert_eq!(parsed(typed), parsed(clean));
}

#[test]
fn a_comment_gives_the_nearest_mark() {
    let plan = parsed(
        "format 1
         setup stop { stop = 23.99in }
         cut b1: face up, mark 12in from start, blade beyond -> b2, b3
         setup drill { miter = 30deg }
         cut b2: face up, mark 300mm from start, blade before -> b4, waste
         dado @a: into face, 10in from end, 23/32in wide",
    );
    assert_snapshot!(plan::print(&design(Unit::Inch), &plan));
}

#[test]
fn a_printed_plan_explains_itself() {
    let case = Case::new(
        "use std.joints
         tool chop { kind = miter_saw, kerf = 3mm, min_hold = 120mm }
         tool track { kind = track_saw, kerf = 3mm }
         stock pine { length = 1500mm, price = 0, trim = 5mm, defect(1480mm..1490mm) }
         stock pine { length = 8ft, price = 7 }
         part top, side: pine { length = 600mm }
         part block: pine { length = 50mm, count = 2 }
         part lid: ply { length = 601mm, width = 1m, bevel = (0deg, 22.26deg), banding = 1mm, banded = start }
         tool table { kind = table_saw, kerf = 3mm, min_hold = 110mm }
         part plinth: pine { length = 250mm, width = 60mm }
         dado(plinth.end, at = 15mm, from = face, width = 10mm, depth = 20mm)
         lap(block.face, width = 10mm)
         connector knee = corner(top.end, side.end)",
        "choose knee = mitered
         buy b1: pine 1500mm at 0
         buy s1: ply 2m x 1m at 30
         buy spare1 to spare4: pine 8ft at 7
         setup chop { stop = 50mm }
         cut b1: face up, mark 5mm from start, blade before -> waste, b2
         cut b2: face up, start to stop -> @block#1, b3
         cut b3: face up, start to stop -> @block#2, b4
         setup chop { miter = -45deg }
         cut b4: face up, mark 600mm from start, blade beyond -> @top, b5
         setup chop { stop = 600mm }
         cut b5: face up, start to stop -> @side, b6
         setup track { bevel = 22.26deg }
         cut s1: face up, mark 600mm from start, blade beyond -> @lid, s2
         setup track
         cut b6: face up, mark 250mm from start, blade beyond -> b7, waste
         cut b7: face up, mark 60mm from near, blade beyond -> @plinth, waste
         setup table { depth = 20mm }
         dado @plinth: into end, 15mm from face, 10mm wide
         lap @block#1: into face, 0mm from start, 10mm wide
         lap @block#2: into face, 0mm from start, 10mm wide",
    );
    let mut sources = Sources::default();
    let plan = parsed(&case.plan);
    let root = sources.add("design.carp", &case.design);
    let design = elaborate::load(&mut sources, root, &(), &Narrowing::default()).0.unwrap();
    let text = report::cut_file(&design, &Verified { plan: plan.clone(), replay: case.replay() });
    assert_eq!(parsed(&text), plan);
    assert_snapshot!(text);
}

fn word() -> impl Strategy<Value = String> + Clone {
    select(&["stop", "drill", "x", "face", "cut", "leg[1][-2].foot", "étagère", "棚", "m"][..])
        .prop_map(String::from)
}

fn piece() -> impl Strategy<Value = Piece> {
    prop_oneof![
        "[bs][1-9][a-z]{0,2}".prop_map(Piece::Stock),
        (word(), option::of(1..99u32)).prop_map(|(name, number)| Piece::Part { name, number }),
    ]
}

fn length() -> impl Strategy<Value = Length> {
    let sixty_fourths = (0..9999i64).prop_map(|count| Length::INCH / 64 * count);
    prop_oneof![sixty_fourths, (-1_000_000_000..9_000_000_000i64).prop_map(Length)]
}

fn step() -> impl Strategy<Value = Step> {
    let side = || select(&Side::ALL[..]);
    let pose = move || (side(), side()).prop_map(|(up, from)| Pose { up, from });
    let angle = || prop_oneof![Just(0), -89_000_000..89_000_000i64].prop_map(Angle);
    let guide = prop_oneof![length().prop_map(Guide::Stop), length().prop_map(Guide::Fence)];
    let settings =
        (option::of(guide), angle(), angle(), option::of(length()), option::of(length())).prop_map(
            |(guide, miter, bevel, depth, bit)| Settings { guide, miter, bevel, depth, bit },
        );
    let mark = (length(), select(&[Blade::Beyond, Blade::Before][..]));
    let measure = option::of(mark)
        .prop_map(|mark| mark.map_or(Measure::Guided, |(at, blade)| Measure::Mark { at, blade }));
    let sawn = (piece(), option::of(piece()), option::of(piece()))
        .prop_map(|(piece, measured, rest)| CutPiece { piece, measured, rest });
    let kind = select(&[ChannelKind::Dado, ChannelKind::Rabbet, ChannelKind::Lap][..]);
    let range = (1..99u32, 1..9u32).prop_map(|(first, count)| {
        (first..first + count).map(|number| format!("b{number}")).collect()
    });
    let names = prop_oneof![vec("b[0-9]{0,2}", 1..6), range];
    let sizes = (length(), option::of(length()));
    prop_oneof![
        (names, word(), sizes, 0..9_999_999i64, option::of(1..5u32)).prop_map(
            |(pieces, material, (length, width), price, offer)| {
                Step::Buy(Buy { pieces, material, length, width, price: Money(price), offer })
            }
        ),
        (word(), settings).prop_map(|(tool, settings)| Step::Setup { tool, settings }),
        (pose(), measure, any::<bool>(), vec(sawn, 1..4)).prop_map(
            |(pose, measure, abreast, pieces)| {
                let stacking =
                    if abreast && pieces.len() > 1 { Stacking::Abreast } else { Stacking::Piled };
                Step::Cut(Cut { pose, measure, stacking, pieces })
            }
        ),
        (kind, piece(), pose(), length(), length()).prop_map(|(kind, piece, pose, at, width)| {
            Step::Channel(ChannelCut { kind, piece, pose, at, width })
        }),
        (piece(), side(), [(side(), length()), (side(), length())])
            .prop_map(|(piece, into, at)| Step::Drill(Drilling { piece, into, at })),
        (piece(), piece()).prop_map(|(piece, part)| Step::Label { piece, part }),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        cases: 128,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_plan_parses_back_and_none_upsets_the_verifier(
        steps in vec(step(), 0..12),
        choices in vec((word(), word()), 0..2),
        unit in select(&[Unit::Inch, Unit::Millimetre, Unit::Centimetre][..]),
    ) {
        let plan = Plan { overrides: vec![("side".into(), "3' 6\" / 2".into())], choices, steps };
        let design = design(unit);
        prop_assert_eq!(&parsed(&plan::print(&design, &plan)), &plan);
        prop_assert!(plan::verify(&design, &plan).is_err());
    }
}
