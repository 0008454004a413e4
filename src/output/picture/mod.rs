//! Pictures of placed pieces, with their hidden lines removed.

mod camera;
mod exploded;
mod portrait;
mod sight;
mod strokes;

pub use exploded::{Exploded, Shown};
pub use portrait::{overall, portrait};
pub use sight::Sight;
pub use strokes::joined;

use itertools::Itertools;

use super::drawing::{Figure, Ink, Rect, Shade, Spot};
use super::model::Facet;
use crate::base::geometry::{Point, dot};

/// A hole that would be narrower than this on the page is left out.
const LEAST_HOLE: f64 = 1.6;

/// From the viewer's frame to the page.
#[derive(Clone, Copy)]
struct Lens {
    scale: f64,
    shift: Spot,
}

impl Lens {
    /// The largest view of a box that fits `room`: at its top, and in the middle from side to side.
    fn fitting([low, high]: [Point; 2], room: Rect) -> Self {
        let [across, down] =
            [0, 1].map(|axis| room.size()[axis] / (high[axis] - low[axis]).max(1.0));
        let scale = across.min(down);
        let left = room.centre()[0] - low[0].midpoint(high[0]) * scale;
        Self { scale, shift: [left, room.low[1] + high[1] * scale] }
    }

    fn spot(&self, at: Point) -> Spot {
        [self.shift[0] + at[0] * self.scale, self.shift[1] - at[1] * self.scale]
    }
}

/// What was drawn, for labels to point at and to keep clear of.
struct Painted {
    /// For each body, its largest piece of a face that is in sight.
    largest: Vec<Option<Facet>>,
    lines: Vec<Vec<Spot>>,
}

/// Draws the bodies of `sight`, in the colour of wood unless they are faint.
fn paint(
    figure: &mut Figure,
    sight: &Sight,
    lens: Lens,
    is_faint: &dyn Fn(usize) -> bool,
) -> Painted {
    let inks = Shade::ALL.into_iter().flat_map(|shade| [Ink::Faint(shade), Ink::Wood(shade)]);
    let mut areas = inks.map(|ink| (ink, Vec::new())).collect_vec();
    let mut lines = Vec::new();
    let mut largest = Vec::new();

    for body in 0..sight.bodies() {
        let mut faces = sight.faces(body);
        faces.retain(|face| face.area() * face.normal[2] * lens.scale * lens.scale > 0.05);
        for face in &faces {
            let area = 2 * shade(face.normal) as usize + usize::from(!is_faint(body));
            areas[area].1.push(face.corners.iter().map(|&at| lens.spot(at)).collect());
        }

        let seen = |face: &Facet| face.area() * face.normal[2];
        largest.push(faces.into_iter().max_by(|a, b| seen(a).total_cmp(&seen(b))));
        let edges = sight.lines(body, LEAST_HOLE / lens.scale).seen;
        lines.extend(edges.into_iter().map(|line| line.map(|at| lens.spot(at))));
    }

    areas.into_iter().for_each(|(ink, rings)| figure.area(rings, ink));
    let lines = joined(lines, &[]);
    figure.lines(lines.clone(), Ink::Outline);
    Painted { largest, lines }
}

/// The light is above the viewer's left shoulder.
fn shade(normal: Point) -> Shade {
    match dot(normal, [-0.35, 0.75, 0.56]) {
        0.72.. => Shade::Light,
        0.15.. => Shade::Middle,
        _ => Shade::Dark,
    }
}
