//! Parts that are milled or glued up.
//!
//! What is packed for such a part are its *billets*: blocks that are roughed out over size. A
//! [`Method`] joints, planes and glues them into one true block, which the scheduler then saws like
//! any board. All of that is one *job*. It hangs on the part and not on the layout, so the [`Mill`]
//! prices it once for a whole bag.

mod allowances;
mod finishing;
mod hindrance;
mod machines;
mod method;
mod mill;
mod planner;
mod slivers;
mod strips;
mod worklist;

pub use allowances::Allowances;
pub use hindrance::Hindrance;
pub use method::Method;
pub use mill::{Gang, JobId, Mill};
pub use planner::Planner;
pub use strips::OpenStrips;
pub use worklist::Worklist;
