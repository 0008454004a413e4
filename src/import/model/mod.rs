//! 3D models from drawing programs, as placed designs.
//!
//! `read` gives closed bodies, and `shape` reads each as a blank with its features. `sift` leaves
//! out what is not wood. The piece is stood square (`stance`), its noise is taken out (`snap`), and
//! its parts get `woods` and names. Then `prove` has `settle` clear what still overlaps, has `open`
//! draw the parts through their joints, and compiles what `write` makes of them until it is right.

mod block;
mod board;
pub mod codes;
mod cuts;
mod naming;
mod notes;
mod open;
mod part;
mod profile;
mod prove;
pub mod read;
mod reopen;
mod repeats;
mod scale;
mod settle;
mod shape;
mod sift;
mod snap;
mod stance;
mod tangles;
mod tape;
mod trial;
mod upright;
mod woods;
mod write;

use std::str::FromStr;

use itertools::Itertools;

use self::notes::Notes;
use self::part::Tidied;
use self::prove::Closed;
use self::read::{Format, Model, Source};
use self::stance::Up;
use self::tape::Tape;
use super::{File, ListUnit};
use crate::base::diagnostic::{Diagnostic, FileId};
use crate::base::geometry::Side;
use crate::language::format;

/// What the user can say about a model that the model does not say itself.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// For a format that has none.
    pub unit: Option<ListUnit>,
    pub up: Option<Direction>,
    /// Whether one of two parts that overlap is cut to fit, however much that takes.
    pub cuts_overlaps: bool,
}

/// One way along one of a model's axes.
#[derive(Clone, Copy, Debug)]
pub struct Direction(Side);

impl FromStr for Direction {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let place = ["-x", "x", "-y", "y", "-z", "z"]
            .iter()
            .position(|it| it.eq_ignore_ascii_case(text.trim_start_matches('+')));
        place.map(|place| Self(Side::ALL[place])).ok_or("write x, y or z, with or without a minus")
    }
}

/// The text of the design with its warnings. `beside` gives a file that the model names.
pub fn run(
    file: File,
    format: Format,
    beside: &dyn Fn(&str) -> Option<Vec<u8>>,
    options: &Options,
) -> Result<(String, Vec<Diagnostic>), Diagnostic> {
    let unit = options.unit.map(|unit| unit.size().to_mm());
    let model =
        read::read(&Source { name: &file.name(), format, bytes: file.bytes, unit, beside })?;
    let name = file.path.file_name().unwrap_or_default().to_string_lossy();
    let (design, mut warnings) = design(&model, &name, options)?;

    if unit.is_some() && format.has_unit() {
        let message =
            format!("`--unit` is not used, since {} has a unit of its own", format.name());
        warnings.push(Diagnostic::warning(&super::codes::CHECK_READING, message));
    }
    Ok((design, warnings))
}

fn design(
    model: &Model,
    name: &str,
    options: &Options,
) -> Result<(String, Vec<Diagnostic>), Diagnostic> {
    let doubt = scale::check(model)?;
    let readings = model.bodies.iter().map(|body| (body, shape::read(body))).collect_vec();
    let sifted = sift::sift(readings)?;
    let tape = Tape::of(sifted.wood.iter().map(|(_, reading)| reading.board.size));
    let mut notes = Notes::new(name, tape);
    notes.warnings.extend(doubt);
    notes.left_out(&model.left_out, &sifted);

    let mut tidied = Tidied::default();
    let promised = options.up.map_or(Side::new(model.up.unwrap_or(2), true), |up| up.0);
    let up = if options.up.is_some() { Up::Given(promised) } else { Up::Likely(promised) };
    let (mut parts, stance) = stance::stand(sifted.wood, up, &mut tidied);
    snap::snap(&mut parts, tape, &mut tidied);
    let woods = woods::assign(&mut parts, tape);
    naming::name(&mut parts);

    let mut closed = Closed { parts, woods, tape, tools: Vec::new() };
    let proven = closed.prove(options.cuts_overlaps, &mut tidied)?;
    notes.stance(stance, promised);
    notes.tidied(tidied, &proven.script);
    notes.parts(&closed.parts, &proven.script);
    notes.placeholders(&proven.script, &closed.tools);
    notes.joints(proven.open_joints);

    let text = notes.heading() + &proven.script.text;
    Ok((format::format(&text, FileId::default()).unwrap_or(text), notes.warnings))
}
