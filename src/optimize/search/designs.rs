//! Which designs to try: first by their parts alone, then by breeding those on the front.

use std::collections::VecDeque;
use std::sync::Arc;

use indexmap::IndexMap;
use itertools::Itertools;
use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom};
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::front::{Entry, Variant, changes};
use super::parameters::{CROSSOVER, MUTATION, Parameters};
use super::symmetry::{self, Allowed};
use super::walk::Neighbour;
use super::worker::Random;
use super::{hypervolume, nsga};
use crate::base::units::Objective;
use crate::design::Assignment;
use crate::optimize::bag::{self, Fingerprint};
use crate::optimize::judgement::Judge;
use crate::optimize::space::{Estimator, Guess, Space};

/// The most designs sampled for the first ones.
const MOST_SAMPLES: u64 = 100_000;
/// A space with no more bags than this, at the usual effort, has them all tried.
const FEW_BAGS: f64 = 100.0;
/// How many designs are bred for each that is tried.
const BROOD: usize = 4;
/// How many uncompromised designs are tried first, for each of the other first designs.
const UNCOMPROMISED_FIRST: usize = 2;
/// How many are sampled for each that is tried.
const UNCOMPROMISED_SAMPLES: usize = 6;
/// The chance that a change keeps mirror joints alike: to an uncompromised design, and to another.
const STAY_UNCOMPROMISED: f64 = 0.7;
const STAY_EVEN: f64 = 0.3;
/// Material, time and precision, each alone and in mixes.
const LEANINGS: [Guess; 6] = [
    [0.1, 1.0, 0.1],
    [0.1, 0.1, 1.0],
    [1.0, 0.1, 0.05],
    [1.0, 1.0, 1.0],
    [0.0, 1.0, 0.0],
    [1.0, 1.0, 0.0],
];

#[derive(Default)]
pub struct Designer {
    estimator: Estimator,
    /// What has been tried: bags, or whole designs if those with one bag can differ.
    tried: FxHashSet<u64>,
    tells_designs_apart: bool,
    weighs_compromises: bool,
    /// Designs to be tried in turn, the most promising first.
    waiting: VecDeque<Assignment>,
    /// Whether `waiting` has held every design worth trying.
    is_complete: bool,
    /// The decisions that have more than one option.
    open: Vec<usize>,
    pub work: u64,
}

impl Designer {
    /// Lines up the first designs. `first` counts as tried.
    pub fn new(
        space: &mut Space,
        first: &[u16],
        objectives: &[Objective],
        parameters: &Parameters,
        random: &mut Random,
    ) -> Self {
        let open = (0..first.len()).filter(|&decision| space.open[decision].len() > 1).collect();
        let mut designer = Self {
            tells_designs_apart: objectives.contains(&Objective::Stability),
            weighs_compromises: objectives.contains(&Objective::Compromises),
            open,
            ..Self::default()
        };

        designer.admit(space, first);
        let designs = space.combinations(0..first.len());
        let samples = (20_000.0 * parameters.effort) as u64 / space.work_a_design();
        let samples = samples.clamp(16, MOST_SAMPLES);
        let mut sampled: IndexMap<u64, Assignment, FxBuildHasher> = IndexMap::default();
        let judge = space.judge.clone();

        let mut keep = |choice: &[u16], bag: Fingerprint| {
            let key = if designer.tells_designs_apart { key_of(choice) } else { bag };
            let known = sampled.entry(key).or_insert_with(|| choice.to_vec());
            if rank(&judge, choice) < rank(&judge, known) {
                *known = choice.to_vec();
            }
        };

        if designs <= samples {
            space.each_design(&mut keep);
        } else {
            for _ in 0..samples / 4 {
                let choice: Assignment = space
                    .open
                    .iter()
                    .map(|options| *options.choose(random).unwrap_or(&0))
                    .collect();
                space.fingerprint(&choice).into_iter().for_each(|bag| keep(&choice, bag));
            }
        }

        designer.is_complete =
            designs <= samples && sampled.len() as f64 <= FEW_BAGS * parameters.effort;
        let kinds = |choice: &Assignment| space.bag(choice).map_or(usize::MAX, |bag| bag.len());
        let mut most_alike: Vec<Assignment> =
            sampled.into_values().sorted_by_cached_key(kinds).collect();
        if !designer.is_complete {
            designer.line_up_uncompromised(space, parameters, random);
            most_alike.truncate(parameters.first_designs);
            let steps = (150 * first.len() as u64).min(5_000);
            for (weights, start) in
                LEANINGS.into_iter().zip([first.to_vec()].iter().chain(&most_alike).cycle())
            {
                let annealed = designer.anneal(
                    space,
                    start,
                    weights,
                    0.02,
                    (steps as f64 * parameters.effort.min(4.0)) as u64,
                    random,
                );
                designer.waiting.push_back(annealed);
            }
        }

        designer.waiting.extend(most_alike);
        designer
    }

    /// Chance would seldom give an uncompromised design, so they are sampled on their own. Those
    /// whose parts promise most are tried first.
    fn line_up_uncompromised(
        &mut self,
        space: &mut Space,
        parameters: &Parameters,
        random: &mut Random,
    ) {
        if !self.weighs_compromises {
            return;
        }
        let wanted = parameters.first_designs * UNCOMPROMISED_FIRST;
        let affordable = parameters.round_work / space.work_a_design();
        let samples = (wanted * UNCOMPROMISED_SAMPLES).min(affordable as usize).max(2);
        let mut bags = FxHashSet::default();
        let mut designs = Vec::new();
        let mut guesses = Vec::new();
        for _ in 0..samples {
            let choice = symmetry::any_uncompromised(space, random);
            if space.fingerprint(&choice).is_some_and(|bag| bags.insert(bag))
                && let Some(guess) = self.guess(space, &choice)
            {
                designs.push(choice);
                guesses.push(guess);
            }
        }
        self.work += samples as u64 * space.work_a_design();

        let layers = nsga::layers(&guesses);
        let best = designs.into_iter().zip(layers).sorted_by_key(|&(_, layer)| layer);
        self.waiting.extend(best.take(wanted).map(|(choice, _)| choice));
    }

    /// Lines up even designs near one that a packer found, which takes no heed of compromises.
    pub fn try_evened(&mut self, space: &Space, choice: &[u16], random: &mut Random) {
        if self.weighs_compromises && !self.is_complete {
            let evened = |allowed| symmetry::evened(space, choice, allowed, random);
            self.waiting.extend([Allowed::Sound, Allowed::Any].map(evened));
        }
    }

    fn guess(&mut self, space: &mut Space, choice: &[u16]) -> Option<hypervolume::Point> {
        let [material, time, precision] = self.estimator.guess(space, choice)?;
        let compromises = if self.weighs_compromises { space.judge.count(choice) } else { 0 };
        Some(hypervolume::point([material, time, precision, compromises.into()]))
    }

    /// Perhaps changes some joints together with their mirrors, and says whether it did.
    fn change_evenly(&self, space: &Space, choice: &mut [u16], random: &mut Random) -> bool {
        if !self.weighs_compromises {
            return false;
        }

        let (chance, allowed) = match space.judge.count(choice) {
            0 => (STAY_UNCOMPROMISED, Allowed::Sound),
            _ => (STAY_EVEN, Allowed::Any),
        };
        if !random.random_bool(chance) {
            return false;
        }

        // Now and then, the step is to an even design that is weaker, or back from one.
        let allowed =
            *[allowed, allowed, Allowed::Any, Allowed::Sound].choose(random).unwrap_or(&allowed);
        for _ in 0..random.random_range(1..=2) {
            symmetry::change_together(space, &self.open, choice, allowed, random);
        }
        true
    }

    fn anneal(
        &mut self,
        space: &mut Space,
        start: &[u16],
        weights: Guess,
        heat: f64,
        steps: u64,
        random: &mut Random,
    ) -> Assignment {
        self.work += steps;
        self.estimator.anneal(space, start, weights, heat, steps, random)
    }

    fn identity(&self, space: &Space, choice: &[u16], bag: Fingerprint) -> u64 {
        if self.tells_designs_apart {
            key_of(choice)
        } else if self.weighs_compromises {
            bag::mix(bag, space.judge.count(choice).into())
        } else {
            bag
        }
    }

    /// Whether the design can be made and is new; from now on it is not.
    pub fn admit(&mut self, space: &mut Space, choice: &[u16]) -> bool {
        space
            .fingerprint(choice)
            .is_some_and(|bag| self.tried.insert(self.identity(space, choice, bag)))
    }

    pub fn has_waiting(&self) -> bool {
        !self.waiting.is_empty()
    }

    /// New designs, each with the index of the parent that it is most like. The waiting ones come
    /// first; when there are none, up to `count` are bred.
    pub fn propose(
        &mut self,
        space: &mut Space,
        parents: &[&Entry],
        count: usize,
        random: &mut Random,
    ) -> Vec<(Assignment, Option<usize>)> {
        let mut designs = Vec::new();
        while designs.len() < count.max(16)
            && let Some(choice) = self.waiting.pop_front()
        {
            designs.extend(self.admit(space, &choice).then_some(choice));
        }

        if designs.is_empty() && !self.is_complete && !parents.is_empty() {
            designs = self.breed(space, parents, count, random);
        }

        let differences = |a: &[u16], b: &[u16]| a.iter().zip(b).filter(|(a, b)| a != b).count();
        let nearest = |choice: &Assignment| {
            parents.iter().position_min_by_key(|parent| differences(choice, &parent.design.choice))
        };

        designs
            .into_iter()
            .map(|choice| (nearest(&choice), choice))
            .map(|(parent, choice)| (choice, parent))
            .collect()
    }

    /// `choice` and up to `count` designs a joint or two away, tried or not.
    pub fn around(
        &mut self,
        space: &mut Space,
        choice: &Assignment,
        count: usize,
        random: &mut Random,
    ) -> Vec<Neighbour> {
        let mut found: Vec<Neighbour> = Vec::new();
        for index in 0..=count {
            let mut choice = choice.clone();
            if index > 0 && !self.change_evenly(space, &mut choice, random) {
                mutate(space, &self.open, &mut choice, random);
            }
            self.work += space.work_a_design();
            let is_new = |bag: &Fingerprint| found.iter().all(|known| known.0.bag != *bag);
            if let Some(bag) = space.fingerprint(&choice).filter(is_new) {
                let items = space.bag(&choice).unwrap_or_default();
                found.push((Arc::new(Variant::new(space, choice, bag, None)), items));
            }
        }
        found
    }

    /// Crosses and mutates the parents' designs, and keeps the children whose parts promise most.
    fn breed(
        &mut self,
        space: &mut Space,
        parents: &[&Entry],
        count: usize,
        random: &mut Random,
    ) -> Vec<Assignment> {
        let open = self.open.clone();
        let mut children = Vec::new();
        let mut guesses = Vec::new();
        let mut seen = FxHashSet::default();
        for attempt in 0..count * BROOD * 2 {
            let [mother, father] =
                [(); 2].map(|()| &parents[random.random_range(0..parents.len())].design.choice);
            let mut child = mother.clone();
            if attempt < count.div_ceil(8) {
                let weights = [(); 3].map(|()| random.random::<f64>().powi(2));
                child = self.anneal(
                    space,
                    mother,
                    weights,
                    0.01,
                    (30 * open.len() as u64).min(600),
                    random,
                );
            } else if !self.change_evenly(space, &mut child, random) {
                if random.random_bool(CROSSOVER) {
                    let [from, to] = [(); 2].map(|()| random.random_range(0..=child.len()));
                    child[from.min(to)..from.max(to)]
                        .copy_from_slice(&father[from.min(to)..from.max(to)]);
                }
                if child == *mother || random.random_bool(MUTATION) {
                    mutate(space, &open, &mut child, random);
                }
            }

            self.work += 2 * space.work_a_design();
            let identity = space.fingerprint(&child).map(|bag| self.identity(space, &child, bag));
            if identity
                .is_some_and(|identity| !self.tried.contains(&identity) && seen.insert(identity))
                && let Some(guess) = self.guess(space, &child)
            {
                children.push(child);
                guesses.push(guess);
            }

            if children.len() >= count * BROOD {
                break;
            }
        }

        // The guess knows nothing of how parts fit their stock, so a quarter are taken on trust.
        let layers = nsga::layers(&guesses);
        let promising =
            (0..children.len()).sorted_by_key(|&child| layers[child]).take(count - count / 4);
        let chosen = promising.chain((0..children.len()).rev()).unique().take(count);
        chosen
            .map(|child| children[child].clone())
            .filter(|child| self.admit(space, child))
            .collect()
    }
}

fn key_of(choice: &[u16]) -> u64 {
    choice.iter().fold(0, |key, &option| bag::mix(key, option.into()))
}

/// Which of two designs with one bag to prefer; less is better.
fn rank(judge: &Judge, choice: &[u16]) -> (u32, usize) {
    (judge.count(choice), changes(choice))
}

/// Changes one decision, and perhaps its neighbours, which often pay only when they change together.
fn mutate(space: &Space, open: &[usize], choice: &mut [u16], random: &mut Random) {
    let mut mutating = open.choose(random).copied();
    while let Some(decision) = mutating {
        let others = space.open[decision].iter().filter(|&&option| option != choice[decision]);
        choice[decision] = others.copied().choose(random).unwrap_or(choice[decision]);
        mutating = random
            .random_bool(0.45)
            .then(|| {
                let near = space.neighbours(decision).choose(random).copied();
                near.filter(|_| random.random_bool(0.7)).or(open.choose(random).copied())
            })
            .flatten();
    }
}

/// Puts in place of each design one with the same bag that gives up as little, and is as near
/// as drawn, as can be found.
pub fn move_toward_as_drawn(space: &mut Space, choices: &mut [Assignment]) {
    let judge = space.judge.clone();
    let bags: Vec<_> = choices.iter().map(|choice| space.fingerprint(choice)).collect();
    if space.combinations(0..space.open.len()) <= MOST_SAMPLES {
        space.each_design(|other, bag| {
            for (choice, _) in choices.iter_mut().zip(&bags).filter(|(_, own)| **own == Some(bag)) {
                if rank(&judge, other) < rank(&judge, choice) {
                    choice.copy_from_slice(other);
                }
            }
        });
        return;
    }

    for choice in choices {
        let before = choice.clone();
        for decision in 0..choice.len() {
            // A joint goes back to as drawn alone, or together with a neighbour.
            for partner in [decision].into_iter().chain(space.neighbours(decision)) {
                if choice[decision] != 0 && choice[partner] != 0 {
                    space.revert_if_same_bag(choice, [decision, partner]);
                }
            }
        }
        if judge.count(choice) > judge.count(&before) {
            *choice = before;
        }
    }
}
