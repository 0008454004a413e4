//! Chooses the policies for an arrangement: one for time, and one for precision.

use std::sync::{Arc, Mutex, PoisonError};

use itertools::Itertools;
use rand::Rng;
use rand::seq::{IndexedRandom, IteratorRandom};
use rayon::prelude::*;

use super::order::Order;
use super::policy::{Policies, Policy, Preference, Style};
use super::sequence::{Batch, sequence};
use super::shop::Shop;
use crate::base::geometry::Side;
use crate::base::units::{Length, Money, Time};
use crate::design::{MaterialId, MaterialKind, ToolId};
use crate::optimize::bag::{self, Catalogue};
use crate::optimize::packing::{Bag, Layout};

/// A large job has few tasks in a round, so idle threads help to take so many layouts apart.
const PATTERNS_TO_SHARE: usize = 32;

/// A layout, with the orders of cuts worked out for it so far.
#[derive(Debug)]
pub struct Pattern {
    /// Stands for the layout.
    pub key: u64,
    pub layout: Layout,
    /// The kerf that it was packed with.
    pub kerf: Length,
    pub material: MaterialId,
    pub price: Money,
    pub bag: Bag,
    /// The ways that its items can lie, summed over them.
    pub orientations: u64,
    has_slants: bool,
    has_rips: bool,
    orders: Mutex<Vec<(Policy, Option<Arc<Order>>)>>,
}

/// One way to saw a whole arrangement.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Schedule {
    pub policies: Policies,
    pub time: Time,
    pub precision: Length,
    /// Greater for fewer and larger offcuts.
    pub offcuts: u64,
}

/// What came of scheduling an arrangement, and the work that it took.
#[derive(Default)]
pub struct Tried {
    /// Those that no other beats in both time and precision. None if a layout cannot be sawn.
    pub found: Vec<Schedule>,
    pub policies: u64,
    pub operations: u64,
}

#[derive(Clone, Copy)]
pub struct Scheduler<'a> {
    pub shop: &'a Shop<'a>,
    pub catalogue: &'a Catalogue,
}

impl Pattern {
    pub fn new(layout: Layout, kerf: Length, shop: &Shop, catalogue: &Catalogue) -> Self {
        let stock = &shop.design.stock[layout.stock];
        let bag = bag::gather(layout.placements.iter().map(|placement| (placement.item, 1)));
        Self {
            key: Self::key_of(&layout),
            kerf,
            material: stock.material,
            price: stock.price,
            has_slants: bag.iter().any(|&(item, _)| !catalogue.item(item).shape.slants.is_empty()),
            has_rips: bag.iter().any(|&(item, _)| !catalogue.kind(item).fills_section),
            orientations: layout
                .placements
                .iter()
                .map(|one| catalogue.item(one.item).turns.len() as u64)
                .sum(),
            orders: Mutex::default(),
            layout,
            bag,
        }
    }

    pub fn key_of(layout: &Layout) -> u64 {
        let words = layout.placements.iter().flat_map(|placement| {
            let turn = [Side::End, Side::Far].map(|side| placement.turn.side(side) as u64);
            let what = u64::from(placement.item) << 8 | turn[0] << 4 | turn[1];
            [what, placement.at[0].0 as u64, placement.at[1].0 as u64]
        });
        words.fold(layout.stock as u64, bag::mix)
    }

    fn suits(&self, style: Style) -> bool {
        match style {
            Style::Peel => true,
            Style::RipsFirst | Style::CrosscutsFirst | Style::TrimsFirst => self.has_rips,
            Style::SquareFirst => self.has_slants && self.layout.placements.len() > 1,
            Style::Halves => self.layout.placements.len() > self.bag.len().max(2),
        }
    }
}

impl Scheduler<'_> {
    fn kind(&self, pattern: &Pattern) -> MaterialKind {
        self.shop.design.materials[pattern.material].kind
    }

    fn cached(&self, pattern: &Pattern, policy: Policy) -> Option<Arc<Order>> {
        let mut orders = pattern.orders.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, order)) = orders.iter().find(|(known, _)| *known == policy) {
            return order.clone();
        }

        let order =
            self.shop.take_apart(self.catalogue, &pattern.layout, policy).ok().map(|order| {
                let mut known = orders.iter().filter_map(|(_, known)| known.as_ref());
                known
                    .find(|known| known.fingerprint == order.fingerprint)
                    .cloned()
                    .unwrap_or_else(|| Arc::new(order))
            });

        orders.push((policy, order.clone()));
        order
    }

    /// The order that `policy` gives, or failing that any order at all.
    pub fn order(&self, pattern: &Pattern, policies: Policies) -> Option<Arc<Order>> {
        let policy = policies.of(self.kind(pattern));
        let styles = [
            policy.style,
            Style::Peel,
            Style::RipsFirst,
            Style::CrosscutsFirst,
            Style::SquareFirst,
        ];
        let mut suitable = styles.into_iter().filter(|&style| pattern.suits(style));
        suitable.find_map(|style| self.cached(pattern, Policy { style, ..policy }))
    }

    /// The order of each pattern, unless one has none.
    pub(super) fn orders(
        &self,
        arrangement: &[(&Pattern, u32)],
        policies: Policies,
    ) -> Option<Vec<Arc<Order>>> {
        let order = |(pattern, _): &(&Pattern, u32)| self.order(pattern, policies);
        if arrangement.len() < PATTERNS_TO_SHARE {
            arrangement.iter().map(order).collect()
        } else {
            arrangement.par_iter().map(order).collect()
        }
    }

    pub fn can_saw(&self, pattern: &Pattern) -> bool {
        self.order(pattern, Policies::default()).is_some()
    }

    /// A time and a precision that no schedule of the arrangement is under.
    pub fn floor(&self, arrangement: &[(&Pattern, u32)]) -> (Time, Length) {
        let mut setup = Time::ZERO;
        let mut time = Time::ZERO;
        let mut precision = Length::ZERO;
        for &(pattern, copies) in arrangement {
            let placements = &pattern.layout.placements;
            let stock = &self.shop.design.stock[pattern.layout.stock];
            let size = |index: usize| {
                placements[index].turn.size(self.catalogue.item(placements[index].item).shape.size)
            };
            let reach =
                (0..placements.len()).map(|index| placements[index].at[0] + size(index)[0]).max();
            let cuts = placements.len() as i64
                - i64::from(reach.is_none_or(|reach| reach >= stock.size[0]));
            let cuts = cuts.max(0) * i64::from(copies);
            let pace = &self.shop.design.materials[pattern.material].pace;
            let saws = self.shop.saws(pattern.material).filter(|_| cuts > 0);
            let each = saws.clone().map(|(id, tool)| {
                tool.cut_time * i64::from(pace[id].unwrap_or(100)) / 100 / i64::from(tool.stack)
                    + tool.load_time
            });
            time += each.min().unwrap_or_default() * cuts;

            precision += saws
                .clone()
                .map(|(_, tool)| tool.error / i64::from(tool.stack))
                .min()
                .unwrap_or_default()
                * cuts;
            setup = setup.max(saws.map(|(_, tool)| tool.setup_time).min().unwrap_or_default());
        }

        (setup + time, precision)
    }

    /// The schedule that `policies` give.
    pub fn schedule(&self, arrangement: &[(&Pattern, u32)], policies: Policies) -> Tried {
        let mut trial = Trial::new(self, arrangement, 1);
        trial.attempt(policies);
        trial.tried
    }

    /// The best of up to `most` different schedules.
    pub fn schedules(&self, arrangement: &[(&Pattern, u32)], most: usize) -> Tried {
        let mut trial = Trial::new(self, arrangement, most);
        trial.attempt(Policies::default());
        let kinds: Vec<MaterialKind> =
            arrangement.iter().map(|(pattern, _)| self.kind(pattern)).unique().collect();
        let used = trial.tools.clone();
        for &kind in &kinds {
            for tools in self.preferences(arrangement, kind, &used) {
                trial.vary(kind, |policy| Policy { tools, ..policy });
            }
        }

        let stacks = trial.tools.iter().any(|&tool| self.shop.design.tools[tool].stack > 1);
        for style in [
            Style::TrimsFirst,
            Style::Halves,
            Style::SquareFirst,
            Style::RipsFirst,
            Style::CrosscutsFirst,
        ] {
            for &kind in &kinds {
                let suits = |(pattern, _): &(&Pattern, u32)| {
                    self.kind(pattern) == kind && pattern.suits(style)
                };
                if (stacks || style != Style::Halves) && arrangement.iter().any(suits) {
                    trial.vary(kind, |policy| Policy { style, ..policy });
                }
            }
        }
        trial.tried
    }

    /// `policies` with another preference of tools for the material of some pattern.
    pub fn other_policies(
        &self,
        arrangement: &[(&Pattern, u32)],
        policies: Policies,
        random: &mut impl Rng,
    ) -> Policies {
        let Some((pattern, _)) = arrangement.choose(random) else { return policies };
        let fine = self.shop.saws(pattern.material).filter(|(_, tool)| !tool.kind.is_rough());
        let all = [Preference::Quick, Preference::Precise]
            .into_iter()
            .chain(fine.map(|saw| Preference::Favour(saw.0)));
        let kind = self.kind(pattern);
        policies.with(
            kind,
            Policy { tools: all.choose(random).unwrap_or_default(), ..policies.of(kind) },
        )
    }

    /// The preferences worth trying for one kind of material, where the quickest cuts need `used`.
    fn preferences(
        &self,
        arrangement: &[(&Pattern, u32)],
        kind: MaterialKind,
        used: &[ToolId],
    ) -> Vec<Preference> {
        let patterns = arrangement
            .iter()
            .map(|(pattern, _)| pattern)
            .filter(|pattern| self.kind(pattern) == kind);
        let materials = patterns.clone().map(|pattern| pattern.material).dedup();
        let saws: Vec<_> = materials
            .flat_map(|material| self.shop.saws(material))
            .unique_by(|saw| saw.0)
            .collect();
        let errors = used.iter().map(|&tool| self.shop.design.tools[tool].error);
        let has_finer =
            errors.max().is_some_and(|worst| saws.iter().any(|(_, tool)| tool.error < worst));
        let awkward = patterns.clone().any(|pattern| pattern.has_slants || pattern.has_rips);
        let precise = (has_finer || awkward).then_some(Preference::Precise);

        let may_save_a_setup = |&&(id, tool): &&(ToolId, _)| {
            let tool: &crate::design::Tool = tool;
            used != [id]
                && (used.contains(&id) || (kind == MaterialKind::Sheet && !tool.kind.is_rough()))
        };

        precise
            .into_iter()
            .chain(saws.iter().filter(may_save_a_setup).map(|saw| Preference::Favour(saw.0)))
            .collect()
    }
}

/// The policies tried on one arrangement.
struct Trial<'a> {
    scheduler: &'a Scheduler<'a>,
    arrangement: &'a [(&'a Pattern, u32)],
    most: usize,
    /// The fingerprints of each set of orders sequenced.
    seen: Vec<u64>,
    tools: Vec<ToolId>,
    tried: Tried,
}

impl<'a> Trial<'a> {
    fn new(scheduler: &'a Scheduler, arrangement: &'a [(&Pattern, u32)], most: usize) -> Self {
        let (seen, tools, tried) = Default::default();
        Self { scheduler, arrangement, most, seen, tools, tried }
    }

    /// Changes the policy for `kind` in the quickest and in the most precise schedule so far.
    fn vary(&mut self, kind: MaterialKind, change: impl Fn(Policy) -> Policy) {
        let ends = [
            self.tried.found.iter().min_by_key(|found| found.time),
            self.tried.found.iter().min_by_key(|found| found.precision),
        ];
        for policies in
            ends.map(|end| end.map(|schedule| schedule.policies)).into_iter().flatten().dedup()
        {
            self.attempt(policies.with(kind, change(policies.of(kind))));
        }
    }

    fn attempt(&mut self, policies: Policies) {
        if self.seen.len() >= self.most {
            return;
        }

        let Some(orders) = self.scheduler.orders(self.arrangement, policies) else { return };
        let operations: u64 = orders.iter().map(|order| order.tasks.len() as u64).sum();
        self.tried.operations += operations;
        self.tried.policies += 1;
        let fingerprint =
            orders.iter().fold(0u64, |all, order| all.rotate_left(7) ^ order.fingerprint);
        if self.seen.contains(&fingerprint) {
            return;
        }

        self.seen.push(fingerprint);
        for task in orders.iter().flat_map(|order| &order.tasks) {
            if !self.tools.contains(&task.way.station.tool) {
                self.tools.push(task.way.station.tool);
            }
        }

        let batches: Vec<Batch> =
            orders.iter().zip(self.arrangement).map(|(order, one)| (&**order, one.1)).collect();
        let (time, precision) = sequence(self.scheduler.shop.design, &batches, None);
        let offcuts =
            batches.iter().map(|(order, copies)| order.offcuts.saturating_mul(u64::from(*copies)));
        let new =
            Schedule { policies, time, precision, offcuts: offcuts.fold(0, u64::saturating_add) };

        let covers = |a: &Schedule, b: &Schedule| {
            a.time <= b.time
                && a.precision <= b.precision
                && ((a.time, a.precision) != (b.time, b.precision) || a.offcuts >= b.offcuts)
        };

        if !self.tried.found.iter().any(|old| covers(old, &new)) {
            self.tried.found.retain(|old| !covers(&new, old));
            self.tried.found.push(new);
        }
    }
}
