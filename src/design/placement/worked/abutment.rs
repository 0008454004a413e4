//! An end or an edge of one member that comes square up to a side of another, or goes into it.

use super::refusal::Refusal;
use crate::base::geometry::{Axis, Channel, ChannelKind, Feature, Form, Plane, Side, dot};
use crate::base::units::{Angle, Length};
use crate::design::placement::block::Block;
use crate::design::placement::{Edit, Joint, Member, MemberId, Region, Variant};

/// Its blocks, sides and axes are the host's, unless they are said to be the stem's.
#[derive(Clone, Copy)]
pub struct Abutment<'a> {
    members: &'a [Member],
    pub host: MemberId,
    pub stem: MemberId,
    /// Whether the host is the second member of the meeting.
    pub is_reversed: bool,
    /// The side of the host that the stem comes to.
    pub face: Side,
    /// The stem's own side that comes to it.
    pub end: Side,
    pub host_block: Block,
    pub stem_block: Block,
    /// How far in the stem is drawn.
    pub drawn: Length,
}

/// The side of `to` that looks the same way as a side of `from`.
pub fn matching_side(from: &Member, side: Side, to: &Member) -> Option<Side> {
    let outward = from.frame.outward(side);
    Side::ALL.into_iter().find(|&other| dot(to.frame.outward(other), outward) > 1.0 - 1e-12)
}

pub fn are_square(a: &Member, b: &Member) -> bool {
    [Side::End, Side::Far].into_iter().all(|side| matching_side(a, side, b).is_some())
}

impl<'a> Abutment<'a> {
    /// The second member comes to the first, unless only the first has its whole end on the other.
    pub fn between(members: &'a [Member], [a, b]: [MemberId; 2]) -> Result<Self, Refusal> {
        if !are_square(&members[a], &members[b]) {
            return Err(Refusal::Askew);
        }
        let forward = Self::new(members, a, b);
        let reversed = Self::new(members, b, a).filter(Self::is_whole);
        let reversed = reversed.map(|it| Self { is_reversed: true, ..it });
        forward.filter(Self::is_whole).or(reversed).or(forward).ok_or(Refusal::Lie)
    }

    pub fn new(members: &'a [Member], host: MemberId, stem: MemberId) -> Option<Self> {
        let (own, other) = (&members[host], &members[stem]);
        let host_block = own.block();
        let stem_block = other.block().carried(&other.frame, &own.frame).snapped(&host_block);
        let shared = host_block.within(&stem_block);

        let by = |end: Side| {
            let face = matching_side(other, end, own)?.opposite();
            let drawn = host_block.depth_of(face, stem_block.limit(face.opposite()));
            let comes_to_it = own.flanks().contains(&face)
                && (Length::ZERO..=host_block.extent(face.axis())).contains(&drawn)
                && host_block.margin(face, &stem_block) < Length::ZERO
                && (0..3).all(|axis| axis == face.axis() || shared.is_thick(axis));
            let is_reversed = false;
            let found =
                Self { members, host, stem, is_reversed, face, end, host_block, stem_block, drawn };
            comes_to_it.then_some(found)
        };
        let share = |it: &Self| it.drawn.to_nm() / it.stem_block.extent(it.face.axis()).to_nm();
        let ends = Side::ALL[..4].iter().filter(|_| are_square(own, other));
        ends.filter_map(|&end| by(end)).min_by(|a, b| share(a).total_cmp(&share(b)))
    }

    pub fn host(&self) -> &'a Member {
        &self.members[self.host]
    }

    pub fn stem(&self) -> &'a Member {
        &self.members[self.stem]
    }

    /// Fails unless the stem's end is square.
    pub fn square(self) -> Result<Self, Refusal> {
        if self.stem().is_square_at(self.end) { Ok(self) } else { Err(Refusal::Slanted) }
    }

    /// Whether all of the stem's end lies on the face.
    pub fn is_whole(&self) -> bool {
        [self.thin(), self.wide()].iter().all(|&axis| self.host_block.spans(&self.stem_block, axis))
    }

    /// The size of the host, from the face to its other side.
    pub fn room(&self) -> Length {
        self.host_block.extent(self.face.axis())
    }

    /// How far the stem stands out from the face.
    pub fn standing(&self) -> Length {
        self.stem_block.extent(self.face.axis()) - self.drawn
    }

    /// How deep the stem is drawn, if that is part of the way through.
    pub fn part_way(&self) -> Option<Length> {
        Some(self.drawn).filter(|&drawn| drawn >= Length::mm(2) && drawn < self.room())
    }

    /// The axis of the stem's thickness.
    pub fn thin(&self) -> Axis {
        matching_side(self.stem(), Side::Face, self.host()).map_or(0, Side::axis)
    }

    /// The axis that its end or edge runs along.
    pub fn wide(&self) -> Axis {
        3 - self.face.axis() - self.thin()
    }

    /// Where the two meet on the face. It has no depth.
    pub fn patch(&self) -> Block {
        let shared = self.host_block.within(&self.stem_block);
        shared.as_long_as(&self.host_block, self.face.axis()).layer(self.face, Length::ZERO)
    }

    /// What lies behind a patch of the face, in the host.
    pub fn behind(&self, patch: Block, depth: Length) -> Block {
        patch.layer(self.face, depth)
    }

    /// What lies before a patch of the face, in the stem.
    pub fn before(&self, patch: Block, depth: Length) -> Block {
        patch.layer(self.face.opposite(), depth)
    }

    pub fn in_stem(&self, block: &Block) -> Block {
        block.carried(&self.host().frame, &self.stem().frame)
    }

    pub fn stem_side(&self, side: Side) -> Side {
        matching_side(self.host(), side, self.stem()).unwrap_or(side)
    }

    /// Where the stem's end is, in its own coordinates, if it goes so far in.
    pub fn end_at(&self, depth: Length) -> Length {
        self.stem().block().less(self.end, self.drawn - depth).limit(self.end)
    }

    /// A variant in which the stem goes `depth` into the host, and leaves it the wood that they
    /// are drawn to share from `given_up` on.
    pub fn variant(&self, joint: Joint, depth: Length, given_up: Length) -> Variant {
        let mut variant = Variant::new(joint);
        let plane = |depth| Plane::square(self.end, self.end_at(depth).to_nm());
        if depth > self.drawn {
            variant.edits.push((self.stem, Edit::Extend(self.end, depth - self.drawn)));
        }
        if depth != self.drawn {
            variant.edits.push((self.stem, Edit::Cut(plane(depth))));
        }

        let lost = self.stem().body.clipped(&self.stem().frame.plane(&plane(given_up).flipped()));
        variant.losses.extend(lost.map(|region| (self.stem, region)));
        variant
    }

    /// A variant in which the stem stops at the face, and needs the wood there to bear on.
    pub fn butt(&self, joint: Joint) -> Variant {
        let mut variant = self.variant(joint, Length::ZERO, Length::ZERO);
        variant.needs.push((self.host, self.region(&self.behind(self.patch(), Length::MM))));
        variant
    }

    pub fn region(&self, block: &Block) -> Region {
        block.region(&self.host().frame)
    }

    pub fn work_host(&self, form: Form, block: &Block) -> (MemberId, Edit) {
        (self.host, Edit::Feature(Feature::Working(block.working(form))))
    }

    /// `form` is in the stem's own terms.
    pub fn work_stem(&self, form: Form, block: &Block) -> (MemberId, Edit) {
        (self.stem, Edit::Feature(Feature::Working(self.in_stem(block).working(form))))
    }
}

/// A channel right across a member, with the section that `block` has.
pub fn channel(kind: ChannelKind, into: Side, across: Axis, block: &Block) -> Edit {
    let span = [block.low[across], block.high[across]];
    let depth = block.extent(into.axis());
    let channel = Channel { kind, into, across, span, depth, skew: Angle::ZERO };
    Edit::Channel { channel, centre: Length::ZERO, floor: block.limit(into.opposite()) }
}
