//! Boards as rows of items, and random changes to them.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::laying::{self, Laying};
use crate::base::geometry::Turn;
use crate::base::units::{Length, Money};
use crate::design::MaterialId;
use crate::optimize::bop::Term;
use crate::optimize::packing::{Item, ItemId, Layout, Offer, PackerKind, Placement, lumber};
use crate::optimize::search::Random;
use crate::optimize::search::worker::Worker;
use crate::optimize::space::Space;

const TRIES_TO_FIT: u32 = 10;
/// The chance that a move is kept though its stock costs more.
const TAKE_DEARER_STOCK: f64 = 0.15;
/// The chances that a change is followed by another, and by sorting the rows.
const CHANGE_AGAIN: f64 = 0.3;
const SORT: f64 = 0.5;

/// The items of one board, from its start.
pub type Row = Vec<(ItemId, Turn)>;

pub fn read(space: &Space, placements: impl IntoIterator<Item = Placement>) -> Row {
    let in_row = |Placement { item, turn, .. }| {
        (item, if space.catalogue.kind(item).fills_section { turn } else { Turn::NONE })
    };
    placements.into_iter().map(in_row).collect()
}

/// The row on a board of `offer`, if it fits.
pub fn on_board(
    space: &Space,
    material: MaterialId,
    kerf: Length,
    row: &Row,
    offer: &Offer,
) -> Option<Layout> {
    let how = (material, PackerKind::Lumber, kerf);
    space.stock.supply(&space.catalogue, how, &[], |supply| lumber::in_order(supply, offer, row))
}

/// Tries changes to `rows` until they fit on boards that as a rule cost no more than before.
pub fn lay(worker: &mut Worker, rows: Vec<Row>, laying: Laying) -> Option<Term> {
    let space = worker.space();
    let lay = |row: &Row, offer: &Offer| on_board(space, laying.material, laying.kerf, row, offer);
    let offers = laying.offers(worker, rows.iter().flatten().map(|&(item, _)| item));
    let is_lavish = worker.random().random_bool(TAKE_DEARER_STOCK);
    let work_a_try = rows.iter().map(|row| 1 + row.len() as u64).sum();

    // The first try is of the rows as they are.
    let mut cheapest: Option<(Money, Vec<Layout>)> = None;
    for attempt in u32::from(laying.is_known)..TRIES_TO_FIT {
        worker.spend(work_a_try);
        let mut new = rows.clone();
        if attempt > 0 {
            change_some(&mut new, space.catalogue.full_width_items(), worker.random());
            if new == rows {
                continue;
            }
        }

        let Some(layouts) = laying::on_stock(&new, offers.clone(), lay) else { continue };
        let price = layouts.iter().map(|layout| space.design.stock[layout.stock].price).sum();
        if cheapest.as_ref().is_none_or(|&(least, _)| price < least) {
            cheapest = Some((price, layouts));
        }
        if price <= laying.price || is_lavish {
            break;
        }
    }

    cheapest.map(|(_, layouts)| worker.patterns().term(layouts, laying.kerf))
}

/// One random change or more. No row is empty before or after.
fn change_some(rows: &mut Vec<Row>, items: &[Item], random: &mut Random) {
    let mut is_changing = !rows.is_empty();
    while is_changing {
        change(rows, items, random);
        rows.retain(|row| !row.is_empty());
        if random.random_bool(SORT) {
            sort_square_rows(rows, items);
        }
        is_changing = random.random_bool(CHANGE_AGAIN);
    }
}

fn change(rows: &mut Vec<Row>, items: &[Item], random: &mut Random) {
    let from = random.random_range(0..rows.len());
    let to = random.random_range(0..rows.len());
    let to = if to == from && random.random() { (to + 1) % rows.len() } else { to };
    let at = random.random_range(0..rows[from].len());
    let other = random.random_range(0..rows[to].len());

    match random.random_range(0..10) {
        // Move an item.
        0..3 => {
            let moved = rows[from].remove(at);
            let place = random.random_range(0..=rows[to].len());
            rows[to].insert(place, moved);
        }
        // Swap two.
        3..6 => (rows[from][at], rows[to][other]) = (rows[to][other], rows[from][at]),
        // Split a row.
        6 => {
            let tail = rows[from].split_off(at);
            if random.random() { rows.push(tail) } else { rows[to].extend(tail) }
        }
        // Join two.
        7 => {
            let whole = std::mem::take(&mut rows[from]);
            rows[to].extend(whole);
        }
        // Turn an item.
        _ => {
            let (item, turn) = &mut rows[from][at];
            *turn = *items[*item as usize].turns.choose(random).unwrap_or(turn);
        }
    }
}

/// Boards that all run from short to long can be cut one stop at a time.
fn sort_square_rows(rows: &mut [Row], items: &[Item]) {
    let shape = |item: ItemId| &items[item as usize].shape;
    for row in rows {
        if row.iter().all(|&(item, _)| shape(item).slants.is_empty()) {
            row.sort_by_key(|&(item, _)| (shape(item).size[0], item));
        }
    }
}
