//! Screws through one member into another that lies against it, at any angle.

use itertools::Itertools;

use super::fixings::hole;
use super::{Job, Refusal};
use crate::base::geometry::{Axis, Plane, Point, Side, dot};
use crate::base::sort::Sort;
use crate::base::units::Length;
use crate::design::placement::block::Block;
use crate::design::placement::{Edit, Joint, Member, MemberId, Region, TOUCH, Variant, joints};

/// How far the plane of a contact is pushed into the other member, to find what lies against it.
const SKIN: f64 = 10.0 * TOUCH;

/// Where a side of the member that is drilled lies against the other.
struct Contact {
    drilled: MemberId,
    /// The side of it that lies against the other.
    side: Side,
    /// A skin of the other member, as large as the contact.
    skin: Region,
    /// All of the other member.
    other: Region,
}

impl Job<'_> {
    /// They go through the first member, unless that is much the thicker.
    pub(super) fn screwed(&self) -> Result<Variant, Refusal> {
        let (variant, bodies) = self.brought_together()?;
        let mut contacts =
            [0, 1].into_iter().filter_map(|it| self.contact(it, &bodies)).collect_vec();
        let through = |it: &Contact| self.site.members[it.drilled].size(it.side.axis());
        let thinnest = contacts.iter().map(through).fold(f64::MAX, f64::min);
        contacts.stable_sort_by_key(|contact| through(contact) > 2.0 * thinnest);

        let contact = contacts.first().ok_or(Refusal::Lie)?;
        self.screws(contact, Variant { joint: Joint::Screwed, ..variant })
    }

    /// The butt joint that clears any overlap, and the two members as it leaves them.
    fn brought_together(&self) -> Result<(Variant, [Region; 2]), Refusal> {
        let members = self.site.members;
        let variant = match self.abutment {
            _ if !self.overlaps => Variant::new(Joint::Screwed),
            Ok(at) => at.butt(Joint::Screwed),
            Err(_) => {
                let plain = joints::variants(members, &self.parts, self.sizes().0.tape());
                let mut butts =
                    plain.into_iter().filter(|it| matches!(it.joint, Joint::Through(_)));
                butts.find(|butt| !butt.splits()).ok_or(Refusal::Lie)?
            }
        };

        let bodies = self.parts.map(|id| {
            let mut member: Member = members[id].clone();
            let own = variant.edits.iter().filter(|(edited, _)| *edited == id);
            own.for_each(|(_, edit): &(_, Edit)| member.reshape(edit));
            member.body
        });
        Ok((variant, bodies))
    }

    fn contact(&self, which: usize, bodies: &[Region; 2]) -> Option<Contact> {
        let drilled = self.parts[which];
        let (own, other) = (&bodies[which], &bodies[1 - which]);
        Side::ALL[2..].iter().find_map(|&side| {
            let face = self.site.members[drilled].face(side);
            let (nearest, _) = other.heights(&face);
            if nearest.abs() > TOUCH || !other.has_face(&face.raised(nearest).flipped()) {
                return None;
            }

            let pushed_out = |plane: &Plane| match dot(plane.normal, face.normal) > 1.0 - 1e-9 {
                true => plane.raised(SKIN),
                false => *plane,
            };
            let skin = other.clone().inside(own.planes().iter().map(pushed_out))?;
            Some(Contact { drilled, side, skin, other: other.clone() })
        })
    }

    fn screws(&self, contact: &Contact, mut variant: Variant) -> Result<Variant, Refusal> {
        let Contact { drilled, side, .. } = *contact;
        let (member, sizes) = (&self.site.members[drilled], self.sizes());
        let patch = self.patch_of(contact);
        let mut axes = [1, 2].map(|later| (side.axis() + later) % 3);
        axes.stable_sort_by_key(|&axis| (-patch.extent(axis), axis));

        let is_slight = patch.extent(axes[1]) < Length::mm(15);
        let diameter = if is_slight { sizes.either(2, 3) } else { sizes.either(3, 5) };
        let mouth = |hole: &Block| {
            let mut middle = std::array::from_fn(|axis| hole.middle(axis).to_nm());
            middle[side.axis()] = hole.limit(side).to_nm();
            member.frame.point(middle)
        };
        let outward = member.frame.outward(side);
        let is_well_in = |(_, hole): &(MemberId, Block)| {
            let mut rim =
                contact.skin.planes().iter().filter(|it| dot(it.normal, outward).abs() < 0.99);
            rim.all(|plane| plane.height(mouth(hole)) <= -diameter.to_nm())
        };

        let mut sets = self.screw_patterns(drilled, &patch, axes, diameter);
        sets.retain(|set| set.iter().all(is_well_in));
        if sets.is_empty() {
            return Err(match (self.wish.count, self.overlaps) {
                (Some(_), _) => Refusal::TooMany,
                (None, true) => Refusal::TooSmall,
                (None, false) => Refusal::Lie,
            });
        }
        let holes = self.first_clear(sets)?;

        let rooms = holes.iter().map(|(_, hole)| way_through(&contact.other, mouth(hole), outward));
        let screw = sizes.screw(patch.extent(side.axis()), rooms.min().unwrap_or_default())?;
        variant.holding.is_glued = false;
        variant.hold_with("screw", &[screw], holes.len());
        for (id, block) in holes {
            variant.edits.push((id, hole(side.opposite(), &block)));
            variant.needs.push((id, block.region(&member.frame)));
            variant.bores.push((id, block));
        }
        Ok(variant)
    }

    /// The box of the drilled member that lies behind the contact.
    fn patch_of(&self, contact: &Contact) -> Block {
        let Contact { drilled, side, .. } = *contact;
        let members = self.site.members;
        let other = self.parts[usize::from(self.parts[0] == drilled)];
        let frame = &members[drilled].frame;

        let (low, high) = contact.skin.solid.mapped(|at| frame.local_point(at)).bounds();
        let patch = Block { low: low.map(Length::nearest), high: high.map(Length::nearest) };
        let mut clear = patch.within(&self.site.standing_clear(drilled, other));
        if super::abutment::are_square(&members[drilled], &members[other]) {
            let theirs = self.site.standing_clear(other, drilled);
            clear = clear.within(&theirs.carried(&members[other].frame, frame));
        }

        let is_left = (0..3).all(|axis| axis == side.axis() || clear.is_thick(axis));
        let patch = if is_left { clear } else { patch };
        patch.as_long_as(&members[drilled].block(), side.axis())
    }

    /// Rows along the patch, with the best first. A broad patch has its screws staggered, so that
    /// they do not split the wood, and one that is too small for two has one.
    fn screw_patterns(
        &self,
        drilled: MemberId,
        patch: &Block,
        [along, across]: [Axis; 2],
        diameter: Length,
    ) -> Vec<Vec<(MemberId, Block)>> {
        let sizes = self.sizes();
        let mut rows = self.spacings(patch, along, diameter * 2).unwrap_or_default();
        rows.extend(self.wish.count.is_none().then(|| vec![patch.middle(along)]));
        let is_broad = patch.extent(across) >= sizes.either(32, 50);
        let stagger = sizes.round(patch.extent(across) / 5) * i64::from(is_broad);

        let on_rule = |at: Length| at.round_to(sizes.either(1, 2) / 4);
        let pattern = |stations: &Vec<Length>, stagger: Length| {
            let sides = [-stagger, stagger].into_iter().cycle();
            let holes = stations.iter().zip(sides).map(|(&station, aside)| {
                let aside = if stations.len() > 1 { aside } else { Length::ZERO };
                let hole = patch.around(along, on_rule(station), diameter);
                (drilled, hole.around(across, on_rule(patch.middle(across) + aside), diameter))
            });
            holes.collect_vec()
        };
        let staggers = [stagger, -stagger, Length::ZERO];
        rows.iter().flat_map(|row| staggers.map(|stagger| pattern(row, stagger))).collect()
    }
}

/// How far a screw that enters `wood` at `point` can go before it comes out.
pub fn way_through(wood: &Region, point: Point, direction: Point) -> Length {
    let ahead = wood.planes().iter().filter(|plane| dot(plane.normal, direction) > 1e-6);
    let exits = ahead.map(|plane| -plane.height(point) / dot(plane.normal, direction));
    Length::nearest(exits.fold(Length::mm(1000).to_nm(), f64::min))
}
