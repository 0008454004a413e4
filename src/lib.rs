//! A carpentry compiler: from a furniture design to verified cutting plans.
//!
//! [`Compiler`] is the way in. The library does no input or output, and reads no clock.
//!
//! # The pipeline
//!
//! Data flows one way, and each stage uses only those before it.
//!
//! 1. [`language`] lexes and parses a `.carp` file, and resolves its names, types and units.
//! 2. That gives a [`design`]: parts, stock, tools, and the joints and sizes that are left open.
//! 3. [`optimize`] searches joints, stock, layouts and the order of cuts together.
//! 4. Each answer is a [`plan`] in the cutting language, which the verifier replays on solids.
//!    [`compile`] runs the search, and keeps only the plans that pass.
//! 5. [`output`] words and draws them, from the verifier's replay alone.
//!
//! [`import`] writes a design from a 3D model or a cut list, and [`base`] has the units, geometry
//! and diagnostics that all of them share.
//!
//! The stages are open to the binary, the tests and the fuzzers, and are not a stable interface.
//! `docs/architecture.md` has the map of their modules.

// In the order in which they may use each other.
#[doc(hidden)]
pub mod base;

#[doc(hidden)]
pub mod design;

#[doc(hidden)]
pub mod language;

#[doc(hidden)]
pub mod plan;

#[doc(hidden)]
pub mod optimize;

#[doc(hidden)]
pub mod compile;

#[doc(hidden)]
pub mod output;

#[doc(hidden)]
pub mod import;

mod facade;

pub use facade::{Compiler, Cost, Error, Front, Plan};
