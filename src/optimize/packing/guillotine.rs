//! Guillotine layouts as rows within rows: how positions are read into a tree, and laid out from one.
//!
//! There are two stores for such a tree. The sheet packer's `CutTree` is changed in place and keeps
//! each row tallest first, which is what lets it list its openings in one walk. A
//! [`Block`](super::blocks::Block) is never changed, keeps its rows in any order, since the order
//! decides the cuts, and may have nested items for a leaf.

use itertools::Itertools;

use crate::base::geometry::Axis;

/// Nanometres along x and y.
pub type Extent = [i64; 2];

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Rectangle {
    pub low: Extent,
    pub high: Extent,
}

impl Rectangle {
    pub fn at(low: Extent, size: Extent) -> Self {
        Self { low, high: [low[0] + size[0], low[1] + size[1]] }
    }

    pub fn size(self) -> Extent {
        [self.high[0] - self.low[0], self.high[1] - self.low[1]]
    }

    pub fn meets(self, other: Self) -> bool {
        (0..2).all(|axis| self.low[axis] < other.high[axis] && other.low[axis] < self.high[axis])
    }
}

/// A lane that runs right through a layout.
pub struct Gap {
    /// How many rectangles are on its low side.
    pub before: usize,
    pub span: [i64; 2],
}

/// The gaps of at least `width` between rectangles, which are in order of their low sides.
pub fn gaps(sorted: impl Iterator<Item = Rectangle>, axis: Axis, width: i64) -> Vec<Gap> {
    let mut reached = i64::MIN;
    let gap = |(before, place): (usize, Rectangle)| {
        let span = [reached, place.low[axis]];
        reached = reached.max(place.high[axis]);
        (before > 0 && span[0] + width <= span[1]).then_some(Gap { before, span })
    };
    sorted.enumerate().filter_map(gap).collect()
}

/// What makes a tree of the pieces of a layout.
pub trait Builder {
    type Piece;
    type Node;

    fn corner(&self, piece: &Self::Piece) -> Extent;

    fn piece_size(&self, piece: &Self::Piece) -> Extent;

    /// The node for pieces that no square cut parts, if the tree can hold them.
    fn leaf(&mut self, pieces: &[Self::Piece]) -> Option<Self::Node>;

    fn join(&mut self, axis: Axis, members: Vec<Self::Node>) -> Option<Self::Node>;
}

/// The tree of some pieces, parted along `first` where they can be parted either way.
pub fn read<B: Builder>(builder: &mut B, pieces: &mut [B::Piece], first: Axis) -> Option<B::Node> {
    for axis in [first, 1 - first] {
        pieces.sort_unstable_by_key(|piece| builder.corner(piece)[axis]);
        let places =
            pieces.iter().map(|it| Rectangle::at(builder.corner(it), builder.piece_size(it)));
        let gaps = gaps(places, axis, 0);
        if gaps.is_empty() {
            continue;
        }

        let ends = gaps.iter().map(|gap| gap.before).chain([pieces.len()]);
        let groups = std::iter::once(0).chain(ends).tuple_windows();
        let members = groups.map(|(from, to)| read(builder, &mut pieces[from..to], 1 - axis));
        let members = members.collect::<Option<_>>()?;
        return builder.join(axis, members);
    }

    builder.leaf(pieces)
}

/// A node of a tree, with all that is in it.
pub trait Subtree: Copy {
    /// The axis that its members lie along. `None` for a leaf.
    fn axis(self) -> Option<Axis>;

    fn members(self) -> impl Iterator<Item = Self>;

    fn extent(self) -> Extent;
}

/// Gives each leaf its corner, with the members of every row pushed toward `at` and `gap` apart.
pub fn lay_out<T: Subtree>(tree: T, mut at: Extent, gap: i64, place: &mut impl FnMut(T, Extent)) {
    let Some(axis) = tree.axis() else { return place(tree, at) };
    for member in tree.members() {
        lay_out(member, at, gap, place);
        at[axis] += member.extent()[axis] + gap;
    }
}
