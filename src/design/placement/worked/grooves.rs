//! A panel or a shelf that is let into a groove as wide as it is thick.

use super::abutment::{Abutment, channel};
use super::{Job, Refusal};
use crate::base::geometry::{ChannelKind, Form, Side};
use crate::base::units::Length;
use crate::design::placement::block::Block;
use crate::design::placement::{Joint, Variant};

/// Solid wood is given one part in so many of its width to swell by, at each edge.
const SWELLING: i64 = 128;
/// With less room than this it would burst its frame in a wet summer.
const LEAST_SWELLING: i64 = 200;

/// A board this wide is a panel or a shelf, and no rail.
const WIDE_BOARD: Length = Length::mm(150);

impl<'a> Job<'a> {
    /// Whether the drawing alone says that a groove is meant.
    pub(super) fn is_drawn_grooved(&self) -> bool {
        self.edge_on().is_ok_and(|at| {
            let is_panel = at.stem().is_sheet
                || at.end.axis() == 1
                || at.stem_block.extent(at.wide()) > WIDE_BOARD;
            is_panel && at.part_way().is_some()
        })
    }

    /// The panel's edge, and how deep it would go if no other groove held the same edge.
    pub(super) fn wanted_seat(&self, joint: Joint) -> Result<(Abutment<'a>, Length), Refusal> {
        let (at, sizes) = (self.edge_on()?, self.sizes());
        let half = sizes.floor(at.room() / 2);
        let usual = match joint {
            Joint::Rabbeted => half,
            _ => {
                sizes.round(at.room() / 3).clamp(sizes.either(4, 6), sizes.either(6, 10)).min(half)
            }
        };

        match self.wish.depth.or(at.part_way()).unwrap_or(usual) {
            depth if depth >= at.room() => Err(Refusal::TooDeep),
            depth if depth <= Length::ZERO => Err(Refusal::TooSmall),
            depth => Ok((at, depth)),
        }
    }

    /// The groove, which runs as far as the panel does once all of its edges are let in.
    pub(super) fn groove(&self, joint: Joint) -> Result<(Abutment<'a>, Block), Refusal> {
        let (at, depth) = self.wanted_seat(joint)?;
        let seated = self.site.seated(at.stem).carried(&at.stem().frame, &at.host().frame);
        let seated = seated.snapped(&at.host_block);

        let mut groove = seated.with(at.face, at.host_block.limit(at.face));
        if !joint.is_groove() {
            groove = groove.layer(at.face, depth);
        }
        let walls =
            [false, true].map(|high| at.host_block.margin(Side::new(at.thin(), high), &groove));
        let is_sound = |&wall: &Length| wall == Length::ZERO || wall >= self.sizes().wall();
        if !walls.iter().all(is_sound) || walls == [Length::ZERO; 2] {
            return Err(Refusal::PanelTooThick);
        }
        if groove.is_thick(at.face.axis()) {
            Ok((at, groove))
        } else {
            Err(Refusal::PanelOverhangs)
        }
    }

    pub(super) fn grooved(&self, joint: Joint) -> Result<Variant, Refusal> {
        let (at, groove) = self.groove(joint)?;
        let depth = groove.extent(at.face.axis());
        let is_at_edge = [false, true]
            .into_iter()
            .any(|high| at.host_block.margin(Side::new(at.thin(), high), &groove) == Length::ZERO);
        if joint == Joint::Rabbeted && !is_at_edge {
            return Err(Refusal::Lie);
        }

        let edge = at.region(&groove.as_long_as(&at.stem_block.within(&groove), at.wide()));
        let holders = self.site.holders(at.stem).chain([at.host(), at.stem()]);
        if !edge.without_all(holders.map(|member| &member.body)).is_empty() {
            return Err(Refusal::PanelOverhangs);
        }

        let play = if joint.is_groove() { self.play(&at, depth)? } else { Length::ZERO };
        let mut variant = at.variant(joint, depth - play, depth);
        variant.holding.is_glued = play == Length::ZERO || at.stem().is_sheet;
        let taken = at.region(&groove).overlap(&at.host().body);
        let taken = taken.and_then(|region| region.overlap(&at.stem().body));
        variant.losses.extend(taken.map(|region| (at.host, region)));

        let kind = match joint {
            _ if is_at_edge => ChannelKind::Rabbet,
            Joint::Housed => ChannelKind::Dado,
            _ => ChannelKind::Groove,
        };
        let is_filled = !joint.is_groove() && groove.spans(&at.host_block, at.wide());
        variant.edits.push(match joint == Joint::ThroughGrooved || is_filled {
            true => (at.host, channel(kind, at.face, at.thin(), &groove)),
            false => at.work_host(Form::Groove { into: at.face }, &groove),
        });
        Ok(variant)
    }

    /// A side that only stands on a panel is not let into it.
    fn edge_on(&self) -> Result<Abutment<'a>, Refusal> {
        let at = self.abutment?;
        let stands_on_it = at.is_reversed && at.drawn == Length::ZERO && !is_thinner(&at);
        if stands_on_it { Err(Refusal::Lie) } else { at.square() }
    }

    /// How far the panel's edge stops short of the floor of a groove so deep.
    fn play(&self, at: &Abutment, depth: Length) -> Result<Length, Refusal> {
        let sizes = self.sizes();
        let width = at.stem_block.extent(at.face.axis());
        let swells = !at.stem().is_sheet && at.end.axis() == 1;

        let (play, least) = match self.wish.play {
            Some(play) => (play, play),
            None if swells => (sizes.ceil(width / SWELLING), width / LEAST_SWELLING),
            // A shelf sets the width of its case, and a panel that is drawn in is of that size.
            None if !is_thinner(at) || at.part_way().is_some() => (Length::ZERO, Length::ZERO),
            None => (sizes.either(1, 1), Length::ZERO),
        };
        match least <= depth / 2 {
            true => Ok(play.min(sizes.floor(depth / 2)).max(least.min(play))),
            false => Err(Refusal::NoRoomToSwell),
        }
    }
}

fn is_thinner(at: &Abutment) -> bool {
    at.stem().size(2) < at.host().size(2)
}
