//! A heavy line inside each banded edge of a layout's parts, in a pattern for each band.

use itertools::Itertools;

use super::canvas::{Canvas, View};
use super::figure::{between, distance};
use super::{Ink, Spot};
use crate::design::Edging;
use crate::output::booklet::Booklet;
use crate::output::report;
use crate::plan::{Bought, Made};

/// How far inside its part a band is drawn, clear of the line of the cut.
const INSET: f64 = 3.2;

/// The pattern of each band of the design, the same in all its drawings. The thickest is solid.
fn inks(booklet: &Booklet) -> Vec<(Edging, Ink)> {
    let Booklet { design, replay, .. } = booklet;
    let drawings = (0..design.parts.len()).map(|part| design.shaping(part, &replay.choice).drawing);
    let edgings = drawings.flat_map(|drawing| drawing.edgings()).flatten().unique();
    edgings.sorted_unstable().rev().zip(Ink::edgings().cycle()).collect()
}

fn has_banding(booklet: &Booklet, bought: &Bought) -> bool {
    let drawing = |made: &Made| booklet.design.shaping(made.part, &booklet.replay.choice).drawing;
    bought.parts.iter().any(|made| drawing(made).has_edging())
}

/// The bands on one board or sheet, for its key.
pub fn legend(booklet: &Booklet, bought: &Bought) -> Vec<(String, Ink)> {
    if !has_banding(booklet, bought) {
        return Vec::new();
    }

    let Booklet { design, replay, .. } = booklet;
    let own = bought.parts.iter();
    let own = own.flat_map(|it| design.edging(it.part, &replay.choice, report::piece_index(it)));
    let own = own.flatten().unique().collect_vec();
    let used = inks(booklet).into_iter().filter(|(edging, _)| own.contains(edging));
    used.map(|(edging, ink)| (format!("band {}", report::edging(design.unit, &edging)), ink))
        .collect()
}

impl Canvas<'_> {
    /// Draws on a view of the face.
    pub(super) fn bands(&mut self, view: &View) {
        let Booklet { design, replay, .. } = self.booklet;
        if !has_banding(self.booklet, self.layout.bought) {
            return;
        }

        let inks = inks(self.booklet);
        for made in &self.layout.bought.parts {
            let outline = view.outline(&made.body);
            let sum = |axis: usize| outline.iter().map(|at| at[axis]).sum::<f64>();
            let inside = [0, 1].map(|axis| sum(axis) / outline.len() as f64);

            for edge in design.banded_edges(made.part, &replay.choice, report::piece_index(made)) {
                let line = inset(edge.line.map(|at| view.spot(in_stock(made, at))), inside);
                if let Some(&(_, ink)) = inks.iter().find(|(edging, _)| *edging == edge.edging) {
                    self.figure.line(line, ink);
                    self.lines.rule(line, None);
                }
            }
        }
    }
}

/// Where a point half way through a blank lies on the face of its stock.
fn in_stock(made: &Made, [x, y]: [f64; 2]) -> [f64; 2] {
    let from_middle = [x - made.size[0].to_nm() / 2.0, y - made.size[1].to_nm() / 2.0, 0.0];
    let turned = made.turn.direction(from_middle);
    [0, 1].map(|axis| made.body.centre()[axis] + turned[axis])
}

/// The line moved towards `inside` and shortened at its ends. In a thin part it moves less.
fn inset([from, to]: [Spot; 2], inside: Spot) -> [Spot; 2] {
    let length = distance(from, to).max(f64::EPSILON);
    let across = [(from[1] - to[1]) / length, (to[0] - from[0]) / length];
    let room = (inside[0] - from[0]) * across[0] + (inside[1] - from[1]) * across[1];
    let shift = (room / 2.0).clamp(-INSET, INSET);

    let share = (2.0 * INSET / length).min(0.25);
    let ends = [share, 1.0 - share].map(|share| between(from, to, share));
    ends.map(|at| [0, 1].map(|axis| at[axis] + shift * across[axis]))
}
