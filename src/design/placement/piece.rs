//! What a found joint does to a part.

use super::block::Block;
use super::frame::Frame;
use super::region::Region;
use crate::base::geometry::{Channel, Feature, Form, Hole, Plane, Shape, Side, Size, Solid};
use crate::base::units::Length;

/// One change to a part, in the coordinates of the part as it is drawn.
#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    /// Lengthens a square end, to be cut at an angle.
    Extend(Side, Length),
    /// Keeps what is inside the plane: a shortening, a miter or a bevel.
    Cut(Plane),
    /// Keeps what is inside either plane, as two blanks.
    Split([Plane; 2]),
    /// A channel whose walls are placed where they cross the line at `centre`. Its depth is to
    /// `floor`, however much other edits take from the side that it is in.
    Channel { channel: Channel, centre: Length, floor: Length },
    /// A hole or a working, which is put on the piece once all of its sides are sawn.
    Feature(Feature),
}

/// A blank, and where it lies in the part as drawn.
#[derive(Clone, Debug, PartialEq)]
pub struct Piece {
    pub shape: Shape,
    pub origin: Size,
}

impl Piece {
    /// Where `side` is, in the part's coordinates.
    pub fn position(&self, side: Side) -> Length {
        let size = if side.is_high() { self.shape.size[side.axis()] } else { Length::ZERO };
        self.origin[side.axis()] + size
    }

    /// The sawn blank in the world, given the frame of its part.
    pub fn region(&self, part: &Frame) -> Region {
        Region::of(&self.shape, &part.shifted(self.origin))
    }

    /// The wood that its features take, but for round holes.
    pub fn trenches(&self, part: &Frame) -> Vec<Region> {
        self.cavities(part, |it| !matches!(it, Feature::Working(own) if own.form.is_bored()))
    }

    /// The wood that some of its channels and workings take.
    pub fn cavities(&self, part: &Frame, is_wanted: impl Fn(&Feature) -> bool) -> Vec<Region> {
        let frame = part.shifted(self.origin);
        let cavities = |feature: &Feature| match feature {
            Feature::Channel(one) => {
                Vec::from_iter(trench(one, self.shape.size, &frame, &self.region(part)))
            }
            Feature::Working(one) => {
                let blank = self.region(part);
                let hollows = one.hollows().into_iter();
                hollows
                    .filter_map(|it| blank.clone().inside(it.iter().map(|wall| frame.plane(wall))))
                    .collect()
            }
            Feature::Hole(_) => Vec::new(),
        };
        self.shape.features.iter().filter(|it| is_wanted(it)).flat_map(cavities).collect()
    }

    /// The blank less all but its round holes, in convex pieces.
    pub fn carved(&self, part: &Frame) -> Vec<Region> {
        self.region(part).without_all(&self.trenches(part))
    }

    /// What `edits` leave of some pieces of one part.
    pub fn all_edited<'a>(
        pieces: Vec<Self>,
        edits: impl IntoIterator<Item = &'a Edit>,
    ) -> Vec<Self> {
        edits.into_iter().fold(pieces, |pieces, edit| {
            pieces.into_iter().flat_map(|piece| piece.edited(edit)).collect()
        })
    }

    /// What `edit` leaves of the piece.
    pub fn edited(mut self, edit: &Edit) -> Vec<Self> {
        match edit {
            Edit::Extend(side, by) => {
                let (mut low, mut high) = ([Length::ZERO; 3], self.shape.size);
                if side.is_high() {
                    high[side.axis()] += *by;
                } else {
                    low[side.axis()] -= *by;
                }
                vec![self.bounded(low, high)]
            }
            Edit::Cut(plane) => self.cut(plane).into_iter().collect(),
            Edit::Split([one, other]) => {
                self.clone().cut(one).into_iter().chain(self.cut(other)).collect()
            }
            Edit::Channel { channel, centre, floor } => {
                let along = channel.along();
                let off_centre = self.origin[along] + self.shape.size[along] / 2 - *centre;
                let depth = (self.position(channel.into) - *floor) * channel.into.sign() as i64;
                let span = channel.span.map(|at| at + channel.drift(off_centre));
                let moved = moved_channel(Channel { span, depth, ..*channel }, self.origin);
                self.shape.features.extend(kept(moved, self.shape.size).map(Feature::Channel));
                vec![self.without_idle_channels()]
            }
            Edit::Feature(feature) => {
                let share = self.share(feature);
                self.shape.features.extend(share);
                vec![self]
            }
        }
    }

    /// What falls on this piece of a feature of the part as drawn.
    fn share(&self, feature: &Feature) -> Option<Feature> {
        let size = self.shape.size;
        let own = Block::of_size(size).moved(self.origin);
        match *feature {
            Feature::Working(working) => {
                let block = Block::from(&working).snapped(&own);
                // Banding narrows a board, and its tails and fingers are set out on what is left.
                let is_set_out = matches!(
                    working.form,
                    Form::Tails { .. } | Form::Pins { .. } | Form::Fingers { .. }
                );
                let block = if is_set_out { block.as_long_as(&own, 1) } else { block };
                block.working(working.form).cropped(self.origin, size).map(Feature::Working)
            }
            Feature::Hole(hole) => moved_hole(hole, self.origin, size).map(Feature::Hole),
            Feature::Channel(channel) => {
                kept(moved_channel(channel, self.origin), size).map(Feature::Channel)
            }
        }
    }

    /// Drops each slanted channel that passes by a slanted side and takes no wood.
    fn without_idle_channels(mut self) -> Self {
        let mut features = std::mem::take(&mut self.shape.features);
        features.retain(|feature| match feature {
            Feature::Channel(one) if one.skew.0 != 0 => {
                let blank = Region::of(&self.shape, &Frame::WORLD);
                trench(one, self.shape.size, &Frame::WORLD, &blank).is_some()
            }
            _ => true,
        });
        self.shape.features = features;
        self
    }

    fn cut(mut self, plane: &Plane) -> Option<Self> {
        let plane = plane.moved(self.origin.map(|at| -at.to_nm()));
        let left = Region::of(&self.shape, &Frame::WORLD).inside([plane])?.solid;
        let is_square = plane.normal.iter().filter(|&&along| along != 0.0).count() == 1;
        let is_known = |slant: &Plane| slant.normal == plane.normal && slant.offset <= plane.offset;
        if !is_square && !self.shape.slants.iter().any(is_known) {
            self.shape.slants.push(plane);
        }

        self.shape.slants.retain(|slant| {
            left.corners().filter(|&at| slant.height(at).abs() <= Solid::ON_PLANE).count() >= 3
        });

        // A long point that stays where it was must not move by a rounding error.
        let settle = |new: f64, old: Length| {
            if (new - old.to_nm()).abs() <= Solid::ON_PLANE { old } else { Length::nearest(new) }
        };
        let (low, high) = left.bounds();
        let high = std::array::from_fn(|axis| settle(high[axis], self.shape.size[axis]));
        Some(self.bounded(low.map(|at| settle(at, Length::ZERO)), high).without_idle_channels())
    }

    /// The piece with a new bounding box, given in its own coordinates.
    fn bounded(self, low: Size, high: Size) -> Self {
        let size: Size = std::array::from_fn(|axis| high[axis] - low[axis]);
        let slants = self.shape.slants.iter().map(|slant| slant.moved(low.map(|at| -at.to_nm())));
        let features = self.shape.features.iter().filter_map(|feature| match *feature {
            Feature::Channel(channel) => {
                let along = channel.along();
                let into = channel.into.axis();
                let centre_shift = low[along] + high[along] - self.shape.size[along];
                let drift = Length::nearest(centre_shift.to_nm() / 2.0 * channel.skew.tan());
                let lost = match channel.into.is_high() {
                    true => self.shape.size[into] - high[into],
                    false => low[into],
                };
                let span = channel.span.map(|at| at + drift);
                let depth = channel.depth - lost;
                kept(moved_channel(Channel { span, depth, ..channel }, low), size)
                    .map(Feature::Channel)
            }
            Feature::Hole(hole) => moved_hole(hole, low, size).map(Feature::Hole),
            Feature::Working(working) => working.cropped(low, size).map(Feature::Working),
        });

        Self {
            shape: Shape { size, slants: slants.collect(), features: features.collect() },
            origin: std::array::from_fn(|axis| self.origin[axis] + low[axis]),
        }
    }
}

/// What `channel` takes out of `blank`, whose box is `size` at `frame`.
pub fn trench(channel: &Channel, size: Size, frame: &Frame, blank: &Region) -> Option<Region> {
    let wall = |at: Length, sign: f64| {
        let (mut point, mut outward) = (size.map(|length| length.to_nm() / 2.0), [0.0; 3]);
        point[channel.across] = at.to_nm();
        outward[channel.across] = sign;
        outward[channel.along()] = -sign * channel.skew.tan();
        Plane::through(point, outward)
    };

    let floor = match channel.into.is_high() {
        true => size[channel.into.axis()] - channel.depth,
        false => channel.depth,
    };
    let floor = Plane::square(channel.into.opposite(), floor.to_nm());
    let planes = [wall(channel.span[0], -1.0), wall(channel.span[1], 1.0), floor];
    blank.clone().inside(planes.map(|plane| frame.plane(&plane)))
}

fn moved_channel(channel: Channel, origin: Size) -> Channel {
    Channel { span: channel.span.map(|at| at - origin[channel.across]), ..channel }
}

/// As much of `channel` as falls on a blank of `size`.
fn kept(channel: Channel, size: Size) -> Option<Channel> {
    let within = channel.span_within(size)?;
    let span = if channel.skew.0 == 0 { within } else { channel.span };
    (channel.depth > Length::ZERO).then_some(Channel { span, ..channel })
}

/// A hole follows the side that it is drilled into, and goes with any wood that is cut away.
fn moved_hole(hole: Hole, origin: Size, size: Size) -> Option<Hole> {
    let mut centre: Size = std::array::from_fn(|axis| hole.centre[axis] - origin[axis]);
    let axis = hole.into.axis();
    centre[axis] = if hole.into.is_high() { size[axis] } else { Length::ZERO };
    let on_blank = (0..3).all(|axis| (Length::ZERO..=size[axis]).contains(&centre[axis]));
    on_blank.then_some(Hole { centre, depth: hole.depth.min(size[axis]), ..hole })
}
