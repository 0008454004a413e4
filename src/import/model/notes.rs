//! What the import tells a person: warnings, and the comment at the top of the design.

use indexmap::IndexMap;
use itertools::Itertools;

use super::block::MM;
use super::codes;
use super::part::{Part, Remark, Tidied};
use super::read::{LeftOut, Reason};
use super::shape::Reading;
use super::sift::{HOW_TO_PART, Sifted, Why};
use super::stance::Stance;
use super::tape::Tape;
use super::write::Script;
use crate::base::diagnostic::{Diagnostic, listed};
use crate::base::geometry::Side;
use crate::base::units::{Angle, Length};
use crate::import::codes::PLACEHOLDER;
use crate::import::names::MARK;
use crate::import::text;

/// How many things of one kind a note names.
const SHOWN: usize = 8;

/// A change smaller than this is only the rounding of the file's digits.
const WORTH_TELLING: f64 = 0.02 * MM;

/// The widest line of a comment, in characters.
const WIDEST: usize = 96;

pub struct Notes {
    tape: Tape,
    comments: Vec<String>,
    pub warnings: Vec<Diagnostic>,
}

/// Things with their counts, as in "`pin` (16 times) and `knob`".
fn tally(things: impl Iterator<Item = String>) -> String {
    let mut counts = IndexMap::<String, usize>::new();
    things.for_each(|thing| *counts.entry(thing).or_default() += 1);
    let more: usize = counts.values().skip(SHOWN).sum();
    let shown = counts.iter().take(SHOWN).map(|(thing, &count)| {
        if count > 1 { format!("{thing} ({count} times)") } else { thing.clone() }
    });
    shown.chain((more > 0).then(|| format!("{more} more"))).join(", ")
}

impl Notes {
    pub fn new(file: &str, tape: Tape) -> Self {
        Self {
            tape,
            comments: vec![format!("Imported from {}.", text::tidy(file))],
            warnings: Vec::new(),
        }
    }

    /// A warning that the design repeats, since it outlives the terminal.
    fn tell(&mut self, warning: Diagnostic) {
        let (first, rest) = warning.message.split_at(1);
        self.comments.push(format!("{}{}.", first.to_uppercase(), rest.replace('`', "\"")));
        self.warnings.push(warning);
    }

    pub fn left_out(&mut self, left_out: &[LeftOut], sifted: &Sifted) {
        for reason in left_out.iter().map(|it| it.reason).sorted_unstable().dedup() {
            let own = left_out.iter().filter(|it| it.reason == reason);
            let names =
                tally(own.map(|it| {
                    it.name.as_ref().map_or("a body".into(), |name| format!("`{name}`"))
                }));
            let warning =
                Diagnostic::warning(&codes::LEFT_OUT, format!("left out, as {reason}: {names}"));
            match reason {
                Reason::Hidden | Reason::Superseded | Reason::Duplicate => {
                    self.tell(warning);
                    self.warnings.pop();
                }
                _ => self.tell(warning.help("if one is a part, make it a closed solid in the drawing program and export again")),
            }
        }

        let tape = self.tape;
        let measured = |reading: &Reading| {
            let [length, width, thickness] =
                reading.board.size.map(|it| tape.0.exact(it.round_to(tape.0.tape())));
            format!("a body of {length} by {width} by {thickness}")
        };
        for why in sifted.others.iter().map(|it| it.2).sorted_unstable().dedup() {
            let own = sifted.others.iter().filter(|it| it.2 == why);
            let names = tally(own.map(|(body, reading, _)| {
                body.name.as_ref().map_or_else(|| measured(reading), |it| format!("`{it}`"))
            }));
            let (code, help) = match why {
                Why::Fused => (&codes::FUSED_BODY, HOW_TO_PART),
                _ => (
                    &codes::LEFT_OUT,
                    "if one is to be cut from wood, add it to the design as a part",
                ),
            };
            self.tell(
                Diagnostic::warning(code, format!("left out, as {}: {names}", why.text()))
                    .help(help),
            );
        }
    }

    pub fn stance(&mut self, stance: Stance, promised: Side) {
        if stance.askew != Angle::ZERO {
            self.comments
                .push(format!("It was {} off the axes, and is turned square.", stance.askew));
        }
        if stance.up != promised {
            let axis = format!(
                "{}{}",
                if stance.up.is_high() { "" } else { "-" },
                ["x", "y", "z"][stance.up.axis()]
            );
            let warning = Diagnostic::warning(
                &codes::TIDIED,
                format!("the piece is stood with the model's {axis} up"),
            );
            self.tell(warning.help("if that is wrong, say which way is up, as in `--up z`"));
        }
    }

    pub fn tidied(&mut self, tidied: Tidied, script: &Script) {
        if tidied.by >= WORTH_TELLING {
            let (by, part) = (self.tape.roughly(tidied.by), &script.part_names[tidied.part]);
            let message = format!(
                "the drawing is squared and put on the tape; the largest change is {by}, to `{part}`"
            );
            self.tell(
                Diagnostic::warning(&codes::TIDIED, message)
                    .help("if that much was meant, put it back in the design"),
            );
        }
    }

    pub fn parts(&mut self, parts: &[Part], script: &Script) {
        let name = |id: usize| script.part_names[id].as_str();
        let remarks = || {
            parts
                .iter()
                .enumerate()
                .flat_map(|(id, part)| part.remarks.iter().map(move |&it| (id, it)))
        };
        let mut warn = |code, message: String, help: &str| {
            self.warnings.push(Diagnostic::warning(code, message).help(help))
        };

        let blanks =
            listed(remarks().filter(|it| it.1 == Remark::Unrecognised).map(|it| name(it.0)), "and");
        if !blanks.is_empty() {
            let message = format!("some of the shape of {blanks} is not recognised");
            warn(
                &codes::UNRECOGNISED,
                message,
                "the plan gives a blank that holds it; shape the rest by hand",
            );
        }
        let lacks = tally(remarks().filter_map(|(id, remark)| match remark {
            Remark::Lacks(noun) => Some(format!("a {noun} in `{}`", name(id))),
            _ => None,
        }));
        if !lacks.is_empty() {
            let message = format!("left out, since it cannot be planned as it is drawn: {lacks}");
            warn(
                &codes::UNRECOGNISED,
                message,
                "the plan gives the part without it; cut it by hand",
            );
        }

        for is_real in [true, false] {
            let clashes = tally(remarks().filter_map(|(id, remark)| {
                let (other, outcome) = match remark {
                    Remark::Cut(other) => (other, "is cut to clear it".to_owned()),
                    Remark::Moved(other, by) => {
                        (other, format!("is moved {}", self.tape.roughly(Length::to_nm(by))))
                    }
                    Remark::SetAside(other) => (other, "is set beside the piece".to_owned()),
                    _ => return None,
                };
                let is_sure = [id, other].iter().all(|&it| parts[it].is_sure());
                (is_sure == is_real)
                    .then(|| format!("`{}` runs into `{}` and {outcome}", name(id), name(other)))
            }));
            match is_real {
                _ if clashes.is_empty() => {}
                true => warn(
                    &codes::PARTS_COLLIDE,
                    format!("parts overlap in the model: {clashes}"),
                    "a part that is moved keeps its drawn size; mend the model, or have one cut to fit the other with `--cut-overlaps`",
                ),
                false => warn(
                    &codes::PARTS_COLLIDE,
                    format!("a blank has no room until it is shaped: {clashes}"),
                    "the sizes are right, and only the pictures of the piece differ",
                ),
            }
        }
    }

    pub fn placeholders(&mut self, script: &Script, tools: &[&str]) {
        let materials = listed(script.placeholders.iter().map(String::as_str), "and");
        let gaps = [
            (!materials.is_empty())
                .then(|| format!("the library has no stock of {materials} for these parts")),
            (!tools.is_empty()).then(|| "the garage shop cannot do all of the work".to_owned()),
        ];
        let help = format!("the design has a placeholder: edit each line marked `{MARK}`");
        self.warnings.extend(
            gaps.into_iter()
                .flatten()
                .map(|gap| Diagnostic::warning(&PLACEHOLDER, gap).help(&help)),
        );
    }

    pub fn joints(&mut self, open: usize) {
        self.comments.extend(match open {
            0 => None,
            1 => Some("One joint is open. With --as-drawn it is made as in the model.".to_owned()),
            _ => Some(format!(
                "{open} joints are open. With --as-drawn they are made as in the model."
            )),
        });
    }

    pub fn heading(&self) -> String {
        let mut lines = Vec::<String>::new();
        for comment in &self.comments {
            lines.push("//".into());
            for word in comment.split(' ') {
                match lines.last_mut() {
                    Some(line) if line.chars().count() + word.chars().count() < WIDEST => {
                        *line += &format!(" {word}")
                    }
                    _ => lines.push(format!("// {word}")),
                }
            }
        }
        lines.join("\n") + "\n"
    }
}
