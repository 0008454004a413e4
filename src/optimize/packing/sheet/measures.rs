//! Ways to measure items such that no sheet holds more than a known amount: area, and products of
//! dual feasible functions (Fekete and Schepers; Carlier, Clautiaux and Moukrim).

use itertools::{Itertools, iproduct};

use super::effort::Effort;
use super::job::{Demand, KindId, SheetJob};
use super::work;
use crate::base::units::Money;
use crate::optimize::packing::guillotine::Extent;

/// The most that rounding can have added to a sum, as a share of it.
const ROUNDING: f64 = 1e-9;

/// How many of the best products of scales are kept.
const KEPT: usize = 4;

/// The most purchases that are looked at for the cheapest.
const PURCHASES: u32 = 4_000;

pub struct Measure {
    /// For each kind.
    pub values: Vec<f64>,
    /// For each panel.
    capacities: Vec<f64>,
}

/// A dual feasible function: sides that fit in a row have shares that come to no more than one.
#[derive(Clone, Copy)]
enum Scale {
    /// Sides under this count for nothing, and sides that leave less than this for all.
    Threshold(i64),
    /// Sides count for how many times they hold this, and those over half for what they leave.
    Multiples(i64),
    /// Sides are rounded down to so many equal steps.
    Steps(i64),
}

impl Scale {
    fn share(self, side: i64, room: i64) -> f64 {
        let ratio = |part: i64, whole: i64| part as f64 / whole as f64;
        match self {
            _ if side >= room => 1.0,
            Self::Threshold(least) if side > room - least => 1.0,
            Self::Threshold(least) if side < least => 0.0,
            Self::Multiples(unit) if 2 * side > room => {
                1.0 - ratio((room - side) / unit, room / unit)
            }
            Self::Multiples(unit) if 2 * side < room => ratio(side / unit, room / unit),
            Self::Steps(steps) if (steps + 1) * side % room != 0 => {
                ratio((steps + 1) * side / room, steps)
            }
            _ => ratio(side, room),
        }
    }
}

impl Measure {
    pub fn total(&self, demand: &Demand) -> f64 {
        demand.iter().map(|&(kind, count)| self.values[kind as usize] * f64::from(count)).sum()
    }

    /// The least that buys room for `total`, or `None` if the stock has not that much.
    pub fn price(&self, job: &SheetJob, total: f64) -> Option<Money> {
        let lots = job.panels.iter().zip(&self.capacities).filter(|(_, room)| **room > ROUNDING);
        let lots =
            lots.map(|(panel, &room)| Lot { price: panel.price.0, room, count: panel.count });
        let lots = lots.sorted_by(|a, b| a.rate().total_cmp(&b.rate())).collect_vec();
        let needed = total * (1.0 - ROUNDING) - ROUNDING;
        let least = fractional(&lots, needed)?;
        let mut best = i64::MAX;
        let mut tries = PURCHASES;
        buy(&lots, needed, 0, &mut best, &mut tries);
        Some(Money(if tries > 0 { best } else { least as i64 }))
    }
}

struct Lot {
    price: i64,
    room: f64,
    count: u32,
}

impl Lot {
    fn rate(&self) -> f64 {
        self.price as f64 / self.room
    }
}

/// The price of `needed` if parts of sheets were sold.
fn fractional(lots: &[Lot], mut needed: f64) -> Option<f64> {
    let mut price = 0.0;
    for lot in lots {
        let taken = needed.clamp(0.0, lot.room * f64::from(lot.count));
        price += taken * lot.rate();
        needed -= taken;
    }
    (needed <= 0.0).then_some(price)
}

fn buy(lots: &[Lot], needed: f64, paid: i64, best: &mut i64, tries: &mut u32) {
    if needed <= 0.0 {
        *best = paid.min(*best);
    } else if let [lot, others @ ..] = lots {
        let enough = (needed / lot.room).ceil();
        for count in (0..=lot.count.min(enough as u32)).rev() {
            let needed = needed - lot.room * f64::from(count);
            let paid = paid.saturating_add(lot.price.saturating_mul(i64::from(count)));
            *tries = tries.saturating_sub(1);
            let hope = fractional(others, needed).map(|price| paid as f64 + price);
            if *tries > 0 && hope.is_some_and(|hope| hope < *best as f64) {
                buy(others, needed, paid, best, tries);
            } else if needed > 0.0 {
                break;
            }
        }
    }
}

/// Area, for all the kinds and for those that only some panels suit. `suited` says which do.
pub fn areas(job: &SheetJob, suited: &[Vec<bool>]) -> Vec<Measure> {
    let all = vec![true; job.panels.len()];
    let measure = |set: &Vec<bool>| {
        let confined = |own: &Vec<bool>| own.iter().zip(set).all(|(&own, &set)| set || !own);
        let values = job.kinds.iter().zip(suited);
        let rooms = job.panels.iter().zip(set);
        Measure {
            values: values.map(|(it, own)| if confined(own) { it.area } else { 0.0 }).collect(),
            capacities: rooms.map(|(it, &within)| if within { it.area } else { 0.0 }).collect(),
        }
    };
    std::iter::once(&all).chain(suited).unique().take(12).map(measure).collect()
}

/// The products of scales under which `demand` is largest.
pub fn products(job: &SheetJob, demand: &Demand, effort: &mut Effort) -> Vec<Measure> {
    let room = [0, 1].map(|axis| job.panels.iter().map(|it| it.size[axis]).max().unwrap_or(1));
    let sizes = |kind: KindId| job.kind(kind).poses.iter().map(|pose| pose.size);
    let all = demand.iter().flat_map(|&(kind, _)| sizes(kind)).collect_vec();
    let each = (effort.meter.left() / (3 * all.len() as u64 + 1)).isqrt().clamp(4, 100) as usize;

    let [along, across] = [0, 1].map(|axis| {
        let shares =
            |scale: Scale| all.iter().map(|it| scale.share(it[axis], room[axis])).collect();
        let scales = scales(&all, axis, room[axis], each);
        scales.into_iter().map(|scale| (scale, shares(scale))).collect::<Vec<(_, Vec<f64>)>>()
    });

    let spans = demand.iter().map(|&(kind, count)| (sizes(kind).len(), f64::from(count)));
    let spans = spans.collect_vec();
    let totals = iproduct!(&along, &across).map(|((x_scale, x_shares), (y_scale, y_shares))| {
        let mut products = x_shares.iter().zip(y_shares).map(|(x, y)| x * y);
        let value = |&(poses, count): &(usize, f64)| {
            products.by_ref().take(poses).fold(1.0, f64::min) * count
        };
        (spans.iter().map(value).sum::<f64>(), [*x_scale, *y_scale])
    });

    let best = totals.k_largest_by(KEPT, |(a, _), (b, _)| a.total_cmp(b));
    let pairs = along.len() * across.len();
    let singles = along.len() + across.len();
    effort.meter.spend(work::multiply_scales(pairs, singles, all.len()));

    let measure = |(_, scales): (f64, [Scale; 2])| {
        let share = |axis: usize, side: i64| scales[axis].share(side, room[axis]);
        let product = |size: Extent| share(0, size[0]) * share(1, size[1]);
        // A smaller panel is the largest with a filler in every row.
        let left = |axis: usize, size: Extent| 1.0 - share(axis, room[axis] - size[axis]);
        let kinds = 0..job.kinds.len() as KindId;
        Measure {
            values: kinds.map(|kind| sizes(kind).map(product).fold(1.0, f64::min)).collect(),
            capacities: job.panels.iter().map(|it| left(0, it.size) * left(1, it.size)).collect(),
        }
    };
    best.map(measure).collect()
}

/// About `wanted` scales for one axis, spread over the sides that the items have.
fn scales(sizes: &[Extent], axis: usize, room: i64, wanted: usize) -> Vec<Scale> {
    let sides = sizes.iter().map(|size| size[axis]);
    let sides = sides.map(|side| if 2 * side > room { room - side + 1 } else { side });
    let sides = sides.filter(|&side| side > 0 && 2 * side <= room).sorted().dedup().collect_vec();
    let steps = (wanted / 3).clamp(2, 8);
    let spread = sides.iter().rev().step_by((2 * sides.len()).div_ceil(wanted - steps).max(1));
    let by_side = spread.flat_map(|&side| [Scale::Threshold(side), Scale::Multiples(side)]);
    (1..=steps as i64).map(Scale::Steps).chain([Scale::Threshold(0)]).chain(by_side).collect()
}
