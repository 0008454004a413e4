//! Connectors that a design writes out between placed parts.

use itertools::Itertools;

use super::index::Index;
use super::member::{Member, MemberId, is_shaping};
use super::piece::Piece;
use super::region::{Region, TOUCH};
use super::seating::{Posed, first_misfit, play};
use super::{Doubt, Edit, Fault, Joint, Meeting, Variant};
use crate::base::geometry::{Hole, Solid, step};
use crate::base::units::Length;

/// A connector whose edits the design gives.
#[derive(Clone, Debug)]
pub struct Written {
    pub parts: Vec<MemberId>,
    /// For each variant, the pieces that it leaves of each of `parts`.
    pub variants: Vec<Vec<Vec<Piece>>>,
}

/// The members, as the written connectors are checked against them.
pub struct Checker<'a> {
    pub members: &'a [Member],
    pub bodies: &'a Index,
    /// The edits that each member has in every design.
    pub fitted: &'a [Vec<Edit>],
}

impl Checker<'_> {
    /// The wood that each variant takes. One that adds wood where there is no room is at fault.
    pub fn meeting(&self, connector: usize, written: Written, faults: &mut Vec<Fault>) -> Meeting {
        let Written { parts, variants } = written;
        let variant = |(variant, left): (usize, Vec<Vec<Piece>>)| {
            let left =
                parts.iter().zip(left).map(|(&id, left)| Piece::all_edited(left, &self.fitted[id]));
            let left = left.collect_vec();
            let posed = self.posed(&parts, &left);
            if let Some((parts, misfit)) = first_misfit(&posed) {
                faults.push(Fault::Misfit { parts, misfit, variant: Some((connector, variant)) });
            }

            let wood = parts.iter().zip(&left).map(|(&id, left)| self.wood(id, left)).collect_vec();
            let meant = meant_to_be_empty(&posed, &wood);
            let mut gains = Vec::new();
            let mut losses = Vec::new();
            let mut room = Vec::new();
            for (&id, wood) in parts.iter().zip(&wood) {
                let Member { body, drawn, hollows, .. } = &self.members[id];
                let gained = wood.iter().flat_map(|region| region.without_all([body, drawn]));
                gains.extend(gained.map(|region| (id, region)));
                for lost in body.without_all(wood.iter().chain(hollows)) {
                    room.extend(meant.iter().filter_map(|it| Some((id, it.overlap(&lost)?))));
                    losses.extend(lost.without_all(&meant).into_iter().map(|region| (id, region)));
                }
            }
            let collision = gains.iter().find_map(|(id, gain)| {
                let near = self.bodies.near(&gain.solid, -TOUCH).into_iter();
                let others = near.filter(|other| !parts.contains(other));
                let others = others.map(|other| (other, &self.members[other].body));
                let own = parts.iter().zip(&wood);
                let own = own.flat_map(|(&other, wood)| wood.iter().map(move |one| (other, one)));
                let mut all = own.chain(others);
                let (other, _) = all.find(|one| one.0 != *id && one.1.overlap(gain).is_some())?;
                Some(Fault::StillOverlap { connector, variant, parts: [*id, other] })
            });
            faults.extend(collision);
            let unfilled = |(id, loss): (MemberId, Region)| {
                let left = loss.without_all(gains.iter().map(|(_, gain)| gain));
                left.into_iter().map(move |region| (id, region))
            };
            let losses = losses.into_iter().flat_map(unfilled).collect();
            Variant { losses, room, ..Variant::new(Joint::Written) }
        };

        let variants = variants.into_iter().enumerate().map(variant).collect();
        Meeting { parts, named: None, variants, preferred: None }
    }

    /// The members that a variant drills only where no other member lies, as it does when the design
    /// names the wrong side or position for a dowel.
    pub fn stray_holes(&self, written: &[Written]) -> Vec<Doubt> {
        let mut doubts = Vec::new();
        for (connector, Written { parts, variants }) in written.iter().enumerate() {
            for (variant, left) in variants.iter().enumerate() {
                let drilled = parts.iter().zip(left).filter(|&(&id, pieces)| {
                    let mut all =
                        pieces.iter().flat_map(|it| it.shape.holes().map(move |hole| (it, hole)));
                    all.clone().count() > self.members[id].piece.shape.holes().count()
                        && !all.any(|(piece, hole)| self.leads_on(id, piece, hole))
                });
                doubts.extend(drilled.map(|(&part, _)| Doubt::StrayHoles {
                    connector,
                    variant,
                    part,
                }));
            }
        }
        doubts
    }

    /// Whether another member lies just beyond either end of the hole.
    fn leads_on(&self, id: MemberId, piece: &Piece, hole: Hole) -> bool {
        let frame = self.members[id].frame.shifted(piece.origin);
        let mouth = frame.point(hole.centre.map(Length::to_nm));
        let [before, after] = [Length::MM, -hole.depth - Length::MM]
            .map(|out| step(mouth, frame.outward(hole.into), out.to_nm()));
        // A blind hole ends in its own wood, whatever is drawn overlapping that.
        let through = (!self.members[id].body.contains(after)).then_some(after);
        [before].into_iter().chain(through).any(|beyond| {
            let mut near = self.bodies.near(&Solid::between(beyond, beyond), TOUCH).into_iter();
            near.any(|other| other != id && self.members[other].body.contains(beyond))
        })
    }

    fn posed<'p>(
        &'p self,
        parts: &[MemberId],
        left: &'p [Vec<Piece>],
    ) -> Vec<(MemberId, Posed<'p>)> {
        let posed = parts.iter().zip(left).flat_map(|(&id, pieces)| {
            pieces.iter().map(move |piece| (id, Posed { piece, frame: &self.members[id].frame }))
        });
        posed.collect()
    }

    fn wood(&self, id: MemberId, pieces: &[Piece]) -> Vec<Region> {
        pieces.iter().flat_map(|piece| piece.carved(&self.members[id].frame)).collect()
    }

    /// The member that a variant cuts back too far, and the one that it then falls short of.
    pub fn sides_of_gap(&self, meeting: &Meeting, variant: usize) -> Vec<MemberId> {
        let near = |loss: &Region| self.bodies.near(&loss.solid, TOUCH).into_iter();
        let is_bare = |(id, loss): &&(MemberId, Region)| {
            let covers = near(loss).filter(|other| other != id);
            !loss.without_all(covers.map(|other| &self.members[other].body)).is_empty()
        };
        let Some((id, _)) = meeting.variants[variant].losses.iter().find_or_first(is_bare) else {
            return meeting.parts.clone();
        };

        let own = meeting.variants[variant].losses.iter().filter(|(loser, _)| loser == id);
        let others = meeting.parts.iter().copied().chain(own.flat_map(|(_, loss)| near(loss)));
        [*id].into_iter().chain(others.filter(|other| other != id).take(1)).collect()
    }
}

/// The play in the mortises and grooves of a variant, and what its tapers and curves take.
fn meant_to_be_empty(posed: &[(MemberId, Posed)], wood: &[Vec<Region>]) -> Vec<Region> {
    let sockets = posed.iter().flat_map(|(_, one)| one.sockets()).filter(|it| !it.is_rabbet);
    let mut meant = play(&sockets.collect_vec(), |_| wood.iter().flatten().collect());
    meant.extend(posed.iter().flat_map(|(_, one)| one.piece.cavities(one.frame, is_shaping)));
    meant
}
