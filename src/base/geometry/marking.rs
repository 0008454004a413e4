//! A working as it is marked out, by measurements from the sides of a part.

use super::{Axis, Form, Side, Size, Working};
use crate::base::units::Length;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Marking {
    pub form: Form,
    /// Where its box lies on each axis.
    pub extents: [Extent; 3],
}

/// A stretch of one axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Extent {
    /// Right across the blank.
    Whole,
    /// So deep into a side of the blank, as it is finally sawn.
    Deep { into: Side, depth: Length },
    /// Between two distances from a side, as drawn.
    Between { from: Side, at: [Length; 2] },
    /// From a distance from a side, as drawn, to the opposite side of the blank.
    Beyond { from: Side, at: Length },
    /// So wide, in the middle of the part as drawn.
    Centred(Length),
}

impl Extent {
    /// A stretch of `width` about a centre.
    pub fn around(from: Side, centre: Length, width: Length) -> Self {
        let first = centre - width / 2;
        Self::Between { from, at: [first, first + width] }
    }

    fn mirrored(mut self) -> Self {
        if let Self::Deep { into: side, .. }
        | Self::Between { from: side, .. }
        | Self::Beyond { from: side, .. } = &mut self
        {
            *side = side.opposite();
        }
        self
    }

    /// Its low and high coordinates in a blank of `size`, which begins at `origin` in what is `drawn`.
    fn within(self, drawn: Length, origin: Length, size: Length) -> [Length; 2] {
        let inward = |from: Side, at: Length, size| if from.is_high() { size - at } else { at };
        let [a, b] = match self {
            Self::Whole => [Length::ZERO, size],
            Self::Deep { into, depth } => [Length::ZERO, depth].map(|at| inward(into, at, size)),
            Self::Between { from, at } => at.map(|at| inward(from, at, drawn) - origin),
            Self::Beyond { from, at } => {
                let [first, last] = [inward(from, at, drawn) - origin, inward(from, size, size)];
                // One that begins past the blank's side is empty, and does not run backwards.
                [if from.is_high() { first.max(last) } else { first.min(last) }, last]
            }
            Self::Centred(width) => {
                let first = (drawn - width) / 2 - origin;
                [first, first + width]
            }
        };
        [a.min(b), a.max(b)]
    }
}

impl Marking {
    /// A form that spans the blank but for the `extents`, each of which is given with its axis.
    pub fn new(form: Form, extents: impl IntoIterator<Item = (Axis, Extent)>) -> Self {
        let mut marking = Self { form, extents: [Extent::Whole; 3] };
        extents.into_iter().for_each(|(axis, extent)| marking.extents[axis] = extent);
        marking
    }

    /// Where it falls on a blank of `size`, which lies at `origin` in a part's `drawn` box.
    pub fn on(&self, drawn: Size, origin: Size, size: Size) -> Working {
        let ends = [0, 1, 2].map(|at| self.extents[at].within(drawn[at], origin[at], size[at]));
        Working { form: self.form, low: ends.map(|both| both[0]), high: ends.map(|both| both[1]) }
    }

    /// Where it falls on a part that is sawn as it is drawn.
    pub fn as_drawn(&self, size: Size) -> Working {
        self.on(size, [Length::ZERO; 3], size)
    }

    /// Each length that is read off a tape. A hole is placed by its centre.
    pub fn measurements(&self) -> impl Iterator<Item = Length> + '_ {
        let radius = self.diameter().unwrap_or_default() / 2;
        self.extents.iter().flat_map(move |extent| match *extent {
            Extent::Between { at: [first, _], .. } if self.form.is_bored() => vec![first + radius],
            Extent::Between { at, .. } => at.to_vec(),
            _ => Vec::new(),
        })
    }

    /// Of a hole: the narrowest stretch across it.
    pub fn diameter(&self) -> Option<Length> {
        let widths = self.extents.iter().filter_map(|extent| match *extent {
            Extent::Between { at: [first, last], .. } => Some(last - first),
            _ => None,
        });
        widths.min().filter(|_| self.form.is_bored())
    }

    /// The marking in a mirror that swaps the two sides of `axis`.
    pub fn mirrored(&self, axis: Axis) -> Self {
        let mut extents = self.extents;
        extents[axis] = extents[axis].mirrored();
        Self { form: self.form.mirrored(axis), extents }
    }
}
