//! A set-up in plain words.

use super::Booklet;
use crate::base::units::Angle;
use crate::design::ToolKind;
use crate::output::words::{self, degrees};
use crate::plan::{Guide, Saw, Settings};

impl Booklet<'_> {
    /// The tool of the plan's step `index`, as it is set.
    pub(super) fn saw(&self, index: usize) -> Saw<'_> {
        let work = &self.replay.steps[index];
        Saw { tool: work.tool.map(|tool| &self.design.tools[tool]), settings: work.settings }
    }

    pub(super) fn settings(&self, saw: Saw) -> String {
        if let Some(jig) = self.jig_settings(saw) {
            return words::sentences([jig]);
        }

        let Settings { guide, miter, bevel, depth, bit } = saw.settings;
        let guide = guide.map(|guide| match guide {
            Guide::Stop(at) => format!("stop at {}", self.reading(at)),
            Guide::Fence(at) => format!("rip fence at {}", self.reading(at)),
        });
        let is_square = miter == Angle::ZERO
            && bevel == Angle::ZERO
            && saw.tool.is_some_and(|tool| tool.kind.is_saw());

        let clauses = [
            guide,
            swing(saw),
            tilt(saw),
            saw.level().map(String::from),
            bit.map(|bit| format!("{} bit", words::nominal(self.design.unit, &[bit]))),
            depth.map(|depth| format!("{} deep", self.reading(depth))),
            is_square.then(|| "blade square".into()),
        ];
        words::sentences(clauses.into_iter().flatten())
    }
}

fn swing(saw: Saw) -> Option<String> {
    let miter = Some(saw.settings.miter).filter(|&miter| miter != Angle::ZERO)?;
    let way = saw.swing().unwrap_or("swing it to follow the lines");
    let effect = match saw.is(ToolKind::MiterSaw) {
        true if miter > Angle::ZERO => ", so the measured side is shorter at the fence",
        true => ", so the measured side is longer at the fence",
        false => "",
    };
    Some(format!("miter {}: {way}{effect}", degrees(miter)))
}

fn tilt(saw: Saw) -> Option<String> {
    let bevel = saw.settings.bevel;
    let way = saw.tilt()?;
    let names_only_the_blade =
        saw.is(ToolKind::MiterSaw) || matches!(saw.settings.guide, Some(Guide::Fence(_)));
    let effect = match names_only_the_blade {
        true if bevel > Angle::ZERO => ", so the measured side is longer on top",
        true => ", so the measured side is shorter on top",
        false => "",
    };
    Some(format!("bevel {}: {way}{effect}", degrees(bevel)))
}
