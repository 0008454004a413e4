//! The work that a run has spent. Exploring and saving material each have a budget of their own.

use super::task::Task;
use crate::optimize::search::parameters::Parameters;

/// The mean work of a new design is a moving one, over about so many.
const DESIGNS_AVERAGED: u64 = 8;

#[derive(Default)]
pub struct Ledger {
    exploring: u64,
    packing: u64,
    work_a_design: u64,
}

impl Ledger {
    /// Opens both budgets anew. What a design costs is still known.
    pub fn start_afresh(&mut self) {
        self.exploring = 0;
        self.packing = 0;
    }

    pub fn charge(&mut self, task: &Task, work: u64) {
        match task {
            Task::Tighten { .. } | Task::Fit(_) => self.packing += work,
            // Saving money comes first, so this takes none of the work that is left for that.
            Task::Spare { .. } => {}
            Task::Deepen { .. } | Task::Enumerate { .. } | Task::Price { .. } => {
                self.exploring += work
            }
            Task::Arrange { .. } => {
                self.exploring += work;
                self.work_a_design =
                    (self.work_a_design * (DESIGNS_AVERAGED - 1) + work) / DESIGNS_AVERAGED;
            }
        }
    }

    pub fn spend_exploring(&mut self, work: u64) {
        self.exploring += work;
    }

    /// The work spent on all but saving material.
    pub fn exploring(&self) -> u64 {
        self.exploring
    }

    /// The work that is left for saving material.
    pub fn packing_left(&self, parameters: &Parameters) -> u64 {
        if parameters.until_halted {
            u64::MAX
        } else {
            parameters.packing_work.saturating_sub(self.packing)
        }
    }

    /// The mean work of giving a new design its first arrangements.
    pub fn work_a_design(&self) -> u64 {
        self.work_a_design
    }
}
