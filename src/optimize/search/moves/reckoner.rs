//! Reckons what the cuts of guillotine trees add to those of the rest of a plan. That is a hundred
//! times cheaper than scheduling them.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::laying::Laying;
use super::steering::ObjectiveWeights;
use super::trees;
use crate::base::geometry::Axis;
use crate::base::units::{Length, Objective};
use crate::design::MaterialId;
use crate::optimize::bop::{Atom, Term};
use crate::optimize::packing::Offer;
use crate::optimize::packing::blocks::{Block, Tiler};
use crate::optimize::schedule::{Charge, CutCostEstimate, Policies, Preference, Shop, SquareCut};
use crate::optimize::search::worker::Worker;

/// In ordinary cuts: what a tree weighs for not fitting, and for each sheet's size that it is over.
const OVERFLOW_WEIGHT: f64 = 3.0;
const OVERFLOW_SLOPE: f64 = 20.0;
/// In ordinary cuts: what each block of a tree weighs if the tools cannot saw it.
const UNSAWABLE_WEIGHT: f64 = 4.0;
/// How many items of the rest of the plan are counted in one step of work.
const ITEMS_A_STEP: u64 = 4;

/// A square cut, as far as its charge depends on it.
#[derive(PartialEq, Eq, Hash)]
struct CutKey {
    material: MaterialId,
    preference: Preference,
    piece: [Length; 2],
    axis: Axis,
    distance: Length,
}

/// What lasts for a whole walk: the charge of each cut that has been met.
#[derive(Default)]
pub struct Reckoner {
    estimate: CutCostEstimate,
    /// `None` for a cut that no tool can make.
    charges: FxHashMap<CutKey, Option<Charge>>,
    /// The cuts of the trees in hand under each tariff, and the tariffs that have any.
    counts: Vec<f64>,
    touched: Vec<usize>,
}

/// Weighs trees for one laying.
pub struct Scales<'a> {
    reckoner: &'a mut Reckoner,
    shop: &'a Shop<'a>,
    tiler: Tiler<'a>,
    offers: &'a [Offer],
    material: MaterialId,
    preference: Preference,
    copies: f64,
    rates: Rates,
    ordinary_cut: f64,
    charges_at_start: usize,
}

pub struct Weighing {
    pub weight: f64,
    /// Whether all the trees fit the stock and can be sawn.
    pub is_sound: bool,
}

/// What a unit of each objective weighs.
#[derive(Clone, Copy)]
struct Rates {
    material: f64,
    time: f64,
    precision: f64,
}

impl Rates {
    fn of_cuts(self, [time, error]: [f64; 2]) -> f64 {
        time * self.time + error * self.precision
    }
}

impl Reckoner {
    /// Scales for trees on `offers`, whose cuts may share set-ups with those of the atoms that stay.
    pub fn beside<'a, 'w: 'a>(
        &'a mut self,
        worker: &mut Worker<'w>,
        laying: &Laying,
        weights: &ObjectiveWeights,
        policies: Policies,
        offers: &'a [Offer],
    ) -> Scales<'a> {
        self.count_cuts(worker, laying.rest, policies);

        let space = worker.space();
        let shop = &space.stock.shop;
        let copies = f64::from(laying.copies);
        let rates = Rates {
            material: weights.of(Objective::Material),
            time: weights.of(Objective::Time),
            precision: weights.of(Objective::Precision),
        };
        let cuts = shop.saws(laying.material).map(|(_, tool)| {
            let time = tool.cut_time + tool.load_time + tool.mark_time;
            rates.of_cuts([time.0 as f64, tool.error.0 as f64])
        });

        Scales {
            shop,
            tiler: trees::tiler(space, laying.kerf),
            offers,
            material: laying.material,
            preference: policies.of(shop.design.materials[laying.material].kind).tools,
            copies,
            rates,
            ordinary_cut: cuts.min_by(f64::total_cmp).unwrap_or(0.0) * copies,
            charges_at_start: self.charges.len(),
            reckoner: self,
        }
    }

    fn count_cuts(&mut self, worker: &mut Worker, term: &Term, policies: Policies) {
        let scheduler = worker.context().scheduler();
        let tools = &scheduler.shop.design.tools;
        self.estimate.clear();

        for Atom { pattern, copies } in term.atoms() {
            for way in scheduler.order(pattern, policies).iter().flat_map(|order| order.ways()) {
                for tariff in self.estimate.charge(way, &tools[way.station.tool]).tariffs {
                    self.estimate.add(tariff, f64::from(*copies));
                }
            }
            worker.spend(1 + pattern.layout.placements.len() as u64 / ITEMS_A_STEP);
        }
    }
}

impl Scales<'_> {
    /// The weight of the quickest cut that the material can have.
    pub fn ordinary_cut(&self) -> f64 {
        self.ordinary_cut
    }

    /// The weight of the trees on the first offers that take them.
    pub fn weigh(&mut self, trees: &[Block]) -> Weighing {
        let offers = self.offers;
        let mut used = SmallVec::<[u32; 8]>::from_elem(0, offers.len());
        let mut weight = 0.0;
        let mut is_sound = true;

        for tree in trees {
            let mut in_stock = (0..offers.len())
                .filter(|&index| offers[index].count.is_none_or(|count| used[index] < count));
            let overflow = |index: usize| tree.overflow(&offers[index]);
            let least_over = in_stock.clone().min_by(|&a, &b| overflow(a).total_cmp(&overflow(b)));
            let fitting = in_stock.find(|&index| self.takes(&offers[index], tree));
            let Some(index) = fitting.or(least_over) else {
                weight = f64::INFINITY;
                is_sound = false;
                continue;
            };
            used[index] += 1;

            let cuts = self.add_cuts(tree, &offers[index]);
            weight += offers[index].price.0 as f64 * self.copies * self.rates.material;
            weight += cuts.unwrap_or(self.ordinary_cut * UNSAWABLE_WEIGHT * tree.count() as f64);
            if fitting.is_none() {
                weight += self.ordinary_cut * (OVERFLOW_WEIGHT + OVERFLOW_SLOPE * overflow(index));
            }
            is_sound &= fitting.is_some() && cuts.is_some();
        }

        // What the cuts share is known only now that all are counted.
        let Reckoner { estimate, counts, touched, .. } = &mut *self.reckoner;
        for tariff in touched.drain(..) {
            weight +=
                self.rates.of_cuts(estimate.extra(tariff, std::mem::take(&mut counts[tariff])));
        }
        Weighing { weight, is_sound }
    }

    /// Gives the work of asking the shop about cuts that had not been met.
    pub fn finish(self) -> u64 {
        debug_assert!(
            self.reckoner.counts.iter().all(|&count| count == 0.0),
            "a weighing must take away every cut that it adds"
        );
        (self.reckoner.charges.len() - self.charges_at_start) as u64
    }

    fn takes(&self, offer: &Offer, tree: &Block) -> bool {
        tree.fits(offer) && (offer.defects.is_empty() || self.tiler.lay(tree, offer).is_some())
    }

    /// Adds the cuts of `tree` to those in hand. Gives the weight that they share with nothing, if
    /// all can be made.
    fn add_cuts(&mut self, tree: &Block, offer: &Offer) -> Option<f64> {
        let Self { shop, material, preference, copies, rates, .. } = *self;
        let Reckoner { estimate, charges, counts, touched } = &mut *self.reckoner;
        let kerf = self.tiler.kerf;
        let whole = shop.design.stock[offer.stock].size;
        let trimmed = [0, 1].map(|axis| (whole[axis] - offer.trim[axis]).max(tree.size[axis]));

        let mut weight = Some(0.0);
        tree.each_cut(trimmed, kerf, &mut |piece, axis, distance| {
            let key = CutKey { material, preference, piece, axis, distance };
            let charge = *charges.entry(key).or_insert_with(|| {
                let cut = SquareCut { material, kerf, size: piece, axis, low: distance };
                let way = shop.square_cut(cut, preference)?;
                Some(estimate.charge(&way, &shop.design.tools[way.station.tool]))
            });
            let Some(Charge { own, tariffs }) = charge else { return weight = None };

            for tariff in tariffs {
                counts.resize(counts.len().max(tariff + 1), 0.0);
                touched.extend((counts[tariff] == 0.0).then_some(tariff));
                counts[tariff] += copies;
            }
            weight = weight.map(|so_far| so_far + rates.of_cuts(own) * copies);
        });
        weight
    }
}
