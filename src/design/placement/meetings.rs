//! From overlaps to meetings, each with the variants that fit.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use super::index::Index;
use super::member::{Member, MemberId};
use super::orders::{self, Overlap};
use super::region::{Region, TOUCH};
use super::worked::{self, Refusal, Sizes};
use super::written::{Checker, Written};
use super::{Clash, Doubt, Edit, Fault, Joinery, Meeting, Variant, Wish};
use super::{first_misfit, fitting, floor, gaps, preference};
use crate::base::geometry::Solid;
use crate::base::units::{Length, Unit};

/// More members than this at one point are misplaced, and would take long to prove so.
const MOST_IN_ONE_PLACE: usize = 8;

/// A placed design, with what it says of its joints.
#[derive(Clone, Debug)]
pub struct Request {
    pub members: Vec<Member>,
    /// The connectors that are written out between placed parts.
    pub written: Vec<Written>,
    pub named: Vec<Named>,
    /// Members that have an end cut level, each with the height.
    pub levels: Vec<(MemberId, Length)>,
    pub kit: Kit,
    /// Sizes are marks of a tape in this unit.
    pub unit: Unit,
    pub most_meetings: usize,
}

/// Meetings that the design names.
#[derive(Clone, Debug)]
pub struct Named {
    /// The members that may come first in each, second, and so on.
    pub roles: Vec<Vec<MemberId>>,
    /// If it asks for worked joints, members that only touch meet too.
    pub wish: Option<Wish>,
    /// Whether the design says which variants they may take.
    pub is_pinned: bool,
}

/// What the shop can make. No joint that is beyond it is taken as drawn unless it is asked for.
#[derive(Clone, Copy, Debug, Default)]
pub struct Kit {
    /// The narrowest stopped groove, if it has a router.
    pub narrowest_groove: Option<Length>,
    pub can_notch: bool,
    pub deepest_lap: Length,
}

/// Finds every meeting and the variants that fill it.
pub fn find(request: Request) -> Result<Joinery, Vec<Fault>> {
    let Request { mut members, written, named, levels, kit, unit, most_meetings } = request;
    let mut meetings_of = vec![Vec::new(); members.len()];
    for (number, meeting) in written.iter().enumerate() {
        meeting.parts.iter().for_each(|&part| meetings_of[part].push(number));
    }
    let is_written = |a: MemberId, b| meetings_of[a].iter().any(|&n| written[n].parts.contains(&b));

    let mut fitted = floor::level(&mut members, &levels).map_err(|fault| vec![fault])?;
    let ends = fit_ends(&mut members, &written, &meetings_of, most_meetings);
    fitted
        .iter_mut()
        .zip(ends.map_err(|fault| vec![fault])?)
        .for_each(|(own, more)| own.extend(more));

    let unjoined = members.iter().map(Member::posed).enumerate();
    let unjoined = unjoined.filter(|(id, _)| meetings_of[*id].is_empty()).collect_vec();
    if let Some((parts, misfit)) = first_misfit(&unjoined) {
        return Err(vec![Fault::Misfit { parts, misfit, variant: None }]);
    }

    let bodies = Index::new(members.iter().map(|member| &member.body.solid));
    let touches = orders::touches(&members, &bodies, &named, is_written, most_meetings);
    let touches = touches.map_err(|fault| vec![fault])?;

    let checker = Checker { members: &members, bodies: &bodies, fitted: &fitted };
    let mut faults = Vec::new();
    let mut doubts = checker.stray_holes(&written);
    doubts.extend(floor::sunken(&members, &levels));
    let written = written.into_iter().enumerate();
    let mut meetings = written.map(|(n, one)| checker.meeting(n, one, &mut faults)).collect_vec();
    if faults.iter().any(|fault| matches!(fault, Fault::Misfit { .. })) {
        faults.retain(|fault| matches!(fault, Fault::Misfit { .. }));
        return Err(faults);
    }

    let mut overlaps = overlaps(&members, &bodies, most_meetings).map_err(|fault| vec![fault])?;
    overlaps.retain(|(pair, region)| {
        let near = pair.iter().flat_map(|&part| &meetings_of[part]).copied();
        let room = pair.iter().flat_map(|&part| &members[part].hollows);
        !is_claimed(*pair, &region.without_all(room), near, &meetings, &mut faults)
    });

    let first_found = meetings.len();
    let most = most_meetings.saturating_sub(first_found);
    let (mut orders, regions) = orders::list(&members, overlaps, touches, &named, unit, most)
        .map_err(|fault| vec![fault])?;
    worked::fill(&members, &mut orders, Sizes(unit), &kit);
    orders::drop_incidental(&mut orders);
    let (found, mut refused): (Vec<_>, Vec<_>) =
        orders.into_iter().map(|order| (order.meeting, order.refused)).unzip();
    meetings.extend(found);

    let clashes = gaps::clashes(&members, &bodies, &meetings);
    let mut fits: Vec<Vec<bool>> = meetings.iter().map(|m| vec![true; m.variants.len()]).collect();
    for &(connector, variant) in clashes.iter().filter(|clash| clash.len() == 1).flatten() {
        fits[connector][variant] = false;
        let meeting = &meetings[connector];
        if connector < first_found {
            let parts = checker.sides_of_gap(meeting, variant);
            faults.push(Fault::Gap { connector, variant, parts });
        } else if meeting.named.is_some_and(|number| named[number].wish.is_some()) {
            refused[connector - first_found].push((meeting.variants[variant].joint, Refusal::Gap));
        }
    }

    let overlapping = first_found..first_found + regions.len();
    let (found, found_fits) = (&mut meetings[overlapping.clone()], &mut fits[overlapping]);
    let lacks_housing = preference::settle(&members, found, found_fits, &regions, &named, &kit);
    let moot = drop_moot(found, &regions, found_fits);

    for (number, refused) in refused.into_iter().enumerate() {
        let (Meeting { parts, named, .. }, fits) =
            (&meetings[first_found + number], &fits[first_found + number]);
        let parts = parts.clone();
        match (named.zip(refused.first()), regions.get(number)) {
            _ if moot.get(number) == Some(&true) => {}
            (Some((named, &(joint, why))), _) => {
                faults.push(Fault::Refused { named, parts, joint, why })
            }
            (None, Some(region)) if !fits.contains(&true) => {
                faults.push(Fault::Overlap(parts, region.solid.bounds().into()));
            }
            (None, Some(_)) if lacks_housing[number] => doubts.push(Doubt::Unhoused(parts)),
            (None, _) => {}
        }
    }
    if !faults.is_empty() {
        return Err(faults);
    }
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
    let losses = variant.losses.iter().chain(&variant.room);
    let own = losses.filter(|(member, _)| parts.contains(member));
    overlap.without_all(own.map(|(_, region)| region))
}

/// Whether a written connector sees to this overlap. One that does so only in part is at fault.
fn is_claimed(
    parts: [MemberId; 2],
    overlap: &[Region],
    near: impl Iterator<Item = usize>,
    written: &[Meeting],
    faults: &mut Vec<Fault>,
) -> bool {
    let mut fault = None;
    for connector in near {
        let Meeting { parts: joined, variants, .. } = &written[connector];
        let falls_short =
            |one: &Variant| overlap.iter().any(|it| !left_over(it, &parts, one).is_empty());
        let Some(variant) = variants.iter().position(falls_short) else { return true };
        let mut losses = variants.iter().flat_map(|one| &one.losses).map(|(_, loss)| loss);
        // A connector that edits one part is meant for the overlap that holds all that it takes.
        let is_meant = match joined[..] {
            [_] => losses.clone().all(|loss| loss.without_all(overlap).is_empty()),
            _ => parts.iter().all(|part| joined.contains(part)),
        };
        if is_meant && losses.any(|loss| overlap.iter().any(|it| loss.overlap(it).is_some())) {
            fault = Some(Fault::StillOverlap { connector, variant, parts });
        }
    }

    let is_claimed = fault.is_some();
    faults.extend(fault);
    is_claimed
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
    for (number, Meeting { parts, named, variants, preferred }) in meetings.into_iter().enumerate()
    {
        let fitting = variants.into_iter().enumerate().filter(|one| fits[number][one.0]);
        let (options, variants): (Vec<_>, Vec<_>) = fitting.unzip();
        numbers.extend(
            options.into_iter().zip(0..).map(|(old, new)| ((number, old), (kept.len(), new))),
        );
        if !variants.is_empty() {
            kept.push(Meeting { parts, named, variants, preferred });
        }
    }

    let renumbered = |clash: Clash| clash.iter().map(|one| numbers.get(one).copied()).collect();
    (kept, clashes.into_iter().filter_map(renumbered).collect())
}
