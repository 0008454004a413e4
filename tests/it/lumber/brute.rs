//! The least price by trying everything, for a handful of pieces.

use carpc::base::geometry::{Plane, Turn};
use carpc::base::units::{Length, Money};
use carpc::optimize::packing::{Bag, ItemId, Offer, Placement, Supply};

use super::check::placed;

/// The least price of `bag`, or `None` if the stock is not enough.
pub fn least(supply: &Supply, bag: &Bag) -> Option<Money> {
    let pieces = bag.iter().flat_map(|&(item, count)| std::iter::repeat_n(item, count as usize));
    let pieces: Vec<ItemId> = pieces.collect();
    let poses = pieces.iter().enumerate().flat_map(|(piece, &item)| {
        supply.items[item as usize].turns.iter().map(move |&turn| (piece, item, turn))
    });
    let poses: Vec<Pose> = poses.collect();
    let advances =
        poses.iter().map(|one| poses.iter().map(|next| advance(supply, one, next)).collect());
    let advances: Vec<Vec<Length>> = advances.collect();
    let fits =
        supply.offers.iter().map(|offer| fitting(supply, offer, &poses, &advances, pieces.len()));
    let mut stock: Vec<u32> = supply.offers.iter().map(|offer| offer.count.unwrap_or(99)).collect();
    cheapest(supply, &fits.collect::<Vec<_>>(), (1 << pieces.len()) - 1, &mut stock)
}

type Pose = (usize, ItemId, Turn);

/// The least distance from the start of one piece to the start of the next.
fn advance(supply: &Supply, one: &Pose, next: &Pose) -> Length {
    let at_origin =
        |&(_, item, turn): &Pose| placed(supply, &Placement { at: [Length::ZERO; 2], item, turn });
    let ((one, its_planes), (next, planes)) = (at_origin(one), at_origin(next));
    let planes = its_planes.into_iter().chain(planes.iter().map(Plane::flipped));
    let shifts = planes.filter(|plane| plane.normal[0] > 0.0).map(|Plane { normal, .. }| {
        (one.reach(normal).1 + supply.kerf.to_nm() - next.reach(normal).0) / normal[0]
    });
    Length((shifts.fold(f64::MAX, f64::min) - 0.01).ceil() as i64)
}

/// For each set of pieces, whether some order and turns fit it on the board.
fn fitting(
    supply: &Supply,
    offer: &Offer,
    poses: &[Pose],
    advances: &[Vec<Length>],
    pieces: usize,
) -> Vec<bool> {
    let shape = |pose: usize| &supply.items[poses[pose].1 as usize].shape;
    let clear_from = |mut at: Length, length: Length| {
        while let Some(defect) =
            offer.defects.iter().find(|one| at < one.x[1] && one.x[0] < at + length)
        {
            at = defect.x[1];
        }
        (at + length <= offer.size[0] - offer.trim[0]).then_some(at)
    };
    let mut earliest: Vec<Vec<Option<Length>>> = vec![vec![None; poses.len()]; 1 << pieces];
    let mut fits = vec![false; 1 << pieces];
    for set in 1..1usize << pieces {
        let inside: Vec<usize> =
            (0..poses.len()).filter(|&pose| set >> poses[pose].0 & 1 == 1).collect();
        let holds = inside.iter().any(|&pose| shape(pose).size[0] >= supply.hold);
        for &last in &inside {
            let rest = set ^ 1 << poses[last].0;
            let length = shape(last).size[0];
            let after =
                (0..poses.len()).filter_map(|one| Some(earliest[rest][one]? + advances[one][last]));
            let from = if rest == 0 { Some(offer.trim[0]) } else { after.min() };
            earliest[set][last] = from.and_then(|from| clear_from(from, length));
            let whole = length == offer.size[0] && shape(last).slants.is_empty();
            fits[set] |= earliest[set][last].is_some_and(|at| {
                holds || whole || at + length + supply.kerf + supply.hold <= offer.size[0]
            });
        }
    }
    fits
}

fn cheapest(supply: &Supply, fits: &[Vec<bool>], left: usize, stock: &mut [u32]) -> Option<Money> {
    if left == 0 {
        return Some(Money::ZERO);
    }
    let first = 1 << left.trailing_zeros();
    let mut prices = Vec::new();
    for set in (1..=left).filter(|set| set & !left == 0 && set & first != 0) {
        for (index, offer) in supply.offers.iter().enumerate() {
            if fits[index][set] && stock[index] > 0 {
                stock[index] -= 1;
                prices.extend(
                    cheapest(supply, fits, left ^ set, stock).map(|rest| rest + offer.price),
                );
                stock[index] += 1;
            }
        }
    }
    prices.into_iter().min()
}
