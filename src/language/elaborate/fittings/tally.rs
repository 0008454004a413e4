//! Counts the joints and the hardware of every variant, through the counts of their parts.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Answer, DraftFittings, Listing, all_axes, table_over};
use crate::base::geometry::Side;
use crate::design::{
    BUTT_RIGIDITY, Change, Design, Fastening, Fittings, Hardware, Holding, PartId, QuestionId,
    Table,
};
use crate::language::elaborate::declare::question::Question;
use crate::language::elaborate::fault::Outcome;
use crate::language::elaborate::finish::Finisher;
use crate::language::elaborate::work::Work;

/// The rigidity of a variant that gives none, but cuts a feature to hold its parts in line.
const HOUSED_RIGIDITY: f64 = 0.5;

type VariantId = (QuestionId, usize);

/// What the variants do to the parts, as far as it bears on putting them together.
#[derive(Default)]
pub(super) struct Effects {
    /// The ends and edges that each written connector cuts.
    pub ends: FxHashMap<QuestionId, Vec<(PartId, Side)>>,
    splits: FxHashSet<(VariantId, PartId)>,
    with_features: FxHashSet<VariantId>,
}

/// Works out the fastenings of one design.
pub(super) struct Tally<'a> {
    pub design: &'a Design,
    pub said: &'a DraftFittings,
    pub questions: &'a [Question],
    pub effects: Effects,
    /// How many there are of each part.
    counts: Vec<Table<u64>>,
}

impl Finisher<'_> {
    pub fn add_fittings(&mut self, design: &mut Design) -> Outcome<()> {
        let counts = design.recipes.iter().map(|it| it.drawing.map(|one| u64::from(one.count)));
        let tally = Tally {
            design,
            said: &self.draft.fittings,
            questions: &self.draft.questions,
            effects: Effects::of(design),
            counts: counts.map(Table::simplified).collect(),
        };

        let mut fastenings = tally.written(self.work)?;
        fastenings.extend(tally.found());
        fastenings.extend(tally.touching(&fastenings)?);
        fastenings.extend(tally.said.listings.iter().flat_map(|listing| tally.listed(listing)));

        let prices = std::mem::take(&mut self.draft.fittings.prices);
        design.fittings = Fittings { fastenings, prices };
        Ok(())
    }
}

impl Effects {
    fn of(design: &Design) -> Self {
        let mut effects = Self::default();
        for (part, recipe) in design.recipes.iter().enumerate() {
            for edit in &recipe.edits {
                let Some(variant) = edit.when else { continue };
                match edit.change.entries()[0] {
                    Change::Shorten { side, .. }
                    | Change::Bevel { side, .. }
                    | Change::Miter { end: side, .. } => {
                        effects.ends.entry(variant.0).or_default().push((part, side));
                    }
                    Change::Split(_) => drop(effects.splits.insert((variant, part))),
                    _ => drop(effects.with_features.insert(variant)),
                }
            }

            let splitting = recipe.joins.iter().filter(|join| join.splits());
            effects.splits.extend(splitting.filter_map(|join| Some((join.when?, part))));
        }
        effects
    }
}

impl Tally<'_> {
    /// How many times a joint of `parts` is made: once for each piece of the part with the fewest.
    pub fn copies(&self, parts: &[PartId], answer: Answer) -> u64 {
        parts.iter().map(|&part| *self.counts[part].get(answer)).min().unwrap_or(1)
    }

    pub fn count_axes<'t>(
        &'t self,
        parts: &'t [PartId],
    ) -> impl Iterator<Item = &'t [(QuestionId, usize)]> {
        parts.iter().map(|&part| self.counts[part].axes())
    }

    /// Each part but one is joined on, and so is each piece that a split adds.
    fn joints(&self, variant: VariantId, parts: &[PartId]) -> u64 {
        let split = parts.iter().filter(|&&part| self.effects.splits.contains(&(variant, part)));
        (parts.len().min(1).max(parts.len().saturating_sub(1)) + split.count()) as u64
    }

    fn rigidity(&self, variant @ (connector, option): VariantId) -> f64 {
        let has_features = self.effects.with_features.contains(&variant);
        let guess = if has_features { HOUSED_RIGIDITY } else { BUTT_RIGIDITY };
        self.questions[connector].options[option].rigidity.unwrap_or(guess)
    }

    fn written(&self, work: &mut Work) -> Outcome<Vec<Fastening>> {
        let found: FxHashSet<_> = self.said.found.keys().map(|((asked, _), _)| *asked).collect();
        let shared = self.said.in_every_variant.iter().map(|(asked, hardware)| (*asked, hardware));
        let shared = shared.into_group_map();

        let mut fastenings = Vec::new();
        for (connector, asked) in self.questions.iter().enumerate() {
            let written = self.said.written.get(&connector);
            let Some(written) = written.filter(|_| !found.contains(&connector)) else { continue };
            let parts =
                written.arguments.iter().chain(&asked.parts).copied().unique().collect_vec();
            // A side may take many shelves, but the end of each shelf is in one joint.
            let counted = match self.effects.ends.get(&connector) {
                Some(ends) => ends.iter().map(|&(part, _)| part).unique().collect(),
                None => parts.clone(),
            };

            for (option, variant) in asked.options.iter().enumerate() {
                let shared = shared.get(&connector).into_iter().flatten().copied();
                let hardware = shared.chain(&variant.hardware).collect_vec();
                if parts.is_empty() && hardware.is_empty() && variant.holding.time.is_none() {
                    continue;
                }

                let axes = hardware.iter().map(|it| it.axes()).chain(self.count_axes(&counted));
                let axes = all_axes(axes);
                work.afford(&axes, 0, variant.span)?;

                let when = (connector, option);
                let joining = table_over(axes, |answer| {
                    let hardware = hardware.iter().map(|it| it.get(answer).clone()).collect();
                    let holding = Holding { hardware, ..variant.holding.clone() };
                    let copies = match counted.is_empty() {
                        true => written.copies,
                        false => self.copies(&counted, answer),
                    };
                    let joints = self.joints(when, &parts);
                    Some(self.said.prices.joining(&holding, self.rigidity(when), joints, copies))
                });
                let parts = parts.clone();
                fastenings.push(Fastening { when: Some(when), parts, owner: "".into(), joining });
            }
        }
        Ok(fastenings)
    }

    fn found(&self) -> Vec<Fastening> {
        let Some(designs) = &self.said.designs else { return Vec::new() };
        let shared = self.said.in_every_variant.iter().map(|(asked, hardware)| (*asked, hardware));
        let shared = shared.into_group_map();

        let fastenings = self.said.found.iter().map(|((when, parts), holdings)| {
            let shared = shared.get(&when.0).map_or(&[][..], Vec::as_slice);
            let holdings = designs.map(|design| holdings.get(design)).simplified();
            let axes = shared.iter().map(|it| it.axes()).chain(self.count_axes(parts));

            let joining = table_over(all_axes(axes.chain([holdings.axes()])), |answer| {
                let mut holding = (*holdings.get(answer))?.clone();
                holding.hardware.extend(shared.iter().map(|it| it.get(answer).clone()));
                let [joints, copies] = [self.joints(*when, parts), self.copies(parts, answer)];
                Some(self.said.prices.joining(&holding, self.rigidity(*when), joints, copies))
            });
            Fastening { when: Some(*when), parts: parts.clone(), owner: "".into(), joining }
        });
        fastenings.collect()
    }

    /// One for each part that the hardware is on, or else one for its assembly.
    fn listed(&self, listing: &Listing) -> Vec<Fastening> {
        let fastening = |parts: Vec<PartId>| {
            let axes = all_axes(self.count_axes(&parts).chain([listing.hardware.axes()]));
            let joining = table_over(axes, |answer| {
                let hardware: Hardware = listing.hardware.get(answer).clone();
                let holding = Holding { hardware: vec![hardware], ..Holding::default() };
                let copies =
                    if parts.is_empty() { listing.copies } else { self.copies(&parts, answer) };
                let joining = self.said.prices.joining(&holding, BUTT_RIGIDITY, 0, copies);
                Some(joining).filter(|joining| !joining.hardware.is_empty())
            });
            Fastening { when: None, parts, owner: listing.owner.clone(), joining }
        };

        match &listing.on {
            Some(parts) => parts.iter().map(|&part| fastening(vec![part])).collect(),
            None => vec![fastening(Vec::new())],
        }
    }
}
