//! Stable sorts that share one copy of the algorithm.
//!
//! The standard library compiles its sort anew for each comparison, which was a fifth of all of
//! carpc's code. These give the same order, a little more slowly. The search's loops use the
//! standard ones.

use std::cmp::Ordering;
use std::vec::IntoIter;

pub trait Sort<T> {
    fn stable_sort_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    fn stable_sort_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.stable_sort_by(|a, b| key(a).cmp(&key(b)));
    }
}

impl<T> Sort<T> for [T] {
    fn stable_sort_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        for [a, b] in swaps(self.len(), &mut |a, b| compare(&self[a], &self[b])) {
            self.swap(a, b);
        }
    }
}

pub trait Sorted: Iterator + Sized {
    fn stable_sorted_by(
        self,
        compare: impl FnMut(&Self::Item, &Self::Item) -> Ordering,
    ) -> IntoIter<Self::Item> {
        let mut items: Vec<_> = self.collect();
        items.stable_sort_by(compare);
        items.into_iter()
    }

    fn stable_sorted_by_key<K: Ord>(
        self,
        mut key: impl FnMut(&Self::Item) -> K,
    ) -> IntoIter<Self::Item> {
        self.stable_sorted_by(|a, b| key(a).cmp(&key(b)))
    }

    fn stable_sorted(self) -> IntoIter<Self::Item>
    where
        Self::Item: Ord,
    {
        self.stable_sorted_by(Ord::cmp)
    }
}

impl<I: Iterator> Sorted for I {}

/// The swaps that put `count` items in order, given how those at two places compare.
#[inline(never)]
fn swaps(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<[usize; 2]> {
    if (1..count).all(|place| compare(place - 1, place).is_le()) {
        return Vec::new();
    }

    let mut source: Vec<usize> = (0..count).collect();
    source.sort_by(|&a, &b| compare(a, b));

    // Each cycle of the permutation is walked once, and its places marked as settled.
    let mut swaps = Vec::new();
    for first in 0..count {
        let mut place = first;
        while source[place] != first {
            swaps.push([place, source[place]]);
            place = std::mem::replace(&mut source[place], place);
        }
        source[place] = place;
    }
    swaps
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_is_that_of_the_standard_stable_sort() {
        for count in 0..60 {
            let items = (0..count).map(|index| ((index * index + count) * 7 % 11, index));
            let mut expected: Vec<_> = items.clone().collect();
            expected.sort_by_key(|&(key, _)| key);
            assert_eq!(items.stable_sorted_by_key(|&(key, _)| key).collect::<Vec<_>>(), expected);
        }
    }
}
