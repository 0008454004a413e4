//! The stock of each material, and which packer to ask for it.

use crate::bag::Catalogue;
use crate::design::{Choice, MaterialId, MaterialKind};
use crate::geometry::Axis;
use crate::packing::{
    Arrangement, Bag, Budget, Freedom, ItemId, Offer, Packed, Supply, lumber, sheet,
};
use crate::schedule::Shop;
use crate::units::{Length, Money};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Packer {
    /// One item after another along a board.
    Lumber,
    /// Guillotine cuts both ways: sheets, and boards ripped into more than one part.
    Sheet,
}

#[derive(Debug)]
pub struct Yard<'a> {
    pub shop: Shop<'a>,
    offers: Vec<Vec<Offer>>,
    kerfs: Vec<Vec<Length>>,
}

impl Packer {
    pub fn tight(
        self,
        supply: &Supply,
        bag: &Bag,
        start: Option<&Arrangement>,
        budget: Budget,
    ) -> Packed {
        match self {
            Self::Lumber => lumber::tight(supply, bag, start, budget),
            Self::Sheet => sheet::tight(supply, bag, start, budget),
        }
    }

    pub fn aligned(
        self,
        supply: &Supply,
        bag: &Bag,
        stack: u32,
        wanted: usize,
        budget: Budget,
    ) -> Vec<Arrangement> {
        match self {
            Self::Lumber => lumber::aligned(supply, bag, stack, wanted, budget),
            Self::Sheet => sheet::aligned(supply, bag, stack, wanted, budget),
        }
    }

    pub fn fit(
        self,
        supply: &Supply,
        freedom: &Freedom,
        start: &[u16],
        below: Money,
        budget: Budget,
    ) -> Option<(Choice, Arrangement)> {
        match self {
            Self::Lumber => lumber::fit(supply, freedom, start, below, budget),
            Self::Sheet => sheet::fit(supply, freedom, start, below, budget),
        }
    }
}

impl<'a> Yard<'a> {
    pub fn new(shop: Shop<'a>) -> Self {
        let design = shop.design;
        let mut offers = vec![Vec::new(); design.materials.len()];
        for (id, stock) in
            design.stock.iter().enumerate().filter(|(_, stock)| stock.count != Some(0))
        {
            let is_sheet = design.materials[stock.material].kind == MaterialKind::Sheet;
            offers[stock.material].push(Offer {
                stock: id,
                size: stock.size,
                price: stock.price,
                count: stock.count,
                trim: [stock.trim, if is_sheet { stock.trim } else { Length::ZERO }],
                defects: stock.defects.clone(),
            });
        }
        let kerfs = (0..design.materials.len()).map(|material| shop.kerfs(material)).collect();
        Self { shop, offers, kerfs }
    }

    pub fn offers(&self, material: MaterialId) -> &[Offer] {
        &self.offers[material]
    }

    /// The usual kerf, then those of thinner blades.
    pub fn kerfs(&self, material: MaterialId) -> &[Length] {
        &self.kerfs[material]
    }

    fn thinnest_kerf(&self, material: MaterialId) -> Length {
        self.kerfs[material].last().copied().unwrap_or_default()
    }

    pub fn longest_side(&self, material: MaterialId) -> Length {
        self.offers[material]
            .iter()
            .map(|offer| offer.size[0].max(offer.size[1]))
            .max()
            .unwrap_or_default()
    }

    /// The most pieces that any saw of `material` cuts at once.
    pub fn stack(&self, material: MaterialId) -> u32 {
        self.shop.saws(material).map(|(_, tool)| tool.stack).max().unwrap_or(1)
    }

    /// The packers that suit these items. Boards go to both if two items may lie side by side.
    pub fn packers(
        &self,
        catalogue: &Catalogue,
        material: MaterialId,
        mut items: impl Iterator<Item = ItemId>,
    ) -> &'static [Packer] {
        let Some(width) = self.shop.design.materials[material].width else {
            return &[Packer::Sheet];
        };
        let is_narrow =
            |item| catalogue.item(item).shape.size[1] * 2 + self.thinnest_kerf(material) <= width;
        if items.any(is_narrow) { &[Packer::Sheet, Packer::Lumber] } else { &[Packer::Lumber] }
    }

    /// Runs `pack` on the supply that `packer` sees of `offers`, which must be of `material`.
    pub fn supply<R>(
        &self,
        catalogue: &Catalogue,
        (material, packer, kerf): (MaterialId, Packer, Length),
        offers: &[Offer],
        pack: impl FnOnce(&Supply) -> R,
    ) -> R {
        let reach = |size: [Length; 2], axis: Axis, low: Length| {
            self.shop.reaches(material, kerf, size, axis, low)
        };
        let is_limited = packer == Packer::Sheet
            && !self.shop.reaches_everywhere(material, kerf, self.longest_side(material));
        pack(&Supply {
            items: if packer == Packer::Lumber {
                catalogue.full_width_items()
            } else {
                catalogue.items()
            },
            offers,
            kerf,
            hold: if packer == Packer::Lumber {
                self.shop.hold(material, kerf)
            } else {
                Length::ZERO
            },
            reach: is_limited.then_some(&reach),
        })
    }

    /// A price that no plan of any design is under, with any blade. `None` if the stock runs out.
    pub fn bound(
        &self,
        catalogue: &Catalogue,
        material: MaterialId,
        freedom: &Freedom,
        budget: Budget,
    ) -> Option<Money> {
        let items = || {
            freedom
                .parts
                .iter()
                .flat_map(|part| part.bags.iter().flatten().flatten().map(|one| one.0))
        };
        let nests = items().any(|item| self.may_nest(catalogue, Packer::Lumber, item));
        // Only the sheet packer's bounds allow for nesting other than at a board's ends.
        let packer =
            if nests { Packer::Sheet } else { self.packers(catalogue, material, items())[0] };
        let (offers, kerf) = (self.offers(material), self.thinnest_kerf(material));
        let items =
            if packer == Packer::Lumber { catalogue.full_width_items() } else { catalogue.items() };
        let supply = Supply { items, offers, kerf, hold: Length::ZERO, reach: None };
        match packer {
            Packer::Lumber => lumber::bound(&supply, freedom, budget),
            Packer::Sheet => sheet::bound(&supply, freedom, budget),
        }
    }

    /// Whether an item takes less room than the box that `packer` gives it.
    fn may_nest(&self, catalogue: &Catalogue, packer: Packer, item: ItemId) -> bool {
        let by_box = packer == Packer::Sheet || !catalogue.kind(item).fills_section;
        by_box && !catalogue.item(item).shape.slants.is_empty()
    }

    /// Whether what `packer` proves of `bag` with the usual kerf holds for every plan.
    pub fn proves(&self, catalogue: &Catalogue, material: MaterialId, bag: &Bag) -> bool {
        let packer = self.packers(catalogue, material, bag.iter().map(|one| one.0))[0];
        let is_plain = |&(item, _): &(ItemId, u32)| {
            !self.may_nest(catalogue, packer, item) && catalogue.kind(item).members.is_empty()
        };
        let kerf = self.thinnest_kerf(material);
        let is_unhindered = self.supply(catalogue, (material, packer, kerf), &[], |supply| {
            supply.hold == Length::ZERO && supply.reach.is_none()
        });
        self.kerfs[material].len() == 1 && is_unhindered && bag.iter().all(is_plain)
    }
}
