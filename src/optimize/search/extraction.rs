//! Extraction: NSGA-III over the terms of the graph.

use std::sync::Arc;

use rand::RngExt;
use rustc_hash::FxHashSet;

use super::front::Entry;
use super::icee::Icee;
use super::nsga;
use super::parameters::{CROSSOVER, GENERATIONS, MUTATION};
use super::tasks::Task;
use super::worker::offer_key;
use crate::optimize::bop::Genome;
use crate::optimize::space::Space;

/// The share of a round's work that extraction may take, as a divisor.
const SHARE: u64 = 4;

#[derive(Clone)]
pub struct Member {
    pub entry: Entry,
    pub genome: Arc<Genome>,
    /// 0 if no other member beats it.
    pub layer: usize,
}

impl Icee<'_> {
    /// Evolves the population, which lives on from round to round, over the graph as it now is.
    pub fn extract(&mut self, space: &Space, may_evolve: bool) {
        self.select();
        let limit = self.work + self.parameters.round_work / SHARE;
        let mut stale = 0;
        for generation in 0..GENERATIONS[1] {
            if !may_evolve || self.work >= limit || stale >= GENERATIONS[0] || self.watcher.halted()
            {
                break;
            }

            let offspring = self.offspring(generation == 0);
            // So few new terms mean that the graph holds little that has not been priced.
            let is_spent = offspring.len() < self.population.len().div_ceil(4);
            let before: Vec<_> = self.front.costs().collect();
            self.run(space, offspring);
            self.select();
            stale = if self.front.costs().eq(before) { stale + 1 } else { 0 };
            if is_spent {
                break;
            }
        }
    }

    fn select(&mut self) {
        let Some(reference) = self.reference.as_ref().filter(|_| !self.newcomers.is_empty()) else {
            return;
        };

        // Newcomers go first, so that among equals the population drifts.
        let mut all = std::mem::take(&mut self.newcomers);
        all.append(&mut self.population);
        let points: Vec<_> = all.iter().map(|member| reference.point(&member.entry.cost)).collect();
        let size = self.parameters.population;
        let chosen =
            nsga::select(&points, size, &nsga::directions(self.front.objectives.len(), size / 2));
        self.population = chosen
            .into_iter()
            .map(|(index, layer)| Member { layer, ..all[index].clone() })
            .collect();
    }

    /// The children that are new terms, after each root's cheapest term if `seeded`.
    fn offspring(&mut self, seeded: bool) -> Vec<Task> {
        let graph = &self.graph;
        let population = &self.population;
        let random = &mut self.random;
        let mut roots = FxHashSet::default();
        let distinct = population
            .iter()
            .map(|member| member.genome.root)
            .filter(|&root| seeded && roots.insert(root));

        let mut genomes: Vec<Genome> =
            distinct.filter_map(|root| Genome::cheapest(graph, root)).collect();
        let affordable = self.parameters.round_work / SHARE * 8 / self.work_a_design.max(1);
        for _ in 0..population.len().min(affordable as usize) {
            // The population is in order of layer, so the lesser index wins the tournament.
            let mut parent = || {
                &population[random
                    .random_range(0..population.len())
                    .min(random.random_range(0..population.len()))]
                .genome
            };

            let mother = parent();
            let father = parent();
            let crossed = random
                .random_bool(CROSSOVER)
                .then(|| mother.crossed(father, mother.root, graph, random))
                .flatten();
            let mutated = random
                .random_bool(MUTATION)
                .then(|| crossed.as_ref().unwrap_or(mother).mutated(graph, random))
                .flatten();
            genomes.extend(mutated.or(crossed));
        }

        let mut keys = FxHashSet::default();
        let mut tasks = Vec::new();
        for genome in genomes {
            let (Some(term), Some(root)) = (genome.term(graph), self.roots.get(&genome.root))
            else {
                continue;
            };
            self.work += 2 + term.atoms().len() as u64;
            let key = offer_key(&term, &root.design);
            if !self.offered.contains(&key) && keys.insert(key) {
                tasks.push(Task::Price { design: root.design.clone(), term });
            }
        }
        tasks
    }
}
