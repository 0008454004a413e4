//! Which joints mirror each other, and whether a design makes them alike.
//!
//! Joints mirror each other if they offer the same variants at the same place on like parts,
//! counting from either end. Where a joint's own members are alike, as in a square frame, it is all
//! one which of them runs through, and what shows is the pattern around the frame. So such a joint
//! is known together with its neighbours: a pinwheel is even, and one odd corner is not.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::joint::{Joint, Likeness};
use crate::design::{Design, PartId};

/// A part has no more places that mirror each other than a box has corners.
const MOST_ON_A_PART: usize = 8;

/// An index into [`Mirrors::joints`].
pub type JointId = usize;

/// One member of one joint.
#[derive(Clone, Copy)]
struct Seat {
    joint: JointId,
    member: usize,
}

pub struct Mirrors<'a> {
    design: &'a Design,
    joints: Vec<Joint>,
    /// For each joint whose members are alike, and each member, the joints of its kind on that part.
    surroundings: Vec<Vec<Vec<Seat>>>,
    sets: Vec<Vec<JointId>>,
}

impl<'a> Mirrors<'a> {
    pub fn new(design: &'a Design, joints: Vec<Joint>) -> Self {
        let kinds = joints.iter().map(Joint::kind).collect_vec();
        let mut seats = FxHashMap::<(PartId, Likeness), Vec<Seat>>::default();
        for (joint, own) in joints.iter().enumerate() {
            for (member, part) in own.members.iter().map(|member| member.part).enumerate() {
                seats.entry((part, kinds[joint])).or_default().push(Seat { joint, member });
            }
        }

        let mut surroundings = vec![Vec::new(); joints.len()];
        let mut alike = IndexMap::<_, Vec<JointId>, FxBuildHasher>::default();
        for (id, joint) in joints.iter().enumerate() {
            let around = joint.members.iter().map(|member| &seats[&(member.part, kinds[id])]);
            if around.clone().any(|seats| seats.len() > MOST_ON_A_PART) {
                continue;
            }
            if !joint.members.iter().map(|member| member.role).all_unique() {
                surroundings[id] = around.cloned().collect();
            }
            let company = Likeness::of_all(surroundings[id].iter().map(Vec::len));
            alike.entry((kinds[id], company)).or_default().push(id);
        }

        let mut mirrors = Self { design, joints, surroundings, sets: Vec::new() };
        let sets = alike.into_values().flat_map(|set| mirrors.as_meant(set));
        mirrors.sets = sets.filter(|set| set.len() > 1).collect();
        mirrors
    }

    /// A case may be drawn with its top laid on and its bottom let in. If every joint is drawn like
    /// another on the same part, the differences are meant, and only those drawn alike must match.
    fn as_meant(&self, set: Vec<JointId>) -> Vec<Vec<JointId>> {
        let drawn = self.by_making(&set, &self.design.as_drawn());
        let parts = |&id: &JointId| self.joints[id].members.iter().map(|member| member.part);
        let is_in_pairs = |alike: &Vec<JointId>| {
            let uses = alike.iter().flat_map(parts).counts();
            alike.iter().all(|id| parts(id).any(|part| uses[&part] > 1))
        };
        if drawn.iter().all(is_in_pairs) { drawn } else { vec![set] }
    }

    pub fn joints(&self) -> &[Joint] {
        &self.joints
    }

    /// Each holds two or more joints that mirror each other.
    pub fn sets(&self) -> &[Vec<JointId>] {
        &self.sets
    }

    /// The joints whose variants bear on how `joint` looks, besides itself, and perhaps itself too.
    pub fn neighbours(&self, joint: JointId) -> impl Iterator<Item = JointId> {
        self.surroundings[joint].iter().flatten().map(|seat| seat.joint)
    }

    pub fn variant(&self, joint: JointId, choice: &[u16]) -> usize {
        self.design.answer(self.joints[joint].question, choice)
    }

    /// How the joint is made, taken alone.
    pub fn making(&self, joint: JointId, choice: &[u16]) -> Likeness {
        self.joints[joint].making(self.variant(joint, choice))
    }

    /// How the joint is made, among its neighbours.
    pub fn look(&self, joint: JointId, choice: &[u16]) -> Likeness {
        if self.surroundings[joint].is_empty() {
            return self.making(joint, choice);
        }

        let making = |&Seat { joint, member }: &Seat| {
            self.joints[joint].members[member].making(self.variant(joint, choice))
        };
        let members = self.surroundings[joint].iter().enumerate().map(|(member, seats)| {
            let role = self.joints[joint].members[member].role;
            (role, making(&Seat { joint, member }), Likeness::of_all(seats.iter().map(making)))
        });
        Likeness::of_all(members)
    }

    pub fn is_even(&self, set: &[JointId], choice: &[u16]) -> bool {
        set.iter().map(|&joint| self.look(joint, choice)).all_equal()
    }

    /// The joints of `set`, with those that look alike together.
    pub fn by_making(&self, set: &[JointId], choice: &[u16]) -> Vec<Vec<JointId>> {
        let mut groups = IndexMap::<_, Vec<JointId>, FxBuildHasher>::default();
        for &joint in set {
            groups.entry(self.look(joint, choice)).or_default().push(joint);
        }
        groups.into_values().collect()
    }
}
