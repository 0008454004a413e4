//! The work that may take longer than a keystroke, on a thread of its own.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::{io, thread};

use carpc::base::diagnostic::Sources;
use carpc::compile::{self, Verified};
use carpc::design::Design;
use carpc::optimize::search::{self, Options, Watcher};
use carpc::output::report;
use crossbeam_channel::{Receiver, Sender, unbounded};
use itertools::Itertools;
use lsp_types::Uri;

use super::findings::{Finding, findings};
use super::snapshot::{Files, Noting, ROOT, Snapshot, Texts};
use crate::disk::files::Stamps;

/// As much as the main thread has, since the front end recurses.
const STACK_BYTES: usize = 8 << 20;

/// Set once nobody wants a job's result.
#[derive(Clone, Default)]
pub struct Cancelled(Arc<AtomicBool>);

impl Cancelled {
    pub fn set(&self) {
        self.0.store(true, Relaxed);
    }
}

impl Watcher for Cancelled {
    fn halted(&self) -> bool {
        self.0.load(Relaxed)
    }
}

pub enum Task {
    /// Finds what no stock or tool allows.
    Survey,
    /// Searches, for the cost of the recommended plan.
    Search,
    /// Verifies a plan against the design of the same name.
    Replay(Files),
}

pub struct Errand {
    pub uri: Uri,
    pub snapshot: Arc<Snapshot>,
    pub task: Task,
    pub cancelled: Cancelled,
}

#[derive(Default)]
pub struct Found {
    pub findings: Vec<Finding>,
    /// The files that the job read, beyond those of its snapshot.
    pub inputs: Stamps,
}

pub struct Background {
    jobs: Sender<Errand>,
    pub results: Receiver<(Errand, Found)>,
}

impl Background {
    pub fn start() -> io::Result<Self> {
        let ((jobs, queue), (done, results)) = (unbounded::<Errand>(), unbounded());
        thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
            for job in queue.into_iter().filter(|job| !job.cancelled.halted()) {
                // A fault on one design must not end the checking of all the others.
                let found = catch_unwind(AssertUnwindSafe(|| job.run())).unwrap_or_default();
                let _ = done.send((job, found));
            }
        })?;
        Ok(Self { jobs, results })
    }

    pub fn submit(&self, job: Errand) {
        let _ = self.jobs.send(job);
    }
}

impl Errand {
    fn run(&self) -> Found {
        let Task::Replay(files) = &self.task else {
            return Found { findings: self.examine(), inputs: Stamps::new() };
        };
        let loader = Noting::new(files);
        Found { findings: self.replay(&loader), inputs: loader.into_inputs() }
    }

    /// Surveys or searches the design.
    fn examine(&self) -> Vec<Finding> {
        let texts = &self.snapshot.texts;
        match (&self.task, &self.snapshot.design) {
            (Task::Survey, Some(design)) => findings(
                texts,
                &search::survey(design).map_or_else(|errors| errors, |survey| survey.warnings),
            ),
            (Task::Search, Some(design)) => {
                match compile::run(design, &Options::default(), &self.cancelled) {
                    Ok(compiled) => {
                        let mut found = findings(
                            texts,
                            compiled.survey.warnings.iter().chain(&compiled.dropped),
                        );
                        found.push(Finding::cost(
                            texts,
                            summary(design, &compiled.front[compiled.recommended()]),
                        ));
                        found
                    }
                    Err(errors) => findings(texts, &errors),
                }
            }
            _ => Vec::new(),
        }
    }

    fn replay(&self, files: &Noting) -> Vec<Finding> {
        let plan = self.snapshot.texts.sources.get(ROOT);
        let mut designs =
            ["carp", "CARP"].into_iter().map(|ending| plan.path.with_extension(ending));
        let found = designs.find_map(|design| Some((files.text(&design)?, design)));
        let Some((text, design)) = found else { return Vec::new() };
        let mut sources = Sources::default();
        let plan = sources.add(&plan.path, &plan.text);
        let design = sources.add(design, &*text);
        let (replayed, diagnostics) = compile::replay(&mut sources, design, plan, files);
        let texts = Texts::new(sources, Some(self.uri.clone()));
        let mut found = findings(&texts, &diagnostics);
        found.extend(replayed.map(|(design, replay)| {
            Finding::cost(
                &texts,
                format!("verified: {}", report::cost_line(design.unit, &replay.cost)),
            )
        }));
        found
    }
}

fn summary(design: &Design, Verified { replay, .. }: &Verified) -> String {
    let purchases = report::purchases(replay).into_iter();
    let bought =
        purchases.map(|one| format!("{} × {}", one.count, one.describe(design))).join(", ");
    format!("recommended plan: {}\nbuy {bought}", report::cost_line(design.unit, &replay.cost))
}
