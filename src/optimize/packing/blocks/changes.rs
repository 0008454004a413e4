//! Random changes to trees of blocks.

use itertools::Itertools;
use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom};
use smallvec::SmallVec;

use super::{Block, Blocks, Content, Tiler};
use crate::base::geometry::Turn;
use crate::optimize::packing::{Placement, Random};

/// Blocks, each before those within it.
type Listing<'a> = SmallVec<[&'a Block; 64]>;

impl Tiler<'_> {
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

    /// Each item in another of its turns, with rows crossed if the items are.
    fn turned(&self, block: &Block, is_crossed: bool, random: &mut Random) -> Option<Block> {
        match &block.content {
            Content::Items(items) => {
                let &[one] = &items[..] else { return None };
                let turns = self.items[one.item as usize].turns.iter();
                let suits = |turn: &&Turn| {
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
            3..6 => self.swapped(trees, &all, [index, random.random_range(0..all.len())]),
            _ => {
                let turned = random.random_bool(0.2).then(|| self.turned(all[index], true, random));
                let moved = turned.flatten().unwrap_or_else(|| all[index].clone());
                self.put(self.edited(trees, index, |_| None), moved, random)
            }
        }
    }

    /// The trees with two blocks of their listing in each other's places, unless one holds the other.
    fn swapped(
        &self,
        trees: &[Block],
        all: &Listing,
        [one, other]: [usize; 2],
    ) -> Option<Vec<Block>> {
        let first = one.min(other);
        let second = one.max(other);
        if second < first + all[first].count() || all[first] == all[second] {
            return None;
        }

        let trees = self.edited(trees, second, |_| Some(all[first].clone()));
        Some(self.edited(&trees, first, |_| Some(all[second].clone())))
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
    list(trees, &mut all);
    all
}

fn list<'a>(blocks: &'a [Block], all: &mut Listing<'a>) {
    for block in blocks {
        all.push(block);
        list(block.children(), all);
    }
}
