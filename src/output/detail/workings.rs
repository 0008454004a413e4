//! What a drawing says of a mortise, a tenon, a taper and the like.

use itertools::Itertools;

use super::callout::{Callout, Gauge, Look};
use crate::base::geometry::{Axis, Form, Point, Side, Working, third_axis};
use crate::base::units::Length;
use crate::output::model::mean;
use crate::output::report::{counted, side_noun};
use crate::output::words;

pub fn callout(gauge: Gauge, working: &Working) -> Callout {
    let worked = Worked { gauge, working };
    let corners = worked.corners();
    let middle = mean(corners.iter().copied());
    let noun = working.form.noun();

    match working.form {
        Form::Mortise { into } | Form::Groove { into } => {
            let mut sizes = worked.sides_of(into.axis(), ["long", "wide"]);
            sizes.push(gauge.depth(working.extent(into.axis()), into));
            Callout::new(noun, "in", Some(into), sizes).lettered(Look::At(into), corners, middle)
        }
        Form::Notch { through } => {
            let sizes = worked.sides_of(through, ["long", "wide"]);
            Callout::new(noun, "", None, sizes).lettered(Look::Along(through), corners, middle)
        }
        Form::Cutout { through, radius } => {
            let mut sizes = worked.sides_of(through, ["long", "wide"]);
            sizes.extend(
                (radius > Length::ZERO).then(|| gauge.says(radius, "radius at the corners")),
            );
            Callout::new(noun, "", None, sizes).lettered(Look::Along(through), corners, middle)
        }
        Form::Tenon { end } => {
            let [wide, thin] = worked.around(end.axis());
            let sizes = [(end.axis(), "long"), (wide, "wide"), (thin, "thick")];
            let sizes = sizes.map(|(axis, how)| worked.says(axis, how)).into();
            Callout::new(noun, "on", Some(end), sizes)
                .lettered(Look::Along(thin), corners.clone(), middle)
                .also(Look::Along(wide), corners)
        }
        Form::Taper { side, foot } => {
            let end = format!("off at the {}", side_noun(foot));
            let sizes = vec![worked.says(foot.axis(), "long"), worked.says(side.axis(), &end)];
            let look = Look::Along(third_axis(side.axis(), foot.axis()));
            Callout::new(noun, "on", Some(side), sizes).lettered(look, corners, middle)
        }
        Form::Arc { side, through } | Form::Crown { side, through } => worked.arc(side, through),
        Form::Round { corner: [end, edge] } => {
            let sizes = vec![worked.says(end.axis(), "radius")];
            let look = Look::Along(third_axis(end.axis(), edge.axis()));
            Callout::new(noun, "", None, sizes).lettered(look, corners, middle)
        }
        Form::Row { .. } | Form::Cup { .. } | Form::AngledHole { .. } => worked.holes(),
        Form::Pocket { into, toward } => worked.pocket(into, toward),
        Form::Tails { end, across, count } => {
            let sizes = vec![counted(count, "tail"), worked.says(end.axis(), "long")];
            worked.comb(end, sizes, Look::Along(third_axis(end.axis(), across)), None)
        }
        Form::Pins { end, inside, count } => {
            let widest = format!("widest on the {}", side_noun(inside));
            let sizes = vec![
                format!("for {}", counted(count, "tail")),
                worked.says(end.axis(), "long"),
                widest,
            ];
            worked
                .comb(end, sizes, Look::At(inside), Some(inside))
                .also(Look::Along(end.axis()), Vec::new())
        }
        Form::Fingers { end, across, .. } => {
            let width = Length::nearest(working.finger().unwrap_or_default());
            let sizes = vec![gauge.says(width, "wide"), worked.says(end.axis(), "long")];
            worked.comb(end, sizes, Look::Along(third_axis(end.axis(), across)), None)
        }
    }
}

struct Worked<'a> {
    gauge: Gauge,
    working: &'a Working,
}

impl Worked<'_> {
    fn corners(&self) -> Vec<Point> {
        [self.working.low, self.working.high].map(|at| at.map(Length::to_nm)).into()
    }

    fn says(&self, axis: Axis, how: &str) -> String {
        self.gauge.says(self.working.extent(axis), how)
    }

    /// The other two axes, with the longer side of its box first.
    fn around(&self, axis: Axis) -> [Axis; 2] {
        let mut others = [(axis + 1) % 3, (axis + 2) % 3];
        others.sort_unstable_by_key(|&other| (-self.working.extent(other), other));
        others
    }

    fn sides_of(&self, axis: Axis, hows: [&str; 2]) -> Vec<String> {
        self.around(axis).into_iter().zip(hows).map(|(axis, how)| self.says(axis, how)).collect()
    }

    fn arc(&self, side: Side, through: Axis) -> Callout {
        let along = third_axis(side.axis(), through);
        let [chord, rise] = [along, side.axis()].map(|axis| self.working.extent(axis).to_nm());
        let radius = Length::nearest((chord * chord / 4.0 + rise * rise) / (2.0 * rise));
        let sizes = vec![
            self.says(along, "long"),
            self.says(side.axis(), "rise"),
            self.gauge.says(radius, "radius"),
        ];

        let is_hollow = matches!(self.working.form, Form::Arc { .. });
        let mut crest = mean(self.corners());
        crest[side.axis()] =
            self.working.limit(if is_hollow { side.opposite() } else { side }).to_nm();
        let points = self.corners().into_iter().chain([crest]).collect();
        Callout::new(
            self.working.form.noun(),
            if is_hollow { "in" } else { "on" },
            Some(side),
            sizes,
        )
        .lettered(Look::Along(through), points, crest)
    }

    fn holes(&self) -> Callout {
        let Self { gauge, working } = *self;
        let into = working.form.side();
        let diameter = working.diameter().unwrap_or_default();
        let mut sizes =
            vec![gauge.says(diameter, "across"), gauge.depth(working.extent(into.axis()), into)];
        let mouths = working.bores().into_iter().map(|bore| bore.mouth).collect_vec();
        let ends = mouths.first().into_iter().chain(mouths.last()).copied().collect_vec();
        let anchor = ends.first().copied().unwrap_or_default();

        let mut noun = working.form.noun().to_owned();
        let mut profile = None;
        match working.form {
            Form::Row { count, .. } => {
                noun = format!("row of {}", counted(count, "hole"));
                sizes.extend((count > 1).then(|| gauge.says(working.pitch(), "between centres")));
            }
            Form::AngledHole { toward, angle, .. } => {
                sizes.push(format!(
                    "leaning {} towards the {}",
                    words::degrees(angle),
                    side_noun(toward)
                ));
                profile = Some(Look::Along(third_axis(into.axis(), toward.axis())));
            }
            _ => {}
        }
        let callout =
            Callout::new(&noun, "in", Some(into), sizes).lettered(Look::At(into), ends, anchor);
        profile.into_iter().fold(callout, |callout, look| callout.also(look, Vec::new()))
    }

    /// The jig sets how far a pocket is from the side that the screw leaves by.
    fn pocket(&self, into: Side, toward: Side) -> Callout {
        let mut exit = mean(self.corners());
        exit[toward.axis()] = self.working.limit(toward).to_nm();
        let mouth = self.working.bores().first().map_or(exit, |bore| bore.mouth);
        let thickness = self.gauge.says(self.gauge.size[into.axis()], "stock");
        Callout::new(
            self.working.form.noun(),
            "in",
            Some(into),
            vec![format!("jig set for {thickness}")],
        )
        .lettered(Look::At(into), vec![exit], mouth)
    }

    /// Tails, pins or fingers, measured at the base line and where they meet the end.
    fn comb(&self, end: Side, sizes: Vec<String>, look: Look, on: Option<Side>) -> Callout {
        let is_on = |at: &Point, side: Side| {
            (at[side.axis()] - self.working.limit(side).to_nm()).abs() < 1e3
        };
        let waste = self.working.removed(self.gauge.size);
        let marks = waste.iter().flat_map(|solid| solid.corners());
        let marks = marks.filter(|at| is_on(at, end) && on.is_none_or(|side| is_on(at, side)));
        Callout::new(self.working.form.noun(), "on", Some(end), sizes).lettered(
            look,
            marks.chain(self.corners()).collect(),
            mean(self.corners()),
        )
    }
}
