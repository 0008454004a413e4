//! The finished piece, with its overall sizes.

use itertools::Itertools;

use super::camera::Camera;
use super::{Lens, Sight, paint};
use crate::base::geometry::{Point, step};
use crate::base::units::{Length, Unit};
use crate::output::drawing::{Figure, Font, Frame, Ink, Rect, Spot, between, distance};
use crate::output::model::{self, Finished, bounds};
use crate::output::words;

/// With more placed pieces than this, a picture would be a blur and take long to draw.
const MOST_PIECES: usize = 3_000;
/// From the piece to a dimension line.
const CLEAR: f64 = 16.0;

/// The corners of the box around all that is placed.
fn extent(pieces: &[Finished]) -> Option<[Point; 2]> {
    model::placed(pieces).next()?;
    Some(bounds(model::placed(pieces).flat_map(|(_, place)| place.corners())))
}

fn size(unit: Unit, [low, high]: [Point; 2], axis: usize) -> String {
    words::taped(unit, &[Length::nearest(high[axis] - low[axis])])
}

/// `20 in wide, 18 in deep and 28 in high`, unless nothing is placed.
pub fn overall(unit: Unit, pieces: &[Finished]) -> Option<String> {
    let extent = extent(pieces)?;
    let sizes = ["wide", "deep", "high"].into_iter().enumerate();
    Some(words::all_of(sizes.map(|(axis, word)| format!("{} {word}", size(unit, extent, axis)))))
}

pub fn portrait(unit: Unit, pieces: &[Finished], frame: Frame) -> Option<Figure> {
    let extent @ [low, high] = extent(pieces)?;
    if model::placed(pieces).count() > MOST_PIECES {
        return None;
    }

    let camera = Camera::usual(step(high, low, -1.0)).frame();
    let places =
        model::placed(pieces).map(|(_, place)| (&*place.carving, place.frame.within(&camera)));
    let sight = Sight::new(places);

    // Each size runs along an edge of the box that nothing is in front of, and is set off from it.
    let front_right = [high[0], low[1], low[2]];
    let edges = [
        ([low, front_right], [0.0, -1.0, 0.0]),
        ([front_right, [high[0], high[1], low[2]]], [1.0, 0.0, 0.0]),
        ([low, [low[0], low[1], high[2]]], [-1.0, 0.0, 0.0]),
    ];
    let texts = [0, 1, 2].map(|axis| size(unit, extent, axis));
    let ends = edges.iter().flat_map(|(ends, _)| ends.map(|at| camera.point(at)));
    let seen = bounds(ends.chain(sight.bounds()));

    let margin = |axis: usize| Font::Strong.width(&texts[axis]) + CLEAR + 12.0;
    let room = Rect { low: [margin(2), 8.0], high: [frame.width - margin(1), frame.height] };
    let lens = Lens::fitting(seen, room);
    let mut figure = Figure::new(frame.width);
    figure.height = lens.spot(seen[0])[1] + 8.0;
    paint(&mut figure, &sight, lens, &|_| false);

    for ((ends, outward), text) in edges.into_iter().zip(texts) {
        let [x, y, _] = camera.direction(outward);
        let outward = [x, -y].map(|along| along / libm::hypot(x, y));
        dimension(&mut figure, ends.map(|at| lens.spot(camera.point(at))), outward, &text);
    }
    Some(figure)
}

/// A line with a tick at each end, set off from `ends`, and its text beyond that.
fn dimension(figure: &mut Figure, ends: [Spot; 2], outward: Spot, text: &str) {
    let off = |at: Spot, by: f64| [0, 1].map(|axis| at[axis] + by * outward[axis]);
    let [from, to] = ends.map(|at| off(at, CLEAR));
    let witnesses = ends.map(|at| vec![off(at, 4.0), off(at, CLEAR + 4.0)]);
    figure.lines(witnesses.into_iter().chain([vec![from, to]]).collect_vec(), Ink::Leader);
    [from, to].into_iter().for_each(|at| figure.disc(at, 1.6, Ink::Dot));

    // The text's box just clears the line, on the side away from the piece.
    let length = distance(from, to).max(1e-6);
    let square = [(to[1] - from[1]) / length, (from[0] - to[0]) / length];
    let sign = (square[0] * outward[0] + square[1] * outward[1]).signum();
    let half = [Font::Strong.width(text) / 2.0, Font::Strong.size() / 2.0];
    let away = 4.0 + half[0] * square[0].abs() + half[1] * square[1].abs();
    let middle = between(from, to, 0.5);
    let centre = [0, 1].map(|axis| middle[axis] + sign * away * square[axis]);
    figure.centred(centre, text, Font::Strong, false);
    figure.height = figure.height.max(centre[1] + 12.0).max(from[1].max(to[1]) + 8.0);
}
