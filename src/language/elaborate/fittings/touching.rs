//! Fixes the placed parts that lie against each other, as `fasten` and `loose` say or else with glue.

use std::collections::BTreeMap;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::tally::Tally;
use super::{Answer, Rule};
use crate::base::diagnostic::Diagnostic;
use crate::base::geometry::Side;
use crate::design::{BUTT_RIGIDITY, Contact, Fastening, Holding, Joining, PartId, Table};
use crate::language::elaborate::codes;
use crate::language::elaborate::fault::{Outcome, fail};

/// The rigidity of a part that sits in a channel or a notch which is cut in every design.
const LET_IN_RIGIDITY: f64 = 0.5;

/// Hardware that ends in the wood, as a bolt does not.
const POINTED: [&str; 4] = ["screw", "nail", "brad", "staple"];

/// The places that connectors have joined already.
struct Joined {
    /// For each part, the fastenings that it is in.
    fastenings: FxHashMap<PartId, FxHashSet<usize>>,
    /// The sides that are cut by a connector which edits no other part.
    lone_ends: FxHashSet<(PartId, Side)>,
}

impl Joined {
    fn has(&self, Contact { parts, faces }: &Contact) -> bool {
        let [one, other] = parts.map(|part| self.fastenings.get(&part));
        let mut sides = faces.iter().flat_map(|faces| parts.iter().copied().zip(faces.sides));
        one.zip(other).is_some_and(|(one, other)| !one.is_disjoint(other))
            || sides.any(|side| self.lone_ends.contains(&side))
    }
}

impl Rule {
    fn covers(&self, [one, other]: [PartId; 2]) -> bool {
        let is_other = |part| match &self.others {
            Some(others) => others.contains(part),
            None => !self.parts.contains(part),
        };
        self.parts.contains(&one) && is_other(&other)
            || self.parts.contains(&other) && is_other(&one)
    }
}

impl Tally<'_> {
    /// The fastenings of the parts that touch, beside those of the `connectors`.
    pub(super) fn touching(&self, connectors: &[Fastening]) -> Outcome<Vec<Fastening>> {
        let Some(designs) = &self.said.designs else { return Ok(Vec::new()) };
        let joined = self.joined(connectors);
        let rules = self.said.rules.iter().enumerate();
        let rules = rules.flat_map(|(index, rule)| rule.parts.iter().map(move |&it| (it, index)));
        let rules = rules.into_group_map();

        let mut used = FxHashSet::default();
        let mut joinings = BTreeMap::<[PartId; 2], BTreeMap<usize, Joining>>::new();
        let mut in_design = |answer: Answer| {
            // Every connector takes its first variant, so that no `--fix` changes what touches.
            for contact in self.design.contacts(answer) {
                let near = contact.parts.iter().filter_map(|part| rules.get(part)).flatten();
                let own = near.copied().filter(|&it| self.said.rules[it].covers(contact.parts));
                let own = own.sorted_unstable().dedup().collect_vec();
                used.extend(own.iter().copied());

                let own = own.into_iter().map(|index| &self.said.rules[index]).collect_vec();
                if let Some(joining) = self.joining(&contact, &own, joined.has(&contact), answer)? {
                    joinings
                        .entry(contact.parts)
                        .or_default()
                        .insert(*designs.get(answer), joining);
                }
            }
            Outcome::Ok(())
        };
        Table::build(designs.axes().to_vec(), |answer| in_design(answer))?;
        self.check_rules_are_used(&used)?;

        let fastening = |(parts, mut joinings): ([PartId; 2], BTreeMap<_, _>)| {
            let joining = designs.map(|design| joinings.remove(design)).simplified();
            Fastening { when: None, parts: parts.into(), owner: "".into(), joining }
        };
        Ok(joinings.into_iter().map(fastening).collect())
    }

    fn joined(&self, connectors: &[Fastening]) -> Joined {
        let mut joined =
            Joined { fastenings: FxHashMap::default(), lone_ends: FxHashSet::default() };
        for (index, Fastening { when, parts, .. }) in connectors.iter().enumerate() {
            for &part in parts {
                joined.fastenings.entry(part).or_default().insert(index);
            }
            let ends = when.and_then(|(connector, _)| self.effects.ends.get(&connector));
            joined.lone_ends.extend(ends.filter(|_| parts.len() == 1).into_iter().flatten());
        }
        joined
    }

    /// What a contact takes under `rules`. Those since the last `loose` add up.
    fn joining(
        &self,
        contact: &Contact,
        rules: &[&Rule],
        has_connector: bool,
        answer: Answer,
    ) -> Outcome<Option<Joining>> {
        let live = rules.iter().rev().map_while(|rule| Some((rule, rule.holding.as_ref()?)));
        let mut holding = Holding { is_glued: rules.is_empty(), ..Holding::default() };
        let mut is_fixed = rules.is_empty();
        for (rule, own) in live.collect_vec().into_iter().rev() {
            self.check_points(rule, own, contact)?;
            holding.is_glued |= own.is_glued;
            holding.hardware.extend(own.hardware.iter().cloned());
            is_fixed = true;
        }
        if !is_fixed || has_connector && holding.hardware.is_empty() {
            return Ok(None);
        }

        let rigidity = if contact.faces.is_some() { BUTT_RIGIDITY } else { LET_IN_RIGIDITY };
        let copies = self.copies(&contact.parts, answer);
        Ok(Some(self.said.prices.joining(&holding, rigidity, u64::from(!has_connector), copies)))
    }

    /// Fails if a screw or a nail is as long as both parts are thick.
    fn check_points(&self, rule: &Rule, holding: &Holding, contact: &Contact) -> Outcome<()> {
        let Some(faces) = contact.faces else { return Ok(()) };
        for hardware in &holding.hardware {
            let name = hardware.name.to_lowercase();
            let noun = name.rsplit(' ').next().unwrap_or_default().trim_end_matches('s');
            let length = hardware.size.iter().copied().max().unwrap_or_default();
            if POINTED.contains(&noun) && length >= faces.depth {
                let [one, other] = contact.parts.map(|part| &self.design.parts[part].name);
                let [length, depth] = [length, faces.depth].map(|it| self.design.unit.on_tape(it));
                let message = format!("a {noun} of {length} would come through");
                return fail(
                    Diagnostic::error(&codes::BAD_VALUE, message)
                        .label(rule.span, format!("`{one}` and `{other}` are {depth} together"))
                        .help(format!("use a shorter {noun}")),
                );
            }
        }
        Ok(())
    }

    fn check_rules_are_used(&self, used: &FxHashSet<usize>) -> Outcome<()> {
        let mut rules = self.said.rules.iter().enumerate();
        match rules.find(|(index, rule)| rule.holding.is_some() && !used.contains(index)) {
            None => Ok(()),
            Some((_, rule)) => fail(
                Diagnostic::error(&codes::NO_MEETING, "there is nothing to fasten")
                    .label(rule.span, "these parts touch nowhere")
                    .help("check where they are placed, or list what they need with `hardware(…)`"),
            ),
        }
    }
}
