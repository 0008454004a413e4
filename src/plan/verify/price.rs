//! The time and the error of each kind of step. `docs/costs.md` gives the same sums in words.

use super::TOLERANCE;
use super::setup::Station;
use crate::base::geometry::Marking;
use crate::base::units::{Angle, Length, Time};
use crate::design::{Tool, ToolKind};
use crate::plan::Settings;
use crate::plan::tooling::{Method, router_levels};

/// Nanometres of stray for each millimetre of lever and each degree.
const STRAY: i128 = 17_453;

pub fn setup(tool: &Tool, before: Option<Settings>, after: Settings) -> Time {
    let Some(before) = before else { return tool.setup_time };
    let changes = [
        after.guide.is_some() && after.guide != before.guide,
        after.miter != before.miter,
        after.bevel != before.bevel,
        after.depth != before.depth,
        after.bit != before.bit,
    ];

    match changes.into_iter().filter(|&changed| changed).count() {
        0 => Time::ZERO,
        1 => tool.setup_time / 2,
        _ => tool.setup_time,
    }
}

/// What the price of a cut right through depends on.
pub struct Sawing {
    pub pieces: usize,
    pub marked: bool,
    pub distance: Length,
    pub across: f64,
    pub depth: f64,
}

pub fn cut(station: &Station, pace: u32, sawing: &Sawing) -> (Time, Length) {
    let Station { tool, settings, .. } = station;
    let time = pass(tool, pace, sawing.across)
        + sawing.pieces as i128 * i128::from(tool.load_time.0)
        + i128::from(sawing.marked) * i128::from(tool.mark_time.0);
    let error = off_tape(station, sawing.distance)
        + off_scale(settings.miter, sawing.across)
        + off_scale(settings.bevel, sawing.depth);
    total(tool, time, error)
}

pub fn channel(
    station: &Station,
    pace: u32,
    [at, width]: [Length; 2],
    across: f64,
) -> (Time, Length) {
    let tool = station.tool;
    let Settings { depth, bit, .. } = station.settings;
    let bite = bit.unwrap_or(tool.dado_width.unwrap_or_default().max(tool.kerf));
    let lanes = match bite.0.unsigned_abs() {
        0 => 1,
        cleared => width.0.unsigned_abs().div_ceil(cleared),
    };
    let levels = depth.filter(|_| tool.kind == ToolKind::Router).map_or(1, router_levels);
    let passes = i128::from(lanes).saturating_mul(i128::from(levels));
    let time = passes.saturating_mul(pass(tool, pace, across));
    let error = off_tape(station, at)
        + off_tape(station, width)
        + off_scale(station.settings.miter, across);
    total(tool, time.saturating_add(load_and_mark(tool)), error)
}

pub fn hole(station: &Station, pace: u32, at: [Length; 2], depth: Length) -> (Time, Length) {
    let time = load_and_mark(station.tool) + pass(station.tool, pace, depth.to_nm());
    total(station.tool, time, off_tape(station, at[0]) + off_tape(station, at[1]))
}

pub fn working(station: &Station, pace: u32, marking: &Marking, method: &Method) -> (Time, Length) {
    let tool = station.tool;
    let time = i128::from(method.passes) * pass(tool, pace, method.run.to_nm());
    let error = marking.measurements().map(|length| off_tape(station, length)).sum();
    total(tool, time + load_and_mark(tool), error)
}

fn load_and_mark(tool: &Tool) -> i128 {
    i128::from(tool.load_time.0) + i128::from(tool.mark_time.0)
}

fn pass(tool: &Tool, pace: u32, run: f64) -> i128 {
    let feed = i128::from(tool.feed_time.0) * whole_mm(run) / 1000;
    (i128::from(tool.cut_time.0) + feed) * i128::from(pace) / 100
}

fn whole_mm(nanometres: f64) -> i128 {
    i128::from(Length::nearest(nanometres + TOLERANCE).0 / Length::MM.0)
}

/// The distance to the nearest mark of the tape.
fn off_tape(station: &Station, length: Length) -> i128 {
    off_step(length.0, station.unit.tape().0)
}

/// How far the end of `lever` strays when the angle is set to the nearest whole degree.
fn off_scale(angle: Angle, lever: f64) -> i128 {
    whole_mm(lever) * off_step(angle.0, Angle::DEGREE.0) * STRAY / 1_000_000
}

fn off_step(value: i64, step: i64) -> i128 {
    let past = value.rem_euclid(step);
    i128::from(past.min(step - past))
}

fn total(tool: &Tool, time: i128, error: i128) -> (Time, Length) {
    let narrowed = |wide: i128| i64::try_from(wide).unwrap_or(i64::MAX);
    (Time(narrowed(time)), Length(narrowed(error + i128::from(tool.error.0))))
}
