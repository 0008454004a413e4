//! Catches two of the library's joints that cut the same wood, each as if the other were not there.

use itertools::Itertools;

use crate::base::diagnostic::{Diagnostic, Span};
use crate::base::geometry::Side;
use crate::design::{Change, Design, Edit, PartId, QuestionId, codes};
use crate::language::elaborate::finish::Finisher;

/// One edit of a part that a joint of the library makes for a connector.
#[derive(Debug)]
pub struct JointEdit {
    pub part: PartId,
    /// An index into the part's edits.
    pub edit: usize,
    pub connector: QuestionId,
}

/// What an edit takes from a part.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Wood {
    Side(Side),
    /// A split, or a channel in a side.
    Band(Option<Side>, usize, [crate::base::units::Length; 2]),
}

fn wood(design: &Design, part: PartId, edit: &Edit) -> Option<Wood> {
    let drawing = &design.recipes[part].drawing.entries()[0];
    let (into, band) = match edit.change.entries()[0] {
        Change::Shorten { side, .. } | Change::Bevel { side, .. } => return Some(Wood::Side(side)),
        Change::Miter { end, .. } => return Some(Wood::Side(end)),
        Change::Split(band) => (None, band),
        Change::Channel { into, band, .. } => (Some(into), band),
        Change::Hole { .. } | Change::Work(_) => return None,
    };
    (drawing.count > 1).then(|| Wood::Band(into, band.from.axis(), band.within(drawing.size)))
}

impl Finisher<'_> {
    pub fn check_joint_edits(&mut self, design: &Design) {
        let joint_edits = std::mem::take(&mut self.draft.constraints.joint_edits);
        let live = joint_edits.iter().filter_map(|&JointEdit { part, edit, connector }| {
            let edit = &design.recipes[part].edits[edit];
            let is_open =
                |(_, variant)| design.questions[connector].options.contains(&(variant as u16));
            let wood = wood(design, part, edit).filter(|_| edit.when.is_none_or(is_open))?;
            Some((part, wood, connector, edit.span))
        });

        for (first, second) in live.sorted_unstable().tuple_windows() {
            let ((part, wood, one, _), other) = (first, second.2);
            let [a, b] = [one, other].map(|connector| &design.questions[connector]);
            let is_settled = a.decision == b.decision || a.options.len() + b.options.len() == 2;
            let is_shared = (part, wood) == (second.0, second.1) && one != other;
            if is_shared && (matches!(wood, Wood::Side(_)) || !is_settled) {
                let names =
                    [one, other].map(|connector| self.draft.questions[connector].name.as_str());
                self.report(shared(design, part, wood, names, [first.3, second.3]));
            }
        }
    }
}

fn shared(
    design: &Design,
    part: PartId,
    wood: Wood,
    [a, b]: [&str; 2],
    at: [Span; 2],
) -> Diagnostic {
    let name = &design.parts[part].name;
    let has_count = design.recipes[part].drawing.entries()[0].count > 1;
    let apart = "a connector cuts every piece of a part with a `count`, so give each its own name";
    let (place, help) = match wood {
        Wood::Side(side) if has_count => (format!("`{name}.{}`", side.name()), apart.to_owned()),
        Wood::Side(side) => (
            format!("`{name}.{}`", side.name()),
            "check `start` and `end` in each; where three ends meet, use `three_way`".to_owned(),
        ),
        Wood::Band(..) => {
            (format!("`{name}` at the same place"), format!("{apart}, or `tie` the two"))
        }
    };

    Diagnostic::error(&codes::CONTRADICTION, format!("`{a}` and `{b}` both cut {place}"))
        .label(at[1], "this joint cuts it")
        .label(at[0], "and so does this")
        .help(help)
}
