//! A placed part, as the joint finder sees it.

use super::block::Block;
use super::frame::Frame;
use super::piece::{Edit, Piece};
use super::region::Region;
use super::seating::Posed;
use crate::base::geometry::{Feature, Form, Plane, Point, Side, dot};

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
    /// The face that is to be seen.
    pub show: Option<Side>,
    pub(super) piece: Piece,
    /// Its blank before and after its ends are fitted.
    pub(super) drawn: Region,
    pub(super) body: Region,
    /// The channels, mortises and the like that it has in every design.
    pub(super) hollows: Vec<Region>,
    /// Those of them that are tapers and curves, which no other member is meant to fill.
    pub(super) shaped_away: Vec<Region>,
}

pub fn are_parallel(a: Point, b: Point) -> bool {
    dot(a, b).abs() > 1.0 - 1e-12
}

pub fn is_shaping(feature: &Feature) -> bool {
    matches!(feature, Feature::Working(working) if working.form.is_shaping())
}

impl Member {
    pub fn new(piece: Piece, frame: Frame, is_sheet: bool) -> Self {
        let body = piece.region(&frame);
        let hollows = piece.trenches(&frame);
        let shaped_away = piece.cavities(&frame, is_shaping);
        Self { drawn: body.clone(), body, hollows, shaped_away, piece, frame, is_sheet, show: None }
    }

    pub(super) fn posed(&self) -> Posed<'_> {
        Posed { piece: &self.piece, frame: &self.frame }
    }

    /// Its box, in the coordinates of the part as drawn.
    pub(super) fn block(&self) -> Block {
        Block::of_size(self.piece.shape.size).moved(self.piece.origin)
    }

    /// Whether no miter or bevel is on this end or edge.
    pub(super) fn is_square_at(&self, side: Side) -> bool {
        let faces_that_way = |slant: &Plane| {
            let [along, across, _] = slant.normal;
            let is_end = along.abs() * self.size(0) >= across.abs() * self.size(1);
            usize::from(!is_end) == side.axis() && slant.normal[side.axis()] * side.sign() > 0.0
        };
        !self.piece.shape.slants.iter().any(faces_that_way)
    }

    /// Whether a mortise or a hole in `region` would have wood all round it. It may meet a groove.
    pub(super) fn has_wood(&self, region: &Region) -> bool {
        let spoils = |feature: &Feature| match feature {
            Feature::Working(working) => !matches!(working.form, Form::Groove { .. }),
            Feature::Channel(_) | Feature::Hole(_) => false,
        };
        let cavities = self.piece.cavities(&self.frame, spoils);
        region.without(&self.body).is_empty()
            && cavities.iter().all(|it| it.overlap(region).is_none())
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
