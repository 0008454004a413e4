//! Answers that are worked out once and shared between threads.

use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

const SHELVES: usize = 64;
/// A shelf that holds so many answers is cleared, which caps the memory.
const MOST_ON_A_SHELF: usize = 3_500;

/// Only for pure functions of the key, so that what it happens to hold changes no result.
#[derive(Debug)]
pub struct Memo<T>(Vec<Mutex<FxHashMap<u64, T>>>);

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Self((0..SHELVES).map(|_| Mutex::default()).collect())
    }
}

impl<T: Copy> Memo<T> {
    /// `key` must be well mixed.
    pub fn get(&self, key: u64, work_out: impl FnOnce() -> T) -> T {
        let shelf =
            || self.0[key as usize % SHELVES].lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&known) = shelf().get(&key) {
            return known;
        }

        let answer = work_out();
        let mut shelf = shelf();
        if shelf.len() >= MOST_ON_A_SHELF {
            shelf.clear();
        }

        shelf.insert(key, answer);
        answer
    }
}
