//! The `carpc` command. All input, output and reading of clocks happens under here.

mod cli;
mod lsp;

fn main() -> std::process::ExitCode {
    cli::main()
}
