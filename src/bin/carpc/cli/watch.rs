//! `carpc watch`: compile a design again each time that it, or a file that it uses, is saved.
//!
//! It looks at the files' times. Unlike a system's notices, that also follows a file that an editor
//! replaces, a link, a network drive, and an import that does not exist yet.

use std::path::PathBuf;
use std::thread;
use std::time::{Duration, Instant};

use carpc::output::report;
use clap::ValueHint;
use itertools::Itertools;

use super::build::Request;
use super::{Console, Failure, Outcome, usage};
use crate::disk::files::{self, Disk, Stamps};

const PAUSE: Duration = Duration::from_millis(100);

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// The .carp file to compile
    #[arg(value_hint = ValueHint::FilePath)]
    design: PathBuf,

    #[command(flatten)]
    job: Request,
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

    loop {
        let disk = Disk::default();
        compile(args, &disk, console);
        wait_for_save(&disk.inputs());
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
fn wait_for_save(read: &Stamps) {
    let mut last = read.clone();
    loop {
        thread::sleep(PAUSE);
        let now: Stamps = read.keys().map(|path| (path.clone(), files::stamp(path))).collect();
        if now != *read && now == last {
            return;
        }
        last = now;
    }
}
