//! A guillotine layout as a tree of blocks.

mod changes;

use std::rc::Rc;

use itertools::Itertools;

use smallvec::SmallVec;

use super::guillotine::{self, Builder, Extent, Rectangle, Subtree};
use super::{Item, ItemId, Layout, Offer, Placement};
use crate::base::geometry::Axis;
use crate::base::units::Length;

/// Items that through cuts can part, in the rectangle that they take.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Block {
    pub size: [Length; 2],
    /// How many blocks it is, itself included.
    count: usize,
    content: Content,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Content {
    /// One item, or several that nest so that no square cut parts them.
    Items(Rc<[Placement]>),
    /// Two or more blocks along an axis, a kerf apart. None is a row along the same axis.
    Row(Axis, Rc<[Block]>),
}

type Blocks = SmallVec<[Block; 8]>;

/// What blocks are made of and parted by.
#[derive(Clone, Copy)]
pub struct Tiler<'a> {
    pub items: &'a [Item],
    pub kerf: Length,
}

impl Block {
    fn children(&self) -> &[Self] {
        match &self.content {
            Content::Items(_) => &[],
            Content::Row(_, blocks) => blocks,
        }
    }

    fn own_items(&self) -> &[Placement] {
        match &self.content {
            Content::Items(placements) => placements,
            Content::Row(..) => &[],
        }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// Every item in it, with repeats.
    pub fn items(&self) -> Vec<ItemId> {
        match &self.content {
            Content::Items(placements) => placements.iter().map(|one| one.item).collect(),
            Content::Row(_, blocks) => blocks.iter().flat_map(Self::items).collect(),
        }
    }

    /// The cuts that free its items from the corner of a piece: each with the size of what is cut, the
    /// axis and the distance.
    pub fn each_cut(
        &self,
        mut piece: [Length; 2],
        kerf: Length,
        visit: &mut impl FnMut([Length; 2], Axis, Length),
    ) {
        let mut cut = |piece: &mut [Length; 2], axis: Axis| {
            if self.size[axis] < piece[axis] {
                visit(*piece, axis, self.size[axis]);
                piece[axis] = self.size[axis];
            }
        };

        let Content::Row(axis, blocks) = &self.content else {
            let longer = usize::from(piece[1] > piece[0]);
            return [longer, 1 - longer].into_iter().for_each(|axis| cut(&mut piece, axis));
        };

        cut(&mut piece, 1 - axis);
        for block in blocks.iter() {
            let mut own = piece;
            if block.size[*axis] < piece[*axis] {
                visit(piece, *axis, block.size[*axis]);
                own[*axis] = block.size[*axis];
                piece[*axis] -= block.size[*axis] + kerf;
            }
            block.each_cut(own, kerf, visit);
        }
    }

    /// How far it is too big for `offer`, in shares of that one's sides.
    pub fn overflow(&self, offer: &Offer) -> f64 {
        let over = |axis: Axis| {
            (self.size[axis] + offer.trim[axis] * 2).to_nm() / offer.size[axis].to_nm() - 1.0
        };
        over(0).max(0.0) + over(1).max(0.0)
    }

    pub fn fits(&self, offer: &Offer) -> bool {
        (0..2).all(|axis| self.size[axis] + offer.trim[axis] * 2 <= offer.size[axis])
    }
}

impl Tiler<'_> {
    fn size(&self, one: &Placement) -> [Length; 2] {
        let [length, width, _] = one.turn.size(self.items[one.item as usize].shape.size);
        [length, width]
    }

    /// The items as one rigid block.
    pub fn rigid(&self, mut placements: Vec<Placement>) -> Block {
        let mut size = [Length::ZERO; 2];
        for (axis, extent) in size.iter_mut().enumerate() {
            let low = placements.iter().map(|one| one.at[axis]).min().unwrap_or_default();
            for one in &mut placements {
                one.at[axis] -= low;
                *extent = (*extent).max(one.at[axis] + self.size(one)[axis]);
            }
        }
        Block { size, count: 1, content: Content::Items(placements.into()) }
    }

    /// The blocks one after another. `None` if there are none.
    pub fn row(&self, axis: Axis, blocks: impl IntoIterator<Item = Block>) -> Option<Block> {
        let mut all = Blocks::new();
        for block in blocks {
            match &block.content {
                Content::Row(own, inner) if *own == axis => all.extend(inner.iter().cloned()),
                _ => all.push(block),
            }
        }

        if all.len() < 2 {
            return all.pop();
        }

        let mut size = [Length::ZERO; 2];
        size[axis] =
            all.iter().map(|block| block.size[axis] + self.kerf).sum::<Length>() - self.kerf;
        size[1 - axis] = all.iter().map(|block| block.size[1 - axis]).max()?;
        let count = 1 + all.iter().map(Block::count).sum::<usize>();
        Some(Block { size, count, content: Content::Row(axis, all[..].into()) })
    }

    /// The tree of a layout, parted along `first` where it can be parted either way.
    pub fn read(&self, mut placements: Vec<Placement>, first: Axis) -> Block {
        let mut builder = *self;
        guillotine::read(&mut builder, &mut placements, first)
            .unwrap_or_else(|| self.rigid(placements))
    }

    /// The block in the stock's corner, unless it is too big or an item then lies on a defect.
    pub fn lay(&self, block: &Block, offer: &Offer) -> Option<Layout> {
        if !block.fits(offer) {
            return None;
        }

        let mut placements = Vec::new();
        guillotine::lay_out(block, nanometres(offer.trim), self.kerf.0, &mut |leaf, at| {
            let moved = |one: &Placement| Placement {
                at: [0, 1].map(|axis| Length(at[axis]) + one.at[axis]),
                ..*one
            };
            placements.extend(leaf.own_items().iter().map(moved));
        });

        let is_spoilt = placements.iter().cartesian_product(&offer.defects).any(|(one, defect)| {
            let [low, high] = [0, 1].map(|end| nanometres([defect.x[end], defect.y[end]]));
            Rectangle::at(self.corner(one), self.piece_size(one)).meets(Rectangle { low, high })
        });

        placements.sort_unstable();
        (!is_spoilt).then_some(Layout { stock: offer.stock, placements })
    }

    /// The block with each item as `exchange` has it: changed, kept or gone.
    pub fn exchanged(
        &self,
        block: &Block,
        exchange: &mut impl FnMut(Placement) -> Option<Placement>,
    ) -> Option<Block> {
        match &block.content {
            Content::Items(items) => {
                let new = items.iter().filter_map(|&one| exchange(one)).collect_vec();
                if new[..] == items[..] {
                    return Some(block.clone());
                }
                self.row(0, new.into_iter().map(|one| self.rigid(vec![one])))
            }
            Content::Row(axis, blocks) => {
                self.row(*axis, blocks.iter().filter_map(|block| self.exchanged(block, exchange)))
            }
        }
    }
}

impl Builder for Tiler<'_> {
    type Piece = Placement;
    type Node = Block;

    fn corner(&self, piece: &Placement) -> Extent {
        nanometres(piece.at)
    }

    fn piece_size(&self, piece: &Placement) -> Extent {
        nanometres(self.size(piece))
    }

    fn leaf(&mut self, pieces: &[Placement]) -> Option<Block> {
        Some(self.rigid(pieces.to_vec()))
    }

    fn join(&mut self, axis: Axis, members: Vec<Block>) -> Option<Block> {
        self.row(axis, members)
    }
}

impl Subtree for &Block {
    fn axis(self) -> Option<Axis> {
        let Content::Row(axis, _) = self.content else { return None };
        Some(axis)
    }

    fn members(self) -> impl Iterator<Item = Self> {
        self.children().iter()
    }

    fn extent(self) -> Extent {
        nanometres(self.size)
    }
}

fn nanometres([x, y]: [Length; 2]) -> Extent {
    [x.0, y.0]
}
