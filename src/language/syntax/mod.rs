//! Tokens and trees of the design language.
//!
//! [`lex`] finds every token, comments included. [`parse`] then decides which line breaks separate
//! items, balances the brackets, and builds a tree in which each mistake leaves a placeholder.

pub mod codes;
mod layout;
pub mod literal;
mod mistake;
mod parse;
mod ratio;
mod token;
pub mod tree;

pub(crate) use mistake::decimal_comma;
pub use parse::{Parsed, parse, parse_expression};
pub use ratio::Ratio;
pub use token::{KEYWORDS, Token, is_name, lex, word_length};

/// How deep brackets, operator chains and assemblies may nest.
pub const MAX_DEPTH: usize = 256;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::unwrap_used)]
    grammar,
    "/carp.rs"
);
