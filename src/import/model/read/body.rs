//! What every reader gives: closed bodies in millimetres.

use std::fmt;

use super::space;
use crate::base::geometry::{Axis, Point};

#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    /// Never empty.
    pub bodies: Vec<Body>,
    /// Millimetres to one unit of the file, if the file itself says.
    pub unit: Option<f64>,
    /// The axis that the format or the program takes as up. The bodies are not turned to suit it.
    pub up: Option<Axis>,
    pub left_out: Vec<LeftOut>,
}

/// One connected solid, where it stands in the piece.
#[derive(Clone, Debug, PartialEq)]
pub struct Body {
    pub name: Option<String>,
    /// The groups and assemblies that hold it, outermost first.
    pub groups: Vec<String>,
    pub material: Option<String>,
    /// In sRGB.
    pub colour: Option<[u8; 3]>,
    /// Instances of one stored solid share this number, even if they are mirrored or scaled.
    pub shape: usize,
    /// Whether a curved face could only be spanned from its edges.
    pub is_rough: bool,
    pub mesh: Mesh,
}

/// A closed surface. Each triangle runs anticlockwise as seen from outside.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mesh {
    pub points: Vec<Point>,
    pub triangles: Vec<[u32; 3]>,
}

impl Mesh {
    pub fn corners(&self, triangle: [u32; 3]) -> [Point; 3] {
        triangle.map(|corner| self.points[corner as usize])
    }

    pub fn volume(&self) -> f64 {
        space::volume(self.triangles.iter().map(|&triangle| self.corners(triangle)))
    }

    pub fn holds(&self, point: Point) -> bool {
        space::encloses(self.triangles.iter().map(|&triangle| self.corners(triangle)), point)
    }

    /// The least and the greatest corner of the box around it.
    pub fn bounds(&self) -> [Point; 2] {
        space::bounds(&self.points)
    }
}

/// Something in the file that is not among the bodies.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LeftOut {
    pub name: Option<String>,
    pub reason: Reason,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Reason {
    Hidden,
    /// An earlier step in the making of another body.
    Superseded,
    /// It is the same as another body, in the same place.
    Duplicate,
    Flat,
    /// An open mesh too small to be a board.
    Open,
    /// The file names it, but does not hold its shape.
    NoShape,
}

impl fmt::Display for Reason {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Hidden => "hidden",
            Self::Superseded => "an earlier step of another body",
            Self::Duplicate => "drawn twice in one place",
            Self::Flat => "a surface with no thickness",
            Self::Open => "a small open mesh",
            Self::NoShape => "saved without its shape",
        })
    }
}
