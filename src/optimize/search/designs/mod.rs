//! Which designs to try: first by their parts alone, then by breeding those on the front.

pub mod as_drawn;

mod breeding;
mod first;
mod guesser;
mod mutation;
mod symmetry;
mod tried;

use std::collections::VecDeque;
use std::sync::Arc;

use self::breeding::Breeder;
use self::first::Sample;
use self::guesser::Guesser;
use self::mutation::Mutator;
use self::symmetry::Allowed;
use self::tried::TriedDesigns;
use super::Random;
use super::entry::{DesignPoint, Entry};
use super::moves::walk::NearbyDesign;
use super::parameters::Parameters;
use crate::base::units::Objective;
use crate::design::Assignment;
use crate::optimize::bag::Fingerprint;
use crate::optimize::space::Space;

/// So many waiting designs are tried in a round, however few it can afford to breed.
const LEAST_WAITING_TRIED: usize = 16;

/// Proposes designs, and none twice.
pub struct Designer {
    tried: TriedDesigns,
    guesser: Guesser,
    mutator: Mutator,
    /// Designs to be tried in turn, the most promising first.
    waiting: VecDeque<Assignment>,
    /// Whether `waiting` has held every design worth trying.
    is_complete: bool,
    weighs_compromises: bool,
}

impl Designer {
    /// Lines up the first designs. `start` counts as tried.
    pub fn new(
        space: &mut Space,
        start: &[u16],
        objectives: &[Objective],
        parameters: &Parameters,
        random: &mut Random,
    ) -> Self {
        let weighs_compromises = objectives.contains(&Objective::Compromises);
        let mut guesser = Guesser::new(weighs_compromises);
        let mut tried = TriedDesigns::new(objectives);
        tried.admit(space, start);

        let Sample { mut designs, is_complete } =
            first::sample(space, objectives, parameters, random);
        let mut waiting = VecDeque::new();
        if !is_complete {
            if weighs_compromises {
                waiting.extend(first::uncompromised(space, &mut guesser, parameters, random));
            }
            designs.truncate(parameters.first_designs);
            waiting.extend(first::annealed(
                space,
                &mut guesser,
                start,
                &designs,
                parameters,
                random,
            ));
        }
        waiting.extend(designs);

        let mutator = Mutator::new(space, weighs_compromises);
        Self { tried, guesser, mutator, waiting, is_complete, weighs_compromises }
    }

    pub fn has_waiting(&self) -> bool {
        !self.waiting.is_empty()
    }

    /// The work done since this was last asked.
    pub fn take_work(&mut self) -> u64 {
        self.guesser.take_work()
    }

    /// New designs. The waiting ones come first; when there are none, up to `count` are bred.
    pub fn propose(
        &mut self,
        space: &mut Space,
        parents: &[&Entry],
        count: usize,
        random: &mut Random,
    ) -> Vec<Assignment> {
        let mut designs = Vec::new();
        while designs.len() < count.max(LEAST_WAITING_TRIED)
            && let Some(choice) = self.waiting.pop_front()
        {
            designs.extend(self.tried.admit(space, &choice).then_some(choice));
        }

        if designs.is_empty() && !self.is_complete && !parents.is_empty() {
            let breeder = Breeder { parents, mutator: &self.mutator, tried: &self.tried };
            designs = breeder.breed(space, &mut self.guesser, count, random);
            designs.retain(|child| self.tried.admit(space, child));
        }
        designs
    }

    /// Counts as tried a design that a packer found. A packer takes no heed of compromises, so even
    /// designs near it are lined up.
    pub fn note_fitted(&mut self, space: &mut Space, choice: &[u16], random: &mut Random) {
        self.tried.admit(space, choice);
        if self.weighs_compromises && !self.is_complete {
            let evened = |allowed| symmetry::evened(space, choice, allowed, random);
            self.waiting.extend([Allowed::Sound, Allowed::Any].map(evened));
        }
    }

    /// `choice` and up to `count` designs a joint or two away, tried or not.
    pub fn around(
        &mut self,
        space: &mut Space,
        choice: &Assignment,
        count: usize,
        random: &mut Random,
    ) -> Vec<NearbyDesign> {
        let mut found: Vec<NearbyDesign> = Vec::new();
        for index in 0..=count {
            let mut choice = choice.clone();
            if index > 0 && !self.mutator.change_evenly(space, &mut choice, random) {
                self.mutator.mutate(space, &mut choice, random);
            }
            self.guesser.spend(space.work_a_design());

            let is_new = |bag: &Fingerprint| found.iter().all(|known| known.design.bag != *bag);
            if let Some(fingerprint) = space.fingerprint(&choice).filter(is_new) {
                let bag = space.bag(&choice).unwrap_or_default();
                let design = Arc::new(DesignPoint::new(space, choice, fingerprint, None));
                found.push(NearbyDesign { design, bag });
            }
        }
        found
    }
}
