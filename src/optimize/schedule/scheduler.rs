//! Chooses the policies for an arrangement: one for time, and one for precision.

use std::sync::Arc;

use itertools::Itertools;
use rand::Rng;
use rand::seq::{IndexedRandom, IteratorRandom};
use rayon::prelude::*;

use super::order::Order;
use super::pattern::Pattern;
use super::policy::{Policies, Policy, Preference, Style};
use super::shop::Shop;
use super::trial::{Trial, Tried};
use crate::base::units::{Length, Time};
use crate::design::{MaterialKind, Tool, ToolId};
use crate::optimize::bag::Catalogue;
use crate::optimize::packing::Placement;

/// A large job has few tasks in a round, so idle threads help to take so many layouts apart.
const PATTERNS_TO_SHARE: usize = 32;

#[derive(Clone, Copy)]
pub struct Scheduler<'a> {
    pub shop: &'a Shop<'a>,
    pub catalogue: &'a Catalogue,
}

impl Scheduler<'_> {
    fn kind(&self, pattern: &Pattern) -> MaterialKind {
        self.shop.design.materials[pattern.material].kind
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
        suitable
            .find_map(|style| pattern.order(self.shop, self.catalogue, Policy { style, ..policy }))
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
            let cuts = self.fewest_cuts(pattern) * i64::from(copies);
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

    /// One for each item, but for an item that ends where the stock does.
    fn fewest_cuts(&self, pattern: &Pattern) -> i64 {
        let placements = &pattern.layout.placements;
        let end = |one: &Placement| {
            one.at[0] + one.turn.size(self.catalogue.item(one.item).shape.size)[0]
        };
        let length = self.shop.design.stock[pattern.layout.stock].size[0];
        placements
            .iter()
            .map(end)
            .max()
            .map_or(0, |end| placements.len() as i64 - i64::from(end >= length))
    }

    /// The schedule that `policies` give.
    pub fn schedule(&self, arrangement: &[(&Pattern, u32)], policies: Policies) -> Tried {
        let mut trial = Trial::new(self, arrangement, 1);
        trial.attempt(policies);
        trial.finish()
    }

    /// The best of up to `most` different schedules.
    pub fn schedules(&self, arrangement: &[(&Pattern, u32)], most: usize) -> Tried {
        let mut trial = Trial::new(self, arrangement, most);
        trial.attempt(Policies::default());
        let kinds: Vec<MaterialKind> =
            arrangement.iter().map(|(pattern, _)| self.kind(pattern)).unique().collect();
        let used = trial.tools().to_vec();
        for &kind in &kinds {
            for tools in self.preferences(arrangement, kind, &used) {
                trial.vary(kind, |policy| Policy { tools, ..policy });
            }
        }

        let stacks = trial.tools().iter().any(|&tool| self.shop.design.tools[tool].stack > 1);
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
        trial.finish()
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
            .chain(fine.map(|(tool, _)| Preference::Favour(tool)));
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
            .unique_by(|&(tool, _)| tool)
            .collect();
        let errors = used.iter().map(|&tool| self.shop.design.tools[tool].error);
        let has_finer =
            errors.max().is_some_and(|worst| saws.iter().any(|(_, tool)| tool.error < worst));
        let awkward = patterns.clone().any(|pattern| pattern.is_awkward());
        let precise = (has_finer || awkward).then_some(Preference::Precise);

        let may_save_a_setup = |&&(id, tool): &&(ToolId, &Tool)| {
            used != [id]
                && (used.contains(&id) || (kind == MaterialKind::Sheet && !tool.kind.is_rough()))
        };

        precise
            .into_iter()
            .chain(saws.iter().filter(may_save_a_setup).map(|&(tool, _)| Preference::Favour(tool)))
            .collect()
    }
}
