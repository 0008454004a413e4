//! Bags of parts: blanks with their names taken off, and counted.

mod catalogue;
mod counts;
mod identity;
mod run;

pub use catalogue::{Catalogue, Kind};
pub use counts::{Fingerprint, difference, fingerprint, gather, mix, pieces};
pub use run::Member;
