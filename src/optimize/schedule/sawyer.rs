//! Frees the blanks of one piece of stock by through cuts, backing out of dead ends.

mod approach;

use std::ops::Range;

use self::approach::{Approach, Care};
use super::lapse::Lapse;
use super::limits::Refusal;
use super::loaded::{Loaded, Parting};
use super::order::{Action, Operation, Order, Sizing, Slot};
use super::policy::{Policy, Style};
use super::seams::{Held, Outline, Seam, seams};
use super::shop::Shop;
use super::stance::{FLUSH, Workpiece};
use crate::base::geometry::{Axis, Plane, Point, Side, Solid};
use crate::base::units::Length;
use crate::design::{Dimension, MaterialId, MaterialKind, StockId};
use crate::optimize::packing::ItemId;

/// Past so many blanks a piece is halved, which keeps the work from growing as their square.
const MOST_PEELED: usize = 200;
/// How many dead ends a layout may run into before it is given up.
const DEAD_ENDS: u32 = 40;
/// Leftovers at least this long and this wide get a name.
const LEAST_OFFCUT: [Length; 2] = [Length::mm(150), Length::mm(30)];

/// One piece of a part, where a layout has it.
pub struct Blank {
    pub item: ItemId,
    /// Its place in the item, if that is a grain run.
    pub member: usize,
    /// Which blanks of the layout make up the item.
    pub with: Range<u32>,
    pub outline: Outline,
    pub at: Point,
    /// How many pieces of the design have its size.
    pub equals: u32,
    /// The worst that may be done to get it out.
    pub permit: Lapse,
}

/// Why a layout did not come apart.
pub struct Stuck {
    pub refusal: Refusal,
    /// Whether some cut could have been made, with a lapse that was not permitted.
    pub declined_a_lapse: bool,
}

pub struct Sawyer<'a> {
    shop: &'a Shop<'a>,
    stock: StockId,
    material: MaterialId,
    policy: Policy,
    blanks: &'a [Blank],
    operations: Vec<Operation>,
    sizings: Vec<Sizing>,
    pieces: u32,
    offcuts: u64,
    dead_ends: u32,
    refusal: Option<Refusal>,
    declined_a_lapse: bool,
}

impl<'a> Sawyer<'a> {
    pub fn new(shop: &'a Shop<'a>, stock: StockId, policy: Policy, blanks: &'a [Blank]) -> Self {
        Self {
            shop,
            stock,
            material: shop.design.stock[stock].material,
            policy,
            blanks,
            operations: Vec::with_capacity(blanks.len() + 2),
            sizings: Vec::new(),
            pieces: 0,
            offcuts: 0,
            dead_ends: 0,
            refusal: None,
            declined_a_lapse: false,
        }
    }

    pub fn free_all(mut self) -> Result<Order, Stuck> {
        let held = |(index, blank): (u32, &'a Blank)| Held {
            index,
            outline: &blank.outline,
            at: blank.at,
        };
        let whole = Loaded {
            piece: Workpiece::new(Solid::block(self.shop.design.stock[self.stock].size)),
            held: (0..).zip(self.blanks).map(held).collect(),
            walls: self.margin_walls(),
            after: None,
            depth: 0,
        };

        if self.saw(whole).is_none() {
            let refusal = self.refusal.unwrap_or_else(Refusal::unexplained);
            return Err(Stuck { refusal, declined_a_lapse: self.declined_a_lapse });
        }
        let names = self.blanks.iter().map(|blank| (blank.item, blank.member));
        Ok(Order::new(self.operations, self.sizings, names.collect(), self.offcuts))
    }

    fn margin_walls(&self) -> Vec<Plane> {
        let size = self.shop.design.stock[self.stock].size;
        let margins = self.shop.design.margins(self.stock);
        let wall = |side: Side| {
            let axis = side.axis();
            let (margin, at) = match side.is_high() {
                true => (margins.high[axis], size[axis] - margins.high[axis]),
                false => (margins.low[axis], margins.low[axis]),
            };
            (margin > Length::ZERO).then(|| Plane::square(side, at.to_nm()))
        };
        [Side::Start, Side::End, Side::Near, Side::Far].into_iter().filter_map(wall).collect()
    }

    /// Frees every blank of a piece, and says what the piece is.
    fn saw(&mut self, loaded: Loaded) -> Option<Slot> {
        let is_lumber = self.shop.design.materials[self.material].kind == MaterialKind::Lumber;
        let halve = loaded.held.len() > MOST_PEELED
            || (self.policy.style == Style::Halves && loaded.depth == 0 && loaded.held.len() > 2);
        let seams = seams(&loaded.piece, &loaded.held, is_lumber, self.policy.style, halve);
        if let ([], [blank]) = (&seams[..], &loaded.held[..]) {
            return self.finish(blank, loaded.after);
        }

        let slot = Slot::Piece(self.pieces);
        self.pieces += 1;

        // A cut that is less than careful waits, since after some other it may be done well.
        let mut waiting = Vec::new();
        for seam in &seams {
            if self.dead_ends > DEAD_ENDS {
                break;
            }
            let Some(approach) = self.approach(&loaded, seam) else { continue };
            if approach.care != Care::Full {
                waiting.push((seam, approach));
            } else if self.try_cut(&loaded, slot, seam, approach) {
                return Some(slot);
            }
        }

        waiting.sort_by_key(|(_, approach)| approach.care);
        for (seam, approach) in waiting {
            if self.dead_ends <= DEAD_ENDS && self.try_cut(&loaded, slot, seam, approach) {
                return Some(slot);
            }
        }
        self.dead_ends += 1;
        None
    }

    /// Makes a cut and all that follow it, or leaves things as they were.
    fn try_cut(&mut self, loaded: &Loaded, slot: Slot, seam: &Seam, approach: Approach) -> bool {
        let Self { pieces, offcuts, .. } = *self;
        let operations = self.operations.len();
        let sizings = self.sizings.len();

        let is_done = self.cut(loaded, slot, seam, approach).is_some();
        if !is_done {
            self.operations.truncate(operations);
            self.sizings.truncate(sizings);
            self.pieces = pieces;
            self.offcuts = offcuts;
        }
        is_done
    }

    fn cut(&mut self, loaded: &Loaded, slot: Slot, seam: &Seam, approach: Approach) -> Option<()> {
        let Approach {
            parting: Parting { inside, mut beyond }, way, measures_blank, spare, ..
        } = approach;
        let face = seam.face.raised(spare.to_nm());
        let far_face = face.raised(self.shop.design.tools[way.station.tool].kerf.to_nm()).flipped();

        // Blanks that close up behind a rough saw would take its edge.
        let takes_this_edge =
            |blank: &Held| !way.lapse.is_rough() || self.permit(blank) >= way.lapse;
        let slides =
            !beyond.is_empty() && self.may_slide(&beyond) && beyond.iter().all(takes_this_edge);
        if let Some(axis) = seam.axis.filter(|_| slides) {
            loaded.slide(&mut beyond, axis, &far_face);
        }

        let index = self.operations.len();
        let unnamed = Action::Cut { measured: Slot::Waste, rest: Slot::Waste };
        self.operations.push(Operation { after: loaded.after, piece: slot, way, action: unnamed });
        if let Some(axis) = seam.square_to().filter(|_| self.shop.design.charges_for_matching()) {
            let (held, end) = if measures_blank { (&inside, face) } else { (&beyond, far_face) };
            self.note_sizings(loaded, held, &end, axis);
        }

        // Cuts within the piece may use the spare wood too, but must leave some to trim.
        let kept_to_trim = (spare / 3).max(self.shop.design.unit.tape());
        let left_to_trim = (spare > Length::ZERO).then(|| face.raised(-kept_to_trim.to_nm()));
        let kept = self.side(loaded, &face, inside, left_to_trim, index)?;
        let other = self.side(loaded, &far_face, beyond, None, index)?;
        let (measured, rest) = if measures_blank { (kept, other) } else { (other, kept) };
        self.operations[index].action = Action::Cut { measured, rest };
        Some(())
    }

    /// Notes the sizes that the latest cut gives to the rectangles on its measured side, which
    /// reaches from a side of the piece to `end`.
    fn note_sizings(&mut self, loaded: &Loaded, held: &[Held], end: &Plane, axis: Axis) {
        let datum = Side::new(axis, end.normal[axis] < 0.0);
        let is_sized = |blank: &&Held| {
            blank.outline.shape.slants.is_empty()
                && loaded.touches(blank, datum)
                && blank.reach(end.normal).1 >= end.offset - FLUSH
        };

        let operation = self.operations.len() - 1;
        for blank in held.iter().filter(is_sized) {
            let dimension = Dimension::new(self.material, blank.outline.shape.size, axis);
            let sizing = Sizing { operation, dimension };
            if self.sizings.last() != Some(&sizing) {
                self.sizings.push(sizing);
            }
        }
    }

    /// Goes on with what lies inside `plane` after a cut. Its blanks stay behind `wall`.
    fn side(
        &mut self,
        parent: &Loaded,
        plane: &Plane,
        held: Vec<Held>,
        wall: Option<Plane>,
        cut: usize,
    ) -> Option<Slot> {
        let Some(piece) = parent.piece.solid.clipped(plane).map(Workpiece::new) else {
            return held.is_empty().then_some(Slot::Waste);
        };
        if held.is_empty() {
            return Some(self.leftover(&piece));
        }

        let mut walls = Vec::new();
        if held.len() > 1 {
            walls.extend(parent.walls.iter().copied().chain(wall));
            if plane.normal.iter().all(|along| along.abs() != 1.0) {
                // A wall that the new piece no longer touches cannot be reached.
                walls.retain(|wall| piece.solid.reach(wall.normal).1 >= wall.offset - FLUSH);
                walls.push(*plane);
            }
        }
        self.saw(Loaded { piece, held, walls, after: Some(cut as u32), depth: parent.depth + 1 })
    }

    /// Whether these blanks may move together, to close up behind a thin kerf or to make room.
    /// None may move onto a defect, or away from the rest of its grain run.
    fn may_slide(&self, held: &[Held]) -> bool {
        let has_whole_item = |blank: &Held| {
            let with = &self.blanks[blank.index as usize].with;
            with.len() == 1
                || held.iter().filter(|one| with.contains(&one.index)).count() == with.len()
        };
        self.shop.design.stock[self.stock].defects.is_empty() && held.iter().all(has_whole_item)
    }

    fn permit(&self, blank: &Held) -> Lapse {
        self.blanks[blank.index as usize].permit
    }

    fn leftover(&mut self, piece: &Workpiece) -> Slot {
        let [length, width] = [0, 1].map(|axis| piece.extent(axis));
        let area = (length.to_mm() * width.to_mm() / 100.0) as u64;
        self.offcuts = self.offcuts.saturating_add(area.saturating_mul(area));
        if length.max(width) < LEAST_OFFCUT[0] || length.min(width) < LEAST_OFFCUT[1] {
            return Slot::Waste;
        }
        self.pieces += 1;
        Slot::Piece(self.pieces - 1)
    }

    fn finish(&mut self, blank: &Held, after: Option<u32>) -> Option<Slot> {
        let piece = Slot::Blank(blank.index);
        let shape = &blank.outline.shape;
        for feature in &shape.features {
            match self.shop.feature(self.material, shape.size, feature, self.policy.tools) {
                Ok((way, action)) => self.operations.push(Operation { after, piece, way, action }),
                Err(refusal) => {
                    // No other order of cuts would help.
                    self.refusal = Some(refusal);
                    self.dead_ends = DEAD_ENDS + 1;
                    return None;
                }
            }
        }
        Some(piece)
    }
}
