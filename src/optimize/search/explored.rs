//! What a method of search finds.

use super::pareto::front::ParetoFront;
use super::pareto::shortlist;
use super::{Options, Stats, Watcher, bound};
use crate::base::diagnostic::Diagnostic;
use crate::base::units::{Cost, Money};
use crate::design::{Assignment, MaterialId};
use crate::optimize::space::Space;

pub struct Explored {
    pub front: ParetoFront,
    /// The shortlist of the design as drawn.
    pub as_drawn: Vec<Cost>,
    pub careful_bound: Money,
    pub stats: Stats,
}

/// The error of a search that found no plan. What is proven of one design says nothing of those that
/// were not tried, so it claims no proof.
pub fn no_plan(space: &Space, short_of: Option<MaterialId>) -> Diagnostic {
    space.stock.shortage(short_of.unwrap_or_default(), false)
}

impl Explored {
    /// Nothing but the bound, for a search that takes one design at a time.
    pub fn start(
        space: &mut Space,
        options: &Options,
        watcher: &dyn Watcher,
    ) -> Result<Self, Diagnostic> {
        Ok(Self {
            front: ParetoFront::new(&options.objectives),
            as_drawn: Vec::new(),
            careful_bound: bound::of_all(space, bound::work(options), watcher)?.total,
            stats: Stats::default(),
        })
    }

    pub fn add_design(
        &mut self,
        space: &Space,
        choice: &Assignment,
        own: &ParetoFront,
        rate: Money,
    ) {
        if *choice == space.design.as_drawn() {
            self.as_drawn = shortlist::costs(own, rate);
        }
        self.front.offer_all(own.entries());
        self.stats.designs_explored += 1;
    }

    pub fn finish(self, space: &Space, short_of: Option<MaterialId>) -> Result<Self, Diagnostic> {
        debug_assert!(self.front.is_undominated());
        if self.front.is_empty() { Err(no_plan(space, short_of)) } else { Ok(self) }
    }
}
