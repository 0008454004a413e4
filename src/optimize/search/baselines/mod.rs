//! The two searches that ICEE is measured against.

pub mod exhaustive;
pub mod nested;
