//! Merges the orders of an arrangement into one sequence that shares set-ups and stacks cuts.
//!
//! Equal layouts move in step, so the work does not grow with their count.

use super::agenda::{Agenda, Batch, Entry};
use super::matching::Matching;
use super::setups::Setups;
use crate::base::units::{Length, Time};
use crate::design::{Design, Shortcut, Tool, ToolId};
use crate::plan::Settings;

/// Steps in a row with one tool, one setting and one distance.
#[derive(Clone, Debug)]
pub struct Run<'a> {
    /// What to set first, if anything.
    pub setup: Option<(ToolId, Settings)>,
    pub guided: bool,
    /// The entries of one wave can share a stack.
    pub waves: Vec<Vec<Entry<'a>>>,
}

/// What a run has cut so far.
#[derive(Default)]
struct Progress<'a> {
    steps: i64,
    pieces: u32,
    /// `None` if the steps are not wanted.
    waves: Option<Vec<Vec<Entry<'a>>>>,
}

struct Sequencer<'a, 'b> {
    tools: &'a [Tool],
    batches: &'b [Batch<'a>],
    agenda: Agenda<'a>,
    setups: Setups<'a>,
    matching: Matching,
    time: Time,
    precision: Length,
}

/// The time and the summed error of the batches. The steps go to `runs`, if that is given.
pub fn sequence<'a>(
    design: &'a Design,
    batches: &[Batch<'a>],
    mut runs: Option<&mut Vec<Run<'a>>>,
) -> (Time, Length) {
    let mut sequencer = Sequencer::new(design, batches);
    while let Some(group) = sequencer.agenda.next_group(&sequencer.setups) {
        let run = sequencer.run(group, runs.is_some());
        if let Some(runs) = &mut runs {
            runs.push(run);
        }
    }

    debug_assert!(sequencer.agenda.is_done());
    (sequencer.time, sequencer.precision)
}

impl<'a, 'b> Sequencer<'a, 'b> {
    fn new(design: &'a Design, batches: &'b [Batch<'a>]) -> Self {
        Self {
            tools: &design.tools,
            batches,
            agenda: Agenda::new(batches, !design.practice.allows(Shortcut::UnmatchedCuts)),
            setups: Setups::new(&design.tools),
            matching: Matching::new(design.tools.len()),
            time: Time::ZERO,
            precision: Length::ZERO,
        }
    }

    /// Does all of a group that is ready, and all of it that this makes ready.
    fn run(&mut self, group: usize, record: bool) -> Run<'a> {
        let mut ready = self.agenda.begin(group);
        let way = self.agenda.entries()[ready[0]].way;

        let mut progress = Progress { waves: record.then(Vec::new), ..Progress::default() };
        let mut done = 0;
        while done < ready.len() {
            let end = ready.len();
            self.cut_in_stacks(&mut ready[done..], &mut progress);
            (done..end).for_each(|index| self.agenda.finish(ready[index], &mut ready));
            done = end;
        }

        let needs_guide = self.agenda.needs_guide(group, progress.steps, progress.pieces);
        let setup = self.setups.set_up(way, progress.steps, needs_guide);
        self.time += setup.time;
        if setup.is_changed {
            self.matching.note_change(way.station.tool);
        }
        self.match_sizes(&ready, way.station.tool, setup.guided);

        Run { setup: setup.step, guided: setup.guided, waves: progress.waves.unwrap_or_default() }
    }

    /// Cuts entries of which none waits for another, stacking those that are held alike.
    fn cut_in_stacks(&mut self, ready: &mut [usize], progress: &mut Progress<'a>) {
        let entries = self.agenda.entries();
        let key = |&entry: &usize| {
            let way = entries[entry].way;
            (&way.grip, way.stack, way.stacking)
        };
        ready.sort_unstable_by_key(|entry| (key(entry), *entry));

        for alike in ready.chunk_by(|a, b| key(a) == key(b) && entries[*a].way.stack > 1) {
            let way = entries[alike[0]].way;
            let tool = &self.tools[way.station.tool];
            let pieces: u32 = alike.iter().map(|&entry| entries[entry].copies).sum();
            let full = i64::from(pieces / way.stack);
            let odd = pieces % way.stack;
            let steps = full + i64::from(odd > 0);

            let odd_time = if odd > 0 { way.time(tool, odd) } else { Time::ZERO };
            self.time += way.time(tool, way.stack) * full + odd_time;
            self.precision += way.error * steps;

            progress.steps += steps;
            progress.pieces += pieces;
            if let Some(waves) = &mut progress.waves {
                waves.push(alike.iter().map(|&entry| entries[entry]).collect());
            }
        }
    }

    /// Charges for each size that was cut before at another setting, and must be matched.
    fn match_sizes(&mut self, done: &[usize], tool: ToolId, guided: bool) {
        for &entry in done {
            let Entry { batch, operation, .. } = self.agenda.entries()[entry];
            for dimension in self.batches[batch].order.dimensions(operation) {
                if self.matching.is_further_setting(dimension, tool, guided) {
                    self.time += self.tools[tool].match_time;
                }
            }
        }
    }
}
