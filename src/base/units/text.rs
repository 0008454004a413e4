//! Quantities as people write them.

use std::fmt;

use super::{Angle, Length, Money, Time};

/// A unit that lengths print in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Unit {
    #[default]
    Millimetre,
    Centimetre,
    Inch,
}

impl Unit {
    pub fn size(self) -> Length {
        match self {
            Self::Millimetre => Length::MM,
            Self::Centimetre => Length::mm(10),
            Self::Inch => Length::INCH,
        }
    }

    pub fn suffix(self) -> &'static str {
        match self {
            Self::Millimetre => "mm",
            Self::Centimetre => "cm",
            Self::Inch => "in",
        }
    }

    /// The distance between the marks of a tape in this unit.
    pub fn tape(self) -> Length {
        match self {
            Self::Millimetre | Self::Centimetre => Length::MM,
            Self::Inch => Length::INCH / 16,
        }
    }

    /// Whether a fine rule in this unit has a mark at `length`: a 64th of an inch, or half a millimetre.
    pub fn is_on_rule(self, length: Length) -> bool {
        length.round_to(self.rule()) == length
    }

    fn rule(self) -> Length {
        match self {
            Self::Millimetre | Self::Centimetre => Length::MM / 2,
            Self::Inch => Length::INCH / 64,
        }
    }

    /// The unit of the other system, if only its rule shows all of `lengths`: 18 mm among inches.
    pub fn foreign(self, lengths: &[Length]) -> Option<Self> {
        let other = if self == Self::Inch { Self::Millimetre } else { Self::Inch };
        let shows = |unit: Self| lengths.iter().all(|&length| unit.is_on_rule(length));
        (shows(other) && !shows(self)).then_some(other)
    }

    /// The mark of the rule that a length worked out from a slant misses only by rounding, or else
    /// the length itself.
    pub fn without_noise(self, length: Length) -> Length {
        const NOISE: Length = Length(5_000);
        let mark = length.round_to(self.rule());
        if (mark - length).abs() < NOISE { mark } else { length }
    }

    /// The shortest literal that reads back as exactly `length`: `22 1/2in`, `17.106in`, `810.8mm`.
    pub fn exact(self, length: Length) -> String {
        let sixty_fourth = Length::INCH.0 / 64;
        let sign = if length < Length::ZERO { "-" } else { "" };
        let size = length.0.unsigned_abs();
        let digits = if self == Self::Inch && length.0 % sixty_fourth == 0 {
            fraction(size / sixty_fourth.unsigned_abs())
        } else {
            decimal(size, self.size().0.unsigned_abs(), 0)
        };
        format!("{sign}{digits}{}", self.suffix())
    }

    /// The length as it is if a rule shows it, since `7/32in` is a fit. Any other is given at the
    /// nearest mark of a tape, with `~` in front.
    pub fn on_tape(self, length: Length) -> String {
        if self.is_on_rule(length) {
            return self.exact(length);
        }
        format!("~{}", self.exact(length.round_to(self.tape())))
    }

    /// [`Self::on_tape`] for a length to measure out, with its round figure in the other system if
    /// it has one: `~11/16in (18mm)`.
    pub fn reading(self, length: Length) -> String {
        let taped = self.on_tape(self.without_noise(length));
        match self.foreign(&[length]) {
            Some(other) => format!("{taped} ({})", other.exact(length)),
            None => taped,
        }
    }
}

fn fraction(sixty_fourths: u64) -> String {
    let whole = sixty_fourths / 64;
    let rest = sixty_fourths % 64;
    if rest == 0 {
        return whole.to_string();
    }
    let halvings = rest.trailing_zeros();
    let part = format!("{}/{}", rest >> halvings, 64 >> halvings);
    if whole == 0 { part } else { format!("{whole} {part}") }
}

/// `value / unit` with the fewest decimals, at least `least_places`, that round back to `value`.
fn decimal(value: u64, unit: u64, least_places: u32) -> String {
    let value = u128::from(value);
    let unit = u128::from(unit);
    let mut places = least_places;
    loop {
        let scale = 10u128.pow(places);
        let digits = (value * scale + unit / 2) / unit;
        if (digits * unit + scale / 2) / scale == value {
            return match places as usize {
                0 => digits.to_string(),
                places => format!("{}.{:0places$}", digits / scale, digits % scale),
            };
        }
        places += 1;
    }
}

fn signed_decimal(value: i64, unit: i64, least_places: u32) -> String {
    let sign = if value < 0 { "-" } else { "" };
    format!("{sign}{}", decimal(value.unsigned_abs(), unit.unsigned_abs(), least_places))
}

impl fmt::Display for Angle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}deg", signed_decimal(self.0, Self::DEGREE.0, 0)))
    }
}

impl fmt::Display for Money {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&signed_decimal(self.0, Self::ONE.0, 2))
    }
}

/// To the second under an hour, and to the minute above.
impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.0 < 0 { "-" } else { "" };
        let seconds = (self.0.unsigned_abs() + 500) / 1000;
        let minutes = (seconds + 30) / 60;
        f.pad(&match seconds {
            0..60 => format!("{sign}{seconds}s"),
            60..3600 => format!("{sign}{}m {:02}s", seconds / 60, seconds % 60),
            _ => format!("{sign}{}h {:02}m", minutes / 60, minutes % 60),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exact_text_is_the_shortest_that_reads_back() {
        assert_eq!(Unit::Inch.exact(Length::inches(45) / 2), "22 1/2in");
        assert_eq!(Unit::Inch.exact(Length::inches(3) / 32), "3/32in");
        assert_eq!(Unit::Inch.exact(Length::inches(17_106) / 1000), "17.106in");
        assert_eq!(Unit::Inch.exact(Length::mm(18)), "0.7086614in");
        assert_eq!(Unit::Millimetre.exact(-Length(810_800_000)), "-810.8mm");
        assert_eq!(Unit::Centimetre.exact(Length::ZERO), "0cm");
    }

    #[test]
    fn a_tape_reading_is_reduced_and_marked_as_rounded() {
        assert_eq!(Unit::Inch.on_tape(Length::inches(2399) / 100), "~24in");
        assert_eq!(Unit::Inch.on_tape(Length::inches(24)), "24in");
    }

    #[test]
    fn a_fit_is_never_rounded() {
        assert_eq!(Unit::Inch.on_tape(Length::inches(7) / 32), "7/32in");
        assert_eq!(Unit::Inch.on_tape(Length::inches(111) / 64), "1 47/64in");
        assert_eq!(Unit::Millimetre.on_tape(Length::mm(13) / 2), "6.5mm");
        assert_eq!(Unit::Centimetre.on_tape(Length::mm(247) / 2), "12.35cm");
        assert_eq!(Unit::Millimetre.on_tape(Length::mm(64) / 10), "~6mm");
    }

    #[test]
    fn a_fit_of_the_other_system_is_given_too() {
        assert_eq!(Unit::Inch.reading(Length::mm(18)), "~11/16in (18mm)");
        assert_eq!(Unit::Millimetre.reading(Length::inches(7) / 32), "~6mm (7/32in)");
        assert_eq!(Unit::Millimetre.reading(Length::inches(5)), "127mm");
    }

    #[test]
    fn other_quantities_print_plainly() {
        assert_eq!(Money::cents(1050).to_string(), "10.50");
        assert_eq!(Angle(-22_500_000).to_string(), "-22.5deg");
        assert_eq!(Time::seconds(142).to_string(), "2m 22s");
        assert_eq!(Time::seconds(7199).to_string(), "2h 00m");
    }
}
