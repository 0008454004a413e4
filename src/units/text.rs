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

    /// The nearest mark of a tape, with `~` in front if that is not exact.
    pub fn on_tape(self, length: Length) -> String {
        let mark = length.round_to(self.tape());
        let rounded = if mark == length { "" } else { "~" };
        format!("{rounded}{}", self.exact(mark))
    }
}

fn fraction(sixty_fourths: u64) -> String {
    let (whole, rest) = (sixty_fourths / 64, sixty_fourths % 64);
    if rest == 0 {
        return whole.to_string();
    }
    let halvings = rest.trailing_zeros();
    let part = format!("{}/{}", rest >> halvings, 64 >> halvings);
    if whole == 0 { part } else { format!("{whole} {part}") }
}

/// `value / unit` with the fewest decimals, at least `least_places`, that round back to `value`.
fn decimal(value: u64, unit: u64, least_places: u32) -> String {
    let (value, unit) = (u128::from(value), u128::from(unit));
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
    fn other_quantities_print_plainly() {
        assert_eq!(Money::cents(1050).to_string(), "10.50");
        assert_eq!(Angle(-22_500_000).to_string(), "-22.5deg");
        assert_eq!(Time::seconds(142).to_string(), "2m 22s");
        assert_eq!(Time::seconds(7199).to_string(), "2h 00m");
    }
}
