//! `carpc fmt`.

use super::{Console, Outcome, usage};

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: &Args, _console: &Console) -> Outcome {
    Err(usage("`carpc fmt` is not built yet"))
}
