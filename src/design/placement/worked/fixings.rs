//! Dowels and pocket screws, spaced along an end or an edge.

use itertools::Itertools;

use super::abutment::Abutment;
use super::{Job, Refusal};
use crate::base::geometry::{Axis, Feature, Form, Hole, PocketHole, Side, dot, step};
use crate::base::units::Length;
use crate::design::placement::block::Block;
use crate::design::placement::{Edit, Joint, MemberId, Variant};

/// A face that is within 30 degrees of level looks up or down.
const LEVEL: f64 = 0.866;

/// The hole that fills `block`, and is drilled `into` one side of it.
pub fn hole(into: Side, block: &Block) -> Edit {
    let mut centre = std::array::from_fn(|axis| block.middle(axis));
    centre[into.axis()] = block.limit(into);
    let (diameter, depth) = (block.extent((into.axis() + 1) % 3), block.extent(into.axis()));
    Edit::Feature(Feature::Hole(Hole { into, centre, diameter, depth }))
}

impl Job<'_> {
    pub(super) fn doweled(&self) -> Result<Variant, Refusal> {
        let (at, sizes) = (self.abutment?.square()?, self.sizes());
        let row = self.wanted_dowels()?;
        let diameter = row.extent(at.thin());

        let wanted = row.extent(at.face.axis());
        let free = self.site.free_depth(self.number, &at, &row);
        let in_host = free.map_or(wanted, |free| wanted.min(sizes.floor(free)));
        if in_host < sizes.either(4, 6) {
            return Err(if in_host < wanted { Refusal::Crowded } else { Refusal::TooSmall });
        }
        let most_in_stem = (at.standing() / 2 - sizes.wall()).min(sizes.either(20, 30));
        let length = sizes.dowel_length(in_host + most_in_stem - sizes.either(2, 2));
        let length = length.filter(|&length| length > in_host).ok_or(Refusal::TooSmall)?;
        let in_stem = length - in_host + sizes.either(2, 2);

        let holes = |station| {
            let mouth = row.layer(at.face, Length::ZERO).around(at.wide(), station, diameter);
            vec![
                (at.host, at.behind(mouth, in_host)),
                (at.stem, at.in_stem(&at.before(mouth, in_stem))),
            ]
        };
        let holes = self.spaced(&row, at.wide(), diameter, holes)?;

        let mut variant = at.butt(Joint::Doweled);
        variant.hold_with("dowel", &[diameter, length], holes.len() / 2);
        for (id, block) in holes {
            let into = if id == at.host { at.face } else { at.end };
            variant.edits.push((id, hole(into, &block)));
            variant.needs.push((id, block.region(&self.site.members[id].frame)));
            variant.bores.push((id, block));
        }
        Ok(variant)
    }

    /// The strip of the host that the dowels would go into, if nothing were in their way.
    pub(super) fn wanted_dowels(&self) -> Result<Block, Refusal> {
        let (at, sizes) = (self.abutment?, self.sizes());
        let patch = self.exposed(&at);
        let diameter = sizes.dowel(patch.extent(at.thin())).ok_or(Refusal::TooSmall)?;

        let depth =
            self.wish.depth.unwrap_or(sizes.floor(at.room() * 2 / 3).min(sizes.either(16, 25)));
        if depth > at.room() - sizes.wall() {
            return Err(Refusal::TooDeep);
        }
        Ok(at.behind(patch.around(at.thin(), patch.middle(at.thin()), diameter), depth))
    }

    pub(super) fn pocket_screwed(&self) -> Result<Variant, Refusal> {
        let at = self.abutment?.square()?;
        let patch = self.exposed(&at);
        let thickness = at.stem_block.extent(at.thin());

        // The pocket comes out of the face this far back from the end.
        let run =
            Length::nearest(thickness.to_nm() / 2.0 / PocketHole::ANGLE.tan()) + PocketHole::BIT;
        let middle =
            at.stem_block.around(at.thin(), at.stem_block.middle(at.thin()), thickness / 2);
        if thickness < Length::mm(23) / 2 || at.standing() < run || !patch.spans(&middle, at.thin())
        {
            return Err(Refusal::TooSmall);
        }
        let room = Length::nearest(at.room().to_nm() / PocketHole::ANGLE.cos());
        let screw = self.sizes().pocket_screw(thickness, room)?;

        let patch = patch.as_long_as(&at.stem_block, at.thin());
        let pocket = |station| {
            let mouth = patch.around(at.wide(), station, PocketHole::BIT);
            vec![(at.stem, at.in_stem(&at.before(mouth, run)))]
        };
        let pockets = self.spaced(&patch, at.wide(), PocketHole::BIT, pocket)?;

        let form = Form::Pocket { into: self.hidden_face(at.stem), toward: at.end };
        let mut variant = at.butt(Joint::PocketScrewed);
        variant.holding.is_glued = false;
        variant.hold_with("pocket screw", &[screw], pockets.len());
        for (id, block) in pockets {
            let working = block.layer(at.end, PocketHole::BIT).working(form);
            variant.edits.push((id, Edit::Feature(Feature::Working(working))));
            variant.needs.push((id, block.region(&at.stem().frame)));
            variant.bores.push((id, block));
        }
        Ok(variant)
    }

    /// The patch, less any stretch of it in which either member runs on into a third.
    fn exposed(&self, at: &Abutment) -> Block {
        let stem = self.site.standing_clear(at.stem, at.host);
        let stem = stem.carried(&at.stem().frame, &at.host().frame);
        let clear = at.patch().within(&stem).within(&self.site.standing_clear(at.host, at.stem));
        if clear.is_thick(at.wide()) {
            at.patch().as_long_as(&clear, at.wide())
        } else {
            at.patch()
        }
    }

    /// The face that looks down, or else towards the middle of the piece, or else to the back.
    fn hidden_face(&self, id: MemberId) -> Side {
        let member = &self.site.members[id];
        let outward = member.frame.outward(Side::Face);
        let inward = self
            .site
            .middles(self.group)
            .map(|middle| dot(step(middle, member.body.middle(), -1.0), outward));
        let inward = inward.into_iter().find(|towards| towards.abs() > member.size(2));

        let is_face = match outward {
            [_, _, up] if up.abs() > LEVEL => up < 0.0,
            [right, back, _] => inward.unwrap_or(back + right / 2.0) > 0.0,
        };
        let unshown = member.show.map(Side::opposite);
        self.wish.from.or(unshown).unwrap_or(Side::new(2, is_face))
    }

    /// The ways to space holes of some `diameter` along a patch, with the best first. Each is the
    /// same from either end.
    pub(super) fn spacings(
        &self,
        patch: &Block,
        along: Axis,
        diameter: Length,
    ) -> Result<Vec<Vec<Length>>, Refusal> {
        let sizes = self.sizes();
        let length = patch.extent(along);
        let usual = sizes.round(length / 4).min(sizes.either(32, 50));
        let apart = sizes.either(128, 200);
        let count = ((length - usual * 2 + apart).0 - 1) / apart.0 + 1;
        let count = self.wish.count.map_or(count.max(2), i64::from);
        if count == 1 {
            let has_room = length >= diameter + sizes.wall() * 2;
            return has_room.then(|| vec![vec![patch.middle(along)]]).ok_or(Refusal::TooSmall);
        }

        let stations = |inset: Length| {
            let from_end =
                |index: i64| inset + sizes.round((length - inset * 2) * index / (count - 1));
            let station = |index: i64| match (2 * index).cmp(&(count - 1)) {
                std::cmp::Ordering::Less => patch.low[along] + from_end(index),
                std::cmp::Ordering::Equal => patch.middle(along),
                std::cmp::Ordering::Greater => patch.high[along] - from_end(count - 1 - index),
            };
            let pitch = (length - inset * 2) / (count - 1);
            let has_room = inset >= diameter / 2 + sizes.wall() && pitch >= diameter + sizes.wall();
            has_room.then(|| (0..count).map(station).collect())
        };
        let stride = sizes.ceil(diameter + sizes.glue_room());
        let nudges = [0, 1, -1, 2, -2, 3, 4].map(|strides| stride * strides);
        let least = sizes.ceil(diameter / 2 + sizes.wall());
        let insets = nudges.into_iter().map(|nudge| usual + nudge).chain([least]);

        let spacings = insets.filter_map(stations).collect_vec();
        match self.wish.count {
            _ if !spacings.is_empty() => Ok(spacings),
            Some(_) => Err(Refusal::TooMany),
            None => Err(Refusal::NoRoomForTwo),
        }
    }

    /// The wood that is bored out of each member, at the first spacing that meets nothing else.
    fn spaced(
        &self,
        patch: &Block,
        along: Axis,
        diameter: Length,
        bores: impl Fn(Length) -> Vec<(MemberId, Block)>,
    ) -> Result<Vec<(MemberId, Block)>, Refusal> {
        let spacings = self.spacings(patch, along, diameter)?.into_iter();
        let all = spacings.map(|stations| stations.into_iter().flat_map(&bores).collect_vec());
        self.first_clear(all.collect())
    }

    /// The first set of bores that is all in sound wood. One that misses the grooves too is better.
    pub(super) fn first_clear(
        &self,
        mut sets: Vec<Vec<(MemberId, Block)>>,
    ) -> Result<Vec<(MemberId, Block)>, Refusal> {
        let is_sound = |(id, block): &(MemberId, Block)| {
            let member = &self.site.members[*id];
            member.has_wood(&block.region(&member.frame))
        };
        sets.retain(|set| set.iter().all(is_sound));
        if sets.is_empty() {
            return Err(Refusal::CutAway);
        }

        let is_taken =
            |(id, block): &(MemberId, Block)| self.site.is_taken(self.number, *id, block);
        let is_grooved = |(id, block): &(MemberId, Block)| {
            self.site.grooves_in(*id).any(|groove| groove.block.overlaps(block))
        };
        let clear = sets.into_iter().filter(|set| !set.iter().any(is_taken));
        clear.min_by_key(|set| set.iter().any(is_grooved)).ok_or(Refusal::Crowded)
    }
}
