//! A board whose parts use it up exactly needs one cut fewer. Chance seldom finds one.

use rand::seq::SliceRandom;

use super::worker::{Job, Worker};
use crate::base::geometry::Turn;
use crate::base::units::Length;
use crate::design::MaterialId;
use crate::optimize::bag;
use crate::optimize::bop::Term;
use crate::optimize::packing::{Bag, ItemId, PackerKind, lumber};
use crate::optimize::space::Easing;

/// The most rows that are tried for one material.
const MOST_TRIED: u64 = 400;
const MOST_KINDS: usize = 16;

/// An item, how many there are, and the length that each takes with its kerf.
type Pile = (ItemId, u32, Length);

/// Adds items to `row` until they take just `room`.
fn fill(items: &[Pile], room: Length, row: &mut Vec<ItemId>, tried: &mut u64) -> bool {
    let Some((&(item, count, length), others)) = items.split_first() else {
        return room == Length::ZERO;
    };

    let start = row.len();
    for taken in (0..=i64::from(count).min(room.0 / length.0)).rev() {
        *tried += 1;
        row.resize(start, item);
        row.resize(start + taken as usize, item);
        if *tried > MOST_TRIED || fill(others, room - length * taken, row, tried) {
            return *tried <= MOST_TRIED;
        }
    }
    false
}

impl Worker<'_> {
    /// `term` with one material packed again around such a board, for each material that has one.
    pub(super) fn with_full_boards(&mut self, term: &Term) -> Vec<Term> {
        let again = |material| {
            let (own, rest) = term.split(material);
            self.around_a_full_board(material, &own.bag(), &rest)
        };
        term.materials().filter_map(again).collect()
    }

    fn around_a_full_board(
        &mut self,
        material: MaterialId,
        bag: &Bag,
        rest: &Term,
    ) -> Option<Term> {
        let space = self.context.space;
        let kerf = space.stock.kerfs(material)[0];
        let square = bag.iter().filter_map(|&(item, count)| {
            let shape = &space.catalogue.item(item).shape;
            let is_square = space.catalogue.kind(item).fills_section && shape.slants.is_empty();
            is_square.then_some((item, count, shape.size[0] + kerf))
        });

        let mut items: Vec<Pile> = square.collect();
        items.shuffle(&mut self.random);
        items.truncate(MOST_KINDS);
        let mut offers =
            self.offers_left(material, items.iter().map(|pile| pile.0), rest, Easing::Allowances);
        offers.retain(|offer| offer.trim[0] == Length::ZERO && !items.is_empty());
        offers.shuffle(&mut self.random);
        let mut row = Vec::new();
        let mut tried = 0;
        let offer = offers.iter().find(|it| fill(&items, it.size[0] + kerf, &mut row, &mut tried));
        self.outcome.work += tried / 50;

        let placed: Vec<_> = row.iter().map(|&item| (item, Turn::NONE)).collect();
        let how = (material, PackerKind::Lumber, kerf);
        let layout = space.stock.supply(&space.catalogue, how, &[], |supply| {
            lumber::in_order(supply, offer?, &placed)
        })?;
        let full: Term = [(self.pattern(layout, kerf)?, 1)].into_iter().collect();
        let bag = bag::difference(bag, &full.bag());
        let rest = full.and(rest);
        if bag.is_empty() {
            return Some(rest);
        }

        let work = self.context.parameters.glance(bag.len());
        let packed = self.tight(Job { material, bag: &bag, kerf, rest: &rest, work }, None);
        packed.first().map(|others| others.and(&rest))
    }
}
