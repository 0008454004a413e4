//! Whether a piece lies steadily at a saw, alone or in a stack.

use itertools::Itertools;

use super::TOLERANCE;
use super::setup::Station;
use crate::base::diagnostic::Diagnostic;
use crate::base::geometry::{Axis, Point, Side};
use crate::design::{MaterialKind, ToolKind};
use crate::plan::{Body, Guide, Pose, Stacking, codes};

/// An edge steadies a piece if it is `min_hold` long, or this share of the piece's length.
const STEADY_SHARE: f64 = 1.0 / 3.0;

pub fn check_pose(pose: Pose) -> Result<(), Diagnostic> {
    if pose.up.axis() == pose.from.axis() {
        let up = pose.up.name();
        let from = pose.from.name();
        let message = format!("with `{up}` up, there is no measuring from `{from}`");
        return Err(Diagnostic::error(&codes::BAD_POSE, message));
    }
    Ok(())
}

/// One piece as it is laid down for a cut.
pub struct Lie<'a> {
    pub name: &'a str,
    pub body: &'a Body,
    pub pose: Pose,
}

impl Lie<'_> {
    pub fn check(&self, station: &Station, kind: MaterialKind) -> Result<(), Diagnostic> {
        let Self { name, body, pose } = *self;
        let bad =
            |problem: &str| Err(Diagnostic::error(&codes::BAD_POSE, format!("`{name}` {problem}")));
        let takes_edge = matches!(
            station.tool.kind,
            ToolKind::MiterSaw | ToolKind::TableSaw | ToolKind::BandSaw
        );

        match (pose.up.axis(), kind) {
            (2, _) => {}
            (_, MaterialKind::Sheet) => return bad("is from a sheet, so it must lie flat"),
            (1, _) if takes_edge => {}
            (1, _) => return bad("cannot stand on edge at this saw"),
            _ => return bad("cannot stand on end"),
        }

        let down = pose.up.opposite();
        if !self.has_flat(down) {
            return bad(&format!("has no flat `{}` to lie on", down.name()));
        }
        if !station.has_fence() {
            return Ok(());
        }

        let (fence, along) = match station.settings.guide {
            Some(Guide::Fence(_)) => (pose.from, pose.fence().axis()),
            _ => (pose.fence(), pose.from.axis()),
        };
        let edge = self.edge(fence, along);
        let steady = station.tool.min_hold.to_nm().min(body.extent()[along] * STEADY_SHARE);

        if edge <= TOLERANCE {
            bad(&format!("has no straight `{}` to go against the fence", fence.name()))
        } else if edge < steady - TOLERANCE {
            bad(&format!("has too short a `{}` to be steady against the fence", fence.name()))
        } else {
            Ok(())
        }
    }

    /// Whether the next piece of a stack can rest on this one, or against it.
    pub fn check_bearing(&self, stacking: Stacking) -> Result<(), Diagnostic> {
        let Pose { up, from } = self.pose;
        let front = self.pose.fence().opposite();
        let lack = match stacking {
            Stacking::Piled if !self.has_flat(up) => format!("flat `{}`", up.name()),
            Stacking::Abreast if self.edge(front, from.axis()) <= TOLERANCE => {
                format!("straight `{}`", front.name())
            }
            _ => return Ok(()),
        };

        let message = format!("`{}` has no {lack} to bear the next piece", self.name);
        Err(Diagnostic::error(&codes::BAD_STACK, message))
    }

    fn touches(&self, side: Side, corner: &Point) -> bool {
        (corner[side.axis()] - self.body.limit(side)).abs() <= TOLERANCE
    }

    fn has_flat(&self, side: Side) -> bool {
        let is_flat = |face: &[Point]| face.iter().all(|corner| self.touches(side, corner));
        self.body.is_block() || self.body.faces().iter().any(|face| is_flat(face))
    }

    /// How much of the piece would touch a fence on `side`.
    fn edge(&self, side: Side, along: Axis) -> f64 {
        if self.body.is_block() {
            return self.body.extent()[along];
        }
        let touching = self.body.corners().into_iter().filter(|corner| self.touches(side, corner));
        touching.map(|at| at[along]).minmax().into_option().map_or(0.0, |(low, high)| high - low)
    }
}
