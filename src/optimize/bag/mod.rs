//! Bags of parts: blanks with their names taken off, and counted.

mod catalogue;
mod counts;
mod identity;
mod run;

pub use catalogue::{Catalogue, Kind};
pub use counts::{Fingerprint, difference, fingerprint, mix};
pub use run::Member;

pub use super::packing::{gather, pieces};
