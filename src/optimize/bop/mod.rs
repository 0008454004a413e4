//! The bag-of-parts e-graph: many arrangements of many designs, sharing what they have in common.
//!
//! An atomic node is one packed piece of stock and how many times it is cut. A union node joins two
//! classes. Two classes are equal when their bags are.

mod genome;
mod graph;
mod term;

pub use genome::Genome;
pub use graph::{ClassFacts, Graph};
pub use term::{Atom, Term};
