//! A check of arrangements on solids, which shares nothing with the packer.

use std::collections::BTreeMap;

use carpc::base::geometry::{Plane, Side, Solid};
use carpc::base::units::{Length, Money};
use carpc::optimize::packing::{Arrangement, Bag, Layout, Offer, Placement, Supply};

/// The price of an arrangement, which must be a right one for `bag`.
pub fn price(supply: &Supply, bag: &Bag, arrangement: &Arrangement) -> Money {
    let mut made = BTreeMap::new();
    let mut bought = BTreeMap::new();
    let mut price = Money::ZERO;
    for (layout, times) in arrangement {
        let offer =
            supply.offers.iter().find(|offer| offer.stock == layout.stock).expect("on offer");
        assert!(*times > 0 && !layout.placements.is_empty() && layout.placements.is_sorted());
        assert_eq!(fault(supply, offer, layout), None, "{layout:?}");
        for placement in &layout.placements {
            *made.entry(placement.item).or_insert(0) += times;
        }
        let bought = bought.entry(layout.stock).or_insert(0);
        *bought += times;
        assert!(offer.count.is_none_or(|count| *bought <= count), "more than is in stock");
        price += offer.price * i64::from(*times);
    }
    assert_eq!(&made.into_iter().collect::<Bag>(), bag);
    price
}

/// The solid of a placed item, and the planes along which it may be cut from its neighbours.
pub fn placed(supply: &Supply, placement: &Placement) -> (Solid, Vec<Plane>) {
    let shape = supply.items[placement.item as usize].shape.turned(placement.turn);
    let at = placement.at[0].to_nm();
    let squares =
        [Plane::square(Side::Start, 0.0), Plane::square(Side::End, shape.size[0].to_nm())];
    let planes = shape.slants.iter().chain(&squares).map(|plane| plane.moved([at, 0.0, 0.0]));
    (shape.solid().mapped(|[x, y, z]| [x + at, y, z]), planes.collect())
}

pub fn fault(supply: &Supply, offer: &Offer, layout: &Layout) -> Option<&'static str> {
    let mut last_end = Length::ZERO;
    let mut longest = Length::ZERO;
    for placement in &layout.placements {
        let item = &supply.items[placement.item as usize];
        assert!(item.turns.contains(&placement.turn) && placement.at[1] == Length::ZERO);
        let start = placement.at[0];
        let length = item.shape.size[0];
        if start < offer.trim[0] || start + length > offer.size[0] - offer.trim[0] {
            return Some("in the trim");
        }
        if offer.defects.iter().any(|defect| start < defect.x[1] && defect.x[0] < start + length) {
            return Some("on a defect");
        }
        (last_end, longest) = (last_end.max(start + length), longest.max(length));
    }
    let square = |placed: &Placement| supply.items[placed.item as usize].shape.slants.is_empty();
    let whole = longest == offer.size[0] && layout.placements.iter().all(square);
    if !whole && longest < supply.hold && offer.size[0] - last_end - supply.kerf < supply.hold {
        return Some("nothing to hold");
    }
    let solids: Vec<_> = layout.placements.iter().map(|one| placed(supply, one)).collect();
    let is_parted = |split: usize| {
        let (before, after) = solids.split_at(split);
        let mut planes =
            solids[split - 1].1.iter().copied().chain(solids[split].1.iter().map(Plane::flipped));
        planes.any(|Plane { normal, .. }| {
            let high =
                before.iter().map(|(solid, _)| solid.reach(normal).1).fold(f64::MIN, f64::max);
            let low = after.iter().map(|(solid, _)| solid.reach(normal).0).fold(f64::MAX, f64::min);
            low - high >= supply.kerf.to_nm() - 0.1
        })
    };
    (!(1..solids.len()).all(is_parted)).then_some("no through cut")
}
