//! The saws of a design, and what the packers and the scheduler may ask of them.

use super::lapse::{Datums, Lapse};
use super::limits::{self, Refusal};
use super::memo::Memo;
use super::policy::Preference;
use super::stance::Workpiece;
use super::way::Way;
use super::way_finder::{CutTask, WayFinder};
use crate::base::geometry::{Axis, Plane, Side, Solid};
use crate::base::units::{Angle, Length};
use crate::design::{
    Design, Material, MaterialId, MaterialKind, Stock, StockId, Tool, ToolId, ToolKind,
};
use crate::optimize::bag::mix;

#[derive(Debug)]
pub struct Shop<'a> {
    pub design: &'a Design,
    /// For each material, the saws that may cut it.
    saws: Vec<Vec<ToolId>>,
    /// For each size of stock, the lapse without which the shop cannot cut it in half.
    least_lapses: Vec<Lapse>,
    /// For each material, what the packers may count on.
    outlooks: Vec<Outlook>,
    /// The sides of all its stock that go against no fence until they are sawn off.
    pub(super) ragged_sides: Vec<Side>,
    pub(super) lapses_needed: Memo<Lapse>,
    best_ways: Memo<Option<(Way, bool)>>,
    reached: Memo<bool>,
}

/// The worst that holds for any stock of one material.
#[derive(Clone, Copy, Debug, Default)]
struct Outlook {
    is_nominal: bool,
    lapse: Lapse,
}

/// A square cut right across a rectangle.
#[derive(Clone, Copy, Debug)]
pub struct SquareCut {
    pub material: MaterialId,
    pub kerf: Length,
    pub size: [Length; 2],
    pub axis: Axis,
    /// What it leaves on the low side of the blade.
    pub low: Length,
}

/// A rough board rocks under a rail and binds at a rip fence, so a band saw rips it if the shop has
/// one, and something else to cut it to length.
fn is_roughed_out_by_band_saw(design: &Design, material: &Material) -> bool {
    let has = |kind| {
        let mut tools = design.tools.iter().zip(&material.pace);
        tools.any(|(tool, pace)| {
            tool.kind == kind && pace.is_some() && limits::plunges(tool, material.thickness).is_ok()
        })
    };
    material.rough.is_some()
        && has(ToolKind::BandSaw)
        && (has(ToolKind::MiterSaw) || has(ToolKind::Jigsaw))
}

impl<'a> Shop<'a> {
    pub fn new(design: &'a Design) -> Self {
        let saws = design.materials.iter().map(|material| {
            let has_better = is_roughed_out_by_band_saw(design, material);
            let cuts_it = |&tool: &ToolId| match design.tools[tool].kind {
                ToolKind::TableSaw | ToolKind::TrackSaw if has_better => false,
                kind if !kind.is_saw() => false,
                ToolKind::PanelSaw if material.kind == MaterialKind::Lumber => false,
                _ => material.pace[tool].is_some(),
            };
            (0..design.tools.len()).filter(cuts_it).collect()
        });
        let mut shop = Self {
            design,
            saws: saws.collect(),
            least_lapses: Vec::new(),
            outlooks: vec![Outlook::default(); design.materials.len()],
            ragged_sides: Vec::new(),
            lapses_needed: Memo::default(),
            best_ways: Memo::default(),
            reached: Memo::default(),
        };

        for (id, stock) in design.stock.iter().enumerate() {
            shop.outlooks[stock.material].is_nominal |= design.is_nominal(id);
        }
        for (id, stock) in design.stock.iter().enumerate() {
            let lapse = shop.lapse_to_halve(id);
            shop.least_lapses.push(lapse);
            let outlook = &mut shop.outlooks[stock.material];
            outlook.lapse = outlook.lapse.max(lapse);
        }
        shop
    }

    pub fn with_ragged_sides(self, ragged_sides: Vec<Side>) -> Self {
        Self { ragged_sides, ..self }
    }

    /// What it takes to crosscut a board, or to cut a sheet both ways.
    fn lapse_to_halve(&self, stock: StockId) -> Lapse {
        let &Stock { material, size: [length, width, _], .. } = &self.design.stock[stock];
        let axes = match self.design.materials[material].kind {
            MaterialKind::Lumber => 0..1,
            MaterialKind::Sheet => 0..2,
        };
        let kerf = self.saws(material).map(|(_, tool)| tool.kerf).max().unwrap_or_default();
        let size = [length, width];

        let halvings =
            axes.map(|axis| SquareCut { material, kerf, size, axis, low: size[axis] / 2 });
        let ways = halvings.filter_map(|cut| self.any_square_cut(cut, Preference::Quick, false));
        ways.map(|way| way.lapse).max().unwrap_or_default()
    }

    /// The lapse that any layout of this stock may need.
    pub(super) fn least_lapse(&self, stock: StockId) -> Lapse {
        self.least_lapses[stock]
    }

    pub fn saws(&self, material: MaterialId) -> impl Iterator<Item = (ToolId, &'a Tool)> + Clone {
        let tools = &self.design.tools;
        self.saws[material].iter().map(move |&tool| (tool, &tools[tool]))
    }

    /// The saws that a layout may be planned around: no rough one, unless the others cannot cope.
    fn everyday_saws(&self, material: MaterialId) -> impl Iterator<Item = &'a Tool> + Clone {
        let needs_rough = self.outlooks[material].lapse.is_rough();
        let practice = &self.design.practice;
        let saws = self.saws(material).map(|(_, tool)| tool);
        saws.filter(move |tool| needs_rough || !practice.shuns(tool.kind))
    }

    /// The kerfs to pack with, widest first. The first suits all the fine saws.
    pub fn kerfs(&self, material: MaterialId) -> Vec<Length> {
        let saws = self.everyday_saws(material);
        let fine = saws.clone().filter(|tool| !tool.kind.is_rough()).map(|tool| tool.kerf).max();
        let any = || self.saws(material).map(|(_, tool)| tool.kerf).max();
        let usual = fine.or_else(any).unwrap_or_default();

        let mut kerfs: Vec<_> = saws.map(|tool| tool.kerf).filter(|&kerf| kerf < usual).collect();
        kerfs.push(usual);
        kerfs.sort_by(|a, b| b.cmp(a));
        kerfs.dedup();
        kerfs
    }

    /// The shortest length that some saw of at most this kerf can hold for a crosscut.
    pub fn hold(&self, material: MaterialId, kerf: Length) -> Length {
        let thickness = self.design.materials[material].thickness;
        let usable = self
            .everyday_saws(material)
            .filter(|tool| tool.kerf <= kerf && limits::plunges(tool, thickness).is_ok());
        usable.map(|tool| tool.min_hold.max(Lapse::least_length(tool))).min().unwrap_or_default()
    }

    /// Whether one saw of at most this kerf makes every square cut in a sheet of this length.
    pub fn reaches_everywhere(&self, material: MaterialId, kerf: Length, length: Length) -> bool {
        let thickness = self.design.materials[material].thickness;
        let takes_any_weight = self.outlooks[material].lapse >= Lapse::Unwieldy
            || !self.design.practice.is_too_heavy(ToolKind::TableSaw, [length; 2]);

        self.everyday_saws(material).any(|tool| {
            let is_free = match tool.kind {
                ToolKind::MiterSaw => false,
                ToolKind::TableSaw => tool.min_hold == Length::ZERO && takes_any_weight,
                ToolKind::BandSaw => tool.max_rip.is_none(),
                _ => true,
            };
            let fits =
                limits::spans(tool, length, Angle::ZERO).and(limits::plunges(tool, thickness));
            is_free && tool.kerf <= kerf && fits.is_ok()
        })
    }

    /// Whether a saw of at most the cut's kerf can make it, as well as the shop allows.
    pub fn reaches(&self, cut: SquareCut) -> bool {
        let SquareCut { material, kerf, size, axis, low } = cut;
        let lengths = [kerf, size[0], size[1], low].map(|length| length.0 as u64);
        let key = lengths.into_iter().fold((material * 2 + axis) as u64, mix);
        self.reached.get(key, || self.square_cut(cut, Preference::Quick).is_some())
    }

    /// The best way to make the cut that [`Self::reaches`] asks about.
    pub fn square_cut(&self, cut: SquareCut, preference: Preference) -> Option<Way> {
        let way = self.any_square_cut(cut, preference, false)?;
        // Boards that only a rough saw can rip are common, and each item answers for its own rip.
        let is_board_rip =
            cut.axis == 1 && self.design.materials[cut.material].kind == MaterialKind::Lumber;
        (is_board_rip || way.lapse <= self.outlooks[cut.material].lapse).then_some(way)
    }

    /// Whether a stop or a fence can guide this cut, with no lapse.
    pub(super) fn can_repeat(&self, cut: SquareCut) -> bool {
        let way = self.any_square_cut(cut, Preference::Quick, true);
        way.is_some_and(|way| way.gauge.can_repeat() && way.lapse == Lapse::None)
    }

    fn any_square_cut(
        &self,
        cut: SquareCut,
        preference: Preference,
        must_match: bool,
    ) -> Option<Way> {
        let SquareCut { material, kerf, size, axis, low } = cut;
        let thickness = self.design.materials[material].thickness;
        let piece = Workpiece::new(Solid::block([size[0], size[1], thickness]));

        let is_trim = low <= Length::ZERO;
        let position = if is_trim { low + kerf } else { low };
        let face = Plane::square(Side::new(axis, !is_trim), position.to_nm());
        let mut datums = Datums::new((!is_trim).then_some(Side::new(axis, false)));
        if self.outlooks[material].is_nominal && !is_trim {
            datums.shun(Side::new(axis, true));
        }

        let task =
            CutTask { material, piece: &piece, face, room: kerf.to_nm(), datums, must_match };
        self.best_way(&task, preference).map(|(way, _)| way)
    }

    /// The best way to do `task`, and whether its measured side is the blank's.
    pub(super) fn best_way(&self, task: &CutTask, preference: Preference) -> Option<(Way, bool)> {
        let finder = WayFinder::new(self, task);
        let thin_enough = finder.saws().count();
        let preference_code = match preference {
            Preference::Quick => 0,
            Preference::Precise => 1,
            Preference::Favour(tool) => 2 + tool,
        };

        let demands = task.datums.code() * 2 + usize::from(task.must_match);
        let key = [task.material, thin_enough, demands, preference_code]
            .into_iter()
            .fold(task.piece.key_with(&task.face), |key, word| mix(key, word as u64));
        self.best_ways.get(key, || finder.best(preference))
    }

    /// What stops each saw from doing `task`.
    pub(super) fn refusal(&self, task: &CutTask) -> Refusal {
        WayFinder::new(self, task).refusal()
    }
}
