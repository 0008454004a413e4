//! Which variant is as drawn where the design does not say: a groove for a panel that is drawn into
//! its neighbour, and a notch or a lap before any split.

use super::index::Index;
use super::member::Member;
use super::region::{Region, TOUCH};
use super::{Edit, Joint, Kit, Meeting, Named, Variant};

/// Offers what is needed, and says for each meeting whether it is drawn housed and cannot be.
pub fn settle(
    members: &[Member],
    meetings: &mut [Meeting],
    fits: &[Vec<bool>],
    overlaps: &[Region],
    named: &[Named],
    kit: &Kit,
) -> Vec<bool> {
    let index = Index::new(overlaps.iter().map(|overlap| &overlap.solid));
    let settle_one = |((meeting, fits), overlap): ((&mut Meeting, &Vec<bool>), &Region)| {
        let is_alone = || {
            let near = index.near(&overlap.solid, -TOUCH).into_iter();
            near.filter(|&other| overlaps[other].overlap(overlap).is_some()).count() <= 1
        };
        if meeting.named.is_none_or(|number| !named[number].is_pinned) {
            meeting.preferred = Offer { members, meeting, fits }.preferred(kit, is_alone);
        }

        let has_offer = meeting.preferred.is_some()
            || meeting
                .variants
                .iter()
                .zip(fits)
                .any(|(variant, fits)| *fits && !variant.on_request);
        let mut unfit = meeting.variants.iter().zip(fits).filter(|(_, fits)| !**fits);
        let lacks_housing = unfit.any(|(it, _)| it.joint == Joint::Housed && !it.on_request);

        let has_plain =
            meeting.variants.iter().zip(fits).any(|(it, fits)| *fits && !it.joint.is_worked());
        for (variant, _) in meeting.variants.iter_mut().zip(fits).filter(|(_, fits)| **fits) {
            let has_better = has_offer || (has_plain && variant.joint.is_worked());
            variant.on_request &= has_better && meeting.preferred != Some(variant.joint);
        }
        lacks_housing && meeting.preferred.is_none()
    };
    meetings.iter_mut().zip(fits).zip(overlaps).map(settle_one).collect()
}

struct Offer<'a> {
    members: &'a [Member],
    meeting: &'a Meeting,
    fits: &'a [bool],
}

impl Offer<'_> {
    fn fitting(&self) -> impl Iterator<Item = &Variant> {
        let all = self.meeting.variants.iter().zip(self.fits);
        all.filter(|(_, fits)| **fits).map(|(variant, _)| variant)
    }

    fn get(&self, joint: Joint) -> Option<&Variant> {
        self.fitting().find(|variant| variant.joint == joint)
    }

    /// Laps that meet could cut a member in two, so only one that `is_alone` is preferred.
    fn preferred(&self, kit: &Kit, is_alone: impl Fn() -> bool) -> Option<Joint> {
        if self.get(Joint::Grooved).is_some() && !self.fills_its_dado() {
            return Some(Joint::Grooved);
        }
        if !self.fitting().find(|variant| !variant.on_request)?.splits() {
            return None;
        }

        let is_within_reach = |variant: &&Variant| {
            variant.edits.iter().all(|(id, edit)| {
                let is_shallow = matches!(edit, Edit::Channel { channel, .. } if channel.depth <= kit.deepest_lap);
                is_shallow && !self.members[*id].is_sheet
            })
        };
        let channels =
            [Joint::Lapped, Joint::Housed].into_iter().filter_map(|joint| self.get(joint));
        let channel = || channels.clone().find(is_within_reach).filter(|_| is_alone());
        self.get(Joint::Notched).or_else(channel).map(|variant| variant.joint)
    }

    /// Whether it is drawn housed, in a dado that it fills from end to end.
    fn fills_its_dado(&self) -> bool {
        self.get(Joint::Housed).is_some_and(|housed| {
            housed.losses.iter().all(|(loser, loss)| {
                let others = self.meeting.parts.iter().filter(|&part| part != loser);
                loss.without_all(others.map(|&part| &self.members[part].body)).is_empty()
            })
        })
    }
}
