//! Sides, turns, convex solids and the shapes of parts. Floating-point coordinates are nanometres.

mod marking;
mod shape;
mod side;
mod solid;
mod turn;
mod waste;
mod working;

pub use marking::{Extent, Marking};
pub use shape::{Channel, ChannelKind, Feature, Hole, Shape, Slope};
pub use side::{Axis, Side};
pub use solid::{Plane, Point, Solid, bounds, cross, dot, step};
pub use turn::Turn;
pub use waste::{Bore, Hollow, PocketHole};
pub use working::{Form, Working, third_axis};

/// Three lengths, along x, y and z.
pub type Size = [crate::base::units::Length; 3];
