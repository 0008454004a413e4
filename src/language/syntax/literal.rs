//! Numbers and quantities as people type them: `24 in`, `.75in`, `3 1/2in`, `1½″`, `3' 6"`.

use super::{Ratio, codes, word_length};
use crate::base::diagnostic::{self, Diagnostic, Span};
use crate::base::units::{Angle, Length, Money, Unit};

/// What a quantity measures, and the unit that it is kept in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dimension {
    Number,
    /// Millimetres.
    Length,
    /// Square millimetres.
    Area,
    /// Degrees.
    Angle,
    /// Seconds.
    Time,
    /// Kilograms.
    Weight,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Literal {
    pub amount: Ratio,
    pub dimension: Dimension,
    /// For a length, the unit that its like should print in.
    pub unit: Option<Unit>,
}

/// Why some text that starts like a number is not one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// The unit starts so many bytes in.
    Unit(usize),
    ZeroBelow,
    Digits,
    PastKilometre,
    /// `3'-6"` is a sum to an architect and a difference to everyone else.
    Hyphen,
    /// `24"x12"`
    TwoSizes,
}

/// The longest length, in millimetres.
pub const KILOMETRE: Ratio = Ratio::whole(1_000_000);

const INCH: (i128, i128) = (254, 10);
const FOOT: (i128, i128) = (3048, 10);

/// A unit's spelling, what it measures, and its size as a fraction.
type UnitRow = (&'static str, Dimension, (i128, i128));

/// The units that are words.
pub const UNITS: [UnitRow; 11] = [
    ("mm", Dimension::Length, (1, 1)),
    ("cm", Dimension::Length, (10, 1)),
    ("m", Dimension::Length, (1000, 1)),
    ("in", Dimension::Length, INCH),
    ("ft", Dimension::Length, FOOT),
    ("deg", Dimension::Angle, (1, 1)),
    ("s", Dimension::Time, (1, 1)),
    ("min", Dimension::Time, (60, 1)),
    ("h", Dimension::Time, (3600, 1)),
    ("kg", Dimension::Weight, (1, 1)),
    ("lb", Dimension::Weight, (45_359_237, 100_000_000)),
];

/// The marks that stand for units, as keyboards, phones and word processors put them.
const MARKS: [(&str, &[&str]); 3] = [
    ("in", &["\"", "”", "“", "″", "''", "’’", "′′"]),
    ("ft", &["'", "’", "‘", "′"]),
    ("deg", &["°", "º", "˚"]),
];

/// Other spellings, which are refused with the right one.
const LONG_FORMS: [(&str, &[&str]); 11] = [
    ("mm", &["millimeter", "millimetre"]),
    ("cm", &["centimeter", "centimetre"]),
    ("m", &["meter", "metre"]),
    ("in", &["inch", "inche"]),
    ("ft", &["foot", "feet"]),
    ("deg", &["degree"]),
    ("s", &["sec", "second"]),
    ("min", &["minute"]),
    ("h", &["hr", "hour"]),
    ("kg", &["kilo", "kilogram"]),
    ("lb", &["pound"]),
];

const VULGAR: &str = "¼½¾⅓⅔⅛⅜⅝⅞";
const VULGAR_TERMS: [(i128, i128); 9] =
    [(1, 4), (1, 2), (3, 4), (1, 3), (2, 3), (1, 8), (3, 8), (5, 8), (7, 8)];

/// Whether a literal starts `text`.
pub fn starts(text: &str) -> bool {
    let digit = |text: &str| text.starts_with(|first: char| first.is_ascii_digit());
    digit(text.strip_prefix('.').unwrap_or(text)) || text.starts_with(|one| VULGAR.contains(one))
}

/// Whether a fraction starts `text`.
pub fn is_fraction(text: &str) -> bool {
    Reader { text, at: 0 }.fraction().is_some()
}

/// Reads the unsigned literal that [`starts`] `text`, and says how many bytes it takes.
pub fn scan(text: &str) -> (usize, Result<Literal, Flaw>) {
    let mut reader = Reader { text, at: 0 };
    let literal = reader.literal().and_then(|literal| match literal.dimension {
        Dimension::Length if literal.amount > KILOMETRE => Err(Flaw::PastKilometre),
        _ => Ok(literal),
    });
    (reader.at, literal)
}

/// How many bytes [`scan`] takes. The commonest literals are measured without being read.
pub fn length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let digits =
        |from: usize| from + bytes[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let mut end = digits(0);
    if let [b'.', b'0'..=b'9', ..] = bytes[end..] {
        end = digits(end + 1);
    }
    if let [b'm', b'm', ..] | [b'i', b'n', ..] = bytes[end..] {
        end += 2;
    }

    match bytes[end..] {
        [b',' | b')' | b'\n', ..] | [b' ', b'}', ..] => end,
        _ => scan(text).0,
    }
}

impl Literal {
    fn scaled(self, dimension: Dimension, scale: i64) -> Option<i64> {
        self.amount.rounded(scale).filter(|_| self.dimension == dimension)
    }

    pub fn length(self) -> Option<Length> {
        self.scaled(Dimension::Length, Length::MM.0).map(Length)
    }

    pub fn angle(self) -> Option<Angle> {
        self.scaled(Dimension::Angle, Angle::DEGREE.0).map(Angle)
    }

    pub fn money(self) -> Option<Money> {
        self.scaled(Dimension::Number, Money::ONE.0).map(Money)
    }

    pub fn whole(self) -> Option<i64> {
        self.amount.to_whole().filter(|_| self.dimension == Dimension::Number)
    }
}

#[derive(Clone, Copy)]
struct Reader<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Reader<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn take(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    fn spaces(&mut self) -> bool {
        let is_space = |one: &char| one.is_whitespace() && !matches!(one, '\n' | '\r');
        let taken: usize = self.rest().chars().take_while(is_space).map(char::len_utf8).sum();
        self.at += taken;
        taken > 0
    }

    fn digits(&mut self) -> &'a str {
        let rest = self.rest();
        let count = rest.bytes().take_while(u8::is_ascii_digit).count();
        self.at += count;
        &rest[..count]
    }

    /// Reads on only if `read` finds something.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        read(&mut ahead).inspect(|_| *self = ahead)
    }

    fn literal(&mut self) -> Result<Literal, Flaw> {
        let mut alone = *self;
        let (amount, is_decimal) = self.number(false);
        let Some((name, dimension, size)) = self.unit()? else {
            // Without a unit, `1/2` is a division, so that `x/1/2` goes from left to right.
            let whole = alone.digits();
            let is_division = !whole.is_empty() && alone.rest().starts_with('/');
            self.at = if is_division { alone.at } else { self.at };
            let amount = if is_division { decimal(whole, "")? } else { amount? };
            return Ok(Literal { amount, dimension: Dimension::Number, unit: None });
        };

        let mut amount = times(amount?, size)?;
        if name == "ft" {
            amount = amount.plus(self.inches()?).ok_or(Flaw::Digits)?;
        }
        if self.attempt(Self::second_size).is_some() {
            return Err(Flaw::TwoSizes);
        }

        if is_decimal && dimension == Dimension::Length {
            // So that a length printed to the nanometre reads back as itself.
            let nanometres = amount.rounded(Length::MM.0).ok_or(Flaw::PastKilometre)?;
            amount = times(Ratio::whole(nanometres), (1, Length::MM.0.into()))?;
        }

        let unit = match name {
            "mm" | "m" => Some(Unit::Millimetre),
            "cm" => Some(Unit::Centimetre),
            "in" | "ft" => Some(Unit::Inch),
            _ => None,
        };
        Ok(Literal { amount, dimension, unit })
    }

    fn second_size(&mut self) -> Option<()> {
        (self.take("x") || self.take("X")).then_some(())?;
        let _ = starts(self.rest()).then(|| (self.number(true), self.unit()))?;
        Some(())
    }

    /// The inches that follow feet, if any do.
    fn inches(&mut self) -> Result<Ratio, Flaw> {
        let inches = self.attempt(|ahead| {
            let has_hyphen = ahead.take("-") || ahead.take("–");
            (has_hyphen || ahead.spaces() || starts(ahead.rest())).then_some(())?;
            let (amount, _) = starts(ahead.rest()).then(|| ahead.number(true))?;
            let is_inches = matches!(ahead.unit(), Ok(Some(("in", ..))));
            is_inches.then_some(if has_hyphen { Err(Flaw::Hyphen) } else { amount })
        });
        times(inches.unwrap_or(Ok(Ratio::ZERO))?, INCH)
    }

    /// A decimal, a fraction or a mixed number, and whether it is a decimal.
    fn number(&mut self, may_have_hyphen: bool) -> (Result<Ratio, Flaw>, bool) {
        if let Some(fraction) = self.attempt(Self::fraction) {
            return (fraction, false);
        }

        let whole = self.digits();
        let places = self.attempt(|ahead| {
            ahead.take(".").then(|| ahead.digits()).filter(|places| !places.is_empty())
        });
        if let Some(places) = places {
            return (decimal(whole, places), true);
        }

        let fraction = self.attempt(|ahead| {
            let _ = ahead.spaces() || (may_have_hyphen && ahead.take("-"));
            ahead.fraction()
        });
        let fraction = fraction.unwrap_or(Ok(Ratio::ZERO));
        (fraction.and_then(|part| decimal(whole, "")?.plus(part).ok_or(Flaw::Digits)), false)
    }

    fn fraction(&mut self) -> Option<Result<Ratio, Flaw>> {
        let first = self.rest().chars().next()?;
        if !first.is_ascii()
            && let Some(index) = VULGAR.chars().position(|one| one == first)
        {
            self.at += first.len_utf8();
            return Some(times(Ratio::ONE, VULGAR_TERMS[index]));
        }

        let top = self.digits();
        let bottom = (self.take("/") || self.take("⁄")).then(|| self.digits())?;
        let goes_on = self.rest().starts_with('.') && starts(self.rest());
        (!top.is_empty() && !bottom.is_empty() && !goes_on)
            .then(|| decimal(top, "")?.over(decimal(bottom, "")?).ok_or(Flaw::ZeroBelow))
    }

    fn unit(&mut self) -> Result<Option<UnitRow>, Flaw> {
        let mut ahead = *self;
        let is_apart = ahead.spaces();
        let start = ahead.at;
        let rest = ahead.rest();
        let may_be_mark =
            rest.starts_with(|first: char| !first.is_ascii() || matches!(first, '"' | '\''));
        let mark = MARKS
            .iter()
            .find(|(_, marks)| may_be_mark && marks.iter().any(|mark| ahead.take(mark)));
        let word = &rest[..word_length(rest)];

        let name = match mark {
            Some((name, _)) => name,
            None if word.strip_prefix("ft").is_some_and(starts) => "ft",
            None => word,
        };

        let row = UNITS.iter().find(|(known, ..)| *known == name).copied();
        if row.is_none() && (word.is_empty() || (is_apart && meant_unit(word).is_none())) {
            return Ok(None);
        }

        self.at = if mark.is_some() { ahead.at } else { start + name.len() };
        row.map(Some).ok_or(Flaw::Unit(start))
    }
}

fn decimal(whole: &str, places: &str) -> Result<Ratio, Flaw> {
    let (whole, places) = (whole.trim_start_matches('0'), &places[..places.len().min(18)]);
    let top = whole.bytes().chain(places.bytes()).map(|digit| i128::from(digit - b'0'));
    let top = (whole.len() <= 15).then(|| top.fold(0, |sum, digit| sum * 10 + digit));
    top.and_then(|top| Ratio::new(top, 10i128.pow(places.len() as u32))).ok_or(Flaw::Digits)
}

fn times(amount: Ratio, (top, bottom): (i128, i128)) -> Result<Ratio, Flaw> {
    Ratio::new(top, bottom).and_then(|size| amount.times(size)).ok_or(Flaw::Digits)
}

fn meant_unit(word: &str) -> Option<&'static str> {
    let word = word.to_lowercase();
    let spellings = [&word, word.strip_suffix('s').filter(|stem| *stem != "m").unwrap_or(&word)];
    let is_meant = |(name, forms): &&(&str, &[&str])| {
        spellings.iter().any(|spelling| spelling == name || forms.contains(spelling))
    };
    LONG_FORMS.iter().find(is_meant).map(|(name, _)| *name)
}

impl Flaw {
    /// The error for the literal `text`, which lies at `span`.
    pub fn diagnostic(self, span: Span, text: &str) -> Diagnostic {
        let error =
            |code, message: &str, label| Diagnostic::error(code, message).label(span, label);
        match self {
            Self::Unit(at) => unknown_unit(span, text[..at].trim_end(), &text[at..]),
            Self::ZeroBelow => error(&codes::BAD_NUMBER, "a fraction over zero", "has no value")
                .help("put the number of parts below the line, as in `3/4in`"),
            Self::Digits => error(&diagnostic::codes::LIMIT, "the number is too large", "here")
                .help("the limit is 15 digits before the point"),
            Self::TwoSizes => two_sizes(span),
            Self::PastKilometre => past_kilometre(span),
            Self::Hyphen => {
                let [sum, difference] = [" ", " - "].map(|gap| text.replacen(['-', '–'], gap, 1));
                error(&codes::BAD_NUMBER, "this hyphen could be a minus", "a sum or a difference?")
                    .help(format!(
                        "write `{sum}` for feet and inches, or `{difference}` to subtract"
                    ))
                    .fix(span, sum)
            }
        }
    }
}

pub fn past_kilometre(span: Span) -> Diagnostic {
    Diagnostic::error(&diagnostic::codes::LIMIT, "the length is past the limit of 1 km")
        .label(span, "too long")
        .help("check the digits and the unit")
}

fn two_sizes(span: Span) -> Diagnostic {
    Diagnostic::error(&codes::BAD_NUMBER, "two sizes stand where one value belongs")
        .label(span, "joined by `x`")
        .help(
            "give each size a field and a unit, as in `length = 600mm, width = 400mm`; \
             a name starts with a letter, as in `pine_2x4`",
        )
}

fn unknown_unit(span: Span, number: &str, unit: &str) -> Diagnostic {
    let error = Diagnostic::error(&codes::UNKNOWN_UNIT, format!("`{unit}` is not a unit"))
        .label(span, "unknown unit");
    if let Some(meant) = meant_unit(unit) {
        error.help(format!("write `{number}{meant}`")).fix(span, format!("{number}{meant}"))
    } else if unit.split_once(['x', 'X']).is_some_and(|(_, rest)| rest.is_empty() || starts(rest)) {
        two_sizes(span)
    } else if let Some(rest) = unit.strip_prefix('m').filter(|rest| starts(rest)) {
        error.help(format!("put the unit last, as in `{number}.{rest}m`"))
    } else {
        error.help(format!("the units are {}", diagnostic::listed(UNITS.map(|row| row.0), "and")))
    }
}
