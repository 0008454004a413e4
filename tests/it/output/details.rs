//! The drawing of each part that has more than square cuts.

use carpc::output;
use itertools::Itertools;

use super::{Job, PINE, main, steps, texts};

const WORKINGS: &str = include_str!("workings.carp");
const DRILL: &str = "tool drill { kind = drill }\n";

/// For each drawing, its heading and all the words of its version for a wide screen.
fn details(job: &Job) -> Vec<String> {
    let page = main(job);
    let drawings = page.split("<section class=\"detail card\"").skip(1);
    let wide = |drawing: &str| texts(&format!("¶{drawing}"), "¶", "</svg>").remove(0);
    drawings.map(|drawing| wide(&format!("<{drawing}"))).collect()
}

#[test]
fn every_sort_of_feature_has_its_sizes_in_a_drawing() {
    let details = details(&Job::new(WORKINGS));
    let sizes = [
        "3 in long, 1/4 in wide, 7/8 in deep",
        "22 in long, 5/8 in off at the",
        "13/16 in long, 3 in wide, 1/4 in thick",
        "30 1/2 in long, 1/4 in wide, 1/4 in deep",
        "Notch: 4 in long, 3 in wide",
        "2 rows of 12 holes",
        "(32 mm) between centres",
        "Face, which shows",
        "2 mm ABS",
        "8 in long, 5 in wide, 1 in radius",
        "2 hinge cups",
        "leaning 20° towards the",
        "4 pocket holes",
        "4 tails, 3/4 in long",
        "for 4 tails, 3/4 in long, widest on the",
        "~3/8 in wide, 3/4 in long",
        "20 in long, 1 in rise, 50 1/2 in radius",
        "Compound miter",
        "~3 7/16 in wide, 3/4 in deep, 30° from square",
        "~11 5/16 in long, 45° from square",
        "Bevel at the",
    ];
    assert_eq!(details.len(), 12);
    for size in sizes {
        assert!(details.iter().any(|words| words.contains(size)), "no `{size}` in {details:#?}");
    }
}

#[test]
fn a_drawing_has_the_side_names_of_the_steps_and_says_where_a_piece_has_others() {
    let parts = "\
part leg: pine { length = 500mm, count = 3 }
part plain: pine { length = 400mm }
hole(leg.face, at = (100mm, 20mm), diameter = 8mm, depth = 10mm)
";
    // Two legs lie upside down and end for end, and the third as it is declared.
    let job = Job::new(&format!("{PINE}{DRILL}{parts}")).following(
        "\
format 1
buy b1: pine 2400mm at 6.00
setup chop { stop = 500mm }
cut b1: face up, start to stop -> @leg#1, b1a
cut b1a: face up, start to stop -> @leg#2, b1b
cut b1b: face up, start to stop -> @leg#3, b1c
setup chop { stop = 400mm }
cut b1c: face up, start to stop -> @plain, b1d
setup drill { depth = 10mm, bit = 8mm }
drill @leg#1: into underside, 100mm from end, 20mm from near
drill @leg#2: into underside, 100mm from end, 20mm from near
drill @leg#3: into face, 100mm from start, 20mm from near
",
    );
    assert_eq!(
        details(&job),
        [
            "Fig. 1 3 × leg pine, 500 × 89 × 38 mm Underside near edge at the top start a 0 20 89 mm \
          0 400 500 mm a Hole in the underside: 8 mm across, 10 mm deep. \
          On leg #3, this start is marked end and this face is marked underside."
        ]
    );

    let drilling = steps(&job).into_iter().filter(|step| step.contains("Drill")).collect_vec();
    assert!(drilling.len() == 2 && drilling.iter().all(|it| it.contains("Fig. 1")), "{drilling:?}");
    let layout = texts(&output::svg(job.subject()), "<text class=\"digits", "</text>");
    assert_eq!(layout, ["1", "2", "3", "4"], "only cuts have a badge");
}

#[test]
fn a_left_and_a_right_have_a_drawing_each() {
    let count = |across: &str| {
        let parts = format!(
            "part left, right: pine {{ length = 500mm }}
             hole(left.face, at = (100mm, 20mm), diameter = 8mm, depth = 10mm)
             hole(right.face, at = {across}, diameter = 8mm, depth = 10mm)"
        );
        details(&Job::new(&format!("{PINE}{DRILL}{parts}"))).len()
    };
    assert_eq!([count("(400mm, 69mm)"), count("(100mm, 69mm)")], [1, 2]);
}

#[test]
fn the_dxf_has_the_outline_of_each_working() {
    let design = "use std.lumber.us\npart leg: pine_2x4 { length = 30in }\n\
                  mortise(leg.face, at = (4in, 1in), size = (3in, 1/2in))\n\
                  hole_row(leg.face, at = (10in, 1in), count = 5, depth = 1/2in)";
    let file = output::dxf(Job::new(design).subject());
    let entities = file.split_once("ENTITIES").unwrap().1;
    let count = |word: &str| entities.lines().filter(|line| *line == word).count();
    let corners =
        entities.split("VERTEX").skip(1).filter(|rest| rest.lines().take(9).contains(&"JOINERY"));
    assert_eq!([corners.count(), count("CIRCLE")], [4, 5]);
}

#[test]
fn two_drawings_that_look_the_same_are_both_there_without_scripts() {
    let parts = "\
material oak { kind = lumber, thickness = 38mm, width = 89mm }
stock oak { length = 2400mm, price = 20 }
part soft: pine { length = 500mm, miter = (0deg, 45deg) }
part hard: oak { length = 500mm, miter = (0deg, 45deg) }
";
    let details = details(&Job::new(&format!("{PINE}{parts}")));
    assert!(details.len() == 2 && details.iter().all(|it| it.contains("Miter at")), "{details:#?}");
    assert!(!main(&Job::new(&format!("{PINE}{parts}"))).contains("data-same"));
}
