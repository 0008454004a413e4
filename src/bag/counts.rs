//! Arithmetic on bags.

use itertools::{EitherOrBoth, Itertools};

use crate::packing::{Bag, ItemId};

/// Stands for a bag. The fingerprint of a sum of bags is the wrapping sum of theirs.
pub type Fingerprint = u64;

pub fn fingerprint(bag: &[(ItemId, u32)]) -> Fingerprint {
    let each = bag.iter().map(|&(item, count)| scatter(item).wrapping_mul(u64::from(count)));
    each.fold(0, u64::wrapping_add)
}

/// SplitMix64's finaliser, made odd so that no count can multiply it to zero.
fn scatter(item: ItemId) -> u64 {
    let mut bits = (u64::from(item) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    (bits ^ (bits >> 31)) | 1
}

/// The bag of these items, which may come in any order and more than once.
pub fn gather(items: impl IntoIterator<Item = (ItemId, u32)>) -> Bag {
    let mut bag: Bag = items.into_iter().filter(|&(_, count)| count > 0).collect();
    bag.sort_unstable();
    bag.dedup_by(|next, kept| {
        let same = next.0 == kept.0;
        if same {
            kept.1 += next.1;
        }
        same
    });
    bag
}

pub fn pieces(bag: &[(ItemId, u32)]) -> u64 {
    bag.iter().map(|&(_, count)| u64::from(count)).sum()
}

pub fn scaled(bag: &[(ItemId, u32)], times: u32) -> Bag {
    bag.iter().map(|&(item, count)| (item, count * times)).collect()
}

pub fn sum(a: &[(ItemId, u32)], b: &[(ItemId, u32)]) -> Bag {
    let pairs = a.iter().copied().merge_join_by(b.iter().copied(), |a, b| a.0.cmp(&b.0));
    pairs.map(|pair| pair.reduce(|a, b| (a.0, a.1 + b.1))).collect()
}

/// What `a` has more of than `b`.
pub fn difference(a: &[(ItemId, u32)], b: &[(ItemId, u32)]) -> Bag {
    let pairs = a.iter().merge_join_by(b, |a, b| a.0.cmp(&b.0));
    let surplus = pairs.filter_map(|pair| match pair {
        EitherOrBoth::Left(&only) => Some(only),
        EitherOrBoth::Both(a, b) => (a.1 > b.1).then(|| (a.0, a.1 - b.1)),
        EitherOrBoth::Right(_) => None,
    });
    surplus.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fingerprints_add_as_bags_do() {
        let (a, b) = (gather([(3, 1), (1, 2), (3, 4)]), gather([(2, 1), (3, 7)]));
        assert_eq!(sum(&a, &b), [(1, 2), (2, 1), (3, 12)]);
        assert_eq!(fingerprint(&sum(&a, &b)), fingerprint(&a).wrapping_add(fingerprint(&b)));
        assert_eq!(difference(&a, &b), [(1, 2)]);
    }
}
