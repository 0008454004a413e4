//! How a part is drawn, and the edits that joints make to it.

use std::sync::Arc;

use super::{Banding, Gluing, Join, MaterialId, PartId, QuestionId, Table};
use crate::base::diagnostic::Span;
use crate::base::geometry::{ChannelKind, Hole, Marking, Side, Size};
use crate::base::units::{Angle, Length};
use crate::design::placement;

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
    pub gluing: Gluing,
    /// Of the start and the end.
    pub miter: [Angle; 2],
    /// Of the start, the end, the near edge and the far edge.
    pub bevel: [Angle; 4],
    /// What comes off the same four sides. An outline loses the first on every edge.
    pub banding: Banding,
    /// What each of those bands is sold as, where the design says.
    pub band_kinds: [Option<Arc<str>>; 4],
    /// The face or the underside, if it must come from the good side of the stock.
    pub show: Option<Side>,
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
    /// For a hole that takes one of the library's dowels or screws.
    pub fixing: Option<Fixing>,
}

/// Where the dowel or the screw in a hole goes on to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixing {
    /// The hole is in the part that runs through, and leads into an end or an edge of another.
    Through { butting: PartId, end: Side },
    /// The hole is in that end.
    InEnd { through: PartId },
}

impl Fixing {
    pub fn partner(self) -> PartId {
        match self {
            Self::Through { butting, .. } => butting,
            Self::InEnd { through } => through,
        }
    }

    pub fn with_partner(self, partner: PartId) -> Self {
        match self {
            Self::Through { end, .. } => Self::Through { butting: partner, end },
            Self::InEnd { .. } => Self::InEnd { through: partner },
        }
    }
}

impl Edit {
    pub fn is_made(&self, answer: impl Fn(QuestionId) -> usize) -> bool {
        self.when.is_none_or(|(asked, option)| answer(asked) == option)
    }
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
    /// A mortise, a tenon, a taper or the like.
    Work(Marking),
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

impl Change {
    /// For a hole, where it is in a drawn box of `size`, with 0 on the axis that it runs along.
    pub fn centre(&self, size: Size) -> Option<Size> {
        let Self::Hole { at, .. } = *self else { return None };
        let mut centre = [Length::ZERO; 3];
        for (from, distance) in at {
            centre[from.axis()] = inward(from, distance, size);
        }
        Some(centre)
    }

    /// Whether this makes `hole`, of a blank that lies at `origin` in a drawn box of `size`.
    pub(super) fn drills(&self, hole: &Hole, origin: Size, size: Size) -> bool {
        let is_in_line = |centre: Size| {
            let mut across = (0..3).filter(|&axis| axis != hole.into.axis());
            across.all(|axis| centre[axis] == origin[axis] + hole.centre[axis])
        };
        matches!(self, Self::Hole { into, .. } if *into == hole.into)
            && self.centre(size).is_some_and(is_in_line)
    }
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
        self.made_edits(answer).map(move |edit| (*edit.change.get(answer), edit.span))
    }

    /// The written edits that are made when the questions have these answers.
    pub(super) fn made_edits<'a>(
        &'a self,
        answer: &'a dyn Fn(QuestionId) -> usize,
    ) -> impl Iterator<Item = &'a Edit> + 'a {
        self.edits.iter().filter(move |edit| edit.is_made(answer))
    }

    /// What the found joints do when the questions have these answers.
    pub(super) fn found_edits<'a>(
        &'a self,
        answer: &'a dyn Fn(QuestionId) -> usize,
    ) -> impl Iterator<Item = (&'a Join, &'a placement::Edit)> + 'a {
        let is_made = move |join: &&Join| join.when.is_none_or(|(asked, is)| answer(asked) == is);
        let made = self.joins.iter().filter(is_made);
        made.flat_map(move |join| join.edits.get(answer).iter().map(move |edit| (join, edit)))
    }
}
