//! Which triangles are neighbours, and the connected patches that they make.

use std::cell::LazyCell;
use std::f64::consts::TAU;

use super::soup::Facet;
use crate::base::sort::Sort;
use crate::import::model::read::space::{Point, across, area_normal, dot, length, minus, volume};

/// Faces that leave an edge within this many radians of each other are taken to touch.
const TOUCHING: f64 = 1e-3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Solid,
    /// A solid that the file has wound inward. It has been put right.
    InsideOut,
    /// It has a gap, or holds nothing.
    Open,
}

pub struct Patch {
    pub facets: Vec<Facet>,
    pub kind: Kind,
}

/// One side of one triangle: three times the triangle's number, and the side's.
type Side = usize;

pub fn of(points: &[Point], facets: &[Facet]) -> Vec<Patch> {
    let partners = partners(points, facets);

    let mut is_flipped = vec![None; facets.len()];
    let mut patches = Vec::new();
    for first in 0..facets.len() {
        if is_flipped[first].is_some() {
            continue;
        }

        // Neighbours that are wound alike run along their shared side in opposite ways.
        is_flipped[first] = Some(false);
        let (mut members, mut next, mut is_closed) = (vec![first], 0, true);
        while let Some(&member) = members.get(next) {
            next += 1;
            for (side, partner) in (3 * member..).zip(&partners[3 * member..][..3]) {
                let Some(other) = *partner else {
                    is_closed = false;
                    continue;
                };
                let is_against = rises(facets, side) == rises(facets, other);
                let wanted = is_flipped[member].map(|is_flipped| is_flipped != is_against);
                if is_flipped[other / 3].is_none() {
                    is_flipped[other / 3] = wanted;
                    members.push(other / 3);
                }
                is_closed &= is_flipped[other / 3] == wanted;
            }
        }

        members.sort_unstable();
        let members: Vec<_> =
            members.iter().map(|&at| (facets[at], is_flipped[at] == Some(true))).collect();
        patches.push(patch(points, &members, is_closed));
    }
    patches
}

/// Winds a closed patch outward. Each member says whether it is wound against the first.
fn patch(points: &[Point], members: &[(Facet, bool)], is_closed: bool) -> Patch {
    let wound = |is_inverted: bool| {
        members.iter().map(
            move |&(facet, is_flipped)| {
                if is_flipped == is_inverted { facet } else { facet.flipped() }
            },
        )
    };
    let corners = || wound(false).map(|facet| facet.corners.map(|at| points[at as usize]));

    let held = volume(corners());
    let area: f64 = corners().map(|corners| length(area_normal(&corners)) / 2.0).sum();
    if !is_closed || held.abs() <= 1e-7 * area * area.sqrt() {
        return Patch { facets: members.iter().map(|member| member.0).collect(), kind: Kind::Open };
    }

    let is_inverted = held < 0.0;
    let was_inward = members.iter().all(|member| member.1 != is_inverted);
    Patch {
        facets: wound(is_inverted).collect(),
        kind: if was_inward { Kind::InsideOut } else { Kind::Solid },
    }
}

/// Whether a side runs from its lesser corner to its greater.
fn rises(facets: &[Facet], side: Side) -> bool {
    let corners = facets[side / 3].corners;
    corners[side % 3] < corners[(side + 1) % 3]
}

/// For each side, the one that it is joined to.
fn partners(points: &[Point], facets: &[Facet]) -> Vec<Option<Side>> {
    let ends = facets.iter().flat_map(Facet::sides).map(|[a, b]| u64::from(a) << 32 | u64::from(b));
    let mut sides: Vec<(u64, Side)> = ends.zip(0..).collect();
    sides.sort_unstable();

    // Some programs wind everything inward.
    let is_inverted = LazyCell::new(|| {
        volume(facets.iter().map(|facet| facet.corners.map(|at| points[at as usize]))) < 0.0
    });

    let mut partners = vec![None; sides.len()];
    let mut join = |[a, b]: [Side; 2]| (partners[a], partners[b]) = (Some(b), Some(a));
    for edge in sides.chunk_by(|a, b| a.0 == b.0) {
        match edge {
            [_] => {}
            [a, b] => join([a.1, b.1]),
            _ => {
                let sides: Vec<_> = edge.iter().map(|side| side.1).collect();
                wedges(points, facets, &sides, *is_inverted).into_iter().for_each(&mut join);
            }
        }
    }
    partners
}

/// Pairs the faces around one edge so that each pair has wood between them.
fn wedges(points: &[Point], facets: &[Facet], sides: &[Side], is_inverted: bool) -> Vec<[Side; 2]> {
    let point = |at: u32| points[at as usize];
    let [from, to] = facets[sides[0] / 3].sides()[sides[0] % 3].map(point);
    let [x, y] = across(if is_inverted { minus(from, to) } else { minus(to, from) });

    // A rising side has its wood at a lesser angle. Where two faces touch, it must come first.
    let angle = |side: Side| {
        let outward = minus(point(facets[side / 3].corners[(side + 2) % 3]), from);
        let lean = if rises(facets, side) { -TOUCHING } else { TOUCHING };
        (libm::atan2(dot(outward, y), dot(outward, x)) + lean).rem_euclid(TAU)
    };
    let mut around: Vec<_> = sides.iter().map(|&side| (angle(side), side)).collect();
    around.stable_sort_by(|a, b| a.0.total_cmp(&b.0));

    let neighbours = around.iter().zip(around.iter().cycle().skip(1)).map(|(a, b)| [a.1, b.1]);
    let wedges: Vec<_> =
        neighbours.filter(|&[a, b]| !rises(facets, a) && rises(facets, b)).collect();

    // Where the winding says nothing, faces of one body are likely to be together in the file.
    match sides.as_chunks() {
        (in_order, []) if wedges.len() < in_order.len() => in_order.to_vec(),
        _ => wedges,
    }
}
