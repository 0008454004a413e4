//! Layouts of strips, built by counts and never piece by piece.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use itertools::Itertools;

use super::effort::Effort;
use super::job::{Demand, Job, KindId, extent, holds, tally};
use super::pattern::{self, Pattern};
use super::tree::{Content, ROOT, Spot, Tree};

/// What may share a strip.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Company {
    OwnKind,
    SameWidth,
    Any,
}

/// One way of making strips.
#[derive(Clone, Copy)]
pub struct Style {
    pub panel: usize,
    /// The axis that the strips run along.
    pub axis: usize,
    pub company: Company,
    /// Whether a kind turns to share a width with others, rather than to waste the least.
    pub sociable: bool,
}

/// Things by their size, with how many of each are left.
type Shelf<Size> = BTreeMap<(Size, usize), u32>;

/// Takes what `next` finds for the room that is left, as many times over as the shelf allows.
/// Gives each thing's index and number, and how often the whole was taken.
fn take<Size: Ord + Copy>(
    shelf: &mut Shelf<Size>,
    mut room: i64,
    most: u32,
    length: impl Fn(Size) -> i64,
    mut next: impl FnMut(&Shelf<Size>, i64) -> Option<(Size, usize)>,
) -> (Vec<(usize, u32)>, u32) {
    let mut taken = Vec::new();
    while let Some((key, left)) = next(shelf, room).and_then(|key| shelf.remove_entry(&key)) {
        let number = (room / length(key.0)).min(i64::from(left));
        room -= number * length(key.0);
        taken.push((key, number as u32, left));
    }
    let times = taken.iter().map(|&(_, number, left)| left / number).fold(most, u32::min);
    let rest = taken.iter().map(|&(key, number, left)| (key, left - number * times));
    shelf.extend(rest.filter(|&(_, left)| left > 0));
    (taken.into_iter().map(|(key, number, _)| (key.1, number)).collect(), times)
}

/// Patterns for as much of `demand` as the style and `stock` sheets can take, and what is left.
pub fn strips(
    job: &Job,
    demand: &Demand,
    mut stock: u32,
    style: Style,
    effort: &mut Effort,
) -> (Vec<Pattern>, Demand) {
    let Style { panel, axis, company, .. } = style;
    let [length, width] = [axis, 1 - axis].map(|axis| job.panels[panel].size[axis]);
    let poses = poses(job, demand, style);
    let size = |index: usize, pose: usize| job.kind(demand[index].0).poses[pose].size;
    let mut waiting = Shelf::new();
    let mut rest = Vec::new();
    for (index, pose) in poses.iter().enumerate() {
        match pose.map(|pose| size(index, pose)) {
            Some(size) => {
                _ = waiting.insert(((size[1 - axis], size[axis]), index), demand[index].1)
            }
            None => rest.push(demand[index]),
        }
    }

    let mut strips = Vec::new();
    let mut unplaced = Shelf::new();
    while let Some((&((strip_width, _), leader), _)) = waiting.last_key_value() {
        let next = |shelf: &Shelf<(i64, i64)>, room: i64| {
            let mut widest = strip_width;
            // A bounded walk down the widths keeps the whole near linear.
            for _ in 0..64 {
                let (&key, _) = shelf.range(..=((widest, room), usize::MAX)).next_back()?;
                let welcome = match company {
                    Company::OwnKind => key.1 == leader,
                    Company::SameWidth => key.0.0 == strip_width,
                    Company::Any => true,
                };
                if !welcome || key.0.1 <= room {
                    return welcome.then_some(key);
                }
                widest = key.0.0;
            }
            None
        };

        let (members, times) = take(&mut waiting, length, u32::MAX, |size| size.1, next);
        effort.spend(600 * members.len() as u64);
        // Among strips of one width, those made first are the fullest and are to be taken first.
        unplaced.insert((strip_width, usize::MAX - strips.len()), times);
        strips.push(members);
    }

    let mut patterns = Vec::new();
    while stock > 0 && !unplaced.is_empty() {
        let next = |shelf: &Shelf<i64>, room: i64| {
            shelf.range(..=(room, usize::MAX)).next_back().map(|(&key, _)| key)
        };
        let (taken, count) = take(&mut unplaced, width, stock, |size| size, next);

        let mut tree = Tree::new();
        let mut rows = Vec::new();
        for strip in each(&taken) {
            let posed = each(&strips[usize::MAX - strip]).filter_map(|it| Some((it, poses[it]?)));
            let pieces = posed.map(|(index, pose)| {
                tree.add(Content::Piece(demand[index].0, pose as u8), size(index, pose))
            });
            let pieces = pieces.collect_vec();
            rows.push(tree.row(axis, &pieces));
        }

        let whole = tree.row(1 - axis, &rows);
        tree.insert(Spot::End(ROOT), whole);
        effort.spend(500 + 60 * tree.span() as u64);
        let made = Pattern { panel, tree, count };
        if pattern::is_sound(job, panel, &made.tree, effort) {
            stock -= count;
            patterns.push(made);
        } else {
            rest.extend(pattern::contents(&[made]));
        }
    }
    for ((_, strip), times) in unplaced {
        let members = strips[usize::MAX - strip].iter();
        rest.extend(members.map(|&(index, number)| (demand[index].0, number * times)));
    }
    (patterns, tally(rest))
}

fn each(counted: &[(usize, u32)]) -> impl Iterator<Item = usize> {
    counted.iter().flat_map(|&(index, number)| std::iter::repeat_n(index, number as usize))
}

/// The pose that each kind of `demand` takes, if the panel is large enough for any.
fn poses(job: &Job, demand: &Demand, style: Style) -> Vec<Option<usize>> {
    let room = job.panels[style.panel].size;
    let axis = style.axis;
    let fitting = |kind: KindId| {
        let sizes = job.kind(kind).poses.iter().map(|pose| pose.size).enumerate();
        sizes.filter(move |&(_, size)| holds(room, size))
    };

    let mut popularity = BTreeMap::<i64, u64>::new();
    for &(kind, count) in demand.iter().filter(|_| style.sociable) {
        for (_, size) in fitting(kind) {
            *popularity.entry(size[1 - axis]).or_default() += u64::from(count);
        }
    }

    let choose = |&(kind, count): &(KindId, u32)| {
        let best = fitting(kind).max_by_key(|&(_, size)| {
            let grid = extent(axis, room[axis] / size[axis], room[1 - axis] / size[1 - axis]);
            let in_a_sheet = grid[0].saturating_mul(grid[1]).min(i64::from(count));
            (popularity.get(&size[1 - axis]), in_a_sheet, Reverse(size[1 - axis]))
        });
        best.map(|(pose, _)| pose)
    };
    demand.iter().map(choose).collect()
}
