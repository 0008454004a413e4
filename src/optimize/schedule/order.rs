//! The steps that turn one piece of stock into its blanks.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::way::Way;
use crate::base::geometry::{ChannelKind, Marking, Side};
use crate::base::units::Length;
use crate::design::Dimension;
use crate::optimize::packing::ItemId;

#[derive(Clone, Debug)]
pub struct Order {
    /// Each comes after the one that it waits for.
    pub(super) operations: Vec<Operation>,
    /// Each blank's item, and which member of it the blank is if that is a grain run.
    pub(super) blanks: Vec<(ItemId, usize)>,
    /// The sizes that the cuts measure, in the order of `operations`.
    pub(super) sizings: Vec<Sizing>,
    /// The sum of the squares of the offcuts' areas in square centimetres, which few and large
    /// offcuts make greatest.
    pub(super) offcuts: u64,
    /// Equal for orders that cost the same in any company.
    pub(super) fingerprint: u64,
}

#[derive(Clone, Copy, Debug)]
pub struct Operation {
    /// The cut that makes the piece, unless that is the whole stock.
    pub after: Option<u32>,
    pub piece: Slot,
    pub way: Way,
    pub action: Action,
}

/// A cut that measures a size of some blanks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sizing {
    pub operation: usize,
    pub dimension: Dimension,
}

#[derive(Clone, Copy, Debug)]
pub enum Action {
    Cut {
        measured: Slot,
        rest: Slot,
    },
    Channel {
        kind: ChannelKind,
        width: Length,
    },
    /// The hole's other distance; the first is the way's.
    Drill {
        from: Side,
        at: Length,
    },
    Work(Marking),
}

/// A piece of one layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    Waste,
    /// Whole stock is 0. The others hold blanks, or are worth keeping.
    Piece(u32),
    Blank(u32),
}

impl Order {
    pub(super) fn new(
        operations: Vec<Operation>,
        sizings: Vec<Sizing>,
        blanks: Vec<(ItemId, usize)>,
        offcuts: u64,
    ) -> Self {
        let step = |hash: u64, operation: &Operation| {
            FxBuildHasher.hash_one((hash, operation.after, operation.way))
        };
        let fingerprint = operations.iter().fold(FxBuildHasher.hash_one(&sizings), step);
        Self { operations, blanks, sizings, offcuts, fingerprint }
    }

    /// The sizes that one operation measures.
    pub(super) fn dimensions(&self, operation: usize) -> impl Iterator<Item = Dimension> {
        let first = self.sizings.partition_point(|sizing| sizing.operation < operation);
        let own =
            self.sizings[first..].iter().take_while(move |sizing| sizing.operation == operation);
        own.map(|sizing| sizing.dimension)
    }

    pub fn ways(&self) -> impl Iterator<Item = &Way> {
        self.operations.iter().map(|operation| &operation.way)
    }
}
