//! Packing lumber.
//!
//! **One board.** `ends` finds how near two ends can come with a through cut between them, `chain`
//! the order and flips that nest the most, and `fitting` whether pieces fit between a board's trim
//! and defects with something left to hold. Above that, a pattern is only a board and a count of
//! each piece. `knapsack` finds the most valuable pattern by branch and bound, guided by dynamic
//! programming, and `layout` gives positions at the very end.
//!
//! **Bounds.** Give each piece a value. No board holds more than its best pattern, and no design
//! needs less than `elimination` finds, so every packing buys a `cover` of that need in whole boards.
//! Any values are sound, and the duals of the `relaxation`, in which patterns and designs may be cut
//! in fractions, are the strongest. `purchases` branches on how many of each board are bought, which
//! yields the purchases that may be enough, cheapest first.
//!
//! **Packings.** The `solver` starts `greedy`, then tries those purchases in rounds of doubling
//! effort: by an `exact` search, which can also rule one out and so raise the bound; by `anneal`,
//! which moves pieces and changes joints together; and by a `dive` through the relaxation, which
//! keeps large counts as counts. Between rounds, and alone where there are too many kinds for a
//! relaxation, it improves its best packing by `regroup` and by annealing it into cheaper boards.
//!
//! Bounds hold for the layouts that are looked at: those in which cuts are square or along a face,
//! and an item's bounding box is clear of the whole width of the board at a defect.

mod aligned;
mod anneal;
mod chain;
mod cover;
mod dive;
mod elimination;
mod ends;
mod exact;
mod fitting;
mod greedy;
mod job;
mod knapsack;
mod layout;
mod loading;
mod purchases;
mod regroup;
mod relaxation;
mod sequence;
mod solver;
mod space;
mod work;

use itertools::Itertools;
use rand::SeedableRng;

use self::job::LumberJob;
use self::regroup::regroup;
pub use self::sequence::in_order;
use self::solver::Solver;
use self::space::DesignSpace;
use super::counts::PRICELESS;
use super::{Arrangement, Bag, Budget, Freedom, Packed, Packer, Random, Supply};
use crate::base::units::Money;
use crate::design::Assignment;

/// Packs one item after another along a board.
pub struct LumberPacker;

impl Packer for LumberPacker {
    fn tight(
        &self,
        supply: &Supply,
        bag: &Bag,
        start: Option<&Arrangement>,
        budget: Budget,
    ) -> Packed {
        let (job, demand) = LumberJob::of_bag(supply, bag, budget);
        let space = DesignSpace::of_pieces(demand);
        let mut solver = Solver::new(&job, &space, None, budget.seed);
        if let Some(packing) = start.and_then(|start| job.packing(start)) {
            solver.offer(&[], packing);
        }

        job.meter.keeping(5, || solver.run());
        let mut bound = solver.bound();
        let mut arrangements = Vec::new();
        if let Some(best) = solver.best {
            let mut random = Random::seed_from_u64(budget.seed);
            let tidied =
                regroup(&job, best.packing.clone(), None, 6, job.meter.after(20), &mut random);
            let has_fewer_layouts = best.packing.len() < tidied.len();
            let packings = [tidied].into_iter().chain(has_fewer_layouts.then_some(best.packing));
            arrangements.extend(packings.filter_map(|packing| job.arrangement(&packing)));
        }

        let price = |arrangement: &Arrangement| supply.price(arrangement);
        let mut arrangements = arrangements.into_iter().chain(start.cloned()).min_set_by_key(price);
        arrangements = arrangements.into_iter().unique().collect();
        bound = arrangements.iter().map(price).fold(bound, Money::min);
        let is_possible = bound < PRICELESS || !arrangements.is_empty();
        Packed { arrangements, bound: is_possible.then_some(bound), work: job.meter.steps() }
    }

    fn aligned(
        &self,
        supply: &Supply,
        bag: &Bag,
        stack: u32,
        wanted: usize,
        budget: Budget,
    ) -> Vec<Arrangement> {
        let (job, demand) = LumberJob::of_bag(supply, bag, budget);
        aligned::arrangements(&job, &demand, stack, wanted, budget.seed)
    }

    fn fit(
        &self,
        supply: &Supply,
        freedom: &Freedom,
        start: &[u16],
        below: Money,
        budget: Budget,
    ) -> Option<(Assignment, Arrangement)> {
        let job = LumberJob::of_freedom(supply, freedom, budget);
        let space = DesignSpace::new(&job, freedom, start.to_vec())?;
        let mut solver = Solver::new(&job, &space, Some(below), budget.seed);
        solver.run();
        let best = solver.best.filter(|best| best.price < below)?;
        Some((best.choice, job.arrangement(&best.packing)?))
    }

    fn bound(&self, supply: &Supply, freedom: &Freedom, budget: Budget) -> Option<Money> {
        let job = LumberJob::of_freedom(supply, freedom, budget);
        let space = DesignSpace::new(&job, freedom, vec![0; freedom.options.len()])?;
        let mut solver = Solver::new(&job, &space, None, budget.seed);
        solver.run();
        Some(solver.bound()).filter(|&bound| bound < PRICELESS || solver.best.is_some())
    }
}
