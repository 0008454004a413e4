//! Bags of parts: blanks with their names taken off, and counted.

mod catalogue;
mod counts;
mod identity;

pub use catalogue::{Catalogue, Kind, Member};
pub use counts::{Fingerprint, difference, fingerprint, gather, mix, pieces};
