//! Keeps the open joints from all hanging on each other.
//!
//! Where three panels meet, each joint bears on the other two, and the compiler lists the ways to
//! make them together. That list must stay short.

use itertools::Itertools;

use super::open;
use super::part::Part;
use super::tape::Tape;
use super::write::connectors::Connector;
use crate::base::geometry::Solid;
use crate::base::sort::Sorted;
use crate::base::units::Length;
use crate::design::placement::{Index, TOUCH};

/// The most combinations of variants that joints which bear on each other may have.
const MOST_WAYS: usize = 800;

/// The connectors that may be open together. Corners go before tees, whose other variant splits a part.
pub fn untangled(connectors: Vec<Connector>, parts: &[Part], tape: Tape) -> Vec<Connector> {
    let joints = connectors.iter().flat_map(|it| it.joints.iter().cloned()).collect_vec();
    let owners = connectors
        .iter()
        .enumerate()
        .flat_map(|(number, it)| vec![number; it.joints.len()])
        .collect_vec();
    let full = open::opened(parts, &joints, tape).iter().map(Part::bounds).collect_vec();
    let places = joints.iter().map(|joint| {
        let [first, second] = [0, 1].map(|place| full[joint.parts[place]]);
        let shared = first.shared(&second).unwrap_or(first);
        Solid::between(shared.low.map(Length::to_nm), shared.high.map(Length::to_nm))
    });
    let places = places.collect_vec();

    let index = Index::new(&places);
    let mut bearing = vec![Vec::new(); connectors.len()];
    for (place, &owner) in places.iter().zip(&owners) {
        bearing[owner].extend(index.near(place, -TOUCH).into_iter().map(|other| owners[other]));
    }

    // For each connector that is kept, the tangle that it is in, and for each tangle its members.
    let mut homes = vec![None; connectors.len()];
    let mut tangles = vec![Vec::new(); connectors.len()];
    let ways = |&number: &usize| {
        let joint = &connectors[number].joints[0];
        if joint.is_corner { 3 } else { joint.parts.len() }
    };
    for number in
        (0..connectors.len()).stable_sorted_by_key(|&it| !connectors[it].joints[0].is_corner)
    {
        let touched = bearing[number].iter().filter_map(|&other| homes[other]).unique();
        let members = touched
            .flat_map(|tangle: usize| &tangles[tangle])
            .copied()
            .chain([number])
            .collect_vec();
        if members.iter().map(ways).fold(1, usize::saturating_mul) <= MOST_WAYS {
            members.iter().for_each(|&member| homes[member] = Some(number));
            tangles[number] = members;
        }
    }
    connectors
        .into_iter()
        .zip(homes)
        .filter_map(|(connector, home)| home.map(|_| connector))
        .collect()
}
