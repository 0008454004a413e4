//! Triangles, trapezoids and bevelled strips, nested in rows along their slanted faces. The packer
//! takes each row for one plain item.

use itertools::Itertools;

use super::effort::Effort;
use super::job::SheetJob;
use super::lie::Lie;
use super::row::Row;
use super::work;
use crate::base::geometry::{Plane, Shape, Side, Turn};
use crate::base::units::Length;
use crate::optimize::packing::{Arrangement, Bag, Item, ItemId, Layout, Placement, Supply};

/// The lengths of row that are tried. Long rows save the most, and short ones pack the best.
const LENGTHS: [usize; 3] = [2, 4, 12];

/// How many kinds, the next in size, may join a row.
const NEIGHBOURS: usize = 6;

/// A bag with rows in place of some of its items.
#[derive(Default)]
pub struct Nested {
    pub items: Vec<Item>,
    pub bag: Bag,
    /// For each of those items, the original ones in it.
    members: Vec<Members>,
}

#[derive(PartialEq)]
enum Members {
    Itself(ItemId),
    Row(Vec<Placement>),
}

/// The pieces of one item that are in no row yet.
#[derive(Clone, Copy)]
struct Heap<'a> {
    item: ItemId,
    count: u32,
    lies: &'a [Lie],
}

/// The thriftiest row of up to `longest` that starts with a piece of the first heap.
fn best_row<'a>(
    job: &SheetJob,
    heaps: &[Heap<'a>],
    longest: usize,
    effort: &mut Effort,
) -> Option<Row<'a>> {
    let rows = heaps[0].lies.iter().cartesian_product(0..2).map(|(first, axis)| {
        let mut row = Row::new(first, axis, job.supply.kerf);
        for _ in 1..longest {
            let left = heaps.iter().filter(|heap| heap.count > taken(&row, heap));
            if !row.grow(job, &left.flat_map(|heap| heap.lies).collect_vec(), effort) {
                break;
            }
        }
        row
    });
    rows.filter(|row| row.thrift() > 0.0).min_by(|a, b| b.thrift().total_cmp(&a.thrift()))
}

fn taken(row: &Row, heap: &Heap) -> u32 {
    row.items().filter(|&item| item == heap.item).count() as u32
}

impl Nested {
    /// The different ways to put the bag's slanted items in rows.
    pub fn all(job: &SheetJob, bag: &Bag, effort: &mut Effort) -> Vec<Self> {
        let slanted = |&(id, _): &(ItemId, u32)| {
            let item = &job.supply.items[id as usize];
            if item.shape.slants.is_empty() { Vec::new() } else { Lie::all(id, item) }
        };
        let lies = bag.iter().map(slanted).collect_vec();
        if lies.iter().all(Vec::is_empty) {
            return Vec::new();
        }

        effort.meter.spend(work::new_lies(lies.iter().flatten().count()));
        let heaps = bag.iter().zip(&lies).map(|(&(item, count), lies)| Heap { item, count, lies });
        let rank = |heap: &Heap| {
            let [length, width, _] = job.supply.items[heap.item as usize].shape.size;
            (heap.lies.is_empty(), -length.min(width), -length.max(width))
        };
        let heaps = heaps.sorted_by_key(rank).collect_vec();

        let all = LENGTHS.into_iter().map_while(|longest| {
            let nested = effort
                .within(effort.meter.left() / 4, |it| Self::new(job, heaps.clone(), longest, it));
            nested.members.iter().any(|it| matches!(it, Members::Row(_))).then_some(nested)
        });
        all.dedup_by(|a, b| a.members == b.members).collect()
    }

    /// Makes rows of up to `longest` while the effort lasts, and at least one if it can.
    fn new(job: &SheetJob, mut heaps: Vec<Heap>, longest: usize, effort: &mut Effort) -> Self {
        let mut nested = Self::default();
        for first in 0..heaps.len() {
            let end = heaps.len().min(first + NEIGHBOURS);
            let near = &mut heaps[first..end];
            while near[0].count > 0
                && (nested.items.is_empty() || !effort.meter.is_spent())
                && let Some(row) = best_row(job, near, longest, effort)
            {
                let times =
                    near.iter().filter_map(|heap| heap.count.checked_div(taken(&row, heap)));
                let times = times.min().unwrap_or(1);
                near.iter_mut().for_each(|heap| heap.count -= times * taken(&row, heap));
                nested.add_row(&job.supply, &row, times);
            }

            if let Heap { item, count: count @ 1.., .. } = near[0] {
                nested.add(job.supply.items[item as usize].clone(), count, Members::Itself(item));
            }
        }
        nested
    }

    fn add_row(&mut self, supply: &Supply, row: &Row, count: u32) {
        let members = row.placements();
        let quarter = Turn::new(Side::Far, Side::Start);
        let turns = |it: &Placement| same(&supply.items[it.item as usize], it.turn.then(quarter));
        let may_turn = members.iter().all(|member| turns(member).is_some());
        let turns = [Turn::NONE].into_iter().chain(may_turn.then_some(quarter)).collect();
        self.add(Item { shape: Shape::block(row.size()), turns }, count, Members::Row(members));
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
            Members::Row(members) => {
                let whole = self.items[outer.item as usize].shape.size;
                let member = |inner: &Placement| {
                    let item = &supply.items[inner.item as usize];
                    let size = inner.turn.size(item.shape.size);
                    let [low, high] = [[Length::ZERO; 3], size].map(|corner| {
                        let at = [inner.at[0] + corner[0], inner.at[1] + corner[1], corner[2]];
                        outer.turn.position(at, whole)
                    });
                    let at = [0, 1].map(|axis| outer.at[axis] + low[axis].min(high[axis]));
                    Some(Placement { at, turn: same(item, inner.turn.then(outer.turn))?, ..*inner })
                };
                members.iter().filter_map(member).collect()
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
    if item.turns.contains(&turn) {
        return Some(turn);
    }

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
