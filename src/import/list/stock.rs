//! The stock of a material: what a list gives, and placeholders for what it does not.

use super::grain::Hold;
use super::material::{Material, Part};
use crate::base::units::{Length, Money, Unit};
use crate::design::MaterialKind::{Lumber, Sheet};
use crate::import::number::Size;

/// Placeholder prices, for a square metre of sheet and a cubic metre of lumber.
const SHEET_RATE: f64 = 20.0;
const LUMBER_RATE: f64 = 1500.0;
/// The strips of a glue-up are sawn long, from boards whose ends are trimmed.
const GLUING_ALLOWANCE: Length = Length::mm(100);

pub struct Offer {
    pub length: Size,
    /// Of a sheet.
    pub width: Option<Size>,
    pub price: Money,
    pub count: Option<u32>,
    pub has_real_size: bool,
    pub has_real_price: bool,
}

impl Material<'_> {
    /// The unit of its first part.
    pub fn unit(&self) -> Unit {
        self.parts[0].entry.length.unit
    }

    fn usual(&self, inches: Length, millimetres: i64) -> Size {
        let unit = self.unit();
        Size { length: if unit == Unit::Inch { inches } else { Length::mm(millimetres) }, unit }
    }

    /// The thickness, or its placeholder.
    pub fn some_thickness(&self) -> Size {
        self.thickness.unwrap_or_else(|| self.usual(Length::inches(3) / 4, 18))
    }

    /// The width of lumber, or its placeholder.
    pub fn some_width(&self) -> Option<Size> {
        (self.kind == Lumber && self.rough.is_none())
            .then(|| self.width.unwrap_or_else(|| self.usual(Length::inches(7) / 2, 89)))
    }

    /// Whether it is a sheet whose parts may not be turned, unless they say so.
    pub fn has_grain(&self) -> bool {
        let is_held = |part: &Part| part.entry.grain == Hold::Held;
        self.kind == Sheet && (self.has_grain_by_name() || self.parts.iter().any(is_held))
    }

    fn has_grain_by_name(&self) -> bool {
        let mut rows = self.stock.iter().take(1).chain([&self.parts[0].entry]);
        self.known
            .map_or_else(|| rows.any(|row| row.wood.is_timber()), |known| known.material.grain)
    }

    /// Whether a part is wider than its boards.
    pub fn glues(&self, part: &Part) -> bool {
        self.some_width().zip(part.width).is_some_and(|(board, width)| width.length > board.length)
    }

    /// Whether a part may be turned though its sheet has a grain.
    pub fn frees(&self, part: &Part) -> bool {
        match part.entry.grain {
            Hold::Free => true,
            Hold::AsMaterial => !self.has_grain_by_name(),
            Hold::Held | Hold::Unsaid => false,
        }
    }

    /// The stock to write. It has room for every part, and if `is_short`, any number of them.
    pub fn offers(&self, is_short: bool) -> Vec<Offer> {
        if self.rough.is_some() {
            return Vec::new();
        }

        let listed = self.stock.iter().map(|entry| {
            let width = entry.width.or(entry.wood.width).filter(|_| self.kind == Sheet);
            let price = entry.price.unwrap_or_else(|| self.price(entry.length, width));
            Offer {
                length: entry.length,
                width,
                price,
                count: entry.count,
                has_real_size: true,
                has_real_price: entry.price.is_some(),
            }
        });

        let mut offers: Vec<Offer> = listed.collect();
        let face = |offer: &Offer| {
            [offer.length.length, offer.width.map_or(Length::ZERO, |width| width.length)]
        };
        let mut sizes: Vec<[Length; 2]> =
            offers.iter().filter(|offer| !is_short || offer.count.is_none()).map(face).collect();
        sizes.extend(self.known.iter().flat_map(|known| &known.sizes));

        if sizes.is_empty() {
            let [length, width] = [(96, if self.kind == Sheet { 2440 } else { 2400 }), (48, 1220)]
                .map(|(inches, millimetres)| self.usual(Length::inches(inches), millimetres));
            offers.push(self.placeholder(length, width));
            sizes.push([length.length, width.length]);
        }

        if let Some(needed) = self.too_big_for(&sizes) {
            let step = self.usual(Length::inches(24), if self.kind == Sheet { 100 } else { 600 });
            let least =
                [self.usual(Length::inches(96), 2400), self.usual(Length::inches(48), 1200)];
            let [length, width] = [0, 1].map(|axis| {
                let steps = (needed[axis].max(least[axis].length).0 - 1) / step.length.0 + 1;
                Size { length: step.length * steps, ..step }
            });
            offers.push(self.placeholder(length, width));
        }
        offers
    }

    /// The least size that holds each of the parts that fit none of `sizes`.
    fn too_big_for(&self, sizes: &[[Length; 2]]) -> Option<[Length; 2]> {
        let has_grain = self.has_grain();
        let fits = |[length, width]: [Length; 2]| {
            sizes.iter().any(|size| length <= size[0] && width <= size[1])
        };

        let misfits = self.parts.iter().filter_map(|part| {
            let width = part
                .width
                .filter(|_| self.kind == Sheet)
                .map_or(Length::ZERO, |width| width.length);
            let spare = if self.glues(part) { GLUING_ALLOWANCE } else { Length::ZERO };
            let length = part.entry.length.length + spare;
            let may_turn = self.kind == Sheet && (!has_grain || self.frees(part));
            let face =
                if may_turn { [length.max(width), length.min(width)] } else { [length, width] };
            (!(fits(face) || may_turn && fits([face[1], face[0]]))).then_some(face)
        });
        misfits.reduce(|a, b| [a[0].max(b[0]), a[1].max(b[1])])
    }

    fn placeholder(&self, length: Size, width: Size) -> Offer {
        let width = (self.kind == Sheet).then_some(width);
        Offer {
            length,
            width,
            price: self.price(length, width),
            count: None,
            has_real_size: false,
            has_real_price: false,
        }
    }

    /// In proportion to its size, so that a plan with less waste is cheaper.
    fn price(&self, length: Size, width: Option<Size>) -> Money {
        let metres = |size: Size| size.length.to_mm() / 1000.0;
        let rate = match self.some_width() {
            Some(board) => LUMBER_RATE * metres(board) * metres(self.some_thickness()),
            None => SHEET_RATE * width.map_or(0.0, metres),
        };
        Money::cents((rate * metres(length) * 10.0).round().clamp(1.0, 1e7) as i64 * 10)
    }
}
