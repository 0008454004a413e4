//! A guillotine layout as a tree of blocks, and random changes to such trees.

use std::rc::Rc;

use itertools::Itertools;
use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom};
use smallvec::SmallVec;

use super::{Item, ItemId, Layout, Offer, Placement, Random};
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

type Listing<'a> = SmallVec<[&'a Block; 64]>;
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

    /// This block and all within it, each before its children.
    fn list<'a>(&'a self, all: &mut Listing<'a>) {
        all.push(self);
        self.children().iter().for_each(|child| child.list(all));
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
        for axis in [first, 1 - first] {
            placements.sort_unstable_by_key(|one| one.at[axis]);
            let mut starts = Vec::new();
            let mut high = None;
            for (index, one) in placements.iter().enumerate() {
                starts.extend(high.is_none_or(|high| one.at[axis] >= high).then_some(index));
                high = high.max(Some(one.at[axis] + self.size(one)[axis]));
            }

            if starts.len() > 1 {
                let spans = starts.into_iter().chain([placements.len()]).tuple_windows();
                let parts =
                    spans.map(|(from, to)| self.read(placements[from..to].to_vec(), 1 - axis));
                if let Some(row) = self.row(axis, parts) {
                    return row;
                }
            }
        }

        self.rigid(placements)
    }

    fn place(&self, block: &Block, mut at: [Length; 2], placed: &mut Vec<Placement>) {
        match &block.content {
            Content::Items(items) => placed.extend(
                items.iter().map(|one| Placement { at: [0, 1].map(|i| at[i] + one.at[i]), ..*one }),
            ),
            Content::Row(axis, blocks) => {
                for block in blocks.iter() {
                    self.place(block, at, placed);
                    at[*axis] += block.size[*axis] + self.kerf;
                }
            }
        }
    }

    /// The block in the stock's corner, unless it is too big or an item then lies on a defect.
    pub fn lay(&self, block: &Block, offer: &Offer) -> Option<Layout> {
        if !block.fits(offer) {
            return None;
        }

        let mut placements = Vec::new();
        self.place(block, offer.trim, &mut placements);
        let is_spoilt = placements.iter().cartesian_product(&offer.defects).any(|(one, defect)| {
            let size = self.size(one);
            let overlaps = |axis: Axis, span: [Length; 2]| {
                one.at[axis] < span[1] && span[0] < one.at[axis] + size[axis]
            };
            overlaps(0, defect.x) && overlaps(1, defect.y)
        });

        placements.sort_unstable();
        (!is_spoilt).then_some(Layout { stock: offer.stock, placements })
    }

    /// The trees with the block at `index` in their listing replaced, or taken out.
    fn edited(
        &self,
        trees: &[Block],
        mut index: usize,
        edit: impl FnOnce(&Block) -> Option<Block>,
    ) -> Vec<Block> {
        let mut edit = Some(edit);
        let mut replace = |block: &Block| edit.take().and_then(|edit| edit(block));
        self.edited_within(trees, &mut index, &mut replace).into_vec()
    }

    fn edited_within(
        &self,
        blocks: &[Block],
        index: &mut usize,
        replace: &mut dyn FnMut(&Block) -> Option<Block>,
    ) -> Blocks {
        let mut new = Blocks::new();
        for block in blocks {
            let before = *index;
            let count = block.count();
            new.extend(match &block.content {
                _ if before == 0 => replace(block),
                Content::Row(axis, inner) if before < count => {
                    *index -= 1;
                    self.row(*axis, self.edited_within(inner, index, replace))
                }
                _ => Some(block.clone()),
            });
            *index = before.wrapping_sub(count);
        }
        new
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

    /// Each item in another of its turns, with rows crossed if the items are.
    fn turned(&self, block: &Block, is_crossed: bool, random: &mut Random) -> Option<Block> {
        match &block.content {
            Content::Items(items) => {
                let &[one] = &items[..] else { return None };
                let turns = self.items[one.item as usize].turns.iter();
                let suits = |turn: &&crate::base::geometry::Turn| {
                    (turn.axis(0) != one.turn.axis(0)) == is_crossed && **turn != one.turn
                };
                let turn = *turns.filter(suits).choose(random)?;
                Some(self.rigid(vec![Placement { turn, ..one }]))
            }
            Content::Row(axis, blocks) => {
                let turned = blocks.iter().map(|block| self.turned(block, is_crossed, random));
                self.row(axis ^ usize::from(is_crossed), turned.collect::<Option<Vec<_>>>()?)
            }
        }
    }

    /// Every row in order of size, so that equal cuts come together and in the same order on each sheet.
    fn sorted(&self, block: &Block, is_falling: bool) -> Option<Block> {
        let Content::Row(axis, blocks) = &block.content else { return Some(block.clone()) };
        let mut blocks = blocks.iter().filter_map(|one| self.sorted(one, is_falling)).collect_vec();
        blocks.sort_by_key(|block| (block.size[*axis], block.size[1 - axis]));
        if is_falling {
            blocks.reverse();
        }
        self.row(*axis, blocks)
    }

    /// One random change to `trees`, each of which stands for a piece of stock. It may not fit.
    pub fn changed(&self, trees: &[Block], random: &mut Random) -> Option<Vec<Block>> {
        let all = listed(trees);
        let index = random.random_range(0..all.len());
        match random.random_range(0..16) {
            0..2 => {
                let turned = self.turned(all[index], random.random_bool(0.7), random)?;
                Some(self.edited(trees, index, |_| Some(turned)))
            }
            2 => {
                let is_falling = random.random();
                Some(trees.iter().filter_map(|tree| self.sorted(tree, is_falling)).collect())
            }
            3..6 => {
                let other = random.random_range(0..all.len());
                let first = index.min(other);
                let second = index.max(other);
                let are_apart = first + all[first].count() <= second && all[first] != all[second];
                let trees =
                    are_apart.then(|| self.edited(trees, second, |_| Some(all[first].clone())))?;
                Some(self.edited(&trees, first, |_| Some(all[second].clone())))
            }
            _ => {
                let turned = random.random_bool(0.2).then(|| self.turned(all[index], true, random));
                let moved = turned.flatten().unwrap_or_else(|| all[index].clone());
                self.put(self.edited(trees, index, |_| None), moved, random)
            }
        }
    }

    /// Puts `moved` next to some block, as a rule one with which it can share a cut, or on stock of its own.
    pub fn put(
        &self,
        mut trees: Vec<Block>,
        moved: Block,
        random: &mut Random,
    ) -> Option<Vec<Block>> {
        if trees.is_empty() || random.random_bool(0.04) {
            trees.push(moved);
            return Some(trees);
        }

        let all = listed(&trees);
        let spots = (0..all.len()).cartesian_product(0..2);
        let in_line = spots
            .filter(|&(index, axis)| all[index].size[1 - axis] == moved.size[1 - axis])
            .collect::<SmallVec<[_; 32]>>();
        let anywhere = (random.random_range(0..all.len()), random.random_range(0..2));
        let (index, axis) =
            in_line.choose(random).copied().filter(|_| random.random_bool(0.6)).unwrap_or(anywhere);
        let mut pair = [all[index].clone(), moved];
        pair.rotate_left(random.random_range(0..2));
        Some(self.edited(&trees, index, |_| self.row(axis, pair)))
    }
}

fn listed(trees: &[Block]) -> Listing<'_> {
    let mut all = Listing::new();
    trees.iter().for_each(|tree| tree.list(&mut all));
    all
}
