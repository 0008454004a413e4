//! A slanted channel as it is marked out. A plan measures one along the middle of the piece, where
//! nobody can hook a tape, and where it is wider than the part that goes in.

use itertools::Itertools;

use crate::base::geometry::{Plane, Point, Side, dot, step};
use crate::base::units::{Angle, Length};
use crate::plan::{Body, Mouth, Plan, Pose, Replay, Step};

/// Nanometres within which a point is on a side of the piece.
const TOUCH: f64 = 20_000.0;

pub struct SlantedChannel<'a> {
    piece: &'a Body,
    pose: Pose,
    /// Of the wood that goes, square to the walls.
    width: Length,
    /// Those that pass through the piece, the nearer to the measured side first.
    walls: Vec<Wall>,
}

struct Wall {
    /// Where it meets the edges of the side that is cut into.
    marks: [Point; 2],
    /// The side of the piece that the channel lies towards.
    cleared: Side,
}

impl<'a> SlantedChannel<'a> {
    /// The channel that the plan's step `index` cuts, if it cuts a slanted one.
    pub fn at(plan: &Plan, replay: &'a Replay, index: usize) -> Option<Self> {
        let Step::Channel(cut) = &plan.steps[index] else { return None };
        let work = Some(&replay.steps[index]).filter(|work| work.settings.miter != Angle::ZERO)?;
        let made = replay.part(work.part?);
        let recess = made.features.iter().find(|recess| recess.step == index)?;
        let Mouth::Channel { corners, .. } = recess.mouth else { return None };

        let [nearer, farther] = walls(corners);
        let (lowest, highest) = made.body.inside(&nearer)?.inside(&farther)?.heights(&nearer);
        let from = cut.pose.from;
        let walls = [(nearer, from.opposite()), (farther, from)].into_iter().filter_map(
            |(wall, cleared)| Some(Wall { marks: marks(&made.body, &wall, cut.pose)?, cleared }),
        );

        Some(Self {
            piece: &made.body,
            pose: cut.pose,
            width: Length::nearest(highest - lowest),
            walls: walls.collect(),
        })
    }

    /// Its true width, how to mark it and what to clear, as clauses with lengths as `text` has them.
    pub fn directions(&self, text: impl Fn(Length) -> String) -> Vec<String> {
        let width = text(self.width);
        let line = |wall: &Wall| {
            let [first, second] = wall.marks.map(|mark| self.place(mark, &text));
            format!("from {first} to {second}")
        };
        let draw = format!("measuring from the {}, draw a line", side_noun(self.pose.from));

        match &self.walls[..] {
            [nearer, farther] => vec![
                format!("{width} wide, square to its walls"),
                format!("{draw} {}, and another {}", line(nearer), line(farther)),
                "clear the wood between them".into(),
            ],
            [only] => vec![
                format!("{width} wide at most, square to its one wall"),
                format!("{draw} {}", line(only)),
                format!("clear all the wood on the {} side of it", only.cleared.name()),
            ],
            _ => vec!["clear all of that side".into()],
        }
    }

    /// `the near edge at 300mm`, or `the end at 20mm from the near edge`.
    fn place(&self, mark: Point, text: impl Fn(Length) -> String) -> String {
        let distance = |side: Side| (mark[side.axis()] - self.piece.limit(side)).abs();
        let touched = |sides: [Side; 2]| sides.into_iter().find(|&side| distance(side) < TOUCH);
        let measured = |side| text(Length::nearest(distance(side)));

        let ends = [self.pose.from, self.pose.from.opposite()];
        let edges = [false, true].map(|is_high| Side::new(self.pose.fence().axis(), is_high));
        let along = measured(self.pose.from);
        let across = format!("{} from the {}", measured(edges[0]), side_noun(edges[0]));

        match (touched(edges), touched(ends)) {
            (Some(edge), _) => format!("the {} at {along}", side_noun(edge)),
            (None, Some(end)) => format!("the {} at {across}", side_noun(end)),
            (None, None) => format!("the slanted side at {along} ({across})"),
        }
    }
}

/// The two ends of the line where `wall` comes out on top, unless it misses the piece.
fn marks(piece: &Body, wall: &Plane, pose: Pose) -> Option<[Point; 2]> {
    let (lowest, highest) = piece.heights(wall);
    if lowest > -TOUCH || highest < TOUCH {
        return None;
    }

    let section = piece.section(wall);
    let height = |corner: &Point| corner[pose.up.axis()] * pose.up.sign();
    let top = section.iter().map(height).fold(f64::MIN, f64::max);
    let on_top = section.into_iter().filter(|corner| height(corner) > top - TOUCH);

    let across = pose.fence().axis();
    let ends = on_top.minmax_by(|a, b| a[across].total_cmp(&b[across])).into_option()?;
    Some(ends.into())
}

/// The two walls of a channel with these corners. The channel is inside both.
pub fn walls([a, b, c, d]: [Point; 4]) -> [Plane; 2] {
    let wall = |start: Point, end: Point, opposite: Point| {
        let along = step(start, end, -1.0);
        let outward = step(start, opposite, -1.0);
        Plane::through(start, step(outward, along, -dot(outward, along) / dot(along, along)))
    };
    [wall(a, d, b), wall(b, c, a)]
}

/// A side as it is named in a sentence.
pub fn side_noun(side: Side) -> &'static str {
    ["start", "end", "near edge", "far edge", "underside", "face"][side as usize]
}
