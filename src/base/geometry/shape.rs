//! The shape of a blank: a box, less slanted faces, less its features.

use super::{Axis, Plane, Point, Side, Size, Solid, Turn, Working};
use crate::base::units::{Angle, Length};

/// A convex solid that touches all six sides of the box from the origin to `size`.
#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    pub size: Size,
    /// The faces that are not square to an axis.
    pub slants: Vec<Plane>,
    /// What is cut into the blank once it is sawn.
    pub features: Vec<Feature>,
}

/// How an end leans, from square, as seen on the face and on the edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Slope {
    /// Positive makes the far edge the short one.
    pub miter: Angle,
    /// Positive makes the top face the short one.
    pub bevel: Angle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Feature {
    Channel(Channel),
    Hole(Hole),
    Working(Working),
}

/// What a channel is called. All are cut alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ChannelKind {
    Dado,
    Rabbet,
    Lap,
    Groove,
}

/// A flat-bottomed trench right across one side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Channel {
    pub kind: ChannelKind,
    pub into: Side,
    /// The axis that the channel's position and width are measured along.
    pub across: Axis,
    /// Where its two walls cross the centre line of the side.
    pub span: [Length; 2],
    pub depth: Length,
    /// The walls move along `across` by the tangent of this for each unit along the channel.
    pub skew: Angle,
}

/// A hole square to one side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hole {
    pub into: Side,
    /// The centre of its mouth, on that side of the bounding box.
    pub centre: Size,
    pub diameter: Length,
    pub depth: Length,
}

impl ChannelKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Dado => "dado",
            Self::Rabbet => "rabbet",
            Self::Lap => "lap",
            Self::Groove => "groove",
        }
    }
}

impl Channel {
    /// The axis that the channel runs along.
    pub fn along(&self) -> Axis {
        3 - self.into.axis() - self.across
    }

    /// How far the walls move across in `distance` along the channel.
    pub fn drift(&self, distance: Length) -> Length {
        Length::nearest(self.skew.tan() * distance.to_nm())
    }

    /// As much of the span as falls on a box of `size`. A slanted channel may take a corner though
    /// it is off the box on the centre line.
    pub fn span_within(&self, size: Size) -> Option<[Length; 2]> {
        let overhang = self.drift(size[self.along()] / 2).abs();
        let span = self.span.map(|wall| wall.clamp(-overhang, size[self.across] + overhang));
        (span[0] < span[1]).then_some(span)
    }
}

impl Feature {
    /// The feature of a blank of `size`, once that is turned and moved back to the origin.
    pub fn turned(&self, turn: Turn, size: Size) -> Self {
        match *self {
            Self::Channel(channel) => {
                let mut span = channel.span.map(|at| turn.coordinate(channel.across, at, size));
                span.sort();
                let mirrored = turn.reverses(channel.across) != turn.reverses(channel.along());
                Self::Channel(Channel {
                    into: turn.side(channel.into),
                    across: turn.axis(channel.across),
                    span,
                    skew: if mirrored { -channel.skew } else { channel.skew },
                    ..channel
                })
            }
            Self::Hole(hole) => Self::Hole(Hole {
                into: turn.side(hole.into),
                centre: turn.position(hole.centre, size),
                ..hole
            }),
            Self::Working(working) => Self::Working(working.turned(turn, size)),
        }
    }

    /// What a woodworker calls it.
    pub fn noun(&self) -> &'static str {
        match self {
            Self::Channel(channel) => channel.kind.name(),
            Self::Hole(_) => "hole",
            Self::Working(working) => working.form.noun(),
        }
    }
}

impl Slope {
    /// The plane of the start or the end of a blank of `size`, unless it is square.
    pub fn plane(self, end: Side, size: Size) -> Option<Plane> {
        let long_side = |angle: Angle, span: Length| {
            if angle < Angle::ZERO { span.to_nm() } else { 0.0 }
        };
        let long_point: Point = [
            if end.is_high() { size[0].to_nm() } else { 0.0 },
            long_side(self.miter, size[1]),
            long_side(self.bevel, size[2]),
        ];
        (self != Self::default())
            .then(|| Plane::through(long_point, [end.sign(), self.miter.tan(), self.bevel.tan()]))
    }
}

impl Shape {
    pub fn block(size: Size) -> Self {
        Self { size, slants: Vec::new(), features: Vec::new() }
    }

    /// A blank whose start and end lean as given.
    pub fn with_ends(size: Size, [start, end]: [Slope; 2]) -> Self {
        let slants = [start.plane(Side::Start, size), end.plane(Side::End, size)];
        Self { size, slants: slants.into_iter().flatten().collect(), features: Vec::new() }
    }

    pub fn holes(&self) -> impl Iterator<Item = Hole> + Clone + '_ {
        self.features.iter().filter_map(|feature| match feature {
            Feature::Hole(hole) => Some(*hole),
            _ => None,
        })
    }

    pub fn workings(&self) -> impl Iterator<Item = &Working> + Clone {
        self.features.iter().filter_map(|feature| match feature {
            Feature::Working(working) => Some(working),
            _ => None,
        })
    }

    /// The sawn blank, before its features.
    pub fn solid(&self) -> Solid {
        let block = Solid::block(self.size);
        self.slants.iter().fold(block, |solid, slant| solid.clipped(slant).unwrap_or(solid))
    }

    /// The area of the sawn blank halfway through its thickness, in square nanometres.
    pub fn middle_area(&self) -> f64 {
        let level = self.size[2].to_nm() / 2.0;
        let Some(lower) = self.solid().clipped(&Plane::square(Side::Face, level)) else {
            return 0.0;
        };

        let mut ring: Vec<Point> = lower.corners().filter(|at| at[2] == level).collect();
        let centre =
            [0, 1].map(|axis| ring.iter().map(|at| at[axis]).sum::<f64>() / ring.len() as f64);
        let bearing = |at: &Point| libm::atan2(at[1] - centre[1], at[0] - centre[0]);
        ring.sort_by(|a, b| bearing(a).total_cmp(&bearing(b)));
        let edges = ring.iter().zip(ring.iter().cycle().skip(1));
        edges.map(|(a, b)| a[0] * b[1] - a[1] * b[0]).sum::<f64>() / 2.0
    }

    /// The shape turned, and moved back to the origin.
    pub fn turned(&self, turn: Turn) -> Self {
        let origin = turn.position([Length::ZERO; 3], self.size).map(Length::to_nm);
        let turn_plane = |plane: &Plane| {
            Plane { normal: turn.direction(plane.normal), offset: plane.offset }.moved(origin)
        };
        Self {
            size: turn.size(self.size),
            slants: self.slants.iter().map(turn_plane).collect(),
            features: self.features.iter().map(|one| one.turned(turn, self.size)).collect(),
        }
    }
}
