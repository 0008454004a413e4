//! Which way a saw is swung and tilted, in words, since no two scales agree on a sign.

use super::{Guide, Settings, has_fence};
use crate::base::units::Angle;
use crate::design::{Tool, ToolKind};

/// The set-up that a cut is worded for.
#[derive(Clone, Copy, Default)]
pub struct Saw<'a> {
    pub tool: Option<&'a Tool>,
    pub settings: Settings,
}

impl Saw<'_> {
    pub fn has_fence(self) -> bool {
        self.tool.is_some_and(|tool| has_fence(tool.kind))
    }

    pub fn is(self, kind: ToolKind) -> bool {
        self.tool.is_some_and(|tool| tool.kind == kind)
    }

    /// The way of the miter, for cuts right through. A slanted channel follows its marks.
    pub fn swing(self) -> Option<&'static str> {
        let ways = if self.is(ToolKind::MiterSaw) {
            ["swing left", "swing right"]
        } else if self.has_fence() {
            ["measured side longer at the fence", "measured side shorter at the fence"]
        } else {
            ["measured side longer at the mark", "measured side shorter at the mark"]
        };
        way(self.settings.miter, ways).filter(|_| self.settings.depth.is_none())
    }

    /// The way of the bevel.
    pub fn tilt(self) -> Option<&'static str> {
        let ways = match self.settings.guide {
            _ if self.is(ToolKind::MiterSaw) => ["tilt left", "tilt right"],
            Some(Guide::Fence(_)) => ["tilt towards the fence", "tilt away from the fence"],
            _ => ["measured side shorter on top", "measured side longer on top"],
        };
        way(self.settings.bevel, ways)
    }

    /// The height at which a tilted blade is as far away as the plan says.
    pub fn level(self) -> Option<&'static str> {
        let rides_on_top = self.is(ToolKind::TrackSaw) || self.is(ToolKind::Jigsaw);
        let level = if rides_on_top { "mark on top" } else { "measure at the table" };
        (self.settings.bevel != Angle::ZERO).then_some(level)
    }
}

fn way(angle: Angle, [negative, positive]: [&'static str; 2]) -> Option<&'static str> {
    (angle != Angle::ZERO).then_some(if angle < Angle::ZERO { negative } else { positive })
}
