//! How much over size a billet is roughed out.

use crate::base::units::{Length, Unit};
use crate::plan::tooling::covering;

/// In round figures of the design's unit.
#[derive(Clone, Copy, Debug)]
pub struct Allowances {
    /// At each end.
    pub(super) end: Length,
    /// On the width.
    pub(super) edge: Length,
    /// What the jointer takes off a side. Two of these are the least allowance on a width.
    pub(super) skim: Length,
    /// Billets are marked out in whole steps of length and of width.
    pub(super) steps: [Length; 2],
    /// The layers of a lamination are planed to whole steps of this.
    pub(super) layer_step: Length,
}

impl Allowances {
    /// The usual ones, and then those for a board that has no room for them.
    pub fn in_order(unit: Unit) -> [Self; 2] {
        let inch = |parts| Length::INCH / parts;
        let (usual, least_end) = match unit {
            Unit::Inch => {
                let usual = Self {
                    end: inch(2),
                    edge: inch(4),
                    skim: inch(16),
                    steps: [inch(4), inch(8)],
                    layer_step: inch(16),
                };
                (usual, inch(8) * 3)
            }
            _ => {
                let usual = Self {
                    end: Length::mm(12),
                    edge: Length::mm(6),
                    skim: Length::mm(3) / 2,
                    steps: [Length::mm(5), Length::MM],
                    layer_step: Length::MM,
                };
                (usual, Length::mm(10))
            }
        };

        let lean = Self { end: least_end, edge: usual.skim * 2, steps: [unit.tape(); 2], ..usual };
        [usual, lean]
    }

    /// What to rough out of rough lumber, for a piece that is to be `width` wide.
    pub fn billet_width(&self, width: Length) -> Length {
        rounded_up(width + self.edge, self.steps[1])
    }
}

pub(super) fn rounded_up(length: Length, step: Length) -> Length {
    step * covering(length, step)
}
