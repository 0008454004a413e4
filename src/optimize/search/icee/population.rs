//! The plans that extraction breeds from.

use std::sync::Arc;

use itertools::Itertools;
use rand::RngExt;

use crate::optimize::bop::{Genome, Term};
use crate::optimize::search::Random;
use crate::optimize::search::entry::Entry;
use crate::optimize::search::pareto::hypervolume::Reference;
use crate::optimize::search::pareto::nsga::{self, Ranked};

#[derive(Clone)]
pub struct Member {
    pub plan: Entry,
    pub genome: Arc<Genome>,
    /// Its Pareto layer: 0 if no other member beats it.
    pub layer: usize,
}

#[derive(Default)]
pub struct Population {
    /// In order of layer.
    members: Vec<Member>,
    /// What has been added to the graph since the last selection.
    newcomers: Vec<Member>,
}

impl Population {
    pub fn members(&self) -> &[Member] {
        &self.members
    }

    /// Enters a plan for the next selection. The plans of one term come together, and share the
    /// genome that `encode` gives the first.
    pub fn enter(&mut self, plan: Entry, encode: impl FnOnce(&Term) -> Genome) {
        let genome = match self.newcomers.last() {
            Some(last) if Arc::ptr_eq(&last.plan.term, &plan.term) => last.genome.clone(),
            _ => Arc::new(encode(&plan.term)),
        };
        self.newcomers.push(Member { plan, genome, layer: 0 });
    }

    /// Keeps `size` of the members and the newcomers, by NSGA-III.
    pub fn select(&mut self, size: usize, reference: &Reference) {
        if self.newcomers.is_empty() {
            return;
        }

        // Newcomers go first, so that among equals the population drifts.
        let mut all = std::mem::take(&mut self.newcomers);
        all.append(&mut self.members);

        let points = all.iter().map(|member| reference.point(&member.plan.cost)).collect_vec();
        let survivors = nsga::select(&points, size, &nsga::directions(reference.axes(), size / 2));
        let member = |Ranked { index, layer }| Member { layer, ..all[index].clone() };
        self.members = survivors.into_iter().map(member).collect();
    }

    /// The better of two members at random. There must be some.
    pub fn tournament(&self, random: &mut Random) -> &Genome {
        let [one, other] = [(); 2].map(|()| random.random_range(0..self.members.len()));
        &self.members[one.min(other)].genome
    }
}
