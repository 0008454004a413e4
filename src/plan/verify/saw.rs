//! What each saw can do, and where its blade goes.

use super::TOLERANCE;
use super::lie::{Lie, check_pose};
use super::price::{self, Sawing};
use super::setup::Station;
use crate::base::diagnostic::Diagnostic;
use crate::base::geometry::{Plane, Side, dot};
use crate::base::units::{Angle, Length};
use crate::design::{Material, MaterialKind, ToolKind};
use crate::plan::{Blade, Body, Cut, Guide, Measure, Pose, Stacking, Work, codes};

/// A cut that the tool is set up for.
pub struct Pass<'a> {
    station: Station<'a>,
    cut: &'a Cut,
    distance: Length,
    blade: Blade,
    is_rip: bool,
}

/// A piece's bounding box as it lies at the saw.
struct Extents {
    along: f64,
    across: f64,
    depth: f64,
}

impl Extents {
    fn of(body: &Body, pose: Pose) -> Self {
        let [along, across, depth] =
            [pose.from, pose.fence(), pose.up].map(|side| body.extent()[side.axis()]);
        Self { along, across, depth }
    }
}

impl<'a> Pass<'a> {
    pub fn new(station: Station<'a>, cut: &'a Cut) -> Result<Self, Diagnostic> {
        let wrong = |message: &str| Diagnostic::error(&codes::WRONG_SETUP, message);
        if !station.tool.kind.is_saw() {
            return Err(station.cannot("saw"));
        }
        if station.settings.depth.is_some() {
            return Err(wrong("the saw is set to a depth, so it does not cut through")
                .help("set it up again without `depth`"));
        }

        check_pose(cut.pose)?;
        let is_rip = matches!(station.settings.guide, Some(Guide::Fence(_)));
        let (distance, blade) = match (cut.measure, station.settings.guide) {
            (Measure::Guided, Some(Guide::Stop(at) | Guide::Fence(at))) => (at, Blade::Beyond),
            (Measure::Guided, None) => return Err(wrong("no stop or rip fence is set")),
            (Measure::Mark { .. }, _) if is_rip => {
                return Err(wrong("the rip fence is in the way of a marked cut")
                    .help("set the saw up again without `fence`"));
            }
            (Measure::Mark { at, blade }, _) => (at, blade),
        };

        let pass = Self { station, cut, distance, blade, is_rip };
        pass.check_stack()?;
        Ok(pass)
    }

    fn check_stack(&self) -> Result<(), Diagnostic> {
        let Station { tool, settings, .. } = self.station;
        let count = self.cut.pieces.len();
        let bad = |message: &str| Err(Diagnostic::error(&codes::BAD_STACK, message));
        match self.cut.stacking {
            _ if count == 0 => bad("there is nothing to cut"),
            _ if count == 1 => Ok(()),
            _ if count > tool.stack as usize => {
                let message = format!("`{}` cannot cut {count} pieces at once", tool.name);
                Err(Diagnostic::error(&codes::BAD_STACK, message)
                    .label(tool.span, format!("its `stack` is {}", tool.stack)))
            }
            Stacking::Piled if settings.bevel != Angle::ZERO => {
                bad("a bevel would cut each piece of a pile to a different length")
            }
            Stacking::Abreast if tool.kind != ToolKind::MiterSaw => {
                bad("only a miter saw takes pieces side by side")
            }
            Stacking::Abreast if settings.miter != Angle::ZERO => {
                bad("a miter would cut pieces side by side to different lengths")
            }
            _ => Ok(()),
        }
    }

    /// Whether piece `index` of the stack can lie at the saw as the step says, and be held there.
    pub fn check_piece(
        &self,
        index: usize,
        (name, body): (&str, &Body),
        of: &Material,
    ) -> Result<(), Diagnostic> {
        let station = &self.station;
        let tool = self.station.tool;
        let lie = Lie { name, body, pose: self.cut.pose };
        lie.check(station, of.kind)?;

        // A pile is named from the top down, and a row from the fence out.
        let outermost =
            if self.cut.stacking == Stacking::Piled { 0 } else { self.cut.pieces.len() - 1 };
        if index != outermost {
            lie.check_bearing(self.cut.stacking)?;
        }

        let Extents { along, across, .. } = Extents::of(body, self.cut.pose);
        let is_on_it = (-TOLERANCE..=along + TOLERANCE).contains(&self.distance.to_nm());
        if self.cut.measure != Measure::Guided && !is_on_it {
            let message = format!("the mark is off the end of `{name}`");
            return Err(Diagnostic::error(&codes::NOTHING_THERE, message));
        }

        let left = self.distance.to_nm();
        let right = along - (self.distance + tool.kerf).to_nm();
        let check_hold =
            || station.at_least("the length to hold", left.max(right), "min_hold", tool.min_hold);

        match tool.kind {
            ToolKind::MiterSaw => {
                let is_crosscut = match of.kind {
                    MaterialKind::Lumber => self.cut.pose.from.axis() == 0,
                    MaterialKind::Sheet => along >= across - TOLERANCE,
                };
                if is_crosscut { check_hold() } else { Err(station.cannot("cut lengthwise")) }
            }
            ToolKind::TableSaw if self.is_rip => {
                if along > across + TOLERANCE {
                    let message = format!("`{name}` is wider than it is long, so it would bind");
                    return Err(Diagnostic::error(&codes::BAD_POSE, message)
                        .help("crosscut it to a stop or a mark, with no rip fence"));
                }
                station.at_least("the length of the rip", across, "min_hold", tool.min_hold)?;
                station.at_most("the width of the piece", along, "max_panel", tool.max_panel)
            }
            ToolKind::TableSaw => check_hold(),
            ToolKind::BandSaw => {
                station.at_most("the narrower side", left.min(right), "max_rip", tool.max_rip)
            }
            ToolKind::PanelSaw if of.kind == MaterialKind::Lumber => {
                Err(station.cannot("cut lumber"))
            }
            _ => Ok(()),
        }
    }

    /// The sides that steer the piece, so that the cut is no truer than they are.
    pub fn guides(&self) -> impl Iterator<Item = Side> {
        let pose = self.cut.pose;
        let on_fence = if self.is_rip { pose.from } else { pose.fence() };
        [pose.up.opposite()].into_iter().chain(self.station.has_fence().then_some(on_fence))
    }

    /// Holds the whole stack to the saw's reach, and prices the cut.
    pub fn price<'b>(
        &self,
        bodies: impl Iterator<Item = &'b Body>,
        pace: u32,
    ) -> Result<Work, Diagnostic> {
        let mut across = 0.0;
        let mut depth = 0.0;
        for piece in bodies.map(|body| Extents::of(body, self.cut.pose)) {
            (across, depth) = match self.cut.stacking {
                Stacking::Piled => (piece.across.max(across), piece.depth + depth),
                Stacking::Abreast => (piece.across + across, piece.depth.max(depth)),
            };
        }

        let station @ Station { tool, settings, .. } = &self.station;
        if !self.is_rip {
            let run = across / settings.miter.cos();
            station.at_most("the length of the cut", run, "max_width", tool.max_width)?;
        }

        let reach = depth / settings.bevel.cos();
        station.at_most("the depth of the cut", reach, "max_depth", tool.max_depth)?;
        let pieces = self.cut.pieces.len();
        let marked = self.cut.measure != Measure::Guided;
        let sawing = Sawing { pieces, marked, distance: self.distance, across, depth };
        Ok(station.work(price::cut(station, pace, &sawing)))
    }

    /// The middle of the kerf, facing away from the measured side.
    pub fn plane(&self, body: &Body) -> Plane {
        let Station { tool, settings, .. } = self.station;
        let pose @ Pose { up, from } = self.cut.pose;
        let fence = pose.fence();
        let rides_on_top = matches!(tool.kind, ToolKind::TrackSaw | ToolKind::Jigsaw);
        let mut mark = [0.0; 3];
        let mut normal = [0.0; 3];
        mark[from.axis()] = body.limit(from) - from.sign() * self.distance.to_nm();
        mark[fence.axis()] = body.limit(fence);
        mark[up.axis()] = body.limit(if rides_on_top { up } else { up.opposite() });
        normal[from.axis()] = -from.sign() * settings.miter.cos() * settings.bevel.cos();
        normal[fence.axis()] = fence.sign() * settings.miter.sin() * settings.bevel.cos();
        normal[up.axis()] = -up.sign() * settings.bevel.sin();

        let half_kerf = tool.kerf.to_nm() / 2.0;
        let shift = if self.blade == Blade::Beyond { half_kerf } else { -half_kerf };
        Plane { normal, offset: dot(normal, mark) + shift }
    }
}
