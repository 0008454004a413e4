//! Each figure here is worked out from `docs/costs.md`.

use carpc::base::units::{Length, Money, Time};

use super::Case;

const RATES: &str = "setup_time = 60s, cut_time = 4s, feed_time = 10s, load_time = 5s, \
                     mark_time = 15s, error = 0.4mm";

fn seconds(case: &Case) -> Vec<f64> {
    case.replay().steps.iter().map(|work| work.time.to_seconds()).collect()
}

#[test]
fn a_set_up_costs_what_it_changes() {
    let case = Case::new(
        &format!(
            "tool chop {{ kind = miter_saw, kerf = 3mm, {RATES} }}
             tool table {{ kind = table_saw, kerf = 3mm, {RATES} }}
             part post: pine {{ length = 2000mm }}"
        ),
        "buy b1: pine 2m at 6
         label b1 -> @post
         setup chop { stop = 1m }
         setup table
         setup chop { stop = 1m }
         setup chop { stop = 1m, miter = 5deg }
         setup chop { miter = 5deg }
         setup chop { stop = 1m, miter = 5deg }
         setup chop { bevel = 5deg }",
    );
    assert_eq!(seconds(&case), [0.0, 0.0, 60.0, 60.0, 0.0, 30.0, 0.0, 30.0, 60.0]);
}

#[test]
fn a_stack_is_cut_once_and_loaded_twice() {
    let case = Case::new(
        &format!(
            "tool chop {{ kind = miter_saw, kerf = 3mm, stack = 2, {RATES} }}
             material oak {{ kind = lumber, thickness = 40mm, width = 100mm, pace = 1.5 }}
             stock oak {{ length = 2m, price = 9.25 }}
             part rail: oak {{ length = 600.25mm, count = 2 }}"
        ),
        "buy b1, b2: oak 2m at 9.25
         setup chop { stop = 600.25mm }
         cut b1 beside b2: face up, start to stop -> @rail#1, waste; @rail#2, waste",
    );
    let cost = case.replay().cost;
    assert_eq!(cost.material, Money::cents(1850));
    assert_eq!(cost.time, Time::seconds(60 + (4 + 2) * 3 / 2 + 2 * 5));
    assert_eq!(cost.precision, Length(400_000 + 250_000));
}

#[test]
fn an_odd_angle_costs_precision() {
    let case = Case::new(
        &format!(
            "tool chop {{ kind = miter_saw, kerf = 3mm, {RATES} }}
             part post: pine {{ length = 2000mm }}"
        ),
        "buy b1, b2: pine 2m at 6
         label b1 -> @post
         setup chop { miter = 22.5deg, bevel = -9.75deg }
         cut b2: face up, mark 1m from start, blade beyond -> waste, waste",
    );
    assert_eq!(seconds(&case)[3], 4.0 + 1.0 + 5.0 + 15.0);
    assert_eq!(case.replay().cost.precision, Length(400_000 + 50 * 17_453 + 10 * 17_453));
}

#[test]
fn a_channel_takes_passes_and_a_hole_one() {
    let case = Case::new(
        &format!(
            "tool table {{ kind = table_saw, kerf = 3mm, dado_width = 8mm, {RATES} }}
             tool press {{ kind = drill, {RATES} }}
             part post: pine {{ length = 2000mm }}
             dado(post.face, at = 300.1mm, width = 19.8mm, depth = 6mm)
             hole(post.face, at = (50mm, 30.5mm), diameter = 8mm, depth = 20mm)"
        ),
        "buy b1: pine 2m at 6
         label b1 -> @post
         setup table { depth = 6mm }
         dado @post: into face, 300.1mm from start, 19.8mm wide
         setup press { depth = 20mm, bit = 8mm }
         drill @post: into face, 50mm from start, 30.5mm from near",
    );
    assert_eq!(seconds(&case), [0.0, 0.0, 60.0, 20.0 + 3.0 * 5.0, 60.0, 24.2]);
    assert_eq!(case.replay().cost.precision, Length(700_000 + 900_000));
}
