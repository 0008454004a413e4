//! The paper's baseline: the same search over designs, but each design is optimised alone, by the
//! same packers and scheduler at the same strength, sharing nothing.

use rand::SeedableRng;

use super::designs::Designer;
use super::front::Front;
use super::hypervolume::Reference;
use super::icee::{Icee, bound_work};
use super::parameters::Parameters;
use super::worker::Random;
use super::{Explored, Options, Phase, Stats, Watcher, bound};
use crate::base::diagnostic::Diagnostic;
use crate::design::Assignment;
use crate::optimize::space::Space;

/// Passes on all but progress, which for one design would be taken for the whole run's.
struct Inner<'a>(&'a dyn Watcher);

impl Watcher for Inner<'_> {
    fn halted(&self) -> bool {
        self.0.halted()
    }

    fn entering(&self, phase: Phase) {
        self.0.entering(phase);
    }
}

pub fn search(
    space: &mut Space,
    first: &Assignment,
    options: &Options,
    watcher: &dyn Watcher,
) -> Result<Explored, Diagnostic> {
    let careful_bound = bound::of_all(space, bound_work(options), watcher)?.total;
    let parameters = Parameters::new(options, space.combinations(0..first.len()), 1);
    let mut random = Random::seed_from_u64(options.seed);
    let mut designer = Designer::new(space, first, &options.objectives, &parameters, &mut random);
    let mut explored = Explored {
        front: Front::new(&options.objectives),
        as_drawn: Vec::new(),
        careful_bound,
        stats: Stats::default(),
    };

    let mut designs = vec![first.clone()];
    let mut short = 0;
    let mut reference = None;
    let mut best = 0.0;
    let mut stale = 0;
    let inner = Inner(watcher);

    loop {
        for choice in designs {
            if watcher.halted() && !explored.front.entries.is_empty() {
                return Ok(explored);
            }

            let mut alone = Icee::new(options, &inner);
            if alone.search_one(space, &choice, false).is_err() {
                short = alone.shortage.map_or(short, |(material, _)| material);
            }

            if choice == space.design.as_drawn() {
                explored.as_drawn = alone
                    .front
                    .shortlist(options.rate, &[])
                    .iter()
                    .map(|entry| entry.cost)
                    .collect();
            }

            alone.front.entries.iter().for_each(|entry| explored.front.offer(entry));
            explored.stats.designs_explored += 1;
            explored.stats.arrangements += alone.stats.arrangements;
            explored.stats.terms_scheduled += alone.stats.terms_scheduled;
        }

        let Explored { front, stats, .. } = &mut explored;
        stats.rounds += 1;
        watcher.progress(stats.rounds, &front.costs().collect::<Vec<_>>());

        if !front.entries.is_empty() {
            let volume = reference
                .get_or_insert_with(|| Reference::beyond(front.costs(), &options.objectives, 2.0))
                .volume(front.costs());
            (best, stale) = (volume, if volume > best { 0 } else { stale + 1 });
        }

        let is_over = (stale >= parameters.stale_rounds || stats.rounds >= parameters.rounds)
            && !options.until_halted;
        let parents: Vec<_> = front.entries.iter().collect();
        let may_go_on = !is_over || designer.has_waiting();

        designs = designer
            .propose(space, &parents, parameters.new_designs, &mut random)
            .into_iter()
            .map(|one| one.0)
            .collect();

        if !may_go_on || designs.is_empty() {
            // What is proven of one design says nothing of those that were not tried.
            let has_plan = !front.entries.is_empty();
            return has_plan.then_some(explored).ok_or_else(|| space.stock.shortage(short, false));
        }
    }
}
