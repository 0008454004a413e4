//! The search for one goal, and the race between several.

use super::effort::Effort;
use super::job::KindId;
use super::partial::PartialSolution;
use super::pattern::SheetPattern;
use super::ruin::RuinAndRecreate;
use super::variation::Variation;
use super::work;
use crate::optimize::packing::meter::{STEP, Ticks};

/// The longest that an attempt runs before the attempts are compared.
const SLICE: Ticks = 8_000 * STEP;

/// The least work that is worth two lanes.
const THREAD_WORTHY: Ticks = 100_000 * STEP;

/// The sheets and the loose pieces, when the least area was left out.
pub struct Closest {
    shortfall: f64,
    pub patterns: Vec<SheetPattern>,
    pub loose: Vec<KindId>,
}

pub struct Attempt<'a> {
    search: RuinAndRecreate<'a>,
    /// The design, if it may change too.
    pub variation: Option<Variation<'a>>,
    slices: u32,
    pub closest: Closest,
}

impl<'a> Attempt<'a> {
    pub fn new(partial: PartialSolution<'a>, variation: Option<Variation<'a>>) -> Self {
        let search = RuinAndRecreate::for_room(partial);
        Self { closest: Self::note(&search), search, variation, slices: 0 }
    }

    fn note(search: &RuinAndRecreate) -> Closest {
        let patterns = search.partial.patterns();
        let loose = search.partial.loose.clone();
        Closest { shortfall: search.shortfall(), patterns, loose }
    }

    pub fn is_done(&self) -> bool {
        self.closest.loose.is_empty()
    }

    pub fn run(&mut self, effort: &mut Effort) {
        self.slices += 1;
        while !self.is_done() && !effort.meter.is_spent() {
            let vary = |partial: &mut PartialSolution, effort: &mut Effort| {
                self.variation.iter_mut().for_each(|variation| variation.vary(partial, effort));
            };
            if self.search.round(effort, vary).is_none() {
                self.variation.iter_mut().for_each(Variation::undo);
            } else if self.search.shortfall() < self.closest.shortfall {
                self.closest = Self::note(&self.search);
                effort.meter.spend(work::copy_patterns(self.closest.patterns.len()));
            }
        }
    }

    /// Attempts that come close get the most work, and none is starved.
    fn delay(&self) -> f64 {
        self.closest.shortfall * f64::from(self.slices).sqrt()
    }
}

/// Runs an attempt at each goal, a slice at a time, until one is done. Gives the one that came
/// closest. The lanes depend on the effort alone, so threads change nothing but the time.
pub fn race<'a, Goal>(
    goals: &[Goal],
    start: impl Fn(&Goal) -> Attempt<'a>,
    effort: &mut Effort,
) -> Option<Attempt<'a>> {
    let slice = (effort.meter.left() / 24).clamp(50 * STEP, SLICE);
    let lanes = if effort.meter.left() >= THREAD_WORTHY { 2 } else { 1 };
    let mut waiting = goals.iter().cycle().take(goals.len().max(lanes));
    let mut attempts = Vec::new();
    while !goals.is_empty() && !attempts.iter().any(Attempt::is_done) && !effort.meter.is_spent() {
        for attempt in waiting.by_ref().take(lanes).map(&start) {
            let partial = &attempt.search.partial;
            effort.meter.spend(work::new_attempt(partial.sheets.len(), partial.job.kinds.len()));
            attempts.push(attempt);
        }

        attempts.sort_by(|a, b| a.delay().total_cmp(&b.delay()));
        match &mut attempts[..lanes] {
            [one, other] => {
                // Most goals are met at once, and then a second thread would only be in the way.
                let warmed = slice.min(slice / 16 * u64::from(1 + one.slices).pow(2));
                let ticks = warmed.min(effort.meter.left().div_ceil(2));
                let mut left = effort.fork(ticks);
                let mut right = effort.fork(ticks);
                rayon::join(|| one.run(&mut left), || other.run(&mut right));
                effort.meter.absorb(&left.meter);
                effort.meter.absorb(&right.meter);
            }
            alone => effort.within(slice, |effort| alone[0].run(effort)),
        }
    }

    attempts.into_iter().min_by(|a, b| a.closest.shortfall.total_cmp(&b.closest.shortfall))
}
