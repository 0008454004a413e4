//! What every stage is written in: exact units, convex geometry, sorting and diagnostics.

pub mod diagnostic;
pub mod geometry;
pub mod sort;
pub mod units;
