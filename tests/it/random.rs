//! Random designs go through the whole compiler, and each plan is held to the verifier.

pub mod designs;
mod groups;
mod hardwood;

use carpc::base::diagnostic::{Diagnostic, Sources, render};
use carpc::base::units::Objective;
use carpc::design::Design;
use carpc::language::elaborate::{self, Narrowing};
use carpc::optimize::search::{self, Options};
use carpc::optimize::space::codes::{NO_TOOL, PART_TOO_BIG};
use carpc::plan;
use rayon::prelude::*;

pub fn load(text: &str, narrowing: &Narrowing) -> Result<(Design, Sources), String> {
    let mut sources = Sources::default();
    let root = sources.add("design.carp", text);
    match elaborate::load(&mut sources, root, &(), narrowing) {
        (Some(design), _) => Ok((design, sources)),
        (None, errors) => Err(render(&errors[0], &sources, false)),
    }
}

/// Whether the design could be made. An error says what is wrong with a plan of it.
fn examine(text: &str, seed: u64) -> Result<bool, String> {
    let (design, sources) = load(text, &Narrowing::default())?;
    let shown = |diagnostic: &Diagnostic| render(diagnostic, &sources, false);
    let mut options = Options { effort: 0.01, seed, ..Options::default() };
    if text.contains("load(") {
        options.objectives = Objective::ALL.to_vec();
    }
    let found = match search::run(&design, &options, &()) {
        Ok(found) => found,
        Err(errors) if [&NO_TOOL, &PART_TOO_BIG].contains(&errors[0].code) => return Ok(false),
        Err(errors) => return Err(shown(&errors[0])),
    };
    if found.front.is_empty() {
        return Err("the search gave neither a plan nor an error".into());
    }

    for candidate in &found.front {
        let printed = plan::print(&design, &candidate.plan);
        let fail = |fault: String| format!("{fault}\n{printed}");
        let mut sources = sources.clone();
        let file = sources.add("plan.cut", printed.as_str());
        let (parsed, lines) = plan::parse(&printed, file)
            .map_err(|errors| fail(render(&errors[0], &sources, false)))?;
        if parsed != candidate.plan {
            return Err(fail("the plan reads back as another".into()));
        }
        let replay = plan::verify(&design, &parsed).map_err(|mut faults| {
            fail(render(&lines.locate(faults.swap_remove(0)), &sources, false))
        })?;
        let searched = candidate.cost;
        if Objective::OF_CUTTING.iter().any(|&it| replay.cost.of(it) != searched.of(it)) {
            return Err(fail(format!("searched at {searched:?}, verified at {:?}", replay.cost)));
        }
        if replay.cost.material < found.careful_bound {
            return Err(fail(format!("it is under the bound of {}", found.careful_bound)));
        }
    }
    Ok(true)
}

fn examine_all(seeds: std::ops::Range<u64>) {
    let outcomes: Vec<_> =
        seeds.into_par_iter().map(|seed| (seed, examine(&designs::any(seed), seed))).collect();
    let mut faults = outcomes.iter().filter_map(|(seed, one)| Some((seed, one.as_ref().err()?)));
    for (seed, fault) in faults.clone() {
        println!("seed {seed}: {}", fault.lines().next().unwrap_or_default());
    }
    if let Some((&seed, fault)) = faults.next() {
        panic!("seed {seed}:\n{}\n\n{fault}", designs::any(seed));
    }
    let made = outcomes.iter().filter(|(_, one)| *one == Ok(true)).count();
    println!("{made} of {} designs could be made", outcomes.len());
    assert!(made * 10 >= outcomes.len() * 9);
}

#[test]
fn plans_verify_at_the_searched_price_and_read_back() {
    examine_all(0..120);
}

#[test]
#[ignore = "takes minutes; run it with --release"]
fn ten_thousand_designs() {
    examine_all(0..10_000);
}
