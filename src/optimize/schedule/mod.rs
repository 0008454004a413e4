//! From layouts to steps: which tool makes each cut, in what order, and at what cost.
//!
//! A layout is taken apart into an [`Order`] under a [`Policy`]. The orders of a whole arrangement
//! are then merged into one sequence that shares set-ups and stacks equal cuts.

mod agenda;
mod cost_estimate;
mod features;
mod lapse;
mod limits;
mod loaded;
mod margins;
mod matching;
mod memo;
mod order;
mod pattern;
mod policy;
mod sawyer;
mod scheduler;
mod seams;
mod sequence;
mod setups;
mod shop;
mod stance;
mod take_apart;
mod trial;
mod way;
mod way_finder;
mod workings;
mod write;

pub use cost_estimate::{Charge, CutCostEstimate};
pub use limits::{Limit, Refusal};
pub use margins::Overrun;
pub use memo::Memo;
pub use order::Order;
pub use pattern::Pattern;
pub use policy::{Policies, Policy, Preference, Style};
pub use scheduler::Scheduler;
pub use shop::{Shop, SquareCut};
pub use trial::Schedule;
pub use way::{Gauge, Way};
pub use write::{Names, OnBench, steps_on_bench, time_on_bench};
