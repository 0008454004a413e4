//! Packs one material of a plan again, for less.

use super::thrift;
use crate::base::units::Length;
use crate::design::MaterialId;
use crate::optimize::bop::Term;
use crate::optimize::search::entry::Entry;
use crate::optimize::search::worker::Worker;
use crate::optimize::search::worker::packing::PackingRequest;
use crate::optimize::search::worker::pricing::Depth;

/// The work for sparing wood on hand afterwards, as a divisor of that for packing.
const THRIFT_SHARE: u64 = 4;

pub fn repack(
    worker: &mut Worker,
    plan: &Entry,
    material: MaterialId,
    kerf: Length,
    work: u64,
) -> Vec<Entry> {
    let (start, rest) = plan.term.split(material);
    let request = PackingRequest { material, bag: &start.bag(), kerf, rest: &rest, work };
    let Ok(terms) = request.tight(worker, Some(&start)) else { return Vec::new() };
    let spared = thrift::spared(worker, &terms[0], work / THRIFT_SHARE);

    let price = |term: Term| worker.price(term.and(&rest), &plan.design, Depth::IfPromising);
    spared.into_iter().chain(terms).flat_map(price).collect()
}
