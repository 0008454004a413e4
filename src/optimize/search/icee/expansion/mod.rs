//! Expansion: which designs and arrangements to try next. Each module gives tasks, and runs none.

pub mod arranging;
pub mod deepening;
pub mod finishing;
pub mod saving;
