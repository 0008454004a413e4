//! Joints that are alike, gathered into connectors that the design names.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::import::model::open::{BUTTED, Joint};
use crate::import::model::part::{Part, PartId};

/// Joints that are all made the same way.
#[derive(Clone, Debug)]
pub struct Connector {
    pub joints: Vec<Joint>,
    /// Whether it must say which variant is as drawn.
    pub names_drawn: bool,
}

impl Connector {
    /// The parts that are its `a`, its `b` and perhaps its `c`.
    pub fn roles(&self) -> Vec<Vec<PartId>> {
        let role = |place: usize| {
            self.joints.iter().map(|it| it.parts[place]).sorted_unstable().dedup().collect()
        };
        (0..self.joints[0].parts.len()).map(role).collect()
    }

    pub fn parts(&self) -> impl Iterator<Item = PartId> + '_ {
        self.joints.iter().flat_map(|joint| joint.parts.iter().copied())
    }
}

/// `homes` has the scope of each part.
pub fn gathered(joints: Vec<Joint>, parts: &[Part], homes: &[usize]) -> Vec<Connector> {
    let mut alike = IndexMap::<_, Vec<usize>>::new();
    for (number, joint) in joints.iter().enumerate() {
        let kind = |&id: &PartId| {
            (
                parts[id].wood,
                parts[id].board.size,
                parts[id].pose.turn.axis(0),
                parts[id].pose.turn.axis(1),
            )
        };
        let kinds = joint.parts.iter().map(kind).collect_vec();
        alike
            .entry((homes[joint.parts[0]], kinds, joint.drawn, joint.is_corner))
            .or_default()
            .push(number);
    }

    let mut of_part = FxHashMap::<PartId, Vec<usize>>::default();
    for (number, joint) in joints.iter().enumerate() {
        joint.parts.iter().for_each(|&id| of_part.entry(id).or_default().push(number));
    }

    let connector = |numbers: &[usize]| Connector {
        joints: numbers.iter().map(|&it| joints[it].clone()).collect(),
        names_drawn: joints[numbers[0]].drawn != BUTTED,
    };
    // A name stands for every meeting between its parts, so it must take in no other.
    let is_exact = |numbers: &[usize]| {
        let roles = connector(numbers).roles();
        let has = |place: usize, id: &PartId| roles[place].binary_search(id).is_ok();
        let is_taken_in = |joint: &Joint| {
            joint.parts.len() == roles.len()
                && (0..roles.len()).all(|place| joint.parts.iter().any(|id| has(place, id)))
        };
        let is_apart = roles.iter().flatten().all_unique();
        let mut near = roles[0].iter().flat_map(|id| &of_part[id]);
        is_apart
            && near
                .all(|other| numbers.binary_search(other).is_ok() || !is_taken_in(&joints[*other]))
    };

    let groups = alike.into_values().flat_map(|all| {
        if is_exact(&all) { vec![all] } else { all.into_iter().map(|it| vec![it]).collect() }
    });
    groups.map(|numbers| connector(&numbers)).collect()
}
