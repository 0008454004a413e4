//! "The least possible" and "does not fit" are held to plans that were sawn before their designs.

mod examples;
mod sawn;
mod tapers;

use std::ops::Range;

use carpc::base::diagnostic::{Diagnostic, render};
use carpc::base::units::{Money, Objective};
use carpc::compile::{self, Compiled};
use carpc::language::elaborate::Narrowing;
use carpc::optimize::search::Options;
use carpc::plan;
use rayon::prelude::*;

use self::sawn::Sawn;
use crate::random::load;

/// The plans of a design, or its first error. No plan may fail its check.
fn compiled(text: &str, options: &Options) -> Result<Compiled, Diagnostic> {
    let (design, sources) = load(text, &Narrowing::default()).unwrap();
    let outcome = compile::run(&design, options, &()).map_err(|mut errors| errors.swap_remove(0));

    let first = outcome.as_ref().map_or_else(Some, |compiled| compiled.dropped.first());
    if let Some(fault) = first.filter(|it| it.code == &compile::codes::UNVERIFIED) {
        panic!("{text}\n{}", render(fault, &sources, false));
    }
    outcome
}

fn for_material(effort: f64) -> Options {
    Options { effort, objectives: vec![Objective::Material], ..Options::default() }
}

/// What the verifier makes the sawn plan cost.
fn verified_price(sawn: &Sawn) -> Money {
    let (design, mut sources) = load(&sawn.design, &Narrowing::default()).unwrap();
    let file = sources.add("plan.cut", sawn.plan.as_str());
    let (plan, lines) = plan::parse(&sawn.plan, file).unwrap();

    match plan::verify(&design, &plan) {
        Ok(replay) => replay.cost.material,
        Err(mut faults) => {
            let fault = render(&lines.locate(faults.swap_remove(0)), &sources, false);
            panic!("{}\n{}\n{fault}", sawn.design, sawn.plan)
        }
    }
}

/// Whether the search finds a plan as cheap as the one sawn from `seed`.
fn is_matched(seed: u64) -> bool {
    let sawn = Sawn::new(seed);
    let price = verified_price(&sawn);

    let check = |text: &str| match compiled(text, &for_material(0.05)) {
        Ok(found) => {
            assert!(found.material_bound <= price, "seed {seed}: {}\n{text}", found.material_bound);
            found.front[0].replay.cost.material <= price
        }
        Err(error) => {
            let message = error.message;
            assert!(message.starts_with("found no way"), "seed {seed}: {message}\n{text}");
            false
        }
    };

    // With stock to spare there is always a plan, and so a bound to look at.
    check(&sawn.design) | check(&sawn.with_spare_stock())
}

fn examine(seeds: Range<u64>) {
    let count = seeds.clone().count();
    let missed: Vec<u64> = seeds.into_par_iter().filter(|&seed| !is_matched(seed)).collect();

    println!("{} of {count} were not matched: {missed:?}", missed.len());
    assert!(missed.len() * 5 <= count);
}

#[test]
fn a_plan_that_verifies_is_never_under_the_bound_nor_its_design_refused() {
    examine(0..120);
}

#[test]
#[ignore = "takes a minute; run it with --release"]
fn many_more_sawn_plans() {
    examine(120..3_000);
}
