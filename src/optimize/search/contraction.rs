//! Contraction: the classes that good plans do not use are removed.

use rustc_hash::{FxHashMap, FxHashSet};

use super::icee::Icee;
use super::parameters::{IMPACT_WEIGHT, PRUNING_RATE};
use crate::optimize::bag::Fingerprint;
use crate::optimize::bop::ClassFacts;
use crate::optimize::space::Space;

impl Icee<'_> {
    pub fn contract(&mut self, space: &Space) {
        let young = std::mem::take(&mut self.young);
        self.forget_hopeless_roots(space);
        let nodes = self.graph.nodes() as u64;
        self.stats.nodes_before_contraction = self.stats.nodes_before_contraction.max(nodes);

        // A contraction copies the graph, so it waits until there is a good deal to remove.
        if self.options.contraction && nodes * 2 > self.stats.nodes_after_contraction * 3 {
            self.prune(&young);
        } else if self.options.contraction {
            return;
        }

        self.stats.nodes_after_contraction = self.graph.nodes() as u64;
    }

    fn prune(&mut self, young: &FxHashSet<Fingerprint>) {
        let mut in_front = FxHashSet::default();
        for entry in &self.front.entries {
            in_front.extend(self.graph.add(&entry.term).classes());
        }

        self.graph.rebuild();
        // Each use adds 10^(M - layer). Dividing through by 10^M keeps that from overflowing.
        let mut impact: FxHashMap<Fingerprint, f64> = FxHashMap::default();
        for member in &self.population {
            let weight = libm::pow(10.0, -(member.layer as f64));
            member.genome.classes().for_each(|class| *impact.entry(class).or_default() += weight);
        }

        self.graph.contract(|class: &ClassFacts, nodes| {
            let impact = impact.get(&class.bag).map_or(0.0, |impact| impact.min(1.0));
            let explored = (nodes as f64 / class.orientations as f64).min(1.0);
            let score = IMPACT_WEIGHT * impact + (1.0 - IMPACT_WEIGHT) * (1.0 - explored);
            score >= PRUNING_RATE || young.contains(&class.bag) || in_front.contains(&class.bag)
        });
    }

    /// Lets go of the plans of roots that are neither in the population nor worth packing harder.
    fn forget_hopeless_roots(&mut self, space: &Space) {
        let alive: FxHashSet<_> = self.population.iter().map(|member| member.genome.root).collect();
        for index in 0..self.roots.len() {
            let Some(entry) = &self.roots[index].cheapest else { continue };
            if !alive.contains(&entry.design.bag)
                && self.hope(entry, &self.slack(space, entry)).is_none()
            {
                self.roots[index].cheapest = None;
            }
        }
    }
}
