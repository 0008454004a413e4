//! An arrangement as a flat list of atoms.

use std::sync::Arc;

use crate::base::units::Money;
use crate::design::{Design, MaterialId, StockId};
use crate::optimize::bag::{self, Fingerprint};
use crate::optimize::judgement::OnHand;
use crate::optimize::packing::{Arrangement, Bag};
use crate::optimize::schedule::Pattern;

/// A packed piece of stock, and how many are cut alike.
pub type Atom = (Arc<Pattern>, u32);

/// In order of material, with each pattern once.
#[derive(Clone, Debug, Default)]
pub struct Term(Vec<Atom>);

impl FromIterator<Atom> for Term {
    fn from_iter<I: IntoIterator<Item = Atom>>(atoms: I) -> Self {
        let mut atoms: Vec<Atom> = atoms.into_iter().filter(|atom| atom.1 > 0).collect();
        atoms.sort_by_key(|(pattern, _)| (pattern.material, pattern.key));
        atoms.dedup_by(|next, kept| {
            let same = next.0.key == kept.0.key;
            if same {
                kept.1 += next.1;
            }
            same
        });
        Self(atoms)
    }
}

impl Term {
    pub fn atoms(&self) -> &[Atom] {
        &self.0
    }

    /// The pattern of each piece of stock, repeated for its copies.
    pub fn each_piece(&self) -> impl Iterator<Item = &Pattern> {
        self.0
            .iter()
            .flat_map(|(pattern, copies)| std::iter::repeat_n(&**pattern, *copies as usize))
    }

    pub fn key(&self) -> u64 {
        self.0
            .iter()
            .fold(0, |key, (pattern, copies)| bag::mix(key ^ pattern.key, (*copies).into()))
    }

    pub fn price(&self) -> Money {
        self.0.iter().map(|(pattern, copies)| pattern.price * i64::from(*copies)).sum()
    }

    /// The worth of the stock on hand that it opens.
    pub fn on_hand(&self, on_hand: &OnHand) -> Money {
        let worth =
            |(pattern, copies): &Atom| on_hand.worth(pattern.layout.stock) * i64::from(*copies);
        self.0.iter().map(worth).sum()
    }

    pub fn bag(&self) -> Bag {
        let items = self.0.iter().flat_map(|(pattern, copies)| {
            pattern.bag.iter().map(move |&(item, count)| (item, count * copies))
        });
        bag::gather(items)
    }

    pub fn fingerprint(&self) -> Fingerprint {
        self.0.iter().map(fingerprint).fold(0, u64::wrapping_add)
    }

    pub fn materials(&self) -> impl Iterator<Item = MaterialId> {
        self.0.chunk_by(|a, b| a.0.material == b.0.material).map(|atoms| atoms[0].0.material)
    }

    /// The atoms of `material`, and the others.
    pub fn split(&self, material: MaterialId) -> (Self, Self) {
        let (inside, outside) =
            self.0.iter().cloned().partition(|atom| atom.0.material == material);
        (Self(inside), Self(outside))
    }

    pub fn and(&self, other: &Self) -> Self {
        self.0.iter().chain(&other.0).cloned().collect()
    }

    /// How many pieces of `stock` it buys.
    pub fn uses(&self, stock: StockId) -> u32 {
        self.0.iter().filter(|atom| atom.0.layout.stock == stock).map(|atom| atom.1).sum()
    }

    pub fn is_in_stock(&self, design: &Design) -> bool {
        let mut limited =
            design.stock.iter().enumerate().filter_map(|(id, stock)| Some((id, stock.count?)));
        limited.all(|(stock, count)| self.uses(stock) <= count)
    }

    pub fn arrangement(&self) -> Arrangement {
        self.0.iter().map(|(pattern, copies)| (pattern.layout.clone(), *copies)).collect()
    }

    pub fn patterns(&self) -> Vec<(&Pattern, u32)> {
        self.0.iter().map(|(pattern, copies)| (&**pattern, *copies)).collect()
    }
}

pub(super) fn fingerprint((pattern, copies): &Atom) -> Fingerprint {
    bag::fingerprint(&pattern.bag).wrapping_mul((*copies).into())
}
