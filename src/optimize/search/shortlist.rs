//! A front that a person can read: a dozen plans that really differ.

use super::front::{Entry, Front};
use super::hypervolume::Reference;
use crate::base::units::{Cost, Money};
use crate::optimize::judgement::Adviser;

const MOST_PLANS: usize = 12;
/// A plan that adds less than this share of the volume is too like the others to list.
const LEAST_GAIN: f64 = 2e-4;

impl Front {
    /// In ascending order of cost: the best in each objective, what the advice at `rate` rests
    /// on, the cheapest of the least compromised, a match for each of `rivals`, and then the plans
    /// that add the most.
    pub fn shortlist(&self, rate: Money, rivals: &[Cost]) -> Vec<Entry> {
        let mut entries: Vec<&Entry> = self.entries.iter().collect();
        entries.sort_by_key(|entry| entry.cost);
        let cost = |index: usize| entries[index].cost;
        let all = 0..entries.len();
        if entries.is_empty() {
            return Vec::new();
        }

        let mut kept =
            Adviser::new(all.clone().map(cost).collect(), &self.objectives, rate).essential();
        kept.extend(
            all.clone().find(|&it| Some(cost(it).compromises) == self.fewest_compromises()),
        );
        kept.sort_unstable();
        kept.dedup();
        let reference = Reference::beyond(self.costs(), &self.objectives, 1.1);

        let best_of = |kept: &[usize], candidates: &mut dyn Iterator<Item = usize>| {
            let with = |index: usize| {
                (reference.volume(kept.iter().copied().chain([index]).map(cost)), index)
            };
            candidates.map(with).min_by(|a, b| b.0.total_cmp(&a.0))
        };

        for rival in rivals {
            let matches = |&index: &usize| cost(index).matches_or_beats(rival, &self.objectives);
            if !kept.iter().any(matches) {
                kept.extend(best_of(&kept, &mut all.clone().filter(matches)).map(|best| best.1));
            }
        }

        while kept.len() < MOST_PLANS {
            let so_far = reference.volume(kept.iter().copied().map(cost));
            match best_of(&kept, &mut all.clone().filter(|index| !kept.contains(index))) {
                Some((volume, index)) if volume > so_far * (1.0 + LEAST_GAIN) => kept.push(index),
                _ => break,
            }
        }

        kept.sort_unstable();
        kept.into_iter().map(|index| entries[index].clone()).collect()
    }
}
