//! What a step's own words leave out, and a woodworker could get wrong.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::counted;
use super::summary::{as_sold, stock_noun};
use crate::compile::Verified;
use crate::design::{Design, Stock, Tool, ToolKind};
use crate::geometry::{Point, Side};
use crate::plan::{Body, Cut, Guide, Kerf, Measure, Pose, Step, Work};
use crate::units::Length;

/// Nanometres by which a corner may fall short of a side and still be as good as on it.
const NEAR: f64 = 100_000.0;
/// A track saw's rail rocks on a narrower piece.
const RAIL_WIDTH: Length = Length::mm(150);
/// A taller piece topples against a table saw's own fence.
const TALLEST_STANDING: Length = Length::mm(200);

/// A remark for each step that needs one, by the step's index.
pub fn cautions(design: &Design, Verified { plan, replay }: &Verified) -> FxHashMap<usize, String> {
    let mut bought = 0;
    let remarks = plan.steps.iter().zip(&replay.steps).map(|(step, work)| match step {
        Step::Buy(buy) => {
            bought += buy.pieces.len();
            let offer = replay.stock[..bought].last()?.offer;
            Some(purchase(design, buy.pieces.len(), &design.stock[offer]))
        }
        Step::Cut(cut) => {
            let remarks = [long_point(cut, work), narrow(&design.tools[work.tool?], cut, work)];
            Some(remarks.into_iter().flatten().join(", "))
        }
        Step::Channel(cut) => {
            let piece = &replay.part(work.part?).body;
            unwieldy(&design.tools[work.tool?], cut.pose, piece).map(String::from)
        }
        _ => None,
    });
    let remarks = remarks.enumerate().filter_map(|(index, remark)| Some((index, remark?)));
    remarks.filter(|(_, remark)| !remark.is_empty()).collect()
}

/// How many to ask for and by what size, and the trim and defects that say how to lay each piece.
fn purchase(design: &Design, count: usize, offer: &Stock) -> String {
    let (unit, kind) = (design.unit, design.materials[offer.material].kind);
    let count = (count > 3).then(|| counted(count, stock_noun(kind)));
    let range = |span: [Length; 2]| span.map(|at| unit.on_tape(at)).join(" to ");
    let trim = (offer.trim > Length::ZERO).then(|| format!("trim {}", unit.on_tape(offer.trim)));
    let defects = offer.defects.iter().map(|defect| {
        let is_right_across = defect.y[0] <= Length::ZERO && defect.y[1] >= offer.size[1];
        let across = (!is_right_across).then(|| format!(" and {} from near", range(defect.y)));
        format!("defect {} from start{}", range(defect.x), across.unwrap_or_default())
    });
    [count, as_sold(unit, kind, offer.size), trim].into_iter().flatten().chain(defects).join(", ")
}

/// A small stop block, or a tape hooked at the fence, would miss the long point of a slanted end.
fn long_point(cut: &Cut, work: &Work) -> Option<&'static str> {
    let is_missed = work.kerfs.iter().any(|kerf| !fills_corner(&kerf.piece, cut.pose));
    match (cut.measure, work.settings.guide) {
        (_, Some(Guide::Fence(_))) => None,
        (Measure::Guided, _) => is_missed.then_some("the stop must reach out to the long point"),
        (Measure::Mark { .. }, _) => is_missed.then_some("measure from level with the long point"),
    }
}

fn narrow(tool: &Tool, cut: &Cut, work: &Work) -> Option<&'static str> {
    let rocks = |kerf: &Kerf| kerf.piece.size()[cut.pose.from.axis()] < RAIL_WIDTH;
    (tool.kind == ToolKind::TrackSaw && work.kerfs.iter().any(rocks))
        .then_some("fix it down, with scrap as thick under the rail")
}

/// For a channel in `piece`.
fn unwieldy(tool: &Tool, pose: Pose, piece: &Body) -> Option<&'static str> {
    let size = piece.size();
    match tool.kind {
        ToolKind::TableSaw if size[pose.up.axis()] > TALLEST_STANDING => {
            Some("it stands tall, so clamp it to a tall fence or a jig")
        }
        _ if size.iter().all(|&side| side < tool.min_hold) => {
            Some("too short to hold, so clamp it")
        }
        _ => None,
    }
}

/// Whether the piece reaches the corner where the measured side, the fence and the table meet.
fn fills_corner(body: &Body, pose: Pose) -> bool {
    let is_on = |at: &Point, side: Side| (at[side.axis()] - body.limit(side)).abs() <= NEAR;
    let sides = [pose.from, pose.fence(), pose.up.opposite()];
    body.is_block() || body.corners().iter().any(|at| sides.iter().all(|&side| is_on(at, side)))
}
