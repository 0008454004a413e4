//! The loops that put equal things in their places.

use itertools::Itertools;

use super::edits::{list, tuple};
use crate::base::geometry::Size;
use crate::base::units::Length;
use crate::import::model::tape::Tape;

pub const AXES: [&str; 3] = ["x", "y", "z"];

/// The text around a declaration. It is empty for one place.
pub struct Loop {
    pub head: String,
    pub tail: String,
    /// The value of `at` inside.
    pub at: String,
    /// What follows the name for the thing at each place, such as `[2]`.
    pub members: Vec<String>,
}

impl Loop {
    /// `places` are in order. If they make a grid, it has a loop for each axis.
    pub fn through(places: &[Size], tape: Tape) -> Self {
        let values = [0, 1, 2].map(|axis| {
            places.iter().map(|place| place[axis]).sorted_unstable().dedup().collect_vec()
        });
        let varying = (0..3).filter(|&axis| values[axis].len() > 1).collect_vec();
        if values.iter().map(Vec::len).product::<usize>() != places.len()
            || !places.iter().all_unique()
        {
            return Self {
                head: format!(
                    "for place in {} {{\n",
                    list(places.iter().map(|place| tuple(place, tape)).collect())
                ),
                tail: "}\n".into(),
                at: "place".into(),
                members: (1..=places.len()).map(|number| format!("[{number}]")).collect(),
            };
        }

        let head = varying
            .iter()
            .map(|&axis| format!("for {} in {} {{\n", AXES[axis], steps(&values[axis], tape)));
        let at = (0..3).map(|axis| {
            if varying.contains(&axis) { AXES[axis].into() } else { tape.text(values[axis][0]) }
        });
        let member = |place: &Size| {
            let number = |axis: usize| values[axis].partition_point(|&at| at <= place[axis]);
            varying.iter().map(|&axis| format!("[{}]", number(axis))).join("")
        };
        Self {
            head: head.collect(),
            tail: "}\n".repeat(varying.len()),
            at: format!("({})", at.format(", ")),
            members: places.iter().map(member).collect(),
        }
    }
}

/// A range if they are evenly spaced, and else a list.
fn steps(values: &[Length], tape: Tape) -> String {
    let texts = values.iter().map(|&at| tape.text(at)).collect_vec();
    match (&texts[..], values.iter().tuple_windows().map(|(&a, &b)| b - a).all_equal_value()) {
        ([first, _, .., last], Ok(pitch)) => format!("{first}..{last} by {}", tape.text(pitch)),
        _ => list(texts),
    }
}
