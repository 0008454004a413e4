//! What each kind of tool can and cannot do.

use super::stance::Stance;
use super::way::Gauge;
use crate::base::units::{Angle, Length};
use crate::design::{MaterialKind, Tool, ToolId, ToolKind};
use crate::plan::Stacking;

/// Why a tool cannot make a cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Miter {
        needed: Angle,
        most: Angle,
    },
    Bevel {
        needed: Angle,
        most: Angle,
    },
    Width {
        needed: Length,
        most: Length,
    },
    Depth {
        needed: Length,
        most: Length,
    },
    Hold {
        least: Length,
    },
    NarrowRip {
        least: Length,
    },
    WideRip {
        most: Length,
    },
    Panel {
        most: Length,
    },
    /// A channel with two walls is narrower than the blade.
    Kerf {
        needed: Length,
        least: Length,
    },
    /// The piece cannot be held at this kind of tool for such a cut.
    Pose,
}

/// Work on a layout that no tool can do.
#[derive(Clone, Debug, Default)]
pub struct Refusal {
    /// What the work is, such as `cut` or `dado`.
    pub work: &'static str,
    pub limits: Vec<(ToolId, Limit)>,
}

impl Refusal {
    /// For a layout that does not come apart, though no tool's limit is to blame.
    pub(super) fn unexplained() -> Self {
        Self { work: "cut", limits: Vec::new() }
    }
}

fn require(holds: bool, otherwise: Limit) -> Result<(), Limit> {
    if holds { Ok(()) } else { Err(otherwise) }
}

/// `length` along a blade that leans by `angle`.
fn leaning(length: Length, angle: Angle) -> Length {
    if angle == Angle::ZERO { length } else { Length::nearest(length.to_nm() / angle.cos()) }
}

fn beyond(angle: Angle, limits: Option<[Angle; 2]>) -> Option<Angle> {
    limits.map(|both| both[usize::from(angle > Angle::ZERO)]).filter(|&most| angle.abs() > most)
}

pub fn swings(tool: &Tool, miter: Angle) -> Result<(), Limit> {
    beyond(miter, tool.max_miter)
        .map_or(Ok(()), |most| Err(Limit::Miter { needed: miter.abs(), most }))
}

pub fn spans(tool: &Tool, across: Length, miter: Angle) -> Result<(), Limit> {
    let needed = leaning(across, miter);
    tool.max_width.map_or(Ok(()), |most| require(needed <= most, Limit::Width { needed, most }))
}

pub fn plunges(tool: &Tool, needed: Length) -> Result<(), Limit> {
    tool.max_depth.map_or(Ok(()), |most| require(needed <= most, Limit::Depth { needed, most }))
}

pub fn has_fence(kind: ToolKind) -> bool {
    matches!(kind, ToolKind::MiterSaw | ToolKind::TableSaw | ToolKind::PanelSaw)
}

/// Whether so much `edge` against a fence keeps a piece of this `length` from pivoting.
fn steadies(tool: &Tool, edge: Length, length: Length) -> bool {
    edge > Length::MM / 10 && edge >= tool.min_hold.min(length / 3)
}

/// Holds a through cut at `distance` to the limits of `tool`.
pub fn check(
    tool: &Tool,
    material: MaterialKind,
    stance: &Stance,
    gauge: Gauge,
    distance: Length,
) -> Result<(), Limit> {
    use ToolKind::{BandSaw, MiterSaw, TableSaw};
    let &Stance { pose, along, across, depth, miter, bevel, .. } = stance;
    let is_lumber = material == MaterialKind::Lumber;
    let may_stand = is_lumber && matches!(tool.kind, MiterSaw | TableSaw | BandSaw);
    require(pose.up.axis() == 2 || may_stand, Limit::Pose)?;
    let is_crosscut = if is_lumber { pose.from.axis() == 0 } else { along >= across };
    require(tool.kind != MiterSaw || is_crosscut, Limit::Pose)?;
    require(distance >= Length::ZERO && distance <= along, Limit::Pose)?;

    // A blade that leans towards a rip fence traps the piece.
    require(gauge != Gauge::Fence || bevel >= Angle::ZERO, Limit::Pose)?;
    let tilts = tool.max_bevel.map(|[left, right]| match (tool.kind, gauge) {
        (_, Gauge::Fence) => [left.max(right); 2],
        (TableSaw, _) => [right, left],
        _ => [left, right],
    });

    if let Some(most) = beyond(bevel, tilts) {
        return Err(Limit::Bevel { needed: bevel.abs(), most });
    }

    plunges(tool, leaning(depth, bevel))?;
    if gauge == Gauge::Fence {
        require(miter == Angle::ZERO && along <= across, Limit::Pose)?;
        require(steadies(tool, stance.edge_on_guide, across), Limit::Pose)?;
        require(across >= tool.min_hold, Limit::Hold { least: tool.min_hold })?;
        let least = tool.min_rip;
        require(distance >= least && distance > Length::ZERO, Limit::NarrowRip { least })?;
        tool.max_rip.map_or(Ok(()), |most| require(distance <= most, Limit::WideRip { most }))?;
        return tool.max_panel.map_or(Ok(()), |most| require(along <= most, Limit::Panel { most }));
    }

    require(steadies(tool, stance.edge_on_fence, along) || !has_fence(tool.kind), Limit::Pose)?;
    swings(tool, miter)?;
    spans(tool, across, miter)?;
    let rest = along - distance - tool.kerf;

    match (tool.kind, tool.max_rip) {
        (MiterSaw | TableSaw, _) => {
            require(distance.max(rest) >= tool.min_hold, Limit::Hold { least: tool.min_hold })
        }
        (BandSaw, Some(most)) => require(distance.min(rest) <= most, Limit::WideRip { most }),
        _ => Ok(()),
    }
}

/// How many pieces in this stance the tool can cut at once, and how they are held.
pub fn stack(tool: &Tool, stance: &Stance) -> (u32, Stacking) {
    let room = |limit: Option<Length>, each: Length| {
        let fit = limit.map_or(i64::MAX, |limit| limit.0 / each.0.max(1));
        fit.clamp(1, i64::from(tool.stack.max(1))) as u32
    };
    let may_pile = stance.bevel == Angle::ZERO && stance.is_flat_on_top;
    let piled = if may_pile { room(tool.max_depth, stance.depth) } else { 1 };
    let may_line_up = tool.kind == ToolKind::MiterSaw && stance.miter == Angle::ZERO;

    // Pieces abreast make a wider piece, which a miter saw takes only if it is lumber.
    let abreast = if may_line_up
        && stance.pose.from.axis() == 0
        && steadies(tool, stance.edge_in_front, stance.along)
        && stance.along >= stance.across * i64::from(tool.stack)
    {
        room(tool.max_width, stance.across)
    } else {
        1
    };
    if abreast > piled { (abreast, Stacking::Abreast) } else { (piled, Stacking::Piled) }
}
