//! Contraction: the classes that good plans do not use are removed.

use rustc_hash::{FxHashMap, FxHashSet};

use super::population::Population;
use crate::optimize::bag::Fingerprint;
use crate::optimize::bop::{ClassFacts, Genome, Graph, Term};
use crate::optimize::search::parameters::{IMPACT_WEIGHT, PRUNING_RATE};
use crate::optimize::search::pareto::front::ParetoFront;

/// The e-graph, with what contraction must know of its history.
#[derive(Default)]
pub struct ContractingGraph {
    graph: Graph,
    /// The classes added to in this round, which no contraction touches yet.
    young: FxHashSet<Fingerprint>,
    most_nodes: u64,
    nodes_left: u64,
}

impl ContractingGraph {
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The most nodes that it has held at the end of a round.
    pub fn most_nodes(&self) -> u64 {
        self.most_nodes
    }

    /// The nodes that the last contraction left.
    pub fn nodes_left(&self) -> u64 {
        self.nodes_left
    }

    pub fn add(&mut self, term: &Term) -> Genome {
        let genome = self.graph.add(term);
        self.young.extend(genome.classes());
        genome
    }

    pub fn rebuild(&mut self) {
        self.graph.rebuild();
    }

    pub fn end_round(&mut self, front: &ParetoFront, population: &Population, may_prune: bool) {
        let young = std::mem::take(&mut self.young);
        let nodes = self.graph.nodes() as u64;
        self.most_nodes = self.most_nodes.max(nodes);

        // A contraction copies the graph, so it waits until that has grown by half.
        if !may_prune {
            self.nodes_left = nodes;
        } else if nodes * 2 > self.nodes_left * 3 {
            self.prune(young, front, population);
            self.nodes_left = self.graph.nodes() as u64;
        }
    }

    fn prune(
        &mut self,
        mut spared: FxHashSet<Fingerprint>,
        front: &ParetoFront,
        population: &Population,
    ) {
        for plan in front.entries() {
            spared.extend(self.graph.add(&plan.term).classes());
        }
        self.graph.rebuild();

        let impacts = impacts(population);
        self.graph.contract(|class: &ClassFacts, nodes| {
            let impact = impacts.get(&class.bag).map_or(0.0, |impact| impact.min(1.0));
            let explored = (nodes as f64 / class.orientations as f64).min(1.0);
            let score = IMPACT_WEIGHT * impact + (1.0 - IMPACT_WEIGHT) * (1.0 - explored);
            score >= PRUNING_RATE || spared.contains(&class.bag)
        });
    }
}

/// In the paper each use of a class adds 10^(M - layer). Dividing through by 10^M keeps that from
/// overflowing.
fn impacts(population: &Population) -> FxHashMap<Fingerprint, f64> {
    let mut impacts = FxHashMap::default();
    for member in population.members() {
        let weight = libm::pow(10.0, -(member.layer as f64));
        member.genome.classes().for_each(|class| *impacts.entry(class).or_default() += weight);
    }
    impacts
}
