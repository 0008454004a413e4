//! From overlaps to meetings, each with the variants that fit.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use super::index::Index;
use super::member::{Member, MemberId};
use super::names::Names;
use super::region::{Region, TOUCH};
use super::written::{Checker, Written};
use super::{Clash, Doubt, Edit, Fault, Joinery, Joint, Meeting, Variant, fitting, gaps, joints};
use crate::base::geometry::Solid;
use crate::base::sort::{Sort, Sorted};
use crate::base::units::Length;

/// More members than this at one point are misplaced, and would take long to prove so.
const MOST_IN_ONE_PLACE: usize = 8;

/// A placed design, with what it says of its joints.
#[derive(Clone, Debug)]
pub struct Request {
    pub members: Vec<Member>,
    /// The connectors that are written out between placed parts.
    pub written: Vec<Written>,
    /// Meetings that the design names: the members that may come first in each, second, and so on.
    pub named: Vec<Vec<Vec<MemberId>>>,
    /// The depth of a housing is a multiple of this.
    pub tape: Length,
    pub most_meetings: usize,
}

/// Finds every meeting and the variants that fill it.
pub fn find(request: Request) -> Result<Joinery, Vec<Fault>> {
    let Request { mut members, written, named, tape, most_meetings } = request;
    let mut meetings_of = vec![Vec::new(); members.len()];
    for (number, meeting) in written.iter().enumerate() {
        meeting.parts.iter().for_each(|&part| meetings_of[part].push(number));
    }
    let fitted = fit_ends(&mut members, &written, &meetings_of, most_meetings)
        .map_err(|fault| vec![fault])?;

    let bodies = Index::new(members.iter().map(|member| &member.body.solid));
    let checker = Checker { members: &members, bodies: &bodies, fitted: &fitted };
    let mut faults = Vec::new();
    let mut doubts = checker.stray_holes(&written);
    let written = written.into_iter().enumerate();
    let written = written.map(|(n, one)| checker.meeting(n, one, &mut faults)).collect_vec();
    let mut overlaps = overlaps(&members, &bodies, most_meetings).map_err(|fault| vec![fault])?;
    overlaps.retain(|(pair, region)| {
        let near = pair.iter().flat_map(|&part| &meetings_of[part]).copied();
        !is_claimed(*pair, region, near, &written, &mut faults)
    });

    let names = Names::new(&named, members.len());
    let first_found = written.len();
    let mut meetings = written;
    let mut regions = Vec::new();
    for (parts, region) in gathered(overlaps) {
        if meetings.len() >= most_meetings {
            return Err(vec![Fault::TooMany(parts[0])]);
        }
        let (named, parts) = names.of(parts);
        meetings.push(Meeting { variants: joints::variants(&members, &parts, tape), named, parts });
        regions.push(region);
    }

    let clashes = gaps::clashes(&members, &bodies, &meetings);
    let mut fits: Vec<Vec<bool>> = meetings.iter().map(|m| vec![true; m.variants.len()]).collect();
    for &(connector, variant) in clashes.iter().filter(|clash| clash.len() == 1).flatten() {
        fits[connector][variant] = false;
        if connector < first_found {
            let parts = checker.sides_of_gap(&meetings[connector], variant);
            faults.push(Fault::Gap { connector, variant, parts });
        }
    }
    let lacks_housing = meetings.iter().zip(&fits).map(|(meeting, fits)| {
        let mut unfit = meeting.variants.iter().zip(fits).filter(|(_, fits)| !**fits);
        unfit.any(|(variant, _)| variant.joint == Joint::Housed && !variant.on_request)
    });
    let lacks_housing = lacks_housing.collect_vec();
    for (meeting, fits) in meetings.iter_mut().zip(&fits) {
        let mut fitting = meeting.variants.iter_mut().zip(fits).filter(|one| *one.1).collect_vec();
        if fitting.iter().all(|(variant, _)| variant.on_request) {
            fitting.iter_mut().for_each(|(variant, _)| variant.on_request = false);
        }
    }
    let moot = drop_moot(&meetings[first_found..], &regions, &mut fits[first_found..]);
    let found = meetings.iter().zip(&fits).skip(first_found);
    for (((meeting, fits), moot), region) in found.zip(moot).zip(&regions) {
        if !moot && !fits.contains(&true) {
            faults.push(Fault::Overlap(meeting.parts.clone(), region.solid.bounds().into()));
        }
    }
    if !faults.is_empty() {
        return Err(faults);
    }
    let unhoused =
        (0..meetings.len()).filter(|&one| lacks_housing[one] && fits[one].contains(&true));
    doubts.extend(unhoused.map(|one| Doubt::Unhoused(meetings[one].parts.clone())));
    let (meetings, clashes) = only_fitting(meetings, &fits, clashes);
    Ok(Joinery { fitted, meetings, clashes, doubts })
}

/// Cuts the ends that meet others at an angle, and gives the edits that every design then has.
fn fit_ends(
    members: &mut [Member],
    written: &[Written],
    meetings_of: &[Vec<usize>],
    most_meetings: usize,
) -> Result<Vec<Vec<Edit>>, Fault> {
    let is_written = |a: MemberId, b| meetings_of[a].iter().any(|&n| written[n].parts.contains(&b));
    let mut fitted = vec![Vec::new(); members.len()];
    if members.iter().any(Member::is_askew) {
        // A heap of parts is refused before each is tried against all the others.
        let drawn = Index::new(members.iter().map(|member| &member.body.solid));
        overlaps(members, &drawn, most_meetings)?;
        fitted = fitting::fit(members, &drawn, is_written);
    }

    let tips = meetings_of.iter().enumerate().map(|(id, own)| {
        let partners = own.iter().flat_map(|&number| &written[number].parts);
        let partners = partners.filter(|&&other| other != id).map(|&other| &members[other]);
        fitting::tips(&members[id], &partners.collect_vec())
    });

    let tips = tips.collect_vec();
    for ((member, edits), tips) in members.iter_mut().zip(&fitted).zip(&tips) {
        edits.iter().chain(tips).for_each(|edit| member.reshape(edit));
    }
    Ok(fitted)
}

fn sorted(parts: &[MemberId]) -> Vec<MemberId> {
    parts.iter().copied().stable_sorted().dedup().collect()
}

type Overlap = ([MemberId; 2], Region);

fn overlaps(members: &[Member], bodies: &Index, most: usize) -> Result<Vec<Overlap>, Fault> {
    let mut found = Vec::new();
    for (id, member) in members.iter().enumerate() {
        let later = bodies.near(&member.body.solid, -TOUCH).into_iter().filter(|&other| other > id);
        for other in later {
            let Some(shared) = member.body.overlap(&members[other].body) else { continue };
            if shared.without_all(member.hollows.iter().chain(&members[other].hollows)).is_empty() {
                continue;
            }
            let middle = shared.middle();
            let near = bodies.near(&Solid::between(middle, middle), TOUCH).into_iter();
            let crowd = near.filter(|&one| members[one].body.contains(middle));
            let crowd = crowd.take(MOST_IN_ONE_PLACE + 1).collect_vec();
            if crowd.len() > MOST_IN_ONE_PLACE {
                return Err(Fault::Overlap(crowd, shared.solid.bounds().into()));
            }
            found.push(([id, other], shared));
        }

        // A three-way corner is three overlaps.
        if found.len() > 3 * most {
            return Err(Fault::TooMany(id));
        }
    }
    Ok(found)
}

/// What is left of the overlap of `parts` once `variant` is cut.
fn left_over(overlap: &Region, parts: &[MemberId], variant: &Variant) -> Vec<Region> {
    let losses = variant.losses.iter().filter(|(member, _)| parts.contains(member));
    overlap.without_all(losses.map(|(_, region)| region))
}

/// Whether a written connector sees to this overlap. One that does so only in part is at fault.
fn is_claimed(
    parts: [MemberId; 2],
    overlap: &Region,
    near: impl Iterator<Item = usize>,
    written: &[Meeting],
    faults: &mut Vec<Fault>,
) -> bool {
    let mut fault = None;
    for connector in near {
        let Meeting { parts: joined, variants, .. } = &written[connector];
        let falls_short = |one: &Variant| !left_over(overlap, &parts, one).is_empty();
        let Some(variant) = variants.iter().position(falls_short) else { return true };
        let mut losses = variants.iter().flat_map(|one| &one.losses).map(|(_, loss)| loss);
        // A connector that edits one part is meant for the overlap that holds all that it takes.
        let is_meant = match joined[..] {
            [_] => losses.clone().all(|loss| loss.without(overlap).is_empty()),
            _ => parts.iter().all(|part| joined.contains(part)),
        };
        if is_meant && losses.any(|loss| loss.overlap(overlap).is_some()) {
            fault = Some(Fault::StillOverlap { connector, variant, parts });
        }
    }

    let is_claimed = fault.is_some();
    faults.extend(fault);
    is_claimed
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
        let parts = sorted(&group.iter().flat_map(|overlap| overlap.0).collect_vec());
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

    meetings.stable_sort_by(|a, b| a.0.cmp(&b.0));
    meetings
}

/// Drops each meeting whose overlap another always clears, as a leg does for two aprons that end
/// in it. Returns which were dropped.
fn drop_moot(meetings: &[Meeting], overlaps: &[Region], fits: &mut [Vec<bool>]) -> Vec<bool> {
    let index = Index::new(overlaps.iter().map(|overlap| &overlap.solid));
    let mut moot = vec![false; meetings.len()];
    let mut needed = vec![false; meetings.len()];
    let by_size = (0..meetings.len()).sorted_by_cached_key(|&one| overlaps[one].volume() as u128);
    for number in by_size.filter(|&one| meetings[one].parts.len() == 2) {
        if needed[number] {
            continue;
        }

        let clears =
            |variant| left_over(&overlaps[number], &meetings[number].parts, variant).is_empty();
        let clearer = index.near(&overlaps[number].solid, -TOUCH).into_iter().find(|&other| {
            let variants = meetings[other].variants.iter().zip(&fits[other]);
            let mut offered = variants.filter(|(one, fits)| **fits && !one.on_request).peekable();
            other != number && offered.peek().is_some() && offered.all(|(one, _)| clears(one))
        });

        if let Some(other) = clearer {
            for (variant, fits) in meetings[other].variants.iter().zip(&mut fits[other]) {
                *fits &= clears(variant);
            }
            fits[number].fill(false);
            (moot[number], needed[other]) = (true, true);
        }
    }
    moot
}

/// The meetings and variants that are left, with the clashes among them numbered afresh.
fn only_fitting(
    meetings: Vec<Meeting>,
    fits: &[Vec<bool>],
    clashes: BTreeSet<Clash>,
) -> (Vec<Meeting>, Vec<Clash>) {
    let mut kept = Vec::new();
    let mut numbers = BTreeMap::new();
    for (number, Meeting { parts, named, variants }) in meetings.into_iter().enumerate() {
        let fitting = variants.into_iter().enumerate().filter(|one| fits[number][one.0]);
        let (options, variants): (Vec<_>, Vec<_>) = fitting.unzip();
        numbers.extend(
            options.into_iter().zip(0..).map(|(old, new)| ((number, old), (kept.len(), new))),
        );
        if !variants.is_empty() {
            kept.push(Meeting { parts, named, variants });
        }
    }

    let renumbered = |clash: Clash| clash.iter().map(|one| numbers.get(one).copied()).collect();
    (kept, clashes.into_iter().filter_map(renumbered).collect())
}
