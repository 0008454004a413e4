//! Tokens and trees of the design language.
