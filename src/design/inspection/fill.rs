//! Whether the placed parts, as their joints leave them, fill what is drawn just once.
//! Only the play that a mortise or a groove is meant to have may stay empty.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::Inspection;
use crate::base::diagnostic::Diagnostic;
use crate::base::geometry::Feature;
use crate::design::placement::{Frame, Index, Piece, Posed, Region, TOUCH, is_shaping, play};
use crate::design::{Edit, PartId, QuestionId, Shaping, codes};

/// A gap or an overlap thinner than this, a tenth of a millimetre, is left by rounding.
const THINNEST: f64 = 5.0 * TOUCH;

/// Convex chunks of wood, where they are in the assembled piece.
struct Wood {
    chunks: Vec<(PartId, Region)>,
    index: Index,
}

impl Wood {
    fn new(chunks: Vec<(PartId, Region)>) -> Self {
        Self { index: Index::new(chunks.iter().map(|(_, chunk)| &chunk.solid)), chunks }
    }

    fn near<'a>(&'a self, region: &Region) -> impl Iterator<Item = &'a (PartId, Region)> + use<'a> {
        self.index.near(&region.solid, -TOUCH).into_iter().map(|chunk| &self.chunks[chunk])
    }

    /// A part other than `part` that has wood in `region`.
    fn other_in(&self, region: &Region, part: PartId) -> Option<PartId> {
        let is_there = |chunk: &Region| chunk.overlap(region).is_some_and(|it| is_thick(&it));
        let found = self.near(region).find(|(other, chunk)| *other != part && is_there(chunk));
        found.map(|(other, _)| *other)
    }
}

fn is_thick(region: &Region) -> bool {
    region.planes().iter().all(|plane| {
        let (low, high) = region.heights(plane);
        high - low > THINNEST
    })
}

fn carved(part: PartId, pieces: &[Piece], frame: &Frame) -> Vec<(PartId, Region)> {
    pieces.iter().flat_map(|piece| piece.carved(frame)).map(|chunk| (part, chunk)).collect()
}

/// Tapers and curves are part of the drawing, whichever variant cuts them.
fn drawn_chunks(
    part: PartId,
    drawn: &[Piece],
    made: &[Piece],
    frame: &Frame,
) -> Vec<(PartId, Region)> {
    let shaped_away = made.iter().flat_map(|piece| piece.cavities(frame, is_shaping)).collect_vec();
    let chunks = carved(part, drawn, frame).into_iter();
    chunks.flat_map(|(_, chunk)| chunk.without_all(&shaped_away)).map(|it| (part, it)).collect()
}

/// Whether a feature that is drawn may stay open where another part is drawn across it, as the end
/// of a groove does.
fn is_hollow(feature: &Feature) -> bool {
    !is_shaping(feature)
}

impl Inspection<'_> {
    pub(super) fn check_fill(self) -> Result<(), Diagnostic> {
        if self.design.scene.poses.is_empty() {
            return Ok(());
        }
        let outward = self.connectors_to_unplaced_parts();
        let mut made = Vec::new();
        let mut drawn = Vec::new();
        let mut sockets = Vec::new();
        let mut room = Vec::new();
        for (&part, pose) in &self.design.scene.poses {
            let frame = pose.get(self.answer());
            let (finished, as_drawn) = (self.finished(part)?, self.drawn(part, &outward)?);
            made.extend(carved(part, &finished, frame));
            drawn.extend(drawn_chunks(part, &as_drawn, &finished, frame));
            sockets.extend(finished.iter().flat_map(|piece| Posed { piece, frame }.sockets()));

            let hollows = as_drawn.iter().flat_map(|piece| piece.cavities(frame, is_hollow));
            room.extend(hollows.map(|hollow| (part, hollow)));
        }
        let made = Wood::new(made);
        let drawn = Wood::new(drawn);

        let play = play(&sockets, |region| made.near(region).map(|(_, wood)| wood).collect());
        let room = Wood::new(room.into_iter().chain(play.into_iter().map(|it| (0, it))).collect());

        for (part, chunk) in &made.chunks {
            if let Some(other) = made.other_in(chunk, *part) {
                return Err(self.misfit(*part, format!("overlaps `{}`", self.name(other))));
            }
        }
        for (part, chunk) in &drawn.chunks {
            let bare =
                chunk.without_all(made.near(chunk).chain(room.near(chunk)).map(|(_, it)| it));
            let is_gap = |bare: &Region| {
                is_thick(bare) && (!self.has_tips(*part) || drawn.other_in(bare, *part).is_some())
            };
            if bare.iter().any(is_gap) {
                return Err(self.misfit(*part, "leaves a gap where it is drawn".into()));
            }
        }
        Ok(())
    }

    /// What these take from a placed part is made up by a part that the drawing does not show.
    fn connectors_to_unplaced_parts(self) -> FxHashSet<QuestionId> {
        let unplaced = (0..self.design.parts.len()).filter(|&part| self.frame(part).is_none());
        let edits = unplaced.flat_map(|part| &self.recipe(part).edits);
        edits.filter_map(|edit| edit.when).map(|(connector, _)| connector).collect()
    }

    /// A part at its full extent, before it gives way to any other placed part.
    fn drawn(
        self,
        part: PartId,
        outward: &FxHashSet<QuestionId>,
    ) -> Result<Vec<Piece>, Diagnostic> {
        let answer = self.answer();
        let recipe = self.recipe(part);
        let shaping = self.design.shaping(part, self.choice);
        let drawing = &shaping.drawing.finished();

        let is_drawn = |edit: &&Edit| edit.when.is_none_or(|(asked, _)| outward.contains(&asked));
        let edits = recipe.made_edits(&answer).filter(is_drawn);
        let changes = edits.map(|edit| (*edit.change.get(answer), edit.span)).collect_vec();
        let pieces = Shaping { drawing, ..shaping }.apply(&changes)?.into_iter().map(Piece::from);

        let fitting = recipe.found_edits(&answer).filter(|(join, _)| join.when.is_none());
        Ok(Piece::all_edited(pieces.collect(), fitting.map(|(_, edit)| edit)))
    }

    /// Whether a written connector cuts the part at an angle. Its square end then pokes out of the
    /// corner as it is drawn, and nothing takes the place of that tip.
    fn has_tips(self, part: PartId) -> bool {
        let answer = self.answer();
        let mut edits = self.recipe(part).made_edits(&answer);
        edits.any(|edit| edit.when.is_some() && edit.change.get(answer).angle_set().is_some())
    }

    fn misfit(self, part: PartId, fault: String) -> Diagnostic {
        Diagnostic::error(&codes::WRONG_PART, format!("`{}` {fault}", self.name(part)))
            .label(self.design.parts[part].span, "placed here")
    }
}
