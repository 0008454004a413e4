//! Sizes, angles and names as a person reads them at the saw.

use itertools::Itertools;

use crate::base::sort::Sorted;
use crate::base::units::{Angle, Length, Unit};
use crate::design::{Tool, ToolKind};

/// How to read the sides and the sizes in any drawing or step.
pub const LEGEND: &str = "Before cutting, lay each board or sheet as it is drawn, face up, and mark \
its name, face, start and near edge. Copy the marks to every piece. A size like ~5 is rounded \
to the tape.";

/// How to read the steps.
pub const STEPS_LEGEND: &str = "A3 is cut 3 in drawing A, and a Fig. is the drawing of a part. Sawing just beyond a line leaves the \
measured side its full size.";

/// Lengths as a rule shows them, or else at the nearest marks of a tape: `22 7/32 × ~3 1/2 in`.
pub fn taped(unit: Unit, lengths: &[Length]) -> String {
    with_unit(unit, lengths.iter().map(|&length| unit.on_tape(unit.without_noise(length))))
}

/// [`taped`], with their round figures in the other system if they have them: `~11/16 in (18 mm)`.
pub fn readings(unit: Unit, lengths: &[Length]) -> String {
    match unit.foreign(lengths) {
        Some(other) => format!("{} ({})", taped(unit, lengths), taped(other, lengths)),
        None => taped(unit, lengths),
    }
}

/// Sizes that things are sold in, which are never measured: `23/32 in`, or `18 mm` in any design.
pub fn nominal(unit: Unit, lengths: &[Length]) -> String {
    let is_round = |unit: &Unit| {
        let step = if *unit == Unit::Inch { Length::INCH / 64 } else { Length::MM / 10 };
        lengths.iter().all(|length| length.0 % step.0 == 0)
    };
    match [unit, Unit::Inch, Unit::Millimetre].into_iter().find(is_round) {
        Some(unit) => with_unit(unit, lengths.iter().map(|&length| unit.exact(length))),
        None => taped(unit, lengths),
    }
}

fn with_unit(unit: Unit, literals: impl Iterator<Item = String>) -> String {
    let suffix = unit.suffix();
    let mut numbers = literals.map(|literal| literal.trim_end_matches(suffix).to_owned());
    format!("{} {suffix}", numbers.join(" × "))
}

/// To a tenth of a degree, without its sign: `22.5°`.
pub fn degrees(angle: Angle) -> String {
    const TENTH: i64 = Angle::DEGREE.0 / 10;
    // An angle worked out from a solid is never exact to the last place.
    const NOISE: i64 = Angle::DEGREE.0 / 200;
    let tenths = (angle.0.abs() + TENTH / 2) / TENTH;
    let rounded = if (tenths * TENTH - angle.0.abs()).abs() > NOISE { "~" } else { "" };
    format!("{rounded}{}°", decimal(tenths as f64 / 10.0, 1))
}

/// A number to at most so many places, with no zeros at its end and no negative zero.
pub fn decimal(value: f64, places: i32) -> f64 {
    let scale = 10_i64.pow(places.unsigned_abs()) as f64;
    (value * scale).round() / scale + 0.0
}

/// `A`, `B`, … `Z`, `AA`, without the letters that pass for digits.
pub fn letters(index: usize) -> String {
    const ALPHABET: &[u8] = b"ABCDEFGHJKMNPQRSTUVWXYZ";
    let before = (index / ALPHABET.len()).checked_sub(1).map(letters).unwrap_or_default();
    format!("{before}{}", char::from(ALPHABET[index % ALPHABET.len()]))
}

/// `b1, b2, b5–b9` for the prefix `b` and numbers in ascending order.
pub fn ranges(prefix: &str, numbers: impl IntoIterator<Item = usize>) -> String {
    let spans = numbers.into_iter().map(|number| (number, number));
    let spans = spans.coalesce(|a, b| if a.1 + 1 == b.0 { Ok((a.0, b.1)) } else { Err((a, b)) });
    // A part's name is said once: `leg #1–#4`.
    let again = if prefix.ends_with(" #") { "#" } else { prefix };
    let mut texts = spans.map(|(first, last)| match last - first {
        0 => format!("{prefix}{first}"),
        1 => format!("{prefix}{first}, {again}{last}"),
        _ => format!("{prefix}{first}–{again}{last}"),
    });
    texts.join(", ")
}

/// The names of boards or sheets, with runs shortened: `b1, b2, b5–b9`.
pub fn names<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let split = |name: &'a str| {
        let prefix = name.trim_end_matches(|character: char| character.is_ascii_digit());
        let digits = &name[prefix.len()..];
        let number = digits.parse::<usize>().ok().filter(|_| !digits.starts_with('0'));
        number.map_or((name, None), |number| (prefix, Some(number)))
    };

    let sorted = names.into_iter().map(split).stable_sorted().collect_vec();
    let mut texts = sorted.chunk_by(|a, b| a.0 == b.0 && a.1.is_some()).map(|run| match run[0] {
        (name, None) => name.to_owned(),
        (prefix, Some(_)) => ranges(prefix, run.iter().filter_map(|&(_, number)| number)),
    });
    texts.join(", ")
}

/// `a`, `a and b`, `a, b and c`.
pub fn all_of(things: impl IntoIterator<Item = String>) -> String {
    let mut things = things.into_iter().collect_vec();
    let last = things.pop().unwrap_or_default();
    if things.is_empty() { last } else { format!("{} and {last}", things.join(", ")) }
}

/// [`all_of`], with those past `most` only counted: `a, b and 3 more`.
pub fn some_of(things: impl IntoIterator<Item = String>, most: usize) -> String {
    let mut things = things.into_iter().collect_vec();
    if things.len() > most {
        let more = things.split_off(most - 1).len();
        things.push(format!("{more} more"));
    }
    all_of(things)
}

/// `dados`, `notches`, `rows of holes`.
pub fn plural(noun: &str) -> String {
    match noun.split_once(" of ") {
        Some((first, rest)) => format!("{first}s of {rest}"),
        None if noun.ends_with("ch") => format!("{noun}es"),
        None => format!("{noun}s"),
    }
}

/// On both sides of a name in running text. It is a control character, which no design can write.
const NAME_MARK: char = '\u{1}';

/// A name that is to stand out in its sentence, since a part may be called `front` or `left`.
pub fn marked(name: &str) -> String {
    format!("{NAME_MARK}{}{NAME_MARK}", name.replace(NAME_MARK, ""))
}

/// The stretches of a text, each with whether it is [`marked`].
pub fn stretches(text: &str) -> impl Iterator<Item = (&str, bool)> {
    text.split(NAME_MARK)
        .zip([false, true].into_iter().cycle())
        .filter(|(text, _)| !text.is_empty())
}

/// `leg #2`.
pub fn piece(name: &str, number: Option<u32>) -> String {
    number.map_or_else(|| name.to_owned(), |number| format!("{name} #{number}"))
}

/// `3 × leg`, or `leg` for one.
pub fn times(count: usize, what: &str) -> String {
    if count == 1 { what.to_owned() } else { format!("{count} × {what}") }
}

/// `miter saw (chop)`.
pub fn tool(tool: &Tool) -> String {
    let kind = ToolKind::name(tool.kind);
    let spelt = kind.replace('_', " ");
    if kind.starts_with(&tool.name) || kind.ends_with(&tool.name) {
        return spelt;
    }
    format!("{spelt} ({})", tool.name)
}

/// Whether a space between these two is within something like `22 1/2 × 4 in` or `leg #2`.
pub fn is_in_a_size(before: &str, after: &str) -> bool {
    let word = after.split([' ', ',', '.', ';', ')']).next().unwrap_or_default();
    let follows_digit = before.ends_with(|character: char| character.is_ascii_digit());
    before.ends_with('×')
        || word.starts_with('#')
        || follows_digit && (word.contains('/') || ["×", "in", "mm", "cm"].contains(&word))
}

/// The text with no-break spaces in its sizes, so that a browser keeps `22 1/2 in` on one line.
pub fn unbroken(text: &str) -> String {
    let is_fixed = |at: usize| is_in_a_size(&text[..at], &text[at + 1..]);
    text.char_indices()
        .map(|(at, it)| if it == ' ' && is_fixed(at) { '\u{a0}' } else { it })
        .collect()
}

/// The text with a capital at its start.
pub fn sentence(text: &str) -> String {
    let mut characters = text.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}

/// Each clause as a sentence of its own.
pub fn sentences(clauses: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    clauses.into_iter().map(|clause| format!("{}.", sentence(clause.as_ref()))).join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_size_is_no_finer_than_a_tape() {
        let size = [Length::inches(2399) / 100, Length::inches(7) / 2];
        assert_eq!(taped(Unit::Inch, &size), "~24 × 3 1/2 in");
    }

    #[test]
    fn stock_keeps_the_size_that_it_is_sold_in() {
        assert_eq!(nominal(Unit::Inch, &[Length::inches(23) / 32]), "23/32 in");
        assert_eq!(nominal(Unit::Inch, &[Length::mm(2440), Length::mm(1220)]), "2440 × 1220 mm");
        assert_eq!(nominal(Unit::Millimetre, &[Length::inches(3) / 4]), "3/4 in");
    }

    #[test]
    fn an_angle_is_marked_if_rounded() {
        assert_eq!(degrees(Angle(-22_500_001)), "22.5°");
        assert_eq!(degrees(Angle(35_264_390)), "~35.3°");
    }

    #[test]
    fn runs_of_names_are_shortened() {
        let stock = ["b10", "b1", "b2", "b8", "b9", "s1", "spare", "b"];
        assert_eq!(names(stock), "b, b1, b2, b8–b10, s1, spare");
        assert_eq!([0, 22, 23].map(letters), ["A", "Z", "AA"]);
    }
}
