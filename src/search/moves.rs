//! Small changes to an arrangement: a few pieces of stock are packed again, and the rest are kept.

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::worker::{Job, Worker};
use crate::bop::{Atom, Term};
use crate::design::{MaterialId, MaterialKind};
use crate::geometry::Turn;
use crate::packing::{ItemId, lumber};
use crate::schedule::Pattern;
use crate::space::Packer;
use crate::units::Length;

/// The items of one board, from its start.
type Row = Vec<(ItemId, Turn)>;

impl Worker<'_> {
    /// Arrangements of the same bag that differ from `term` in up to three patterns.
    pub(super) fn neighbours(&mut self, term: &Term) -> Vec<Term> {
        let Some(material) = term.atoms().choose(&mut self.random).map(|atom| atom.0.material)
        else {
            return Vec::new();
        };
        let (taken, times, rest) = self.take_some(term, material);
        let Some(kerf) = taken.atoms().iter().map(|atom| atom.0.kerf).min() else {
            return Vec::new();
        };
        let kerf = if self.random.random_bool(0.5) {
            kerf
        } else {
            self.context.space.yard.kerfs(material)[0]
        };
        let is_lumber = self.context.space.design.materials[material].kind == MaterialKind::Lumber;
        let bag = taken.bag();
        let job = Job {
            material,
            bag: &bag,
            kerf,
            rest: &rest,
            work: self.context.parameters.glance(bag.len()),
        };
        let repacked = match self.random.random_range(0..if is_lumber { 12 } else { 2 }) {
            0 => self.aligned(job, 3),
            1 => {
                let noted = self.outcome.packed.len();
                let terms = self.tight(job, None);
                self.outcome.packed.truncate(noted);
                terms
            }
            _ => self.shuffle_boards(&taken, material, kerf, &rest).into_iter().collect(),
        };
        let repeated = |new: Term| {
            new.atoms()
                .iter()
                .map(|(pattern, copies)| (pattern.clone(), copies * times))
                .collect::<Term>()
        };
        repacked.into_iter().map(|new| repeated(new).and(&rest)).collect()
    }

    /// One to three pieces of stock, how many times over they are taken, and what is left.
    fn take_some(&mut self, term: &Term, material: MaterialId) -> (Term, u32, Term) {
        let mut atoms: Vec<Atom> = term.atoms().to_vec();
        let own: Vec<usize> =
            (0..atoms.len()).filter(|&index| atoms[index].0.material == material).collect();
        let mut taken = vec![0; atoms.len()];
        for _ in 0..*[1, 2, 2, 2, 3].choose(&mut self.random).unwrap_or(&1) {
            let left: Vec<usize> =
                own.iter().copied().filter(|&index| taken[index] < atoms[index].1).collect();
            left.choose(&mut self.random).into_iter().for_each(|&index| taken[index] += 1);
        }
        let most = own
            .iter()
            .filter_map(|&index| atoms[index].1.checked_div(taken[index]))
            .min()
            .unwrap_or(1);
        let times = if self.random.random_bool(0.7) { most } else { 1 };
        let some = atoms
            .iter()
            .zip(&taken)
            .filter(|(_, count)| **count > 0)
            .map(|(atom, &count)| (atom.0.clone(), count))
            .collect();
        atoms.iter_mut().zip(taken).for_each(|(atom, count)| atom.1 -= count * times);
        (some, times, atoms.into_iter().collect())
    }

    fn row(&self, pattern: &Pattern) -> Row {
        let catalogue = &self.context.space.catalogue;
        let turn = |item, turn| if catalogue.kind(item).fills_section { turn } else { Turn::NONE };
        pattern.layout.placements.iter().map(|one| (one.item, turn(one.item, one.turn))).collect()
    }

    /// Moves, swaps or flips items among the boards of `taken`, and puts each on stock that it fits.
    fn shuffle_boards(
        &mut self,
        taken: &Term,
        material: MaterialId,
        kerf: Length,
        rest: &Term,
    ) -> Option<Term> {
        let boards =
            taken.atoms().iter().flat_map(|(pattern, copies)| (0..*copies).map(move |_| pattern));
        let mut rows: Vec<Row> = boards.map(|pattern| self.row(pattern)).collect();
        rows.shuffle(&mut self.random);
        self.change(&mut rows);
        while self.random.random_bool(0.3) {
            self.change(&mut rows);
        }
        let space = self.context.space;
        let mut offers = self.offers_left(material, rest);
        offers.sort_by_key(|offer| (offer.price, offer.size[0]));
        if self.random.random_bool(0.1) {
            offers.shuffle(&mut self.random);
        }
        let mut layouts = Vec::new();
        for row in &rows {
            self.outcome.work += 2 + row.len() as u64;
            let (index, layout) = space.yard.supply(
                &space.catalogue,
                (material, Packer::Lumber, kerf),
                &offers,
                |supply| {
                    let mut in_stock =
                        offers.iter().enumerate().filter(|(_, offer)| offer.count != Some(0));
                    in_stock.find_map(|(index, offer)| {
                        Some((index, lumber::in_order(supply, offer, row)?))
                    })
                },
            )?;
            offers[index].count = offers[index].count.map(|count| count - 1);
            layouts.push(layout);
        }
        layouts.into_iter().map(|layout| Some((self.pattern(layout, kerf)?, 1))).collect()
    }

    /// One random change. No row is empty before or after.
    fn change(&mut self, rows: &mut Vec<Row>) {
        let items = self.context.space.catalogue.full_width_items();
        let random = &mut self.random;
        let (from, to) = (random.random_range(0..rows.len()), random.random_range(0..rows.len()));
        let to = if to == from && random.random() { (to + 1) % rows.len() } else { to };
        let (at, other) =
            (random.random_range(0..rows[from].len()), random.random_range(0..rows[to].len()));
        let length = |one: &(ItemId, Turn)| (items[one.0 as usize].shape.size[0], one.0);
        match random.random_range(0..10) {
            0..3 => {
                let moved = rows[from].remove(at);
                let place = random.random_range(0..=rows[to].len());
                rows[to].insert(place, moved);
            }
            3..6 => (rows[from][at], rows[to][other]) = (rows[to][other], rows[from][at]),
            6 => {
                let tail = rows[from].split_off(at);
                if random.random() { rows.push(tail) } else { rows[to].extend(tail) }
            }
            7 => {
                let whole = std::mem::take(&mut rows[from]);
                rows[to].extend(whole);
            }
            _ => {
                let item = &mut rows[from][at];
                item.1 = *items[item.0 as usize].turns.choose(random).unwrap_or(&item.1);
            }
        }
        rows.retain(|row| !row.is_empty());
        // Boards that all run from short to long can be cut one stop at a time.
        if random.random_bool(0.5) {
            let is_square = |row: &&mut Row| {
                row.iter().all(|one| items[one.0 as usize].shape.slants.is_empty())
            };
            rows.iter_mut().filter(is_square).for_each(|row| row.sort_by_key(length));
        }
    }
}
