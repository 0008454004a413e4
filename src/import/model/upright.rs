//! Which way up a piece of furniture goes. The file is believed unless the piece says otherwise.

use itertools::Itertools;

use super::block::{Block, others};
use crate::base::geometry::Side;
use crate::base::units::Length;
use crate::import::text;

/// Ends that are this near to level stand on one floor.
const LEVEL: Length = Length::mm(2);

/// A leg lifts the rest at least this far.
const LEAST_LIFT: Length = Length::mm(15);

/// A body, as far as its balance goes.
pub struct Lump<'a> {
    pub name: Option<&'a str>,
    pub block: Block,
    pub volume: f64,
}

struct Piece<'a> {
    lumps: &'a [Lump<'a>],
    whole: Block,
}

pub fn up(lumps: &[Lump], promised: Side) -> Side {
    let corners = lumps.iter().flat_map(|lump| [lump.block.low, lump.block.high]);
    let piece =
        Piece { lumps, whole: Block::around(corners.map(|corner| corner.map(Length::to_nm))) };

    // Programs have z or y up, and people draw either way along them.
    let likely =
        [promised, Side::Face, Side::Far, promised.opposite(), Side::Underside, Side::Near];
    let likely = || likely.into_iter().unique();
    let by_names =
        || likely().chain([Side::End, Side::Start]).find(|&up| piece.has_top_above_bottom(up));
    let by_legs = || likely().find(|&up| piece.stands_on_legs(up));
    let by_shelves = || likely().take(2).find(|&up| piece.is_a_case(up));
    let by_balance = || likely().find(|&up| piece.is_steady(up));
    by_names().or_else(by_legs).or_else(by_shelves).or_else(by_balance).unwrap_or(promised)
}

impl Piece<'_> {
    /// How far a lump is from the side of the piece that is `down`.
    fn height(&self, lump: &Lump, down: Side) -> Length {
        (self.whole.limit(down) - lump.block.limit(down)).abs()
    }

    fn feet(&self, up: Side) -> impl Iterator<Item = &Lump<'_>> + Clone {
        self.lumps.iter().filter(move |lump| self.height(lump, up.opposite()) <= LEVEL)
    }

    fn footprint(block: &Block, up: Side) -> f64 {
        others(up.axis()).iter().map(|&axis| block.size()[axis].to_nm()).product()
    }

    fn is_flat(lump: &Lump, up: Side) -> bool {
        let size = lump.block.size();
        others(up.axis()).iter().all(|&axis| size[axis] > size[up.axis()] * 3)
    }

    /// Whether a panel that is called the top lies flat, over all that are called the bottom.
    fn has_top_above_bottom(&self, up: Side) -> bool {
        let is_wide = |lump: &&Lump| {
            Self::is_flat(lump, up)
                && Self::footprint(&lump.block, up) * 3.0 > Self::footprint(&self.whole, up)
        };
        let highest = |word: &str| {
            let is_named = |lump: &&Lump| {
                lump.name.is_some_and(|name| text::folded(name).split(' ').any(|it| it == word))
            };
            self.lumps
                .iter()
                .filter(is_wide)
                .filter(is_named)
                .map(|lump| self.height(lump, up.opposite()))
                .max()
        };
        highest("top").zip(highest("bottom")).is_some_and(|(top, bottom)| top > bottom)
    }

    /// Whether its weight is over what touches the floor.
    fn is_steady(&self, up: Side) -> bool {
        let weight: f64 = self.lumps.iter().map(|lump| lump.volume).sum();
        others(up.axis()).into_iter().all(|axis| {
            let moment = |lump: &Lump| {
                lump.volume * (lump.block.low[axis] + lump.block.high[axis]).to_nm() / 2.0
            };
            let middle = Length::nearest(self.lumps.iter().map(moment).sum::<f64>() / weight);
            self.feet(up).any(|foot| foot.block.low[axis] < middle)
                && self.feet(up).any(|foot| foot.block.high[axis] > middle)
        })
    }

    fn stands_on_legs(&self, up: Side) -> bool {
        let floor = Self::footprint(&self.whole, up);
        let is_leg = |lump: &Lump| {
            others(up.axis())
                .iter()
                .all(|&axis| lump.block.size()[axis] * 3 < self.whole.size()[axis])
        };
        let is_low = |lump: &&Lump| self.height(lump, up.opposite()) < LEAST_LIFT;
        let feet = Block::around(
            self.feet(up)
                .flat_map(|it| [it.block.low, it.block.high])
                .map(|it| it.map(Length::to_nm)),
        );

        self.feet(up).count() >= 3
            && self.lumps.iter().filter(is_low).all(is_leg)
            && Self::footprint(&feet, up) * 3.0 > floor
            && self.is_steady(up)
    }

    /// Whether it has shelves one above another, and is taller than it is deep.
    fn is_a_case(&self, up: Side) -> bool {
        let floor = Self::footprint(&self.whole, up);
        let shelves = self
            .lumps
            .iter()
            .filter(|it| Self::is_flat(it, up) && Self::footprint(&it.block, up) * 4.0 > floor);
        let size = self.whole.size();
        let depth = size[if up.axis() == 2 { 1 } else { 2 }];
        shelves.map(|shelf| shelf.block.low[up.axis()]).unique().count() >= 3
            && size[up.axis()] > depth
            && self.is_steady(up)
    }
}
