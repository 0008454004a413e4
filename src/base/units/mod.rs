//! Exact quantities. All are integers, so that a fit never hangs on rounding.

mod cost;
mod text;

pub use cost::{Cost, Objective};
pub use text::Unit;

macro_rules! quantity {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub i64);

        impl $name {
            pub const ZERO: Self = Self(0);

            pub fn abs(self) -> Self {
                Self(self.0.abs())
            }
        }

        impl std::ops::Add for $name {
            type Output = Self;
            fn add(self, other: Self) -> Self {
                Self(self.0 + other.0)
            }
        }

        impl std::ops::Sub for $name {
            type Output = Self;
            fn sub(self, other: Self) -> Self {
                Self(self.0 - other.0)
            }
        }

        impl std::ops::Neg for $name {
            type Output = Self;
            fn neg(self) -> Self {
                Self(-self.0)
            }
        }

        impl std::ops::Mul<i64> for $name {
            type Output = Self;
            fn mul(self, factor: i64) -> Self {
                Self(self.0 * factor)
            }
        }

        impl std::ops::Div<i64> for $name {
            type Output = Self;
            fn div(self, divisor: i64) -> Self {
                Self(self.0 / divisor)
            }
        }

        impl std::ops::AddAssign for $name {
            fn add_assign(&mut self, other: Self) {
                self.0 += other.0;
            }
        }

        impl std::ops::SubAssign for $name {
            fn sub_assign(&mut self, other: Self) {
                self.0 -= other.0;
            }
        }

        impl std::iter::Sum for $name {
            fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
                Self(all.map(|one| one.0).sum())
            }
        }
    };
}

quantity! {
    /// Nanometres, which hold both 1/64 in and 0.001 mm exactly.
    Length
}

quantity! {
    /// Millionths of a degree.
    Angle
}

quantity! {
    /// Ten-thousandths of whatever currency the design's prices are in.
    Money
}

quantity! {
    /// Milliseconds.
    Time
}

impl Length {
    pub const MM: Self = Self(1_000_000);
    pub const INCH: Self = Self(25_400_000);

    pub const fn mm(millimetres: i64) -> Self {
        Self(millimetres * Self::MM.0)
    }

    pub const fn inches(inches: i64) -> Self {
        Self(inches * Self::INCH.0)
    }

    /// The length nearest to so many nanometres.
    pub fn nearest(nanometres: f64) -> Self {
        // The same as `round`, which is a call into the C library on x86-64.
        Self((nanometres + 0.5f64.next_down().copysign(nanometres)) as i64)
    }

    pub fn to_nm(self) -> f64 {
        self.0 as f64
    }

    pub fn to_mm(self) -> f64 {
        self.to_nm() / Self::MM.to_nm()
    }

    /// The nearest multiple of `step`.
    pub fn round_to(self, step: Self) -> Self {
        step * (self.0 + step.0 / 2).div_euclid(step.0)
    }
}

impl Angle {
    pub const DEGREE: Self = Self(1_000_000);

    pub const fn degrees(degrees: i64) -> Self {
        Self(degrees * Self::DEGREE.0)
    }

    /// An angle that was worked out from a solid. Corners are rounded to the nanometre, which turns
    /// a short edge by some millionths of a degree, so one that near to a round angle is that angle.
    pub fn from_radians(radians: f64) -> Self {
        const ROUND: f64 = (Angle::DEGREE.0 / 20) as f64;
        /// Over 3 m, this moves no corner by half of what the verifier allows.
        const NOISE_AT_45: f64 = 40.0;
        const NOISE_AT_SQUARE: f64 = 5.0;

        let exact = radians.to_degrees() * Self::DEGREE.0 as f64;
        let round = Self(((exact / ROUND).round() * ROUND) as i64);
        let noise = match round.0 % Self::degrees(90).0 {
            0 => NOISE_AT_SQUARE,
            // The point of a shallow taper moves far for a small turn.
            _ => NOISE_AT_45 * (round * 2).sin().abs(),
        };
        if (exact - round.0 as f64).abs() <= noise { round } else { Self(exact.round() as i64) }
    }

    pub fn to_degrees(self) -> f64 {
        self.0 as f64 / Self::DEGREE.0 as f64
    }

    pub fn to_radians(self) -> f64 {
        self.to_degrees().to_radians()
    }

    // Trigonometry goes through libm so that every platform gives the same bits.
    pub fn sin(self) -> f64 {
        libm::sin(self.to_radians())
    }

    pub fn cos(self) -> f64 {
        libm::cos(self.to_radians())
    }

    pub fn tan(self) -> f64 {
        libm::tan(self.to_radians())
    }
}

impl Money {
    pub const ONE: Self = Self(10_000);

    pub const fn cents(cents: i64) -> Self {
        Self(cents * (Self::ONE.0 / 100))
    }

    pub fn to_f64(self) -> f64 {
        self.0 as f64 / Self::ONE.0 as f64
    }
}

impl Time {
    pub const SECOND: Self = Self(1_000);

    pub const fn seconds(seconds: i64) -> Self {
        Self(seconds * Self::SECOND.0)
    }

    pub fn to_seconds(self) -> f64 {
        self.0 as f64 / Self::SECOND.0 as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_noise_of_rounded_corners_is_taken_out_of_an_angle() {
        let found = |degrees: f64| Angle::from_radians(degrees.to_radians()).to_string();
        assert_eq!(found(44.999_999), "45deg");
        assert_eq!(found(-22.500_012), "-22.5deg");
        assert_eq!(found(0.000_001), "0deg");
        assert_eq!(found(35.264_39), "35.26439deg");
        assert_eq!(found(1.000_02), "1.00002deg");
    }
}
