//! The sizes that bits, dowels and screws come in, and marks that a tape shows.

use super::refusal::Refusal;
use crate::base::geometry::PocketHole;
use crate::base::units::{Length, Unit};

/// The least of a screw that holds in the part that it goes into.
const LEAST_BITE: Length = Length::mm(8);

/// The wood that is left beyond the point of a screw.
const COVER: Length = Length(Length::MM.0 * 3 / 2);

/// Each list is in sixteenths of an inch, and then in millimetres.
type Range = [&'static [i64]; 2];

const BITS: Range = [&[2, 3, 4, 5, 6, 8, 10, 12, 16], &[3, 4, 5, 6, 8, 10, 12, 16, 20, 25]];
const DOWELS: Range = [&[4, 5, 6], &[5, 6, 8, 10]];
const DOWEL_LENGTHS: Range = [&[12, 16, 20, 24, 32], &[20, 25, 30, 35, 40, 50]];
const POCKET_SCREWS: Range = [&[12, 16, 20, 24, 32, 40], &[19, 25, 32, 38, 51, 64]];
const SCREWS: Range = [
    &[10, 12, 16, 20, 24, 32, 40, 48, 56, 64, 80, 96],
    &[16, 20, 25, 30, 35, 40, 45, 50, 60, 70, 80, 90, 100, 120, 140],
];

/// The sizes of one system of units.
#[derive(Clone, Copy)]
pub struct Sizes(pub Unit);

impl Sizes {
    /// So many sixteenths of an inch, or so many millimetres.
    pub fn either(self, sixteenths: i64, millimetres: i64) -> Length {
        self.0.tape() * if self.0 == Unit::Inch { sixteenths } else { millimetres }
    }

    fn all(self, range: Range) -> impl DoubleEndedIterator<Item = Length> {
        range[usize::from(self.0 != Unit::Inch)].iter().map(move |&marks| self.0.tape() * marks)
    }

    fn longest(self, range: Range, most: Length) -> Option<Length> {
        self.all(range).rfind(|&size| size <= most)
    }

    pub fn round(self, length: Length) -> Length {
        length.round_to(self.0.tape())
    }

    pub fn floor(self, length: Length) -> Length {
        self.0.tape() * length.0.div_euclid(self.0.tape().0)
    }

    pub fn ceil(self, length: Length) -> Length {
        -self.floor(-length)
    }

    /// The thinnest wall that a mortise, a groove or a hole may leave.
    pub fn wall(self) -> Length {
        self.either(2, 3)
    }

    /// How much deeper a mortise or a hole is than what goes into it.
    pub fn glue_room(self) -> Length {
        self.either(2, 3) / 2
    }

    pub fn bit_near(self, size: Length) -> Length {
        self.all(BITS).rev().min_by_key(|&bit| (bit - size).abs()).unwrap_or(size)
    }

    /// The dowel for an end of this thickness.
    pub fn dowel(self, thickness: Length) -> Option<Length> {
        self.longest(DOWELS, thickness * 8 / 15)
    }

    pub fn dowel_length(self, most: Length) -> Option<Length> {
        self.longest(DOWEL_LENGTHS, most)
    }

    /// The screw that goes through so much wood, and on into a part with so much `room`.
    pub fn screw(self, through: Length, room: Length) -> Result<Length, Refusal> {
        let holds = |screw: &Length| *screw - through >= LEAST_BITE;
        self.all(SCREWS).next_back().filter(holds).ok_or(Refusal::TooThickToScrew)?;

        let wanted = (through * 2).clamp(LEAST_BITE * 2, self.either(24, 40));
        let screw = self.longest(SCREWS, through + wanted.min(room - COVER * 2));
        screw.filter(holds).ok_or(Refusal::ScrewThrough)
    }

    /// The screw for a pocket in a part of this thickness, given the `room` that lies in its way.
    pub fn pocket_screw(self, thickness: Length, room: Length) -> Result<Length, Refusal> {
        let grip = PocketHole::grip(thickness);
        let usual = (thickness * 7 / 4 + Length::mm(1)).max(self.either(16, 25));
        let screw = self.longest(POCKET_SCREWS, usual.min(grip + room - COVER));
        screw.filter(|&screw| screw - grip >= LEAST_BITE).ok_or(Refusal::ScrewThrough)
    }
}
