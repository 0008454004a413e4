//! A plan as data: a straight-line program of purchases, set-ups and cuts.
//!
//! Sides always name the sides of the stock that a piece came from, however it is turned.

use super::Milling;
use crate::base::geometry::{ChannelKind, Marking, Side};
use crate::base::units::{Angle, Length, Money};
use crate::design::ToolKind;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Plan {
    /// Each `param` that differs from the design's file, with the text of its value.
    pub overrides: Vec<(String, String)>,
    /// Each connector or open value, with what was chosen for it.
    pub choices: Vec<(String, String)>,
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    Buy(Buy),
    /// Moves to a tool and gives all of its settings. The steps that follow use that tool.
    Setup {
        tool: String,
        settings: Settings,
    },
    Cut(Cut),
    Channel(ChannelCut),
    Drill(Drilling),
    Work(WorkingCut),
    Mill(Milling),
    /// Names a piece that needs no sawing, such as a whole board, as a part.
    Label {
        piece: Piece,
        part: Piece,
    },
}

/// The name of something on the bench.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Piece {
    /// Whole stock, a piece on its way to being parts, or an offcut: `b1`, `b1a`.
    Stock(String),
    /// A fully sawn blank of the design's part `name`. `number` counts from 1 through the part's
    /// blanks in order, each as many times as its count, and is `None` if there is only one.
    Part { name: String, number: Option<u32> },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Buy {
    pub pieces: Vec<String>,
    pub material: String,
    pub length: Length,
    /// Sheets and rough lumber only.
    pub width: Option<Length>,
    /// For each piece.
    pub price: Money,
    /// Which of the offers of this material, size and price is meant, from 1. Given only where
    /// they differ in trim or defects.
    pub offer: Option<u32>,
}

/// The state of a tool.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Settings {
    pub guide: Option<Guide>,
    /// The swing, as the saw's scale shows it. Positive, to the right at a miter saw, leaves the
    /// measured side longer away from the fence.
    pub miter: Angle,
    /// The tilt of the swung blade, as the saw's scale shows it. Positive, to the right at a
    /// miter saw, leaves the measured side longer on top.
    pub bevel: Angle,
    /// For channels and holes; `None` cuts through.
    pub depth: Option<Length>,
    /// The diameter of a drill's or a router's bit.
    pub bit: Option<Length>,
}

/// What a piece is pushed against, and its distance from the blade.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Guide {
    Stop(Length),
    /// A table saw's rip fence. A cut against it is a rip.
    Fence(Length),
}

/// How a piece lies at the saw. Facing the crosscut fence, the measured side is on the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pose {
    pub up: Side,
    /// The side that is measured from, or pushed against the guide.
    pub from: Side,
}

impl Pose {
    /// The side that lies against a crosscut fence.
    pub fn fence(self) -> Side {
        self.up.cross(self.from.opposite())
    }
}

/// Where a cut's line is: a distance from the piece's farthest point on its `from` side, taken
/// along the fence, on the table. Track saws and jigsaws ride on the piece, so theirs is on top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Measure {
    /// The distance of the tool's guide. The blade takes the far side of the line.
    Guided,
    Mark {
        at: Length,
        blade: Blade,
    },
}

/// The side of the line that the kerf falls on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Blade {
    /// The measured side keeps its full size.
    Beyond,
    /// The measured side gives up the kerf.
    Before,
}

/// How several pieces are held for one cut. All touch the same stop or line up at the same end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Stacking {
    /// On top of each other, which a bevel rules out. A lone piece counts as piled.
    #[default]
    Piled,
    /// Side by side out from a miter saw's fence, which a miter rules out.
    Abreast,
}

/// One pass of the blade right through one or more pieces.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cut {
    pub pose: Pose,
    pub measure: Measure,
    pub stacking: Stacking,
    pub pieces: Vec<CutPiece>,
}

/// A piece, and what is left of it on each side of the blade. `None` is waste, or nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CutPiece {
    pub piece: Piece,
    pub measured: Option<Piece>,
    pub rest: Option<Piece>,
}

/// A dado, rabbet or lap in the `up` side of `pose`, to the tool's depth and at its miter. At a
/// table saw, that side lies on the table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ChannelCut {
    pub kind: ChannelKind,
    pub piece: Piece,
    pub pose: Pose,
    /// From the `from` side to the nearer wall, along the centre line of the `up` side.
    pub at: Length,
    /// Along the same line.
    pub width: Length,
}

impl ChannelCut {
    /// The side that the miter is reckoned from, at a saw of this kind.
    pub fn fence(&self, saw: ToolKind) -> Side {
        if saw == ToolKind::TableSaw { self.pose.fence().opposite() } else { self.pose.fence() }
    }
}

/// A hole, with the tool's bit and to its depth.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Drilling {
    pub piece: Piece,
    pub into: Side,
    /// The distance of its centre from each of two sides.
    pub at: [(Side, Length); 2],
}

/// A mortise, a tenon, a taper or the like, marked from the farthest points of a sawn part.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WorkingCut {
    pub piece: Piece,
    pub marking: Marking,
}
