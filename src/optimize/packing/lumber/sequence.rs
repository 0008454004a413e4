//! Laying items along a board in an order that the caller has chosen.

use super::ends::{Ends, Meeting, SQUARE};
use crate::base::geometry::Turn;
use crate::base::units::Length;
use crate::optimize::packing::{ItemId, Layout, Offer, Placement, Supply};

/// These items in this order and these turns, pushed toward the origin, if they fit.
pub fn in_order(supply: &Supply, offer: &Offer, sequence: &[(ItemId, Turn)]) -> Option<Layout> {
    let mut ends = None;
    let mut pushed = |gap| pushed(supply, offer, sequence, &mut ends, gap);
    let placements =
        pushed(|meeting| meeting.easy_gap).or_else(|| pushed(|meeting| meeting.gap))?;
    Some(Layout { stock: offer.stock, placements })
}

/// `ends` is made only once an item has a slant.
fn pushed(
    supply: &Supply,
    offer: &Offer,
    sequence: &[(ItemId, Turn)],
    ends: &mut Option<Ends>,
    gap: fn(Meeting) -> Length,
) -> Option<Vec<Placement>> {
    let board = offer.size[0];
    let trim = offer.trim[0];
    let mut placements = Vec::with_capacity(sequence.len());
    let mut reached = trim;
    let mut last_end = None;
    let mut holds = false;
    for &(item, turn) in sequence {
        let shape = &supply.items[item as usize].shape;
        let length = turn.size(shape.size)[0];
        let [start, end] = if shape.slants.is_empty() {
            [SQUARE; 2]
        } else {
            ends.get_or_insert_with(|| Ends::new(offer.size, supply.kerf)).of(&shape.turned(turn))
        };

        let mut at = reached;
        if let Some(before) = last_end.replace(end) {
            at += ends.as_ref().map_or(supply.kerf, |ends| gap(ends.meeting(before, start)));
        }

        let in_the_way = |at: Length| {
            offer.defects.iter().find(|defect| at < defect.x[1] && defect.x[0] < at + length)
        };
        while let Some(defect) = in_the_way(at) {
            at = defect.x[1].max(if placements.is_empty() { trim } else { reached + supply.kerf });
        }

        reached = at + length;
        if reached > board - trim {
            return None;
        }

        holds |= length >= supply.hold || (length == board && [start, end] == [SQUARE; 2]);
        placements.push(Placement { at: [at, Length::ZERO], item, turn });
    }

    placements.sort_unstable();
    (holds || reached + supply.kerf + supply.hold <= board).then_some(placements)
}
