//! What a drawing says of each slant and feature, and which points of it are measured.

use indexmap::IndexMap;
use itertools::Itertools;

use super::workings;
use crate::base::geometry::{Axis, Channel, Feature, Hole, Point, Side, Size, step};
use crate::base::units::{Angle, Length, Unit};
use crate::output::booklet::Detail;
use crate::output::model::{Carving, Facet, bounds, magnitude, mean};
use crate::output::report::{self, side_noun};
use crate::output::words;

/// A part of a unit normal that is less than this is rounding error.
const LEVEL: f64 = 1e-5;

/// Features that are alike but for where they are.
pub struct Callout {
    pub noun: String,
    /// How many.
    pub count: usize,
    /// Such as `in`, before the sides that they are in.
    pub preposition: &'static str,
    pub sides: Vec<Side>,
    /// Their sizes, in clauses.
    pub sizes: Vec<String>,
    pub sights: Vec<Sighting>,
}

/// One feature, as one view shows it.
pub struct Sighting {
    pub look: Look,
    /// Those that are measured.
    pub points: Vec<Point>,
    /// Where its letter points, if this view has it.
    pub anchor: Option<Point>,
    /// The ends of a band.
    pub band: Option<[Point; 2]>,
}

#[derive(Clone, Copy)]
pub enum Look {
    At(Side),
    /// From either side.
    Along(Axis),
}

impl Callout {
    pub fn new(
        noun: &str,
        preposition: &'static str,
        side: Option<Side>,
        sizes: Vec<String>,
    ) -> Self {
        let sides = side.into_iter().collect();
        Self { noun: noun.into(), count: 1, preposition, sides, sizes, sights: Vec::new() }
    }

    /// The view that has its letter.
    pub fn lettered(mut self, look: Look, points: Vec<Point>, anchor: Point) -> Self {
        self.sights.push(Sighting { look, points, anchor: Some(anchor), band: None });
        self
    }

    pub fn also(mut self, look: Look, points: Vec<Point>) -> Self {
        self.sights.push(Sighting { look, points, anchor: None, band: None });
        self
    }

    /// `2 mortises in the face: 2 in long, 1/4 in wide, 1 in deep.`
    pub fn text(&self) -> String {
        let mut text = match self.count {
            1 => self.noun.clone(),
            count => format!("{count} {}", words::plural(&self.noun)),
        };
        if !self.sides.is_empty() {
            let sides = self.sides.iter().unique().map(|&side| format!("the {}", side_noun(side)));
            text += &format!(" {} {}", self.preposition, words::all_of(sides));
        }
        if !self.sizes.is_empty() {
            text += &format!(": {}", self.sizes.join(", "));
        }
        words::sentences([text])
    }
}

/// Writes the sizes of the features of one blank.
#[derive(Clone, Copy)]
pub struct Gauge {
    pub unit: Unit,
    pub size: Size,
}

impl Gauge {
    /// `3/4 in wide`.
    pub fn says(self, length: Length, how: &str) -> String {
        format!("{} {how}", words::readings(self.unit, &[length]))
    }

    pub fn depth(self, depth: Length, into: Side) -> String {
        match depth >= self.size[into.axis()] {
            true => "right through".into(),
            false => self.says(depth, "deep"),
        }
    }
}

pub fn all(detail: &Detail, carving: &Carving, unit: Unit) -> Vec<Callout> {
    let gauge = Gauge { unit, size: detail.shape.size };
    let thickness = detail.pieces[0].1.axis(2);
    let slants = Facet::all_of(&carving.blank).into_iter();
    let slants = slants.filter_map(|face| slant(gauge, &face, thickness));
    let features = detail.shape.features.iter().map(|feature| match feature {
        Feature::Channel(one) => channel(gauge, one),
        Feature::Hole(one) => hole(gauge, one),
        Feature::Working(one) => workings::callout(gauge, one),
    });

    let bands = detail.bands.iter().map(|(edging, side, line)| {
        let anchor = step(line[0], step(line[1], line[0], -1.0), 0.3);
        let look = Look::Along(thickness);
        let sights =
            vec![Sighting { look, points: Vec::new(), anchor: Some(anchor), band: Some(*line) }];
        Callout {
            sights,
            ..Callout::new("band", "on", Some(*side), vec![report::edging(unit, edging)])
        }
    });

    let mut alike: IndexMap<_, Callout> = IndexMap::new();
    for callout in slants.chain(features).chain(bands) {
        match alike.get_mut(&(callout.noun.clone(), callout.sizes.clone())) {
            Some(known) => {
                known.count += 1;
                known.sides.extend(callout.sides);
                known.sights.extend(callout.sights);
            }
            None => drop(alike.insert((callout.noun.clone(), callout.sizes.clone()), callout)),
        }
    }
    alike.into_values().collect()
}

/// A face of the blank, unless it is square.
fn slant(gauge: Gauge, face: &Facet, thickness: Axis) -> Option<Callout> {
    let normal =
        Some(face.normal).filter(|normal| normal[thickness].abs() < 1.0 - LEVEL * LEVEL)?;
    let spread = |axis: Axis| normal[axis].abs() * gauge.size[axis].to_nm();
    let flat = (0..3).filter(|&axis| axis != thickness);
    let axis = flat.max_by(|&a, &b| spread(a).total_cmp(&spread(b)))?;
    let leans = (0..3).filter(|&other| other != axis && normal[other].abs() > LEVEL).collect_vec();

    let angle = |lean: Axis| {
        let angle = Angle::from_radians(libm::atan2(normal[lean].abs(), normal[axis].abs()));
        format!("{} from square", words::degrees(angle))
    };
    let with_long_point = |lean: Axis| {
        let long = side_noun(Side::new(lean, normal[lean] < 0.0));
        format!("{} with the long point on the {long}", angle(lean))
    };

    let [low, high] = bounds(face.corners.iter().copied());
    let mut run = step(high, low, -1.0);
    run[thickness] = 0.0;
    let (noun, sizes) = match leans[..] {
        [] => return None,
        [lean] if lean == thickness => ("bevel", vec![with_long_point(lean)]),
        // It takes only a corner.
        [lean] if run[lean] < 0.999 * gauge.size[lean].to_nm() => {
            ("slant", vec![gauge.says(Length::nearest(magnitude(run)), "long"), angle(lean)])
        }
        [lean] => ("miter", vec![with_long_point(lean)]),
        _ => ("compound miter", leans.iter().map(|&lean| with_long_point(lean)).collect()),
    };

    let side = Side::new(axis, normal[axis] > 0.0);
    let callout = Callout::new(noun, "at", Some(side), sizes);
    let mut looks = leans.iter().map(|&lean| Look::Along(3 - axis - lean));
    let callout = callout.lettered(looks.next()?, face.corners.clone(), mean(face.corners.clone()));
    Some(looks.fold(callout, |callout, look| callout.also(look, face.corners.clone())))
}

fn channel(gauge: Gauge, channel: &Channel) -> Callout {
    let &Channel { into, across, span, depth, skew, .. } = channel;
    let along = channel.along();
    let size = gauge.size.map(Length::to_nm);
    let top = if into.is_high() { size[into.axis()] } else { 0.0 };

    // Each wall, where it leaves the blank's box at each end.
    let walls = span.into_iter().cartesian_product([0.0, size[along]]).map(|(wall, end)| {
        let mut at = [top; 3];
        let crossing = wall.to_nm() + (end - size[along] / 2.0) * skew.tan();
        at[across] = crossing.clamp(0.0, size[across]);
        at[along] = end;
        if at[across] != crossing && skew != Angle::ZERO {
            at[along] = (end + (at[across] - crossing) / skew.tan()).clamp(0.0, size[along]);
        }
        at
    });
    let walls = walls.collect_vec();

    let width = Length::nearest((span[1] - span[0]).to_nm() * skew.cos());
    let mut sizes = vec![gauge.says(width, "wide"), gauge.says(depth, "deep")];
    sizes.extend((skew != Angle::ZERO).then(|| format!("{} from square", words::degrees(skew))));

    let floor = walls.iter().map(|&(mut at)| {
        at[into.axis()] = top - into.sign() * depth.to_nm();
        at
    });
    let floor = floor.collect_vec();
    let anchor = mean(walls.iter().copied());
    Callout::new(channel.kind.name(), "in", Some(into), sizes)
        .lettered(Look::At(into), walls, anchor)
        .also(Look::Along(along), floor)
}

fn hole(gauge: Gauge, hole: &Hole) -> Callout {
    let sizes = vec![gauge.says(hole.diameter, "across"), gauge.depth(hole.depth, hole.into)];
    let centre = hole.centre.map(Length::to_nm);
    let is_through = hole.depth >= gauge.size[hole.into.axis()];
    let look = if is_through { Look::Along(hole.into.axis()) } else { Look::At(hole.into) };
    Callout::new("hole", "in", (!is_through).then_some(hole.into), sizes).lettered(
        look,
        vec![centre],
        centre,
    )
}
