//! Sawing the parts from a milled block, which the scheduler takes for a board of its own.

use super::hindrance::Hindrance;
use crate::base::geometry::{Side, Size};
use crate::base::units::{Length, Money};
use crate::design::{Design, Material, MaterialId, Practice, Shortcut, Stock, ToolKind};
use crate::optimize::bag::Catalogue;
use crate::optimize::packing::{ItemId, Layout, Placement};
use crate::optimize::schedule::{Order, Policy, Shop, Style};

/// The far edge is ripped first where it can be, as the block is then easiest to hold.
const STYLES: [Style; 4] = [Style::RipsFirst, Style::TrimsFirst, Style::SquareFirst, Style::Peel];

/// Some of one item, end to end.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub catalogue: &'a Catalogue,
    pub item: ItemId,
    pub count: u32,
    pub gap: Length,
}

/// The widest kerf of the saws that finish `material`.
pub fn kerf(design: &Design, material: MaterialId) -> Length {
    let tools = design.tools.iter().zip(&design.materials[material].pace);
    let usable = tools.filter(|(tool, pace)| pace.is_some() && tool.kind != ToolKind::PanelSaw);
    let saws = usable.map(|(tool, _)| tool).filter(|tool| tool.kind.is_saw());
    saws.map(|tool| (!tool.kind.is_rough(), tool.kerf)).max().unwrap_or_default().1
}

/// The length that any saw of the shop needs on one side of a crosscut.
pub fn hold(design: &Design) -> Length {
    design.tools.iter().map(|tool| tool.min_hold).max().unwrap_or_default()
}

/// `material` once it is milled to a block of `size`.
pub fn as_milled(material: &Material, [_, width, thickness]: Size) -> Material {
    Material { width: Some(width), thickness, rough: None, ..material.clone() }
}

impl Row<'_> {
    pub fn size(&self) -> Size {
        let [length, width, thickness] = self.catalogue.item(self.item).shape.size;
        [(length + self.gap) * i64::from(self.count) - self.gap, width, thickness]
    }

    /// The steps that free it from a block of `size` with some `ragged` sides, at most `end` from the start.
    pub fn order(
        &self,
        design: &Design,
        size: Size,
        ragged: Vec<Side>,
        end: Length,
    ) -> Result<Order, Hindrance> {
        let bench = self.design_of_block(design, size);
        let shop = Shop::new(&bench).with_ragged_sides(ragged);

        let item = self.catalogue.item(self.item);
        let start = end.min((size[0] - self.size()[0]) / 2);
        let placements = (0..i64::from(self.count)).map(|place| {
            let at = [start + (item.shape.size[0] + self.gap) * place, Length::ZERO];
            Placement { at, item: self.item, turn: item.turns[0] }
        });
        let layout = Layout { stock: 0, placements: placements.collect() };

        let attempt =
            |style| shop.take_apart(self.catalogue, &layout, Policy { style, ..Policy::default() });
        let first = attempt(STYLES[0]);
        let any = STYLES[1..].iter().fold(first, |so_far, &style| {
            so_far.or_else(|refusal| attempt(style).map_err(|_| refusal))
        });
        any.map_err(Hindrance::Refused)
    }

    /// The shop of `design`, with the block as its only stock.
    fn design_of_block(&self, design: &Design, size: Size) -> Design {
        let material = self.catalogue.kind(self.item).material;
        let mut materials = design.materials.clone();
        materials[material] = as_milled(&materials[material], size);

        // The block is only about its size, whatever the design allows for stock.
        let stock = Stock {
            material,
            span: materials[material].span,
            size,
            price: Money::ZERO,
            count: None,
            trim: Length::ZERO,
            defects: Vec::new(),
            is_exact: false,
        };
        let mut practice = Practice::default();
        let kept = [Shortcut::RoughCuts, Shortcut::UnmatchedCuts].into_iter();
        kept.filter(|&one| design.practice.allows(one)).for_each(|one| practice.allow(one));

        let tools = design.tools.clone();
        Design {
            materials,
            stock: vec![stock],
            tools,
            practice,
            unit: design.unit,
            ..Design::default()
        }
    }
}
