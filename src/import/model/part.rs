//! A body of the model, on its way to being a part of the design.

use super::block::{Block, difference};
use super::board::Board;
use super::read::Body;
use super::tape::Tape;
use crate::base::geometry::{Point, Side, Size, Turn};
use crate::base::units::{Angle, Length};
use crate::design::placement::{Frame, Index, Region};

/// An index into the parts.
pub type PartId = usize;

/// Angles about x, then y, then z, as the field `turn` has them.
pub type Tilt = [Angle; 3];

pub const UPRIGHT: Tilt = [Angle::ZERO; 3];

#[derive(Clone, Debug)]
pub struct Part<'a> {
    pub body: &'a Body,
    /// What its name is made from.
    pub stem: String,
    /// An index into the woods.
    pub wood: usize,
    pub board: Board,
    pub pose: Pose,
    pub remarks: Vec<Remark>,
}

/// The fields that place a part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pose {
    pub turn: Turn,
    pub tilt: Tilt,
    pub at: Size,
}

/// How a part differs from its body, by more than noise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Remark {
    /// Some of its shape was not recognised.
    Unrecognised,
    /// A feature of this kind was recognised, but cannot be made.
    Lacks(&'static str),
    /// It was cut to clear another part.
    Cut(PartId),
    /// It was moved so far to clear another part.
    Moved(PartId, Length),
    /// It was set beside the piece, since it runs into another part.
    SetAside(PartId),
}

impl Pose {
    fn tilting(&self) -> Frame {
        Frame::new([Length::ZERO; 3], self.tilt)
    }
}

impl Part<'_> {
    pub fn frame(&self) -> Frame {
        Frame::laid(self.pose.turn, self.board.size)
            .within(&Frame::new(self.pose.at, self.pose.tilt))
    }

    pub fn blank(&self) -> Region {
        self.board.blank(&self.frame())
    }

    /// The box around it in the room.
    pub fn bounds(&self) -> Block {
        Block::around(self.blank().solid.corners())
    }

    /// Its box, along the axes that it is square to. Parts of one tilt share those.
    pub fn block(&self) -> Block {
        let low = self.pose.tilting().local_point(self.pose.at.map(Length::to_nm));
        self.placed_at(Block::of_size(self.board.size), low.map(Length::nearest))
    }

    /// A box in the part's own coordinates, along the axes of [`Self::block`].
    pub fn placed(&self, own: Block) -> Block {
        self.placed_at(own, self.block().low)
    }

    fn placed_at(&self, own: Block, low: Size) -> Block {
        own.turned(self.pose.turn, self.board.size).moved(low)
    }

    /// Puts the low corner of [`Self::block`] at `low`.
    pub fn put(&mut self, low: Size, tape: Tape) {
        let tilted: Point = self.pose.tilting().point(low.map(Length::to_nm));
        self.pose.at = if self.pose.tilt == UPRIGHT {
            low
        } else {
            tilted.map(|at| tape.tidy(Length::nearest(at)))
        };
    }

    /// Moves one side out, or in for a negative amount.
    pub fn extend(&mut self, side: Side, by: Length, tape: Tape) {
        let laid = self.pose.turn.side(side);
        if !laid.is_high() {
            let mut step = [Length::ZERO; 3];
            step[laid.axis()] = by;
            self.put(difference(self.block().low, step), tape);
        }
        self.board = self.board.extended(side, by);
    }

    /// Gives the same wood other names for its sides.
    pub fn lay(&mut self, turn: Turn) {
        self.board = self.board.turned(self.pose.turn.then(turn.inverse()));
        self.pose.turn = turn;
    }

    pub fn is_whole(&self) -> bool {
        !self.remarks.contains(&Remark::Unrecognised)
    }

    /// Whether it has no more wood than its body has.
    pub fn is_sure(&self) -> bool {
        self.remarks.iter().all(|it| !matches!(it, Remark::Unrecognised | Remark::Lacks(_)))
    }

    pub fn is_set_aside(&self) -> bool {
        self.remarks.iter().any(|remark| matches!(remark, Remark::SetAside(_)))
    }
}

/// For each part, the others whose boxes in the room come within `margin` of its own.
pub fn neighbours(parts: &[Part], margin: f64) -> Vec<Vec<PartId>> {
    let blanks: Vec<Region> = parts.iter().map(Part::blank).collect();
    let index = Index::new(blanks.iter().map(|blank| &blank.solid));
    let near = |(id, blank): (PartId, &Region)| {
        index.near(&blank.solid, margin).into_iter().filter(|&other| other != id).collect()
    };
    blanks.iter().enumerate().map(near).collect()
}

/// The box around all of the parts in the room.
pub fn bounds<'a>(parts: impl IntoIterator<Item = &'a Part<'a>>) -> Block {
    let corners = parts.into_iter().map(Part::bounds).flat_map(|block| [block.low, block.high]);
    Block::around(corners.map(|corner| corner.map(Length::to_nm)))
}

/// The largest change that was made to the drawing to take out its noise.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tidied {
    pub by: f64,
    pub part: PartId,
}

impl Tidied {
    pub fn note(&mut self, part: PartId, by: f64) {
        if by > self.by {
            *self = Self { by, part };
        }
    }
}
