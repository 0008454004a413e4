//! Boards and sheets that are cut alike, with their cuts numbered.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::offcuts::{self, Keep};
use crate::base::geometry::{Plane, Point, Side};
use crate::base::sort::{Sort, Sorted};
use crate::design::{Design, ToolId};
use crate::output::report;
use crate::output::words;
use crate::plan::{Body, Bought, Kerf, Made, Mouth, Recess, Replay};

/// Places that agree to this many nanometres are the same.
const GRID: f64 = 10_000.0;

pub struct CuttingDiagram<'a> {
    /// What the drawing is called. Its third cut is `A3`.
    pub letter: String,
    /// The first of the boards or sheets, which is the one drawn.
    pub bought: &'a Bought,
    /// All of them, as indices into the replay's stock.
    pub stock: Vec<usize>,
    /// The cuts in the order made, and then the channels and holes. A cut's number is its index plus one.
    pub strokes: Vec<Stroke<'a>>,
    pub keeps: Vec<Keep>,
}

/// One thing that a tool does to one board or sheet.
pub struct Stroke<'a> {
    step: usize,
    pub tool: ToolId,
    /// Its path as seen on the face. A hole into the face is a point.
    pub line: [[f64; 2]; 2],
    pub action: Action<'a>,
}

#[derive(Clone, Copy)]
pub enum Action<'a> {
    Through(&'a Kerf),
    Hollow(&'a Made, &'a Recess),
}

/// A board or a sheet, and the index of a stroke in its layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    pub stock: usize,
    pub stroke: usize,
}

pub type Places = SmallVec<[Place; 1]>;

/// The layouts, the layout of each piece of stock, and the places of each step.
pub fn group<'a>(
    design: &Design,
    replay: &'a Replay,
    calls: &[String],
) -> (Vec<CuttingDiagram<'a>>, Vec<usize>, Vec<Places>) {
    let mut known: IndexMap<_, (CuttingDiagram, Vec<usize>), FxBuildHasher> = IndexMap::default();
    let mut layout_of = Vec::new();
    let mut places = vec![Places::new(); replay.steps.len()];
    for (stock, (bought, strokes)) in replay.stock.iter().zip(strokes(replay)).enumerate() {
        // Equal layouts may be sawn in different orders, so strokes are matched by where they are.
        let keyed = strokes.iter().enumerate().map(|(index, one)| (one.key(), index, one.step));
        let keyed = keyed.stable_sorted().collect_vec();
        let parts = bought.parts.iter().map(|made| {
            let corners = made.body.corners().into_iter().map(|at| at.map(snapped));
            (&calls[made.part], corners.stable_sorted().collect_vec())
        });
        let cuts = keyed.iter().map(|(key, ..)| *key).collect_vec();
        // Billets and glue-ups are drawn with their names, so no two such drawings are the same.
        let own = (bought.is_glue_up() || !bought.billets.is_empty()).then_some(stock);
        let entry = known.entry((bought.offer, own, parts.stable_sorted().collect_vec(), cuts));
        let index = entry.index();
        let (layout, order) = entry.or_insert_with(|| {
            let letter = words::letters(index);
            let keeps = offcuts::keeps(design, bought);
            let order = keyed.iter().map(|&(_, index, _)| index).collect();
            (CuttingDiagram { letter, bought, stock: Vec::new(), strokes, keeps }, order)
        });

        layout.stock.push(stock);
        layout_of.push(index);
        for (&(.., step), &stroke) in keyed.iter().zip(order.iter()) {
            places[step].push(Place { stock, stroke });
        }
    }

    (known.into_values().map(|(layout, _)| layout).collect(), layout_of, places)
}

fn snapped(coordinate: f64) -> i64 {
    (coordinate / GRID).round() as i64
}

fn strokes(replay: &Replay) -> Vec<Vec<Stroke<'_>>> {
    let mut strokes: Vec<Vec<Stroke>> = replay.stock.iter().map(|_| Vec::new()).collect();
    for (step, work) in replay.steps.iter().enumerate() {
        let Some(tool) = work.tool else { continue };
        // A board is drawn as it is roughed out, without the cuts in its milled pieces.
        let is_drawn =
            |kerf: &&Kerf| replay.is_as_bought(kerf) || replay.stock[kerf.stock].is_glue_up();
        for kerf in work.kerfs.iter().filter(is_drawn) {
            let action = Action::Through(kerf);
            strokes[kerf.stock].push(Stroke { step, tool, line: kerf.line(), action });
        }
        let Some(index) = work.part else { continue };
        let made = replay.part(index);
        if replay.stock[index.stock].billets.iter().any(|billet| billet.holds(made)) {
            continue;
        }
        if let Some(recess) = made.features.iter().find(|recess| recess.step == step) {
            let line = path(made, recess);
            let action = Action::Hollow(made, recess);
            strokes[index.stock].push(Stroke { step, tool, line, action });
        }
    }

    let is_hollow = |stroke: &Stroke| matches!(stroke.action, Action::Hollow(..));
    strokes.iter_mut().for_each(|strokes| strokes.stable_sort_by_key(is_hollow));
    strokes
}

impl CuttingDiagram<'_> {
    /// The strokes that saw right through, which are those that have a number.
    pub fn cuts(&self) -> &[Stroke<'_>] {
        let is_cut = |stroke: &Stroke| matches!(stroke.action, Action::Through(_));
        &self.strokes[..self.strokes.partition_point(is_cut)]
    }
}

/// The axis of a hole, or the middle of a channel.
fn path(made: &Made, recess: &Recess) -> [[f64; 2]; 2] {
    let sunk = |mut at: Point, share: f64| {
        let axis = recess.into.axis();
        at[axis] -= recess.into.sign() * recess.depth.to_nm().min(made.body.extent()[axis]) * share;
        [at[0], at[1]]
    };
    match recess.mouth {
        Mouth::Hole { centre, .. } => [sunk(centre, 0.0), sunk(centre, 1.0)],
        Mouth::Channel { corners: [a, b, c, d], .. } => [(a, b), (c, d)]
            .map(|(one, other)| sunk(std::array::from_fn(|i| one[i].midpoint(other[i])), 0.5)),
    }
}

impl Stroke<'_> {
    fn key(&self) -> (ToolId, [[i64; 2]; 2], [i64; 4]) {
        let mut line = self.line.map(|at| at.map(snapped));
        line.sort();
        let rest = match self.action {
            Action::Through(Kerf { plane, .. }) => {
                [-1, (plane.normal[2].abs() * 1e4).round() as i64, 0, 0]
            }
            Action::Hollow(_, recess) => {
                let (level, breadth) = match recess.mouth {
                    Mouth::Hole { centre, diameter } => (centre[2], diameter.to_nm()),
                    Mouth::Channel { corners: [a, b, ..], .. } => {
                        (a[2] + b[2], (0..3).map(|axis| (a[axis] - b[axis]).abs()).sum())
                    }
                };
                [recess.into as i64, recess.depth.0, snapped(level), snapped(breadth)]
            }
        };
        (self.tool, line, rest)
    }

    /// The wood that a channel or a hole takes, seen along the axis that `axes` leave out.
    pub fn hollow(&self, axes: [usize; 2]) -> Option<Vec<[f64; 2]>> {
        const SIDES: u32 = 16;
        let Action::Hollow(made, recess) = self.action else { return None };
        let into = recess.into;
        let depth = recess.depth.to_nm();
        let floor = Plane::square(into.opposite(), made.body.limit(into) - into.sign() * depth);

        let walls: Vec<Plane> = match recess.mouth {
            Mouth::Hole { centre, diameter } if !axes.contains(&into.axis()) => {
                let corner = |index| {
                    let (sin, cos) =
                        libm::sincos(f64::from(index) / f64::from(SIDES) * std::f64::consts::TAU);
                    let radius = diameter.to_nm() / 2.0;
                    [centre[axes[0]] + radius * cos, centre[axes[1]] + radius * sin]
                };
                return Some((0..SIDES).map(corner).collect());
            }
            Mouth::Hole { centre, diameter } => {
                let around = Side::ALL.into_iter().filter(|side| side.axis() != into.axis());
                let reach = |side: Side| centre[side.axis()] + side.sign() * diameter.to_nm() / 2.0;
                around.map(|side| Plane::square(side, reach(side))).collect()
            }
            Mouth::Channel { corners, .. } => report::walls(corners).into(),
        };

        let shallow = made.body.inside(&floor)?;
        let body = walls.iter().try_fold(shallow, |body: Body, wall| body.inside(wall))?;
        Some(body.outline(axes))
    }
}
