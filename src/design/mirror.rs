//! The mirror image of a part. Its near and far edges change places, and its face stays its face.

use itertools::Itertools;

use super::{Band, Change, Corner, Drawing};
use crate::base::geometry::{Axis, Side};

/// The axis of a part that its mirror image has reversed.
pub const MIRRORED_AXIS: Axis = 1;

/// What `side` is in the mirror image.
pub fn mirrored_side(side: Side) -> Side {
    if side.axis() == MIRRORED_AXIS { side.opposite() } else { side }
}

impl Drawing {
    pub fn mirror(&mut self) {
        let [near, far] = [Side::Near as usize, Side::Far as usize];
        self.miter = self.miter.map(|angle| -angle);
        self.bevel.swap(near, far);
        self.banding.swap(near, far);
        self.band_kinds.swap(near, far);

        // Each edge now runs the other way, so that the corners stay anticlockwise.
        let width = self.size[MIRRORED_AXIS];
        let edges = self.outline.iter().circular_tuple_windows();
        self.outline = edges
            .map(|(from, to)| Corner { at: [to.at[0], width - to.at[1]], bevel: from.bevel })
            .collect();
        self.outline.reverse();
    }
}

impl Band {
    fn mirrored(self) -> Self {
        Self { from: mirrored_side(self.from), ..self }
    }
}

impl Change {
    /// The same change to the mirror image.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Shorten { side, by } => Self::Shorten { side: mirrored_side(side), by },
            Self::Miter { end, angle } => Self::Miter { end, angle: -angle },
            Self::Bevel { side, angle } => Self::Bevel { side: mirrored_side(side), angle },
            Self::Split(band) => Self::Split(band.mirrored()),
            Self::Channel { kind, into, band, depth, skew } => {
                let is_reversed = ![into.axis(), band.from.axis()].contains(&MIRRORED_AXIS);
                let skew = if is_reversed { -skew } else { skew };
                Self::Channel {
                    kind,
                    into: mirrored_side(into),
                    band: band.mirrored(),
                    depth,
                    skew,
                }
            }
            Self::Hole { into, at, diameter, depth } => {
                let at = at.map(|(from, distance)| (mirrored_side(from), distance));
                Self::Hole { into: mirrored_side(into), at, diameter, depth }
            }
            Self::Work(marking) => Self::Work(marking.mirrored(MIRRORED_AXIS)),
        }
    }
}
