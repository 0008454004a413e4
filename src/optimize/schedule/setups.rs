//! How each tool is set, and what it costs to set it otherwise.

use super::way::{Gauge, Station, Way};
use crate::base::units::Time;
use crate::design::{Tool, ToolId};
use crate::plan::{Guide, Settings};

pub struct Setups<'a> {
    tools: &'a [Tool],
    /// For each tool. `None` until it is first used.
    settings: Vec<Option<Settings>>,
    last_used: Option<ToolId>,
}

/// The setting of a tool for one run.
pub struct Setup {
    /// What the plan must say, if the tool or its settings are not those of the last run.
    pub step: Option<(ToolId, Settings)>,
    pub is_changed: bool,
    pub guided: bool,
    /// To set it, and to mark each step if it is not guided.
    pub time: Time,
}

impl<'a> Setups<'a> {
    pub fn new(tools: &'a [Tool]) -> Self {
        Self { tools, settings: vec![None; tools.len()], last_used: None }
    }

    /// The time to bring a tool to a station. Its first set-up is paid whenever it comes, so is left out.
    pub fn time_to(&self, station: Station) -> Time {
        let change =
            |now| changeover(&self.tools[station.tool], Some(now), settings(station, None));
        self.settings[station.tool].map_or(Time::ZERO, change)
    }

    /// Sets the tool for so many steps, with a guide if that is needed or quicker than marking each.
    pub fn set_up(&mut self, way: &Way, steps: i64, needs_guide: bool) -> Setup {
        let id = way.station.tool;
        let tool = &self.tools[id];
        let now = self.settings[id];
        let is_at_tool = self.last_used.replace(id) == Some(id);

        let guide = match way.gauge {
            Gauge::Mark(_) => None,
            Gauge::StopOrMark => Some(Guide::Stop(way.distance)),
            Gauge::Fence => Some(Guide::Fence(way.distance)),
        };
        let marked = settings(way.station, None);
        let marking = changeover(tool, now, marked) + tool.mark_time * steps;
        let guiding = changeover(tool, now, settings(way.station, guide));
        let guided =
            guide.is_some() && (needs_guide || way.gauge == Gauge::Fence || guiding <= marking);

        // A stop flips out of the way of a marked cut, so it can stay for later.
        let kept_stop = now.filter(|&now| {
            is_at_tool
                && Settings { guide: None, ..now } == marked
                && matches!(now.guide, Some(Guide::Stop(_)))
        });
        let wanted =
            if guided { settings(way.station, guide) } else { kept_stop.unwrap_or(marked) };
        self.settings[id] = Some(wanted);

        let is_changed = now != Some(wanted);
        Setup {
            step: (!is_at_tool || is_changed).then_some((id, wanted)),
            is_changed,
            guided,
            time: if guided { guiding } else { marking },
        }
    }
}

fn settings(station: Station, guide: Option<Guide>) -> Settings {
    let Station { miter, bevel, depth, bit, .. } = station;
    Settings { guide, miter, bevel, depth, bit }
}

fn changeover(tool: &Tool, from: Option<Settings>, to: Settings) -> Time {
    let Some(from) = from else { return tool.setup_time };
    let guide = to.guide.is_some() && to.guide != from.guide;
    let changes = [
        guide,
        from.miter != to.miter,
        from.bevel != to.bevel,
        from.depth != to.depth,
        from.bit != to.bit,
    ];

    match changes.into_iter().filter(|&changed| changed).count() {
        0 => Time::ZERO,
        1 => tool.setup_time / 2,
        _ => tool.setup_time,
    }
}
