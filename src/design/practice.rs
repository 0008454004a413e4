//! What a careful woodworker keeps to, and the shortcuts that a design may allow.

use super::{Design, MaterialId, MaterialKind, StockId, ToolKind};
use crate::base::geometry::{Axis, Size};
use crate::base::units::{Length, Time, Unit};

/// The largest piece of a sheet that one person feeds through a table saw, in square metres:
/// 8 ft by 30 in, or 5 ft by 4 ft.
const MOST_FED: f64 = 1.9;

/// A rule of good practice that `allow(…)` lifts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortcut {
    /// All stock is taken to be its stated size, with sound ends and edges.
    FactoryEdges,
    /// A band saw or a jigsaw makes any cut that it can.
    RoughCuts,
    /// A table saw takes any piece within its limits.
    HeavySheets,
    /// Equal parts may be marked and cut one by one.
    UnmatchedCuts,
    /// Parts that are named as a left and a right may be alike.
    SameHands,
}

/// The rules of good practice that one design is held to.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Practice {
    allowed: Vec<Shortcut>,
    /// The materials of which some part has a banded edge.
    banded: Vec<MaterialId>,
}

/// What no part uses at the sides of a piece of stock, along its length and its width.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Margins {
    /// Sawn off the start and the near edge.
    pub low: [Length; 2],
    /// Left at the end and the far edge, where stock that is under its size falls short.
    pub high: [Length; 2],
}

impl Shortcut {
    pub const ALL: [Self; 5] = [
        Self::FactoryEdges,
        Self::RoughCuts,
        Self::HeavySheets,
        Self::UnmatchedCuts,
        Self::SameHands,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::FactoryEdges => "factory_edges",
            Self::RoughCuts => "rough_cuts",
            Self::HeavySheets => "heavy_sheets",
            Self::UnmatchedCuts => "unmatched_cuts",
            Self::SameHands => "same_hands",
        }
    }
}

impl Practice {
    pub fn allow(&mut self, shortcut: Shortcut) {
        if !self.allows(shortcut) {
            self.allowed.push(shortcut);
        }
    }

    pub fn allows(&self, shortcut: Shortcut) -> bool {
        self.allowed.contains(&shortcut)
    }

    pub fn note_banding(&mut self, material: MaterialId) {
        if !self.banded.contains(&material) {
            self.banded.push(material);
        }
    }

    /// Whether a saw of this kind is kept for the cuts that no other can make.
    pub fn shuns(&self, saw: ToolKind) -> bool {
        saw.is_rough() && !self.allows(Shortcut::RoughCuts)
    }

    /// Whether a piece of a sheet must be broken down before it goes to a saw of this kind.
    pub fn is_too_heavy(&self, saw: ToolKind, [length, width]: [Length; 2]) -> bool {
        let square_metres = length.to_mm() * width.to_mm() / 1e6;
        saw == ToolKind::TableSaw && square_metres > MOST_FED && !self.allows(Shortcut::HeavySheets)
    }
}

impl Margins {
    /// What is left for parts of a side that is `whole` long.
    pub fn room(&self, axis: Axis, whole: Length) -> Length {
        whole - self.low[axis] - self.high[axis]
    }

    /// Whether the factory's side is sawn off, and not only allowed to fall short.
    pub fn trims(&self, axis: Axis) -> bool {
        self.low[axis] > Length::ZERO
    }
}

/// One size of all the rectangular blanks that are alike, however they are turned in their stock.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Dimension {
    material: MaterialId,
    size: Length,
    other_size: Length,
    /// The two sizes of a square are told apart by their axes, since they need not match.
    axis_of_square: Option<Axis>,
}

impl Dimension {
    /// That along `axis` of a blank which takes up `extent` of its stock.
    pub fn new(material: MaterialId, extent: Size, axis: Axis) -> Self {
        let size = extent[axis];
        let other_size = extent[1 - axis];
        Self { material, size, other_size, axis_of_square: (size == other_size).then_some(axis) }
    }

    pub fn size(self) -> Length {
        self.size
    }
}

/// The allowances for bought stock, in round figures of the design's unit.
struct Allowances {
    /// Takes off a split or crooked end, or a chipped edge, kerf and all.
    trim: Length,
    sheet_under_size: Length,
    board_under_width: Length,
}

impl Allowances {
    fn in_unit(unit: Unit) -> Self {
        match unit {
            Unit::Inch => Self {
                trim: Length::INCH * 3 / 8,
                sheet_under_size: Length::INCH / 8,
                board_under_width: Length::INCH / 16,
            },
            _ => Self {
                trim: Length::mm(10),
                sheet_under_size: Length::mm(4),
                board_under_width: Length::mm(1),
            },
        }
    }
}

impl Design {
    /// Whether stock is only about its stated size, and comes with the factory's ends and edges.
    pub fn is_nominal(&self, stock: StockId) -> bool {
        !self.stock[stock].is_exact && !self.practice.allows(Shortcut::FactoryEdges)
    }

    /// The `trim` of the stock, which no plan may use.
    pub fn declared_margins(&self, stock: StockId) -> Margins {
        let stock = &self.stock[stock];
        let trim = match self.materials[stock.material].kind {
            MaterialKind::Lumber => [stock.trim, Length::ZERO],
            MaterialKind::Sheet => [stock.trim; 2],
        };
        Margins { low: trim, high: trim }
    }

    /// What good practice leaves unused, which is never less than the `trim`.
    pub fn margins(&self, stock: StockId) -> Margins {
        let declared = self.declared_margins(stock);
        if !self.is_nominal(stock) {
            return declared;
        }

        let id = self.stock[stock].material;
        let material = &self.materials[id];
        let keeps_edges = material.has_clean_edges && !self.practice.banded.contains(&id);
        let Allowances { trim, sheet_under_size, board_under_width } =
            Allowances::in_unit(self.unit);
        let wanted = match material.kind {
            MaterialKind::Lumber => {
                Margins { low: [trim, Length::ZERO], high: [trim, board_under_width] }
            }
            MaterialKind::Sheet if keeps_edges => {
                Margins { low: [Length::ZERO; 2], high: [sheet_under_size; 2] }
            }
            MaterialKind::Sheet => Margins { low: [trim; 2], high: [trim; 2] },
        };

        let greater = |a: [Length; 2], b: [Length; 2]| [a[0].max(b[0]), a[1].max(b[1])];
        Margins {
            low: greater(wanted.low, declared.low),
            high: greater(wanted.high, declared.high),
        }
    }

    /// Whether a size of equal parts costs more when it is cut at several settings.
    pub fn charges_for_matching(&self) -> bool {
        !self.practice.allows(Shortcut::UnmatchedCuts)
            && self.tools.iter().any(|tool| tool.match_time > Time::ZERO)
    }

    /// The same design with `shortcuts` allowed, unless it allows them already.
    pub fn allowing(&self, shortcuts: &[Shortcut]) -> Option<Self> {
        let mut practice = self.practice.clone();
        shortcuts.iter().for_each(|&shortcut| practice.allow(shortcut));
        (practice != self.practice).then(|| Self { practice, ..self.clone() })
    }
}
