//! Channels and holes: whether a tool can cut one, and where a step puts it.

use super::setup::Station;
use super::{TOLERANCE, price, workings};
use crate::base::diagnostic::Diagnostic;
use crate::base::geometry::Side;
use crate::base::units::{Angle, Length};
use crate::design::ToolKind;
use crate::plan::{Body, ChannelCut, Drilling, Mouth, Pose, Recess, Work, codes, tooling};

/// Cuts a channel in `body`, as step number `step`.
pub fn channel(
    station: &Station,
    pace: u32,
    cut: &ChannelCut,
    body: &Body,
    step: usize,
) -> Result<(Recess, Work), Diagnostic> {
    let Station { tool, settings, .. } = station;
    if !tool.grooves {
        return Err(station.cannot(&format!("cut a {}", cut.kind.name())));
    }
    let is_plain = settings.guide.is_none() && settings.bevel == Angle::ZERO;
    let Some(depth) = settings.depth.filter(|_| is_plain) else {
        let message = format!("a {} needs a depth, and no stop, fence or bevel", cut.kind.name());
        return Err(Diagnostic::error(&codes::WRONG_SETUP, message));
    };
    let Pose { up, from } = cut.pose;
    if up.axis() == from.axis() {
        let message = format!("`{}` does not fix a line on `{}`", from.name(), up.name());
        return Err(Diagnostic::error(&codes::BAD_POSE, message));
    }
    let fence = cut.fence(tool.kind);
    let [along, across] = [from, fence].map(|side| body.extent()[side.axis()]);
    if matches!(tool.kind, ToolKind::TrackSaw | ToolKind::PanelSaw) && up.axis() != 2 {
        return Err(station.cannot(if tool.kind == ToolKind::TrackSaw {
            "ride on an edge or an end"
        } else {
            "cut into an edge or an end"
        }));
    }
    let walls = [cut.at.to_nm(), cut.at.to_nm() + cut.width.to_nm()];
    if !runs_along_fence(station, along, walls) {
        let run = across / settings.miter.cos();
        station.at_most("the length of the cut", run, "max_width", tool.max_width)?;
    }
    let has_two_walls = walls[0] > TOLERANCE && walls[1] < along - TOLERANCE;
    let narrowest = if has_two_walls { tool.kerf } else { Length::ZERO };
    let width = cut.width.to_nm() * settings.miter.cos();
    station.at_least("the width of the channel", width, "kerf", narrowest)?;
    if tool.kind == ToolKind::Router {
        let room = if has_two_walls { width + TOLERANCE } else { f64::MAX };
        let Some(bit) = settings.bit.filter(|bit| bit.to_nm() <= room) else {
            let message = format!("a routed {} needs a bit that is no wider", cut.kind.name());
            return Err(Diagnostic::error(&codes::WRONG_SETUP, message));
        };
        let refusal = |unable| workings::refusal(station, cut.kind.name(), unable);
        tooling::check_bit(tool, bit, bit).map_err(refusal)?;
    }

    let lean = settings.miter.tan() * across / 2.0;
    let corner = |(wall, side, shift): (usize, Side, f64)| {
        let mut at = [body.limit(up); 3];
        at[from.axis()] = body.limit(from) - from.sign() * (walls[wall] + shift);
        at[fence.axis()] = body.limit(side);
        at
    };
    let front = fence.opposite();
    let corners = [(0, fence, -lean), (1, fence, -lean), (1, front, lean), (0, front, lean)];
    let mouth = Mouth::Channel { kind: cut.kind, corners: corners.map(corner) };
    let price = price::channel(station, pace, [cut.at, cut.width], across);
    Ok((Recess { step, into: up, depth, mouth }, station.work(price)))
}

/// Whether a table saw's rip fence can guide the channel, from one side of the piece or the other.
fn runs_along_fence(station: &Station, width: f64, walls: [f64; 2]) -> bool {
    let Station { tool, settings, .. } = station;
    let within = |length: f64, limit: Option<Length>| {
        limit.is_none_or(|limit| length <= limit.to_nm() + TOLERANCE)
    };
    tool.kind == ToolKind::TableSaw
        && settings.miter == Angle::ZERO
        && within(width, tool.max_panel)
        && within(walls[1].min(width - walls[0]), tool.max_rip)
}

/// Drills a hole in `body`, as step number `step`.
pub fn hole(
    station: &Station,
    pace: u32,
    drilling: &Drilling,
    body: &Body,
    step: usize,
) -> Result<(Recess, Work), Diagnostic> {
    if station.tool.kind != ToolKind::Drill {
        return Err(station.cannot("drill"));
    }
    let (Some(depth), Some(diameter)) = (station.settings.depth, station.settings.bit) else {
        return Err(Diagnostic::error(&codes::WRONG_SETUP, "a hole needs a depth and a bit"));
    };

    let Drilling { into, at: [(first, _), (second, _)], .. } = *drilling;
    if first.axis() == second.axis() || [first, second].iter().any(|s| s.axis() == into.axis()) {
        let [first, second, into] = [first, second, into].map(Side::name);
        let message = format!("`{first}` and `{second}` do not fix a point on `{into}`");
        return Err(Diagnostic::error(&codes::BAD_POSE, message));
    }

    let mut centre = [body.limit(into); 3];
    for (side, distance) in drilling.at {
        centre[side.axis()] = body.limit(side) - side.sign() * distance.to_nm();
    }

    let price = price::hole(station, pace, drilling.at.map(|(_, distance)| distance), depth);
    let mouth = Mouth::Hole { centre, diameter };
    Ok((Recess { step, into, depth, mouth }, station.work(price)))
}
