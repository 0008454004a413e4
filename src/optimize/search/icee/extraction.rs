//! Extraction: each generation of NSGA-III over the terms of the graph.

use itertools::Itertools;
use rand::RngExt;
use rustc_hash::FxHashSet;

use super::archive::Archive;
use super::ledger::Ledger;
use super::population::Population;
use super::task::Task;
use crate::optimize::bop::{Genome, Graph};
use crate::optimize::search::Random;
use crate::optimize::search::parameters::{CROSSOVER, MUTATION, Parameters};
use crate::optimize::search::worker::pricing::OfferKey;

/// The share of a round's work that extraction may take, as a divisor.
const SHARE: u64 = 4;
/// How many children can be priced for the work of one new design.
const CHILDREN_A_DESIGN: u64 = 8;
/// The work of reading a term out of the graph, beside a step for each atom.
const READING_WORK: u64 = 2;
/// With fewer new terms than one to so many members, little in the graph is left to price.
const MEMBERS_A_NEW_TERM: usize = 4;

pub fn work_a_round(parameters: &Parameters) -> u64 {
    parameters.round_work / SHARE
}

/// Whether a generation with so few new terms should be the last.
pub fn is_spent(archive: &Archive, new_terms: usize) -> bool {
    new_terms < archive.population().members().len().div_ceil(MEMBERS_A_NEW_TERM)
}

/// Tasks that price the children which are new terms. The first generation of a round also has each
/// root's cheapest term.
pub fn offspring(
    archive: &Archive,
    parameters: &Parameters,
    ledger: &mut Ledger,
    random: &mut Random,
    is_first: bool,
) -> Vec<Task> {
    let graph = archive.graph();
    let members = archive.population().members();

    let mut genomes = Vec::new();
    if is_first {
        let roots = members.iter().map(|member| member.genome.root()).unique();
        genomes.extend(roots.filter_map(|root| Genome::cheapest(graph, root)));
    }

    let affordable = work_a_round(parameters) * CHILDREN_A_DESIGN / ledger.work_a_design().max(1);
    for _ in 0..members.len().min(affordable as usize) {
        genomes.extend(child(archive.population(), graph, random));
    }

    let mut keys = FxHashSet::default();
    let task = |genome: Genome| {
        let term = genome.term(graph)?;
        let design = archive.roots().design(genome.root())?;
        ledger.spend_exploring(READING_WORK + term.atoms().len() as u64);

        let key = OfferKey::new(&term, design);
        let is_new = !archive.has_offered(key) && keys.insert(key);
        is_new.then(|| Task::Price { design: design.clone(), term })
    };
    genomes.into_iter().filter_map(task).collect()
}

fn child(population: &Population, graph: &Graph, random: &mut Random) -> Option<Genome> {
    let mother = population.tournament(random);
    let father = population.tournament(random);

    let crossed =
        random.random_bool(CROSSOVER).then(|| mother.crossed(father, graph, random)).flatten();
    let mutated = random
        .random_bool(MUTATION)
        .then(|| crossed.as_ref().unwrap_or(mother).mutated(graph, random))
        .flatten();
    mutated.or(crossed)
}
