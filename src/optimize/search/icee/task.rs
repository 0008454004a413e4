//! The units of work that run side by side. Each has its own seed, so threads change nothing.

use std::cmp::Reverse;
use std::sync::Arc;

use rayon::prelude::*;

use crate::base::sort::Sorted;
use crate::base::units::Length;
use crate::design::MaterialId;
use crate::optimize::bag;
use crate::optimize::bop::Term;
use crate::optimize::packing::Bag;
use crate::optimize::search::entry::{DesignPoint, Entry};
use crate::optimize::search::moves::fit::{FitRequest, Fitted};
use crate::optimize::search::moves::walk::{self, NearbyDesign};
use crate::optimize::search::moves::{arrange, enumerate, thrift, tighten};
use crate::optimize::search::worker::packing::Shortage;
use crate::optimize::search::worker::pricing::Depth;
use crate::optimize::search::worker::{Context, Receipt, Worker};

/// How many tasks are made to run at once, however many cores there are.
pub const LANES: u64 = 2;

pub enum Task {
    /// First arrangements for a new design. `known` are arrangements of other designs to draw on.
    Arrange { design: Arc<DesignPoint>, bag: Bag, known: Vec<Arc<Term>>, work: u64 },
    /// Packs one material of a plan again, for less.
    Tighten { plan: Entry, material: MaterialId, kerf: Length, work: u64 },
    /// Packs a plan again, for less of the wood on hand.
    Spare { plan: Entry, work: u64 },
    /// New arrangements near a plan's.
    Deepen { plan: Entry, nearby: Vec<NearbyDesign>, work: u64 },
    /// Every arrangement of a small bag, if so many steps can list them.
    Enumerate { design: Arc<DesignPoint>, bag: Bag, steps: u64 },
    /// Orders the cuts of a term.
    Price { design: Arc<DesignPoint>, term: Term },
    /// Seeks joints with which one material costs less.
    Fit(FitRequest),
}

pub enum Finding {
    Plans(Vec<Entry>),
    Design(Fitted),
    Shortage(Shortage),
    Nothing,
}

/// Gives what each task found, in the order of the tasks.
pub fn run_all(tasks: &[Task], context: Context, seed: u64) -> Vec<(Finding, Receipt)> {
    let run = |(index, task): (usize, &Task)| {
        let mut worker = Worker::new(context, bag::mix(seed, index as u64));
        // Even a search that is halted must give a plan.
        let is_wanted = context.front.is_empty() || !context.watcher.halted();
        let finding = if is_wanted { task.run(&mut worker) } else { Finding::Nothing };
        (index, finding, worker.finish())
    };

    // Threads take the tasks from one queue, in which the long ones come first.
    let queue =
        tasks.iter().enumerate().stable_sorted_by_key(|(_, task)| Reverse(task.expected_work()));
    let mut done: Vec<_> = queue.par_bridge().map(run).collect();
    done.sort_unstable_by_key(|&(index, ..)| index);
    done.into_iter().map(|(_, finding, receipt)| (finding, receipt)).collect()
}

impl Task {
    fn expected_work(&self) -> u64 {
        match *self {
            Self::Enumerate { .. } | Self::Price { .. } => 0,
            Self::Arrange { work, .. }
            | Self::Tighten { work, .. }
            | Self::Spare { work, .. }
            | Self::Deepen { work, .. }
            | Self::Fit(FitRequest { work, .. }) => work,
        }
    }

    fn run(&self, worker: &mut Worker) -> Finding {
        match self {
            Self::Arrange { design, bag, known, work } => {
                arrange::first_plans(worker, design, bag, known, *work)
                    .map_or_else(Finding::Shortage, Finding::Plans)
            }
            Self::Tighten { plan, material, kerf, work } => {
                Finding::Plans(tighten::repack(worker, plan, *material, *kerf, *work))
            }
            Self::Spare { plan, work } => Finding::Plans(thrift::spare(worker, plan, *work)),
            Self::Deepen { plan, nearby, work } => {
                let mut met = walk::deepen(worker, vec![plan.clone()], nearby, *work);
                met.retain(|other| !Arc::ptr_eq(&other.term, &plan.term));
                Finding::Plans(met)
            }
            Self::Enumerate { design, bag, steps } => {
                Finding::Plans(enumerate::best_plans(worker, design, bag, *steps))
            }
            Self::Price { design, term } => {
                Finding::Plans(worker.price(term.clone(), design, Depth::IfPromising))
            }
            Self::Fit(request) => request.run(worker).map_or(Finding::Nothing, Finding::Design),
        }
    }
}
