//! The whole pipeline, from a design to its verified front.

pub mod codes;
mod replay;

use itertools::Itertools;
use rayon::prelude::*;

pub use self::replay::replay;
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::sort::{Sort, Sorted};
use crate::base::units::{Cost, Money, Objective};
use crate::design::Design;
use crate::optimize::judgement::{Adviser, OnHand};
use crate::optimize::search::{self, Candidate, Found, Options, Stats, Survey, Watcher};
use crate::plan::{self, Fault, Place, Plan, Replay};

/// A plan, with the replay that proves it.
#[derive(Clone, Debug)]
pub struct Verified {
    pub plan: Plan,
    pub replay: Replay,
}

impl Verified {
    /// A warning for each rule of good practice that the plan had to bend.
    pub fn bent(&self, design: &Design) -> Vec<Diagnostic> {
        plan::practice::bent(design, &self.plan, &self.replay)
    }
}

/// The answer for one design.
#[derive(Clone, Debug)]
pub struct Compiled {
    /// Never empty, and in ascending order of cost. No plan matches or beats another.
    pub front: Vec<Verified>,
    pub objectives: Vec<Objective>,
    /// The price of an hour.
    pub rate: Money,
    pub survey: Survey,
    /// The front of the design as drawn. Empty if that cannot be made.
    pub as_drawn: Vec<Cost>,
    /// No plan of any design costs less in material.
    pub material_bound: Money,
    /// The same, of the plans that keep to good practice.
    pub careful_bound: Money,
    pub stats: Stats,
    /// A warning for each plan that the verifier refused.
    pub dropped: Vec<Diagnostic>,
}

impl Compiled {
    /// The index of the plan to recommend.
    pub fn recommended(&self) -> usize {
        self.adviser().recommended()
    }

    /// The index of the plan that is best in `objective`.
    pub fn least(&self, objective: Objective) -> usize {
        self.adviser().least(objective)
    }

    /// The indices of the plans to show a person, among them `picked`.
    pub fn shown(&self, picked: usize) -> Vec<usize> {
        let adviser = self.adviser();
        // A compromised plan is described by what it saves over the least compromised.
        let named = [picked, adviser.least_compromised()];
        adviser.worth_a_look().into_iter().chain(named).stable_sorted().dedup().collect()
    }

    pub fn adviser(&self) -> Adviser<'_> {
        let costs = self.front.iter().map(|verified| verified.replay.cost);
        Adviser::new(costs.collect(), &self.objectives, self.rate)
    }
}

/// Searches, then verifies and prices every plan found.
pub fn run(
    design: &Design,
    options: &Options,
    watcher: &dyn Watcher,
) -> Result<Compiled, Vec<Diagnostic>> {
    conclude(design, options, search::run(design, options, watcher)?)
}

/// What [`run`] does after the search: keeps the plans that verify and that no other beats.
pub fn conclude(
    design: &Design,
    options: &Options,
    found: Found,
) -> Result<Compiled, Vec<Diagnostic>> {
    let Found { survey, front, as_drawn, material_bound, careful_bound, stats } = found;
    let checked: Vec<_> = front.into_par_iter().map(|one| verified(design, one)).collect();
    let (passed, mut dropped): (Vec<_>, Vec<_>) = checked.into_iter().partition_result();
    dropped.dedup_by(|later, earlier| later.message == earlier.message);
    dropped.truncate(crate::base::diagnostic::MAX_ERRORS);
    if passed.is_empty() {
        let as_error = |warning| Diagnostic { severity: Severity::Error, ..warning };
        return Err(dropped.into_iter().map(as_error).collect());
    }

    let as_drawn = milled_as_drawn(design, &passed).unwrap_or(as_drawn);
    let objectives = options.objectives.clone();
    let rate = options.rate;
    let front = unbeaten(passed, &objectives, rate);
    Ok(Compiled {
        front,
        objectives,
        rate,
        survey,
        as_drawn,
        material_bound,
        careful_bound,
        stats,
        dropped,
    })
}

/// The search prices milling apart from sawing, and takes only the first widths of strips to be as
/// drawn. So for a design that is milled, the verified plans say what it costs as drawn.
fn milled_as_drawn(design: &Design, plans: &[Verified]) -> Option<Vec<Cost>> {
    let as_drawn = design.as_drawn();
    let replays = plans.iter().map(|plan| &plan.replay).filter(|replay| replay.choice == as_drawn);
    let costs = replays.map(|replay| replay.cost).stable_sorted().collect_vec();
    (!costs.is_empty() && design.has_milling()).then_some(costs)
}

fn verified(
    design: &Design,
    Candidate { plan, cost, .. }: Candidate,
) -> Result<Verified, Diagnostic> {
    let inspected = |replay: Replay| match design.inspect(&replay.choice) {
        Ok(()) => Ok(replay),
        Err(diagnostic) => Err(vec![Fault { place: Place::End, diagnostic }]),
    };

    match plan::verify(design, &plan).and_then(inspected) {
        Ok(mut replay) => {
            let on_hand = OnHand::new(design);
            replay.cost.on_hand = replay.purchased().map(|it| on_hand.worth(it.offer)).sum();
            replay.cost.stability = cost.stability;
            replay.cost.compromises = cost.compromises;
            Ok(Verified { plan, replay })
        }
        Err(faults) => Err(refusal(design, plan, faults)),
    }
}

fn refusal(design: &Design, mut plan: Plan, faults: Vec<Fault>) -> Diagnostic {
    let mut warning = Diagnostic::warning(&codes::UNVERIFIED, "a plan failed its check");
    let mut help = "this is a fault in carpc; please report it, with the design".to_owned();
    if let Some(Fault { place, diagnostic }) = faults.into_iter().next() {
        warning.message += &format!(": {}", diagnostic.message);
        warning.labels = diagnostic.labels;
        if let Place::Step(index) = place {
            plan.steps.truncate(index + 1);
            let text = plan::print(design, &plan);
            let setup = text.lines().rev().skip(1).find(|line| line.starts_with("setup"));
            for line in setup.into_iter().chain(text.lines().last()) {
                help += &format!("\n    {line}");
            }
        }
    }

    warning.help(help)
}

fn unbeaten(mut plans: Vec<Verified>, objectives: &[Objective], rate: Money) -> Vec<Verified> {
    // In this order nothing is beaten by a later plan, and of equals the cheapest comes first.
    plans.sort_by_cached_key(|Verified { replay: Replay { cost, .. }, .. }| {
        let scores: Vec<_> = objectives.iter().map(|&objective| cost.of(objective)).collect();
        (scores, cost.total(rate), *cost)
    });

    let mut front: Vec<Verified> = Vec::new();
    for plan in plans {
        if !front
            .iter()
            .any(|kept| kept.replay.cost.matches_or_beats(&plan.replay.cost, objectives))
        {
            front.push(plan);
        }
    }

    front.stable_sort_by_key(|verified| verified.replay.cost);
    front
}
