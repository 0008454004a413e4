//! What is proven of the price of material, and where that leaves room to save.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::base::units::{Cost, Length, Money};
use crate::design::MaterialId;
use crate::optimize::bag::{self, Fingerprint};
use crate::optimize::packing::Bag;
use crate::optimize::search::bound::Bounds;
use crate::optimize::search::entry::Entry;
use crate::optimize::search::parameters::Parameters;
use crate::optimize::search::pareto::front::{ParetoFront, hoped_for};
use crate::optimize::search::worker::packing::{Attempt, Shortage};
use crate::optimize::space::Space;

/// The work of a first hard try at a packing.
pub const FIRST_TRY: u64 = 2_000;
/// Each try at a packing gets so many times the work of all before it.
const GROWTH: u64 = 3;
/// A thinner blade is a rougher one, so it gets so many times less work, so many times later.
const THIN_BLADE_SHARE: u64 = 8;
const THIN_BLADE_DELAY: u64 = 16;

#[derive(Default)]
pub struct Proofs {
    /// Over the designs in hand.
    bounds: Bounds,
    /// For each material's bag, with each kerf.
    records: FxHashMap<(Fingerprint, Length), Record>,
    shortage: Option<Shortage>,
}

/// What the attempts at packing one bag have proven, and cost.
#[derive(Clone, Copy)]
struct Record {
    /// `None` if the stock cannot be enough.
    bound: Option<Money>,
    work: u64,
}

/// A material of a plan that may yet be had for less, and the next try at that.
pub struct Slack {
    pub material: MaterialId,
    pub kerf: Length,
    pub work: u64,
    saving: Money,
}

impl Record {
    const UNTRIED: Self = Self { bound: Some(Money::ZERO), work: 0 };
}

impl Proofs {
    pub fn bounds(&self) -> &Bounds {
        &self.bounds
    }

    pub fn set_bounds(&mut self, bounds: Bounds) {
        self.bounds = bounds;
    }

    pub fn shortage(&self) -> Option<Shortage> {
        self.shortage
    }

    pub fn note_shortage(&mut self, shortage: Shortage) {
        self.shortage = Some(shortage);
    }

    pub fn note_attempts(&mut self, attempts: &[Attempt]) {
        for attempt in attempts {
            let record = self.records.entry((attempt.bag, attempt.kerf)).or_insert(Record::UNTRIED);
            record.bound = record.bound.zip(attempt.bound).map(|(old, new)| old.max(new));
            record.work += attempt.work;
        }
    }

    /// While there is one design, what packing has proven of its bag holds for the whole search.
    pub fn raise_bounds_of_only_design(&mut self, space: &Space, bag: &Bag) {
        let mut bounds = self.bounds.by_material.clone();
        for (material, own) in space.by_material(bag) {
            let record = self.record(bag::fingerprint(&own), space.stock.kerfs(material)[0]);
            if let Some(proven) = record.bound
                && proven > bounds[material]
                && space.stock.proves(&space.catalogue, material, &own)
            {
                bounds[material] = proven;
            }
        }
        self.bounds = Bounds::new(bounds);
    }

    /// The slack of a plan, if taking all of it up might put the plan on the front. Otherwise none.
    pub fn hopeful_slack(
        &self,
        space: &Space,
        parameters: &Parameters,
        front: &ParetoFront,
        plan: &Entry,
    ) -> Vec<Slack> {
        let of_material = |material| self.slack(space, parameters, plan, material);
        let slack = plan.term.materials().filter_map(of_material).collect_vec();

        let material = plan.cost.material - slack.iter().map(|one| one.saving).sum();
        let hope = hoped_for(Cost { material, ..plan.cost });
        if slack.is_empty() || front.covers(&hope) { Vec::new() } else { slack }
    }

    /// The next try at a material that costs more than is proven, with the kerf whose turn it is.
    fn slack(
        &self,
        space: &Space,
        parameters: &Parameters,
        plan: &Entry,
        material: MaterialId,
    ) -> Option<Slack> {
        let own = plan.term.of_material(material);
        let patience = parameters.patience(own.pieces());
        let most_saving = plan.cost.material - self.bounds.total;

        let try_with = |(index, &kerf): (usize, &Length)| {
            let record = self.record(own.fingerprint(), kerf);
            let bound = record.bound?.max(self.bounds.by_material[material]);
            let saving = (own.price() - bound).min(most_saving);

            let is_thinner = index > 0;
            let patience = if is_thinner { patience / THIN_BLADE_SHARE } else { patience };
            let turn =
                if is_thinner { record.work.saturating_mul(THIN_BLADE_DELAY) } else { record.work };
            let left = patience.saturating_sub(record.work);
            let work = record.work.saturating_mul(GROWTH).max(FIRST_TRY).min(left);

            let is_worth_it = saving > Money::ZERO && work >= FIRST_TRY / 2;
            is_worth_it.then_some((turn, Slack { material, kerf, work, saving }))
        };

        let tries = space.stock.kerfs(material).iter().enumerate().filter_map(try_with);
        tries.min_by_key(|&(turn, _)| turn).map(|(_, slack)| slack)
    }

    fn record(&self, bag: Fingerprint, kerf: Length) -> Record {
        self.records.get(&(bag, kerf)).copied().unwrap_or(Record::UNTRIED)
    }
}
