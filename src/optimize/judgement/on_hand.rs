//! Stock that costs nothing is on hand, and is worth what it would cost to buy again.

use crate::base::units::Money;
use crate::design::{Design, Stock, StockId};

/// What a cubic metre is taken to cost, of a material that has no price at all.
const PRICE_OF_A_CUBIC_METRE: Money = Money::cents(100_000);
const CUBIC_NANOMETRES_IN_A_METRE: f64 = 1e27;
/// No piece is worth more, so that sums cannot overflow.
const MOST_WORTH: Money = Money::cents(100_000_000_000);

/// The worth of one piece of each stock that is on hand, and zero for the rest.
#[derive(Clone, Debug)]
pub struct OnHand(Vec<Money>);

impl OnHand {
    /// Each piece is valued by its size, at the lowest rate that its material is sold for.
    pub fn new(design: &Design) -> Self {
        let mut rates: Vec<Option<f64>> = vec![None; design.materials.len()];
        for stock in design.stock.iter().filter(|stock| stock.price > Money::ZERO) {
            let rate = stock.price.0 as f64 / volume(stock);
            rates[stock.material] = Some(rates[stock.material].map_or(rate, |low| low.min(rate)));
        }

        let worth = |stock: &Stock| {
            if stock.price > Money::ZERO {
                return Money::ZERO;
            }
            let rate = rates[stock.material].unwrap_or(PRICE_OF_A_CUBIC_METRE.0 as f64);
            Money(((rate * volume(stock)).round() as i64).clamp(1, MOST_WORTH.0))
        };
        Self(design.stock.iter().map(worth).collect())
    }

    pub fn worth(&self, stock: StockId) -> Money {
        self.0[stock]
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|&worth| worth == Money::ZERO)
    }
}

/// In cubic metres.
fn volume(stock: &Stock) -> f64 {
    stock.size.iter().map(|side| side.to_nm()).product::<f64>() / CUBIC_NANOMETRES_IN_A_METRE
}
