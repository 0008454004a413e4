//! The ways in which a cut can fall short of good practice.

use super::stance::Stance;
use super::way::Gauge;
use super::way_finder::CutTask;
use crate::base::geometry::Side;
use crate::base::units::Length;
use crate::design::{Design, MaterialKind, Shortcut, Tool, ToolKind};

/// No clamp holds a shorter piece under a track saw's rail.
const LEAST_UNDER_A_RAIL: Length = Length::mm(150);

/// A last resort, the mildest first. A cut takes one only where the shop leaves no better way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Lapse {
    #[default]
    None,
    /// The piece is too heavy to feed, or too small to fix down.
    Unwieldy,
    /// It is measured from a side that is not where the plan has it, if the stock is off its size.
    Unmeasured,
    /// A band saw or a jigsaw cuts a slant.
    RoughSlant,
    /// A band saw or a jigsaw cuts a square side.
    Rough,
}

impl Lapse {
    pub const ALL: [Self; 5] =
        [Self::None, Self::Unwieldy, Self::Unmeasured, Self::RoughSlant, Self::Rough];

    pub fn of(design: &Design, task: &CutTask, tool: &Tool, stance: &Stance, gauge: Gauge) -> Self {
        let practice = &design.practice;
        let is_square = task.face.normal.iter().any(|along| along.abs() == 1.0);
        let is_sheet = design.materials[task.material].kind == MaterialKind::Sheet;
        let is_too_heavy =
            is_sheet && practice.is_too_heavy(tool.kind, [stance.along, stance.across]);
        let is_too_small = stance.along.max(stance.across) < Self::least_length(tool)
            && !practice.allows(Shortcut::RoughCuts);

        match practice.shuns(tool.kind) {
            true if is_square => Self::Rough,
            true => Self::RoughSlant,
            false if task.datums.is_shunned(stance.pose.from, gauge) => Self::Unmeasured,
            false if is_too_heavy || is_too_small => Self::Unwieldy,
            false => Self::None,
        }
    }

    /// The shortest piece that is not unwieldy at a saw, whatever its limits say.
    pub fn least_length(tool: &Tool) -> Length {
        if tool.kind == ToolKind::TrackSaw { LEAST_UNDER_A_RAIL } else { Length::ZERO }
    }

    pub fn is_rough(self) -> bool {
        self >= Self::RoughSlant
    }
}

/// Which sides of a piece a cut should be measured from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Datums {
    /// The side of the blank that is opposite the cut, where that is already sawn.
    best: Option<Side>,
    /// One bit for each side that is not to be measured from.
    shunned: u8,
    /// Whether a shunned side may still run along a rip fence.
    may_follow_fence: bool,
    /// One bit for each side that is too crooked for any fence.
    ragged: u8,
}

impl Datums {
    pub fn new(best: Option<Side>) -> Self {
        Self { best, shunned: 0, may_follow_fence: false, ragged: 0 }
    }

    pub fn best(self) -> Option<Side> {
        self.best
    }

    pub fn shun(&mut self, side: Side) {
        self.shunned |= 1 << side as u8;
    }

    /// For a cut that only trims, where all later sizes are taken from the edge that it leaves.
    pub fn let_any_side_follow_fence(&mut self) {
        self.may_follow_fence = true;
    }

    pub fn keep_off_fences(&mut self, side: Side) {
        self.ragged |= 1 << side as u8;
    }

    pub fn is_ragged(self, side: Side) -> bool {
        self.ragged >> side as u8 & 1 == 1
    }

    fn is_shunned(self, side: Side, gauge: Gauge) -> bool {
        self.shunned >> side as u8 & 1 == 1 && !(self.may_follow_fence && gauge == Gauge::Fence)
    }

    /// A number that no other datums have.
    pub fn code(self) -> usize {
        let best = self.best.map_or(0, |side| 1 + side as usize);
        let sides = usize::from(self.ragged) << 6 | usize::from(self.shunned);
        (sides * 8 + best) * 2 + usize::from(self.may_follow_fence)
    }
}
