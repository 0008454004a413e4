//! The `carpc` command. All input, output and reading of clocks happens under here.

#![allow(clippy::disallowed_macros, clippy::disallowed_methods, clippy::disallowed_types)]

mod cli;
mod disk;
mod lsp;

fn main() -> std::process::ExitCode {
    cli::main()
}
