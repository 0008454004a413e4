//! The command line: one file for each subcommand, and what they share.

mod build;
mod check;
mod console;
mod explain;
mod flags;
mod fmt;
mod formats;
mod import;
mod import_model;
mod loading;
mod manual;
mod monitor;
mod new;
mod test;
mod verify;
mod watch;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use carpc::base::diagnostic::closest;
use clap::error::ErrorKind;
use clap::{CommandFactory, Parser, Subcommand, ValueHint};

use self::console::{Console, Failure, Outcome};
use crate::disk::paths;

const EXAMPLES: &str = "\
Examples:
  carpc new shelf.carp                 Start a design
  carpc shelf.carp                     Print the recommended plan and the table of the front
  carpc shelf.carp --pick material     Print the plan that buys the least
  carpc shelf.carp -o shelf.html       Write a report to look at
  carpc verify shelf.carp shelf.cut    Replay a plan and price it

Exit status: 0 done, 1 the design or the plan is at fault, 2 wrong usage.";

/// A carpentry compiler: from a furniture design to verified cutting plans
#[derive(Parser)]
#[command(name = "carpc", version, after_help = EXAMPLES, max_term_width = 100)]
#[command(arg_required_else_help = true, subcommand_negates_reqs = true)]
#[command(override_usage = "carpc [OPTIONS] <DESIGN>\n       carpc <COMMAND>")]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,

    /// The .carp file to compile
    #[arg(required = true, value_hint = ValueHint::FilePath)]
    design: Option<PathBuf>,

    /// How to print errors and warnings
    #[arg(long, global = true, value_enum, value_name = "FORMAT", default_value_t)]
    message_format: console::MessageFormat,

    #[command(flatten)]
    build: build::Args,
}

#[derive(Subcommand)]
enum Command {
    /// Write a small design to start from
    New(new::Args),
    /// Report a design's errors and count its variants, without searching
    Check(check::Args),
    /// Replay a plan, hold it to the design and the tools, and price it
    Verify(verify::Args),
    /// Compare each design's plan with the one stored beside it
    Test(test::Args),
    /// Compile a design again each time it is saved
    Watch(watch::Args),
    /// Turn a 3D model or a cut list into a design
    Import(import::Args),
    /// Lay designs out in the standard style
    Fmt(fmt::Args),
    /// Run the language server, for an editor
    Lsp {
        /// Some editors pass this; there is no other transport
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Explain an error code, or list them all
    Explain(explain::Args),
    /// Print the completions for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page, in roff
    Man,
}

pub fn main() -> ExitCode {
    let started = Instant::now();
    let outcome = parse().map_err(Failure::Usage).and_then(|cli| run(cli, started));
    match outcome {
        Ok(()) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Err(Failure::Reported) => ExitCode::FAILURE,
        // This is also how `--help` and `--version` end.
        Err(Failure::Usage(error)) => error.exit(),
    }
}

/// Refuses a flag of the plain command before a subcommand, where it would be ignored.
fn parse() -> Result<Cli, clap::Error> {
    let arguments = std::env::args_os().flat_map(paths::expanded);
    let matches = Cli::command().try_get_matches_from(arguments).map_err(blame_misspelling)?;
    if let Some(name) = matches.subcommand_name() {
        let given = Some(clap::parser::ValueSource::CommandLine);
        let command = Cli::command();
        let mut own = command.get_arguments().filter(|flag| !flag.is_global_set());
        if own.any(|flag| matches.value_source(flag.get_id().as_str()) == given) {
            let message = format!("`{name}` must come first, as in `carpc {name} …`");
            return Err(Cli::command().error(ErrorKind::ArgumentConflict, message));
        }
    }

    clap::FromArgMatches::from_arg_matches(&matches)
}

/// A misspelt subcommand is taken for the design, so clap blames whatever comes after it.
fn blame_misspelling(error: clap::Error) -> clap::Error {
    let command = Cli::command();
    let first = std::env::args_os().nth(1).unwrap_or_default();
    let names = command.get_subcommands().map(clap::Command::get_name);
    let written = first.to_str().filter(|word| word.chars().all(char::is_alphabetic));
    match written.and_then(|written| Some((written, closest(written, names)?))) {
        Some((written, meant)) if written != meant && error.use_stderr() => {
            let message = format!("there is no command `{written}`; did you mean `{meant}`?");
            Cli::command().error(ErrorKind::InvalidSubcommand, message)
        }
        _ => error,
    }
}

fn run(cli: Cli, started: Instant) -> Outcome {
    let console = &Console::new(cli.message_format);
    match cli.command {
        None => build::run(&cli.design.unwrap_or_default(), &cli.build, console, started),
        Some(Command::New(args)) => new::run(&args, console),
        Some(Command::Check(args)) => check::run(&args, console),
        Some(Command::Verify(args)) => verify::run(&args, console),
        Some(Command::Test(args)) => test::run(&args, console),
        Some(Command::Watch(args)) => watch::run(&args, console),
        Some(Command::Import(args)) => import::run(&args, console),
        Some(Command::Fmt(args)) => fmt::run(&args, console),
        Some(Command::Lsp { .. }) => crate::lsp::serve().map_err(|error| {
            console.note(&format!("error: the language server stopped: {error}\n"));
            Failure::Reported
        }),
        Some(Command::Explain(args)) => explain::run(&args, console),
        Some(Command::Completions { shell }) => {
            // The generator panics if it cannot write.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "carpc", &mut script);
            console.print(script)
        }
        Some(Command::Man) => console.stream(|out| manual::write(Cli::command(), out)),
    }
}

/// The failure for wrong usage, which exits with status 2.
fn usage(message: impl std::fmt::Display) -> Failure {
    Failure::Usage(Cli::command().error(ErrorKind::InvalidValue, message))
}
