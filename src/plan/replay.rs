//! What happened when a plan was followed. Coordinates are nanometres in the frame of the stock.

use smallvec::SmallVec;

use super::{Body, Polygon, Settings};
use crate::base::geometry::{ChannelKind, Plane, Point, Side, Size, Turn, Working};
use crate::base::units::{Cost, Length, Money, Time};
use crate::design::{Assignment, Defect, Design, MaterialId, PartId, StockId, ToolId};

/// The proof that a plan makes its design, and all that is needed to draw it.
#[derive(Clone, Debug)]
pub struct Replay {
    pub cost: Cost,
    pub choice: Assignment,
    /// Each board and sheet as it is bought, and each glue-up as it is made.
    pub stock: Vec<Bought>,
    /// One for each step of the plan.
    pub steps: Vec<Work>,
}

impl Replay {
    pub fn part(&self, at: PartIndex) -> &Made {
        &self.stock[at.stock].parts[at.part]
    }

    /// The boards and sheets, without the glue-ups.
    pub fn purchased(&self) -> impl Iterator<Item = &Bought> + Clone {
        self.stock.iter().filter(|bought| !bought.is_glue_up())
    }

    /// Whether the piece that a cut is in still has the thickness of its stock.
    pub fn is_as_bought(&self, kerf: &Kerf) -> bool {
        let stock = &self.stock[kerf.stock];
        !stock.is_glue_up() && (stock.size[2] - kerf.piece.size()[2]).abs() < Length::MM / 100
    }

    /// How many times a blade passes right through. A stack counts once.
    pub fn cut_count(&self) -> usize {
        self.steps.iter().filter(|work| !work.kerfs.is_empty()).count()
    }
}

/// One board or sheet, and what became of it. A glue-up is a board that costs nothing more.
#[derive(Clone, Debug)]
pub struct Bought {
    /// Its name in the plan, such as `b1`.
    pub name: String,
    /// The offer that it was bought from, which has its trim and defects.
    pub offer: StockId,
    pub material: MaterialId,
    pub size: Size,
    pub price: Money,
    /// In the order that they are finished.
    pub parts: Vec<Made>,
    /// All that is left at the end, down to the slivers.
    pub offcuts: Vec<Offcut>,
    /// Its pieces that are jointed, planed or glued.
    pub billets: Vec<Billet>,
    /// For a glue-up, the names of its pieces. Its `offer` is that of the first.
    pub glued_from: Vec<String>,
}

impl Bought {
    pub fn new(
        name: String,
        offer: StockId,
        material: MaterialId,
        size: Size,
        price: Money,
    ) -> Self {
        Self {
            name,
            offer,
            material,
            size,
            price,
            parts: Vec::new(),
            offcuts: Vec::new(),
            billets: Vec::new(),
            glued_from: Vec::new(),
        }
    }

    pub fn is_glue_up(&self) -> bool {
        !self.glued_from.is_empty()
    }

    /// The parts that are sawn straight from it, and not from a billet.
    pub fn sawn_parts(&self) -> impl Iterator<Item = &Made> {
        self.parts.iter().filter(|made| !self.billets.iter().any(|billet| billet.holds(made)))
    }

    /// Those of its offer. Only sound wood is glued up.
    pub fn defects<'a>(&self, design: &'a Design) -> &'a [Defect] {
        if self.is_glue_up() { &[] } else { &design.stock[self.offer].defects }
    }
}

/// A piece as it is roughed out.
#[derive(Clone, Debug)]
pub struct Billet {
    pub name: String,
    pub body: Body,
    /// The index in [`Replay::stock`] of the glue-up that it goes into, if any.
    pub glue_up: Option<usize>,
}

impl Billet {
    /// Whether a part of its board is sawn from it.
    pub fn holds(&self, made: &Made) -> bool {
        let ((low, high), centre) = (self.body.bounds(), made.body.centre());
        (0..2).all(|axis| (low[axis]..high[axis]).contains(&centre[axis]))
    }
}

/// Where a part is in [`Replay::stock`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PartIndex {
    pub stock: usize,
    pub part: usize,
}

/// One finished piece of a part.
#[derive(Clone, Debug)]
pub struct Made {
    pub part: PartId,
    pub name: String,
    /// Which of the part's pieces it is, from 1, if it has several.
    pub number: Option<u32>,
    /// The name that it had when it left the saw: `@leg#2`, or `b1` if it was only labelled.
    pub piece: String,
    /// The length, width and thickness of the design's blank.
    pub size: Size,
    /// Turns the design's blank to lie as the piece does in the stock.
    pub turn: Turn,
    /// The sawn blank, before its features.
    pub body: Body,
    /// Its channels and plain holes.
    pub features: Vec<Recess>,
    pub workings: Vec<Worked>,
    /// The index of the step that finished the blank.
    pub step: usize,
}

/// A piece that is no part.
#[derive(Clone, Debug)]
pub struct Offcut {
    /// `None` if the plan calls it waste.
    pub name: Option<String>,
    pub body: Body,
}

/// A channel or a hole, as cut.
#[derive(Clone, Debug)]
pub struct Recess {
    /// The index of the step that cut it.
    pub step: usize,
    /// The side of the stock that it opens on.
    pub into: Side,
    pub depth: Length,
    pub mouth: Mouth,
}

/// A working, as made.
#[derive(Clone, Copy, Debug)]
pub struct Worked {
    /// The index of the step that made it.
    pub step: usize,
    /// Along the stock's axes, but from the low corner of the box round the sawn blank.
    pub working: Working,
}

/// Where a recess meets the side of its blank's bounding box.
#[derive(Clone, Debug)]
pub enum Mouth {
    Channel { kind: ChannelKind, corners: [Point; 4] },
    Hole { centre: Point, diameter: Length },
}

/// What one step did and cost.
#[derive(Clone, Debug, Default)]
pub struct Work {
    /// `None` for buying, labelling and gluing.
    pub tool: Option<ToolId>,
    pub settings: Settings,
    pub time: Time,
    pub error: Length,
    /// For a cut, one for each piece of the stack, in the plan's order.
    pub kerfs: SmallVec<[Kerf; 1]>,
    /// The part that is labelled, or that gets a feature.
    pub part: Option<PartIndex>,
}

/// The blade's path through one piece.
#[derive(Clone, Debug)]
pub struct Kerf {
    /// An index into [`Replay::stock`].
    pub stock: usize,
    /// The middle of the kerf. The measured side is inside it.
    pub plane: Plane,
    pub width: Length,
    /// The piece before the cut.
    pub piece: Body,
}

impl Kerf {
    /// The polygon that the middle of the blade sweeps; or its inner flank, where the blade only
    /// shaves the piece.
    pub fn section(&self) -> Polygon {
        let (lowest, highest) = self.piece.heights(&self.plane);
        let half = self.width.to_nm() / 2.0;
        let shift = match (lowest >= 0.0, highest <= 0.0) {
            (true, _) => half.min(lowest.midpoint(highest)),
            (_, true) => (-half).max(lowest.midpoint(highest)),
            _ => 0.0,
        };
        self.piece.section(&self.plane.raised(shift))
    }

    /// The cut's line as seen on the stock's face: the level chord through the middle of
    /// [`Self::section`].
    pub fn line(&self) -> [[f64; 2]; 2] {
        let section = self.section();
        let count = section.len().max(1) as f64;
        let [x, y] = [0, 1].map(|axis| section.iter().map(|at| at[axis]).sum::<f64>() / count);
        let [normal_x, normal_y, _] = self.plane.normal;
        let length = libm::hypot(normal_x, normal_y);
        let [dx, dy] =
            if length > 0.0 { [-normal_y / length, normal_x / length] } else { [1.0, 0.0] };
        let along = section.iter().map(|at| (at[0] - x) * dx + (at[1] - y) * dy);
        let ends = along.fold([0.0, 0.0], |[low, high], at| [at.min(low), at.max(high)]);
        ends.map(|along| [x + along * dx, y + along * dy])
    }
}
