//! The cheapest boards that are enough, by some measure of what pieces need and boards give.

use super::job::{BoardId, LumberJob, less};
use super::knapsack::gcd;
use super::relaxation::Limits;
use super::work;
use crate::base::units::Money;
use crate::optimize::packing::counts::PLENTY;

const MOST_VISITS: u32 = 3_000;

/// Every packing buys boards whose worths add up to at least the need.
#[derive(Clone)]
pub struct Cover {
    /// For each kind.
    pub values: Vec<f64>,
    /// For each board, a value that none of its patterns is over.
    pub worths: Vec<f64>,
    /// A value that the pieces of no design are under.
    pub need: f64,
}

struct CoverSearch<'a> {
    job: &'a LumberJob<'a>,
    worths: &'a [f64],
    /// Boards and how many may be bought, cheapest for their worth first.
    offers: Vec<(BoardId, u32)>,
    /// Every price is a multiple of this.
    coin: i64,
    best: f64,
    /// The least price that a branch given up on might have.
    unexplored: f64,
    visits: u32,
}

impl Cover {
    /// How much more than `need` a purchase is worth. Less than zero proves it too little.
    pub fn slack(&self, purchase: &[u32], need: f64) -> f64 {
        let worths =
            self.worths.iter().zip(purchase).map(|(worth, &count)| worth * f64::from(count));
        worths.sum::<f64>() - need * (1.0 - 1e-11)
    }

    /// A price that no cover by whole boards within `limits` is under. `None` if there is no cover.
    pub fn least_price(&self, job: &LumberJob, Limits { low, high }: &Limits) -> Option<Money> {
        let stock = high.iter().zip(low).map(|(&high, &low)| less(high, low));
        if self.need.is_infinite() {
            return None;
        }

        let offers = stock.enumerate();
        let mut offers: Vec<_> =
            offers.filter(|&(id, count)| count > 0 && self.worths[id] > 0.0).collect();
        let rate = |id: BoardId| job.boards[id].price.0 as f64 / self.worths[id];
        offers.sort_by(|&(one, _), &(other, _)| rate(one).total_cmp(&rate(other)));
        let coin = offers.iter().fold(0, |coin, &(id, _)| gcd(coin, job.boards[id].price.0)).max(1);

        let mut search = CoverSearch {
            job,
            worths: &self.worths,
            offers,
            coin,
            best: f64::INFINITY,
            unexplored: f64::INFINITY,
            visits: 0,
        };

        search.visit(0, -self.slack(low, self.need), 0.0);
        job.meter.spend(work::cheapest_cover(search.visits as usize));
        let least = search.best.min(search.unexplored);
        least.is_finite().then(|| Money((least as i64).saturating_add(job.price_of(low).0)))
    }
}

impl CoverSearch<'_> {
    /// The price of covering `need` from offer `first` on with fractions of boards, rounded up.
    fn promise(&self, first: usize, mut need: f64) -> f64 {
        let mut price = 0.0;
        for &(id, count) in &self.offers[first..] {
            if need <= 0.0 {
                break;
            }
            let wanted = need / self.worths[id];
            let enough = count == PLENTY || wanted <= f64::from(count);
            let bought = if enough { wanted } else { f64::from(count) };
            price += bought * self.job.boards[id].price.0 as f64;
            need = if enough { 0.0 } else { need - bought * self.worths[id] };
        }

        let coin = self.coin as f64;
        if need > 0.0 { f64::INFINITY } else { (price / coin * (1.0 - 1e-13)).ceil() * coin }
    }

    fn visit(&mut self, first: usize, need: f64, paid: f64) {
        if need <= 0.0 {
            self.best = self.best.min(paid);
            return;
        }

        let Some(&(id, count)) = self.offers.get(first) else { return };
        let worth = self.worths[id];
        let price = self.job.boards[id].price.0 as f64;
        let most = ((need / worth).ceil() as u32).min(count);
        for bought in (0..=most).rev() {
            self.visits += 1;
            let rest = need - worth * f64::from(bought);
            let paid_now = paid + price * f64::from(bought);
            if self.visits > MOST_VISITS {
                self.unexplored = self.unexplored.min(paid + self.promise(first, need));
                return;
            }
            if paid_now + self.promise(first + 1, rest) < self.best {
                self.visit(first + 1, rest, paid_now);
            } else if rest > 0.0 {
                // Fewer of the best offer can only be dearer still.
                return;
            }
        }
    }
}
