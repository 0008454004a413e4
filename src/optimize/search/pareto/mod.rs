//! Pareto fronts: keeping one, measuring it, selecting towards it, and cutting it down to be read.

pub mod front;
pub mod hypervolume;
pub mod nsga;
pub mod shortlist;
