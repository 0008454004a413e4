//! `carpc watch`: compile a design again each time that it, or a file that it uses, is saved.
//!
//! It looks at the files' times. Unlike a system's notices, that also follows a file that an editor
//! replaces, a link, a network drive, and an import that does not exist yet.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};
use std::{fs, thread};

use carpc::report;
use clap::ValueHint;
use itertools::Itertools;

use super::build::Job;
use super::files::{self, Disk};
use super::{Console, Failure, Outcome, usage};

const PAUSE: Duration = Duration::from_millis(100);

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// The .carp file to compile
    #[arg(value_hint = ValueHint::FilePath)]
    design: PathBuf,

    #[command(flatten)]
    job: Job,
}

/// When a file was last saved, and its size; or `None` if it is not there.
type Stamp = Option<(Option<SystemTime>, u64)>;
type Stamps = BTreeMap<PathBuf, Stamp>;

fn stamp(path: &Path) -> Stamp {
    fs::metadata(path).ok().map(|file| (file.modified().ok(), file.len()))
}

fn stamps(paths: impl IntoIterator<Item = PathBuf>) -> Stamps {
    paths.into_iter().map(|path| (stamp(&path), path)).map(|(stamp, path)| (path, stamp)).collect()
}

pub fn run(args: &Args, console: &Console) -> Outcome {
    if args.job.outputs.is_empty() {
        return Err(usage("`carpc watch` needs a file to write, as in `-o plan.html`"));
    }
    // A name that is wrong from the start is a slip, and no save will mend it.
    let disk = Disk::default();
    disk.bytes(&args.design).map_err(|error| console.refuse(error))?;
    for (path, _) in &args.job.outputs {
        disk.check_output(path).map_err(|error| console.refuse(error))?;
    }
    let mut watched = stamps(disk.inputs());
    loop {
        let (disk, began) = (Disk::default(), SystemTime::now());
        compile(args, &disk, console);
        // Each file counts as it was before it was read, so that no save during a search is missed.
        let during = began..=SystemTime::now();
        let is_older = |stamp: &(Option<_>, _)| stamp.0.is_none_or(|at| !during.contains(&at));
        let before = |path: &PathBuf| match watched.get(path) {
            Some(&known) => known,
            None => stamp(path).filter(is_older),
        };
        let read = disk.inputs().into_iter().map(|path| (path.clone(), before(&path))).collect();
        watched = next_save(read);
    }
}

fn compile(args: &Args, disk: &Disk, console: &Console) {
    let monitor = args.job.search.monitor(Instant::now(), console);
    let outputs = args.job.outputs.iter().map(|(path, _)| path.display()).join(", ");
    let news = match args.job.run(&args.design, disk, &monitor, console) {
        Ok(built) => {
            let cost = &built.compiled.front[built.picked].replay.cost;
            format!("wrote {outputs}: {}", report::cost_line(built.design.unit, cost))
        }
        Err(failure) => {
            if let Failure::Usage(error) = failure {
                let text = error.to_string();
                let reason = text.lines().next().unwrap_or_default().trim_start_matches("error: ");
                let error =
                    files::cannot_write(&args.job.outputs[0].0, &std::io::Error::other(reason));
                console.refuse(error);
            }
            format!("kept {outputs} as before")
        }
    };
    console.note(&format!("{news}\nwaiting for a save; Ctrl-C stops\n"));
}

/// Waits until a file differs from its stamp and all have been left alone for a moment.
fn next_save(read: Stamps) -> Stamps {
    let mut last = read.clone();
    loop {
        thread::sleep(PAUSE);
        let now = stamps(read.keys().cloned());
        if now != read && now == last {
            return now;
        }
        last = now;
    }
}
