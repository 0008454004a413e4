//! Loose triangles, parted into closed bodies.
//!
//! Welding equal corners is not enough, since it joins boards that touch. So the file's own
//! numbering of corners is tried first, then its order of triangles, and last the way that faces
//! lie around an edge that several share.

mod fuse;
mod mend;
mod patches;
mod soup;
mod weld;

use rustc_hash::{FxHashMap, FxHashSet};

pub use self::fuse::fuse;
pub use self::mend::Mender;
pub use self::soup::{Facet, Soup};
pub use self::weld::Welder;

use self::patches::{Kind, Patch};
use super::fault::Fault;
use super::limit::Limit;
use super::space::{Point, bounds, mean};

/// How many inside-out shells are tried as hollows in others.
const MOST_HOLLOWS: usize = 100;

#[derive(Default)]
pub struct Parted {
    /// Each is welded and wound outward.
    pub closed: Vec<Soup>,
    pub open: Vec<Soup>,
}

pub fn part(soup: &Soup) -> Result<Parted, Fault> {
    let points = &soup.points;
    let same = soup.same_points();
    let welded = renumbered(&soup.facets, &same);

    let single = without_backs(&welded);
    let facets = if single.len() * 2 == welded.len() {
        &single
    } else if soup.facets.len() * 3 > points.len() && soup::gaps(&soup.facets).is_empty() {
        &soup.facets
    } else {
        &welded
    };
    let (mut solids, mut rest) = solids_among(points, facets)?;

    // Only some of the faces may have backs.
    let loose = renumbered(
        &rest.iter().flat_map(|patch| patch.facets.iter().copied()).collect::<Vec<_>>(),
        &same,
    );
    let fronts = without_backs(&loose);
    if fronts.len() < loose.len() {
        let (more, left) = solids_among(points, &fronts)?;
        if !more.is_empty() {
            solids.extend(more);
            rest = left;
        }
    }

    let own_soup = |patch: &Patch| Soup::of(points, &renumbered(&patch.facets, &same));
    let solids = solids.iter().map(|patch| (own_soup(patch), patch.kind == Kind::InsideOut));
    let open = rest.iter().map(own_soup).filter(|soup| !soup.facets.is_empty());
    Ok(Parted { closed: with_hollows(solids.collect()), open: open.collect() })
}

/// The closed patches, and the others.
fn solids_among(points: &[Point], facets: &[Facet]) -> Result<(Vec<Patch>, Vec<Patch>), Fault> {
    let (mut solids, mut rest) = (Vec::new(), Vec::new());
    for patch in runs(facets).flat_map(|run| patches::of(points, run)) {
        if patch.kind == Kind::Open { &mut rest } else { &mut solids }.push(patch);
        Limit::Instances.check(solids.len())?;
    }
    Ok((solids, rest))
}

/// Breaks the list wherever the triangles so far close up.
fn runs(facets: &[Facet]) -> impl Iterator<Item = &[Facet]> {
    let mut unmatched = FxHashSet::default();
    facets.split_inclusive(move |facet| {
        for side in facet.sides() {
            if !unmatched.remove(&side) {
                unmatched.insert(side);
            }
        }
        unmatched.is_empty()
    })
}

/// With each corner given its new number. Triangles that collapse are dropped.
fn renumbered(facets: &[Facet], numbers: &[u32]) -> Vec<Facet> {
    let changed = facets
        .iter()
        .map(|facet| Facet { corners: facet.corners.map(|at| numbers[at as usize]), ..*facet });
    changed.filter(|Facet { corners: [a, b, c], .. }| a != b && b != c && c != a).collect()
}

/// Without each triangle that is the back of one before it, as SketchUp can write them.
fn without_backs(facets: &[Facet]) -> Vec<Facet> {
    let from_least = |[a, b, c]: [u32; 3]| [a, b, c].min([b, c, a]).min([c, a, b]);

    let mut fronts = FxHashMap::<[u32; 3], u32>::default();
    let is_front = |facet: &Facet| {
        if let Some(waiting @ 1..) = fronts.get_mut(&from_least(facet.flipped().corners)) {
            *waiting -= 1;
            return false;
        }
        *fronts.entry(from_least(facet.corners)).or_default() += 1;
        true
    };
    facets.iter().copied().filter(is_front).collect()
}

/// Makes each shell that was inside out a hollow of the solid around it. With none around it, it
/// is a mirrored part.
fn with_hollows(mut shells: Vec<(Soup, bool)>) -> Vec<Soup> {
    let boxes: Vec<_> = shells.iter().map(|(shell, _)| bounds(&shell.points)).collect();
    let is_around = |[low, high]: [Point; 2], [least, most]: [Point; 2]| {
        (0..3).all(|axis| low[axis] < least[axis] && most[axis] < high[axis])
    };

    let inside_out: Vec<_> =
        (0..shells.len()).filter(|&at| shells[at].1).take(MOST_HOLLOWS).collect();
    for inner in inside_out {
        let mut hollow = std::mem::take(&mut shells[inner].0);
        let middle = mean(&hollow.points);
        let outer = shells.iter_mut().zip(&boxes).find(|((outer, is_inside_out), around)| {
            !is_inside_out && is_around(**around, boxes[inner]) && outer.holds(middle)
        });
        match outer {
            Some(((outer, _), _)) => {
                hollow.turn_inside_out();
                outer.append(&hollow);
            }
            None => shells[inner].0 = hollow,
        }
    }
    shells.into_iter().map(|(shell, _)| shell).filter(|shell| !shell.facets.is_empty()).collect()
}
