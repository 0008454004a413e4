//! Whether one item can be made at all: from some stock, with some tools.

use super::offers::Easing;
use super::stock::StockCatalogue;
use crate::base::sort::Sort;
use crate::optimize::bag::Catalogue;
use crate::optimize::packing::{ItemId, Layout, Placement, sheet};
use crate::optimize::schedule::{Order, Policy, Refusal};

/// How many places among the defects of one offer are tried for each turn of an item.
const MOST_PLACES: usize = 4;

#[derive(Clone, Debug)]
pub enum Fault {
    /// No stock has room for it.
    Misfit,
    /// No room was found for it, though there may be some.
    NoLayout,
    Refused(Refusal),
}

impl StockCatalogue<'_> {
    /// Each way to put the item alone in a piece of stock, the cheapest stock first.
    fn lone_layouts(&self, catalogue: &Catalogue, item: ItemId) -> impl Iterator<Item = Layout> {
        let material = catalogue.kind(item).material;
        let mut offers = self.offers_for(catalogue, material, [item].into_iter(), Easing::Trims);
        offers.stable_sort_by_key(|offer| (offer.count.is_some(), offer.price));

        offers.into_iter().flat_map(move |offer| {
            let tried = if offer.defects.is_empty() { 1 } else { MOST_PLACES };
            let turns = sheet::alone(catalogue.item(item), &offer).into_iter();
            let stock = offer.stock;
            turns.flat_map(move |(turn, places)| {
                places
                    .into_iter()
                    .take(tried)
                    .map(move |at| Layout { stock, placements: vec![Placement { at, item, turn }] })
            })
        })
    }

    /// A layout of the item alone that can be sawn, and how.
    pub fn alone(&self, catalogue: &Catalogue, item: ItemId) -> Result<(Layout, Order), Fault> {
        let mut first_refusal = None;
        for layout in self.lone_layouts(catalogue, item) {
            match self.shop.take_apart(catalogue, &layout, Policy::default()) {
                Ok(order) => return Ok((layout, order)),
                Err(refusal) => first_refusal = first_refusal.or(Some(refusal)),
            }
        }
        Err(first_refusal.map_or_else(|| self.no_room(catalogue, item), Fault::Refused))
    }

    fn no_room(&self, catalogue: &Catalogue, item: ItemId) -> Fault {
        if self.rules_out(catalogue, item) { Fault::Misfit } else { Fault::NoLayout }
    }

    pub(super) fn vet(&self, catalogue: &Catalogue, item: ItemId) -> Result<(), Fault> {
        let kind = catalogue.kind(item);
        let shape = &catalogue.item(item).shape;
        let is_block =
            shape.slants.is_empty() && shape.features.is_empty() && kind.members.is_empty();
        let material = kind.material;
        let kerf = self.kerfs(kind.material)[0];
        if is_block && self.shop.reaches_everywhere(material, kerf, self.longest_side(material)) {
            let first = self.lone_layouts(catalogue, item).next();
            return first.map(drop).ok_or_else(|| self.no_room(catalogue, item));
        }

        self.alone(catalogue, item).map(drop)
    }
}
