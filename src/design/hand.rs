//! Whether a piece has a hand, as a glove does: no turn makes it into its own mirror image.

use itertools::{Itertools, iproduct};

use super::{Drawing, Edging};
use crate::base::geometry::{Feature, Point, Shape, Side, Size, Turn};
use crate::base::units::Length;

/// Places are told apart to so many nanometres. No usual size falls half way between two.
const GRID: f64 = 7001.0;

/// All that tells which way round a piece is, measured from its middle.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hand {
    size: Size,
    follows_grain: bool,
    /// In order, as are the places of each.
    marks: Vec<(Mark, Vec<[i64; 3]>)>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Mark {
    Corners,
    /// The wood that a feature takes, whichever side it is cut from. A hole has its diameter.
    Hollow(Length),
    /// The box of a working, which has this name.
    Worked(&'static str),
    Band(Edging),
    ShowFace,
}

impl Hand {
    /// Of a finished piece of the part that is drawn so.
    pub fn of(drawing: &Drawing, shape: &Shape) -> Self {
        let middle = shape.size.map(|side| side.to_nm() / 2.0);
        let place = |at: Point| [0, 1, 2].map(|i| ((at[i] - middle[i]) / GRID).round() as i64);
        let on = |side: Side| {
            let mut at = middle;
            at[side.axis()] += side.sign() * middle[side.axis()];
            vec![at]
        };

        let mut marks = vec![(Mark::Corners, shape.solid().corners().collect())];
        marks.extend(shape.features.iter().map(|feature| hollow(feature, shape.size)));
        marks.extend(drawing.show.map(|side| (Mark::ShowFace, on(side))));
        let bands = drawing.edgings().into_iter().zip(Side::ALL);
        marks.extend(bands.filter_map(|(edging, side)| Some((Mark::Band(edging?), on(side)))));

        let placed = |(mark, points): (Mark, Vec<Point>)| {
            (mark, points.into_iter().map(place).sorted_unstable().collect())
        };
        let marks = marks.into_iter().map(placed).sorted_unstable().collect();
        Self { size: shape.size, follows_grain: drawing.follows_grain, marks }
    }

    pub fn is_handed(&self) -> bool {
        !self.is_like(&self.moved(self.size, |[x, y, z]| [x, -y, z]))
    }

    /// Whether one could be turned to stand in for the other.
    pub fn is_like(&self, other: &Self) -> bool {
        let may_fit = |turn: &Turn| {
            turn.size(self.size) == other.size && (turn.axis(0) == 0 || !self.follows_grain)
        };
        Turn::all().filter(may_fit).any(|turn| {
            let turned = |at: [i64; 3]| turn.direction(at.map(|it| it as f64)).map(|it| it as i64);
            self.moved(other.size, turned) == *other
        })
    }

    fn moved(&self, size: Size, motion: impl Fn([i64; 3]) -> [i64; 3]) -> Self {
        let marks = self.marks.iter().map(|(mark, places)| {
            (mark.clone(), places.iter().map(|&at| motion(at)).sorted_unstable().collect())
        });
        Self { size, follows_grain: self.follows_grain, marks: marks.sorted_unstable().collect() }
    }
}

/// The corners of what a feature takes from a blank of `size`, or the two ends of a hole.
fn hollow(feature: &Feature, size: Size) -> (Mark, Vec<Point>) {
    let levels = |into: Side, depth: Length| match into.is_high() {
        true => [size[into.axis()] - depth, size[into.axis()]],
        false => [Length::ZERO, depth],
    };

    match feature {
        Feature::Hole(hole) => {
            let ends = levels(hole.into, hole.depth).map(|level| {
                let mut at = hole.centre;
                at[hole.into.axis()] = level;
                at.map(Length::to_nm)
            });
            (Mark::Hollow(hole.diameter), ends.into())
        }
        Feature::Channel(channel) => {
            let run = size[channel.along()];
            let levels = levels(channel.into, channel.depth);
            let corners = iproduct!(channel.span, [Length::ZERO, run], levels);
            let corners = corners.map(|(wall, along, level)| {
                let mut at = [level; 3];
                at[channel.along()] = along;
                at[channel.across] = wall + channel.drift(along - run / 2);
                at.map(Length::to_nm)
            });
            (Mark::Hollow(Length::ZERO), corners.collect())
        }
        Feature::Working(working) => {
            let [x, y, z] = [0, 1, 2].map(|i| [working.low[i], working.high[i]].map(Length::to_nm));
            (Mark::Worked(working.form.noun()), iproduct!(x, y, z).map(Point::from).collect())
        }
    }
}
