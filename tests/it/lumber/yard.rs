//! Items and stock for the tests, given or drawn at random.

use carpc::base::geometry::{Shape, Side, Size, Slope, Turn};
use carpc::base::units::{Angle, Length, Money};
use carpc::design::Defect;
use carpc::optimize::packing::{Bag, Budget, Forms, Freedom, Item, ItemId, Offer, Supply};
use itertools::Itertools;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

#[derive(Debug, Default)]
pub struct Yard {
    pub items: Vec<Item>,
    pub offers: Vec<Offer>,
    pub kerf: Length,
    pub hold: Length,
}

pub fn budget(work: u64) -> Budget<'static> {
    Budget { work, seed: 1, halt: &|| false }
}

pub fn size(millimetres: i64) -> Size {
    [millimetres, 90, 40].map(Length::mm)
}

pub fn slope(miter: i64, bevel: i64) -> Slope {
    Slope { miter: Angle::degrees(miter), bevel: Angle::degrees(bevel) }
}

impl Yard {
    /// A yard with a 3 mm kerf and any number of boards of these lengths and prices in cents.
    pub fn selling(boards: &[(i64, i64)]) -> Self {
        let offer = |(index, &(length, cents)): (usize, &(i64, i64))| Offer {
            stock: 10 + index,
            size: size(length),
            price: Money::cents(cents),
            count: None,
            trim: [Length::ZERO; 2],
            defects: Vec::new(),
        };
        Self {
            offers: boards.iter().enumerate().map(offer).collect(),
            kerf: Length::mm(3),
            ..Self::default()
        }
    }

    pub fn supply(&self) -> Supply<'_> {
        Supply {
            items: &self.items,
            offers: &self.offers,
            kerf: self.kerf,
            hold: self.hold,
            reach: None,
        }
    }

    pub fn add(&mut self, shape: Shape) -> ItemId {
        let flat = Turn::all().filter(|turn| turn.axis(0) == 0 && turn.axis(1) == 1);
        let turns = flat.take(if shape.slants.is_empty() { 1 } else { 4 }).collect();
        self.items.push(Item { shape, turns });
        self.items.len() as ItemId - 1
    }

    /// The item of this length with square ends.
    pub fn plain(&mut self, length: i64) -> ItemId {
        let shape = Shape::block(size(length));
        let known = self.items.iter().position(|item| item.shape == shape);
        known.map_or_else(|| self.add(shape), |item| item as ItemId)
    }

    pub fn bag(&mut self, lengths: &[(i64, u32)]) -> Bag {
        bag_of(lengths.iter().map(|&(length, count)| (self.plain(length), count)))
    }

    /// A few short boards, with any of limited counts, no price, trim, defects and a hold.
    pub fn at_random(seed: u64) -> (Self, Random) {
        let mut random = Random::seed_from_u64(seed);
        let mut yard =
            Self::selling(&[(1500, 1000), (1000, 730), (700, 550)][..random.random_range(1..=3)]);
        yard.kerf = Length::mm(random.random_range(0..5));
        yard.hold = Length::mm(if random.random_ratio(1, 3) { 350 } else { 0 });
        for offer in &mut yard.offers {
            offer.count = random.random_ratio(1, 3).then(|| random.random_range(0..3));
            offer.price = offer.price * i64::from(random.random_ratio(7, 8));
            offer.trim[0] = Length::mm(if random.random_ratio(1, 4) { 10 } else { 0 });
            for _ in 0..random.random_range(-4..3) {
                let at = Length::mm(random.random_range(0..700));
                let x = [at, at + Length::mm(if random.random() { 1 } else { 40 })];
                offer.defects.push(Defect { x, y: [Length::ZERO, Length::mm(90)] });
            }
        }
        (yard, random)
    }

    /// An item whose ends are square, mitered, bevelled, compound or pointed.
    pub fn any_item(&mut self, random: &mut Random) -> ItemId {
        let length = random.random_range(20..=70) * 10;
        let slopes =
            [(0, 0), (45, 0), (-45, 0), (30, 0), (0, 45), (20, 10)].map(|(a, b)| slope(a, b));
        let ends = [(); 2].map(|()| *slopes.choose(random).expect("there are slopes"));
        let mut shape = Shape::with_ends(size(length), ends);
        match random.random_range(0..8) {
            0..3 => return self.plain(length),
            3 => {
                let both = [slope(45, 0), slope(0, 45)];
                shape.slants =
                    both.iter().filter_map(|one| one.plane(Side::End, shape.size)).collect();
            }
            4 => {
                let tip = [shape.size[0].to_nm(), 45e6, 0.0];
                let through =
                    |side: f64| carpc::base::geometry::Plane::through(tip, [1.0, side, 0.0]);
                shape.slants = vec![through(1.0), through(-1.0)];
            }
            _ => {}
        }
        self.add(shape)
    }

    pub fn any_bag(&mut self, pieces: usize, random: &mut Random) -> Bag {
        let items =
            (0..random.random_range(1..=pieces)).map(|_| self.any_item(random)).collect_vec();
        bag_of((0..pieces).map(|_| (items[random.random_range(0..items.len())], 1)))
    }

    /// A few parts and decisions. Some forms cannot be made, are split, or are of another material.
    pub fn any_freedom(&mut self, random: &mut Random) -> Freedom {
        let options = (0..3).map(|_| random.random_range(1..=3)).collect_vec();
        let mut part = |_| {
            let decisions = (0..3).filter(|_| random.random_ratio(2, 5)).collect_vec();
            let forms = decisions.iter().map(|&decision| options[decision]).product::<u16>();
            let bag = |_| match random.random_range(0..12) {
                0 => None,
                1 => Some(Bag::new()),
                2 => Some(self.any_bag(2, random)),
                _ => Some(self.any_bag(1, random)),
            };
            Forms { bags: (0..forms).map(bag).collect(), decisions }
        };
        Freedom { parts: (0..4).map(&mut part).collect(), options }
    }
}

pub fn bag_of(items: impl Iterator<Item = (ItemId, u32)>) -> Bag {
    items.into_grouping_map().sum().into_iter().sorted().collect()
}

/// The bag of one design, if it can be made.
pub fn bag_for(freedom: &Freedom, choice: &[u16]) -> Option<Bag> {
    let bags = freedom.parts.iter().map(|part| part.bags[freedom.index(part, choice)].clone());
    Some(bag_of(bags.collect::<Option<Vec<Bag>>>()?.into_iter().flatten()))
}
