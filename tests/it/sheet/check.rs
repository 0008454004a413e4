//! What makes an arrangement right, and the best one by brute force. Shares nothing with the packer.

use std::collections::BTreeMap;

use carpc::base::units::{Length, Money};
use carpc::optimize::packing::{Arrangement, Layout, Offer};
use itertools::Itertools;

use super::jobs::Case;

/// The span on x and the span on y.
type Place = [[Length; 2]; 2];

/// The price of an arrangement, which must be right in every way.
pub fn price(job: &Case, arrangement: &Arrangement) -> Money {
    let mut made = BTreeMap::new();
    let mut bought = BTreeMap::new();
    let mut price = Money::ZERO;
    for (layout, count) in arrangement {
        let offer = job.offers.iter().find(|offer| offer.stock == layout.stock).expect("an offer");
        assert!(*count > 0 && !layout.placements.is_empty() && layout.placements.is_sorted());
        check_layout(job, offer, layout);
        for placement in &layout.placements {
            *made.entry(placement.item).or_insert(0) += count;
        }
        *bought.entry(offer.stock).or_insert(0) += count;
        assert!(bought[&offer.stock] <= offer.count.unwrap_or(u32::MAX));
        price += offer.price * i64::from(*count);
    }
    assert_eq!(made.into_iter().collect_vec(), job.bag);
    price
}

fn check_layout(job: &Case, offer: &Offer, layout: &Layout) {
    let mut places = Vec::new();
    for placement in &layout.placements {
        let item = &job.items[placement.item as usize];
        assert!(item.turns.contains(&placement.turn));
        let size = placement.turn.size(item.shape.size);
        let place = [0, 1].map(|axis| [placement.at[axis], placement.at[axis] + size[axis]]);
        for (axis, [low, high]) in place.into_iter().enumerate() {
            assert!(offer.trim[axis] <= low && high <= offer.size[axis] - offer.trim[axis]);
        }
        for defect in &offer.defects {
            let misses = |a: [Length; 2], b: [Length; 2]| a[1] <= b[0] || b[1] <= a[0];
            assert!(misses(place[0], defect.x) || misses(place[1], defect.y), "{layout:?}");
        }
        places.push(place);
    }
    let whole = [0, 1].map(|axis| [Length::ZERO, offer.size[axis]]);
    assert!(comes_apart(job, whole, &places), "{layout:?}");
}

/// Whether through cuts along the edges of the parts, all in reach, free every one.
fn comes_apart(job: &Case, piece: Place, parts: &[Place]) -> bool {
    if parts.is_empty() || parts == [piece] {
        return true;
    }
    let size = piece.map(|[low, high]| high - low);
    let blades = |axis: usize| {
        let edges = parts.iter().flat_map(move |it| [it[axis][0] - job.kerf, it[axis][1]]);
        edges.map(move |blade| (axis, blade))
    };
    let cuts = blades(0).chain(blades(1)).unique().filter(|&(axis, blade)| {
        let kept = (blade - piece[axis][0]).max(Length::ZERO);
        piece[axis][0] < blade + job.kerf
            && blade < piece[axis][1]
            && parts.iter().all(|it| it[axis][1] <= blade || blade + job.kerf <= it[axis][0])
            && job.reach.is_none_or(|reach| reach(size, axis, kept))
    });
    // Where every cut is in reach, no cut spoils another.
    cuts.take(if job.reach.is_some() { usize::MAX } else { 1 }).any(|(axis, blade)| {
        let (low, high): (Vec<_>, Vec<_>) = parts.iter().partition(|it| it[axis][1] <= blade);
        let mut below = piece;
        let mut above = piece;
        (below[axis][1], above[axis][0]) = (blade, blade + job.kerf);
        comes_apart(job, below, &low) && comes_apart(job, above, &high)
    })
}

/// The least price of a job of a few pieces, with no defects and every cut in reach.
pub fn least_price(job: &Case) -> Option<Money> {
    let pieces = job.bag.iter().flat_map(|&(item, count)| vec![item; count as usize]).collect_vec();
    let mut boxes: Vec<Vec<[Length; 2]>> = vec![Vec::new()];
    for set in 1..1_usize << pieces.len() {
        let mut found = Vec::new();
        if set.is_power_of_two() {
            let item = &job.items[pieces[set.trailing_zeros() as usize] as usize];
            let sizes = item.turns.iter().map(|turn| turn.size(item.shape.size));
            found.extend(sizes.map(|size| [size[0], size[1]]));
        }
        for half in (1..set).filter(|half| half & set == *half && 2 * half < set) {
            for (a, b) in boxes[half].iter().cartesian_product(&boxes[set - half]) {
                found.push([a[0] + job.kerf + b[0], a[1].max(b[1])]);
                found.push([a[0].max(b[0]), a[1] + job.kerf + b[1]]);
            }
        }
        found.retain(|&size| job.offers.iter().any(|offer| holds(offer, size)));
        boxes.push(found.into_iter().sorted().dedup_by(|a, b| a[0] == b[0]).collect());
    }
    let mut stock = job.offers.iter().map(|offer| offer.count.unwrap_or(u32::MAX)).collect_vec();
    split(job, &boxes, boxes.len() - 1, &mut stock)
}

fn holds(offer: &Offer, size: [Length; 2]) -> bool {
    (0..2).all(|axis| size[axis] + offer.trim[axis] * 2 <= offer.size[axis])
}

fn split(job: &Case, boxes: &[Vec<[Length; 2]>], set: usize, stock: &mut [u32]) -> Option<Money> {
    if set == 0 {
        return Some(Money::ZERO);
    }
    let sheets = (1..=set).filter(|part| part & set == *part && 2 * part > set);
    let price = |(part, (index, offer)): (usize, (usize, &Offer))| {
        (stock[index] > 0 && boxes[part].iter().any(|&size| holds(offer, size))).then_some(())?;
        stock[index] -= 1;
        let rest = split(job, boxes, set - part, stock);
        stock[index] += 1;
        Some(rest? + offer.price)
    };
    sheets.cartesian_product(job.offers.iter().enumerate()).filter_map(price).min()
}
