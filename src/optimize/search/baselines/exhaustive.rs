//! The oracle: every design and every arrangement, for small inputs.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::base::diagnostic::Diagnostic;
use crate::base::units::Objective;
use crate::design::Design;
use crate::optimize::bag;
use crate::optimize::bop::{Graph, Term};
use crate::optimize::search::entry::{self, DesignPoint};
use crate::optimize::search::explored::Explored;
use crate::optimize::search::moves::enumerate;
use crate::optimize::search::parameters::Parameters;
use crate::optimize::search::pareto::front::ParetoFront;
use crate::optimize::search::worker::pricing::Depth;
use crate::optimize::search::worker::{Context, Worker};
use crate::optimize::search::{Options, Phase, Stats, Watcher};
use crate::optimize::space::{Space, codes};

const MOST_DESIGNS: u64 = 10_000;
const MOST_PIECES: u64 = 12;
/// The most layouts and arrangements that are listed, over all designs.
const MOST_STEPS: u64 = 1_000_000;

pub fn search(
    space: &mut Space,
    options: &Options,
    watcher: &dyn Watcher,
) -> Result<Explored, Diagnostic> {
    let design = space.design;
    if space.combinations(0..design.decisions.len()) > MOST_DESIGNS {
        return Err(too_many(design, "designs"));
    }

    let mut explored = Explored::start(space, options, watcher)?;
    let graph = Graph::default();
    let offered = FxHashSet::default();
    let parameters = Parameters::new(options, 1, 1);
    let mut steps_left = MOST_STEPS;
    let mut short_of = None;

    watcher.entering(Phase::Expansion);
    for point in design_points(space, options).into_iter().map(Arc::new) {
        let bag = space.bag(&point.choice).unwrap_or_default();
        if bag::pieces(&bag) > MOST_PIECES {
            return Err(too_many(design, "arrangements"));
        }

        let front = &explored.front;
        let context = Context {
            space,
            graph: &graph,
            front,
            offered: &offered,
            parameters: &parameters,
            watcher,
        };
        let mut worker = Worker::new(context, 0);
        let all = enumerate::arrangements(space, worker.patterns(), &bag, &mut steps_left)
            .ok_or_else(|| too_many(design, "arrangements"))?;
        short_of = all.short_of.or(short_of);

        let own = front_of(&mut worker, &point, all.terms, &mut explored.stats);
        explored.add_design(space, &point.choice, &own, options.rate);
        if watcher.halted() && !explored.front.is_empty() {
            break;
        }
    }

    explored.finish(space, short_of)
}

fn front_of(
    worker: &mut Worker,
    design: &Arc<DesignPoint>,
    terms: Vec<Term>,
    stats: &mut Stats,
) -> ParetoFront {
    let Context { front, watcher, .. } = worker.context();
    let mut own = ParetoFront::new(front.objectives());
    for term in terms {
        if watcher.halted() && !own.is_empty() {
            break;
        }
        stats.arrangements += 1;
        stats.terms_scheduled += 1;
        own.offer_all(&worker.price(term, design, Depth::Full));
    }
    own
}

/// The designs nearest to as drawn, one for each bag and, where deflection counts, for each number
/// of compromises.
fn design_points(space: &mut Space, options: &Options) -> Vec<DesignPoint> {
    let is_measured = options.objectives.contains(&Objective::Stability);
    let mut all = Vec::new();
    space.each_design(|choice, bag| all.push((choice.to_vec(), bag)));

    let mut best: IndexMap<_, DesignPoint, FxBuildHasher> = IndexMap::default();
    for (choice, bag) in all {
        let stability = is_measured.then(|| entry::deflection(space.design, &choice));
        let point = DesignPoint::new(space, choice, bag, stability);

        let is_as_drawn = entry::changes(&point.choice) == 0;
        let key = (bag, is_as_drawn, is_measured.then_some(point.compromises));
        let known = best.entry(key).or_insert_with(|| point.clone());
        if point.rank() < known.rank() {
            *known = point;
        }
    }
    best.into_values().collect()
}

fn too_many(design: &Design, what: &str) -> Diagnostic {
    Diagnostic::error(
        &codes::TOO_BIG_TO_EXHAUST,
        format!("there are too many {what} to try them all"),
    )
    .label(design.parts[design.parts.len() - 1].span, "with these parts")
    .help("leave out `--search exhaustive`, which is for designs of a few parts")
}
