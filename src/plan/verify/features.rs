//! Channels and holes: where a step puts one, and whether the design has it there.

use smallvec::SmallVec;

use super::fit::{Pattern, same_points};
use super::setup::Station;
use super::{TOLERANCE, price};
use crate::design::ToolKind;
use crate::diagnostic::Diagnostic;
use crate::geometry::{Feature, Point, Side, Turn};
use crate::plan::{Body, ChannelCut, Drilling, Mouth, Pose, Recess, Work, codes};
use crate::units::{Angle, Length};

/// Cuts a channel in `body`, as step number `step`.
pub fn channel(
    station: &Station,
    pace: u32,
    cut: &ChannelCut,
    body: &Body,
    step: usize,
) -> Result<(Recess, Work), Diagnostic> {
    let Station { tool, settings, .. } = station;
    if !matches!(tool.kind, ToolKind::TableSaw | ToolKind::TrackSaw) {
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
    if tool.kind == ToolKind::TrackSaw && up.axis() != 2 {
        return Err(station.cannot("ride on an edge or an end"));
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

/// The space that a feature clears, whichever side it was cut from.
pub struct Hollow {
    /// The corners of a channel, or the ends of a hole.
    points: SmallVec<[Point; 8]>,
    /// Zero for a channel.
    diameter: Length,
}

impl Hollow {
    /// What a step cleared in `body`.
    pub fn made(recess: &Recess, body: &Body) -> Self {
        Self::new(&recess.mouth, recess.into, recess.depth, body)
    }

    /// What the design wants cleared in `piece`, if the blank lies in it by `turn`.
    pub fn wanted(feature: &Feature, pattern: &Pattern, turn: Turn, piece: &Body) -> Self {
        let blank = &pattern.body;
        let mut hollow = match *feature {
            Feature::Hole(hole) => {
                let centre = hole.centre.map(Length::to_nm);
                let mouth = Mouth::Hole { centre, diameter: hole.diameter };
                Self::new(&mouth, hole.into, hole.depth, blank)
            }
            Feature::Channel(channel) => {
                let along = channel.along();
                let corner = |(wall, high): (usize, bool)| {
                    let mut at = [blank.limit(channel.into); 3];
                    at[along] = blank.limit(Side::new(along, high));
                    let shift = channel.skew.tan() * (at[along] - blank.centre()[along]);
                    at[channel.across] = channel.span[wall].to_nm() + shift;
                    at
                };
                let corners = [(0, false), (1, false), (1, true), (0, true)].map(corner);
                let mouth = Mouth::Channel { kind: channel.kind, corners };
                Self::new(&mouth, channel.into, channel.depth, blank)
            }
        };
        for point in &mut hollow.points {
            *point = pattern.placed(*point, turn, piece);
        }
        hollow
    }

    fn new(mouth: &Mouth, into: Side, depth: Length, body: &Body) -> Self {
        let (top, diameter) = match mouth {
            Mouth::Channel { corners, .. } => (&corners[..], Length::ZERO),
            Mouth::Hole { centre, diameter } => (std::slice::from_ref(centre), *diameter),
        };
        let sunk = |mut point: Point| {
            point[into.axis()] -= into.sign() * depth.to_nm().min(body.extent()[into.axis()]);
            point
        };
        let mut points: SmallVec<_> = top.iter().flat_map(|&at| [at, sunk(at)]).collect();
        // A square channel may overhang the end by any amount and still be the same rabbet.
        if let [a, _, _, b] = top
            && (0..3).filter(|&axis| a[axis] != b[axis]).count() == 1
        {
            let (low, high) = body.bounds();
            for point in &mut points {
                let at: Point = *point;
                *point = std::array::from_fn(|axis| at[axis].max(low[axis]).min(high[axis]));
            }
        }
        Self { points, diameter }
    }

    pub fn matches(&self, other: &Self) -> bool {
        (self.diameter - other.diameter).abs().to_nm() <= TOLERANCE
            && same_points(&self.points, &other.points)
    }
}
