//! Parts placed in space, and the joints found where they overlap.
//!
//! Parts are drawn at their full extent. A joint decides which of them keeps the wood that they
//! share, so each variant is a set of edits that clears the overlap and leaves no gap.

mod block;
mod fitting;
mod floor;
mod frame;
mod gaps;
mod grooving;
mod index;
mod joint;
mod joints;
mod meetings;
mod member;
mod names;
mod orders;
mod piece;
mod preference;
mod region;
mod rounding;
mod seating;
mod tangles;
mod worked;
mod written;

pub use frame::Frame;
pub use grooving::joined_up;
pub use index::Index;
pub use joint::{Joint, Wish};
pub use meetings::{Kit, Named, Request, find};
pub use member::{Member, MemberId, is_shaping};
pub use piece::{Edit, Piece, trench};
pub use region::{Region, TOUCH};
pub use rounding::rounded;
pub use seating::{Gauge, Misfit, Posed, Socket, first_misfit, play};
pub use tangles::{Tangle, untangle};
pub use worked::{Refusal, Sizes, way_through};
pub use written::Written;

use self::block::Block;
use super::{Hardware, Holding};
use crate::base::geometry::Point;
use crate::base::units::Length;

#[derive(Clone, Debug)]
pub struct Variant {
    pub joint: Joint,
    /// Whether it is left out unless the design asks for it.
    pub on_request: bool,
    pub edits: Vec<(MemberId, Edit)>,
    /// The wood that it takes from each member.
    pub losses: Vec<(MemberId, Region)>,
    /// What it takes besides and means to leave empty, such as the play in a mortise.
    room: Vec<(MemberId, Region)>,
    /// The wood of each member that no other joint may take.
    needs: Vec<(MemberId, Region)>,
    /// The boxes of its holes, which those of other joints must miss.
    bores: Vec<(MemberId, Block)>,
    pub holding: Holding,
}

/// A place where members overlap, or where the design asks for a joint.
#[derive(Clone, Debug)]
pub struct Meeting {
    pub parts: Vec<MemberId>,
    /// Which of [`Request::named`] it is.
    pub named: Option<usize>,
    pub variants: Vec<Variant>,
    /// The variant that is as drawn, if that is not the first.
    pub preferred: Option<Joint>,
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
    /// Two members of a named meeting cannot take a joint that is asked for.
    Refused { named: usize, parts: Vec<MemberId>, joint: Joint, why: Refusal },
    /// A tenon of the first member does not fit the second, in every design or in one variant.
    Misfit { parts: [MemberId; 2], misfit: Misfit, variant: Option<(usize, usize)> },
    /// This one of [`Request::levels`] names a member that has no square end to cut level.
    NoLevel(usize),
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
    /// These members reach below the floor, the lowest of them by so much.
    BelowFloor(Vec<MemberId>, Length),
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

impl Variant {
    /// One that changes nothing yet.
    fn new(joint: Joint) -> Self {
        Self {
            joint,
            on_request: false,
            edits: Vec::new(),
            losses: Vec::new(),
            room: Vec::new(),
            needs: Vec::new(),
            bores: Vec::new(),
            holding: Holding::default(),
        }
    }

    fn hold_with(&mut self, name: &str, size: &[Length], count: usize) {
        self.holding.hardware.push(Hardware::new(name, size, count as u64));
    }

    fn splits(&self) -> bool {
        self.edits.iter().any(|(_, edit)| matches!(edit, Edit::Split(_)))
    }

    /// Drops the solids that were needed only to find it.
    pub fn shed(&mut self) {
        (self.losses, self.room, self.needs, self.bores) = Default::default();
    }
}
