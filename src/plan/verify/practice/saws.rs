//! Each cut is made on a saw that suits it, and each pile stands steady.

use itertools::Itertools;

use super::{Breach, Rule};
use crate::design::{Design, Material, MaterialKind, ToolId};
use crate::plan::verify::TOLERANCE;
use crate::plan::verify::saw::Pass;
use crate::plan::verify::setup::Station;
use crate::plan::{Blade, Cut, Guide, Kerf, Measure, Plan, Replay, Settings, Stacking, Step, Work};

/// A cut of the plan, as it was made.
struct Sawing<'a> {
    design: &'a Design,
    cut: &'a Cut,
    work: &'a Work,
    material: &'a Material,
}

pub fn breaches(design: &Design, plan: &Plan, replay: &Replay) -> Vec<Breach> {
    let mut all = Vec::new();
    for (index, (step, work)) in plan.steps.iter().zip(&replay.steps).enumerate() {
        let (Step::Cut(cut), Some(tool), Some(kerf)) = (step, work.tool, work.kerfs.first()) else {
            continue;
        };
        let material = &design.materials[replay.stock[kerf.stock].material];
        let sawing = Sawing { design, cut, work, material };
        let piece = &cut.pieces[0].piece;
        let name = |tool: ToolId| &design.tools[tool].name;

        let is_roughing_out = material.rough.is_some() && replay.is_as_bought(kerf);
        if design.tools[tool].kind.is_rough()
            && !is_roughing_out
            && let Some(finer) = sawing.fine_saws().next()
        {
            let message = format!(
                "`{}` cuts `{piece}` roughly, though `{}` could cut it",
                name(tool),
                name(finer)
            );
            all.push(Rule::RoughCut.breach(index, message));
        }

        if sawing.is_too_heavy_for(tool)
            && let Some(other) = sawing.fine_saws().find(|&other| !sawing.is_too_heavy_for(other))
        {
            let message = format!(
                "`{piece}` is more than one person can feed to `{}`, though `{}` could cut it",
                name(tool),
                name(other)
            );
            all.push(Rule::HeavySheet.breach(index, message));
        }

        if let Some(upper) = sawing.overhang() {
            let [upper, lower] = [upper, upper + 1].map(|place| &cut.pieces[place].piece);
            all.push(
                Rule::TippingPile.breach(index, format!("`{upper}` lies on the smaller `{lower}`")),
            );
        }
    }
    all
}

impl Sawing<'_> {
    fn is_too_heavy_for(&self, tool: ToolId) -> bool {
        let is_too_heavy = |kerf: &Kerf| {
            let [length, width, _] = kerf.piece.size();
            self.design.practice.is_too_heavy(self.design.tools[tool].kind, [length, width])
        };
        self.material.kind == MaterialKind::Sheet && self.work.kerfs.iter().any(is_too_heavy)
    }

    /// The place in a pile of a piece that is larger than the one under it.
    fn overhang(&self) -> Option<usize> {
        let pose = self.cut.pose;
        let axes = [pose.from.axis(), pose.fence().axis()];
        let footprint = |kerf: &Kerf| axes.map(|axis| kerf.piece.extent()[axis]);
        let is_larger = |(upper, lower): ([f64; 2], [f64; 2])| {
            (upper[0] - TOLERANCE) * (upper[1] - TOLERANCE) > lower[0] * lower[1]
        };

        let pile = self.work.kerfs.iter().filter(|_| self.cut.stacking == Stacking::Piled);
        pile.map(footprint).tuple_windows().position(is_larger)
    }

    /// The saws with a clean edge that could make the cut in its first piece, lying just as it does.
    fn fine_saws(&self) -> impl Iterator<Item = ToolId> {
        let (at, blade) = match (self.cut.measure, self.work.settings.guide) {
            (Measure::Mark { at, blade }, _) => (at, blade),
            (_, Some(Guide::Stop(at) | Guide::Fence(at))) => (at, Blade::Beyond),
            (Measure::Guided, None) => (Default::default(), Blade::Beyond),
        };
        let marked = (Measure::Mark { at, blade }, None);
        let ripped = (blade == Blade::Beyond).then_some((Measure::Guided, Some(Guide::Fence(at))));

        let tools = self.design.tools.iter();
        tools.positions(|tool| !tool.kind.is_rough()).filter(move |&tool| {
            [marked]
                .into_iter()
                .chain(ripped)
                .any(|(measure, guide)| self.could(tool, measure, guide))
        })
    }

    fn could(&self, tool: ToolId, measure: Measure, guide: Option<Guide>) -> bool {
        let cut = Cut { measure, pieces: self.cut.pieces[..1].to_vec(), ..*self.cut };
        let body = &self.work.kerfs[0].piece;
        let attempt = || {
            let station =
                Station::new(self.design, tool, Settings { guide, ..self.work.settings })?;
            let pace = station.pace(self.material)?;
            let pass = Pass::new(station, &cut)?;
            pass.check_piece(0, ("", body), self.material)?;
            pass.price([body].into_iter(), pace)
        };
        attempt().is_ok()
    }
}
