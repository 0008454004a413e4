//! A panel that is notched round a post or has a cut-out for it, and a post that a rail is let into.

use super::abutment::{are_square, channel};
use super::{Job, Refusal};
use crate::base::geometry::{ChannelKind, Feature, Form, Side};
use crate::base::units::Length;
use crate::design::placement::block::Block;
use crate::design::placement::{Edit, Joint, Member, MemberId, Variant};

const THICKNESS: usize = 2;

impl Job<'_> {
    /// Of two that could each be notched, the broader is.
    pub(super) fn notched(&self) -> Result<Variant, Refusal> {
        let [a, b] = self.parts;
        let members = self.site.members;
        if !are_square(&members[a], &members[b]) {
            return Err(Refusal::Askew);
        }

        let breadth = |id: MemberId| members[id].size(0).min(members[id].size(1));
        let order = if breadth(b) > breadth(a) { [b, a] } else { [a, b] };
        let notched = |[id, guest]: [MemberId; 2]| {
            let notched = self.cut_away(Joint::Notched, id, guest, notch);
            let housed = || self.cut_away(Joint::Notched, id, guest, housing);
            let may_house = !members[id].is_sheet && !self.wish.joints.is_empty();
            notched.filter(|_| is_panel(&members[id])).or_else(|| housed().filter(|_| may_house))
        };
        notched(order).or_else(|| notched([order[1], order[0]])).ok_or(Refusal::Lie)
    }

    /// A rail that runs right across one side of a post lies in a housing there, and stays whole.
    pub(super) fn let_in(&self) -> Option<Variant> {
        let [a, b] = self.parts;
        let members = self.site.members;
        let is_lumber = !members[a].is_sheet && !members[b].is_sheet;
        let is_drawn_through = self.abutment.map_or(true, |at| at.drawn == at.room());

        let is_possible = is_lumber && is_drawn_through && are_square(&members[a], &members[b]);
        self.cut_away(Joint::Housed, a, b, housing).filter(|_| is_possible)
    }

    /// Takes from one member all that its guest is drawn to share with it, if `edit` can.
    fn cut_away(
        &self,
        joint: Joint,
        id: MemberId,
        guest: MemberId,
        edit: fn(&Block, &Block) -> Option<Edit>,
    ) -> Option<Variant> {
        let (member, guest) = (&self.site.members[id], &self.site.members[guest]);
        let whole = member.block();
        let shared = guest.block().carried(&guest.frame, &member.frame).snapped(&whole);
        let shared = Some(shared.within(&whole)).filter(|shared| shared.overlaps(&whole))?;

        let mut variant = Variant::new(joint);
        variant.edits.push((id, edit(&whole, &shared)?));
        variant.losses.push((id, shared.region(&member.frame).overlap(&member.body)?));
        Some(variant)
    }
}

fn is_panel(member: &Member) -> bool {
    member.is_sheet || member.size(1) >= 2.0 * member.size(THICKNESS)
}

/// Right through the thickness, and not right across.
fn notch(whole: &Block, waste: &Block) -> Option<Edit> {
    if (0..3).any(|axis| waste.spans(whole, axis) != (axis == THICKNESS)) {
        return None;
    }

    let is_walled = Side::ALL[..4].iter().all(|&side| whole.margin(side, waste) > Length::ZERO);
    let form = match is_walled {
        true => Form::Cutout { through: THICKNESS, radius: Length::ZERO },
        false => Form::Notch { through: THICKNESS },
    };
    Some(Edit::Feature(Feature::Working(waste.working(form))))
}

/// Right across one long side, and no more than two thirds deep.
fn housing(whole: &Block, waste: &Block) -> Option<Edit> {
    let into = Side::ALL[2..].iter().copied().find(|&side| {
        whole.margin(side, waste) == Length::ZERO
            && waste.spans(whole, 3 - side.axis())
            && waste.extent(side.axis()) * 3 <= whole.extent(side.axis()) * 2
    })?;

    let at_ends = [Side::Start, Side::End].map(|end| whole.margin(end, waste) == Length::ZERO);
    match at_ends {
        [true, true] => None,
        [false, false] => Some(channel(ChannelKind::Dado, into, 0, waste)),
        _ => Some(channel(ChannelKind::Rabbet, into, 0, waste)),
    }
}
