//! What a packer is given, and what it gives back.

use super::total_price;
use crate::base::geometry::{Axis, Shape, Size, Turn};
use crate::base::units::{Length, Money};
use crate::design::{Defect, StockId};

/// An index into the list of items.
pub type ItemId = u32;

/// A blank with its name taken off.
#[derive(Clone, Debug)]
pub struct Item {
    pub shape: Shape,
    /// The ways that it may lie in its stock, never none. Each puts the stock's thickness on z,
    /// and no two give the same solid.
    pub turns: Vec<Turn>,
}

/// Items and how many of each, in ascending order of item, with no count of zero.
pub type Bag = Vec<(ItemId, u32)>;

/// One size of stock.
#[derive(Clone, Debug)]
pub struct Offer {
    pub stock: StockId,
    pub size: Size,
    pub price: Money,
    /// `None` is any number.
    pub count: Option<u32>,
    /// The margin at each end of x and of y that no item may use. A kerf may fall in it.
    pub trim: [Length; 2],
    pub defects: Vec<Defect>,
}

impl Offer {
    /// The most width that is left on one side of a defect.
    pub fn lane(&self, defect: &Defect) -> Length {
        defect.y[0].max(self.size[1] - defect.y[1]) - self.trim[1]
    }
}

/// Whether some saw can cut a rectangle of this length and width square to an axis, leaving so
/// much on the low side of the blade.
pub type Reach<'a> = &'a (dyn Fn([Length; 2], Axis, Length) -> bool + Sync);

/// The stock of one material, and what its saws ask of a layout.
#[derive(Clone, Copy)]
pub struct Supply<'a> {
    /// Every item that a bag may name.
    pub items: &'a [Item],
    pub offers: &'a [Offer],
    /// The least gap between items, square to the cut. None is needed at the edge of the stock.
    pub kerf: Length,
    /// A board that is cut at all must hold an item this long, or leave this much after the last
    /// item and its kerf.
    pub hold: Length,
    /// `None` if any through cut can be made.
    pub reach: Option<Reach<'a>>,
}

impl Supply<'_> {
    /// What the stock of some layouts costs, each cut so many times.
    pub(super) fn price_of<'l>(&self, layouts: impl Iterator<Item = (&'l Layout, u32)>) -> Money {
        total_price(layouts.map(|(layout, times)| {
            let offer = self.offers.iter().find(|offer| offer.stock == layout.stock);
            (offer.map(|offer| offer.price).unwrap_or_default(), times)
        }))
    }

    pub(super) fn price(&self, arrangement: &Arrangement) -> Money {
        self.price_of(arrangement.iter().map(|(layout, times)| (layout, *times)))
    }
}

/// An item in a piece of stock.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Placement {
    /// The low x and y of the turned item's bounding box.
    pub at: [Length; 2],
    pub item: ItemId,
    pub turn: Turn,
}

/// One packed piece of stock, which through cuts can take apart. Items are pushed toward the
/// origin, exactly a kerf apart, so that neighbours share a cut.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Layout {
    pub stock: StockId,
    /// In ascending order.
    pub placements: Vec<Placement>,
}

/// Layouts and how many times each is cut, which together hold exactly one bag and keep within
/// the stock that exists.
pub type Arrangement = Vec<(Layout, u32)>;

/// How much a packer may do.
#[derive(Clone, Copy)]
pub struct Budget<'a> {
    /// Counted steps, each about a microsecond of one core. A packer stops sooner once it meets
    /// its bound, and goes over only to finish its first arrangement.
    pub work: u64,
    pub seed: u64,
    /// Asked every few milliseconds; once true, the packer returns the best that it has.
    pub halt: &'a (dyn Fn() -> bool + Sync),
}

/// The outcome of packing a bag tightly.
#[derive(Clone, Debug, Default)]
pub struct Packed {
    /// The cheapest found, then any others found at that price. Empty if none was found.
    /// Where the cheapest nests, which the saws may not manage, a dearer one in boxes is second.
    pub arrangements: Vec<Arrangement>,
    /// No arrangement of this bag costs less. `None` if the stock is proven not to be enough.
    pub bound: Option<Money>,
    /// The work that was done.
    pub work: u64,
}
