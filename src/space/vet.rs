//! Whether one item can be made at all: from some stock, with some tools.

use super::yard::Yard;
use crate::bag::Catalogue;
use crate::packing::{Budget, ItemId, Layout, Offer, Placement};
use crate::schedule::{Order, Policy, Refusal};

#[derive(Clone, Debug)]
pub enum Fault {
    /// No stock has room for it.
    Misfit,
    Refused(Refusal),
}

impl Yard<'_> {
    /// Each way to put the item alone in a piece of stock, the cheapest stock first.
    fn lone_layouts(&self, catalogue: &Catalogue, item: ItemId) -> impl Iterator<Item = Layout> {
        let material = catalogue.kind(item).material;
        let mut offers: Vec<&Offer> = self.offers(material).iter().collect();
        offers.sort_by_key(|offer| (offer.count.is_some(), offer.price));
        offers.into_iter().flat_map(move |offer| {
            let blank = catalogue.item(item);
            let fits = |size: [_; 3]| {
                (0..2).all(|axis| size[axis] + offer.trim[axis] * 2 <= offer.size[axis])
            };
            let turns = blank.turns.iter().filter(|turn| fits(turn.size(blank.shape.size)));
            let at_origin = |&turn| Layout {
                stock: offer.stock,
                placements: vec![Placement { at: offer.trim, item, turn }],
            };
            if offer.defects.is_empty() {
                return turns.map(at_origin).collect();
            }
            let packer = self.packers(catalogue, material, [item].into_iter())[0];
            let budget = Budget { work: 200, seed: 0, halt: &|| false };
            let how = (material, packer, self.kerfs(material)[0]);
            let packed = self.supply(catalogue, how, std::slice::from_ref(offer), |supply| {
                packer.tight(supply, &vec![(item, 1)], None, budget)
            });
            packed.arrangements.into_iter().flatten().map(|(layout, _)| layout).collect::<Vec<_>>()
        })
    }

    /// A layout of the item alone that can be sawn, and how.
    pub fn alone(&self, catalogue: &Catalogue, item: ItemId) -> Result<(Layout, Order), Fault> {
        let mut fault = Fault::Misfit;
        for layout in self.lone_layouts(catalogue, item) {
            match self.shop.take_apart(catalogue, &layout, Policy::default()) {
                Ok(order) => return Ok((layout, order)),
                Err(refusal) if matches!(fault, Fault::Misfit) => fault = Fault::Refused(refusal),
                Err(_) => {}
            }
        }
        Err(fault)
    }

    pub(super) fn vet(&self, catalogue: &Catalogue, item: ItemId) -> Result<(), Fault> {
        let (kind, shape) = (catalogue.kind(item), &catalogue.item(item).shape);
        let is_block =
            shape.slants.is_empty() && shape.features.is_empty() && kind.members.is_empty();
        let (material, kerf) = (kind.material, self.kerfs(kind.material)[0]);
        if is_block && self.shop.reaches_everywhere(material, kerf, self.longest_side(material)) {
            return self.lone_layouts(catalogue, item).next().map(drop).ok_or(Fault::Misfit);
        }
        self.alone(catalogue, item).map(drop)
    }
}
