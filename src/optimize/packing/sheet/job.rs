//! One call's items and offers, in the terms that the packer works in.
//!
//! Every item and every sheet is grown by one kerf each way. Grown items may then touch, which
//! leaves a kerf between them and none at the edge.

use itertools::Itertools;
use smallvec::SmallVec;

use super::tree::CutTree;
use crate::base::geometry::Turn;
use crate::base::units::Money;
use crate::optimize::packing::counts::PLENTY;
use crate::optimize::packing::guillotine::Extent;
use crate::optimize::packing::{Bag, ItemId, Offer, Supply};

/// An index into [`SheetJob::kinds`].
pub type KindId = u32;

/// Kinds and how many of each.
pub type Demand = Vec<(KindId, u32)>;

/// One box that a kind can fill.
#[derive(Clone, Copy)]
pub struct Pose {
    pub size: Extent,
    pub turn: Turn,
}

/// Items that are all alike.
#[derive(Clone)]
pub struct Kind {
    pub item: ItemId,
    /// Only those that some offer is large enough for.
    pub poses: SmallVec<[Pose; 2]>,
    pub area: f64,
}

/// An offer, less its trim.
#[derive(Clone)]
pub struct Panel<'a> {
    pub offer: &'a Offer,
    pub size: Extent,
    pub area: f64,
    pub price: Money,
    pub count: u32,
}

#[derive(Clone)]
pub struct SheetJob<'a> {
    pub supply: Supply<'a>,
    /// In ascending order of item.
    pub kinds: Vec<Kind>,
    pub panels: Vec<Panel<'a>>,
    /// No pose is smaller than this on either axis.
    pub least: Extent,
    /// Whether there is an answer to fall back on, so that a first arrangement may be given up.
    pub has_fallback: bool,
}

pub fn area(size: Extent) -> f64 {
    size[0] as f64 * size[1] as f64
}

pub fn holds(outer: Extent, inner: Extent) -> bool {
    inner[0] <= outer[0] && inner[1] <= outer[1]
}

/// The extent that is `along` on `axis` and `across` on the other.
pub fn extent(axis: usize, along: i64, across: i64) -> Extent {
    if axis == 0 { [along, across] } else { [across, along] }
}

impl Panel<'_> {
    pub fn is_free(&self) -> bool {
        self.price == Money::ZERO
    }

    /// Its price for a unit of area.
    pub fn rate(&self) -> f64 {
        self.price.0 as f64 / self.area
    }
}

impl<'a> SheetJob<'a> {
    pub fn new(supply: &Supply<'a>, items: impl IntoIterator<Item = ItemId>) -> Self {
        let kerf = supply.kerf.0;
        let panel = |offer: &'a Offer| {
            let size = [0, 1].map(|axis| offer.size[axis].0 - 2 * offer.trim[axis].0 + kerf);
            let count = offer.count.unwrap_or(PLENTY);
            let usable = count > 0 && size.iter().all(|&side| side > kerf);
            usable.then(|| Panel { offer, size, area: area(size), price: offer.price, count })
        };

        let panels = supply.offers.iter().filter_map(panel).collect_vec();
        let kind = |id: ItemId| {
            let item = &supply.items[id as usize];
            let mut poses = SmallVec::<[Pose; 2]>::new();
            for &turn in &item.turns {
                let turned = turn.size(item.shape.size);
                let size = [turned[0].0 + kerf, turned[1].0 + kerf];
                let is_new = poses.iter().all(|pose| pose.size != size);
                if is_new && panels.iter().any(|panel| holds(panel.size, size)) {
                    poses.push(Pose { size, turn });
                }
            }
            Kind { item: id, area: poses.first().map_or(0.0, |pose| area(pose.size)), poses }
        };

        let kinds = items.into_iter().sorted_unstable().dedup().map(kind).collect_vec();
        let poses = kinds.iter().flat_map(|kind| &kind.poses);
        let least = [0, 1].map(|axis| poses.clone().map(|pose| pose.size[axis]).min().unwrap_or(1));
        Self { supply: *supply, kinds, panels, least, has_fallback: false }
    }

    pub fn kind(&self, kind: KindId) -> &Kind {
        &self.kinds[kind as usize]
    }

    pub fn kind_of(&self, item: ItemId) -> Option<KindId> {
        self.kinds.binary_search_by_key(&item, |kind| kind.item).ok().map(|index| index as KindId)
    }

    /// A bag of this job's items, by kind.
    pub fn demand(&self, bag: &Bag) -> Demand {
        bag.iter().filter_map(|&(item, count)| Some((self.kind_of(item)?, count))).collect()
    }

    pub fn area_of(&self, demand: &[(KindId, u32)]) -> f64 {
        demand.iter().map(|&(kind, count)| self.kind(kind).area * f64::from(count)).sum()
    }

    /// The area of the pieces in a tree.
    pub fn area_in(&self, tree: &CutTree) -> f64 {
        tree.kinds().map(|kind| self.kind(kind).area).sum()
    }

    pub fn has_slants(&self) -> bool {
        self.kinds.iter().any(|kind| !self.supply.items[kind.item as usize].shape.slants.is_empty())
    }

    /// Whether the panel is large enough for the kind, defects aside.
    pub fn suits(&self, panel: usize, kind: KindId) -> bool {
        self.kind(kind).poses.iter().any(|pose| holds(self.panels[panel].size, pose.size))
    }

    /// Whether a cut tree of the right size can still be wrong for the panel.
    pub fn is_awkward(&self, panel: usize) -> bool {
        self.supply.reach.is_some() || !self.panels[panel].offer.defects.is_empty()
    }

    /// The panels, the least price for their area first, and among the free the smallest.
    pub fn thrifty(&self) -> std::vec::IntoIter<usize> {
        (0..self.panels.len()).sorted_by(|&a, &b| {
            let a = &self.panels[a];
            let b = &self.panels[b];
            a.rate()
                .total_cmp(&b.rate())
                .then(a.price.cmp(&b.price).reverse())
                .then(a.area.total_cmp(&b.area))
        })
    }

    /// How many of each panel exist.
    pub fn stock(&self) -> Vec<u32> {
        self.panels.iter().map(|panel| panel.count).collect()
    }
}
