//! How a working is marked out, and when it is done.

use super::features::Maker;
use super::limits::Limit;
use super::order::Action;
use super::way::{Phase, Station, Way};
use crate::base::geometry::{Axis, Extent, Form, Marking, Side, Working};
use crate::base::units::Length;
use crate::plan::tooling::{Field, Job, Method, Unable};
use crate::plan::{Pose, Settings};

impl Maker<'_> {
    pub fn working(&self, working: &Working) -> Result<(Way, Action), Limit> {
        let unit = self.shop.design.unit;
        let job = Job { tool: self.tool, working, size: self.size, unit, bit: None };
        let Method { settings: Settings { depth, bit, .. }, passes, run } = job.method()?;
        let station =
            Station { tool: self.id, depth, bit, phase: phase(working.form), ..Station::default() };

        let extents = [0, 1, 2].map(|axis| self.extent(working, axis));
        let marking = Marking { form: working.form, extents };
        let up = working.form.side();
        let pose = Pose { up, from: Side::new((up.axis() + 1) % 3, false) };
        let unseen = marking.measurements().map(|length| self.off_tape(length));
        let unseen = unseen.fold(Length::ZERO, |sum, error| sum + error);

        // With no distance, all that share a setting are done together.
        let way = self.way(station, pose, Length::ZERO, run, unseen);
        Ok((Way { passes, ..way }, Action::Work(marking)))
    }

    fn extent(&self, working: &Working, axis: Axis) -> Extent {
        let size = self.size;
        let between = |from: Side| {
            let first = working.margin(from, size);
            Extent::Between { from, at: [first, first + working.extent(axis)] }
        };
        let deep = |into: Side| Extent::Deep { into, depth: working.extent(axis) };
        let side = working.form.side();

        match working.form {
            Form::Round { corner } => {
                corner.into_iter().find(|side| side.axis() == axis).map_or(Extent::Whole, between)
            }
            Form::Taper { foot, .. } if foot.axis() == axis => between(foot.opposite()),
            Form::Pocket { toward, .. } if toward.axis() == axis => deep(toward),
            Form::AngledHole { into, .. } if into.axis() == axis => deep(into),
            Form::Arc { through, .. } | Form::Crown { through, .. }
                if axis != through && axis != side.axis() =>
            {
                between(Side::new(axis, false))
            }
            _ if working.spans(axis, size) => Extent::Whole,
            _ if side.axis() == axis && working.margin(side, size) == Length::ZERO => deep(side),
            _ => {
                let radius = working.diameter().unwrap_or_default() / 2;
                let marks = [working.low[axis] + radius, working.high[axis] - radius];
                between(self.datum(axis, marks).0)
            }
        }
    }
}

fn phase(form: Form) -> Phase {
    match form {
        Form::Tenon { .. } | Form::Pins { .. } => Phase::Fitting,
        Form::Notch { .. } | Form::Cutout { .. } => Phase::Notching,
        _ if form.is_shaping() => Phase::Shaping,
        _ => Phase::Sockets,
    }
}

impl From<Unable> for Limit {
    fn from(unable: Unable) -> Self {
        match unable {
            Unable::Kind => Self::Pose,
            Unable::Tilt { needed, most } => Self::Bevel { needed, most },
            Unable::Past { field, needed, limit } => match field {
                Field::MaxDepth => Self::Depth { needed, most: limit },
                Field::MaxWidth | Field::DadoWidth => Self::Width { needed, most: limit },
                Field::MaxRip => Self::Panel { most: limit },
                Field::Kerf => Self::Kerf { needed, least: limit },
            },
        }
    }
}
