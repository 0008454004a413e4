//! All that a run has found. A plan comes in at one place, so that its records stay in step.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::contraction::ContractingGraph;
use super::population::Population;
use super::roots::{Roots, Standing};
use crate::base::units::{Cost, Objective};
use crate::optimize::bag::Fingerprint;
use crate::optimize::bop::{Graph, Term};
use crate::optimize::search::entry::{DesignPoint, Entry};
use crate::optimize::search::parameters::Parameters;
use crate::optimize::search::pareto::front::ParetoFront;
use crate::optimize::search::pareto::hypervolume::{Reference, SEARCH_MARGIN};
use crate::optimize::search::worker::pricing::OfferKey;
use crate::optimize::search::worker::{Context, Receipt};
use crate::optimize::search::{Stats, Watcher};
use crate::optimize::space::Space;

pub struct Archive {
    front: ParetoFront,
    /// Fixed by the first plans, so that volumes compare from round to round.
    reference: Option<Reference>,
    graph: ContractingGraph,
    roots: Roots,
    population: Population,
    offered: FxHashSet<OfferKey>,
    stats: Stats,
}

impl Archive {
    pub fn new(objectives: &[Objective]) -> Self {
        Self {
            front: ParetoFront::new(objectives),
            reference: None,
            graph: ContractingGraph::default(),
            roots: Roots::default(),
            population: Population::default(),
            offered: FxHashSet::default(),
            stats: Stats::default(),
        }
    }

    pub fn front(&self) -> &ParetoFront {
        &self.front
    }

    pub fn into_front(self) -> ParetoFront {
        self.front
    }

    pub fn graph(&self) -> &Graph {
        self.graph.graph()
    }

    pub fn roots(&self) -> &Roots {
        &self.roots
    }

    pub fn population(&self) -> &Population {
        &self.population
    }

    pub fn stats(&self) -> Stats {
        Stats {
            nodes_before_contraction: self.graph.most_nodes(),
            nodes_after_contraction: self.graph.nodes_left(),
            ..self.stats
        }
    }

    pub fn has_offered(&self, key: OfferKey) -> bool {
        self.offered.contains(&key)
    }

    pub fn hypervolume(&self) -> f64 {
        self.reference.as_ref().map_or(0.0, |reference| reference.volume(self.front.costs()))
    }

    /// The plans whose designs are bred from: the front, and the layer behind it.
    pub fn parents(&self) -> Vec<&Entry> {
        let runners_up = self.population.members().iter().filter(|member| member.layer == 1);
        self.front.entries().iter().chain(runners_up.map(|member| &member.plan)).collect()
    }

    /// The different arrangements of a bag that plans still have.
    pub fn terms_of(&self, bag: Fingerprint) -> impl Iterator<Item = &Term> {
        let members = self.population.members().iter().map(|member| &member.plan);
        members
            .chain(self.front.entries())
            .chain(self.roots.cheapest_plan(bag))
            .filter(move |plan| plan.design.bag == bag)
            .map(|plan| &*plan.term)
            .unique_by(|term| term.key())
    }

    /// What a batch of tasks may read.
    pub fn context<'a>(
        &'a self,
        space: &'a Space<'a>,
        parameters: &'a Parameters,
        watcher: &'a dyn Watcher,
    ) -> Context<'a> {
        Context {
            space,
            graph: self.graph(),
            front: &self.front,
            offered: &self.offered,
            parameters,
            watcher,
        }
    }

    /// Goes on under more objectives.
    pub fn widen(&mut self, objectives: &[Objective]) {
        self.front.widen(objectives);
        self.reference = None;
    }

    pub fn add_design(&mut self, design: &Arc<DesignPoint>) -> Standing {
        self.stats.designs_explored += 1;
        self.roots.add_design(design)
    }

    pub fn visit(&mut self, bag: Fingerprint) {
        self.roots.visit(bag);
    }

    pub fn note_priced(&mut self, receipt: Receipt) {
        self.stats.arrangements += receipt.offered.len() as u64;
        self.stats.terms_scheduled += receipt.scheduled;
        self.offered.extend(receipt.offered);
    }

    /// [`Self::settle`] must follow before the graph is read.
    pub fn add(&mut self, space: &Space, plan: Entry) {
        plan.debug_check(space.design);
        self.front.offer(&plan);
        self.roots.add_plan(&plan);
        self.population.enter(plan, |term| self.graph.add(term));
    }

    /// Ends a batch of additions.
    pub fn settle(&mut self, space: &Space) {
        debug_assert!(self.front.is_undominated());
        self.graph.rebuild();

        if self.reference.is_none() && !self.front.is_empty() {
            let widest =
                self.front.costs().map(|cost| Cost { compromises: space.judge.most(), ..cost });
            self.reference =
                Some(Reference::beyond(widest, self.front.objectives(), SEARCH_MARGIN));
        }
    }

    pub fn select(&mut self, size: usize) {
        if let Some(reference) = &self.reference {
            self.population.select(size, reference);
        }
    }

    /// Lets go of the plans of roots that are neither in the population nor worth packing harder.
    pub fn forget_hopeless_roots(&mut self, has_hope: impl Fn(&Entry, &ParetoFront) -> bool) {
        let alive: FxHashSet<_> =
            self.population.members().iter().map(|member| member.genome.root()).collect();
        self.roots
            .retain_plans(|plan| alive.contains(&plan.design.bag) || has_hope(plan, &self.front));
    }

    pub fn contract(&mut self, may_prune: bool) {
        self.graph.end_round(&self.front, &self.population, may_prune);
    }
}
