//! Materials, the stock on offer, and tools.

use super::Rough;
use crate::base::diagnostic::Span;
use crate::base::geometry::Size;
use crate::base::units::{Angle, Length, Money, Time};

/// An index into [`super::Design::materials`].
pub type MaterialId = usize;
/// An index into [`super::Design::stock`].
pub type StockId = usize;
/// An index into [`super::Design::tools`].
pub type ToolId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MaterialKind {
    Lumber,
    Sheet,
}

#[derive(Clone, Debug)]
pub struct Material {
    pub name: String,
    pub span: Span,
    pub kind: MaterialKind,
    /// That of its stock. A part that is milled has its own.
    pub thickness: Length,
    /// Surfaced lumber has one. The width of a sheet or of rough lumber belongs to its stock.
    pub width: Option<Length>,
    pub rough: Option<Rough>,
    pub grain: bool,
    /// Whether a sheet's factory edge is good enough to be the edge of a part.
    pub has_clean_edges: bool,
    /// Its stiffness in bending, in gigapascals.
    pub modulus: Option<f64>,
    /// For each tool of the design, how long its cuts take in this material as a percentage of
    /// the usual, or `None` if it may not cut it.
    pub pace: Vec<Option<u32>>,
}

/// One size of a material that can be bought or is on hand.
#[derive(Clone, Debug)]
pub struct Stock {
    pub material: MaterialId,
    pub span: Span,
    pub size: Size,
    pub price: Money,
    /// How many exist, or `None` for any number.
    pub count: Option<u32>,
    /// The margin at a board's two ends, or a sheet's four edges, that no part may use.
    pub trim: Length,
    /// Places that no part may overlap, in every piece of this stock.
    pub defects: Vec<Defect>,
    /// Whether it is just this size, with sound, square ends.
    pub is_exact: bool,
}

/// A rectangle on the face, through the whole thickness.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Defect {
    pub x: [Length; 2],
    pub y: [Length; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ToolKind {
    MiterSaw,
    TableSaw,
    TrackSaw,
    PanelSaw,
    BandSaw,
    Jigsaw,
    Drill,
    Router,
    Jointer,
    Planer,
    PocketJig,
    DovetailJig,
    BoxJointJig,
    TaperSled,
}

/// A tool and its limits. A limit of `None` is no limit, and so is a least of zero.
#[derive(Clone, Debug)]
pub struct Tool {
    pub name: String,
    pub span: Span,
    pub kind: ToolKind,
    pub kerf: Length,
    /// How many pieces it may cut at once.
    pub stack: u32,
    /// The longest cut across a piece; for a track saw, its rail. Rips on a table saw are exempt.
    pub max_width: Option<Length>,
    /// The deepest cut, measured along the blade or the bit.
    pub max_depth: Option<Length>,
    /// The greatest swing to the left and to the right, both positive.
    pub max_miter: Option<[Angle; 2]>,
    /// The greatest tilt to the left and to the right, both positive.
    pub max_bevel: Option<[Angle; 2]>,
    /// The farthest that a stop block can sit from the blade.
    pub max_stop: Option<Length>,
    /// How long one side of a crosscut must be, to keep a hand clear of the blade.
    pub min_hold: Length,
    /// The nearest that a table saw's fence comes to the blade.
    pub min_rip: Length,
    /// The farthest that a table saw's fence goes from the blade, or a band saw's throat.
    pub max_rip: Option<Length>,
    /// The widest piece that can be fed along a table saw's fence.
    pub max_panel: Option<Length>,
    /// The width that one pass clears in a channel, if more than the kerf: a router's widest bit.
    pub dado_width: Option<Length>,
    /// Whether it can cut a channel.
    pub grooves: bool,
    /// The shortest piece that a jointer or a planer takes.
    pub min_length: Length,
    /// The thinnest that it may leave a piece.
    pub min_depth: Length,
    /// The most that it takes off in one pass.
    pub max_pass: Option<Length>,
    pub setup_time: Time,
    /// For each cut, whatever its length.
    pub cut_time: Time,
    /// For each metre of cut.
    pub feed_time: Time,
    /// To load and unload each piece of each cut.
    pub load_time: Time,
    /// To measure and mark a cut that no stop or fence guides.
    pub mark_time: Time,
    /// To bring a further setting to a size that equal parts already have.
    pub match_time: Time,
    /// How far a cut may stray.
    pub error: Length,
}

impl ToolKind {
    pub const ALL: [Self; 14] = [
        Self::MiterSaw,
        Self::TableSaw,
        Self::TrackSaw,
        Self::PanelSaw,
        Self::BandSaw,
        Self::Jigsaw,
        Self::Drill,
        Self::Router,
        Self::Jointer,
        Self::Planer,
        Self::PocketJig,
        Self::DovetailJig,
        Self::BoxJointJig,
        Self::TaperSled,
    ];

    /// Whether it can saw a piece in two.
    pub fn is_saw(self) -> bool {
        self < Self::Drill
    }

    /// For a jig, the tool that it is used with.
    pub fn host(self) -> Option<Self> {
        match self {
            Self::PocketJig => Some(Self::Drill),
            Self::DovetailJig => Some(Self::Router),
            Self::BoxJointJig | Self::TaperSled => Some(Self::TableSaw),
            _ => None,
        }
    }

    /// Whether it leaves an edge that needs more work.
    pub fn is_rough(self) -> bool {
        matches!(self, Self::BandSaw | Self::Jigsaw)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::MiterSaw => "miter_saw",
            Self::TableSaw => "table_saw",
            Self::TrackSaw => "track_saw",
            Self::PanelSaw => "panel_saw",
            Self::BandSaw => "band_saw",
            Self::Jigsaw => "jigsaw",
            Self::Drill => "drill",
            Self::Router => "router",
            Self::Jointer => "jointer",
            Self::Planer => "planer",
            Self::PocketJig => "pocket_jig",
            Self::DovetailJig => "dovetail_jig",
            Self::BoxJointJig => "box_joint_jig",
            Self::TaperSled => "taper_sled",
        }
    }
}
