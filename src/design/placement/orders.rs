//! Lists the meetings: where members overlap, and where they touch and a joint is asked for.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use super::index::Index;
use super::member::{Member, MemberId};
use super::names::Names;
use super::region::{Region, TOUCH};
use super::worked::Order;
use super::{Fault, Joint, Meeting, Named, joints};
use crate::base::sort::{Sort, Sorted};
use crate::base::units::Unit;

pub type Overlap = ([MemberId; 2], Region);

/// The pairs of which a joint is asked, and which lie against each other with no overlap.
pub fn touches(
    members: &[Member],
    bodies: &Index,
    named: &[Named],
    is_written: impl Fn(MemberId, MemberId) -> bool,
    most: usize,
) -> Result<BTreeSet<[MemberId; 2]>, Fault> {
    let mut pairs = BTreeSet::new();
    for one in named.iter().filter(|one| one.wish.is_some()) {
        let [first, second] = &one.roles[..] else { continue };
        let second: BTreeSet<_> = second.iter().collect();
        for &a in first {
            let near = bodies.near(&members[a].body.solid, TOUCH).into_iter();
            let near = near.filter(|&b| b != a && second.contains(&b) && !is_written(a, b));
            let touching = near.filter(|&b| share_a_face(&members[a].body, &members[b].body));
            pairs.extend(touching.map(|b| [a.min(b), a.max(b)]));
            if pairs.len() > most {
                return Err(Fault::TooMany(a));
            }
        }
    }
    Ok(pairs)
}

fn share_a_face(a: &Region, b: &Region) -> bool {
    let mut parting = a.planes().iter().filter(|face| b.heights(face).0.abs() <= TOUCH);
    parting.any(|face| {
        let pushed_out =
            a.planes().iter().map(|it| if it == face { it.raised(4.0 * TOUCH) } else { *it });
        let level = face.raised(b.heights(face).0).flipped();
        b.clone().inside(pushed_out).is_some_and(|skin| skin.has_face(&level))
    })
}

/// Each meeting with its plain variants. Those that overlap come first, each with its overlap.
pub fn list<'a>(
    members: &[Member],
    overlaps: Vec<Overlap>,
    touches: BTreeSet<[MemberId; 2]>,
    named: &'a [Named],
    unit: Unit,
    most: usize,
) -> Result<(Vec<Order<'a>>, Vec<Region>), Fault> {
    let names = Names::new(named, members.len());
    let wish = |number: Option<usize>| named[number?].wish.as_ref();
    let order = |parts: Vec<MemberId>, overlaps: bool| {
        let (number, parts) = names.of(parts);
        let variants =
            if overlaps { joints::variants(members, &parts, unit.tape()) } else { Vec::new() };
        let meeting = Meeting { parts, named: number, variants, preferred: None };
        Order { meeting, wish: wish(number), overlaps, refused: Vec::new() }
    };

    // Two aprons that are joined to one leg are two joints, though all three share one space.
    let (wished, others): (Vec<_>, Vec<_>) =
        overlaps.into_iter().partition(|(pair, _)| wish(names.of(pair.to_vec()).0).is_some());
    let mut places = gathered(others);
    places.extend(wished.into_iter().map(|(pair, region)| (pair.to_vec(), region)));
    places.stable_sort_by(|a, b| a.0.cmp(&b.0));
    if let Some((parts, _)) = places.get(most) {
        return Err(Fault::TooMany(parts[0]));
    }

    let (mut orders, regions): (Vec<_>, Vec<_>) =
        places.into_iter().map(|(parts, region)| (order(parts, true), region)).unzip();
    let touching = touches.into_iter().map(|pair| order(pair.to_vec(), false));
    orders.extend(touching.filter(|order| order.wish.is_some()));
    Ok((orders, regions))
}

/// Drops the pairs that only happen to touch. If a name has no other, they stay to say why not.
pub fn drop_incidental(orders: &mut Vec<Order>) {
    let meant = orders.iter().filter(|order| !order.is_incidental());
    let in_use: BTreeSet<_> = meant.map(|order| order.meeting.named).collect();
    orders.retain(|order| !order.is_incidental() || !in_use.contains(&order.meeting.named));
}

/// One meeting for each pair, or for each group whose members all share the very same overlap.
fn gathered(overlaps: Vec<Overlap>) -> Vec<(Vec<MemberId>, Region)> {
    let mut alike = BTreeMap::<_, Vec<Overlap>>::new();
    for overlap in overlaps {
        let (low, high) = overlap.1.solid.bounds();
        let key = [low, high].map(|corner| corner.map(|at| (at / TOUCH + 0.37).floor() as i64));
        alike.entry(key).or_default().push(overlap);
    }

    let mut meetings = Vec::new();
    for mut group in alike.into_values() {
        let parts =
            group.iter().flat_map(|overlap| overlap.0).stable_sorted().dedup().collect_vec();
        let within = |(a, b): (&Overlap, &Overlap)| a.1.solid.corners().all(|at| b.1.contains(at));
        let is_one = parts.len() <= Joint::MOST_MEMBERS
            && group.len() == parts.len() * (parts.len() - 1) / 2
            && group.iter().circular_tuple_windows().all(within);
        if is_one {
            meetings.push((parts, group.swap_remove(0).1));
        } else {
            meetings.extend(group.into_iter().map(|(pair, region)| (pair.to_vec(), region)));
        }
    }
    meetings
}
