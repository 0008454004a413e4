//! A cell's text, made fit to show, to compare and to read numbers from.

use itertools::Itertools;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// On one line, with single spaces and no control characters or colour codes.
pub fn tidy(text: &str) -> String {
    let is_invisible =
        |one: &char| matches!(one, '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}' | '\u{ad}');
    let text = without_colours(text);
    let composed: String = text.chars().filter(|one| !is_invisible(one)).nfc().collect();
    let words = composed.split(|one: char| one.is_whitespace() || one.is_control());
    words.filter(|word| !word.is_empty()).join(" ")
}

/// A list that was copied from a terminal has codes such as `ESC [32m`.
fn without_colours(text: &str) -> String {
    let mut pieces = text.split("\u{1b}[");
    let first = pieces.next();
    let rest = pieces.map(|piece| {
        let code = piece.trim_start_matches(|one: char| one.is_ascii_digit() || one == ';');
        code.strip_prefix(|one: char| one.is_ascii_alphabetic()).unwrap_or(piece)
    });
    first.into_iter().chain(rest).collect()
}

/// In lower case, with the keyboard's own digits, marks and signs.
pub fn plain(text: &str) -> String {
    let mut spaced = String::new();
    for one in text.chars() {
        // Or else `1½` would turn into `11/2`.
        let starts_fraction = matches!(one, '¼'..='¾' | '⅐'..='⅟' | '¹' | '²' | '³' | '⁰'..='⁹');
        if starts_fraction && spaced.ends_with(|last: char| last.is_ascii_digit()) {
            spaced.push(' ');
        }
        spaced.push(match one {
            '´' => '\'',
            '*' if spaced.trim_end().ends_with(|last: char| last.is_ascii_digit()) => 'x',
            _ => one,
        });
    }

    let keyed = spaced.nfkc().flat_map(char::to_lowercase).map(|one| match one {
        '’' | '‘' | '′' => '\'',
        '”' | '“' => '"',
        '⁄' | '∕' => '/',
        '‐' | '‑' | '–' | '—' | '−' => '-',
        '×' => 'x',
        _ => one,
    });
    keyed.collect::<String>().replace("''", "\"")
}

/// The runs of letters and digits.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    let is_gap = |one: char| !one.is_alphanumeric() && !is_combining_mark(one);
    text.split(is_gap).filter(|word| !word.is_empty())
}

/// The words in lower case without accents, as the vocabularies have them.
pub fn folded(text: &str) -> String {
    let bare: String = plain(text).nfd().filter(|&one| !is_combining_mark(one)).collect();
    words(&bare.replace('ł', "l").replace('đ', "d").replace('ß', "ss")).join(" ")
}

/// Whether `phrase` is among those of a vocabulary, which commas separate.
pub fn is_among(phrase: &str, vocabulary: &str) -> bool {
    vocabulary.split(", ").any(|known| known == phrase)
}

/// Whether a cell only says that it is empty.
pub fn is_dash(text: &str) -> bool {
    text.chars().all(|one| matches!(one, '-' | '–' | '—' | ':' | '='))
}

/// Whether a cell says that its column does not apply to its row.
pub fn is_not_applicable(text: &str) -> bool {
    let spellings =
        ["n/a", "na", "n.a.", "n.a", "n / a", "n\\a", "none", "null", "nil", "n/d", "k.a."];
    spellings.iter().any(|spelling| spelling.eq_ignore_ascii_case(text))
}

pub fn starts_with_digit(text: &str) -> bool {
    text.trim_start_matches(['~', ' ', '.']).starts_with(char::is_numeric)
}
