//! What a comment says of a set-up, in words.

use super::{Guide, Settings, has_fence};
use crate::design::{Tool, ToolKind};
use crate::units::Angle;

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

    /// Which way the angles go, since no two scales agree on a sign, and what to take care over.
    pub fn advice(self) -> impl Iterator<Item = &'static str> {
        let Settings { guide, miter, bevel, depth, .. } = self.settings;
        let is = |kind| self.tool.is_some_and(|tool| tool.kind == kind);
        let way = |angle: Angle, [negative, positive]: [&'static str; 2]| {
            (angle != Angle::ZERO).then_some(if angle < Angle::ZERO { negative } else { positive })
        };
        let swings = match () {
            () if is(ToolKind::MiterSaw) => ["swing left", "swing right"],
            () if self.has_fence() => {
                ["measured side longer at the fence", "measured side shorter at the fence"]
            }
            () => ["measured side longer at the mark", "measured side shorter at the mark"],
        };
        let tilts = match guide {
            _ if is(ToolKind::MiterSaw) => ["tilt left", "tilt right"],
            Some(Guide::Fence(_)) => ["tilt towards the fence", "tilt away from the fence"],
            _ => ["measured side shorter on top", "measured side longer on top"],
        };
        let rides_on_top = is(ToolKind::TrackSaw) || is(ToolKind::Jigsaw);
        let level =
            way(bevel, [if rides_on_top { "mark on top" } else { "measure at the table" }; 2]);
        let is_short = |tool: &Tool| matches!(guide, Some(Guide::Stop(at)) if at < tool.min_hold);
        let clamp = self.tool.is_some_and(is_short).then_some("too short to hold, so clamp it");
        [way(miter, swings).filter(|_| depth.is_none()), way(bevel, tilts), level, clamp]
            .into_iter()
            .flatten()
    }
}
