//! Which of a part's sides runs with the grain, and whether it must.

use super::cell::{self, explain};
use super::entry::Reader;
use super::heading::Meaning;
use super::row::Row;
use super::sizes::Sizes;
use crate::base::diagnostic::Diagnostic;
use crate::import::codes;
use crate::import::number::Flaw;
use crate::import::options::Field;
use crate::import::text::{self, is_among};

/// Whether a part's length must run with the grain of its sheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hold {
    Unsaid,
    Held,
    Free,
    /// Only if its material has a grain by its name.
    AsMaterial,
}

/// A side of a part, as a list may call it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Way {
    Along,
    Across,
    /// The side under `Width`, and the other one.
    Level,
    Upright,
    Longer,
    Shorter,
}

/// The first of these that a cell has a word for is the one it means: `along the width`.
const WAYS: [(Way, &str); 6] = [
    (Way::Longer, "longest, longer"),
    (Way::Shorter, "short, shortest, shorter"),
    (
        Way::Level,
        "width, w, widthwise, widthways, horizontal, horizontally, h, breite, largeur, ancho, largura",
    ),
    (Way::Upright, "height, vertical, vertically, v"),
    (
        Way::Across,
        "across, cross, crosswise, crossgrain, perpendicular, quer, travers, transversal",
    ),
    (
        Way::Along,
        "length, l, along, long, lengthwise, lengthways, longitudinal, with, parallel, langs, lange, \
         longueur, largo, comprimento",
    ),
];
const FILLERS: &str = "the, to, on, in, of, runs, grain, side, edge, axis, direction, dimension, wise, \
                       along, with, parallel";
const ANY_WAY: &str = "none, any, either, free, both, no grain, any direction, ignore, no preference, \
                       does not matter, doesn t matter, egal, keine, aucun";
/// MaxCut's words, and others like them.
const ROTATIONS: [(Hold, &str); 3] = [
    (
        Hold::AsMaterial,
        "2, same as material, as material, sameasmaterial, sameassheet, allowifnograin, default",
    ),
    (Hold::Held, "norotation, no rotation, none, fixed, locked"),
    (Hold::Free, "allowrotation, allowed, any, free"),
];

fn way(cell: &str) -> Option<Way> {
    let folded = text::folded(cell);
    let words = || folded.split(' ');
    let &(way, own) = WAYS.iter().find(|(_, all)| words().any(|word| is_among(word, all)))?;
    words().all(|word| is_among(word, own) || is_among(word, FILLERS)).then_some(way)
}

/// Whether a cell names a direction in more than a letter, which could be anything.
pub fn is_direction(cell: &str) -> bool {
    cell.len() > 1
        && !["long", "short"].contains(&text::folded(cell).as_str())
        && way(cell).is_some()
}

fn read(cell: &str, is_rotation: bool) -> Option<(Hold, Option<Way>)> {
    let folded = text::folded(cell);
    let hold = match cell::truth(cell) {
        _ if text::is_dash(cell) => Hold::Unsaid,
        Some(truth) if truth == is_rotation => Hold::Free,
        Some(_) => Hold::Held,
        None if is_rotation => {
            let found = ROTATIONS.iter().find(|(_, words)| is_among(&folded, words));
            found.map(|(hold, _)| *hold).or(cell::is_blank(cell).then_some(Hold::Unsaid))?
        }
        None if is_among(&folded, ANY_WAY) || cell::is_blank(cell) => Hold::Free,
        None => return Some((Hold::Held, Some(way(cell)?))),
    };
    Some((hold, None))
}

impl Reader<'_> {
    /// How the part is held, and whether its listed width is the side along the grain.
    pub(super) fn grain(
        &self,
        row: &Row,
        sizes: &Sizes,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<(Hold, bool), Diagnostic> {
        let (mut hold, mut way) = (Hold::Unsaid, None);
        for (cell, source) in self.columns.cells(Field::Grain, row) {
            let is_rotation = source.meaning == Meaning::Rotation;
            let said = read(cell::without_remark(&cell.text).0, is_rotation);
            let said = said.ok_or_else(|| explain(Flaw::Unreadable, Field::Grain, cell))?;
            if sizes.is_free && cell.text.eq_ignore_ascii_case("h") {
                return Err(Diagnostic::error(
                    &codes::BAD_CELL,
                    format!("the grain `{}` may be the height or horizontal", cell.text),
                )
                .label(cell.span, "beside a height")
                .help("write `height` or `horizontal`"));
            }

            if !sizes.is_free && said.1.is_some() && cell.text.starts_with(['h', 'H', 'v', 'V']) {
                let message = "a vertical grain is taken to run along the length, and a horizontal one along the width";
                let warning = Diagnostic::warning(&codes::CHECK_READING, message)
                    .label(cell.span, "this grain");
                warnings.push(warning.help("to be sure, write `length` or `width`"));
            }

            way = way.or(said.1);
            hold = if hold == Hold::Held || said.0 == Hold::Unsaid { hold } else { said.0 };
        }

        let is_wider = sizes.is_wider_than_long();
        if sizes.is_free && hold == Hold::Held && way.is_none() {
            let warning = Diagnostic::warning(
                &codes::CHECK_READING,
                "the grain is taken to run along each part's longer side",
            );
            let help = "to say otherwise, write `width` or `height` in a column titled `Grain`";
            warnings.push(warning.label(row.span, "this row does not say which way").help(help));
        }

        let is_turned = match way.unwrap_or(Way::Along) {
            Way::Along => sizes.is_free && is_wider,
            Way::Across => !(sizes.is_free && is_wider),
            Way::Level => true,
            Way::Upright => false,
            Way::Longer => is_wider,
            Way::Shorter => !is_wider,
        };
        Ok((hold, is_turned))
    }
}
