//! Finds the variants, and the combinations of them, that take wood which nothing replaces.

use std::collections::BTreeSet;

use super::index::Index;
use super::member::{Member, MemberId};
use super::region::{Region, TOUCH};
use super::{Clash, Meeting};
use crate::base::sort::Sort;

/// How many regions are followed for one loss before it is taken to leave a gap.
const PATIENCE: usize = 20_000;

/// Wood that one variant takes from one member.
struct Loss<'a> {
    cause: (usize, usize),
    member: MemberId,
    region: &'a Region,
}

/// Every set of variants that leaves a gap when all are taken. A set of one never fits.
pub fn clashes(members: &[Member], bodies: &Index, meetings: &[Meeting]) -> BTreeSet<Clash> {
    let mut losses = Vec::new();
    for (number, meeting) in meetings.iter().enumerate() {
        for (option, variant) in meeting.variants.iter().enumerate() {
            let cause = (number, option);
            losses.extend(variant.losses.iter().map(|(id, region)| Loss {
                cause,
                member: *id,
                region,
            }));
        }
    }

    let index = Index::new(losses.iter().map(|loss| &loss.region.solid));
    let mut found = robberies(meetings, &losses, &index);
    for loss in &losses {
        let mut covers = bodies.near(&loss.region.solid, -TOUCH);
        covers.retain(|&cover| cover != loss.member);
        // The meeting's own members nearly always cover it all.
        covers.stable_sort_by_key(|cover| !meetings[loss.cause.0].parts.contains(cover));

        // Each entry is empty of wood, given its variants, unless one of its covers fills it.
        let mut open = vec![(loss.region.clone(), covers.as_slice(), vec![loss.cause])];
        let mut followed = 0;
        while let Some((region, covers, mut taken)) = open.pop() {
            followed += 1;
            let next = covers.iter().enumerate().find_map(|(place, &cover)| {
                Some((cover, region.overlap(&members[cover].body)?, &covers[place + 1..]))
            });

            let Some((cover, covered, rest)) = next.filter(|_| followed <= PATIENCE) else {
                taken.sort_unstable();
                taken.dedup();
                let never_fits = taken.len() == 1;
                found.insert(taken);
                if never_fits {
                    break;
                }
                continue;
            };

            for other in index.near(&covered.solid, -TOUCH).into_iter().map(|one| &losses[one]) {
                let excludes = |one: &(usize, usize)| one.0 == other.cause.0 && *one != other.cause;
                if other.member == cover
                    && !taken.iter().any(excludes)
                    && let Some(emptied) = covered.overlap(other.region)
                {
                    open.push((emptied, rest, [taken.as_slice(), &[other.cause]].concat()));
                }
            }

            let shaped_away =
                members[cover].shaped_away.iter().filter_map(|it| it.overlap(&covered));
            let shaped_away =
                shaped_away.flat_map(|it| it.without_all(&members[loss.member].hollows));
            open.extend(shaped_away.map(|region| (region, rest, taken.clone())));

            let bare = region.without(&members[cover].body);
            open.extend(bare.into_iter().map(|region| (region, rest, taken.clone())));
        }
    }
    found
}

/// The pairs of variants of which one takes wood that the other needs. A groove takes too little.
fn robberies(meetings: &[Meeting], losses: &[Loss], index: &Index) -> BTreeSet<Clash> {
    let mut found = BTreeSet::new();
    for (number, meeting) in meetings.iter().enumerate() {
        for (option, variant) in meeting.variants.iter().enumerate() {
            for (member, needed) in &variant.needs {
                let near = index.near(&needed.solid, -TOUCH).into_iter().map(|one| &losses[one]);
                let robs = |loss: &&Loss| {
                    let (other, taken) = loss.cause;
                    other != number
                        && loss.member == *member
                        && !meetings[other].variants[taken].joint.is_groove()
                        && loss.region.overlap(needed).is_some()
                };
                let own = (number, option);
                found
                    .extend(near.filter(robs).map(|it| vec![own.min(it.cause), own.max(it.cause)]));
            }
        }
    }
    found
}
