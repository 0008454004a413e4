//! Where to cut a curve so that straight lines follow it.

use std::f64::consts::PI;

use crate::import::model::read::fault::Fault;
use crate::import::model::read::limit::Meter;
use crate::import::model::read::space::{Point, cross, distance, length, minus, unit};

/// A chord will do if it meets either of these: how far it strays, in millimetres, and how much
/// the curve turns along it. The second spares small fillets.
const CLOSE_ENOUGH: [(f64, f64); 2] = [(0.05, PI / 24.0), (0.01, PI / 6.0)];

const MOST_PIECES: f64 = 128.0;
const MOST_ROUNDS: usize = 3;

/// Cuts further between each two of `breaks`. `cost` is the work of finding one point.
pub fn divide(
    curve: &dyn Fn(f64) -> Point,
    breaks: &[f64],
    cost: usize,
    meter: &Meter,
) -> Result<Vec<f64>, Fault> {
    let mut cuts: Vec<_> = breaks.first().copied().into_iter().collect();
    let mut spans: Vec<_> = breaks.windows(2).rev().map(|ends| (ends[0], ends[1], 0)).collect();

    while let Some((from, to, round)) = spans.pop() {
        meter.spend(5 * cost + 10)?;
        let pieces = if round < MOST_ROUNDS { pieces(curve, from, to) } else { 1 };
        if pieces <= 1 {
            cuts.push(to);
            continue;
        }
        let at = |piece: usize| {
            if piece == pieces { to } else { from + (to - from) * piece as f64 / pieces as f64 }
        };
        spans.extend((0..pieces).rev().map(|piece| (at(piece), at(piece + 1), round + 1)));
    }
    Ok(cuts)
}

fn pieces(curve: &dyn Fn(f64) -> Point, from: f64, to: f64) -> usize {
    let [start, early, middle, late, end] =
        [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| curve(from + share * (to - from)));
    let chord = distance(start, end);
    let stray = |point: Point| match chord {
        ..1e-9 => distance(point, start),
        _ => length(cross(minus(point, start), unit(minus(end, start)))),
    };

    // An S can cross its chord in the middle.
    let rise = stray(middle).max(stray(early).max(stray(late)) * 4.0 / 3.0);
    if rise < 1e-4 {
        return 1;
    }

    // As for an arc, whose chords stray by the square of their turn.
    let turn = 4.0 * libm::atan2(2.0 * rise, chord);
    let radius = rise / (1.0 - libm::cos(turn / 2.0));
    let needed = CLOSE_ENOUGH
        .map(|(most_rise, most_turn)| turn / (8.0 * most_rise / radius).sqrt().min(most_turn));
    (needed[0].min(needed[1]) - 0.02).ceil().min(MOST_PIECES) as usize
}

/// Breaks an angle into equal parts of at most a quarter turn.
pub fn quarters(from: f64, to: f64) -> Vec<f64> {
    let count = (((to - from).abs() / (PI / 2.0) - 1e-6).ceil() as usize).clamp(1, 8);
    (0..count).map(|at| from + (to - from) * at as f64 / count as f64).chain([to]).collect()
}

/// `from`, the knots between, and `to`. The knots of a closed spline come round again.
pub fn knots_between(knots: &[f64], is_closed: bool, from: f64, to: f64) -> Vec<f64> {
    let period = knots[knots.len() - 1] - knots[0];
    let turn = ((from - knots[0]) / period).floor();
    let shifts = if is_closed { vec![turn * period, (turn + 1.0) * period] } else { vec![0.0] };

    let margin = (to - from) * 1e-6;
    let all = shifts.into_iter().flat_map(|shift| knots[1..].iter().map(move |knot| knot + shift));
    let between = all.filter(|&knot| from + margin < knot && knot < to - margin);
    [from].into_iter().chain(between).chain([to]).collect()
}
