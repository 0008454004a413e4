//! One plan as a person wants it: what to buy, the layouts, the parts and the steps.

mod details;
mod featuring;
mod fold;
mod layout;
mod milling;
mod offcuts;
mod parts;
mod phrase;
mod sawing;
mod setup;
mod steps;
mod working;

pub use details::{Appearance, Detail};
pub use layout::{Action, CuttingDiagram};
pub use milling::yard_notes;
pub use offcuts::{KEEP_NOTE, Keep};
pub use parts::{Item, Pile, drawings};
pub use steps::{Row, Stage};

use super::words;
use crate::base::geometry::Size;
use crate::base::sort::Sorted;
use crate::base::units::{Length, Money};
use crate::compile::Verified;
use crate::design::{Design, Material, MaterialId, MaterialKind};
use crate::output::report::{self, Cautions, Kinds};
use crate::plan::{Bought, Plan, Replay};

pub struct Booklet<'a> {
    pub design: &'a Design,
    pub plan: &'a Plan,
    pub replay: &'a Replay,
    /// Each distinct way that a board or a sheet is cut.
    pub layouts: Vec<CuttingDiagram<'a>>,
    /// For each board and sheet, the index of its layout.
    pub layout_of: Vec<usize>,
    /// The parts that have a drawing of their own.
    pub details: details::Details<'a>,
    /// For each step of the plan, where it is in the drawings.
    places: Vec<layout::Places>,
    cautions: Cautions,
    kinds: Kinds,
    /// What each part is called in lists and drawings.
    calls: Vec<String>,
    /// Of any board, and of any sheet.
    longest: [Length; 2],
}

/// A line of the shopping list.
pub struct Order {
    pub count: usize,
    pub material: String,
    pub size: String,
    each: Money,
}

impl Order {
    /// The price of each, or that it need not be bought.
    pub fn price(&self) -> String {
        if self.each == Money::ZERO { "on hand".into() } else { self.each.to_string() }
    }

    pub fn sum(&self) -> Money {
        Money(self.each.0.saturating_mul(self.count as i64))
    }
}

/// A connector or an open value, and what the plan takes for it.
pub struct Joint {
    pub decision: usize,
    pub name: String,
    pub chosen: String,
    /// What the design draws, if that differs.
    pub drawn: Option<String>,
    /// What the choice does to the parts.
    pub effect: String,
}

impl<'a> Booklet<'a> {
    pub fn new(design: &'a Design, verified @ Verified { plan, replay }: &'a Verified) -> Self {
        let kinds = Kinds::new(design, &replay.choice);
        let calls = parts::calls(design, replay, &kinds);
        let (layouts, layout_of, places) = layout::group(design, replay, &calls);
        let longest = [MaterialKind::Lumber, MaterialKind::Sheet].map(|kind| {
            let stock = replay.stock.iter().filter(|it| design.materials[it.material].kind == kind);
            stock.map(|bought| bought.size[0]).max().unwrap_or_default()
        });
        let cautions = Cautions::new(design, verified);
        let details = details::Details::new(design, replay);
        Self {
            design,
            plan,
            replay,
            layouts,
            layout_of,
            details,
            places,
            cautions,
            kinds,
            calls,
            longest,
        }
    }

    pub fn material(&self, bought: &Bought) -> &'a Material {
        &self.design.materials[bought.material]
    }

    /// `96 in` for a whole board, or `96 × 48 in` for a sheet.
    pub fn stock_size(&self, bought: &Bought) -> String {
        stock_size(self.design, bought.material, bought.size)
    }

    /// `2 × pine, 96 in`.
    pub fn heading(&self, layout: &CuttingDiagram) -> String {
        let material = &self.material(layout.bought).name;
        let size = self.stock_size(layout.bought);
        match &layout.bought.glued_from[..] {
            [] => format!("{} × {material}, {size}", layout.stock.len()),
            strips => {
                let strips = words::names(strips.iter().map(String::as_str));
                let size = words::taped(self.design.unit, &layout.bought.size);
                format!("{material}, glued up from {strips}: {size}")
            }
        }
    }

    /// `b1, b3–b5`.
    pub fn names(&self, stock: impl IntoIterator<Item = usize>) -> String {
        words::names(stock.into_iter().map(|index| self.replay.stock[index].name.as_str()))
    }

    /// The size to check a piece of `bought` by. A full-width piece of lumber needs only its length,
    /// and one that is planed has its thickness too.
    pub fn size(&self, bought: &Bought, size: Size) -> String {
        let material = self.material(bought);
        let is_same = |one: Length, other: Length| (one - other).abs() < Length::MM / 50;
        let sides = match material.width {
            _ if !is_same(size[2], material.thickness) => 3,
            Some(width) if is_same(size[1], width) => 1,
            _ => 2,
        };
        words::taped(self.design.unit, &size[..sides])
    }

    /// The length that a drawing's width stands for. Stock of one kind shares a scale, unless that
    /// would make a piece small.
    pub fn span(&self, bought: &Bought) -> f64 {
        let kind = self.material(bought).kind;
        self.longest[usize::from(kind == MaterialKind::Sheet)]
            .to_nm()
            .min(1.5 * bought.size[0].to_nm())
    }

    pub fn piece_count(&self) -> usize {
        self.replay.stock.iter().map(|bought| bought.parts.len()).sum()
    }
}

fn stock_size(design: &Design, material: MaterialId, size: Size) -> String {
    let has_width = design.materials[material].width.is_none();
    words::nominal(design.unit, &size[..if has_width { 2 } else { 1 }])
}

pub fn shopping_list(design: &Design, replay: &Replay) -> Vec<Order> {
    let order = |line: report::Purchase| {
        let material = &design.materials[line.material];
        let [_, width, thickness] = line.size;
        let section = match material.kind {
            _ if material.rough.is_some() => {
                format!("{}, rough", words::nominal(design.unit, &[thickness]))
            }
            MaterialKind::Lumber => words::nominal(design.unit, &[thickness, width]),
            MaterialKind::Sheet => words::nominal(design.unit, &[thickness]),
        };
        Order {
            count: line.count,
            material: format!("{} ({section})", material.name),
            size: stock_size(design, line.material, line.size),
            each: line.price,
        }
    };
    report::purchases(replay).into_iter().map(order).collect()
}

/// Those that differ from the drawing come first.
pub fn joints(design: &Design, choice: &[u16]) -> Vec<Joint> {
    let effects = &report::effects(design, choice);
    let decisions = design.decisions.iter().zip(choice).enumerate();
    let joints = decisions.flat_map(|(index, (decision, &option))| {
        let drawn = &decision.options[0];
        let chosen = &decision.options[usize::from(option)];
        itertools::izip!(&decision.names, drawn, chosen).map(move |(name, drawn, chosen)| Joint {
            decision: index,
            name: name.clone(),
            chosen: chosen.clone(),
            drawn: (drawn != chosen).then(|| drawn.clone()),
            effect: effects.get(name.as_str()).cloned().unwrap_or_default(),
        })
    });
    joints.stable_sorted_by_key(|joint| joint.drawn.is_none()).collect()
}
