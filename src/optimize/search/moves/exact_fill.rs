//! A board whose parts use it up exactly needs one cut fewer. Chance seldom finds one.

use itertools::Itertools;
use rand::seq::SliceRandom;

use super::rows::{self, Row};
use crate::base::geometry::Turn;
use crate::base::units::Length;
use crate::design::MaterialId;
use crate::optimize::bag;
use crate::optimize::bop::Term;
use crate::optimize::packing::{Bag, ItemId};
use crate::optimize::search::worker::Worker;
use crate::optimize::search::worker::packing::{self, PackingRequest};
use crate::optimize::space::Easing;

/// The most rows that are tried for one material.
const MOST_TRIED: u64 = 400;
const TRIES_A_STEP: u64 = 50;
const MOST_KINDS: usize = 16;

/// Equal items with square ends.
#[derive(Clone, Copy)]
struct Pile {
    item: ItemId,
    count: u32,
    /// What each takes of a board, with its kerf.
    length: Length,
}

/// `term` with one material packed again around such a board, for each material that has one.
pub fn with_full_boards(worker: &mut Worker, term: &Term) -> Vec<Term> {
    term.materials().filter_map(|material| around_a_full_board(worker, term, material)).collect()
}

fn around_a_full_board(worker: &mut Worker, term: &Term, material: MaterialId) -> Option<Term> {
    let kerf = worker.space().stock.kerfs(material)[0];
    let (own, rest) = term.split(material);
    let bag = own.bag();
    let full = full_board(worker, material, kerf, &bag, &rest)?;

    let left = bag::difference(&bag, &full.bag());
    let rest = full.and(&rest);
    if left.is_empty() {
        return Some(rest);
    }

    let others = PackingRequest::quick(material, &left, kerf, &rest).cheapest(worker, None).ok()?;
    Some(others.and(&rest))
}

fn full_board(
    worker: &mut Worker,
    material: MaterialId,
    kerf: Length,
    bag: &Bag,
    rest: &Term,
) -> Option<Term> {
    let space = worker.space();
    let pile = |&(item, count): &(ItemId, u32)| {
        let shape = &space.catalogue.item(item).shape;
        let is_square = space.catalogue.kind(item).fills_section && shape.slants.is_empty();
        is_square.then_some(Pile { item, count, length: shape.size[0] + kerf })
    };
    let mut piles = bag.iter().filter_map(pile).collect_vec();
    piles.shuffle(worker.random());
    piles.truncate(MOST_KINDS);

    let items = piles.iter().map(|pile| pile.item);
    let mut offers = packing::offers_left(space, material, items, rest, Easing::Allowances);
    offers.retain(|offer| offer.trim[0] == Length::ZERO && !piles.is_empty());
    offers.shuffle(worker.random());

    let mut items = Vec::new();
    let mut tried = 0;
    let offer = offers.iter().find(|it| fill(&piles, it.size[0] + kerf, &mut items, &mut tried));
    worker.spend(tried / TRIES_A_STEP);

    let row: Row = items.into_iter().map(|item| (item, Turn::NONE)).collect();
    let layout = rows::on_board(space, material, kerf, &row, offer?)?;
    worker.patterns().sawable(layout, kerf).map(Term::single)
}

/// Adds items to `row` until they take just `room`.
fn fill(piles: &[Pile], room: Length, row: &mut Vec<ItemId>, tried: &mut u64) -> bool {
    let Some((&Pile { item, count, length }, others)) = piles.split_first() else {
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
