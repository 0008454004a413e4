//! The joints that are found between placed parts, and the holes of their fixings.

mod designs;
pub mod fixing;
pub mod found;
pub mod hands;
pub mod joinery;
mod wishes;
mod wording;
