//! Sizes, counts and prices as they stand in cells: `412,5 mm`, `~ 1' 11-5/8"`, `4 pcs`, `$31.50`.

use itertools::Itertools;

use super::options::{ListUnit, Mark};
use super::text::{self, is_among};
use crate::base::units::{Length, Money, Unit};
use crate::language::syntax::Ratio;

/// A length, with the unit to write it in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Size {
    pub length: Length,
    pub unit: Unit,
}

impl Size {
    /// The size that was meant by `0.7500001`, or by `0.719` for 23/32. A thickness gets more room,
    /// since each thickness is a material of its own.
    fn without_noise(self, is_thickness: bool) -> Self {
        let Self { length, unit } = self;
        if [Unit::Inch, Unit::Millimetre].iter().any(|unit| unit.is_on_rule(length)) {
            return self;
        }

        let (mark, slack) = match unit {
            Unit::Inch => (Length::INCH / 32, Length::INCH / 1900),
            _ => (Length::MM / 2, Length::MM / 200),
        };
        let slack = if is_thickness { Length::MM / 25 } else { slack };
        let (fine, noise) = (unit.size() / 1000, unit.size() / 100_000);
        let marks = [(mark, slack), (Length::INCH / 64, Length::MM / 2000), (fine, noise)];
        let mut near = marks.into_iter().map(|(mark, slack)| (length.round_to(mark), slack));
        let meant = near.find(|&(mark, slack)| (mark - length).abs() <= slack);
        Self { length: meant.map_or(length, |(mark, _)| mark), unit }
    }
}

impl std::fmt::Display for Size {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.unit.exact(self.length))
    }
}

/// Why a cell gives no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    Unreadable,
    NoUnit,
    /// It is this or a thousand times this.
    Ambiguous(Ratio, Mark),
    OutOfRange,
}

/// Sizes outside this range are slips.
const SIZES: std::ops::RangeInclusive<Length> = Length(100_000)..=Length::mm(100_000);
/// No board is longer, so `412,500 mm` has decimals.
const LONGEST_BOARD: Length = Length::mm(20_000);
/// A face size under this is not believed on the word of other cells: `1,200 mm`.
const NARROWEST_PART: Length = Length::mm(5);

const PIECES: &str =
    "x, pc, pcs, piece, pieces, ea, each, off, st, stk, stück, szt, pz, uds, un, ks, db, шт";

/// What is known of a list's decimal mark.
#[derive(Clone, Copy, Debug, Default)]
pub struct Notation {
    /// By the user.
    pub stated: Option<Mark>,
    /// In the cells that can be read only one way, if they agree.
    pub seen: Option<Mark>,
}

#[derive(Clone, Copy)]
struct Amount {
    value: Ratio,
    /// The decimal mark, if it has one.
    mark: Option<Mark>,
    /// Whether that mark could group thousands instead.
    may_group: bool,
}

impl Notation {
    /// The mark that a cell shows to be the decimal one.
    pub fn shown_by(cell: &str, unit: Option<ListUnit>, is_thickness: bool) -> Option<Mark> {
        let plain = text::plain(cell);
        let amount = amount(term(plain.trim_start_matches(['~', '≈', ' '])).0, None)?;
        let is_clear = || Self::default().size(cell, unit, is_thickness).is_ok();
        amount.mark.filter(|_| !amount.may_group || is_clear())
    }

    /// `unit` is for a cell that has none.
    pub fn size(
        self,
        cell: &str,
        unit: Option<ListUnit>,
        is_thickness: bool,
    ) -> Result<Size, Flaw> {
        let plain = text::plain(cell);
        let (number, suffix, rest) = term(plain.trim_start_matches(['~', '≈', ' ']));
        let amount = amount(number, self.stated).ok_or(Flaw::Unreadable)?;
        let unit = match suffix.trim_end_matches([' ', '-', '.']) {
            "" if rest.is_empty() => unit.ok_or(Flaw::NoUnit)?,
            word => ListUnit::read(word).ok_or(Flaw::Unreadable)?,
        };
        let in_unit = |value: Ratio| value.rounded(unit.size().0).map(Length);
        let small = in_unit(amount.value).filter(|small| small <= SIZES.end());
        let small = small.ok_or(Flaw::OutOfRange)?;
        let is_absurd = is_thickness || small * 1000 > LONGEST_BOARD;
        let is_usual = unit.printed() != Unit::Inch || amount.mark == Some(Mark::Point);
        let value =
            self.settle(amount, is_absurd && is_usual, is_absurd || small >= NARROWEST_PART)?;
        let mut length = in_unit(value).ok_or(Flaw::OutOfRange)?;
        if !rest.is_empty() {
            let follows_feet = unit == ListUnit::Foot && !suffix.ends_with('.');
            length += self.inches(rest).filter(|_| follows_feet).ok_or(Flaw::Unreadable)?;
        }

        let size = Size { length, unit: unit.printed() }.without_noise(is_thickness);
        SIZES.contains(&size.length).then_some(size).ok_or(Flaw::OutOfRange)
    }

    /// The inches that follow feet. The Swiss `1'000` has none.
    fn inches(self, text: &str) -> Option<Length> {
        let (number, suffix, rest) = term(text);
        let suffix = suffix.trim_end_matches('.');
        let is_inches = suffix.is_empty() || ListUnit::read(suffix) == Some(ListUnit::Inch);
        let value = amount(number, self.stated)?.value;
        let is_sound =
            is_inches && rest.is_empty() && value.floor() < 12 && !number.starts_with("00");
        value.rounded(Length::INCH.0).filter(|_| is_sound).map(Length)
    }

    pub fn count(self, cell: &str) -> Result<u32, Flaw> {
        let plain = text::plain(cell);
        let (number, suffix, rest) = term(plain.trim_start_matches(['x', ' ']));
        let suffix = suffix.trim_end_matches('.');
        let is_bare = rest.is_empty() && (suffix.is_empty() || is_among(suffix, PIECES));
        let amount = amount(number, self.stated).filter(|_| is_bare && !number.contains('/'));
        let count = self.settle(amount.ok_or(Flaw::Unreadable)?, false, true)?.to_whole();
        u32::try_from(count.ok_or(Flaw::Unreadable)?).map_err(|_| Flaw::OutOfRange)
    }

    pub fn price(self, cell: &str) -> Result<Money, Flaw> {
        let plain = text::plain(cell);
        let is_currency = |one: char| one.is_alphabetic() || "$€£¥₹₽ ".contains(one);
        let number = plain.trim_matches(is_currency).trim_end_matches(",-");
        let is_rate = plain.contains('/') || plain.contains("per");
        let amount = amount(number, self.stated).filter(|_| !is_rate).ok_or(Flaw::Unreadable)?;
        let price = self.settle(amount, false, true)?;
        let price = price.rounded(Money::ONE.0).filter(|_| price.floor() < 100_000_000);
        price.map(Money).ok_or(Flaw::OutOfRange)
    }

    /// Decides what a mark before three digits is, from whether it `must` or `may` be decimal.
    fn settle(self, amount: Amount, must: bool, may: bool) -> Result<Ratio, Flaw> {
        match (amount.mark.filter(|_| amount.may_group && !must), self.seen) {
            (None, _) => Ok(amount.value),
            (Some(mark), Some(seen)) if mark != seen => {
                amount.value.times(Ratio::whole(1000)).ok_or(Flaw::OutOfRange)
            }
            (Some(_), Some(_)) if may => Ok(amount.value),
            (Some(mark), _) => Err(Flaw::Ambiguous(amount.value, mark)),
        }
    }
}

/// A number in a material's name, where no mark groups thousands.
pub fn bare(number: &str) -> Option<Ratio> {
    amount(number, None).map(|amount| amount.value)
}

/// Splits off the number that starts `text`, and what follows it up to the next digit.
fn term(text: &str) -> (&str, &str, &str) {
    let goes_on = |(at, one): &(usize, char)| match one {
        'e' => {
            text[at + 1..].starts_with(|next: char| next.is_ascii_digit() || "+-".contains(next))
        }
        _ => one.is_ascii_digit() || ".,/+- ".contains(*one),
    };

    let end = text.char_indices().find(|one| !goes_on(one)).map_or(text.len(), |(at, _)| at);
    let (number, rest) = text.split_at(end);
    let (suffix, rest) =
        rest.split_at(rest.find(|one: char| one.is_ascii_digit()).unwrap_or(rest.len()));
    (number.trim(), suffix, rest)
}

fn whole(digits: &str) -> Option<i128> {
    let is_whole = digits.len() <= 15 && digits.bytes().all(|byte| byte.is_ascii_digit());
    digits.parse().ok().filter(|_| is_whole)
}

fn amount(number: &str, stated: Option<Mark>) -> Option<Amount> {
    if let Some((above, below)) = number.split_once('/') {
        return fraction(above.trim(), below.trim()).map(|value| Amount {
            value,
            mark: None,
            may_group: false,
        });
    }

    let Some((digits, exponent)) = number.split_once('e') else { return decimal(number, stated) };
    let exponent: i8 = exponent.parse().ok().filter(|exponent| (-9..=9).contains(exponent))?;
    let scale = Ratio::whole(10i64.pow(exponent.unsigned_abs().into()));
    let amount = decimal(digits, stated)?;
    let value = if exponent < 0 { amount.value.over(scale) } else { amount.value.times(scale) };
    Some(Amount { value: value?, may_group: false, ..amount })
}

/// `11/2` is refused, as it is often `1 1/2` that has lost its space. Lumber comes in `5/4`.
fn fraction(above: &str, below: &str) -> Option<Ratio> {
    let (units, top) = match above.rsplit_once([' ', '-', '+']) {
        Some((units, top)) => (whole(units.trim_end_matches([' ', '-', '+']))?, top),
        None => (0, above),
    };
    let top = whole(top)?;
    let bottom = whole(below)?;
    let is_quarters = units == 0 && bottom == 4 && [4, 5, 6, 8, 10, 12, 16].contains(&top);
    Ratio::new(units * bottom + top, bottom).filter(|_| top < bottom || is_quarters)
}

fn decimal(number: &str, stated: Option<Mark>) -> Option<Amount> {
    let sign = |mark| if mark == Mark::Point { '.' } else { ',' };
    let last = number.rfind(['.', ',']).map(|at| &number[at..]);
    let last = last.map(|rest| if rest.starts_with('.') { Mark::Point } else { Mark::Comma });
    let mark = last.filter(|&mark| {
        stated.is_none_or(|stated| stated == mark) && number.matches(sign(mark)).count() == 1
    });
    let (units, places) =
        mark.and_then(|mark| number.split_once(sign(mark))).unwrap_or((number, ""));
    let groups = units.split(['.', ',', ' ']).collect_vec();
    let leads = (1..=3).contains(&groups[0].len()) && !groups[0].starts_with('0');
    let is_grouped = leads
        && groups[1..].iter().all(|group| group.len() == 3)
        && units.matches(['.', ',', ' ']).all_equal()
        && stated.is_none_or(|stated| !units.contains(sign(stated)));
    let is_digits = places.bytes().all(|byte| byte.is_ascii_digit());
    if !is_digits || (groups.len() > 1 && !is_grouped) || (units.is_empty() && places.is_empty()) {
        return None;
    }

    let may_group = stated.is_none() && groups.len() == 1 && leads && places.len() == 3;
    let places = &places[..places.len().min(12)];
    let scale = 10i128.pow(places.len() as u32);
    let [units, places] = [&groups.concat(), places].map(|digits| whole(&format!("0{digits}")));
    Some(Amount { value: Ratio::new(units? * scale + places?, scale)?, mark, may_group })
}
