//! Applies edits to a drawn part, which gives the shapes of its blanks.

use itertools::{Itertools, iproduct};

use super::banding::allowance;
use super::{Banding, Change, Drawing, Gluing, Material, Part, codes};
use crate::base::diagnostic::{Diagnostic, Span};
use crate::base::geometry::{Axis, Plane, Shape, Side, Size, Slope, Solid};
use crate::base::sort::Sorted;
use crate::base::units::{Angle, Length, Unit};

/// How far, in nanometres, rounded angles may carry two faces past each other.
const SLACK: f64 = 1000.0;

/// One part in one design, about to be shaped. The names and the unit are for errors.
#[derive(Clone, Copy)]
pub struct Shaping<'a> {
    pub part: &'a Part,
    pub drawing: &'a Drawing,
    pub material: &'a Material,
    pub unit: Unit,
}

/// The shape of a blank, and where its origin lies in the part's drawn box.
#[derive(Clone, Debug, PartialEq)]
pub struct Shaped {
    pub origin: Size,
    pub shape: Shape,
}

/// The box that is left once the sides are shortened, and how those sides lean.
#[derive(Clone, Copy)]
struct Sides {
    low: Size,
    high: Size,
    miter: [Angle; 2],
    bevel: [Angle; 4],
}

impl Sides {
    fn size(&self) -> Size {
        std::array::from_fn(|axis| self.high[axis] - self.low[axis])
    }

    fn slope(&self, end: Side) -> Slope {
        Slope { miter: self.miter[end as usize], bevel: self.bevel[end as usize] }
    }

    /// The box with its start, end, near edge and far edge moved in.
    fn inset(mut self, insets: [Length; 4]) -> Self {
        for axis in 0..2 {
            self.low[axis] += insets[2 * axis];
            self.high[axis] -= insets[2 * axis + 1];
        }
        self
    }

    fn less(self, banding: Banding) -> Self {
        match banding == Banding::default() {
            true => self,
            false => self.inset(allowance(banding, self.miter, self.bevel)),
        }
    }

    /// The axis on which two facing slants run into each other, if any, and how much they need.
    fn crossing(&self) -> Option<(Axis, f64)> {
        if self.miter == [Angle::ZERO; 2] && self.bevel == [Angle::ZERO; 4] {
            return None;
        }
        // The most that two facing slants take together, which is at one edge of what they span.
        let taken = |angles: &[Angle], span: Length| {
            let at = |sign: f64| angles.iter().map(|one| (sign * one.tan()).max(0.0)).sum::<f64>();
            at(1.0).max(at(-1.0)) * span.to_nm()
        };

        let size = self.size();
        let ends = taken(&self.miter, size[1]) + taken(&self.bevel[..2], size[2]);
        let edges = taken(&self.bevel[2..], size[2]);
        let mut needs = [ends, edges].into_iter().enumerate();
        needs.find(|&(axis, needed)| needed > size[axis].to_nm() + SLACK)
    }
}

impl Shaping<'_> {
    /// The blanks that are left after `changes`, from the start and from the near edge.
    pub fn apply(&self, changes: &[(Change, Span)]) -> Result<Vec<Shaped>, Diagnostic> {
        let finished = self.sides(changes)?;
        let sides = finished.less(self.drawing.banding);
        self.check_size(&sides, changes)?;
        self.check_slants(&finished, changes)?;

        let is_split = changes.iter().any(|(change, _)| matches!(change, Change::Split(_)));
        let has_plain_edges =
            self.drawing.outline.is_empty() && sides.bevel[2..] == [Angle::ZERO; 2];
        // Miters that nearly meet on the finished part may meet short of that edge on its blank.
        let mut blanks = if has_plain_edges && !is_split && sides.crossing().is_none() {
            let ends = [Side::Start, Side::End].map(|end| sides.slope(end));
            vec![Shaped { origin: sides.low, shape: Shape::with_ends(sides.size(), ends) }]
        } else {
            let slants = self.slants(&sides);
            let xs = self.stretches(0, &sides, changes)?;
            let ys = self.stretches(1, &sides, changes)?;
            let blanks = iproduct!(xs, ys).map(|(x, y)| self.fitted([x, y], &slants));
            blanks
                .collect::<Option<_>>()
                .ok_or_else(|| self.nothing_left("its sides cross".to_owned(), changes, |_| true))?
        };
        self.add_features(&mut blanks, changes)?;
        Ok(blanks)
    }

    fn sides(&self, changes: &[(Change, Span)]) -> Result<Sides, Diagnostic> {
        let Drawing { size, miter, bevel, .. } = self.drawing;
        let mut sides = Sides { low: [Length::ZERO; 3], high: *size, miter: *miter, bevel: *bevel };
        let mut insets = [Length::ZERO; 4];
        let mut setters: [Option<(Angle, Span)>; 6] = [None; 6];
        for &(change, span) in changes {
            if let Change::Shorten { side, by } = change {
                insets[side as usize] += by;
            }
            let Some((slot, angle)) = change.angle_set() else { continue };
            match setters[slot].replace((angle, span)) {
                Some(first) if first.0 != angle => {
                    return Err(contradiction(self.part, slot, [(angle, span), first]));
                }
                _ if slot < 2 => sides.miter[slot] = angle,
                _ => sides.bevel[slot - 2] = angle,
            }
        }

        Ok(sides.inset(insets))
    }

    fn check_size(&self, sides: &Sides, changes: &[(Change, Span)]) -> Result<(), Diagnostic> {
        let size = sides.size();
        let text = |length| self.unit.exact(length);
        if let Some(axis) = (0..2).find(|&axis| size[axis] <= Length::ZERO) {
            let drawn = text(self.drawing.size[axis]);
            let left = text(size[axis]);
            let word = ["length", "width"][axis];
            let why = match drawn == left {
                true => format!("its {word} is {left}"),
                false => format!("its {word} goes from {drawn} to {left}"),
            };
            let shortens =
                |change| matches!(change, Change::Shorten { side, .. } if side.axis() == axis);
            return Err(self.nothing_left(why, changes, shortens));
        }

        let widest = self.material.width.filter(|_| self.drawing.gluing == Gluing::Never);
        if let Some(width) = widest.filter(|&width| size[1] > width) {
            let message = format!("`{}` is wider than `{}`", self.part.name, self.material.name);
            return Err(Diagnostic::error(&codes::WIDER_THAN_LUMBER, message)
                .label(self.part.span, format!("{} needed", text(size[1])))
                .label(self.material.span, format!("this lumber is {} wide", text(width)))
                .help(
                    "use wider lumber or a sheet, or glue it up from strips with `glued = true`",
                ));
        }
        Ok(())
    }

    fn check_slants(&self, sides: &Sides, changes: &[(Change, Span)]) -> Result<(), Diagnostic> {
        let Some((axis, needed)) = sides.crossing() else { return Ok(()) };
        let word = ["ends", "edges"][axis];
        let needed = self.unit.on_tape(Length::nearest(needed));
        let size = self.unit.exact(sides.size()[axis]);

        let why = format!("its slanted {word} need {needed}, of {size}");
        Err(self.nothing_left(why, changes, |one| one.angle_set().is_some()))
    }

    fn nothing_left(
        &self,
        why: String,
        changes: &[(Change, Span)],
        is_to_blame: impl Fn(Change) -> bool,
    ) -> Diagnostic {
        let message = format!("nothing is left of `{}`: {why}", self.part.name);
        let error = Diagnostic::error(&codes::NOTHING_LEFT, message)
            .label(self.part.span, "too small")
            .help("make the part larger, or take less off it");
        let blamed = changes.iter().filter(|(change, _)| is_to_blame(*change));
        blamed
            .map(|(_, span)| span)
            .unique()
            .fold(error, |error, &span| error.label(span, "this takes some"))
    }

    /// Every plane that bounds the part besides its box, in the drawn box's coordinates.
    fn slants(&self, sides: &Sides) -> Vec<Plane> {
        let size = sides.size();
        let upright = |at: [Length; 2], [x, y]: [f64; 2], bevel: Angle| {
            let long_face = if bevel < Angle::ZERO { size[2].to_nm() } else { 0.0 };
            Plane::through([at[0].to_nm(), at[1].to_nm(), long_face], [x, y, bevel.tan()])
        };
        let ends = [Side::Start, Side::End].map(|end| sides.slope(end).plane(end, size));
        let mut planes =
            ends.iter().flatten().map(|end| end.moved(sides.low.map(Length::to_nm))).collect_vec();
        planes.push(upright([Length::ZERO, sides.low[1]], [0.0, -1.0], sides.bevel[2]));
        planes.push(upright([Length::ZERO, sides.high[1]], [0.0, 1.0], sides.bevel[3]));

        for (corner, next) in self.drawing.outline.iter().circular_tuple_windows() {
            let [x, y] = [0, 1].map(|axis| (next.at[axis] - corner.at[axis]).to_nm());
            let outward = [y, -x].map(|along| along / libm::hypot(x, y));
            let band = self.drawing.banding[0].to_nm();
            planes.push(upright(corner.at, outward, corner.bevel).raised(-band));
        }
        planes
    }

    /// What the splits leave of the part along one axis.
    fn stretches(
        &self,
        axis: Axis,
        sides: &Sides,
        changes: &[(Change, Span)],
    ) -> Result<Vec<[Length; 2]>, Diagnostic> {
        let gaps = changes.iter().filter_map(|&(change, span)| match change {
            Change::Split(band) if band.from.axis() == axis => {
                Some((band.within(self.drawing.size), span))
            }
            _ => None,
        });

        let mut stretches = Vec::new();
        let mut from = sides.low[axis];
        for ([low, high], span) in gaps.stable_sorted() {
            if low <= sides.low[axis] || high >= sides.high[axis] {
                return Err(self.off_the_part("split", span, "it must leave wood on both sides"));
            }
            stretches.extend((from < low).then_some([from, low]));
            from = from.max(high);
        }

        stretches.push([from, sides.high[axis]]);
        Ok(stretches)
    }

    /// What `planes` leave of a stretch of the part, in the smallest box that holds it.
    fn fitted(&self, [x, y]: [[Length; 2]; 2], planes: &[Plane]) -> Option<Shaped> {
        let thickness = self.drawing.size[2];
        let [low, high] = [[x[0], y[0], Length::ZERO], [x[1], y[1], thickness]];
        let block = Solid::between(low.map(Length::to_nm), high.map(Length::to_nm));
        let solid = planes.iter().try_fold(block, |solid, plane| solid.clipped(plane))?;
        let (low, high) = solid.bounds();
        if high[2] - low[2] < thickness.to_nm() - SLACK {
            return None;
        }

        let origin = [Length::nearest(low[0]), Length::nearest(low[1]), Length::ZERO];
        let [length, width] = [0, 1].map(|axis| Length::nearest(high[axis]) - origin[axis]);
        let is_slanted_face = |plane: &&Plane| {
            let on_it = solid.corners().filter(|&at| plane.height(at).abs() <= Solid::ON_PLANE);
            plane.normal.iter().filter(|&&along| along != 0.0).count() > 1 && on_it.count() >= 3
        };
        let back = origin.map(|at| -at.to_nm());
        let slants = planes.iter().filter(is_slanted_face).map(|plane| plane.moved(back)).collect();
        let shape = Shape { slants, ..Shape::block([length, width, thickness]) };
        Some(Shaped { origin, shape })
    }

    pub(super) fn off_the_part(&self, what: &str, span: Span, why: &str) -> Diagnostic {
        let [length, width, thickness] = self.drawing.size.map(|size| self.unit.exact(size));
        let message = format!("this {what} does not fit on `{}`", self.part.name);
        Diagnostic::error(&codes::OFF_THE_PART, message)
            .label(span, why)
            .label(self.part.span, format!("{length} by {width} by {thickness}"))
            .help("positions are measured on the part as declared, before joints shorten it")
    }
}

impl Change {
    /// Which of a part's two miters and four bevels this sets, and to what.
    pub fn angle_set(self) -> Option<(usize, Angle)> {
        match self {
            Self::Miter { end, angle } => Some((end as usize, angle)),
            Self::Bevel { side, angle } => Some((2 + side as usize, angle)),
            _ => None,
        }
    }
}

/// The error for two edits that give different angles to one `slot` of [`Change::angle_set`].
pub fn contradiction(part: &Part, slot: usize, edits: [(Angle, Span); 2]) -> Diagnostic {
    let (what, side) = slot.checked_sub(2).map_or(("miter", slot), |side| ("bevel", side));
    let message =
        format!("`{}.{}` is given two different {what}s", part.name, Side::ALL[side].name());
    let [(angle, span), (other, other_span)] = edits;
    Diagnostic::error(&codes::CONTRADICTION, message)
        .label(span, format!("this sets {angle}"))
        .label(other_span, format!("this contradicts it with {other}"))
        .help("check that each names the end that you meant, or make the angles agree")
}
