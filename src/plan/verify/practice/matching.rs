//! Equal parts get each of their sizes at one setting.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::origins::{Origins, Sawn};
use super::{Breach, Rule};
use crate::base::sort::Sort;
use crate::base::units::Length;
use crate::design::{Design, Dimension, Tool, ToolId};
use crate::plan::{Guide, Made, Measure, Piece, Plan, Replay, Settings, Step, has_fence};

/// The square cut that gave a part one of its sizes.
#[derive(Clone, Copy)]
struct Sizing<'a> {
    part: &'a Made,
    cut: Sawn,
    tool: ToolId,
    /// `None` for a cut to a mark.
    guide: Option<Guide>,
    /// The step that set the guide, or that made the mark.
    setting: usize,
}

pub fn breaches(design: &Design, plan: &Plan, replay: &Replay, origins: &Origins) -> Vec<Breach> {
    let mut all = Vec::new();
    for (dimension, sizings) in sizings(design, plan, replay, origins) {
        let size = dimension.size();
        for pair in sizings.windows(2).filter(|pair| pair[0].setting != pair[1].setting) {
            let [earlier, later] = [pair[0], pair[1]];
            let is_avoidable = could_be_one(&design.tools[later.tool], size, earlier, later);
            let rule = if is_avoidable { Rule::UnmatchedCuts } else { Rule::SecondSetting };

            let [one, other] = [earlier.part, later.part]
                .map(|part| Piece::Part { name: part.name.clone(), number: part.number });
            let size = design.unit.on_tape(size);
            let message = format!("`{one}` and `{other}` are not cut to {size} at one setting");
            all.push(rule.breach(later.cut.step, message));
        }
    }
    all
}

/// Whether the plan, much as it is, could have made both cuts at one setting.
fn could_be_one(tool: &Tool, size: Length, earlier: Sizing, later: Sizing) -> bool {
    let has_stop = has_fence(tool.kind) && tool.max_stop.is_none_or(|most| size <= most);
    let is_stop_or_mark = |guide| !matches!(guide, Some(Guide::Fence(_)));

    earlier.tool == later.tool
        && match (earlier.guide, later.guide) {
            (Some(first), Some(again)) => {
                first == again && later.cut.ready_since <= earlier.cut.step
            }
            (first, second) => has_stop && is_stop_or_mark(first) && is_stop_or_mark(second),
        }
}

/// Adds to a plan's time what it takes to match each further setting of a size to the first.
pub fn charge(design: &Design, plan: &Plan, replay: &mut Replay) {
    if !design.charges_for_matching() {
        return;
    }

    let mut further = Vec::new();
    for sizings in sizings(design, plan, replay, &Origins::trace(plan, replay)).into_values() {
        let settings = sizings.iter().unique_by(|sizing| sizing.guide.map(|_| sizing.setting));
        further.extend(settings.skip(1).map(|sizing| (sizing.cut.step, sizing.tool)));
    }

    for (step, tool) in further {
        replay.steps[step].time += design.tools[tool].match_time;
        replay.cost.time.0 = replay.cost.time.0.saturating_add(design.tools[tool].match_time.0);
    }
}

/// The cuts that measure each size of the rectangular parts, in the order of the steps.
fn sizings<'a>(
    design: &Design,
    plan: &Plan,
    replay: &'a Replay,
    origins: &Origins,
) -> BTreeMap<Dimension, Vec<Sizing<'a>>> {
    let set_at = set_at(design, plan, replay);
    let sizing = |part: &'a Made, cut: Sawn| {
        let Step::Cut(written) = &plan.steps[cut.step] else { return None };
        let work = &replay.steps[cut.step];
        let guide = work.settings.guide.filter(|_| written.measure == Measure::Guided);
        let setting = if guide.is_some() { set_at[cut.step] } else { cut.step };
        Some(Sizing { part, cut, tool: work.tool?, guide, setting })
    };

    let mut all: BTreeMap<Dimension, Vec<Sizing>> = BTreeMap::new();
    for stock in &replay.stock {
        for part in stock.parts.iter().filter(|part| part.body.is_block()) {
            let sides = origins.of(part);
            for axis in 0..2 {
                let dimension = Dimension::new(stock.material, part.turn.size(part.size), axis);
                let own = sides.sized_by(axis).and_then(|cut| sizing(part, cut));
                all.entry(dimension).or_default().extend(own);
            }
        }
    }
    all.values_mut().for_each(|sizings| sizings.stable_sort_by_key(|sizing| sizing.cut.step));
    all
}

/// For each step, the set-up since which its tool has been just as it is.
fn set_at(design: &Design, plan: &Plan, replay: &Replay) -> Vec<usize> {
    let mut tools: Vec<Option<(Settings, usize)>> = vec![None; design.tools.len()];
    let steps = plan.steps.iter().zip(&replay.steps).enumerate();
    let since = steps.map(|(index, (step, work))| {
        let state = &mut tools[work.tool?];
        let is_unchanged = state.is_some_and(|(settings, _)| settings == work.settings);
        if matches!(step, Step::Setup { .. }) && !is_unchanged {
            *state = Some((work.settings, index));
        }
        state.map(|(_, since)| since)
    });
    since.map(Option::unwrap_or_default).collect()
}
