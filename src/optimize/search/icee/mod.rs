//! Iterative contraction and expansion on the e-graph (ICEE): a run, and its rounds.
//!
//! The modules of `expansion` and `extraction` decide what to try, and give tasks. Only this one runs
//! them, and hands what they find to the [`Archive`], the [`Proofs`] and the [`Ledger`].

mod archive;
mod contraction;
mod expansion;
mod extraction;
mod ledger;
mod population;
mod proofs;
mod roots;
mod task;

use std::sync::Arc;

use itertools::Itertools;
use rand::{RngExt, SeedableRng};

use self::archive::Archive;
use self::expansion::arranging::{self, NewDesign};
use self::expansion::deepening::Walks;
use self::expansion::finishing;
use self::expansion::saving::{Fitter, Prospects};
use self::ledger::Ledger;
use self::proofs::Proofs;
use self::task::{Finding, LANES, Task};
use super::designs::Designer;
use super::explored::{Explored, no_plan};
use super::moves::fit::Fitted;
use super::parameters::{MOST_GENERATIONS, Parameters, STALE_GENERATIONS};
use super::pareto::front::ParetoFront;
use super::pareto::hypervolume::Progress;
use super::pareto::shortlist;
use super::worker::packing::Shortage;
use super::{Options, Phase, Random, Stats, Watcher, bound};
use crate::base::diagnostic::Diagnostic;
use crate::base::units::Objective;
use crate::design::Assignment;
use crate::optimize::bag;
use crate::optimize::space::Space;

/// A round that adds less than this share of the hypervolume has gained nothing.
const LEAST_GAIN: f64 = 1e-5;
/// A search that runs until it is halted bears so many times the usual rounds without gain.
const PATIENCE_UNTIL_HALTED: u32 = 20;
/// The work of a second try at a first plan, as a divisor of that for packing.
const SECOND_TRY_SHARE: u64 = 50;
/// The work of bounding one design, as a divisor of that for a whole space.
const ONE_BOUND_SHARE: u64 = 10;

pub struct Icee<'a> {
    options: &'a Options,
    watcher: &'a dyn Watcher,
    parameters: Parameters,
    random: Random,
    archive: Archive,
    proofs: Proofs,
    ledger: Ledger,
    fitter: Fitter,
    rounds: u32,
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

    let is_as_drawn = *first == space.design.as_drawn();
    let as_drawn =
        if is_as_drawn { shortlist::costs(icee.front(), options.rate) } else { Vec::new() };

    if designs == 1 {
        alone?;
    } else {
        icee.search_all(space, first, designs)?;
    }

    Ok(Explored {
        stats: icee.stats(),
        careful_bound: icee.proofs.bounds().total,
        front: icee.archive.into_front(),
        as_drawn,
    })
}

/// All the plans of one design have the same compromises, which would only blur the search.
fn for_one_design(objectives: &[Objective]) -> Vec<Objective> {
    let is_telling = |&it: &Objective| it != Objective::Compromises || objectives.len() == 1;
    objectives.iter().copied().filter(is_telling).collect()
}

impl<'a> Icee<'a> {
    pub fn new(options: &'a Options, watcher: &'a dyn Watcher) -> Self {
        Self {
            options,
            watcher,
            parameters: Parameters::new(options, 1, 1),
            random: Random::seed_from_u64(options.seed),
            archive: Archive::new(&for_one_design(&options.objectives)),
            proofs: Proofs::default(),
            ledger: Ledger::default(),
            fitter: Fitter::default(),
            rounds: 0,
        }
    }

    pub fn front(&self) -> &ParetoFront {
        self.archive.front()
    }

    /// What last kept a design from having any plan.
    pub fn shortage(&self) -> Option<Shortage> {
        self.proofs.shortage()
    }

    pub fn stats(&self) -> Stats {
        Stats { rounds: self.rounds, ..self.archive.stats() }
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
        self.find_first_plan(space, choice);

        self.watcher.entering(Phase::Survey);
        let work = bound::work(self.options) / ONE_BOUND_SHARE;
        self.proofs.set_bounds(bound::of_design(space, choice, work, self.watcher)?);
        self.check_for_plan(space)?;

        self.run_rounds(space, None);
        self.proofs.raise_bounds_of_only_design(space, &bag);
        Ok(())
    }

    fn search_all(
        &mut self,
        space: &mut Space,
        first: &Assignment,
        designs: u64,
    ) -> Result<(), Diagnostic> {
        let pieces = bag::pieces(&space.bag(first).unwrap_or_default());
        self.parameters = Parameters::new(self.options, designs, pieces);
        self.ledger.start_afresh();

        self.watcher.entering(Phase::Survey);
        self.proofs.set_bounds(bound::of_all(space, bound::work(self.options), self.watcher)?);
        if space.judge.tells_designs_apart() {
            self.archive.widen(&self.options.objectives);
        }

        if self.front().is_empty() || !(self.watcher.halted() || self.is_proven_best()) {
            let objectives = self.archive.front().objectives();
            let mut designer =
                Designer::new(space, first, objectives, &self.parameters, &mut self.random);
            self.run_rounds(space, Some(&mut designer));
        }
        self.check_for_plan(space)
    }

    /// Where stock is short, only a hard try finds any plan at all.
    fn find_first_plan(&mut self, space: &mut Space, choice: &Assignment) {
        let most = self.parameters.packing_work;
        for work in [0, most / SECOND_TRY_SHARE, most] {
            let design = NewDesign { choice: choice.clone(), known: Vec::new() };
            let tasks = self.arrange(space, vec![design], work);
            self.run(space, &tasks);

            if !self.front().is_empty() || self.shortage().is_some_and(|it| it.is_proven) {
                break;
            }
        }
    }

    fn check_for_plan(&self, space: &Space) -> Result<(), Diagnostic> {
        if self.front().is_empty() {
            return Err(no_plan(space, self.shortage().map(|it| it.material)));
        }
        Ok(())
    }

    /// Whether material is all that matters, and no plan can take less.
    fn is_proven_best(&self) -> bool {
        self.front().objectives() == [Objective::Material]
            && self.front().costs().any(|cost| cost.material <= self.proofs.bounds().total)
    }

    fn run_rounds(&mut self, space: &mut Space, mut designer: Option<&mut Designer>) {
        self.spare_wood(space);

        let mut progress = Progress::new(LEAST_GAIN);
        for round in 1.. {
            let may_explore = self.may_explore(&progress, designer.as_deref());
            if self.is_over(round) {
                break;
            }

            self.watcher.entering(Phase::Expansion);
            let is_saving_material = self.expand(space, designer.as_deref_mut(), may_explore);
            if !may_explore && !is_saving_material {
                break;
            }

            self.watcher.entering(Phase::Extraction);
            self.archive.select(self.parameters.population);
            if may_explore {
                self.evolve(space);
            }

            self.watcher.entering(Phase::Contraction);
            self.contract(space);

            progress.note(self.archive.hypervolume());
            self.rounds += 1;
            self.watcher.progress(self.rounds, &self.front().costs().collect_vec());
        }

        if !self.is_proven_best() {
            self.watcher.entering(Phase::Expansion);
            self.enumerate_small_roots(space);
        }
        self.spare_wood(space);
    }

    /// Whether a round may try new designs and arrangements, beside packing harder.
    fn may_explore(&self, progress: &Progress, designer: Option<&Designer>) -> bool {
        let Parameters { until_halted, work, stale_rounds, .. } = self.parameters;
        if until_halted {
            return progress.stale_rounds() < PATIENCE_UNTIL_HALTED * stale_rounds;
        }

        let is_waiting = designer.is_some_and(Designer::has_waiting);
        self.ledger.exploring() < work && (progress.stale_rounds() < stale_rounds || is_waiting)
    }

    fn is_over(&self, round: u32) -> bool {
        self.is_proven_best()
            || (round > self.parameters.rounds && !self.parameters.until_halted)
            || (self.watcher.halted() && (round > 1 || !self.front().is_empty()))
    }

    /// One round's expansion. Gives whether there was still material to be saved.
    fn expand(
        &mut self,
        space: &mut Space,
        mut designer: Option<&mut Designer>,
        may_explore: bool,
    ) -> bool {
        let mut tasks = self.saving_tasks(space, designer.is_some());
        let is_saving_material = !tasks.is_empty();
        if may_explore {
            tasks.extend(self.exploring_tasks(space, designer.as_deref_mut()));
        }

        let cheapest = self.front().cheapest().map(|entry| entry.term.clone());
        let mut designs = Vec::new();
        for Fitted { choice, term } in self.run(space, &tasks) {
            if let Some(designer) = &mut designer {
                designer.note_fitted(space, &choice, &mut self.random);
            }
            let known = [Arc::new(term)].into_iter().chain(cheapest.clone()).collect();
            designs.push(NewDesign { choice, known });
        }

        let tasks = self.arrange(space, designs, 0);
        self.run(space, &tasks);
        is_saving_material
    }

    fn saving_tasks(&mut self, space: &mut Space, may_change_joints: bool) -> Vec<Task> {
        let prospects = Prospects {
            archive: &self.archive,
            proofs: &self.proofs,
            parameters: &self.parameters,
            work_left: self.ledger.packing_left(&self.parameters),
        };

        let mut tasks = prospects.tightenings(space);
        if may_change_joints {
            tasks.extend(self.fitter.tasks(space, prospects, &mut self.random));
        }
        tasks
    }

    fn exploring_tasks(
        &mut self,
        space: &mut Space,
        mut designer: Option<&mut Designer>,
    ) -> Vec<Task> {
        let mut tasks = Vec::new();
        let mut new_designs = 0;
        if let Some(designer) = &mut designer {
            let count = arranging::affordable(&self.parameters, &self.ledger);
            let parents = self.archive.parents();
            let proposed = designer.propose(space, &parents, count, &mut self.random);
            self.ledger.spend_exploring(designer.take_work());

            let designs = arranging::after_parents(proposed, &parents, self.options);
            new_designs = designs.len();
            tasks = self.arrange(space, designs, 0);
        }

        if self.parameters.weighs_cuts {
            // A walk cannot afford to measure the stability of each design that it passes.
            let designer =
                designer.filter(|_| !self.options.objectives.contains(&Objective::Stability));
            let walks = Walks::affordable(&self.parameters, &self.ledger, new_designs);
            tasks.extend(walks.tasks(space, &mut self.archive, designer, &mut self.random));
        }
        tasks
    }

    fn arrange(&mut self, space: &mut Space, designs: Vec<NewDesign>, work: u64) -> Vec<Task> {
        arranging::tasks(space, self.options, &mut self.archive, &mut self.ledger, designs, work)
    }

    /// Evolves the population, which lives on from round to round, over the graph as it now is.
    fn evolve(&mut self, space: &Space) {
        let limit = self.ledger.exploring() + extraction::work_a_round(&self.parameters);
        let mut stale = 0;
        for generation in 0..MOST_GENERATIONS {
            if self.ledger.exploring() >= limit
                || stale >= STALE_GENERATIONS
                || self.watcher.halted()
            {
                break;
            }

            let is_first = generation == 0;
            let tasks = extraction::offspring(
                &self.archive,
                &self.parameters,
                &mut self.ledger,
                &mut self.random,
                is_first,
            );
            let is_spent = extraction::is_spent(&self.archive, tasks.len());

            let before = self.front().costs().collect_vec();
            self.run(space, &tasks);
            self.archive.select(self.parameters.population);
            stale = if self.front().costs().eq(before) { stale + 1 } else { 0 };
            if is_spent {
                break;
            }
        }
    }

    fn contract(&mut self, space: &Space) {
        self.archive.forget_hopeless_roots(|plan, front| {
            !self.proofs.hopeful_slack(space, &self.parameters, front, plan).is_empty()
        });
        self.archive.contract(self.options.contraction);
    }

    /// Gives the roots that have few arrangements all of them, while the work lasts.
    fn enumerate_small_roots(&mut self, space: &mut Space) {
        let tasks = finishing::enumerations(space, self.archive.roots(), &self.parameters);
        let limit = self.ledger.exploring() + finishing::enumeration_work(&self.parameters);
        for batch in tasks.chunks(LANES as usize) {
            if self.ledger.exploring() <= limit {
                self.run(space, batch);
            }
        }
    }

    fn spare_wood(&mut self, space: &Space) {
        let tasks = finishing::sparings(self.front(), &self.parameters, self.options.rate);
        if !tasks.is_empty() {
            self.run(space, &tasks);
        }
    }

    /// Runs tasks side by side, and takes in what they found in their own order. Gives the designs
    /// that packers propose.
    fn run(&mut self, space: &Space, tasks: &[Task]) -> Vec<Fitted> {
        let context = self.archive.context(space, &self.parameters, self.watcher);
        let outcomes = task::run_all(tasks, context, self.random.random());

        let mut fitted = Vec::new();
        for (task, (finding, receipt)) in tasks.iter().zip(outcomes) {
            self.ledger.charge(task, receipt.work);
            self.proofs.note_attempts(&receipt.attempts);
            self.archive.note_priced(receipt);

            match finding {
                Finding::Plans(plans) => {
                    plans.into_iter().for_each(|plan| self.archive.add(space, plan))
                }
                Finding::Shortage(shortage) => self.proofs.note_shortage(shortage),
                Finding::Design(design) => fitted.push(design),
                Finding::Nothing => {}
            }
        }

        self.archive.settle(space);
        fitted
    }
}
