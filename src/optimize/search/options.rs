//! What the search is asked, and what it answers.

use crate::base::units::{Cost, Money, Objective};
use crate::design::Assignment;
use crate::optimize::space::Survey;
use crate::plan::Plan;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    #[default]
    Icee,
    /// Each design on its own, sharing nothing.
    Nested,
    /// Every design and every arrangement.
    Exhaustive,
}

#[derive(Clone, Debug)]
pub struct Options {
    pub method: Method,
    pub objectives: Vec<Objective>,
    /// From 0, many designs, to 1, many arrangements of each.
    pub alpha: f64,
    /// A multiple of the usual work.
    pub effort: f64,
    pub seed: u64,
    /// Whether to go on past the usual work until the watcher halts the search.
    pub until_halted: bool,
    /// The price of an hour. The plans to recommend at this rate are always kept.
    pub rate: Money,
    /// Off only to measure what contraction buys.
    pub contraction: bool,
    /// Off only to measure what reusing known arrangements buys.
    pub sharing: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::default(),
            objectives: Objective::DEFAULT.to_vec(),
            alpha: 0.75,
            effort: 1.0,
            seed: 0,
            until_halted: false,
            rate: Money::cents(4000),
            contraction: true,
            sharing: true,
        }
    }
}

/// The search's only link to the world outside, and to the clock.
pub trait Watcher: Sync {
    /// Whether to stop now and give the best so far.
    fn halted(&self) -> bool {
        false
    }

    /// Called as each phase begins.
    fn entering(&self, _phase: Phase) {}

    /// Called after each round, with the costs on the front so far.
    fn progress(&self, _round: u32, _front: &[Cost]) {}
}

/// Lets the search run to its end, unseen.
impl Watcher for () {}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Phase {
    Survey,
    Expansion,
    Extraction,
    Contraction,
    Writing,
}

/// A plan as the search priced it, not yet verified.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub choice: Assignment,
    pub plan: Plan,
    pub cost: Cost,
}

#[derive(Clone, Debug)]
pub struct Found {
    pub survey: Survey,
    /// Never empty, and in ascending order of cost.
    pub front: Vec<Candidate>,
    /// The front of the design as drawn. Empty if that cannot be made.
    pub as_drawn: Vec<Cost>,
    /// No plan of any design costs less in material.
    pub material_bound: Money,
    /// The same, of the plans that keep to good practice.
    pub careful_bound: Money,
    pub stats: Stats,
}

/// The run statistics that the paper reports.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stats {
    pub rounds: u32,
    pub designs_explored: u64,
    pub arrangements: u64,
    /// How many arrangements had their cuts put in order and priced.
    pub terms_scheduled: u64,
    /// The most nodes that the graph held.
    pub nodes_before_contraction: u64,
    /// The nodes left after the last contraction.
    pub nodes_after_contraction: u64,
}
