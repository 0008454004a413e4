//! The corners of a box or a drawer: dovetails, fingers and the locked rabbet.

use super::abutment::{Abutment, channel};
use super::{Job, Refusal};
use crate::base::geometry::{ChannelKind, Form, Side};
use crate::base::units::Length;
use crate::design::placement::block::Block;
use crate::design::placement::{Joint, Variant};

/// The narrowest that a pin or a finger may be.
const SLIGHTEST: Length = Length::mm(3);

/// Two boards on edge whose ends come to one outside corner.
struct Corner<'a> {
    at: Abutment<'a>,
    /// The host's end.
    end: Side,
    /// What both would fill, if both ran through.
    block: Block,
}

impl<'a> Job<'a> {
    /// The first member has the tails.
    pub(super) fn dovetailed(&self) -> Result<Variant, Refusal> {
        let corner = self.corner()?;
        let Corner { at, end, block } = &corner;
        let width = block.extent(at.wide());
        let thickness = at.room().max(block.extent(at.thin()));

        // By the board that has the tails, so that a drawer has as many behind as in front.
        let tailed = if at.is_reversed { block.extent(at.thin()) } else { at.room() };
        let pitch = (tailed * 2).max(Length::mm(32));
        let count = self.wish.count.unwrap_or(((width + pitch / 2).0 / pitch.0).max(1) as u32);
        if width / (1 + 4 * i64::from(count)) - thickness / 8 < SLIGHTEST {
            return Err(self.wish.count.map_or(Refusal::TooSmall, |_| Refusal::TooMany));
        }

        let tails = |end| Form::Tails { end, across: 1, count };
        let pins = |end, inside| Form::Pins { end, inside, count };
        let forms = match at.is_reversed {
            false => [tails(*end), pins(at.end, at.stem_side(end.opposite()))],
            true => [pins(*end, at.face), tails(at.end)],
        };
        Ok(corner.interlocked(Joint::Dovetailed, forms))
    }

    /// The first member has a finger at each edge.
    pub(super) fn box_jointed(&self) -> Result<Variant, Refusal> {
        let corner = self.corner()?;
        let Corner { at, end, block } = &corner;
        let finger = |count: u32| block.extent(at.wide()) / (2 * i64::from(count) - 1);
        let thickness = at.room().min(block.extent(at.thin()));

        // About as wide as the wood is thick, and on the tape if any count allows it.
        let rank = |&count: &u32| {
            let is_usual = (thickness / 2..=thickness * 5 / 4).contains(&finger(count));
            let is_on_tape = self.sizes().round(finger(count)) == finger(count);
            (!(is_usual && is_on_tape), (finger(count) - thickness).abs())
        };
        let count = self.wish.count.or((2..=100).min_by_key(rank)).unwrap_or_default().max(2);
        if finger(count) < SLIGHTEST {
            return Err(self.wish.count.map_or(Refusal::TooSmall, |_| Refusal::TooMany));
        }

        let fingers = |end, is_outer| Form::Fingers { end, across: 1, count, is_outer };
        let forms = [fingers(*end, !at.is_reversed), fingers(at.end, at.is_reversed)];
        Ok(corner.interlocked(Joint::BoxJointed, forms))
    }

    /// A tongue on the inside of one member goes into a dado in the one that runs through.
    pub(super) fn locked_rabbet(&self) -> Result<Variant, Refusal> {
        let Corner { at, end, block } = self.corner()?;
        let sizes = self.sizes();
        let thickness = sizes.floor(block.extent(at.thin()) / 2);
        let depth = self.wish.depth.unwrap_or(sizes.floor(at.room() / 2));
        if depth > at.room() - sizes.wall() {
            return Err(self.wish.depth.map_or(Refusal::TooSmall, |_| Refusal::TooDeep));
        }
        if thickness < sizes.either(3, 4) {
            return Err(Refusal::TooSmall);
        }

        let seat = at.behind(block, depth);
        let tongue = seat.layer(end.opposite(), thickness);
        let waste = at.in_stem(&seat.less(end.opposite(), thickness));

        let mut variant = at.variant(Joint::LockedRabbet, depth, Length::ZERO);
        variant.edits.push((at.host, channel(ChannelKind::Dado, at.face, 0, &tongue)));
        variant.edits.push((at.stem, channel(ChannelKind::Rabbet, at.stem_side(end), 0, &waste)));
        variant.needs = vec![(at.host, at.region(&block)), (at.stem, at.region(&tongue))];
        Ok(variant)
    }

    fn corner(&self) -> Result<Corner<'a>, Refusal> {
        let at = self.abutment?;
        let block = at.behind(at.patch(), at.room());
        let mut ends = [Side::Start, Side::End].into_iter();
        let end = ends.find(|&end| at.host_block.margin(end, &at.stem_block) == Length::ZERO);
        let is_on_edge = at.face.axis() == 2 && at.thin() == 0 && at.end.axis() == 0;
        let end = end.filter(|_| is_on_edge).ok_or(Refusal::Lie)?;

        if !at.host().is_square_at(end) {
            return Err(Refusal::Slanted);
        }
        if !at.is_whole() || !block.spans(&at.host_block, at.wide()) {
            return Err(Refusal::UnequalWidths);
        }
        Ok(Corner { at: at.square()?, end, block })
    }
}

impl Corner<'_> {
    /// Both run to the outside, and the host and the stem are given these forms.
    fn interlocked(&self, joint: Joint, [of_host, of_stem]: [Form; 2]) -> Variant {
        let Self { at, block, .. } = self;
        let mut variant = at.variant(joint, at.room(), Length::ZERO);
        variant.edits.extend([at.work_host(of_host, block), at.work_stem(of_stem, block)]);
        variant.needs = vec![(at.host, at.region(block)), (at.stem, at.region(block))];
        variant
    }
}
