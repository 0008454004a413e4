//! What every stage is written in: exact units, convex geometry, and diagnostics.

pub mod diagnostic;
pub mod geometry;
pub mod units;
