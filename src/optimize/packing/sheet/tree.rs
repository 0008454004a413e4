//! A guillotine layout without positions: rows within rows, each as small as it can be.
//!
//! Slack belongs to no row, so any row can take all that the others leave. A row's members are kept
//! tallest first, which makes the room over them a staircase whose every step is an [`Opening`].

use super::job::{KindId, extent, holds};
use crate::optimize::packing::guillotine::Extent;

pub type NodeId = u32;

/// The end of a chain of links. An `Option` would make every node larger.
const NONE: NodeId = NodeId::MAX;

/// Equal to no real length.
const NO_LENGTH: i64 = -1;

/// The outermost row, which runs along x and alone may have fewer than two members.
pub const ROOT: NodeId = 0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Content {
    /// A kind, and the index of its pose.
    Piece(KindId, u8),
    /// Members side by side along an axis. A member that is a row runs the other way.
    Row(u8),
    Vacant,
}

#[derive(Clone, Copy)]
struct Node {
    size: Extent,
    content: Content,
    parent: NodeId,
    first: NodeId,
    next: NodeId,
}

/// Where a piece joins a tree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spot {
    /// At the end of this row.
    End(NodeId),
    /// Over this member of a row.
    Over(NodeId),
    /// Over this member of a row and all that follow it.
    OverRest(NodeId),
}

/// The largest box that can be added at a spot.
#[derive(Clone, Copy)]
pub struct Opening {
    pub size: Extent,
    pub spot: Spot,
}

#[derive(Clone)]
pub struct CutTree {
    nodes: Vec<Node>,
    /// The first of a chain of nodes to use again.
    vacant: NodeId,
}

impl CutTree {
    pub fn new() -> Self {
        let mut tree = Self { nodes: Vec::new(), vacant: NONE };
        tree.add(Content::Row(0), [0, 0]);
        tree
    }

    /// `clone_from`, keeping the allocation.
    pub fn copy(&mut self, other: &Self) {
        self.nodes.clone_from(&other.nodes);
        self.vacant = other.vacant;
    }

    /// One more than the greatest node.
    pub fn span(&self) -> usize {
        self.nodes.len()
    }

    pub fn is_empty(&self) -> bool {
        self.node(ROOT).first == NONE
    }

    pub fn size(&self, node: NodeId) -> Extent {
        self.node(node).size
    }

    pub fn content(&self, node: NodeId) -> Content {
        self.node(node).content
    }

    pub fn members(&self, row: NodeId) -> impl Iterator<Item = NodeId> + Clone + '_ {
        let link = |node: NodeId| (node != NONE).then_some(node);
        std::iter::successors(link(self.node(row).first), move |&node| link(self.node(node).next))
    }

    /// The kind of each piece.
    pub fn kinds(&self) -> impl Iterator<Item = KindId> + '_ {
        self.pieces().map(|(_, kind)| kind)
    }

    pub fn pieces(&self) -> impl Iterator<Item = (NodeId, KindId)> + '_ {
        self.nodes.iter().zip(0..).filter_map(|(node, id)| match node.content {
            Content::Piece(kind, _) => Some((id, kind)),
            _ => None,
        })
    }

    /// A node that is in no row yet.
    pub fn add(&mut self, content: Content, size: Extent) -> NodeId {
        let node = Node { size, content, parent: NONE, first: NONE, next: NONE };
        if self.vacant == NONE {
            self.nodes.push(node);
            return self.nodes.len() as NodeId - 1;
        }
        let id = self.vacant;
        self.vacant = std::mem::replace(self.node_mut(id), node).next;
        id
    }

    /// A row of nodes that are in no row yet. It is quickest with the tallest first.
    pub fn row(&mut self, axis: usize, members: &[NodeId]) -> NodeId {
        if let [only] = members {
            return *only;
        }
        let row = self.add(Content::Row(axis as u8), [0, 0]);
        members.iter().rev().for_each(|&member| self.attach(row, member));
        self.measure(row);
        row
    }

    /// Puts a node that is in no row yet at `spot`.
    pub fn insert(&mut self, spot: Spot, node: NodeId) {
        let (row, member) = match spot {
            Spot::End(row) => (row, node),
            Spot::Over(member) => {
                let row = self.node(member).parent;
                self.unlink(member);
                (row, self.row(1 - self.axis(row), &[member, node]))
            }
            Spot::OverRest(member) => {
                let row = self.node(member).parent;
                let under = self.split_off(member);
                (row, self.row(1 - self.axis(row), &[under, node]))
            }
        };

        self.attach(row, member);
        self.mend(row);
    }

    /// Takes out a node with all that is in it, and adds the pieces to `loose`.
    pub fn remove(&mut self, node: NodeId, loose: &mut Vec<KindId>) {
        if node == ROOT {
            loose.extend(self.kinds());
            self.nodes.clear();
            self.vacant = NONE;
            self.add(Content::Row(0), [0, 0]);
        } else {
            let row = self.node(node).parent;
            self.unlink(node);
            self.dissolve(node, loose);
            self.mend(row);
        }
    }

    /// Lists the openings in `row` that hold `least`, if the row may grow to `room`.
    pub fn openings(&self, row: NodeId, room: Extent, least: Extent, openings: &mut Vec<Opening>) {
        let along = self.axis(row);
        let whole = self.size(row);
        let across = 1 - along;

        let offer = |openings: &mut Vec<Opening>, length, height, spot| {
            let size = extent(along, length, height);
            if holds(size, least) {
                openings.push(Opening { size, spot });
            }
        };

        let slack = room[along] - whole[along];
        offer(openings, slack, room[across], Spot::End(row));
        let mut rest = whole[along];

        // The opening over the whole of any other row is at the end of the row that it is in.
        let mut before =
            if row == ROOT { [NO_LENGTH; 2] } else { extent(along, NO_LENGTH, whole[across]) };
        for member in self.members(row) {
            let Node { size, content, next, .. } = *self.node(member);
            let headroom = room[across] - size[across];
            if next != NONE && size[across] != before[across] {
                offer(openings, rest + slack, headroom, Spot::OverRest(member));
            }
            let width = size[along] + slack;
            if matches!(content, Content::Row(_)) {
                self.openings(member, extent(along, width, room[across]), least, openings);
            } else if size != before {
                offer(openings, width, headroom, Spot::Over(member));
            }
            rest -= size[along];
            before = size;
        }
    }

    /// The cuts that take a row apart once it is cut to size. Members of one height share a cut.
    pub fn cuts(&self, row: NodeId) -> u32 {
        let across = 1 - self.axis(row);
        let mut height = self.size(row)[across];
        let mut cuts = 0;
        for member in self.members(row) {
            let node = self.node(member);
            cuts += u32::from(node.next != NONE) + u32::from(node.size[across] != height);
            height = node.size[across];
            if node.first != NONE {
                cuts += self.cuts(member);
            }
        }
        cuts
    }

    /// Whether the size, the order and the links of a row, and of all in it, are as they would be if made afresh.
    pub fn is_consistent(&self, row: NodeId) -> bool {
        let along = self.axis(row);
        let mut length = 0;
        let mut height = 0;
        let mut last_height = i64::MAX;
        for member in self.members(row) {
            let Node { size, parent, first, .. } = *self.node(member);
            if parent != row
                || size[1 - along] > last_height
                || (first != NONE && !self.is_consistent(member))
            {
                return false;
            }

            length += size[along];
            last_height = size[1 - along];
            height = height.max(last_height);
        }
        self.size(row) == extent(along, length, height)
    }

    fn node(&self, node: NodeId) -> &Node {
        &self.nodes[node as usize]
    }

    fn node_mut(&mut self, node: NodeId) -> &mut Node {
        &mut self.nodes[node as usize]
    }

    fn axis(&self, row: NodeId) -> usize {
        usize::from(self.content(row) == Content::Row(1))
    }

    /// The link that leads on from `before`, or into the row if that is none.
    fn link(&mut self, row: NodeId, before: NodeId) -> &mut NodeId {
        if before == NONE { &mut self.node_mut(row).first } else { &mut self.node_mut(before).next }
    }

    /// Takes a node out of its row, and gives the member that was before it.
    fn unlink(&mut self, node: NodeId) -> NodeId {
        let Node { parent, next, .. } = *self.node(node);
        let before = self.members(parent).take_while(|&member| member != node).last();
        *self.link(parent, before.unwrap_or(NONE)) = next;
        before.unwrap_or(NONE)
    }

    /// Takes a member and all that follow it out of their row, and gives them as a row of their own.
    fn split_off(&mut self, member: NodeId) -> NodeId {
        let row = self.node(member).parent;
        let before = self.unlink(member);
        *self.link(row, before) = NONE;

        let rest = self.add(Content::Row(self.axis(row) as u8), [0, 0]);
        self.node_mut(rest).first = member;
        let mut moved = member;
        while moved != NONE {
            self.node_mut(moved).parent = rest;
            moved = self.node(moved).next;
        }

        self.measure(rest);
        rest
    }

    fn vacate(&mut self, node: NodeId) {
        let next = std::mem::replace(&mut self.vacant, node);
        *self.node_mut(node) = Node { content: Content::Vacant, next, ..*self.node(node) };
    }

    /// Vacates a node, after handing each of its members to `take`.
    fn disband(&mut self, node: NodeId, mut take: impl FnMut(&mut Self, NodeId)) {
        let mut member = self.node(node).first;
        while member != NONE {
            let next = self.node(member).next;
            take(self, member);
            member = next;
        }
        self.vacate(node);
    }

    fn dissolve(&mut self, node: NodeId, loose: &mut Vec<KindId>) {
        if let Content::Piece(kind, _) = self.content(node) {
            loose.push(kind);
        }
        self.disband(node, |tree, member| tree.dissolve(member, loose));
    }

    /// Makes a node a member of a row, or its members if it is no row in its own right there.
    fn attach(&mut self, row: NodeId, node: NodeId) {
        let Node { size, content, first, .. } = *self.node(node);
        if matches!(content, Content::Row(_))
            && (content == self.content(row) || first == NONE || self.node(first).next == NONE)
        {
            return self.disband(node, |tree, member| tree.attach(row, member));
        }

        let along = self.axis(row);
        let rank = |size: Extent| (size[1 - along], size[along]);
        let before = self.members(row).take_while(|&other| rank(self.size(other)) > rank(size));
        let before = before.last().unwrap_or(NONE);
        let next = std::mem::replace(self.link(row, before), node);
        let node = self.node_mut(node);
        node.parent = row;
        node.next = next;
    }

    fn measure(&mut self, row: NodeId) {
        let along = self.axis(row);
        let length = self.members(row).map(|member| self.size(member)[along]).sum();
        let height = self.members(row).next().map_or(0, |first| self.size(first)[1 - along]);
        self.node_mut(row).size = extent(along, length, height);
    }

    /// Puts sizes and order right, from a row that has changed up to the root.
    fn mend(&mut self, mut row: NodeId) {
        self.measure(row);
        while row != ROOT {
            let parent = self.node(row).parent;
            self.unlink(row);
            self.attach(parent, row);
            self.measure(parent);
            row = parent;
        }
    }
}
