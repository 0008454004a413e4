//! The best plans found so far, none of which another beats in every objective.

use std::cmp::Reverse;

use itertools::Itertools;

use crate::base::units::{Cost, Objective};
use crate::optimize::search::entry::{self, Entry};

/// How much better a plan's cuts are expected to get with more work, in hundredths.
const ROOM_TO_IMPROVE: i64 = 6;

#[derive(Clone, Debug)]
pub struct ParetoFront {
    objectives: Vec<Objective>,
    entries: Vec<Entry>,
}

/// `cost` with time and precision as they might be after more work.
pub fn hoped_for(cost: Cost) -> Cost {
    Cost {
        time: cost.time / 100 * (100 - ROOM_TO_IMPROVE),
        precision: cost.precision / 100 * (100 - ROOM_TO_IMPROVE),
        ..cost
    }
}

impl ParetoFront {
    pub fn new(objectives: &[Objective]) -> Self {
        Self { objectives: objectives.to_vec(), entries: Vec::new() }
    }

    pub fn objectives(&self) -> &[Objective] {
        &self.objectives
    }

    /// Goes on under more objectives. No entry can lose its place by that.
    pub fn widen(&mut self, objectives: &[Objective]) {
        debug_assert!(self.objectives.iter().all(|own| objectives.contains(own)));
        self.objectives = objectives.to_vec();
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    pub fn into_entries(self) -> Vec<Entry> {
        self.entries
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn costs(&self) -> impl Iterator<Item = Cost> + Clone {
        self.entries.iter().map(|entry| entry.cost)
    }

    pub fn cheapest(&self) -> Option<&Entry> {
        self.entries.iter().min_by_key(|entry| entry.cost)
    }

    /// The fewest compromises of any entry, if they are an objective.
    pub fn fewest_compromises(&self) -> Option<u32> {
        let is_weighed = self.objectives.contains(&Objective::Compromises);
        self.costs().map(|cost| cost.compromises).min().filter(|_| is_weighed)
    }

    /// Whether some entry is at least as good in every objective.
    pub fn covers(&self, cost: &Cost) -> bool {
        self.costs().any(|own| own.matches_or_beats(cost, &self.objectives))
    }

    /// Whether some entry is at least as good in every objective, and better in one.
    pub fn dominates(&self, cost: &Cost) -> bool {
        self.costs().any(|own| self.beats(&own, cost))
    }

    /// Whether some entry would dominate `cost` if compromises did not count.
    pub fn dominates_regardless(&self, cost: &Cost) -> bool {
        self.costs().any(|own| self.beats(&Cost { compromises: cost.compromises, ..own }, cost))
    }

    fn beats(&self, a: &Cost, b: &Cost) -> bool {
        a.matches_or_beats(b, &self.objectives) && !b.matches_or_beats(a, &self.objectives)
    }

    /// Takes the entry if it belongs on the front.
    pub fn offer(&mut self, new: &Entry) {
        let objectives = &self.objectives;
        let covers = |a: &Entry, b: &Entry| a.cost.matches_or_beats(&b.cost, objectives);
        let wins_tie = |old: &Entry| tie_break(old, objectives) <= tie_break(new, objectives);
        let keeps_out = |old: &Entry| covers(old, new) && (!covers(new, old) || wins_tie(old));

        if !self.entries.iter().any(keeps_out) {
            self.entries.retain(|old| !covers(new, old));
            self.entries.push(new.clone());
        }
    }

    pub fn offer_all(&mut self, entries: &[Entry]) {
        entries.iter().for_each(|entry| self.offer(entry));
    }

    /// Whether no entry covers another, by comparing every pair.
    pub fn is_undominated(&self) -> bool {
        self.entries.iter().tuple_combinations().all(|(a, b)| {
            !a.cost.matches_or_beats(&b.cost, &self.objectives)
                && !b.cost.matches_or_beats(&a.cost, &self.objectives)
        })
    }
}

/// What settles a tie in the objectives; less is better.
fn tie_break(plan: &Entry, objectives: &[Objective]) -> impl Ord + use<> {
    let Cost { material, time, precision, compromises, on_hand, .. } = plan.cost;
    let offcuts = Reverse(plan.schedule.offcuts);
    let changes = entry::changes(&plan.design.choice);

    // Between plans that are as cheap and as quick, an offcut is no reason to leave the drawing.
    let is_redrawn = changes > 0 && objectives.contains(&Objective::Time);
    (material, on_hand, compromises, is_redrawn, offcuts, time, precision, changes)
}
