//! The design whose pieces are worth least, by eliminating one decision after another.

use itertools::Itertools;

use super::job::{Job, worth};
use super::space::{Scope, Space};
use crate::design::Assignment;

/// The largest table that is made. Past it, tables are minimised apart, which can only give less.
const MOST_CELLS: usize = 4096;

/// Minimises the sum of some tables over one decision, which makes a new table.
struct Step {
    decision: usize,
    inputs: Vec<usize>,
    /// For each cell of the new table, each option and each input: the cell of that input.
    cells: Vec<u32>,
}

/// The steps that eliminate every decision. The parts' tables come first, then the steps'.
pub struct Elimination<'a> {
    space: &'a Space,
    scopes: Vec<Scope>,
    steps: Vec<Step>,
}

impl<'a> Elimination<'a> {
    pub fn new(job: &Job, space: &'a Space) -> Self {
        let mut scopes = space.parts.iter().map(|part| part.scope.clone()).collect_vec();
        let neighbours = |&decision: &usize| {
            space.touched[decision].iter().map(|&part| scopes[part].0.len() - 1).sum::<usize>()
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
            (job.meter.left() as usize / 400 / (order.len() + 1)).clamp(64, MOST_CELLS);
        let size = |decisions: &[usize]| {
            decisions.iter().map(|&one| space.options[one].into()).fold(1, usize::saturating_mul)
        };
        let (mut steps, mut choice) = (Vec::new(), vec![0; space.options.len()]);

        for (at, &decision) in order.iter().enumerate() {
            let mut groups: Vec<(Vec<usize>, Vec<usize>)> = Vec::new();
            for table in std::mem::take(&mut buckets[at]) {
                let others = scopes[table].decisions().filter(|&other| other != decision);
                let with = |known: &[usize]| {
                    others.clone().chain(known.iter().copied()).sorted().dedup().collect_vec()
                };
                let takes = |known: &[usize]| size(&with(known)) <= most_cells.max(size(known));
                match groups.iter_mut().rev().take(8).find(|(known, _)| takes(known)) {
                    Some((known, inputs)) => {
                        *known = with(known);
                        inputs.push(table);
                    }
                    None => groups.push((with(&[]), vec![table])),
                }
            }

            for (others, inputs) in groups {
                let all = [decision].into_iter().chain(others.iter().copied()).collect_vec();
                let mut cells = Vec::new();
                for _ in 0..size(&all) {
                    cells.extend(inputs.iter().map(|&input| scopes[input].index(&choice) as u32));
                    for &one in &all {
                        choice[one] = (choice[one] + 1) % space.options[one];
                        if choice[one] > 0 {
                            break;
                        }
                    }
                }

                job.meter.spend(800 + 8 * cells.len());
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
    pub fn least(&self, job: &Job, values: &[f64]) -> (f64, Assignment) {
        let space = self.space;
        let tables = space.parts.iter().map(|part| {
            job.meter.spend(40 + 5 * part.forms.len());
            let forms = part.forms.iter();
            forms
                .map(|form| form.as_ref().map_or(f64::INFINITY, |form| worth(values, form)))
                .collect()
        });

        let mut tables: Vec<Vec<f64>> = tables.collect();
        for Step { decision, inputs, cells } in &self.steps {
            job.meter.spend(100 + 2 * cells.len());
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

        let mut choice = space.start.clone();
        for steps in self.steps.chunk_by(|one, next| one.decision == next.decision).rev() {
            let decision = steps[0].decision;
            let mut best = (f64::INFINITY, choice[decision]);
            for option in [choice[decision]].into_iter().chain(0..space.options[decision]) {
                choice[decision] = option;
                let inputs = steps.iter().flat_map(|step| &step.inputs);
                let sum =
                    inputs.map(|&input| tables[input][self.scopes[input].index(&choice)]).sum();
                if sum < best.0 {
                    best = (sum, option);
                }
            }
            choice[decision] = best.1;
        }

        let settled = self.scopes.iter().zip(&tables).filter(|(scope, _)| scope.0.is_empty());
        (settled.map(|(_, table)| table[0]).sum(), choice)
    }
}
