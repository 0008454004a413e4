//! The slanted sides of a blank, as a part's fields give them.

use itertools::Itertools;

use super::block::MM;
use super::tape::tidy_angle;
use crate::base::geometry::{Plane, Point, Side, Size, Slope, step};
use crate::base::units::{Angle, Length};

/// How near a slant must pass to the long point of a side, to be that side.
const ON: f64 = 0.06 * MM;

/// How far the rounding of an angle may move a corner.
const PLAY: f64 = 0.01 * MM;

/// The steepest that a side may lean, as a tangent.
const STEEPEST: f64 = 5.6;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Profile {
    /// The miters of the start and the end, and the bevels of those and of the two edges.
    Sides { miter: [Angle; 2], bevel: [Angle; 4] },
    /// Corners, anticlockwise, each with the bevel of the edge to the next.
    Outline(Vec<([Length; 2], Angle)>),
}

fn angle(lean: f64, square: f64, span: Length) -> Angle {
    tidy_angle(libm::atan2(lean, square), span.to_nm() / (square * square).max(0.03), PLAY)
}

/// The plane that rises from a line on the face or the underside, whichever is the wider.
fn upright([x, y]: [f64; 2], outward: [f64; 2], bevel: Angle, size: Size) -> Plane {
    let wide_face = if bevel < Angle::ZERO { size[2].to_nm() } else { 0.0 };
    Plane::through([x, y, wide_face], [outward[0], outward[1], bevel.tan()])
}

impl Profile {
    pub const SQUARE: Self = Self::Sides { miter: [Angle::ZERO; 2], bevel: [Angle::ZERO; 4] };

    /// As many of `slants` as can be said. One that leaves some of a square side, as a chamfer
    /// does, cannot.
    pub fn of(size: Size, slants: &[Plane]) -> Self {
        let (sides, count) = Self::sides(size, slants);
        if count == slants.len() && !sides.ends_meet(size) {
            return sides;
        }
        match Self::outline(size, slants) {
            Some(outline) if outline.planes(size).len() > count || sides.ends_meet(size) => outline,
            _ if sides.ends_meet(size) => Self::SQUARE,
            _ => sides,
        }
    }

    /// With how many of `slants` it has.
    fn sides(size: Size, slants: &[Plane]) -> (Self, usize) {
        let (mut miter, mut bevel) = ([Angle::ZERO; 2], [Angle::ZERO; 4]);
        let mut taken = Vec::new();
        for slant in slants {
            let [x, y, z] = slant.normal;
            let (side, square) = match x.abs() < 1e-4 {
                true => (Side::new(1, y > 0.0), y.abs()),
                false => (Side::new(0, x > 0.0), x.abs()),
            };
            let is_end = side.axis() == 0;
            let across = if is_end { angle(y, square, size[1]) } else { Angle::ZERO };
            let slope = Slope { miter: across, bevel: angle(z, square, size[2]) };

            let inward = |axis: usize| (slant.normal[axis] > 0.0) == (axis == side.axis());
            let long_point: Point =
                std::array::from_fn(|axis| if inward(axis) { size[axis].to_nm() } else { 0.0 });
            let is_gentle = slope.miter.tan().abs().max(slope.bevel.tan().abs()) < STEEPEST;
            if is_gentle && slant.height(long_point).abs() < ON && !taken.contains(&side) {
                taken.push(side);
                bevel[side as usize] = slope.bevel;
                if is_end {
                    miter[side as usize] = slope.miter;
                }
            }
        }
        (Self::Sides { miter, bevel }, taken.len())
    }

    /// Whether two miters come to a point, which rounding could make them cross at.
    fn ends_meet(&self, size: Size) -> bool {
        let Self::Sides { miter, bevel } = self else { return false };
        let needed = taken(miter, size[1]) + taken(&bevel[..2], size[2]);
        *miter != [Angle::ZERO; 2] && needed > size[0].to_nm() - MM
    }

    fn outline(size: Size, slants: &[Plane]) -> Option<Self> {
        let [length, width, thickness] = size.map(Length::to_nm);
        let square = [[0.0, 0.0], [length, 0.0], [length, width], [0.0, width]];
        let mut corners = square.map(|[x, y]| ([x, y, 0.0], Angle::ZERO)).to_vec();

        for slant in slants {
            let [x, y, z] = slant.normal;
            let level = libm::hypot(x, y);
            if z.abs() < STEEPEST * level {
                let line = Plane {
                    normal: [x / level, y / level, 0.0],
                    offset: (slant.offset - z.min(0.0) * thickness) / level,
                };
                corners = clipped(&corners, &line, angle(z, level, size[2]));
            }
        }

        let corners =
            corners.into_iter().map(|([x, y, _], bevel)| ([x, y].map(Length::nearest), bevel));
        Some(corners.collect_vec()).filter(|corners| corners.len() >= 3).map(Self::Outline)
    }

    /// The faces that are not square, on a blank of `size`.
    pub fn planes(&self, size: Size) -> Vec<Plane> {
        match self {
            Self::Sides { .. } => {
                Side::ALL[..4].iter().filter_map(|&side| self.plane(side, size)).collect()
            }
            Self::Outline(corners) => {
                let edges = corners.iter().circular_tuple_windows().filter_map(
                    |(&(from, bevel), (to, _))| {
                        let [x, y] = [0, 1].map(|axis| (to[axis] - from[axis]).to_nm());
                        let outward = [y, -x].map(|along| along / libm::hypot(x, y));
                        (x * y != 0.0 || bevel != Angle::ZERO)
                            .then(|| upright(from.map(Length::to_nm), outward, bevel, size))
                    },
                );
                edges.collect()
            }
        }
    }

    /// The plane of an end or an edge that has a miter or a bevel.
    pub fn plane(&self, side: Side, size: Size) -> Option<Plane> {
        let Self::Sides { miter, bevel } = self else { return None };
        let bevel = *bevel.get(side as usize)?;
        if side.axis() == 0 {
            return Slope { miter: miter[side as usize], bevel }.plane(side, size);
        }
        let at = if side.is_high() { size[1].to_nm() } else { 0.0 };
        (bevel != Angle::ZERO).then(|| upright([0.0, at], [0.0, side.sign()], bevel, size))
    }

    /// With an end or an edge made square.
    pub fn squared(mut self, side: Side) -> Self {
        if let Self::Sides { miter, bevel } = &mut self {
            bevel[side as usize] = Angle::ZERO;
            miter.iter_mut().skip(side as usize).take(1).for_each(|angle| *angle = Angle::ZERO);
        }
        self
    }

    /// With its corners moved, on a blank that is now of `size`.
    pub fn remapped(&self, size: Size, to: &dyn Fn(usize, Length) -> Length) -> Self {
        match self {
            Self::Outline(corners) => Self::Outline(
                corners.iter().map(|&([x, y], bevel)| ([to(0, x), to(1, y)], bevel)).collect(),
            ),
            &Self::Sides { miter, mut bevel } => {
                // Bevels that come to a knife's edge must not pass it.
                for (pair, room) in bevel.chunks_mut(2).zip(size) {
                    let share = room.to_nm() / taken(pair, size[2]);
                    for angle in pair.iter_mut().filter(|_| share < 1.0) {
                        let thousandths =
                            (libm::atan(angle.tan() * share).to_degrees() * 1000.0).trunc();
                        *angle = Angle::DEGREE / 1000 * thousandths as i64;
                    }
                }
                Self::Sides { miter, bevel }
            }
        }
    }
}

/// The most that two facing slants take together.
fn taken(angles: &[Angle], span: Length) -> f64 {
    let at = |sign: f64| angles.iter().map(|one| (sign * one.tan()).max(0.0)).sum::<f64>();
    at(1.0).max(at(-1.0)) * span.to_nm()
}

/// What lies inside `line`. The edge along it gets `bevel`.
fn clipped(corners: &[(Point, Angle)], line: &Plane, bevel: Angle) -> Vec<(Point, Angle)> {
    let mut kept = Vec::new();
    for (&(from, own), &(to, _)) in corners.iter().circular_tuple_windows() {
        let [first, second] =
            [from, to].map(|at| Some(line.height(at)).filter(|it| it.abs() > ON).unwrap_or(0.0));
        if first <= 0.0 {
            kept.push((from, if first == 0.0 && second >= 0.0 { bevel } else { own }));
        }
        if first * second < 0.0 {
            let crossing = step(from, step(to, from, -1.0), first / (first - second));
            kept.push((crossing, if first < 0.0 { bevel } else { own }));
        }
    }
    kept
}
