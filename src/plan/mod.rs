//! The cutting language: print, parse, replay and price. Nothing here knows of the search.

mod program;

pub use program::*;
