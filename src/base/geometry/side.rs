//! The axes and the six sides of a board, a sheet or a part.

/// 0 is x, the length; 1 is y, the width; 2 is z, the thickness.
pub type Axis = usize;

/// A side of a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    /// The end at x = 0.
    Start,
    End,
    /// The edge at y = 0.
    Near,
    Far,
    /// The face at z = 0.
    Underside,
    Face,
}

impl Side {
    pub const ALL: [Self; 6] =
        [Self::Start, Self::End, Self::Near, Self::Far, Self::Underside, Self::Face];

    pub fn new(axis: Axis, high: bool) -> Self {
        Self::ALL[axis * 2 + usize::from(high)]
    }

    pub fn axis(self) -> Axis {
        self as usize / 2
    }

    /// Whether the side looks along its axis, not against it.
    pub fn is_high(self) -> bool {
        self as usize % 2 == 1
    }

    /// 1 for a high side and -1 for a low one.
    pub fn sign(self) -> f64 {
        if self.is_high() { 1.0 } else { -1.0 }
    }

    pub fn opposite(self) -> Self {
        Self::new(self.axis(), !self.is_high())
    }

    /// The side whose outward normal is the cross product of these two, which must be square to
    /// each other.
    pub fn cross(self, other: Self) -> Self {
        debug_assert_ne!(self.axis(), other.axis());
        let in_order = (self.axis() + 1) % 3 == other.axis();
        let same_sign = self.is_high() == other.is_high();
        Self::new((6 - self.axis() - other.axis()) % 3, in_order == same_sign)
    }

    pub fn name(self) -> &'static str {
        ["start", "end", "near", "far", "underside", "face"][self as usize]
    }
}
