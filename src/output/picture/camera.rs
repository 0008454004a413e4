//! Where a picture is seen from.

use itertools::iproduct;

use crate::base::geometry::{Point, dot};
use crate::base::units::{Angle, Length};
use crate::design::placement::Frame;

#[derive(Clone, Copy, PartialEq)]
pub struct Camera {
    /// From straight in front, round to the right, in degrees.
    bearing: i64,
    /// Above the level, in degrees.
    height: i64,
}

impl Camera {
    /// From the front right. Something that lies flat in a box of `size` is seen from higher up.
    pub fn usual(size: Point) -> Self {
        let is_flat = size[2] < 0.2 * size[0].min(size[1]);
        let is_side_on = size[0] < 0.3 * size[1];
        Self { bearing: if is_side_on { 55 } else { 32 }, height: if is_flat { 48 } else { 22 } }
    }

    /// Of the corners of the room, the one that most of `directions` point to.
    pub fn facing(size: Point, directions: &[Point]) -> Self {
        let Self { bearing, height } = Self::usual(size);
        // What is drawn out towards the viewer would hide what it goes on.
        let is_end_on = directions.iter().all(|way| way[1].abs() > 0.8);
        let bearing = if is_end_on { 55 } else { bearing };
        let bearings = [bearing, -bearing, 180 - bearing, bearing - 180];
        let cameras = iproduct!([height, -height], bearings);
        let cameras = cameras.map(|(height, bearing)| Self { bearing, height });

        let against = |camera: &Self| {
            let frame = camera.frame();
            let towards = directions.iter().map(|&way| dot(frame.direction(way), [0.0, 0.0, 1.0]));
            towards.filter(|&along| along < -0.05).count()
        };
        cameras.min_by_key(against).unwrap_or(Self { bearing, height })
    }

    /// From the room to the viewer, whose x is to the right, whose y is up, and who looks down z.
    pub fn frame(self) -> Frame {
        let turned = |angles: [i64; 3]| Frame::new([Length::ZERO; 3], angles.map(Angle::degrees));
        turned([0, 0, -self.bearing]).within(&turned([self.height - 90, 0, 0]))
    }

    /// `From the front right`.
    pub fn caption(self) -> String {
        let depth = if self.bearing.abs() < 90 { "front" } else { "back" };
        let hand = if self.bearing > 0 { "right" } else { "left" };
        let below = if self.height < 0 { ", below" } else { "" };
        format!("From the {depth} {hand}{below}")
    }
}
