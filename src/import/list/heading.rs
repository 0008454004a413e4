//! What the title of a column means.

use std::sync::LazyLock;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::open_cut_list;
use super::row::Cell;
use super::titles::{self, OTHERS, SIZES};
use crate::import::options::{Field, ListUnit};
use crate::import::text::{self, is_among};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Field(Field),
    /// One name for each piece, with commas between.
    Names,
    /// A name, where there is no better.
    Description,
    /// A row's number or letter, unless it is a quantity.
    Number,
    /// A size that takes the place of a missing one.
    Height,
    Depth,
    /// `X`, `Y` or `Z`: a size where there are no others, and else a position.
    Axis,
    /// The sizes across the length, in one cell.
    Section,
    /// Whether a part may be turned: the opposite of grain.
    Rotation,
    /// The band of an edge that goes by its place, such as `Top`.
    Place(Field),
    /// How many of the long edges are banded, or of the short ones.
    LongEdges,
    ShortEdges,
    /// Whether the sizes have the bands in them.
    HoldsBands,
    /// Known, and of no use to the parts.
    Idle,
}

/// When a size is measured. Of several columns for one size, the first here is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Finished,
    #[default]
    Plain,
    /// As it is sawn, with any allowance and without its bands.
    Raw,
    /// Of the board or the sheet.
    Stock,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Heading {
    pub meaning: Option<Meaning>,
    pub unit: Option<ListUnit>,
    pub stage: Stage,
    /// What the sizes in a cell are, where the title says so: `L x W x T`.
    pub order: [Option<Meaning>; 3],
}

static PHRASES: LazyLock<FxHashMap<String, Meaning>> = LazyLock::new(|| {
    let rows = OTHERS.iter().chain(&SIZES);
    rows.flat_map(|&(meaning, all)| all.split(", ").map(move |one| (text::folded(one), meaning)))
        .collect()
});

impl Heading {
    pub fn read(title: &str) -> Self {
        let folded = text::folded(title);
        let words = folded.split(' ').collect_vec();
        let unit = unit(title, &words);
        let order = order(title);
        let before_brackets = text::folded(title.split(['(', '[', '（']).next().unwrap_or(title));
        let plain = |meaning| (meaning, Stage::Plain);
        let is_rate = words.contains(&"per") || title.contains('/');

        let sized = size(&words);
        let found = match PHRASES.get(&before_brackets) {
            _ if title == "#" => Some(plain(Meaning::Number)),
            Some(Meaning::Field(Field::Price)) if is_rate => Some(plain(Meaning::Idle)),
            Some(&meaning) if is_size(meaning) => sized.or(Some((meaning, stage(&words)))),
            Some(&meaning) => Some(plain(meaning)),
            None if order[1].is_some() => Some((Meaning::Field(Field::Size), stage(&words))),
            None => open_cut_list::title(&before_brackets).or(sized),
        };

        let found = found.or_else(|| by_words(&words).map(plain));
        let (meaning, stage) = found.unzip();
        Self { meaning, unit, stage: stage.unwrap_or_default(), order }
    }

    /// The headings of a whole header, in which some titles are told by their neighbours.
    pub fn of_header(cells: &[Cell]) -> Vec<Self> {
        let mut headings = cells.iter().map(|cell| Self::read(&cell.text)).collect_vec();
        let bare = |cell: &Cell| {
            let folded = text::folded(&cell.text);
            folded.split(' ').filter(|word| ListUnit::read(word).is_none()).join(" ")
        };
        let titles = cells.iter().map(bare).collect_vec();
        let has = |title: &str| titles.iter().any(|one| one == title);
        let count = |field| {
            headings.iter().filter(|one| one.meaning == Some(Meaning::Field(field))).count()
        };
        let has_width = count(Field::Width) > 0;
        let has_thickness = count(Field::Thickness) > 0;

        // Comprimento and largura.
        let is_portuguese = has("l") && !has_width && (has("c") || has("comprimento"));
        let is_french = !has_width && cells.iter().any(|cell| cell.text.starts_with('L'));
        let has_sides = ["top", "bottom", "left", "right"].into_iter().all(has);
        let is_own = is_own(cells);
        let is_placed = |heading: &Heading| matches!(heading.meaning, Some(Meaning::Place(_)));
        let has_front =
            headings.iter().zip(&titles).any(|(one, title)| is_placed(one) && names_front(title));

        for (index, (heading, title)) in headings.iter_mut().zip(&titles).enumerate() {
            let cell = &cells[index];
            let is_second_l = cell.text.starts_with('l') && titles[..index].contains(title);
            heading.meaning = match title.as_str() {
                "c" if is_portuguese => Some(Meaning::Field(Field::Length)),
                "l" if is_portuguese || (is_french && is_second_l) => {
                    Some(Meaning::Field(Field::Width))
                }
                "a" if has("l") && !has_width && !is_portuguese => {
                    Some(Meaning::Field(Field::Width))
                }
                "e" if has("l") && !has_thickness => Some(Meaning::Field(Field::Thickness)),
                "piece" | "stock" | "drawing" | "steps" if is_own => Some(Meaning::Idle),
                "top" | "bottom" | "left" | "right" if has_sides => {
                    place(title, false).map(Meaning::Place)
                }
                "l1" | "a1" if has(if title == "l1" { "c1" } else { "l1" }) => {
                    Some(Meaning::Field(Field::W1))
                }
                "l2" | "a2" if has(if title == "l2" { "c2" } else { "l2" }) => {
                    Some(Meaning::Field(Field::W2))
                }
                // Without its accent it is a weight.
                "masse" if cell.text.contains('ß') => Some(Meaning::Field(Field::Size)),
                _ if is_placed(heading) => title
                    .split(' ')
                    .find_map(|word| place(word, has_front))
                    .map(Meaning::Place)
                    .or(heading.meaning),
                _ => heading.meaning,
            };

            let comes_again = || cells[index + 1..].iter().any(|later| later.text == cell.text);
            if comes_again() && open_cut_list::is_repeated(&cell.text) {
                heading.stage = Stage::Raw;
            }
        }
        headings
    }
}

/// Whether this is the header of carpc's own CSV, which has a row for each piece.
pub fn is_own(cells: &[Cell]) -> bool {
    let has = |title: &&str| cells.iter().any(|cell| cell.text == *title);
    ["Piece", "Stock", "Drawing", "Steps"].iter().all(has)
}

fn is_size(meaning: Meaning) -> bool {
    SIZES.iter().any(|(size, _)| *size == meaning)
}

fn unit(title: &str, words: &[&str]) -> Option<ListUnit> {
    let marks = text::plain(title).matches(['"', '\'']).filter_map(ListUnit::read).collect_vec();
    let named = words.iter().filter_map(|word| ListUnit::read(word)).chain(marks);
    match named.dedup().collect_vec()[..] {
        // The first is the `in` of `Length in mm`.
        [unit] | [ListUnit::Inch, unit] => Some(unit),
        _ => None,
    }
}

fn stage_of(word: &str) -> Option<Stage> {
    let stages = [
        (Stage::Raw, titles::RAW),
        (Stage::Finished, titles::FINISHED),
        (Stage::Stock, titles::STOCK),
    ];
    stages.into_iter().find(|(_, words)| is_among(word, words)).map(|(stage, _)| stage)
}

fn stage(words: &[&str]) -> Stage {
    words.iter().filter_map(|word| stage_of(word)).max().unwrap_or_default()
}

/// The size that the words name.
fn size(words: &[&str]) -> Option<(Meaning, Stage)> {
    // German runs the words together: `Rohlänge`.
    let split = words.iter().flat_map(|word| {
        let prefix =
            ["roh", "zuschnitt", "fertig", "cut"].into_iter().find(|one| word.starts_with(one));
        let at = prefix.filter(|_| stage_of(word).is_none()).map_or(0, str::len);
        <[_; 2]>::from(word.split_at(at))
    });

    let words =
        split.filter(|word| !word.is_empty() && ListUnit::read(word).is_none()).collect_vec();
    let rest = words.iter().copied().filter(|word| stage_of(word).is_none()).collect_vec();
    let is_idle = |word: &str| is_among(word, titles::BESIDE_SIZE);
    let core = match rest[..] {
        [.., "w"] if rest.len() <= 2 && rest.iter().all(|word| is_idle(word)) => "w",
        _ => rest.into_iter().filter(|word| !is_idle(word)).exactly_one().ok()?,
    };
    let meaning = PHRASES.get(core).copied().filter(|&meaning| is_size(meaning))?;
    Some((meaning, stage(&words)))
}

/// The sizes that a title joins with `x`.
fn order(title: &str) -> [Option<Meaning>; 3] {
    let spaced = text::folded(&title.replace(['*', '×'], " x ")).replace('x', " x ");
    let words = spaced.split_whitespace().collect_vec();
    let size = |at: usize| PHRASES.get(*words.get(at)?).copied().filter(|&one| is_size(one));
    let joined = |at: usize| size(at + 1).filter(|_| words.get(at) == Some(&"x"));
    let first = (0..words.len()).find(|&at| size(at).is_some() && joined(at + 1).is_some());
    first.map_or([None; 3], |at| [size(at), joined(at + 1), joined(at + 3)])
}

/// The meaning of a title that is no known phrase.
fn by_words(words: &[&str]) -> Option<Meaning> {
    let has = |vocabulary| words.iter().any(|word| is_among(word, vocabulary));
    let names = |field| words.iter().any(|word| PHRASES.get(*word) == Some(&Meaning::Field(field)));
    let mut rest = words.iter().filter(|word| !is_among(word, titles::BESIDE_QUANTITY));
    let quantity = Meaning::Field(Field::Quantity);

    if has(titles::DERIVED) {
        Some(Meaning::Idle)
    } else if let Some(band) = band(words) {
        Some(band)
    } else if has(titles::MATERIAL) && has(titles::TYPE) {
        Some(Meaning::Field(Field::Type))
    } else if names(Field::Colour) {
        Some(Meaning::Field(Field::Colour))
    } else if has(titles::MATERIAL) && has(titles::NAME) {
        Some(Meaning::Field(Field::Material))
    } else if names(Field::Quantity) && rest.all(|word| PHRASES.get(*word) == Some(&quantity)) {
        Some(quantity)
    } else {
        None
    }
}

/// The edge that goes by this word. A panel that stands has its width from left to right, and one
/// that `has_front` lies with its length that way.
pub fn place(word: &str, has_front: bool) -> Option<Field> {
    let sides = if has_front { 2 } else { 0 };
    let pairs =
        [(titles::FRONT_AND_BACK, 0), (titles::LEFT_AND_RIGHT, sides), (titles::TOP_AND_BOTTOM, 2)];
    pairs.into_iter().find_map(|(pair, first)| {
        Some(Field::EDGES[first + pair.iter().position(|all| is_among(word, all))?])
    })
}

pub fn names_front(folded: &str) -> bool {
    folded.split(' ').any(|word| titles::FRONT_AND_BACK.iter().any(|all| is_among(word, all)))
}

/// `Edging Length 1`, `EB W2`, `Top band`, or `L1` alone.
fn band(words: &[&str]) -> Option<Meaning> {
    let parted = words.iter().flat_map(|word| {
        let (stem, digits) = word.split_at(word.trim_end_matches(['1', '2']).len());
        let prefix = ["edge", "band", "eb"].into_iter().find(|one| stem.starts_with(one));
        let at = prefix.filter(|_| !is_among(stem, titles::BANDING)).map_or(0, str::len);
        [&stem[..at], &stem[at..], digits]
    });
    let words = parted.filter(|word| !word.is_empty()).collect_vec();
    let has = |vocabulary| words.iter().any(|word| is_among(word, vocabulary));
    let is_bare = matches!(words[..], ["l" | "w" | "b" | "c", "1" | "2"]);
    if !is_bare && !has(titles::BANDING) {
        return None;
    }

    let number = ["1", "2"].into_iter().position(has);
    Some(match (has(titles::LONG_EDGE), has(titles::SHORT_EDGE), number) {
        _ if has("total") => Meaning::Idle,
        _ if has("profile, bevel, angle") => return None,
        (true, false, Some(number)) => Meaning::Field(Field::EDGES[number]),
        (false, true, Some(number)) => Meaning::Field(Field::EDGES[2 + number]),
        (true, false, None) => Meaning::LongEdges,
        (false, true, None) => Meaning::ShortEdges,
        _ => words
            .iter()
            .find_map(|word| place(word, false))
            .map_or(Meaning::Field(Field::Banding), Meaning::Place),
    })
}
