//! Like triangles and trapezoids, nested in rows along their slanted faces. The packer takes each
//! row for one plain item.

use itertools::Itertools;

use super::effort::{Effort, STEP};
use super::job::{Extent, Job, extent, holds};
use super::relaxed::is_mitered;
use crate::geometry::{Plane, Shape, Side, Solid, Turn};
use crate::packing::{Arrangement, Bag, Item, ItemId, Layout, Placement, Supply};
use crate::units::Length;

/// The least share of its box that an item must save for nesting to be worth a try.
const LEAST_SAVING: f64 = 0.05;

/// The lengths of row that are tried. Long rows save the most, and short ones pack the best.
const LENGTHS: [u32; 3] = [2, 4, 64];

/// Nanometres that rounding may take from a kerf.
const HAIR: f64 = 0.5;

/// A bag with rows in place of some of its items.
pub struct Nested {
    pub items: Vec<Item>,
    pub bag: Bag,
    /// For each of those items, the original ones in it.
    members: Vec<Members>,
}

enum Members {
    Itself(ItemId),
    Row(ItemId, Row),
}

/// Copies of one item along an axis, all with the same box.
#[derive(Clone)]
struct Row {
    axis: usize,
    size: [Length; 3],
    /// Where each starts, and how it is turned.
    places: Vec<(Length, Turn)>,
}

impl Row {
    fn whole(&self) -> [Length; 3] {
        let mut size = self.size;
        size[self.axis] += self.places.last().map_or(Length::ZERO, |last| last.0);
        size
    }

    fn shortened(&self, length: u32) -> Self {
        Self { places: self.places[..length as usize].to_vec(), ..*self }
    }
}

/// The row of up to `longest` that starts with `first`, while it nests and fits a panel.
fn row(job: &Job, item: &Item, first: Turn, axis: usize, longest: u32) -> Row {
    let (size, kerf) = (first.size(item.shape.size), job.supply.kerf);
    let poses = item.turns.iter().filter(|turn| turn.size(item.shape.size) == size);
    let poses = poses.map(|&turn| (turn, item.shape.turned(turn)));
    let poses = poses.map(|(turn, shape)| (turn, shape.solid(), shape.slants)).collect_vec();
    let mut row = Row { axis, size, places: vec![(Length::ZERO, first)] };
    // Each cut made so far, which all later members must be beyond.
    let mut cuts = Vec::<Plane>::new();
    let mut laid: Vec<(f64, &Solid, &[Plane])> = Vec::new();
    laid.extend(poses.iter().find(|it| it.0 == first).map(|it| (0.0, &it.1, &it.2[..])));
    while let Some(&(start, _, slants)) = laid.last().filter(|_| laid.len() < longest as usize) {
        let mut by = [0.0; 3];
        by[axis] = start;
        let goes_through = |cut: &Plane| {
            let reach = |it: &(f64, &Solid, _)| it.1.reach(cut.normal).1 + it.0 * cut.normal[axis];
            cut.normal[axis] > 1e-6 && laid.iter().all(|it| reach(it) <= cut.offset + HAIR)
        };
        let next = slants.iter().map(|slant| slant.moved(by)).filter(goes_through);
        let next = next.cartesian_product(&poses).map(|(cut, pose)| {
            let clear = |cut: &Plane| {
                (cut.offset + kerf.to_nm() - pose.1.reach(cut.normal).0) / cut.normal[axis]
            };
            (cuts.iter().chain([&cut]).map(clear).fold(start, f64::max).ceil(), cut, pose)
        });
        let Some((at, cut, pose)) = next.min_by(|a, b| a.0.total_cmp(&b.0)) else { break };
        let whole: Extent =
            extent(axis, at as i64 + (size[axis] + kerf).0, (size[1 - axis] + kerf).0);
        let saves = at - start <= (1.0 - LEAST_SAVING) * size[axis].to_nm();
        if !saves || !job.panels.iter().any(|panel| holds(panel.size, whole)) {
            break;
        }
        row.places.push((Length(at as i64), pose.0));
        laid.push((at, &pose.1, &pose.2));
        cuts.push(cut);
    }
    row
}

impl Nested {
    /// The different ways to put the bag's slanted items in rows.
    pub fn all(job: &Job, bag: &Bag, effort: &mut Effort) -> Vec<Self> {
        let is_slanted = |item: ItemId| !job.supply.items[item as usize].shape.slants.is_empty();
        let slanted = bag.iter().filter(|&&(item, count)| count > 1 && is_slanted(item)).count();
        effort.spend(100 * STEP * slanted as u64);
        let lengths = LENGTHS.into_iter().filter(|_| slanted > 0);
        let all = lengths.map_while(|longest| Self::new(job, bag, longest));
        all.dedup_by(|a, b| a.bag == b.bag && a.sizes().eq(b.sizes())).collect()
    }

    fn sizes(&self) -> impl Iterator<Item = [Length; 3]> {
        self.items.iter().map(|item| item.shape.size)
    }

    /// The bag with its slanted items in rows of up to `longest`, if any nest.
    fn new(job: &Job, bag: &Bag, longest: u32) -> Option<Self> {
        let mut nested = Self { items: Vec::new(), bag: Vec::new(), members: Vec::new() };
        for &(id, mut count) in bag {
            let item = &job.supply.items[id as usize];
            let starts = item.turns.iter().filter(|_| count > 1 && !item.shape.slants.is_empty());
            let starts = starts.filter(|&&turn| is_mitered(&item.shape.turned(turn)));
            let rows = starts.cartesian_product(0..2);
            let rows = rows.map(|(&first, axis)| row(job, item, first, axis, longest.min(count)));
            let each = |row: &Row| {
                let [length, width, _] = row.whole().map(Length::to_nm);
                length * width / row.places.len() as f64
            };
            let best =
                rows.filter(|it| it.places.len() > 1).min_by(|a, b| each(a).total_cmp(&each(b)));
            while let Some(best) = &best
                && let length @ 2.. = count.min(best.places.len() as u32)
            {
                let row = best.shortened(length);
                let allowed = |turn: &Turn| {
                    let is_allowed = |it: &(_, Turn)| same(item, it.1.then(*turn)).is_some();
                    row.places.iter().all(is_allowed)
                };
                let turns = [Turn::NONE, Turn::new(Side::Far, Side::Start)];
                let turns = turns.into_iter().filter(allowed).collect();
                let block = Item { shape: Shape::block(row.whole()), turns };
                nested.add(block, count / length, Members::Row(id, row));
                count %= length;
            }
            if count > 0 {
                nested.add(item.clone(), count, Members::Itself(id));
            }
        }
        nested.members.iter().any(|it| matches!(it, Members::Row(..))).then_some(nested)
    }

    fn add(&mut self, item: Item, count: u32, members: Members) {
        self.bag.push((self.items.len() as ItemId, count));
        self.items.push(item);
        self.members.push(members);
    }

    /// An arrangement of the nested bag, as one of the original.
    pub fn unfold(&self, supply: &Supply, arrangement: &Arrangement) -> Arrangement {
        let members = |outer: &Placement| match &self.members[outer.item as usize] {
            &Members::Itself(item) => vec![Placement { item, ..*outer }],
            Members::Row(item, row) => {
                let member = |&(start, turn): &(Length, Turn)| {
                    let ends = [start, start + row.size[row.axis]];
                    let [a, b] = ends.map(|at| outer.turn.coordinate(row.axis, at, row.whole()));
                    let mut at = outer.at;
                    at[outer.turn.axis(row.axis)] += a.min(b);
                    let turn = same(&supply.items[*item as usize], turn.then(outer.turn))?;
                    Some(Placement { at, item: *item, turn })
                };
                row.places.iter().filter_map(member).collect()
            }
        };
        let unfold = |(layout, count): &(Layout, u32)| {
            let placements = layout.placements.iter().flat_map(members).sorted().collect();
            (Layout { stock: layout.stock, placements }, *count)
        };
        arrangement.iter().map(unfold).sorted().collect()
    }
}

/// The item's own turn that gives the same sawn blank as `turn`.
fn same(item: &Item, turn: Turn) -> Option<Turn> {
    let wanted = item.shape.turned(turn);
    let is_same = |own: &Turn| {
        let shape = item.shape.turned(*own);
        let is_near = |a: &Plane, b: &Plane| {
            (a.offset - b.offset).abs() < 2.0
                && (0..3).all(|it| (a.normal[it] - b.normal[it]).abs() < 1e-9)
        };
        shape.size == wanted.size
            && own.axis(0) == turn.axis(0)
            && shape.slants.iter().all(|a| wanted.slants.iter().any(|b| is_near(a, b)))
    };
    item.turns.iter().copied().find(is_same)
}
