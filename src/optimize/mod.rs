//! From a design to the Pareto front of its plans.
//!
//! [`space`] turns each choice of joints into a [`bag`] of parts, and [`judgement`] says what that
//! choice gives up. [`packing`] lays a bag out in stock, and [`schedule`] orders the cuts.
//! [`milling`] adds what follows for parts that are only roughed out of their stock. The
//! [`search`] drives them all, and keeps what it finds in the [`bop`] e-graph.

pub mod bag;
pub mod bop;
pub mod judgement;
pub mod milling;
pub mod packing;
pub mod schedule;
pub mod search;
pub mod space;
