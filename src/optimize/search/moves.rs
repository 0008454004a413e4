//! Small changes to an arrangement: a few pieces of stock are packed again, and the rest are kept.

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::worker::{Job, Worker};
use crate::base::geometry::Turn;
use crate::base::units::{Length, Money};
use crate::design::MaterialId;
use crate::optimize::bop::{Atom, Term};
use crate::optimize::packing::blocks::Tiler;
use crate::optimize::packing::{ItemId, Layout, Offer, PackerKind, Placement, lumber};
use crate::optimize::schedule::Pattern;
use crate::optimize::space::Easing;

const TRIES_TO_FIT: u32 = 10;
/// One change in so many goes to each of the packers, which are far slower than a move.
const ODDS_OF_A_PACKER: u32 = 40;
/// The chance that a move is kept though its stock costs more.
const TAKE_DEARER_STOCK: f64 = 0.15;

/// Where some boards or sheets are to be laid out again.
#[derive(Clone, Copy)]
pub struct Laying<'a> {
    pub material: MaterialId,
    pub kerf: Length,
    /// What their stock cost before.
    pub price: Money,
    /// How many times over they are cut.
    pub copies: u32,
    /// The atoms that stay.
    pub rest: &'a Term,
    /// Whether they have been priced as they are, so that only a change is of use.
    pub is_known: bool,
}

/// The items of one board, from its start.
pub type Row = Vec<(ItemId, Turn)>;

impl Worker<'_> {
    /// Arrangements of the same bag that differ from `term` in up to three patterns.
    pub(super) fn neighbours(&mut self, term: &Term) -> Vec<Term> {
        let Some(material) = self.material_to_change(term) else { return Vec::new() };
        let (taken, times, rest) = self.take_some(term, material);
        let Some(kerf) = taken.atoms().iter().map(|atom| atom.0.kerf).min() else {
            return Vec::new();
        };

        let kerf = if self.random.random_bool(0.5) {
            kerf
        } else {
            self.context.space.stock.kerfs(material)[0]
        };

        let space = self.context.space;
        let bag = taken.bag();
        let packers = space.stock.packers(&space.catalogue, material, bag.iter().map(|one| one.0));

        let job = Job {
            material,
            bag: &bag,
            kerf,
            rest: &rest,
            work: self.context.parameters.glance(bag.len()),
        };

        let laying = Laying {
            material,
            kerf,
            price: taken.price(),
            copies: times,
            rest: &rest,
            is_known: true,
        };

        let repacked = match self.random.random_range(0..ODDS_OF_A_PACKER) {
            0 => self.aligned(job, 3),
            1 => {
                let noted = self.outcome.packed.len();
                let terms = self.tight(job, None);
                self.outcome.packed.truncate(noted);
                terms
            }
            _ if packers.choose(&mut self.random) == Some(&PackerKind::Lumber) => {
                let rows =
                    taken.each_piece().map(|board| self.row(board.layout.placements.clone()));
                let rows = rows.collect();
                self.lay_rows(rows, laying).into_iter().collect()
            }
            _ => {
                let tiler = Tiler { items: space.catalogue.items(), kerf };
                let first = self.random.random_range(0..2);
                let read = |sheet: &Pattern| tiler.read(sheet.layout.placements.clone(), first);
                let trees = taken.each_piece().map(read).collect();
                self.lay_trees(trees, laying).into_iter().collect()
            }
        };

        let repeated = |new: Term| {
            new.atoms()
                .iter()
                .map(|(pattern, copies)| (pattern.clone(), copies * times))
                .collect::<Term>()
        };
        repacked.into_iter().map(|new| repeated(new).and(&rest)).collect()
    }

    /// One of the term's materials, the likelier the more ways it has to be laid out.
    pub(super) fn material_to_change(&mut self, term: &Term) -> Option<MaterialId> {
        let catalogue = &self.context.space.catalogue;
        let ways = |(pattern, _): &Atom| {
            let is_tiled = pattern.bag.iter().any(|one| !catalogue.kind(one.0).fills_section);
            let kinds = pattern.bag.len() + pattern.layout.placements.len().min(12);
            kinds * if is_tiled { 4 } else { 1 }
        };
        term.atoms().choose_weighted(&mut self.random, ways).ok().map(|atom| atom.0.material)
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

    pub(super) fn row(&self, placements: impl IntoIterator<Item = Placement>) -> Row {
        let catalogue = &self.context.space.catalogue;
        let turn = |item, turn| if catalogue.kind(item).fills_section { turn } else { Turn::NONE };
        placements.into_iter().map(|one| (one.item, turn(one.item, one.turn))).collect()
    }

    /// Tries changes to `rows` until they fit on boards that as a rule cost no more than before.
    pub(super) fn lay_rows(&mut self, rows: Vec<Row>, laying: Laying) -> Option<Term> {
        let (space, Laying { material, kerf, price, rest, is_known, .. }) =
            (self.context.space, laying);
        let lay = |row: &Row, offer: &Offer| {
            space.stock.supply(
                &space.catalogue,
                (material, PackerKind::Lumber, kerf),
                &[],
                |supply| lumber::in_order(supply, offer, row),
            )
        };

        let offers =
            self.offers_to_try(material, rows.iter().flatten().map(|&(item, _)| item), rest);
        let is_lavish = self.random.random_bool(TAKE_DEARER_STOCK);

        let mut cheapest: Option<(Money, Vec<Layout>)> = None;
        for attempt in u32::from(is_known)..TRIES_TO_FIT {
            self.outcome.work += rows.iter().map(|row| 1 + row.len() as u64).sum::<u64>();
            let mut new = rows.clone();
            let mut is_changing = attempt > 0 && !rows.is_empty();
            while is_changing {
                self.change(&mut new);
                is_changing = self.random.random_bool(0.3);
            }

            let is_other = attempt == 0 || new != rows;
            let Some(layouts) =
                is_other.then(|| on_stock(&new, &mut offers.clone(), lay)).flatten()
            else {
                continue;
            };

            let cost = layouts.iter().map(|layout| space.design.stock[layout.stock].price).sum();
            if cheapest.as_ref().is_none_or(|known| cost < known.0) {
                cheapest = Some((cost, layouts));
            }
            if cost <= price || is_lavish {
                break;
            }
        }

        Some(cheapest?.1.into_iter().map(|layout| (self.any_pattern(layout, kerf), 1)).collect())
    }

    /// The stock that `rest` leaves, as a rule the cheapest first.
    pub(super) fn offers_to_try(
        &mut self,
        material: MaterialId,
        items: impl Iterator<Item = ItemId> + Clone,
        rest: &Term,
    ) -> Vec<Offer> {
        let mut offers = self.offers_left(material, items, rest, Easing::Allowances);
        offers.sort_by_key(|offer| (offer.price, offer.size[0]));
        if self.random.random_bool(0.1) {
            offers.shuffle(&mut self.random);
        }
        offers
    }

    /// One random change. No row is empty before or after.
    fn change(&mut self, rows: &mut Vec<Row>) {
        let items = self.context.space.catalogue.full_width_items();
        let random = &mut self.random;
        let from = random.random_range(0..rows.len());
        let to = random.random_range(0..rows.len());
        let to = if to == from && random.random() { (to + 1) % rows.len() } else { to };
        let at = random.random_range(0..rows[from].len());
        let other = random.random_range(0..rows[to].len());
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

/// Lays each load on the first offer that takes it and is still in stock.
pub fn on_stock<T>(
    loads: &[T],
    offers: &mut [Offer],
    lay: impl Fn(&T, &Offer) -> Option<Layout>,
) -> Option<Vec<Layout>> {
    let take = |load| {
        offers.iter_mut().filter(|offer| offer.count != Some(0)).find_map(|offer| {
            let layout = lay(load, offer)?;
            offer.count = offer.count.map(|count| count - 1);
            Some(layout)
        })
    };
    loads.iter().map(take).collect()
}
