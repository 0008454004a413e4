//! Which items may reach into the margins of their stock, and where they then lie.
//!
//! An item as long or as wide as the stock is that whole length or width. Any other may use the
//! margins only if it fits no stock without them.

use super::seams::Outline;
use super::shop::Shop;
use crate::base::geometry::{Axis, Turn};
use crate::base::units::Length;
use crate::design::{Design, MaterialKind, StockId};
use crate::optimize::bag::Catalogue;
use crate::optimize::packing::{ItemId, Placement};

/// For the length and the width of some stock, whether an item needs the margins.
pub type Overrun = [bool; 2];

/// How an item, turned one way, suits one size of stock along one axis. The best comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Clear,
    /// It is the stock's whole size, as the design means it to be.
    Whole,
    /// It fits only by bending good practice.
    Crowded,
    TooBig,
}

fn fits(
    design: &Design,
    catalogue: &Catalogue,
    item: ItemId,
    turn: Turn,
    stock: StockId,
) -> [Fit; 2] {
    let shape = &catalogue.item(item).shape;
    let size = turn.size(shape.size);
    let whole = design.stock[stock].size;
    let margins = design.margins(stock);
    let declared = design.declared_margins(stock);
    let is_lumber = design.materials[design.stock[stock].material].kind == MaterialKind::Lumber;

    let is_whole = |axis: Axis| match (is_lumber, axis) {
        (true, 1) => true,
        (false, _) if margins.trims(axis) => false,
        _ => size[axis] == whole[axis] && Outline::new(shape.turned(turn)).is_square_across(axis),
    };
    [0, 1].map(|axis| match size[axis] {
        extent if extent <= margins.room(axis, whole[axis]) => Fit::Clear,
        extent if extent > declared.room(axis, whole[axis]) => Fit::TooBig,
        _ if is_whole(axis) => Fit::Whole,
        _ => Fit::Crowded,
    })
}

impl Shop<'_> {
    /// The margins that an item needs when it lies so, or `None` if it may not.
    pub fn overrun(
        &self,
        catalogue: &Catalogue,
        item: ItemId,
        turn: Turn,
        stock: StockId,
    ) -> Option<Overrun> {
        let [length, width] = fits(self.design, catalogue, item, turn, stock);
        let is_allowed = match length.max(width) {
            Fit::Clear | Fit::Whole => true,
            Fit::Crowded => !self.has_proper_stock(catalogue, item),
            Fit::TooBig => false,
        };
        is_allowed.then_some([length != Fit::Clear, width != Fit::Clear])
    }

    fn has_proper_stock(&self, catalogue: &Catalogue, item: ItemId) -> bool {
        let design = self.design;
        let material = catalogue.kind(item).material;
        let mut stock = (0..design.stock.len()).filter(|&id| design.stock[id].material == material);
        stock.any(|stock| {
            let mut turns = catalogue.item(item).turns.iter();
            turns.any(|&turn| {
                fits(design, catalogue, item, turn, stock).iter().all(|&fit| fit <= Fit::Whole)
            })
        })
    }

    /// Where an item is sawn from, unless it is in a margin that it has no right to.
    pub(super) fn seat(
        &self,
        catalogue: &Catalogue,
        placement: &Placement,
        stock: StockId,
    ) -> Option<[Length; 2]> {
        let &Placement { mut at, item, turn } = placement;
        if !self.design.is_nominal(stock) {
            return Some(at);
        }

        let overrun = self.overrun(catalogue, item, turn, stock)?;
        let size = turn.size(catalogue.item(item).shape.size);
        let whole = self.design.stock[stock].size;
        let margins = self.design.margins(stock);
        for axis in 0..2 {
            let spare = whole[axis] - size[axis];
            if overrun[axis] {
                // What little there is to spare is shared, so that both ends are still sawn.
                at[axis] = if margins.trims(axis) { spare / 2 } else { Length::ZERO };
            } else if at[axis] < margins.low[axis] || at[axis] > spare - margins.high[axis] {
                return None;
            }
        }
        Some(at)
    }
}
