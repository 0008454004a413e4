//! Layouts of boards and sheets, and lower bounds on their price. One material at a time.

mod freedom;
mod problem;
mod simplex;

pub mod lumber;

pub mod sheet;

pub use freedom::{Forms, Freedom};
pub use problem::*;
