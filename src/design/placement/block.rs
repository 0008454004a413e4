//! Boxes that are square to a part, in whole nanometres.

use super::frame::Frame;
use super::region::{Region, TOUCH};
use crate::base::geometry::{Axis, Form, Shape, Side, Size, Working};
use crate::base::units::Length;

const TOUCHING: Length = Length(TOUCH as i64);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Block {
    pub low: Size,
    pub high: Size,
}

impl From<&Working> for Block {
    fn from(working: &Working) -> Self {
        Self { low: working.low, high: working.high }
    }
}

impl Block {
    pub fn of_size(size: Size) -> Self {
        Self { low: [Length::ZERO; 3], high: size }
    }

    pub fn extent(&self, axis: Axis) -> Length {
        self.high[axis] - self.low[axis]
    }

    pub fn middle(&self, axis: Axis) -> Length {
        (self.low[axis] + self.high[axis]) / 2
    }

    /// Where one of its sides is.
    pub fn limit(&self, side: Side) -> Length {
        if side.is_high() { self.high[side.axis()] } else { self.low[side.axis()] }
    }

    /// How far a place lies in from one of its sides.
    pub fn depth_of(&self, side: Side, at: Length) -> Length {
        (self.limit(side) - at) * side.sign() as i64
    }

    /// How far `inner` stops short of one of its sides.
    pub fn margin(&self, side: Side, inner: &Self) -> Length {
        self.depth_of(side, inner.limit(side))
    }

    /// The block with one side put somewhere else.
    pub fn with(mut self, side: Side, at: Length) -> Self {
        let corner = if side.is_high() { &mut self.high } else { &mut self.low };
        corner[side.axis()] = at;
        self
    }

    /// The block with one side moved in.
    pub fn less(self, side: Side, by: Length) -> Self {
        self.with(side, self.limit(side) - by * side.sign() as i64)
    }

    /// What lies within `depth` of one side, however deep the block is.
    pub fn layer(self, side: Side, depth: Length) -> Self {
        self.with(side.opposite(), self.less(side, depth).limit(side))
    }

    /// The block with a new size on one axis, about `middle`.
    pub fn around(mut self, axis: Axis, middle: Length, size: Length) -> Self {
        self.low[axis] = middle - size / 2;
        self.high[axis] = self.low[axis] + size;
        self
    }

    /// The block with the stretch that `other` has on one axis.
    pub fn as_long_as(mut self, other: &Self, axis: Axis) -> Self {
        (self.low[axis], self.high[axis]) = (other.low[axis], other.high[axis]);
        self
    }

    pub fn grown(self, by: Length) -> Self {
        Self { low: self.low.map(|at| at - by), high: self.high.map(|at| at + by) }
    }

    pub fn moved(self, by: Size) -> Self {
        let shifted = |corner: Size| std::array::from_fn(|axis| corner[axis] + by[axis]);
        Self { low: shifted(self.low), high: shifted(self.high) }
    }

    /// What the two have in common. Where they are apart, its extent is less than nothing.
    pub fn within(&self, other: &Self) -> Self {
        Self {
            low: std::array::from_fn(|axis| self.low[axis].max(other.low[axis])),
            high: std::array::from_fn(|axis| self.high[axis].min(other.high[axis])),
        }
    }

    pub fn is_thick(&self, axis: Axis) -> bool {
        self.extent(axis) > TOUCHING
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        (0..3).all(|axis| self.within(other).is_thick(axis))
    }

    /// Whether it reaches both sides of `other` on one axis.
    pub fn spans(&self, other: &Self, axis: Axis) -> bool {
        self.low[axis] <= other.low[axis] && self.high[axis] >= other.high[axis]
    }

    /// The block with each side that only rounding keeps from a side of `other` put right on it.
    pub fn snapped(self, other: &Self) -> Self {
        let snap = |corner: Size| {
            std::array::from_fn(|axis| {
                let mut sides = [other.low[axis], other.high[axis]].into_iter();
                sides.find(|&side| (side - corner[axis]).abs() <= TOUCHING).unwrap_or(corner[axis])
            })
        };
        Self { low: snap(self.low), high: snap(self.high) }
    }

    /// The same box in the coordinates of another frame, which must be square to its own.
    pub fn carried(&self, from: &Frame, to: &Frame) -> Self {
        let [a, b] = [self.low, self.high].map(|corner| {
            to.local_point(from.point(corner.map(Length::to_nm))).map(Length::nearest)
        });
        Self {
            low: std::array::from_fn(|axis| a[axis].min(b[axis])),
            high: std::array::from_fn(|axis| a[axis].max(b[axis])),
        }
    }

    pub fn region(&self, frame: &Frame) -> Region {
        let size = std::array::from_fn(|axis| self.extent(axis));
        Region::of(&Shape::block(size), &frame.shifted(self.low))
    }

    pub fn working(&self, form: Form) -> Working {
        Working { form, low: self.low, high: self.high }
    }
}
