//! Iterative contraction and expansion on the e-graph: the state of a run, and its rounds.

use std::cmp::Reverse;
use std::sync::Arc;

use indexmap::IndexMap;
use itertools::Itertools;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::bound::Bounds;
use super::designs::Designer;
use super::expansion::{Attempts, Fitting};
use super::extraction::Member;
use super::front::{Entry, Front, Variant};
use super::hypervolume::Reference;
use super::parameters::Parameters;
use super::tasks::Task;
use super::worker::{Context, Outcome, Random};
use super::{Explored, Options, Phase, Stats, Watcher, bound};
use crate::base::diagnostic::Diagnostic;
use crate::base::units::{Cost, Length, Objective};
use crate::design::{Assignment, MaterialId};
use crate::optimize::bag::{self, Fingerprint};
use crate::optimize::bop::Graph;
use crate::optimize::space::Space;

/// A round that adds less than this share of the hypervolume has gained nothing.
const LEAST_GAIN: f64 = 1e-5;
const BOUND_WORK: f64 = 100_000.0;

/// A bag that some design has. Designs map to root classes from outside the graph.
pub struct Root {
    /// The best design with this bag.
    pub design: Arc<Variant>,
    /// Its plan of least material, while that may still matter.
    pub cheapest: Option<Entry>,
    /// How many times its arrangements have been added to.
    pub visits: u32,
}

impl Root {
    pub fn new(design: &Arc<Variant>) -> Self {
        Self { design: design.clone(), cheapest: None, visits: 0 }
    }
}

pub struct Icee<'a> {
    pub options: &'a Options,
    pub watcher: &'a dyn Watcher,
    pub parameters: Parameters,
    pub random: Random,
    pub graph: Graph,
    pub roots: IndexMap<Fingerprint, Root, FxBuildHasher>,
    pub front: Front,
    pub population: Vec<Member>,
    /// What has been added to the graph since the last selection.
    pub newcomers: Vec<Member>,
    /// The classes added to in this round, which no contraction touches yet.
    pub young: FxHashSet<Fingerprint>,
    pub offered: FxHashSet<u64>,
    /// How hard each material's bag has been packed with each kerf.
    pub attempts: FxHashMap<(Fingerprint, Length), Attempts>,
    pub fitting: Fitting,
    /// Over the designs in hand.
    pub bounds: Bounds,
    pub reference: Option<Reference>,
    /// The work done in this stage: on packing, and on all else.
    pub packing_work: u64,
    pub work: u64,
    /// The mean work of giving a new design its first arrangements.
    pub work_a_design: u64,
    pub shortage: Option<(MaterialId, bool)>,
    pub stats: Stats,
}

/// Searches the design as drawn just as `--as-drawn` would, and then the whole space from there,
/// so that the full front is never the worse.
pub fn search(
    space: &mut Space,
    first: &Assignment,
    options: &Options,
    watcher: &dyn Watcher,
) -> Result<Explored, Diagnostic> {
    let designs = space.combinations(0..first.len());
    let mut icee = Icee::new(options, watcher);
    let alone = icee.search_one(space, first, options.until_halted && designs == 1);
    let mut as_drawn: Vec<Cost> = Vec::new();
    if *first == space.design.as_drawn() {
        as_drawn = icee.front.shortlist(options.rate, &[]).iter().map(|entry| entry.cost).collect();
    }

    if designs == 1 {
        alone?;
    } else {
        icee.search_all(space, first, designs)?;
    }

    Ok(Explored {
        careful_bound: icee.bounds.total,
        front: icee.front,
        as_drawn,
        stats: icee.stats,
    })
}

/// All the plans of one design have the same compromises, which would only blur the search.
fn for_one_design(objectives: &[Objective]) -> Vec<Objective> {
    let is_telling = |&it: &Objective| it != Objective::Compromises || objectives.len() == 1;
    objectives.iter().copied().filter(is_telling).collect()
}

pub fn bound_work(options: &Options) -> u64 {
    (BOUND_WORK * options.effort.min(10.0)) as u64
}

impl<'a> Icee<'a> {
    pub fn new(options: &'a Options, watcher: &'a dyn Watcher) -> Self {
        Self {
            options,
            watcher,
            parameters: Parameters::new(options, 1, 1),
            random: Random::seed_from_u64(options.seed),
            graph: Graph::default(),
            roots: IndexMap::default(),
            front: Front::new(&for_one_design(&options.objectives)),
            population: Vec::new(),
            newcomers: Vec::new(),
            young: FxHashSet::default(),
            offered: FxHashSet::default(),
            attempts: FxHashMap::default(),
            fitting: Fitting::default(),
            bounds: Bounds::default(),
            reference: None,
            packing_work: 0,
            work: 0,
            work_a_design: 0,
            shortage: None,
            stats: Stats::default(),
        }
    }

    /// Finds the front of one design, which must be one that can be made.
    pub fn search_one(
        &mut self,
        space: &mut Space,
        choice: &Assignment,
        until_halted: bool,
    ) -> Result<(), Diagnostic> {
        let bag = space.bag(choice).unwrap_or_default();
        self.parameters =
            Parameters { until_halted, ..Parameters::new(self.options, 1, bag::pieces(&bag)) };
        self.watcher.entering(Phase::Expansion);

        // Where stock is short, only a hard try finds any plan at all.
        for work in [0, self.parameters.packing_work / 50, self.parameters.packing_work] {
            let tasks = self.arrange(space, vec![(choice.clone(), Vec::new())], work);
            self.run(space, tasks);
            if !self.front.entries.is_empty()
                || self.shortage.is_some_and(|(_, is_proven)| is_proven)
            {
                break;
            }
        }

        self.watcher.entering(Phase::Survey);
        self.bounds = bound::of_design(space, choice, bound_work(self.options) / 10, self.watcher)?;
        self.has_plan(space)?;
        self.rounds(space, None);

        let mut bounds = self.bounds.by_material.clone();
        for (material, own) in space.by_material(&bag) {
            let proven =
                self.attempts.get(&(bag::fingerprint(&own), space.stock.kerfs(material)[0]));
            if let Some(proven) =
                proven.filter(|_| space.stock.proves(&space.catalogue, material, &own))
            {
                bounds[material] = bounds[material].max(proven.bound);
            }
        }

        self.bounds = Bounds::new(bounds);
        Ok(())
    }

    fn search_all(
        &mut self,
        space: &mut Space,
        first: &Assignment,
        designs: u64,
    ) -> Result<(), Diagnostic> {
        let pieces = bag::pieces(&space.bag(first).unwrap_or_default());
        (self.parameters, self.work, self.packing_work) =
            (Parameters::new(self.options, designs, pieces), 0, 0);
        self.watcher.entering(Phase::Survey);
        self.bounds = bound::of_all(space, bound_work(self.options), self.watcher)?;
        if space.judge.tells_designs_apart() {
            self.front.objectives.clone_from(&self.options.objectives);
            self.reference = None;
        }

        if self.front.entries.is_empty() || !(self.watcher.halted() || self.is_proven_best()) {
            let mut designer = Designer::new(
                space,
                first,
                &self.front.objectives,
                &self.parameters,
                &mut self.random,
            );
            self.rounds(space, Some(&mut designer));
        }

        self.has_plan(space)
    }

    fn has_plan(&self, space: &Space) -> Result<(), Diagnostic> {
        let material = self.shortage.map_or(0, |(material, _)| material);
        if self.front.entries.is_empty() {
            Err(space.stock.shortage(material, false))
        } else {
            Ok(())
        }
    }

    /// Whether material is all that matters, and no plan can take less.
    fn is_proven_best(&self) -> bool {
        self.front.objectives == [Objective::Material]
            && self.front.costs().any(|cost| cost.material <= self.bounds.total)
    }

    fn rounds(&mut self, space: &mut Space, mut designer: Option<&mut Designer>) {
        self.spare_wood(space);
        let mut best = 0.0;
        let mut stale = 0;
        for round in 1.. {
            let Parameters { until_halted, work, stale_rounds, rounds, .. } = self.parameters;
            let is_waiting = designer.as_ref().is_some_and(|designer| designer.has_waiting());
            let may_explore = if until_halted {
                stale < 20 * stale_rounds
            } else {
                self.work < work && (stale < stale_rounds || is_waiting)
            };

            let is_over = self.is_proven_best() || (round > rounds && !until_halted);
            if is_over || (self.watcher.halted() && (round > 1 || !self.front.entries.is_empty())) {
                break;
            }

            self.watcher.entering(Phase::Expansion);
            let is_packing = self.expand(space, designer.as_deref_mut(), may_explore);
            if !may_explore && !is_packing {
                break;
            }

            self.watcher.entering(Phase::Extraction);
            self.extract(space, may_explore);
            self.watcher.entering(Phase::Contraction);
            self.contract(space);
            let volume = self
                .reference
                .as_ref()
                .map_or(0.0, |reference| reference.volume(self.front.costs()));
            stale = if volume > best * (1.0 + LEAST_GAIN) { 0 } else { stale + 1 };
            best = volume;
            self.stats.rounds += 1;
            self.watcher.progress(self.stats.rounds, &self.front.costs().collect::<Vec<_>>());
        }

        if !self.is_proven_best() {
            self.watcher.entering(Phase::Expansion);
            self.list_small_roots(space);
        }

        self.spare_wood(space);
    }

    /// Runs tasks side by side, and takes in what they found in their own order.
    pub fn run(&mut self, space: &Space, tasks: Vec<Task>) -> Vec<Outcome> {
        let Self { graph, front, offered, parameters, watcher, .. } = &*self;
        let context = Context { space, graph, front, offered, parameters, watcher: *watcher };
        let seed = self.random.clone().random();

        // Threads take the tasks from one queue, in which the long ones come first.
        let queue = tasks.iter().enumerate().sorted_by_key(|(_, task)| Reverse(task.work()));
        let mut done: Vec<_> = queue
            .par_bridge()
            .map(|(index, task)| (index, task.run(context, bag::mix(seed, index as u64))))
            .collect();
        done.sort_unstable_by_key(|one| one.0);

        let mut outcomes: Vec<Outcome> = done.into_iter().map(|one| one.1).collect();
        self.random.random::<u64>();
        for (task, outcome) in tasks.iter().zip(&mut outcomes) {
            *(if task.saves_material() { &mut self.packing_work } else { &mut self.work }) +=
                outcome.work;
            if matches!(task, Task::Arrange { .. }) {
                self.work_a_design = (self.work_a_design * 7 + outcome.work) / 8;
                self.shortage = outcome.shortage.or(self.shortage);
            }

            self.stats.arrangements += outcome.offered.len() as u64;
            self.stats.terms_scheduled += outcome.scheduled;
            self.offered.extend(outcome.offered.drain());
            for packing in &outcome.packed {
                self.attempts.entry((packing.bag, packing.kerf)).or_default().note(packing);
            }

            let known =
                if let Task::Deepen { entry, .. } = task { Some(&entry.term) } else { None };
            for entry in outcome
                .entries
                .drain(..)
                .filter(|entry| known.is_none_or(|known| !Arc::ptr_eq(known, &entry.term)))
            {
                self.take_in(entry);
            }
        }

        self.graph.rebuild();
        if self.reference.is_none() && !self.front.entries.is_empty() {
            let widest =
                self.front.costs().map(|cost| Cost { compromises: space.judge.most(), ..cost });
            self.reference = Some(Reference::beyond(widest, &self.front.objectives, 2.0));
        }
        outcomes
    }

    fn take_in(&mut self, entry: Entry) {
        self.front.offer(&entry);
        let root = self.roots.entry(entry.design.bag).or_insert_with(|| Root::new(&entry.design));
        if entry.design.compromises < root.design.compromises && entry.design.stability.is_none() {
            root.design = entry.design.clone();
        }
        if root.cheapest.as_ref().is_none_or(|known| entry.cost < known.cost) {
            root.cheapest = Some(entry.clone());
        }

        let same_term =
            self.newcomers.last().filter(|last| Arc::ptr_eq(&last.entry.term, &entry.term));
        let genome = same_term
            .map(|last| last.genome.clone())
            .unwrap_or_else(|| Arc::new(self.graph.add(&entry.term)));
        self.young.extend(genome.classes());
        self.newcomers.push(Member { entry, genome, layer: 0 });
    }
}
