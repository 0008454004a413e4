//! What the joints of a piece must know of each other: two tenons of the leg that they share, and a
//! groove of how far the panel goes into the others.

use std::collections::BTreeMap;

use itertools::iproduct;

use super::abutment::Abutment;
use super::sizes::Sizes;
use crate::base::geometry::{Point, Side};
use crate::base::units::Length;
use crate::design::placement::block::Block;
use crate::design::placement::grooving::Stretch;
use crate::design::placement::{Member, MemberId};

pub struct Site<'a> {
    pub members: &'a [Member],
    pub sizes: Sizes,
    notes: Vec<Notes>,
    /// The corners of the box round all of the members.
    whole: [Point; 2],
    /// The same for the members of each named meeting.
    groups: BTreeMap<usize, [Point; 2]>,
    /// For a meeting whose mortise is set over to make room for another, the side that it avoids.
    offsets: BTreeMap<usize, Side>,
}

/// What is planned for one member. Each entry that has a number has that of its meeting.
#[derive(Clone, Default)]
struct Notes {
    /// Each end that is drawn into another member, with that member and the depth.
    buried: Vec<(Side, MemberId, Length)>,
    /// Each edge that goes into a groove, with the member that has the groove and where it ends.
    seats: Vec<(Side, MemberId, Length)>,
    grooves: Vec<Stretch>,
    /// The mortises and rows of dowels that are wanted, at their full depth.
    sockets: Vec<(usize, Stretch)>,
    /// The wood that joints have taken for holes and mortises.
    taken: Vec<(usize, Block)>,
}

fn around([low, high]: [Point; 2], member: &Member) -> [Point; 2] {
    let (from, to) = member.body.solid.bounds();
    [
        std::array::from_fn(|axis| low[axis].min(from[axis])),
        std::array::from_fn(|axis| high[axis].max(to[axis])),
    ]
}

const NOWHERE: [Point; 2] = [[f64::MAX; 3], [f64::MIN; 3]];

impl<'a> Site<'a> {
    pub fn new(members: &'a [Member], sizes: Sizes) -> Self {
        let notes = members.iter().map(|member| {
            let piece = &member.piece;
            let written =
                piece.shape.features.iter().filter_map(|it| Stretch::of(it, piece.shape.size));
            let grooves = written.map(|it| Stretch { block: it.block.moved(piece.origin), ..it });
            Notes { grooves: grooves.collect(), ..Notes::default() }
        });
        let whole = members.iter().fold(NOWHERE, around);
        Self {
            members,
            sizes,
            notes: notes.collect(),
            whole,
            groups: BTreeMap::new(),
            offsets: BTreeMap::new(),
        }
    }

    pub fn note_group(&mut self, group: usize, parts: [MemberId; 2]) {
        let bounds = self.groups.entry(group).or_insert(NOWHERE);
        *bounds = parts.iter().map(|&id| &self.members[id]).fold(*bounds, around);
    }

    pub fn note_buried(&mut self, at: &Abutment) {
        self.notes[at.stem].buried.push((at.end, at.host, at.drawn));
    }

    pub fn note_seat(&mut self, at: &Abutment, depth: Length) {
        self.notes[at.stem].seats.push((at.end, at.host, at.end_at(depth)));
    }

    pub fn note_groove(&mut self, at: &Abutment, block: Block) {
        self.notes[at.host].grooves.push(Stretch { into: at.face, block });
    }

    pub fn note_socket(&mut self, meeting: usize, at: &Abutment, block: Block) {
        self.notes[at.host].sockets.push((meeting, Stretch { into: at.face, block }));
    }

    /// Sets over each mortise that would leave another shorter than a tenon should be. The sockets
    /// must then be noted afresh.
    pub fn make_room(&mut self) {
        for (member, notes) in self.members.iter().zip(&mut self.notes) {
            let sockets = std::mem::take(&mut notes.sockets);
            for ((meeting, own), (_, other)) in iproduct!(&sockets, &sockets) {
                let axis = other.into.axis();
                let is_in_the_way = own.into.axis() != axis && own.block.overlaps(&other.block);
                let room = member.block().margin(other.into, &own.block);
                if is_in_the_way && room < own.block.extent(axis) * 2 {
                    self.offsets.insert(*meeting, other.into);
                }
            }
        }
    }

    pub fn offset(&self, meeting: usize) -> Option<Side> {
        self.offsets.get(&meeting).copied()
    }

    pub fn note_taken(&mut self, meeting: usize, id: MemberId, block: Block) {
        self.notes[id].taken.push((meeting, block));
    }

    /// The middle of the members of a named meeting, and then of the whole piece.
    pub fn middles(&self, group: Option<usize>) -> [Point; 2] {
        let own = group.and_then(|group| self.groups.get(&group)).unwrap_or(&self.whole);
        [own, &self.whole].map(|[low, high]| [0, 1, 2].map(|axis| (low[axis] + high[axis]) / 2.0))
    }

    /// A member's box, less the ends that are drawn into any member but `partner`.
    pub fn standing_clear(&self, id: MemberId, partner: MemberId) -> Block {
        let whole = self.members[id].block();
        let buried = self.notes[id].buried.iter().filter(|(_, host, _)| *host != partner);
        buried.fold(whole, |clear, &(end, _, depth)| clear.within(&whole.less(end, depth)))
    }

    /// A panel's box, with each edge at the floor of the shallowest groove that holds it.
    pub fn seated(&self, id: MemberId) -> Block {
        Side::ALL.into_iter().fold(self.members[id].block(), |block, edge| {
            let own = self.notes[id].seats.iter().filter(|(side, ..)| *side == edge);
            let nearest = own.map(|&(.., at)| at).min_by_key(|&at| at * edge.sign() as i64);
            nearest.map_or(block, |at| block.with(edge, at))
        })
    }

    /// The members that have a groove for this one.
    pub fn holders(&self, id: MemberId) -> impl Iterator<Item = &'a Member> {
        self.notes[id].seats.iter().map(|&(_, host, _)| &self.members[host])
    }

    pub fn grooves_in(&self, id: MemberId) -> impl Iterator<Item = &Stretch> {
        self.notes[id].grooves.iter()
    }

    /// How deep a socket may go, if at the size `wanted` it would meet another. From opposite sides
    /// both stop at the middle. Otherwise the one that loses less stops short of the other's side,
    /// and both do if there is little in it, so that a leg's two tenons are alike.
    pub fn free_depth(&self, meeting: usize, at: &Abutment, wanted: &Block) -> Option<Length> {
        let wall = self.sizes.glue_room();
        let others = self.notes[at.host].sockets.iter().filter(|(other, socket)| {
            *other != meeting && socket.into != at.face && socket.block.grown(wall).overlaps(wanted)
        });

        let depth = |(_, other): &(usize, Stretch)| {
            if other.into == at.face.opposite() {
                return Some((at.room() - wall) / 2);
            }
            let ours = at.host_block.margin(at.face, &other.block);
            let theirs = at.host_block.margin(other.into, wanted);
            (ours + self.sizes.wall() >= theirs).then_some(ours - wall)
        };
        others.filter_map(depth).min()
    }

    /// Whether another meeting has bored or mortised any of `block`.
    pub fn is_taken(&self, meeting: usize, id: MemberId, block: &Block) -> bool {
        self.notes[id].taken.iter().any(|(other, taken)| *other != meeting && taken.overlaps(block))
    }
}
