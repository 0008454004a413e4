//! A Pareto front that a person can read: a dozen plans that really differ.

use itertools::Itertools;

use super::front::ParetoFront;
use super::hypervolume::Reference;
use crate::base::units::{Cost, Money, Objective};
use crate::optimize::judgement::Adviser;
use crate::optimize::search::entry::Entry;

const MOST_PLANS: usize = 12;
/// A plan that adds less than this share of the volume is too like the others to list.
const LEAST_GAIN: f64 = 2e-4;
/// Volumes are measured from so many times the worst costs.
const MARGIN: f64 = 1.1;

/// In ascending order of cost: the best in each objective, what the advice at `rate` rests on, the
/// cheapest of the least compromised, a match for each of `rivals`, and then the plans that add the
/// most.
pub fn of(front: &ParetoFront, rate: Money, rivals: &[Cost]) -> Vec<Entry> {
    if front.is_empty() {
        return Vec::new();
    }

    let entries = front.entries().iter().sorted_by_key(|entry| entry.cost).collect_vec();
    let costs = entries.iter().map(|entry| entry.cost).collect_vec();
    let mut list = Shortlist::of_essentials(front, costs, rate);
    for rival in rivals {
        list.match_rival(rival, front.objectives());
    }
    list.fill();

    list.kept.into_iter().sorted().map(|index| entries[index].clone()).collect()
}

/// The costs on the shortlist of a front that has no rivals.
pub fn costs(front: &ParetoFront, rate: Money) -> Vec<Cost> {
    of(front, rate, &[]).iter().map(|entry| entry.cost).collect()
}

struct Shortlist {
    costs: Vec<Cost>,
    /// Indices of `costs`.
    kept: Vec<usize>,
    reference: Reference,
}

/// A plan, and the volume that the list would have with it.
struct Addition {
    index: usize,
    volume: f64,
}

impl Shortlist {
    fn of_essentials(front: &ParetoFront, costs: Vec<Cost>, rate: Money) -> Self {
        let fewest = front.fewest_compromises();
        let mut kept = Adviser::new(costs.clone(), front.objectives(), rate).essential();
        kept.extend(costs.iter().position(|cost| Some(cost.compromises) == fewest));
        kept.sort_unstable();
        kept.dedup();

        let reference = Reference::beyond(front.costs(), front.objectives(), MARGIN);
        Self { costs, kept, reference }
    }

    fn match_rival(&mut self, rival: &Cost, objectives: &[Objective]) {
        let matches = |&index: &usize| self.costs[index].matches_or_beats(rival, objectives);
        if !self.kept.iter().any(matches)
            && let Some(best) = self.best_addition(matches)
        {
            self.kept.push(best.index);
        }
    }

    fn fill(&mut self) {
        while self.kept.len() < MOST_PLANS
            && let Some(best) = self.best_addition(|index| !self.kept.contains(index))
            && best.volume > self.volume_with(None) * (1.0 + LEAST_GAIN)
        {
            self.kept.push(best.index);
        }
    }

    fn best_addition(&self, is_eligible: impl Fn(&usize) -> bool) -> Option<Addition> {
        (0..self.costs.len())
            .filter(is_eligible)
            .map(|index| Addition { index, volume: self.volume_with(Some(index)) })
            .min_by(|a, b| b.volume.total_cmp(&a.volume))
    }

    fn volume_with(&self, extra: Option<usize>) -> f64 {
        self.reference.volume(self.kept.iter().copied().chain(extra).map(|index| self.costs[index]))
    }
}
