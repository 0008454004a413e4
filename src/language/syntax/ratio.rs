//! Exact fractions, so that a third of a board times three is the board.

use std::cmp::Ordering;
use std::fmt;
use std::ops::Rem;

/// A fraction in lowest terms. One whose terms outgrow 63 bits is rounded to fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ratio {
    top: i64,
    /// Positive.
    bottom: i64,
}

impl Ratio {
    pub const ZERO: Self = Self::whole(0);
    pub const ONE: Self = Self::whole(1);

    pub const fn whole(top: i64) -> Self {
        Self { top, bottom: 1 }
    }

    /// `None` if `bottom` is zero or the quotient is too large.
    pub fn new(top: i128, bottom: i128) -> Option<Self> {
        // Division is many times as quick in 64 bits, where nearly every fraction fits.
        if let (Ok(top @ -0x7fff_ffff_ffff_ffff..), Ok(bottom @ 1..)) =
            (i64::try_from(top), i64::try_from(bottom))
        {
            let common = if bottom == 1 { 1 } else { greatest_common_divisor(top.abs(), bottom) };
            return Some(Self { top: top / common, bottom: bottom / common });
        }

        let sign = top.signum() * bottom.signum();
        let top = top.unsigned_abs();
        let bottom = bottom.unsigned_abs();
        if bottom == 0 {
            return None;
        }

        let common = greatest_common_divisor(top, bottom);
        let top = top / common;
        let bottom = bottom / common;
        let excess = 65u32.saturating_sub((top | bottom).leading_zeros());
        match excess {
            0 => Some(Self { top: top as i64 * sign as i64, bottom: bottom as i64 }),
            _ => Self::new((top >> excess) as i128 * sign, (bottom >> excess) as i128),
        }
    }

    /// To twelve decimal places, which makes the sine of 30 degrees exactly a half.
    pub fn near(value: f64) -> Option<Self> {
        const SCALE: i128 = 1_000_000_000_000;
        (value.abs() < 1e18).then(|| Self::new((value * SCALE as f64).round() as i128, SCALE))?
    }

    fn terms(self) -> (i128, i128) {
        (self.top.into(), self.bottom.into())
    }

    pub fn plus(self, other: Self) -> Option<Self> {
        let ((a, b), (c, d)) = (self.terms(), other.terms());
        Self::new(a * d + c * b, b * d)
    }

    pub fn times(self, other: Self) -> Option<Self> {
        let ((a, b), (c, d)) = (self.terms(), other.terms());
        Self::new(a * c, b * d)
    }

    pub fn over(self, other: Self) -> Option<Self> {
        let ((a, b), (c, d)) = (self.terms(), other.terms());
        Self::new(a * d, b * c)
    }

    pub fn negated(self) -> Self {
        Self { top: -self.top, ..self }
    }

    pub fn floor(self) -> i64 {
        self.top.div_euclid(self.bottom)
    }

    pub fn to_whole(self) -> Option<i64> {
        (self.bottom == 1).then_some(self.top)
    }

    pub fn to_f64(self) -> f64 {
        self.top as f64 / self.bottom as f64
    }

    /// The whole number nearest to this times `scale`, with halves away from zero.
    pub fn rounded(self, scale: i64) -> Option<i64> {
        let (top, bottom) = self.terms();
        i64::try_from((top * i128::from(scale) + top.signum() * (bottom / 2)) / bottom).ok()
    }

    /// This times `scale`, rounded towards zero.
    pub fn truncated(self, scale: i64) -> Option<i64> {
        let (top, bottom) = self.terms();
        i64::try_from(top * i128::from(scale) / bottom).ok()
    }
}

fn greatest_common_divisor<T: Copy + Default + Eq + Rem<Output = T>>(mut a: T, mut b: T) -> T {
    while b != T::default() {
        (a, b) = (b, a % b);
    }
    a
}

impl Ord for Ratio {
    fn cmp(&self, other: &Self) -> Ordering {
        let ((a, b), (c, d)) = (self.terms(), other.terms());
        (a * d).cmp(&(c * b))
    }
}

impl PartialOrd for Ratio {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// To at most six decimal places.
impl fmt::Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_whole() {
            Some(whole) => write!(f, "{whole}"),
            None => {
                let digits = format!("{:.6}", self.to_f64());
                f.write_str(digits.trim_end_matches('0').trim_end_matches('.'))
            }
        }
    }
}
