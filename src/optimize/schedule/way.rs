//! One way to make one cut, channel or hole, and what it costs.

use super::lapse::Lapse;
use crate::base::units::{Angle, Length, Time, Unit};
use crate::design::{MaterialId, Tool, ToolId};
use crate::plan::{Blade, Pose, Stacking};

/// A tool with all its settings but the guide.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Station {
    pub tool: ToolId,
    pub miter: Angle,
    pub bevel: Angle,
    pub depth: Option<Length>,
    pub bit: Option<Length>,
    pub phase: Phase,
}

/// The order of work at the bench. None of a later phase is begun until the earlier ones are done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Phase {
    #[default]
    Sawing,
    /// Channels, holes, mortises, tails and other hollows.
    Sockets,
    /// Tenons and pins, which are fitted to those.
    Fitting,
    /// Notches and cut-outs, which take away corners that the rest is measured from.
    Notching,
    /// Tapers and curves, which take away whole sides.
    Shaping,
}

/// How the distance can be set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Gauge {
    Mark(Blade),
    /// Whichever turns out quicker for all the cuts of this distance.
    StopOrMark,
    Fence,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Way {
    pub station: Station,
    pub gauge: Gauge,
    pub distance: Length,
    pub grip: Grip,
    /// How many such pieces can be cut at once, and how.
    pub stack: u32,
    pub stacking: Stacking,
    pub passes: u32,
    pub pace: u32,
    pub error: Length,
    /// How far the piece reaches from the measured side. The longer goes under in a pile.
    pub along: Length,
    pub lapse: Lapse,
}

/// What pieces must have in common to be stacked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Grip {
    pub material: MaterialId,
    pub pose: Pose,
    /// How far the blade or the bit travels.
    pub run: Length,
    pub depth: Length,
}

impl Gauge {
    /// Whether a stop or a fence can repeat the distance.
    pub fn can_repeat(self) -> bool {
        !matches!(self, Self::Mark(_))
    }
}

impl Way {
    /// The time of one step on so many pieces, apart from marking.
    pub fn time(&self, tool: &Tool, pieces: u32) -> Time {
        let abreast = if self.stacking == Stacking::Abreast { pieces } else { 1 };
        let feed = tool.feed_time * whole_mm(self.grip.run * i64::from(abreast)) / 1000;
        let pass = (tool.cut_time + feed) * i64::from(self.pace) / 100;
        pass * i64::from(self.passes) + tool.load_time * i64::from(pieces)
    }
}

/// Rounded down, unless a hair short.
pub fn whole_mm(length: Length) -> i64 {
    (length.0 + 10_000) / Length::MM.0
}

/// The distance from the nearest mark of the tape.
pub fn off_tape(length: Length, unit: Unit) -> Length {
    (length - length.round_to(unit.tape())).abs()
}

/// How far the end of `lever` strays when the saw is set to the nearest whole degree.
pub fn off_degree(angle: Angle, lever: Length) -> Length {
    const NANOMETRES_A_MILLIMETRE_DEGREE: i64 = 17_453;
    let past = angle.0.rem_euclid(Angle::DEGREE.0);
    let off = past.min(Angle::DEGREE.0 - past);
    Length(whole_mm(lever) * off * NANOMETRES_A_MILLIMETRE_DEGREE / Angle::DEGREE.0)
}
