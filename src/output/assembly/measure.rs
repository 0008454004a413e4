//! Where a placed unit lies, measured from what is there, in the directions of the room.

use indexmap::IndexMap;
use itertools::Itertools;

use super::contact::SLACK;
use super::names::Namer;
use super::network::Network;
use super::sentence::Sentence;
use crate::base::geometry::{Feature, Form, Point, Side, Working, dot, step};
use crate::output::model::{Standing, bounds, mean, reversed};
use crate::output::words;

/// The side of a board on which its pins are widest.
const INNER: &str = "inner face";

/// The side of the room that a direction most nearly points to.
fn room_side(direction: Point) -> Side {
    let axis =
        (0..3).max_by(|&a, &b| direction[a].abs().total_cmp(&direction[b].abs())).unwrap_or(0);
    Side::new(axis, direction[axis] > 0.0)
}

/// `left`, `front`, `top` and so on.
pub fn toward(direction: Point) -> &'static str {
    ["left", "right", "front", "back", "bottom", "top"][room_side(direction) as usize]
}

/// The direction or its opposite, whichever points to the right, the back or the top.
pub fn ascending(direction: Point) -> Point {
    if room_side(direction).is_high() { direction } else { reversed(direction) }
}

/// One end of what is measured from.
pub struct Datum {
    pub at: f64,
    /// What is there, if the end itself is buried in it.
    pub name: Option<String>,
}

/// Where something that reaches so far along `axis` lies between two ends. If it is one of a row,
/// it is measured from the first end, as the others are.
pub fn between(axis: Point, [low, high]: [f64; 2], ends: [Datum; 2], is_in_row: bool) -> Sentence {
    let gaps = [low - ends[0].at, ends[1].at - high];
    let sides = [reversed(axis), axis].map(toward);
    let is_flush = gaps.map(|gap| gap.abs() < SLACK);
    let mut clause = Sentence::default();

    let beyond = [ends[0].at - high, low - ends[1].at];
    if let Some(end) = beyond.iter().position(|&gap| gap > -SLACK) {
        match beyond[end] < SLACK {
            true => clause.words(format!("against the {}", sides[end])),
            false => clause.distance(beyond[end]).words(format!(" clear of the {}", sides[end])),
        };
        return clause;
    }

    let is_even = (gaps[0] - gaps[1]).abs() < SLACK;
    let both = format!("{} and {}", sides[0], sides[1]);
    let end = match is_flush {
        _ if is_in_row => 0,
        [true, _] => 0,
        [false, true] => 1,
        _ => usize::from(gaps[1].abs() < gaps[0].abs() - SLACK),
    };
    if let [Some(one), Some(other)] = ends.each_ref().map(|end| &end.name)
        && is_even
        && !is_in_row
    {
        match is_flush[0] {
            true => clause.words(format!("between {one} and {other}")),
            false => clause.distance(gaps[0]).words(format!(" from both {one} and {other}")),
        };
        return clause;
    }

    let is_plain = ends.iter().all(|end| end.name.is_none());
    match (&ends[end].name, is_flush[end] && !is_in_row, is_even && is_plain && !is_in_row) {
        (_, true, true) => clause.flush(&sides),
        (None, true, _) => clause.flush(&sides[end..=end]),
        (Some(name), true, _) => clause.words(format!("tight to {name}")),
        (_, _, true) if gaps[0] > 0.0 => {
            clause.distance(gaps[0]).words(format!(" from both {both}"))
        }
        (_, _, true) => clause.distance(-gaps[0]).words(format!(" past both {both}")),
        (name, ..) => {
            let name = name.clone().unwrap_or_else(|| format!("the {}", sides[end]));
            let how = if gaps[end] > -SLACK { "from" } else { "past" };
            clause.distance(gaps[end].abs()).words(format!(" {how} {name}"))
        }
    };
    clause
}

impl Network<'_> {
    /// The two ends of `hosts` along `axis`, for something that has the reach `own` there. An end that
    /// is let into a piece that `is_there` is taken at that piece.
    pub fn ends(
        &self,
        namer: &Namer,
        hosts: &[usize],
        (axis, own): (Point, [f64; 2]),
        is_there: &[bool],
    ) -> [Datum; 2] {
        let reach = self.solids.reach(hosts, axis);
        [(0, -1.0), (1, 1.0)].map(|(end, outward)| {
            let ties = hosts.iter().flat_map(|&host| self.ties(host));
            let mut ties = ties.filter(|tie| {
                tie.is_let_in() && is_there[tie.other] && !hosts.contains(&tie.other)
            });
            let buried = ties.find_map(|tie| {
                let [host, around] = [tie.own, tie.other].map(|it| self.solids.reach(&[it], axis));
                let is_buried = (host[end] - reach[end]).abs() < SLACK
                    && (around[0] - SLACK..around[1] + SLACK).contains(&reach[end])
                    && around[1] - around[0] < host[1] - host[0]
                    && tie.normal().is_some_and(|normal| dot(normal, axis) * outward > 0.99);
                let inner = around[1 - end];
                is_buried.then(|| match (own[end] - inner) * outward < SLACK {
                    true => Datum { at: inner, name: Some(namer.pieces(&[tie.other])) },
                    false => Datum { at: around[end], name: None },
                })
            });
            buried.unwrap_or(Datum { at: reach[end], name: None })
        })
    }

    /// `right face`, for the side of a piece that looks along `direction`.
    pub fn side_name(&self, piece: usize, direction: Point) -> String {
        let own = |axis: &Point| dot(*axis, direction).abs();
        let axes = self.place(piece).map(|place| place.frame.axes).unwrap_or_default();
        if (0.2..0.99).contains(&own(&axes[0])) && axes.iter().all(|axis| own(axis) < 0.99) {
            let sign = dot(axes[0], direction).signum();
            return format!("slanted {} end", toward(axes[0].map(|along| along * sign)));
        }

        let size = self.pieces[piece].shape.size;
        let noun = match axes.iter().position_max_by(|a, b| own(a).total_cmp(&own(b))) {
            Some(0) => "end",
            Some(1) if size[1] > size[2] => "edge",
            _ => "face",
        };
        format!("{} {noun}", toward(direction))
    }

    /// The side of a door that its hinge cups are nearest to.
    pub fn hinged_side(&self, pieces: &[usize]) -> Option<&'static str> {
        let cups = pieces
            .iter()
            .filter_map(|&it| Some((&self.pieces[it], self.place(it)?)))
            .flat_map(|(piece, place)| {
                let cups = piece
                    .shape
                    .workings()
                    .filter(|working| matches!(working.form, Form::Cup { .. }));
                cups.flat_map(Working::bores).map(|bore| place.frame.point(bore.mouth))
            });
        let cups = Some(cups.collect_vec()).filter(|cups| !cups.is_empty())?;
        let corners = pieces.iter().filter_map(|&it| self.place(it)).flat_map(Standing::corners);
        Some(toward(step(mean(cups), mean(bounds(corners)), -1.0)))
    }

    /// A piece's show face, and the edges that have its thickest band.
    fn finish(&self, piece: usize) -> impl Iterator<Item = (&'static str, Side)> {
        let drawing = self.design.shaping(self.pieces[piece].part, self.choice).drawing;
        let edgings = drawing.edgings();
        let thickest = edgings.iter().flatten().max();
        let noun =
            if edgings.iter().flatten().all_equal() { "banded edge" } else { "thickest band" };
        let banded =
            edgings.iter().positions(|edging| edging.is_some() && edging.as_ref() == thickest);
        let banded = banded.map(|side| (noun, Side::ALL[side])).collect_vec();
        drawing.show.map(|side| ("show face", side)).into_iter().chain(banded)
    }

    /// Which way round a piece goes: `banded edge to the front, dados to the right`.
    pub fn lie(&self, index: usize) -> Option<String> {
        const MOST_SAID: usize = 3;
        let piece = &self.pieces[index];
        let frame = piece.place.as_ref()?.frame;
        let worked = piece.shape.features.iter().filter_map(|feature| {
            let side = match feature {
                Feature::Channel(channel) => channel.into,
                Feature::Hole(hole) if hole.depth < piece.shape.size[hole.into.axis()] => hole.into,
                Feature::Working(working) => match working.form {
                    Form::Pins { inside, .. } => return Some((INNER, inside)),
                    Form::Taper { side, .. }
                    | Form::Arc { side, .. }
                    | Form::Crown { side, .. } => side,
                    Form::Pocket { into, .. } => into,
                    Form::Mortise { into }
                    | Form::Groove { into }
                    | Form::Row { into, .. }
                    | Form::Cup { into }
                        if !working.spans(into.axis(), piece.shape.size) =>
                    {
                        into
                    }
                    _ => return None,
                },
                Feature::Hole(_) => return None,
            };
            (side.axis() != 0).then(|| (feature.noun(), side))
        });

        let marks = self.finish(index).chain(worked).collect_vec();
        let clauses = marks.iter().map(|&(noun, _)| noun).unique().filter_map(|noun| {
            let sides = marks.iter().filter(|mark| mark.0 == noun).map(|mark| mark.1).collect_vec();
            let noun = if sides.len() > 1 && noun != INNER {
                words::plural(noun)
            } else {
                noun.to_owned()
            };
            let telling = sides.iter().unique().filter(|side| !sides.contains(&side.opposite()));
            let ways =
                telling.map(|&side| format!("the {}", toward(frame.outward(side)))).collect_vec();
            (!ways.is_empty()).then(|| (words::all_of(ways), noun))
        });

        let mut ways: IndexMap<String, Vec<String>> = IndexMap::new();
        clauses.take(MOST_SAID).for_each(|(way, noun)| ways.entry(way).or_default().push(noun));
        let mut clauses =
            ways.into_iter().map(|(way, nouns)| format!("{} to {way}", words::all_of(nouns)));
        Some(clauses.join(", ")).filter(|text| !text.is_empty())
    }
}
