//! Joinery and shaping: what is worked in a sawn blank, beyond through channels and plain holes.

use super::{Axis, Side, Size, Turn};
use crate::base::units::{Angle, Length};

/// One piece of work on a blank: a form, and the box that places it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Working {
    pub form: Form,
    pub low: Size,
    pub high: Size,
}

/// What is worked. Unless one says otherwise, its box is the least that holds the wood taken away.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Form {
    /// With four walls. One that goes right through is `into` the low side.
    Mortise { into: Side },
    /// A channel that stops short of one side, or of both.
    Groove { into: Side },
    /// Open to an end or an edge.
    Notch { through: Axis },
    /// With wood all round, and corners of this radius.
    Cutout { through: Axis, radius: Length },
    /// Its box is the tenon, which is left standing.
    Tenon { end: Side },
    /// A wedge off `side`, thickest at the end `foot`.
    Taper { side: Side, foot: Side },
    /// A hollow in `side`.
    Arc { side: Side, through: Axis },
    /// Leaves `side` standing in the middle of the box, and falling to each end of it.
    Crown { side: Side, through: Axis },
    /// The corner between two sides, which are in order.
    Round { corner: [Side; 2] },
    /// Equal holes, equally far apart.
    Row { into: Side, along: Axis, count: u32 },
    /// The wide, flat-bottomed hole for a hinge.
    Cup { into: Side },
    /// Its box is that of the hole before it is leant about its mouth, to point towards a side.
    AngledHole { into: Side, toward: Side, angle: Angle },
    /// For a screw that leaves by the side `toward`. Its box lies against that side, is as wide as
    /// the bit, and spans the blank's thickness.
    Pocket { into: Side, toward: Side },
    /// Tails that are spread along `across`. Its box is all of the end, down to the base line.
    Tails { end: Side, across: Axis, count: u32 },
    /// The pins for so many tails, widest on the side `inside`. Its box is as for tails.
    Pins { end: Side, inside: Side, count: u32 },
    /// `count` fingers that reach both edges if `is_outer`, or else the fingers that go between them.
    Fingers { end: Side, across: Axis, count: u32, is_outer: bool },
}

/// The axis that is neither of two others.
pub fn third_axis(one: Axis, other: Axis) -> Axis {
    3 - one - other
}

impl Form {
    /// What a woodworker calls it.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Mortise { .. } => "mortise",
            Self::Groove { .. } => "stopped groove",
            Self::Notch { .. } => "notch",
            Self::Cutout { .. } => "cut-out",
            Self::Tenon { .. } => "tenon",
            Self::Taper { .. } => "taper",
            Self::Arc { .. } => "hollow arc",
            Self::Crown { .. } => "crown",
            Self::Round { .. } => "round corner",
            Self::Row { .. } => "row of holes",
            Self::Cup { .. } => "hinge cup",
            Self::AngledHole { .. } => "slanting hole",
            Self::Pocket { .. } => "pocket hole",
            Self::Tails { .. } => "set of tails",
            Self::Pins { .. } => "set of pins",
            Self::Fingers { .. } => "set of fingers",
        }
    }

    /// The side that it is worked from, or seen on.
    pub fn side(self) -> Side {
        match self {
            Self::Mortise { into }
            | Self::Groove { into }
            | Self::Row { into, .. }
            | Self::Cup { into }
            | Self::AngledHole { into, .. }
            | Self::Pocket { into, .. } => into,
            Self::Notch { through } | Self::Cutout { through, .. } => Side::new(through, true),
            Self::Taper { side, .. } | Self::Arc { side, .. } | Self::Crown { side, .. } => side,
            Self::Round { corner: [a, b] } => Side::new(third_axis(a.axis(), b.axis()), true),
            Self::Tenon { end }
            | Self::Tails { end, .. }
            | Self::Pins { end, .. }
            | Self::Fingers { end, .. } => end,
        }
    }

    /// Whether a drill makes it.
    pub fn is_bored(self) -> bool {
        matches!(
            self,
            Self::Row { .. } | Self::Cup { .. } | Self::AngledHole { .. } | Self::Pocket { .. }
        )
    }

    /// Whether it changes the blank's outline, so that a side is no longer whole to work from.
    pub fn is_shaping(self) -> bool {
        matches!(
            self,
            Self::Taper { .. } | Self::Arc { .. } | Self::Crown { .. } | Self::Round { .. }
        )
    }

    /// The form with each of its sides put somewhere else.
    fn mapped(self, side: impl Fn(Side) -> Side) -> Self {
        let axis = |axis: Axis| side(Side::new(axis, true)).axis();
        match self {
            Self::Mortise { into } => Self::Mortise { into: side(into) },
            Self::Groove { into } => Self::Groove { into: side(into) },
            Self::Notch { through } => Self::Notch { through: axis(through) },
            Self::Cutout { through, radius } => Self::Cutout { through: axis(through), radius },
            Self::Tenon { end } => Self::Tenon { end: side(end) },
            Self::Taper { side: own, foot } => Self::Taper { side: side(own), foot: side(foot) },
            Self::Arc { side: own, through } => {
                Self::Arc { side: side(own), through: axis(through) }
            }
            Self::Crown { side: own, through } => {
                Self::Crown { side: side(own), through: axis(through) }
            }
            Self::Round { corner } => Self::round(corner.map(side)),
            Self::Row { into, along, count } => {
                Self::Row { into: side(into), along: axis(along), count }
            }
            Self::Cup { into } => Self::Cup { into: side(into) },
            Self::AngledHole { into, toward, angle } => {
                Self::AngledHole { into: side(into), toward: side(toward), angle }
            }
            Self::Pocket { into, toward } => {
                Self::Pocket { into: side(into), toward: side(toward) }
            }
            Self::Tails { end, across, count } => {
                Self::Tails { end: side(end), across: axis(across), count }
            }
            Self::Pins { end, inside, count } => {
                Self::Pins { end: side(end), inside: side(inside), count }
            }
            Self::Fingers { end, across, count, is_outer } => {
                Self::Fingers { end: side(end), across: axis(across), count, is_outer }
            }
        }
    }

    /// The round corner between two sides, in either order.
    pub fn round([a, b]: [Side; 2]) -> Self {
        Self::Round { corner: [a.min(b), a.max(b)] }
    }

    /// The form in a mirror that swaps the two sides of `axis`.
    pub fn mirrored(self, axis: Axis) -> Self {
        self.mapped(|side| if side.axis() == axis { side.opposite() } else { side })
    }
}

impl Working {
    pub fn extent(&self, axis: Axis) -> Length {
        self.high[axis] - self.low[axis]
    }

    /// Where one side of its box is.
    pub fn limit(&self, side: Side) -> Length {
        if side.is_high() { self.high[side.axis()] } else { self.low[side.axis()] }
    }

    /// How far its box stops short of one side of a blank of `size`.
    pub fn margin(&self, side: Side, size: Size) -> Length {
        let axis = side.axis();
        if side.is_high() { size[axis] - self.high[axis] } else { self.low[axis] }
    }

    /// Whether its box reaches both sides of a blank of `size` on one axis.
    pub fn spans(&self, axis: Axis, size: Size) -> bool {
        self.low[axis] <= Length::ZERO && self.high[axis] >= size[axis]
    }

    /// The diameter of a form that [is bored](Form::is_bored).
    pub fn diameter(&self) -> Option<Length> {
        let (into, other) = match self.form {
            Form::Row { into, along, .. } => (into, along),
            Form::AngledHole { into, toward, .. } | Form::Pocket { into, toward } => {
                (into, toward.axis())
            }
            Form::Cup { into } => (into, (into.axis() + 1) % 3),
            _ => return None,
        };
        Some(self.extent(third_axis(into.axis(), other)))
    }

    pub fn moved(&self, by: Size) -> Self {
        let shifted = |corner: Size| std::array::from_fn(|axis| corner[axis] + by[axis]);
        Self { form: self.form, low: shifted(self.low), high: shifted(self.high) }
    }

    /// The working of a blank of `size`, once that is turned and moved back to the origin.
    pub fn turned(&self, turn: Turn, size: Size) -> Self {
        let corners = [self.low, self.high].map(|corner| turn.position(corner, size));
        Self::between(self.form.mapped(|side| turn.side(side)), corners).settled(turn.size(size))
    }

    /// The working of a blank of `size`, once the two sides of `axis` are swapped in a mirror.
    pub fn mirrored(&self, axis: Axis, size: Size) -> Self {
        let mut corners = [self.low, self.high];
        corners.iter_mut().for_each(|corner| corner[axis] = size[axis] - corner[axis]);
        Self::between(self.form.mirrored(axis), corners).settled(size)
    }

    fn between(form: Form, [a, b]: [Size; 2]) -> Self {
        let low = std::array::from_fn(|axis| a[axis].min(b[axis]));
        Self { form, low, high: std::array::from_fn(|axis| a[axis].max(b[axis])) }
    }

    /// In the one spelling that equal workings share.
    pub fn settled(mut self, size: Size) -> Self {
        match &mut self.form {
            Form::Mortise { into } | Form::Row { into, .. } | Form::Cup { into }
                if self.low[into.axis()] <= Length::ZERO
                    && self.high[into.axis()] >= size[into.axis()] =>
            {
                *into = Side::new(into.axis(), false);
            }
            _ => {}
        }
        self
    }

    /// The working once its blank is sawn down to `size`, from `low` on. What is worked at an end
    /// or a corner moves in with that.
    pub fn cropped(&self, low: Size, size: Size) -> Option<Self> {
        let anchors = match self.form {
            Form::Round { corner } => corner,
            Form::Pocket { toward: end, .. }
            | Form::Tenon { end }
            | Form::Tails { end, .. }
            | Form::Pins { end, .. }
            | Form::Fingers { end, .. } => [end; 2],
            _ => return self.moved(low.map(|at| -at)).within(size),
        };

        let anchored = anchors.into_iter().fold(self.moved(low.map(|at| -at)), |working, side| {
            let mut by = [Length::ZERO; 3];
            by[side.axis()] = working.margin(side, size).min(Length::ZERO) * side.sign() as i64;
            working.moved(by)
        });
        anchored.within(size)
    }

    /// As much of it as falls on a blank of `size`, if any does. A hollow curve or a slanting hole
    /// is kept whole, since part of one is no smaller one.
    pub fn within(&self, size: Size) -> Option<Self> {
        let clamped =
            |corner: Size| std::array::from_fn(|axis| corner[axis].clamp(Length::ZERO, size[axis]));
        let cropped = Self { form: self.form, low: clamped(self.low), high: clamped(self.high) };
        if (0..3).any(|axis| cropped.extent(axis) <= Length::ZERO) {
            return None;
        }

        let kept = match self.form {
            Form::Taper { side, foot } => self.taper_within(cropped, side, foot),
            Form::Row { along, count, .. } => self.row_within(cropped, along, count)?,
            Form::Arc { .. } | Form::Cutout { .. } | Form::Cup { .. } | Form::AngledHole { .. } => {
                *self
            }
            _ => cropped,
        };
        Some(kept.settled(size))
    }

    /// A taper that loses some of its foot keeps its slope.
    fn taper_within(&self, cropped: Self, side: Side, foot: Side) -> Self {
        let along = foot.axis();
        let is_only_shorter = cropped.limit(foot.opposite()) == self.limit(foot.opposite())
            && cropped.extent(side.axis()) == self.extent(side.axis());
        if !is_only_shorter {
            return *self;
        }

        let share = cropped.extent(along).to_nm() / self.extent(along).to_nm();
        let depth = Length::nearest(self.extent(side.axis()).to_nm() * share);
        let mut taper = cropped;
        match side.is_high() {
            true => taper.low[side.axis()] = taper.high[side.axis()] - depth,
            false => taper.high[side.axis()] = taper.low[side.axis()] + depth,
        }
        taper
    }

    /// A row keeps the holes that are whole.
    fn row_within(&self, mut cropped: Self, along: Axis, count: u32) -> Option<Self> {
        let diameter = self.diameter()?;
        let starts = (0..count).map(|hole| self.low[along] + self.pitch() * i64::from(hole));
        let whole: Vec<Length> = starts
            .filter(|&start| start >= cropped.low[along] && start + diameter <= cropped.high[along])
            .collect();

        cropped.low[along] = *whole.first()?;
        cropped.high[along] = *whole.last()? + diameter;
        cropped.form = Form::Row { into: self.form.side(), along, count: whole.len() as u32 };
        (cropped.diameter() == Some(diameter)).then_some(cropped)
    }

    /// From the centre of one hole of a row to the next.
    pub fn pitch(&self) -> Length {
        match (self.form, self.diameter()) {
            (Form::Row { along, count: count @ 2.., .. }, Some(diameter)) => {
                (self.extent(along) - diameter) / i64::from(count - 1)
            }
            _ => Length::ZERO,
        }
    }
}
