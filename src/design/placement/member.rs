//! A placed part, as the joint finder sees it.

use super::frame::Frame;
use super::piece::{Edit, Piece};
use super::region::Region;
use crate::base::geometry::{Plane, Point, Side, dot};

/// An index into the members given to [`super::find`].
pub type MemberId = usize;

/// The cosine of the steepest cut that a joint may ask for, 80 degrees from square.
pub const STEEPEST: f64 = 0.173;

#[derive(Clone, Debug)]
pub struct Member {
    /// The frame of the part as drawn, which edits are given in.
    pub frame: Frame,
    /// A joint may cut any edge of a sheet, but only the ends of lumber.
    pub is_sheet: bool,
    pub(super) piece: Piece,
    /// Its blank before and after its ends are fitted.
    pub(super) drawn: Region,
    pub(super) body: Region,
    /// The channels that it has in every design.
    pub(super) hollows: Vec<Region>,
}

pub fn are_parallel(a: Point, b: Point) -> bool {
    dot(a, b).abs() > 1.0 - 1e-12
}

impl Member {
    pub fn new(piece: Piece, frame: Frame, is_sheet: bool) -> Self {
        let body = piece.region(&frame);
        let hollows = piece.trenches(&frame);
        Self { drawn: body.clone(), body, hollows, piece, frame, is_sheet }
    }

    pub(super) fn is_askew(&self) -> bool {
        self.frame.axes.iter().flatten().any(|along| along.fract() != 0.0)
    }

    /// Applies an edit that leaves one piece.
    pub(super) fn reshape(&mut self, edit: &Edit) {
        if let Some(piece) = self.piece.clone().edited(edit).pop() {
            self.body = piece.region(&self.frame);
            self.piece = piece;
        }
    }

    pub(super) fn size(&self, axis: usize) -> f64 {
        self.piece.shape.size[axis].to_nm()
    }

    /// The plane of `side` in the world.
    pub(super) fn face(&self, side: Side) -> Plane {
        self.frame.plane(&Plane::square(side, self.piece.position(side).to_nm()))
    }

    /// The sides that a joint may cut back.
    pub(super) fn ends(&self) -> &'static [Side] {
        if self.is_sheet { &Side::ALL[..4] } else { &Side::ALL[..2] }
    }

    /// The sides that another member may butt against.
    pub(super) fn flanks(&self) -> &'static [Side] {
        if self.is_sheet { &Side::ALL } else { &Side::ALL[2..] }
    }

    /// Whether a plane that faces along `normal` would make an end or an edge of the member.
    pub(super) fn can_be_cut(&self, normal: Point) -> bool {
        self.ends().iter().any(|&end| dot(self.frame.outward(end), normal) > STEEPEST)
    }
}
