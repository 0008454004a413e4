//! The joints that might resolve an overlap. Whether each leaves a gap is settled later.

use itertools::{Itertools, iproduct};

use super::member::{Member, MemberId, are_parallel};
use super::piece::{Edit, trench};
use super::region::{Region, TOUCH};
use super::{Joint, Variant};
use crate::base::geometry::{Channel, ChannelKind, Plane, Side, dot, step};
use crate::base::sort::Sort;
use crate::base::units::{Angle, Length};

/// A housing shallower than this is a slip in the drawing.
const SHALLOWEST: f64 = 2e6;

/// One edit to one member, with the wood that it takes.
#[derive(Clone)]
struct Change {
    member: MemberId,
    edit: Edit,
    loss: Region,
}

/// How one member gives way to another.
#[derive(Clone)]
struct Butt {
    change: Change,
    /// The side of the other member that it stops at, unless it is split.
    against: Option<Side>,
}

/// The variants for members that share one overlap, with the likeliest first. `tape` rounds depths.
pub fn variants(members: &[Member], parts: &[MemberId], tape: Length) -> Vec<Variant> {
    let finder = Finder { members, tape };
    let butts: Vec<Option<Butt>> = parts.iter().map(|&part| finder.butt(part, parts)).collect();
    let mut through: Vec<_> = (0..parts.len())
        .filter_map(|runs| {
            let others = butts.iter().enumerate().filter(|&(other, _)| other != runs);
            let changes = others.map(|(_, butt)| Some(butt.as_ref()?.change.clone()));
            Some(variant(Joint::Through(runs), false, changes.collect::<Option<Vec<_>>>()?))
        })
        .collect();
    through.stable_sort_by_key(|one| {
        one.edits.iter().filter(|e| matches!(e.1, Edit::Split(_))).count()
    });
    let &[a, b] = parts else { return through };

    let stops = [0, 1].map(|which| butts[which].as_ref().and_then(|butt| butt.against));
    let mitered = stops[0].zip(stops[1]).and_then(|sides| finder.miter([a, b], sides.into()));
    let crosses = stops == [None; 2];
    let housed = [(b, a, stops[1]), (a, b, stops[0])]
        .into_iter()
        .filter_map(|(stem, housing, side)| finder.housing(stem, housing, side?))
        .min_by_key(|one| one.on_request)
        .or_else(|| finder.let_in(a, b).filter(|_| crosses));
    let of_lumber = !members[a].is_sheet && !members[b].is_sheet;
    let lapped = finder.lap(a, b, crosses);
    let lapped = lapped.map(|changes| variant(Joint::Lapped, !(crosses && of_lumber), changes));
    let (drawn, optional) = housed.into_iter().partition::<Vec<_>, _>(|one| !one.on_request);
    drawn.into_iter().chain(through).chain(mitered).chain(optional).chain(lapped).collect()
}

fn variant(joint: Joint, on_request: bool, changes: impl IntoIterator<Item = Change>) -> Variant {
    let split = |change: Change| ((change.member, change.edit), (change.member, change.loss));
    let (edits, losses) = changes.into_iter().map(split).unzip();
    Variant { on_request, edits, losses, ..Variant::new(joint) }
}

fn least<T>(options: impl Iterator<Item = T>, loss: impl Fn(&T) -> &Region) -> Option<T> {
    let measured = options.map(|option| (loss(&option).volume(), option));
    measured.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, option)| option)
}

struct Finder<'a> {
    members: &'a [Member],
    tape: Length,
}

impl Finder<'_> {
    /// Keeps what is inside `plane`.
    fn cut(&self, id: MemberId, plane: &Plane) -> Option<Change> {
        let member = &self.members[id];
        let loss = member.body.clipped(&plane.flipped())?;
        Some(Change { member: id, edit: Edit::Cut(member.frame.local_plane(plane)), loss })
    }

    /// The least that `id` can lose by straight cuts to clear the others.
    fn butt(&self, id: MemberId, others: &[MemberId]) -> Option<Butt> {
        let member = &self.members[id];
        // Panels side by side in one plane are misplaced, not jointed.
        let in_line = |other: &Member| {
            [0, 2].iter().all(|&axis| are_parallel(member.frame.axes[axis], other.frame.axes[axis]))
        };
        let others = others.iter().map(|&other| &self.members[other]).filter(|o| !in_line(o));
        let slabs =
            others.flat_map(|other| other.flanks().iter().step_by(2).map(move |&s| (other, s)));

        let butts = slabs.filter_map(|(other, low)| {
            let sides = [low, low.opposite()];
            let faces = sides.map(|side| other.face(side));
            if !member.can_be_cut(faces[0].normal) && !member.can_be_cut(faces[1].normal) {
                return None;
            }
            let left = faces.map(|face| member.body.heights(&face).1);
            if let Ok(kept) = (0..2).filter(|&which| left[which] > TOUCH).exactly_one() {
                let change = self.cut(id, &faces[kept].flipped())?;
                return Some(Butt { change, against: Some(sides[kept]) });
            }
            let edit = Edit::Split(faces.map(|face| member.frame.local_plane(&face.flipped())));
            let change = Change { member: id, edit, loss: member.body.clone().inside(faces)? };
            let worth_keeping = left.iter().all(|&left| left >= member.size(2));
            worth_keeping.then_some(Butt { change, against: None })
        });
        least(butts, |butt| &butt.change.loss)
    }

    /// A miter from the inner corner to the outer. Each member would butt against the side given
    /// for it.
    fn miter(&self, ids: [MemberId; 2], against: [Side; 2]) -> Option<Variant> {
        let faces = [0, 1].map(|which| self.members[ids[1 - which]].face(against[which]));
        let widths = [0, 1].map(|which| self.members[ids[1 - which]].size(against[which].axis()));
        let reaches = |which: usize| {
            self.members[ids[which]].body.heights(&faces[which]).0 <= TOUCH - widths[which]
        };
        if !reaches(0) || !reaches(1) || are_parallel(faces[0].normal, faces[1].normal) {
            return None;
        }

        let ratio = widths[1] / widths[0];
        let normal = step(faces[1].normal, faces[0].normal, -ratio);
        let offset = (faces[1].offset - ratio * faces[0].offset) / dot(normal, normal).sqrt();
        let plane = Plane { offset, ..Plane::through([0.0; 3], normal) };
        let changes = [self.cut(ids[0], &plane)?, self.cut(ids[1], &plane.flipped())?];
        Some(variant(Joint::Mitered, widths[0] != widths[1], changes))
    }

    /// `stem` let into `side` of `housing`: as deep as it is drawn, or by a third if it is drawn
    /// right through.
    fn housing(&self, stem: MemberId, housing: MemberId, side: Side) -> Option<Variant> {
        let face = self.members[housing].face(side);
        let whole = self.members[housing].size(side.axis());
        let drawn = -self.members[stem].body.heights(&face).0;
        let is_through = drawn >= whole - TOUCH;
        let third = Length::nearest(whole / 3.0).round_to(self.tape);
        let depth = if is_through { third } else { Length::nearest(drawn) };

        // A panel is not housed in the edge of another, nor a board along its length.
        if depth.to_nm() < SHALLOWEST || (self.members[housing].is_sheet && side.axis() != 2) {
            return None;
        }

        let channel = self.channel(housing, side, depth, stem, ChannelKind::Dado)?;
        let shortened = self.cut(stem, &face.raised(-depth.to_nm()).flipped());
        Some(variant(Joint::Housed, is_through, shortened.into_iter().chain([channel])))
    }

    /// One of two crossing members left whole, in a notch in the other.
    fn let_in(&self, a: MemberId, b: MemberId) -> Option<Variant> {
        let notches = [(a, b), (b, a)].into_iter().flat_map(|(id, guest)| {
            let member = &self.members[id];
            member.flanks().iter().filter_map(move |&side| {
                let depth = -self.members[guest].body.heights(&member.face(side)).0;
                let leaves_enough = depth <= member.size(side.axis()) * 2.0 / 3.0;
                let notch =
                    self.channel(id, side, Length::nearest(depth), guest, ChannelKind::Dado);
                notch.filter(|_| leaves_enough)
            })
        });
        Some(variant(Joint::Housed, true, [least(notches, |notch| &notch.loss)?]))
    }

    /// Each member loses half of the depth that they share. Panels are slotted only to cross.
    fn lap(&self, a: MemberId, b: MemberId, crosses: bool) -> Option<[Change; 2]> {
        let one = &self.members[a];
        let other = &self.members[b];
        iproduct!(one.flanks().iter().rev(), other.flanks()).find_map(|(&top, &bottom)| {
            let upper = one.face(top);
            let lower = other.face(bottom);
            let shared = upper.offset + lower.offset;
            let fits = shared <= one.size(top.axis()).min(other.size(bottom.axis())) + TOUCH;
            let opposed =
                are_parallel(upper.normal, lower.normal) && dot(upper.normal, lower.normal) < 0.0;
            let is_slot = one.is_sheet && top.axis() != 2 || other.is_sheet && bottom.axis() != 2;
            if !opposed || !fits || (is_slot && !crosses) || shared < 2.0 * SHALLOWEST {
                return None;
            }
            let half = Length::nearest(shared / 2.0);
            Some([
                self.channel(a, top, half, b, ChannelKind::Lap)?,
                self.channel(b, bottom, half, a, ChannelKind::Lap)?,
            ])
        })
    }

    /// The narrowest channel in side `into` of `id` that takes `guest`.
    fn channel(
        &self,
        id: MemberId,
        into: Side,
        depth: Length,
        guest: MemberId,
        kind: ChannelKind,
    ) -> Option<Change> {
        let member = &self.members[id];
        let guest = &self.members[guest];
        let origin = member.piece.origin;
        let size = member.piece.shape.size;

        let channels = guest.flanks().iter().step_by(2).filter_map(|&low| {
            let walls =
                [low, low.opposite()].map(|side| member.frame.local_plane(&guest.face(side)));
            let normal = walls[0].normal;
            let is_crosswise =
                |&axis: &usize| axis != into.axis() && (member.is_sheet || axis == 0);
            let across = (0..3)
                .filter(is_crosswise)
                .max_by(|&a, &b| normal[a].abs().total_cmp(&normal[b].abs()))?;
            if normal[into.axis()] != 0.0
                || !member.can_be_cut(member.frame.direction(normal.map(f64::abs)))
            {
                return None;
            }
            let along = 3 - into.axis() - across;
            let centre = origin[along].to_nm() + size[along].to_nm() / 2.0;
            let mut span = walls.map(|wall| {
                Length::nearest((wall.offset - wall.normal[along] * centre) / wall.normal[across])
            });
            span.sort();
            let skew = Angle::from_radians(libm::atan(-normal[along] / normal[across]));
            let own = span.map(|at| at - origin[across]);
            let at_edge = own[0] <= Length::ZERO || own[1] >= size[across];
            let kind =
                if kind == ChannelKind::Dado && at_edge { ChannelKind::Rabbet } else { kind };
            let channel = Channel { kind, into, across, span, depth, skew };
            let frame = member.frame.shifted(origin);
            let loss = trench(&Channel { span: own, ..channel }, size, &frame, &member.body)?;
            let floor = member.piece.position(into) - depth * into.sign() as i64;
            let edit = Edit::Channel { channel, centre: origin[along] + size[along] / 2, floor };
            Some(Change { member: id, edit, loss })
        });
        least(channels, |change| &change.loss)
    }
}
