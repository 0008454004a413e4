//! Changes the joints that mirror one joint so that they match it.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::joint::Likeness;
use super::mirrors::{JointId, Mirrors};
use crate::design::Design;

/// The most options that are tried, for each decision of a family.
const TRIES: usize = 40;

/// The decisions that must change together to keep a design even.
pub struct Families {
    all: Vec<Vec<usize>>,
    family_of: Vec<usize>,
    /// For each decision, its joints that mirror others.
    joints_of: Vec<Vec<JointId>>,
    set_of: Vec<Option<usize>>,
    decision_of: Vec<usize>,
}

/// What every joint of a set must agree on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Trait {
    Making,
    Look,
}

/// What the decisions taken so far ask of each set. It is undone by truncating.
type Demands = IndexMap<(usize, Trait), Likeness, FxBuildHasher>;

/// One decision of the backtracking.
struct Level {
    untried: std::vec::IntoIter<u16>,
    demands_before: usize,
}

impl Families {
    pub fn new(design: &Design, mirrors: &Mirrors) -> Self {
        let joints = mirrors.joints().iter();
        let decision_of = joints.map(|it| design.questions[it.question].decision).collect_vec();
        let mut set_of = vec![None; decision_of.len()];
        let mut joints_of = vec![Vec::new(); design.decisions.len()];
        for (set, joints) in mirrors.sets().iter().enumerate() {
            for &joint in joints {
                set_of[joint] = Some(set);
                joints_of[decision_of[joint]].push(joint);
            }
        }

        let mut families =
            Self { all: Vec::new(), family_of: Vec::new(), joints_of, set_of, decision_of };
        families.gather(mirrors);
        families
    }

    fn gather(&mut self, mirrors: &Mirrors) {
        let mut family_of = vec![None; self.joints_of.len()];
        let mut is_reached = vec![false; mirrors.sets().len()];
        for first in 0..family_of.len() {
            let mut family = Vec::new();
            let mut pending = vec![first];
            while let Some(decision) = pending.pop() {
                if family_of[decision].is_some() {
                    continue;
                }
                family_of[decision] = Some(self.all.len());
                family.push(decision);
                for set in self.joints_of[decision].iter().filter_map(|&joint| self.set_of[joint]) {
                    if !std::mem::replace(&mut is_reached[set], true) {
                        pending.extend(mirrors.sets()[set].iter().map(|&it| self.decision_of[it]));
                    }
                }
            }

            family.sort_unstable();
            self.all.extend((!family.is_empty()).then_some(family));
        }

        self.family_of = family_of.into_iter().flatten().collect();
    }

    /// Every decision is in one.
    pub fn all(&self) -> &[Vec<usize>] {
        &self.all
    }

    /// Keeps the option of `lead`, and gives the rest of its family the first of their `options`
    /// that make every mirror match. If none are found, `choice` is left as it was.
    pub fn match_up(
        &self,
        mirrors: &Mirrors,
        choice: &mut [u16],
        lead: usize,
        mut options: impl FnMut(usize) -> Vec<u16>,
    ) -> bool {
        let others = self.all[self.family_of[lead]].iter().copied().filter(|&one| one != lead);
        let order = [lead].into_iter().chain(others).collect_vec();
        let depth_of: FxHashMap<usize, usize> = order.iter().copied().zip(0..).collect();
        let before = order.iter().map(|&decision| choice[decision]).collect_vec();

        let mut demands = Demands::default();
        let mut levels = vec![Level { untried: vec![choice[lead]].into_iter(), demands_before: 0 }];
        for _ in 0..TRIES * order.len() {
            let Some(depth) = levels.len().checked_sub(1) else { break };
            let Some(option) = levels[depth].untried.next() else {
                levels.pop();
                continue;
            };
            choice[order[depth]] = option;
            demands.truncate(levels[depth].demands_before);

            let is_taken = |joint: JointId| {
                depth_of.get(&self.decision_of[joint]).is_none_or(|&own| own <= depth)
            };
            if self.agrees(mirrors, choice, order[depth], is_taken, &mut demands) {
                let Some(&next) = order.get(depth + 1) else { return true };
                let untried = options(next).into_iter();
                levels.push(Level { untried, demands_before: demands.len() });
            }
        }

        order.iter().zip(before).for_each(|(&decision, option)| choice[decision] = option);
        false
    }

    /// Whether all that `decision` settles is as its mirrors demand. The first to be settled in each
    /// set makes the demand.
    fn agrees(
        &self,
        mirrors: &Mirrors,
        choice: &[u16],
        decision: usize,
        is_taken: impl Fn(JointId) -> bool,
        demands: &mut Demands,
    ) -> bool {
        let mut meets = |joint: JointId, what: Trait, own: Likeness| {
            self.set_of[joint].is_none_or(|set| *demands.entry((set, what)).or_insert(own) == own)
        };
        self.joints_of[decision].iter().all(|&joint| {
            let mut settled =
                mirrors.neighbours(joint).filter(|&it| mirrors.neighbours(it).all(&is_taken));
            meets(joint, Trait::Making, mirrors.making(joint, choice))
                && settled.all(|other| meets(other, Trait::Look, mirrors.look(other, choice)))
        })
    }
}
