//! Carries an arrangement over to a neighbouring design: each part that changes gives its place to
//! the most like of the new ones, so that what was good about the layouts is kept.

use itertools::Itertools;
use rand::RngExt;
use rand::seq::SliceRandom;

use super::moves::{Laying, Row};
use super::worker::Worker;
use crate::base::geometry::Turn;
use crate::base::units::Length;
use crate::design::MaterialId;
use crate::optimize::bag;
use crate::optimize::bop::Term;
use crate::optimize::packing::blocks::{Block, Tiler};
use crate::optimize::packing::{Bag, ItemId, PackerKind, Placement};

/// The most pieces of one material that may change.
const MOST_CHANGED: u64 = 64;

/// Items that go, each with the one that takes its place, and the new items that have no place.
struct Exchange {
    going: Vec<(ItemId, Option<ItemId>)>,
    homeless: Vec<ItemId>,
}

impl Worker<'_> {
    /// An arrangement of `bag` that is as like `term` as can be.
    pub(super) fn grafted(&mut self, term: &Term, bag: &Bag) -> Option<Term> {
        let space = self.context.space;
        let old = term.bag();
        self.outcome.work += 2 + old.len() as u64 / 2;
        let [gone, come] = [bag::difference(&old, bag), bag::difference(bag, &old)];
        let material_of = |one: &(ItemId, u32)| space.catalogue.kind(one.0).material;

        let mut term = term.clone();
        for material in gone.iter().chain(&come).map(material_of).unique() {
            let [gone, come]: [Bag; 2] = [&gone, &come].map(|bag| {
                bag.iter().copied().filter(|one| material_of(one) == material).collect()
            });
            if bag::pieces(&gone).max(bag::pieces(&come)) > MOST_CHANGED {
                return None;
            }
            term = self.graft_material(&term, material, &gone, &come)?;
        }
        Some(term)
    }

    fn exchange(&mut self, gone: &Bag, come: &Bag) -> Exchange {
        let catalogue = &self.context.space.catalogue;
        let each = |bag: &Bag| {
            bag.iter().flat_map(|&(item, count)| (0..count).map(move |_| item)).collect_vec()
        };
        let size = |item: ItemId| catalogue.item(item).shape.size;
        let mut going = each(gone);
        let mut homeless = each(come);
        going.sort_by_key(|&item| std::cmp::Reverse(size(item)));

        let paired = going.into_iter().map(|item| {
            let unlikeness = |&other: &ItemId| {
                (0..2).map(|i| (size(item)[i] - size(other)[i]).abs().0).sum::<i64>()
            };
            let heir = homeless.iter().copied().position_min_by_key(unlikeness);
            (item, heir.map(|index| homeless.swap_remove(index)))
        });
        Exchange { going: paired.collect(), homeless }
    }

    /// The stock that holds the items of `gone`, with one more piece if `with_room`, and the rest.
    fn take_holders(
        &mut self,
        term: &Term,
        material: MaterialId,
        gone: &Bag,
        with_room: bool,
    ) -> (Term, Term) {
        let mut atoms = term.atoms().to_vec();
        let mut wanted = gone.clone();
        let mut taken = Vec::new();
        atoms.shuffle(&mut self.random);

        let mut spare = with_room;
        for (pattern, copies) in atoms.iter_mut().filter(|atom| atom.0.material == material) {
            while *copies > 0 {
                let left = bag::difference(&wanted, &pattern.bag);
                if left == wanted && !std::mem::take(&mut spare) {
                    break;
                }
                (wanted, *copies) = (left, *copies - 1);
                taken.push((pattern.clone(), 1));
            }
        }

        (taken.into_iter().collect(), atoms.into_iter().collect())
    }

    fn graft_material(
        &mut self,
        term: &Term,
        material: MaterialId,
        gone: &Bag,
        come: &Bag,
    ) -> Option<Term> {
        let space = self.context.space;
        let Exchange { mut going, homeless } = self.exchange(gone, come);
        let (taken, rest) = self.take_holders(term, material, gone, !homeless.is_empty());
        let kerf = taken.atoms().iter().map(|atom| atom.0.kerf).min();
        let kerf = kerf.unwrap_or(space.stock.kerfs(material)[0]);

        let laying = Laying {
            material,
            kerf,
            price: taken.price(),
            copies: 1,
            rest: &rest,
            is_known: false,
        };

        let luck: usize = self.random.random_range(0..24);
        let placed = |item: ItemId, like: Turn| {
            let turns = &space.catalogue.item(item).turns;
            let alike = turns.iter().filter(|turn| turn.axis(0) == like.axis(0)).collect_vec();
            let turn = alike.get(luck % alike.len().max(1)).map_or(turns[0], |turn| **turn);
            Placement { at: [Length::ZERO; 2], item, turn }
        };

        let mut exchange = |one: Placement| match going.iter().position(|pair| pair.0 == one.item) {
            Some(index) => going.swap_remove(index).1.map(|heir| placed(heir, one.turn)),
            None => Some(one),
        };
        let items = taken.bag().into_iter().chain(come.iter().copied()).map(|one| one.0);
        let new = if space.stock.packers(&space.catalogue, material, items)[0] == PackerKind::Lumber
        {
            let mut rows: Vec<Row> = taken
                .each_piece()
                .map(|board| {
                    self.row(board.layout.placements.iter().filter_map(|&one| exchange(one)))
                })
                .collect();
            rows.retain(|row| !row.is_empty());
            for item in homeless {
                let row = self.row([placed(item, Turn::NONE)]);
                let host = self.random.random_range(0..=rows.len());
                match rows.get_mut(host) {
                    Some(host) => host.extend(row),
                    None => rows.push(row),
                }
            }
            self.lay_rows(rows, laying)
        } else {
            let tiler = Tiler { items: space.catalogue.items(), kerf };
            let first = luck % 2;
            let trees =
                taken.each_piece().map(|sheet| tiler.read(sheet.layout.placements.clone(), first));
            let mut trees: Vec<Block> =
                trees.filter_map(|tree| tiler.exchanged(&tree, &mut exchange)).collect();
            for item in homeless {
                trees = tiler.put(
                    trees,
                    tiler.rigid(vec![placed(item, Turn::NONE)]),
                    &mut self.random,
                )?;
            }
            self.lay_trees(trees, laying)
        };
        Some(new?.and(&rest))
    }
}
