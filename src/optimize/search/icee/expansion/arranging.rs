//! New designs, and the tasks that give them their first arrangements.

use std::sync::Arc;

use rayon::prelude::*;

use crate::base::units::Objective;
use crate::design::Assignment;
use crate::optimize::bag;
use crate::optimize::bop::{Genome, Graph, Term};
use crate::optimize::packing::Bag;
use crate::optimize::search::Options;
use crate::optimize::search::entry::{self, DesignPoint, Entry};
use crate::optimize::search::icee::archive::Archive;
use crate::optimize::search::icee::ledger::Ledger;
use crate::optimize::search::icee::roots::Standing;
use crate::optimize::search::icee::task::Task;
use crate::optimize::search::parameters::Parameters;
use crate::optimize::space::Space;

/// The work of measuring one design's stability.
const DEFLECTION_WORK: u64 = 1_000;
/// However cheap designs have been, one is taken to cost so much work.
const LEAST_WORK_A_DESIGN: u64 = 100;
/// Cheap designs are tried in up to so many times the paper's number.
const MOST_TIMES_USUAL: usize = 16;

pub struct NewDesign {
    pub choice: Assignment,
    /// Arrangements of other designs to draw on, the most like first.
    pub known: Vec<Arc<Term>>,
}

/// How many new designs a round can afford.
pub fn affordable(parameters: &Parameters, ledger: &Ledger) -> usize {
    let share = if parameters.weighs_cuts { parameters.design_share } else { 1.0 };
    let work = (parameters.round_work as f64 * share) as u64;
    let count = work / ledger.work_a_design().max(LEAST_WORK_A_DESIGN);
    (count as usize).clamp(parameters.new_designs, MOST_TIMES_USUAL * parameters.new_designs)
}

/// Each design with the arrangement of the parent that it is most like.
pub fn after_parents(
    choices: Vec<Assignment>,
    parents: &[&Entry],
    options: &Options,
) -> Vec<NewDesign> {
    let design = |choice: Assignment| {
        let differences = |parent: &&&Entry| {
            choice.iter().zip(&parent.design.choice).filter(|(a, b)| a != b).count()
        };
        let nearest = parents.iter().min_by_key(differences).filter(|_| options.sharing);
        NewDesign { known: nearest.map(|parent| parent.term.clone()).into_iter().collect(), choice }
    };
    choices.into_iter().map(design).collect()
}

/// Enters the designs in the archive, and gives the tasks that arrange them with at least `work` each.
pub fn tasks(
    space: &mut Space,
    options: &Options,
    archive: &mut Archive,
    ledger: &mut Ledger,
    designs: Vec<NewDesign>,
    work: u64,
) -> Vec<Task> {
    let mut deflections = vec![None; designs.len()];
    if options.objectives.contains(&Objective::Stability) {
        let design = space.design;
        deflections =
            designs.par_iter().map(|new| Some(entry::deflection(design, &new.choice))).collect();
        ledger.spend_exploring(DEFLECTION_WORK * designs.len() as u64);
    }

    let mut tasks = Vec::new();
    for (NewDesign { choice, mut known }, stability) in designs.into_iter().zip(deflections) {
        let Some(bag) = space.bag(&choice) else { continue };
        let new = Arc::new(DesignPoint::new(space, choice, bag::fingerprint(&bag), stability));

        let design = match archive.add_design(&new) {
            Standing::Outclassed => continue,
            Standing::ArrangedAs(design) => design,
            Standing::Displaces => {
                let price = |term: &Term| Task::Price { design: new.clone(), term: term.clone() };
                tasks.extend(archive.terms_of(new.bag).map(price));
                new
            }
        };

        if options.sharing {
            known.extend(shared_terms(space, archive.graph(), &bag));
        }
        tasks.push(Task::Arrange { design, bag, known, work });
    }
    tasks
}

/// The graph's cheapest term for each material of the bag that it has a class for.
fn shared_terms(space: &Space, graph: &Graph, bag: &Bag) -> impl Iterator<Item = Arc<Term>> {
    space.by_material(bag).into_iter().filter_map(move |(_, own)| {
        Genome::cheapest(graph, bag::fingerprint(&own))?.term(graph).map(Arc::new)
    })
}
