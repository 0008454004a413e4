//! Whether a model is of the size of furniture.

use itertools::Itertools;

use super::block::bounds;
use super::codes;
use super::read::Model;
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::geometry::{cross, dot, step};

/// In millimetres, the length of a piece and the thickness of its boards.
const LENGTHS: std::ops::Range<f64> = 40.0..30_000.0;
const THICKNESSES: std::ops::Range<f64> = 2.0..200.0;

/// A piece that is both shorter and thinner than this may be a small box, or a scale model.
const DOUBTFUL: [f64; 2] = [300.0, 5.0];

/// Farther from the origin than this, a file's digits cannot tell one board from the next.
const FARTHEST: f64 = 1e9;

/// Fails if it is not to scale, and gives a warning if it may not be.
pub fn check(model: &Model) -> Result<Option<Diagnostic>, Diagnostic> {
    let [low, high] = bounds(model.bodies.iter().flat_map(|body| body.mesh.bounds()));
    let size = step(high, low, -1.0);
    let longest = size.into_iter().fold(0.0, f64::max);
    let thickness = usual_thickness(model);

    let figure = |mm: f64| match mm {
        ..10.0 => format!("{mm:.2}"),
        10.0..1e9 => format!("{mm:.0}"),
        _ => format!("{mm:.1e}"),
    };
    let measures = format!(
        "it is {} mm, and its boards are about {} mm thick",
        size.map(figure).join(" by "),
        figure(thickness)
    );
    let remedy = "scale it to full size in the drawing program, and export it again";
    let help = if model.unit.is_none() {
        format!("try another `--unit`, or {remedy}")
    } else {
        remedy.to_owned()
    };
    let error = |verdict: &str| {
        Diagnostic::error(&codes::NOT_TO_SCALE, format!("the model {verdict}: {measures}"))
            .help(&help)
    };

    if !LENGTHS.contains(&longest) || !THICKNESSES.contains(&thickness) {
        return Err(error("is not to scale"));
    }
    if low.iter().any(|at| at.abs() > FARTHEST) {
        return Err(
            error("is too far from its origin").help("move it there in the drawing program")
        );
    }
    let is_doubtful = longest < DOUBTFUL[0] && thickness < DOUBTFUL[1];
    Ok(is_doubtful
        .then(|| Diagnostic { severity: Severity::Warning, ..error("may not be to scale") }))
}

/// Half of the surface is on bodies that are thinner than this.
fn usual_thickness(model: &Model) -> f64 {
    let measured = model.bodies.iter().map(|body| {
        let areas = body.mesh.triangles.iter().map(|&triangle| {
            let [a, b, c] = body.mesh.corners(triangle);
            let outward = cross(step(b, a, -1.0), step(c, a, -1.0));
            dot(outward, outward).sqrt() / 2.0
        });
        let (volume, area) = (body.mesh.volume(), areas.sum::<f64>());
        (2.0 * volume / area, area)
    });

    let measured = measured.sorted_unstable_by(|a, b| a.0.total_cmp(&b.0)).collect_vec();
    let mut left = measured.iter().map(|(_, area)| area).sum::<f64>() / 2.0;
    let middle = measured.into_iter().find(|(_, area)| {
        left -= area;
        left <= 0.0
    });
    middle.map_or(0.0, |(thickness, _)| thickness)
}
