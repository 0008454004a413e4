//! The steps that joint, plane and glue up lumber.

use itertools::Itertools;

use super::Piece;
use super::line::follows;
use crate::base::geometry::Side;
use crate::base::units::Length;
use crate::design::ToolKind;

/// One kind of work, on each of some pieces that are not yet parts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Milling {
    pub pieces: Vec<Piece>,
    pub work: MillWork,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum MillWork {
    /// Each piece keeps its name.
    Surface(Surfacing),
    /// The pieces, in order and with their starts flush, become one that is called `name`.
    Glue { layup: Layup, name: String },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Surfacing {
    /// Flattens a face, or straightens an edge, by taking so much off it.
    Joint { side: Side, by: Length },
    /// Makes a side parallel to the opposite one, and so far from it.
    Plane { side: Side, to: Length },
}

/// How the pieces of a glue-up lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Layup {
    /// Side by side, from the near edge on.
    EdgeToEdge,
    /// One on another, from the underside up.
    FaceToFace,
    /// Face to face and on edge: their far edges make the face of the glue-up.
    OnEdge,
}

impl Surfacing {
    pub fn side(self) -> Side {
        let (Self::Joint { side, .. } | Self::Plane { side, .. }) = self;
        side
    }

    pub fn machine(self) -> ToolKind {
        match self {
            Self::Joint { .. } => ToolKind::Jointer,
            Self::Plane { .. } => ToolKind::Planer,
        }
    }

    /// What it takes off a piece that measures `extent` from its side to the opposite one.
    pub fn removed(self, extent: Length) -> Length {
        match self {
            Self::Joint { by, .. } => by,
            Self::Plane { to, .. } => extent - to,
        }
    }
}

impl Layup {
    /// The layup in which one side of each piece meets another of the next, with `up` on top.
    pub fn of(meeting: [Side; 2], up: Option<Side>) -> Result<Self, String> {
        match (meeting, up) {
            ([Side::Far, Side::Near], None | Some(Side::Face)) => Ok(Self::EdgeToEdge),
            ([Side::Face, Side::Underside], None | Some(Side::Face)) => Ok(Self::FaceToFace),
            ([Side::Face, Side::Underside], Some(Side::Far)) => Ok(Self::OnEdge),
            _ => Err("pieces are glued `far to near`, `face to underside`, or on edge: \
                      `face to underside, far up`"
                .into()),
        }
    }

    /// The side of each piece that meets the next.
    pub fn mating_side(self) -> Side {
        if self == Self::EdgeToEdge { Side::Far } else { Side::Face }
    }

    fn spelling(self) -> &'static str {
        match self {
            Self::EdgeToEdge => "far to near",
            Self::FaceToFace => "face to underside",
            Self::OnEdge => "face to underside, far up",
        }
    }
}

impl Milling {
    /// The word that starts its line.
    pub fn verb(&self) -> &'static str {
        match self.work {
            MillWork::Surface(Surfacing::Joint { .. }) => "joint",
            MillWork::Surface(Surfacing::Plane { .. }) => "plane",
            MillWork::Glue { .. } => "glue",
        }
    }

    /// Its line, with each length as `measure` writes it.
    pub(super) fn line(&self, mut measure: impl FnMut(Length) -> String) -> String {
        let how = match &self.work {
            &MillWork::Surface(Surfacing::Joint { side, by }) => {
                format!("{} from {}", measure(by), side.name())
            }
            &MillWork::Surface(Surfacing::Plane { side, to }) => {
                format!("{} to {}", side.name(), measure(to))
            }
            MillWork::Glue { layup, name } => format!("{} -> {name}", layup.spelling()),
        };
        format!("{} {}: {how}", self.verb(), self.listing())
    }

    /// `r1 to r4, r7`.
    fn listing(&self) -> String {
        let is_next = |one: &Piece, next: &Piece| match (one, next) {
            (Piece::Stock(one), Piece::Stock(next)) => follows(one, next),
            _ => false,
        };
        let mut runs = self.pieces.chunk_by(is_next).map(|run| match run {
            [first, _, _, .., last] => format!("{first} to {last}"),
            _ => run.iter().join(", "),
        });
        runs.join(", ")
    }
}
