//! What to ask for at a yard that sells rough lumber by volume.

use itertools::Itertools;

use crate::base::sort::Sorted;
use crate::base::units::{Length, Money};
use crate::design::{Design, MaterialId, Volume};
use crate::optimize::milling::Allowances;
use crate::plan::{Billet, Bought, Replay};

/// What to add for knots, sapwood and matching the colour, of which a layout knows nothing.
const SPARE_SHARE: f64 = 0.2;

/// All that a plan buys of one thickness of rough lumber.
pub struct RoughOrder {
    pub material: MaterialId,
    pub sold_by: Volume,
    /// Of the boards as they are laid out.
    pub volume: f64,
    pub price: Money,
    /// That of the longest piece to come from them.
    pub least_length: Length,
    /// That of the widest. `None` if all are strips of panels, which can have any width.
    pub least_width: Option<Length>,
}

/// The unit that a board is sold in, if it is one of those that stand for what a yard may have.
pub fn sold_by(design: &Design, bought: &Bought) -> Option<Volume> {
    let material = &design.materials[bought.material];
    let is_listed = design.stock[bought.offer].span != material.span;
    material.rough?.sold_by.filter(|_| !is_listed && !bought.is_glue_up())
}

/// By material.
pub fn rough_orders(design: &Design, replay: &Replay) -> Vec<RoughOrder> {
    let boards = replay.stock.iter().filter_map(|it| Some((it, sold_by(design, it)?)));
    let boards = boards.stable_sorted_by_key(|(bought, _)| bought.material).collect_vec();

    let order = |alike: &[(&Bought, Volume)]| {
        let (first, sold_by) = alike[0];
        let billets = alike.iter().flat_map(|(bought, _)| &bought.billets);
        let widths = alike.iter().flat_map(|&(bought, _)| {
            bought.billets.iter().filter_map(move |it| least_width(design, replay, bought, it))
        });

        RoughOrder {
            material: first.material,
            sold_by,
            volume: alike.iter().map(|(bought, _)| sold_by.of(bought.size)).sum(),
            price: alike.iter().map(|(bought, _)| bought.price).sum(),
            least_length: billets.map(|billet| billet.body.size()[0]).max().unwrap_or_default(),
            least_width: widths.max(),
        }
    };
    boards.chunk_by(|a, b| a.0.material == b.0.material).map(order).collect()
}

/// The width that a billet of `board` must have, unless it is a strip of a panel.
fn least_width(
    design: &Design,
    replay: &Replay,
    board: &Bought,
    billet: &Billet,
) -> Option<Length> {
    let [_, width, thickness] = billet.body.size();
    if let Some(glue_up) = billet.glue_up {
        return (replay.stock[glue_up].size[2] > thickness).then_some(width);
    }

    // It may have been left wider than it need be, to save a rip.
    let [usual, _] = Allowances::in_order(design.unit);
    let parts = board.parts.iter().filter(|made| billet.holds(made));
    parts.map(|made| usual.billet_width(made.body.size()[1]).min(width)).max()
}

impl RoughOrder {
    /// `7.5 bd ft`, or `0.018 m³`.
    pub fn amount(&self) -> String {
        self.spelt(self.volume)
    }

    /// The same with some to spare.
    pub fn amount_with_spare(&self) -> String {
        let volume = self.volume * (1.0 + SPARE_SHARE);
        self.spelt(if self.sold_by == Volume::BoardFoot { volume.round() } else { volume })
    }

    fn spelt(&self, volume: f64) -> String {
        let up = |scale: f64| (volume * scale - 1e-6).ceil() / scale;
        match self.sold_by {
            Volume::BoardFoot => format!("{} bd ft", up(10.0)),
            Volume::CubicMetre => format!("{} m³", up(1000.0)),
        }
    }

    /// `at least 28in long and 5 1/4in wide`.
    pub fn least_board(&self, show: impl Fn(Length) -> String) -> String {
        let width = self.least_width.map(|width| format!(" and {} wide", show(width)));
        format!("at least {} long{}", show(self.least_length), width.unwrap_or_default())
    }

    /// `7 bd ft of cherry_4_4, in boards at least …; 8 bd ft allows for defects`.
    pub fn line(&self, design: &Design) -> String {
        let unit = design.unit;
        format!(
            "{} of {}, in boards {}; {} allows for defects",
            self.amount(),
            design.materials[self.material].name,
            self.least_board(|length| unit.on_tape(length)),
            self.amount_with_spare()
        )
    }
}
