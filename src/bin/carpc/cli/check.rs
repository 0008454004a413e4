//! `carpc check`: diagnostics, and the size of the design space.

use std::path::PathBuf;

use carpc::base::diagnostic::Sources;
use carpc::optimize::search;
use carpc::output::report;
use clap::ValueHint;

use super::flags::DesignFlags;
use super::{Console, Outcome};
use crate::disk::files::Disk;

#[derive(clap::Args)]
pub struct Args {
    /// The .carp file to check
    #[arg(value_hint = ValueHint::FilePath)]
    design: PathBuf,

    #[command(flatten)]
    flags: DesignFlags,
}

pub fn run(args: &Args, console: &Console) -> Outcome {
    let mut sources = Sources::default();
    let narrowing = args.flags.narrowing();
    let design = Disk::default().design(&args.design, &narrowing, &mut sources, console)?;
    if design.parts.is_empty() {
        return console.print("ok: a library, with no parts\n");
    }
    let survey = search::survey(&design).map_err(|errors| console.fail(&errors, &sources))?;
    console.report(&survey.warnings, &sources);
    let parts = report::counted(design.parts.len(), "part");
    console.print(format!("ok: {parts}, {}\n", report::design_space(&survey)))
}
