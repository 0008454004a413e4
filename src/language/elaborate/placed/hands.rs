//! Makes a left and a right of two parts that a narrower one is fixed between.
//!
//! Two sides that face each other have their near edges on opposite sides of the piece. A narrow
//! shelf is flush with the near edge of one, so the other's holes are measured from its far edge.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use super::fixing::HolePair;
use crate::base::diagnostic::Diagnostic;
use crate::base::geometry::{Axis, Side};
use crate::base::units::Length;
use crate::design::{Change, PartId, QuestionId, codes};
use crate::language::elaborate::draft::Draft;
use crate::language::elaborate::fault::{Outcome, fail};

/// An axis of a part, at one end of which it is flush with the parts that it is fixed to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Datum {
    part: PartId,
    axis: Axis,
    /// Nothing says which way up the stem of a tee is, so the holes in its sides are another matter.
    is_stem: bool,
}

/// A fixing between parts of unequal size, which can be flush on one side only.
struct Link<'a> {
    pair: &'a HolePair,
    connector: Option<QuestionId>,
    through: Datum,
    butting: Datum,
    /// Whether the two axes point opposite ways in the piece.
    is_opposed: bool,
    /// How far the holes are from the side that they are measured from, and from its opposite.
    distances: [Length; 2],
}

impl Draft {
    pub fn settle_hands(&mut self, pairs: &[HolePair]) -> Outcome<()> {
        let mut links = pairs.iter().filter_map(|pair| self.link(pair)).collect_vec();
        orient_stems(&mut links);

        let is_reversed = reversals(&links);
        for link in &links {
            let [through, butting] = [link.through, link.butting].map(|it| is_reversed.get(&it));
            let (Some(&through), Some(&butting)) = (through, butting) else { continue };
            if through != (butting ^ link.is_opposed) {
                self.check_one_hand(link, &links)?;
            }
            if through {
                self.measure_from_other_side(link.pair);
            }
        }
        Ok(())
    }

    fn link<'p>(&self, pair: &'p HolePair) -> Option<Link<'p>> {
        let edit = &self.recipes[pair.through].edits[pair.edits.start];
        let Change::Hole { into, at: [(origin, _), (flush, _)], .. } = edit.change.entries()[0]
        else {
            return None;
        };

        // The inside of a corner is its face in a box, and its far edge in a frame.
        let inside =
            if into.axis() == 2 { Side::Face } else { Side::new(1 - pair.end.axis(), true) };
        let in_through = into.cross(origin.opposite());
        let in_butting = pair.end.opposite().cross(inside);

        let size = |part: PartId, axis: Axis| {
            self.recipes[part].drawing.map(|drawing| drawing.size[axis]).simplified()
        };
        if size(pair.through, flush.axis()) == size(pair.butting, in_butting.axis()) {
            return None;
        }

        let holes = &self.recipes[pair.through].edits[pair.edits.clone()];
        let distances = holes.iter().filter_map(|hole| match hole.change.entries()[0] {
            Change::Hole { at: [(_, distance), _], .. } => Some(distance),
            _ => None,
        });
        let middle = distances.fold(Length::ZERO, |sum, distance| sum + distance) / 2;
        Some(Link {
            pair,
            connector: edit.when.map(|(connector, _)| connector),
            through: Datum { part: pair.through, axis: flush.axis(), is_stem: false },
            butting: Datum { part: pair.butting, axis: in_butting.axis(), is_stem: true },
            is_opposed: in_through.is_high()
                ^ in_butting.is_high()
                ^ self.hands.is_mirrored(pair.through)
                ^ self.hands.is_mirrored(pair.butting),
            distances: [middle, size(pair.through, origin.axis()).entries()[0] - middle],
        })
    }

    /// Fails if the pieces of one part would have to be a left and a right. They need not, if one
    /// turned end for end has its holes in the same places.
    fn check_one_hand(&self, link: &Link, links: &[Link]) -> Outcome<()> {
        let HolePair { through, butting, end, .. } = *link.pair;
        let own = || links.iter().filter(|other| other.through == link.through);
        let is_both_sides = own().any(|it| it.pair.butting == butting && it.pair.end != end);
        let distances: BTreeSet<_> = own().map(|other| other.distances[0]).collect();
        if !is_both_sides || own().all(|other| distances.contains(&other.distances[1])) {
            return Ok(());
        }

        let [side, shelf] = [through, butting].map(|part| &self.parts[part]);
        let message = format!("`{}` needs a left and a right, to meet `{}`", side.name, shelf.name);
        fail(
            Diagnostic::error(&codes::HOLES_MISS, message)
                .label(side.span, "all its pieces are drilled alike")
                .label(
                    self.recipes[through].edits[link.pair.edits.start].span,
                    "these holes are off centre",
                )
                .help("give each side its own name, as in `part left, right: …`"),
        )
    }

    fn measure_from_other_side(&mut self, pair: &HolePair) {
        let edits = &mut self.recipes[pair.through].edits[pair.edits.clone()];
        for change in edits.iter_mut().flat_map(|edit| edit.change.entries_mut()) {
            if let Change::Hole { at: [_, (flush, _)], .. } = change {
                *flush = flush.opposite();
            }
        }
    }
}

/// Settles which way up each butting part is. A corner says so. The parts at the two ends of a stem
/// are taken to be measured from the same end of the piece, unless their figures show otherwise.
fn orient_stems(links: &mut [Link]) {
    let roles = |link: &Link| (link.connector, link.pair.through, link.pair.butting);
    let all: BTreeSet<_> = links.iter().map(roles).collect();
    let is_corner = |link: &Link| {
        link.connector.is_some()
            && all.contains(&(link.connector, link.pair.butting, link.pair.through))
    };

    let by_butting = (0..links.len()).into_group_map_by(|&link| links[link].butting);
    for own in by_butting.into_values() {
        let corner = own.iter().copied().find(|&link| is_corner(&links[link]));
        let [near, far] = links[corner.unwrap_or(own[0])].distances;
        for link in own {
            let link = &mut links[link];
            let [own_near, own_far] = link.distances;
            let is_from_other_end = own_near != near && (own_near == far || own_far == near);
            link.is_opposed ^= is_from_other_end && !is_corner(link);
            link.butting.is_stem = corner.is_none();
        }
    }
}

/// Whether each datum is at the high end of its axis. The first of a group is not. A group with no
/// part that is fixed at both ends goes together either way, and is left out.
fn reversals(links: &[Link]) -> BTreeMap<Datum, bool> {
    let mut neighbours = BTreeMap::<Datum, Vec<(Datum, bool)>>::new();
    for link in links {
        neighbours.entry(link.through).or_default().push((link.butting, link.is_opposed));
        neighbours.entry(link.butting).or_default().push((link.through, link.is_opposed));
    }
    let ends: BTreeSet<_> = links.iter().map(|link| (link.butting, link.pair.end)).collect();
    let bridges = links.iter().filter(|it| ends.contains(&(it.butting, it.pair.end.opposite())));

    let mut is_reversed = BTreeMap::new();
    for first in bridges {
        let mut waiting = vec![(first.through, false)];
        while let Some((datum, reversed)) = waiting.pop() {
            if is_reversed.contains_key(&datum) {
                continue;
            }
            is_reversed.insert(datum, reversed);
            let next = neighbours[&datum].iter();
            waiting.extend(next.map(|&(other, is_opposed)| (other, reversed ^ is_opposed)));
        }
    }
    is_reversed
}
