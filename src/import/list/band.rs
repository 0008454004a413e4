//! What one cell says of edge banding: `2 mm ABS`, `2L1W`.

use itertools::Itertools;

use super::heading;
use super::titles::{LONG_EDGE, SHORT_EDGE};
use crate::base::units::{Length, Unit};
use crate::import::number::{self, Size};
use crate::import::options::{Field, ListUnit};
use crate::import::text::{self, is_among};
use crate::import::wood;

/// A size that is more is the width of the band.
const THICKEST: Length = Length::mm(10);
const ALL: &str = "all, around, round, rundum, todos, tous";
const FILLERS: &str = "edge, edges, side, sides, and, on, only, x";
const MAX_KIND_CHARS: usize = 40;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Band {
    /// `None` if the list does not give it.
    pub thickness: Option<Size>,
    /// It may be empty.
    pub kind: String,
}

/// What a cell says of a band, and which of L1, L2, W1 and W2 it names.
#[derive(Default)]
pub struct Said {
    pub band: Band,
    pub edges: [bool; 4],
    /// Whether it names an edge by its place, such as `top`.
    pub is_placed: bool,
}

/// `2mm`, `0,8`, or `ABS (1 mm x 23 mm)`.
pub fn band(cell: &str, of_column: Option<ListUnit>, unit: Unit) -> Band {
    let plain = text::plain(cell);
    let is_alone = number::bare(&plain).is_some();
    let least = |terms: &[wood::Term]| {
        let shared = terms.iter().rev().find_map(|term| term.1).or(of_column);
        let sizes = terms.iter().filter_map(|&(value, own, is_fraction)| {
            // Among words, a bare whole number may be a code.
            let is_size = is_alone || is_fraction || terms.len() > 1 || value.to_whole().is_none();
            let is_inches = is_fraction || (unit == Unit::Inch && value.to_f64() < 0.3);
            let usual = if is_inches { ListUnit::Inch } else { ListUnit::Millimetre };
            let unit = own.or(shared).or(is_size.then_some(usual))?;
            Some(Size { length: Length(value.rounded(unit.size().0)?), unit: unit.printed() })
        });
        sizes.min_by_key(|size| size.length).filter(|size| size.length <= THICKEST)
    };

    let found = wood::runs(&plain).find_map(|(range, terms)| Some((range, least(&terms)?)));
    let mut rest = plain.clone();
    if let Some((range, _)) = &found {
        rest.replace_range(range.clone(), " ");
    }

    // The kind keeps the letter case that it was written in.
    let as_written = |word: &str| {
        text::words(cell).find(|one| one.to_lowercase() == word).unwrap_or(word).to_owned()
    };
    let kind = text::words(&rest).take(MAX_KIND_CHARS).map(as_written).join(" ");
    let kind = kind.chars().take(MAX_KIND_CHARS).collect::<String>().trim_end().to_owned();
    Band {
        thickness: found
            .map(|(_, size)| size)
            .filter(|size| size.length > Length::ZERO || !kind.is_empty()),
        kind,
    }
}

/// `2mm all`, `ABS L1, W2`, `2L1W`, `front edge`, or `1 long 2 short`.
pub fn with_edges(cell: &str, of_column: Option<ListUnit>, unit: Unit) -> Said {
    let mut said = Said::default();
    let has_front = heading::names_front(&text::folded(cell));
    let mut rest: Vec<&str> = Vec::new();
    let mut words = cell
        .split([' ', ';', '+', '&'])
        .flat_map(split_list)
        .filter(|word| !word.is_empty())
        .peekable();

    while let Some(written) = words.next() {
        let mut word = text::folded(written).replace(' ', "");
        let next = words.peek().map(|next| text::folded(next)).unwrap_or_default();
        let count = [("1", "1, one"), ("2", "2, two, both")]
            .into_iter()
            .find(|(_, all)| is_among(&word, all));
        if let Some((count, _)) = count.filter(|_| pair(&next).is_some()) {
            word = format!("{count}{next}");
            words.next();
        }

        let is_four =
            is_among(&word, "4, four") && (is_among(&next, FILLERS) || said.edges == [true; 4]);
        if is_among(&word, ALL) || is_four {
            said.edges = [true; 4];
        } else if let Some(edge) = heading::place(&word, has_front) {
            said.edges[edge as usize - Field::L1 as usize] = true;
            said.is_placed = true;
        } else if let Some(edges) = code(&word) {
            edges.into_iter().for_each(|edge| said.edges[edge] = true);
        } else if !is_among(&word, FILLERS) || word == "x" {
            rest.push(written);
        }
    }
    Said { band: band(&rest.join(" "), of_column, unit), ..said }
}

/// Splits at commas and strokes, other than those of a number.
fn split_list(word: &str) -> Vec<&str> {
    let is_number = word.split([',', '/']).skip(1).all(text::starts_with_digit)
        && !word.contains(['L', 'l', 'W', 'w']);
    if is_number && !word.ends_with(',') { vec![word] } else { word.split([',', '/']).collect() }
}

/// The first of the two edges that a word stands for.
fn pair(word: &str) -> Option<usize> {
    [(0, LONG_EDGE), (2, SHORT_EDGE)]
        .into_iter()
        .find(|(_, all)| word != "c" && is_among(word, all))
        .map(|(edge, _)| edge)
}

/// `2l1w` and `llw` count edges, and `l1w2` names them.
fn code(word: &str) -> Option<Vec<usize>> {
    if word == "ends" {
        return Some(vec![2, 3]);
    }

    let [long, short] = ['l', 'w'].map(|letter| word.matches(letter).count());
    if long + short == word.len() && long.max(short) <= 2 {
        return Some((0..long).chain(2..2 + short).collect());
    }

    let chunks = word.chars().chunk_by(char::is_ascii_digit);
    let chunks = chunks.into_iter().map(|(_, chunk)| chunk.collect::<String>()).collect_vec();
    let edges = chunks.chunks(2).map(|chunk| match chunk {
        [count, letters] if is_among(count, "0, 1, 2") => {
            let first = pair(letters)?;
            Some(first..first + count.parse::<usize>().ok()?)
        }
        [letters, number] if is_among(number, "1, 2") => {
            let edge = pair(letters)? + usize::from(number == "2");
            Some(edge..edge + 1)
        }
        _ => None,
    });
    Some(edges.collect::<Option<Vec<_>>>()?.into_iter().flatten().collect())
}
