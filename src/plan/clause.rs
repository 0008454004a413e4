//! The line of a working: its verb, and clauses that may come in any order.

use crate::base::geometry::{Axis, Extent, Form, Marking, PocketHole, Side, third_axis};
use crate::base::units::{Angle, Length};

/// No design has more holes in a row, or tails on an end.
const MOST_COUNTED: u32 = 200;

/// These begin a line, and mean nothing anywhere else.
pub const VERBS: [&str; 16] = [
    "mortise",
    "stopped_groove",
    "notch",
    "cutout",
    "tenon",
    "taper",
    "arc",
    "crown",
    "round",
    "row",
    "cup",
    "bore",
    "pocket",
    "tails",
    "pins",
    "fingers",
];

pub fn verb(form: Form) -> &'static str {
    match form {
        Form::Mortise { .. } => "mortise",
        Form::Groove { .. } => "stopped_groove",
        Form::Notch { .. } => "notch",
        Form::Cutout { .. } => "cutout",
        Form::Tenon { .. } => "tenon",
        Form::Taper { .. } => "taper",
        Form::Arc { .. } => "arc",
        Form::Crown { .. } => "crown",
        Form::Round { .. } => "round",
        Form::Row { .. } => "row",
        Form::Cup { .. } => "cup",
        Form::AngledHole { .. } => "bore",
        Form::Pocket { .. } => "pocket",
        Form::Tails { .. } => "tails",
        Form::Pins { .. } => "pins",
        Form::Fingers { .. } => "fingers",
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Clause {
    /// `into face`, `at end`, `toward end` or `inside face`.
    Side(String, Side),
    /// `1in to 4in from end`.
    Stretch(Side, [Length; 2]),
    /// `37mm from near`.
    Centre(Side, Length),
    /// `1in deep`, `1in long`, `5mm wide`, `32mm apart` or `1in radius`.
    Size(String, Length),
    /// `15 holes`, `3 tails`, `5 fingers` or `5 slots`.
    Count(String, u32),
    Angle(Angle),
}

/// The clauses that say a marking, whose extents are whole, deep or between two marks.
pub fn of(marking: &Marking) -> Vec<Clause> {
    let form = marking.form;
    let side = |word: &str, side| Clause::Side(word.into(), side);
    let count = |word: &str, count| Clause::Count(word.into(), count);
    let facing = |end: Side, across| side("into", Side::new(third_axis(end.axis(), across), true));

    let (mut clauses, closing) = match form {
        Form::Notch { .. } | Form::Round { .. } => (vec![], None),
        Form::Cutout { radius, .. } => {
            (vec![], (radius > Length::ZERO).then(|| Clause::Size("radius".into(), radius)))
        }
        Form::Tenon { end } => (vec![side("at", end)], None),
        Form::Taper { side: into, foot: toward } | Form::Pocket { into, toward } => {
            (vec![side("into", into), side("toward", toward)], None)
        }
        Form::AngledHole { into, toward, angle } => {
            (vec![side("into", into), Clause::Angle(angle), side("toward", toward)], None)
        }
        Form::Row { into, along, count: holes } => {
            let (toward, pitch) = spacing(marking, along, holes);
            let apart = Clause::Size("apart".into(), pitch);
            (vec![side("into", into), count("holes", holes), apart, side("toward", toward)], None)
        }
        Form::Tails { end, across, count: tails } => {
            (vec![side("at", end), facing(end, across), count("tails", tails)], None)
        }
        Form::Pins { end, inside, count: tails } => {
            (vec![side("at", end), side("inside", inside), count("tails", tails)], None)
        }
        Form::Fingers { end, across, count: outer, is_outer } => {
            let word = if is_outer { "fingers" } else { "slots" };
            (vec![side("at", end), facing(end, across), count(word, outer)], None)
        }
        _ => (vec![side("into", form.side())], None),
    };

    let diameter = marking.diameter();
    let places = marking.extents.iter().filter_map(|&extent| place(extent, diameter));
    clauses.extend(places);
    if !matches!(form, Form::Pocket { .. }) {
        clauses.extend(diameter.map(|diameter| Clause::Size("wide".into(), diameter)));
        clauses.extend(marking.extents.iter().find_map(|extent| match *extent {
            Extent::Deep { depth, .. } => Some(Clause::Size(depth_word(form).into(), depth)),
            _ => None,
        }));
    }
    clauses.extend(closing);
    clauses
}

/// The side that a row runs towards, and how far apart its holes are.
fn spacing(marking: &Marking, along: Axis, holes: u32) -> (Side, Length) {
    let Extent::Between { from, at: [first, last] } = marking.extents[along] else {
        return (Side::new(along, true), Length::ZERO);
    };
    let span = last - first - marking.diameter().unwrap_or_default();
    (from.opposite(), span / i64::from(holes.saturating_sub(1).max(1)))
}

/// A hole is placed by its centre, and a row by that of its first.
fn place(extent: Extent, diameter: Option<Length>) -> Option<Clause> {
    let Extent::Between { from, at } = extent else { return None };
    Some(diameter.map_or(Clause::Stretch(from, at), |it| Clause::Centre(from, at[0] + it / 2)))
}

fn depth_word(form: Form) -> &'static str {
    if matches!(form, Form::Tenon { .. }) { "long" } else { "deep" }
}

/// The marking that a line says, or what is wrong with the line.
pub fn marking(verb: &str, clauses: Vec<Clause>) -> Result<Marking, String> {
    let mut line = Unread { verb, clauses };
    let form = line.form()?;
    let mut extents = Vec::new();

    let diameter = match form {
        Form::Pocket { toward, .. } => {
            extents.push(Extent::Deep { into: toward, depth: PocketHole::BIT });
            Some(PocketHole::BIT)
        }
        _ if form.is_bored() => Some(line.need("a diameter, such as `5mm wide`", size("wide"))?),
        _ => None,
    };
    let depth = line.take(size(depth_word(form)));
    extents.extend(depth.map(|depth| Extent::Deep { into: form.side(), depth }));

    while let Some(extent) = line.take(|clause| match (clause, diameter) {
        (&Clause::Stretch(from, at), None) => Some(Extent::Between { from, at }),
        (&Clause::Centre(from, at), Some(diameter)) => Some(Extent::around(from, at, diameter)),
        _ => None,
    }) {
        extents.push(extent);
    }
    if let Form::Row { count, .. } = form {
        line.lengthen_row(&mut extents, count)?;
    }

    if !line.clauses.is_empty() {
        return Err(format!(
            "this `{verb}` says something twice, or something that it does not take"
        ));
    }
    assembled(form, &extents)
}

fn assembled(form: Form, extents: &[Extent]) -> Result<Marking, String> {
    let mut marking = Marking::new(form, []);
    for &extent in extents {
        let (Extent::Deep { into: side, .. } | Extent::Between { from: side, .. }) = extent else {
            continue;
        };
        if std::mem::replace(&mut marking.extents[side.axis()], extent) != Extent::Whole {
            return Err(format!(
                "the line has two measurements from `{}` or its opposite",
                side.name()
            ));
        }
    }
    Ok(marking)
}

/// The clauses that have not been used yet.
struct Unread<'a> {
    verb: &'a str,
    clauses: Vec<Clause>,
}

fn size(word: &str) -> impl Fn(&Clause) -> Option<Length> {
    move |clause| match clause {
        Clause::Size(own, size) if own == word => Some(*size),
        _ => None,
    }
}

fn counted(word: &str) -> impl Fn(&Clause) -> Option<u32> {
    move |clause| match clause {
        Clause::Count(own, count) if own == word => Some(*count),
        _ => None,
    }
}

impl Unread<'_> {
    fn take<T>(&mut self, read: impl Fn(&Clause) -> Option<T>) -> Option<T> {
        let index = self.clauses.iter().position(|clause| read(clause).is_some())?;
        read(&self.clauses.remove(index))
    }

    fn need<T>(&mut self, what: &str, read: impl Fn(&Clause) -> Option<T>) -> Result<T, String> {
        self.take(read).ok_or_else(|| format!("`{}` needs {what}", self.verb))
    }

    fn side(&mut self, word: &str) -> Result<Side, String> {
        self.need(&format!("`{word}` and a side"), |clause| match clause {
            Clause::Side(own, side) if own == word => Some(*side),
            _ => None,
        })
    }

    /// Two sides that are square to each other.
    fn sides(&mut self, [first, second]: [&str; 2]) -> Result<[Side; 2], String> {
        let sides = [self.side(first)?, self.side(second)?];
        match sides[0].axis() == sides[1].axis() {
            true => Err(format!("`{first}` and `{second}` must name sides that meet")),
            false => Ok(sides),
        }
    }

    fn count(&mut self, word: &str) -> Result<u32, String> {
        let count = self.need(&format!("a count, such as `3 {word}`"), counted(word))?;
        match count <= MOST_COUNTED {
            true => Ok(count),
            false => Err(format!("a step makes at most {MOST_COUNTED} {word}")),
        }
    }

    /// The sides that the stretches are measured from, apart from any opposite `taken`.
    fn stretches<const N: usize>(&self, taken: Option<Side>) -> Result<[Side; N], String> {
        let sides = self.clauses.iter().filter_map(|clause| match *clause {
            Clause::Stretch(from, _) if Some(from.axis()) != taken.map(Side::axis) => Some(from),
            _ => None,
        });
        let sides: Option<[Side; N]> = sides.collect::<Vec<_>>().try_into().ok();
        sides.filter(|sides| N == 1 || sides[0].axis() != sides[N - 1].axis()).ok_or_else(|| {
            let stretches = if N == 1 { "one stretch" } else { "two stretches that cross" };
            format!("`{}` needs {stretches}, such as `1in to 4in from end`", self.verb)
        })
    }

    /// The axis of the blade, which no stretch is measured along.
    fn through(&self) -> Result<Axis, String> {
        self.stretches(None).map(|[a, b]| third_axis(a.axis(), b.axis()))
    }

    /// Stretches the extent of a row's first hole to take in the rest.
    fn lengthen_row(&mut self, extents: &mut [Extent], count: u32) -> Result<(), String> {
        let start = self.side("toward")?.opposite();
        let pitch = self.need("a pitch, such as `32mm apart`", size("apart"))?;
        let last = extents.iter_mut().find_map(|extent| match extent {
            Extent::Between { from, at: [_, last] } if *from == start => Some(last),
            _ => None,
        });
        let last = last.ok_or(format!("give the first hole's distance from `{}`", start.name()))?;
        *last += pitch * (i64::from(count) - 1);
        Ok(())
    }

    fn form(&mut self) -> Result<Form, String> {
        Ok(match self.verb {
            "mortise" => Form::Mortise { into: self.side("into")? },
            "stopped_groove" => Form::Groove { into: self.side("into")? },
            "cup" => Form::Cup { into: self.side("into")? },
            "tenon" => Form::Tenon { end: self.side("at")? },
            "notch" => Form::Notch { through: self.through()? },
            "round" => Form::round(self.stretches(None)?),
            "cutout" => {
                let radius = self.take(size("radius")).unwrap_or_default();
                Form::Cutout { through: self.through()?, radius }
            }
            "arc" | "crown" => {
                let side = self.side("into")?;
                let [along] = self.stretches(Some(side))?;
                let through = third_axis(side.axis(), along.axis());
                match self.verb {
                    "arc" => Form::Arc { side, through },
                    _ => Form::Crown { side, through },
                }
            }
            "row" => {
                let [into, toward] = self.sides(["into", "toward"])?;
                // It is needed again, once the first hole is placed.
                self.clauses.push(Clause::Side("toward".into(), toward));
                Form::Row { into, along: toward.axis(), count: self.count("holes")? }
            }
            "taper" => {
                self.sides(["into", "toward"]).map(|[side, foot]| Form::Taper { side, foot })?
            }
            "pocket" => self
                .sides(["into", "toward"])
                .map(|[into, toward]| Form::Pocket { into, toward })?,
            "bore" => {
                let [into, toward] = self.sides(["into", "toward"])?;
                let angle = self.need("an angle", |clause| match *clause {
                    Clause::Angle(angle) => Some(angle),
                    _ => None,
                })?;
                Form::AngledHole { into, toward, angle }
            }
            "pins" => {
                let [end, inside] = self.sides(["at", "inside"])?;
                Form::Pins { end, inside, count: self.count("tails")? }
            }
            _ => {
                let [end, into] = self.sides(["at", "into"])?;
                let across = third_axis(end.axis(), into.axis());
                match (self.verb, self.take(counted("slots"))) {
                    ("tails", None) => Form::Tails { end, across, count: self.count("tails")? },
                    (_, Some(count)) => Form::Fingers { end, across, count, is_outer: false },
                    _ => {
                        Form::Fingers { end, across, count: self.count("fingers")?, is_outer: true }
                    }
                }
            }
        })
    }
}
