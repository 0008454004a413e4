//! Generates the parsers from `grammar/`.

// Cargo talks to a build script through its environment and its output.
#![allow(clippy::disallowed_macros, clippy::disallowed_methods)]

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=grammar");
    lalrpop::Configuration::new()
        .set_in_dir("grammar")
        .set_out_dir(std::env::var("OUT_DIR")?)
        .process()
}
