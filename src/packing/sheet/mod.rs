//! Guillotine layouts of sheets.

mod aligned;
mod attempt;
mod batch;
mod bench;
mod bound;
mod descent;
mod effort;
mod exact;
mod fit;
mod goal;
mod job;
mod joints;
mod large;
mod laying;
mod measures;
mod nesting;
mod pattern;
mod reach;
mod relaxed;
mod row;
mod ruin;
mod strips;
mod tight;
mod tree;
mod variation;

use itertools::Itertools;

use self::bound::Bounds;
use self::effort::{Effort, STEP};
use self::job::Job;
use self::joints::Joints;
use self::nesting::Nested;
use self::pattern::Pattern;
use super::{Arrangement, Bag, Budget, Freedom, Packed, Supply};
use crate::design::Choice;
use crate::units::Money;

/// The most arrangements of one price that are given back.
const EQUALS: usize = 3;

/// The cheapest arrangements of `bag` to be found, no dearer than `start` if that is given.
pub fn tight(supply: &Supply, bag: &Bag, start: Option<&Arrangement>, budget: Budget) -> Packed {
    let mut job = Job::new(supply, bag.iter().map(|&(item, _)| item));
    let (demand, mut effort) = (job.demand(bag), Effort::new(budget));
    let nestings = Nested::all(&job, bag, &mut effort);
    let share = effort.left() / (1 + nestings.len() as u64);
    let patterns = start.and_then(|start| pattern::read(&job, start));
    job.has_fallback = start.is_some() && patterns.is_none() && supply.reach.is_some();
    let (found, bound) = effort.within(share, |it| tight::bounded(&job, &demand, patterns, it));
    let mut all = laid(&job, &found);
    for nested in nestings.iter().filter(|_| bound.is_some()) {
        let rows = Supply { items: &nested.items, ..*supply };
        let job = Job::new(&rows, nested.bag.iter().map(|&(item, _)| item));
        let demand = job.demand(&nested.bag);
        let (found, _) = effort.within(share, |it| tight::bounded(&job, &demand, None, it));
        all.extend(laid(&job, &found).first().map(|it| nested.unfold(supply, it)));
    }
    let price = |arrangement: &Arrangement| -> Money {
        let offers = arrangement.iter().cartesian_product(supply.offers);
        let bought = offers.filter(|((layout, _), offer)| layout.stock == offer.stock);
        bought.map(|((_, count), offer)| offer.price * i64::from(*count)).sum()
    };
    let arrangements = all.into_iter().chain(start.cloned()).unique().min_set_by_key(price);
    Packed { arrangements, bound, work: effort.spent().div_ceil(STEP) }
}

/// The first few different arrangements among those found.
fn laid(job: &Job, found: &[Vec<Pattern>]) -> Vec<Arrangement> {
    let all = found.iter().filter_map(|patterns| pattern::arrangement(job, patterns));
    all.unique().take(EQUALS).collect()
}

/// Up to `wanted` different arrangements whose equal cuts line up, to stack or share a set-up.
pub fn aligned(
    supply: &Supply,
    bag: &Bag,
    stack: u32,
    wanted: usize,
    budget: Budget,
) -> Vec<Arrangement> {
    let job = Job::new(supply, bag.iter().map(|&(item, _)| item));
    aligned::aligned(&job, &job.demand(bag), stack, wanted, &mut Effort::new(budget))
}

/// A design, sought from `start`, with an arrangement that costs less than `below`.
pub fn fit(
    supply: &Supply,
    freedom: &Freedom,
    start: &[u16],
    below: Money,
    budget: Budget,
) -> Option<(Choice, Arrangement)> {
    let job = Job::new(supply, joints::items(freedom));
    let (joints, mut effort) = (Joints::new(&job, freedom), Effort::new(budget));
    let (choice, patterns) = fit::fit(&job, &joints, start.to_vec(), below, &mut effort)?;
    Some((choice, pattern::arrangement(&job, &patterns)?))
}

/// A price that no arrangement of any design is under. `None` if the stock cannot be enough.
pub fn bound(supply: &Supply, freedom: &Freedom, budget: Budget) -> Option<Money> {
    let job = Job::new(supply, joints::items(freedom));
    Bounds::on_plans(&job).over(&Joints::new(&job, freedom), &mut Effort::new(budget))
}
