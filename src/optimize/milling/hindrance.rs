//! Why a part cannot be milled or glued up.

use crate::base::geometry::Size;
use crate::base::units::Length;
use crate::design::{ToolId, ToolKind};
use crate::optimize::schedule::Refusal;

#[derive(Clone, Debug)]
pub enum Hindrance {
    NoMachine(ToolKind),
    /// A pass needs more, or leaves less, than a machine's `field` allows.
    Beyond {
        tool: ToolId,
        field: &'static str,
        needed: Length,
        limit: Length,
    },
    /// No board is as long as its billet.
    TooLong {
        length: Length,
    },
    /// For one billet, and it may not be glued up.
    TooWide {
        widest: Length,
    },
    /// For one billet, whether its layers lie flat or on edge.
    TooWideAndThick {
        widest: Length,
    },
    TooFewStrips {
        fewest: i64,
    },
    TooManyLayers,
    /// No board has clear wood for a billet of this size.
    NoRoom(Size),
    /// The saws cannot rough it out, or cannot finish it.
    Refused(Refusal),
}
