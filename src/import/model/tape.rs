//! The marks that sizes and angles were meant to be on.

use super::block::MM;
use crate::base::geometry::Size;
use crate::base::units::{Angle, Length, Unit};

/// How far the digits of a file may carry a length from the figure that it stands for.
const ROUNDING: Length = Length(6_000);

/// How far a careless drawing may carry it.
pub const NOISE: Length = Length(250_000);

/// Noise is at most this share of a size, so that a thin part stays what it is.
const NOISE_SHARE: i64 = 140;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tape(pub Unit);

fn near(length: Length, step: Length, within: Length) -> Option<Length> {
    Some(length.round_to(step)).filter(|&mark| (mark - length).abs() <= within)
}

/// The least multiple of `step` that is as long.
pub fn at_least(length: Length, step: Length) -> Length {
    (length + step / 2 - Length(1)).round_to(step)
}

impl Tape {
    /// The tape that more of the parts' lengths and widths are on. Thickness is the stock's.
    pub fn of(sizes: impl Iterator<Item = Size> + Clone) -> Self {
        let count = |unit: Unit, axes: std::ops::Range<usize>| {
            let lengths = sizes.clone().flat_map(|size| axes.clone().map(move |axis| size[axis]));
            lengths.filter(|&length| near(length, unit.tape(), ROUNDING * 4).is_some()).count()
        };
        let [inch, metric] =
            [Unit::Inch, Unit::Millimetre].map(|unit| (count(unit, 0..2), count(unit, 2..3)));
        Self(if inch > metric { Unit::Inch } else { Unit::Millimetre })
    }

    /// The shortest figure that `length` is but for rounding.
    pub fn tidy(self, length: Length) -> Length {
        let (inch, mm) = (Length::INCH, Length::MM);
        let steps = match self.0 {
            Unit::Inch => [inch / 64, inch / 100, inch / 1000, inch / 10_000],
            _ => [mm / 2, mm / 10, mm / 20, mm / 100],
        };
        steps.into_iter().find_map(|step| near(length, step, ROUNDING)).unwrap_or(length)
    }

    /// Whether it is a size that somebody would choose.
    pub fn is_round(self, length: Length) -> bool {
        let step = if self.0 == Unit::Inch { Length::INCH / 32 } else { Length::MM / 2 };
        length.round_to(step) == length
    }

    /// The mark of the tape that a place is on but for noise, or else the place itself.
    pub fn place(self, at: Length) -> Length {
        let tidy = self.tidy(at);
        near(at, self.0.tape(), NOISE).filter(|_| !self.is_round(tidy)).unwrap_or(tidy)
    }

    /// The same for a size. One that is round in the other system is left so.
    pub fn size(self, size: Length) -> Length {
        let other = if self.0 == Unit::Inch { Length::MM } else { Length::INCH / 8 };
        let is_slight = |mark: &Length| (*mark - size).abs() * NOISE_SHARE <= size;
        let foreign = near(size, other, ROUNDING).filter(|_| !self.is_round(self.tidy(size)));
        foreign.or(Some(self.place(size)).filter(is_slight)).unwrap_or(self.tidy(size))
    }

    /// The next fine mark, for the blank of a curved part.
    pub fn allowing(self, size: Length) -> Length {
        let step = if self.0 == Unit::Inch { Length::INCH / 100 } else { Length::MM / 10 };
        let is_chosen = self.is_round(size) || size.0 % (Length::INCH.0 / 8) == 0;
        if is_chosen { size } else { at_least(size, step) }
    }

    /// In whichever system it is shorter to write.
    pub fn text(self, length: Length) -> String {
        let [own, metric] = [self.0, Unit::Millimetre].map(|unit| unit.exact(length));
        if self.0.is_on_rule(length) || length.0 % Length::MM.0 != 0 { own } else { metric }
    }

    /// To a hundredth of a millimetre or a thousandth of an inch, for a message.
    pub fn roughly(self, nanometres: f64) -> String {
        let step = if self.0 == Unit::Inch { Length::INCH / 1000 } else { Length::MM / 100 };
        self.0.exact(self.tidy(Length::nearest(nanometres).round_to(step)))
    }
}

/// The shortest figure for an angle that moves a point `lever` away by no more than `play`.
pub fn tidy_angle(radians: f64, lever: f64, play: f64) -> Angle {
    let exact = radians.to_degrees() * Angle::DEGREE.0 as f64;
    let allowed = (play / lever.max(MM)).to_degrees() * Angle::DEGREE.0 as f64;
    let marks = [500_000.0, 100_000.0, 10_000.0, 1000.0, 100.0, 10.0]
        .map(|step: f64| (exact / step).round() * step);
    Angle(marks.into_iter().find(|mark| (mark - exact).abs() <= allowed).unwrap_or(exact) as i64)
}
