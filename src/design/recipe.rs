//! How a part is drawn, and the edits that joints make to it.

use super::{Join, MaterialId, QuestionId, Table};
use crate::diagnostic::Span;
use crate::geometry::{ChannelKind, Side, Size};
use crate::units::{Angle, Length};

/// All that it takes to work out a part's blanks in any design.
#[derive(Clone, Debug)]
pub struct Recipe {
    pub drawing: Table<Drawing>,
    pub edits: Vec<Edit>,
    /// From the connectors that were found where it overlaps other placed parts.
    pub joins: Vec<Join>,
}

/// A part as it is declared. Its box runs from the origin to `size`.
#[derive(Clone, Debug, PartialEq)]
pub struct Drawing {
    pub material: MaterialId,
    pub size: Size,
    /// Of the start and the end.
    pub miter: [Angle; 2],
    /// Of the start, the end, the near edge and the far edge.
    pub bevel: [Angle; 4],
    /// What comes off the same four sides. An outline loses the first on every edge.
    pub banding: [Length; 4],
    /// Convex and anticlockwise, or empty for a rectangle.
    pub outline: Vec<Corner>,
    pub follows_grain: bool,
    pub count: u32,
}

/// A corner of an outline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Corner {
    pub at: [Length; 2],
    /// Of the edge to the next corner.
    pub bevel: Angle,
}

/// A change to one part, in some designs or in all.
#[derive(Clone, Debug)]
pub struct Edit {
    /// The connector and the variant that make it, or `None` if it is always made.
    pub when: Option<(QuestionId, usize)>,
    pub change: Table<Change>,
    pub span: Span,
}

/// Positions are measured on the part's drawn box, so that edits add up in any order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Shorten {
        side: Side,
        by: Length,
    },
    /// Takes the place of the angle that the part was drawn with.
    Miter {
        end: Side,
        angle: Angle,
    },
    Bevel {
        side: Side,
        angle: Angle,
    },
    /// Takes a band out right across the part, which leaves a blank on each side of it.
    Split(Band),
    /// Without a depth, it goes half way through. Its walls lean away from the band's `from` side
    /// by `skew`, going along it towards the end, the far edge or the face.
    Channel {
        kind: ChannelKind,
        into: Side,
        band: Band,
        depth: Option<Length>,
        skew: Angle,
    },
    /// Without a depth, it goes right through. The depth is from the side as it is finally sawn.
    Hole {
        into: Side,
        at: [(Side, Length); 2],
        diameter: Length,
        depth: Option<Length>,
    },
}

/// A stretch of a part, which begins `at` so far from one side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Band {
    pub from: Side,
    pub at: Length,
    pub width: Length,
}

/// The coordinate that lies `distance` in from one side of a box.
pub(super) fn inward(from: Side, distance: Length, size: Size) -> Length {
    if from.is_high() { size[from.axis()] - distance } else { distance }
}

impl Band {
    /// Its low and high coordinates in a box of `size`.
    pub fn within(self, size: Size) -> [Length; 2] {
        let [a, b] = [self.at, self.at + self.width].map(|at| inward(self.from, at, size));
        [a.min(b), a.max(b)]
    }
}

impl Recipe {
    /// Every question that bears on the part, with repeats.
    pub fn questions(&self) -> impl Iterator<Item = QuestionId> + '_ {
        let edits = self.edits.iter().flat_map(|edit| {
            edit.when.map(|(question, _)| question).into_iter().chain(edit.change.questions())
        });
        let joins = self.joins.iter().flat_map(|join| {
            join.when.map(|(question, _)| question).into_iter().chain(join.edits.questions())
        });
        self.drawing.questions().chain(edits).chain(joins)
    }

    /// The changes that are made when the questions have these answers, and where each is written.
    pub fn changes<'a>(
        &'a self,
        answer: &'a dyn Fn(QuestionId) -> usize,
    ) -> impl Iterator<Item = (Change, Span)> + 'a {
        let is_made = move |edit: &&Edit| edit.when.is_none_or(|(asked, is)| answer(asked) == is);
        self.edits.iter().filter(is_made).map(move |edit| (*edit.change.get(answer), edit.span))
    }
}
