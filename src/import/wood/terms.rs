//! The sizes among the words of a name: `2x4`, `3/4"`, `1 mm x 23 mm`.

use std::ops::Range;

use crate::base::units::Length;
use crate::import::number;
use crate::import::options::ListUnit;
use crate::language::syntax::Ratio;

/// US lumber's nominal sizes and actual ones, both in quarters of an inch.
const NOMINAL: [(i64, i64); 9] =
    [(4, 3), (5, 4), (8, 6), (12, 10), (16, 14), (24, 22), (32, 29), (40, 37), (48, 45)];

/// A number in a name, any unit, and whether it is a fraction.
pub type Term = (Ratio, Option<ListUnit>, bool);

/// Each run of numbers joined by `x` in a plain text, with its place.
pub fn runs(plain: &str) -> impl Iterator<Item = (Range<usize>, Vec<Term>)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = at + plain[at..].find(|one: char| one.is_ascii_digit())?;
        let start = start - usize::from(plain[..start].ends_with(" .") || &plain[..start] == ".");
        let (terms, length) = terms(&plain[start..]);
        at = start + length;
        Some((start..at, terms))
    })
}

pub fn actual((nominal, ..): &Term) -> Option<Length> {
    let quarters = nominal.times(Ratio::whole(4))?.to_whole()?;
    let &(_, actual) = NOMINAL.iter().find(|&&(nominal, _)| nominal == quarters)?;
    Some(Length::INCH / 4 * actual)
}

/// The name that a US yard gives to a thickness or a width.
pub fn nominal(actual: Length) -> Option<String> {
    let (quarters, _) = NOMINAL.iter().find(|row| Length::INCH / 4 * row.1 == actual)?;
    Some(if quarters % 4 == 0 { (quarters / 4).to_string() } else { format!("{quarters}_4") })
}

/// The numbers joined by `x` that start `text`, and how many bytes they take, which is not 0.
fn terms(text: &str) -> (Vec<Term>, usize) {
    let run = |from: usize, wanted: fn(char) -> bool| {
        text[from..].find(|one| !wanted(one)).map_or(text.len(), |found| from + found)
    };
    let digits = |from| {
        let end = run(from, |one| one.is_ascii_digit() || ".,/".contains(one));
        from + text[from..end].trim_end_matches(['.', ',', '/']).len()
    };

    let mut terms = Vec::new();
    let mut start = 0;
    loop {
        let mut end = digits(start);
        if text[end..].starts_with([' ', '-'])
            && number::bare(&text[start..digits(end + 1)]).is_some()
            && text[end..digits(end + 1)].contains('/')
        {
            end = digits(end + 1);
        }

        let number = &text[start..end];
        let Some(value) = number::bare(number) else { return (Vec::new(), end) };
        let word = run(end, |one| one == ' ' || one == '-');
        let word_end = run(word, |one| (one.is_alphabetic() && one != 'x') || "\"'".contains(one));
        let unit = ListUnit::read(&text[word..word_end]);
        end = if unit.is_some() { word_end } else { end };
        terms.push((value, unit, number.contains('/')));
        let next = text[end..].trim_start().strip_prefix('x').map(str::trim_start);
        match next.filter(|next| next.starts_with(|one: char| one.is_ascii_digit())) {
            Some(next) => start = text.len() - next.len(),
            None => return (terms, end),
        }
    }
}
