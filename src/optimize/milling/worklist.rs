//! Writes out the steps that follow the roughing out: milling, gluing, and sawing to size.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use itertools::Itertools;

use super::machines::Machines;
use super::method::{Block, rank};
use super::mill::{Job, JobId, Mill};
use super::slivers::{Roughing, drop_renamings};
use crate::base::sort::Sort;
use crate::design::MaterialId;
use crate::optimize::schedule::{Names, OnBench, steps_on_bench};
use crate::plan::{MillWork, Milling, Piece, Settings, Step};

/// The jobs of one design, each as often as it is done.
#[derive(Default)]
pub struct Worklist(Vec<Task>);

struct Task {
    job: JobId,
    parts: Vec<Piece>,
    billets: Vec<String>,
    glue_up: Option<String>,
}

/// A block that has a name.
type Named<'a> = (&'a str, MaterialId, &'a Block);

impl Task {
    /// The name of the block that its parts are sawn from.
    fn block(&self) -> &String {
        self.glue_up.as_ref().unwrap_or(&self.billets[0])
    }
}

impl Worklist {
    pub fn add(&mut self, job: JobId, parts: Vec<Piece>) {
        self.0.push(Task { job, parts, billets: Vec::new(), glue_up: None });
    }

    /// Calls the billets `r1`, `r2` and so on, so that those which are milled alike are in a row,
    /// and the glue-ups `g1`, `g2`. Each billet's item gets its name in `names`.
    pub fn name_blocks(&mut self, mill: &Mill, names: &mut Names) {
        self.0.stable_sort_by_key(|task| {
            let Job { method, material, .. } = &mill.jobs[task.job];
            let thickness = method.billets[0].milled()[2];
            (Reverse(thickness), method.glue_up.is_none(), *material, task.job)
        });

        let mut billets = 1..;
        let mut glue_ups = 1..;
        for task in &mut self.0 {
            let job = &mill.jobs[task.job];
            for (&item, number) in job.billets.iter().zip(&mut billets) {
                let name = format!("r{number}");
                names.entry((item, 0)).or_default().push_back(Piece::Stock(name.clone()));
                task.billets.push(name);
            }
            let number = job.method.glue_up.as_ref().and_then(|_| glue_ups.next());
            task.glue_up = number.map(|number| format!("g{number}"));
        }
    }

    /// The whole plan, given the `steps` that rough out its billets and saw its other parts.
    pub fn steps_after(mut self, mill: &Mill, steps: Vec<Step>) -> Vec<Step> {
        if self.0.is_empty() {
            return steps;
        }
        let mut steps = self.tidied(mill, &steps);
        let jobs = self.0.iter().map(|task| (task, &mill.jobs[task.job])).collect_vec();

        let billets = jobs.iter().flat_map(|&(task, job)| {
            let named = task.billets.iter().zip(&job.method.billets);
            named.map(move |(name, block)| (name.as_str(), job.material, block))
        });
        steps.extend(surfacing(mill, billets));

        let mut glue_ups: Vec<Named> = Vec::new();
        for &(task, job) in &jobs {
            let Some(((layup, block), name)) =
                job.method.glue_up.as_ref().zip(task.glue_up.as_ref())
            else {
                continue;
            };
            let pieces = task.billets.iter().cloned().map(Piece::Stock).collect();
            let work = MillWork::Glue { layup: *layup, name: name.clone() };
            steps.push(Step::Mill(Milling { pieces, work }));
            glue_ups.push((name, job.material, block));
        }
        steps.extend(surfacing(mill, glue_ups.into_iter()));

        let alike = jobs.chunk_by(|a, b| a.0.job == b.0.job).map(|alike| OnBench {
            order: &alike[0].1.order,
            pieces: alike
                .iter()
                .map(|(task, _)| (task.block().clone(), task.parts.clone()))
                .collect(),
        });
        steps.extend(steps_on_bench(mill.design, alike.collect()));
        steps
    }

    /// The roughing out, less what need not be done. A billet that is a whole board keeps its name.
    fn tidied(&mut self, mill: &Mill, steps: &[Step]) -> Vec<Step> {
        let widest = self.0.iter().flat_map(|task| {
            let widest = mill.jobs[task.job].widest_billet;
            task.billets.iter().map(move |name| (name.clone(), widest))
        });
        let mut steps = Roughing::new(mill.design, steps, &widest.collect()).without_slivers();

        let boards = drop_renamings(&mut steps);
        for billet in self.0.iter_mut().flat_map(|task| &mut task.billets) {
            boards.get(billet).into_iter().for_each(|board| billet.clone_from(board));
        }
        steps
    }
}

/// One step for each pass, over all the blocks that get it.
fn surfacing<'a>(mill: &Mill, blocks: impl Iterator<Item = Named<'a>>) -> Vec<Step> {
    let mut passes = BTreeMap::new();
    for (name, material, block) in blocks {
        let machines = Machines::new(mill.design, material);
        for &pass in &block.passes {
            let Ok(machine) = machines.doing(pass) else { continue };
            let (_, pieces) = passes.entry((rank(pass), machine.id)).or_insert((pass, Vec::new()));
            pieces.push(Piece::Stock(name.into()));
        }
    }

    let mut steps = Vec::new();
    let mut in_use = None;
    for ((_, tool), (pass, pieces)) in passes {
        if in_use.replace(tool) != Some(tool) {
            let tool = mill.design.tools[tool].name.clone();
            steps.push(Step::Setup { tool, settings: Settings::default() });
        }
        steps.push(Step::Mill(Milling { pieces, work: MillWork::Surface(pass) }));
    }
    steps
}
