//! The stock of each material, and which packer to ask for it.

use crate::base::geometry::Axis;
use crate::base::units::Length;
use crate::design::MaterialId;
use crate::optimize::bag::Catalogue;
use crate::optimize::packing::{ItemId, Offer, PackerKind, Supply};
use crate::optimize::schedule::{Shop, SquareCut};

/// The stock on offer in each material, and the shop that is to saw it.
#[derive(Debug)]
pub struct StockCatalogue<'a> {
    pub shop: Shop<'a>,
    offers: Vec<Vec<Offer>>,
    kerfs: Vec<Vec<Length>>,
}

impl<'a> StockCatalogue<'a> {
    pub fn new(shop: Shop<'a>) -> Self {
        let design = shop.design;
        let mut offers = vec![Vec::new(); design.materials.len()];
        for (id, stock) in
            design.stock.iter().enumerate().filter(|(_, stock)| stock.count != Some(0))
        {
            offers[stock.material].push(Offer {
                stock: id,
                size: stock.size,
                price: stock.price,
                count: stock.count,
                trim: design.declared_margins(id).low,
                defects: stock.defects.clone(),
            });
        }

        let kerfs = (0..design.materials.len()).map(|material| shop.kerfs(material)).collect();
        Self { shop, offers, kerfs }
    }

    /// The stock as it is listed. [`Self::offers_for`] has what is left of it to pack.
    pub fn offers(&self, material: MaterialId) -> &[Offer] {
        &self.offers[material]
    }

    /// The usual kerf, then those of thinner blades.
    pub fn kerfs(&self, material: MaterialId) -> &[Length] {
        &self.kerfs[material]
    }

    pub(super) fn thinnest_kerf(&self, material: MaterialId) -> Length {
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

    /// The packers that suit these items. Boards go to both if an item may lie beside something.
    pub fn packers(
        &self,
        catalogue: &Catalogue,
        material: MaterialId,
        mut items: impl Iterator<Item = ItemId>,
    ) -> &'static [PackerKind] {
        let Some(width) = self.shop.design.materials[material].width else {
            return &[PackerKind::Sheet];
        };

        let lanes =
            self.offers[material].iter().flat_map(|it| it.defects.iter().map(|one| it.lane(one)));
        let widest_lane = lanes.max().unwrap_or_default();

        let shares_width = |item| {
            let shape = &catalogue.item(item).shape;
            if shape.slants.is_empty() {
                shape.size[1] <= widest_lane.max((width - self.thinnest_kerf(material)) / 2)
            } else {
                widest_lane > Length::ZERO || !catalogue.kind(item).fills_section
            }
        };
        if items.any(shares_width) {
            &[PackerKind::Sheet, PackerKind::Lumber]
        } else {
            &[PackerKind::Lumber]
        }
    }

    /// Runs `pack` on the supply that `packer` sees of `offers`, which must be of `material`.
    pub fn supply<R>(
        &self,
        catalogue: &Catalogue,
        (material, packer, kerf): (MaterialId, PackerKind, Length),
        offers: &[Offer],
        pack: impl FnOnce(&Supply) -> R,
    ) -> R {
        let reach = |size: [Length; 2], axis: Axis, low: Length| {
            self.shop.reaches(SquareCut { material, kerf, size, axis, low })
        };
        let is_limited = packer == PackerKind::Sheet
            && !self.shop.reaches_everywhere(material, kerf, self.longest_side(material));

        pack(&Supply {
            items: if packer == PackerKind::Lumber {
                catalogue.full_width_items()
            } else {
                catalogue.items()
            },
            offers,
            kerf,
            hold: if packer == PackerKind::Lumber {
                self.shop.hold(material, kerf)
            } else {
                Length::ZERO
            },
            reach: is_limited.then_some(&reach),
        })
    }
}
