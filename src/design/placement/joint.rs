//! The joints that can be found between placed parts, and what a design may ask of them.

use crate::base::geometry::Side;
use crate::base::units::Length;

/// A way for members to share a meeting.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Joint {
    /// The member at this place in the meeting runs through, and the others butt against it.
    Through(usize),
    Mitered,
    /// One member sits in a dado or a rabbet in the other.
    Housed,
    Lapped,
    /// Whichever member ends at the other stops there, and is only glued.
    Butted,
    Tenoned,
    LooseTenon,
    /// A tenon that fills the groove for a panel.
    StubTenon,
    Doweled,
    PocketScrewed,
    Screwed,
    /// A panel in a groove that stops where the panel does.
    Grooved,
    ThroughGrooved,
    Dovetailed,
    BoxJointed,
    LockedRabbet,
    Rabbeted,
    Notched,
    /// A variant of a connector that the design writes out.
    Written,
}

/// What a design asks of some meetings.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Wish {
    /// The only variants that they are to have.
    pub joints: Vec<Joint>,
    /// The length of a tenon, or the depth of a groove.
    pub depth: Option<Length>,
    /// How far each edge of a panel stops short of the floor of its groove.
    pub play: Option<Length>,
    /// How many screws, dowels, tails or fingers each has.
    pub count: Option<u32>,
    /// The face that pocket holes are drilled from.
    pub from: Option<Side>,
}

/// Joints, with other things that woodworkers call them.
const SYNONYMS: [(Joint, &[&str]); 16] = [
    (Joint::Mitered, &["miter", "mitre", "mitred"]),
    (Joint::Housed, &["dado", "dadoed", "housing", "stopped_dado"]),
    (Joint::Lapped, &["lap", "half_lap", "halved"]),
    (Joint::Butted, &["butt", "glue", "glued"]),
    (Joint::Tenoned, &["tenon", "tenons", "mortise", "mortised", "mortise_and_tenon", "mortice"]),
    (Joint::LooseTenon, &["domino", "dominoes", "floating_tenon", "loose_tenons"]),
    (Joint::StubTenon, &["cope_and_stick", "frame_and_panel", "tongue_and_groove"]),
    (Joint::Doweled, &["dowel", "dowels", "dowelled"]),
    (Joint::PocketScrewed, &["pocket", "pocket_screw", "pocket_screws", "pocket_hole", "kreg"]),
    (Joint::Screwed, &["screw", "screws"]),
    (Joint::Grooved, &["groove", "grooves", "stopped_groove", "panel_in_groove"]),
    (Joint::Dovetailed, &["dovetail", "dovetails"]),
    (Joint::BoxJointed, &["box_joint", "finger_joint", "finger_jointed", "fingers"]),
    (Joint::LockedRabbet, &["drawer_lock", "locking_rabbet", "tongue_and_dado"]),
    (Joint::Rabbeted, &["rabbet", "rebate", "rebated"]),
    (Joint::Notched, &["notch", "cutout", "cut_out"]),
];

impl Joint {
    /// The most members that can share one meeting.
    pub const MOST_MEMBERS: usize = 6;

    /// All that two members can be asked to take.
    pub const FOR_TWO: [Self; 19] = [
        Self::Tenoned,
        Self::LooseTenon,
        Self::StubTenon,
        Self::Doweled,
        Self::PocketScrewed,
        Self::Screwed,
        Self::Grooved,
        Self::ThroughGrooved,
        Self::Dovetailed,
        Self::BoxJointed,
        Self::LockedRabbet,
        Self::Rabbeted,
        Self::Notched,
        Self::Butted,
        Self::Housed,
        Self::Lapped,
        Self::Mitered,
        Self::Through(0),
        Self::Through(1),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::FOR_TWO.into_iter().find(|joint| joint.name() == name)
    }

    /// The joint that a woodworker means by a word that is not its name.
    pub fn meant_by(word: &str) -> Option<Self> {
        SYNONYMS.iter().find(|(_, words)| words.contains(&word)).map(|&(joint, _)| joint)
    }

    /// Whether it is other than the straight cuts and channels that any overlap is tried for.
    pub fn is_worked(self) -> bool {
        !matches!(
            self,
            Self::Through(_) | Self::Mitered | Self::Housed | Self::Lapped | Self::Written
        )
    }

    /// Whether it may be found where the design has not asked for it.
    pub fn comes_unasked(self) -> bool {
        !self.is_worked() || matches!(self, Self::Grooved | Self::Notched)
    }

    pub(super) fn is_groove(self) -> bool {
        matches!(self, Self::Grooved | Self::ThroughGrooved)
    }

    /// An estimate of how stiff it is, from 0, a hinge, to 1, solid wood.
    pub fn rigidity(self) -> f64 {
        match self {
            Self::Mitered => 0.15,
            Self::Through(_) | Self::Butted | Self::Written => 0.25,
            Self::Screwed => 0.35,
            Self::Rabbeted | Self::Notched => 0.4,
            Self::PocketScrewed => 0.45,
            Self::Housed | Self::Doweled | Self::Grooved | Self::ThroughGrooved => 0.5,
            Self::StubTenon | Self::LockedRabbet => 0.6,
            Self::Lapped => 0.8,
            Self::Tenoned | Self::LooseTenon | Self::Dovetailed | Self::BoxJointed => 0.9,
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
            Self::Butted => "butted",
            Self::Tenoned => "tenoned",
            Self::LooseTenon => "loose_tenon",
            Self::StubTenon => "stub_tenon",
            Self::Doweled => "doweled",
            Self::PocketScrewed => "pocket_screwed",
            Self::Screwed => "screwed",
            Self::Grooved => "grooved",
            Self::ThroughGrooved => "through_grooved",
            Self::Dovetailed => "dovetailed",
            Self::BoxJointed => "box_jointed",
            Self::LockedRabbet => "locked_rabbet",
            Self::Rabbeted => "rabbeted",
            Self::Notched => "notched",
            Self::Written => "written",
        }
    }
}
