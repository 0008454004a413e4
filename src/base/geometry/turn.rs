//! The 24 ways to turn a box so that it stays square to the axes.

use super::{Axis, Point, Side, Size};
use crate::base::units::Length;

/// A rotation, never a reflection, given by where it takes the high end of each axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Turn([Side; 3]);

impl Turn {
    pub const NONE: Self = Self([Side::End, Side::Far, Side::Face]);

    /// The turn that takes the end to `end` and the far edge to `far`.
    pub fn new(end: Side, far: Side) -> Self {
        Self([end, far, end.cross(far)])
    }

    /// Every turn, starting with none.
    pub fn all() -> impl Iterator<Item = Self> {
        const ORDER: [Side; 6] =
            [Side::End, Side::Start, Side::Far, Side::Near, Side::Face, Side::Underside];
        ORDER.into_iter().flat_map(|end| {
            let square_to_it = ORDER.into_iter().filter(move |far| far.axis() != end.axis());
            square_to_it.map(move |far| Self::new(end, far))
        })
    }

    /// Where `side` ends up.
    pub fn side(self, side: Side) -> Side {
        let high = self.0[side.axis()];
        if side.is_high() { high } else { high.opposite() }
    }

    /// Where `axis` ends up.
    pub fn axis(self, axis: Axis) -> Axis {
        self.0[axis].axis()
    }

    /// Whether `axis` ends up pointing backwards.
    pub fn reverses(self, axis: Axis) -> bool {
        !self.0[axis].is_high()
    }

    /// This turn, and after it `next`.
    pub fn then(self, next: Self) -> Self {
        Self(self.0.map(|side| next.side(side)))
    }

    pub fn inverse(self) -> Self {
        let mut back = self.0;
        for (axis, side) in self.0.into_iter().enumerate() {
            back[side.axis()] = Side::new(axis, side.is_high());
        }
        Self(back)
    }

    pub fn size(self, size: Size) -> Size {
        let mut turned = size;
        for axis in 0..3 {
            turned[self.axis(axis)] = size[axis];
        }
        turned
    }

    pub fn direction(self, direction: Point) -> Point {
        let mut turned = direction;
        for (side, along) in self.0.into_iter().zip(direction) {
            turned[side.axis()] = along * side.sign();
        }
        turned
    }

    /// Where a point of a box ends up, when the turned box is moved back to the origin.
    pub fn position(self, point: Size, size: Size) -> Size {
        self.size(std::array::from_fn(|axis| self.coordinate(axis, point[axis], size)))
    }

    /// [`Self::position`] for one coordinate, which ends up on [`Self::axis`].
    pub fn coordinate(self, axis: Axis, at: Length, size: Size) -> Length {
        if self.reverses(axis) { size[axis] - at } else { at }
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn there_are_24_turns_and_each_can_be_undone() {
        assert_eq!(Turn::all().next(), Some(Turn::NONE));
        assert_eq!(Turn::all().unique().count(), 24);
        assert!(Turn::all().all(|turn| turn.then(turn.inverse()) == Turn::NONE));
    }

    #[test]
    fn end_for_end_with_the_same_far_edge_is_upside_down() {
        assert_eq!(Turn::new(Side::Start, Side::Far).side(Side::Face), Side::Underside);
    }
}
