//! An arrangement as a flat list of atoms.

use std::sync::Arc;

use crate::base::units::{Length, Money};
use crate::design::{Design, MaterialId, StockId};
use crate::optimize::bag::{self, Fingerprint};
use crate::optimize::judgement::OnHand;
use crate::optimize::packing::{Arrangement, Bag, ItemId, total_price};
use crate::optimize::schedule::Pattern;

/// A packed piece of stock, and how many are cut alike.
#[derive(Clone, Debug)]
pub struct Atom {
    pub pattern: Arc<Pattern>,
    pub copies: u32,
}

/// In order of material, with each pattern once.
#[derive(Clone, Debug, Default)]
pub struct Term {
    atoms: Vec<Atom>,
}

impl Atom {
    pub fn once(pattern: Arc<Pattern>) -> Self {
        Self { pattern, copies: 1 }
    }

    pub fn with_copies(&self, copies: u32) -> Self {
        Self { pattern: self.pattern.clone(), copies }
    }

    /// The items of all its copies, each with its count.
    pub fn items(&self) -> impl Iterator<Item = (ItemId, u32)> {
        self.pattern.bag.iter().map(|&(item, count)| (item, count * self.copies))
    }

    pub(super) fn price(&self) -> Money {
        self.pattern.price * i64::from(self.copies)
    }

    pub(super) fn pieces(&self) -> u64 {
        self.pattern.layout.placements.len() as u64 * u64::from(self.copies)
    }

    pub(super) fn fingerprint(&self) -> Fingerprint {
        bag::fingerprint(&self.pattern.bag).wrapping_mul(self.copies.into())
    }

    fn material(&self) -> MaterialId {
        self.pattern.material
    }
}

impl FromIterator<Atom> for Term {
    fn from_iter<I: IntoIterator<Item = Atom>>(atoms: I) -> Self {
        let mut atoms: Vec<Atom> = atoms.into_iter().filter(|atom| atom.copies > 0).collect();
        atoms.sort_by_key(|atom| (atom.material(), atom.pattern.key));
        atoms.dedup_by(|next, kept| {
            let is_same = next.pattern.key == kept.pattern.key;
            if is_same {
                kept.copies += next.copies;
            }
            is_same
        });
        Self { atoms }
    }
}

impl Term {
    /// One piece of stock.
    pub fn single(pattern: Arc<Pattern>) -> Self {
        Self { atoms: vec![Atom::once(pattern)] }
    }

    pub fn atoms(&self) -> &[Atom] {
        &self.atoms
    }

    pub fn into_atoms(self) -> Vec<Atom> {
        self.atoms
    }

    /// The pattern of each piece of stock, repeated for its copies.
    pub fn each_piece(&self) -> impl Iterator<Item = &Pattern> {
        self.atoms.iter().flat_map(|atom| std::iter::repeat_n(&*atom.pattern, atom.copies as usize))
    }

    /// Stands for the arrangement, as the fingerprint does for its bag.
    pub fn key(&self) -> u64 {
        self.atoms.iter().fold(0, |key, atom| bag::mix(key ^ atom.pattern.key, atom.copies.into()))
    }

    pub fn price(&self) -> Money {
        total_price(self.atoms.iter().map(|atom| (atom.pattern.price, atom.copies)))
    }

    /// The worth of the stock on hand that it opens.
    pub fn on_hand(&self, on_hand: &OnHand) -> Money {
        let worth = |atom: &Atom| on_hand.worth(atom.pattern.layout.stock) * i64::from(atom.copies);
        self.atoms.iter().map(worth).sum()
    }

    pub fn bag(&self) -> Bag {
        bag::gather(self.atoms.iter().flat_map(Atom::items))
    }

    /// How many pieces its bag has.
    pub fn pieces(&self) -> u64 {
        self.atoms.iter().map(Atom::pieces).sum()
    }

    pub fn fingerprint(&self) -> Fingerprint {
        self.atoms.iter().map(Atom::fingerprint).fold(0, u64::wrapping_add)
    }

    pub fn thinnest_kerf(&self) -> Option<Length> {
        self.atoms.iter().map(|atom| atom.pattern.kerf).min()
    }

    pub fn materials(&self) -> impl Iterator<Item = MaterialId> {
        self.atoms.chunk_by(|a, b| a.material() == b.material()).map(|atoms| atoms[0].material())
    }

    pub fn of_material(&self, material: MaterialId) -> Self {
        Self {
            atoms: self.atoms.iter().filter(|atom| atom.material() == material).cloned().collect(),
        }
    }

    /// The atoms of `material`, and the others.
    pub fn split(&self, material: MaterialId) -> (Self, Self) {
        let (inside, outside) =
            self.atoms.iter().cloned().partition(|atom| atom.material() == material);
        (Self { atoms: inside }, Self { atoms: outside })
    }

    pub fn and(&self, other: &Self) -> Self {
        self.atoms.iter().chain(&other.atoms).cloned().collect()
    }

    /// The same, cut so many times over.
    pub fn times(mut self, times: u32) -> Self {
        self.atoms.iter_mut().for_each(|atom| atom.copies *= times);
        self.atoms.retain(|atom| atom.copies > 0);
        self
    }

    /// How many pieces of `stock` it buys.
    pub fn uses(&self, stock: StockId) -> u32 {
        let own = self.atoms.iter().filter(|atom| atom.pattern.layout.stock == stock);
        own.map(|atom| atom.copies).sum()
    }

    pub fn is_in_stock(&self, design: &Design) -> bool {
        let mut stock = design.stock.iter().enumerate();
        stock.all(|(id, stock)| stock.count.is_none_or(|count| self.uses(id) <= count))
    }

    /// As the packers take it.
    pub fn arrangement(&self) -> Arrangement {
        self.atoms.iter().map(|atom| (atom.pattern.layout.clone(), atom.copies)).collect()
    }

    /// As the scheduler takes it.
    pub fn patterns(&self) -> Vec<(&Pattern, u32)> {
        self.atoms.iter().map(|atom| (&*atom.pattern, atom.copies)).collect()
    }
}
