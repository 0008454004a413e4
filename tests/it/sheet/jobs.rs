//! Jobs for the tests, written and random. Sizes are in millimetres.

use carpc::base::geometry::{Shape, Side, Turn};
use carpc::base::units::{Length, Money};
use carpc::design::Defect;
use carpc::optimize::packing::sheet::SheetPacker;
use carpc::optimize::packing::{
    Arrangement, Bag, Budget, Item, Offer, Packed, Packer, Reach, Supply,
};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::check;

#[derive(Clone, Default)]
pub struct Case {
    pub items: Vec<Item>,
    pub bag: Bag,
    pub offers: Vec<Offer>,
    pub kerf: Length,
    pub reach: Option<Reach<'static>>,
}

pub fn budget(work: u64, seed: u64) -> Budget<'static> {
    Budget { work, seed, halt: &|| false }
}

pub fn defect(x: [i64; 2], y: [i64; 2]) -> Defect {
    Defect { x: x.map(Length::mm), y: y.map(Length::mm) }
}

impl Case {
    pub fn with_kerf(kerf: i64) -> Self {
        Self { kerf: Length::mm(kerf), ..Self::default() }
    }

    pub fn offer(mut self, [length, width]: [i64; 2], price: i64, count: Option<u32>) -> Self {
        self.offers.push(Offer {
            stock: 10 + self.offers.len(),
            size: [length, width, 18].map(Length::mm),
            price: Money::ONE * price,
            count,
            trim: [Length::ZERO; 2],
            defects: Vec::new(),
        });
        self
    }

    pub fn part(mut self, [length, width]: [i64; 2], count: u32, may_turn: bool) -> Self {
        let mut turns = vec![Turn::NONE];
        turns.extend(may_turn.then(|| Turn::new(Side::Far, Side::Start)));
        self.bag.push((self.items.len() as u32, count));
        self.items.push(Item { shape: Shape::block([length, width, 18].map(Length::mm)), turns });
        self
    }

    /// A few offers, some scarce or free, and `kinds` sizes of part with up to `most` of each.
    pub fn random(seed: u64, kinds: usize, most: u32) -> Self {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut job = Self::with_kerf(random.random_range(0..3));
        for index in 0..random.random_range(1..4) {
            let size = [random.random_range(24..40), random.random_range(16..30)];
            let count = random.random_bool(0.3).then(|| random.random_range(1..4));
            let price = random.random_range(i64::from(count.is_none())..9);
            job = job.offer(size, price, count);
            job.offers[index].trim = [0, 1].map(|_| Length::mm(random.random_range(0..2)));
        }
        for _ in 0..kinds {
            let size = [random.random_range(3..23), random.random_range(2..16)];
            job = job.part(size, random.random_range(1..=most), random.random());
        }
        job
    }

    /// The job with up to two defects in each offer.
    pub fn flawed(mut self, seed: u64) -> Self {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(!seed);
        for offer in &mut self.offers {
            for _ in 0..random.random_range(0..3) {
                let [x, y] = [22, 14].map(|most| random.random_range(0..most));
                offer.defects.push(defect([x, x + random.random_range(1..4)], [y, y + 2]));
            }
        }
        self
    }

    pub fn supply(&self) -> Supply<'_> {
        let Self { items, offers, kerf, reach, .. } = self;
        Supply { items, offers, kerf: *kerf, hold: Length::ZERO, reach: *reach }
    }

    /// Packs tightly, and checks all that comes back.
    pub fn pack(&self, start: Option<&Arrangement>, budget: Budget) -> (Option<Money>, Packed) {
        let packed = SheetPacker.tight(&self.supply(), &self.bag, start, budget);
        let prices: Vec<_> = packed.arrangements.iter().map(|it| check::price(self, it)).collect();
        for &price in &prices {
            assert_eq!(price, prices[0]);
            assert!(packed.bound.is_some_and(|bound| bound <= price), "{:?}", packed.bound);
        }
        (prices.first().copied(), packed)
    }

    /// The least price found with a modest budget, in whole units.
    pub fn price(&self) -> Option<i64> {
        self.pack(None, budget(20_000, 0)).0.map(|price| price.0 / Money::ONE.0)
    }
}
