//! The methods that give a block of some size: one billet, a panel, or a lamination.

use itertools::Itertools;

use super::allowances::{Allowances, rounded_up};
use super::hindrance::Hindrance;
use super::machines::Machines;
use super::method::{Block, Method};
use super::strips::Panel;
use crate::base::geometry::{Side, Size};
use crate::base::units::Length;
use crate::design::{Design, Gluing, Material, MaterialId, Stock};
use crate::plan::tooling::covering;
use crate::plan::{Layup, Surfacing};

/// A thicker piece is brought to width in the planer, since a table saw labours to rip it.
const THICKEST_RIP: Length = Length::mm(65);
/// A narrower part is not glued up just to make the boards go round.
const NARROWEST_PANEL: Length = Length::mm(100);
/// No glue-up has more pieces.
const MOST_PIECES: i64 = 200;

/// Works out methods in one material.
#[derive(Clone, Copy)]
pub struct Planner<'a> {
    design: &'a Design,
    id: MaterialId,
    material: &'a Material,
    machines: Machines<'a>,
    allowances: Allowances,
    gluing: Gluing,
}

/// The ways to make one block.
#[derive(Default)]
pub struct Methods {
    /// Those that the search chooses among, the likeliest first.
    pub open: Vec<Method>,
    /// For when no board will do for any of those.
    pub last_resorts: Vec<Method>,
}

impl<'a> Planner<'a> {
    pub fn new(design: &'a Design, id: MaterialId, gluing: Gluing, allowances: Allowances) -> Self {
        let machines = Machines::new(design, id);
        Self { design, id, material: &design.materials[id], machines, allowances, gluing }
    }

    /// Whether a blank of `size` takes more than saws.
    pub fn is_needed(material: &Material, gluing: Gluing, size: Size) -> bool {
        material.width.is_some_and(|width| size[1] > width)
            || material.rough.is_some()
            || size[2] != material.thickness
            || matches!(gluing, Gluing::Strips(_))
    }

    /// How many blanks of `length` share a billet, so that it is long enough for the machines.
    pub fn gang_size(&self, length: Length, gap: Length) -> u32 {
        let wanted = self.machines.shortest() - self.allowances.end * 2 + gap;
        covering(wanted.max(gap + length), gap + length).min(MOST_PIECES) as u32
    }

    /// The methods for a block that holds `size`. Unless the saw will rip its far edge, that
    /// `must_be_straight` already, to go against a fence.
    pub fn methods(&self, size: Size, must_be_straight: bool) -> Result<Methods, Hindrance> {
        let Allowances { end, steps, .. } = self.allowances;
        let length = rounded_up((size[0] + end * 2).max(self.machines.shortest()), steps[0]);
        let size @ [_, width, thickness] = [length, size[1], size[2]];
        let widest = self.widest_billet(size)?;

        if thickness > self.material.thickest() {
            return Ok(Methods { open: vec![self.laminated(size, widest)?], ..Methods::default() });
        }

        let single = self.billet_width(width, widest).map(|billet_width| {
            let passes = self.edge_passes(size, must_be_straight);
            Method::of_one(self.billet([length, billet_width, thickness], passes))
        });
        match (single, self.gluing) {
            (None, Gluing::Never) => Err(Hindrance::TooWide { widest }),
            (Some(single), Gluing::Never) => {
                Ok(Methods { open: vec![single], ..Methods::default() })
            }
            (Some(single), Gluing::Freely) if width >= NARROWEST_PANEL => {
                let panels = self.panels(size, widest).unwrap_or_default();
                Ok(Methods { open: [vec![single], panels].concat(), ..Methods::default() })
            }
            (Some(single), Gluing::AsNeeded | Gluing::Freely) => {
                let last_resorts = self.panels(size, widest).unwrap_or_default();
                Ok(Methods { open: vec![single], last_resorts })
            }
            _ => Ok(Methods { open: self.panels(size, widest)?, ..Methods::default() }),
        }
    }

    fn is_rough(&self) -> bool {
        self.material.rough.is_some()
    }

    /// The stock that is long enough for a billet of `length`.
    fn boards(&self, length: Length) -> impl Iterator<Item = &'a Stock> + Clone + use<'a> {
        let id = self.id;
        let own = self.design.stock.iter().filter(move |stock| stock.material == id);
        own.filter(move |stock| length <= stock.size[0] - stock.trim * 2)
    }

    /// Of any board that is long enough, and that the machines take.
    fn widest_billet(&self, [length, _, thickness]: Size) -> Result<Length, Hindrance> {
        let widest = self.boards(length).map(|stock| stock.size[1]).max();
        let widest = widest.ok_or(Hindrance::TooLong { length })?;

        let jointer = self.machines.jointer.filter(|_| self.is_rough());
        let is_planed = self.is_rough() || thickness.0 % self.material.thickness.0 != 0;
        let planer = self.machines.planer.filter(|_| is_planed);
        let limits = jointer.into_iter().chain(planer).filter_map(|it| it.tool.max_width);
        Ok(limits.fold(widest, Length::min))
    }

    /// What to rough out for one piece of `width`. Surfaced lumber is ripped right to size.
    fn billet_width(&self, width: Length, widest: Length) -> Option<Length> {
        let skim = self.allowances.skim;
        match self.is_rough() {
            true => (width + skim * 2 <= widest)
                .then(|| self.allowances.billet_width(width).min(widest)),
            false => (width <= widest).then_some(width),
        }
    }

    /// A billet that is planed to the thickness of `size`, and also gets `others`.
    fn billet(&self, [length, width, thickness]: Size, others: Vec<Surfacing>) -> Block {
        let sawn = self.material.thickness;
        let by = self.allowances.skim.min((sawn - self.material.thickest()) / 2);
        let faces = [
            Surfacing::Joint { side: Side::Underside, by },
            Surfacing::Plane { side: Side::Face, to: thickness },
        ];
        Block::new([length, width, sawn], faces.into_iter().chain(others))
    }

    fn joint(&self, side: Side) -> Surfacing {
        Surfacing::Joint { side, by: self.allowances.skim }
    }

    /// The passes that leave a rough piece ready to be ripped to the width of `size`, or at it.
    fn edge_passes(&self, [_, width, thickness]: Size, must_be_straight: bool) -> Vec<Surfacing> {
        if !self.is_rough() {
            return Vec::new();
        }

        let far = if (width == thickness || thickness > THICKEST_RIP) && self.can_stand(width) {
            Some(Surfacing::Plane { side: Side::Far, to: width })
        } else {
            must_be_straight.then(|| self.joint(Side::Far))
        };
        [self.joint(Side::Near)].into_iter().chain(far).collect()
    }

    /// Whether a piece that is to be `width` wide goes through the planer on edge.
    fn can_stand(&self, width: Length) -> bool {
        let height = self.allowances.billet_width(width);
        self.machines.planer.is_some_and(|it| it.tool.max_depth.is_none_or(|most| height <= most))
    }

    /// Strips side by side. Both edges of each are jointed, and only the panel is ripped.
    fn panels(&self, size: Size, widest: Length) -> Result<Vec<Method>, Hindrance> {
        let [length, width, thickness] = size;
        let Allowances { edge, skim, steps, .. } = self.allowances;
        let by = match self.machines.jointer {
            _ if self.is_rough() => edge / 2,
            Some(_) => skim,
            None => Length::ZERO,
        };

        let boards = self.boards(length).cloned().collect();
        let panel =
            Panel { length, width: width + edge, loss: by * 2, widest, step: steps[1], boards };
        let fewest = panel.fewest_strips().filter(|&fewest| fewest <= MOST_PIECES);
        let fewest = fewest.ok_or(Hindrance::TooWide { widest })?;
        let count = self.count_of_pieces(fewest)?;

        let strip = |width| {
            let edges = [Side::Near, Side::Far].map(|side| Surfacing::Joint { side, by });
            self.billet([length, width, thickness], edges.into())
        };
        let method = |widths: Vec<Length>| {
            Method::glued(widths.into_iter().map(strip).collect(), Layup::EdgeToEdge, Vec::new())
        };
        Ok(panel.layouts(count).into_iter().map(method).collect())
    }

    /// The number that the part asks for, if it does and that is at least `fewest`.
    fn count_of_pieces(&self, fewest: i64) -> Result<Option<i64>, Hindrance> {
        match self.gluing {
            Gluing::Strips(count) if i64::from(count) < fewest => {
                Err(Hindrance::TooFewStrips { fewest })
            }
            Gluing::Strips(count) => Ok(Some(count.into())),
            _ => Ok(None),
        }
    }

    /// Layers one on another; or on edge, as in a bench top, if no board is wide enough for that.
    fn laminated(&self, size: Size, widest: Length) -> Result<Method, Hindrance> {
        let [length, width, thickness] = size;
        if let Some(billet_width) = self.billet_width(width, widest) {
            // Glued layers are never quite flush, so surfaced ones too are left wide if they can be.
            let billet_width = billet_width.max((width + self.allowances.edge).min(widest));
            let layer = |thickness| self.billet([length, billet_width, thickness], Vec::new());
            let layers = self.layers(thickness)?.into_iter().map(layer).collect();
            let passes = self.flushing(size, billet_width);
            return Ok(Method::glued(layers, Layup::FaceToFace, passes));
        }

        let billet_width = self.billet_width(thickness, widest);
        let billet_width = billet_width.ok_or(Hindrance::TooWideAndThick { widest })?;
        let edges = match self.is_rough() {
            true => {
                vec![self.joint(Side::Near), Surfacing::Plane { side: Side::Far, to: thickness }]
            }
            false => Vec::new(),
        };

        // Surfaced layers go in as they are, and the saw takes what is over.
        let whole_boards = rounded_up(width, self.material.thickness);
        let layers = self.layers(if self.is_rough() { width } else { whole_boards })?;
        let layer = |thickness| self.billet([length, billet_width, thickness], edges.clone());
        Ok(Method::glued(layers.into_iter().map(layer).collect(), Layup::OnEdge, Vec::new()))
    }

    /// The passes over the edges of a lamination that is `glued_width` wide, and is to be `size`.
    fn flushing(&self, size: Size, glued_width: Length) -> Vec<Surfacing> {
        let has_room = glued_width - size[1] >= self.allowances.skim * 2;
        if !self.is_rough() && (self.machines.jointer.is_none() || !has_room) {
            return Vec::new();
        }

        let far = match self.can_stand(size[1]) {
            true => Surfacing::Plane { side: Side::Far, to: size[1] },
            false => self.joint(Side::Far),
        };
        vec![self.joint(Side::Near), far]
    }

    /// Thicknesses that are as near equal as a rule shows, and add up to `total`.
    fn layers(&self, total: Length) -> Result<Vec<Length>, Hindrance> {
        let thickest = self.material.thickest();
        let fewest = covering(total, thickest);
        if fewest > MOST_PIECES {
            return Err(Hindrance::TooManyLayers);
        }

        let count = self.count_of_pieces(fewest)?.unwrap_or(fewest);
        let mut left = total;
        let layer = |remaining| {
            let share = Length(covering(left, Length(remaining)));
            let layer = rounded_up(share, self.allowances.layer_step).min(thickest).min(left);
            left -= layer;
            layer
        };
        let layers = (1..=count).rev().map(layer).collect_vec();
        if layers.contains(&Length::ZERO) { Err(Hindrance::TooManyLayers) } else { Ok(layers) }
    }
}
