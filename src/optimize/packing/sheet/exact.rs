//! The least price of a few pieces, over every guillotine layout.
//!
//! For each sub-bag, the smallest boxes that hold it come from joining the boxes of its two halves.
//! The cheapest way to split the bag into sub-bags that each fit a panel is then the least price.

use itertools::Itertools;

use super::effort::Effort;
use super::job::{Demand, SheetJob, holds};
use super::work;
use crate::base::units::Money;
use crate::optimize::packing::counts::{gather, pieces};
use crate::optimize::packing::guillotine::Extent;
use crate::optimize::packing::meter::Ticks;

/// The ticks that one way to halve a sub-bag is expected to take.
const HALVING: Ticks = 30;

/// A sub-bag is a number with one digit for each kind.
struct Lattice {
    /// The value of each digit's place, and its greatest digit.
    places: Vec<(usize, usize)>,
    size: usize,
}

impl Lattice {
    fn new(demand: &Demand) -> Self {
        let mut size = 1;
        let place = |&(_, count): &(_, u32)| {
            let place = size;
            size *= count as usize + 1;
            (place, count as usize)
        };
        Self { places: demand.iter().map(place).collect(), size }
    }

    fn digits(&self, bag: usize) -> impl Iterator<Item = (usize, usize)> {
        self.places.iter().map(move |&(place, most)| (place, bag / place % (most + 1)))
    }

    /// Lists every sub-bag of `bag`, in ascending order.
    fn parts(&self, bag: usize, parts: &mut Vec<usize>) {
        parts.clear();
        parts.push(0);
        for (place, digit) in self.digits(bag) {
            let known = parts.len();
            for index in 0..known * digit {
                parts.push(parts[index] + place);
            }
        }
    }
}

/// A price that `demand` cannot be under, from as many of its largest pieces as the effort allows.
/// `None` if the stock is not enough even for those.
pub fn bound(job: &SheetJob, demand: &Demand, effort: &mut Effort) -> Option<Money> {
    let scarce = job.panels.iter().map(|panel| u64::from(panel.count));
    let scarce: u64 = scarce.filter(|&count| count < pieces(demand)).sum();
    let affordable = effort.meter.left() / (HALVING + 2 * scarce);
    let largest =
        demand.iter().sorted_by(|&&(a, _), &&(b, _)| job.kind(b).area.total_cmp(&job.kind(a).area));
    let mut halvings = 1;
    let taken = gather(largest.map(|&(kind, count)| {
        let ways = |count: u32| u64::from(count + 1) * u64::from(count + 2) / 2;
        let count = (1..=count).take_while(|&it| ways(it) <= affordable / halvings).count() as u32;
        halvings *= ways(count);
        (kind, count)
    }));

    let lattice = Lattice::new(&taken);
    match boxes(job, &taken, &lattice, effort) {
        Some(boxes) => cheapest(job, pieces(&taken), &lattice, &boxes, effort),
        None => Some(Money::ZERO),
    }
}

/// For each sub-bag, the least boxes that hold it and fit a panel, shortest first.
fn boxes(
    job: &SheetJob,
    demand: &Demand,
    lattice: &Lattice,
    effort: &mut Effort,
) -> Option<Vec<Vec<Extent>>> {
    let mut boxes = vec![Vec::new(); lattice.size];
    let mut parts = Vec::new();
    let mut found = Vec::new();
    let fits = |size: Extent| job.panels.iter().any(|panel| holds(panel.size, size));

    for bag in 1..lattice.size {
        found.clear();
        let held = lattice.digits(bag).filter(|&(_, digit)| digit > 0);
        let mut smaller = held.map(|(place, _)| bag - place);
        if let Some(entry) = lattice.places.iter().position(|&(place, _)| place == bag) {
            let (kind, _) = demand[entry];
            for pose in &job.kind(kind).poses {
                add(&mut found, pose.size);
            }
        } else if smaller.all(|smaller| !Vec::is_empty(&boxes[smaller])) {
            lattice.parts(bag, &mut parts);
            let mut joined = 0;
            for &half in parts[1..].iter().take_while(|&&half| 2 * half <= bag) {
                join(&boxes[half], &boxes[bag - half], |size| {
                    joined += 1;
                    if fits(size) {
                        add(&mut found, size);
                    }
                });
            }
            effort.meter.spend(work::join_halves(parts.len(), joined));
        }

        boxes[bag].clone_from(&found);
        effort.meter.spend(work::KEEP_BOXES);
        if effort.meter.is_spent() {
            return None;
        }
    }
    Some(boxes)
}

/// Adds a box to a staircase, unless a smaller one is there.
fn add(boxes: &mut Vec<Extent>, size: Extent) {
    let after = boxes.partition_point(|other| other[0] <= size[0]);
    if after == 0 || boxes[after - 1][1] > size[1] {
        boxes.retain(|&other| !holds(other, size));
        boxes.insert(boxes.partition_point(|other| other[0] < size[0]), size);
    }
}

/// Gives every least box that holds one of `a` beside one of `b`, on either axis.
fn join(a: &[Extent], b: &[Extent], mut give: impl FnMut(Extent)) {
    let mut i = 0;
    let mut j = 0;
    while let (Some(one), Some(other)) = (a.get(i), b.get(j)) {
        give([one[0] + other[0], one[1].max(other[1])]);
        i += usize::from(one[1] >= other[1]);
        j += usize::from(other[1] >= one[1]);
    }

    let mut i = a.len();
    let mut j = b.len();
    while i > 0 && j > 0 {
        let one = a[i - 1];
        let other = b[j - 1];
        give([one[0].max(other[0]), one[1] + other[1]]);
        i -= usize::from(one[0] >= other[0]);
        j -= usize::from(other[0] >= one[0]);
    }
}

fn cheapest(
    job: &SheetJob,
    pieces: u64,
    lattice: &Lattice,
    boxes: &[Vec<Extent>],
    effort: &mut Effort,
) -> Option<Money> {
    const NEVER: i64 = i64::MAX / 2;
    let prices = |panels: &[&super::job::Panel]| {
        let price = |boxes: &Vec<Extent>| {
            let fit = panels.iter().filter(|it| boxes.iter().any(|&size| holds(it.size, size)));
            fit.map(|panel| panel.price.0).min().unwrap_or(NEVER)
        };
        boxes.iter().map(price).collect_vec()
    };

    let mut least = vec![NEVER; lattice.size];
    least[0] = 0;
    let mut parts = Vec::new();
    let mut buy = |bag: usize, prices: &[i64]| {
        lattice.parts(bag, &mut parts);
        effort.meter.spend(work::price_sub_bag(parts.len()));
        least[bag] =
            parts.iter().map(|&it| prices[it] + least[bag - it]).fold(least[bag], i64::min);
    };

    let (scarce, endless): (Vec<_>, Vec<_>) =
        job.panels.iter().partition(|panel| u64::from(panel.count) < pieces);
    // Going up, a sub-bag builds on this panel's own purchases; going down, it buys only one.
    let any = prices(&endless);
    (1..lattice.size).for_each(|bag| buy(bag, &any));

    for panel in scarce {
        let one = prices(&[panel]);
        for _ in 0..panel.count {
            (1..lattice.size).rev().for_each(|bag| buy(bag, &one));
        }
    }

    least.pop().filter(|&price| price < NEVER).map(Money)
}
