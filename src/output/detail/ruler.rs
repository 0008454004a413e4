//! The scale along a view. Plain stretches of a slender part are left out, so that its joints show.

use itertools::Itertools;

use crate::base::geometry::Axis;
use crate::base::sort::Sorted;
use crate::output::model::Carving;

/// The least and the most that is kept of a plain stretch, on the page.
const KEPT: [f64; 2] = [70.0, 250.0];
/// The most that a view of a board, and of a panel, may take down the page; and the least and the
/// most that an end view takes across it.
const TALLEST: [f64; 2] = [120.0, 210.0];
const END_VIEW: [f64; 2] = [130.0, 160.0];
/// A part is enlarged until its thickness takes the first of these, or its width the second.
const LEGIBLE: [f64; 2] = [26.0, 110.0];
/// No drawing is larger than the part: these are a figure's units to a nanometre, on paper.
const FULL_SIZE: f64 = 3.9e-6;

pub struct Ruler {
    pub scale: f64,
    length: f64,
    /// The stretches that are cut short, in order.
    breaks: Vec<[f64; 2]>,
    /// How long each of them is drawn.
    kept: f64,
}

impl Ruler {
    /// For views along `axis` that are so high, and that have `room` across the page.
    pub fn new(carving: &Carving, axis: Axis, heights: &[f64], room: f64, is_main: bool) -> Self {
        let size = carving.blank.bounds().1;
        let length = size[axis];
        let tallest = heights.iter().copied().fold(1.0, f64::max);
        let thickness = size.into_iter().fold(f64::MAX, f64::min);
        let legible = (LEGIBLE[0] / thickness).min(LEGIBLE[1] / tallest).min(FULL_SIZE);

        let room = if is_main { room } else { room.min(END_VIEW[1]) };
        let across = if is_main { room } else { room.min(END_VIEW[0].max(length * legible)) };
        let down = TALLEST[usize::from(tallest > 12.0 * thickness)];
        let whole = (across / length).min(down / tallest).min(FULL_SIZE);
        let plain = plain_stretches(carving, axis);
        let broken = |(scale, kept): (f64, f64)| {
            let breaks = plain.iter().filter(|[from, to]| (to - from) * scale > 1.3 * kept);
            Self { scale, length, breaks: breaks.copied().collect(), kept }
        };

        let scales = std::iter::successors(Some(legible), |scale| Some(scale * 0.92));
        let is_slender = heights.iter().any(|height| height * whole < LEGIBLE[0]);
        let scales = scales.take_while(|&scale| is_slender && scale > 1.35 * whole);
        let mut enlarged =
            scales.cartesian_product([KEPT[1], KEPT[0].midpoint(KEPT[1]), KEPT[0]]).map(broken);
        let fitting = enlarged.find(|ruler| ruler.width() <= room);
        fitting.unwrap_or(Self { scale: whole, length, breaks: Vec::new(), kept: 0.0 })
    }

    pub fn width(&self) -> f64 {
        self.place(self.length)
    }

    /// How far across the view a coordinate falls.
    pub fn place(&self, at: f64) -> f64 {
        let lost = self.breaks.iter().map(|&[from, to]| {
            ((at - from) / (to - from)).clamp(0.0, 1.0) * ((to - from) * self.scale - self.kept)
        });
        at * self.scale - lost.sum::<f64>()
    }

    /// The coordinate of each break.
    pub fn breaks(&self) -> impl Iterator<Item = f64> + '_ {
        self.breaks.iter().map(|&[from, to]| from.midpoint(to))
    }
}

/// Where nothing begins or ends, and every edge runs along `axis`.
fn plain_stretches(carving: &Carving, axis: Axis) -> Vec<[f64; 2]> {
    let edges = carving.mesh.edges.iter().filter_map(|edge| {
        let [from, to] = edge.ends;
        let is_along = (0..3).all(|other| other == axis || (from[other] - to[other]).abs() < 1e3);
        (!is_along).then(|| [from[axis].min(to[axis]), from[axis].max(to[axis])])
    });
    let bores = carving
        .bores
        .iter()
        .map(|bore| bore.solid.bounds())
        .map(|(low, high)| [low[axis], high[axis]]);

    let busy = edges.chain(bores).stable_sorted_by(|a, b| a[0].total_cmp(&b[0]));
    let mut reached = 0.0_f64;
    let gaps = busy.map(|[from, to]| {
        let gap = [reached, from];
        reached = to.max(reached);
        gap
    });
    gaps.filter(|[from, to]| from < to).collect()
}
