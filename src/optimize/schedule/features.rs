//! Features, which are cut once a blank is sawn.

use super::lapse::Lapse;
use super::limits::{self, Limit, Refusal};
use super::order::Action;
use super::policy::Preference;
use super::shop::Shop;
use super::way::{Gauge, Grip, Phase, Station, Way, off_degree, off_tape};
use crate::base::geometry::{Axis, Channel, Feature, Form, Hole, Side, Size};
use crate::base::units::{Angle, Length};
use crate::design::{MaterialId, Tool, ToolId, ToolKind};
use crate::plan::{Blade, Pose, Stacking, tooling};

impl Shop<'_> {
    /// The best way to cut `feature` in a blank of `size`.
    pub(super) fn feature(
        &self,
        material: MaterialId,
        size: Size,
        feature: &Feature,
        preference: Preference,
    ) -> Result<(Way, Action), Refusal> {
        let suits = |tool: &Tool| match feature {
            Feature::Channel(_) => tool.grooves,
            Feature::Hole(_) => tool.kind == ToolKind::Drill,
            Feature::Working(_) => true,
        };

        let mut refusal = Refusal { work: feature.noun(), limits: Vec::new() };
        let mut found = Vec::new();
        for (id, tool) in self.design.tools.iter().enumerate() {
            let pace = self.design.materials[material].pace[id];
            let Some(pace) = pace.filter(|_| suits(tool)) else { continue };
            let maker = Maker { id, tool, material, pace, size, shop: self };
            let made = match feature {
                Feature::Channel(channel) => maker.channel(channel),
                Feature::Hole(hole) => maker.hole(hole),
                Feature::Working(working) => maker.working(working),
            };
            match made {
                Ok(made) => found.push(made),
                Err(Limit::Pose) if matches!(feature, Feature::Working(_)) => {}
                Err(limit) => refusal.limits.push((id, limit)),
            }
        }

        let rank = |(way, _): &(Way, Action)| {
            let first = match preference {
                Preference::Quick => 0,
                Preference::Precise => way.error.0,
                Preference::Favour(favourite) => i64::from(way.station.tool != favourite),
            };
            let tool = &self.design.tools[way.station.tool];
            let time = way.time(tool, 1) + tool.mark_time + tool.setup_time / 4;
            (is_last_resort(tool.kind, feature), first, time, way.error)
        };
        found.into_iter().min_by_key(rank).ok_or(refusal)
    }
}

/// Whether the tool leaves a fit, or a side that shows, to be made good by hand.
fn is_last_resort(kind: ToolKind, feature: &Feature) -> bool {
    let Feature::Working(working) = feature else { return false };
    match working.form {
        Form::Tenon { .. } | Form::Taper { .. } => kind.is_rough(),
        Form::Mortise { .. } => kind == ToolKind::Drill,
        _ => false,
    }
}

/// One tool at one blank.
pub(super) struct Maker<'a> {
    pub shop: &'a Shop<'a>,
    pub id: ToolId,
    pub tool: &'a Tool,
    material: MaterialId,
    pace: u32,
    pub size: Size,
}

impl Maker<'_> {
    pub fn off_tape(&self, length: Length) -> Length {
        off_tape(length, self.shop.design.unit)
    }

    /// The side of `axis` to measure `span` from: whichever the tape shows better, then the nearer.
    pub fn datum(&self, axis: Axis, span: [Length; 2]) -> (Side, Length) {
        let sides =
            [(Side::new(axis, false), span[0]), (Side::new(axis, true), self.size[axis] - span[1])];
        let rank = |&(_, at): &(Side, Length)| (at < Length::ZERO, self.off_tape(at), at);
        std::cmp::min_by_key(sides[0], sides[1], rank)
    }

    pub fn way(
        &self,
        station: Station,
        pose: Pose,
        distance: Length,
        run: Length,
        unseen: Length,
    ) -> Way {
        Way {
            station,
            gauge: Gauge::Mark(Blade::Beyond),
            distance,
            grip: Grip { material: self.material, pose, run, depth: self.size[pose.up.axis()] },
            stack: 1,
            stacking: Stacking::Piled,
            passes: 1,
            pace: self.pace,
            error: self.tool.error + self.off_tape(distance) + unseen,
            along: self.size[pose.from.axis()],
            lapse: Lapse::None,
        }
    }

    fn channel(&self, channel: &Channel) -> Result<(Way, Action), Limit> {
        let (from, at) = self.datum(channel.across, channel.span);
        let pose = Pose { up: channel.into, from };
        // At a table saw the piece is upside down, which puts its other side on the fence.
        let is_table = self.tool.kind == ToolKind::TableSaw;
        let fence = if is_table { pose.fence().opposite() } else { pose.fence() };
        let miter: Angle =
            if from.is_high() == fence.is_high() { channel.skew } else { -channel.skew };
        let run = self.size[channel.along()];
        let width = channel.span[1] - channel.span[0];
        limits::plunges(self.tool, channel.depth)?;
        limits::swings(self.tool, miter)?;
        let is_router = self.tool.kind == ToolKind::Router;
        if !(is_table || is_router) && channel.into.axis() != 2 {
            return Err(Limit::Pose);
        }

        let breadth = self.size[channel.across];
        let needed = Length::nearest(width.to_nm() * miter.cos());
        let has_two_walls = channel.span[0] > Length::ZERO && channel.span[1] < breadth;
        if has_two_walls && needed < self.tool.kerf {
            return Err(Limit::Kerf { needed, least: self.tool.kerf });
        }

        let from_fence = channel.span[1].min(breadth - channel.span[0]);
        let fits_rip_fence = self.tool.max_rip.is_none_or(|most| from_fence <= most)
            && self.tool.max_panel.is_none_or(|most| breadth <= most);
        if !(is_table && miter == Angle::ZERO && fits_rip_fence) {
            limits::spans(self.tool, run, miter)?;
        }

        let room = needed.max(self.tool.kerf);
        let bit = is_router.then(|| tooling::bit_for(self.tool, room, self.shop.design.unit));
        let bite = bit.unwrap_or(self.tool.dado_width.unwrap_or_default().max(self.tool.kerf));
        let lanes = if bite == Length::ZERO { 1 } else { tooling::covering(width, bite) };
        let passes = lanes * if is_router { tooling::router_levels(channel.depth) } else { 1 };

        let depth = Some(channel.depth);
        let station = Station {
            tool: self.id,
            miter,
            depth,
            bit,
            phase: Phase::Sockets,
            ..Station::default()
        };
        let way = self.way(station, pose, at, run, self.off_tape(width) + off_degree(miter, run));
        let passes = u32::try_from(passes).unwrap_or(u32::MAX);
        Ok((Way { passes, ..way }, Action::Channel { kind: channel.kind, width }))
    }

    fn hole(&self, hole: &Hole) -> Result<(Way, Action), Limit> {
        limits::plunges(self.tool, hole.depth)?;
        let axes = [[1, 2], [0, 2], [0, 1]][hole.into.axis()];
        let [first, (from, at)] = axes.map(|axis| self.datum(axis, [hole.centre[axis]; 2]));

        let station = Station {
            tool: self.id,
            depth: Some(hole.depth),
            bit: Some(hole.diameter),
            phase: Phase::Sockets,
            ..Station::default()
        };

        let pose = Pose { up: hole.into, from: first.0 };
        Ok((
            self.way(station, pose, first.1, hole.depth, self.off_tape(at)),
            Action::Drill { from, at },
        ))
    }
}
