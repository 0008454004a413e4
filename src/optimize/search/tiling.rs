//! Anneals the trees of a few sheets under a quick reckoning of their cuts, which is a hundred
//! times cheaper than scheduling them.

use rand::RngExt;
use rustc_hash::FxHashMap;

use super::moves::{Laying, on_stock};
use super::worker::Worker;
use crate::base::geometry::Axis;
use crate::base::units::{Length, Objective};
use crate::design::MaterialId;
use crate::optimize::packing::Offer;
use crate::optimize::packing::blocks::{Block, Tiler};
use crate::optimize::schedule::{Charge, CutCostEstimate, Preference, Shop, SquareCut};

/// In ordinary cuts: what a tree weighs for not fitting, and for each sheet's size that it is over.
const OVERFLOW_WEIGHT: f64 = 3.0;
const OVERFLOW_SLOPE: f64 = 20.0;
/// In ordinary cuts, how much worse a step may be on average.
const HEAT: f64 = 0.5;
const STEPS_FOR_A_BLOCK: f64 = 40.0;

/// A square cut: the piece's length and width, the axis that it is across, and the distance.
type Cut = ([Length; 2], Axis, Length);

/// Reckons what the cuts of trees add to those of the rest of a plan.
#[derive(Default)]
pub struct Reckoner {
    tally: CutCostEstimate,
    charges: FxHashMap<(MaterialId, Preference, Cut), Option<Charge>>,
    /// The cuts in hand under each tariff, and the tariffs that have any.
    counts: Vec<f64>,
    touched: Vec<usize>,
}

/// What is to be reckoned, and what a unit of material, time and precision each weigh.
struct Terms<'a> {
    shop: &'a Shop<'a>,
    material: MaterialId,
    kerf: Length,
    preference: Preference,
    copies: f64,
    weights: [f64; 3],
    /// The weight of an ordinary cut.
    unit: f64,
}

impl Reckoner {
    /// Adds the cuts of `tree` to those in hand. Gives the weight that they share with nothing.
    fn add(&mut self, terms: &Terms, tree: &Block, piece: [Length; 2]) -> Option<f64> {
        let mut weight = Some(0.0);
        tree.each_cut(piece, terms.kerf, &mut |piece, axis, distance| {
            let key = (terms.material, terms.preference, (piece, axis, distance));
            let charge = *self.charges.entry(key).or_insert_with(|| {
                let Terms { shop, material, kerf, preference, .. } = *terms;
                let way = shop.square_cut(
                    SquareCut { material, kerf, size: piece, axis, low: distance },
                    preference,
                )?;
                Some(self.tally.charge(&way, &shop.design.tools[way.station.tool]))
            });
            let Some(Charge { own, tariffs }) = charge else { return weight = None };
            for tariff in tariffs {
                self.counts.resize(self.counts.len().max(tariff + 1), 0.0);
                self.touched.extend((self.counts[tariff] == 0.0).then_some(tariff));
                self.counts[tariff] += terms.copies;
            }
            weight = weight.map(|so_far| so_far + terms.weigh(own) * terms.copies);
        });
        weight
    }

    /// The weight of the trees on the first offers that take them, and whether all fit and can be sawn.
    fn weigh(
        &mut self,
        terms: &Terms,
        tiler: Tiler,
        trees: &[Block],
        offers: &[Offer],
    ) -> (f64, bool) {
        let mut used = smallvec::SmallVec::<[u32; 8]>::from_elem(0, offers.len());
        let mut weight = 0.0;
        let mut is_sound = true;
        for tree in trees {
            let mut in_stock = (0..offers.len())
                .filter(|&index| offers[index].count.is_none_or(|count| used[index] < count));
            let least_over = in_stock
                .clone()
                .min_by(|&a, &b| tree.overflow(&offers[a]).total_cmp(&tree.overflow(&offers[b])));
            let takes = |&index: &usize| {
                let offer = &offers[index];
                tree.fits(offer) && (offer.defects.is_empty() || tiler.lay(tree, offer).is_some())
            };
            let fitting = in_stock.find(takes);
            let Some(index) = fitting.or(least_over) else {
                (weight, is_sound) = (f64::INFINITY, false);
                continue;
            };

            let offer = &offers[index];
            used[index] += 1;
            let whole = terms.shop.design.stock[offer.stock].size;
            let piece = [0, 1].map(|axis| (whole[axis] - offer.trim[axis]).max(tree.size[axis]));
            let cuts = self.add(terms, tree, piece);
            weight += offer.price.0 as f64 * terms.copies * terms.weights[0];
            weight += cuts.unwrap_or(terms.unit * 4.0 * tree.count() as f64);
            if fitting.is_none() {
                weight += terms.unit * (OVERFLOW_WEIGHT + OVERFLOW_SLOPE * tree.overflow(offer));
            }

            is_sound &= fitting.is_some() && cuts.is_some();
        }

        for tariff in self.touched.drain(..) {
            weight +=
                terms.weigh(self.tally.extra(tariff, std::mem::take(&mut self.counts[tariff])));
        }

        (weight, is_sound)
    }
}

impl Terms<'_> {
    fn weigh(&self, [time, error]: [f64; 2]) -> f64 {
        time * self.weights[1] + error * self.weights[2]
    }
}

impl Worker<'_> {
    fn terms<'a>(&mut self, shop: &'a Shop, laying: &Laying) -> Terms<'a> {
        let scheduler = self.scheduler();
        let tally = &mut self.reckoner.tally;
        tally.clear();

        for (pattern, copies) in laying.rest.atoms() {
            for way in scheduler.order(pattern, self.policies).iter().flat_map(|order| order.ways())
            {
                for tariff in tally.charge(way, &shop.design.tools[way.station.tool]).tariffs {
                    tally.add(tariff, f64::from(*copies));
                }
            }
            self.outcome.work += 1 + pattern.layout.placements.len() as u64 / 4;
        }

        let material = laying.material;
        let copies = f64::from(laying.copies);
        let weights = Objective::OF_CUTTING.map(|objective| self.leaning.weight(objective));
        let preference = self.policies.of(shop.design.materials[material].kind).tools;
        let mut terms =
            Terms { shop, material, kerf: laying.kerf, preference, copies, weights, unit: 0.0 };
        let cuts = shop.saws(material).map(|(_, tool)| {
            terms.weigh([
                (tool.cut_time + tool.load_time + tool.mark_time).0 as f64,
                tool.error.0 as f64,
            ])
        });

        terms.unit = cuts.min_by(f64::total_cmp).unwrap_or(0.0) * copies;
        terms
    }

    /// The best trees to be found near `trees`, laid on stock. Not those very trees if they are `known`.
    pub(super) fn lay_trees(
        &mut self,
        trees: Vec<Block>,
        laying: Laying,
    ) -> Option<crate::optimize::bop::Term> {
        let space = self.context.space;
        let tiler = Tiler { items: space.catalogue.items(), kerf: laying.kerf };
        let terms = self.terms(&space.stock.shop, &laying);
        let items: Vec<_> = trees.iter().flat_map(Block::items).collect();
        let mut offers = self.offers_to_try(laying.material, items.into_iter(), laying.rest);
        let blocks = trees.iter().map(Block::count).sum::<usize>();
        let charges = self.reckoner.charges.len();
        let (mut weight, is_sound) = self.reckoner.weigh(&terms, tiler, &trees, &offers);
        let mut best = (is_sound && !laying.is_known).then(|| (weight, trees.clone()));
        let most = (STEPS_FOR_A_BLOCK * blocks.min(40) as f64).max(2.0);

        let steps = if trees.is_empty() {
            0
        } else {
            libm::pow(most, self.random.random_range(0.5..1.0)) as u64
        };

        let heat = terms.unit * HEAT * self.exponential();
        let mut now = trees.clone();
        let mut weighed = 1;
        for step in 0..steps {
            let Some(new) = tiler.changed(&now, &mut self.random) else { continue };
            let slack = heat * (1.0 - step as f64 / steps as f64) * self.exponential();
            // Most changes overflow by so much that their cuts need not be looked at.
            let is_far_over = |tree: &Block| offers.iter().all(|offer| tree.overflow(offer) > 0.1);
            if new.iter().any(is_far_over) && !now.iter().any(is_far_over) {
                continue;
            }

            let (new_weight, is_sound) = self.reckoner.weigh(&terms, tiler, &new, &offers);
            weighed += 1;
            if is_sound && best.as_ref().is_none_or(|best| new_weight <= best.0) && new != trees {
                best = Some((new_weight, new.clone()));
            }
            if new_weight <= weight + slack {
                (weight, now) = (new_weight, new);
            }
        }

        let asked = (self.reckoner.charges.len() - charges) as u64;
        self.outcome.work += steps + weighed * (2 + blocks as u64) / 12 + asked;
        let layouts = on_stock(&best?.1, &mut offers, |tree, offer| tiler.lay(tree, offer))?;
        Some(layouts.into_iter().map(|layout| (self.any_pattern(layout, laying.kerf), 1)).collect())
    }
}
