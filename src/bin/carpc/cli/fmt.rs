//! `carpc fmt`: lays designs out in the standard style.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::Duration;

use carpc::base::diagnostic::{self, MAX_SOURCE_BYTES, Sources};
use carpc::output::report::counted;
use clap::ValueHint;

use super::{Console, Failure, Outcome, usage};
use crate::disk::files::{self, Disk};
use crate::disk::paths;

#[derive(clap::Args)]
pub struct Args {
    /// Designs, folders to look through, or - for standard input
    #[arg(default_value = ".", value_name = "PATH", value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,

    /// Write nothing: show what would change, and fail if anything would
    #[arg(long)]
    check: bool,
}

pub fn run(args: &Args, console: &Console) -> Outcome {
    if let Some(plan) = args.paths.iter().find(|path| paths::is_plan(path)) {
        return Err(usage(format!("`{}` is a plan; only designs are formatted", plan.display())));
    }

    let mut changed = 0;
    let mut has_failed = false;
    for path in &args.paths {
        for design in paths::designs(path).map_err(|error| console.refuse(error))? {
            match format(&design, args.check, console) {
                Err(Failure::Reported) => has_failed = true,
                outcome => changed += usize::from(outcome?),
            }
        }
    }

    if args.check && changed > 0 {
        console.note(&format!("`carpc fmt` would change {}\n", counted(changed, "file")));
        has_failed = true;
    }
    if has_failed { Err(Failure::Reported) } else { Ok(()) }
}

/// Says whether the design was out of style.
fn format(path: &Path, only_check: bool, console: &Console) -> Outcome<bool> {
    let is_piped = path == "-";
    let path = if is_piped { Path::new("<stdin>") } else { path };
    let refuse = |error| console.refuse(error);

    let bytes = if is_piped {
        let mut bytes = Vec::new();
        let read = io::stdin().take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes);
        read.map(|_| bytes).map_err(|error| refuse(files::cannot_read(path, &error)))?
    } else {
        Disk::default().bytes(path).map_err(refuse)?
    };

    let mut sources = Sources::default();
    let file = sources.add(path, diagnostic::decode(path, &bytes).map_err(refuse)?);
    let old = &sources.get(file).text;
    let new = carpc::language::format::format(old, file)
        .map_err(|errors| console.fail(&errors, &sources))?;
    let differs = new != *old;
    if only_check && differs {
        let diff =
            similar::TextDiff::configure().timeout(Duration::from_secs(1)).diff_lines(old, &new);
        let name = path.display().to_string();
        console.print_regardless(
            diff.unified_diff().context_radius(2).header(&name, &name).to_string(),
        )?;
    } else if is_piped && !only_check {
        console.print(diagnostic::encode_like(&bytes, &new))?;
    } else if differs {
        files::write(path, &diagnostic::encode_like(&bytes, &new)).map_err(refuse)?;
        console.note(&format!("formatted {}\n", path.display()));
    }
    Ok(differs)
}
