//! A guess at a design's costs from its parts alone, a thousand times quicker than packing it.
//!
//! Each part brings the cuts that it would need in a board of its own. The guess only steers the
//! choice of designs to try.

use rand::seq::IndexedRandom;
use rand::{Rng, RngExt};
use rustc_hash::FxHashMap;

use super::forms::{FormId, Space};
use crate::base::units::Time;
use crate::design::{Assignment, Tool};
use crate::optimize::packing::ItemId;
use crate::optimize::schedule::{Charge, CutCostEstimate, Gauge, Way};
use crate::plan::Blade;

/// Material, time and precision, in their smallest units.
pub type Guess = [f64; 3];

#[derive(Clone, Default)]
struct Needs {
    material: f64,
    own: [f64; 2],
    cuts: Vec<(usize, f64)>,
}

#[derive(Default)]
pub struct Estimator {
    cut_costs: CutCostEstimate,
    items: FxHashMap<ItemId, Needs>,
    forms: FxHashMap<FormId, Needs>,
    /// The design in hand: each unit's form, and the guess.
    held: Vec<FormId>,
    guess: Guess,
}

fn with_assembly([material, time, precision]: Guess, assembly: Time) -> Guess {
    [material, time + assembly.0 as f64, precision]
}

impl Needs {
    fn add_own(&mut self, own: [f64; 2], times: f64) {
        self.own = [0, 1].map(|cost| self.own[cost] + own[cost] * times);
    }
}

impl Estimator {
    fn add_cut(&mut self, needs: &mut Needs, way: &Way, tool: &Tool) {
        let Charge { own, tariffs } = self.cut_costs.charge(way, tool);
        // The cut that starts a part is as a rule the one that ends its neighbour.
        let share = if way.gauge == Gauge::Mark(Blade::Before) { 0.25 } else { 1.0 };
        needs.add_own(own, share);
        needs.cuts.extend(tariffs.into_iter().zip([1.0, 1.0, share]));
    }

    fn item(&mut self, space: &Space, item: ItemId) -> &Needs {
        if !self.items.contains_key(&item) {
            let offers = space.stock.offers(space.catalogue.kind(item).material).iter();
            let to_buy = offers.clone().any(|offer| offer.count.is_none());
            let rates = offers
                .filter(|offer| offer.count.is_none() || !to_buy)
                .map(|offer| offer.price.0 as f64 / offer.size[0].to_nm() / offer.size[1].to_nm());
            let area = space.catalogue.full_width_items()[item as usize].shape.middle_area();
            let mut needs =
                Needs { material: area * rates.fold(f64::MAX, f64::min), ..Needs::default() };
            if let Ok((_, order)) = space.stock.alone(&space.catalogue, item) {
                order.ways().for_each(|way| {
                    self.add_cut(&mut needs, way, &space.design.tools[way.station.tool])
                });
            }
            self.items.insert(item, needs);
        }

        &self.items[&item]
    }

    /// Adds a form to the design in hand, or with a `sign` of -1 takes it away.
    fn apply(&mut self, space: &Space, form: FormId, sign: f64) {
        if !self.forms.contains_key(&form) {
            let mut all = Needs::default();
            for &(item, count) in &space.forms[form].bag {
                let needs = self.item(space, item);
                let count = f64::from(count);
                all.material += needs.material * count;
                all.add_own(needs.own, count);
                all.cuts.extend(needs.cuts.iter().map(|&(tariff, cuts)| (tariff, cuts * count)));
            }
            self.forms.insert(form, all);
        }

        let needs = &self.forms[&form];
        self.guess[0] += needs.material * sign;
        let shared =
            needs.cuts.iter().map(|&(tariff, cuts)| self.cut_costs.add(tariff, cuts * sign));
        for [time, error] in shared.chain([needs.own.map(|cost| cost * sign)]) {
            self.guess[1] += time;
            self.guess[2] += error;
        }
    }

    /// Brings `units` of the design in hand to `choice`, unless one of them cannot be made so.
    fn change(&mut self, space: &mut Space, units: &[usize], choice: &[u16]) -> Option<Guess> {
        space.fingerprint_of(units.iter().copied(), choice)?;
        for &unit in units {
            let form = space.form(unit, choice);
            match self.held.get(unit).copied() {
                Some(old) if old == form => continue,
                Some(old) => self.apply(space, old, -1.0),
                None => self.held.push(form),
            }
            self.held[unit] = form;
            self.apply(space, form, 1.0);
        }

        Some(self.guess)
    }

    /// `None` if the design cannot be made.
    pub fn guess(&mut self, space: &mut Space, choice: &[u16]) -> Option<Guess> {
        let cutting = self.change(space, &(0..space.units.len()).collect::<Vec<_>>(), choice)?;
        let options = choice.iter().enumerate();
        let assembly =
            options.map(|(decision, &option)| space.assembly.of_option(decision, option));
        Some(with_assembly(cutting, assembly.sum()))
    }

    /// Anneals from `start` toward the least weighted guess, each cost taken as a share of the
    /// start's. `heat` is the share by which a step may at first be worse.
    pub fn anneal(
        &mut self,
        space: &mut Space,
        start: &[u16],
        weights: Guess,
        heat: f64,
        steps: u64,
        random: &mut impl Rng,
    ) -> Assignment {
        let mut choice = start.to_vec();
        let mut best = start.to_vec();
        let open: Vec<usize> =
            (0..start.len()).filter(|&decision| space.open[decision].len() > 1).collect();
        let Some(scale) = self.guess(space, start) else { return best };
        let score = |guess: Guess| {
            (0..3).map(|cost| weights[cost] * guess[cost] / scale[cost].max(1.0)).sum::<f64>()
        };

        // Only what the joints add is counted, since nothing else can change.
        let times = space.assembly.clone();
        let joining = |choice: &[u16], decisions: &[usize]| -> Time {
            decisions.iter().map(|&one| times.of_option(one, choice[one])).sum()
        };
        let mut assembly = joining(start, &(0..start.len()).collect::<Vec<_>>());

        let mut now = score(scale);
        let mut least = score(scale);
        for step in 0..steps {
            let Some(&first) = open.choose(random) else { break };
            // Neighbouring joints often pay only when they change together.
            let neighbour = space.touched[first]
                .choose(random)
                .and_then(|&unit| space.units[unit].decisions.choose(random));
            let second = neighbour.copied().filter(|_| random.random()).unwrap_or(first);
            let before = [choice[first], choice[second]];
            let changed = &[first, second][..1 + usize::from(first != second)];
            let unchanged = assembly - joining(&choice, changed);
            for decision in [first, second] {
                choice[decision] = *space.open[decision].choose(random).unwrap_or(&0);
            }

            if before == [choice[first], choice[second]] {
                continue;
            }

            let units = [
                &space.touched[first][..],
                if second == first { &[] } else { &space.touched[second][..] },
            ]
            .concat();

            let slack = -heat
                * (1.0 - step as f64 / steps as f64)
                * libm::log(1.0 - random.random::<f64>());

            let time = unchanged + joining(&choice, changed);
            match self.change(space, &units, &choice).map(|it| score(with_assembly(it, time))) {
                Some(new) if new <= now + slack => (now, assembly) = (new, time),
                _ => {
                    [choice[first], choice[second]] = before;
                    self.change(space, &units, &choice);
                }
            }

            if now <= least + 1e-12 {
                least = now;
                best.clone_from(&choice);
            }
        }
        best
    }
}
