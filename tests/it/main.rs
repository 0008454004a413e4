//! Every integration test, in one binary so that it links once.

#![allow(clippy::unwrap_used)]
#![allow(clippy::disallowed_macros, clippy::disallowed_methods, clippy::disallowed_types)]

mod claims;
mod cli;
mod docs;
mod editor;
mod examples;
mod fittings;
mod frozen;
mod hardwood;
mod import;
mod judgement;
mod language;
mod limits;
mod lumber;
mod model_files;
mod output;
mod placement;
mod practice;
mod random;
mod recognition;
mod search;
mod sheet;
mod shop;
mod stability;
mod stages;
mod verify;
mod workings;
