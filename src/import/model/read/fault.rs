//! Why a model cannot be read, and what to do about it in the drawing program.

use super::limit::Limit;
use super::name::tidy;
use super::{Format, Source, codes};
use crate::base::diagnostic::{self, Diagnostic};
use crate::base::geometry::Point;
use crate::import::archive;

#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    /// With what is wrong, as a clause.
    Damaged(String),
    /// With what the file seems to be.
    Mistaken(&'static str),
    /// With what it uses, and the remedy.
    Unsupported(String, &'static str),
    Past(Limit),
    /// With the size of the whole, in the file's units.
    NoUnit(Point),
    Open {
        name: Option<String>,
        near: Point,
        others: usize,
    },
    Empty {
        has_hidden: bool,
    },
}

impl From<archive::Fault> for Fault {
    fn from(fault: archive::Fault) -> Self {
        match fault {
            archive::Fault::Damaged(what) => Self::Damaged(what),
            archive::Fault::TooLarge => Self::Past(Limit::Unpacked),
            archive::Fault::Locked => Self::Unsupported(
                "has a password, or is packed in an unusual way".into(),
                "save it again from the drawing program",
            ),
        }
    }
}

impl Fault {
    pub fn damaged(what: impl Into<String>) -> Self {
        Self::Damaged(what.into())
    }

    pub fn missing_file(name: &str) -> Self {
        let name = tidy(name).unwrap_or_default();
        Self::Unsupported(
            format!("needs `{name}`, which is not beside it"),
            "put that file in the model's folder, or export the whole piece as one file, such as STEP or GLB",
        )
    }

    pub fn cut_short() -> Self {
        Self::damaged("it is cut short")
    }

    pub fn diagnostic(self, source: &Source) -> Diagnostic {
        let file = format!("`{}`", source.name);
        let format = source.format.name();
        let error = Diagnostic::error;

        match self {
            Self::Damaged(what) => {
                error(&codes::BAD_MODEL, format!("{file} cannot be read as {format}: {what}"))
                    .help("save or export it again from the drawing program, or download it again")
            }
            Self::Mistaken(what) => {
                error(&codes::BAD_MODEL, format!("{file} is {what}, not {format}")).help(
                    "give the file its right extension, or export or download the model again",
                )
            }
            Self::Unsupported(what, remedy) => {
                error(&codes::UNSUPPORTED_MODEL, format!("{file} {what}")).help(remedy)
            }
            Self::Past(limit) => {
                let (most, remedy) = limit.words();
                error(&diagnostic::codes::LIMIT, format!("{file} is past the limit of {most}"))
                    .help(remedy)
            }
            Self::NoUnit(size) => {
                error(&codes::MODEL_UNIT, format!("{file} does not say what unit it is in"))
                    .help(unit_advice(size, source.format))
            }
            Self::Open { name, near, others } => {
                let body = name.map_or("a body".into(), |name| format!("`{name}`"));
                let [x, y, z] = near.map(|at| at.round() + 0.0);
                let more =
                    if others > 0 { format!(", and so are {others} more") } else { String::new() };
                let message =
                    format!("{body} in {file} is an open mesh near ({x}, {y}, {z}) mm{more}");
                error(&codes::OPEN_MESH, message).help(
                    "make each board a closed solid of its own, delete what is not furniture, and \
                     export again. In SketchUp, Entity Info must call each board a solid; in Blender, \
                     select Non Manifold edges and fill them; in Fusion or Onshape, thicken surfaces",
                )
            }
            Self::Empty { has_hidden: true } => {
                error(&codes::EMPTY_MODEL, format!("every solid in {file} is hidden"))
                    .help("show the parts in the drawing program, and save or export again")
            }
            Self::Empty { has_hidden: false } => error(
                &codes::EMPTY_MODEL,
                format!("{file} has no solid in it"),
            )
            .help(
                "give each board its thickness in the drawing program, and export the whole piece",
            ),
        }
    }
}

/// Names the units in which the model would be the size of furniture.
fn unit_advice(size: Point, format: Format) -> String {
    let measured = size.map(|side| ((side * 100.0).round() / 100.0).to_string()).join(" × ");
    if format.has_unit() {
        return format!(
            "it measures {measured}. Set the document's unit in the drawing program, and export again"
        );
    }

    let longest = size.into_iter().fold(0.0, f64::max);
    let units = [("mm", 1.0), ("cm", 10.0), ("in", 25.4), ("ft", 304.8), ("m", 1000.0)];
    let likely = units.into_iter().filter(|(_, mm)| (100.0..=4000.0).contains(&(longest * mm)));
    let likely =
        likely.map(|(unit, mm)| format!("`--unit {unit}` makes it {:.0} mm long", longest * mm));

    let advice = format!("it measures {measured}. Give the unit that it was exported in");
    match likely.collect::<Vec<_>>().join(", and ") {
        likely if likely.is_empty() => format!("{advice}, such as `--unit mm`"),
        likely => format!("{advice}: {likely}"),
    }
}
