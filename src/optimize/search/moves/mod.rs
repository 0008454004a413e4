//! The ways to get new arrangements. Each is a function of a task's worker, and changes nothing else.

pub mod arrange;
pub mod enumerate;
pub mod fit;
pub mod thrift;
pub mod tighten;
pub mod walk;

mod exact_fill;
mod laying;
mod neighbours;
mod reckoner;
mod rows;
mod steering;
mod transfer;
mod trees;
