//! Layouts of boards and sheets, and lower bounds on their price. One material at a time.

mod counts;
mod freedom;
mod guillotine;
mod meter;
mod packer;
mod problem;
mod simplex;

pub mod blocks;
pub mod lumber;
pub mod sheet;

pub use counts::{gather, pieces, total_price};
pub use freedom::{Forms, Freedom};
pub use packer::{Packer, PackerKind};
pub use problem::*;

/// The source of chance, which gives the same numbers on every machine.
type Random = rand_xoshiro::Xoshiro256PlusPlus;
