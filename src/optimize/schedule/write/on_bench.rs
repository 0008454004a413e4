//! Pieces that are already on the bench, and so are sawn without being bought.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Board, Writer};
use crate::base::units::{Length, Time};
use crate::design::Design;
use crate::optimize::schedule::agenda::Batch;
use crate::optimize::schedule::order::Order;
use crate::optimize::schedule::sequence::sequence;
use crate::plan::{Piece, Step};

/// Pieces that are sawn alike.
pub struct OnBench<'a> {
    pub order: &'a Order,
    /// The name of each, and the parts that its blanks are.
    pub pieces: Vec<(String, Vec<Piece>)>,
}

/// The time and the summed error of following each order so many times.
pub fn time_on_bench<'a>(
    design: &'a Design,
    orders: impl Iterator<Item = (&'a Order, u32)>,
) -> (Time, Length) {
    sequence(design, &orders.map(|(order, copies)| Batch { order, copies }).collect_vec(), None)
}

pub fn steps_on_bench(design: &Design, all: Vec<OnBench>) -> Vec<Step> {
    let batches = all.iter().map(|it| Batch { order: it.order, copies: it.pieces.len() as u32 });
    let batches = batches.collect_vec();

    let board = |(name, blanks)| Board { name, blanks, pieces: FxHashMap::default() };
    let boards = all.into_iter().map(|alike| alike.pieces.into_iter().map(board).collect());
    Writer { batches: &batches, boards: boards.collect(), steps: Vec::new() }.saw_all(design)
}
