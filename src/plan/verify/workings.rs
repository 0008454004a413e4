//! Workings: whether one is the design's, whether the tool can make it, and whether the part is
//! still square enough to take it.

use super::setup::Station;
use super::{TOLERANCE, price};
use crate::base::diagnostic::Diagnostic;
use crate::base::geometry::{Extent, Form, Marking, Side, Size, Working};
use crate::base::units::Length;
use crate::plan::tooling::{Job, Unable};
use crate::plan::{Made, Piece, Settings, Step, Work, codes};

fn is_near(a: Length, b: Length) -> bool {
    (a - b).abs().to_nm() <= TOLERANCE
}

/// Whether the working that a step marks on a piece of `size` is the one that is wanted there.
pub fn is_same(made: &Working, wanted: &Working, size: Size) -> bool {
    let is_same_box =
        Side::ALL.into_iter().all(|side| is_near(made.limit(side), wanted.limit(side)));
    is_same_box
        && match (made.settled(size).form, wanted.settled(size).form) {
            (Form::Cutout { through, radius }, Form::Cutout { through: same, radius: other }) => {
                through == same && is_near(radius, other)
            }
            (one, other) => one == other,
        }
}

/// Holds the tool and its settings to a working, and prices it.
pub fn make(
    station: &Station,
    pace: u32,
    marking: &Marking,
    size: Size,
) -> Result<Work, Diagnostic> {
    let &Station { tool, settings, unit, .. } = station;
    let working = &marking.as_drawn(size);
    let noun = working.form.noun();
    let job = Job { tool, working, size, unit, bit: settings.bit };
    let method = job.method().map_err(|unable| refusal(station, noun, unable))?;

    let agrees = |set: Option<Length>, needed: Option<Length>| match set.zip(needed) {
        Some((set, needed)) => is_near(set, needed),
        None => set == needed,
    };
    let Settings { depth, bit, .. } = method.settings;
    let is_plain = Settings { depth: None, bit: None, ..settings } == Settings::default();
    if !(is_plain && agrees(settings.depth, depth) && agrees(settings.bit, bit)) {
        let fields = [("depth", depth), ("bit", bit)].into_iter();
        let fields =
            fields.filter_map(|(name, size)| Some(format!("{name} = {}", unit.exact(size?))));
        let fields = fields.collect::<Vec<_>>().join(", ");
        let braced = if fields.is_empty() { fields } else { format!(" {{ {fields} }}") };
        let message = format!("`{}` is not set for this {noun}", tool.name);
        return Err(Diagnostic::error(&codes::WRONG_SETUP, message)
            .help(format!("put `setup {}{braced}` before it", tool.name)));
    }

    Ok(station.work(price::working(station, pace, marking, &method)))
}

pub fn refusal(station: &Station, noun: &str, unable: Unable) -> Diagnostic {
    let (needed, remark) = match unable {
        Unable::Kind => return station.cannot(&format!("make this {noun}")),
        Unable::Past { field, needed, limit } => {
            let [needed, limit] = [needed, limit].map(|length| station.unit.exact(length));
            (needed, format!("its `{}` is {limit}", field.name()))
        }
        Unable::Tilt { needed, most } => (needed.to_string(), format!("it tilts to {most}")),
    };
    let message = format!("this {noun} needs {needed}, which is beyond `{}`", station.tool.name);
    Diagnostic::error(&codes::BEYOND_TOOL, message).label(station.tool.span, remark)
}

/// Refuses joinery that would rest on, or be measured from, a side that has lost most of its flat.
pub fn check_order(step: &Step, piece: &Piece, made: &Made) -> Result<(), Diagnostic> {
    let size = made.body.size();
    let lost = made.workings.iter().filter_map(|worked| lost_side(&worked.working, size));
    let needed = if made.workings.is_empty() { Vec::new() } else { bearings(step) };

    let Some((side, form)) = lost.into_iter().find(|(side, _)| needed.contains(side)) else {
        return Ok(());
    };
    let message = format!("`{piece}` has no flat `{}` left to work from", side.name());
    Err(Diagnostic::error(&codes::OUT_OF_ORDER, message)
        .help(format!("move this step up, to before the {}", form.noun())))
}

/// The side that a taper or a curve takes over half of.
fn lost_side(working: &Working, size: Size) -> Option<(Side, Form)> {
    let (Form::Taper { side, .. } | Form::Arc { side, .. } | Form::Crown { side, .. }) =
        working.form
    else {
        return None;
    };
    let across = (0..3).filter(|&axis| axis != side.axis());
    let share: f64 = across.map(|axis| working.extent(axis).to_nm() / size[axis].to_nm()).product();
    (share > 0.5).then_some((side, working.form))
}

/// The sides that a step cuts into, lies on, or measures from.
fn bearings(step: &Step) -> Vec<Side> {
    let (into, from) = match step {
        Step::Channel(cut) => (cut.pose.up, vec![cut.pose.from]),
        Step::Drill(hole) => (hole.into, hole.at.map(|(from, _)| from).to_vec()),
        Step::Work(cut) if !cut.marking.form.is_shaping() => {
            let from = cut.marking.extents.iter().filter_map(|extent| match *extent {
                Extent::Between { from, .. } => Some(from),
                _ => None,
            });
            (cut.marking.form.side(), from.collect())
        }
        _ => return Vec::new(),
    };
    from.into_iter().chain([into, into.opposite()]).collect()
}
