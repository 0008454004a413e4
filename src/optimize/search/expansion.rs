//! Expansion: new designs, new arrangements of the best ones, and harder tries at saving material.

use std::sync::Arc;

use itertools::Itertools;
use rand::RngExt;
use rand::seq::IndexedRandom;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::designs::Designer;
use super::every::is_quick_to_list;
use super::front::{Entry, Variant};
use super::icee::{Icee, Root};
use super::tasks::Task;
use super::walk::hoped_for;
use super::worker::Packing;
use crate::base::units::{Cost, Length, Money, Objective};
use crate::design::{Assignment, MaterialId};
use crate::optimize::bag;
use crate::optimize::bop::{Genome, Term};
use crate::optimize::space::Space;

/// Each try at a packing gets so many times the work of all before it.
const GROWTH: u64 = 3;
const FIRST_TRY: u64 = 2_000;
const LONG_TRY: u64 = 20_000;
const LANES: u64 = 2;
/// How many designs near its own a walk may step to.
const NEARBY_DESIGNS: usize = 12;
/// The steps for listing one root's arrangements, and the work for all roots.
const LISTING_STEPS: f64 = 50_000.0;
const LISTING_WORK: f64 = 500_000.0;
const MOST_LISTED: usize = 100;
/// How many layers back a plan counts, if only its fewer compromises keep it on the front.
const LAYERS_BEHIND: usize = 2;
const DEFLECTION_WORK: u64 = 1_000;

/// What packing one bag has proven, and cost.
#[derive(Clone, Copy, Debug, Default)]
pub struct Attempts {
    pub bound: Money,
    work: u64,
}

/// For each material and kerf, the price last to be beaten by a change of joints, and the work spent on that.
#[derive(Default)]
pub struct Fitting(FxHashMap<(MaterialId, Length), (Money, u64)>);

impl Attempts {
    pub fn note(&mut self, packing: &Packing) {
        self.bound = self.bound.max(packing.bound);
        self.work += packing.work;
    }
}

/// A material of a plan that may yet be had for less.
pub struct Slack {
    material: MaterialId,
    kerf: Length,
    saving: Money,
    work: u64,
}

impl Icee<'_> {
    /// One round's expansion. Gives whether there was still material to be saved.
    pub fn expand(
        &mut self,
        space: &mut Space,
        mut designer: Option<&mut Designer>,
        may_explore: bool,
    ) -> bool {
        let mut tasks = self.tighten(space);
        let mut frees = Vec::new();
        if designer.is_some() {
            for (task, is_free) in self.fit(space) {
                frees.push((tasks.len(), is_free));
                tasks.push(task);
            }
        }

        let is_packing = !tasks.is_empty();
        let mut work = self.parameters.round_work;
        if may_explore && let Some(designer) = &mut designer {
            let designs = self.new_designs(space, designer);
            work = work.saturating_sub(designs.len() as u64 * self.work_a_design).max(work / 4);
            tasks.extend(self.arrange(space, designs, 0));
        }

        if may_explore && self.parameters.weighs_cuts {
            tasks.extend(self.deepen(space, designer.as_deref_mut(), work));
        }

        let cheapest = self.front.cheapest().cloned();
        let mut outcomes = self.run(space, tasks);
        let mut fitted = Vec::new();
        for (index, is_free) in frees {
            let Some((mut choice, term)) = outcomes[index].fitted.take() else { continue };
            let base = cheapest
                .as_ref()
                .map_or_else(|| space.first_open(), |entry| entry.design.choice.clone());
            (0..base.len())
                .filter(|&decision| !is_free[decision])
                .for_each(|decision| choice[decision] = base[decision]);
            if let Some(designer) = &mut designer {
                designer.admit(space, &choice);
                designer.try_evened(space, &choice, &mut self.random);
            }

            fitted.push((
                choice,
                [Arc::new(term)]
                    .into_iter()
                    .chain(cheapest.iter().map(|entry| entry.term.clone()))
                    .collect(),
            ));
        }

        let tasks = self.arrange(space, fitted, 0);
        self.run(space, tasks);
        is_packing
    }

    fn new_designs(
        &mut self,
        space: &mut Space,
        designer: &mut Designer,
    ) -> Vec<(Assignment, Vec<Arc<Term>>)> {
        let parameters = &self.parameters;
        let share = if parameters.weighs_cuts { parameters.design_share } else { 1.0 };
        let affordable =
            (parameters.round_work as f64 * share) as u64 / self.work_a_design.max(100);
        let count =
            (affordable as usize).clamp(parameters.new_designs, 16 * parameters.new_designs);
        let runners_up =
            self.population.iter().filter(|member| member.layer == 1).map(|member| &member.entry);
        let parents: Vec<&Entry> = self.front.entries.iter().chain(runners_up).collect();
        let proposed = designer.propose(space, &parents, count, &mut self.random);
        self.work += std::mem::take(&mut designer.work);

        let known = |parent: Option<usize>| {
            parent.filter(|_| self.options.sharing).map(|parent| parents[parent].term.clone())
        };
        proposed
            .into_iter()
            .map(|(choice, parent)| (choice, known(parent).into_iter().collect()))
            .collect()
    }

    /// The tasks that give designs their first arrangements, drawing on the terms given with each
    /// and on the classes that the graph has for their materials.
    pub fn arrange(
        &mut self,
        space: &mut Space,
        designs: Vec<(Assignment, Vec<Arc<Term>>)>,
        work: u64,
    ) -> Vec<Task> {
        let design = space.design;
        let mut deflections = vec![None; designs.len()];
        if self.options.objectives.contains(&Objective::Stability) {
            deflections = designs
                .par_iter()
                .map(|(choice, _)| Some(design.deflection(choice).unwrap_or(Length::mm(1_000_000))))
                .collect();
            self.work += DEFLECTION_WORK * designs.len() as u64;
        }

        let mut tasks = Vec::new();
        for ((choice, mut known), stability) in designs.into_iter().zip(deflections) {
            let Some(bag) = space.bag(&choice) else { continue };
            let new = Arc::new(Variant::new(space, choice, bag::fingerprint(&bag), stability));
            self.stats.designs_explored += 1;
            let root = self.roots.entry(new.bag).or_insert_with(|| Root::new(&new));

            let mut design = root.design.clone();
            if new.rank() < root.design.rank() {
                root.design = new.clone();
                design = new;
                // A bag takes its best design's value, and so do its plans.
                let plans = self
                    .population
                    .iter()
                    .map(|member| &member.entry)
                    .chain(&self.front.entries)
                    .chain(&root.cheapest);
                let own = plans
                    .filter(|entry| entry.design.bag == root.design.bag)
                    .unique_by(|entry| entry.term.key());
                tasks.extend(own.map(|entry| Task::Price {
                    design: root.design.clone(),
                    term: Term::clone(&entry.term),
                }));
            } else if new.compromises < root.design.compromises {
                // It is less stiff than the bag's best design, but gives up less.
                design = new;
            } else if root.design.stability < stability {
                continue;
            }

            for (_, own) in space.by_material(&bag).iter().filter(|_| self.options.sharing) {
                let shared = Genome::cheapest(&self.graph, bag::fingerprint(own))
                    .and_then(|genome| genome.term(&self.graph));
                known.extend(shared.map(Arc::new));
            }

            tasks.push(Task::Arrange { design, bag, known, work });
        }
        tasks
    }

    /// New arrangements for the best roots, in proportion to their scores.
    fn deepen(
        &mut self,
        space: &mut Space,
        mut designer: Option<&mut Designer>,
        work: u64,
    ) -> Vec<Task> {
        let runners_up = self
            .population
            .iter()
            .filter(|member| member.layer > 0)
            .map(|member| (&member.entry, member.layer));

        let candidates: Vec<_> =
            self.front.entries.iter().map(|entry| (entry, 0)).chain(runners_up).collect();
        let score = |&(entry, layer): &(&Entry, usize)| {
            let visits = self.roots.get(&entry.design.bag).map_or(0, |root| root.visits);
            1.0 / ((1 + layer * layer) as f64 * libm::sqrt(1.0 + f64::from(visits)))
        };

        // A walk must be able to afford a few steps, each of which prices a whole arrangement.
        let count = (work / self.work_a_design.max(1)).clamp(2, self.parameters.deepened as u64)
            / LANES
            * LANES;
        let pools = self.pools(candidates);
        let drawn = pools.iter().cycle().take(count as usize).filter_map(|pool| {
            pool.choose_weighted(&mut self.random, score).ok().map(|one| one.0.clone())
        });
        let entries: Vec<Entry> = drawn.collect();
        for entry in &entries {
            self.roots.entry(entry.design.bag).and_modify(|root| root.visits += 1);
        }

        // A walk cannot afford to measure the stability of each design that it passes.
        designer.take_if(|_| self.options.objectives.contains(&Objective::Stability));
        let task = |entry: Entry| {
            let nearby = designer.as_mut().map(|designer| {
                designer.around(space, &entry.design.choice, NEARBY_DESIGNS, &mut self.random)
            });
            Task::Deepen { entry, nearby: nearby.unwrap_or_default(), work: work / count }
        };
        entries.into_iter().map(task).collect()
    }

    /// The plans that take turns to be deepened, each with its layer. Where compromises count, these
    /// are the two ends of the front: the plans that make the fewest, and the best at any number.
    fn pools<'e>(&self, candidates: Vec<(&'e Entry, usize)>) -> Vec<Vec<(&'e Entry, usize)>> {
        let Some(fewest) = self.front.fewest_compromises() else { return vec![candidates] };
        let soundest = candidates.iter().copied().filter(|(it, _)| it.cost.compromises <= fewest);
        let regardless = candidates.iter().map(|&(entry, layer)| {
            let is_between = self.front.dominates_regardless(&entry.cost);
            (entry, layer + if is_between { LAYERS_BEHIND } else { 0 })
        });
        vec![soundest.collect(), regardless.collect()]
    }

    /// Gives the roots that have few arrangements all of them, while the work lasts.
    pub fn list_small_roots(&mut self, space: &mut Space) {
        let effort = self.parameters.effort.min(10.0);
        let steps = (LISTING_STEPS * effort) as u64;
        let task = |root: &Root| {
            let bag = space.bag(&root.design.choice).filter(|bag| is_quick_to_list(space, bag))?;
            Some(Task::List { design: root.design.clone(), bag, steps })
        };
        let tasks = self.roots.values().take(MOST_LISTED).filter_map(task).collect_vec();
        let limit = self.work + (LISTING_WORK * effort) as u64;
        for tasks in &tasks.into_iter().chunks(LANES as usize) {
            if self.work <= limit {
                self.run(space, tasks.collect());
            }
        }
    }

    fn weighs_stock(&self) -> bool {
        [Objective::Material, Objective::Wood].iter().any(|it| self.front.objectives.contains(it))
    }

    fn packing_left(&self) -> u64 {
        if self.parameters.until_halted {
            u64::MAX
        } else {
            self.parameters.packing_work.saturating_sub(self.packing_work)
        }
    }

    /// Where a plan is above what has been proven of its bags, and still worth the work.
    pub fn slack(&self, space: &Space, entry: &Entry) -> Vec<Slack> {
        let mut found = Vec::new();
        for material in entry.term.materials() {
            let own = entry.term.split(material).0;
            let pieces = own
                .atoms()
                .iter()
                .map(|(pattern, copies)| {
                    pattern.layout.placements.len() as u64 * u64::from(*copies)
                })
                .sum();

            let try_with = |(thinner, &kerf): (usize, &Length)| {
                let attempts =
                    self.attempts.get(&(own.fingerprint(), kerf)).copied().unwrap_or_default();
                let saving = own.price() - attempts.bound.max(self.bounds.by_material[material]);
                let saving = saving.min(entry.cost.material - self.bounds.total);
                // A thinner blade is a rougher one, so it gets less of the work, and later.
                let left = (self.parameters.patience(pieces) >> (3 * thinner.min(1)))
                    .saturating_sub(attempts.work);
                let work = attempts.work.saturating_mul(GROWTH).max(FIRST_TRY).min(left);
                (saving > Money::ZERO && work >= FIRST_TRY / 2).then_some((
                    attempts.work << (4 * thinner.min(1)),
                    Slack { material, kerf, saving, work },
                ))
            };

            let tries = space.stock.kerfs(material).iter().enumerate().filter_map(try_with);
            found.extend(tries.min_by_key(|one| one.0).map(|one| one.1));
        }
        found
    }

    /// What a plan might cost if its slack were taken up, if that would put it on the front.
    pub fn hope(&self, entry: &Entry, slack: &[Slack]) -> Option<Cost> {
        let material = entry.cost.material - slack.iter().map(|one| one.saving).sum();
        Some(hoped_for(Cost { material, ..entry.cost }))
            .filter(|hope| !slack.is_empty() && !self.front.covers(hope))
    }

    /// Harder tries at the bags whose bounds leave room for a place on the front, the least tried first.
    fn tighten(&mut self, space: &Space) -> Vec<Task> {
        if !self.weighs_stock() {
            return Vec::new();
        }

        let fewest = self.front.fewest_compromises().unwrap_or(u32::MAX);
        let mut hopeful = Vec::new();
        for entry in self.roots.values().filter_map(|root| root.cheapest.as_ref()) {
            let slack = self.slack(space, entry);
            if self.hope(entry, &slack).is_some() {
                let is_behind = match entry.cost.compromises <= fewest {
                    true => self.front.dominates(&entry.cost),
                    false => self.front.dominates_regardless(&entry.cost),
                };
                let handicap = if is_behind { 8 } else { 1 };
                hopeful.extend(slack.into_iter().map(|slack| {
                    ((slack.work.saturating_mul(handicap), entry.cost), entry, slack)
                }));
            }
        }

        hopeful.sort_by_key(|one| one.0);
        let mut left = self.packing_left();
        let mut share = self.parameters.round_work;
        let mut tasks = Vec::new();
        for (_, entry, Slack { material, kerf, work, .. }) in hopeful
            .into_iter()
            .unique_by(|(_, entry, slack)| entry.term.split(slack.material).0.fingerprint())
        {
            if share == 0 || left < FIRST_TRY {
                break;
            }
            // A long try runs as several, each with its own luck, so that no core waits for it.
            let lanes = if work >= LONG_TRY { LANES } else { 1 };
            let work = work.min(left);
            let task =
                |_| Task::Tighten { entry: entry.clone(), material, kerf, work: work / lanes };
            tasks.extend((0..lanes).map(task));
            (left, share) = (left.saturating_sub(work), share.saturating_sub(work));
        }
        tasks
    }

    /// Asks the packers for joints that would save stock on the cheapest plan. Each task comes
    /// with the decisions that it is free to change.
    fn fit(&mut self, space: &mut Space) -> Vec<(Task, Vec<bool>)> {
        let cheapest = self.front.cheapest();
        let start =
            cheapest.map_or_else(|| space.first_open(), |entry| entry.design.choice.clone());
        let short = self
            .shortage
            .filter(|_| cheapest.is_none())
            .map(|(material, _)| (material, Money(i64::MAX / 1024)));
        let prices = cheapest.iter().flat_map(|entry| {
            entry.term.materials().map(|material| (material, entry.term.split(material).0.price()))
        });
        let is_wanted = cheapest
            .is_none_or(|entry| self.weighs_stock() && entry.cost.material > self.bounds.total);
        let mut left = self.packing_left();
        let patience = self.parameters.patience(self.parameters.arrangements / 2);

        let mut tries = Vec::new();
        for (material, below) in prices
            .chain(short)
            .filter(|&(material, price)| is_wanted && price > self.bounds.by_material[material])
        {
            let kerfs = space.stock.kerfs(material);
            let thinner = self.random.random_bool(0.25);
            let kerf = if thinner { kerfs[kerfs.len() - 1] } else { kerfs[0] };
            let (last, spent) = self.fitting.0.entry((material, kerf)).or_insert((below, 0));
            if *last != below {
                (*last, *spent) = (below, *spent / 4);
            }
            let work =
                (*spent / 2).max(2 * FIRST_TRY).min(left).min(patience.saturating_sub(*spent));
            if work >= FIRST_TRY {
                (*spent, left) = (*spent + work, left - work);
                tries.push((material, below, kerf, work));
            }
        }

        if tries.is_empty() {
            return Vec::new();
        }

        let (freedoms, is_free) = space.freedom_around(&start, &mut self.random);
        let task = |(material, freedom)| {
            let &(_, below, kerf, work) = tries.iter().find(|one| one.0 == material)?;
            Some((
                Task::Fit { material, freedom, start: start.clone(), below, kerf, work },
                is_free.clone(),
            ))
        };
        freedoms.into_iter().filter_map(task).collect()
    }
}
