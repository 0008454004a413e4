//! Bevels, seen along the cut and enlarged.

use indexmap::IndexMap;

use super::{Figure, Font, Hue, Ink, flow};
use crate::base::geometry::Side;
use crate::base::units::Angle;
use crate::output::booklet::{Action, CuttingDiagram};
use crate::output::words;

const THICKNESS: f64 = 22.0;
/// Of the wood that is shown on each side of the blade.
const LENGTH: f64 = 46.0;

/// One edge view for each way that a blade leans in the layout.
pub fn sections(layout: &CuttingDiagram, width: f64) -> Vec<Figure> {
    let mut leans: IndexMap<_, Vec<usize>> = IndexMap::new();
    for (index, stroke) in layout.strokes.iter().enumerate() {
        let Action::Through(kerf) = stroke.action else { continue };
        let normal = kerf.plane.normal;
        let level = libm::hypot(normal[0], normal[1]);
        let axis = usize::from(normal[1].abs() > normal[0].abs() + 1e-6 && normal[0].abs() < 1e-6);
        // Positive leaves the side of the start, or of the near edge, longer on the face.
        let lean = Angle::from_radians(libm::atan2(-normal[2] * normal[axis].signum(), level));
        if lean.abs() > Angle::DEGREE / 100 && level > 1e-6 {
            let lean = Angle((lean.0 as f64 / 1000.0).round() as i64 * 1000);
            leans.entry((axis, lean, stroke.tool)).or_default().push(index + 1);
        }
    }

    let views = leans.into_iter().map(|((axis, lean, tool), numbers)| {
        let noun = if numbers.len() == 1 { "cut" } else { "cuts" };
        let title = format!("{} at {noun} {}", words::degrees(lean), words::ranges("", numbers));
        section(axis, lean, Hue::of(tool), &title)
    });
    flow(views, width, 12.0)
}

fn section(axis: usize, lean: Angle, hue: Hue, title: &str) -> Figure {
    const WIDTH: f64 = 160.0;
    let mut figure = Figure::new(WIDTH);
    let middle = WIDTH / 2.0;
    let top = 18.0;
    let bottom = top + THICKNESS;
    let shift = (lean.tan() * THICKNESS / 2.0).clamp(-LENGTH + 6.0, LENGTH - 6.0);
    figure.centred([middle, top - 8.0], "face", Font::Note, false);

    for is_high in [false, true] {
        let sign = if is_high { 1.0 } else { -1.0 };
        let outer = middle + sign * LENGTH;
        let inner = middle + sign * 1.5;
        let corners =
            [[outer, top], [inner + shift, top], [inner - shift, bottom], [outer, bottom]];
        figure.polygon(corners, Ink::Part);
        let name = Side::new(axis, is_high).name();
        let at = [outer + sign * (4.0 + Font::Note.width(name) / 2.0), top.midpoint(bottom)];
        figure.centred(at, name, Font::Note, false);
    }

    figure.line([[middle + shift, top], [middle - shift, bottom]], Ink::Cut(hue));
    figure.height = bottom + 3.0;
    for line in Font::Size.wrap(title, WIDTH) {
        figure.centred(
            [middle, figure.height + Font::Size.leading() / 2.0],
            line,
            Font::Size,
            false,
        );
        figure.height += Font::Size.leading();
    }
    figure
}
