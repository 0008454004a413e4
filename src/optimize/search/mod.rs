//! The search for the Pareto front of plans.
//!
//! `icee` is the method, and `baselines` has the two that it is measured against. They take designs
//! from `designs`, get arrangements by the `moves`, which pack and price through a `worker`, and keep
//! the best by `pareto`.

mod baselines;
mod bending;
mod bound;
mod designs;
mod entry;
mod explored;
mod icee;
mod moves;
mod options;
mod parameters;
mod pareto;
mod worker;

use itertools::Itertools;
use rayon::prelude::*;

use self::baselines::{exhaustive, nested};
use self::designs::as_drawn;
use self::entry::Entry;
use self::explored::Explored;
pub use self::options::*;
use self::pareto::shortlist;
use crate::base::diagnostic::Diagnostic;
use crate::base::units::{Cost, Money, Objective};
use crate::design::Design;
use crate::optimize::schedule::Scheduler;
use crate::optimize::space::Space;
pub use crate::optimize::space::Survey;
use crate::plan::Plan;

/// The work of the bound that allows shortcuts, as a divisor of that of the careful one.
const SHORTCUT_BOUND_SHARE: u64 = 4;

/// The source of chance, which gives the same numbers on every machine.
type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// Sizes up the design space, and finds what cannot be made, without searching.
pub fn survey(design: &Design) -> Result<Survey, Vec<Diagnostic>> {
    bending::as_needed(design, |design| {
        let mut space = Space::new(design);
        let (survey, _) = space.survey()?;
        bound::check_stock(&mut space).map_err(|shortage| vec![shortage])?;
        Ok(survey)
    })
}

/// Searches the design space and the ways to cut it together.
pub fn run(
    design: &Design,
    options: &Options,
    watcher: &dyn Watcher,
) -> Result<Found, Vec<Diagnostic>> {
    let mut found = bending::as_needed(design, |design| search(design, options, watcher))?;
    found.front.iter_mut().for_each(|plan| plan.choice.truncate(design.decisions.len()));

    // Other billets and other strips may take less wood than any that were packed.
    if design.has_milling() {
        (found.material_bound, found.careful_bound) = (Money::ZERO, Money::ZERO);
    }
    Ok(found)
}

fn search(
    design: &Design,
    options: &Options,
    watcher: &dyn Watcher,
) -> Result<Found, Vec<Diagnostic>> {
    watcher.entering(Phase::Survey);
    if options.objectives.contains(&Objective::Stability) {
        design.has_stability().map_err(|fault| vec![fault])?;
    }

    let mut space = Space::new(design);
    let (survey, first) = space.survey()?;
    let options = &Options { objectives: without_idle_wood(&space, options), ..options.clone() };

    let explored = match options.method {
        Method::Icee => icee::search(&mut space, &first, options, watcher),
        Method::Nested => nested::search(&mut space, &first, options, watcher),
        Method::Exhaustive => exhaustive::search(&mut space, options, watcher),
    };
    let Explored { front, as_drawn, careful_bound, stats } =
        explored.map_err(|fault| vec![fault])?;

    let work = bound::work(options) / SHORTCUT_BOUND_SHARE;
    let material_bound = bound::with_any_shortcut(&mut space, careful_bound, work, watcher);

    watcher.entering(Phase::Writing);
    let shortlist = shortlist::of(&front, options.rate, &as_drawn);
    let front = write(&mut space, &shortlist, options);
    Ok(Found { survey, front, as_drawn, material_bound, careful_bound, stats })
}

/// With nothing on hand, the wood that a plan opens is its material.
fn without_idle_wood(space: &Space, options: &Options) -> Vec<Objective> {
    let in_effect = |&objective: &Objective| match objective {
        Objective::Wood if space.on_hand.is_empty() => Objective::Material,
        _ => objective,
    };
    options.objectives.iter().map(in_effect).unique().collect()
}

fn write(space: &mut Space, entries: &[Entry], options: &Options) -> Vec<Candidate> {
    let mut choices: Vec<_> = entries.iter().map(|entry| entry.design.choice.clone()).collect();
    if !options.objectives.contains(&Objective::Stability) {
        as_drawn::move_toward(space, &mut choices);
    }

    let names: Vec<_> = choices.iter().map(|choice| space.names(choice)).collect();
    let scheduler = Scheduler { shop: &space.stock.shop, catalogue: &space.catalogue };
    let Space { design, judge, assembly, mill, .. } = &*space;

    let written =
        entries.par_iter().zip(choices).zip(names).map(|((entry, choice), (names, worklist))| {
            // A schedule that cannot be written leaves a plan with no steps, which `verify` refuses.
            let steps = scheduler
                .write(&entry.term.patterns(), entry.schedule.policies, names)
                .map(|steps| worklist.steps_after(mill, steps))
                .unwrap_or_default();
            let plan = Plan {
                overrides: design.overrides.clone(),
                choices: design.labels(&choice),
                steps,
            };
            let time = entry.cost.time - entry.design.assembly + assembly.of(&choice);
            let cost = Cost { compromises: judge.count(&choice), time, ..entry.cost };
            Candidate { choice, plan, cost }
        });
    written.collect()
}
