//! A guess at a design's costs from its parts alone, a thousand times quicker than packing it.
//!
//! Each part brings the cuts that it would need in a board of its own. Equal cuts share a set-up
//! and a stack, as they will in a plan. The guess only steers the choice of designs to try.

use rand::seq::IndexedRandom;
use rand::{Rng, RngExt};
use rustc_hash::FxHashMap;

use super::forms::{FormId, Space};
use crate::design::{Choice, Tool};
use crate::packing::ItemId;
use crate::plan::Blade;
use crate::schedule::{Gauge, Station, Way};
use crate::units::Length;

/// Material, time and precision, in their smallest units.
pub type Guess = [f64; 3];

/// What cuts can share: a tool, its angles, or a distance at those angles.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shared {
    Tool(usize),
    Station(Station),
    Distance(Station, Gauge, Length),
}

/// The cost of something shared, by how many cuts share it.
#[derive(Clone, Copy, Default)]
struct Tariff {
    stack: f64,
    step: f64,
    error: f64,
    /// Marking costs so much a step, up to the cost of setting a guide.
    mark: f64,
    guide: f64,
}

#[derive(Clone, Default)]
struct Needs {
    material: f64,
    handling: f64,
    cuts: Vec<(usize, f64)>,
}

#[derive(Default)]
pub struct Estimator {
    shared: FxHashMap<Shared, usize>,
    tariffs: Vec<Tariff>,
    items: FxHashMap<ItemId, Needs>,
    forms: FxHashMap<FormId, Needs>,
    /// The design in hand: each unit's form, the cuts under each tariff, and the guess.
    held: Vec<FormId>,
    cuts: Vec<f64>,
    guess: Guess,
}

impl Tariff {
    fn costs(&self, cuts: f64) -> [f64; 2] {
        let steps = if self.stack > 1.0 { (cuts / self.stack).ceil() } else { cuts };
        [steps * self.step + (steps * self.mark).min(self.guide), steps * self.error]
    }
}

impl Estimator {
    fn tariff(&mut self, shared: Shared, tariff: Tariff) -> usize {
        *self.shared.entry(shared).or_insert_with(|| {
            self.tariffs.push(tariff);
            self.cuts.push(0.0);
            self.tariffs.len() - 1
        })
    }

    fn add_cut(&mut self, needs: &mut Needs, way: &Way, tool: &Tool) {
        let half_setup = tool.setup_time.0 as f64 / 2.0;
        let once = Tariff { mark: half_setup * 2.0, guide: half_setup, ..Tariff::default() };
        let (mark, guide) = match way.gauge {
            Gauge::Mark(_) => (tool.mark_time.0 as f64, f64::MAX),
            Gauge::StopOrMark => (tool.mark_time.0 as f64, half_setup),
            Gauge::Fence => (once.mark, half_setup),
        };
        let step = (way.time(tool, 1) - tool.load_time).0 as f64;
        let distance =
            Tariff { stack: way.stack.into(), step, error: way.error.0 as f64, mark, guide };
        // The cut that starts a part is as a rule the one that ends its neighbour.
        let share = if way.gauge == Gauge::Mark(Blade::Before) { 0.25 } else { 1.0 };
        needs.handling += tool.load_time.0 as f64 * share;
        needs.cuts.extend([
            (self.tariff(Shared::Tool(way.station.tool), once), 1.0),
            (self.tariff(Shared::Station(way.station), once), 1.0),
            (self.tariff(Shared::Distance(way.station, way.gauge, way.distance), distance), share),
        ]);
    }

    fn item(&mut self, space: &Space, item: ItemId) -> &Needs {
        if !self.items.contains_key(&item) {
            let offers = space.yard.offers(space.catalogue.kind(item).material).iter();
            let to_buy = offers.clone().any(|offer| offer.count.is_none());
            let rates = offers
                .filter(|offer| offer.count.is_none() || !to_buy)
                .map(|offer| offer.price.0 as f64 / offer.size[0].to_nm() / offer.size[1].to_nm());
            let area = space.catalogue.full_width_items()[item as usize].shape.middle_area();
            let mut needs =
                Needs { material: area * rates.fold(f64::MAX, f64::min), ..Needs::default() };
            if let Ok((_, order)) = space.yard.alone(&space.catalogue, item) {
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
                let (needs, count) = (self.item(space, item), f64::from(count));
                all.material += needs.material * count;
                all.handling += needs.handling * count;
                all.cuts.extend(needs.cuts.iter().map(|&(tariff, cuts)| (tariff, cuts * count)));
            }
            self.forms.insert(form, all);
        }
        let needs = &self.forms[&form];
        self.guess[0] += needs.material * sign;
        self.guess[1] += needs.handling * sign;
        for &(tariff, cuts) in &needs.cuts {
            let before = self.tariffs[tariff].costs(self.cuts[tariff]);
            self.cuts[tariff] += cuts * sign;
            let after = self.tariffs[tariff].costs(self.cuts[tariff]);
            self.guess[1] += after[0] - before[0];
            self.guess[2] += after[1] - before[1];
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
        self.change(space, &(0..space.units.len()).collect::<Vec<_>>(), choice)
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
    ) -> Choice {
        let (mut choice, mut best) = (start.to_vec(), start.to_vec());
        let open: Vec<usize> =
            (0..start.len()).filter(|&decision| space.open[decision].len() > 1).collect();
        let Some(scale) = self.guess(space, start) else { return best };
        let score = |guess: Guess| {
            (0..3).map(|cost| weights[cost] * guess[cost] / scale[cost].max(1.0)).sum::<f64>()
        };
        let (mut now, mut least) = (score(scale), score(scale));
        for step in 0..steps {
            let Some(&first) = open.choose(random) else { break };
            // Neighbouring joints often pay only when they change together.
            let neighbour = space.touched[first]
                .choose(random)
                .and_then(|&unit| space.units[unit].decisions.choose(random));
            let second = neighbour.copied().filter(|_| random.random()).unwrap_or(first);
            let before = [choice[first], choice[second]];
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
            match self.change(space, &units, &choice).map(score) {
                Some(new) if new <= now + slack => now = new,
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
