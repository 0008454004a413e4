//! Square ends that meet another member at an angle, cut to suit it.
//!
//! Nobody should have to work out the long points of a brace. After this step every variant of
//! every joint only takes wood away.

use itertools::{Itertools, iproduct};

use super::index::Index;
use super::member::{Member, MemberId, STEEPEST, are_parallel};
use super::piece::Edit;
use super::region::TOUCH;
use crate::base::geometry::{Plane, Point, Side, dot, step};
use crate::base::units::Length;

/// How near to the outer corner an end must be drawn, so that a rounded length will do.
const NEAR_CORNER: f64 = 2e6;

/// The most neighbours that are tried for one end.
const MOST_NEIGHBOURS: usize = 1_000;

/// The edits that fit each member's ends. Pairs that `is_written` are left as they are.
pub fn fit(
    members: &[Member],
    index: &Index,
    is_written: impl Fn(MemberId, MemberId) -> bool,
) -> Vec<Vec<Edit>> {
    let fit_member = |(id, member): (MemberId, &Member)| {
        let near = index.near(&member.body.solid, NEAR_CORNER).into_iter().take(MOST_NEIGHBOURS);
        let others: Vec<_> = near
            .filter(|&other| other != id && !is_written(id, other))
            .map(|other| &members[other])
            .filter(|other| is_near(member, other) && is_near(other, member))
            .collect();
        let fit_end = |end: End| {
            let corners = others.iter().filter_map(|other| end.corner(other)).collect_vec();
            let flush = corners.iter().find(|corner| corner.is_flush).map(|corner| corner.outside);
            let seats = others.iter().filter_map(|other| end.seat(other));
            let first_seat = || seats.min_by(|a, b| end.reach(a).total_cmp(&end.reach(b)));

            // A low member that sits wholly on the side of this one needs nothing cut from it.
            let stepped = || corners.iter().find(|corner| !corner.is_seat).map(|it| it.outside);
            flush.or_else(first_seat).or_else(stepped).map(|plane| end.cut_to(&plane))
        };
        square_ends(member).filter_map(fit_end).flatten().collect()
    };
    members.iter().enumerate().map(fit_member).collect()
}

/// Whether no face of `one` has all of `other` well outside it.
fn is_near(one: &Member, other: &Member) -> bool {
    one.body.planes().iter().all(|face| other.body.heights(face).0 <= NEAR_CORNER)
}

/// Cuts that take from a member the tips that poke out of its corners with `partners`. Every variant
/// of a written connector takes them, and that leaves no gap.
pub fn tips(member: &Member, partners: &[&Member]) -> Vec<Edit> {
    let corners = square_ends(member)
        .filter_map(|end| partners.iter().find_map(|partner| end.corner(partner)));
    corners.map(|corner| Edit::Cut(member.frame.local_plane(&corner.outside))).collect()
}

/// Where an end and another member's run to one outer corner.
struct Corner {
    /// The outer face of the other member.
    outside: Plane,
    /// Whether the two are equally high, and level with each other.
    is_flush: bool,
    /// Whether the other's whole end would sit on the side of this member.
    is_seat: bool,
}

/// An end that is drawn square.
struct End<'a> {
    member: &'a Member,
    side: Side,
    outward: Point,
    corners: Vec<Point>,
}

fn square_ends(member: &Member) -> impl Iterator<Item = End<'_>> {
    member.ends().iter().filter_map(move |&side| {
        let leans = |slant: &Plane| slant.normal[side.axis()] * side.sign() > 0.0;
        let face = member.face(side);
        let corners = member.body.solid.corners().filter(|&at| face.height(at) > -TOUCH);
        let is_square = !member.piece.shape.slants.iter().any(leans);
        is_square.then(|| End { member, side, outward: face.normal, corners: corners.collect() })
    })
}

/// The length of `edge`, and how far along it `other` begins and ends, if they lie on one line.
fn along_edge([from, to]: [Point; 2], other: [Point; 2]) -> Option<(f64, [f64; 2])> {
    let line = Plane::through(from, step(to, from, -1.0));
    let is_on_line = |point: Point| {
        let aside = step(step(point, from, -1.0), line.normal, -line.height(point));
        dot(aside, aside) <= NEAR_CORNER * NEAR_CORNER
    };

    let [first, second] = other.map(|point| line.height(point));
    other
        .into_iter()
        .all(is_on_line)
        .then(|| (line.height(to), [first.min(second), first.max(second)]))
}

impl End<'_> {
    /// The sides of `other` that face this end at an angle.
    fn facing(&self, other: &Member) -> impl Iterator<Item = Side> + Clone {
        other.flanks().iter().copied().filter(|&side| {
            let normal = other.frame.outward(side);
            dot(normal, self.outward) < -STEEPEST && !are_parallel(normal, self.outward)
        })
    }

    fn corner(&self, other: &Member) -> Option<Corner> {
        square_ends(other).find_map(|theirs| {
            iproduct!(self.facing(other), theirs.facing(self.member)).find_map(|(their, our)| {
                if !self.is_across(our) || !theirs.is_across(their) {
                    return None;
                }
                let outside = other.face(their.opposite());
                let our_edge = self.edge_on(&self.member.face(our.opposite()))?;
                let (length, [low, high]) = along_edge(our_edge, theirs.edge_on(&outside)?)?;

                let shared = high.min(length) - low.max(0.0);
                let is_flush = low.abs().max((high - length).abs()) <= NEAR_CORNER;
                (is_flush || shared > NEAR_CORNER).then(|| Corner {
                    outside,
                    is_flush,
                    is_seat: theirs.seat(self.member).is_some(),
                })
            })
        })
    }

    /// Whether the member runs to this end along `inside`, and not the other way about. A strip of
    /// sheet that lies flat turns a corner at its end, though its edge runs to the same point.
    fn is_across(&self, inside: Side) -> bool {
        let [own, beside] = [self.side.axis(), inside.axis()];
        let is_longer = |axis: usize, than: usize| self.member.size(axis) > self.member.size(than);
        match (self.member.is_sheet, own, beside) {
            (true, 0, 1) => !is_longer(1, 0),
            (true, 1, 0) => is_longer(1, 0),
            _ => true,
        }
    }

    /// The two corners of the end that lie on `face`.
    fn edge_on(&self, face: &Plane) -> Option<[Point; 2]> {
        self.corners.iter().copied().filter(|&at| face.height(at).abs() <= TOUCH).collect_array()
    }

    /// The face of `other` that the whole end would sit on, if it reaches it and stops there.
    fn seat(&self, other: &Member) -> Option<Plane> {
        self.facing(other).find_map(|side| {
            let face = other.face(side);
            let back = other.face(side.opposite());
            let reaches = self.corners.iter().any(|&at| face.height(at) <= TOUCH);
            let stops = self.corners.iter().any(|&at| back.height(at) <= TOUCH);
            let comes_from_outside = face.height(self.member.body.middle()) > 0.0;
            let lands =
                |&at: &Point| other.body.contains(step(at, self.outward, self.distance(at, &face)));
            (reaches && stops && comes_from_outside && self.corners.iter().all(lands))
                .then(|| face.flipped())
        })
    }

    fn distance(&self, from: Point, plane: &Plane) -> f64 {
        -plane.height(from) / dot(plane.normal, self.outward)
    }

    /// How far past the end the long point of a cut on `plane` is.
    fn reach(&self, plane: &Plane) -> f64 {
        self.corners.iter().map(|&at| self.distance(at, plane)).fold(f64::MIN, f64::max)
    }

    fn cut_to(&self, plane: &Plane) -> [Edit; 2] {
        let spare = Length::nearest(self.reach(plane).max(0.0)) + Length::MM;
        [Edit::Extend(self.side, spare), Edit::Cut(self.member.frame.local_plane(plane))]
    }
}
