//! Sets of parts that the model has more than once, which become assemblies.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::block::{MM, difference};
use super::naming;
use super::part::{self, Part, PartId, Pose};
use crate::base::geometry::Size;
use crate::base::sort::Sort;

/// Fewer parts than this read better in loops.
const FEWEST_PARTS: usize = 3;

/// How many levels of the model's groups are looked in.
const DEEPEST: usize = 6;

/// Parts that are declared together, and each place where they stand.
#[derive(Clone, Debug)]
pub struct Scope {
    /// `None` at the top of the file.
    pub stem: Option<String>,
    /// Never empty. Equal parts are at equal places in each.
    pub copies: Vec<Copy>,
}

#[derive(Clone, Debug)]
pub struct Copy {
    pub origin: Size,
    pub parts: Vec<PartId>,
}

/// The assemblies, and last the parts that are in none.
pub fn scopes(parts: &[Part]) -> Vec<Scope> {
    let neighbours = part::neighbours(parts, 0.05 * MM);
    let mut loose = (0..parts.len()).collect_vec();
    let mut scopes = Vec::new();

    let deepest = parts.iter().map(|part| part.body.groups.len()).max().unwrap_or_default();
    for (depth, is_split) in (0..=deepest.min(DEEPEST)).cartesian_product([false, true]) {
        let mut groups = IndexMap::<&[String], Vec<PartId>>::new();
        for &id in &loose {
            if let Some(path) = parts[id].body.groups.get(..depth) {
                groups.entry(path).or_default().push(id);
            }
        }

        // Copies of a group may share its name, and are then told apart by not touching.
        let sets = groups
            .into_values()
            .flat_map(|ids| if is_split { joined(&ids, &neighbours) } else { vec![ids] });
        let found = repeated(parts, sets, depth);
        let taken: FxHashSet<_> =
            found.iter().flat_map(|it| &it.copies).flat_map(|it| &it.parts).collect();
        loose.retain(|id| !taken.contains(id));
        scopes.extend(found);
    }

    scopes.push(Scope { stem: None, copies: vec![Copy { origin: Size::default(), parts: loose }] });
    scopes
}

/// The parts, in sets that touch.
fn joined(ids: &[PartId], neighbours: &[Vec<PartId>]) -> Vec<Vec<PartId>> {
    let mut waiting: FxHashSet<PartId> = ids.iter().copied().collect();
    let mut sets = Vec::new();
    for first in ids {
        let mut reached = Vec::from_iter(waiting.take(first));
        let mut set = Vec::new();
        while let Some(id) = reached.pop() {
            reached.extend(neighbours[id].iter().filter_map(|other| waiting.take(other)));
            set.push(id);
        }
        sets.push(set);
    }
    sets
}

fn repeated(parts: &[Part], sets: impl Iterator<Item = Vec<PartId>>, depth: usize) -> Vec<Scope> {
    let mut alike = IndexMap::<_, Vec<Copy>>::new();
    for mut ids in sets.filter(|ids| ids.len() >= FEWEST_PARTS) {
        ids.stable_sort_by_key(|&id| {
            (parts[id].pose.at, parts[id].board.size, parts[id].pose.turn)
        });
        let origin = [0, 1, 2]
            .map(|axis| ids.iter().map(|&id| parts[id].pose.at[axis]).min().unwrap_or_default());
        let likeness = ids.iter().map(|&id| {
            let Part { board, pose, wood, .. } = &parts[id];
            (board, Pose { at: difference(pose.at, origin), ..*pose }, *wood)
        });
        alike.entry(likeness.collect_vec()).or_default().push(Copy { origin, parts: ids });
    }

    let scope = |mut copies: Vec<Copy>| {
        copies.stable_sort_by_key(|copy| copy.origin);
        let groups = &parts[copies[0].parts[0]].body.groups;
        let stem = depth.checked_sub(1).and_then(|level| naming::stem(&groups[level]));
        Scope { stem: Some(stem.unwrap_or_else(|| "unit".to_owned())), copies }
    };
    alike.into_values().filter(|copies| copies.len() > 1).map(scope).collect()
}
