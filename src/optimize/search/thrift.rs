//! Opens less of the wood on hand. It costs nothing, so a packer that saves money would not care.

use std::sync::Arc;

use itertools::Itertools;

use super::front::Entry;
use super::icee::Icee;
use super::tasks::Task;
use super::worker::{Job, Worker};
use crate::base::units::Money;
use crate::design::MaterialId;
use crate::optimize::bag;
use crate::optimize::bop::Term;
use crate::optimize::packing::Offer;
use crate::optimize::space::Easing;
use crate::optimize::space::Space;

/// The work of one call, as a divisor of the work for packing.
const SHARE: u64 = 4;
/// The most plans that are packed again in one call.
const MOST_PLANS: usize = 8;

impl Icee<'_> {
    /// Packs the front's best plans again, for the least of the wood on hand.
    pub fn spare_wood(&mut self, space: &Space) {
        let promise =
            |entry: &&Entry| (entry.cost.compromises, entry.cost.total(self.options.rate));
        let opening = self.front.entries.iter().filter(|entry| entry.cost.on_hand > Money::ZERO);
        let cheapest = opening.clone().min_by_key(|entry| entry.cost);
        let plans = cheapest
            .into_iter()
            .chain(opening.sorted_by_key(promise))
            .unique_by(|entry| (entry.design.bag, entry.cost.material))
            .take(MOST_PLANS)
            .collect_vec();

        let share = self.parameters.packing_work / SHARE / plans.len().max(1) as u64;
        let task = |entry: &Entry| {
            let work = share.min(self.parameters.patience(bag::pieces(&entry.term.bag())));
            Task::Spare { design: entry.design.clone(), term: Arc::clone(&entry.term), work }
        };
        let tasks = plans.into_iter().map(task).collect_vec();
        if !tasks.is_empty() {
            // Saving money comes first, so this takes none of the work that is left for that.
            let packing_work = self.packing_work;
            self.run(space, tasks);
            self.packing_work = packing_work;
        }
    }
}

impl Worker<'_> {
    /// An arrangement that buys no more than `term` and opens less of the wood on hand, if one is
    /// found.
    pub(super) fn spared(&mut self, term: &Term, work: u64) -> Option<Term> {
        let on_hand = &self.context.space.on_hand;
        let opens_some = |&it: &MaterialId| term.split(it).0.on_hand(on_hand) > Money::ZERO;
        let materials = term.materials().filter(opens_some).collect_vec();

        let mut best = term.clone();
        for &material in &materials {
            let (own, rest) = best.split(material);
            let packed = self.thriftily(material, &own, work / materials.len() as u64);
            let less = packed.into_iter().filter(|new| new.price() <= own.price());
            let least = [own.clone()].into_iter().chain(less);
            best = least.min_by_key(|one| one.on_hand(on_hand))?.and(&rest);
        }
        (best.on_hand(on_hand) < term.on_hand(on_hand)).then_some(best)
    }

    /// Packs as if what `term` buys were paid for, and the wood on hand were to be paid for.
    fn thriftily(&mut self, material: MaterialId, term: &Term, work: u64) -> Vec<Term> {
        let space = self.context.space;
        let repriced = |offer: &Offer| match space.on_hand.worth(offer.stock) {
            Money::ZERO => {
                Offer { price: Money::ZERO, count: Some(term.uses(offer.stock)), ..offer.clone() }
            }
            worth => Offer { price: worth, ..offer.clone() },
        };
        let bag = term.bag();
        let items = bag.iter().map(|&(item, _)| item);
        let listed = space.stock.offers_for(&space.catalogue, material, items, Easing::Allowances);
        let offers = listed.iter().map(repriced);
        let offers = offers.filter(|offer| offer.count != Some(0)).collect_vec();

        let kerf = term.atoms().iter().map(|(pattern, _)| pattern.kerf).min().unwrap_or_default();
        let work = work.max(self.context.parameters.glance(bag.len()));
        let job = Job { material, bag: &bag, kerf, rest: &Term::default(), work };
        let packed = self.each_packer_with(job, &offers, |packer, supply, budget| {
            packer.get().tight(supply, &bag, None, budget)
        });
        self.outcome.work += packed.iter().map(|one| one.work).sum::<u64>();

        let arrangements = packed.into_iter().filter_map(|one| one.arrangements.into_iter().next());
        let terms = arrangements.filter_map(|one| self.term(one, kerf));
        terms.filter(|term| term.is_in_stock(space.design)).collect()
    }
}
