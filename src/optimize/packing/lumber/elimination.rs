//! The design whose pieces are worth least, by eliminating one decision after another.

use itertools::Itertools;

use super::job::{LumberJob, worth};
use super::space::{DesignSpace, Scope};
use super::work;
use crate::design::Assignment;

/// The largest table that is made. Past it, tables are minimised apart, which can only give less.
const MOST_CELLS: usize = 4096;

/// The budget that it takes to afford one cell of one table.
const TICKS_A_CELL: usize = 400;

/// How many of the latest groups a table may join.
const GROUPS_TRIED: usize = 8;

/// Minimises the sum of some tables over one decision, which makes a new table.
struct Step {
    decision: usize,
    inputs: Vec<usize>,
    /// For each cell of the new table, each option and each input: the cell of that input.
    cells: Vec<u32>,
}

/// Tables that are minimised together.
struct Group {
    /// The decisions that they depend on, but for the one that goes.
    others: Vec<usize>,
    inputs: Vec<usize>,
}

/// The steps that eliminate every decision. The parts' tables come first, then the steps'.
pub struct Elimination<'a> {
    space: &'a DesignSpace,
    scopes: Vec<Scope>,
    steps: Vec<Step>,
}

impl<'a> Elimination<'a> {
    pub fn new(job: &LumberJob, space: &'a DesignSpace) -> Self {
        let mut scopes = space.parts.iter().map(|part| part.scope.clone()).collect_vec();
        let neighbours = |&decision: &usize| {
            space.touched[decision]
                .iter()
                .map(|&part| scopes[part].strides.len() - 1)
                .sum::<usize>()
        };
        let order = space.open.iter().copied().sorted_by_cached_key(neighbours).collect_vec();
        let mut place = vec![0; space.options.len()];
        order.iter().enumerate().for_each(|(at, &decision)| place[decision] = at);
        let first_of = |scope: &Scope| scope.decisions().map(|decision| place[decision]).min();

        let mut buckets = vec![Vec::new(); order.len()];
        for (table, scope) in scopes.iter().enumerate() {
            first_of(scope).into_iter().for_each(|at| buckets[at].push(table));
        }

        let most_cells =
            (job.meter.left() as usize / TICKS_A_CELL / (order.len() + 1)).clamp(64, MOST_CELLS);

        let mut steps = Vec::new();
        let mut choice = vec![0; space.options.len()];
        for (at, &decision) in order.iter().enumerate() {
            let tables = std::mem::take(&mut buckets[at]);
            for Group { others, inputs } in groups(space, &scopes, tables, decision, most_cells) {
                let all = [decision].into_iter().chain(others.iter().copied()).collect_vec();
                let mut cells = Vec::new();
                for _ in 0..space.combinations(&all) {
                    cells.extend(inputs.iter().map(|&input| scopes[input].index(&choice) as u32));
                    count_on(&mut choice, &all, &space.options);
                }

                job.meter.spend(work::plan_elimination(cells.len()));
                let scope = Scope::new(others, &space.options);
                first_of(&scope).into_iter().for_each(|at| buckets[at].push(scopes.len()));
                scopes.push(scope);
                steps.push(Step { decision, inputs, cells });
            }
        }

        Self { space, scopes, steps }
    }

    /// A worth that the varying pieces of no design are under, and a design that comes near it.
    /// The worth is infinite if no design can be made.
    pub fn least(&self, job: &LumberJob, values: &[f64]) -> (f64, Assignment) {
        let space = self.space;
        let tables = space.parts.iter().map(|part| {
            job.meter.spend(work::value_forms(part.forms.len()));
            let forms = part.forms.iter();
            forms
                .map(|form| form.as_ref().map_or(f64::INFINITY, |form| worth(values, form)))
                .collect()
        });

        let mut tables: Vec<Vec<f64>> = tables.collect();
        for Step { decision, inputs, cells } in &self.steps {
            job.meter.spend(work::eliminate(cells.len()));
            let sum = |cells: &[u32]| -> f64 {
                inputs.iter().zip(cells).map(|(&input, &cell)| tables[input][cell as usize]).sum()
            };
            let least =
                |cells: &[u32]| cells.chunks(inputs.len()).map(sum).fold(f64::INFINITY, f64::min);
            let table = cells
                .chunks(inputs.len() * usize::from(space.options[*decision]))
                .map(least)
                .collect();
            tables.push(table);
        }

        let settled = self.scopes.iter().zip(&tables).filter(|(scope, _)| scope.strides.is_empty());
        (settled.map(|(_, table)| table[0]).sum(), self.best_design(&tables))
    }

    /// Takes the best option of each decision, from the last that was eliminated to the first.
    fn best_design(&self, tables: &[Vec<f64>]) -> Assignment {
        let mut choice = self.space.start.clone();
        for steps in self.steps.chunk_by(|one, next| one.decision == next.decision).rev() {
            let decision = steps[0].decision;
            let mut best = choice[decision];
            let mut least = f64::INFINITY;
            for option in [best].into_iter().chain(0..self.space.options[decision]) {
                choice[decision] = option;
                let inputs = steps.iter().flat_map(|step| &step.inputs);
                let sum =
                    inputs.map(|&input| tables[input][self.scopes[input].index(&choice)]).sum();
                if sum < least {
                    least = sum;
                    best = option;
                }
            }
            choice[decision] = best;
        }
        choice
    }
}

/// The tables that depend on `decision`, in groups that each make a table of about `most_cells` at most.
fn groups(
    space: &DesignSpace,
    scopes: &[Scope],
    tables: Vec<usize>,
    decision: usize,
    most_cells: usize,
) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    for table in tables {
        let others = scopes[table].decisions().filter(|&other| other != decision);
        let with = |known: &[usize]| {
            others.clone().chain(known.iter().copied()).sorted().dedup().collect_vec()
        };
        let takes = |known: &[usize]| {
            space.combinations(&with(known)) <= most_cells.max(space.combinations(known))
        };

        match groups.iter_mut().rev().take(GROUPS_TRIED).find(|group| takes(&group.others)) {
            Some(group) => {
                group.others = with(&group.others);
                group.inputs.push(table);
            }
            None => groups.push(Group { others: with(&[]), inputs: vec![table] }),
        }
    }
    groups
}

/// Steps to the next combination of `decisions`, the first changing fastest.
fn count_on(choice: &mut [u16], decisions: &[usize], options: &[u16]) {
    for &decision in decisions {
        choice[decision] = (choice[decision] + 1) % options[decision];
        if choice[decision] > 0 {
            return;
        }
    }
}
