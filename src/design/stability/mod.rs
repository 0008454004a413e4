//! Deflection under load, by frame analysis.
//!
//! A slender blank is a beam and a wide one a grid of beams. Blanks that touch are joined by
//! springs as stiff as their joint. Everything is linear and elastic, and weighs nothing. The
//! figure ranks designs; it certifies nothing.
//!
//! Inside this module lengths are millimetres and forces newtons.

mod beam;
mod contact;
mod grid;
mod model;
mod solver;

pub use model::deflection;

use crate::base::geometry::{Point, Shape, Side};
use crate::design::placement::Frame;

/// One blank, in its place.
#[derive(Clone, Debug)]
pub struct Body {
    pub shape: Shape,
    pub frame: Frame,
    /// Young's modulus along its length and across its width, in gigapascals.
    pub modulus: [f64; 2],
}

/// Some bodies, or one side of each.
#[derive(Clone, Debug)]
pub struct Place {
    pub bodies: Vec<usize>,
    pub side: Option<Side>,
}

/// A force in newtons, spread evenly over a place.
#[derive(Clone, Debug)]
pub struct Load {
    pub on: Place,
    pub force: Point,
}

/// A place that cannot move.
#[derive(Clone, Debug)]
pub struct Support {
    pub at: Place,
    /// Whether it cannot turn either.
    pub fixed: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Structure {
    pub bodies: Vec<Body>,
    pub loads: Vec<Load>,
    /// With none, the structure stands on its lowest points.
    pub supports: Vec<Support>,
}

type Vector = nalgebra::Vector3<f64>;

/// Nanometres in a millimetre.
const MM: f64 = crate::base::units::Length::MM.0 as f64;

fn in_mm(point: Point) -> Vector {
    Vector::from(point) / MM
}

impl Body {
    fn size(&self) -> Vector {
        Vector::from(self.shape.size.map(|length| length.to_mm()))
    }

    fn axis(&self, axis: usize) -> Vector {
        Vector::from(self.frame.axes[axis])
    }

    fn world(&self, local: Vector) -> Vector {
        in_mm(self.frame.point((local * MM).into()))
    }

    fn local(&self, world: Vector) -> Vector {
        in_mm(self.frame.local_point((world * MM).into()))
    }

    /// Whether it is wide enough to bend both ways.
    fn is_panel(&self) -> bool {
        let size = self.size();
        size.y > 8.0 * size.z && size.x < 12.0 * size.y
    }

    /// Young's modulus along `axis`, in newtons a square millimetre.
    fn stiffness(&self, axis: usize) -> f64 {
        self.modulus[axis] * 1_000.0
    }
}
