//! A carpentry compiler: from a furniture design to verified cutting plans.
//!
//! [`Compiler`] is the way in. The library does no input or output.

mod facade;

pub use facade::{Compiler, Cost, Error, Front, Plan};

// The stages are open to the binary, the tests and the fuzzers. They are not a stable interface.
#[doc(hidden)]
pub mod bag;
#[doc(hidden)]
pub mod bop;
#[doc(hidden)]
pub mod compile;
#[doc(hidden)]
pub mod design;
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod elaborate;
#[doc(hidden)]
pub mod format;
#[doc(hidden)]
pub mod geometry;
#[doc(hidden)]
pub mod import;
#[doc(hidden)]
pub mod judgement;
#[doc(hidden)]
pub mod output;
#[doc(hidden)]
pub mod packing;
#[doc(hidden)]
pub mod placement;
#[doc(hidden)]
pub mod plan;
#[doc(hidden)]
pub mod report;
#[doc(hidden)]
pub mod schedule;
#[doc(hidden)]
pub mod search;
#[doc(hidden)]
pub mod space;
#[doc(hidden)]
pub mod stability;
#[doc(hidden)]
pub mod syntax;
#[doc(hidden)]
pub mod units;
