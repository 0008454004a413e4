//! Sheets as guillotine trees, annealed under a quick reckoning of their cuts.

use itertools::Itertools;
use rand::RngExt;

use super::laying::{self, Laying};
use super::reckoner::{Scales, Weighing};
use super::steering::Steering;
use crate::base::units::Length;
use crate::optimize::bop::Term;
use crate::optimize::packing::Offer;
use crate::optimize::packing::blocks::{Block, Tiler};
use crate::optimize::search::Random;
use crate::optimize::search::worker::Worker;
use crate::optimize::space::Space;

/// In ordinary cuts, how much worse a step may be on average.
const HEAT: f64 = 0.5;
const STEPS_FOR_A_BLOCK: f64 = 40.0;
const MOST_BLOCKS_COUNTED: usize = 40;
/// A tree that is over every sheet by this share of its size is not worth reckoning.
const FAR_OVER: f64 = 0.1;
/// The work of reckoning trees: so many blocks make a step, and a call counts as so many blocks.
const BLOCKS_A_STEP: u64 = 12;
const BLOCKS_A_CALL: u64 = 2;

pub fn tiler<'a>(space: &'a Space, kerf: Length) -> Tiler<'a> {
    Tiler { items: space.catalogue.items(), kerf }
}

/// The best trees to be found near `trees`, laid on stock. Not those very trees if they are known.
pub fn lay(
    worker: &mut Worker,
    steering: &mut Steering,
    trees: Vec<Block>,
    laying: Laying,
) -> Option<Term> {
    let tiler = tiler(worker.space(), laying.kerf);
    let items = trees.iter().flat_map(Block::items).collect_vec();
    let offers = laying.offers(worker, items.into_iter());

    let Steering { weights, policies, reckoner } = steering;
    let mut scales = reckoner.beside(worker, &laying, weights, *policies, &offers);
    let best = anneal(worker, &mut scales, &trees, &offers, laying);
    worker.spend(scales.finish());

    let layouts = laying::on_stock(&best?, offers, |tree, offer| tiler.lay(tree, offer))?;
    Some(worker.patterns().term(layouts, laying.kerf))
}

/// The lightest sound trees that are met on the way from `start`.
fn anneal(
    worker: &mut Worker,
    scales: &mut Scales,
    start: &[Block],
    offers: &[Offer],
    laying: Laying,
) -> Option<Vec<Block>> {
    let tiler = tiler(worker.space(), laying.kerf);
    let blocks = start.iter().map(Block::count).sum::<usize>();
    let steps = if start.is_empty() { 0 } else { steps_for(blocks, worker.random()) };
    let heat = scales.ordinary_cut() * HEAT * worker.exponential();
    let is_far_over = |tree: &Block| offers.iter().all(|offer| tree.overflow(offer) > FAR_OVER);

    let mut now = start.to_vec();
    let Weighing { mut weight, is_sound } = scales.weigh(start);
    let mut best = (is_sound && !laying.is_known).then(|| (weight, start.to_vec()));
    let mut weighings = 1;

    for step in 0..steps {
        let Some(new) = tiler.changed(&now, worker.random()) else { continue };
        let tolerance = heat * (1.0 - step as f64 / steps as f64) * worker.exponential();
        // Most changes overflow by so much that their cuts need not be looked at.
        if new.iter().any(is_far_over) && !now.iter().any(is_far_over) {
            continue;
        }

        let found = scales.weigh(&new);
        weighings += 1;
        let is_lightest = best.as_ref().is_none_or(|&(least, _)| found.weight <= least);
        if found.is_sound && is_lightest && new != start {
            best = Some((found.weight, new.clone()));
        }
        if found.weight <= weight + tolerance {
            weight = found.weight;
            now = new;
        }
    }

    worker.spend(steps + weighings * (BLOCKS_A_CALL + blocks as u64) / BLOCKS_A_STEP);
    best.map(|(_, trees)| trees)
}

/// Between the most for so many blocks and its square root, so that short runs are the commoner.
fn steps_for(blocks: usize, random: &mut Random) -> u64 {
    let most = (STEPS_FOR_A_BLOCK * blocks.min(MOST_BLOCKS_COUNTED) as f64).max(2.0);
    libm::pow(most, random.random_range(0.5..1.0)) as u64
}
