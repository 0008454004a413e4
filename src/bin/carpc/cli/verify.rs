//! `carpc verify`: replay and price a plan from anywhere.

use std::path::{Path, PathBuf};

use carpc::base::diagnostic::Sources;
use carpc::compile;
use carpc::design::Design;
use carpc::output::report::{self, counted};
use carpc::plan::Replay;
use clap::ValueHint;

use super::{Console, Failure, Outcome};
use crate::disk::files::{self, Disk};

#[derive(clap::Args)]
pub struct Args {
    /// The .carp file that the plan is to make
    #[arg(value_hint = ValueHint::FilePath)]
    design: PathBuf,

    /// The .cut file to replay
    #[arg(value_hint = ValueHint::FilePath)]
    plan: PathBuf,
}

pub fn run(args: &Args, console: &Console) -> Outcome {
    let (design, mut replay) = replay(&args.design, &args.plan, console)?;
    replay.cost.stability = design.deflection(&replay.choice);
    let parts =
        counted(replay.stock.iter().map(|bought| bought.parts.len()).sum::<usize>(), "part");
    let cuts = counted(replay.cut_count(), "cut");
    let cost = report::cost_line(design.unit, &replay.cost);
    // A plan that sets a param makes another size than the design's file shows.
    let params = design.overrides.iter().map(|(name, value)| format!(", with {name} = {value}"));
    let params: String = params.collect();
    console.print(format!("ok: {parts} in {cuts}{params}\n{cost}\n"))
}

/// Follows the plan in one file for the design in another, and reports what is wrong.
pub fn replay(design: &Path, plan: &Path, console: &Console) -> Outcome<(Design, Replay)> {
    let disk = Disk::default();
    let mut sources = Sources::default();
    let root = disk.open(design, &mut sources, console)?;
    let plan = sources.add(plan, files::plan_text(plan).map_err(|error| console.refuse(error))?);
    let (replayed, diagnostics) = compile::replay(&mut sources, root, plan, &disk);
    if let Some(error) = files::not_a_design(design).filter(|_| replayed.is_none()) {
        return Err(console.refuse(error));
    }
    console.report(&diagnostics, &sources);
    replayed.ok_or(Failure::Reported)
}
