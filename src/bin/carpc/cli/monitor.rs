//! The search's link to the clock, to Ctrl-C and to the person waiting.

use std::collections::BTreeMap;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use carpc::base::units::{Cost, Objective};
use carpc::design::Design;
use carpc::optimize::search::{Phase, Stats, Watcher};
use carpc::output::report::counted;
use indicatif::{ProgressBar, ProgressStyle};

/// What is kept back from a time limit to write, verify and print the plans.
const RESERVE: Duration = Duration::from_millis(10);
const RESERVE_FOR_EACH_PIECE: Duration = Duration::from_micros(8);
/// What a shell reports for a process that Ctrl-C ended.
const INTERRUPTED_STATUS: i32 = 130;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Makes Ctrl-C end the search with the best so far, and a second one end the process.
pub fn halt_on_interrupt() {
    // Where no handler can be set, Ctrl-C keeps its usual meaning.
    let _ = ctrlc::set_handler(|| {
        if INTERRUPTED.swap(true, Relaxed) {
            std::process::exit(INTERRUPTED_STATUS);
        }
    });
}

pub fn was_interrupted() -> bool {
    INTERRUPTED.load(Relaxed)
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Reading,
    Search(Phase),
    Verifying,
    Output,
}

pub struct Monitor {
    pub traces: bool,
    started: Instant,
    limit: Option<Duration>,
    pieces: AtomicU32,
    plans: AtomicU32,
    spinner: Option<ProgressBar>,
    times: Mutex<Times>,
}

struct Times {
    stage: Stage,
    since: Instant,
    spent: BTreeMap<Stage, Duration>,
    trace: String,
}

impl Monitor {
    pub fn new(started: Instant, limit: Option<Duration>, shows_progress: bool) -> Self {
        let times = Times {
            stage: Stage::Reading,
            since: started,
            spent: BTreeMap::new(),
            trace: "\n".into(),
        };

        Self {
            traces: false,
            started,
            limit,
            pieces: AtomicU32::new(0),
            plans: AtomicU32::new(1),
            spinner: shows_progress.then(|| spinner(started)),
            times: Mutex::new(times),
        }
    }

    /// Notes how large the plans will be, and starts to show progress.
    pub fn expect(&self, design: &Design) {
        if self.limit.is_some() {
            let drawn = design.as_drawn();
            let blanks =
                (0..design.parts.len()).filter_map(|part| design.blanks(part, &drawn).ok());
            let pieces = blanks.flatten().map(|blank| blank.count).fold(0, u32::saturating_add);
            self.pieces.store(pieces, Relaxed);
        }
        if let Some(spinner) = &self.spinner {
            spinner.enable_steady_tick(Duration::from_millis(100));
        }
    }

    pub fn enter(&self, stage: Stage) {
        let mut times = self.times();
        let now = Instant::now();
        let left = times.stage;
        let spent = now - times.since;
        *times.spent.entry(left).or_default() += spent;
        (times.stage, times.since) = (stage, now);
        if let Some(spinner) = self.spinner.as_ref().filter(|_| stage == Stage::Output) {
            spinner.finish_and_clear();
        }
    }

    fn times(&self) -> MutexGuard<'_, Times> {
        self.times.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// What `--stats` prints.
    pub fn statistics(&self, stats: &Stats) -> String {
        self.enter(Stage::Output);
        let counts = [
            ("rounds", stats.rounds.into()),
            ("designs explored", stats.designs_explored),
            ("arrangements", stats.arrangements),
            ("terms scheduled", stats.terms_scheduled),
            ("nodes before contraction", stats.nodes_before_contraction),
            ("nodes after contraction", stats.nodes_after_contraction),
        ];

        let spent = self.times().spent.clone();
        let times = spent.into_iter().map(|(stage, spent)| (stage.name(), spent));
        let times = times.chain([("all", self.started.elapsed())]);
        let times = times.map(|(name, spent)| {
            format!("{:<26}{:>10.3}\n", format!("seconds in {name}"), spent.as_secs_f64())
        });
        let counts = counts.map(|(name, count)| format!("{name:<26}{count:>10}\n"));
        let trace = self.times().trace.clone();
        [trace].into_iter().chain(counts).chain(times).collect()
    }
}

impl Stage {
    fn name(self) -> &'static str {
        match self {
            Self::Reading => "reading",
            Self::Search(Phase::Survey) => "survey",
            Self::Search(Phase::Expansion) => "expansion",
            Self::Search(Phase::Extraction) => "extraction",
            Self::Search(Phase::Contraction) => "contraction",
            Self::Search(Phase::Writing) => "writing",
            Self::Verifying => "verifying",
            Self::Output => "output",
        }
    }
}

fn spinner(started: Instant) -> ProgressBar {
    let spinner = ProgressBar::new_spinner().with_message("searching");
    let style = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}");
    spinner.set_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
    spinner.with_elapsed(started.elapsed())
}

impl Watcher for Monitor {
    fn halted(&self) -> bool {
        let is_late = |limit: Duration| {
            let pieces = self.pieces.load(Relaxed).saturating_mul(self.plans.load(Relaxed));
            self.started.elapsed() + RESERVE + RESERVE_FOR_EACH_PIECE * pieces >= limit
        };
        was_interrupted() || self.limit.is_some_and(is_late)
    }

    fn entering(&self, phase: Phase) {
        self.enter(Stage::Search(phase));
    }

    fn progress(&self, round: u32, front: &[Cost]) {
        self.plans.store(front.len().max(1) as u32, Relaxed);
        if self.traces && !front.is_empty() {
            let costs = front.iter().map(|cost| Objective::OF_CUTTING.map(|it| cost.of(it)));
            let costs: String = costs.map(|[a, b, c]| format!(" {a},{b},{c}")).collect();
            self.times().trace +=
                &format!("trace {:.6}{costs}\n", self.started.elapsed().as_secs_f64());
        }

        let least = front.iter().map(|cost| cost.material).min();
        if let (Some(spinner), Some(least)) = (&self.spinner, least) {
            let plans = counted(front.len(), "plan");
            spinner.set_message(format!(
                "round {round}, {plans}, material from {least}; Ctrl-C gives the best so far"
            ));
        }
    }
}
