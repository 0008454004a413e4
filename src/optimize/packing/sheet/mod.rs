//! Packing sheets, and boards that are ripped, with guillotine cuts.
//!
//! **One sheet.** The `job` grows every item and every panel by a kerf, so that boxes may touch. A
//! layout is then a `tree` of rows within rows, with no positions: slack belongs to no row, so each
//! opening is as large as it can be. `laying` gives positions, sliding members past defects, and
//! `reach` asks whether the saws can take the result apart. A `pattern` is a tree, a panel and a count.
//!
//! **Search.** A `partial` solution is a fixed set of sheets and the pieces that are in none. A round
//! of `ruin` and recreate takes a few nodes out, mostly from the emptier sheets, and puts the loose
//! pieces back by best fit, now and then passing over the best opening. It is kept, with a little
//! luck allowed, if less weight is left out or the free room is better gathered. A piece grows
//! heavier for each round that it is left out.
//!
//! **Price.** `tight` starts from the best of best fit and of `strips`. The `descent` then lists each
//! `goal`, a purchase that costs less and has area enough, and races an `attempt` at each, giving the
//! most work to those that come closest. It goes on from the winner until the price meets the bound
//! or the work is spent. Last, the same rounds tidy the sheets, for fewer cuts and larger offcuts.
//!
//! **Large counts.** Many pieces of few kinds go to `batch`, which is column generation with ruin and
//! recreate to find the columns. A `large` bag is packed a sample at a time, each pattern cut as often
//! as it can be, and is then mended a few sheets at a time.
//!
//! **Bounds.** A `bound` is the cheapest purchase with room by each of some `measures`: area, and
//! products of dual feasible functions. With few pieces, `exact` also tries every layout of the
//! largest. Slanted items count as their `relaxed` cores, so that the bound holds however they nest.
//! Over all designs, `joints` finds a measure that none is under, and few designs are bounded singly.
//!
//! **Slants.** Items are packed as boxes first. `nesting` joins slanted ones into a `row` that is
//! packed as one box, and `carving` lays a few at a time out again as solids, each `lie` in a convex
//! `room`, which sees their true shapes against each other and against defects.
//!
//! **Other aims.** `aligned` offers strips and repeated sheets, which are quick to saw. `fit` races
//! for goals with a `variation` of the joints as one more move.
//!
//! Each step is charged what `work` says. A search forks its `effort` for each part of it, so threads
//! change nothing but the time.

mod aligned;
mod attempt;
mod batch;
mod bound;
mod carving;
mod descent;
mod effort;
mod exact;
mod fit;
mod goal;
mod job;
mod joints;
mod large;
mod laying;
mod lie;
mod measures;
mod nesting;
mod partial;
mod pattern;
mod reach;
mod relaxed;
mod room;
mod row;
mod ruin;
mod strips;
mod tight;
mod tree;
mod variation;
mod work;

use itertools::Itertools;

use self::bound::Bounds;
use self::carving::Carver;
use self::effort::Effort;
use self::job::{Demand, SheetJob};
use self::joints::Joints;
use self::lie::Lie;
use self::nesting::Nested;
use self::pattern::SheetPattern;
use self::room::Room;
use super::counts::pieces;
use super::meter::{Meter, Ticks};
use super::{Arrangement, Bag, Budget, Freedom, Item, Offer, Packed, Packer, Supply};
use crate::base::geometry::Turn;
use crate::base::units::{Length, Money};
use crate::design::Assignment;

/// The most arrangements of one price that are given back.
const EQUALS: usize = 3;

/// Packs with guillotine cuts both ways.
pub struct SheetPacker;

impl Packer for SheetPacker {
    fn tight(
        &self,
        supply: &Supply,
        bag: &Bag,
        start: Option<&Arrangement>,
        budget: Budget,
    ) -> Packed {
        let mut job = SheetJob::new(supply, bag.iter().map(|&(item, _)| item));
        let demand = job.demand(bag);
        let mut effort = Effort::new(budget);
        let nestings = Nested::all(&job, bag, &mut effort);
        let carving_share = carving_share(&job, &demand, &effort);
        let share = (effort.meter.left() - carving_share) / (1 + nestings.len() as u64);

        let patterns = start.and_then(|start| pattern::read(&job, start));
        job.has_fallback = start.is_some() && patterns.is_none() && supply.reach.is_some();
        let (found, bound) = effort.within(share, |it| tight::bounded(&job, &demand, patterns, it));

        let mut all = laid(&job, &found);
        let in_boxes = all.first().cloned();
        for nested in nestings.iter().filter(|_| bound.is_some()) {
            all.extend(effort.within(share, |it| in_rows(supply, nested, it)));
        }
        all.extend(start.cloned());

        if let Some(floor) = bound.filter(|_| Carver::suits(&job)) {
            all.extend(carved(&job, bag, &all, floor, carving_share, &mut effort));
        }

        let price = |arrangement: &Arrangement| supply.price(arrangement);
        let mut arrangements = all.into_iter().unique().min_set_by_key(price);
        if let Some(dearer) =
            in_boxes.filter(|it| job.has_slants() && price(it) > price(&arrangements[0]))
        {
            arrangements.insert(1, dearer);
        }
        Packed { arrangements, bound, work: effort.meter.steps() }
    }

    fn aligned(
        &self,
        supply: &Supply,
        bag: &Bag,
        stack: u32,
        wanted: usize,
        budget: Budget,
    ) -> Vec<Arrangement> {
        let job = SheetJob::new(supply, bag.iter().map(|&(item, _)| item));
        aligned::aligned(&job, &job.demand(bag), stack, wanted, &mut Effort::new(budget))
    }

    fn fit(
        &self,
        supply: &Supply,
        freedom: &Freedom,
        start: &[u16],
        below: Money,
        budget: Budget,
    ) -> Option<(Assignment, Arrangement)> {
        let job = SheetJob::new(supply, freedom.items());
        let joints = Joints::new(&job, freedom);
        let mut effort = Effort::new(budget);
        let (choice, patterns) = fit::fit(&job, &joints, start.to_vec(), below, &mut effort)?;
        Some((choice, pattern::arrangement(&job, &patterns)?))
    }

    fn bound(&self, supply: &Supply, freedom: &Freedom, budget: Budget) -> Option<Money> {
        let job = SheetJob::new(supply, freedom.items());
        Bounds::on_plans(&job).over(&Joints::new(&job, freedom), &mut Effort::new(budget))
    }
}

/// The cheapest arrangement to be found with each row of `nested` as one box.
fn in_rows(supply: &Supply, nested: &Nested, effort: &mut Effort) -> Option<Arrangement> {
    let rows = Supply { items: &nested.items, ..*supply };
    let job = SheetJob::new(&rows, nested.bag.iter().map(|&(item, _)| item));
    let (found, _) = tight::bounded(&job, &job.demand(&nested.bag), None, effort);
    laid(&job, &found).first().map(|best| nested.unfold(supply, best))
}

/// The cheapest of `known`, or else a first arrangement, after `ticks` of carving.
fn carved(
    job: &SheetJob,
    bag: &Bag,
    known: &[Arrangement],
    floor: Money,
    ticks: Ticks,
    effort: &mut Effort,
) -> Option<Arrangement> {
    let mut carver = Carver::new(job);
    let cheapest = known.iter().min_by_key(|&it| job.supply.price(it)).cloned();
    let start = cheapest.or_else(|| carver.first(bag, effort))?;
    Some(effort.within(ticks, |effort| carver.improve(start, floor, effort)))
}

/// The ticks that are set aside for carving, which is of most use to a few pieces.
fn carving_share(job: &SheetJob, demand: &Demand, effort: &Effort) -> Ticks {
    match pieces(demand) {
        _ if !Carver::suits(job) => 0,
        pieces if pieces <= carving::MOST_PIECES as u64 => effort.meter.left() / 4,
        _ => effort.meter.left() / 32,
    }
}

/// Each turn of an item with the places where it rests alone in an offer, the nearest first. If it
/// fits at all, there is one.
pub fn alone(item: &Item, offer: &Offer) -> Vec<(Turn, Vec<[Length; 2]>)> {
    let room = Room::whole(offer);
    let places = |lie: Lie| {
        let places = room.places(&lie, &Meter::uncounted());
        (!places.is_empty()).then(|| (lie.turn, places.iter().map(|at| at.map(Length)).collect()))
    };
    Lie::all(0, item).into_iter().filter_map(places).collect()
}

/// The first few different arrangements among those found.
fn laid(job: &SheetJob, found: &[Vec<SheetPattern>]) -> Vec<Arrangement> {
    let all = found.iter().filter_map(|patterns| pattern::arrangement(job, patterns));
    all.unique().take(EQUALS).collect()
}
