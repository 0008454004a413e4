//! The design language: from the text of a `.carp` file to a [`crate::design::Design`].
//!
//! [`syntax`] reads the text into a tree, and [`elaborate`] runs that tree. [`mod@format`] lays the
//! text out again.

pub mod elaborate;
pub mod format;
pub mod syntax;
