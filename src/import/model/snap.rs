//! Takes the noise out of a drawing, so that parts which touch do so exactly.
//!
//! Every side and every wall is a mark on an axis. Rules tie two marks a distance apart: this part
//! is 18 mm thick, those two touch. They are taken from the surest down, and one that the earlier
//! ones have settled is passed over.

use std::collections::{BTreeMap, BTreeSet};

use itertools::{Itertools, iproduct};

use super::block::{MM, SLACK, others};
use super::part::{self, Part, PartId, Tidied, UPRIGHT};
use super::profile::Profile;
use super::tape::{NOISE, Tape};
use crate::base::geometry::Axis;
use crate::base::sort::Sort;
use crate::base::units::{Length, Unit};
use crate::import::library::KNOWN;

/// Parts this far apart, or this far into each other, were meant to touch.
const WIDEST_GAP: Length = Length(300_000);
pub const DEEPEST_OVERLAP: Length = Length::MM;

/// Marks of two parts that are this near were meant to be in line, and sizes to be equal.
const IN_LINE: Length = Length(160_000);

/// The mark that stands for the origin of every axis.
const ORIGIN: usize = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Sureness {
    Thickness,
    Touch,
    /// Of a part that meets another at a slant, which no rule could keep touching.
    Held,
    RoundSize,
    Fit,
    Flush,
    OddSize,
    /// A size that is changed to be on the tape.
    Rounded,
    Wall,
    Place,
}

/// Mark `to` is so far past mark `from`.
#[derive(Clone, Copy)]
struct Rule {
    sureness: Sureness,
    from: usize,
    to: usize,
    distance: Length,
}

#[derive(Clone, Copy)]
struct Mark {
    number: usize,
    /// Where it is in the part, and along the axes that the part is square to.
    own: Length,
    at: Length,
}

/// For each of a part's own axes, its marks in order.
type Marks = [Vec<Mark>; 3];

/// Marks whose distances from each other are settled.
struct Ties {
    /// For each mark, another of its set and how far past that it is.
    links: Vec<(usize, Length)>,
}

impl Ties {
    fn root(&mut self, mut mark: usize) -> (usize, Length) {
        let mut past = Length::ZERO;
        while self.links[mark].0 != mark {
            let (parent, step) = self.links[mark];
            self.links[mark] = (self.links[parent].0, step + self.links[parent].1);
            past += self.links[mark].1;
            mark = self.links[mark].0;
        }
        (mark, past)
    }

    fn tie(&mut self, rule: &Rule) {
        let [(first, from), (second, to)] = [rule.from, rule.to].map(|mark| self.root(mark));
        let apart = from + rule.distance - to;
        match first.cmp(&second) {
            std::cmp::Ordering::Less => self.links[second] = (first, apart),
            std::cmp::Ordering::Greater => self.links[first] = (second, -apart),
            std::cmp::Ordering::Equal => {}
        }
    }
}

/// What a size that is drawn stands for.
#[derive(Clone, Copy)]
struct Meant {
    /// The commonest of the sizes that differ from it by noise.
    usual: Length,
    rounded: Length,
}

type Sizes = BTreeMap<Length, Meant>;

fn meant(
    sizes: impl Iterator<Item = Length>,
    round: impl Fn(Length) -> Length,
    tape: Tape,
) -> Sizes {
    let sizes = sizes.sorted_unstable().collect_vec();
    let mut meant = BTreeMap::new();
    let mut rest = &sizes[..];
    while let Some(&least) = rest.first() {
        let (alike, later) =
            rest.split_at(rest.partition_point(|&size| size - least <= IN_LINE.min(least / 100)));
        let tidy = alike.iter().map(|&size| tape.tidy(size)).dedup_with_count();
        let usual =
            tidy.max_by_key(|&(count, size)| (tape.is_round(size), count)).map_or(least, |it| it.1);
        let all = Meant { usual, rounded: round(usual) };
        meant.extend(alike.iter().map(|&size| (size, all)));
        rest = later;
    }
    meant
}

/// The library's thickness, if this is one but for noise.
fn thickness(drawn: Length, tape: Tape) -> Length {
    let stocked = KNOWN.iter().map(|known| (known.unit != tape.0, known.material.thickness));
    let near = stocked.filter(|(_, stocked)| (*stocked - drawn).abs() <= NOISE.min(drawn / 90));
    let best = near.min_by_key(|&(is_foreign, stocked)| {
        (stocked != drawn, is_foreign, (stocked - drawn).abs())
    });
    let meant = tape.size(drawn);
    let is_chosen = (meant - drawn).abs() < Length::MM / 100
        && (tape.is_round(meant)
            || Tape(Unit::Inch).is_round(meant)
            || meant.0 % Length::MM.0 == 0);
    best.filter(|_| !is_chosen).map_or(meant, |(_, stocked)| stocked)
}

pub fn snap(parts: &mut [Part], tape: Tape, tidied: &mut Tidied) {
    let mut count = ORIGIN + 1;
    let marks = parts.iter().map(|part| marks(part, &mut count)).collect_vec();
    let thicknesses =
        meant(parts.iter().map(|it| it.board.size[2]), |size| thickness(size, tape), tape);
    let mut sizes = meant(parts.iter().flat_map(|it| it.board.size), |size| tape.size(size), tape);
    // A square stick stays square.
    sizes.extend(&thicknesses);

    let neighbours = part::neighbours(parts, WIDEST_GAP.to_nm());
    let pairs = neighbours
        .iter()
        .enumerate()
        .flat_map(|(id, near)| near.iter().map(move |&other| [id, other]));
    let pairs = pairs.filter(|&[a, b]| a < b && parts[a].pose.tilt == parts[b].pose.tilt);
    let between = pairs.flat_map(|pair| between(pair, parts, &marks)).collect_vec();
    let is_held = |id: PartId| {
        let meets_at_a_slant = |&other: &PartId| {
            parts[other].pose.tilt != UPRIGHT
                || [id, other]
                    .iter()
                    .any(|&it| matches!(parts[it].board.profile, Profile::Outline(_)))
        };
        parts[id].pose.tilt != UPRIGHT || neighbours[id].iter().any(meets_at_a_slant)
    };

    let solve = |sizes: &Sizes| {
        let own = (0..parts.len())
            .flat_map(|id| within(&parts[id], &marks[id], is_held(id), sizes, tape));
        let mut rules = own.chain(between.iter().copied()).collect_vec();
        rules.stable_sort_by_key(|rule| rule.sureness);
        let mut ties = Ties { links: (0..count).map(|mark| (mark, Length::ZERO)).collect() };
        rules.iter().for_each(|rule| ties.tie(rule));
        (0..count).map(|mark| ties.root(mark).1).collect_vec()
    };

    // A size that one part cannot be rounded to is not rounded for its equals either.
    let places = solve(&sizes);
    let made = marks.iter().flat_map(|own| &own[..2]).map(|own| {
        let (first, last) = (own[0], own[own.len() - 1]);
        (sizes[&last.own].usual, (places[last.number] - places[first.number]).abs())
    });
    let unrounded: BTreeSet<Length> =
        made.filter(|(usual, made)| usual == made).map(|it| it.0).collect();
    for (drawn, meant) in &mut sizes {
        if unrounded.contains(&meant.usual) && !thicknesses.contains_key(drawn) {
            meant.rounded = meant.usual;
        }
    }

    let places = solve(&sizes);
    for (id, (part, marks)) in parts.iter_mut().zip(&marks).enumerate() {
        marks
            .iter()
            .flatten()
            .for_each(|mark| tidied.note(id, (places[mark.number] - mark.at).abs().to_nm()));
        apply(part, marks, &places, tape);
    }
}

fn marks(part: &Part, count: &mut usize) -> Marks {
    let (low, turn) = (part.block().low, part.pose.turn);
    [0, 1, 2].map(|axis| {
        let mark = |own: Length| {
            *count += 1;
            Mark {
                number: *count - 1,
                own,
                at: low[turn.axis(axis)] + turn.coordinate(axis, own, part.board.size),
            }
        };
        let is_on_it = |own: &Length| (Length::ZERO..=part.board.size[axis]).contains(own);
        part.board.marks(axis).into_iter().filter(is_on_it).map(mark).collect()
    })
}

/// The rules for one part's sizes, walls and place.
fn within(part: &Part, marks: &Marks, is_held: bool, sizes: &Sizes, tape: Tape) -> Vec<Rule> {
    let mut rules = Vec::new();
    for (axis, marks) in marks.iter().enumerate() {
        let first = marks[0];
        let mut past_first = |sureness, mark: &Mark, distance: Length| {
            let distance = if part.pose.turn.reverses(axis) { -distance } else { distance };
            rules.push(Rule { sureness, from: first.number, to: mark.number, distance });
        };

        let drawn = part.board.size[axis];
        let Meant { usual, rounded } = sizes[&drawn];
        let (sureness, size) = match axis {
            // The blank of a curved part has no size that was meant.
            _ if !part.is_whole() && tape.allowing(rounded) != rounded => {
                (Sureness::Thickness, tape.allowing(rounded))
            }
            2 => (Sureness::Thickness, rounded),
            _ if is_held => {
                let near = [rounded, usual].into_iter().find(|&it| (it - drawn).abs() < SLACK);
                (Sureness::Held, near.unwrap_or(tape.tidy(drawn)))
            }
            _ if (rounded - drawn).abs() >= SLACK => (Sureness::Rounded, rounded),
            _ if tape.is_round(rounded) => (Sureness::RoundSize, rounded),
            _ => (Sureness::OddSize, rounded),
        };
        past_first(sureness, &marks[marks.len() - 1], size);
        marks.iter().for_each(|mark| past_first(Sureness::Wall, mark, tape.place(mark.own)));

        let (sureness, distance) = match is_held {
            true if part.pose.tilt != UPRIGHT => (Sureness::Held, first.at),
            true => (Sureness::Held, tape.tidy(first.at)),
            false => (Sureness::Place, tape.place(first.at)),
        };
        rules.push(Rule { sureness, from: ORIGIN, to: first.number, distance });
    }
    rules
}

/// The rules for two parts that are near, and square to each other.
fn between(pair: [PartId; 2], parts: &[Part], marks: &[Marks]) -> Vec<Rule> {
    let [one, other] = pair.map(|id| parts[id].block());
    let mut rules = Vec::new();
    if (0..3).any(|axis| one.overlap(axis, &other) < -WIDEST_GAP) {
        return rules;
    }

    for axis in 0..3 {
        let [ours, theirs] = pair.map(|id| &marks[id][parts[id].pose.turn.inverse().axis(axis)]);
        let is_facing =
            others(axis).iter().all(|&across: &Axis| one.overlap(across, &other) > DEEPEST_OVERLAP);
        let is_side = |mark: &Mark, all: &[Mark]| {
            [0, all.len() - 1].iter().any(|&end| all[end].number == mark.number)
        };
        let only_touch = one.overlap(axis, &other) <= DEEPEST_OVERLAP;

        for (a, b) in
            iproduct!(ours, theirs).filter(|(a, b)| (a.at - b.at).abs() <= DEEPEST_OVERLAP)
        {
            let sureness = match is_side(a, ours) && is_side(b, theirs) {
                true if only_touch && is_facing => Sureness::Touch,
                _ if (a.at - b.at).abs() > IN_LINE => continue,
                true => Sureness::Flush,
                false => Sureness::Fit,
            };
            rules.push(Rule { sureness, from: a.number, to: b.number, distance: Length::ZERO });
        }
    }
    rules
}

fn apply(part: &mut Part, marks: &Marks, places: &[Length], tape: Tape) {
    let board = part.board.remapped(&|axis, own| {
        let all = &marks[axis];
        let known = all.iter().find(|mark| (mark.own - own).abs().to_nm() < 0.001 * MM);
        let odd = || {
            if matches!(part.board.profile, Profile::Outline(_)) {
                tape.tidy(own)
            } else {
                tape.size(own)
            }
        };
        known.map_or_else(odd, |mark| (places[mark.number] - places[all[0].number]).abs())
    });
    part.board = board.with_bits(|diameter| tape.size(diameter));

    let lowest = marks
        .each_ref()
        .map(|own| own.iter().map(|mark| places[mark.number]).min().unwrap_or_default());
    part.put(part.pose.turn.size(lowest), tape);
}
