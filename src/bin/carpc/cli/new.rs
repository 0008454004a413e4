//! `carpc new`: a design to start from.

use std::path::PathBuf;

use clap::ValueHint;

use super::{Console, Outcome};
use crate::disk::files;

const STARTER: &str = include_str!("starter.carp");

#[derive(clap::Args)]
pub struct Args {
    /// The file to create; .carp is added if it has no extension
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
}

pub fn run(args: &Args, console: &Console) -> Outcome {
    let mut path = args.file.clone();
    if path.extension().is_none() {
        path.set_extension("carp");
    }
    files::create(&path, STARTER.as_bytes()).map_err(|error| console.refuse(error))?;
    console.note(&format!("Wrote {0}. Compile it with `carpc {0}`.\n", path.display()));
    Ok(())
}
