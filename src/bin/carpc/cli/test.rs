//! `carpc test`: holds each design to the plan stored beside it.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use carpc::base::diagnostic::FileId;
use carpc::base::units::{Cost, Unit};
use carpc::output::report::{self, counted};
use carpc::plan;
use clap::ValueHint;
use itertools::Itertools;

use super::build::{Built, SearchFlags};
use super::{Console, Failure, Outcome, verify};
use crate::disk::files::{self, Disk};
use crate::disk::paths;

/// A longer diff is cut short.
const MOST_DIFF_LINES: usize = 200;
/// After this long a diff is still right, but no longer the shortest.
const DIFF_PATIENCE: Duration = Duration::from_secs(1);

#[derive(clap::Args)]
pub struct Args {
    /// Designs, or folders to look through
    #[arg(default_value = ".", value_name = "PATH", value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,

    /// Store each design's new plan beside it
    #[arg(long)]
    accept: bool,

    /// Only check that each stored plan still makes its design
    #[arg(long, conflicts_with = "accept")]
    verify_only: bool,

    #[command(flatten)]
    search: SearchFlags,
}

/// What came of one design.
enum Verdict {
    Passed,
    Stored,
    /// A file with no parts, found in a folder, is a library for other designs.
    Library,
    Failed(String),
}

pub fn run(args: &Args, console: &Console) -> Outcome {
    let mut count = 0;
    let mut failed = 0;
    for path in &args.paths {
        for design in paths::designs(path).map_err(|error| console.refuse(error))? {
            let verdict = match test(&design, design != *path, args, console) {
                Err(Failure::Reported) => Verdict::Failed(String::new()),
                verdict => verdict?,
            };
            let (word, detail) = match &verdict {
                Verdict::Library => continue,
                Verdict::Passed => ("ok", ""),
                Verdict::Stored => ("stored", ""),
                Verdict::Failed(detail) => ("FAILED", detail.as_str()),
            };
            count += 1;
            failed += usize::from(matches!(verdict, Verdict::Failed(_)));
            console.print_regardless(format!("{word:<7} {}\n{detail}", design.display()))?;
        }
    }

    console.print_regardless(format!("{}, {failed} failed\n", counted(count, "design")))?;
    if count == 0 || failed > 0 { Err(Failure::Reported) } else { Ok(()) }
}

fn test(path: &Path, was_found: bool, args: &Args, console: &Console) -> Outcome<Verdict> {
    let stored = path.with_extension("cut");
    let is_stored = stored.exists();
    if is_stored && args.verify_only {
        return verify::replay(path, &stored, console).map(|_| Verdict::Passed);
    }

    let disk = Disk::default();
    let monitor = args.search.monitor(Instant::now(), console);
    let (design, sources) = args.search.load(path, &disk, console)?;
    if !is_stored && was_found && design.parts.is_empty() {
        return Ok(Verdict::Library);
    }
    if !is_stored && !args.accept {
        let detail = format!("  there is no {}; `--accept` stores it\n", stored.display());
        return Ok(Verdict::Failed(detail));
    }

    disk.check_output(&stored).map_err(|error| console.refuse(error))?;
    let built = args.search.compile(design, sources, &monitor, console)?;
    let verified = &built.compiled.front[built.picked];
    let new = report::cut_file(&built.design, verified);
    let old = files::plan_text(&stored);
    if args.accept {
        if old.is_ok_and(|old| old == new) {
            return Ok(Verdict::Passed);
        }
        files::write(&stored, new.as_bytes()).map_err(|error| console.refuse(error))?;
        return Ok(Verdict::Stored);
    }

    let old = old.map_err(|error| console.refuse(error))?;
    let old_plan = plan::parse(&old, FileId::default()).ok().map(|(plan, _)| plan);
    if old_plan.as_ref() == Some(&verified.plan) {
        return Ok(Verdict::Passed);
    }

    Ok(Verdict::Failed(diff(&old, &new) + &cost_change(&built, old_plan.as_ref())))
}

fn diff(old: &str, new: &str) -> String {
    let diff = similar::TextDiff::configure().timeout(DIFF_PATIENCE).diff_lines(old, new);
    let diff = diff.unified_diff().context_radius(2).header("stored", "new").to_string();
    let mut lines = diff.lines().map(|line| format!("  {line}\n"));
    let shown = lines.by_ref().take(MOST_DIFF_LINES).join("");
    match lines.count() {
        0 => shown,
        more => format!("{shown}  and {}\n", counted(more, "more line")),
    }
}

fn cost_change(Built { design, compiled, picked, .. }: &Built, old: Option<&plan::Plan>) -> String {
    let new = compiled.front[*picked].replay.cost;
    let Some(old) = old.and_then(|old| plan::verify(design, old).ok()) else {
        let cost = report::cost_line(design.unit, &new);
        return format!("  the stored plan no longer makes the design; the new one has {cost}\n");
    };
    changes(design.unit, &old.cost, &new)
}

fn changes(unit: Unit, old: &Cost, new: &Cost) -> String {
    let line = |name: &str, [old, new, change]: [String; 3]| {
        let sign = if change.starts_with('-') { "" } else { "+" };
        format!("  {name:<10} {old} -> {new} ({sign}{change})\n")
    };
    let material = [old.material, new.material, new.material - old.material];
    let time = [old.time, new.time, new.time - old.time];
    let precision = [old.precision, new.precision, new.precision - old.precision];
    line("material", material.map(|money| money.to_string()))
        + &line("time", time.map(|time| time.to_string()))
        + &line("precision", precision.map(|error| report::fine(unit, error)))
}
