//! The oracle: every design and every arrangement, for small inputs.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::front::{Front, Variant, changes};
use super::icee::bound_work;
use super::parameters::Parameters;
use super::worker::{Context, Worker};
use super::{Explored, Options, Phase, Stats, Watcher, bound};
use crate::base::diagnostic::Diagnostic;
use crate::base::units::{Length, Objective};
use crate::optimize::bag;
use crate::optimize::bop::Graph;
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
    let too_many = |what: &str| {
        Diagnostic::error(
            &codes::TOO_BIG_TO_EXHAUST,
            format!("there are too many {what} to try them all"),
        )
        .label(design.parts[design.parts.len() - 1].span, "with these parts")
        .help("leave out `--search exhaustive`, which is for designs of a few parts")
    };

    if space.combinations(0..design.decisions.len()) > MOST_DESIGNS {
        return Err(too_many("designs"));
    }

    let careful_bound = bound::of_all(space, bound_work(options), watcher)?.total;
    let mut explored = Explored {
        front: Front::new(&options.objectives),
        as_drawn: Vec::new(),
        careful_bound,
        stats: Stats::default(),
    };

    watcher.entering(Phase::Expansion);
    let mut left = MOST_STEPS;
    let mut short = 0;
    for variant in variants(space, options) {
        let bag = space.bag(&variant.choice).unwrap_or_default();
        if bag::pieces(&bag) > MOST_PIECES {
            return Err(too_many("arrangements"));
        }

        let mut own = Front::new(&options.objectives);
        let graph = Graph::default();
        let offered = FxHashSet::default();
        let parameters = Parameters::new(options, 1, 1);

        let mut worker = Worker::new(
            Context {
                space,
                graph: &graph,
                front: &explored.front,
                offered: &offered,
                parameters: &parameters,
                watcher,
            },
            0,
        );

        let terms =
            worker.every_arrangement(&bag, &mut left).ok_or_else(|| too_many("arrangements"))?;
        short = worker.outcome.shortage.map_or(short, |(material, _)| material);
        let variant = Arc::new(variant);

        for term in terms {
            if watcher.halted() && !own.entries.is_empty() {
                break;
            }
            explored.stats.arrangements += 1;
            worker.price_anyway(term, &variant).iter().for_each(|entry| own.offer(entry));
        }

        if variant.choice == design.as_drawn() {
            explored.as_drawn =
                own.shortlist(options.rate, &[]).iter().map(|entry| entry.cost).collect();
        }

        own.entries.iter().for_each(|entry| explored.front.offer(entry));
        explored.stats.designs_explored += 1;
        if watcher.halted() && !explored.front.entries.is_empty() {
            break;
        }
    }

    explored.stats.terms_scheduled = explored.stats.arrangements;
    if explored.front.entries.is_empty() {
        Err(space.stock.shortage(short, false))
    } else {
        Ok(explored)
    }
}

/// The designs nearest to as drawn, one for each bag and, where deflection counts, for each number
/// of compromises.
fn variants(space: &mut Space, options: &Options) -> Vec<Variant> {
    let design = space.design;
    let is_measured = options.objectives.contains(&Objective::Stability);
    let mut best: IndexMap<_, Variant, FxBuildHasher> = IndexMap::default();
    let mut all = Vec::new();
    space.each_design(|choice, bag| all.push((choice.to_vec(), bag)));

    for (choice, bag) in all {
        let stability =
            is_measured.then(|| design.deflection(&choice).unwrap_or(Length::mm(1_000_000)));
        let variant = Variant::new(space, choice, bag, stability);
        let is_as_drawn = changes(&variant.choice) == 0;
        let known = best
            .entry((bag, is_as_drawn, is_measured.then_some(variant.compromises)))
            .or_insert_with(|| variant.clone());
        if variant.rank() < known.rank() {
            *known = variant;
        }
    }

    best.into_values().collect()
}
