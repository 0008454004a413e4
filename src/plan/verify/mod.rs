//! Follows a plan on solid wood, holds it to the shop's limits, and prices it.

mod bench;
mod choices;
mod features;
mod fit;
mod hollow;
mod lie;
mod parts;
pub mod practice;
mod price;
mod purchases;
mod roughness;
mod runs;
mod saw;
mod setup;
mod workings;

use self::bench::Bench;
use super::Plan;
use super::replay::Replay;
use crate::base::diagnostic::{Diagnostic, closest, listed};
use crate::base::geometry::Point;
use crate::base::units::{Length, Unit};
use crate::design::Design;

/// How far a corner may miss, or a limit be passed: 0.01 mm.
const TOLERANCE: f64 = 10_000.0;

/// Why a plan does not make its design.
#[derive(Clone, Debug)]
pub struct Fault {
    pub place: Place,
    /// Its labels are on the design. [`super::Lines::locate`] adds one on the plan.
    pub diagnostic: Diagnostic,
}

/// Where in a plan a fault is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Choice(usize),
    Step(usize),
    /// Something was never done.
    End,
}

impl Place {
    fn fault(self, diagnostic: Diagnostic) -> Fault {
        Fault { place: self, diagnostic }
    }
}

/// Replays `plan`. Stops at the first bad step, since those after it build on it.
pub fn verify(design: &Design, plan: &Plan) -> Result<Replay, Vec<Fault>> {
    let choice = choices::resolve(design, &plan.choices).map_err(|fault| vec![fault])?;
    let mut bench = Bench::new(design, choice, plan.steps.len())
        .map_err(|error| vec![Place::End.fault(error)])?;
    for (index, step) in plan.steps.iter().enumerate() {
        bench.follow(step).map_err(|error| vec![Place::Step(index).fault(error)])?;
    }

    let mut replay = bench.finish()?;
    practice::charge(design, plan, &mut replay);
    Ok(replay)
}

/// Whether each point of either set is near one of the other.
fn same_points(some: &[Point], others: &[Point]) -> bool {
    let near = |a: &Point, b: &Point| (0..3).all(|axis| (a[axis] - b[axis]).abs() <= TOLERANCE);
    let covers = |a: &[Point], b: &[Point]| b.iter().all(|p| a.iter().any(|q| near(p, q)));
    covers(some, others) && covers(others, some)
}

/// A measured length for a message: exact if it is a plain one, and otherwise close.
fn measured(unit: Unit, nanometres: f64) -> String {
    let length = Length::nearest(nanometres.clamp(-1e18, 1e18));
    let on_a_rule = unit == Unit::Inch && length.0 % (Length::INCH.0 / 64) == 0;
    unit.exact(if on_a_rule { length } else { length.round_to(unit.size() / 10_000) })
}

/// Helps with a name that is not one of `known`.
fn did_you_mean<'a>(
    error: Diagnostic,
    written: &str,
    known: impl Iterator<Item = &'a String> + Clone,
) -> Diagnostic {
    let known = known.map(String::as_str);
    match (closest(written, known.clone()), listed(known, "or")) {
        (Some(meant), _) => error.help(format!("did you mean `{meant}`?")),
        (None, none) if none.is_empty() => error,
        (None, names) => error.help(format!("it can be {names}")),
    }
}
