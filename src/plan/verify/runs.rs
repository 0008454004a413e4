//! Grain that runs on from one part to the next.

use super::fit::Turns;
use super::parts::Parts;
use super::{Fault, Place, TOLERANCE};
use crate::base::diagnostic::Diagnostic;
use crate::base::geometry::{Side, Turn};
use crate::design::{Design, GrainRun};
use crate::plan::{Body, Bought, codes};

/// Checks that the parts of `run`, which are all made, follow one another in one piece of stock.
/// That also tells which way each lies, and so which of its sides are to be banded.
pub fn check(
    design: &Design,
    run: &GrainRun,
    parts: &Parts,
    stock: &mut [Bought],
) -> Option<Fault> {
    // Room for a cut on each side of the join, where the two ends differ.
    let widest_gap = design.tools.iter().map(|tool| tool.kerf).max()?.to_nm() * 2.0;
    let placed: Vec<_> = run.parts.iter().filter_map(|&part| parts.first(part)).collect();

    let mut possible = Turns::ALL;
    for pair in placed.windows(2) {
        let [before, after] = [0, 1].map(|at| &stock[pair[at].0.stock].parts[pair[at].0.part]);
        possible = possible.shared_with(pair[0].1).shared_with(pair[1].1);
        possible = possible.filtered(|turn| follows(&before.body, &after.body, turn, widest_gap));
        if possible.is_empty() || pair[0].0.stock != pair[1].0.stock {
            let message =
                format!("the grain of `{}` does not run on into `{}`", before.name, after.name);
            let error = Diagnostic::error(&codes::WRONG_GRAIN, message)
                .label(run.span, "these are to be cut one after another")
                .help("cut them from one piece, end to start, with their near edges in line");
            return Some(Place::Step(after.step).fault(error));
        }
    }

    let turn = possible.iter().next().filter(|_| placed.len() > 1)?;
    placed.iter().for_each(|(index, _)| stock[index.stock].parts[index.part].turn = turn);
    None
}

fn follows(before: &Body, after: &Body, turn: Turn, widest_gap: f64) -> bool {
    let end = turn.side(Side::End);
    let near = turn.side(Side::Near);
    let gap = (after.limit(end.opposite()) - before.limit(end)) * end.sign();
    let advance = (after.centre()[end.axis()] - before.centre()[end.axis()]) * end.sign();
    let in_line = (after.limit(near) - before.limit(near)).abs() <= TOLERANCE;
    in_line && advance > 0.0 && gap <= widest_gap + TOLERANCE
}
