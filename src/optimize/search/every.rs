//! Every arrangement of a small bag.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::parameters::FEW_PIECES;
use super::worker::Worker;
use crate::base::units::Length;
use crate::design::MaterialId;
use crate::optimize::bag;
use crate::optimize::bop::Term;
use crate::optimize::packing::blocks::{Block, Tiler};
use crate::optimize::packing::{Bag, Layout, Offer, PackerKind, Placement, lumber};
use crate::optimize::space::{Easing, Space};

/// The most orders of a bag's pieces, and ways to give each its own stock, that are quick to list.
const FEW_WAYS: f64 = 1_000.0;

/// Whether listing the arrangements of `bag` is likely to take only a moment.
pub fn is_quick_to_list(space: &Space, bag: &Bag) -> bool {
    let mut pieces = 0.0;
    let mut orders = 1.0;
    let mut stocks = 1.0;
    for &(item, count) in bag {
        let material = space.catalogue.kind(item).material;
        let turns = space.catalogue.item(item).turns.len() as f64;
        for copy in 1..=count.min(FEW_PIECES as u32) {
            pieces += 1.0;
            orders *= turns * pieces / f64::from(copy);
            stocks *=
                (space.stock.offers(material).len() * space.stock.kerfs(material).len()) as f64;
        }
    }

    bag::pieces(bag) <= FEW_PIECES && orders <= FEW_WAYS && stocks <= FEW_WAYS
}

impl Worker<'_> {
    /// Every arrangement of `bag` that the stock allows, or `None` if `left` steps are too few.
    pub(super) fn every_arrangement(&mut self, bag: &Bag, left: &mut u64) -> Option<Vec<Term>> {
        let space = self.context.space;
        let mut terms = vec![Term::default()];
        for (material, bag) in space.by_material(bag) {
            let mut all = Lister::new(self, material, left).arrangements(&bag)?;
            all.retain(|term| term.is_in_stock(space.design));
            if all.is_empty() {
                self.outcome.shortage = Some((material, true));
            }
            *left = left.checked_sub((terms.len() * all.len()) as u64)?;
            terms = terms.iter().cartesian_product(&all).map(|(a, b)| a.and(b)).collect();
        }
        Some(terms)
    }
}

/// Lists the arrangements of one material's bags, until `left` steps run out.
struct Lister<'a, 'w> {
    worker: &'a mut Worker<'w>,
    material: MaterialId,
    left: &'a mut u64,
    singles: FxHashMap<Bag, Vec<Term>>,
    arrangements: FxHashMap<Bag, Vec<Term>>,
}

/// Every part of `bag` that is not empty.
fn parts_of(bag: &Bag) -> impl Iterator<Item = Bag> {
    let counts = bag.iter().map(|&(item, most)| (0..=most).map(move |count| (item, count)));
    counts.multi_cartesian_product().map(bag::gather).filter(|part| !part.is_empty())
}

impl<'a, 'w> Lister<'a, 'w> {
    fn new(worker: &'a mut Worker<'w>, material: MaterialId, left: &'a mut u64) -> Self {
        Self {
            worker,
            material,
            left,
            singles: FxHashMap::default(),
            arrangements: FxHashMap::default(),
        }
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        self.left.checked_sub(steps as u64).map(|left| *self.left = left)
    }

    /// `None` if there are too many.
    fn arrangements(&mut self, bag: &Bag) -> Option<Vec<Term>> {
        let Some(&(first, _)) = bag.first() else { return Some(vec![Term::default()]) };
        if let Some(known) = self.arrangements.get(bag) {
            return Some(known.clone());
        }

        let mut all = Vec::new();
        for part in parts_of(bag).filter(|part| part[0].0 == first) {
            let singles = self.singles(&part)?;
            if !singles.is_empty() {
                let others = self.arrangements(&bag::difference(bag, &part))?;
                self.spend(singles.len() * others.len())?;
                all.extend(
                    singles
                        .iter()
                        .cartesian_product(&others)
                        .map(|(single, other)| single.and(other)),
                );
            }
        }

        let all: Vec<Term> = all.into_iter().unique_by(Term::key).collect();
        self.arrangements.insert(bag.clone(), all.clone());
        Some(all)
    }

    /// Every way to have all of `bag` in one piece of stock.
    fn singles(&mut self, bag: &Bag) -> Option<Vec<Term>> {
        if let Some(known) = self.singles.get(bag) {
            return Some(known.clone());
        }

        let space = self.worker.context.space;
        let items = bag.iter().map(|&(item, _)| item);
        let packers = space.stock.packers(&space.catalogue, self.material, items.clone());
        let offers = space.stock.offers_for(&space.catalogue, self.material, items, Easing::Trims);

        let mut all = Vec::new();
        for (&kerf, offer) in space.stock.kerfs(self.material).iter().cartesian_product(&offers) {
            for packer in packers {
                let layouts = match packer {
                    PackerKind::Lumber => self.rows(bag, offer, kerf)?,
                    PackerKind::Sheet => {
                        let tiler = Tiler { items: space.catalogue.items(), kerf };
                        let blocks = self.blocks(bag, offer, tiler)?;
                        blocks.iter().filter_map(|block| tiler.lay(block, offer)).collect()
                    }
                };
                all.extend(
                    layouts.into_iter().filter_map(|layout| self.worker.pattern(layout, kerf)),
                );
            }
        }

        let all: Vec<Term> = all
            .into_iter()
            .unique_by(|pattern| pattern.key)
            .map(|pattern| [(pattern, 1)].into_iter().collect())
            .collect();

        self.singles.insert(bag.clone(), all.clone());
        Some(all)
    }

    /// Every order and turn of the items along a board.
    fn rows(&mut self, bag: &Bag, offer: &Offer, kerf: Length) -> Option<Vec<Layout>> {
        let space = self.worker.context.space;
        let mut open = vec![(Vec::new(), bag.clone())];
        let mut layouts = Vec::new();
        while let Some((row, left)) = open.pop() {
            self.spend(1)?;
            if left.is_empty() {
                let how = (self.material, PackerKind::Lumber, kerf);
                layouts.extend(space.stock.supply(&space.catalogue, how, &[], |supply| {
                    lumber::in_order(supply, offer, &row)
                }));
            }

            for &(item, _) in &left {
                for &turn in &space.catalogue.full_width_items()[item as usize].turns {
                    open.push((
                        [&row[..], &[(item, turn)]].concat(),
                        bag::difference(&left, &[(item, 1)]),
                    ));
                }
            }
        }

        Some(layouts)
    }

    /// Every guillotine layout of the items that fits within the trim.
    fn blocks(&mut self, bag: &Bag, offer: &Offer, tiler: Tiler) -> Option<Vec<Block>> {
        let mut all = Vec::new();
        if let [(item, 1)] = bag[..] {
            let alone = |&turn| tiler.rigid(vec![Placement { at: [Length::ZERO; 2], item, turn }]);
            all.extend(tiler.items[item as usize].turns.iter().map(alone));
        }

        for low in parts_of(bag).filter(|part| part != bag) {
            let lows = self.blocks(&low, offer, tiler)?;
            let highs = self.blocks(&bag::difference(bag, &low), offer, tiler)?;
            self.spend(1 + 2 * lows.len() * highs.len())?;
            let pairs = lows.iter().cartesian_product(&highs).cartesian_product(0..2);
            all.extend(
                pairs
                    .filter_map(|((low, high), axis)| tiler.row(axis, [low.clone(), high.clone()])),
            );
        }

        Some(all.into_iter().filter(|block| block.fits(offer)).unique().collect())
    }
}
