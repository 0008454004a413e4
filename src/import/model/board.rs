//! A part's shape, in the terms that a design gives it in.

use itertools::Itertools;

use super::block::Block;
use super::cuts;
use super::profile::Profile;
use crate::base::geometry::{Axis, Feature, Shape, Side, Size, Turn};
use crate::base::units::{Angle, Length};
use crate::design::placement::{Frame, Region, trench};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Board {
    pub size: Size,
    pub profile: Profile,
    pub features: Vec<Feature>,
}

impl Board {
    pub fn plain(size: Size) -> Self {
        Self { size, profile: Profile::SQUARE, features: Vec::new() }
    }

    pub fn is_plain(&self) -> bool {
        self.profile == Profile::SQUARE && self.features.is_empty()
    }

    fn shape(&self) -> Shape {
        Shape { slants: self.profile.planes(self.size), ..Shape::block(self.size) }
    }

    pub fn blank(&self, frame: &Frame) -> Region {
        Region::of(&self.shape(), frame)
    }

    /// Its wood in convex pieces. Holes are not taken out, as they are not when parts are placed.
    pub fn carved(&self, frame: &Frame) -> Vec<Region> {
        let blank = self.blank(frame);
        let cavities = self.features.iter().flat_map(|feature| match feature {
            Feature::Channel(channel) => Vec::from_iter(trench(channel, self.size, frame, &blank)),
            Feature::Hole(_) => Vec::new(),
            Feature::Working(working) => {
                let hollows = working.hollows().into_iter();
                hollows
                    .filter_map(|walls| {
                        blank.clone().inside(walls.iter().map(|it| frame.plane(it)))
                    })
                    .collect()
            }
        });
        blank.without_all(&cavities.collect_vec())
    }

    /// The box that each feature lies in.
    pub fn cuts(&self) -> impl Iterator<Item = Block> + '_ {
        self.features.iter().map(|feature| cuts::block_of(feature, self.size))
    }

    /// Unless it is plain, `turn` must keep each axis on itself.
    pub fn turned(&self, turn: Turn) -> Self {
        let shape = Shape { features: self.features.clone(), ..self.shape() }.turned(turn);
        let profile = if turn == Turn::NONE {
            self.profile.clone()
        } else {
            Profile::of(shape.size, &shape.slants)
        };
        let mut features = shape.features;
        for feature in &mut features {
            // A hole that goes right through is drilled from the high side, whichever that now is.
            if let Feature::Hole(hole) = feature
                && hole.depth >= shape.size[hole.into.axis()]
            {
                hole.into = Side::new(hole.into.axis(), true);
                hole.centre[hole.into.axis()] = shape.size[hole.into.axis()];
            }
        }
        Self { size: shape.size, profile, features }
    }

    /// Where its sides and the walls of its features are on one axis, in order.
    pub fn marks(&self, axis: Axis) -> Vec<Length> {
        let mut marks = vec![Length::ZERO, self.size[axis]];
        for (feature, block) in self.features.iter().zip(self.cuts()) {
            match feature {
                Feature::Working(working) => marks.extend([working.low[axis], working.high[axis]]),
                Feature::Channel(channel)
                    if channel.skew == Angle::ZERO || channel.across != axis =>
                {
                    marks.extend([block.low[axis], block.high[axis]]);
                }
                _ => {}
            }
        }
        marks.sort_unstable();
        marks.dedup();
        marks
    }

    /// With each coordinate put somewhere else. `to` keeps 0 at 0.
    pub fn remapped(&self, to: &dyn Fn(Axis, Length) -> Length) -> Self {
        let point = |at: Size| std::array::from_fn(|axis| to(axis, at[axis]));
        let size: Size = point(self.size);
        let depth = |into: Side, depth: Length| match into.is_high() {
            true => size[into.axis()] - to(into.axis(), self.size[into.axis()] - depth),
            false => to(into.axis(), depth),
        };

        let mut features = self.features.clone();
        for feature in &mut features {
            match feature {
                Feature::Channel(channel) => {
                    channel.span = channel.span.map(|at| to(channel.across, at));
                    channel.depth = depth(channel.into, channel.depth);
                }
                Feature::Hole(hole) => {
                    (hole.centre, hole.depth) = (point(hole.centre), depth(hole.into, hole.depth))
                }
                Feature::Working(working) => {
                    (working.low, working.high) = (point(working.low), point(working.high))
                }
            }
        }
        features.sort_unstable();
        Self { size, profile: self.profile.remapped(size, to), features }
    }

    /// With the diameter of each hole changed.
    pub fn with_bits(mut self, to: impl Fn(Length) -> Length) -> Self {
        for feature in &mut self.features {
            if let Feature::Hole(hole) = feature {
                hole.diameter = to(hole.diameter);
            }
        }
        self
    }

    /// With one side moved out, or in for a negative amount.
    pub fn extended(&self, side: Side, by: Length) -> Self {
        self.remapped(&|axis, at| {
            let moves = if side.is_high() { at >= self.size[axis] } else { at > Length::ZERO };
            if axis == side.axis() && moves { at + by } else { at }
        })
    }
}
