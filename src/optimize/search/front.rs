//! The best plans found so far, none of which another beats in every objective.

use std::cmp::Reverse;
use std::sync::Arc;

use crate::base::units::{Cost, Length, Objective};
use crate::design::Assignment;
use crate::optimize::bag::Fingerprint;
use crate::optimize::bop::Term;
use crate::optimize::schedule::Schedule;
use crate::optimize::space::Space;

/// One design of the space.
#[derive(Clone, Debug)]
pub struct Variant {
    pub choice: Assignment,
    pub bag: Fingerprint,
    /// Measured only if it is an objective.
    pub stability: Option<Length>,
    pub compromises: u32,
}

/// A design, an arrangement of its bag and a schedule for that: a plan, all but written.
#[derive(Clone, Debug)]
pub struct Entry {
    pub design: Arc<Variant>,
    pub term: Arc<Term>,
    pub schedule: Schedule,
    pub cost: Cost,
}

#[derive(Clone, Debug)]
pub struct Front {
    pub objectives: Vec<Objective>,
    pub entries: Vec<Entry>,
}

/// In how many decisions a design differs from the design as drawn.
pub fn changes(choice: &[u16]) -> usize {
    choice.iter().filter(|&&option| option != 0).count()
}

impl Variant {
    pub fn new(
        space: &Space,
        choice: Assignment,
        bag: Fingerprint,
        stability: Option<Length>,
    ) -> Self {
        Self { compromises: space.judge.count(&choice), choice, bag, stability }
    }

    /// Which of two designs with one bag to prefer; less is better.
    pub fn rank(&self) -> (Option<Length>, u32, usize) {
        (self.stability, self.compromises, changes(&self.choice))
    }

    /// What an arrangement of this design costs before any cut is counted.
    pub fn uncut(&self, space: &Space, term: &Term) -> Cost {
        Cost {
            material: term.price(),
            stability: self.stability,
            compromises: self.compromises,
            on_hand: term.on_hand(&space.on_hand),
            ..Cost::default()
        }
    }
}

impl Entry {
    pub fn new(space: &Space, design: &Arc<Variant>, term: &Arc<Term>, schedule: Schedule) -> Self {
        let Schedule { time, precision, .. } = schedule;
        let cost = Cost { time, precision, ..design.uncut(space, term) };
        Self { design: design.clone(), term: term.clone(), schedule, cost }
    }

    /// What settles a tie in the objectives; less is better.
    fn tie_break(&self, objectives: &[Objective]) -> impl Ord + use<> {
        let Cost { material, time, precision, compromises, on_hand, .. } = self.cost;
        let offcuts = Reverse(self.schedule.offcuts);
        let changes = changes(&self.design.choice);
        // Between plans that are as cheap and as quick, an offcut is no reason to leave the drawing.
        let is_redrawn = changes > 0 && objectives.contains(&Objective::Time);
        (material, on_hand, compromises, is_redrawn, offcuts, time, precision, changes)
    }
}

impl Front {
    pub fn new(objectives: &[Objective]) -> Self {
        Self { objectives: objectives.to_vec(), entries: Vec::new() }
    }

    pub fn costs(&self) -> impl Iterator<Item = Cost> + Clone {
        self.entries.iter().map(|entry| entry.cost)
    }

    /// Whether some entry is at least as good in every objective.
    pub fn covers(&self, cost: &Cost) -> bool {
        self.costs().any(|own| own.matches_or_beats(cost, &self.objectives))
    }

    /// Whether some entry is at least as good in every objective, and better in one.
    pub fn dominates(&self, cost: &Cost) -> bool {
        self.costs().any(|own| {
            own.matches_or_beats(cost, &self.objectives)
                && !cost.matches_or_beats(&own, &self.objectives)
        })
    }

    /// Takes the entry if it belongs on the front.
    pub fn offer(&mut self, new: &Entry) {
        let covers = |a: &Entry, b: &Entry| a.cost.matches_or_beats(&b.cost, &self.objectives);
        let keeps_out = |old: &Entry| {
            covers(old, new)
                && (!covers(new, old)
                    || old.tie_break(&self.objectives) <= new.tie_break(&self.objectives))
        };
        if !self.entries.iter().any(keeps_out) {
            self.entries.retain(|old| !covers(new, old));
            self.entries.push(new.clone());
        }
    }

    /// The fewest compromises of any entry, if they are an objective.
    pub fn fewest_compromises(&self) -> Option<u32> {
        let is_weighed = self.objectives.contains(&Objective::Compromises);
        self.costs().map(|cost| cost.compromises).min().filter(|_| is_weighed)
    }

    /// Whether some entry would beat `cost` if compromises did not count.
    pub fn dominates_regardless(&self, cost: &Cost) -> bool {
        self.costs().any(|own| {
            let own = Cost { compromises: cost.compromises, ..own };
            own.matches_or_beats(cost, &self.objectives)
                && !cost.matches_or_beats(&own, &self.objectives)
        })
    }

    pub fn cheapest(&self) -> Option<&Entry> {
        self.entries.iter().min_by_key(|entry| entry.cost)
    }
}
