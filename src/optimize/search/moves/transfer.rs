//! Carries an arrangement over to a neighbouring design: each part that changes gives its place to
//! the most like of the new ones, so that what was good about the layouts is kept.

use std::cmp::Reverse;

use itertools::Itertools;
use rand::RngExt;
use rand::seq::SliceRandom;

use super::laying::Laying;
use super::rows::{self, Row};
use super::steering::Steering;
use super::trees;
use crate::base::geometry::Turn;
use crate::base::units::Length;
use crate::design::MaterialId;
use crate::optimize::bag;
use crate::optimize::bop::Term;
use crate::optimize::packing::blocks::Block;
use crate::optimize::packing::{Bag, ItemId, PackerKind, Placement};
use crate::optimize::schedule::Pattern;
use crate::optimize::search::Random;
use crate::optimize::search::worker::{Worker, packing};
use crate::optimize::space::Space;

/// The most pieces of one material that may change.
const MOST_CHANGED: u64 = 64;
/// The work of comparing two bags: for the call, and so many kinds of item to a step.
const CALL_WORK: u64 = 2;
const KINDS_A_STEP: u64 = 2;
/// A multiple of every number of ways that an item can lie.
const TURNS: usize = 24;

/// An arrangement of `bag` that is as like `term` as can be.
pub fn to_bag(
    worker: &mut Worker,
    steering: &mut Steering,
    term: &Term,
    bag: &Bag,
) -> Option<Term> {
    let catalogue = &worker.space().catalogue;
    let old = term.bag();
    worker.spend(CALL_WORK + old.len() as u64 / KINDS_A_STEP);

    let gone = bag::difference(&old, bag);
    let come = bag::difference(bag, &old);
    let material_of = |&(item, _): &(ItemId, u32)| catalogue.kind(item).material;

    let mut term = term.clone();
    for material in gone.iter().chain(&come).map(material_of).unique() {
        let [gone, come]: [Bag; 2] = [&gone, &come]
            .map(|bag| bag.iter().copied().filter(|one| material_of(one) == material).collect());
        if bag::pieces(&gone).max(bag::pieces(&come)) > MOST_CHANGED {
            return None;
        }
        term = in_material(worker, steering, &term, material, &gone, &come)?;
    }
    Some(term)
}

fn in_material(
    worker: &mut Worker,
    steering: &mut Steering,
    term: &Term,
    material: MaterialId,
    gone: &Bag,
    come: &Bag,
) -> Option<Term> {
    let space = worker.space();
    let needs_room = bag::pieces(come) > bag::pieces(gone);
    let (holders, rest) = take_holders(worker.random(), term, material, gone, needs_room);
    let exchange = Exchange::new(space, gone, come, worker.random().random_range(0..TURNS));

    let kerf = holders.thinnest_kerf().unwrap_or(space.stock.kerfs(material)[0]);
    let laying =
        Laying { material, kerf, price: holders.price(), copies: 1, rest: &rest, is_known: false };

    let held = holders.bag();
    let items = packing::items(&held).chain(packing::items(come));
    let new = if space.stock.packers(&space.catalogue, material, items)[0] == PackerKind::Lumber {
        let rows = exchange.in_rows(&holders, worker.random());
        rows::lay(worker, rows, laying)
    } else {
        let trees = exchange.in_trees(&holders, kerf, worker.random())?;
        trees::lay(worker, steering, trees, laying)
    };
    Some(new?.and(&rest))
}

/// The stock that holds the items of `gone`, with one more piece if `needs_room`, and the rest.
fn take_holders(
    random: &mut Random,
    term: &Term,
    material: MaterialId,
    gone: &Bag,
    mut needs_room: bool,
) -> (Term, Term) {
    let mut atoms = term.atoms().to_vec();
    atoms.shuffle(random);

    let mut wanted = gone.clone();
    let mut holders = Vec::new();
    for atom in atoms.iter_mut().filter(|atom| atom.pattern.material == material) {
        while atom.copies > 0 {
            let left = bag::difference(&wanted, &atom.pattern.bag);
            if left == wanted && !std::mem::take(&mut needs_room) {
                break;
            }
            wanted = left;
            atom.copies -= 1;
            holders.push(atom.with_copies(1));
        }
    }

    (holders.into_iter().collect(), atoms.into_iter().collect())
}

/// Which new item takes the place of which old one.
struct Exchange<'a> {
    space: &'a Space<'a>,
    going: Vec<Succession>,
    /// The new items that take no one's place.
    homeless: Vec<ItemId>,
    /// Picks among the ways that a new item can lie.
    luck: usize,
}

struct Succession {
    item: ItemId,
    heir: Option<ItemId>,
}

impl<'a> Exchange<'a> {
    /// The largest items that go have the first pick of those that come.
    fn new(space: &'a Space<'a>, gone: &Bag, come: &Bag, luck: usize) -> Self {
        let size = |item: ItemId| space.catalogue.item(item).shape.size;
        let each = |bag: &Bag| {
            bag.iter().flat_map(|&(item, count)| (0..count).map(move |_| item)).collect_vec()
        };

        let mut homeless = each(come);
        let succession = |item| {
            let unlikeness = |&other: &ItemId| {
                (0..2).map(|axis| (size(item)[axis] - size(other)[axis]).abs().0).sum::<i64>()
            };
            let heir = homeless.iter().copied().position_min_by_key(unlikeness);
            Succession { item, heir: heir.map(|index| homeless.swap_remove(index)) }
        };
        let largest_first = each(gone).into_iter().sorted_by_key(|&item| Reverse(size(item)));
        let going = largest_first.map(succession).collect();

        Self { space, going, homeless, luck }
    }

    fn in_rows(mut self, boards: &Term, random: &mut Random) -> Vec<Row> {
        let space = self.space;
        let exchanged = |board: &Pattern| {
            rows::read(space, board.layout.placements.iter().filter_map(|&old| self.replace(old)))
        };
        let mut rows =
            boards.each_piece().map(exchanged).filter(|row| !row.is_empty()).collect_vec();

        for &item in &self.homeless {
            let row = rows::read(space, [self.place(item, Turn::NONE)]);
            let host = random.random_range(0..=rows.len());
            match rows.get_mut(host) {
                Some(host) => host.extend(row),
                None => rows.push(row),
            }
        }
        rows
    }

    fn in_trees(mut self, sheets: &Term, kerf: Length, random: &mut Random) -> Option<Vec<Block>> {
        let tiler = trees::tiler(self.space, kerf);
        let first_axis = self.luck % 2;
        let exchanged = |sheet: &Pattern| {
            let tree = tiler.read(sheet.layout.placements.clone(), first_axis);
            tiler.exchanged(&tree, &mut |old| self.replace(old))
        };
        let mut trees = sheets.each_piece().filter_map(exchanged).collect_vec();

        for &item in &self.homeless {
            trees = tiler.put(trees, tiler.rigid(vec![self.place(item, Turn::NONE)]), random)?;
        }
        Some(trees)
    }

    /// What lies where `old` did: itself, its heir, or nothing.
    fn replace(&mut self, old: Placement) -> Option<Placement> {
        let Some(index) = self.going.iter().position(|going| going.item == old.item) else {
            return Some(old);
        };
        let heir = self.going.swap_remove(index).heir?;
        Some(self.place(heir, old.turn))
    }

    /// The item, lying along the same axis as `like` if it may.
    fn place(&self, item: ItemId, like: Turn) -> Placement {
        let turns = &self.space.catalogue.item(item).turns;
        let alike = turns.iter().filter(|turn| turn.axis(0) == like.axis(0)).collect_vec();
        let turn = alike.get(self.luck % alike.len().max(1)).map_or(turns[0], |turn| **turn);
        Placement { at: [Length::ZERO; 2], item, turn }
    }
}
