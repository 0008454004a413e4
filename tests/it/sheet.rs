//! The sheet packer, held to an independent check of every layout and to brute force.

mod check;
mod examples;
mod jobs;
mod nesting;
mod properties;
