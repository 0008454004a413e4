//! `carpc design.carp`: from a file to its plans.

use std::path::{Path, PathBuf};
use std::time::Instant;

use carpc::base::diagnostic::Sources;
use carpc::compile::{self, Compiled};
use carpc::design::Design;
use carpc::optimize::search;
use carpc::output::report;
use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::{ValueEnum, ValueHint};

use super::flags::{DesignFlags, PlanFlags};
use super::formats::{Format, Paper};
use super::monitor::{self, Monitor, Stage};
use super::{Console, Outcome};
use crate::disk::files::{self, Disk};

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// What to print [default: cut, or nothing with -o]
    #[arg(long, value_enum, value_name = "FORMAT")]
    emit: Option<Emit>,

    /// Print the search's statistics and the time in each phase
    #[arg(long)]
    stats: bool,

    /// Add the costs on the front after each round, for the benchmark
    #[arg(long, hide = true, requires = "stats")]
    trace: bool,

    #[command(flatten)]
    job: Request,
}

#[derive(Clone, Copy, ValueEnum)]
enum Emit {
    /// The picked plan, in the cutting language
    Cut,
    /// A shortlist of the front
    Json,
}

/// What to compile a design for, and the files to write.
#[derive(clap::Args)]
pub struct Request {
    /// Write a file, in the format that its extension names; may be repeated
    #[arg(short, long = "output", value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(value_parser = PathBufValueParser::new().try_map(output))]
    pub outputs: Vec<(PathBuf, Format)>,

    /// The paper of a PDF [default: letter for a design in inches, or else a4]
    #[arg(long, value_enum, value_name = "SIZE", ignore_case = true)]
    paper: Option<Paper>,

    #[command(flatten)]
    pub search: SearchFlags,
}

/// Every flag that bears on which plan comes out.
#[derive(clap::Args)]
pub struct SearchFlags {
    #[command(flatten)]
    design: DesignFlags,

    #[command(flatten)]
    plan: PlanFlags,
}

/// A compiled design, and the index of the plan that was asked for.
pub struct Built {
    pub design: Design,
    pub sources: Sources,
    pub compiled: Compiled,
    pub picked: usize,
}

fn output(path: PathBuf) -> Result<(PathBuf, Format), String> {
    Format::of(&path).map(|format| (path, format))
}

pub fn run(path: &Path, args: &Args, console: &Console, started: Instant) -> Outcome {
    monitor::halt_on_interrupt();
    let mut monitor = args.job.search.monitor(started, console);
    monitor.traces = args.trace;
    let built = args.job.run(path, &Disk::default(), &monitor, console)?;
    let Built { design, compiled, picked, .. } = &built;

    match args.emit {
        None if !args.job.outputs.is_empty() => {}
        None | Some(Emit::Cut) => {
            console.print(report::cut_file(design, &compiled.front[*picked]))?
        }
        Some(Emit::Json) => {
            console.stream(|out| report::write_json(out, design, compiled, *picked))?
        }
    }

    if monitor::was_interrupted() {
        console.note("\nStopped early, with the best plans so far.\n");
    }
    if args.stats {
        console.note(&monitor.statistics(&compiled.stats));
    }

    console.note(&format!("\n{}", report::table(design, compiled, *picked, console.colour)));
    // Freeing a large front takes time that `--time-limit` counts.
    std::mem::forget(built);
    Ok(())
}

impl Request {
    /// Compiles the design and writes every output. Afterwards `disk` knows the files to watch.
    pub fn run(
        &self,
        path: &Path,
        disk: &Disk,
        monitor: &Monitor,
        console: &Console,
    ) -> Outcome<Built> {
        let (design, sources) = self.search.load(path, disk, console)?;
        for (path, _) in &self.outputs {
            disk.check_output(path).map_err(|error| console.refuse(error))?;
        }

        let built = self.search.compile(design, sources, monitor, console)?;
        let fail = |error| console.fail(&[error], &built.sources);
        // All are drawn before any is written, so that a refusal changes no file.
        let drawn = self
            .outputs
            .iter()
            .map(|(output, format)| format.render((path, &built), output, self.paper, console));

        let drawn: Vec<_> = drawn.collect::<Result<_, _>>().map_err(fail)?;
        for ((path, _), bytes) in self.outputs.iter().zip(drawn) {
            files::write(path, &bytes).map_err(fail)?;
        }
        Ok(built)
    }
}

impl SearchFlags {
    /// A monitor whose time limit counts from `started`.
    pub fn monitor(&self, started: Instant, console: &Console) -> Monitor {
        Monitor::new(started, self.plan.time_limit, console.is_watched())
    }

    pub fn load(&self, path: &Path, disk: &Disk, console: &Console) -> Outcome<(Design, Sources)> {
        self.plan.start_threads();
        let mut sources = Sources::default();
        Ok((disk.design(path, &self.design.narrowing(), &mut sources, console)?, sources))
    }

    pub fn compile(
        &self,
        design: Design,
        sources: Sources,
        monitor: &Monitor,
        console: &Console,
    ) -> Outcome<Built> {
        let options = self.plan.options();
        monitor.expect(&design);
        let found = search::run(&design, &options, monitor);
        monitor.enter(Stage::Verifying);
        let compiled = found.and_then(|found| compile::conclude(&design, &options, found));
        monitor.enter(Stage::Output);
        let compiled = compiled.map_err(|errors| console.fail(&errors, &sources))?;
        console.report(&compiled.survey.warnings, &sources);
        console.report(&compiled.dropped, &sources);

        let picked = self.plan.picked(&compiled)?;
        console.report(&compiled.front[picked].bent(&design), &sources);
        Ok(Built { design, sources, compiled, picked })
    }
}
