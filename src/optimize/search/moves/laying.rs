//! What laying out boards and laying out sheets have in common: the choice of stock.

use rand::RngExt;
use rand::seq::SliceRandom;

use crate::base::units::{Length, Money};
use crate::design::MaterialId;
use crate::optimize::bop::Term;
use crate::optimize::packing::{ItemId, Layout, Offer};
use crate::optimize::search::worker::{Worker, packing};
use crate::optimize::space::Easing;

/// The chance that the stock is tried in any order, and not the cheapest first.
const ANY_ORDER: f64 = 0.1;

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

impl Laying<'_> {
    /// The stock that the atoms which stay leave, in the order in which to try it.
    pub fn offers(
        &self,
        worker: &mut Worker,
        items: impl Iterator<Item = ItemId> + Clone,
    ) -> Vec<Offer> {
        let mut offers = packing::offers_left(
            worker.space(),
            self.material,
            items,
            self.rest,
            Easing::Allowances,
        );
        offers.sort_by_key(|offer| (offer.price, offer.size[0]));
        if worker.random().random_bool(ANY_ORDER) {
            offers.shuffle(worker.random());
        }
        offers
    }
}

/// Lays each load on the first offer that takes it and is still in stock.
pub fn on_stock<T>(
    loads: &[T],
    mut offers: Vec<Offer>,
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
