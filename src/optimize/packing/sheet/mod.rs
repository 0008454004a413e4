//! Guillotine layouts of sheets, and of boards that are ripped.
//!
//! Items are packed as boxes. Slanted ones are also packed in rows that are `nesting`, and a few at
//! a time by `carving`, which sees their true shapes against each other and against defects.

mod aligned;
mod attempt;
mod batch;
mod bench;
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

use itertools::Itertools;

use self::bound::Bounds;
use self::carving::Carver;
use self::effort::{Effort, STEP};
use self::job::{Demand, Job};
use self::joints::Joints;
use self::lie::Lie;
use self::nesting::Nested;
use self::pattern::Pattern;
use self::room::Room;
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
        let mut job = Job::new(supply, bag.iter().map(|&(item, _)| item));
        let demand = job.demand(bag);
        let mut effort = Effort::new(budget);
        let nestings = Nested::all(&job, bag, &mut effort);
        let carving_share = carving_share(&job, &demand, &effort);
        let share = (effort.left() - carving_share) / (1 + nestings.len() as u64);
        let patterns = start.and_then(|start| pattern::read(&job, start));
        job.has_fallback = start.is_some() && patterns.is_none() && supply.reach.is_some();
        let (found, bound) = effort.within(share, |it| tight::bounded(&job, &demand, patterns, it));
        let mut all = laid(&job, &found);
        let in_boxes = all.first().cloned();

        for nested in nestings.iter().filter(|_| bound.is_some()) {
            let rows = Supply { items: &nested.items, ..*supply };
            let job = Job::new(&rows, nested.bag.iter().map(|&(item, _)| item));
            let demand = job.demand(&nested.bag);
            let (found, _) = effort.within(share, |it| tight::bounded(&job, &demand, None, it));
            all.extend(laid(&job, &found).first().map(|it| nested.unfold(supply, it)));
        }
        all.extend(start.cloned());

        let price = |arrangement: &Arrangement| supply.price(arrangement);
        if let Some(floor) = bound.filter(|_| Carver::suits(&job)) {
            let mut carver = Carver::new(&job);
            let best = all.iter().min_by_key(|&it| price(it)).cloned();
            let best = best.or_else(|| carver.first(bag, &mut effort));
            all.extend(
                best.map(|best| effort.within(carving_share, |it| carver.improve(best, floor, it))),
            );
        }

        let mut arrangements = all.into_iter().unique().min_set_by_key(price);
        if let Some(dearer) =
            in_boxes.filter(|it| job.has_slants() && price(it) > price(&arrangements[0]))
        {
            arrangements.insert(1, dearer);
        }
        Packed { arrangements, bound, work: effort.spent().div_ceil(STEP) }
    }

    fn aligned(
        &self,
        supply: &Supply,
        bag: &Bag,
        stack: u32,
        wanted: usize,
        budget: Budget,
    ) -> Vec<Arrangement> {
        let job = Job::new(supply, bag.iter().map(|&(item, _)| item));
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
        let job = Job::new(supply, freedom.items());
        let joints = Joints::new(&job, freedom);
        let mut effort = Effort::new(budget);
        let (choice, patterns) = fit::fit(&job, &joints, start.to_vec(), below, &mut effort)?;
        Some((choice, pattern::arrangement(&job, &patterns)?))
    }

    fn bound(&self, supply: &Supply, freedom: &Freedom, budget: Budget) -> Option<Money> {
        let job = Job::new(supply, freedom.items());
        Bounds::on_plans(&job).over(&Joints::new(&job, freedom), &mut Effort::new(budget))
    }
}

/// The ticks that are set aside for carving, which is of most use to a few pieces.
fn carving_share(job: &Job, demand: &Demand, effort: &Effort) -> u64 {
    match job::pieces(demand) {
        _ if !Carver::suits(job) => 0,
        pieces if pieces <= carving::MOST_PIECES as u64 => effort.left() / 4,
        _ => effort.left() / 32,
    }
}

/// Each turn of an item with the places where it rests alone in an offer, the nearest first. If it
/// fits at all, there is one.
pub fn alone(item: &Item, offer: &Offer) -> Vec<(Turn, Vec<[Length; 2]>)> {
    let room = Room::whole(offer);
    let places = |lie: Lie| {
        let places = room.places(&lie, &mut 0);
        (!places.is_empty()).then(|| (lie.turn, places.iter().map(|at| at.map(Length)).collect()))
    };
    Lie::all(0, item).into_iter().filter_map(places).collect()
}

/// The first few different arrangements among those found.
fn laid(job: &Job, found: &[Vec<Pattern>]) -> Vec<Arrangement> {
    let all = found.iter().filter_map(|patterns| pattern::arrangement(job, patterns));
    all.unique().take(EQUALS).collect()
}
