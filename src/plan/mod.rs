//! The cutting language: print, parse, replay and price. Nothing here knows of the search.

mod advice;
mod body;
mod clause;
pub mod codes;
mod line;
mod milling;
mod parse;
mod print;
mod program;
mod replay;
mod token;
pub mod tooling;
mod verify;

pub use advice::Saw;
pub use body::{Body, Polygon};
pub use clause::{VERBS, verb};
pub use milling::{Layup, MillWork, Milling, Surfacing};
pub use parse::{Lines, parse};
pub use print::{Notes, has_fence, print, print_with_notes, stock_size};
pub use program::*;
pub use replay::{
    Billet, Bought, Kerf, Made, Mouth, Offcut, PartIndex, Recess, Replay, Work, Worked,
};
pub use token::{KEYWORDS, Token, lex};
pub use verify::{Fault, Place, practice, verify};

/// The version of the cutting language and of the JSON.
pub const FORMAT: u32 = 1;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::unwrap_used, unused_imports)]
    grammar,
    "/cut.rs"
);
