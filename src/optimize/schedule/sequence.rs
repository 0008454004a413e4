//! Merges the orders of an arrangement into one sequence that shares set-ups and stacks cuts.
//!
//! Equal layouts move in step, so the work does not grow with their count.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::matching::Matching;
use super::order::Order;
use super::way::{Gauge, Station, Way};
use crate::base::units::{Length, Time};
use crate::design::{Design, Shortcut, Tool, ToolId};
use crate::plan::{Guide, Settings};

/// An order, and how many pieces of stock follow it.
pub type Batch<'a> = (&'a Order, u32);

/// One operation of a batch.
#[derive(Clone, Copy, Debug)]
pub struct Job<'a> {
    pub batch: usize,
    pub task: usize,
    pub way: &'a Way,
    pub copies: u32,
}

/// Steps in a row with one tool, one setting and one distance.
#[derive(Clone, Debug)]
pub struct Run<'a> {
    /// What to set first, if anything.
    pub setup: Option<(ToolId, Settings)>,
    pub guided: bool,
    /// The jobs of one wave can share a stack.
    pub waves: Vec<Vec<Job<'a>>>,
}

/// The jobs that share a setting and a distance.
#[derive(Default)]
struct Group {
    station: usize,
    ready: Vec<usize>,
    /// How many of its jobs wait for a job of another group.
    blocked: u32,
    /// How many pieces it cuts in all.
    pieces: u32,
    /// Whether its cuts must all be made at one setting of a stop or a fence.
    must_match: bool,
}

/// Whether a group that has ready jobs can be done for good, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Readiness {
    Whole,
    /// Some of its jobs would be left for later.
    Partial,
    /// Those left for later would need the stop or the fence set a second time.
    Unmatched,
}

impl Readiness {
    const ALL: [Self; 3] = [Self::Whole, Self::Partial, Self::Unmatched];
}

impl Group {
    fn readiness(&self) -> Readiness {
        match self.blocked {
            0 => Readiness::Whole,
            _ if self.must_match => Readiness::Unmatched,
            _ => Readiness::Partial,
        }
    }
}

/// The groups with ready jobs at one station, by their readiness.
#[derive(Default)]
struct Queue {
    station: Station,
    groups: [BinaryHeap<Reverse<usize>>; 3],
    blocked: u32,
}

struct Sequencer<'a> {
    tools: &'a [Tool],
    batches: Vec<Batch<'a>>,
    jobs: Vec<Job<'a>>,
    group_of: Vec<usize>,
    /// For each job, the first job that waits for it, and the next that waits for the same as it.
    links: Vec<[Option<u32>; 2]>,
    groups: Vec<Group>,
    queues: Vec<Queue>,
    settings: Vec<Option<Settings>>,
    matching: Matching,
    at_station: Option<usize>,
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
    while let Some(group) = sequencer.next_group() {
        let run = sequencer.run(group, runs.is_some());
        if let Some(runs) = &mut runs {
            runs.push(run);
        }
    }
    (sequencer.time, sequencer.precision)
}

fn settings(station: Station, guide: Option<Guide>) -> Settings {
    let Station { miter, bevel, depth, bit, .. } = station;
    Settings { guide, miter, bevel, depth, bit }
}

fn changeover(tool: &Tool, from: Option<Settings>, to: Settings) -> Time {
    let Some(from) = from else { return tool.setup_time };
    let guide = to.guide.is_some() && to.guide != from.guide;
    let changes = [
        guide,
        from.miter != to.miter,
        from.bevel != to.bevel,
        from.depth != to.depth,
        from.bit != to.bit,
    ];

    match changes.into_iter().filter(|&changed| changed).count() {
        0 => Time::ZERO,
        1 => tool.setup_time / 2,
        _ => tool.setup_time,
    }
}

impl<'a> Sequencer<'a> {
    fn new(design: &'a Design, batches: &[Batch<'a>]) -> Self {
        let tools = &design.tools;
        let matches_cuts = !design.practice.allows(Shortcut::UnmatchedCuts);
        let count = batches.iter().map(|(order, _)| order.tasks.len()).sum();

        let mut jobs = Vec::with_capacity(count);
        let mut parents = Vec::with_capacity(count);
        for (batch, &(order, copies)) in batches.iter().enumerate() {
            let first = jobs.len();
            for (task, operation) in order.tasks.iter().enumerate() {
                jobs.push(Job { batch, task, way: &operation.way, copies });
                parents.push(operation.after.map(|after| first + after as usize));
            }
        }

        let key = |&job: &usize| {
            let way: &Way = jobs[job].way;
            (&way.station, way.distance, way.gauge)
        };
        let mut sorted: Vec<usize> = (0..count).collect();
        sorted.sort_unstable_by_key(key);
        let (mut group_of, mut groups, mut queues) =
            (vec![0; count], Vec::new(), Vec::<Queue>::new());

        for alike in sorted.chunk_by(|a, b| key(a) == key(b)) {
            let &Way { station, gauge, .. } = jobs[alike[0]].way;
            if queues.last().is_none_or(|queue| queue.station != station) {
                queues.push(Queue { station, ..Queue::default() });
            }
            alike.iter().for_each(|&job| group_of[job] = groups.len());
            let pieces = alike.iter().map(|&job| jobs[job].copies).sum();
            let must_match = matches_cuts && gauge.can_repeat() && pieces > 1;
            groups.push(Group {
                station: queues.len() - 1,
                pieces,
                must_match,
                ..Group::default()
            });
        }

        let mut links = vec![[None; 2]; count];
        for job in (0..count).rev() {
            if let Some(parent) = parents[job] {
                links[job][1] = links[parent][0].replace(job as u32);
            }
            if parents[job].is_none_or(|parent| group_of[parent] != group_of[job]) {
                let group = &mut groups[group_of[job]];
                group.blocked += 1;
                queues[group.station].blocked += 1;
            }
        }

        let settings = vec![None; tools.len()];
        let (at_station, time, precision) = Default::default();
        let mut sequencer = Self {
            tools,
            batches: batches.to_vec(),
            matching: Matching::new(tools.len()),
            jobs,
            group_of,
            links,
            groups,
            queues,
            settings,
            at_station,
            time,
            precision,
        };

        (0..count).filter(|&job| parents[job].is_none()).for_each(|job| sequencer.release(job));
        sequencer
    }

    fn release(&mut self, job: usize) {
        let index = self.group_of[job];
        let group = &mut self.groups[index];
        let queue = &mut self.queues[group.station];
        group.ready.push(job);
        group.blocked -= 1;
        queue.blocked -= 1;
        if group.blocked == 0 || group.ready.len() == 1 {
            queue.groups[group.readiness() as usize].push(Reverse(index));
        }
    }

    /// The group that needs the least change of angles, and of those one that can be done for good.
    /// Cuts that must match are begun only when all are ready, if there is any other work.
    fn next_group(&mut self) -> Option<usize> {
        let mut best = None;
        for (index, queue) in self.queues.iter_mut().enumerate() {
            let mut heads = Readiness::ALL.into_iter().zip(&mut queue.groups).filter_map(
                |(readiness, heap)| {
                    while heap.peek().is_some_and(|group| self.groups[group.0].ready.is_empty()) {
                        heap.pop();
                    }
                    heap.peek().map(|group| (readiness, group.0))
                },
            );

            let Some((readiness, group)) = heads.next() else { continue };
            let tool = queue.station.tool;
            // A tool's first set-up is paid whenever it comes.
            let change = self.settings[tool]
                .map(|now| changeover(&self.tools[tool], Some(now), settings(queue.station, None)));

            let rank = (
                readiness == Readiness::Unmatched,
                change.unwrap_or_default(),
                readiness,
                self.at_station != Some(index),
                queue.blocked > 0,
                group,
            );
            best = Some(best.map_or(rank, |best| rank.min(best)));
        }

        best.map(|rank| rank.5)
    }

    fn run(&mut self, group: usize, record: bool) -> Run<'a> {
        let mut ready = std::mem::take(&mut self.groups[group].ready);
        let way = self.jobs[ready[0]].way;
        let mut waves = Vec::new();
        let mut steps = 0;
        let mut done = 0;
        let mut pieces_cut = 0;
        while done < ready.len() {
            let end = ready.len();
            let jobs = &self.jobs;
            let key =
                |&job: &usize| (&jobs[job].way.grip, jobs[job].way.stack, jobs[job].way.stacking);
            ready[done..].sort_unstable_by_key(|job| (key(job), *job));
            let tool = &self.tools[way.station.tool];

            for alike in ready[done..].chunk_by(|a, b| key(a) == key(b) && jobs[*a].way.stack > 1) {
                let way = jobs[alike[0]].way;
                let pieces: u32 = alike.iter().map(|&job| jobs[job].copies).sum();
                let full = i64::from(pieces / way.stack);
                let odd = pieces % way.stack;
                let odd_time = if odd > 0 { way.time(tool, odd) } else { Time::ZERO };
                self.time += way.time(tool, way.stack) * full + odd_time;
                self.precision += way.error * (full + i64::from(odd > 0));
                steps += full + i64::from(odd > 0);
                pieces_cut += pieces;
                if record {
                    waves.push(alike.iter().map(|&job| jobs[job]).collect());
                }
            }

            for index in done..end {
                let mut next = self.links[ready[index]][0];
                while let Some(job) = next.map(|job| job as usize) {
                    if self.group_of[job] == group {
                        ready.push(job)
                    } else {
                        self.release(job)
                    }
                    next = self.links[job][1];
                }
            }
            done = end;
        }
        let is_one_stack = steps == 1 && pieces_cut == self.groups[group].pieces;
        let needs_guide = self.groups[group].must_match && !is_one_stack;
        let (setup, guided) = self.set_up(way, steps, needs_guide);
        for &Job { batch, task, .. } in ready.iter().map(|&job| &self.jobs[job]) {
            let (order, _) = self.batches[batch];
            for dimension in order.dimensions(task) {
                if self.matching.is_further_setting(dimension, way.station.tool, guided) {
                    self.time += self.tools[way.station.tool].match_time;
                }
            }
        }

        self.at_station = Some(self.groups[group].station);
        Run { setup, guided, waves }
    }

    /// Sets the tool for so many steps, with a guide if that is needed or quicker than marking each.
    fn set_up(
        &mut self,
        way: &Way,
        steps: i64,
        needs_guide: bool,
    ) -> (Option<(ToolId, Settings)>, bool) {
        let id = way.station.tool;
        let tool = &self.tools[id];
        let now = self.settings[id];
        let marked = settings(way.station, None);
        let marking = changeover(tool, now, marked) + tool.mark_time * steps;

        let guide = match way.gauge {
            Gauge::Mark(_) => None,
            Gauge::StopOrMark => Some(Guide::Stop(way.distance)),
            Gauge::Fence => Some(Guide::Fence(way.distance)),
        };

        let guiding = changeover(tool, now, settings(way.station, guide));
        let guided =
            guide.is_some() && (needs_guide || way.gauge == Gauge::Fence || guiding <= marking);
        self.time += if guided { guiding } else { marking };
        let at_tool =
            self.at_station.is_some_and(|station| self.queues[station].station.tool == id);

        // A stop flips out of the way of a marked cut, so it can stay for later.
        let kept_stop = now.filter(|&now| {
            at_tool
                && Settings { guide: None, ..now } == marked
                && matches!(now.guide, Some(Guide::Stop(_)))
        });

        let wanted =
            if guided { settings(way.station, guide) } else { kept_stop.unwrap_or(marked) };
        self.settings[id] = Some(wanted);
        if now != Some(wanted) {
            self.matching.note_change(id);
        }

        ((!at_tool || now != Some(wanted)).then_some((id, wanted)), guided)
    }
}
