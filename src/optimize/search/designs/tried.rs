//! Which designs have been tried, as far as the objectives can tell them apart.

use rustc_hash::FxHashSet;

use crate::base::units::Objective;
use crate::optimize::bag;
use crate::optimize::space::Space;

pub struct TriedDesigns {
    identities: FxHashSet<u64>,
    weighs_stability: bool,
    weighs_compromises: bool,
}

/// Stands for one design, whatever its bag.
pub fn key_of(choice: &[u16]) -> u64 {
    choice.iter().fold(0, |key, &option| bag::mix(key, option.into()))
}

impl TriedDesigns {
    pub fn new(objectives: &[Objective]) -> Self {
        Self {
            identities: FxHashSet::default(),
            weighs_stability: objectives.contains(&Objective::Stability),
            weighs_compromises: objectives.contains(&Objective::Compromises),
        }
    }

    /// Whether the design can be made and is new; from now on it is not.
    pub fn admit(&mut self, space: &mut Space, choice: &[u16]) -> bool {
        self.identity_if_new(space, choice).is_some_and(|identity| self.identities.insert(identity))
    }

    /// What stands for the design and all that cost the same, if it can be made and is new.
    pub fn identity_if_new(&self, space: &mut Space, choice: &[u16]) -> Option<u64> {
        let bag = bag::mix(space.fingerprint(choice)?, space.assembly.of(choice).0 as u64);
        let identity = if self.weighs_stability {
            key_of(choice)
        } else if self.weighs_compromises {
            bag::mix(bag, space.judge.count(choice).into())
        } else {
            bag
        };
        (!self.identities.contains(&identity)).then_some(identity)
    }
}
