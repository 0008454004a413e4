//! Arithmetic on bags.

use itertools::{EitherOrBoth, Itertools};

use crate::optimize::packing::{Bag, ItemId};

/// Stands for a bag. The fingerprint of a sum of bags is the wrapping sum of theirs.
pub type Fingerprint = u64;

pub fn fingerprint(bag: &[(ItemId, u32)]) -> Fingerprint {
    // Odd, so that no count can multiply it to zero.
    let scatter = |item: ItemId| mix(0, item.into()) | 1;
    let each = bag.iter().map(|&(item, count)| scatter(item).wrapping_mul(count.into()));
    each.fold(0, u64::wrapping_add)
}

/// Folds `word` into `hash` with SplitMix64's finaliser, the same on every machine.
pub fn mix(hash: u64, word: u64) -> u64 {
    let mut bits = hash.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(word);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

/// What `a` has more of than `b`.
pub fn difference(a: &[(ItemId, u32)], b: &[(ItemId, u32)]) -> Bag {
    let pairs = a.iter().merge_join_by(b, |(one, _), (other, _)| one.cmp(other));
    let surplus = pairs.filter_map(|pair| match pair {
        EitherOrBoth::Left(&only) => Some(only),
        EitherOrBoth::Both(&(item, has), &(_, less)) => (has > less).then(|| (item, has - less)),
        EitherOrBoth::Right(_) => None,
    });
    surplus.collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::optimize::packing::gather;

    #[test]
    fn fingerprints_add_as_bags_do() {
        let a = gather([(3, 1), (1, 2), (3, 4)]);
        let b = gather([(2, 1), (3, 7)]);
        let both = gather(a.iter().chain(&b).copied());
        assert_eq!(both, [(1, 2), (2, 1), (3, 12)]);
        assert_eq!(fingerprint(&both), fingerprint(&a).wrapping_add(fingerprint(&b)));
        assert_eq!(difference(&a, &b), [(1, 2)]);
    }
}
