//! Mortises and tenons: whole, loose, and the stub that fills a panel's groove.

use super::abutment::Abutment;
use super::{Job, Refusal};
use crate::base::geometry::{Axis, Form, Side};
use crate::base::units::Length;
use crate::design::placement::block::Block;
use crate::design::placement::{Joint, Variant};

impl<'a> Job<'a> {
    pub(super) fn tenoned(&self) -> Result<Variant, Refusal> {
        let at = self.end_on()?;
        let section = self.tenon_section(&at)?;
        let (length, mortise) = self.mortise(&at, section, Joint::Tenoned)?;
        let tenon = at.behind(section, length);

        let mut variant = at.variant(Joint::Tenoned, length, Length::ZERO);
        variant.edits.push(at.work_stem(Form::Tenon { end: at.end }, &tenon));
        variant.edits.push(at.work_host(Form::Mortise { into: at.face }, &mortise));
        variant.needs = vec![(at.host, at.region(&mortise)), (at.stem, at.region(&tenon))];
        Ok(variant)
    }

    pub(super) fn loose_tenon(&self) -> Result<Variant, Refusal> {
        let at = self.end_on()?;
        let section = self.tenon_section(&at)?;
        let (length, mortise) = self.mortise(&at, section, Joint::LooseTenon)?;

        let depth = length + self.sizes().glue_room();
        let in_end = at.before(section, depth);
        if at.standing() < depth * 2 + self.sizes().wall() {
            return Err(Refusal::TooSmall);
        }
        if !at.stem().has_wood(&at.region(&in_end)) {
            return Err(Refusal::CutAway);
        }

        let mut variant = at.butt(Joint::LooseTenon);
        variant.edits.push(at.work_stem(Form::Mortise { into: at.end }, &in_end));
        variant.edits.push(at.work_host(Form::Mortise { into: at.face }, &mortise));
        variant.needs = vec![(at.host, at.region(&mortise)), (at.stem, at.region(&in_end))];

        let [thin, wide] = tenon_axes(&at).map(|axis| section.extent(axis));
        variant.hold_with("loose tenon", &[thin, wide, length * 2], 1);
        Ok(variant)
    }

    /// The stile's groove runs on behind the rail, and the tenon fills that stretch of it.
    pub(super) fn stub_tenon(&self) -> Result<Variant, Refusal> {
        let at = self.end_on()?;
        let (patch, thin) = (at.patch(), at.thin());
        let grooves = self.site.grooves_in(at.host).filter(|groove| groove.into == at.face);
        let mut grooves = grooves.map(|groove| groove.block);
        let groove = grooves
            .find(|groove| patch.spans(groove, thin) && groove.extent(thin) < patch.extent(thin))
            .ok_or(Refusal::NoGroove)?;

        let tenon = groove.as_long_as(&patch, at.wide());
        let mut variant = at.variant(Joint::StubTenon, tenon.extent(at.face.axis()), Length::ZERO);
        variant.edits.push(at.work_stem(Form::Tenon { end: at.end }, &tenon));
        variant.edits.push(at.work_host(Form::Groove { into: at.face }, &tenon));
        variant.needs = vec![(at.host, at.region(&tenon)), (at.stem, at.region(&tenon))];
        Ok(variant)
    }

    /// The mortise that a joint would like, if no other were in its way.
    pub(super) fn wanted_mortise(&self, joint: Joint) -> Result<Block, Refusal> {
        let at = self.end_on()?;
        let section = self.tenon_section(&at)?;
        let depth = self.tenon_length(&at, joint)? + self.sizes().glue_room();
        Ok(at.behind(section, depth.min(at.room())))
    }

    /// A tenon goes on the end of lumber, where the grain runs into it.
    fn end_on(&self) -> Result<Abutment<'a>, Refusal> {
        let at = self.abutment?;
        if at.stem().ends().contains(&at.end) { at.square() } else { Err(Refusal::Lie) }
    }

    /// A third of the rail thick, with a shoulder on every side, and clear of any panel's groove.
    fn tenon_section(&self, at: &Abutment) -> Result<Block, Refusal> {
        let (sizes, patch) = (self.sizes(), at.patch());
        let [thin, wide] = tenon_axes(at);
        let thickness = sizes.bit_near(patch.extent(thin) / 3);
        let mut section = patch.around(thin, patch.middle(thin), thickness);
        if let Some(crowded) = self.site.offset(self.number).filter(|side| side.axis() == thin) {
            let cheek = patch.margin(crowded, &section).min(sizes.either(4, 6));
            section = patch.less(crowded.opposite(), cheek).layer(crowded.opposite(), thickness);
        }

        let shoulder = sizes.round(patch.extent(wide) / 5).clamp(sizes.wall(), sizes.either(8, 12));
        for edge in [false, true].map(|is_high| Side::new(wide, is_high)) {
            let grooves = self.site.grooves_in(at.stem).filter(|it| it.into == at.stem_side(edge));
            let depths = grooves.map(|groove| groove.block.extent(groove.into.axis()));
            section = section.less(edge, depths.fold(shoulder, Length::max));
        }

        let has_walls = patch.extent(thin) >= thickness + sizes.wall() * 2;
        let is_stout = section.extent(wide) >= thickness;
        if has_walls && is_stout { Ok(section) } else { Err(Refusal::TooSmall) }
    }

    fn tenon_length(&self, at: &Abutment, joint: Joint) -> Result<Length, Refusal> {
        let sizes = self.sizes();
        let blind = sizes.floor(at.room() - sizes.wall() - sizes.glue_room());
        match self.wish.depth {
            Some(depth) if depth == at.room() && joint == Joint::Tenoned => Ok(depth),
            Some(depth) if depth > blind => Err(Refusal::TooDeep),
            Some(depth) => Ok(depth),
            None => {
                let longest = match joint {
                    Joint::Tenoned => sizes.either(24, 38),
                    _ => sizes.either(16, 25),
                };
                let thickness = at.patch().extent(tenon_axes(at)[0]);
                let usual = sizes.floor((at.room() * 2 / 3).min(thickness * 5 / 3).min(longest));
                Ok(at.part_way().unwrap_or(usual).min(blind))
            }
        }
    }

    /// The length of the tenon, and its mortise, which stops short of any other in the host.
    fn mortise(
        &self,
        at: &Abutment,
        section: Block,
        joint: Joint,
    ) -> Result<(Length, Block), Refusal> {
        let sizes = self.sizes();
        let wanted = self.tenon_length(at, joint)?;
        let free = self.site.free_depth(self.number, at, &self.wanted_mortise(joint)?);
        let length = free.map_or(wanted, |free| wanted.min(sizes.floor(free - sizes.glue_room())));
        if length < wanted.min(section.extent(tenon_axes(at)[0]) + sizes.wall()) {
            return Err(Refusal::Crowded);
        }
        if length < sizes.either(4, 6) {
            return Err(Refusal::TooSmall);
        }

        let mortise = at.behind(section, (length + sizes.glue_room()).min(at.room()));
        match at.host().has_wood(&at.region(&mortise)) {
            true => Ok((length, mortise)),
            false => Err(Refusal::CutAway),
        }
    }
}

/// The axes of a tenon's thickness and width. On a rail that is about square, it is turned so that
/// its mortise runs with the grain.
fn tenon_axes(at: &Abutment) -> [Axis; 2] {
    let [thin, wide] = [at.thin(), at.wide()];
    let is_square = at.patch().extent(wide) * 2 < at.patch().extent(thin) * 3;
    if thin == 0 && is_square { [wide, thin] } else { [thin, wide] }
}
