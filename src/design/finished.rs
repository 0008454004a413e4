//! The parts as they go into the piece, with their banding on.

use super::placement::{Frame, Piece};
use super::{Design, PartId, Shaping};

impl Design {
    /// What one part comes to in one design. A part that a joint splits gives several pieces.
    pub fn finished_pieces(&self, part: PartId, choice: &[u16]) -> Vec<Piece> {
        let shaping = self.shaping(part, choice);
        let drawing = &shaping.drawing.finished();
        let blanks = self.shaped(part, Shaping { drawing, ..shaping }, choice);
        blanks.unwrap_or_default().into_iter().map(Piece::from).collect()
    }

    /// The frame of a part's drawn box, if it is placed.
    pub fn pose(&self, part: PartId, choice: &[u16]) -> Option<Frame> {
        Some(*self.scene.poses.get(&part)?.get(|question| self.answer(question, choice)))
    }
}
