//! Ends that are cut level, as a splayed leg's is to stand flat, and parts that go below the floor.

use itertools::Itertools;

use super::member::{Member, MemberId, STEEPEST};
use super::piece::Edit;
use super::{Doubt, Fault};
use crate::base::geometry::{Plane, Side, dot};
use crate::base::units::Length;

/// A part that is below the floor by less than this, in nanometres, stands on it.
const UNSEEN: f64 = 5e5;

/// Anything lower than this, in nanometres, is drawn lying down and has no floor.
const LOWEST_FURNITURE: f64 = 15e7;

/// Cuts each member that is listed to its height, and gives the edits that do so.
pub fn level(
    members: &mut [Member],
    levels: &[(MemberId, Length)],
) -> Result<Vec<Vec<Edit>>, Fault> {
    let mut edits = vec![Vec::new(); members.len()];
    for (number, &(id, height)) in levels.iter().enumerate().unique_by(|(_, level)| **level) {
        let cuts = levelled(&members[id], height.to_nm()).ok_or(Fault::NoLevel(number))?;
        cuts.iter().for_each(|edit| members[id].reshape(edit));
        edits[id].extend(cuts);
    }
    Ok(edits)
}

/// Makes the end that is nearest to `height` lie flat there, unless it has a slant of its own.
fn levelled(member: &Member, height: f64) -> Option<[Edit; 2]> {
    let rise = |end: Side| member.frame.outward(end)[2];
    let ends = member.ends().iter().copied().filter(|&end| rise(end).abs() > STEEPEST);
    let steepest = ends.max_by(|&a, &b| rise(a).abs().total_cmp(&rise(b).abs()))?;

    let is_above = height > member.body.middle()[2];
    let end = if (rise(steepest) > 0.0) == is_above { steepest } else { steepest.opposite() };
    if !member.is_square_at(end) {
        return None;
    }

    let (face, level) = (member.face(end), Plane::square(Side::new(2, is_above), height));
    let shortfall = |at| face.height(at) - level.height(at) / dot(level.normal, face.normal);
    let spare = member.body.solid.corners().map(shortfall).fold(0.0, f64::max);
    let spare = Length::nearest(spare) + Length::MM;
    Some([Edit::Extend(end, spare), Edit::Cut(member.frame.local_plane(&level))])
}

/// The members that reach below z = 0, if the piece seems drawn to stand there. One that is drawn
/// about its middle, or down from its top, or with a base whose top is there, does not.
pub fn sunken(members: &[Member], levels: &[(MemberId, Length)]) -> Option<Doubt> {
    let heights = members.iter().map(|member| member.body.solid.reach([0.0, 0.0, 1.0]));
    let (low, high) = heights.clone().reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?;

    let is_cut_to_floor = levels.iter().any(|&(_, height)| height == Length::ZERO);
    let has_base_below = heights.clone().any(|(_, top)| top.abs() < UNSEEN);
    let stands = high > LOWEST_FURNITURE && -low < high / 3.0 && !has_base_below;

    let below = heights.enumerate().filter(|(_, (low, _))| *low < -UNSEEN);
    ((is_cut_to_floor || stands) && low < -UNSEEN)
        .then(|| Doubt::BelowFloor(below.map(|(id, _)| id).collect(), Length::nearest(-low)))
}
