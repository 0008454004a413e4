//! Lets a packer change joints as it packs, so that a layout that misses by a little comes to fit.

use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::base::units::{Length, Money};
use crate::design::{Assignment, MaterialId};
use crate::optimize::bop::Term;
use crate::optimize::packing::{Budget, Freedom};
use crate::optimize::search::worker::{Context, Worker, packing};
use crate::optimize::space::Easing;

/// What a packer is to beat when any price will do. It leaves room for the packer's own sums.
const ANY_PRICE: Money = Money(i64::MAX / 1024);
/// A packer that succeeds stops early: it is taken to have spent its work over this.
const SUCCESS_SHARE: u64 = 4;

/// Joints to be sought with which one material costs less.
pub struct FitRequest {
    pub material: MaterialId,
    pub kerf: Length,
    pub freedom: Freedom,
    /// For each decision, whether it may change from `start`.
    pub is_free: Vec<bool>,
    pub start: Assignment,
    /// The price to beat. `None` while there is no plan at all.
    pub below: Option<Money>,
    pub work: u64,
}

/// A design that a packer proposes, with its arrangement of one material.
pub struct Fitted {
    pub choice: Assignment,
    pub term: Term,
}

impl FitRequest {
    pub fn run(&self, worker: &mut Worker) -> Option<Fitted> {
        let Context { space, watcher, .. } = worker.context();
        let Self { material, kerf, work, .. } = *self;
        let bags = self.freedom.parts.iter().flat_map(|part| part.bags.iter().flatten());
        let items = bags.flat_map(packing::items);
        let packers = space.stock.packers(&space.catalogue, material, items.clone());
        let packer = *packers.choose(worker.random())?;

        let halt = || watcher.halted();
        let budget = Budget { work, seed: worker.random().random(), halt: &halt };
        let offers = space.stock.offers_for(&space.catalogue, material, items, Easing::Allowances);
        let below = self.below.unwrap_or(ANY_PRICE);
        let found =
            space.stock.supply(&space.catalogue, (material, packer, kerf), &offers, |supply| {
                packer.get().fit(supply, &self.freedom, &self.start, below, budget)
            });
        worker.spend(if found.is_some() { work / SUCCESS_SHARE } else { work });

        let (mut choice, arrangement) = found?;
        for decision in (0..self.start.len()).filter(|&decision| !self.is_free[decision]) {
            choice[decision] = self.start[decision];
        }
        Some(Fitted { choice, term: packing::sawable_term(worker, arrangement, kerf)? })
    }
}
