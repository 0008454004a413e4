//! The design space by kinds: what each choice asks for, and the least that any can.

use itertools::Itertools;

use super::effort::Effort;
use super::job::{Demand, SheetJob};
use super::work;
use crate::design::Assignment;
use crate::optimize::packing::Freedom;
use crate::optimize::packing::counts::gather;

/// The most sweeps that even out the parts' views of each decision.
const SWEEPS: usize = 60;

pub struct Joints<'a> {
    pub freedom: &'a Freedom,
    /// For each part, its forms, less those with an item that no panel is large enough for.
    forms: Vec<Vec<Option<Demand>>>,
    /// For each decision, the parts that it shapes.
    pub shaped: Vec<Vec<usize>>,
    /// The decisions that have a choice and shape a part.
    pub open: Vec<usize>,
}

impl<'a> Joints<'a> {
    pub fn new(job: &SheetJob, freedom: &'a Freedom) -> Self {
        let fits = |form: &Demand| form.iter().all(|&(kind, _)| !job.kind(kind).poses.is_empty());
        let mut shaped = vec![Vec::new(); freedom.options.len()];
        let mut forms = Vec::new();
        for (index, part) in freedom.parts.iter().enumerate() {
            let bags = part.bags.iter().map(|bag| bag.as_ref().map(|it| job.demand(it)));
            forms.push(bags.map(|form| form.filter(fits)).collect());
            part.decisions.iter().for_each(|&decision| shaped[decision].push(index));
        }
        let is_open = |&it: &usize| freedom.options[it] > 1 && !shaped[it].is_empty();
        Self { freedom, forms, open: (0..shaped.len()).filter(is_open).collect(), shaped }
    }

    pub fn form(&self, part: usize, choice: &[u16]) -> Option<&Demand> {
        self.forms[part][self.freedom.index(&self.freedom.parts[part], choice)].as_ref()
    }

    pub fn demand(&self, choice: &[u16]) -> Option<Demand> {
        let forms = (0..self.forms.len()).map(|part| self.form(part, choice));
        Some(gather(forms.collect::<Option<Vec<_>>>()?.into_iter().flatten().copied()))
    }

    /// The different demands of all the designs, if those are no more than `most`.
    pub fn demands(&self, most: usize) -> Option<Vec<Demand>> {
        let options = |decision: usize| usize::from(self.freedom.options[decision]);
        let grow = |designs: usize, &it: &usize| Some(designs * options(it)).filter(|&n| n <= most);
        let designs = self.open.iter().try_fold(1, grow)?;

        let demand = |mut number: usize| {
            let mut choice = vec![0; self.shaped.len()];
            for &decision in &self.open {
                choice[decision] = (number % options(decision)) as u16;
                number /= options(decision);
            }
            self.demand(&choice)
        };
        Some((0..designs).filter_map(demand).sorted().dedup().collect())
    }

    /// Each part in its form of least area, though no one design may have them all.
    pub fn smallest(&self, job: &SheetJob) -> Demand {
        let by_area = |a: &&Demand, b: &&Demand| job.area_of(a).total_cmp(&job.area_of(b));
        let forms = self.forms.iter().filter_map(|forms| forms.iter().flatten().min_by(by_area));
        gather(forms.flatten().copied())
    }

    /// Changes one decision at a time while that leaves fewer parts unmade, or less area.
    pub fn shrink(&self, job: &SheetJob, choice: &mut Assignment) {
        for &decision in self.open.iter().cycle().take(4 * self.open.len()) {
            let current = choice[decision];
            let mut cost = |option: u16| {
                choice[decision] = option;
                let forms = self.shaped[decision].iter().map(|&part| self.form(part, choice));
                let area: f64 = forms.clone().flatten().map(|form| job.area_of(form)).sum();
                (forms.filter(Option::is_none).count(), area as u128, option != current)
            };
            let best = (0..self.freedom.options[decision]).min_by_key(|&option| cost(option));
            choice[decision] = best.unwrap_or(current);
        }
    }

    /// A sum of `value` that no design is under, or `None` if none can be made.
    ///
    /// The sum of each part's least is weak, as a joint that shortens one part lengthens another.
    /// So value is moved between the parts that share a decision until they agree on what each
    /// option costs (min-sum diffusion), which changes no design's sum.
    pub fn least(
        &self,
        value: impl Fn(&Demand) -> Option<f64>,
        effort: &mut Effort,
    ) -> Option<f64> {
        let cost = |form: &Option<Demand>| form.as_ref().and_then(&value).unwrap_or(f64::INFINITY);
        let mut tables =
            self.forms.iter().map(|it| it.iter().map(cost).collect_vec()).collect_vec();
        effort.meter.spend(work::value_forms(tables.iter().map(Vec::len).sum()));

        for &decision in self.open.iter().cycle().take(SWEEPS * self.open.len()) {
            if effort.meter.is_spent() {
                break;
            }
            self.even_out(decision, &mut tables, effort);
        }

        let least = |table: &Vec<f64>| table.iter().copied().fold(f64::INFINITY, f64::min);
        Some(tables.iter().map(least).sum()).filter(|sum: &f64| sum.is_finite())
    }

    fn even_out(&self, decision: usize, tables: &mut [Vec<f64>], effort: &mut Effort) {
        let options = |decision: usize| usize::from(self.freedom.options[decision]);
        let stride = |part: usize| -> usize {
            let before =
                self.freedom.parts[part].decisions.iter().take_while(|&&it| it != decision);
            before.map(|&it| options(it)).product()
        };

        let parts = &self.shaped[decision];
        let view = |&part: &usize| {
            let mut least = vec![f64::INFINITY; options(decision)];
            for (run, option) in tables[part].chunks(stride(part)).zip((0..least.len()).cycle()) {
                least[option] = run.iter().copied().fold(least[option], f64::min);
            }
            least
        };

        let views = parts.iter().map(view).collect_vec();
        let mean = |option| views.iter().map(|it| it[option]).sum::<f64>() / parts.len() as f64;
        let means = (0..options(decision)).map(mean).collect_vec();

        for (&part, view) in parts.iter().zip(&views) {
            effort.meter.spend(work::even_out(tables[part].len()));
            let runs = tables[part].chunks_mut(stride(part)).zip(means.iter().zip(view).cycle());
            for (run, (mean, own)) in runs.filter(|(_, (_, own))| own.is_finite()) {
                run.iter_mut().for_each(|cost| *cost += mean - own);
            }
        }
    }
}
