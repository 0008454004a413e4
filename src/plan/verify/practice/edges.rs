//! No part keeps a factory side that is not good enough, or needs the stock to be its stated size.

use super::origins::Origins;
use super::{Breach, Rule};
use crate::base::geometry::{Axis, Side};
use crate::design::{Design, MaterialKind};
use crate::plan::verify::TOLERANCE;
use crate::plan::{Bought, Made, Piece, Replay};

/// A part where it lies in stock that is only about its stated size.
struct Lying<'a> {
    design: &'a Design,
    replay: &'a Replay,
    stock: &'a Bought,
    part: &'a Made,
}

pub fn breaches(design: &Design, replay: &Replay, origins: &Origins) -> Vec<Breach> {
    let mut all = Vec::new();
    for stock in replay.purchased().filter(|stock| design.is_nominal(stock.offer)) {
        for part in &stock.parts {
            let lying = Lying { design, replay, stock, part };
            let name = || Piece::Part { name: part.name.clone(), number: part.number };

            if let Some(what) = (0..2).find_map(|axis| lying.poor_factory_side(axis)) {
                let message = format!("`{}` keeps {what} of `{}`", name(), stock.name);
                all.push(Rule::FactoryEdge.breach(part.step, message).of_part(part.part));
            }

            let sides = origins.of(part);
            if (0..2).any(|axis| lying.needs_full_size(axis) || sides.hang_on_stock(axis)) {
                let message = format!(
                    "`{}` comes out right only if `{}` is its full stated size",
                    name(),
                    stock.name
                );
                all.push(Rule::Unmeasured.breach(part.step, message).of_part(part.part));
            }
        }
    }
    all
}

impl Lying<'_> {
    fn is_lumber(&self) -> bool {
        self.design.materials[self.stock.material].kind == MaterialKind::Lumber
    }

    /// How many of the part's two sides across `axis` are the factory's.
    fn factory_sides(&self, axis: Axis) -> usize {
        let corners = self.part.body.corners();
        let is_flat_at = |at: &f64| {
            corners.iter().filter(|corner| (corner[axis] - at).abs() <= TOLERANCE).count() >= 3
        };
        [0.0, self.stock.size[axis].to_nm()].into_iter().filter(is_flat_at).count()
    }

    /// How many of those two sides get no banding. The part may be turned to put them outermost.
    fn bare_sides(&self, axis: Axis) -> usize {
        let piece = self.part.number.map_or(0, |number| number as usize - 1);
        let banding = self.design.edging(self.part.part, &self.replay.choice, piece);
        let sides = [Side::Start, Side::End, Side::Near, Side::Far].into_iter();
        let across = sides.filter(|&side| self.part.turn.side(side).axis() == axis);
        across.filter(|&side| banding[side as usize].is_none()).count()
    }

    fn poor_factory_side(&self, axis: Axis) -> Option<&'static str> {
        let kept = self.factory_sides(axis);
        if kept == 0 {
            return None;
        }

        if self.is_lumber() {
            (axis == 0 && kept == 1).then_some("a factory end")
        } else if !self.design.materials[self.stock.material].has_clean_edges {
            Some("a factory edge")
        } else {
            (kept > self.bare_sides(axis)).then_some("a factory edge, which is to be banded,")
        }
    }

    /// Whether it reaches to where stock that is a little under its size has no wood.
    fn needs_full_size(&self, axis: Axis) -> bool {
        let (low, high) = self.part.body.bounds();
        let margins = self.design.margins(self.stock.offer);
        let whole = self.stock.size[axis];
        let is_too_far = high[axis] > (whole - margins.high[axis]).to_nm() + TOLERANCE;

        // A board's width is taken as it comes, and so is any size that is the stock's own.
        let is_as_wide_as_a_board = self.is_lumber()
            && axis == 1
            && high[axis] - low[axis] > margins.room(axis, whole).to_nm() + TOLERANCE;
        is_too_far && !is_as_wide_as_a_board && self.factory_sides(axis) < 2
    }
}
