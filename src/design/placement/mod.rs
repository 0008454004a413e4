//! Parts placed in space, and the joints found where they overlap.
//!
//! Parts are drawn at their full extent. A joint decides which of them keeps the wood that they
//! share, so each variant is a set of edits that clears the overlap and leaves no gap.

mod fitting;
mod frame;
mod gaps;
mod index;
mod joints;
mod meetings;
mod member;
mod names;
mod piece;
mod region;
mod rounding;
mod tangles;
mod written;

pub use frame::Frame;
pub use index::Index;
pub use meetings::{Request, find};
pub use member::{Member, MemberId};
pub use piece::{Edit, Piece, trench};
pub use region::{Region, TOUCH};
pub use rounding::rounded;
pub use tangles::{Tangle, untangle};
pub use written::Written;

use crate::base::geometry::Point;

/// A way for members to share a meeting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Joint {
    /// The member at this place in [`Meeting::parts`] runs through, and the others butt against it.
    Through(usize),
    Mitered,
    /// One member sits in a dado or a rabbet in the other.
    Housed,
    Lapped,
    /// A variant of a connector that the design writes out.
    Written,
}

#[derive(Clone, Debug)]
pub struct Variant {
    pub joint: Joint,
    /// Whether it is left out unless the design asks for it.
    pub on_request: bool,
    pub edits: Vec<(MemberId, Edit)>,
    /// The wood that it takes from each member.
    pub losses: Vec<(MemberId, Region)>,
}

/// A place where members overlap.
#[derive(Clone, Debug)]
pub struct Meeting {
    pub parts: Vec<MemberId>,
    /// Which of [`Request::named`] it is.
    pub named: Option<usize>,
    pub variants: Vec<Variant>,
}

/// Meetings, each with one of its variants, that leave a gap if all are taken.
pub type Clash = Vec<(usize, usize)>;

/// Why the placed parts cannot be jointed.
#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    /// No joint resolves the overlap of these members, which lies between two corners.
    Overlap(Vec<MemberId>, [Point; 2]),
    /// A variant of a written connector leaves two members overlapping.
    StillOverlap { connector: usize, variant: usize, parts: [MemberId; 2] },
    /// A variant of a written connector takes wood that nothing replaces.
    Gap { connector: usize, variant: usize, parts: Vec<MemberId> },
    /// There are more meetings than allowed, by the time that this member is reached.
    TooMany(MemberId),
}

/// What can be made, but is unlikely to be meant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// A housing of these members is drawn, but would leave a gap.
    Unhoused(Vec<MemberId>),
    /// None of the holes that a variant of a written connector puts in a member leads to another.
    StrayHoles { connector: usize, variant: usize, part: MemberId },
}

/// The joints of a placed design.
#[derive(Clone, Debug, Default)]
pub struct Joinery {
    /// For each member, the edits that fit its ends to others at an angle, in every design.
    pub fitted: Vec<Vec<Edit>>,
    /// The written connectors, in the order given, and after them the meetings found.
    pub meetings: Vec<Meeting>,
    pub clashes: Vec<Clash>,
    pub doubts: Vec<Doubt>,
}

impl Joint {
    /// The most members that can share one meeting.
    pub const MOST_MEMBERS: usize = 6;

    /// An estimate of how stiff it is, from 0, a hinge, to 1, solid wood.
    pub fn rigidity(self) -> f64 {
        match self {
            Self::Through(_) | Self::Written => 0.25,
            Self::Mitered => 0.15,
            Self::Housed => 0.5,
            Self::Lapped => 0.8,
        }
    }

    pub fn name(self) -> &'static str {
        const THROUGH: [&str; Joint::MOST_MEMBERS] =
            ["a_through", "b_through", "c_through", "d_through", "e_through", "f_through"];
        match self {
            Self::Through(which) => THROUGH[which],
            Self::Mitered => "mitered",
            Self::Housed => "housed",
            Self::Lapped => "lapped",
            Self::Written => "written",
        }
    }
}
