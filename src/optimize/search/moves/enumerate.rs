//! Every arrangement of a small bag.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{rows, trees};
use crate::base::units::Length;
use crate::design::MaterialId;
use crate::optimize::bag;
use crate::optimize::bop::Term;
use crate::optimize::packing::blocks::{Block, Tiler};
use crate::optimize::packing::{Bag, Layout, Offer, PackerKind, Placement};
use crate::optimize::search::entry::{DesignPoint, Entry};
use crate::optimize::search::parameters::FEW_PIECES;
use crate::optimize::search::pareto::front::ParetoFront;
use crate::optimize::search::worker::patterns::PatternCache;
use crate::optimize::search::worker::pricing::Depth;
use crate::optimize::search::worker::{Context, Worker, packing};
use crate::optimize::space::{Easing, Space};

/// The most orders of a bag's pieces, and ways to give each its own stock, that are quick to list.
const FEW_WAYS: f64 = 1_000.0;

/// Whether listing the arrangements of `bag` is likely to take only a moment.
pub fn is_quick(space: &Space, bag: &Bag) -> bool {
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

/// Every arrangement of a bag that the stock allows.
pub struct Enumeration {
    pub terms: Vec<Term>,
    /// A material that has none.
    pub short_of: Option<MaterialId>,
}

/// The Pareto front of all the arrangements of a design's bag, if so many steps can list them.
pub fn best_plans(
    worker: &mut Worker,
    design: &Arc<DesignPoint>,
    bag: &Bag,
    steps: u64,
) -> Vec<Entry> {
    let Context { space, front, watcher, .. } = worker.context();
    let mut left = steps;
    let all = arrangements(space, worker.patterns(), bag, &mut left);
    worker.spend(steps - left);

    let mut best = ParetoFront::new(front.objectives());
    for term in all.into_iter().flat_map(|all| all.terms).take_while(|_| !watcher.halted()) {
        best.offer_all(&worker.price(term, design, Depth::IfPromising));
    }
    best.into_entries()
}

/// `None` if `left` steps are too few.
pub fn arrangements(
    space: &Space,
    patterns: &mut PatternCache,
    bag: &Bag,
    left: &mut u64,
) -> Option<Enumeration> {
    let mut terms = vec![Term::default()];
    let mut short_of = None;
    for (material, bag) in space.by_material(bag) {
        let mut own = Enumerator::new(space, patterns, material, left).arrangements(&bag)?;
        own.retain(|term| term.is_in_stock(space.design));
        if own.is_empty() {
            short_of = Some(material);
        }

        *left = left.checked_sub((terms.len() * own.len()) as u64)?;
        terms = terms.iter().cartesian_product(&own).map(|(a, b)| a.and(b)).collect();
    }
    Some(Enumeration { terms, short_of })
}

/// Lists the arrangements of one material's bags, until `left` steps run out.
struct Enumerator<'a, 'w> {
    space: &'a Space<'a>,
    patterns: &'a mut PatternCache<'w>,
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

impl<'a, 'w> Enumerator<'a, 'w> {
    fn new(
        space: &'a Space<'a>,
        patterns: &'a mut PatternCache<'w>,
        material: MaterialId,
        left: &'a mut u64,
    ) -> Self {
        Self {
            space,
            patterns,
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
        for part in parts_of(bag).filter(|part| packing::items(part).next() == Some(first)) {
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

        let space = self.space;
        let items = packing::items(bag);
        let packers = space.stock.packers(&space.catalogue, self.material, items.clone());
        let offers = space.stock.offers_for(&space.catalogue, self.material, items, Easing::Trims);

        let mut all = Vec::new();
        for (&kerf, offer) in space.stock.kerfs(self.material).iter().cartesian_product(&offers) {
            for packer in packers {
                let layouts = match packer {
                    PackerKind::Lumber => self.rows(bag, offer, kerf)?,
                    PackerKind::Sheet => {
                        let tiler = trees::tiler(space, kerf);
                        let blocks = self.blocks(bag, offer, tiler)?;
                        blocks.iter().filter_map(|block| tiler.lay(block, offer)).collect()
                    }
                };
                all.extend(
                    layouts.into_iter().filter_map(|layout| self.patterns.sawable(layout, kerf)),
                );
            }
        }

        let all: Vec<Term> =
            all.into_iter().unique_by(|pattern| pattern.key).map(Term::single).collect();

        self.singles.insert(bag.clone(), all.clone());
        Some(all)
    }

    /// Every order and turn of the items along a board.
    fn rows(&mut self, bag: &Bag, offer: &Offer, kerf: Length) -> Option<Vec<Layout>> {
        let space = self.space;
        let mut open = vec![(Vec::new(), bag.clone())];
        let mut layouts = Vec::new();
        while let Some((row, left)) = open.pop() {
            self.spend(1)?;
            if left.is_empty() {
                layouts.extend(rows::on_board(space, self.material, kerf, &row, offer));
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
