//! Tenons, and the boxes of wood that are missing from a blank.

use itertools::Itertools;

use super::axes::Laid;
use super::curves::Curve;
use super::grid::{Cells, Grid};
use super::surface::FLAT;
use crate::base::geometry::{Feature, Form, Plane, Side, Solid, Working};
use crate::base::units::Length;
use crate::import::model::block::{Block, others};
use crate::import::model::cuts;

const MOST_CAVITIES: usize = 300;

/// What is known of a body before its cavities are looked for.
pub struct Search<'a> {
    pub laid: &'a Laid,
    /// For each face, the side that it looks to, if it is square and no part of a curve.
    pub walls: &'a [Option<Side>],
    pub fillets: &'a [&'a Curve],
    /// The planes beyond which there is no wood.
    pub slants: &'a [Plane],
    /// Where other features account for what is missing.
    pub explained: &'a [Block],
}

impl Search<'_> {
    pub fn features(&self) -> Vec<Feature> {
        let Some(grid) = Grid::new(self.laid, self.walls, self.fillets) else { return Vec::new() };
        let size = self.laid.size.map(Length::nearest);
        let mut is_done = grid.all().each().map(|cell| !grid.is_empty(cell)).collect_vec();
        let mut features = Vec::new();

        for end in Side::ALL.into_iter().take(4) {
            let Some(tenon) =
                tenon(&grid, end).filter(|it| !is_done_round(&grid, &is_done, *it, end))
            else {
                continue;
            };
            let layers = (tenon.from[end.axis()]..tenon.to[end.axis()])
                .map(|at| grid.all().layer(end.axis(), at));
            layers.flat_map(Cells::each).for_each(|cell| is_done[grid.number(cell)] = true);
            let Block { low, high } = grid.block(tenon);
            features.push(Feature::Working(Working { form: Form::Tenon { end }, low, high }));
        }

        let mut tried = 0;
        for cell in grid.all().each() {
            if is_done[grid.number(cell)] || !self.lacks_wood(&grid.block(Cells::one(cell))) {
                continue;
            }
            tried += 1;
            if tried > MOST_CAVITIES {
                return Vec::new();
            }

            let cavity = largest_around(&grid, Cells::one(cell));
            let block = grid.block(cavity);
            if self.is_walled(&block) {
                cavity.each().for_each(|cell| is_done[grid.number(cell)] = true);
                features.extend(cuts::of_cavity(block, size, self.radius(&block)));
            }
        }
        cuts::reconciled(features, size)
    }

    /// Whether the blank has wood in an empty cell, which nothing yet takes away.
    fn lacks_wood(&self, block: &Block) -> bool {
        let [low, high] = [block.low, block.high].map(|corner| corner.map(Length::to_nm));
        let within = |solid: Solid, slant: &Plane| solid.clipped(&slant.raised(-3.0 * FLAT));
        self.slants.iter().try_fold(Solid::between(low, high), within).is_some()
            && !self.explained.iter().any(|known| known.shared(block).is_some())
    }

    fn fillets_of<'a>(&'a self, block: &'a Block) -> impl Iterator<Item = &'a Curve> + 'a {
        let is_within =
            move |fillet: &&Curve| block.shared(&Block::around(fillet.bounds)).is_some();
        self.fillets.iter().copied().filter(is_within)
    }

    fn radius(&self, block: &Block) -> Length {
        self.fillets_of(block).next().map_or(Length::ZERO, |fillet| Length::nearest(fillet.radius))
    }

    /// Whether the body has a face on each side of the box that is not open. Beside a curve it has not.
    fn is_walled(&self, block: &Block) -> bool {
        let surface = &self.laid.surface;
        let whole = Block::of_size(self.laid.size.map(Length::nearest));
        let has_wall = |side: Side| {
            let at = block.limit(side).to_nm() * side.sign();
            let walls = surface.faces.iter().zip(self.walls).filter(|(face, looks)| {
                let corner = surface.points[face.triangles[0][0] as usize];
                **looks == Some(side.opposite())
                    && (corner[side.axis()] * side.sign() - at).abs() < 10.0 * FLAT
            });
            let mut patches =
                walls.flat_map(|(face, _)| surface.triangles(face)).map(Block::around);
            patches.any(|it| {
                others(side.axis()).iter().all(|&axis| it.overlap(axis, block).to_nm() > FLAT)
            })
        };

        let is_rounded =
            |side: Side| self.fillets_of(block).any(|fillet| fillet.axis != side.axis());
        Side::ALL
            .into_iter()
            .all(|side| block.reaches(side, &whole) || is_rounded(side) || has_wall(side))
    }
}

/// Whether an earlier tenon has taken some of the wood round this one.
fn is_done_round(grid: &Grid, is_done: &[bool], tenon: Cells, end: Side) -> bool {
    let layer = grid.all().layer(end.axis(), tenon.from[end.axis()]);
    layer.each().any(|cell| grid.is_empty(cell) && is_done[grid.number(cell)])
}

/// The cells of a tenon: layers from the end that have the same rectangle of wood, and two cheeks
/// or three shoulders.
fn tenon(grid: &Grid, end: Side) -> Option<Cells> {
    let (axis, all) = (end.axis(), grid.all());
    let section = |depth: usize| {
        let at = if end.is_high() { all.to[axis] - 1 - depth } else { depth };
        let wood = all.layer(axis, at).each().filter(|&cell| !grid.is_empty(cell));
        wood.map(Cells::one).reduce(Cells::joined)
    };

    let tip = section(0)?;
    let is_alike = |layer: &Cells| layer.layer(axis, 0) == tip.layer(axis, 0);
    let layers = (0..all.to[axis]).map_while(section).take_while(is_alike);
    let tenon =
        layers.reduce(Cells::joined).filter(|_| tip.each().all(|cell| !grid.is_empty(cell)))?;

    let shoulders =
        |axis: usize| usize::from(tip.from[axis] > 0) + usize::from(tip.to[axis] < all.to[axis]);
    let is_short = grid.block(tenon).size()[axis] * 2 < grid.block(all).size()[axis];
    (is_short && (shoulders(2) == 2 || shoulders(2) + shoulders(1 - axis) >= 3)).then_some(tenon)
}

/// Of the empty boxes that hold `seed`, the one that is simplest to cut: it runs right through if
/// any does.
fn largest_around(grid: &Grid, seed: Cells) -> Cells {
    let all = grid.all();
    let grown = |order: Vec<usize>| {
        let sides =
            order.into_iter().flat_map(|axis| [false, true].map(|high| Side::new(axis, high)));
        sides.fold(seed, |cells, side| grid.grown(cells, side))
    };
    let merit = |cells: &Cells| {
        let runs_through = (0..3).any(|axis| cells.to[axis] - cells.from[axis] == all.to[axis]);
        (runs_through, grid.block(*cells).volume() as u128)
    };
    (0..3).permutations(3).map(grown).max_by_key(merit).unwrap_or(seed)
}
