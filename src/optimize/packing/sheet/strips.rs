//! Layouts of strips, built by counts and never piece by piece.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use itertools::Itertools;

use super::effort::Effort;
use super::job::{Demand, KindId, SheetJob, extent, holds};
use super::pattern::{self, SheetPattern};
use super::tree::{Content, CutTree, ROOT, Spot};
use super::work;
use crate::optimize::packing::counts::{PLENTY, gather, one_by_one};
use crate::optimize::packing::meter::Meter;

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

/// How many widths are looked at for the next piece of a strip, which keeps the whole near linear.
const WIDTHS_TRIED: usize = 64;

/// What can be taken from a [`Shelf`].
trait Stackable: Ord + Copy {
    /// The room that one takes.
    fn room(self) -> i64;
}

/// A kind of the demand, as it lies in a strip.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Piece {
    width: i64,
    length: i64,
    /// Where it is in the demand.
    entry: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Strip {
    width: i64,
    /// Among strips of one width, those made first are the fullest and are to be taken first.
    number: Reverse<usize>,
}

impl Stackable for Piece {
    fn room(self) -> i64 {
        self.length
    }
}

impl Stackable for Strip {
    fn room(self) -> i64 {
        self.width
    }
}

/// Things by their size, with how many of each are left.
type Shelf<Thing> = BTreeMap<Thing, u32>;

/// Takes what `next` finds for the room that is left, as many times over as the shelf allows.
/// Gives each thing with its number, and how often the whole was taken.
fn take<Thing: Stackable>(
    shelf: &mut Shelf<Thing>,
    mut room: i64,
    most: u32,
    mut next: impl FnMut(&Shelf<Thing>, i64) -> Option<Thing>,
) -> (Vec<(Thing, u32)>, u32) {
    let mut taken = Vec::new();
    while let Some((thing, left)) = next(shelf, room).and_then(|it| shelf.remove_entry(&it)) {
        let number = (room / thing.room()).min(i64::from(left));
        room -= number * thing.room();
        taken.push((thing, number as u32, left));
    }

    let times = taken.iter().map(|&(_, number, left)| left / number).fold(most, u32::min);
    let rest = taken.iter().map(|&(thing, number, left)| (thing, left - number * times));
    shelf.extend(rest.filter(|&(_, left)| left > 0));
    (taken.into_iter().map(|(thing, number, _)| (thing, number)).collect(), times)
}

/// The strips of one demand in one style.
struct Strips<'a> {
    demand: &'a Demand,
    style: Style,
    /// For each entry of the demand.
    poses: Vec<Option<usize>>,
    /// For each strip, its pieces.
    contents: Vec<Vec<(Piece, u32)>>,
}

/// Patterns for as much of `demand` as the style and `stock` sheets can take, and what is left.
pub fn strips(
    job: &SheetJob,
    demand: &Demand,
    mut stock: u32,
    style: Style,
    effort: &mut Effort,
) -> (Vec<SheetPattern>, Demand) {
    let mut strips =
        Strips { demand, style, poses: poses(job, demand, style), contents: Vec::new() };
    let (waiting, mut rest) = strips.shelve(job);
    let mut unplaced = strips.fill(job, waiting, &effort.meter);

    let width = job.panels[style.panel].size[1 - style.axis];
    let mut patterns = Vec::new();
    while stock > 0 && !unplaced.is_empty() {
        let (taken, count) = take(&mut unplaced, width, stock, widest_strip);
        let tree = strips.tree(&taken);
        effort.meter.spend(work::stack_strips(tree.span()));

        let made = SheetPattern { panel: style.panel, tree, count };
        if pattern::is_sound(job, style.panel, &made.tree, &effort.meter) {
            stock -= count;
            patterns.push(made);
        } else {
            rest.extend(pattern::contents(&[made]));
        }
    }

    for (strip, times) in unplaced {
        let members = strips.members(strip).iter();
        rest.extend(members.map(|&(piece, number)| (strips.kind(piece), number * times)));
    }
    (patterns, gather(rest))
}

fn widest_strip(shelf: &Shelf<Strip>, room: i64) -> Option<Strip> {
    let last = Strip { width: room, number: Reverse(0) };
    shelf.range(..=last).next_back().map(|(&strip, _)| strip)
}

/// The widest, and then the longest, that fits in `room` and may share the strip of `leader`.
fn companion(shelf: &Shelf<Piece>, leader: Piece, company: Company, room: i64) -> Option<Piece> {
    let mut width = leader.width;
    for _ in 0..WIDTHS_TRIED {
        let last = Piece { width, length: room, entry: usize::MAX };
        let (&piece, _) = shelf.range(..=last).next_back()?;
        let is_welcome = match company {
            Company::OwnKind => piece.entry == leader.entry,
            Company::SameWidth => piece.width == leader.width,
            Company::Any => true,
        };
        if !is_welcome || piece.length <= room {
            return is_welcome.then_some(piece);
        }
        width = piece.width;
    }
    None
}

impl Strips<'_> {
    fn kind(&self, piece: Piece) -> KindId {
        let (kind, _) = self.demand[piece.entry];
        kind
    }

    fn members(&self, Strip { number: Reverse(number), .. }: Strip) -> &[(Piece, u32)] {
        &self.contents[number]
    }

    /// The pieces that the panel is large enough for, and the others.
    fn shelve(&self, job: &SheetJob) -> (Shelf<Piece>, Demand) {
        let axis = self.style.axis;
        let mut waiting = Shelf::new();
        let mut too_large = Vec::new();
        for (entry, &(kind, count)) in self.demand.iter().enumerate() {
            if let Some(pose) = self.poses[entry] {
                let size = job.kind(kind).poses[pose].size;
                waiting.insert(Piece { width: size[1 - axis], length: size[axis], entry }, count);
            } else {
                too_large.push((kind, count));
            }
        }
        (waiting, too_large)
    }

    /// Puts every piece in a strip, each led by the widest that is left.
    fn fill(&mut self, job: &SheetJob, mut waiting: Shelf<Piece>, meter: &Meter) -> Shelf<Strip> {
        let Style { panel, axis, company, .. } = self.style;
        let length = job.panels[panel].size[axis];

        let mut made = Shelf::new();
        while let Some((&leader, _)) = waiting.last_key_value() {
            let next = |shelf: &Shelf<Piece>, room| companion(shelf, leader, company, room);
            let (members, times) = take(&mut waiting, length, PLENTY, next);
            meter.spend(work::new_strip(members.len()));

            made.insert(Strip { width: leader.width, number: Reverse(self.contents.len()) }, times);
            self.contents.push(members);
        }
        made
    }

    /// The tree of some strips side by side.
    fn tree(&self, strips: &[(Strip, u32)]) -> CutTree {
        let axis = self.style.axis;
        let mut tree = CutTree::new();
        let mut rows = Vec::new();
        for strip in one_by_one(strips) {
            let nodes = one_by_one(self.members(strip)).filter_map(|piece| {
                let content = Content::Piece(self.kind(piece), self.poses[piece.entry]? as u8);
                Some(tree.add(content, extent(axis, piece.length, piece.width)))
            });
            let nodes = nodes.collect_vec();
            rows.push(tree.row(axis, &nodes));
        }

        let whole = tree.row(1 - axis, &rows);
        tree.insert(Spot::End(ROOT), whole);
        tree
    }
}

/// The pose that each kind of `demand` takes, if the panel is large enough for any.
fn poses(job: &SheetJob, demand: &Demand, style: Style) -> Vec<Option<usize>> {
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
