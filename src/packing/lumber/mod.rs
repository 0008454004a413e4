//! Packing lumber.

mod chain;
mod ends;
mod fitting;
mod greedy;
mod job;
mod knapsack;
mod layout;
mod meter;
mod purchase;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use self::greedy::Greedy;
use self::job::{Job, merged};
use self::purchase::Cover;
use super::{Arrangement, Bag, Budget, Freedom, Packed, Supply};
use crate::design::Choice;
use crate::units::Money;

/// The cheapest arrangements of `bag` to be found, no dearer than `start` if that is given.
pub fn tight(supply: &Supply, bag: &Bag, start: Option<&Arrangement>, budget: Budget) -> Packed {
    let (job, demand) = Job::of_bag(supply, bag, budget);
    let (stock, mut random) = (job.stock(), Random::seed_from_u64(budget.seed));
    let bound = Cover::by_length(&job, job.least(&demand)).least_price(&job, &stock);
    let mut best = start.and_then(|start| job.arrangement(&job.packing(start)?));
    let mut greedy = Greedy::new(&job, &demand, &stock);
    for _ in 0..200 {
        let found = greedy.pass(5_000, &mut random).and_then(|packing| job.arrangement(&packing));
        best = best.into_iter().chain(found).min();
        if job.meter.is_spent() || best.as_ref().map(|best| best.0.price) == bound {
            break;
        }
    }
    let arrangements = best.map(|best| best.1).or_else(|| start.cloned()).into_iter().collect();
    Packed { arrangements, bound, work: job.meter.steps() }
}

/// Up to `wanted` different arrangements whose equal cuts line up, to stack or share a set-up.
pub fn aligned(
    supply: &Supply,
    bag: &Bag,
    stack: u32,
    wanted: usize,
    budget: Budget,
) -> Vec<Arrangement> {
    let (job, demand) = Job::of_bag(supply, bag, budget);
    let mut random = Random::seed_from_u64(budget.seed);
    let mut found = Vec::new();
    for height in (1..=stack.clamp(2, 8)).rev() {
        let shares = demand.iter().map(|&(kind, count)| (kind, count / height));
        let shares: job::Pieces = merged(shares);
        let rest: job::Pieces = merged(demand.iter().map(|&(kind, count)| (kind, count % height)));
        let mut stock = job.stock();
        let piles: Vec<u32> = stock.iter().map(|count| count / height).collect();
        let Some(mut packing) = Greedy::new(&job, &shares, &piles).pass(5_000, &mut random) else {
            continue;
        };
        for (pattern, times) in &mut packing {
            *times *= height;
            stock[pattern.board] -= *times;
        }
        let Some(rest) = Greedy::new(&job, &rest, &stock).pass(5_000, &mut random) else {
            continue;
        };
        packing.extend(rest);
        found.extend(job.arrangement(&packing).map(|one| one.1).filter(|one| !found.contains(one)));
    }
    found.truncate(wanted);
    found
}

/// A design, sought from `start`, with an arrangement that costs less than `below`.
pub fn fit(
    supply: &Supply,
    freedom: &Freedom,
    start: &[u16],
    below: Money,
    budget: Budget,
) -> Option<(Choice, Arrangement)> {
    let job = job_of(supply, freedom, budget);
    let (stock, mut random) = (job.stock(), Random::seed_from_u64(budget.seed));
    let mut choice = start.to_vec();
    loop {
        let bags =
            freedom.parts.iter().map(|part| part.bags[freedom.index(part, &choice)].as_ref());
        if let Some(bags) = bags.collect::<Option<Vec<_>>>() {
            let demand = job.pieces(bags.into_iter().flatten().copied());
            let packing = Greedy::new(&job, &demand, &stock).pass(5_000, &mut random);
            if let Some(packing) = packing.filter(|packing| job.price(packing) < below) {
                return Some((choice, job.arrangement(&packing)?.1));
            }
        }
        job.meter.spend(1_000);
        if choice.is_empty() || job.meter.is_spent() {
            return None;
        }
        let decision = random.random_range(0..choice.len());
        choice[decision] = random.random_range(0..freedom.options[decision]);
    }
}

/// A price that no arrangement of any design is under. `None` if the stock cannot be enough.
pub fn bound(supply: &Supply, freedom: &Freedom, budget: Budget) -> Option<Money> {
    let job = job_of(supply, freedom, budget);
    let least = |bag: &Bag| job.least(&job.pieces(bag.iter().copied()));
    let parts =
        freedom.parts.iter().map(|part| part.bags.iter().flatten().map(least).reduce(f64::min));
    Cover::by_length(&job, parts.sum::<Option<f64>>()?).least_price(&job, &job.stock())
}

fn job_of<'a>(supply: &Supply, freedom: &Freedom, budget: Budget<'a>) -> Job<'a> {
    let bags = freedom.parts.iter().flat_map(|part| part.bags.iter().flatten());
    Job::new(supply, bags.flatten().map(|&(item, _)| item), budget)
}
