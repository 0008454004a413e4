//! From a cut tree to positions that miss the defects, and back.

use itertools::Itertools;

use super::job::{SheetJob, holds};
use super::reach;
use super::tree::{Content, CutTree, NodeId, ROOT, Spot};
use super::work;
use crate::base::geometry::Axis;
use crate::base::units::Length;
use crate::optimize::packing::guillotine::{self, Builder, Extent, Rectangle, Subtree};
use crate::optimize::packing::meter::Meter;
use crate::optimize::packing::{Layout, Placement};

/// How many nodes may be tried for each one in the tree, before a way past the defects is given up.
const TRIES: usize = 24;

/// The layout of a tree on a panel, unless defects or the saws' reach forbid it.
pub fn lay(job: &SheetJob, panel: usize, tree: &CutTree, meter: &Meter) -> Option<Layout> {
    let offer = job.panels[panel].offer;
    let kerf = job.supply.kerf.0;
    let low = offer.trim.map(|trim| trim.0);
    let high = [0, 1].map(|axis| low[axis] + job.panels[panel].size[axis]);

    // A grown piece ends a kerf late, and that kerf may lie in a defect.
    let defects = offer.defects.iter().map(|defect| Rectangle {
        low: [defect.x[0].0 + kerf, defect.y[0].0 + kerf],
        high: [defect.x[1].0, defect.y[1].0],
    });

    let tries = TRIES * (tree.span() + offer.defects.len());
    let mut layer = Layer { tree, defects: defects.collect(), laid: Vec::new(), tries };
    let reached = layer.place(ROOT, Rectangle { low, high });
    meter.spend(work::lay_past_defects(tree.span(), tries - layer.tries));
    reached?;

    if let Some(reach) = job.supply.reach {
        let blank = |&(node, low): &(NodeId, Extent)| {
            Rectangle::at(low, tree.size(node).map(|side| side - kerf))
        };
        let whole = Rectangle::at([0, 0], [offer.size[0].0, offer.size[1].0]);
        let mut blanks = layer.laid.iter().map(blank).collect_vec();
        reach::comes_apart(reach, kerf, whole, &mut blanks, meter).then_some(())?;
    }

    let placement = |&(node, at): &(NodeId, Extent)| {
        let Content::Piece(kind, pose) = tree.content(node) else { return None };
        let kind = job.kind(kind);
        let turn = kind.poses[usize::from(pose)].turn;
        Some(Placement { at: at.map(Length), item: kind.item, turn })
    };

    let placements = layer.laid.iter().filter_map(placement).sorted_unstable().collect();
    Some(Layout { stock: offer.stock, placements })
}

struct Layer<'a> {
    tree: &'a CutTree,
    defects: Vec<Rectangle>,
    laid: Vec<(NodeId, Extent)>,
    tries: usize,
}

impl Layer<'_> {
    /// Lays a node as low in `room` as it will go, and gives the corner that it reaches.
    fn place(&mut self, node: NodeId, room: Rectangle) -> Option<Extent> {
        let size = self.tree.size(node);
        self.tries = self.tries.checked_sub(1)?;
        holds(room.size(), size).then_some(())?;
        let snug = Rectangle::at(room.low, size);
        if self.is_clear(snug) {
            self.put(node, room.low);
            return Some(snug.high);
        }

        let Content::Row(axis) = self.tree.content(node) else {
            let corners = self.starts(room, 0).into_iter().cartesian_product(self.starts(room, 1));
            let mut spots = corners.map(|(x, y)| Rectangle::at([x, y], size));
            let spot = spots.find(|&spot| holds(room.high, spot.high) && self.is_clear(spot))?;
            self.put(node, spot.low);
            return Some(spot.high);
        };

        let along = usize::from(axis);
        let mut waiting = self.tree.members(node).collect_vec();
        let mut rest = size[along];
        let mut reached = room.low;
        while !waiting.is_empty() {
            let mut ahead = room;
            ahead.low[along] = reached[along];
            let (index, corner) = self.place_next(&waiting, ahead, along, rest)?;
            rest -= self.tree.size(waiting.remove(index))[along];
            reached = [0, 1].map(|axis| reached[axis].max(corner[axis]));
        }

        Some(reached)
    }

    /// Lays whichever of a row's members, `rest` long together, wastes the least of its length.
    fn place_next(
        &mut self,
        waiting: &[NodeId],
        room: Rectangle,
        along: usize,
        rest: i64,
    ) -> Option<(usize, Extent)> {
        let slack = room.size()[along] - rest;
        let starts = self.starts(room, along).into_iter().map(|start| start - room.low[along]);
        let skips = starts.filter(|&skip| skip <= slack).map(|skip| (skip, 0));
        let mark = self.laid.len();

        for (skip, spread) in skips.chain([(0, slack)]) {
            for (index, &member) in waiting.iter().enumerate() {
                let mut slot = room;
                slot.low[along] += skip;
                slot.high[along] = slot.low[along] + self.tree.size(member)[along] + spread;
                if let Some(corner) = self.place(member, slot) {
                    return Some((index, corner));
                }
                self.laid.truncate(mark);
            }
        }
        None
    }

    /// Where on `axis` it is worth starting: at the low side, or just past a defect.
    fn starts(&self, room: Rectangle, axis: usize) -> Vec<i64> {
        let inside = self.defects.iter().filter(|defect| defect.meets(room));
        inside.map(|defect| defect.high[axis]).chain([room.low[axis]]).sorted().dedup().collect()
    }

    fn is_clear(&self, place: Rectangle) -> bool {
        !self.defects.iter().any(|defect| defect.meets(place))
    }

    /// Lays a node with no regard for defects.
    fn put(&mut self, node: NodeId, at: Extent) {
        let branch = Branch { tree: self.tree, node };
        guillotine::lay_out(branch, at, 0, &mut |leaf, at| self.laid.push((leaf.node, at)));
    }
}

#[derive(Clone, Copy)]
struct Branch<'a> {
    tree: &'a CutTree,
    node: NodeId,
}

impl Subtree for Branch<'_> {
    fn axis(self) -> Option<Axis> {
        let Content::Row(axis) = self.tree.content(self.node) else { return None };
        Some(axis.into())
    }

    fn members(self) -> impl Iterator<Item = Self> {
        self.tree.members(self.node).map(move |node| Self { node, ..self })
    }

    fn extent(self) -> Extent {
        self.tree.size(self.node)
    }
}

/// The panel and the cut tree of a layout, if it has one.
pub fn read(job: &SheetJob, layout: &Layout) -> Option<(usize, CutTree)> {
    let panel = job.panels.iter().position(|panel| panel.offer.stock == layout.stock)?;
    let mut tree = CutTree::new();
    let mut piece = |placement: &Placement| {
        let kind = job.kind_of(placement.item)?;
        let blank = placement.turn.size(job.supply.items[placement.item as usize].shape.size);
        let size = [0, 1].map(|axis| (blank[axis] + job.supply.kerf).0);
        let pose = job.kind(kind).poses.iter().position(|pose| pose.size == size)?;
        let node = tree.add(Content::Piece(kind, pose as u8), size);
        Some((node, placement.at.map(|at| at.0)))
    };

    let mut pieces = layout.placements.iter().map(&mut piece).collect::<Option<Vec<_>>>()?;
    let whole = guillotine::read(&mut tree, &mut pieces, 0)?;
    tree.insert(Spot::End(ROOT), whole);
    Some((panel, tree))
}

impl Builder for CutTree {
    /// A node that is in no row yet, and its corner.
    type Piece = (NodeId, Extent);
    type Node = NodeId;

    fn corner(&self, &(_, at): &Self::Piece) -> Extent {
        at
    }

    fn piece_size(&self, &(node, _): &Self::Piece) -> Extent {
        self.size(node)
    }

    fn leaf(&mut self, pieces: &[Self::Piece]) -> Option<NodeId> {
        let &[(only, _)] = pieces else { return None };
        Some(only)
    }

    fn join(&mut self, axis: Axis, members: Vec<NodeId>) -> Option<NodeId> {
        Some(self.row(axis, &members))
    }
}
