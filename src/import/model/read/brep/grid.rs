//! Triangles for a curved face that has been laid out flat.
//!
//! The layout is stretched so that the surface bends about as much across each cell of a grid.
//! Triangles that are well shaped there then follow the surface.

use rustc_hash::FxHashSet;

use super::divide::divide;
use super::ring::{Corner, Ring, extent};
use super::surface::Surface;
use crate::import::model::read::fault::Fault;
use crate::import::model::read::limit::Meter;
use crate::import::model::read::polygon::{self, Flat};

const MOST_LINES: usize = 256;

/// A crossing of the grid within this part of a cell from a border is not used.
const CLEAR: f64 = 0.4;

/// The work of one corner in a triangulation.
pub const CORNER_COST: usize = 100;

pub struct Grid {
    /// The values of u, and of v, at which its lines lie.
    lines: [Vec<f64>; 2],
}

impl Grid {
    pub fn over(surface: &Surface, outer: &[Corner], meter: &Meter) -> Result<Self, Fault> {
        let extents = [0, 1].map(|axis| extent(outer, axis));
        let mut lines = [Vec::new(), Vec::new()];

        for axis in 0..2 {
            let ([from, to], [least, most]) = (extents[axis], extents[1 - axis]);
            let breaks = surface.breaks(axis, from, to);
            for level in [least, (least + most) / 2.0, most] {
                let curve = |t: f64| surface.at(if axis == 0 { [t, level] } else { [level, t] });
                let cuts = divide(&curve, &breaks, surface.cost(), meter)?;
                if cuts.len() > lines[axis].len() {
                    lines[axis] = cuts;
                }
            }

            let all = &lines[axis][..lines[axis].len() - 1];
            lines[axis] =
                all.iter().copied().step_by(all.len().div_ceil(MOST_LINES)).chain([to]).collect();
        }
        Ok(Self { lines })
    }

    /// A place in cells, rounded so that corners along a straight border are exactly in line.
    fn cells(&self, at: Flat) -> Flat {
        [0, 1].map(|axis| {
            let lines = &self.lines[axis];
            let cell =
                lines.partition_point(|&line| line <= at[axis]).clamp(1, lines.len() - 1) - 1;
            let cells = cell as f64 + (at[axis] - lines[cell]) / (lines[cell + 1] - lines[cell]);
            (cells * 65536.0).round() / 65536.0
        })
    }

    /// Anticlockwise triangles, or `None` if the rings cross.
    pub fn fill(
        &self,
        surface: &Surface,
        rings: &[Ring],
        meter: &Meter,
    ) -> Result<Option<Vec<[Corner; 3]>>, Fault> {
        let rings: Vec<_> =
            rings.iter().map(|ring| self.with_made_up_sides(surface, ring)).collect();
        let flat: Vec<Vec<_>> = rings
            .iter()
            .map(|ring| ring.iter().map(|corner| self.cells(corner.at)).collect())
            .collect();
        if !flat.iter().flatten().flatten().all(|cells| cells.abs() < 4.0 * MOST_LINES as f64) {
            return Ok(None);
        }

        let inner = self.crossings_clear_of(&flat, meter)?;
        let made_up = inner.iter().map(|cells| Corner {
            at: [0, 1].map(|axis| self.lines[axis][cells[axis] as usize]),
            number: None,
        });
        let corners: Vec<_> = rings.iter().flatten().copied().chain(made_up).collect();

        meter.spend(corners.len() * CORNER_COST)?;
        let triangles = polygon::fill(&flat, &inner, &[]).filter(|triangles| !triangles.is_empty());
        Ok(triangles.map(|triangles| {
            triangles.into_iter().map(|triangle| triangle.map(|at| corners[at])).collect()
        }))
    }

    /// Puts corners where the grid crosses the sides that are no edges: the two lips of a cut, and
    /// the line that a tip has become.
    fn with_made_up_sides(&self, surface: &Surface, ring: &[Corner]) -> Ring {
        let sides = || ring.iter().zip(ring.iter().cycle().skip(1));
        let walked: FxHashSet<_> = sides().map(|(from, to)| (from.number, to.number)).collect();

        let mut corners = Vec::new();
        for (from, to) in sides() {
            corners.push(*from);
            if !walked.contains(&(to.number, from.number)) {
                continue;
            }

            let (start, end) = (self.cells(from.at), self.cells(to.at));
            let axis = usize::from((end[1] - start[1]).abs() > (end[0] - start[0]).abs());
            let (low, high) =
                (start[axis].min(end[axis]) + CLEAR, start[axis].max(end[axis]) - CLEAR);
            let is_a_tip = from.number == to.number && surface.is_pointed(from.at, axis);

            let crossed = self.lines[axis]
                .iter()
                .zip(0..)
                .filter(|&(_, cell)| low < f64::from(cell) && f64::from(cell) < high);
            let first = corners.len();
            corners.extend(crossed.map(|(line, _)| {
                let share = (line - from.at[axis]) / (to.at[axis] - from.at[axis]);
                let at = [0, 1].map(|axis| from.at[axis] + share * (to.at[axis] - from.at[axis]));
                Corner { at, number: from.number.filter(|_| is_a_tip) }
            }));
            if start[axis] > end[axis] {
                corners[first..].reverse();
            }
        }
        corners
    }

    fn crossings_clear_of(&self, rings: &[Vec<Flat>], meter: &Meter) -> Result<Vec<Flat>, Fault> {
        let [columns, rows] = [0, 1].map(|axis| 1..self.lines[axis].len() - 1);
        if columns.is_empty() || rows.is_empty() {
            return Ok(Vec::new());
        }

        let mut blocked = FxHashSet::default();
        for (from, to) in rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)))
        {
            let steps = (4.0 * libm::hypot(to[0] - from[0], to[1] - from[1])) as usize + 1;
            meter.spend(2 * steps)?;
            for step in 0..steps {
                let at = [0, 1]
                    .map(|axis| from[axis] + (to[axis] - from[axis]) * step as f64 / steps as f64);
                if at.iter().all(|cells| (cells - cells.round()).abs() < CLEAR) {
                    blocked.insert(at.map(|cells| cells.round() as usize));
                }
            }
        }

        let crossings = itertools::iproduct!(columns, rows).map(<[usize; 2]>::from);
        Ok(crossings
            .filter(|at| !blocked.contains(at))
            .map(|at| at.map(|cell| cell as f64))
            .collect())
    }
}
