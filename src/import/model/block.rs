//! A box that is square to its axes.

pub use crate::base::geometry::bounds;
use crate::base::geometry::{Axis, Point, Side, Size, Turn};
use crate::base::units::Length;

/// A millimetre, in the nanometres that points are in.
pub const MM: f64 = 1e6;

/// Sides this near to each other are in one place. It is less than placed parts may overlap by.
pub const SLACK: Length = Length(15_000);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Block {
    pub low: Size,
    pub high: Size,
}

/// The two axes besides `axis`, in order.
pub fn others(axis: Axis) -> [Axis; 2] {
    [[1, 2], [0, 2], [0, 1]][axis]
}

pub fn sum(a: Size, b: Size) -> Size {
    std::array::from_fn(|axis| a[axis] + b[axis])
}

pub fn difference(a: Size, b: Size) -> Size {
    std::array::from_fn(|axis| a[axis] - b[axis])
}

impl Block {
    pub fn of_size(size: Size) -> Self {
        Self { low: [Length::ZERO; 3], high: size }
    }

    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let [low, high] = bounds(points).map(|corner| corner.map(Length::nearest));
        Self { low, high }
    }

    pub fn size(&self) -> Size {
        difference(self.high, self.low)
    }

    pub fn volume(&self) -> f64 {
        self.size().iter().map(|extent| extent.to_nm()).product()
    }

    /// Where one of its sides is.
    pub fn limit(&self, side: Side) -> Length {
        if side.is_high() { self.high[side.axis()] } else { self.low[side.axis()] }
    }

    pub fn with_limit(mut self, side: Side, at: Length) -> Self {
        let corner = if side.is_high() { &mut self.high } else { &mut self.low };
        corner[side.axis()] = at;
        self
    }

    /// With the stretch that `other` has on one axis.
    pub fn with_span(mut self, axis: Axis, other: &Self) -> Self {
        (self.low[axis], self.high[axis]) = (other.low[axis], other.high[axis]);
        self
    }

    /// Whether it goes at least as far as `other` towards one side.
    pub fn reaches(&self, side: Side, other: &Self) -> bool {
        (other.limit(side) - self.limit(side)) * side.sign() as i64 <= SLACK
    }

    pub fn spans(&self, axis: Axis, other: &Self) -> bool {
        [false, true].iter().all(|&high| self.reaches(Side::new(axis, high), other))
    }

    pub fn contains(&self, other: &Self) -> bool {
        (0..3).all(|axis| self.spans(axis, other))
    }

    pub fn matches(&self, other: &Self) -> bool {
        self.contains(other) && other.contains(self)
    }

    /// How much of one axis the two share. It is negative if they are apart.
    pub fn overlap(&self, axis: Axis, other: &Self) -> Length {
        self.high[axis].min(other.high[axis]) - self.low[axis].max(other.low[axis])
    }

    pub fn shared(&self, other: &Self) -> Option<Self> {
        (0..3).all(|axis| self.overlap(axis, other) > SLACK).then(|| Self {
            low: std::array::from_fn(|axis| self.low[axis].max(other.low[axis])),
            high: std::array::from_fn(|axis| self.high[axis].min(other.high[axis])),
        })
    }

    pub fn moved(&self, by: Size) -> Self {
        Self { low: sum(self.low, by), high: sum(self.high, by) }
    }

    /// Where it ends up, when a box of `size` that holds it is turned and moved back to the origin.
    pub fn turned(&self, turn: Turn, size: Size) -> Self {
        let [a, b] = [self.low, self.high].map(|corner| turn.position(corner, size));
        Self {
            low: std::array::from_fn(|axis| a[axis].min(b[axis])),
            high: std::array::from_fn(|axis| a[axis].max(b[axis])),
        }
    }
}
