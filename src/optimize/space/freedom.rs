//! Tables of the design space for the packers.

use itertools::Itertools;
use rand::Rng;
use rand::seq::SliceRandom;

use super::forms::Space;
use crate::design::MaterialId;
use crate::optimize::bag;
use crate::optimize::packing::{Bag, Forms, Freedom};

/// The most forms that one part may have in the tables for a bound, and that all may have.
const BOUND_TABLE: [u64; 2] = [2048, 20_000];
/// The most ways to choose materials that are bounded one by one.
const MOST_PICKS: u64 = 12;
/// The most forms that one part may have in the tables for a fit.
const FIT_TABLE: u64 = 256;

impl Space<'_> {
    fn table_size(&self, decisions: impl IntoIterator<Item = usize>) -> u64 {
        decisions.into_iter().fold(1, |size: u64, decision| {
            size.saturating_mul(self.design.decisions[decision].options.len() as u64)
        })
    }

    /// The forms of `unit` over `decisions`, with the others as in `base`. A grain run is taken
    /// apart if `loose`.
    fn table(
        &mut self,
        unit: usize,
        decisions: Vec<usize>,
        base: &mut [u16],
        loose: bool,
    ) -> Forms {
        let before: Vec<u16> = decisions.iter().map(|&decision| base[decision]).collect();
        let mut bags = Vec::new();
        for mut index in 0..self.table_size(decisions.iter().copied()) {
            for &decision in &decisions {
                let options = self.design.decisions[decision].options.len() as u64;
                (base[decision], index) = ((index % options) as u16, index / options);
            }

            let is_open =
                decisions.iter().all(|&decision| self.open[decision].contains(&base[decision]));
            let form = is_open
                .then(|| self.form(unit, base))
                .filter(|&form| self.forms[form].fault.is_none());

            bags.push(form.map(|form| match self.units[unit].run {
                Some(_) if loose && self.forms[form].jobs.is_empty() => {
                    let blanks = self.blanks(unit, base).unwrap_or_default();
                    bag::gather(blanks.iter().map(|blank| (self.item(blank), blank.count)))
                }
                _ => self.forms[form].bag.clone(),
            }));
        }

        decisions.iter().zip(before).for_each(|(&decision, option)| base[decision] = option);
        Forms { decisions, bags }
    }

    fn per_material(&self, tables: &[Forms]) -> Vec<(MaterialId, Freedom)> {
        let options: Vec<u16> =
            self.design.decisions.iter().map(|decision| decision.options.len() as u16).collect();
        let material_of = |&(item, _): &(u32, u32)| self.catalogue.kind(item).material;

        let mut parts = vec![Vec::new(); self.design.materials.len()];
        for table in tables {
            for material in table.bags.iter().flatten().flatten().map(material_of).unique() {
                let only = |bag: &Bag| {
                    bag.iter().copied().filter(|one| material_of(one) == material).collect()
                };
                let bags = table.bags.iter().map(|bag| bag.as_ref().map(only)).collect();
                parts[material].push(Forms { decisions: table.decisions.clone(), bags });
            }
        }

        let used = parts.into_iter().enumerate().filter(|(_, parts)| !parts.is_empty());
        used.map(|(material, parts)| (material, Freedom { options: options.clone(), parts }))
            .collect()
    }

    /// Tables that take in every design, or just `only`. They ask less than the designs do: runs
    /// are taken apart, and a part with too many forms is left out.
    pub fn freedom_for_bound(&mut self, only: Option<&[u16]>) -> Vec<(MaterialId, Freedom)> {
        let mut base = only.map_or_else(|| self.first_open(), <[u16]>::to_vec);
        let mut tables = Vec::new();
        let mut entries = 0;
        for unit in 0..self.units.len() {
            let decisions =
                if only.is_some() { Vec::new() } else { self.units[unit].decisions.clone() };
            let size = self.table_size(decisions.iter().copied());
            if size <= 16 || (size <= BOUND_TABLE[0] && entries + size <= BOUND_TABLE[1]) {
                entries += size;
                tables.push(self.table(unit, decisions, &mut base, true));
            }
        }

        let mut freedoms = self.per_material(&tables);
        if only.is_some() {
            freedoms.iter_mut().for_each(|(_, freedom)| freedom.options.clear());
        }
        freedoms
    }

    /// Tables for a bound on each way to choose the parts' materials, as far as there are few ways.
    /// Between them they take in every design.
    pub fn freedoms_by_materials(&mut self) -> Vec<Vec<(MaterialId, Freedom)>> {
        let mut picking = Vec::new();
        for decision in 0..self.open.len() {
            let ways = self.combinations(picking.iter().copied().chain([decision]));
            if ways <= MOST_PICKS && self.picks_material(decision) {
                picking.push(decision);
            }
        }

        let open = self.open.clone();
        let picks =
            picking.iter().map(|&decision| open[decision].clone()).multi_cartesian_product();
        let tables = picks.map(|options| {
            picking.iter().zip(options).for_each(|(&one, option)| self.open[one] = vec![option]);
            self.freedom_for_bound(None)
        });
        let tables = tables.collect();
        self.open = open;
        tables
    }

    fn picks_material(&self, decision: usize) -> bool {
        let mut parts = self.touched[decision].iter().flat_map(|&unit| &self.units[unit].parts);
        parts.any(|&part| {
            let drawing = &self.design.recipes[part].drawing;
            let varies = !drawing.entries().iter().map(|one| one.material).all_equal();
            let material = |&option: &u16| {
                let mut choice = self.first_open();
                choice[decision] = option;
                self.design.shaping(part, &choice).drawing.material
            };
            varies && !self.open[decision].iter().map(material).all_equal()
        })
    }

    /// Tables of the designs around `base`, and which decisions they leave free: as many, taken
    /// at random, as keep each part's table small.
    pub fn freedom_around(
        &mut self,
        base: &[u16],
        random: &mut impl Rng,
    ) -> (Vec<(MaterialId, Freedom)>, Vec<bool>) {
        let mut order: Vec<usize> =
            (0..base.len()).filter(|&decision| self.open[decision].len() > 1).collect();
        order.shuffle(random);
        let (mut is_free, mut sizes) = (vec![false; base.len()], vec![1; self.units.len()]);

        for decision in order {
            let options = self.table_size([decision]);
            is_free[decision] = self.touched[decision]
                .iter()
                .all(|&unit| sizes[unit] * options <= FIT_TABLE.max(options));
            if is_free[decision] {
                self.touched[decision].iter().for_each(|&unit| sizes[unit] *= options);
            }
        }

        let mut base = base.to_vec();
        let table = |unit: usize| {
            let free = self.units[unit]
                .decisions
                .iter()
                .copied()
                .filter(|&decision| is_free[decision])
                .collect();
            self.table(unit, free, &mut base, false)
        };

        let tables: Vec<Forms> = (0..sizes.len()).map(table).collect();
        (self.per_material(&tables), is_free)
    }
}
