//! Whether a channel or a hole, as cut, is one that the design has.

use smallvec::SmallVec;

use super::{TOLERANCE, same_points};
use crate::base::geometry::{Feature, Point, Side, Turn, dot};
use crate::base::sort::Sort;
use crate::base::units::Length;
use crate::plan::{Body, Mouth, Recess};

/// Hollows are sorted along this direction, which no row of holes is square to. It sums to 1.
const ASKEW: Point = [0.5437, 0.2956, 0.1607];

/// The space that a feature clears, whichever side it was cut from.
struct Hollow {
    /// The corners of a channel, or the ends of a hole, from the middle of the piece.
    points: SmallVec<[Point; 8]>,
    /// Zero for a channel.
    diameter: Length,
}

/// The hollows that a blank is to have, in order of rank.
pub struct Hollows(Vec<Wanted>);

struct Wanted {
    rank: f64,
    hollow: Hollow,
    /// Its index among the blank's features.
    feature: usize,
}

impl Hollows {
    pub fn new(features: &[Feature], blank: &Body) -> Self {
        let wanted = features.iter().map(|feature| Hollow::wanted(feature, blank)).zip(0..);
        let mut all: Vec<_> = wanted
            .filter_map(|(hollow, feature)| Some((hollow?, feature)))
            .map(|(hollow, feature)| Wanted { rank: hollow.rank(), hollow, feature })
            .collect();
        all.stable_sort_by(|a, b| a.rank.total_cmp(&b.rank));
        Self(all)
    }

    /// The indices of the features that `recess` makes, if the blank lies in `piece` by `turn`.
    pub fn made_by(
        &self,
        recess: &Recess,
        piece: &Body,
        turn: Turn,
    ) -> impl Iterator<Item = usize> {
        let mut made = Hollow::new(&recess.mouth, recess.into, recess.depth, piece);
        for point in &mut made.points {
            *point = turn.inverse().direction(*point);
        }
        let rank = made.rank();
        let first = self.0.partition_point(|one| one.rank < rank - TOLERANCE);
        let near = self.0[first..].iter().take_while(move |one| one.rank <= rank + TOLERANCE);
        near.filter(move |one| one.hollow.matches(&made)).map(|one| one.feature)
    }
}

impl Hollow {
    fn wanted(feature: &Feature, blank: &Body) -> Option<Self> {
        Some(match *feature {
            Feature::Working(_) => return None,
            Feature::Hole(hole) => {
                let centre = hole.centre.map(Length::to_nm);
                let mouth = Mouth::Hole { centre, diameter: hole.diameter };
                Self::new(&mouth, hole.into, hole.depth, blank)
            }
            Feature::Channel(channel) => {
                let along = channel.along();
                let corner = |(wall, high): (usize, bool)| {
                    let mut at = [blank.limit(channel.into); 3];
                    at[along] = blank.limit(Side::new(along, high));
                    let shift = channel.skew.tan() * (at[along] - blank.centre()[along]);
                    at[channel.across] = channel.span[wall].to_nm() + shift;
                    at
                };
                let corners = [(0, false), (1, false), (1, true), (0, true)].map(corner);
                let mouth = Mouth::Channel { kind: channel.kind, corners };
                Self::new(&mouth, channel.into, channel.depth, blank)
            }
        })
    }

    fn new(mouth: &Mouth, into: Side, depth: Length, body: &Body) -> Self {
        let (top, diameter) = match mouth {
            Mouth::Channel { corners, .. } => (&corners[..], Length::ZERO),
            Mouth::Hole { centre, diameter } => (std::slice::from_ref(centre), *diameter),
        };
        let sunk = |mut point: Point| {
            point[into.axis()] -= into.sign() * depth.to_nm().min(body.extent()[into.axis()]);
            point
        };

        // A square channel may overhang the end by any amount and still be the same rabbet.
        let is_square = match top {
            [a, _, _, b] => (0..3).filter(|&axis| a[axis] != b[axis]).count() == 1,
            _ => false,
        };

        let ((low, high), middle) = (body.bounds(), body.centre());
        let from_middle = |at: Point| {
            std::array::from_fn(|axis| match is_square {
                true => at[axis].max(low[axis]).min(high[axis]) - middle[axis],
                false => at[axis] - middle[axis],
            })
        };

        let points = top.iter().flat_map(|&at| [at, sunk(at)]).map(from_middle);
        Self { points: points.collect(), diameter }
    }

    /// Within the tolerance of that of any hollow that it matches.
    fn rank(&self) -> f64 {
        self.points.iter().map(|&point| dot(point, ASKEW)).fold(f64::MAX, f64::min)
    }

    fn matches(&self, other: &Self) -> bool {
        (self.diameter - other.diameter).abs().to_nm() <= TOLERANCE
            && same_points(&self.points, &other.points)
    }
}
