//! What a step's own words leave out, and a woodworker could get wrong.
//!
//! The `.cut` file, the report and the PDF all take their cautions from here.

use super::milling::{milling_caution, rough_rip_caution};
use crate::base::geometry::{Extent, Point, Side};
use crate::base::units::{Length, Unit};
use crate::compile::Verified;
use crate::design::{Design, Stock, Tool, ToolKind};
use crate::plan::{Body, Cut, Guide, Kerf, Measure, Pose, Replay, Step, Work, practice};

/// Nanometres by which a corner may fall short of a side and still be as good as on it.
const NEAR: f64 = 100_000.0;
/// A track saw's rail rocks on a narrower piece.
const RAIL_WIDTH: Length = Length::mm(150);
/// A taller piece topples against a table saw's own fence.
const TALLEST_STANDING: Length = Length::mm(200);
/// Fingers come too near a bit or a blade on a smaller piece.
const SMALLEST_HELD: Length = Length::mm(150);

const CLAMP: &str = "too short to hold, so clamp it";
const LONG_POINT: &str = "measure from level with the long point";

/// The cautions of each step of one plan. Each is a clause with no capital and no full stop.
pub struct Cautions(Vec<Vec<String>>);

impl Cautions {
    pub fn new(design: &Design, Verified { plan, replay }: &Verified) -> Self {
        let mut bought = 0;
        let steps = plan.steps.iter().zip(&replay.steps).map(|(step, work)| match step {
            Step::Buy(buy) => {
                bought += buy.pieces.len();
                let last = replay.stock[..bought].last();
                last.map(|last| flaws(design.unit, &design.stock[last.offer])).unwrap_or_default()
            }
            Step::Mill(milling) => milling_caution(milling).into_iter().map(String::from).collect(),
            _ => {
                let found = work.tool.map(|tool| at_tool(&design.tools[tool], step, work, replay));
                let found = found.into_iter().flatten().flatten();
                found.chain(rough_rip_caution(design, replay, work)).map(String::from).collect()
            }
        });
        let mut steps: Vec<Vec<String>> = steps.collect();

        for breach in practice::breaches(design, plan, replay) {
            let caution = breach.rule.caution().to_owned();
            if !steps[breach.step].contains(&caution) {
                steps[breach.step].push(caution);
            }
        }
        Self(steps)
    }

    /// Those of the plan's step with this index.
    pub fn at(&self, step: usize) -> &[String] {
        &self.0[step]
    }
}

/// The trim and the defects, which say how to lay each piece.
fn flaws(unit: Unit, offer: &Stock) -> Vec<String> {
    let range = |span: [Length; 2]| span.map(|at| unit.on_tape(at)).join(" to ");
    let trim = (offer.trim > Length::ZERO).then(|| format!("trim {}", unit.on_tape(offer.trim)));
    let defects = offer.defects.iter().map(|defect| {
        let is_right_across = defect.y[0] <= Length::ZERO && defect.y[1] >= offer.size[1];
        let across = (!is_right_across).then(|| format!(" and {} from near", range(defect.y)));
        format!("defect {} from start{}", range(defect.x), across.unwrap_or_default())
    });
    trim.into_iter().chain(defects).collect()
}

fn at_tool(tool: &Tool, step: &Step, work: &Work, replay: &Replay) -> [Option<&'static str>; 2] {
    let part = work.part.map(|part| &replay.part(part).body);
    match (step, part) {
        (Step::Setup { settings, .. }, _) => {
            let is_short = matches!(settings.guide, Some(Guide::Stop(at)) if at < tool.min_hold);
            [is_short.then_some(CLAMP), None]
        }
        (Step::Cut(cut), _) => [long_point(cut, work), narrow(tool, cut, work)],
        (Step::Channel(cut), Some(part)) => {
            [is_pointed(part, cut.pose.from).then_some(LONG_POINT), unwieldy(tool, cut.pose, part)]
        }
        (Step::Drill(hole), Some(part)) => {
            [hole.at.iter().any(|&(from, _)| is_pointed(part, from)).then_some(LONG_POINT), None]
        }
        (Step::Work(cut), Some(part)) => {
            let is_from_a_point = |extent: &Extent| matches!(*extent, Extent::Between { from, .. } if is_pointed(part, from));
            let is_small = part.size().iter().all(|&side| side < SMALLEST_HELD);
            [
                cut.marking.extents.iter().any(is_from_a_point).then_some(LONG_POINT),
                is_small.then_some(CLAMP),
            ]
        }
        _ => [None, None],
    }
}

/// A small stop block, or a tape hooked at the fence, would miss the long point of a slanted end.
fn long_point(cut: &Cut, work: &Work) -> Option<&'static str> {
    let is_missed = work.kerfs.iter().any(|kerf| !fills_corner(&kerf.piece, cut.pose));
    match (cut.measure, work.settings.guide) {
        (_, Some(Guide::Fence(_))) => None,
        (Measure::Guided, _) => is_missed.then_some("the stop must reach out to the long point"),
        (Measure::Mark { .. }, _) => is_missed.then_some(LONG_POINT),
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
    if tool.kind == ToolKind::TableSaw && size[pose.up.axis()] > TALLEST_STANDING {
        return Some("it stands tall, so clamp it to a tall fence or a jig");
    }
    size.iter().all(|&side| side < tool.min_hold).then_some(CLAMP)
}

fn is_on(body: &Body, corner: &Point, side: Side) -> bool {
    (corner[side.axis()] - body.limit(side)).abs() <= NEAR
}

/// Whether the piece ends on `side` in an edge or a point, and not in a flat face.
fn is_pointed(body: &Body, side: Side) -> bool {
    body.corners().iter().filter(|corner| is_on(body, corner, side)).count() < 3
}

/// Whether the piece reaches the corner where the measured side, the fence and the table meet.
fn fills_corner(body: &Body, pose: Pose) -> bool {
    let sides = [pose.from, pose.fence(), pose.up.opposite()];
    let is_there = |corner: &Point| sides.iter().all(|&side| is_on(body, corner, side));
    body.is_block() || body.corners().iter().any(is_there)
}
