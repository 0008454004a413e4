//! Which plans to walk from: the best, in proportion to their scores.

use rand::seq::IndexedRandom;

use crate::optimize::search::Random;
use crate::optimize::search::designs::Designer;
use crate::optimize::search::entry::Entry;
use crate::optimize::search::icee::archive::Archive;
use crate::optimize::search::icee::ledger::Ledger;
use crate::optimize::search::icee::task::{LANES, Task};
use crate::optimize::search::parameters::Parameters;
use crate::optimize::space::Space;

/// How many designs near its own a walk may step to.
const NEARBY_DESIGNS: usize = 12;
/// How many layers back a plan counts, if only its fewer compromises keep it on the front.
const LAYERS_BEHIND: usize = 2;
/// The least of a round's work that new designs leave for walks, as a divisor.
const LEAST_SHARE: u64 = 4;

/// The walks of one round.
pub struct Walks {
    count: u64,
    work_each: u64,
}

/// A plan that a walk may start from.
#[derive(Clone, Copy)]
struct Start<'a> {
    plan: &'a Entry,
    layer: usize,
}

impl Walks {
    /// Those that a round can afford beside so many new designs.
    pub fn affordable(parameters: &Parameters, ledger: &Ledger, new_designs: usize) -> Self {
        let all = parameters.round_work;
        let work =
            all.saturating_sub(new_designs as u64 * ledger.work_a_design()).max(all / LEAST_SHARE);

        // A walk must be able to afford a few steps, each of which prices a whole arrangement.
        let count = (work / ledger.work_a_design().max(1)).clamp(LANES, parameters.deepened as u64);
        let count = count / LANES * LANES;
        Self { count, work_each: work / count }
    }

    /// With a designer, the walks may step to other designs.
    pub fn tasks(
        &self,
        space: &mut Space,
        archive: &mut Archive,
        mut designer: Option<&mut Designer>,
        random: &mut Random,
    ) -> Vec<Task> {
        let mut tasks = Vec::new();
        for plan in self.draw_starts(archive, random) {
            archive.visit(plan.design.bag);
            let nearby = match &mut designer {
                Some(designer) => {
                    designer.around(space, &plan.design.choice, NEARBY_DESIGNS, random)
                }
                None => Vec::new(),
            };
            tasks.push(Task::Deepen { plan, nearby, work: self.work_each });
        }
        tasks
    }

    fn draw_starts(&self, archive: &Archive, random: &mut Random) -> Vec<Entry> {
        let score = |&Start { plan, layer }: &Start| {
            let visits = archive.roots().visits(plan.design.bag);
            1.0 / ((1 + layer * layer) as f64 * libm::sqrt(1.0 + f64::from(visits)))
        };

        let pools = pools(archive);
        let turns = pools.iter().cycle().take(self.count as usize);
        let drawn = turns.filter_map(|pool| pool.choose_weighted(random, score).ok());
        drawn.map(|start| start.plan.clone()).collect()
    }
}

/// The sets of plans that take turns to be deepened. Where compromises count, these are the two ends
/// of the front: the plans that make the fewest, and the best at any number.
fn pools(archive: &Archive) -> Vec<Vec<Start<'_>>> {
    let front = archive.front();
    let best = front.entries().iter().map(|plan| Start { plan, layer: 0 });
    let behind = archive.population().members().iter().filter(|member| member.layer > 0);
    let all = best.chain(behind.map(|member| Start { plan: &member.plan, layer: member.layer }));

    let Some(fewest) = front.fewest_compromises() else { return vec![all.collect()] };
    let soundest = all.clone().filter(|start| start.plan.cost.compromises <= fewest);
    let regardless = all.map(|Start { plan, layer }| {
        let is_between = front.dominates_regardless(&plan.cost);
        Start { plan, layer: if is_between { layer + LAYERS_BEHIND } else { layer } }
    });
    vec![soundest.collect(), regardless.collect()]
}
