//! Whether a sawn piece is the blank that the design asks for.

use std::sync::LazyLock;

use itertools::Itertools;
use smallvec::SmallVec;

use super::hollow::Hollows;
use super::{TOLERANCE, measured, same_points, workings};
use crate::base::diagnostic::Diagnostic;
use crate::base::geometry::{Feature, Point, Side, Turn, Working};
use crate::design::{Blank, Design, MaterialKind, Part};
use crate::plan::{Body, Piece, codes};

static TURNS: LazyLock<Vec<Turn>> = LazyLock::new(|| Turn::all().collect());

/// The ways that a blank may lie in its piece. A symmetric blank has several.
#[derive(Clone, Copy)]
pub struct Turns(u32);

impl Turns {
    pub const ALL: Self = Self(u32::MAX);

    pub fn iter(self) -> impl Iterator<Item = Turn> {
        let turns = TURNS.iter().enumerate();
        turns.filter(move |(bit, _)| self.0 >> bit & 1 == 1).map(|(_, &turn)| turn)
    }

    pub fn filtered(self, keep: impl Fn(Turn) -> bool) -> Self {
        let turns = TURNS.iter().enumerate();
        let kept = turns.filter(|&(bit, &turn)| self.0 >> bit & 1 == 1 && keep(turn));
        Self(kept.map(|(bit, _)| 1 << bit).sum())
    }

    pub fn shared_with(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }
}

/// A blank of the design, as a solid.
pub struct Template {
    pub blank: Blank,
    pub hollows: Hollows,
    body: Body,
    /// The turns that grain, a show face and the faces of a sheet allow.
    allowed: Turns,
}

impl Template {
    pub fn new(design: &Design, blank: Blank) -> Self {
        let slants = blank.shape.slants.iter();
        let body = slants
            .fold(Body::block(blank.shape.size), |body, slant| body.inside(slant).unwrap_or(body));
        let is_sheet = design.materials[blank.material].kind == MaterialKind::Sheet;
        let allowed = Turns::ALL.filtered(|turn| {
            (!blank.follows_grain || turn.axis(0) == 0)
                && (!is_sheet || turn.axis(2) == 2)
                && blank.show.is_none_or(|side| turn.side(side) == Side::Face)
        });
        Self { hollows: Hollows::new(&blank.shape.features, &body), blank, body, allowed }
    }

    /// Where a point of the blank is in `piece`.
    fn placed(&self, point: Point, turn: Turn, piece: &Body) -> Point {
        let own = self.body.centre();
        let centre = piece.centre();
        let turned = turn.direction(std::array::from_fn(|axis| point[axis] - own[axis]));
        std::array::from_fn(|axis| turned[axis] + centre[axis])
    }

    /// The indices of the features that `made` is, if the blank lies in its piece by `turn`.
    pub fn worked(&self, made: &Working, turn: Turn) -> impl Iterator<Item = usize> {
        let size = self.blank.shape.size;
        self.blank.shape.features.iter().positions(move |feature| {
            let Feature::Working(wanted) = feature else { return false };
            workings::is_same(made, &wanted.turned(turn, size), turn.size(size))
        })
    }

    /// The allowed turns that make this blank of `piece`.
    pub fn fits(&self, piece: &Body) -> Turns {
        self.allowed.filtered(|turn| self.is_turned(piece, turn, false))
    }

    fn has_size(&self, piece: &Body, turn: Turn) -> bool {
        let wanted = self.body.extent();
        let found = piece.extent();
        (0..3).all(|axis| (wanted[axis] - found[turn.axis(axis)]).abs() <= TOLERANCE)
    }

    fn is_turned(&self, piece: &Body, turn: Turn, mirrored: bool) -> bool {
        if !self.has_size(piece, turn) {
            return false;
        }
        if self.body.is_block() && piece.is_block() {
            return true;
        }

        let middle = self.body.centre()[2];
        let mirror = |[x, y, z]: Point| [x, y, if mirrored { 2.0 * middle - z } else { z }];
        let corners = self.body.corners().into_iter();
        let wanted: SmallVec<[Point; 8]> =
            corners.map(|corner| self.placed(mirror(corner), turn, piece)).collect();
        same_points(&wanted, &piece.corners())
    }

    /// Says how `piece`, which does not fit, is wrong.
    pub fn misfit(&self, design: &Design, part: &Part, name: &Piece, piece: &Body) -> Diagnostic {
        let sides = |extent: Point| extent.map(|side| measured(design.unit, side)).join(" x ");
        let wanted = sides(self.body.extent());
        let is_face_down = |turn: Turn| {
            let is_hidden = self.blank.show.is_some_and(|side| turn.side(side) != Side::Face);
            is_hidden && turn.axis(0) == 0 && self.is_turned(piece, turn, false)
        };

        let (code, message) = if TURNS.iter().copied().any(is_face_down) {
            (&codes::WRONG_FACE, format!("`{name}` does not show the face of its stock"))
        } else if TURNS.iter().any(|&turn| self.is_turned(piece, turn, false)) {
            (&codes::WRONG_GRAIN, format!("`{name}` lies across the grain"))
        } else if self.allowed.iter().any(|turn| self.is_turned(piece, turn, true)) {
            (&codes::WRONG_SHAPE, format!("`{name}` comes out as its mirror image"))
        } else if self.allowed.iter().any(|turn| self.has_size(piece, turn)) {
            (&codes::WRONG_SHAPE, format!("`{name}` has the right size but the wrong angles"))
        } else {
            (&codes::WRONG_SHAPE, format!("`{name}` comes out {}", sides(piece.extent())))
        };
        Diagnostic::error(code, message).label(part.span, format!("its blank is {wanted}"))
    }
}
