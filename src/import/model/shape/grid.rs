//! The blank, cut into cells at every square face, and which of those cells hold no wood.

use itertools::{Itertools, iproduct};

use super::axes::Laid;
use super::curves::Curve;
use super::surface::{FLAT, enters};
use crate::base::geometry::{Plane, Point, Side};
use crate::base::sort::Sort;
use crate::base::units::Length;
use crate::import::model::block::{Block, bounds};

const MOST_CELLS: usize = 60_000;

pub type Cell = [usize; 3];

/// The cells from one corner up to, but not with, another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cells {
    pub from: Cell,
    pub to: Cell,
}

pub struct Grid {
    marks: [Vec<f64>; 3],
    is_empty: Vec<bool>,
}

impl Cells {
    pub fn one(cell: Cell) -> Self {
        Self { from: cell, to: cell.map(|at| at + 1) }
    }

    pub fn each(self) -> impl Iterator<Item = Cell> {
        let [x, y, z] = [0, 1, 2].map(|axis| self.from[axis]..self.to[axis]);
        iproduct!(x, y, z).map(Cell::from)
    }

    pub fn joined(self, other: Self) -> Self {
        Self {
            from: std::array::from_fn(|axis| self.from[axis].min(other.from[axis])),
            to: std::array::from_fn(|axis| self.to[axis].max(other.to[axis])),
        }
    }

    /// The layer of them at one place on an axis.
    pub fn layer(mut self, axis: usize, at: usize) -> Self {
        (self.from[axis], self.to[axis]) = (at, at + 1);
        self
    }
}

impl Grid {
    /// `walls` are the square faces. A cell that only `fillets` cut into counts as empty.
    /// `None` if there is nothing to find, or too much.
    pub fn new(laid: &Laid, walls: &[Option<Side>], fillets: &[&Curve]) -> Option<Self> {
        let surface = &laid.surface;
        let mut marks = laid.size.map(|size| vec![0.0, size]);
        for (face, side) in surface.faces.iter().zip(walls) {
            let Some(axis) = side.map(Side::axis) else { continue };
            marks[axis].push(surface.points[face.triangles[0][0] as usize][axis]);
        }
        for (fillet, side) in iproduct!(fillets, Side::ALL) {
            let axis = side.axis();
            let tangent = fillet.centre[axis] + side.sign() * fillet.radius;
            let reach = fillet.bounds[usize::from(side.is_high())][axis];
            if axis != fillet.axis && (tangent - reach).abs() < fillet.radius / 20.0 {
                marks[axis].push(tangent.clamp(0.0, laid.size[axis]));
            }
        }

        for (marks, size) in marks.iter_mut().zip(laid.size) {
            marks.stable_sort_by(f64::total_cmp);
            marks.dedup_by(|later, earlier| *later - *earlier < 8.0 * FLAT);
            *marks.last_mut()? = size;
        }
        let count: usize = marks.iter().map(|marks| marks.len() - 1).product();
        if !(2..=MOST_CELLS).contains(&count) {
            return None;
        }

        let mut grid = Self { marks, is_empty: vec![false; count] };
        grid.find_outside(laid);
        let mut is_wall = walls.iter().map(Option::is_some).collect_vec();
        fillets.iter().flat_map(|fillet| &fillet.faces).for_each(|&face| is_wall[face] = true);
        let crossing = surface.faces.iter().zip(is_wall).filter(|(_, is_wall)| !is_wall);
        crossing.flat_map(|(face, _)| surface.triangles(face)).for_each(|it| grid.cross(it));
        Some(grid)
    }

    pub fn all(&self) -> Cells {
        Cells { from: [0; 3], to: [0, 1, 2].map(|axis| self.marks[axis].len() - 1) }
    }

    pub fn number(&self, [x, y, z]: Cell) -> usize {
        let [_, rows, layers] = self.all().to;
        (x * rows + y) * layers + z
    }

    pub fn is_empty(&self, cell: Cell) -> bool {
        self.is_empty[self.number(cell)]
    }

    pub fn block(&self, cells: Cells) -> Block {
        let corner =
            |cell: Cell| [0, 1, 2].map(|axis| Length::nearest(self.marks[axis][cell[axis]]));
        Block { low: corner(cells.from), high: corner(cells.to) }
    }

    /// The cells, with as many layers of empty ones as lie beyond one side.
    pub fn grown(&self, mut cells: Cells, side: Side) -> Cells {
        let axis = side.axis();
        loop {
            let next = match side.is_high() {
                true => Some(cells.to[axis]).filter(|&next| next < self.all().to[axis]),
                false => cells.from[axis].checked_sub(1),
            };
            match next.map(|next| cells.layer(axis, next)) {
                Some(layer) if layer.each().all(|cell| self.is_empty(cell)) => {
                    cells = cells.joined(layer)
                }
                _ => return cells,
            }
        }
    }

    fn around(&self, triangle: [Point; 3]) -> Cells {
        let [low, high] = bounds(triangle);
        let before = |axis: usize, at: f64| self.marks[axis].partition_point(|&mark| mark < at);
        Cells {
            from: [0, 1, 2].map(|axis| before(axis, low[axis]).saturating_sub(1)),
            to: [0, 1, 2].map(|axis| before(axis, high[axis]).min(self.all().to[axis])),
        }
    }

    /// A point in a cell. It is off the middle, which the edges of triangles often run through.
    fn sample(&self, cell: Cell) -> Point {
        let shares = [0.503_1, 0.487_3, 0.521_9];
        std::array::from_fn(|axis| {
            let [from, to] = [0, 1].map(|next| self.marks[axis][cell[axis] + next]);
            from + (to - from) * shares[axis]
        })
    }

    /// Counts the faces that lie above each cell, those that look down against those that look up.
    fn find_outside(&mut self, laid: &Laid) {
        let mut windings = vec![0; self.is_empty.len()];
        for face in laid.surface.faces.iter().filter(|face| face.plane.normal[2].abs() > 1e-6) {
            let sign = face.plane.normal[2].signum();
            for triangle in laid.surface.triangles(face) {
                for column in self.around(triangle).layer(2, 0).each() {
                    let [x, y, _] = self.sample(column);
                    let is_left = |(a, b): (&Point, &Point)| {
                        ((b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0])) * sign > 0.0
                    };
                    if triangle.iter().circular_tuple_windows().all(is_left) {
                        let cells = (0..self.all().to[2]).map(|z| [column[0], column[1], z]);
                        let below =
                            cells.filter(|&cell| face.plane.height(self.sample(cell)) * sign < 0.0);
                        below.for_each(|cell| windings[self.number(cell)] += sign as i32);
                    }
                }
            }
        }
        self.is_empty = windings.into_iter().map(|winding| winding <= 0).collect();
    }

    /// A cell that a face runs through has some wood in it.
    fn cross(&mut self, triangle: [Point; 3]) {
        for cell in self.around(triangle).each() {
            let number = self.number(cell);
            if self.is_empty[number] {
                let block = self.block(Cells::one(cell));
                let sides = Side::ALL.map(|side| Plane::square(side, block.limit(side).to_nm()));
                self.is_empty[number] = !enters(triangle, &sides);
            }
        }
    }
}
