//! Packing a few boards afresh at a time, which gathers waste until a board can be saved.

use itertools::Itertools;
use rand::RngExt;

use super::greedy::Greedy;
use super::job::{BoardPattern, LumberJob, Packing, made};
use super::work;
use crate::base::units::Money;
use crate::optimize::packing::Random;
use crate::optimize::packing::counts::{PLENTY, merged};
use crate::optimize::packing::meter::Ticks;

/// The search for each board that is packed afresh.
const TICKS_A_BOARD: Ticks = 3_000;

/// A packing that ranks no worse. The search ends at a price of `enough`, or once it has gone
/// `patience` tries for each pattern without gain.
pub fn regroup(
    job: &LumberJob,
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
        let entries = chosen.iter().map(|&entry| &packing[entry]);
        let counts = entries.clone().map(|&(_, count)| count);
        let times = counts.clone().fold(PLENTY, u32::min);
        let old: Packing = entries.map(|(pattern, _)| (pattern.clone(), 1)).collect();

        let freed = job.purchase(&old);
        let share = |(&left, freed): (&u32, &u32)| {
            if left == PLENTY { PLENTY } else { left / times + freed }
        };
        let pieces = made(&old);
        let shares = stock.iter().zip(&freed).map(share).collect_vec();
        let shake = [0.0, 0.02, 0.1][random.random_range(0..3)];
        let Some(new) =
            Greedy::new(job, &pieces, &shares).shaken(shake, random).pass(TICKS_A_BOARD, random)
        else {
            continue;
        };

        let saving = job.price_of(&freed) - job.price(&new);
        // Where boards repeat, only a saving is worth more layouts.
        let used_up = counts.clone().filter(|&count| count == times).count();
        let repeats = counts.clone().any(|count| count > 1);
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
            let (_, count) = &mut packing[entry];
            *count -= times;
            if *count == 0 {
                packing.swap_remove(entry);
            }
        }

        packing.extend(new.into_iter().map(|(pattern, count)| (pattern, count * times)));
    }

    debug_assert_eq!(price, job.price(&packing));
    debug_assert_eq!(stock, job.stock_after(&job.stock(), &packing));
    merged(packing)
}

/// A few entries of a packing in ascending order, some of them among the more wasteful.
fn choose(job: &LumberJob, packing: &Packing, random: &mut Random) -> Vec<usize> {
    let waste = |&entry: &usize| {
        let (BoardPattern { board, pieces }, _) = &packing[entry];
        job.boards[*board].room.0 - job.least(pieces) as i64
    };
    job.meter.spend(work::CHOOSE_BOARDS);
    let rivals = [packing.len().min(32), packing.len().min(8), 1, 1, 1, 1];
    let count = random.random_range(2..=rivals.len());
    let mut pick = |&rivals: &usize| {
        (0..rivals).map(|_| random.random_range(0..packing.len())).max_by_key(waste)
    };
    rivals[..count].iter().filter_map(&mut pick).sorted().dedup().collect()
}
