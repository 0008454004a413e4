//! What each part becomes under each choice, worked out once and only when asked for.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::assembly::AssemblyTimes;
use super::faults::Subject;
use super::milled::Jobs;
use super::stock::StockCatalogue;
use super::vet::Fault;
use crate::base::diagnostic::Diagnostic;
use crate::base::sort::Sorted;
use crate::design::{Blank, Design, MaterialId, PartId};
use crate::optimize::bag::{self, Catalogue, Fingerprint};
use crate::optimize::judgement::{Judge, OnHand};
use crate::optimize::milling::Mill;
use crate::optimize::packing::{Bag, ItemId};
use crate::optimize::schedule::Shop;

/// An index into [`Space::forms`].
pub type FormId = usize;

/// What is packed as one: a part, or all the parts of a grain run.
#[derive(Clone, Debug)]
pub(super) struct Unit {
    pub parts: Vec<PartId>,
    pub run: Option<usize>,
    pub decisions: Vec<usize>,
    /// How many pieces of the design are drawn at the size of its first part.
    pub equals: u32,
    forms: FxHashMap<u64, FormId>,
}

/// A unit under one choice.
#[derive(Clone, Debug, Default)]
pub(super) struct Form {
    pub bag: Bag,
    /// If it is milled, its bag is of the billets of these.
    pub jobs: Jobs,
    pub fingerprint: Fingerprint,
    pub fault: Option<Box<Diagnostic>>,
}

pub struct Space<'a> {
    pub design: &'a Design,
    pub stock: StockCatalogue<'a>,
    pub catalogue: Catalogue,
    pub mill: Mill<'a>,
    pub judge: Arc<Judge<'a>>,
    pub assembly: Arc<AssemblyTimes<'a>>,
    pub on_hand: OnHand,
    /// For each decision, the options not known to be impossible.
    pub open: Vec<Vec<u16>>,
    pub(super) units: Vec<Unit>,
    pub(super) forms: Vec<Form>,
    /// For each decision, the units that it can change.
    pub(super) touched: Vec<Vec<usize>>,
    verdicts: FxHashMap<ItemId, Result<(), Fault>>,
}

/// For each part, how many pieces are drawn in its material at its size.
fn equals_as_drawn(design: &Design) -> Vec<u32> {
    let as_drawn = design.as_drawn();
    let drawings = (0..design.parts.len()).map(|part| design.shaping(part, &as_drawn).drawing);

    let mut pieces: FxHashMap<_, u32> = FxHashMap::default();
    for drawing in drawings.clone() {
        *pieces.entry((drawing.material, drawing.size)).or_default() += drawing.count;
    }
    drawings.map(|drawing| pieces[&(drawing.material, drawing.size)]).collect()
}

impl<'a> Space<'a> {
    pub fn new(design: &'a Design) -> Self {
        let equals = equals_as_drawn(design);
        let unit = |parts: Vec<PartId>, run| {
            let decisions =
                parts.iter().flat_map(|&part| design.parts[part].decisions.iter().copied());
            Unit {
                decisions: decisions.sorted_unstable().dedup().collect(),
                equals: equals[parts[0]],
                parts,
                run,
                forms: FxHashMap::default(),
            }
        };

        let mut in_run = vec![false; design.parts.len()];
        design.runs.iter().flat_map(|run| &run.parts).for_each(|&part| in_run[part] = true);
        let lone = (0..design.parts.len())
            .filter(|&part| !in_run[part])
            .map(|part| unit(vec![part], None));
        let runs =
            design.runs.iter().enumerate().map(|(index, run)| unit(run.parts.clone(), Some(index)));
        let units: Vec<Unit> = lone.chain(runs).collect();

        let mut touched = vec![Vec::new(); design.decisions.len()];
        for (index, unit) in units.iter().enumerate() {
            unit.decisions.iter().for_each(|&decision| touched[decision].push(index));
        }

        let mut space = Self {
            design,
            stock: StockCatalogue::new(Shop::new(design)),
            catalogue: Catalogue::default(),
            mill: Mill::new(design),
            judge: Arc::new(Judge::new(design)),
            assembly: Arc::new(AssemblyTimes::new(design)),
            on_hand: OnHand::new(design),
            open: design
                .decisions
                .iter()
                .map(|decision| (0..decision.options.len() as u16).collect())
                .collect(),
            units,
            forms: Vec::new(),
            touched,
            verdicts: FxHashMap::default(),
        };

        // The items of the design as drawn get the numbers that they have under `--as-drawn`, so
        // that its search goes the same way here.
        let as_drawn = design.as_drawn();
        for unit in 0..space.units.len() {
            space.form(unit, &as_drawn);
        }
        space
    }

    pub(super) fn form(&mut self, unit: usize, choice: &[u16]) -> FormId {
        let key = self.units[unit]
            .decisions
            .iter()
            .fold(0, |key, &decision| bag::mix(key, choice[decision].into()));
        if let Some(&known) = self.units[unit].forms.get(&key) {
            return known;
        }

        let form = match self.make(unit, choice) {
            Ok((bag, jobs)) => Form { fingerprint: bag::fingerprint(&bag), bag, jobs, fault: None },
            Err(fault) => Form { fault: Some(Box::new(fault)), ..Form::default() },
        };
        self.forms.push(form);
        self.units[unit].forms.insert(key, self.forms.len() - 1);
        self.forms.len() - 1
    }

    pub(super) fn blanks(&self, unit: usize, choice: &[u16]) -> Result<Vec<Blank>, Diagnostic> {
        self.units[unit]
            .parts
            .iter()
            .map(|&part| self.design.blanks(part, choice))
            .flatten_ok()
            .collect()
    }

    pub(super) fn item(&mut self, blank: &Blank) -> ItemId {
        self.catalogue.blank(blank, &self.design.materials[blank.material])
    }

    pub(super) fn verdict(&mut self, item: ItemId) -> Result<(), Fault> {
        self.verdicts.entry(item).or_insert_with(|| self.stock.vet(&self.catalogue, item)).clone()
    }

    fn make(&mut self, unit: usize, choice: &[u16]) -> Result<(Bag, Jobs), Diagnostic> {
        let blanks = self.blanks(unit, choice)?;
        let jobs = self.jobs(unit, &blanks, choice)?;
        let bag = if jobs.is_empty() { self.sawn(unit, &blanks)? } else { self.billets(&jobs) };
        Ok((bag, jobs))
    }

    /// The bag of a unit whose `blanks` are sawn straight from their stock.
    fn sawn(&mut self, unit: usize, blanks: &[Blank]) -> Result<Bag, Diagnostic> {
        let part = self.units[unit].parts[0];
        let run = self.units[unit].run;
        let known_items = self.catalogue.items().len();

        let bag = match (run, blanks.first()) {
            (Some(run), Some(&Blank { material, .. })) => {
                let kerf = self.stock.kerfs(material)[0];
                vec![(self.catalogue.run(run, blanks, &self.design.materials[material], kerf), 1)]
            }
            _ => bag::gather(blanks.iter().map(|blank| (self.item(blank), blank.count))),
        };

        for &(item, _) in &bag {
            // Orders of cuts are remembered, so what is known of an item in use must not change.
            if item as usize >= known_items && run.is_none() {
                self.catalogue.note_equals(item, self.units[unit].equals);
            }

            if let Err(fault) = self.verdict(item) {
                let subject = Subject {
                    part: &self.design.parts[part],
                    run: run.map(|run| self.design.runs[run].span),
                    material: self.catalogue.kind(item).material,
                    size: self.catalogue.item(item).shape.size,
                    may_turn: self.catalogue.item(item).turns.iter().any(|it| it.axis(0) != 0),
                };
                return Err(self.stock.explain(&subject, &fault));
            }
        }
        Ok(bag)
    }

    /// The bag of a design, unless some part of it cannot be made.
    pub fn bag(&mut self, choice: &[u16]) -> Option<Bag> {
        let mut items = Vec::with_capacity(self.units.len());
        for unit in 0..self.units.len() {
            let form = self.form(unit, choice);
            if self.forms[form].fault.is_some() {
                return None;
            }
            items.extend_from_slice(&self.forms[form].bag);
        }
        Some(bag::gather(items))
    }

    /// The fingerprint of what `units` make, unless one of them cannot be made.
    pub(super) fn fingerprint_of(
        &mut self,
        units: impl IntoIterator<Item = usize>,
        choice: &[u16],
    ) -> Option<Fingerprint> {
        units.into_iter().try_fold(0u64, |all, unit| {
            let form = self.form(unit, choice);
            self.forms[form].fault.is_none().then(|| all.wrapping_add(self.forms[form].fingerprint))
        })
    }

    pub fn fingerprint(&mut self, choice: &[u16]) -> Option<Fingerprint> {
        self.fingerprint_of(0..self.units.len(), choice)
    }

    /// About how many steps of work it takes to look at one design.
    pub fn work_a_design(&self) -> u64 {
        1 + (self.units.len() + self.open.len()) as u64 / 16
    }

    /// How many combinations of open options `decisions` have.
    pub fn combinations(&self, decisions: impl IntoIterator<Item = usize>) -> u64 {
        decisions
            .into_iter()
            .fold(1, |all: u64, decision| all.saturating_mul(self.open[decision].len() as u64))
    }

    /// The design nearest to as drawn among the open options, which may still be impossible.
    pub fn first_open(&self) -> Vec<u16> {
        self.open.iter().map(|options| options[0]).collect()
    }

    /// Moves `choice` on to the next combination of `decisions`, and gives how many of them
    /// changed, counting from the first. `None` once it is back at the start.
    pub fn advance(&self, choice: &mut [u16], decisions: &[usize]) -> Option<usize> {
        for (changed, &decision) in decisions.iter().enumerate() {
            let options = &self.open[decision];
            let next = options.get(options.partition_point(|&option| option <= choice[decision]));
            choice[decision] = *next.unwrap_or(&options[0]);
            if next.is_some() {
                return Some(changed + 1);
            }
        }
        None
    }

    /// The decisions that share a part with `decision`.
    pub fn neighbours(&self, decision: usize) -> Vec<usize> {
        let all = self.touched[decision].iter().flat_map(|&unit| &self.units[unit].decisions);
        all.copied().filter(|&other| other != decision).sorted_unstable().dedup().collect()
    }

    /// Sets `decisions` back to as drawn, if that changes nothing in the bag.
    pub fn revert_if_same_bag(&mut self, choice: &mut [u16], decisions: [usize; 2]) {
        let units: Vec<usize> =
            decisions.iter().flat_map(|&one| &self.touched[one]).copied().unique().collect();
        let before = self.fingerprint_of(units.clone(), choice);
        let options = decisions.map(|one| choice[one]);
        [choice[decisions[0]], choice[decisions[1]]] = [0, 0];
        if self.fingerprint_of(units, choice) != before {
            [choice[decisions[0]], choice[decisions[1]]] = options;
        }
    }

    /// A bag's items, by material.
    pub fn by_material(&self, bag: &Bag) -> Vec<(MaterialId, Bag)> {
        let material = |&(item, _): &(ItemId, u32)| self.catalogue.kind(item).material;
        let sorted = bag.iter().copied().stable_sorted_by_key(material).chunk_by(material);
        sorted.into_iter().map(|(material, items)| (material, items.collect())).collect()
    }
}
