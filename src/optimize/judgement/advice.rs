//! Which plan of a front to recommend, and which are worth a person's look.

use itertools::Itertools;

use crate::base::sort::Sorted;
use crate::base::units::{Cost, Money, Objective};

/// A further compromise must save this share of the total, as a divisor.
const WORTH_A_COMPROMISE: i64 = 10;
/// Nobody prices an hour at more than so many times the rate, or than the floor if that is more.
const DEAREST_HOUR: i64 = 5;
const FLOOR_OF_THE_DEAREST_HOUR: Money = Money::cents(20_000);
/// To be rid of all error, somebody might pay this share more, and in proportion for less.
const PRICE_OF_NO_ERROR: f64 = 0.5;
/// Nobody takes a compromise for less than this share of the time or the error, as a divisor.
const TRIFLE: i64 = 50;

/// Weighs the plans of one front, which it knows by their indices.
pub struct Adviser<'a> {
    costs: Vec<Cost>,
    objectives: &'a [Objective],
    rate: Money,
}

/// The best of the plans with no more than so many compromises.
#[derive(Clone, Copy)]
struct Contender {
    /// The least total, which settles how much to spend.
    cheapest: usize,
    /// Of those that spend no more, the one that opens the least of the wood on hand.
    thriftiest: usize,
}

impl<'a> Adviser<'a> {
    /// Only what is among the `objectives` is weighed. `rate` is the price of an hour.
    pub fn new(costs: Vec<Cost>, objectives: &'a [Objective], rate: Money) -> Self {
        Self { costs, objectives, rate }
    }

    pub fn recommended(&self) -> usize {
        self.best_of(&self.all())
    }

    /// The plan that is best in `objective`. Of several, the one to recommend.
    pub fn least(&self, objective: Objective) -> usize {
        self.best_of(&self.all().into_iter().min_set_by_key(|&it| self.costs[it].of(objective)))
    }

    pub fn least_total(&self) -> usize {
        self.cheapest(self.all().into_iter()).unwrap_or_default()
    }

    /// The plan to recommend among those with the fewest compromises.
    pub fn least_compromised(&self) -> usize {
        self.least(Objective::Compromises)
    }

    /// The plans that any shorter front must keep, if its advice is to be the same.
    pub fn essential(&self) -> Vec<usize> {
        let contenders = self.contenders(&self.all()).into_iter();
        let contenders = contenders.flat_map(|one| [one.cheapest, one.thriftiest]);
        let extremes = self.objectives.iter().map(|&objective| self.least(objective));
        contenders.chain(extremes).chain([self.least_total()]).stable_sorted().dedup().collect()
    }

    /// The plans that somebody might choose, in order.
    pub fn worth_a_look(&self) -> Vec<usize> {
        let named = [self.recommended(), self.least_total(), self.least(Objective::Material)];
        let is_outdone = |plan: usize| {
            let mut others = (0..self.costs.len()).filter(|&other| other != plan);
            others.any(|other| self.outdoes(&self.costs[other], &self.costs[plan]))
        };
        self.all().into_iter().filter(|plan| named.contains(plan) || !is_outdone(*plan)).collect()
    }

    fn all(&self) -> Vec<usize> {
        (0..self.costs.len()).collect()
    }

    /// A cost, or zero if it is not to be weighed.
    fn weighed(&self, objective: Objective, cost: &Cost) -> i64 {
        if self.objectives.contains(&objective) { cost.of(objective) } else { 0 }
    }

    fn on_hand(&self, cost: &Cost) -> Money {
        if self.objectives.contains(&Objective::Wood) { cost.on_hand } else { Money::ZERO }
    }

    fn cheapest(&self, plans: impl Iterator<Item = usize>) -> Option<usize> {
        plans.min_by_key(|&plan| {
            let cost = self.costs[plan];
            (cost.total(self.rate), cost.compromises, cost.on_hand, cost)
        })
    }

    fn best_of(&self, plans: &[usize]) -> usize {
        self.contenders(plans).last().map_or(0, |best| best.thriftiest)
    }

    /// From the fewest compromises up, each plan that is worth more of them than the one before.
    fn contenders(&self, plans: &[usize]) -> Vec<Contender> {
        let compromises = |&plan: &usize| self.weighed(Objective::Compromises, &self.costs[plan]);
        let mut contenders: Vec<Contender> = Vec::new();
        for most in plans.iter().map(compromises).stable_sorted().dedup() {
            let allowed = plans.iter().copied().filter(|plan| compromises(plan) <= most);
            let next = self.contender(allowed).filter(|next| {
                contenders
                    .last()
                    .is_none_or(|best| self.is_worth_it(next.thriftiest, best.thriftiest))
            });
            contenders.extend(next);
        }
        contenders
    }

    fn contender(&self, plans: impl Iterator<Item = usize> + Clone) -> Option<Contender> {
        let cheapest = self.cheapest(plans.clone())?;
        let thrifty = plans
            .filter(|&plan| self.costs[plan].material <= self.costs[cheapest].material)
            .min_set_by_key(|&plan| self.on_hand(&self.costs[plan]));
        Some(Contender { cheapest, thriftiest: self.cheapest(thrifty.into_iter())? })
    }

    /// Wood on hand counts in the whole, or a few minutes would be a tenth of any job that buys none.
    fn is_worth_it(&self, compromised: usize, rival: usize) -> bool {
        let [compromised, rival] = [compromised, rival].map(|plan| &self.costs[plan]);
        let opens_more = (self.on_hand(compromised) - self.on_hand(rival)).max(Money::ZERO);
        let saving = rival.total(self.rate) - compromised.total(self.rate) - opens_more;
        let whole = rival.total(self.rate).0.saturating_add(self.on_hand(rival).0);
        saving > Money::ZERO && saving.0.saturating_mul(WORTH_A_COMPROMISE) >= whole
    }

    /// Whether everybody would take `better` over `plan`, however they price their time.
    fn outdoes(&self, better: &Cost, plan: &Cost) -> bool {
        let gain = |objective| self.weighed(objective, better) - self.weighed(objective, plan);
        let never_traded =
            [Objective::Material, Objective::Wood, Objective::Compromises, Objective::Stability];
        if !self.objectives.contains(&Objective::Material)
            || never_traded.into_iter().any(|objective| gain(objective) > 0)
        {
            return false;
        }

        let mut better = *better;
        if gain(Objective::Compromises) < 0 {
            better.time -= better.time / TRIFLE;
            better.precision -= better.precision / TRIFLE;
        }
        let outlay = |cost: &Cost, rate| cost.total(rate).to_f64() + self.on_hand(cost).to_f64();
        let dearest = (self.rate * DEAREST_HOUR).max(FLOOR_OF_THE_DEAREST_HOUR);

        let [error, less_error] = [&better, plan].map(|it| self.weighed(Objective::Precision, it));
        let truer_by = ((error - less_error) as f64 / error.max(1) as f64).max(0.0);
        let allowance = truer_by * PRICE_OF_NO_ERROR * outlay(&better, self.rate);
        [self.rate, dearest]
            .into_iter()
            .all(|rate| outlay(plan, rate) >= outlay(&better, rate) + allowance)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::units::Time;

    fn plan(cents: i64, seconds: i64, compromises: u32) -> Cost {
        let material = Money::cents(cents);
        Cost { material, time: Time::seconds(seconds), compromises, ..Cost::default() }
    }

    fn adviser(costs: &[Cost]) -> Adviser<'static> {
        Adviser::new(costs.to_vec(), &Objective::DEFAULT, Money::cents(3600))
    }

    #[test]
    fn a_compromise_must_save_a_tenth() {
        let sound = plan(9000, 1000, 0);
        assert_eq!(adviser(&[plan(8001, 1000, 1), sound]).recommended(), 1);
        assert_eq!(adviser(&[plan(8000, 1000, 1), sound]).recommended(), 0);
        assert_eq!(adviser(&[plan(8001, 1000, 1), sound]).least_total(), 0);
    }

    #[test]
    fn each_further_compromise_must_earn_its_place() {
        let front = [plan(6900, 0, 5), plan(7000, 0, 1), plan(10_000, 0, 0)];
        assert_eq!(adviser(&front).recommended(), 1);
    }

    #[test]
    fn objectives_that_are_not_named_are_not_weighed() {
        let front = vec![plan(8900, 0, 1), plan(9000, 0, 0)];
        assert_eq!(Adviser::new(front, &Objective::OF_CUTTING, Money::ZERO).recommended(), 0);
    }

    #[test]
    fn wood_on_hand_is_used_before_buying_and_then_sparingly() {
        let opening = |cents, plan| Cost { on_hand: Money::cents(cents), ..plan };
        let front = [opening(3600, plan(0, 60, 0)), opening(900, plan(0, 90, 0)), plan(450, 90, 0)];
        assert_eq!(adviser(&front).recommended(), 1);
    }

    #[test]
    fn minutes_are_no_tenth_of_a_job_from_wood_on_hand() {
        let opening = |plan| Cost { on_hand: Money::cents(8000), ..plan };
        let front = [opening(plan(0, 400, 4)), opening(plan(0, 640, 0))];
        assert_eq!(adviser(&front).recommended(), 1);
    }

    #[test]
    fn nobody_triples_the_wood_to_save_ten_seconds() {
        let front = [plan(500, 95, 0), plan(575, 70, 0), plan(1500, 60, 0), plan(575, 69, 3)];
        assert_eq!(adviser(&front).worth_a_look(), [0, 1]);
    }
}
