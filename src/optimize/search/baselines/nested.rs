//! The paper's baseline: the same search over designs, but each design is optimised alone, by the
//! same packers and scheduler at the same strength, sharing nothing.

use itertools::Itertools;
use rand::SeedableRng;

use crate::base::diagnostic::Diagnostic;
use crate::design::{Assignment, MaterialId};
use crate::optimize::search::designs::Designer;
use crate::optimize::search::explored::Explored;
use crate::optimize::search::icee::Icee;
use crate::optimize::search::parameters::Parameters;
use crate::optimize::search::pareto::hypervolume::{Progress, Reference, SEARCH_MARGIN};
use crate::optimize::search::{Options, Phase, Random, Watcher};
use crate::optimize::space::Space;

/// Passes on all but progress, which for one design would be taken for the whole run's.
struct WithoutProgress<'a>(&'a dyn Watcher);

impl Watcher for WithoutProgress<'_> {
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
    let mut explored = Explored::start(space, options, watcher)?;
    let parameters = Parameters::new(options, space.combinations(0..first.len()), 1);
    let mut random = Random::seed_from_u64(options.seed);
    let mut designer = Designer::new(space, first, &options.objectives, &parameters, &mut random);

    let mut designs = vec![first.clone()];
    let mut short_of = None;
    let mut reference = None;
    let mut progress = Progress::new(0.0);

    while !designs.is_empty() {
        for choice in &designs {
            if watcher.halted() && !explored.front.is_empty() {
                return Ok(explored);
            }
            short_of = search_alone(space, choice, options, watcher, &mut explored).or(short_of);
        }

        let Explored { front, stats, .. } = &mut explored;
        stats.rounds += 1;
        watcher.progress(stats.rounds, &front.costs().collect_vec());
        if !front.is_empty() {
            let first_reference =
                || Reference::beyond(front.costs(), &options.objectives, SEARCH_MARGIN);
            progress.note(reference.get_or_insert_with(first_reference).volume(front.costs()));
        }

        let is_spent =
            progress.stale_rounds() >= parameters.stale_rounds || stats.rounds >= parameters.rounds;
        let may_go_on = !is_spent || options.until_halted || designer.has_waiting();
        let parents = front.entries().iter().collect_vec();
        designs = designer.propose(space, &parents, parameters.new_designs, &mut random);
        if !may_go_on {
            break;
        }
    }

    explored.finish(space, short_of)
}

/// Adds the front of one design to `explored`. Gives the material that ran short, if it has none.
fn search_alone(
    space: &mut Space,
    choice: &Assignment,
    options: &Options,
    watcher: &dyn Watcher,
    explored: &mut Explored,
) -> Option<MaterialId> {
    let watcher = WithoutProgress(watcher);
    let mut alone = Icee::new(options, &watcher);
    let has_failed = alone.search_one(space, choice, false).is_err();

    explored.add_design(space, choice, alone.front(), options.rate);
    explored.stats.arrangements += alone.stats().arrangements;
    explored.stats.terms_scheduled += alone.stats().terms_scheduled;
    alone.shortage().filter(|_| has_failed).map(|shortage| shortage.material)
}
