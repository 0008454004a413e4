//! Lists of things and how many there are of each.

use crate::base::units::Money;

/// The count of stock of which there is any number.
pub const PLENTY: u32 = u32::MAX;

/// Stands for the price of what cannot be bought.
pub const PRICELESS: Money = Money(i64::MAX);

/// Things and their counts in ascending order, each once, with no count of zero.
pub fn gather<T: Ord>(all: impl IntoIterator<Item = (T, u32)>) -> Vec<(T, u32)> {
    let mut counts: Vec<_> = all.into_iter().filter(|(_, count)| *count > 0).collect();
    counts.sort_unstable();
    counts.dedup_by(|(next, more), (kept, count)| {
        let is_same = next == kept;
        if is_same {
            *count = count.saturating_add(*more);
        }
        is_same
    });
    counts
}

/// [`gather`], into any collection.
pub fn merged<T: Ord, C: FromIterator<(T, u32)>>(all: impl IntoIterator<Item = (T, u32)>) -> C {
    gather(all).into_iter().collect()
}

/// The sum of the counts.
pub fn pieces<T>(counts: &[(T, u32)]) -> u64 {
    counts.iter().map(|(_, count)| u64::from(*count)).sum()
}

/// Each thing, as many times as its count.
pub fn one_by_one<T: Copy>(counts: &[(T, u32)]) -> impl Iterator<Item = T> {
    counts.iter().flat_map(|&(thing, count)| std::iter::repeat_n(thing, count as usize))
}

/// What some stock costs, given each price and how many are bought at it. At most [`PRICELESS`].
pub fn total_price(bought: impl IntoIterator<Item = (Money, u32)>) -> Money {
    let each = bought.into_iter().map(|(price, count)| price.0.saturating_mul(count.into()));
    Money(each.fold(0, i64::saturating_add))
}
