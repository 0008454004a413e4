//! Packing a few boards afresh at a time, which gathers waste until a board can be saved.

use itertools::Itertools;
use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::greedy::Greedy;
use super::job::{Job, PLENTY, Packing, Pattern, made, merged};
use super::meter::Ticks;
use crate::base::units::Money;

/// A packing that ranks no worse. The search ends at a price of `enough`, or once it has gone
/// `patience` tries for each pattern without gain.
pub fn regroup(
    job: &Job,
    mut packing: Packing,
    enough: Option<Money>,
    patience: usize,
    until: Ticks,
    random: &mut Random,
) -> Packing {
    let mut stock = job.stock_after(&job.stock(), &packing);
    let mut price = job.price(&packing);
    let mut idle = 0;
    while !packing.is_empty()
        && idle < patience * packing.len()
        && Some(price) > enough
        && !job.meter.past(until)
    {
        idle += 1;
        let chosen = choose(job, &packing, random);
        let times = chosen.iter().map(|&entry| packing[entry].1).fold(PLENTY, u32::min);
        let old: Packing = chosen.iter().map(|&entry| (packing[entry].0.clone(), 1)).collect();
        let freed = job.purchase(&old);
        let share = |(&left, freed): (&u32, &u32)| {
            if left == PLENTY { PLENTY } else { left / times + freed }
        };
        let pieces = made(&old);
        let shares = stock.iter().zip(&freed).map(share).collect_vec();
        let shake = [0.0, 0.02, 0.1][random.random_range(0..3)];
        let Some(new) =
            Greedy::new(job, &pieces, &shares).shaken(shake, random).pass(3_000, random)
        else {
            continue;
        };

        let saving = job.price_of(&freed) - job.price(&new);
        // Where boards repeat, only a saving is worth more layouts.
        let used_up = chosen.iter().filter(|&&entry| packing[entry].1 == times).count();
        let repeats = chosen.iter().any(|&entry| packing[entry].1 > 1);
        if saving < Money::ZERO || (saving == Money::ZERO && repeats && new.len() > used_up) {
            continue;
        }

        let (Some(before), Some(after)) = (job.rank(&old), job.rank(&new)) else { continue };
        if after > before {
            continue;
        }

        idle *= usize::from(after == before);
        price -= saving * times.into();
        for ((left, freed), taken) in stock.iter_mut().zip(freed).zip(job.purchase(&new)) {
            if *left != PLENTY {
                *left = *left + freed * times - taken * times;
            }
        }

        for &entry in chosen.iter().rev() {
            packing[entry].1 -= times;
            if packing[entry].1 == 0 {
                packing.swap_remove(entry);
            }
        }

        packing.extend(new.into_iter().map(|(pattern, count)| (pattern, count * times)));
    }

    merged(packing)
}

/// A few entries of a packing in ascending order, some of them among the more wasteful.
fn choose(job: &Job, packing: &Packing, random: &mut Random) -> Vec<usize> {
    let waste = |&entry: &usize| {
        let Pattern { board, pieces } = &packing[entry].0;
        job.boards[*board].room.0 - job.least(pieces) as i64
    };
    job.meter.spend(1_000);
    let rivals = [packing.len().min(32), packing.len().min(8), 1, 1, 1, 1];
    let count = random.random_range(2..=rivals.len());
    let mut pick = |&rivals: &usize| {
        (0..rivals).map(|_| random.random_range(0..packing.len())).max_by_key(waste)
    };
    rivals[..count].iter().filter_map(&mut pick).sorted().dedup().collect()
}
