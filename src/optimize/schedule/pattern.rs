//! A layout as the search holds it: priced, and with its orders of cuts remembered.

use std::sync::{Arc, Mutex, PoisonError};

use super::order::Order;
use super::policy::{Policy, Style};
use super::shop::Shop;
use crate::base::geometry::Side;
use crate::base::units::{Length, Money};
use crate::design::MaterialId;
use crate::optimize::bag::{self, Catalogue};
use crate::optimize::packing::{Bag, Layout};

/// A layout, with the orders of cuts worked out for it so far.
#[derive(Debug)]
pub struct Pattern {
    /// Stands for the layout.
    pub key: u64,
    pub layout: Layout,
    /// The kerf that it was packed with.
    pub kerf: Length,
    pub material: MaterialId,
    pub price: Money,
    pub bag: Bag,
    /// The ways that its items can lie, summed over them.
    pub orientations: u64,
    has_slants: bool,
    has_rips: bool,
    orders: Mutex<Vec<(Policy, Option<Arc<Order>>)>>,
}

impl Pattern {
    pub fn new(layout: Layout, kerf: Length, shop: &Shop, catalogue: &Catalogue) -> Self {
        let stock = &shop.design.stock[layout.stock];
        let bag = bag::gather(layout.placements.iter().map(|placement| (placement.item, 1)));
        Self {
            key: Self::key_of(&layout),
            kerf,
            material: stock.material,
            price: stock.price,
            has_slants: bag.iter().any(|&(item, _)| !catalogue.item(item).shape.slants.is_empty()),
            has_rips: bag.iter().any(|&(item, _)| !catalogue.kind(item).fills_section),
            orientations: layout
                .placements
                .iter()
                .map(|one| catalogue.item(one.item).turns.len() as u64)
                .sum(),
            orders: Mutex::default(),
            layout,
            bag,
        }
    }

    pub fn key_of(layout: &Layout) -> u64 {
        let words = layout.placements.iter().flat_map(|placement| {
            let turn = [Side::End, Side::Far].map(|side| placement.turn.side(side) as u64);
            let what = u64::from(placement.item) << 8 | turn[0] << 4 | turn[1];
            [what, placement.at[0].0 as u64, placement.at[1].0 as u64]
        });
        words.fold(layout.stock as u64, bag::mix)
    }

    /// Whether a style can make any difference to it.
    pub(super) fn suits(&self, style: Style) -> bool {
        match style {
            Style::Peel => true,
            Style::RipsFirst | Style::CrosscutsFirst | Style::TrimsFirst => self.has_rips,
            Style::SquareFirst => self.has_slants && self.layout.placements.len() > 1,
            Style::Halves => self.layout.placements.len() > self.bag.len().max(2),
        }
    }

    /// Whether it takes more than square crosscuts.
    pub(super) fn is_awkward(&self) -> bool {
        self.has_slants || self.has_rips
    }

    /// The order that `policy` gives. Policies that give equal orders share one.
    pub(super) fn order(
        &self,
        shop: &Shop,
        catalogue: &Catalogue,
        policy: Policy,
    ) -> Option<Arc<Order>> {
        let mut orders = self.orders.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, order)) = orders.iter().find(|(known, _)| *known == policy) {
            return order.clone();
        }

        let order = shop.take_apart(catalogue, &self.layout, policy).ok().map(|order| {
            let mut known = orders.iter().filter_map(|(_, known)| known.as_ref());
            known
                .find(|known| known.fingerprint == order.fingerprint)
                .cloned()
                .unwrap_or_else(|| Arc::new(order))
        });

        orders.push((policy, order.clone()));
        order
    }
}
