//! Opens less of the wood on hand. It costs nothing, so a packer that saves money would not care.

use itertools::Itertools;

use super::walk;
use crate::base::units::Money;
use crate::design::MaterialId;
use crate::optimize::bop::Term;
use crate::optimize::packing::Offer;
use crate::optimize::search::entry::Entry;
use crate::optimize::search::worker::Worker;
use crate::optimize::search::worker::packing::{self, PackingRequest};
use crate::optimize::search::worker::pricing::Depth;
use crate::optimize::space::Easing;

/// The plans of an arrangement like the plan's that opens less, if one is found.
pub fn spare(worker: &mut Worker, plan: &Entry, work: u64) -> Vec<Entry> {
    let Some(term) = spared(worker, &plan.term, work) else { return Vec::new() };
    let plans = worker.price(term, &plan.design, Depth::IfPromising);

    // A fresh packing has had none of the care that went into the plan that it displaces.
    let parameters = worker.parameters();
    if parameters.weighs_cuts {
        walk::deepen(worker, plans, &[], parameters.round_work)
    } else {
        plans
    }
}

/// An arrangement that buys no more than `term` and opens less of the wood on hand, if one is found.
pub fn spared(worker: &mut Worker, term: &Term, work: u64) -> Option<Term> {
    let on_hand = &worker.space().on_hand;
    let opens_some = |&it: &MaterialId| term.of_material(it).on_hand(on_hand) > Money::ZERO;
    let materials = term.materials().filter(opens_some).collect_vec();

    let mut best = term.clone();
    for &material in &materials {
        let (own, rest) = best.split(material);
        let packed = pack_thriftily(worker, material, &own, work / materials.len() as u64);
        let no_dearer = packed.into_iter().filter(|new| new.price() <= own.price());
        let candidates = [own.clone()].into_iter().chain(no_dearer);
        best = candidates.min_by_key(|one| one.on_hand(on_hand))?.and(&rest);
    }
    (best.on_hand(on_hand) < term.on_hand(on_hand)).then_some(best)
}

/// Packs as if what `term` buys were paid for, and the wood on hand were to be paid for.
fn pack_thriftily(worker: &mut Worker, material: MaterialId, term: &Term, work: u64) -> Vec<Term> {
    let space = worker.space();
    let bag = term.bag();
    let repriced = |offer: Offer| match space.on_hand.worth(offer.stock) {
        Money::ZERO => Offer { price: Money::ZERO, count: Some(term.uses(offer.stock)), ..offer },
        worth => Offer { price: worth, ..offer },
    };
    let listed = space.stock.offers_for(
        &space.catalogue,
        material,
        packing::items(&bag),
        Easing::Allowances,
    );
    let offers =
        listed.into_iter().map(repriced).filter(|offer| offer.count != Some(0)).collect_vec();

    let kerf = term.thinnest_kerf().unwrap_or_default();
    let nothing = Term::default();
    let request = PackingRequest::quick(material, &bag, kerf, &nothing).with_at_least(work);
    request
        .tight_on(worker, &offers, None)
        .into_iter()
        .filter_map(|packed| packed.arrangements.into_iter().next())
        .filter_map(|arrangement| packing::sawable_term(worker, arrangement, kerf))
        .filter(|term| term.is_in_stock(space.design))
        .collect()
}
