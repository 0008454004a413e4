//! A panel that is notched round a post, or has a cut-out for it.

use super::abutment::are_square;
use super::{Job, Refusal};
use crate::base::geometry::{Feature, Form, Side};
use crate::base::units::Length;
use crate::design::placement::{Edit, Joint, MemberId, Variant};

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
        let (panel, post) = if breadth(b) > breadth(a) { (b, a) } else { (a, b) };
        self.notch(panel, post).or_else(|| self.notch(post, panel)).ok_or(Refusal::Lie)
    }

    fn notch(&self, id: MemberId, post: MemberId) -> Option<Variant> {
        let (panel, post) = (&self.site.members[id], &self.site.members[post]);
        let whole = panel.block();
        let notch = post.block().carried(&post.frame, &panel.frame).snapped(&whole).within(&whole);
        let goes_through = |axis| notch.spans(&whole, axis);
        if !notch.overlaps(&whole) || (0..3).any(|axis| goes_through(axis) != (axis == THICKNESS)) {
            return None;
        }

        let is_walled =
            Side::ALL[..4].iter().all(|&side| whole.margin(side, &notch) > Length::ZERO);
        let form = match is_walled {
            true => Form::Cutout { through: THICKNESS, radius: Length::ZERO },
            false => Form::Notch { through: THICKNESS },
        };

        let mut variant = Variant::new(Joint::Notched);
        variant.edits.push((id, Edit::Feature(Feature::Working(notch.working(form)))));
        variant.losses.push((id, notch.region(&panel.frame).overlap(&panel.body)?));
        Some(variant)
    }
}
