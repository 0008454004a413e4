//! Why two members cannot take a joint that is asked for.

use crate::design::placement::Joint;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Refusal {
    /// They do not lie as the joint needs. If they only touch, it was not meant for them.
    Lie,
    Askew,
    Slanted,
    Gap,
    TooSmall,
    TooDeep,
    Crowded,
    CutAway,
    NoRoomForTwo,
    TooMany,
    ScrewThrough,
    TooThickToScrew,
    PanelTooThick,
    PanelOverhangs,
    NoRoomToSwell,
    NoGroove,
    UnequalWidths,
}

impl Refusal {
    /// What is wrong with `joint`, and what to do about it.
    pub fn words(self, joint: Joint) -> [&'static str; 2] {
        match self {
            Self::Lie => ["they do not lie as this joint needs", how_to_draw(joint)],
            Self::Askew => [
                "they are not square to each other",
                "parts at an angle can be `screwed`, or cut with a connector of your own",
            ],
            Self::Slanted => [
                "the end that is joined is not square",
                "leave its miter or bevel off, or have it `screwed`",
            ],
            Self::Gap => [
                "it would leave a gap",
                "draw the second only up to the first, or so that its whole end is inside it",
            ],
            Self::TooSmall => {
                ["there is too little wood for it", "use larger parts, or another joint"]
            }
            Self::TooDeep => [
                "it would break out of the other side",
                "ask for less `depth`, or draw it less deep",
            ],
            Self::Crowded => [
                "it would run into another joint in the same part",
                "move one of the two, or use a thicker part",
            ],
            Self::CutAway => [
                "the wood that it needs is cut away",
                "move it clear of the taper, the notch or the other cut that is there",
            ],
            Self::NoRoomForTwo => [
                "the joint is too narrow for two, and turns on one",
                "use a wider part or another joint, or write `count = 1`",
            ],
            Self::TooMany => ["there is no room for so many", "ask for a lower `count`"],
            Self::ScrewThrough => [
                "a screw that is long enough to hold would come through",
                "use a thicker part to screw into, or another joint",
            ],
            Self::TooThickToScrew => {
                ["no common screw is long enough", "use `pocket_screwed`, or another joint"]
            }
            Self::PanelTooThick => [
                "a groove as wide as the panel would leave too thin a wall",
                "use a thinner panel, or move it in from the edge, or right up to it for a rabbet",
            ],
            Self::PanelOverhangs => [
                "part of the panel's edge has nothing to go into",
                "name all that lies along that edge, or make the panel smaller",
            ],
            Self::NoRoomToSwell => [
                "the groove is too shallow to hold the panel and leave it room",
                "ask for more `depth` or less `play`, or make the panel of a sheet",
            ],
            Self::NoGroove => [
                "there is no groove for the tenon to fill",
                "have a panel `grooved` into the same edge, or use `tenoned`",
            ],
            Self::UnequalWidths => [
                "the two are not equally wide, or not level with each other",
                "draw them flush at both edges, or use `rabbeted` or `housed`",
            ],
        }
    }
}

fn how_to_draw(joint: Joint) -> &'static str {
    match joint {
        Joint::Tenoned | Joint::LooseTenon | Joint::StubTenon => {
            "draw the end of the second up to a side of the first, or into it"
        }
        Joint::Dovetailed | Joint::BoxJointed | Joint::LockedRabbet | Joint::Rabbeted => {
            "draw the end of one on the face of the other, flush with its end, as in a box"
        }
        Joint::Screwed => "draw a side of the first flat against the second",
        Joint::Notched => "draw one right through the other's thickness, but not right across it",
        Joint::Mitered | Joint::Lapped | Joint::Through(_) => "draw each right through the other",
        _ => "draw an end or an edge of the second up to a side of the first, or into it",
    }
}
