//! Sides, turns, convex solids and the shapes of parts. Floating-point coordinates are nanometres.

mod shape;
mod side;
mod solid;
mod turn;

pub use shape::{Channel, ChannelKind, Feature, Hole, Shape, Slope};
pub use side::{Axis, Side};
pub use solid::{Plane, Point, Solid, cross, dot, step};
pub use turn::Turn;

/// Three lengths, along x, y and z.
pub type Size = [crate::base::units::Length; 3];
