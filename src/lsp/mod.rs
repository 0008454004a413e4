//! `carpc lsp`.

use crate::cli::{Console, Outcome, usage};

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: &Args, _console: &Console) -> Outcome {
    Err(usage("`carpc lsp` is not built yet"))
}
