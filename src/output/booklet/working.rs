//! A mortise, a tenon, a taper or the like, in plain words.

use itertools::Itertools;

use super::Booklet;
use crate::base::geometry::{Extent, Form, Marking, Side, Size, Working, third_axis};
use crate::base::units::Length;
use crate::design::ToolKind;
use crate::output::report::side_noun;
use crate::output::words::{self, all_of, degrees};
use crate::plan::Saw;

/// What to do to `parts`, each of which gets one of the form, or several.
pub fn heading(form: Form, are_several: bool, parts: &str) -> String {
    let [one, several] = match form {
        Form::Mortise { .. } => ["Cut a mortise in", "Cut mortises in"],
        Form::Groove { .. } => ["Rout a stopped groove in", "Rout stopped grooves in"],
        Form::Notch { .. } => ["Notch"; 2],
        Form::Cutout { .. } => ["Cut an opening in", "Cut openings in"],
        Form::Tenon { .. } => ["Cut a tenon on", "Cut tenons on"],
        Form::Taper { .. } => ["Taper"; 2],
        Form::Arc { .. } | Form::Crown { .. } => ["Saw a curve on", "Saw curves on"],
        Form::Round { .. } => ["Round a corner of", "Round the corners of"],
        Form::Row { .. } => ["Drill a row of holes in", "Drill rows of holes in"],
        Form::Cup { .. } => ["Bore a hinge cup in", "Bore hinge cups in"],
        Form::AngledHole { .. } => ["Drill a slanting hole in", "Drill slanting holes in"],
        Form::Pocket { .. } => ["Drill a pocket hole in", "Drill pocket holes in"],
        Form::Tails { .. } => ["Cut tails on"; 2],
        Form::Pins { .. } => ["Cut pins on"; 2],
        Form::Fingers { .. } => ["Cut fingers on"; 2],
    };
    format!("{} {parts}", if are_several { several } else { one })
}

/// One step's working, on its piece and at its tool.
struct Wording<'a> {
    booklet: &'a Booklet<'a>,
    marking: &'a Marking,
    working: Working,
    size: Size,
    saw: Saw<'a>,
}

impl Booklet<'_> {
    /// The sentences for the plan's step `index`.
    pub(super) fn working(&self, marking: &Marking, index: usize) -> Vec<String> {
        let made = self.replay.steps[index].part.map(|part| self.replay.part(part));
        let size = made.map(|made| made.turn.size(made.size)).unwrap_or_default();
        let working = marking.as_drawn(size);
        let wording = Wording { booklet: self, marking, working, size, saw: self.saw(index) };

        let tapers = made.iter().flat_map(|made| &made.workings).filter(|earlier| {
            earlier.step < index && matches!(earlier.working.form, Form::Taper { .. })
        });
        let lacks_a_bed = matches!(working.form, Form::Taper { .. }) && tapers.count() >= 2;
        let bed =
            lacks_a_bed.then(|| "tape the earlier wedges back on, so that it lies flat".into());
        wording.sentences().into_iter().chain(wording.finishing()).chain(bed).collect()
    }

    /// How a jig is set, if the tool is one.
    pub(super) fn jig_settings(&self, saw: Saw) -> Option<String> {
        let depth = self.reading(saw.settings.depth?);
        Some(match saw.tool?.kind {
            ToolKind::PocketJig => format!("set the jig and its bit for {depth} stock"),
            ToolKind::TaperSled => format!("set it to take {depth} off at the foot"),
            ToolKind::DovetailJig => format!("{depth} deep, at 1 in 8. Try it on scrap"),
            ToolKind::BoxJointJig => {
                let width = self.reading(saw.settings.bit?);
                format!("slots {width} wide and {depth} deep. Try it on scrap")
            }
            _ => return None,
        })
    }
}

impl Wording<'_> {
    fn reading(&self, length: Length) -> String {
        self.booklet.reading(length)
    }

    fn sentences(&self) -> Vec<String> {
        let side = side_noun(self.working.form.side());
        let places = self.places();
        match self.working.form {
            Form::Mortise { .. } | Form::Groove { .. } => {
                vec![format!("into the {side}, {places}, {}", self.depth())]
            }
            Form::Notch { .. } => vec![format!("take out {places}")],
            Form::Cutout { radius: Length::ZERO, .. } => vec![format!("take out {places}")],
            Form::Cutout { radius, .. } => {
                vec![format!("take out {places}, with corners of {} radius", self.reading(radius))]
            }
            Form::Tenon { end } => self.tenon(end),
            Form::Taper { side, foot } => vec![self.taper(side, foot)],
            Form::Arc { .. } => {
                vec![format!("hollow the {side}, {places}, {} in the middle", self.depth())]
            }
            Form::Crown { .. } => {
                let fall = self.reading(self.extent());
                vec![format!(
                    "leave the middle of the {side}, and curve it in by {fall} at each end"
                )]
            }
            Form::Round { corner: [a, b] } => {
                let radius = self.reading(self.working.extent(a.axis()));
                let [a, b] = [a, b].map(side_noun);
                vec![format!("where the {a} meets the {b}, to a radius of {radius}")]
            }
            Form::Row { count, .. } => {
                let pitch = words::nominal(self.booklet.design.unit, &[self.working.pitch()]);
                vec![format!("{count} holes into the {side}, {pitch} apart, with centres {places}")]
            }
            Form::Cup { .. } => vec![format!("into the {side}, with its centre {places}")],
            Form::AngledHole { toward, angle, .. } => vec![
                format!("into the {side}, {places}"),
                format!("point the bit {} towards the {}", degrees(angle), side_noun(toward)),
            ],
            Form::Pocket { toward, .. } => {
                vec![format!(
                    "into the {side}, {places}, for a screw out of the {}",
                    side_noun(toward)
                )]
            }
            Form::Tails { count, .. } | Form::Pins { count, .. } => self.dovetails(count),
            Form::Fingers { count, is_outer, .. } => {
                let edges = if is_outer { "a finger" } else { "a slot" };
                let fingers = count - u32::from(!is_outer);
                vec![format!("{fingers} fingers on the {side}, with {edges} at each edge")]
            }
        }
    }

    /// How far it goes into the side that it is worked from.
    fn extent(&self) -> Length {
        self.working.extent(self.working.form.side().axis())
    }

    fn depth(&self) -> String {
        match self.working.spans(self.working.form.side().axis(), self.size) {
            true if self.saw.settings.depth < Some(self.extent()) => {
                "right through, half from each side".into()
            }
            true => "right through".into(),
            false => format!("{} deep", self.reading(self.extent())),
        }
    }

    /// `1in to 4in from the end and 1/2in to 3/4in from the face`.
    fn places(&self) -> String {
        let radius = self.marking.diameter().unwrap_or_default() / 2;
        all_of(self.marking.extents.iter().filter_map(|extent| {
            let Extent::Between { from, at } = *extent else { return None };
            let [first, last] = [at[0] + radius, at[1] - radius];
            let is_one_hole = self.working.form.is_bored() && last - first < radius;
            let is_from_the_side = first <= Length::ZERO && !self.working.form.is_bored();
            Some(match (is_one_hole, is_from_the_side) {
                (true, _) => self.booklet.distance(first, from),
                (_, true) => format!("the first {}", self.booklet.distance(last, from)),
                _ => format!("{} to {}", self.reading(first), self.booklet.distance(last, from)),
            })
        }))
    }

    fn tenon(&self, end: Side) -> Vec<String> {
        let margin = |side: &Side| self.working.margin(*side, self.size);
        let breadth = |side: &Side| self.size[third_axis(end.axis(), side.axis())];
        let shoulders = Side::ALL.into_iter().filter(|side| side.axis() != end.axis());
        let shoulders = shoulders.filter(|side| margin(side) > Length::ZERO);
        let shoulders =
            shoulders.sorted_by_key(|side| std::cmp::Reverse((breadth(side), margin(side))));

        let cuts = shoulders.chunk_by(margin);
        let mut cuts = cuts.into_iter().map(|(depth, sides)| {
            let sides = all_of(sides.map(|side| format!("the {}", side_noun(side))));
            format!("{} off {sides}", self.reading(depth))
        });
        let section = [1, 2].map(|later| self.working.extent((end.axis() + later) % 3));
        let [thickness, width] =
            [section[0].min(section[1]), section[0].max(section[1])].map(|size| self.reading(size));

        vec![
            format!("at the {}, {} long", side_noun(end), self.reading(self.extent())),
            format!("take {}, to leave {thickness} by {width}", cuts.join(", then ")),
        ]
    }

    fn taper(&self, side: Side, foot: Side) -> String {
        let start = match self.working.margin(foot.opposite(), self.size) {
            Length::ZERO => format!("at the {}", side_noun(foot.opposite())),
            at => self.booklet.distance(at, foot.opposite()),
        };
        let [side, foot] = [side, foot].map(side_noun);
        format!(
            "on the {side}, from nothing {start} to {} off at the {foot}",
            self.reading(self.extent())
        )
    }

    fn dovetails(&self, tails: u32) -> Vec<String> {
        let end = side_noun(self.working.form.side());
        let [pin, flare] = self.working.dovetail().unwrap_or_default();
        let unit = self.booklet.design.unit;
        let tip = self.reading(Length::nearest(pin - 2.0 * flare).round_to(unit.tape() / 2));

        match self.working.form {
            Form::Pins { inside, .. } => vec![
                format!("{} pins on the {end}, widest at the {}", tails + 1, side_noun(inside)),
                "fit them to their own tails".into(),
            ],
            _ => vec![format!(
                "{tails} tails on the {end}, evenly spaced, with about {tip} between their tips and \
                 room for a pin at each edge"
            )],
        }
    }

    /// The hand work that the tool leaves.
    fn finishing(&self) -> Option<String> {
        let is_rough = self.saw.tool.is_some_and(|tool| tool.kind.is_rough());
        let is_routed = self.saw.is(ToolKind::Router);
        let words = match self.working.form {
            Form::Mortise { .. } if !is_routed => "bore it out, and pare the walls with a chisel",
            Form::Mortise { .. } | Form::Groove { .. } => "square the round ends with a chisel",
            Form::Notch { .. } | Form::Cutout { radius: Length::ZERO, .. } if is_routed => {
                "square the corners with a chisel"
            }
            Form::Cutout { .. } if is_rough => "start the blade in a hole in the waste",
            Form::Tenon { .. } => "try it in its mortise or groove",
            Form::Taper { .. } if is_rough => "saw outside the line, and plane to it",
            form if form.is_shaping() && is_rough => "saw outside the line, and sand to it",
            _ => return None,
        };
        Some(words.into())
    }
}
