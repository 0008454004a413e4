//! A new design's first arrangements, which keep what they can of other designs'.

use std::sync::Arc;

use itertools::Itertools;

use super::{exact_fill, thrift, walk};
use crate::design::MaterialId;
use crate::optimize::bag;
use crate::optimize::bop::{Atom, Term};
use crate::optimize::packing::Bag;
use crate::optimize::search::entry::{DesignPoint, Entry};
use crate::optimize::search::pareto::front::hoped_for;
use crate::optimize::search::worker::packing::{PackingRequest, Shortage};
use crate::optimize::search::worker::pricing::Depth;
use crate::optimize::search::worker::{Context, Worker};

/// The first plans of `design`, whose bag is `bag`. `known` are arrangements to draw on.
pub fn first_plans(
    worker: &mut Worker,
    design: &Arc<DesignPoint>,
    bag: &Bag,
    known: &[Arc<Term>],
    work: u64,
) -> Result<Vec<Entry>, Shortage> {
    let Context { space, front, parameters, .. } = worker.context();

    let mut term = Term::default();
    for (material, own) in space.by_material(bag) {
        let known = known.iter().map(|term| term.of_material(material)).collect_vec();
        let packed = match known.iter().find(|term| term.fingerprint() == bag::fingerprint(&own)) {
            Some(same) => same.clone(),
            None => pack(worker, material, &own, known.first(), work)?,
        };
        term = term.and(&packed);
    }

    let term = thrift::spared(worker, &term, work).unwrap_or(term);
    if !parameters.weighs_cuts {
        return Ok(worker.price(term, design, Depth::Full));
    }

    let filled = exact_fill::with_full_boards(worker, &term);
    let mut plans = worker.price(term, design, Depth::Full);
    plans
        .extend(filled.into_iter().flat_map(|term| worker.price(term, design, Depth::IfPromising)));

    // A design that comes near the front gets as much work again.
    if !front.is_empty() && plans.iter().any(|plan| !front.covers(&hoped_for(plan.cost))) {
        let work = worker.spent();
        plans = walk::deepen(worker, plans, &[], work);
    }
    Ok(plans)
}

/// Derives an arrangement from `like` if that costs no more than it, and else packs the whole bag.
fn pack(
    worker: &mut Worker,
    material: MaterialId,
    bag: &Bag,
    like: Option<&Term>,
    work: u64,
) -> Result<Term, Shortage> {
    let kerfs = worker.space().stock.kerfs(material);
    let nothing = Term::default();
    let whole = PackingRequest::quick(material, bag, kerfs[0], &nothing).with_at_least(work);

    let derived = like.and_then(|like| derive(worker, whole, like));
    if let (Some(derived), Some(like)) = (&derived, like)
        && derived.price() <= like.price()
    {
        return Ok(derived.clone());
    }

    let mut packed = whole.cheapest(worker, derived.as_ref());
    for &kerf in &kerfs[1..] {
        packed =
            packed.or_else(|_| PackingRequest { kerf, ..whole }.cheapest(worker, derived.as_ref()));
    }
    packed.or_else(|shortage| derived.ok_or(shortage))
}

/// Keeps the atoms of `like` that the bag still holds, if any, and packs only the difference.
fn derive(worker: &mut Worker, whole: PackingRequest, like: &Term) -> Option<Term> {
    let mut left = whole.bag.clone();
    let mut kept = Vec::new();
    for Atom { pattern, copies } in like.atoms() {
        let held =
            |item| left.binary_search_by_key(&item, |&(own, _)| own).map_or(0, |at| left[at].1);
        let copies =
            pattern.bag.iter().map(|&(item, count)| held(item) / count).fold(*copies, u32::min);
        if copies > 0 {
            let atom = Atom { pattern: pattern.clone(), copies };
            left = bag::difference(&left, &bag::gather(atom.items()));
            kept.push(atom);
        }
    }

    if kept.is_empty() {
        return None;
    }
    let kept: Term = kept.into_iter().collect();
    if left.is_empty() {
        return Some(kept);
    }

    let difference = PackingRequest::quick(whole.material, &left, whole.kerf, &kept);
    Some(difference.cheapest(worker, None).ok()?.and(&kept))
}
