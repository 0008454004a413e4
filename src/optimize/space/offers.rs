//! The stock as the packers see it: less the margins that good practice leaves.
//!
//! A packer knows one margin for all items, so it is given up where any item needs it. The scheduler
//! then refuses a layout in which some other item has crept in.

use super::stock::StockCatalogue;
use crate::design::{MaterialId, StockId};
use crate::optimize::bag::Catalogue;
use crate::optimize::packing::{ItemId, Offer};
use crate::optimize::schedule::Overrun;

/// Which margins are given up for an item that needs them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Easing {
    /// Only those for stock that is under its size, which few layouts reach.
    Allowances,
    /// Those that are sawn off too. Every other item would creep into these.
    Trims,
}

impl StockCatalogue<'_> {
    /// The offers of `material` to pack `items` into.
    pub fn offers_for(
        &self,
        catalogue: &Catalogue,
        material: MaterialId,
        items: impl Iterator<Item = ItemId> + Clone,
        easing: Easing,
    ) -> Vec<Offer> {
        let design = self.shop.design;
        let with_margins = |listed: &Offer| {
            let mut offer = listed.clone();
            if !design.is_nominal(offer.stock) {
                return offer;
            }

            let margins = design.margins(offer.stock);
            for axis in 0..2 {
                let may_ease = easing == Easing::Trims || !margins.trims(axis);
                let needs_it = |item| self.overrun(catalogue, item, offer.stock)[axis];
                if !(may_ease && items.clone().any(needs_it)) {
                    offer.trim[axis] = margins.low[axis];
                    offer.size[axis] -= margins.high[axis] - margins.low[axis];
                }
            }
            offer
        };
        self.offers(material).iter().map(with_margins).collect()
    }

    /// Whether an item may take some stock with its ends or edges left on, as a stud takes a board.
    pub fn may_go_untrimmed(&self, catalogue: &Catalogue, item: ItemId) -> bool {
        let design = self.shop.design;
        let offers = self.offers(catalogue.kind(item).material).iter();
        offers.filter(|offer| design.is_nominal(offer.stock)).any(|offer| {
            let margins = design.margins(offer.stock);
            let overrun = self.overrun(catalogue, item, offer.stock);
            (0..2).any(|axis| overrun[axis] && margins.trims(axis))
        })
    }

    /// The margins of some stock that an item may need, in any of its turns.
    fn overrun(&self, catalogue: &Catalogue, item: ItemId, stock: StockId) -> Overrun {
        let turns = catalogue.item(item).turns.iter();
        let overruns = turns.filter_map(|&turn| self.shop.overrun(catalogue, item, turn, stock));
        overruns.fold([false; 2], |any, one| [any[0] || one[0], any[1] || one[1]])
    }
}
