//! Takes one layout apart by through cuts.

use super::limits::Refusal;
use super::order::{Action, Operation, Order, Slot};
use super::policy::{Policy, Style};
use super::seams::{Held, Outline, Seam, seams};
use super::shop::{Shop, Task};
use super::stance::{FLUSH, Workpiece};
use crate::bag::Catalogue;
use crate::design::{MaterialId, MaterialKind, Stock};
use crate::geometry::{Plane, Side, Solid};
use crate::packing::Layout;
use crate::units::Length;

/// Past so many blanks a piece is halved, which keeps the work from growing as their square.
const MOST_PEELED: usize = 200;
/// How many dead ends a layout may run into before it is given up.
const DEAD_ENDS: u32 = 40;
/// Leftovers at least this long and this wide get a name.
const LEAST_OFFCUT: [Length; 2] = [Length::mm(150), Length::mm(30)];

/// A piece that still holds blanks.
struct Loaded<'a> {
    piece: Workpiece,
    held: Vec<Held<'a>>,
    /// What no blank may slide past: the trim, and the slanted cuts made so far.
    walls: Vec<Plane>,
    /// The cut that made it.
    after: Option<u32>,
    depth: u32,
}

struct Sawyer<'a> {
    shop: &'a Shop<'a>,
    material: MaterialId,
    is_lumber: bool,
    policy: Policy,
    /// Whether blanks may move to close up behind a thin kerf.
    may_slide: bool,
    tasks: Vec<Operation>,
    pieces: u32,
    offcuts: u64,
    dead_ends: u32,
    refusal: Option<Refusal>,
}

impl Shop<'_> {
    /// The order of cuts that `policy` gives for `layout`, or the first work that no tool could do.
    pub fn take_apart(
        &self,
        catalogue: &Catalogue,
        layout: &Layout,
        policy: Policy,
    ) -> Result<Order, Refusal> {
        let stock = &self.design.stock[layout.stock];
        let (mut blanks, mut outlines) = (Vec::new(), Vec::new());
        let mut has_run = false;
        for placement in &layout.placements {
            let [x, y] = placement.at.map(Length::to_nm);
            let members = &catalogue.kind(placement.item).members;
            has_run |= !members.is_empty();
            if members.is_empty() {
                let shape = catalogue.item(placement.item).shape.turned(placement.turn);
                blanks.push((placement.item, 0));
                outlines.push((Outline::new(shape), [x, y, 0.0]));
            }
            for (index, member) in members.iter().enumerate() {
                blanks.push((placement.item, index));
                outlines
                    .push((Outline::new(member.shape.clone()), [x + member.at.to_nm(), y, 0.0]));
            }
        }
        let is_lumber = self.design.materials[stock.material].kind == MaterialKind::Lumber;
        let mut sawyer = Sawyer {
            shop: self,
            material: stock.material,
            is_lumber,
            policy,
            may_slide: stock.defects.is_empty() && !has_run,
            tasks: Vec::with_capacity(blanks.len() + 2),
            pieces: 0,
            offcuts: 0,
            dead_ends: 0,
            refusal: None,
        };
        let whole = Loaded {
            piece: Workpiece::new(Solid::block(stock.size)),
            held: (0..)
                .zip(&outlines)
                .map(|(index, (outline, at))| Held { index, outline, at: *at })
                .collect(),
            walls: trim_walls(stock, is_lumber),
            after: None,
            depth: 0,
        };
        match sawyer.saw(whole) {
            Some(_) => Ok(Order::new(sawyer.tasks, blanks, sawyer.offcuts)),
            None => Err(sawyer.refusal.unwrap_or(Refusal { work: "cut", limits: Vec::new() })),
        }
    }
}

fn trim_walls(stock: &Stock, is_lumber: bool) -> Vec<Plane> {
    let trimmed = if stock.trim == Length::ZERO {
        0
    } else if is_lumber {
        2
    } else {
        4
    };
    let wall = |&side: &Side| {
        let at = if side.is_high() { stock.size[side.axis()] - stock.trim } else { stock.trim };
        Plane::square(side, at.to_nm())
    };
    Side::ALL[..trimmed].iter().map(wall).collect()
}

impl Sawyer<'_> {
    /// Frees every blank of a piece, and says what the piece is.
    fn saw(&mut self, loaded: Loaded) -> Option<Slot> {
        let halve = loaded.held.len() > MOST_PEELED
            || (self.policy.style == Style::Halves && loaded.depth == 0 && loaded.held.len() > 2);
        let seams = seams(&loaded.piece, &loaded.held, self.is_lumber, self.policy.style, halve);
        if let ([], [blank]) = (&seams[..], &loaded.held[..]) {
            return self.finish(blank, loaded.after);
        }
        let slot = Slot::Piece(self.pieces);
        self.pieces += 1;
        let before = (self.tasks.len(), self.pieces, self.offcuts);
        for seam in &seams {
            if self.dead_ends > DEAD_ENDS {
                break;
            }
            if self.cut(&loaded, slot, seam).is_some() {
                return Some(slot);
            }
            self.tasks.truncate(before.0);
            (_, self.pieces, self.offcuts) = before;
        }
        self.dead_ends += 1;
        None
    }

    fn cut(&mut self, loaded: &Loaded, slot: Slot, seam: &Seam) -> Option<()> {
        let (face, room) = (seam.face, seam.room(&loaded.held)?);
        let is_inside = |blank: &Held| blank.reach(face.normal).1 <= face.offset + FLUSH;
        let (inside, mut beyond): (Vec<Held>, Vec<Held>) =
            loaded.held.iter().copied().partition(is_inside);
        let datum =
            seam.axis.map(|axis| Side::new(axis, face.normal[axis] < 0.0)).filter(|&side| {
                inside
                    .iter()
                    .any(|blank| (blank.bound(side) - loaded.piece.bound(side)).abs() < FLUSH)
            });
        // A blank that merely reaches the stock's far end has no sawn datum there.
        let datum = datum.filter(|side| !side.is_high() || beyond.is_empty() || inside.len() == 1);
        // A first miter is marked from its own end, since a board is seldom quite its stated length.
        let starts_slanted = beyond.is_empty() && seam.axis == Some(0) && face.normal[0] < 0.0;
        let datum = datum.or((starts_slanted && face.normal[0] > -1.0).then_some(Side::Start));
        let task = Task { material: self.material, piece: &loaded.piece, face, room, datum };
        let Some((way, measures_blank)) = self.shop.best_way(&task, self.policy.tools) else {
            self.refusal.get_or_insert_with(|| self.shop.refusal(&task));
            return None;
        };
        let far_face = face.raised(self.shop.design.tools[way.station.tool].kerf.to_nm()).flipped();
        if let Some(axis) = seam.axis.filter(|_| self.may_slide && !beyond.is_empty()) {
            slide(&mut beyond, axis, &far_face, &loaded.walls);
        }
        let index = self.tasks.len();
        let unnamed = Action::Cut { measured: Slot::Waste, rest: Slot::Waste };
        self.tasks.push(Operation { after: loaded.after, piece: slot, way, action: unnamed });
        let kept = self.side(loaded, &face, inside, index)?;
        let other = self.side(loaded, &far_face, beyond, index)?;
        let (measured, rest) = if measures_blank { (kept, other) } else { (other, kept) };
        self.tasks[index].action = Action::Cut { measured, rest };
        Some(())
    }

    /// Goes on with what lies inside `plane` after a cut.
    fn side(
        &mut self,
        parent: &Loaded,
        plane: &Plane,
        held: Vec<Held>,
        cut: usize,
    ) -> Option<Slot> {
        let Some(piece) = parent.piece.solid.clipped(plane).map(Workpiece::new) else {
            return held.is_empty().then_some(Slot::Waste);
        };
        if held.is_empty() {
            return Some(self.leftover(&piece));
        }
        let mut walls = if held.len() > 1 { parent.walls.clone() } else { Vec::new() };
        if held.len() > 1 && plane.normal.iter().all(|along| along.abs() != 1.0) {
            // A wall that the new piece no longer touches cannot be reached.
            walls.retain(|wall| piece.solid.reach(wall.normal).1 >= wall.offset - FLUSH);
            walls.push(*plane);
        }
        self.saw(Loaded { piece, held, walls, after: Some(cut as u32), depth: parent.depth + 1 })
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
        let (piece, shape) = (Slot::Blank(blank.index), &blank.outline.shape);
        for feature in &shape.features {
            match self.shop.feature(self.material, shape.size, feature, self.policy.tools) {
                Ok((way, action)) => self.tasks.push(Operation { after, piece, way, action }),
                Err(refusal) => {
                    // No other order of cuts would help.
                    (self.refusal, self.dead_ends) = (Some(refusal), DEAD_ENDS + 1);
                    return None;
                }
            }
        }
        Some(piece)
    }
}

/// Moves blanks along `axis` until they touch `face`, unless that takes one through a wall.
/// A blade thinner than the layout allowed for would otherwise leave a sliver to shave.
fn slide(held: &mut [Held], axis: usize, face: &Plane, walls: &[Plane]) {
    let gap = |plane: &Plane| {
        held.iter().map(|blank| plane.offset - blank.reach(plane.normal).1).fold(f64::MAX, f64::min)
    };
    let by = gap(face) / face.normal[axis];
    if walls.iter().all(|wall| by * wall.normal[axis] <= gap(wall) + FLUSH) {
        for blank in held {
            blank.at[axis] += by;
        }
    }
}
